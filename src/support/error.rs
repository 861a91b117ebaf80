//! The error type of the public API.

use std::fmt;

/// What went wrong, as text for a person, with the file, line and advice where there are any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

/// The result of anything in the public API that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error(message.into())
    }

    pub(crate) fn unless(condition: bool, message: impl FnOnce() -> String) -> Result<()> {
        if condition { Ok(()) } else { Err(Error(message())) }
    }

    pub(crate) fn from_internal(error: anyhow::Error) -> Error {
        Error(format!("{error:#}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
