//! What `serve` keeps from run to run for a project. It lies outside the project, so that sharing that gives nothing away.

use crate::http::new_secret;
use crate::support::diagnostic::failure;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::io::ErrorKind;
use std::path::Path;
use tempfile::NamedTempFile;

#[derive(Serialize, Deserialize)]
pub struct Identity {
    /// It is in the page's address.
    pub secret: String,
    /// It tells these lights from others on one MQTT broker.
    pub id: u32,
}

impl Identity {
    /// `project` is its file's whole path.
    pub fn load(project: &str, renews_secret: bool) -> Result<Identity> {
        let no_home = || failure("this user has no home folder to keep the page's secret in", "set HOME");
        let folder = dirs::data_local_dir().ok_or_else(no_home)?.join("glowgate").join("serve");
        let path = folder.join(format!("{:.16x}.json", Sha256::digest(project)));
        let kept = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            read => {
                let bytes = read.with_context(|| format!("cannot read {}", path.display()))?;
                let kept = serde_json::from_slice(&bytes).ok().filter(Identity::is_valid);
                let damaged = || failure(format!("{} is damaged", path.display()), "give --new-secret");
                if renews_secret { kept } else { return kept.ok_or_else(damaged) }
            }
        };
        let identity = Identity { secret: new_secret(), id: kept.map_or_else(rand::random, |kept| kept.id) };
        identity.save(&folder, &path).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(identity)
    }

    fn is_valid(&self) -> bool {
        self.secret.len() >= new_secret().len() && self.secret.bytes().all(|digit| digit.is_ascii_hexdigit())
    }

    /// Only its owner can read a temporary file.
    fn save(&self, folder: &Path, path: &Path) -> Result<()> {
        std::fs::create_dir_all(folder)?;
        let file = NamedTempFile::new_in(folder)?;
        serde_json::to_writer(&file, self)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        Ok(())
    }
}
