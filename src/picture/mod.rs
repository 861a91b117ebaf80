//! Users' pictures and text, made ready for LEDs.

pub mod directory;
pub mod font;
pub mod light;
pub mod load;
#[cfg(test)]
pub mod tests;
