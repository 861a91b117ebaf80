//! The board's SPI flash.

pub mod catalog;
pub mod reader;
#[cfg(test)]
mod tests;
