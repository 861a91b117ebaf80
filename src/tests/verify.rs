//! `verify` must pass for sound hardware, and fail for any other.

use super::support::*;
use crate::sim::Engine;
use crate::sim::verify::verify;
use crate::toolchain::tools::{ICEPACK, ICEUNPACK};

#[test]
#[ignore = "needs Verilator"]
fn the_emitted_verilog_of_each_design_shows_what_its_model_does() {
    for (design, settings) in [
        ("wand", ""),
        ("cube", ""),
        ("cube", "strings = 2; leds = 9; pins.spi_sck = 'none'"),
        ("panel", ""),
        ("panel", "mode = 'host'"),
    ] {
        let verdict = verify(&hardware(design, settings), Engine::Verilog, None, 120 * MS, &|_| {}).unwrap();
        assert!(verdict.pictures >= verdict.shows, "{design}");
    }
}

#[test]
#[ignore = "needs yosys, nextpnr, IceStorm and Verilator"]
fn the_rings_bitstream_shows_the_patterns_that_were_swapped_in_and_no_others() {
    // With no button only set 0 is played, which keeps this quick.
    let ring = |glow: &str| playing("ring", "pins.button_pattern_n = 'none'", &[glow]);
    let (first, second) = (
        ring("forever { led anywhere different; sweep 3; wait 5ms }"),
        ring("forever { fade; rainbow; led 2..9 red; chase down; wait 5ms }"),
    );
    let mut built = first.job().unwrap().build_aside(&|_| {}).unwrap();
    let swapped = second.job().unwrap().build_aside(&|_| {}).unwrap();
    assert!(swapped.was_cached);
    let verdict = verify(&second, Engine::Bitstream, Some(&swapped), 60 * MS, &|_| {}).unwrap();
    assert!(verdict.pictures > 8 && verdict.notes[0].contains("top.bin, unpacked"));
    let error = verify(&second, Engine::Bitstream, Some(&built), 60 * MS, &|_| {}).err().unwrap();
    assert!(error.to_string().contains("does not do what the model does"));

    // Wipes the logic in a part of the chip.
    let work = tempfile::tempdir().unwrap();
    std::fs::write(work.path().join("top.bin"), &built.image).unwrap();
    ICEUNPACK.find().unwrap().run_checked(work.path(), ["top.bin", "top.asc"]).unwrap();
    let asc = std::fs::read_to_string(work.path().join("top.asc")).unwrap();
    let mut tiles: Vec<String> = asc.split_inclusive("\n.").map(String::from).collect();
    let busiest = tiles
        .iter_mut()
        .filter(|tile| tile.starts_with("logic_tile"))
        .max_by_key(|tile| tile.matches('1').count())
        .unwrap();
    let (heading, bits) = busiest.split_once('\n').unwrap();
    *busiest = format!("{heading}\n{}", bits.replace('1', "0"));
    std::fs::write(work.path().join("top.asc"), tiles.concat()).unwrap();
    ICEPACK.find().unwrap().run_checked(work.path(), ["top.asc", "top.bin"]).unwrap();
    built.image = std::fs::read(work.path().join("top.bin")).unwrap();
    assert!(verify(&first, Engine::Bitstream, Some(&built), 60 * MS, &|_| {}).is_err());
}
