//! Talking to a board.

pub mod flash;
pub mod port;
pub mod upload;
