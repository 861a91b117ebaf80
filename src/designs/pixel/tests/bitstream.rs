//! The fullest `pixel`, from `top.bin` on. It takes minutes to route, so every test that builds one builds this.

use super::support::*;

use crate::designs::Hardware;
use crate::project::verify::{Verdict, verify_tour};
use crate::sim::{Engine, netlist};
use crate::toolchain::build::Built;
use crate::toolchain::tools::{ICEPACK, ICETIME, ICEUNPACK};
use std::fs;
use std::ops::Range;
use tempfile::{TempDir, tempdir};

/// `buildsBitstream` in tests/studio has the same logic.
const FULLEST: &str = "leds = 9; remember = true; microphone = true; accelerometer = true; knob = 'brightness'; \
                       pins.gpio = [44, 45, 46, 47]";

fn build(hardware: &Hardware) -> Built {
    hardware.job().unwrap().build_in_temp(&|_| {}).unwrap()
}

/// Verifies the first pictures, without waiting for the microphone to settle: a netlist takes a second for 2 ms.
fn verify(hardware: &Hardware, image: &[u8], end_ms: u64) -> anyhow::Result<Verdict> {
    verify_tour(hardware, Engine::Bitstream, Some(image), lasting(end_ms * MS), &|_| {})
}

/// A folder that has the bitstream as text, in `top.asc`.
fn as_text(image: &[u8]) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("top.bin"), image).unwrap();
    ICEUNPACK.find().unwrap().run_checked(folder.path(), ["top.bin", "top.asc"]).unwrap();
    folder
}

#[test]
#[ignore = "needs yosys, nextpnr and icetime"]
fn it_has_a_tenth_of_its_clock_to_spare_and_icetime_agrees() {
    let reported = built("pixel", FULLEST).fmax_mhz;
    assert!(reported >= 26.4, "{reported}");
    let folder = as_text(&build(&hardware("pixel", FULLEST)).image);
    let said = ICETIME.find().unwrap().run_checked(folder.path(), "-d up5k -P sg48 -i top.asc".split(' ')).unwrap();
    let timed: f64 = said.rsplit_once('(').unwrap().1.split_once(" MHz").unwrap().0.parse().unwrap();
    assert!(reported <= timed && timed < 1.1 * reported, "{reported} MHz, but {said}");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs yosys, nextpnr, iceprog and Verilator"]
fn it_plays_from_what_iceprog_leaves_in_a_flash_whose_log_was_in_use() {
    use crate::support::ERASED;
    use crate::tests::usb::UsbBoard;
    let hardware = playing(FULLEST, &[BUSY]);
    let (board, log) = (UsbBoard::new(hardware.platform.board), hardware.platform.board.flash.log());
    assert!(board.flash()[log.clone()].iter().all(|&byte| byte != ERASED));
    board.build_and_flash(&hardware).unwrap();
    let flash = board.flash();
    assert!(flash[log].iter().all(|&byte| byte == ERASED));
    assert!(verify(&hardware, &flash, 45).unwrap().pictures > 20);
}

/// A configuration bit: the line that heads its tile in an `.asc` file, and its row and column in that tile.
type Bit = (String, usize, usize);

fn offset(asc: &str, (tile, row, column): &Bit) -> usize {
    let (heading, rows) = asc.split_once(&format!("{tile}\n")).unwrap();
    heading.len() + tile.len() + 1 + row * (rows.find('\n').unwrap() + 1) + column
}

fn is_set(asc: &str, bit: &Bit) -> bool {
    asc.as_bytes()[offset(asc, bit)] == b'1'
}

/// `B_SIGNED` of the DSP that multiplies one factor's fraction by the other's integer part: its A is unsigned.
fn dsp_setting(asc: &str) -> Bit {
    let mut signs = asc.lines().filter_map(|line| line.strip_prefix(".dsp2_tile ")?.split_once(' ')).map(|(x, y)| {
        let above = y.parse::<usize>().unwrap() + 1;
        ((format!(".dsp2_tile {x} {y}"), 6, 7), (format!(".dsp3_tile {x} {above}"), 1, 7))
    });
    signs.find(|(a_signed, b_signed)| !is_set(asc, a_signed) && is_set(asc, b_signed)).unwrap().1
}

/// Of the logic cell that drives the LEDs' pin: the bits that are set to route its inputs, and those set in its LUT.
fn route_and_lut(hardware: &Hardware, image: &[u8], asc: &str) -> [Vec<Bit>; 2] {
    const INPUT_COLUMNS: Range<usize> = 26..36;
    const LUT_COLUMNS: Range<usize> = 36..44;
    let (_, _, pad) = hardware.platform.pinout.bits().find(|(port, ..)| port.name == "led").unwrap();
    let (netlist, _) = netlist::unpacked(&hardware.platform, image, tempdir().unwrap().path(), &|_| {}).unwrap();
    let driver = netlist.lines().find(|line| line.starts_with("/* FF") && line.contains(&format!(" pad_{pad} ")));
    let place: Vec<usize> = driver.unwrap().split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let (tile, row) = (format!(".logic_tile {} {}", place[0], place[1]), 2 * place[2]);
    [INPUT_COLUMNS, LUT_COLUMNS].map(|columns| {
        let bits = columns.flat_map(|column| [row, row + 1].map(|row| (tile.clone(), row, column)));
        bits.filter(|bit| is_set(asc, bit)).collect()
    })
}

#[test]
#[ignore = "needs yosys, nextpnr and Verilator"]
fn one_flipped_bit_of_a_dsps_settings_a_route_or_a_lut_fails_verify() {
    let hardware = playing(FULLEST, &["export function render(i) { rgb((-0.3 - i / 20) * (-0.2 - i / 30), 0.5, 0) }"]);
    let image = build(&hardware).image;
    let verify = |image: &[u8]| verify(&hardware, image, 30);
    verify(&image).unwrap();
    let folder = as_text(&image);
    let asc = fs::read_to_string(folder.path().join("top.asc")).unwrap();
    let is_noticed = |bit: &Bit| {
        let mut changed = asc.clone().into_bytes();
        changed[offset(&asc, bit)] ^= 1;
        // It is packed again, so that its CRC is right.
        fs::write(folder.path().join("top.asc"), changed).unwrap();
        ICEPACK.find().unwrap().run_checked(folder.path(), ["top.asc", "top.bin"]).unwrap();
        let mut flipped = fs::read(folder.path().join("top.bin")).unwrap();
        flipped.extend(&image[flipped.len()..]);
        let Err(error) = verify(&flipped) else { return false };
        assert!(!format!("{error:#}").contains("failed"), "a tool failed, so the design never ran: {error:#}");
        true
    };
    let [route, lut] = route_and_lut(&hardware, &image, &asc);
    assert!(is_noticed(&dsp_setting(&asc)), "the DSP's setting");
    assert!(is_noticed(&route[0]), "the route");
    // A LUT has entries that its inputs never select. But the pin goes high, so one of those that are set is selected.
    assert!(lut.iter().any(is_noticed), "the LUT");
}
