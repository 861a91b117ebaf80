//! The sequencers through the real tools.

use super::support::*;
use crate::designs::Hardware;
use crate::project::verify::{tour, verify_tour};
use crate::sim::Engine;
use crate::sim::stimulus::Stimulus;
use crate::toolchain::build::Origin;
use crate::toolchain::memories::Lifted;
use crate::toolchain::tools::{ICEPACK, ICEUNPACK, YOSYS};
use rand::Rng;

#[test]
#[ignore = "needs yosys and nextpnr"]
fn the_largest_sequencers_and_the_other_clock_and_port_build() {
    assert!(built("ring", "leds = 256; chip = 'sk6812-rgbw'; brightness_cap = 99; clock = 'internal'").fmax_mhz > 26.4);
    assert!(built("star", "leds = 256; strings = 12; chip = 'apa102'; usb_serial = true").fmax_mhz > 24.0);
}

/// The reference is what yosys puts in the RAMs when it is given the words directly.
#[test]
#[ignore = "needs yosys and nextpnr"]
fn a_swapped_bitstream_holds_exactly_the_new_words() {
    let mut hardware = hardware("ring", "");
    let mut random = random(3);
    sequencer_mut(&mut hardware).sets = [(); 4].map(|()| (0..256).map(|_| random.r#gen()).collect());
    let (job, out) = (hardware.job().unwrap(), tempfile::tempdir().unwrap());
    built("ring", "");
    assert_eq!(job.build(out.path(), &|_| {}).unwrap().origin, Origin::Cache);
    assert_eq!(Lifted::new(&job.verilog).memories.len(), 4);
    // iceunpack checks the CRC.
    ICEUNPACK.find().unwrap().run_checked(out.path(), ["top.bin", "top.asc"]).unwrap();
    YOSYS
        .find()
        .unwrap()
        .run_checked(
            out.path(),
            ["-p", "read_verilog top.v; synth_ice40 -no-rw-check -run :map_gates; opt_clean; write_verilog direct.v"],
        )
        .unwrap();
    let read = |name: &str| std::fs::read_to_string(out.path().join(name)).unwrap();
    let (asc, direct) = (read("top.asc"), read("direct.v"));
    let swapped: Vec<String> =
        asc.split(".ram_data").skip(1).map(|ram| ram.lines().skip(1).take(16).collect()).collect();
    let initial = |ram: &str| ram.split("(256'h").skip(1).map(|digits| &digits[..64]).collect::<String>();
    let rams = direct
        .split("SB_RAM40_4K #")
        .skip(1)
        .filter_map(|ram| ram.split(';').next())
        .filter(|ram| ram.split_once("\n  ) ").unwrap().1.starts_with("\\core.store"));
    let expected: Vec<String> = rams.map(initial).filter(|contents| contents.len() == 1024).collect();
    assert_eq!(expected.len(), 8);
    assert!(expected.iter().all(|contents| swapped.contains(contents)));
}

#[test]
#[ignore = "needs yosys, nextpnr, IceStorm and Verilator"]
fn the_rings_bitstream_shows_the_patterns_that_were_swapped_in_and_no_others() {
    let ring = |glow: &str| playing("ring", "", &[glow]);
    let (first, second) = (
        ring("forever { led anywhere different; sweep 3; wait 5ms }"),
        ring("forever { fade; rainbow; led 2..9 red; chase down; wait 5ms }"),
    );
    // Only set 0 is played, which keeps this quick.
    let set_0 = Stimulus { end_us: tour(&first, 60 * MS).events[0].at_us, ..Stimulus::default() };
    let verify = |hardware: &Hardware, image: &[u8]| {
        verify_tour(hardware, Engine::Bitstream, Some(image), set_0.clone(), &|_| {})
    };
    let mut built = first.job().unwrap().build_in_temp(&|_| {}).unwrap();
    let swapped = second.job().unwrap().build_in_temp(&|_| {}).unwrap();
    assert_eq!(swapped.origin, Origin::Cache);
    let verdict = verify(&second, &swapped.image).unwrap();
    assert!(verdict.pictures > 8 && verdict.notes[0].contains("top.bin, unpacked"));
    let error = verify(&second, &built.image).err().unwrap();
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
    assert!(verify(&first, &built.image).is_err());
}
