//! The board's SPI flash.

use super::spi::SpiChip;
use crate::picture::directory::ADDRESS;
use anyhow::{Result, bail, ensure};

const READ: u8 = 0x03;
const WAKE: u8 = 0xAB;
/// The slowest common parts take this long to wake.
const WAKING_NS: u64 = 30_000;

/// Begins in deep power-down, as configuration leaves it. Erased bytes read FF.
pub struct FlashModel {
    /// From address 0.
    image: Vec<u8>,
    awake_ns: Option<u64>,
}

impl FlashModel {
    pub fn new(image: Vec<u8>) -> Self {
        Self { image, awake_ns: None }
    }

    /// With no bitstream before the pictures.
    pub fn with_content(content: &[u8]) -> Self {
        Self::new([&vec![0xFF; ADDRESS], content].concat())
    }
}

impl SpiChip for FlashModel {
    const NAME: &str = "flash";
    const MIN_PERIOD_NS: u64 = 20;

    fn answer(&mut self, now_ns: u64, received: &[u8]) -> Result<u8> {
        match *received {
            [WAKE, ..] => Ok(0xFF),
            [READ] => {
                ensure!(self.awake_ns.is_some_and(|awake_ns| awake_ns <= now_ns), "it is read while asleep");
                Ok(0xFF)
            }
            [READ, high, middle, low, ref data @ ..] => Ok(self
                .image
                .get(u32::from_be_bytes([0, high, middle, low]) as usize + data.len())
                .copied()
                .unwrap_or(0xFF)),
            [READ, ..] => Ok(0xFF),
            _ => bail!("command {:02X} is neither a wake nor a read", received[0]),
        }
    }

    fn deselected(&mut self, now_ns: u64, received: &[u8]) -> Result<()> {
        if received.first() == Some(&WAKE) {
            self.awake_ns.get_or_insert(now_ns + WAKING_NS);
        }
        Ok(())
    }
}
