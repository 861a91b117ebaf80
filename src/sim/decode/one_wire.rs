//! A string of one-wire LEDs.

use crate::led::chip::{Limits, STALL_NS};
use anyhow::{Result, ensure};

/// A high pulse longer than this is a one, on every chip.
const THRESHOLD_NS: u64 = 500;

/// Takes bits from pulse widths, and gives the bytes up once the line has been low for the latch
/// time. Any pulse outside the datasheet's windows is an error.
#[derive(Clone, Debug)]
pub struct OneWireString {
    limits: Limits,
    /// Whether to hold pulses to the windows. Gaps are checked either way.
    strict: bool,
    high: bool,
    edge_ns: u64,
    bits: Vec<bool>,
}

impl OneWireString {
    pub fn new(limits: Limits, strict: bool) -> Self {
        Self { limits, strict, high: false, edge_ns: 0, bits: Vec::new() }
    }

    /// When the frame that is waiting to be latched ended, if one is.
    pub fn waiting_since(&self) -> Option<u64> {
        if self.high || self.bits.is_empty() { None } else { Some(self.edge_ns) }
    }

    pub fn is_receiving(&self) -> bool {
        self.high || !self.bits.is_empty()
    }

    /// The frame's bytes, if the latch time has passed by `now_ns`.
    pub fn latch(&mut self, now_ns: u64) -> Result<Option<Vec<u8>>> {
        if self.waiting_since().is_none_or(|since_ns| now_ns - since_ns < self.latch_ns()) {
            return Ok(None);
        }
        let bits = std::mem::take(&mut self.bits);
        ensure!(bits.len().is_multiple_of(8), "a frame of {} bits ended at {} ns", bits.len(), self.edge_ns);
        Ok(Some(bits.chunks(8).map(|byte| byte.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect()))
    }

    /// The line's level from `now_ns` on. Call [`OneWireString::latch`] first.
    pub fn level(&mut self, now_ns: u64, high: bool) -> Result<()> {
        if high == self.high {
            return Ok(());
        }
        let lasted = now_ns - std::mem::replace(&mut self.edge_ns, now_ns);
        self.high = high;
        let (what, (min, max)) = match (high, self.bits.last()) {
            (false, _) if lasted > THRESHOLD_NS => ("a one was high", self.limits.one_high),
            (false, _) => ("a zero was high", self.limits.zero_high),
            (true, Some(true)) => ("a one was low", self.limits.one_low),
            (true, Some(false)) => ("a zero was low", self.limits.zero_low),
            (true, None) => {
                ensure!(lasted >= self.latch_ns(), "the frame at {now_ns} ns follows only {lasted} ns of low");
                return Ok(());
            }
        };
        let (min, max) = if self.strict { (min, max) } else { (0, STALL_NS) };
        ensure!(
            (u64::from(min)..=u64::from(max)).contains(&lasted),
            "at {now_ns} ns {what} for {lasted} ns, not {min} to {max}"
        );
        if !high {
            self.bits.push(lasted > THRESHOLD_NS);
        }
        Ok(())
    }

    fn latch_ns(&self) -> u64 {
        1000 * u64::from(self.limits.latch_us)
    }
}
