//! Notices when files are saved.

use crate::support::files::read_limited;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// A larger file, such as a song, would take too long to read at every poll.
const COMPARED_LIMIT: u64 = 2_000_000;

/// What is compared, to tell whether a file has changed.
#[derive(Clone, PartialEq)]
enum Snapshot {
    Contents(Vec<u8>),
    Large { bytes: u64, modified: Option<SystemTime> },
    Missing,
}

impl Snapshot {
    fn of(file: &Path) -> Snapshot {
        match file.metadata() {
            Ok(found) if found.len() > COMPARED_LIMIT => {
                Snapshot::Large { bytes: found.len(), modified: found.modified().ok() }
            }
            _ => read_limited(file, COMPARED_LIMIT).map_or(Snapshot::Missing, Snapshot::Contents),
        }
    }
}

/// Watches files by comparing their contents, which works whichever way an editor saves.
pub struct Watch {
    files: Vec<PathBuf>,
    reported: Vec<Snapshot>,
    latest: Vec<Snapshot>,
    last_poll: Instant,
}

impl Watch {
    pub fn new(files: Vec<PathBuf>) -> Watch {
        let now = snapshots(&files);
        Watch { files, reported: now.clone(), latest: now, last_poll: Instant::now() }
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
        let before = std::mem::replace(&mut self.latest, snapshots(&self.files));
        let changed = before == self.latest && before != self.reported;
        if changed {
            self.reported = before;
        }
        changed
    }
}

fn snapshots(files: &[PathBuf]) -> Vec<Snapshot> {
    files.iter().map(|file| Snapshot::of(file)).collect()
}
