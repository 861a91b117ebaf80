//! The wand after bad reads of the flash, judged at its pins.

use super::free::{columns, is_sine, wand_rig, with_noise};
use crate::designs::wand::rig::WandRig;
use crate::designs::wand::settings::Wand;
use crate::led::color::Rgb;
use crate::sim::parts::flash::FlashModel;
use crate::tests::support::*;

const RETRY_US: u64 = 250 * MS;
// Places in a directory entry. A column has only 6 bytes, so these garble no column.
const SIGNATURE: usize = 7;
const FIRST_ADDRESS: usize = 10;
const COLUMN_COUNT: usize = 15;

/// A wand with two pictures, whose flash has been put through `spoil`, and those pictures.
fn wand(on: On, spoil: impl FnOnce(FlashModel) -> FlashModel) -> (WandRig, Vec<Vec<Rgb>>) {
    let hardware = with_noise("leds = 2; timing = 'free'", &[5, 3]);
    let mut rig = wand_rig(&hardware, 0.8e6, on, None);
    rig.flash.chip = spoil(rig.flash.chip);
    (rig, design::<Wand>(&hardware).pictures.clone())
}

/// The columns of the 20 ms before `until_us`.
fn latest(rig: &mut WandRig, until_us: u64) -> Vec<Vec<Rgb>> {
    columns(rig, until_us - 20 * MS);
    columns(rig, until_us).into_iter().map(|(_, column)| column).collect()
}

/// Whether the columns are the picture's, round and round, from any of them on.
fn repeats(shown: &[Vec<Rgb>], picture: &[Rgb]) -> bool {
    let from = |first: usize| picture.chunks(2).cycle().skip(first).take(shown.len()).eq(shown);
    shown.len() > 15 && (0..picture.len() / 2).any(from)
}

/// Presses the button now, and garbles the next reads.
fn press(rig: &mut WandRig, bad_reads: usize, offset: usize) {
    rig.flash.chip.garble(bad_reads, offset);
    rig.bench.press(rig.bench.now_ns(), "button_pattern_n");
}

fn a_misread_entry_is_read_again_on(on: On) {
    for offset in [SIGNATURE, FIRST_ADDRESS, COLUMN_COUNT] {
        let (mut rig, pictures) = wand(on, |flash| flash);
        columns(&mut rig, 2 * MS);
        press(&mut rig, 1, offset);
        assert!(!repeats(&latest(&mut rig, 30 * MS), &pictures[0]), "byte {offset} makes no difference");
        assert!(repeats(&latest(&mut rig, RETRY_US), &pictures[0]), "byte {offset}");
        // The retry has not lost count of the presses.
        press(&mut rig, 0, 0);
        assert!(repeats(&latest(&mut rig, RETRY_US + 30 * MS), &pictures[1]), "byte {offset}");
    }
}

#[test]
fn a_misread_entry_is_read_again_within_250_ms() {
    a_misread_entry_is_read_again_on(On::Rust);
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree_on_a_retry() {
    a_misread_entry_is_read_again_on(On::Lockstep);
}

#[test]
#[ignore = "needs Verilator"]
fn it_tries_for_ever_and_selects_the_flash_only_to_read_it() {
    let (mut rig, pictures) = wand(On::Verilog, |flash| flash);
    columns(&mut rig, 2 * MS);
    press(&mut rig, usize::MAX, SIGNATURE);
    assert!(is_sine(&latest(&mut rig, 5000 * MS)));
    assert!(rig.flash.selected_ns(rig.bench.now_ns()) < rig.bench.now_ns() / 100);
    rig.flash.chip.garble(0, 0);
    assert!(repeats(&latest(&mut rig, 5000 * MS + RETRY_US), &pictures[0]));
}

#[test]
#[ignore = "needs Verilator"]
fn a_flash_that_missed_the_wake_command_is_woken_again() {
    let (mut rig, pictures) = wand(On::Verilog, FlashModel::missing_its_first_wake);
    press(&mut rig, 0, 0);
    assert!(is_sine(&latest(&mut rig, 30 * MS)));
    assert!(repeats(&latest(&mut rig, RETRY_US), &pictures[0]));
}

#[test]
#[ignore = "needs Verilator"]
fn rechecks_delay_no_column_and_a_misread_column_is_wrong_only_once() {
    let (mut rig, pictures) = wand(On::Verilog, |flash| flash);
    press(&mut rig, 0, 0);
    columns(&mut rig, 10 * MS);
    let shown = columns(&mut rig, 1500 * MS);
    assert!(shown.windows(2).all(|pair| pair[1].0 - pair[0].0 == MS));
    assert!(repeats(&shown.into_iter().map(|(_, column)| column).collect::<Vec<_>>(), &pictures[0]));
    rig.flash.chip.garble(2, 5);
    let is_wrong = |(_, column): &&(u64, Vec<Rgb>)| pictures[0].chunks(2).all(|own| own != column);
    assert!((1..=2).contains(&columns(&mut rig, 1520 * MS).iter().filter(is_wrong).count()));
    assert!(repeats(&latest(&mut rig, 1540 * MS), &pictures[0]));
}
