//! A cache of slow results, safe against corruption and against two processes at once.

use crate::support::files::write_atomically;
use anyhow::Result;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::path::{Path, PathBuf};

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

/// The checksum covers the key too, so an entry under the wrong name counts as damaged.
fn checksum(key: &str, bytes: &[u8]) -> Vec<u8> {
    Sha256::new().chain_update(key).chain_update(bytes).finalize().to_vec()
}

/// What [`write_entry`] wrote, unless it is missing or damaged.
pub fn read_entry(folder: &Path, key: &str) -> Option<Vec<u8>> {
    let stored = fs::read(folder.join(key)).ok()?;
    let (digest, bytes) = stored.split_at_checked(Sha256::output_size())?;
    (checksum(key, bytes) == digest).then(|| bytes.to_vec())
}

pub fn write_entry(folder: &Path, key: &str, bytes: &[u8]) -> Result<()> {
    write_atomically(&folder.join(key), [&checksum(key, bytes), bytes].concat())
}

/// Gives the stored result for `inputs`, or makes and stores it. A damaged entry is made again; a
/// second process waits for the first; a cache that cannot be written only costs time.
pub fn memoize(kind: &str, inputs: &[&str], make: impl FnOnce() -> Result<Vec<u8>>) -> Result<Cached> {
    let (folder, key) = (root().join(kind), key(inputs));
    let _ = fs::create_dir_all(&folder);
    let _lock = File::create(folder.join(&key).with_extension("lock")).and_then(|file| file.lock().map(|()| file));
    if let Some(bytes) = read_entry(&folder, &key) {
        return Ok(Cached { bytes, was_cached: true });
    }
    let bytes = make()?;
    let _ = write_entry(&folder, &key, &bytes);
    Ok(Cached { bytes, was_cached: false })
}
