//! Shows that are being played for a page. They move on only as it asks for frames.

use super::lock;
use super::sound::{Heard, Hearing, Meter};
use crate::designs::Hardware;
use crate::led::layout::Layout;
use crate::led::power::Power;
use crate::preview::glow::{apparent, encoded};
use crate::preview::{Input, Layer, Light, Live, Preview, Sweep, View, files};
use crate::sim::stimulus::ButtonId;
use crate::sim::surroundings::Surroundings;
use anyhow::{Context, Result};
use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

/// The most stages that are kept: enough for a few pages, each with the show that it has and the one that replaces it.
const MAX_STAGES: usize = 12;
const FRAME_US: u64 = 16_667;
/// A page asks for a few frames at once, as a request can take longer than a frame does.
const MAX_FRAMES: u64 = 8;
/// A new show is played up to its first frame, so that the lights do not go dark at each keystroke.
const LEAD_STEP_US: u64 = 2000;
const MAX_LEAD_US: u64 = 300_000;
/// A show that has fallen behind its song catches up by at most this much in one step.
const MAX_SKIP_US: u64 = 500_000;
/// Frames are counted over this long.
const FPS_WINDOW_US: u64 = 1_000_000;
/// The current is added up in this many parts of a byte's step.
const CURRENT_SUBSTEPS: f32 = 256.0;
const PHOTOGRAPH_SIZE: (u32, u32) = (800, 440);

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
enum Gesture {
    Pattern,
    Brightness,
    Tilt(i8, i8),
    Turn(i8),
    /// The brightness button if it is true, or else the pattern button, for long enough to count as held.
    Hold(bool),
    /// A pin's number, and whether it is high.
    Pin(u32, bool),
    Key(u8),
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FrameRequest {
    stage: u32,
    frames: u64,
    gestures: Vec<Gesture>,
    /// Where the song is that the page is playing. Frames from before then would come too late.
    #[serde(default)]
    song_ms: u32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Opened {
    New(Box<StageInfo>),
    /// The previous stage plays on, with new values for its controls.
    PlaysOn {
        number: u32,
    },
}

/// What the page needs to draw a show. It has a `layout` or a `sweep`.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StageInfo {
    number: u32,
    buttons: Vec<&'static str>,
    layers: Vec<Layer>,
    layout: Option<Layout>,
    /// Its first frame.
    colors: Vec<u8>,
    /// For each of the layout's places, the index of its LED, if segments can be made of them.
    indices: Vec<Option<usize>>,
    /// Its program has run for ever, or halted with a fault, before the first frame.
    has_failed: bool,
    has_knob: bool,
    listens: bool,
    tilts: bool,
    sweep: Option<Sweep>,
    /// Of a sweep.
    peak_ma: u64,
}

/// A frame's place in the sound, and what the microphone then hears.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Moment {
    sound_ms: u64,
    heard: Option<Heard>,
}

/// What goes before the colours of a step's frames.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Readings {
    fps: Option<f64>,
    milliamps: f64,
    status: String,
    /// Its program has run for ever, or halted with a fault.
    has_failed: bool,
    /// The playlist's present show.
    show: Option<usize>,
    /// One for each frame.
    moments: Vec<Moment>,
}

/// How a stage is to begin.
#[derive(Default)]
pub struct Opening {
    pub presses: Option<u8>,
    pub date: Option<DateTime>,
    pub hearing: Hearing,
    /// The stage that it replaces.
    pub previous: Option<u32>,
    /// That plays on instead, if the two differ only in the values of controls.
    pub may_adjust: bool,
}

struct Stage {
    preview: Preview,
    power: Power,
    now_us: u64,
    /// When the frames began to be counted, and how many there had been by then.
    fps_window_start: (u64, u64),
    fps: Option<f64>,
    /// Where the sound was at its time 0.
    sound_start_us: u64,
    /// It is handed on from stage to stage, so that it keeps the tempo while an effect is edited.
    meter: Option<Arc<Mutex<Meter>>>,
}

/// The open stages, each with its number, from the least recently used to the most.
#[derive(Default)]
pub struct Stages(Mutex<VecDeque<(u32, Arc<Mutex<Stage>>)>>);

/// Each LED's red, green and blue, as a screen is to show them.
pub fn colors(show: &dyn Live, lights: &[Light]) -> Vec<u8> {
    lights.iter().flat_map(|&light| encoded(apparent(light, show.layout().is_screen)).0).collect()
}

impl Stages {
    pub fn open(&self, hardware: &Hardware, opening: Opening) -> Opened {
        let Opening { presses, date, hearing, previous, may_adjust } = opening;
        let (number, mut now_us) = (rand::random::<u32>(), 0);
        let surroundings = Surroundings { sound: hearing.sound(), date, ..Surroundings::default() };
        let view = View { show: presses, surroundings, ..View::default() };
        let mut preview = hardware.design.preview(hardware.rate(), &view);
        let (running, mut meter) = (previous.and_then(|number| self.find(number)), None);
        if let (Preview::Live(wanted), Some((number, running))) =
            (&preview, previous.zip(running.as_ref()).filter(|_| may_adjust))
            && let (Some(values), Preview::Live(show)) = (wanted.adjustments(), &mut lock(running).preview)
            && show.adjust(values)
        {
            return Opened::PlaysOn { number };
        }
        let buttons =
            ["pattern", "brightness"].into_iter().filter(|name| hardware.has_port(&format!("button_{name}_n")));
        let mut described = StageInfo { number, buttons: buttons.collect(), ..StageInfo::default() };
        let mut frames = 0;
        match &mut preview {
            Preview::Live(show) => {
                while show.reading().frames == Some(0) && now_us < MAX_LEAD_US {
                    now_us += LEAD_STEP_US;
                    show.advance(now_us);
                }
                now_us += LEAD_STEP_US;
                let lights = show.advance(now_us);
                described.colors = colors(show.as_ref(), &lights);
                let reading = show.reading();
                frames = reading.frames.unwrap_or(0);
                described.layout = Some(show.layout().clone());
                described.indices = show.led_indices().to_vec();
                described.has_failed = reading.has_failed;
                described.tilts = reading.tilts;
                described.has_knob = reading.has_knob;
                described.layers = show.layers();
                if reading.has_microphone {
                    let kept = running.and_then(|running| lock(&running).meter.clone());
                    meter = kept.filter(|meter| lock(meter).follows(&hearing));
                    meter = meter.or_else(|| Some(Arc::new(Mutex::new(Meter::new(hardware.family, &hearing).ok()?))));
                }
                described.listens = meter.is_some();
            }
            Preview::Exposure(exposure) => {
                described.sweep = Some(exposure.sweep());
                described.peak_ma = hardware.design.peak_ma();
            }
        }
        let (power, sound_start_us) = (hardware.design.power(), hearing.start_us());
        let stage =
            Stage { preview, power, now_us, fps_window_start: (now_us, frames), fps: None, sound_start_us, meter };
        let mut stages = lock(&self.0);
        stages.push_back((number, Arc::new(Mutex::new(stage))));
        if stages.len() > MAX_STAGES {
            stages.pop_front();
        }
        Opened::New(Box::new(described))
    }

    /// The stage with this number, which becomes the most recently used.
    fn find(&self, number: u32) -> Option<Arc<Mutex<Stage>>> {
        let mut stages = lock(&self.0);
        let place = stages.iter().position(|(own, _)| *own == number)?;
        stages.make_contiguous()[place..].rotate_left(1);
        stages.back().map(|(_, stage)| Arc::clone(stage))
    }

    /// Also gives the colours of each frame, or a photograph.
    pub fn step(&self, step: &FrameRequest) -> Result<(Readings, Vec<u8>)> {
        let stage = self.find(step.stage).context("this show has ended")?;
        lock(&stage).step(step)
    }
}

impl Stage {
    fn step(&mut self, step: &FrameRequest) -> Result<(Readings, Vec<u8>)> {
        let show = match &mut self.preview {
            Preview::Live(show) => show,
            Preview::Exposure(exposure) => {
                return Ok((Readings::default(), files::png(&exposure.photograph(PHOTOGRAPH_SIZE, 1.0))?));
            }
        };
        for gesture in &step.gestures {
            show.input(match *gesture {
                Gesture::Pattern => Input::Pattern,
                Gesture::Brightness => Input::Brightness,
                Gesture::Tilt(right, down) => Input::Tilt(right, down),
                Gesture::Turn(detents) => Input::Turn(detents),
                Gesture::Hold(true) => Input::Hold(ButtonId::Brightness),
                Gesture::Hold(false) => Input::Hold(ButtonId::Pattern),
                Gesture::Pin(pin, is_high) => Input::Pin(pin, is_high),
                Gesture::Key(command) => Input::Key(command),
            });
        }
        let behind_us = (u64::from(step.song_ms) * 1000).saturating_sub(self.sound_start_us + self.now_us);
        if behind_us > FRAME_US {
            self.now_us += behind_us.min(MAX_SKIP_US);
            show.advance(self.now_us);
        }
        let (mut lights, mut frames, mut moments) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..step.frames.min(MAX_FRAMES) {
            self.now_us += FRAME_US;
            lights = show.advance(self.now_us);
            frames.extend(colors(show.as_ref(), &lights));
            let sound_us = self.sound_start_us + self.now_us;
            let heard = self.meter.as_ref().map(|meter| lock(meter).read(sound_us));
            moments.push(Moment { sound_ms: sound_us / 1000, heard });
        }
        let reading = show.reading();
        let counted_us = self.now_us - self.fps_window_start.0;
        if let Some(frames) = reading.frames.filter(|_| counted_us >= FPS_WINDOW_US) {
            self.fps = Some((frames - self.fps_window_start.1) as f64 * 1e6 / counted_us as f64);
            self.fps_window_start = (self.now_us, frames);
        }
        let substeps = |channel: f32| (channel / reading.gain * CURRENT_SUBSTEPS).round() as u16;
        let drive: u64 = lights.iter().map(|light| self.power.drive(light.map(substeps))).sum();
        let milliamps = drive as f64 / f64::from(CURRENT_SUBSTEPS) * self.power.milliamps_per_step();
        let readings = Readings {
            fps: self.fps,
            milliamps: milliamps.round(),
            status: show.status(),
            has_failed: reading.has_failed,
            show: reading.show,
            moments,
        };
        Ok((readings, frames))
    }
}
