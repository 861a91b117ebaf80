//! Unsaved text, which stands in for its file while some work is done.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

pub type Drafts = BTreeMap<PathBuf, String>;

thread_local! {
    static DRAFTS: RefCell<Drafts> = const { RefCell::new(Drafts::new()) };
}

/// The path without its `.` parts, so that `./a.js` and `a.js` name the same draft.
pub fn normalized(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

/// Whatever this thread reads during `work`, it reads from the drafts first.
pub fn with<T>(drafts: &Drafts, work: impl FnOnce() -> T) -> T {
    let before = DRAFTS.replace(drafts.clone());
    let result = work();
    DRAFTS.set(before);
    result
}

/// The unsaved text of a file, if this thread has any.
pub fn of(path: &Path) -> Option<String> {
    DRAFTS.with_borrow(|drafts| drafts.get(&normalized(path)).cloned())
}
