//! The real programmers, on models of the boards.

use super::super::*;
use crate::board::Board;
use crate::project::verify::verify_tour;
use crate::sim::Engine;
use crate::sim::stimulus::Stimulus;
use crate::tests::support::{MS, hardware};
use crate::tests::usb::{OLD, UsbBoard};
use crate::toolchain::bitstream::PREAMBLE;
use crate::toolchain::tools::{ICEPROG, OPENFPGALOADER, Program};

const PAIRS: [(Board, Program); 6] = [
    (Board::Upduino, ICEPROG),
    (Board::Upduino, OPENFPGALOADER),
    (Board::AlchitryCu, ICEPROG),
    (Board::AlchitryCuV2, OPENFPGALOADER),
    (Board::IceBreaker, ICEPROG),
    (Board::PicoIce, DFU_UTIL),
];

/// As a build's is: a preamble, a gap where a pico-ice has its log, and content that ends inside a page.
fn image(bytes: usize) -> Vec<u8> {
    let mut image: Vec<u8> =
        PREAMBLE.into_iter().chain((0..).map(|index: u32| (index % 251) as u8)).take(bytes).collect();
    image[Board::PicoIce.spec().flash.log()].fill(ERASED);
    image
}

/// Writes an image, and empties the log. Gives what the user is told.
fn flash(usb: &UsbBoard, board: Board, program: Program, bytes: &[u8]) -> Result<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("top.bin"), bytes).unwrap();
    let image = Image { bytes, folder: folder.path(), log: Some(board.spec().flash.log()) };
    let told = write(&usb.plugged_into(program.find().unwrap()), board.spec(), &image, &|_| {})?;
    Ok(told.unwrap_or_default().to_owned())
}

#[test]
#[ignore = "needs iceprog, openFPGALoader and dfu-util"]
fn each_writes_the_image_and_empties_a_used_log_on_a_board_that_has_no_bitstream() {
    const UNTOUCHED_FROM: usize = 0x3_0000;
    for (board, program) in PAIRS {
        let (usb, image, layout) = (UsbBoard::new(board.spec()), image(150_001), board.spec().flash);
        assert!(!flash(&usb, board, program, &image).unwrap().contains("warning"));
        let (held, name) = (usb.flash(), format!("{board:?} {}", program.name));
        assert!(held.starts_with(&image) && held[layout.log()].iter().all(|&byte| byte == ERASED), "{name}");
        assert!((UNTOUCHED_FROM..layout.bytes).all(|at| held[at] == OLD || layout.log().contains(&at)), "{name}");
    }
}

#[test]
#[ignore = "needs iceprog, openFPGALoader and dfu-util"]
fn each_fault_is_named_and_the_board_can_be_flashed_afterwards() {
    for (board, program) in [PAIRS[0], PAIRS[1], PAIRS[3], PAIRS[5]] {
        let (mut usb, image) = (UsbBoard::new(board.spec()), image(120_000));
        let mut faults = vec![("absent", "was found"), ("pulled", "part way")];
        if program != DFU_UTIL {
            faults.extend([("locked", "write-protected"), ("no-start", "did not start")]);
        }
        // iceprog says the same of a board that it may not open as of one that is absent.
        if program != ICEPROG {
            faults.push(("no-permission", "udev"));
        }
        for (fault, cause) in faults {
            usb.fault = fault;
            usb.set_flash(&vec![OLD; board.spec().flash.bytes]);
            let error = flash(&usb, board, program, &image).unwrap_err().to_string();
            assert!(error.contains(cause), "{board:?} {} {fault}: {error}", program.name);
            if fault == "pulled" {
                usb.fault = "";
                flash(&usb, board, program, &image).unwrap();
                assert!(usb.flash().starts_with(&image));
            }
        }
    }
}

#[test]
#[ignore = "needs dfu-util"]
fn a_pico_ice_is_sent_320_kb_at_most_and_status_10_is_a_warning() {
    let (board, most) = (Board::PicoIce, 320 * 1024);
    let mut usb = UsbBoard::new(board.spec());
    let error = flash(&usb, board, DFU_UTIL, &image(most + 1)).unwrap_err().to_string();
    assert!(error.contains("only 217088") && usb.flash().iter().all(|&byte| byte == OLD), "{error}");
    usb.fault = "no-start";
    assert!(flash(&usb, board, DFU_UTIL, &image(most)).unwrap().starts_with("warning"));
    assert!(usb.flash().starts_with(&image(most)));
}

#[test]
#[ignore = "needs yosys, nextpnr, iceprog and Verilator"]
fn the_default_ring_plays_from_what_iceprog_leaves() {
    let ring = hardware("ring", "");
    let usb = UsbBoard::new(ring.platform.board);
    assert!(usb.build_and_flash(&ring).unwrap().starts_with("flashed the upduino"));
    let first_set = Stimulus { end_us: 60 * MS, ..Stimulus::default() };
    assert!(verify_tour(&ring, Engine::Bitstream, Some(&usb.flash()), first_set, &|_| {}).unwrap().pictures > 0);
}
