//! What every board in the list must do.

use super::support::*;
use crate::board::{BOARDS, BoardSpec, UPDUINO, pcf};
use crate::designs::{self, FAMILIES, Family, Hardware};
use crate::project::verify::verify;
use crate::project::wiring::{PartKind, Wiring, drawing};
use crate::sim::Engine;
use crate::support::diagnostic::{Report, Source};
use std::collections::BTreeSet;
use std::path::Path;

/// Each design with each board that it runs on.
fn on_boards() -> impl Iterator<Item = (&'static dyn Family, &'static BoardSpec)> {
    FAMILIES
        .iter()
        .flat_map(|&family| BOARDS.iter().map(move |&board| (family, board)))
        .filter(|(family, board)| family.runs_on(board))
}

/// A playlist gets one show, as the built-in ones take long to compile and make no difference to the logic.
fn on_board(name: &str, board: &BoardSpec) -> Hardware {
    let show = if designs::named(name).unwrap().has_playlist() { "show = { text = 'a' }" } else { "" };
    hardware(name, &format!("board = '{}'; {show}", board.name))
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
fn a_table_agrees_with_itself() {
    for board in BOARDS {
        assert!(board.header().iter().all(|(_, pad)| board.is_free(pad)), "{}", board.name);
        assert!(board.reserved.iter().all(|reserved| !board.is_free(reserved.pad)), "{}", board.name);
        for (port, pad) in [("uart_rx", board.serial.rx_pad), ("uart_tx", board.serial.tx_pad)] {
            assert!(board.reservation(pad).unwrap().ports.contains(&port), "{}", board.name);
        }
    }
}

/// Its clock is on the PLL's own pad.
fn needs_the_pad_primitive(board: &BoardSpec) -> bool {
    board.clock_pad == board.pll_pad
}

#[test]
fn top_has_the_pll_that_its_clock_pad_needs_and_a_port_for_each_pin() {
    for (layout, hardware) in layouts() {
        let (board, verilog) = (hardware.platform.board, hardware.verilog().unwrap());
        let (has_pll, is_pad) = (hardware.rate().is_exact(), needs_the_pad_primitive(board));
        let found = ["SB_PLL40_PAD", "SB_PLL40_CORE"].map(|primitive| verilog.contains(primitive));
        assert_eq!(found, [has_pll && is_pad, has_pll && !is_pad], "{layout} on {}", board.name);

        let ports = verilog.split_once("module top(").unwrap().1.split_once(')').unwrap().0;
        let text = hardware.platform.pinout.pcf(board);
        let pins = pcf::parse(&mut Report::new(Source { name: String::new(), text }));
        let pins: BTreeSet<&str> = pins.iter().map(|pin| pin.port.as_str()).collect();
        assert_eq!(ports.split(',').collect::<BTreeSet<&str>>(), pins, "{layout} on {}", board.name);
    }
}

/// The pads that `top` holds, with their levels.
fn held(design: &str, settings: &str) -> Vec<String> {
    let job = hardware(design, settings).job().unwrap();
    let level = |port: &str| job.verilog.split_once(&format!("{port} = 1'b")).unwrap().1[..1].to_owned();
    let lines = job.pcf.lines().map(|line| line.split(' ').collect::<Vec<&str>>());
    lines
        .filter(|words| words[1].starts_with("board_"))
        .map(|words| format!("{}={}", words[2], level(words[1])))
        .collect()
}

#[test]
fn pads_that_must_not_float_are_held() {
    assert_eq!(held("wand", "board = 'pico-ice'"), ["37=0"]);
    assert_eq!(held("ring", "board = 'icebreaker'"), ["12=1", "13=1"]);
    let panel = |rows: u32| {
        held("pixel", &format!("board = 'icebreaker'; chip = 'hub75'; height = {rows}; show = {{ text = 'a' }}"))
    };
    assert_eq!([16, 32, 64].map(|rows| panel(rows)[2..].join(" ")), ["31=0 28=0", "28=0", ""]);
}

#[test]
fn an_emitted_pin_file_is_taken_back() {
    let folder = tempfile::tempdir().unwrap();
    for board in BOARDS {
        let emitted = on_board("panel", board).platform.pinout.pcf(board);
        std::fs::write(folder.path().join("top.pcf"), &emitted).unwrap();
        let project =
            project_in(folder.path(), &format!("design = 'panel'\nboard = '{}'\npcf = 'top.pcf'", board.name));
        assert_eq!(project.unwrap().hardware.platform.pinout.pcf(board), emitted);
    }
}

/// The pads are typed again from the makers' pin files, so that a slip in a table is caught.
#[test]
fn the_boards_own_parts_and_the_hub75_pmod_are_where_their_makers_have_them() {
    let pads = |design: &str, settings: &str, ports: &str| {
        let pinout = hardware(design, settings).platform.pinout;
        let pad = |name: &str| pinout.bits().find(|bit| bit.1 == name).map_or("-", |bit| bit.2);
        ports.split(' ').map(pad).collect::<Vec<&str>>().join(" ")
    };
    let own = |board: &str| {
        let ports = "crystal uart_rx uart_tx button_pattern_n led_red_n led_green_n led_blue_n flash_mosi flash_miso";
        pads("selftest", &format!("board = '{board}'"), ports)
    };
    assert_eq!(own("icebreaker"), "35 6 9 10 11 37 - 14 17");
    assert_eq!(own("pico-ice"), "35 27 25 10 41 39 40 14 17");
    assert_eq!(own("icesugar"), "35 4 6 18 40 41 39 14 17");
    let ribbon = "rgb_top[2] rgb_top[1] rgb_top[0] rgb_bottom[2] rgb_bottom[1] rgb_bottom[0] blank latch panel_clock \
                  row[0] row[1] row[2] row[3] row[4]";
    let pixel = "board = 'icebreaker'; chip = 'hub75'; height = 64; show = { text = 'a' }";
    assert_eq!(pads("pixel", pixel, ribbon), "4 2 47 3 48 46 42 36 32 43 38 34 31 28");
    assert_eq!(pads("panel", "board = 'icebreaker'", ribbon), "4 2 47 3 48 46 42 36 32 43 38 34 31 -");
}

#[test]
fn a_pin_that_cannot_work_is_refused_with_the_reason() {
    let cases = [
        ("icebreaker", "led = 35", "reserved for the 12 MHz clock"),
        ("icebreaker", "led = 10", "reserved for the board's button"),
        ("icebreaker", "led = 'P1A5'", "its pins are P1A1 P1A2"),
        ("icebreaker", "led = 43", "pin P1B1 is used twice"),
        ("pico-ice", "led = 37", "reserved for the SRAM's select"),
        ("icesugar", "led = 4", "reserved for the USB serial port"),
    ];
    for (board, pin, reason) in cases {
        let text = format!("design = 'ring'\nboard = '{board}'\n[pins]\n{pin}");
        let error = project_in(Path::new("."), &text).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn a_pin_that_is_taken_gets_a_list_of_those_that_work() {
    for board in BOARDS {
        let taken =
            board.pin_name(on_board("ring", board).platform.pinout.bits().find(|bit| bit.1 == "led").unwrap().2);
        let load = |pin: &str| {
            let text = format!("design = 'ring'\nboard = '{}'\npins.button_brightness_n = '{pin}'", board.name);
            project_in(Path::new("."), &text)
        };
        let error = load(&taken).unwrap_err().to_string();
        let free: Vec<&str> = error.split_once("the free pins are ").expect(&error).1.split_whitespace().collect();
        assert!(free.len() > 9 && free.iter().all(|pin| load(pin).is_ok()), "{error}");
    }
}

/// To route every design for these too would take long, so `make prove` does that.
#[test]
#[ignore = "needs yosys, nextpnr and Verilator"]
fn a_small_design_builds_for_each_board_that_needs_the_pad_primitive() {
    let settings = |board: &str| format!("board = '{board}'; clock = 'external'; leds = 25");
    for board in BOARDS.iter().filter(|board| needs_the_pad_primitive(board)) {
        assert!(built("selftest", &settings(board.name)).fmax_mhz > 24.0, "{}", board.name);
    }
    let verdict =
        verify(&hardware("selftest", &settings("icebreaker")), Engine::Bitstream, None, 5 * MS, &|_| {}).unwrap();
    assert!(verdict.pictures == 1 && verdict.notes[0].contains("top.bin, unpacked"));
}

/// `make prove` builds every design for every board, and `pixel` has a test of its own.
#[test]
#[ignore = "needs yosys and nextpnr"]
fn each_design_builds_for_the_upduino_and_one_for_each_other_board() {
    let is_sampled = |(family, board): &(&dyn Family, &BoardSpec)| {
        if board.name == UPDUINO.name {
            !family.has_playlist()
        } else {
            !needs_the_pad_primitive(board) && family.name() == "cube"
        }
    };
    for (family, board) in on_boards().filter(is_sampled) {
        let name = family.name();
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

#[test]
fn the_manual_lists_each_boards_free_pins_and_a_rule_can_have_any() {
    let manual = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/boards.md"));
    for board in BOARDS.iter().filter(|board| board.ultra_plus) {
        let pins = Wiring::of(&on_board("pixel", board)).free_pins;
        let row = format!("| `{}` | {} |", board.name, pins.join(" "));
        assert!(manual.contains(&row), "{row}");
        for pin in pins {
            let rule = format!("rule = [{{ pin = '{pin}', do = 'next' }}]");
            let ruled = hardware("pixel", &format!("board = '{}'; show = {{ text = 'a' }}; {rule}", board.name));
            assert!(!Wiring::of(&ruled).free_pins.contains(&pin));
        }
    }
}
