//! The board's SPI flash.

use super::spi::SpiChip;
use crate::picture::directory::ADDRESS;
use crate::toolchain::bitstream::PREAMBLE;
use anyhow::{Result, bail, ensure};

const READ: u8 = 0x03;
const WAKE: u8 = 0xAB;
/// The slowest common parts take this long to wake.
const WAKING_NS: u64 = 30_000;
const EMPTY_COMMENT: [u8; 4] = [0xFF, 0x00, 0x00, 0xFF];

/// Begins in deep power-down, as configuration leaves it. Erased bytes read FF.
pub struct FlashModel {
    /// From address 0.
    image: Vec<u8>,
    awake_ns: Option<u64>,
    /// How many more reads come out wrong.
    bad_reads: usize,
    /// Which byte of a bad read is wrong, counted from the first that it returns.
    bad_offset: usize,
    /// The first wake command will be garbled, and so ignored.
    misses_wake: bool,
    /// One has been, so a read while asleep is no fault of the design's.
    missed_wake: bool,
}

impl FlashModel {
    pub fn new(image: Vec<u8>) -> Self {
        Self { image, awake_ns: None, bad_reads: 0, bad_offset: 0, misses_wake: false, missed_wake: false }
    }

    /// With only the start of a bitstream before the pictures: an empty comment, and the preamble.
    pub fn with_content(content: &[u8]) -> Self {
        let mut image = [EMPTY_COMMENT, PREAMBLE].concat();
        image.resize(ADDRESS, 0xFF);
        image.extend(content);
        Self::new(image)
    }

    /// Garbles the next `reads` read commands, as a USB chip on the same wires may: in each, the lowest bit of the
    /// byte at `offset` is inverted. A read that ends before that byte still counts.
    #[cfg(test)]
    pub fn garble(&mut self, reads: usize, offset: usize) {
        (self.bad_reads, self.bad_offset) = (reads, offset);
    }

    /// A flash whose first reads are garbled, as by [`Self::garble`].
    #[cfg(test)]
    pub fn garbling(mut self, reads: usize, offset: usize) -> Self {
        self.garble(reads, offset);
        self
    }

    /// A flash that sleeps through its first wake command, and answers no read until it gets another.
    #[cfg(test)]
    pub fn missing_its_first_wake(self) -> Self {
        Self { misses_wake: true, ..self }
    }
}

impl SpiChip for FlashModel {
    const NAME: &str = "flash";
    const MIN_PERIOD_NS: u64 = 20;

    fn answer(&mut self, now_ns: u64, received: &[u8]) -> Result<u8> {
        match *received {
            [WAKE, ..] => Ok(0xFF),
            [READ, ..] if self.missed_wake && self.awake_ns.is_none() => Ok(0xFF),
            [READ] => {
                ensure!(self.awake_ns.is_some_and(|awake_ns| awake_ns <= now_ns), "it is read while asleep");
                Ok(0xFF)
            }
            [READ, high, middle, low, ref data @ ..] => {
                let address = u32::from_be_bytes([0, high, middle, low]) as usize + data.len();
                let is_garbled = self.bad_reads > 0 && data.len() == self.bad_offset;
                Ok(self.image.get(address).copied().unwrap_or(0xFF) ^ u8::from(is_garbled))
            }
            [READ, ..] => Ok(0xFF),
            _ => bail!("command {:02X} is neither a wake nor a read", received[0]),
        }
    }

    fn deselected(&mut self, now_ns: u64, received: &[u8]) -> Result<()> {
        match received.first() {
            Some(&WAKE) if self.misses_wake && !self.missed_wake => self.missed_wake = true,
            Some(&WAKE) if self.awake_ns.is_none() => self.awake_ns = Some(now_ns + WAKING_NS),
            Some(&READ) => self.bad_reads = self.bad_reads.saturating_sub(1),
            _ => {}
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::parts::spi::SpiTarget;
    use crate::sim::pin_map::PinMap;

    const HALF_PERIOD_NS: u64 = 50;

    /// Plays the master for one transaction that begins at `now_ns`, and returns the flash's bytes.
    fn transact(flash: &mut SpiTarget<FlashModel>, mut now_ns: u64, bytes: &[u8]) -> Vec<u8> {
        let mut answer = vec![0; bytes.len()];
        for bit in 0..8 * bytes.len() {
            let mosi = bytes[bit / 8] << (bit % 8) & 0x80 != 0;
            let miso = flash.exchange(now_ns, false, mosi, false).unwrap();
            flash.exchange(now_ns + HALF_PERIOD_NS, true, mosi, false).unwrap();
            answer[bit / 8] = answer[bit / 8] << 1 | u8::from(miso);
            now_ns += 2 * HALF_PERIOD_NS;
        }
        flash.exchange(now_ns, false, false, false).unwrap();
        assert!(flash.is_selected());
        flash.exchange(now_ns, false, false, true).unwrap();
        answer
    }

    #[test]
    fn only_the_first_reads_are_garbled_and_the_selected_time_adds_up() {
        let mut flash = SpiTarget::new(FlashModel::new(vec![10, 20, 30]).garbling(2, 1), &PinMap::default());
        transact(&mut flash, 0, &[WAKE]);
        let reads = [1, 2, 3].map(|ms| transact(&mut flash, ms * 1_000_000, &[READ, 0, 0, 1, 0, 0]).split_off(4));
        assert_eq!(reads, [[20, 31], [20, 31], [20, 30]]);
        assert!(!flash.is_selected());
        assert_eq!(flash.selected_ns(4_000_000), (1 + 3 * 6) * 8 * 2 * HALF_PERIOD_NS);
    }
}
