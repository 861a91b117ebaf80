//! Notices when files are saved.

use crate::support::files::read_limited;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// A larger file is not read, so its changes go unnoticed.
const FILE_LIMIT: u64 = 64_000_000;

/// Watches files by comparing their contents, which works whichever way an editor saves.
pub struct Watch {
    files: Vec<PathBuf>,
    reported: Vec<Option<Vec<u8>>>,
    latest: Vec<Option<Vec<u8>>>,
    last_poll: Instant,
}

impl Watch {
    pub fn new(files: Vec<PathBuf>) -> Watch {
        let contents = contents(&files);
        Watch { files, reported: contents.clone(), latest: contents, last_poll: Instant::now() }
    }

    pub fn wait(&mut self) {
        while !self.changed() {
            std::thread::sleep(POLL_INTERVAL);
        }
    }

    /// Whether a file has changed, and then stayed the same for a moment: a save that is still in progress does not count.
    pub fn changed(&mut self) -> bool {
        if self.last_poll.elapsed() < POLL_INTERVAL {
            return false;
        }
        self.last_poll = Instant::now();
        let before = std::mem::replace(&mut self.latest, contents(&self.files));
        let changed = before == self.latest && before != self.reported;
        if changed {
            self.reported = before;
        }
        changed
    }
}

fn contents(files: &[PathBuf]) -> Vec<Option<Vec<u8>>> {
    files.iter().map(|file| read_limited(file, FILE_LIMIT).ok()).collect()
}
