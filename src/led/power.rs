//! What LEDs draw from their supply. The figures are those that WLED budgets with.

use super::color::Rgb;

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
    /// The same, with a fourth die for what the three have in common.
    Rgbw,
    /// In series, on 12 V.
    Series,
    /// A HUB75 panel that lights one of every so many rows at a time.
    Panel(u8),
}

impl Power {
    pub fn volts(self) -> u32 {
        if self == Power::Series { 12 } else { 5 }
    }

    /// One LED's current, in the units of its channels: 1 is one step of one die.
    pub fn drive(self, [red, green, blue]: [u64; 3]) -> u64 {
        match self {
            Power::Rgb | Power::Panel(_) => red + green + blue,
            Power::Rgbw => red + green + blue - 2 * red.min(green).min(blue),
            Power::Series => red.max(green).max(blue),
        }
    }

    /// The current of one unit of [`Power::drive`], for 8-bit channels.
    pub fn milliamps_per_step(self) -> f64 {
        match self {
            Power::Rgb | Power::Rgbw => WHITE_MA / (3.0 * 255.0),
            Power::Series => SERIES_MA / 255.0,
            Power::Panel(scan) => PANEL_WHITE_MA / f64::from(scan) / (3.0 * 255.0),
        }
    }

    /// What these colours draw together.
    pub fn milliamps(self, leds: &[Rgb]) -> u64 {
        let drive: u64 = leds.iter().map(|led| self.drive(led.0.map(u64::from))).sum();
        (drive as f64 * self.milliamps_per_step() - 1e-6).ceil() as u64
    }

    /// The most that so many LEDs can draw. An RGBW part draws most with two colours on.
    pub fn max_milliamps(self, leds: usize) -> u64 {
        [[255; 3], [255, 255, 0]].map(|color| self.milliamps(&vec![Rgb(color); leds])).into_iter().fold(0, u64::max)
    }

    /// As in "1.2 A at 12 V".
    pub fn describe(self, milliamps: u64) -> String {
        let amperes = milliamps as f64 / 1000.0;
        match self {
            Power::Series if amperes >= 1.0 => format!("{amperes:.1} A at 12 V"),
            Power::Series => format!("{milliamps} mA at 12 V"),
            _ if amperes >= 10.0 => format!("{amperes:.1} A"),
            _ => format!("{milliamps} mA"),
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
