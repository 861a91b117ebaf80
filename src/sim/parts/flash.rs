//! The board's SPI flash: a W25Q32, without the commands that no design may send.

use super::spi::SpiChip;
use crate::support::ERASED;
use crate::toolchain::bitstream::PREAMBLE;
use anyhow::{Result, bail, ensure};

const PAGE_PROGRAM: u8 = 0x02;
const READ: u8 = 0x03;
const READ_STATUS: u8 = 0x05;
const WRITE_ENABLE: u8 = 0x06;
const WAKE: u8 = 0xAB;
/// A sector, half a block, a block, the chip in two ways, and a security register.
const ERASES: [u8; 6] = [0x20, 0x52, 0xD8, 0xC7, 0x60, 0x44];
/// Bits of the status register.
const BUSY: u8 = 1 << 0;
const WRITE_ENABLED: u8 = 1 << 1;
const PAGE_BYTES: usize = 256;
/// The datasheet's longest page program.
pub const PROGRAM_NS: u64 = 3_000_000;
/// The slowest common parts take this long to wake.
const WAKING_NS: u64 = 30_000;
const EMPTY_COMMENT: [u8; 4] = [0xFF, 0x00, 0x00, 0xFF];

/// One byte of a page program.
#[derive(Clone, Copy)]
struct Programmed {
    /// When the select rose, and the chip began.
    start_ns: u64,
    address: usize,
    /// The bits that it took from 1 to 0.
    cleared: u8,
}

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
    is_write_enabled: bool,
    /// In the order of time.
    programmed: Vec<Programmed>,
}

impl FlashModel {
    pub fn new(image: Vec<u8>) -> Self {
        Self {
            image,
            awake_ns: None,
            bad_reads: 0,
            bad_offset: 0,
            misses_wake: false,
            missed_wake: false,
            is_write_enabled: false,
            programmed: Vec::new(),
        }
    }

    /// With only the start of a bitstream before the pictures: an empty comment, and the preamble.
    pub fn with_content_at(address: usize, content: &[u8]) -> Self {
        let mut image = [EMPTY_COMMENT, PREAMBLE].concat();
        image.resize(address, ERASED);
        image.extend(content);
        Self::new(image)
    }

    /// As on the default board.
    #[cfg(test)]
    pub fn with_content(content: &[u8]) -> Self {
        Self::with_content_at(crate::board::UPDUINO.flash.content_start, content)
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

    /// The bytes at some addresses, once any program has ended.
    #[cfg(test)]
    pub fn bytes(&self, addresses: std::ops::Range<usize>) -> Vec<u8> {
        addresses.map(|address| self.byte(address)).collect()
    }

    /// For each byte that has been programmed, in order: when the chip began on it, and its address.
    #[cfg(test)]
    pub fn programmed(&self) -> Vec<(u64, usize)> {
        self.programmed.iter().map(|byte| (byte.start_ns, byte.address)).collect()
    }

    /// The flash as the next power-up finds it, had the power been cut at `at_ns`, which may be long past.
    /// For each byte that was being programmed then, `finished` takes its address and gives the bits that got done.
    pub fn after_power_cut(&self, at_ns: u64, mut finished: impl FnMut(usize) -> u8) -> Self {
        let mut image = self.image.clone();
        for byte in self.programmed.iter().filter(|byte| at_ns < byte.start_ns + PROGRAM_NS) {
            let done = if at_ns < byte.start_ns { 0 } else { finished(byte.address) };
            image[byte.address] |= byte.cleared & !done;
        }
        Self::new(image)
    }

    fn byte(&self, address: usize) -> u8 {
        self.image.get(address).copied().unwrap_or(ERASED)
    }

    fn is_busy(&self, now_ns: u64) -> bool {
        self.programmed.last().is_some_and(|byte| now_ns < byte.start_ns + PROGRAM_NS)
    }

    /// It sleeps through no fault of the design's, and so ignores commands.
    fn oversleeps(&self) -> bool {
        self.missed_wake && self.awake_ns.is_none()
    }

    fn check_command(&self, now_ns: u64, command: u8) -> Result<()> {
        ensure!(!ERASES.contains(&command), "command {command:02X} would erase it");
        let is_known = [WAKE, READ, READ_STATUS, WRITE_ENABLE, PAGE_PROGRAM].contains(&command);
        ensure!(is_known, "command {command:02X} is not one that a design may send");
        ensure!(command == READ_STATUS || !self.is_busy(now_ns), "command {command:02X} comes while it is busy");
        if command != WAKE && !self.oversleeps() {
            let is_awake = self.awake_ns.is_some_and(|awake_ns| awake_ns <= now_ns);
            ensure!(is_awake, "command {command:02X} comes while it is asleep");
            ensure!(command != PAGE_PROGRAM || self.is_write_enabled, "it is programmed without a write-enable");
        }
        Ok(())
    }

    /// Bytes that pass the end of the page wrap to its start, and only the last for each address counts.
    fn program(&mut self, start_ns: u64, first: usize, data: &[u8]) {
        let page = first - first % PAGE_BYTES;
        self.image.resize(self.image.len().max(page + PAGE_BYTES), ERASED);
        for (offset, byte) in data.iter().enumerate().skip(data.len().saturating_sub(PAGE_BYTES)) {
            let address = page + (first + offset) % PAGE_BYTES;
            self.programmed.push(Programmed { start_ns, address, cleared: self.image[address] & !byte });
            self.image[address] &= byte;
        }
        self.is_write_enabled = false;
    }
}

impl SpiChip for FlashModel {
    const NAME: &str = "flash";
    const MIN_PERIOD_NS: u64 = 20;

    fn answer(&mut self, now_ns: u64, received: &[u8]) -> Result<u8> {
        if let [command] = *received {
            self.check_command(now_ns, command)?;
        }
        match *received {
            _ if self.oversleeps() => Ok(0xFF),
            [READ_STATUS, ..] if self.is_busy(now_ns) => Ok(BUSY | WRITE_ENABLED),
            [READ_STATUS, ..] => Ok(if self.is_write_enabled { WRITE_ENABLED } else { 0 }),
            [READ, high, middle, low, ref data @ ..] => {
                let address = u32::from_be_bytes([0, high, middle, low]) as usize + data.len();
                let is_garbled = self.bad_reads > 0 && data.len() == self.bad_offset;
                Ok(self.byte(address) ^ u8::from(is_garbled))
            }
            _ => Ok(0xFF),
        }
    }

    fn deselected(&mut self, now_ns: u64, received: &[u8]) -> Result<()> {
        match *received {
            [WAKE, ..] if self.misses_wake && !self.missed_wake => self.missed_wake = true,
            [WAKE, ..] if self.awake_ns.is_none() => self.awake_ns = Some(now_ns + WAKING_NS),
            [READ, ..] => self.bad_reads = self.bad_reads.saturating_sub(1),
            _ if self.oversleeps() => {}
            [WRITE_ENABLE] => self.is_write_enabled = true,
            [WRITE_ENABLE, ..] => bail!("the select did not rise after a write-enable"),
            [PAGE_PROGRAM, high, middle, low, ref data @ ..] if !data.is_empty() => {
                self.program(now_ns, u32::from_be_bytes([0, high, middle, low]) as usize, data);
            }
            [PAGE_PROGRAM, ..] => bail!("a page program has no data"),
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
    const MS: u64 = 1_000_000;

    /// Plays the master for one transaction that begins at `now_ns`, and returns the flash's bytes.
    fn try_transact(flash: &mut SpiTarget<FlashModel>, mut now_ns: u64, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut answer = vec![0; bytes.len()];
        for bit in 0..8 * bytes.len() {
            let mosi = bytes[bit / 8] << (bit % 8) & 0x80 != 0;
            let miso = flash.exchange(now_ns, false, mosi, false)?;
            flash.exchange(now_ns + HALF_PERIOD_NS, true, mosi, false)?;
            answer[bit / 8] = answer[bit / 8] << 1 | u8::from(miso);
            now_ns += 2 * HALF_PERIOD_NS;
        }
        flash.exchange(now_ns, false, false, false)?;
        assert!(flash.is_selected());
        flash.exchange(now_ns, false, false, true)?;
        Ok(answer)
    }

    fn transact(flash: &mut SpiTarget<FlashModel>, now_ns: u64, bytes: &[u8]) -> Vec<u8> {
        try_transact(flash, now_ns, bytes).unwrap()
    }

    /// An awake flash that began, just after 2 ms, to program 0F F0 at the last byte of a page that began with 3C.
    fn programming() -> SpiTarget<FlashModel> {
        let mut flash = SpiTarget::new(FlashModel::new(vec![0x3C]), &PinMap::default());
        transact(&mut flash, 0, &[WAKE]);
        transact(&mut flash, MS, &[WRITE_ENABLE]);
        transact(&mut flash, 2 * MS, &[PAGE_PROGRAM, 0, 0, 0xFF, 0x0F, 0xF0]);
        flash
    }

    #[test]
    fn a_program_clears_bits_wraps_in_its_page_and_takes_time() {
        let mut flash = programming();
        let status = [5, 6].map(|ms| transact(&mut flash, ms * MS, &[READ_STATUS, 0])[1]);
        assert_eq!(status, [BUSY | WRITE_ENABLED, 0]);
        assert_eq!(transact(&mut flash, 7 * MS, &[READ, 0, 0, 0xFF, 0, 0])[4..], [0x0F, ERASED]);
        assert_eq!(flash.chip.bytes(0..2), [0x30, ERASED]);
        assert_eq!(flash.chip.programmed().iter().map(|&(_, address)| address).collect::<Vec<usize>>(), [0xFF, 0]);
    }

    #[test]
    fn erases_and_commands_out_of_turn_are_errors() {
        for (ms, bytes, cause) in [
            (4, &[READ][..], "busy"),
            (6, &[PAGE_PROGRAM, 0, 0, 0, 0], "without a write-enable"),
            (6, &[0xD8, 0, 0, 0], "erase"),
            (6, &[0x01, 0], "not one that a design may send"),
            (6, &[WRITE_ENABLE, PAGE_PROGRAM], "did not rise"),
        ] {
            let error = format!("{:#}", try_transact(&mut programming(), ms * MS, bytes).unwrap_err());
            assert!(error.contains(cause), "{error}");
        }
    }

    #[test]
    fn a_power_cut_leaves_some_bits_of_a_program_and_a_sleeping_chip() {
        let flash = programming().chip;
        let after = |ms: u64| flash.after_power_cut(ms * MS, |_| 0x55);
        let ends = [1, 3, 6].map(|ms| [after(ms).byte(0), after(ms).byte(0xFF)]);
        assert_eq!(ends, [[0x3C, ERASED], [0x38, 0xAF], [0x30, 0x0F]]);
        let error = try_transact(&mut SpiTarget::new(after(6), &PinMap::default()), MS, &[READ]).unwrap_err();
        assert!(format!("{error:#}").contains("asleep"));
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
