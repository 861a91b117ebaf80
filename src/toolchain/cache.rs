//! A cache of slow results, safe against corruption and against two processes at once.

use anyhow::Result;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::path::PathBuf;

/// `GLOWGATE_CACHE`, or else the system's place for caches. It can be deleted at any time.
pub fn root() -> PathBuf {
    let chosen = std::env::var_os("GLOWGATE_CACHE").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = chosen.unwrap_or_else(|| dirs::cache_dir().unwrap_or_else(|| "hdl_out".into()).join("glowgate"));
    std::path::absolute(&folder).unwrap_or(folder)
}

/// A digest of all that a result depends on.
pub fn key(parts: &[&str]) -> String {
    let mut digest = Sha256::new();
    for part in parts {
        digest.update(part.len().to_le_bytes());
        digest.update(part);
    }
    format!("{:x}", digest.finalize())
}

pub struct Cached {
    pub bytes: Vec<u8>,
    pub was_cached: bool,
}

/// Gives the stored result for `inputs`, or makes and stores it. A damaged entry is made again; a
/// second process waits for the first; a cache that cannot be written only costs time.
pub fn memoize(kind: &str, inputs: &[&str], make: impl FnOnce() -> Result<Vec<u8>>) -> Result<Cached> {
    let key = key(inputs);
    let path = root().join(kind).join(&key);
    // The checksum covers the key too, so an entry under the wrong name counts as damaged.
    let checksum = |bytes: &[u8]| Sha256::new().chain_update(&key).chain_update(bytes).finalize();
    let _ = fs::create_dir_all(root().join(kind));
    let _lock = File::create(path.with_extension("lock")).and_then(|file| file.lock().map(|()| file));
    let stored = fs::read(&path).unwrap_or_default();
    if let Some((digest, bytes)) = stored.split_at_checked(Sha256::output_size())
        && checksum(bytes)[..] == *digest
    {
        return Ok(Cached { bytes: bytes.to_vec(), was_cached: true });
    }
    let bytes = make()?;
    let _ = crate::support::files::write_atomically(&path, [&checksum(&bytes)[..], &bytes].concat());
    Ok(Cached { bytes, was_cached: false })
}
