//! The decoders judge every other test, so they must be shown to reject bad signals.

use super::dotstar::DotStarString;
use super::one_wire::OneWireString;
use crate::led::chip::{Chip, DotStarChip, Wire};
use crate::led::color::Rgb;
use crate::sim::trace::Recording;

/// Plays (low, high) times to a WS2812B.
fn one_wire(pulses: &[(u64, u64)]) -> anyhow::Result<Option<Vec<u8>>> {
    let Wire::OneWire(_, limits) = Chip::named("ws2812b").unwrap().wire else { unreachable!() };
    let (mut string, mut now) = (OneWireString::new(limits, true), 0);
    for &(low, high) in pulses {
        string.latch(now + low)?;
        string.level(now + low, true)?;
        now += low + high;
        string.level(now, false)?;
    }
    string.latch(now + 300_000)
}

#[test]
fn the_one_wire_decoder_refuses_what_an_led_would_misread() {
    let mut good = [(917, 333); 8];
    (good[0], good[7]) = ((300_000, 333), (917, 667));
    assert_eq!(one_wire(&good).unwrap(), Some(vec![1]));
    assert!(one_wire(&good[..7]).is_err());
    for (index, spoiled) in [(0, (100_000, 333)), (3, (917, 450)), (7, (917, 600)), (3, (20_000, 333)), (3, (600, 333))]
    {
        let mut pulses = good;
        pulses[index] = spoiled;
        assert!(one_wire(&pulses).is_err(), "{spoiled:?}");
    }
}

/// The LEDs that show a frame which ends in these bytes.
fn dotstar(chip: DotStarChip, leds: usize, ending: &[u8]) -> anyhow::Result<usize> {
    let mut string = DotStarString::new(chip, leds);
    let bytes = [&[0; 4], &[0xFF, 1, 2, 3].repeat(leds)[..], ending].concat();
    let bits = bytes.into_iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
    bits.map(|bit| Ok(string.clock(bit)?.map_or(0, |bytes| bytes.len() / 3))).sum()
}

#[test]
fn the_dotstar_decoders_need_the_ending_that_each_chip_needs() {
    assert_eq!(dotstar(DotStarChip::Apa102, 64, &[0; 4]).unwrap(), 64);
    assert_eq!(dotstar(DotStarChip::Apa102, 65, &[0; 4]).unwrap(), 0);
    assert_eq!(dotstar(DotStarChip::Sk9822, 64, &[0; 7]).unwrap(), 0);
    assert_eq!(dotstar(DotStarChip::Sk9822, 64, &[0; 8]).unwrap(), 64);
    assert!(dotstar(DotStarChip::Apa102, 8, &[0xFF; 4]).is_err());
}

#[test]
fn a_show_differs_by_a_wrong_late_or_missing_picture_but_not_a_skipped_short_one() {
    let show = |pictures: &[(u64, u8)]| {
        Recording::of(100_000, |sink| {
            pictures.iter().try_for_each(|&(ms, red)| sink(ms * 1000, &[Rgb([red, 0, 0]).into()]))
        })
        .unwrap()
    };
    let differs =
        |pictures: &[(u64, u8)]| show(pictures).difference(&show(&[(10, 1), (12, 2), (30, 3)]), |_| 3000, 5000);
    assert_eq!(differs(&[(13, 2), (31, 3)]), None);
    assert!(differs(&[(10, 1), (12, 9), (30, 3)]).unwrap().contains("090000"));
    assert!(differs(&[(10, 1), (30, 3)]).is_some());
    assert!(differs(&[(12, 2), (34, 3)]).unwrap().contains("came at"));
    assert!(differs(&[(12, 2)]).unwrap().contains("never came"));
    assert!(differs(&[]).unwrap().contains("never came"));
    assert!(differs(&[(12, 2), (30, 3), (50, 4)]).unwrap().contains("should stay"));
}

#[test]
fn a_panel_refuses_a_short_latch_or_a_short_light() {
    let fault = |latch_ns: u64, light_ns: u64| {
        let mut panel = super::hub75::Hub75Panel::new(32, 32, false);
        let edges = [(1000, 1, 1), (1000 + latch_ns, 0, 1), (2000, 0, 0), (2000 + light_ns, 0, 1)];
        let observed = edges
            .into_iter()
            .try_for_each(|(at_ns, latch, blank)| panel.observe(at_ns, [0, 0, 0, 0, latch, blank]).map(drop));
        observed.err().map_or(String::new(), |error| error.to_string())
    };
    assert_eq!(fault(125, 125), "");
    assert!(fault(42, 125).contains("the latch lasted 42 ns") && fault(125, 83).contains("the light lasted 83 ns"));
}

#[test]
fn an_hd108_needs_128_zeros_a_header_of_ones_and_a_clock_for_each_led() {
    let shown = |start: usize, header: u8, end: usize| -> anyhow::Result<usize> {
        let bytes = [vec![0; start], [0xFF, header, 1, 2, 3, 4, 5, 6].repeat(16), vec![0; end]].concat();
        let mut string = DotStarString::new(DotStarChip::Hd108, 16);
        let mut bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
        bits.try_fold(0, |count, bit| Ok(count + string.clock(bit)?.map_or(0, |bytes| bytes.len() / 6)))
    };
    assert_eq!([shown(16, 0xFF, 2).unwrap(), shown(16, 0xFF, 1).unwrap()], [16, 0]);
    assert!(shown(15, 0xFF, 2).is_err() && shown(16, 0xFE, 2).is_err());
}
