//! What was chosen by hand comes back after a power cut.

use super::script::{script, statuses_from};
use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::model::play_on;
use crate::designs::pixel::settings::Pixel;
use crate::sim::Rig;
use crate::sim::parts::flash::{FlashModel, PROGRAM_NS};
use crate::sim::stimulus::ButtonId::{Brightness, Pattern};
use crate::sim::stimulus::{Action, Stimulus};

const LOG: std::ops::Range<usize> = crate::board::UPDUINO.flash.log();
const ENTRY_BYTES: usize = 4;

/// Red is the show's number, and blue the brightness.
fn numbered_shows(count: usize) -> Hardware {
    numbered_shows_on("upduino", count)
}

fn numbered_shows_on(board: &str, count: usize) -> Hardware {
    let effect = "export function render() { rgb(playlistGetPosition() / 32, 0, 1) }";
    let settings = format!("board = '{board}'; leds = 1; dither = false; fps = 50; fade_seconds = 0; remember = true");
    playing(&settings, &vec![effect; count])
}

/// The show, and how many times the brightness is halved.
fn choice(frame: &(u64, Vec<crate::led::color::Rgb>)) -> (u32, u32) {
    let [red, _, blue] = frame.1[0].0.map(f64::from);
    ((32.0 * red / blue).round() as u32, (255.0 / blue).log2().round() as u32)
}

/// What the model shows first with this log, and the log that it leaves.
fn on_model(hardware: &Hardware, log: &[u8], stimulus: &Stimulus) -> ((u32, u32), Vec<u8>) {
    let pixel: &Pixel = design(hardware);
    let mut board = Board::new(pixel, pixel.records(), stimulus);
    board.player.machine.ports.flash.log = Some(log.to_vec());
    let frames = collect(|sink| play_on(&mut board, &pixel.lights, stimulus.end_us, sink));
    (choice(&frames[0]), board.player.machine.ports.flash.log.unwrap())
}

fn recalled(hardware: &Hardware, log: &[u8]) -> (u32, u32) {
    on_model(hardware, log, &lasting(15 * MS)).0
}

/// What the pins show first, and the flash that is left.
fn at_the_pins(hardware: &Hardware, flash: FlashModel, stimulus: &Stimulus) -> ((u32, u32), FlashModel) {
    let mut rig = rig_with(hardware, flash, stimulus, On::Verilog);
    let frames = collect(|sink| rig.play(stimulus.end_us, sink));
    (choice(&frames[0]), rig.flash.chip)
}

#[test]
#[ignore = "needs Verilator"]
fn a_power_cut_at_any_stage_of_a_write_leaves_the_choice_before_it() {
    let hardware = numbered_shows(3);
    let (_, log) = on_model(&hardware, &[], &pressing(&[(30, Pattern)], 2000));
    let mut content = hardware.flash_content().unwrap().unwrap();
    content.resize(LOG.start - ADDRESS, 0xFF);
    content.extend(&log);
    let presses = pressing(&[(20, Pattern), (30, Brightness)], 1620);
    let (first, flash) = at_the_pins(&hardware, FlashModel::with_content(&content), &presses);
    let [(first_ns, first_address), _, _, (last_ns, _)] = flash.programmed()[..] else {
        panic!("{:?}", flash.programmed())
    };
    assert_eq!((first, first_address), ((1, 0), LOG.start + ENTRY_BYTES));
    let written = LOG.start..LOG.start + 2 * ENTRY_BYTES;
    assert_eq!(flash.bytes(written.clone()), on_model(&hardware, &log, &presses).1);

    let stages = [first_ns - 1, first_ns + 1, first_ns + PROGRAM_NS, last_ns + 1, last_ns + PROGRAM_NS];
    for (stage, cut_ns) in stages.into_iter().enumerate() {
        let wanted = if stage == 4 { (2, 1) } else { (1, 0) };
        assert_eq!(at_the_pins(&hardware, flash.after_power_cut(cut_ns, |_| 0x33), &lasting(15 * MS)).0, wanted);
    }
    // Whichever bits get done, unless that is all of them.
    let whole = flash.bytes(written.clone());
    for (place, done) in (ENTRY_BYTES..2 * ENTRY_BYTES).flat_map(|place| (0..=u8::MAX).map(move |done| (place, done))) {
        let mut torn = whole[..=place].to_vec();
        torn[place] |= !done;
        torn.resize(whole.len(), 0xFF);
        assert_eq!(recalled(&hardware, &torn), if torn == whole { (2, 1) } else { (1, 0) }, "{torn:?}");
    }
    // The log goes on behind a broken entry.
    let (_, log) = on_model(&hardware, &whole[..=ENTRY_BYTES], &pressing(&[(30, Brightness)], 2000));
    assert_eq!((log.len(), recalled(&hardware, &log)), (3 * ENTRY_BYTES, (1, 1)));
}

#[test]
fn only_what_is_chosen_by_hand_is_written_and_a_run_of_presses_once() {
    let mut hardware = numbered_shows(5);
    let run = pressing(&[(100, Pattern), (400, Pattern), (700, Brightness), (1000, Pattern), (1300, Brightness)], 4300);
    let (first, log) = on_model(&hardware, &[], &run);
    assert_eq!((first, log.len(), recalled(&hardware, &log)), ((0, 0), ENTRY_BYTES, (3, 2)));
    let held = Stimulus { events: vec![at(100 * MS, Action::Hold(Brightness))], ..lasting(9000 * MS) };
    assert_eq!(on_model(&hardware, &log, &held).1, log, "off is not a brightness");

    design_mut::<Pixel>(&mut hardware).shows.iter_mut().for_each(|show| show.stay_ms = Some(2500));
    assert_eq!(on_model(&hardware, &log, &lasting(30_000 * MS)).1, log);
    let (_, log) = on_model(&hardware, &log, &pressing(&[(3000, Brightness)], 6000));
    assert_eq!(recalled(&hardware, &log), (3, 3), "the show that was chosen by hand, and not the one that came after");
    assert_eq!(recalled(&numbered_shows(2), &log), (0, 3), "a show that is not there");
}

#[test]
fn a_full_log_keeps_its_last_choice() {
    let hardware = numbered_shows(3);
    let press = pressing(&[(30, Pattern)], 2000);
    let nearly_full = on_model(&hardware, &[], &press).1.repeat(16_382);
    let (first, full) = on_model(&hardware, &nearly_full, &press);
    assert_eq!((first, full.len()), ((1, 0), LOG.len() - ENTRY_BYTES));
    let mut board =
        Board::new(design(&hardware), design::<Pixel>(&hardware).records(), &script(&hardware, "", "0.1 ?"));
    board.player.machine.ports.flash.log = Some(full.clone());
    assert!(statuses_from(&hardware, board, 200 * MS)[0].log_full);
    assert_eq!(on_model(&hardware, &full, &press), ((2, 0), full));
    assert_eq!(recalled(&hardware, &[0; 1 << 16]), (0, 0), "what something else has left there");
}

#[test]
#[ignore = "needs Verilator"]
fn a_pico_ices_short_log_fills_up_without_touching_the_shows_behind_it() {
    let hardware = numbered_shows_on("pico-ice", 3);
    let (press, log) = (pressing(&[(20, Pattern)], 1600), hardware.platform.board.flash.log());
    let nearly_full = on_model(&hardware, &[], &press).1.repeat(log.len() / ENTRY_BYTES - 2);
    let mut content = nearly_full.clone();
    content.resize(log.len(), 0xFF);
    content.extend(hardware.flash_content().unwrap().unwrap());
    let (first, flash) = at_the_pins(&hardware, FlashModel::with_content_at(log.start, &content), &press);
    let programmed: Vec<usize> = flash.programmed().iter().map(|&(_, address)| address).collect();
    assert_eq!((first, programmed), ((1, 0), (log.end - 2 * ENTRY_BYTES..log.end - ENTRY_BYTES).collect()));
    let full = flash.bytes(log.start..log.end - ENTRY_BYTES);
    assert_eq!(on_model(&hardware, &nearly_full, &press).1, full);
    assert_eq!(on_model(&hardware, &full, &press), ((2, 0), full));
}

#[test]
fn the_log_is_what_flashing_erases_and_no_show_lies_in_it() {
    let log = |hardware: &Hardware| hardware.design.abilities().flash_content.unwrap().log();
    assert_eq!([log(&numbered_shows(1)), log(&playing("", &[GREEN]))], [Some(LOG), None]);
    // A sequence that would just reach into it.
    let (channels, frames) = (3 * 4096_u32, 316_u32);
    let header =
        [&b"PSEQ\x1c\0\0\x01\x1c\0"[..], &channels.to_le_bytes(), &frames.to_le_bytes(), &[25], &[0; 9]].concat();
    let sequence: Vec<u8> = header.into_iter().chain((0..channels * frames).map(|index| (index % 251) as u8)).collect();
    let load = |remember: bool| {
        project_with(&format!("leds = 4096; remember = {remember}; show.sequence = 'a.fseq'"), &[("a.fseq", &sequence)])
    };
    let end = ADDRESS + load(false).unwrap().flash_content().unwrap().unwrap().len();
    assert!(LOG.contains(&end) && load(true).is_err(), "{end:x}");
}
