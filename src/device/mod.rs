//! Talking to a board.

pub mod flash;
pub mod port;
