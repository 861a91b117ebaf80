//! Talking to a board.

pub mod flash;
pub mod line;
pub mod network;
pub mod port;
