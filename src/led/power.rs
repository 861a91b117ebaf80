//! What LEDs draw from their supply. The figures are those that WLED budgets with.

use super::color::Rgb;
use super::shown::{Shown, WORD_STEPS_PER_BYTE};
use super::white::WhiteDie;

/// What a USB 2 port promises, at 5 V.
const USB_MA: u64 = 500;
/// Three dies side by side, at full white.
const WHITE_MA: f64 = 55.0;
/// Three dies in series, whichever are lit.
const SERIES_MA: f64 = 13.0;
/// Three dies of 20 mA, while their row of a panel is lit.
const PANEL_WHITE_MA: f64 = 60.0;

/// How an LED's dies are fed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Power {
    /// Side by side, on 5 V.
    Rgb,
    /// The same, with a fourth for white. Unless that `die`'s colour is known, it shows what the three have in common.
    Rgbw { die: Option<WhiteDie>, volts: u32 },
    /// In series, on 12 V.
    Series,
    /// A HUB75 panel that lights one of every so many rows at a time.
    Panel(u8),
}

impl Power {
    pub fn volts(self) -> u32 {
        match self {
            Power::Rgb | Power::Panel(_) => 5,
            Power::Rgbw { volts, .. } => volts,
            Power::Series => 12,
        }
    }

    pub fn has_white(self) -> bool {
        matches!(self, Power::Rgbw { .. })
    }

    pub fn white_die(self) -> Option<WhiteDie> {
        if let Power::Rgbw { die, .. } = self { die } else { None }
    }

    /// One LED's current, in the units of its channels: 1 is one step of one die.
    pub fn drive(self, color: [u16; 3]) -> u64 {
        let [red, green, blue] = color.map(u64::from);
        match self {
            Power::Rgb | Power::Panel(_) => red + green + blue,
            Power::Rgbw { die: None, .. } => red + green + blue - 2 * red.min(green).min(blue),
            Power::Rgbw { die: Some(die), .. } => die.split(color).into_iter().map(u64::from).sum(),
            Power::Series => red.max(green).max(blue),
        }
    }

    /// The current of one unit of [`Power::drive`], for 8-bit channels.
    pub fn milliamps_per_step(self) -> f64 {
        match self {
            Power::Rgb | Power::Rgbw { .. } => WHITE_MA / (3.0 * 255.0),
            Power::Series => SERIES_MA / 255.0,
            Power::Panel(scan) => PANEL_WHITE_MA / f64::from(scan) / (3.0 * 255.0),
        }
    }

    /// What these LEDs draw together.
    pub fn milliamps(self, leds: &[impl Into<Shown> + Copy]) -> u64 {
        let per_byte = u64::from(WORD_STEPS_PER_BYTE);
        let in_words = |led: Shown| match led {
            Shown::Bytes(Rgb(bytes)) => per_byte * self.drive(bytes.map(u16::from)),
            Shown::Words(words) => self.drive(words),
            Shown::WithWhite(bytes, _) => per_byte * bytes.into_iter().map(u64::from).sum::<u64>(),
        };
        self.rounded_up(leds.iter().map(|&led| in_words(led.into())).sum::<u64>() as f64 / per_byte as f64)
    }

    fn rounded_up(self, drive: f64) -> u64 {
        (drive * self.milliamps_per_step() - 1e-6).ceil() as u64
    }

    /// The greatest [`Power::drive`] of any 8-bit colour. An RGBW part may draw most with only two channels on.
    pub fn max_drive(self) -> u64 {
        self.drive([255; 3]).max(self.drive([255, 255, 0])).max(self.drive([0, 255, 255]))
    }

    /// The most that so many LEDs can draw.
    pub fn max_milliamps(self, leds: usize) -> u64 {
        self.rounded_up((self.max_drive() * leds as u64) as f64)
    }

    /// As in "1.2 A at 12 V".
    pub fn describe(self, milliamps: u64) -> String {
        let amperes = milliamps as f64 / 1000.0;
        match self.volts() {
            5 if amperes >= 10.0 => format!("{amperes:.1} A"),
            5 => format!("{milliamps} mA"),
            volts if amperes >= 1.0 => format!("{amperes:.1} A at {volts} V"),
            volts => format!("{milliamps} mA at {volts} V"),
        }
    }

    /// A warning, if these are 5 V LEDs and a USB port cannot supply this current.
    pub fn overloads_usb(self, milliamps: u64) -> Option<String> {
        if self.volts() != 5 || milliamps <= USB_MA {
            return None;
        }
        Some(format!("the LEDs draw {}, more than a USB port's {USB_MA} mA", self.describe(milliamps)))
    }

    /// A peak current, compared with a USB port's for 5 V LEDs.
    pub fn describe_peak(self, milliamps: u64) -> String {
        let against = if self.volts() == 5 { format!(", of a USB port's {USB_MA} mA") } else { String::new() };
        format!("{} at its peak{against}", self.describe(milliamps))
    }
}
