//! The blocks of the panel.
//!
//! The HUB75 driver shows the [`frame`]. Between two refreshes, and only then, the frame is lent to
//! [`sand_mode`], for a new picture or a step of the [`sand`], or to the [`row_receiver`].

pub mod core;
pub mod frame;
mod gravity;
mod loader;
mod motion;
mod pixel_word;
mod row_receiver;
pub mod sand;
mod sand_mode;

use crate::blocks::ram::{RamPort, RamUser};
use rust_hdl::prelude::*;

/// A pixel's place, from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Position {
    pub x: Bits<6>,
    pub y: Bits<5>,
}

/// Each word is a pixel, as [`pixel_word`] lays it out.
pub type FramePort = RamPort<Position, Bits<31>>;
pub type FrameUser = RamUser<Position, Bits<31>>;
