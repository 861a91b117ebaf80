//! Where the system clock comes from, and how physical times become counts of it.

use std::ops::RangeInclusive;

/// The system clock that every design aims for.
pub const TARGET_HZ: f64 = 24e6;

// What the iCE40's PLL allows.
const PHASE_DETECTOR_HZ: RangeInclusive<f64> = 10e6..=133e6;
const VCO_HZ: RangeInclusive<f64> = 533e6..=1066e6;

/// The dividers of an iCE40 PLL with simple feedback.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PllSettings {
    pub input_hz: f64,
    pub divr: u32,
    pub divf: u32,
    pub divq: u32,
}

impl PllSettings {
    /// The legal dividers that come nearest to `target_hz`.
    pub fn nearest(input_hz: f64, target_hz: f64) -> Option<PllSettings> {
        let all = (0..16).flat_map(|divr| {
            (0..128).flat_map(move |divf| (1..7).map(move |divq| PllSettings { input_hz, divr, divf, divq }))
        });
        let error = |pll: &PllSettings| (pll.output_hz() - target_hz).abs().round();
        all.filter(|pll| PHASE_DETECTOR_HZ.contains(&pll.phase_detector_hz()) && VCO_HZ.contains(&pll.vco_hz()))
            .min_by(|a, b| error(a).total_cmp(&error(b)))
    }

    fn phase_detector_hz(&self) -> f64 {
        self.input_hz / f64::from(self.divr + 1)
    }

    fn vco_hz(&self) -> f64 {
        self.phase_detector_hz() * f64::from(self.divf + 1)
    }

    pub fn output_hz(&self) -> f64 {
        self.vco_hz() / f64::from(1 << self.divq)
    }

    /// The loop filter setting that suits the phase detector's frequency.
    pub fn filter_range(&self) -> usize {
        1 + [17e6, 26e6, 44e6, 66e6, 101e6].iter().filter(|&&from| self.phase_detector_hz() >= from).count()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClockSource {
    /// The board's crystal oscillator, through the PLL.
    Pll(PllSettings),
    /// The UP5K's own 48 MHz oscillator, halved.
    Internal,
}

impl ClockSource {
    pub fn rate(&self) -> ClockRate {
        match self {
            ClockSource::Pll(pll) => ClockRate::exactly(pll.output_hz()),
            ClockSource::Internal => ClockRate { hz: TARGET_HZ, tolerance: 0.1 },
        }
    }
}

/// The true frequency of a clock. Blocks derive all their counts from one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClockRate {
    hz: f64,
    /// How much faster than `hz` it may run, as a fraction.
    tolerance: f64,
}

impl ClockRate {
    /// A clock that comes from a crystal.
    pub fn exactly(hz: f64) -> ClockRate {
        ClockRate { hz, tolerance: 0.0 }
    }

    /// The nominal frequency.
    pub fn hz(self) -> f64 {
        self.hz
    }

    pub(crate) fn is_exact(self) -> bool {
        self.tolerance == 0.0
    }

    /// The frequency at the fast end of the source's tolerance.
    pub(crate) fn fastest_hz(self) -> f64 {
        self.hz * (1.0 + self.tolerance)
    }

    /// The count of cycles that comes nearest to `nanoseconds`, and at least one.
    pub fn cycles(self, nanoseconds: f64) -> u64 {
        ((self.hz * nanoseconds / 1e9).round() as u64).max(1)
    }

    /// The cycles in each half of the fastest divided clock that is nominally not over `max_hz`.
    pub(crate) fn half_period(self, max_hz: u32) -> u64 {
        ((self.hz / 2.0 / f64::from(max_hz) - 1e-9).ceil() as u64).max(1)
    }

    /// The least count of cycles that lasts `nanoseconds`, however fast the clock runs.
    pub(crate) fn cycles_at_least(self, nanoseconds: f64) -> u64 {
        ((self.fastest_hz() * nanoseconds / 1e9 - 1e-6).ceil() as u64).max(1)
    }
}
