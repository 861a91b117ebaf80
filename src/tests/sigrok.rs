//! sigrok's decoders read our waveforms, and must agree with our own.

use super::support::*;
use crate::color::Rgb;
use crate::designs::Hardware;
use crate::protocol;
use crate::sim::{Action, Engine, Simulation};

/// Gives our decoders' frames and notes, and the annotations of each of sigrok's.
fn both(
    hardware: &Hardware,
    simulation: Simulation,
    decoders: &[(&str, &str)],
) -> (Vec<Vec<Rgb>>, Vec<String>, Vec<Vec<String>>) {
    let folder = tempfile::tempdir().unwrap();
    let vcd = folder.path().join("pins.vcd");
    let simulation = Simulation { engine: Engine::Verilog, vcd: Some(vcd.clone()), ..simulation };
    let mut notes = Vec::new();
    let frames = collect(|sink| simulation.run(hardware, sink, &|_| {}).map(|made| notes = made));
    let annotations = |&(decoder, row): &(&str, &str)| {
        let arguments = ["-I", "vcd:downsample=10", "-P", decoder, "-A", row, "-i"];
        let output =
            std::process::Command::new("sigrok-cli").args(arguments).arg(&vcd).output().expect("sigrok-cli is needed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .map(|line| line.split_once(": ").unwrap().1.to_lowercase())
            .collect()
    };
    (frames.into_iter().map(|(_, picture)| picture).collect(), notes, decoders.iter().map(annotations).collect())
}

fn hex(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[ignore = "needs Verilator and sigrok-cli"]
fn ws281x_and_uart() {
    let upload = words("led 3 #5a7");
    let simulation = Simulation {
        end_us: 60 * MS,
        events: vec![at(25 * MS, Action::Upload(upload.clone()))],
        ..Simulation::default()
    };
    let decoders = [
        ("rgb_led_ws281x:din=led", "rgb_led_ws281x=rgb"),
        ("uart:rx=uart_rx:tx=uart_tx:baudrate=9600", "uart=rx-data"),
        ("uart:rx=uart_rx:tx=uart_tx:baudrate=9600", "uart=tx-data"),
    ];
    let (frames, notes, theirs) = both(&hardware("ring", ""), simulation, &decoders);
    assert!(frames.len() >= 4);
    assert_eq!(theirs[0], frames.concat().iter().map(|led| format!("#{led}")).collect::<Vec<_>>());
    let answer = protocol::acceptance(&protocol::bytes(&upload));
    assert_eq!((&theirs[1], &theirs[2]), (&hex(&protocol::bytes(&upload)), &hex(&answer)));
    assert_eq!(notes, [format!("uart_tx answered {answer:02X?}")]);
}

#[test]
#[ignore = "needs Verilator and sigrok-cli"]
fn spi_to_the_strip_and_from_the_flash() {
    let hardware = hardware("wand", "");
    let simulation = Simulation {
        end_us: 4900,
        events: vec![at(2500, Action::Press(crate::model::player::Button::Pattern))],
        ..Simulation::default()
    };
    let decoders = [
        ("spi:clk=led_clock:mosi=led_data", "spi=mosi-data"),
        ("spi:clk=flash_sck:miso=flash_miso:cs=flash_cs_n", "spi=miso-data"),
    ];
    let (frames, _, theirs) = both(&hardware, simulation, &decoders);
    let colors = |column: &Vec<Rgb>| {
        column.iter().flat_map(|&Rgb([red, green, blue])| [0xFF, blue, green, red]).collect::<Vec<u8>>()
    };
    assert_eq!(frames.len(), 4);
    assert_eq!(
        theirs[0],
        hex(&frames.iter().flat_map(|column| [vec![0; 4], colors(column), vec![0; 12]].concat()).collect::<Vec<u8>>())
    );
    assert!(theirs[1].concat().contains(&hex(&hardware.flash_content().unwrap().unwrap()[..16]).concat()));
}
