//! The LED chips that Glowgate can drive, as data.

use super::color::Order;
use super::power::Power;
use super::shown::Coding;
use crate::support::diagnostic::nearest;
use crate::support::error::{Error, Result};

/// One bit on a one-wire string, in every profile.
pub const BIT_NS: u32 = 1250;
/// The least gap that we leave between one-wire frames; it suits every chip in [`CHIPS`].
pub const LATCH_US: u32 = 300;

/// How long the line stays high for each bit value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Profile {
    pub zero_high_ns: u32,
    pub one_high_ns: u32,
}

pub const DEFAULT_PROFILE: Profile = Profile { zero_high_ns: 333, one_high_ns: 667 };
pub const LONG_PROFILE: Profile = Profile { zero_high_ns: 333, one_high_ns: 833 };
const SHORT_ZERO_PROFILE: Profile = Profile { zero_high_ns: 250, one_high_ns: 667 };
const LONG_ZERO_PROFILE: Profile = Profile { zero_high_ns: 375, one_high_ns: 833 };

/// What a datasheet allows, each as (min, max) in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub zero_high: (u32, u32),
    pub one_high: (u32, u32),
    pub zero_low: (u32, u32),
    pub one_low: (u32, u32),
    pub latch_us: u32,
}

/// The chips that have a clock. The first two take the same frame, but show it at different moments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DotStarChip {
    /// Shows a colour as soon as it has arrived.
    Apa102,
    /// Shows a colour after 32 more zero bits.
    Sk9822,
    /// Has words twice as long, a start frame of 128 zeros, and needs a clock for each LED after the last word.
    Hd108,
}

impl DotStarChip {
    /// Of one LED: a header of ones, and then three channels that are each as long as that.
    pub fn word_bits(self) -> u64 {
        if self == DotStarChip::Hd108 { 64 } else { 32 }
    }

    /// The words of zeros that begin a frame.
    pub fn start_words(self) -> u64 {
        if self == DotStarChip::Hd108 { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wire {
    OneWire(Profile, Limits),
    Clocked(DotStarChip),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chip {
    pub name: &'static str,
    pub wire: Wire,
    pub coding: Coding,
    order: &'static str,
}

/// Old parts latch after this long low, so no low inside a frame may reach it.
pub const STALL_NS: u32 = 9000;

const fn limits(windows: [(u32, u32); 4], latch_us: u32) -> Limits {
    let [zero_high, one_high, zero_low, one_low] = windows;
    Limits { zero_high, one_high, zero_low, one_low, latch_us }
}

const WS2811: Limits = limits([(220, 380), (580, 1600), (580, 1600), (220, 420)], 280);
const WS2812: Limits = limits([(200, 500), (550, 850), (650, 950), (450, 750)], 50);
/// Where the common WS2812B sheet and the V5 sheet overlap.
const WS2812B: Limits = limits([(250, 380), (650, 950), (700, 1000), (580, 600)], 280);
const WS2813: Limits = limits([(300, 450), (750, 1000), (300, STALL_NS), (300, STALL_NS)], 300);
const SK6812: Limits = limits([(150, 450), (450, 750), (750, 1050), (450, 750)], 80);
/// Worldsemi's sheet, as NeoPixelBus quotes it (Makuna/NeoPixelBus#791).
const WS2814: Limits = limits([(220, 380), (580, 1000), (580, 1000), (580, 1000)], 280);
/// Worldsemi's sheet, as NeoPixelBus quotes it (Makuna/NeoPixelBus#919).
const WS2816: Limits = limits([(200, 320), (520, 800), (800, 1200), (480, 1000)], 280);
/// UCS's sheet, as ESPixelStick's driver quotes it.
const UCS8903: Limits = limits([(360, 440), (650, 950), (800, STALL_NS), (400, STALL_NS)], 24);

const fn chip(name: &'static str, wire: Wire, order: &'static str) -> Chip {
    Chip { name, wire, coding: Coding::Bytes, order }
}

const fn with_16_bits(name: &'static str, wire: Wire, order: &'static str) -> Chip {
    Chip { coding: Coding::Words, ..chip(name, wire, order) }
}

pub const CHIPS: [Chip; 13] = [
    chip("ws2811", Wire::OneWire(LONG_PROFILE, WS2811), "rgb"),
    chip("ws2812", Wire::OneWire(DEFAULT_PROFILE, WS2812), "grb"),
    chip("ws2812b", Wire::OneWire(DEFAULT_PROFILE, WS2812B), "grb"),
    chip("ws2813", Wire::OneWire(LONG_PROFILE, WS2813), "grb"),
    chip("ws2814", Wire::OneWire(DEFAULT_PROFILE, WS2814), "wrgb"),
    chip("ws2815", Wire::OneWire(LONG_PROFILE, WS2811), "grb"),
    chip("sk6812", Wire::OneWire(DEFAULT_PROFILE, SK6812), "grb"),
    chip("sk6812-rgbw", Wire::OneWire(DEFAULT_PROFILE, SK6812), "grbw"),
    chip("apa102", Wire::Clocked(DotStarChip::Apa102), "bgr"),
    chip("sk9822", Wire::Clocked(DotStarChip::Sk9822), "bgr"),
    with_16_bits("ws2816", Wire::OneWire(SHORT_ZERO_PROFILE, WS2816), "grb"),
    with_16_bits("ucs8903", Wire::OneWire(LONG_ZERO_PROFILE, UCS8903), "rgb"),
    // The frame is that of Newstar's sheet, as FastLED quotes it (FastLED/FastLED#1045). The order is NeoPixelBus's.
    with_16_bits("hd108", Wire::Clocked(DotStarChip::Hd108), "rgb"),
];

/// Chips that people ask for and that are not in the table, each with what to do.
const UNSUPPORTED: [(&[&str], &str); 13] = [
    (&["hub75", "hub75e"], "a HUB75 panel is driven by `panel`, or by `pixel` with the chip `hub75`"),
    (&["ws2812c", "ws2812e", "ws2812bv5", "neopixel"], "it takes the signal of `ws2812b`: use that"),
    (&["ws2813b"], "it takes the signal of `ws2813`: use that"),
    (&["ws2814a", "ws2814f"], "it takes the signal of `ws2814`: use that"),
    (&["ws2816a", "ws2816b", "ws2816c"], "it takes the signal of `ws2816`: use that"),
    (&["ucs1903", "ucs1903b", "ucs2903", "ws2818", "ws2818b", "sm16703"], "it takes the signal of `ws2811`: use that"),
    (&["ucs2904", "ucs2904b"], "it takes the signal of `sk6812-rgbw`: use that, with `order = \"rgbw\"`"),
    (&["ns108"], "it takes the signal of `hd108`: use that"),
    (&["ucs8904", "ucs8904b", "sm16825"], "it has more than three channels of 16 bits, which Glowgate does not send"),
    (&["ws2815b", "gs8208"], "it takes the signal of `ws2815`: use that"),
    (&["apa102c", "apa107", "hd107", "hd107s", "dotstar"], "it takes the signal of `apa102`: use that"),
    (&["tm1814", "ws2805"], "it has more than three channels and a signal of its own, which Glowgate does not make"),
    (&["ws2801", "ws2803", "lpd8806", "p9813"], "it is clocked, with a frame of its own that Glowgate does not make"),
];

fn normalised(name: &str) -> String {
    name.to_lowercase().replace(['-', '_', ' '], "")
}

/// What to do about a name that is not in the table. One digit can make quite another chip, so only a
/// name with the same digits is suggested as a typo.
pub fn advice(name: &str) -> String {
    let (name, names) = (normalised(name), CHIPS.map(|chip| chip.name));
    if let Some((_, advice)) = UNSUPPORTED.iter().find(|(others, _)| others.contains(&name.as_str())) {
        return (*advice).to_owned();
    }
    let digits = |text: &str| {
        let mut digits: Vec<char> = text.chars().filter(char::is_ascii_digit).collect();
        digits.sort_unstable();
        digits
    };
    match nearest(&name, names.into_iter().filter(|known| digits(known) == digits(&name))) {
        Some(known) => format!("did you mean `{known}`?"),
        None => format!("choose from {}", names.join(", ")),
    }
}

impl Chip {
    /// Finds a chip whatever the letter case and punctuation: `SK6812 RGBW` is `sk6812-rgbw`.
    pub fn named(name: &str) -> Option<Chip> {
        CHIPS.into_iter().find(|chip| normalised(chip.name) == normalised(name))
    }

    /// Like [`Chip::named`], for the library's parts, whose pixels are bytes. Its error lists the chips.
    pub fn known(name: &str) -> Result<Chip> {
        let chip = Chip::named(name).ok_or_else(|| Error::new(format!("unknown chip `{name}`; {}", advice(name))))?;
        Error::unless(chip.takes_bytes(), || {
            format!("the {} has 16 bits a colour, which only `pixel` sends", chip.name)
        })?;
        Ok(chip)
    }

    /// A byte order, if it is an arrangement of this chip's channels.
    pub fn order(&self, text: &str) -> Result<Order> {
        let order = Order::parse(text).filter(|order| order.has_white() == self.default_order().has_white());
        order.ok_or_else(|| Error::new(format!("`{text}` is not a colour order for the {}", self.name)))
    }

    /// The byte order that this chip is usually sold with.
    pub fn default_order(&self) -> Order {
        Order::parse(self.order).expect("the chip table holds valid orders")
    }

    pub fn power(&self) -> Power {
        match self.name {
            "ws2815" => Power::Series,
            "ws2814" => Power::Rgbw { die: None, volts: 12 },
            "sk6812-rgbw" => Power::Rgbw { die: None, volts: 5 },
            _ => Power::Rgb,
        }
    }

    /// It has a byte for each channel.
    pub fn takes_bytes(&self) -> bool {
        self.coding == Coding::Bytes
    }

    pub fn is_clocked(&self) -> bool {
        matches!(self.wire, Wire::Clocked(_))
    }
}

/// The words of zeros that end a DotStar frame: one that latches an SK9822, and half a bit for each LED, as each passes
/// the data on half a clock late. An HD108's longer words make that the whole bit that it asks for.
pub fn dotstar_end_words(leds: usize) -> u64 {
    1 + leds.div_ceil(64) as u64
}

pub fn dotstar_frame_bits(leds: usize) -> u64 {
    32 * (1 + leds as u64 + dotstar_end_words(leds))
}

/// The LED clock of a DotStar string, unless a design needs a faster one.
pub const DOTSTAR_HZ: u64 = 1_500_000;
