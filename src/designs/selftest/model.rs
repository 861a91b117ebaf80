//! What `selftest` shows on its strip.

use super::settings::{LEVEL, MARK_EVERY, SelfTest};
use crate::led::chip::{BIT_NS, DOTSTAR_HZ, LATCH_US, dotstar_frame_bits};
use crate::led::color::Rgb;
use crate::led::layout::{Arrangement, Layout};
use crate::preview::{Input, Light, Live};

/// How long the design stays in reset.
const RESET_US: u64 = 160;

pub fn picture(design: &SelfTest) -> Vec<Rgb> {
    let lit = |led: usize, channel: usize| led == channel || (led + 1).is_multiple_of(MARK_EVERY);
    (0..design.leds).map(|led| Rgb([0, 1, 2].map(|channel| if lit(led, channel) { LEVEL } else { 0 }))).collect()
}

pub fn first_frame_us(design: &SelfTest) -> u64 {
    if design.chip.is_clocked() {
        return RESET_US + dotstar_frame_bits(design.leds) * 1_000_000 / DOTSTAR_HZ;
    }
    let bits = 8 * (design.leds * design.order.channels().len()) as u64;
    RESET_US + u64::from(LATCH_US) + bits * u64::from(BIT_NS) / 1000
}

pub struct LiveSelfTest {
    layout: Layout,
    picture: Vec<Rgb>,
}

impl LiveSelfTest {
    pub fn new(design: &SelfTest) -> Self {
        Self { layout: Layout::of_strings(Arrangement::Strip, 1, design.leds, design.leds), picture: picture(design) }
    }
}

impl Live for LiveSelfTest {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn advance(&mut self, _: u64) -> Vec<Light> {
        self.picture.iter().map(|led| led.0.map(f32::from)).collect()
    }

    fn input(&mut self, _: Input) {}

    fn status(&self) -> String {
        "red, green, blue, and every tenth LED white".to_owned()
    }
}
