//! What `pixel` senses: a microphone, an accelerometer, a knob, some pins, a clock and a remote.

use crate::blocks::sensor::axis::Axis;
use crate::blocks::sensor::lis3dh::SensorRange;
use crate::board::pcf;
use crate::board::ports::{Pinout, Port, SENSOR};
use crate::settings::Settings;
use crate::settings::common::{mounting, sensor_clock_hz};
use crate::settings::value::Value;
use crate::support::diagnostic::{Diagnostic, Report};
use std::hash::{Hash, Hasher};
use std::ops::RangeInclusive;

pub const MAX_GPIO_PINS: usize = 4;
/// A Pixelblaze's sensor has this range too.
pub const SENSOR_RANGE: SensorRange = SensorRange::SixteenG;
pub const G_PER_DIGIT: f64 = 0.012;

pub const GPIO: &str = "gpio";
const HALF_STEP: &str = "knob_half_step";
const GAINS_DB: RangeInclusive<f64> = -30.0..=60.0;
const SQUELCHES_DB: RangeInclusive<f64> = 0.0..=110.0;
const DEFAULT_SQUELCH_DB: f64 = 45.0;

#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Inputs {
    pub microphone: Option<Listening>,
    pub accelerometer: Option<Accelerometer>,
    pub knob: Option<Knob>,
    /// The knob also rests with both contacts closed.
    pub is_knob_half_step: bool,
    /// The FPGA's number for each `gpio` pin. They are 0 until the pins are known.
    pub gpio: Vec<u32>,
    /// A DS3231.
    pub has_rtc: bool,
    /// An infrared receiver.
    pub has_remote: bool,
    /// These two are known once the rules have been read. The pattern button comes first.
    pub has_pin_rules: bool,
    pub button_has_rule: [bool; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Listening {
    /// `None` is automatic.
    pub gain_db: Option<f64>,
    /// In dB SPL.
    pub squelch_db: f64,
}

impl Hash for Listening {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Listening { gain_db, squelch_db } = self;
        (gain_db.map(f64::to_bits), squelch_db.to_bits()).hash(hasher);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Accelerometer {
    /// The sensor's axes that point to the picture's right and to its top.
    pub right_axis: Axis,
    pub up_axis: Axis,
    pub clock_hz: u32,
}

/// What the knob turns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Knob {
    Brightness,
    Show,
    Slider(String),
}

impl Inputs {
    /// Mistakes go to the settings' report, and a default stands in.
    pub fn read(settings: &mut Settings) -> Inputs {
        let knob = Knob::read(settings);
        if knob.is_none() && settings.entry(HALF_STEP).is_some() {
            let warning = Diagnostic::warning(format!("`{HALF_STEP}` does nothing, as the project has no knob"));
            settings.warn(HALF_STEP, warning.help("add `knob = \"brightness\"`"));
        }
        Inputs {
            microphone: part(settings, "microphone", &["mic_gain", "squelch_db"]).then(|| Listening::read(settings)),
            accelerometer: part(settings, "accelerometer", &["right_axis", "up_axis", "sensor_clock_khz"]).then(|| {
                let (right_axis, up_axis) = mounting(settings);
                Accelerometer { right_axis, up_axis, clock_hz: sensor_clock_hz(settings) }
            }),
            is_knob_half_step: knob.is_some() && settings.switch(HALF_STEP).unwrap_or(false),
            knob,
            gpio: vec![0; gpio_count(settings)],
            has_rtc: settings.switch("rtc").unwrap_or(false),
            has_remote: part(settings, "ir", &["ir_address"]),
            ..Inputs::default()
        }
    }

    pub fn any(&self) -> bool {
        self.microphone.is_some()
            || self.accelerometer.is_some()
            || self.knob.is_some()
            || !self.gpio.is_empty()
            || self.has_rtc
            || self.has_event_log()
    }

    /// A one for each contact whose changes are logged: the `gpio` pins, and then the two buttons.
    pub fn watched_contacts(&self) -> u8 {
        let (pins, [pattern, brightness]) = ((1 << self.gpio.len()) - 1, self.button_has_rule.map(u8::from));
        (pattern | brightness << 1) << MAX_GPIO_PINS | if self.has_pin_rules { pins } else { 0 }
    }

    pub fn has_event_log(&self) -> bool {
        self.has_remote || self.watched_contacts() != 0
    }

    pub fn ports(&self) -> Vec<Port> {
        let parts: [(bool, &[Port]); 6] = [
            (self.microphone.is_some(), &[Port::output("mic_sck"), Port::output("mic_ws"), Port::input("mic_sd")]),
            (self.accelerometer.is_some(), &SENSOR),
            (self.knob.is_some(), &[Port::pulled_up("knob_a"), Port::pulled_up("knob_b")]),
            (!self.gpio.is_empty(), &[Port::pulled_up(GPIO).wide(self.gpio.len())]),
            (self.has_rtc, &[Port::open_drain("rtc_scl"), Port::open_drain("rtc_sda")]),
            (self.has_remote, &[Port::pulled_up("ir_n")]),
        ];
        parts.into_iter().filter(|&(is_there, _)| is_there).flat_map(|(_, ports)| ports).copied().collect()
    }

    pub fn fit_to(&mut self, pinout: &Pinout) {
        let pads = pinout.bits().filter(|(port, ..)| port.name == GPIO).map(|(.., pad)| pad.parse().unwrap_or(0));
        self.gpio.iter_mut().zip(pads).for_each(|(number, pad)| *number = pad);
    }
}

/// Whether the part that `key` switches on is there. If it is not, its own keys get a warning.
fn part(settings: &mut Settings, key: &str, own_keys: &[&str]) -> bool {
    let is_there = settings.switch(key);
    if let Some(idle) = own_keys.iter().find(|own| is_there.is_none() && settings.entry(own).is_some()) {
        let warning = Diagnostic::warning(format!("`{idle}` does nothing, as the project has no {key}"));
        settings.warn(idle, warning.help(format!("add `{key} = true`")));
    }
    is_there.unwrap_or(false)
}

fn decibels(settings: &mut Settings, key: &str, allowed: RangeInclusive<f64>, meaning: &str) -> Option<f64> {
    let number = settings.used_entry(key)?.number().filter(|number| allowed.contains(number));
    if number.is_none() {
        let help = format!("give {meaning} from {} to {}, without quotes", allowed.start(), allowed.end());
        settings.refuse(key, format!("`{key}` cannot have this value"), help);
    }
    number
}

impl Listening {
    fn read(settings: &mut Settings) -> Listening {
        let is_auto = |value: &Value| matches!(value, Value::Text(text) if text.eq_ignore_ascii_case("auto"));
        let gain_db = match settings.used_entry("mic_gain") {
            Some(entry) if is_auto(&entry.value) => None,
            _ => decibels(settings, "mic_gain", GAINS_DB, "\"auto\", or a number of dB"),
        };
        let squelch_db = decibels(settings, "squelch_db", SQUELCHES_DB, "a loudness in dB SPL");
        Listening { gain_db, squelch_db: squelch_db.unwrap_or(DEFAULT_SQUELCH_DB) }
    }
}

impl Knob {
    fn read(settings: &mut Settings) -> Option<Knob> {
        settings.record_default("knob", "none");
        let Value::Text(name) = settings.used_entry("knob")?.value else {
            let help = "write \"brightness\", \"show\", or the name of a slider, such as \"speed\"";
            settings.refuse("knob", "`knob` must say what the knob turns", help);
            return None;
        };
        match name.to_lowercase().as_str() {
            "none" => None,
            "brightness" => Some(Knob::Brightness),
            "show" => Some(Knob::Show),
            _ => Some(Knob::Slider(name)),
        }
    }
}

/// How many `gpio` pins `[pins]` or the `pcf` file gives. Their mistakes are reported when the pins are resolved.
fn gpio_count(settings: &mut Settings) -> usize {
    let listed = settings.pins().into_iter().filter_map(|(name, _, entry)| {
        let (port, first_bit) = pcf::split_bit(&name);
        (port == GPIO).then(|| first_bit.saturating_add(entry.items().len()))
    });
    let in_file = settings.paths("pcf").into_iter().filter_map(|path| settings.overlay.read_text(&path).ok());
    let in_file = in_file.flat_map(|source| pcf::parse(&mut Report::new(source)));
    let in_file = in_file.filter(|given| given.port == GPIO).map(|given| given.bit.saturating_add(1));
    let count = listed.chain(in_file).fold(0, usize::max);
    if count > MAX_GPIO_PINS {
        let message = format!("`gpio` has {MAX_GPIO_PINS} pins at most, and is given {count}");
        settings.refuse("pins.gpio", message, "list fewer, as in `gpio = [26, 27]`");
    }
    count.min(MAX_GPIO_PINS)
}
