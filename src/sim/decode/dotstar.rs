//! A string of APA102, SK9822 or HD108 LEDs.

use crate::led::chip::DotStarChip;
use anyhow::{Result, ensure};

/// Each LED passes the data on half a clock late, so LED i needs i/2 more clocks than the first.
/// An APA102 then shows its colour; an SK9822 waits for a start frame to reach it too. An HD108 needs a whole clock
/// for each LED.
#[derive(Clone, Debug)]
pub struct DotStarString {
    chip: DotStarChip,
    leds: usize,
    clocks: u64,
    zeros: u64,
    /// The bits so far of an LED's word.
    word: u64,
    word_bits: u64,
    /// The colour bytes of this frame; `None` before the first start frame.
    bytes: Option<Vec<u8>>,
    /// The clock count at which the latest LED's word ended.
    word_ended: u64,
}

impl DotStarString {
    pub fn new(chip: DotStarChip, leds: usize) -> Self {
        Self { chip, leds, clocks: 0, zeros: 0, word: 0, word_bits: 0, bytes: None, word_ended: 0 }
    }

    pub fn is_receiving(&self) -> bool {
        self.word_bits > 0 || self.bytes.as_ref().is_some_and(|bytes| !bytes.is_empty())
    }

    /// A rising clock edge. Gives a frame's bytes as its last LED shows them. Data that comes
    /// before then would leave the end of the string a frame behind, and is an error.
    pub fn clock(&mut self, data: bool) -> Result<Option<Vec<u8>>> {
        self.clocks += 1;
        if self.word_bits == 0 && !data {
            self.zeros += 1;
            return Ok(self.zero());
        }
        if self.word_bits == 0 {
            let Some(bytes) = &self.bytes else { anyhow::bail!("data came before a start frame") };
            ensure!(
                bytes.is_empty() || self.zeros == 0,
                "a frame began before the last had reached the end of the string"
            );
            ensure!(
                bytes.len() < self.color_bytes() * self.leds,
                "a frame is longer than the string, and would light a spare LED"
            );
            self.zeros = 0;
        }
        self.word = self.word << 1 | u64::from(data);
        self.word_bits += 1;
        if self.word_bits == self.chip.word_bits() {
            self.word_bits = 0;
            let word = self.word.to_be_bytes();
            let (header, colors) = word.split_at(word.len() - self.color_bytes());
            let header = &header[header.len() - colors.len() / 3..];
            ensure!(
                header.iter().all(|&byte| byte == 0xFF),
                "an LED's header is {header:02x?}; any but all ones is invalid, dim, or flickers"
            );
            self.bytes.get_or_insert_default().extend(colors);
            self.word_ended = self.clocks;
        }
        Ok(None)
    }

    /// Of one LED.
    fn color_bytes(&self) -> usize {
        if self.chip == DotStarChip::Hd108 { 6 } else { 3 }
    }

    /// A zero bit outside an LED's word. Gives the frame once enough of them have pushed it to the last LED.
    fn zero(&mut self) -> Option<Vec<u8>> {
        let received = self.bytes.as_ref().map_or(0, |bytes| (bytes.len() / self.color_bytes()) as u64);
        let (start_bits, needed) = match self.chip {
            DotStarChip::Apa102 => (32, received.div_ceil(2)),
            DotStarChip::Sk9822 => (32, received.div_ceil(2) + 32),
            DotStarChip::Hd108 => (128, received),
        };
        let shown = self.bytes.take_if(|_| received > 0 && self.clocks - self.word_ended >= needed);
        if self.zeros >= start_bits {
            self.bytes.get_or_insert_default();
        }
        shown
    }
}
