//! What every board in the list must do.

use super::support::*;
use crate::board::{BOARDS, BoardSpec};
use crate::designs::{FAMILIES, Family, Hardware};
use crate::project::wiring::{PartKind, Wiring, drawing};
use std::path::Path;

/// Each design with each board that it runs on.
fn on_boards() -> impl Iterator<Item = (&'static dyn Family, &'static BoardSpec)> {
    FAMILIES
        .iter()
        .flat_map(|&family| BOARDS.iter().map(move |&board| (family, board)))
        .filter(|(family, board)| family.runs_on(board))
}

fn on_board(name: &str, board: &BoardSpec) -> Hardware {
    hardware(name, &format!("board = '{}'", board.name))
}

/// Each layout of pins on each board, by name.
fn layouts() -> impl Iterator<Item = (&'static str, Hardware)> {
    let panels = BOARDS.iter().filter(|board| board.ultra_plus).map(|board| {
        let settings = format!("board = '{}'; chip = 'hub75'; height = 64; show = {{ text = 'a' }}", board.name);
        ("pixel-hub75", hardware("pixel", &settings))
    });
    on_boards().map(|(family, board)| (family.name(), on_board(family.name(), board))).chain(panels)
}

/// `make constraints` runs this with `WRITE_CONSTRAINTS` set.
#[test]
fn constraints_has_the_pin_file_of_each_design_on_each_board() {
    for (layout, hardware) in layouts() {
        let board = hardware.platform.board;
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("constraints/{layout}-{}.pcf", board.name));
        let heading =
            format!("# {layout} on the {}. `make constraints` writes this from {}.toml.", board.title, board.name);
        let wanted = format!("{heading}\n{}", hardware.platform.pinout.pcf(board));
        if std::env::var_os("WRITE_CONSTRAINTS").is_some() {
            std::fs::write(&path, &wanted).unwrap();
        }
        let found = std::fs::read_to_string(&path).unwrap_or_default();
        assert!(
            found.lines().eq(wanted.lines()),
            "{path:?} differs; if that is meant, run `make constraints`:\n{wanted}"
        );
    }
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn each_builds_for_each_board() {
    for (name, board) in on_boards().map(|(family, board)| (family.name(), board)) {
        let report = built(name, &format!("board = '{}'", board.name));
        assert!((23.9..=24.0).contains(&report.clock_mhz) && report.fmax_mhz > report.clock_mhz, "{name}");
    }
}

#[test]
fn the_wiring_has_every_pin_that_is_not_wired_on_the_board() {
    for (family, board) in on_boards() {
        let hardware = on_board(family.name(), board);
        let wiring = Wiring::of(&hardware);
        let wires: Vec<_> = wiring.parts.iter().flat_map(|part| &part.wires).collect();
        for (_, port, pad) in hardware.platform.pinout.bits() {
            let is_on_board =
                pad == board.clock_pad || port.starts_with("status") || board.reserved.iter().any(|pin| pin.pad == pad);
            assert_eq!(
                wires.iter().any(|wire| wire.port == port && wire.pin == board.pin_name(pad)),
                !is_on_board,
                "{port}"
            );
        }
        assert!(wiring.parts.iter().all(|part| part.kind != PartKind::Other), "{}", family.name());
        let drawn = drawing::svg(&wiring);
        assert_eq!(
            drawn
                .lines()
                .filter(|line| line.contains("<path")
                    && line.contains("stroke-width='2'")
                    && line.matches('H').count() == 2)
                .count(),
            wires.len()
        );
    }
}
