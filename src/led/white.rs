//! Whites: the colour of a temperature, and the white die of an RGBW LED.

use std::ops::RangeInclusive;

pub const KELVINS: RangeInclusive<u32> = 1800..=10_000;
/// The temperature at which red, green and blue are equal.
pub const NEUTRAL_KELVIN: f64 = 6500.0;
/// A black body's green and blue in linear sRGB, each over its red, as polynomials in `NEUTRAL_KELVIN / kelvin - 1`,
/// highest power first. They are fitted to Planck's law through the CIE 1931 observer, and within 0.01 of it.
pub const GREEN_CURVE: [f64; 5] = [-0.00294, -0.00185, 0.12534, -0.55761, 1.0];
pub const BLUE_CURVE: [f64; 5] = [0.04037, -0.30992, 0.95302, -1.47753, 1.0];

/// A die with less than this of a colour is taken to have none, so that a colour without it can still use the die.
const LEAST_SHARE: f64 = 1.0 / 64.0;

/// The light of a temperature, with its greatest channel at 1.
pub fn of_kelvin(kelvin: u32) -> [f64; 3] {
    let warmth = NEUTRAL_KELVIN / f64::from(kelvin) - 1.0;
    let [green, blue] =
        [GREEN_CURVE, BLUE_CURVE].map(|curve| curve.iter().fold(0.0, |sum, term| sum * warmth + term).max(0.0));
    [1.0, green, blue].map(|channel| channel / blue.max(1.0))
}

/// The number in a text such as `2700K`.
pub fn parse_kelvin(text: &str) -> Option<u32> {
    text.strip_suffix(['K', 'k'])?.trim_end().parse().ok()
}

/// The colour of a white die: how much red, green and blue light it stands for, in 65536ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WhiteDie(pub [u16; 3]);

impl WhiteDie {
    pub fn of_kelvin(kelvin: u32) -> WhiteDie {
        WhiteDie(of_kelvin(kelvin).map(|share| if share < LEAST_SHARE { 0 } else { (share * 65536.0).round() as u16 }))
    }

    /// The drive that the die saves when it is full on, in 65536ths: all that it stands for, less its own.
    pub fn saving(self) -> u32 {
        self.0.into_iter().map(u32::from).sum::<u32>() - (1 << u16::BITS)
    }

    /// Red, green, blue and white for a colour, with as much of it in the white as fits.
    pub fn split(self, color: [u16; 3]) -> [u16; 4] {
        let fitting = |channel: usize| (u32::from(color[channel]) << u16::BITS).checked_div(self.0[channel].into());
        let white = (0..3).filter_map(fitting).fold(u16::MAX.into(), u32::min);
        let rest = |channel: usize| color[channel] - ((white * u32::from(self.0[channel])) >> u16::BITS) as u16;
        [rest(0), rest(1), rest(2), white as u16]
    }
}
