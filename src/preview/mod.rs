//! Pictures of a show, as the eye would see it.

pub mod exposure;
pub mod files;
mod glow;
pub mod grid;
pub mod sequencer;
pub mod terminal;

use crate::layout::Layout;

/// An LED's red, green and blue over some time, each from 0 to 255.
pub type Light = [f32; 3];

/// What a viewer can do to a running show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Pattern,
    Brightness,
    /// An arrow key, as x to the right and y downward.
    Arrow(i8, i8),
}

/// A show that is being played.
pub trait Live {
    fn layout(&self) -> &Layout;
    /// Plays on, and gives each LED's average light since the last call.
    fn advance(&mut self, until_us: u64) -> Vec<Light>;
    fn input(&mut self, input: Input);
    /// A line on its state and its keys.
    fn status(&self) -> String;
}
