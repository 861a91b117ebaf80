//! The board's SPI flash.

pub mod catalog;
mod crc;
pub mod reader;
#[cfg(test)]
mod tests;
