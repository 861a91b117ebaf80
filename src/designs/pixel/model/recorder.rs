//! What the logic keeps of the sound.

use crate::designs::pixel::isa::Fixed;
use crate::designs::pixel::isa::sound::{
    BANDS, BASS_BAND, BASS_SAMPLES, BASS_START, BASS_STRIDE, BLOCK_SAMPLES, BLOCKS, SAMPLE_CYCLES, WORD_SHIFT,
};
use crate::sim::parts::microphone::Microphone;

/// A sample is counted this many cycles after each multiple of [`SAMPLE_CYCLES`], as an `Input` that begins then sees it.
const COUNTING_CYCLES: u64 = 11;
/// The filters' numbers, and how many of their bits are a fraction.
const FILTER_BITS: u32 = 24;
const FRACTION_BITS: u32 = 8;

#[derive(Clone)]
pub struct Recorder {
    microphone: Microphone,
    sample_hz: f64,
    /// The samples so far.
    count: u64,
    lows: [i32; BANDS],
    sums: [i32; BANDS],
    samples: Vec<u16>,
    history: Vec<u16>,
}

fn wrapped(number: i32) -> i32 {
    number << (i32::BITS - FILTER_BITS) >> (i32::BITS - FILTER_BITS)
}

impl Recorder {
    pub fn new(microphone: Microphone, clock_hz: f64) -> Recorder {
        Recorder {
            microphone,
            sample_hz: clock_hz / SAMPLE_CYCLES as f64,
            count: 0,
            lows: [0; BANDS],
            sums: [0; BANDS],
            samples: vec![0; BLOCK_SAMPLES],
            history: vec![0; BASS_START + BASS_SAMPLES],
        }
    }

    fn record(&mut self) {
        let (number, sample) = (self.count as usize, self.microphone.word(self.count, self.sample_hz) >> FRACTION_BITS);
        self.samples[number % BLOCK_SAMPLES] = sample as u16 ^ i16::MIN as u16;
        if number.is_multiple_of(BLOCK_SAMPLES) {
            self.sums = [0; BANDS];
        }
        let mut input = sample << FRACTION_BITS;
        for (band, (low, sum)) in self.lows.iter_mut().zip(&mut self.sums).enumerate() {
            *low = wrapped(*low + (wrapped(input - *low) >> (2 * (band + 1))));
            let passed = wrapped(input - *low);
            *sum += passed.max(!passed) >> FRACTION_BITS;
            self.history[number / BLOCK_SAMPLES % BLOCKS * BANDS + band] = (*sum >> FRACTION_BITS) as u16;
            input = *low;
        }
        self.history[BASS_START + number / BASS_STRIDE % BASS_SAMPLES] = (self.lows[BASS_BAND] >> FRACTION_BITS) as u16;
        self.count += 1;
    }

    /// A preview may ask about a cycle that has been passed, and then the time stands still.
    pub fn record_until(&mut self, cycle: u64) -> &Recorder {
        while self.count < cycle.saturating_sub(COUNTING_CYCLES) / SAMPLE_CYCLES {
            self.record();
        }
        self
    }

    pub fn clock(&self) -> Fixed {
        ((self.count as usize % (BLOCKS * BLOCK_SAMPLES)) << WORD_SHIFT) as Fixed
    }

    pub fn sample(&self, index: usize) -> Fixed {
        Fixed::from(self.samples[index % self.samples.len()]) << WORD_SHIFT
    }

    pub fn history(&self, index: usize) -> Fixed {
        Fixed::from(self.history[index % self.history.len()]) << WORD_SHIFT
    }
}
