//! Diagnostics, errors and safe files.

pub mod diagnostic;
pub mod error;
pub mod exports;
pub mod files;
pub mod outputs;
pub mod overlay;
#[cfg(all(test, unix))]
pub mod script;

/// What a byte of a flash reads as until it is programmed.
pub const ERASED: u8 = 0xFF;

/// The context of any error on an open serial port.
pub const UNPLUGGED: &str = "the serial port failed, as it does when the board is unplugged";

/// The last `lines` of a tool's output.
pub fn tail(text: &str, lines: usize) -> String {
    let all: Vec<&str> = text.lines().collect();
    all[all.len().saturating_sub(lines)..].join("\n")
}
