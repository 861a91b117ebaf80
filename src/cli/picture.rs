//! Saves a picture that a command has drawn.

use super::console;
use crate::support::files::write_atomically;
use crate::support::outputs::keep_users_picture;
use anyhow::Result;
use std::path::Path;

/// A picture of the user's that is in the way is kept, and `hint` is said with that.
pub fn save(path: &Path, bytes: &[u8], hint: &str) -> Result<()> {
    if let Some(copy) = keep_users_picture(path)? {
        let message =
            format!("{} was a picture that Glowgate did not draw; it is kept as {}", path.display(), copy.display());
        console::warn(&message, hint);
    }
    write_atomically(path, bytes)?;
    console::result(&path.display().to_string())
}
