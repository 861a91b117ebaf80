//! Commands, rules, the clock and the LEDs' supply, at the pins. All share one logic, so that it is compiled once.

use super::script::*;
use super::support::*;
use crate::designs::pixel::host::rig::PixelRig;
use crate::designs::pixel::protocol::ACCEPTED;
use crate::designs::pixel::settings::Pixel;
use crate::designs::{Hardware, Status};
use crate::led::adalight::frame_of;
use crate::led::color::Rgb;
use crate::sim::parts::ds3231::{Ds3231, STOPS_ON_BATTERY};
use crate::sim::stimulus::{Action, Stimulus};

const EVENING: &str = "2027-06-21T21:34:56";

fn wired(settings: &str, timed_rules: &str) -> Hardware {
    let rules = "{ ir = 0x45, do = 'next' }, { pin = 26, do = 'show blue' }, { button = 'pattern', do = 'level 50' }";
    colored(
        &format!("rtc = true; ir = true; time_zone = 'Europe/Paris'; {settings}; rule = [{rules}, {timed_rules}]"),
        "",
    )
}

fn answers(hardware: &Hardware, rig: &mut PixelRig, end_us: u64) -> (Frames, Vec<Status>) {
    (collect(|sink| rig.play(end_us, sink)), statuses_in(hardware, &rig.listener.received))
}

/// Checks that each refresh and each status is the model's.
fn agrees(hardware: &Hardware, stimulus: &Stimulus, on: On) -> Vec<Status> {
    let (frames, statuses) = answers(hardware, &mut rig(hardware, stimulus, on), stimulus.end_us);
    assert_modelled(hardware, stimulus, &frames);
    assert_eq!(statuses, modelled_statuses(hardware, stimulus));
    statuses
}

#[test]
#[ignore = "needs Verilator"]
fn a_key_a_pin_a_button_a_command_and_the_clock_give_the_models_refreshes_and_statuses() {
    let hardware = wired("fps = 200; latitude = 48.9; longitude = 2.35", "{ at = 'sunset - 1h', do = 'level 80' }");
    let steps =
        "0.06 ? on red 80; 0.01 key 45; 0.1 ? on green; 0.11 low 26; 0.15 ? on blue; 0.16 press pattern; 0.19 previous;
                 0.22 ? on green 50";
    assert_wanted(steps, &agrees(&hardware, &script(&hardware, EVENING, steps), On::Collisions));
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree_on_the_bus_the_event_log_the_status_and_the_supply() {
    let hardware = wired("fps = 1000; pins.led_power = 23", "");
    let stimulus = script(&hardware, EVENING, "0.001 low 26; 0.002 press pattern; 0.03 ?");
    let (_, statuses) = answers(&hardware, &mut rig(&hardware, &stimulus, On::Lockstep), 38 * MS);
    assert_wanted("0 ? on blue 50", &statuses);
    assert_eq!(statuses[0].time.as_deref(), Some(EVENING));
}

#[test]
#[ignore = "needs Verilator"]
fn a_ds3231_that_is_absent_stopped_in_12_hour_mode_or_holding_the_bus_never_gives_a_wrong_time() {
    let hardware = wired("fps = 200", "");
    let chip = |date: &str, is_12_hour: bool| {
        let mut chip = design::<Pixel>(&hardware).rtc_at(date.parse().ok()).unwrap();
        chip.is_12_hour = is_12_hour;
        chip
    };
    // In UTC, those two are in the hours of noon and of midnight.
    let (noon, night) = ("2027-01-21T13:10:00", "2027-01-21T01:10:00");
    let cases: [(Option<Ds3231>, Option<&str>); 6] = [
        (None, None),
        (Some(chip(EVENING, false).stopped()), None),
        (Some(chip(EVENING, true)), Some(EVENING)),
        (Some(chip(noon, true)), Some(noon)),
        (Some(chip(night, true)), Some(night)),
        (Some(chip(EVENING, false).cut_off_in_a_read()), Some(EVENING)),
    ];
    let stimulus = script(&hardware, "", "0.02 ?");
    for (chip, wanted) in cases {
        let mut rig = rig(&hardware, &stimulus, On::Verilog);
        rig.bench.schedule(0, rig.bench.pins.release("rtc_sda"), !chip.as_ref().is_some_and(Ds3231::pulls_sda));
        rig.rtc = chip;
        let status = &answers(&hardware, &mut rig, stimulus.end_us).1[0];
        assert_eq!((status.time.as_deref(), status.rtc_fault), (wanted, rig.rtc.is_none()), "{:?}", rig.rtc);
    }
    let mut shorted = rig(&hardware, &stimulus, On::Verilog);
    shorted.rtc = None;
    shorted.bench.schedule(0, shorted.bench.pins.release("rtc_sda"), false);
    let status = &answers(&hardware, &mut shorted, stimulus.end_us).1[0];
    assert!(status.time.is_none() && status.rtc_fault);
}

#[test]
#[ignore = "needs Verilator"]
fn time_sets_a_ds3231_that_had_stopped_so_that_it_outlasts_the_power() {
    let hardware = wired("fps = 200", "");
    let mut rig = rig(&hardware, &script(&hardware, "", &format!("0.02 time {EVENING}; 0.06 ?")), On::Verilog);
    let chip = rig.rtc.as_mut().unwrap();
    (chip.is_12_hour, chip.control) = (true, STOPS_ON_BATTERY);
    answers(&hardware, &mut rig, 35 * MS);
    rig.bench.restart(device(&hardware, hardware.rate(), On::Verilog));
    collect(|sink| rig.cut_power(sink));
    assert_eq!(answers(&hardware, &mut rig, 75 * MS).1[0].time.as_deref(), Some(EVENING));
}

#[test]
#[ignore = "needs Verilator"]
fn the_supply_rises_100_ms_before_the_first_frame_and_falls_a_second_after_the_last_light() {
    let hardware = wired("fps = 200; pins.led_power = 23", "");
    let stimulus = script(&hardware, "", "0.15 off; 1.49 on; 1.6 on");
    let mut rig = rig(&hardware, &stimulus, On::Verilog);
    let (frames, _) = answers(&hardware, &mut rig, stimulus.end_us);
    assert_modelled(&hardware, &stimulus, &frames);
    let [(rose_us, true), (fell_us, false), (again_us, true)] = rig.power_changes[..] else {
        panic!("{:?}", rig.power_changes)
    };
    let dark_us = frames.iter().find(|(_, picture)| picture[0] == Rgb::BLACK).unwrap().0;
    let next_us = frames.iter().find(|frame| frame.0 > fell_us).unwrap().0;
    let spans_ms = [frames[0].0 - rose_us, fell_us - dark_us, next_us - again_us].map(|span_us| span_us / MS);
    assert!(matches!(spans_ms, [100..=112, 995..=1030, 100..=112]), "{spans_ms:?}");
}

#[test]
#[ignore = "needs Verilator"]
fn timed_rules_rest_while_frames_are_streamed_and_the_port_says_nothing_unasked() {
    let hardware =
        wired("fps = 200; idle_seconds = 1", "{ at = '21:34:57', days = 'mon', dates = '06-21', do = 'show green' }");
    let mut stimulus = script(&hardware, EVENING, "1.1 ?");
    stimulus.events.push(at(40 * MS, Action::Upload(frame_of(&[Rgb([9; 3])]).unwrap())));
    let mut rig = rig(&hardware, &stimulus, On::Verilog);
    let frames = changes(collect(|sink| rig.play(1090 * MS, sink)));
    assert!(frames.iter().map(|(_, picture)| picture[0].0).eq([[255, 0, 0], [9; 3], [0, 255, 0]]), "{frames:?}");
    assert!(rig.listener.received.chunks(4).all(|said| said == b"Ada\n"));
    assert_eq!(answers(&hardware, &mut rig, stimulus.end_us).1[0].time.as_deref(), Some("2027-06-21T21:34:57"));
}

/// What release 0c3e6b0 printed, for the default strip.
#[test]
#[ignore = "needs Verilator"]
fn the_bytes_that_an_earlier_release_printed_for_a_microcontroller_still_work() {
    let effect = |color: &str| {
        format!(
            "var s = 1\nexport function sliderSpeed(v) {{ s = v }}\nexport function render(i) {{ if (!i) rgb({color}) }}"
        )
    };
    let effects = ["s, 0, 0", "0, s, 0", "0, 0, s"].map(effect);
    let hardware = playing("dither = false; fade_seconds = 0", &effects.each_ref().map(String::as_str));
    let printed = [
        (20, "41 67 61 00 01 54 01 02 32 C9 00 00"),
        (50, "41 67 61 00 01 54 02 00 47 D8 00 00"),
        (80, "41 67 61 00 04 51 05 01 08 4B 00 00 00 00 00 00 C0 00 23 F5 00"),
        (110, "41 67 61 00 01 54 04 00 ED 7E 00 00"),
        (440, "41 67 61 00 01 54 03 00 74 E9 00 00"),
    ]
    .map(|(at_ms, hex)| (at_ms, hex.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect::<Vec<u8>>()));
    let (frames, said) =
        played(&hardware, &sending(&printed.each_ref().map(|(at_ms, bytes)| (*at_ms, &bytes[..])), 500), On::Verilog);
    let lights = [0.05, 0.08, 0.11, 0.44].map(|seconds| light_at(&frames, seconds));
    assert_eq!((lights, said), ([[0, 0, 255], [255, 0, 0], [191, 0, 0], [0; 3]], vec![ACCEPTED; 5]));
    assert_ne!(light_at(&frames, 0.5), [0; 3]);
}
