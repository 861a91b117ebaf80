//! Users' pictures and text, made ready for LEDs.

pub mod directory;
#[cfg(feature = "cli")]
pub mod font;
#[cfg(feature = "cli")]
pub mod light;
#[cfg(feature = "cli")]
pub mod load;
#[cfg(test)]
pub mod tests;
