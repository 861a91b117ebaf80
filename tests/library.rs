//! The public API, as another crate sees it.

use glowgate::cube::{Host, LinkTable, adalight_frame};
use glowgate::parts::{LedOutput, Lis3dh, PixelOutput, SensorRange, UartTransmitter};
use glowgate::{Board, BuildOptions, Result};

#[test]
fn the_real_hosts_start_up_comes_out_byte_for_byte() -> Result<()> {
    let host = Host::new(8, 64)?.with_timing((400, 850), (850, 400))?;
    assert_eq!((host.configure().command, host.configure().data), (0x2A, vec![0x27, 0x54, 0x54, 0x27, 0x3F, 0x07]));
    let row = [0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x0F, 0x10, 0x08, 0x09, 0x0A, 0x0B, 0x0C, 0x0D, 0x0E];
    let mut table: Vec<u8> = [0x00, 0x10, 0x20, 0x30].iter().flat_map(|base| row.map(|link| link + base)).collect();
    table[0x38] = 0;
    let links = host.links(&vec![LinkTable::serpentine(64, 8)?; 8])?;
    assert_eq!((links.command, links.data), (0x2B, table.repeat(8)));
    assert_eq!((host.colors(&[[0; 3]; 512])?.command, host.read().command), (0x2C, 0x3A));
    assert_eq!(Host::new(1, 3)?.links(&[LinkTable::in_order(3)?])?.data, [1, 2, 0]);
    assert_eq!(adalight_frame(&[[1, 2, 3]; 258])?[..9], [0x41, 0x64, 0x61, 1, 1, 0x55, 1, 2, 3]);
    Ok(())
}

#[test]
fn impossible_sizes_are_errors() -> Result<()> {
    assert!(Host::new(17, 1).is_err() && Host::new(1, 0).is_err() && Host::new(1, 257).is_err());
    assert!(Host::new(1, 1)?.with_timing((0, 10), (10, 10)).is_err());
    assert!(Host::new(2, 2)?.colors(&[[0; 3]]).is_err() && Host::new(2, 2)?.links(&[LinkTable::in_order(2)?]).is_err());
    assert!(LinkTable::serpentine(10, 4).is_err() && LinkTable::serpentine(10, 0).is_err());
    assert!([&[1, 0][..], &[0, 1, 1], &[0, 9], &[]].iter().all(|slots| LinkTable::through(4, slots).is_err()));
    assert!(adalight_frame(&[]).is_err() && LedOutput::for_chip("ws9999", 1, Board::Upduino.clock_rate()).is_err());
    Ok(())
}

#[test]
fn a_slice_output_takes_long_strings() {
    assert!(
        ["ws2812b", "apa102"].iter().all(|chip| LedOutput::for_chip(chip, 5000, Board::Upduino.clock_rate()).is_ok())
    );
}

#[test]
fn the_wires_of_an_interface_are_ports() -> Result<()> {
    let (board, out) = (Board::Upduino, tempfile::tempdir().unwrap());
    let mut sensor = Lis3dh::new(board.clock_rate(), SensorRange::TwoG, 1_000_000)?;
    board.emit(&mut sensor, &[("wires_sck", "2"), ("wires_miso", "3")], out.path())?;
    let verilog = std::fs::read_to_string(out.path().join("top.v")).unwrap();
    assert!(verilog.contains("wires_sck = core$wires$sck;") && verilog.contains("core$wires$miso = wires_miso;"));
    Ok(())
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn rams_keep_their_bypass_logic_unless_the_user_gives_it_up() -> Result<()> {
    for (options, is_given_up) in [(BuildOptions::default(), false), (BuildOptions::default().no_rw_check(), true)] {
        let (board, out) = (Board::Upduino, tempfile::tempdir().unwrap());
        let pins = [("pixels_valid", "2"), ("data", "18")];
        board.build_with(
            &mut PixelOutput::one_wire("ws2812b", 300, board.clock_rate())?,
            &pins,
            out.path(),
            options,
        )?;
        let log = std::fs::read_to_string(out.path().join("logs/yosys.log")).unwrap();
        assert_eq!(log.contains("synth_ice40 -no-rw-check"), is_given_up);
    }
    Ok(())
}

#[test]
fn any_block_can_be_emitted_with_checked_pins() -> Result<()> {
    let (board, out) = (Board::AlchitryCu, tempfile::tempdir().unwrap());
    let mut block = UartTransmitter::new(board.clock_rate(), 9600);
    board.emit(&mut block, &[("pin", "A2"), ("valid", "A3")], out.path())?;
    let pcf = std::fs::read_to_string(out.path().join("top.pcf")).unwrap();
    assert_eq!(pcf, "set_io clock P7\nset_io valid L1  # header A3\nset_io pin M1  # header A2\n");
    for (pins, cause) in [
        ([("pin", "A2"), ("valid", "A2")], "used twice"),
        ([("pin", "A2"), ("data[0]", "A3")], "has no pin"),
        ([("pn", "A2"), ("valid", "Z9")], "no pin"),
    ] {
        assert!(board.emit(&mut block, &pins, out.path()).unwrap_err().to_string().contains(cause));
    }
    Ok(())
}
