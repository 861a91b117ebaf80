//! Boards with a larger flash, a serial port of their own, and fewer pins.

use super::support::*;
use crate::board::{BOARDS, UPDUINO};
use crate::designs::Hardware;
use crate::sim::stimulus::ButtonId;

/// A sequence of 25 ms a frame that no run of equal LEDs shortens. `seed` tells one from another.
fn sequence(leds: u32, frames: u32, seed: u32) -> Vec<u8> {
    let header = [&b"PSEQ\x1c\0\0\x01\x1c\0"[..], &(3 * leds).to_le_bytes(), &frames.to_le_bytes(), &[25], &[0; 9]];
    header.concat().into_iter().chain((0..3 * leds * frames).map(|index| ((index + seed) % 251) as u8)).collect()
}

fn end_of_content(hardware: &Hardware) -> usize {
    ADDRESS + hardware.flash_content().unwrap().unwrap().len()
}

#[test]
fn clips_get_all_of_a_boards_flash_but_for_the_log() {
    // 6 MB, and 9 MB.
    let clips = [500, 750].map(|frames| sequence(4096, frames, 0));
    for (board, fits, wanted_log) in [
        ("pico-ice", [false, false], 0x1_A000..0x1_B000),
        ("icesugar", [true, false], 0x7F_0000..0x80_0000),
        ("icebreaker", [true, true], 0xFF_0000..0x100_0000),
    ] {
        let settings = format!("board = '{board}'; leds = 4096; remember = true");
        let load = |clip: &Vec<u8>| project_with(&format!("{settings}; show.sequence = 'a'"), &[("a", clip)]);
        assert_eq!(clips.each_ref().map(|clip| load(clip).is_ok()), fits, "{board}");
        let log = playing(&settings, &[GREEN]).design.abilities().flash_content.unwrap().log();
        assert_eq!(log, Some(wanted_log));
    }
}

#[test]
#[ignore = "needs Verilator"]
fn shows_clips_and_the_log_work_where_an_address_needs_all_24_bits() {
    let settings = "board = 'icebreaker'; leds = 200; dither = false; fps = 40; fade_seconds = 0; remember = true; \
                    microphone = true; show = [{ sequence = 'long' }, { sequence = 'short' }]";
    let hardware =
        project_with(settings, &[("long", &sequence(200, 21_500, 0)), ("short", &sequence(200, 3, 7))]).unwrap();
    assert!(end_of_content(&hardware) > 0xC1_0000);

    let stimulus = pressing(&[(100, ButtonId::Pattern)], 1700);
    let mut rig = rig(&hardware, &stimulus, On::Verilog);
    let pictures = |frames: Frames| changes(frames).into_iter().take(12).map(|frame| frame.1).collect::<Vec<_>>();
    let shown = pictures(collect(|sink| rig.play(stimulus.end_us, sink)));
    assert!(shown.len() == 12 && shown == pictures(modelled(&hardware, &stimulus)));
    let programmed: Vec<usize> = rig.flash.chip.programmed().iter().map(|&(_, address)| address).collect();
    assert_eq!(programmed, [0xFF_0000, 0xFF_0001, 0xFF_0002, 0xFF_0003]);
}

#[test]
fn the_usual_choices_need_no_pin_to_be_moved() {
    let inputs = "microphone = true; knob = 'brightness'";
    let choices = [
        format!("strings = 16; leds = 4; chip = 'apa102'; {inputs}"),
        format!("strings = 4; leds = 4; chip = 'apa102'; accelerometer = true; {inputs}"),
        format!("chip = 'hub75'; height = 64; {inputs}"),
        "chip = 'hub75'; height = 64; accelerometer = true".to_owned(),
    ];
    for board in BOARDS.iter().filter(|board| board.ultra_plus) {
        for choice in &choices {
            let pinout = playing(&format!("board = '{}'; {choice}", board.name), &[]).platform.pinout;
            let is_on_usb = pinout.bits().any(|(port, _, pad)| port.name == "uart_rx" && board.is_usb_pad(pad));
            assert_eq!(is_on_usb, board.name != UPDUINO.name);
        }
    }
}

#[test]
fn more_ports_than_the_board_has_pins_are_refused_with_both_counts() {
    let all =
        "strings = 16; leds = 4; chip = 'apa102'; accelerometer = true; knob = 'show'; pins.gpio = [10, 28, 32, 36]";
    let error = project_with(&format!("board = 'icebreaker'; {all}"), &[]).unwrap_err().to_string();
    assert!(error.contains("needs 26 pins, and the iCEBreaker has 24"), "{error}");
}

#[test]
fn a_gpio_pin_goes_by_its_pad_whatever_the_board_calls_it() {
    let hardware = playing("board = 'icebreaker'; usb_serial = true; pins.gpio = ['P1A2', 47]", &[]);
    assert_eq!(design::<crate::designs::pixel::settings::Pixel>(&hardware).lights.inputs.gpio, [2, 47]);
}
