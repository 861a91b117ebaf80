//! Waveform files, at 1 ns.

use super::pin_map::PinMap;
use crate::led::shown::{Coding, Shown};
use crate::support::files::AtomicFile;
use anyhow::Result;
use std::path::Path;
use vcd::{IdCode, TimescaleUnit, Value, Writer};

/// Named values over time.
struct VcdFile {
    file: AtomicFile,
    /// Each signal's code, width and latest value.
    signals: Vec<(IdCode, u32, Option<u64>)>,
    written_ns: Option<u64>,
}

impl VcdFile {
    fn create(path: &Path, signals: impl IntoIterator<Item = (String, u32)>) -> Result<VcdFile> {
        let mut file = AtomicFile::create(path)?;
        let mut writer = Writer::new(&mut file);
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("top")?;
        let declare = |(name, width): (String, u32)| Ok((writer.add_wire(width, &name)?, width, None));
        let signals = signals.into_iter().map(declare).collect::<Result<_>>()?;
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(VcdFile { file, signals, written_ns: None })
    }

    fn record(&mut self, now_ns: u64, values: impl Iterator<Item = u64>) -> Result<()> {
        let mut writer = Writer::new(&mut self.file);
        for ((code, width, latest), value) in self.signals.iter_mut().zip(values) {
            if latest.replace(value) == Some(value) {
                continue;
            }
            if self.written_ns.replace(now_ns) != Some(now_ns) {
                writer.timestamp(now_ns)?;
            }
            let bits: Vec<Value> = (0..*width).rev().map(|bit| (value >> bit & 1 == 1).into()).collect();
            match bits[..] {
                [bit] => writer.change_scalar(*code, bit)?,
                _ => writer.change_vector(*code, &bits)?,
            }
        }
        Ok(())
    }

    fn finish(mut self, end_ns: u64) -> Result<()> {
        if self.written_ns.is_none_or(|written_ns| written_ns < end_ns) {
            Writer::new(&mut self.file).timestamp(end_ns)?;
        }
        self.file.commit()
    }
}

/// Records every pin but the clock, each as a wire of its own: `led`, or `led_0`, `led_1` and so on.
pub struct PinRecorder {
    recording: VcdFile,
    /// Whether each is an input, and its bit among the packed ones.
    bits: Vec<(bool, usize)>,
}

impl PinRecorder {
    pub fn create(path: &Path, pins: &PinMap) -> Result<PinRecorder> {
        let each = || pins.ports.iter().flat_map(|(port, pin)| (0..pin.width).map(move |bit| (port, pin, bit)));
        let names = each().map(|(port, _, bit)| (port.bit_name(bit).replace('[', "_").replace(']', ""), 1));
        let bits = each().map(|(port, pin, bit)| (port.is_input, pin.offset + bit)).collect();
        Ok(PinRecorder { recording: VcdFile::create(path, names)?, bits })
    }

    pub fn record(&mut self, now_ns: u64, inputs: u64, outputs: u64) -> Result<()> {
        let values = self.bits.iter().map(|&(is_input, bit)| (if is_input { inputs } else { outputs }) >> bit & 1);
        self.recording.record(now_ns, values)
    }

    pub fn finish(self, end_ns: u64) -> Result<()> {
        self.recording.finish(end_ns)
    }
}

/// Records each LED's colour, for the model, which has no pins.
pub struct ColorRecorder(VcdFile);

impl ColorRecorder {
    pub fn create(path: &Path, strings: usize, leds: usize, coding: Coding) -> Result<ColorRecorder> {
        let bits = 3 * u8::BITS * coding.bytes_per_channel() as u32;
        let names = (0..strings * leds).map(|index| (format!("rgb_{}_{}", index / leds, index % leds), bits));
        let mut recording = VcdFile::create(path, names)?;
        recording.record(0, std::iter::repeat(0))?;
        Ok(ColorRecorder(recording))
    }

    pub fn record(&mut self, time_us: u64, picture: &[Shown]) -> Result<()> {
        self.0.record(time_us * 1000, picture.iter().map(|led| led.packed()))
    }

    pub fn finish(self, end_us: u64) -> Result<()> {
        self.0.finish(end_us * 1000)
    }
}
