//! Notices when files are saved.

use crate::support::files::read_limited;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(100);

/// More than any file that is watched.
const LIMIT: u64 = 64_000_000;

/// Compares contents, which works whichever way an editor saves.
pub struct Watch {
    files: Vec<PathBuf>,
    reported: Vec<Option<Vec<u8>>>,
    latest: Vec<Option<Vec<u8>>>,
    looked: Instant,
}

impl Watch {
    pub fn new(files: Vec<PathBuf>) -> Watch {
        let contents = contents(&files);
        Watch { files, reported: contents.clone(), latest: contents, looked: Instant::now() }
    }

    pub fn wait(&mut self) {
        while !self.changed() {
            std::thread::sleep(INTERVAL);
        }
    }

    /// Whether a file has changed, and then stayed the same for a moment: a save in progress is not one.
    pub fn changed(&mut self) -> bool {
        if self.looked.elapsed() < INTERVAL {
            return false;
        }
        self.looked = Instant::now();
        let before = std::mem::replace(&mut self.latest, contents(&self.files));
        let changed = before == self.latest && before != self.reported;
        if changed {
            self.reported = before;
        }
        changed
    }
}

fn contents(files: &[PathBuf]) -> Vec<Option<Vec<u8>>> {
    files.iter().map(|file| read_limited(file, LIMIT).ok()).collect()
}
