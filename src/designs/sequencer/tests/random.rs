//! The blocks against the model, on seeded random programs and on the corners that those seldom reach.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::sequencer::isa::{FOREVER, Instruction, Opcode};
use crate::sim::stimulus::{Action, ButtonId};
use rand::Rng;
use rand::seq::SliceRandom;

pub const SETTINGS: [(&str, &str); 8] = [
    ("ring", ""),
    ("star", ""),
    ("ring", "leds = 1"),
    ("ring", "leds = 5; rotation = 3; double_sided = true; brightness_cap = 100"),
    ("ring", "leds = 9; chip = 'sk6812-rgbw'"),
    ("ring", "leds = 70; rotation = 69"),
    ("star", "leds = 3; strings = 12; rotation = 1; pins.uart_rx = 2"),
    ("star", "leds = 4; strings = 3; chip = 'sk9822'"),
];

/// Any bits at all, but with short delays and loops, so that much happens soon.
pub fn program(seed: u64) -> Vec<u32> {
    let mut random = random(seed);
    let mut words = Vec::new();
    for _ in 0..random.gen_range(8..40) {
        let opcode =
            *[3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 12, 14, 14, 15, 15].choose(&mut random).unwrap();
        let word = opcode << 28 | random.r#gen::<u32>() >> 4;
        match Instruction::decode(word) {
            Instruction::Loop { .. } => {
                words.push(Instruction::Loop { count: random.gen_range(0..4), back: random.gen_range(0..6) }.encode())
            }
            Instruction::Fill { .. } if random.gen_bool(0.8) => words.push(word & 0xF07F_FFFF),
            _ => words.push(word),
        }
        // These two wait for the frame before them, and the tempo holds only if a delay leaves room for that.
        if matches!(Opcode::of(word), Opcode::Points | Opcode::Frame) || random.gen_bool(0.15) {
            words.push(Instruction::Delay { count: 1 }.encode());
        }
    }
    if random.gen_bool(0.3) {
        words.push(Instruction::Blackout.encode());
    }
    words.extend(
        [Instruction::Show, Instruction::Delay { count: 1 }, Instruction::Loop { count: FOREVER, back: 255 }]
            .map(Instruction::encode),
    );
    words
}

pub fn with_programs(design: &str, settings: &str, seed: u64) -> Hardware {
    let mut hardware = hardware(design, settings);
    sequencer_mut(&mut hardware).sets = [0, 1, 2, 3].map(|set| program(4 * seed + set));
    hardware
}

fn random_programs(on: On, seeds: std::ops::Range<u64>, length_us: u64) {
    let (mut pictures, count) = (0, seeds.clone().count());
    for seed in seeds {
        let (design, settings) = SETTINGS[seed as usize % SETTINGS.len()];
        let hardware = with_programs(design, settings, seed);
        let strings = sequencer(&hardware).strings;
        let end_us = (strings.leds as u64 + 1) * strings.write_us() + length_us;
        pictures += agrees_with_model(&hardware, rig(&hardware, on), &[], end_us, 4 * MS + strings.show_us());
    }
    assert!(pictures > 8 * count, "only {pictures} pictures were compared");
}

#[test]
fn random_programs_agree() {
    random_programs(On::Rust, 0..8, 120 * MS);
}

#[test]
fn more_random_programs_agree() {
    random_programs(On::Rust, 8..16, 120 * MS);
}

#[test]
#[ignore = "needs Verilator"]
fn many_random_programs_agree_in_verilog() {
    random_programs(On::Verilog, 100..156, 500 * MS);
}

fn agrees(design: &str, settings: &str, glow: &str, end_us: u64) {
    let hardware = playing(design, settings, &[glow]);
    let slack_us = MS + sequencer(&hardware).strings.show_us();
    assert!(agrees_with_model(&hardware, rig(&hardware, On::Rust), &[], end_us, slack_us) > 2, "nothing happened");
}

#[test]
fn sweeps_turn_and_change_colour() {
    agrees("ring", "leds = 4", "repeat 200 { sweep 2 at 200 }; repeat 100 { sweep 8 at 99 }", 70 * MS);
    agrees("ring", "leds = 10", "repeat 300 { sweep 3 at 40 }", 125 * MS);
}

#[test]
fn fades_turn_at_each_top_and_floor() {
    let fades = ["from 1 to 64 step 4", "from 4 to 96 step 2", "from 8 to 128 step 4", "from 16 to 192 step 8"];
    let glow: String = fades.map(|fade| format!("repeat 110 {{ fade {fade}; chase up; led 0 random }}\n")).concat();
    agrees("ring", "leds = 2", &glow, 85 * MS);
}

#[test]
fn rainbow_palette_and_no_repeat() {
    let glow = "repeat 50 { rainbow; led 0 off }; rainbow off; repeat 60 { led anywhere different }\n\
                for i in 0..15 { palette i red }; repeat 3 { led 1 different; led 1 off }; repeat 6 { led anywhere current; wait 5ms; led all off }; palette 3 blue; repeat 9 { led 0 different }";
    agrees("ring", "leds = 3", glow, 75 * MS);
}

#[test]
fn random_delays_and_deep_loops() {
    agrees("ring", "leds = 2", "repeat 3 { led 0 random; wait random }; led 1 red", 420 * MS);
    agrees(
        "ring",
        "leds = 2",
        "repeat 2 { repeat 2 { repeat 2 { repeat 2 { repeat 3 { rainbow; led 0 off }}}}}; led 1 red",
        20 * MS,
    );
}

#[test]
fn a_set_stops_after_its_last_word() {
    agrees("ring", "leds = 2", "led 0 random; for i in 1..254 { chase up }; led 0 random", 12 * MS);
}

#[test]
fn a_long_string_reaches_every_address_and_skips_no_frame() {
    agrees(
        "ring",
        "leds = 256",
        "led 255 red; led 129 random; chase down 70; led anywhere random; led 250..255 blue; led all green",
        2130 * MS,
    );
}

#[test]
fn points_never_act_on_an_earlier_write() {
    let glow = "forever { led 0 random; led 1 random; points only 1 spread; led 2 random; points except 1; wait 5ms }";
    agrees("star", "leds = 3; strings = 3", glow, 50 * MS);
}

#[test]
fn a_start_forgets_everything_but_the_brightness() {
    let dirty = "palette 6 #123; chase up 2; led anywhere random; rainbow; fade; sweep 1; points only 0 spread; wait random\n\
                 repeat 200 { led 0 red; hold; wait 10ms }";
    let clean = "led next 1 blue; led 1 current; repeat 4 { led 2 random; sweep 1 }; wait 0ms; repeat 3 { rainbow; led 0 red; wait 5ms }";
    for design in ["ring", "star"] {
        let hardware = playing(design, "leds = 4", &[dirty, clean]);
        let events =
            [at(190 * MS, Action::Press(ButtonId::Brightness)), at(200 * MS, Action::Press(ButtonId::Pattern))];
        assert!(agrees_with_model(&hardware, rig(&hardware, On::Rust), &events, 230 * MS, MS) > 8);
    }
}

#[test]
fn writes_with_no_delay_keep_the_original_tempo() {
    agrees("ring", "", "repeat 40 { rainbow; led 0 red; chase up }; wait 10ms; led all blue", 70 * MS);
}
