//! A LIS3DH accelerometer.

use super::spi::SpiChip;
use anyhow::{Result, bail, ensure};

// The first bytes of the transactions that it expects, typed here apart from the block's.
const READ_IDENTITY: u8 = 0x8F;
const READ_SAMPLES: u8 = 0xE8;
const CTRL_REG1: u8 = 0x20;
const CTRL_REG4: u8 = 0x23;
const IDENTITY: u8 = 0x33;
// Values of `CTRL_REG1`.
const POWERED_DOWN: u8 = 0x07;
const ALL_AXES_AT_400_HZ: u8 = 0x77;
// Bits of `CTRL_REG4`.
const WHOLE_12_BIT_SAMPLES: u8 = 0x88;
const RANGE_MASK: u8 = 0x30;

const BOOT_NS: u64 = 5_000_000;
const SAMPLE_NS: u64 = 2_500_000;
/// At 12 bits the sensor filters its samples to a ninth of their rate.
const BANDWIDTH_HZ: f64 = 400.0 / 9.0;

/// The acceleration on x, y and z, in g, at a time in seconds.
pub type Force = Box<dyn FnMut(f64) -> [f64; 3]>;

pub struct Lis3dhModel {
    force: Force,
    ctrl_reg1: u8,
    ctrl_reg4: u8,
    filtered: Option<[f64; 3]>,
    sampled_ns: u64,
    /// The six output registers, which hold still through a read.
    outputs: [u8; 6],
}

impl Lis3dhModel {
    pub fn new(force: Force) -> Self {
        Self { force, ctrl_reg1: POWERED_DOWN, ctrl_reg4: 0, filtered: None, sampled_ns: 0, outputs: [0; 6] }
    }

    fn sample(&mut self, now_ns: u64) {
        const SUBSTEPS: u64 = 5;
        let share = 1.0 - (-std::f64::consts::TAU * BANDWIDTH_HZ * (SAMPLE_NS / SUBSTEPS) as f64 / 1e9).exp();
        while self.sampled_ns + SAMPLE_NS <= now_ns {
            for _ in 0..SUBSTEPS {
                self.sampled_ns += SAMPLE_NS / SUBSTEPS;
                let acceleration = (self.force)((self.sampled_ns - SAMPLE_NS / SUBSTEPS / 2) as f64 / 1e9);
                let filtered = self.filtered.get_or_insert(acceleration);
                filtered
                    .iter_mut()
                    .zip(acceleration)
                    .for_each(|(value, acceleration)| *value += share * (acceleration - *value));
            }
        }
        let g_per_digit =
            [0.001, 0.002, 0.004, 0.012][usize::from((self.ctrl_reg4 & RANGE_MASK) >> RANGE_MASK.trailing_zeros())];
        for (bytes, g) in self.outputs.chunks_mut(2).zip(self.filtered.unwrap_or_default()) {
            bytes.copy_from_slice(&(((g / g_per_digit).round().clamp(-2048.0, 2047.0) as i16) << 4).to_le_bytes());
        }
    }
}

impl SpiChip for Lis3dhModel {
    const NAME: &str = "sensor";
    const MIN_PERIOD_NS: u64 = 100;

    fn answer(&mut self, now_ns: u64, received: &[u8]) -> Result<u8> {
        ensure!(now_ns >= BOOT_NS, "it is still booting");
        match *received {
            [READ_IDENTITY, ..] => return Ok(IDENTITY),
            [CTRL_REG1 | CTRL_REG4] => {}
            [CTRL_REG1, value] => self.ctrl_reg1 = value,
            [CTRL_REG4, value] => self.ctrl_reg4 = value,
            [READ_SAMPLES, ref read @ ..] => {
                ensure!(
                    self.ctrl_reg1 == ALL_AXES_AT_400_HZ && self.ctrl_reg4 & !RANGE_MASK == WHOLE_12_BIT_SAMPLES,
                    "it is read before it is set to 400 Hz and 12 bits"
                );
                if read.is_empty() {
                    self.sample(now_ns);
                }
                return Ok(self.outputs.get(read.len()).copied().unwrap_or(0));
            }
            _ => bail!("{received:02X?} reads or writes a register that it should not"),
        }
        Ok(0xFF)
    }

    fn deselected(&mut self, _: u64, received: &[u8]) -> Result<()> {
        ensure!(
            received.len() == if received.first() == Some(&READ_SAMPLES) { 7 } else { 2 },
            "{received:02X?} is not a whole transaction"
        );
        Ok(())
    }
}
