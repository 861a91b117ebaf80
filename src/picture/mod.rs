//! Users' pictures and text, made ready for LEDs.

pub mod animation;
pub mod catalog;
pub mod columns;
mod light;
pub mod load;
pub mod scene;
