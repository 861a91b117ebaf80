//! The blocks of the panel.
//!
//! [`scanner`] shows the [`frame`]. Between two refreshes, and only then, it lends the frame to the
//! [`sandbox`], for a new picture or a step of the [`sand`], or to the [`host`] for its rows.

pub mod fm6126a;
pub mod frame;
mod gravity;
pub mod host;
mod loader;
mod motion;
pub mod sand;
pub mod sandbox;
pub mod scanner;

use rust_hdl::prelude::*;

/// Bit planes in a colour channel.
pub const PLANES: usize = 10;

/// A use of the frame. A pixel has red in bits 29:20, green in 19:10 and blue in 9:0; bit 30 says
/// that it is taken, by the picture or by a grain.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Access {
    pub x: Bits<6>,
    pub y: Bits<5>,
    pub write: Bits<1>,
}
