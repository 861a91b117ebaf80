//! The receiving end of a serial line.

use anyhow::{Result, ensure};

/// Reads 8N1 bytes by sampling the middle of each bit.
#[derive(Clone, Debug)]
pub struct UartListener {
    bit_ns: f64,
    high: bool,
    /// When the byte began, and its bits so far, from the start bit.
    byte: Option<(u64, Vec<bool>)>,
    pub received: Vec<u8>,
}

impl UartListener {
    pub fn new(baud: u32) -> Self {
        Self { bit_ns: 1e9 / f64::from(baud), high: true, byte: None, received: Vec::new() }
    }

    /// The line's level from `now_ns` on.
    pub fn observe(&mut self, now_ns: u64, high: bool) -> Result<()> {
        if let Some((start_ns, bits)) = &mut self.byte {
            let sampled = ((now_ns - *start_ns) as f64 / self.bit_ns + 0.5) as usize;
            bits.resize(sampled.min(10), self.high);
            if let [start, data @ .., stop] = &bits[..]
                && sampled >= 10
            {
                ensure!(!start && *stop, "the byte sent at {start_ns} ns is badly framed");
                self.received.push(data.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit)));
                self.byte = None;
            }
        }
        if self.byte.is_none() && self.high && !high {
            self.byte = Some((now_ns, Vec::new()));
        }
        self.high = high;
        Ok(())
    }
}
