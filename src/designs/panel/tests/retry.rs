//! The panel after bad reads of the flash, judged by the light of each LED.

use super::pins::{Levels, SLOW_HZ, levels, panel, panel_rig};
use super::sand::scattered;
use crate::designs::panel::rig::PanelRig;
use crate::sim::parts::flash::FlashModel;
use crate::tests::support::*;

const RETRY_US: u64 = 250 * MS;
// Places in a read: the first two in a directory entry, and the last in a picture.
const SIGNATURE: usize = 2;
const FIRST_ADDRESS: usize = 10;
const LAST_BLUE: usize = 4095;

/// A panel with two pictures that have no grains, whose flash has been put through `spoil`, and those pictures.
fn still_panel(hz: f64, on: On, spoil: impl FnOnce(FlashModel) -> FlashModel) -> (PanelRig, [Levels; 2]) {
    let scenes = [1, 2].map(|seed| scattered(seed, 32, 500, 0));
    let mut rig = panel_rig(&panel("", &scenes), hz, on, None);
    rig.flash.chip = spoil(rig.flash.chip);
    (rig, scenes.each_ref().map(levels))
}

/// Each refresh up to `until_us`, without repeats.
fn shown(rig: &mut PanelRig, until_us: u64) -> Vec<Levels> {
    let mut shown = Vec::new();
    while let Some(refresh) = rig.refresh(until_us).unwrap() {
        shown.push(refresh.levels(rig.unit_ns));
    }
    shown.dedup();
    shown
}

/// Whether something else is shown at first, and the picture by `until_us`.
fn recovers(rig: &mut PanelRig, picture: &Levels, until_us: u64) -> bool {
    matches!(&shown(rig, until_us)[..], [first, .., last] if first != picture && last == picture)
}

#[test]
#[ignore = "needs Verilator"]
fn a_misread_entry_or_pixel_is_read_again_within_250_ms() {
    for (bad_reads, offset) in [(1, SIGNATURE), (1, FIRST_ADDRESS), (2, LAST_BLUE)] {
        let (mut rig, pictures) = still_panel(24e6, On::Verilog, |flash| flash.garbling(bad_reads, offset));
        assert!(recovers(&mut rig, &pictures[0], RETRY_US), "byte {offset}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree_on_a_retry() {
    // On this clock each read of a picture takes 35 ms, not 3.
    let (mut rig, pictures) = still_panel(SLOW_HZ, On::Lockstep, |flash| flash.garbling(2, LAST_BLUE));
    assert!(recovers(&mut rig, &pictures[0], 300 * MS));
}

#[test]
#[ignore = "needs Verilator"]
fn a_misread_entry_is_not_taken_for_the_end_of_the_directory() {
    let (mut rig, pictures) = still_panel(SLOW_HZ, On::Verilog, |flash| flash);
    assert!(shown(&mut rig, 60 * MS) == pictures[..1]);
    rig.flash.chip.garble(1, SIGNATURE);
    rig.bench.press(rig.bench.now_ns(), "button_pattern_n");
    assert!(recovers(&mut rig, &pictures[1], 400 * MS));
}

#[test]
#[ignore = "needs Verilator"]
fn it_tries_for_ever_and_wakes_the_flash_again() {
    let (mut rig, pictures) = still_panel(SLOW_HZ, On::Verilog, |flash| flash.garbling(usize::MAX, SIGNATURE));
    assert!(!shown(&mut rig, 2000 * MS).contains(&pictures[0]));
    assert!(rig.flash.selected_ns(rig.bench.now_ns()) < rig.bench.now_ns() / 100);
    rig.flash.chip.garble(0, 0);
    assert!(recovers(&mut rig, &pictures[0], 2000 * MS + RETRY_US));

    let (mut rig, pictures) = still_panel(SLOW_HZ, On::Verilog, FlashModel::missing_its_first_wake);
    assert!(recovers(&mut rig, &pictures[0], RETRY_US));
}

#[test]
#[ignore = "needs Verilator"]
fn once_the_rechecks_agree_the_flash_is_left_alone() {
    let (mut rig, pictures) = still_panel(SLOW_HZ, On::Verilog, |flash| flash);
    assert!(shown(&mut rig, 1700 * MS) == pictures[..1]);
    let selected_ns = rig.flash.selected_ns(rig.bench.now_ns());
    assert!(shown(&mut rig, 2200 * MS) == pictures[..1]);
    assert!(!rig.flash.is_selected() && rig.flash.selected_ns(rig.bench.now_ns()) == selected_ns);
}
