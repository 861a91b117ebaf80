//! Pictures of a show, as the eye would see it.

pub mod animation;
pub mod files;
pub mod glow;
mod palette;
pub mod terminal;

use crate::led::layout::Layout;
use crate::sim::stimulus::{ButtonId, Event, Flags};
use crate::sim::surroundings::Surroundings;
use crate::sim::tilt::Tilt;
use image::RgbImage;
use std::collections::BTreeMap;

/// An LED's red, green and blue over some time, each from 0 to 255.
pub type Light = [f32; 3];

/// What a viewer can do to a running show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Pattern,
    Brightness,
    /// An arrow key, as x to the right and y downward.
    Arrow(i8, i8),
    /// The pull of gravity along the same axes, in hundredths of g.
    Tilt(i8, i8),
    /// Detents of the knob; clockwise is positive.
    Turn(i8),
    /// A long press.
    Hold(ButtonId),
    /// The FPGA's number for a pin, and whether that is now high.
    Pin(u32, bool),
    /// A key of a remote.
    Key(u8),
}

impl Input {
    /// The tilt that it leaves, if it changes that. An arrow tips the LEDs half way, and further each time.
    pub fn tilt(self, [x, y]: Tilt) -> Option<Tilt> {
        match self {
            Input::Arrow(right, down) => Some([(x, right), (y, down)].map(|(was, push)| (was + f64::from(push)) / 2.0)),
            Input::Tilt(right, down) => Some([right, down].map(|pull| f64::from(pull) / 100.0)),
            _ => None,
        }
    }

    pub fn button(self) -> Option<ButtonId> {
        match self {
            Input::Pattern => Some(ButtonId::Pattern),
            Input::Brightness => Some(ButtonId::Brightness),
            _ => None,
        }
    }
}

/// Something in a program that a project can give a value.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Control {
    /// As a project names it.
    pub name: String,
    /// How the name of its function begins.
    #[cfg_attr(test, ts(type = r#""slider" | "toggle" | "inputNumber" | "hsvPicker" | "rgbPicker""#))]
    pub kind: &'static str,
    /// What the program gives it until the project does.
    pub defaults: Option<Vec<f64>>,
}

/// One layer of a show; a show with none is its own.
#[derive(Clone, Debug, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Layer {
    pub controls: Vec<Control>,
    /// It takes a palette.
    pub paints: bool,
}

/// The values of a show's controls, as messages that set them while it plays.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Adjustments {
    /// It is the same for two shows that differ only in those values.
    pub show_hash: u32,
    /// By the control's layer and name.
    pub messages: BTreeMap<(usize, String), Vec<u8>>,
}

impl Adjustments {
    /// The messages that turn the `earlier` show into this one, if there are such.
    pub fn since(&self, earlier: &Adjustments) -> Option<Vec<&[u8]>> {
        let keeps_all = earlier.messages.keys().all(|control| self.messages.contains_key(control));
        let changed = self.messages.iter().filter(|&(control, message)| earlier.messages.get(control) != Some(message));
        let changed: Vec<&[u8]> = changed.map(|(_, message)| &message[..]).collect();
        (self.show_hash == earlier.show_hash && keeps_all && !changed.is_empty()).then_some(changed)
    }
}

/// How a viewer asks to see a design.
#[derive(Clone, Debug, Default)]
pub struct View {
    /// As if the pattern button had been pressed this many times.
    pub show: Option<u8>,
    /// Lays the strings out straight.
    pub as_strip: bool,
    pub flags: Flags,
    pub surroundings: Surroundings,
    /// What is sent to it as it plays.
    pub events: Vec<Event>,
}

/// What there is to see of a design.
pub enum Preview {
    Live(Box<dyn Live>),
    Exposure(Box<dyn Exposure>),
}

impl Preview {
    /// A show, moved on to where the viewer wants to begin.
    pub fn live(mut show: impl Live + 'static, view: &View) -> Preview {
        (0..view.show.unwrap_or(0)).for_each(|_| show.input(Input::Pattern));
        Preview::Live(Box::new(show))
    }
}

/// The arc that draws a photograph. Lengths are parts of its height; the pivot is below the middle of its top edge.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sweep {
    pub radians: f32,
    pub pivot: f32,
    /// From the pivot to the first LED, and to the last.
    pub reach: (f32, f32),
}

/// What there is to know of a running show, besides its lights.
#[derive(Clone, Debug)]
pub struct Reading {
    /// How many frames it has computed, if it has frames.
    pub frames: Option<u64>,
    /// Its lights are this many times what the LEDs give, as the eye adapts to a dimmed screen.
    pub gain: f32,
    /// It responds to [`Input::Tilt`].
    pub tilts: bool,
    /// It responds to [`Input::Turn`].
    pub has_knob: bool,
    pub has_microphone: bool,
    /// A program has run for ever, or halted with a fault.
    pub has_failed: bool,
    /// Which of the listed shows is playing.
    pub show: Option<usize>,
    /// A command or a rule has switched the lights off.
    pub is_off: bool,
}

impl Default for Reading {
    fn default() -> Self {
        Reading {
            frames: None,
            gain: 1.0,
            tilts: false,
            has_knob: false,
            has_microphone: false,
            has_failed: false,
            show: None,
            is_off: false,
        }
    }
}

/// A picture that moving LEDs draw, as a camera sees it with its shutter open.
pub trait Exposure: Send {
    /// The largest picture that fits `max_size`, when the fraction `drawn` of the swing is done.
    fn photograph(&self, max_size: (u32, u32), drawn: f32) -> RgbImage;
    /// One line that says what the photograph shows.
    fn caption(&self) -> String;
    fn sweep(&self) -> Sweep;
}

/// A show that is being played.
pub trait Live: Send {
    fn layout(&self) -> &Layout;
    /// Plays on, and gives each LED's average light since the last call.
    fn advance(&mut self, until_us: u64) -> Vec<Light>;
    fn input(&mut self, input: Input);
    /// One line with the show's state, and the keys that change it.
    fn status(&self) -> String;
    fn reading(&self) -> Reading {
        Reading::default()
    }
    /// For each dot of the layout, the index of its LED, if segments can be made of them. A skipped LED has none.
    fn led_indices(&self) -> &[Option<usize>] {
        &[]
    }
    /// Those of the show that it began with, the lowest first.
    fn layers(&self) -> Vec<Layer> {
        Vec::new()
    }
    /// Each layer's share of the time that a frame takes, if it plays one show of several layers. It plays that for
    /// a while to find out.
    fn layer_shares(&self) -> Vec<f64> {
        Vec::new()
    }
    /// The values of that show's controls, if they can be changed while it plays.
    fn adjustments(&self) -> Option<&Adjustments> {
        None
    }
    /// Takes the values of a show that is otherwise the same, and plays on. Gives false if it is not.
    fn adjust(&mut self, _wanted: &Adjustments) -> bool {
        false
    }
}
