//! Band-limited interpolation at any ratio, by a polyphase table of a Kaiser-windowed sinc.
//!
//! Of the lower of the two rates, the filter is flat up to 0.42, and 60 dB down from 0.5.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// The filter's length, and the positions between two samples that it has a row for, at the lower of the two rates.
const TAPS: f64 = 48.0;
const PHASES: f64 = 1024.0;
/// The middle of the transition band, as a part of the lower rate.
const CUTOFF: f64 = 0.46;
const KAISER_BETA: f64 = 5.9;
/// Rows are padded to a multiple of this, and summed in as many lanes, so that the compiler can use SIMD.
const LANES: usize = 8;

pub struct Resampler {
    samples: Vec<f32>,
    hz: f64,
    loops: bool,
    filters: FilterList,
}

/// A filter for each output rate that has been asked for. As a list that only grows, it is read without a lock.
type FilterList = OnceLock<Box<Filter>>;

struct Filter {
    output_hz: f64,
    /// Input samples for each output sample.
    step: f64,
    taps: usize,
    phases: u64,
    /// A row of `taps` for each phase.
    coefficients: Vec<f32>,
    next: FilterList,
}

impl Resampler {
    /// Samples with silence before and after them.
    pub fn once(samples: Vec<f32>, hz: u32) -> Resampler {
        Resampler { samples, hz: hz.into(), loops: false, filters: OnceLock::new() }
    }

    /// Samples that repeat for ever. There must be at least one.
    pub fn looped(samples: Vec<f32>, hz: u32) -> Resampler {
        Resampler { loops: true, ..Resampler::once(samples, hz) }
    }

    pub fn seconds(&self) -> f64 {
        if self.loops { f64::INFINITY } else { self.samples.len() as f64 / self.hz }
    }

    /// The value at `index / output_hz` seconds.
    pub fn sample(&self, index: u64, output_hz: f64) -> f32 {
        let filter = self.filter(output_hz);
        let position = (index as f64 * filter.step * filter.phases as f64 + 0.5) as u64;
        let (whole, phase) = (position / filter.phases, position % filter.phases);
        let row = &filter.coefficients[phase as usize * filter.taps..][..filter.taps];
        let (length, taps) = (self.samples.len() as i64, filter.taps as i64);
        let first = whole as i64 + 1 - taps / 2;
        let first = if self.loops { first.rem_euclid(length) } else { first };
        if first >= length {
            return 0.0;
        }
        if first >= 0 && first + taps <= length {
            return dot_product(row, &self.samples[first as usize..]);
        }
        let at = |index: i64| {
            let index = if self.loops { index % length } else { index };
            if (0..length).contains(&index) { self.samples[index as usize] } else { 0.0 }
        };
        row.iter().zip(first..).map(|(coefficient, index)| coefficient * at(index)).sum()
    }

    fn filter(&self, output_hz: f64) -> &Filter {
        let mut list = &self.filters;
        loop {
            let filter = list.get_or_init(|| Box::new(Filter::new(self.hz, output_hz)));
            if filter.output_hz.to_bits() == output_hz.to_bits() {
                return filter;
            }
            list = &filter.next;
        }
    }
}

impl Filter {
    fn new(input_hz: f64, output_hz: f64) -> Filter {
        let step = input_hz / output_hz;
        let stretch = step.max(1.0);
        let taps = ((TAPS * stretch).ceil() as usize).next_multiple_of(LANES);
        let phases = (PHASES / stretch).ceil() as u64;
        let mut coefficients = Vec::new();
        for phase in 0..phases {
            let center = (taps / 2 - 1) as f64 + phase as f64 / phases as f64;
            let row: Vec<f64> = (0..taps).map(|tap| windowed_sinc((tap as f64 - center) / stretch)).collect();
            let sum: f64 = row.iter().sum();
            coefficients.extend(row.iter().map(|coefficient| (coefficient / sum) as f32));
        }
        Filter { output_hz, step, taps, phases, coefficients, next: OnceLock::new() }
    }
}

/// The filter's unscaled response, at a distance from its center in samples of the lower rate.
fn windowed_sinc(distance: f64) -> f64 {
    let from_center = distance / (TAPS / 2.0);
    if from_center.abs() >= 1.0 {
        return 0.0;
    }
    let angle = 2.0 * PI * CUTOFF * distance;
    let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
    sinc * bessel_i0(KAISER_BETA * (1.0 - from_center * from_center).sqrt())
}

fn bessel_i0(x: f64) -> f64 {
    const TERMS: u32 = 14;
    let (mut sum, mut term) = (1.0, 1.0);
    for k in 1..=TERMS {
        term *= x / f64::from(2 * k);
        sum += term * term;
    }
    sum
}

fn dot_product(row: &[f32], samples: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    for (row, samples) in row.as_chunks::<LANES>().0.iter().zip(samples.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] += row[lane] * samples[lane];
        }
    }
    sums.iter().sum()
}
