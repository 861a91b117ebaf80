//! HUB75 LED panels.

pub mod driver;
mod fm6126a;
mod picture;
mod scanner;
#[cfg(test)]
mod tests;
pub mod timing;

pub use picture::{PanelPixel, ScanPort, ScanReader};

/// Bit planes in a colour channel.
pub const PLANES: usize = 10;
/// The level of a channel that is fully on.
pub const FULL: u16 = (1 << PLANES) - 1;
