//! Talking to a board.

pub mod flash;
pub mod line;
pub mod network;
mod paced;
pub mod port;
