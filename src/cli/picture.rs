//! Saves a picture that a command has drawn.

use super::console;
use crate::support::files::write_atomically;
use crate::support::outputs::back_up_foreign_picture;
use anyhow::Result;
use std::path::Path;

/// If that would replace a picture of the user's, a copy is kept, with a warning whose help is `hint`.
pub fn save(path: &Path, bytes: &[u8], hint: &str) -> Result<()> {
    if let Some(copy) = back_up_foreign_picture(path)? {
        let message =
            format!("{} was a picture that Glowgate did not draw; it is kept as {}", path.display(), copy.display());
        console::warn(&message, hint);
    }
    write_atomically(path, bytes)?;
    console::result(&path.display().to_string())
}
