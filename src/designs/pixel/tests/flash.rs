//! Sharing the flash with the board's USB chip.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::host::rig::PixelRig;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::format::{RECORD_CRC, SIGNAL_LEVEL};
use crate::designs::pixel::show::header::HEADER_WORDS;
use crate::led::color::Rgb;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::spi::SpiTarget;

const PLACED: &str = "export function render2D(index, x, y) { rgb(x, y, 1) }";

fn sound_flash(hardware: &Hardware) -> FlashModel {
    hardware.flash_model().unwrap()
}

/// When one string first shows anything but the signal that there is no show, and its first LED then.
fn first_light(hardware: &Hardware, flash: FlashModel, end_ms: u64) -> Option<(u64, Rgb)> {
    let (lights, mut bench) = (&design::<Pixel>(hardware).lights, bench(hardware, hardware.rate(), On::Verilog));
    let (wire, order) = (lights.chip().unwrap().wire, lights.strings[0].order);
    let mut flash = SpiTarget::new(flash, &bench.pins);
    // The signal runs the length of the longest string that there can be. A real strip passes the rest on.
    let mut decoder = StringsDecoder::new(wire, order, 1, lights.count(), true).passing_on_the_rest();
    let shown = collect(|sink| decoder.watch(&mut bench, end_ms * MS, sink, &mut |bench| flash.observe(bench)));
    shown
        .iter()
        .find(|(_, picture)| picture[0] != Rgb([SIGNAL_LEVEL; 3]))
        .map(|(time_us, picture)| (time_us / MS, picture[0]))
}

#[test]
#[ignore = "needs Verilator"]
fn a_bad_read_is_tried_again_until_it_is_good() {
    let hardware = playing("leds = 4; width = 2; dither = false", &[PLACED]);
    let flash = || sound_flash(&hardware);
    // The signature of the runtime, which is read first; its time of a refresh; its code, twice; and three bad reads in a row.
    let past_first = 4 * (HEADER_WORDS + 5);
    let cases = [(flash().garbling(1, 0), 1), (flash().garbling(1, 21), 1), (flash().garbling(2, past_first), 2)];
    let more = [(flash().missing_its_first_wake(), 1), (flash().garbling(3, 2), 3)];
    for (flash, failures) in cases.into_iter().chain(more) {
        let (ms, led) = first_light(&hardware, flash, 40 + 100 * failures).expect("it stays dark");
        assert!(ms < 250 * failures && led == Rgb([0, 0, 255]), "{led} at {ms} ms");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn a_panel_keeps_its_signal_up_until_a_try_succeeds() {
    let hardware = playing("chip = 'hub75'; height = 16", &[GREEN]);
    let (bench, flash) = (bench(&hardware, hardware.rate(), On::Verilog), sound_flash(&hardware).garbling(2, 9));
    let mut rig = PixelRig::new(design(&hardware), bench, flash, &lasting(0), true);
    let frames = collect(|sink| rig.play(190 * MS, sink));
    let green = frames.iter().position(|(_, picture)| picture[9] == Rgb([0, 255, 0])).unwrap();
    assert!(frames[green].0 > 150 * MS && frames[..green].windows(2).all(|pair| pair[1].0 - pair[0].0 < 5 * MS));
}

/// The share of some time, once a show has begun, for which the flash is selected.
fn selected_share(hardware: &Hardware) -> f64 {
    let mut rig = rig(hardware, &lasting(0), On::Verilog);
    assert!(!collect(|sink| rig.play(20 * MS, sink)).is_empty());
    let selected = |rig: &mut PixelRig, at_us: u64| {
        collect(|sink| rig.play(at_us, sink));
        !rig.bench.is_high(rig.bench.pins.pin("flash_cs_n"))
    };
    (0..1000).filter(|step| selected(&mut rig, 20 * MS + 30 * step)).count() as f64 / 1000.0
}

#[test]
#[ignore = "needs Verilator"]
fn the_flash_is_selected_only_while_it_is_read() {
    assert_eq!(selected_share(&playing("leds = 4", &[GREEN])), 0.0);
    assert_eq!(selected_share(&playing("leds = 4; width = 2", &[PLACED])), 0.0);
    let clip = hardware("pixel", "leds = 40; show = { image = 'tests/release/637e937/heart.png' }");
    assert!((0.001..0.05).contains(&selected_share(&clip)));
}

#[test]
#[ignore = "needs Verilator"]
fn a_show_that_was_compiled_for_the_first_processor_is_never_run() {
    let hardware = playing("leds = 4", &[GREEN]);
    let mut content = hardware.flash_content().unwrap().unwrap();
    // The first record gets the old signature, and a check that suits it.
    let end = 4 * (HEADER_WORDS + 1);
    content[2] = 0x81;
    let check = RECORD_CRC.checksum(&content[..end]).to_be_bytes();
    content[end..][..4].copy_from_slice(&check);
    assert!(only_signals(&hardware, &content));
}

#[test]
fn an_effect_cannot_name_the_ports_or_the_kept_registers() {
    for reach in ["$chooseNextShow(1)", "$seek(0)", "$limitGain(1)", "rgb($position, 0, 0)"] {
        let said = compiled(&format!("export function render() {{ {reach} }}")).unwrap_err().to_string();
        assert!(said.contains("is never given a value"), "{said}");
    }
}
