//! Tells the files that a Pixelblaze saves by their content, since browsers and people rename them.

/// The message for a backup, wherever another kind of file was wanted.
pub const IS_BACKUP: &str = "this is a backup of a whole Pixelblaze";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    /// An `.epe` file: one pattern, with its code.
    Pattern,
    /// A `.pbb` file: everything on the device.
    Backup,
}

impl Export {
    /// Each is a JSON object with a key of its own. The text is not parsed, so a file that is cut short is known too.
    pub fn of(text: &str) -> Option<Export> {
        let members = text.trim_start().strip_prefix('{')?.trim_start();
        let has_key = |key: &str| members.split(key).skip(1).any(|after| after.trim_start().starts_with(':'));
        if !members.starts_with('"') {
            None
        } else if has_key("\"sources\"") {
            Some(Export::Pattern)
        } else if has_key("\"files\"") {
            Some(Export::Backup)
        } else {
            None
        }
    }
}
