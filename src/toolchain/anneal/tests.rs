//! That the annealer shortens wires, and that nextpnr accepts what it makes.

use super::grid::CELLS_PER_TILE;
use super::netlist::Netlist;
use super::{BIND_SCRIPT, Cost, Place, improve};
use crate::toolchain::place::{FIRST_PLACEMENT, ROUTE_BY_SCRIPT};
use crate::toolchain::tools::{NEXTPNR, YOSYS};
use serde_json::{Value as Json, json};
use std::collections::HashSet;
use std::fs;

const SIDE: usize = 5;
const CELLS: usize = 190;
/// The first cells make a chain, up the first column.
const CHAINED: usize = 13;

/// A ring of cells, with flip-flops of two kinds and a carry chain, on a small grid that it nearly fills.
fn scrambled() -> Json {
    let (carry_wire, enable_wire) = (|cell: usize| 1000 + cell, |kind: usize| 20 + kind);
    let cell = |number: usize| {
        let (tile, slot) = (number / CELLS_PER_TILE, number % CELLS_PER_TILE);
        let (is_chained, has_flop) = (number < CHAINED, number.is_multiple_of(3));
        let wires = |is_there: bool, wire: usize| if is_there { vec![wire] } else { Vec::new() };
        let description = json!({
            "type": "ICESTORM_LC",
            "parameters": { "CARRY_ENABLE": u8::from(is_chained).to_string(), "DFF_ENABLE": u8::from(has_flop).to_string() },
            "attributes": { "NEXTPNR_BEL": format!("X{}/Y{}/lc{slot}", 1 + tile / SIDE, 1 + tile % SIDE), "BEL_STRENGTH": "1" },
            "port_directions": { "O": "output", "COUT": "output", "I0": "input", "CIN": "input", "CEN": "input" },
            "connections": {
                "O": [number],
                "I0": [(number + 77) % CELLS],
                "COUT": wires(number + 1 < CHAINED, carry_wire(number + 1)),
                "CIN": wires(is_chained && number > 0, carry_wire(number)),
                "CEN": wires(has_flop, enable_wire(tile % 2)),
            },
        });
        (format!("{number:03}"), description)
    };
    json!({ "modules": { "top": { "cells": (0..CELLS).map(cell).collect::<serde_json::Map<_, _>>() } } })
}

fn places(netlist: &Netlist) -> Vec<Place> {
    netlist.bels.iter().map(|bel| [bel.x, bel.y]).collect()
}

#[test]
fn the_wires_get_shorter_and_a_carry_chain_stays_whole() {
    let given = serde_json::to_vec(&scrambled()).unwrap();
    let improved = improve(&given, 1).unwrap();
    let [before, after] =
        [&given, &improved].map(|json| Netlist::read(&mut serde_json::from_slice(json).unwrap()).unwrap());
    let [long, short] = [&before, &after].map(|netlist| Cost::new(netlist, &places(netlist)).wire_length());
    assert!(short < long / 3.0, "{long} to {short}");

    let taken: HashSet<_> = after.bels.iter().map(|bel| (bel.x, bel.y, &bel.name)).collect();
    let old_tiles = places(&before);
    assert_eq!(taken.len(), CELLS);
    assert!(places(&after).iter().all(|place| old_tiles.contains(place)));
    let foot = &after.bels[0];
    for (number, bel) in after.bels[..CHAINED].iter().enumerate() {
        let wanted = (foot.x, foot.y + (number / CELLS_PER_TILE) as i16, format!("lc{}", number % CELLS_PER_TILE));
        assert_eq!((bel.x, bel.y, bel.name.clone()), wanted);
    }
    assert!(improve(&given, 1).unwrap() == improved && improve(&given, 2).unwrap() != improved);
}

/// Registers on both edges, with many enables and resets, that short wires would put in one tile; and a carry chain.
const MIXED_CONTROLS: &str = "module top(input clock, output led);
    reg [15:0] count = 0;
    reg [63:0] ring = 1;
    always @(posedge clock) count <= count + 1;
    genvar n;
    for (n = 0; n < 64; n = n + 1) begin
        wire next = ring[(n + 1) % 64] ^ ring[(n + 7) % 64] & ring[(n + 20) % 64] ^ count[15];
        if (n % 5 == 0) always @(negedge clock) ring[n] <= next;
        else always @(posedge clock) if (count[n % 3]) ring[n] <= count[4 + n % 2] ? 0 : next;
    end
    assign led = ring[0];
endmodule";

#[test]
#[ignore = "needs yosys and nextpnr"]
fn nextpnr_finds_the_placement_legal_and_one_with_two_cells_exchanged_not() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    let nextpnr = |files: &str| {
        NEXTPNR.find().unwrap().run_checked(folder.path(), format!("--up5k --package sg48 {files}").split(' '))
    };
    write("top.v", MIXED_CONTROLS.as_bytes());
    write("top.pcf", b"set_io clock 20\nset_io led 18\n");
    write("bind.py", BIND_SCRIPT.as_bytes());
    YOSYS.find().unwrap().run_checked(folder.path(), ["-p", "synth_ice40 -json top.json", "top.v"]).unwrap();
    nextpnr(FIRST_PLACEMENT).unwrap();
    let improved = improve(&fs::read(folder.path().join("first.json")).unwrap(), 1).unwrap();
    write("placed.json", &improved);
    nextpnr(ROUTE_BY_SCRIPT).unwrap();

    // The counter's tiles are full of flip-flops on the rising edge.
    let mut document: Json = serde_json::from_slice(&improved).unwrap();
    let cells = document["modules"]["top"]["cells"].as_object_mut().unwrap();
    let [falling, counting] = ["NEG_CLK", "CARRY_ENABLE"].map(|setting| {
        let has =
            |cell: &Json, setting: &str| cell["parameters"][setting].as_str().is_some_and(|bits| bits.ends_with('1'));
        cells.iter().filter(|(_, cell)| has(cell, setting) && has(cell, "DFF_ENABLE")).nth(3).unwrap().0.clone()
    });
    let place = cells[&falling]["attributes"].take();
    cells[&falling]["attributes"] = std::mem::replace(&mut cells[&counting]["attributes"], place);
    write("placed.json", document.to_string().as_bytes());
    assert!(nextpnr(ROUTE_BY_SCRIPT).unwrap_err().to_string().contains("cannot be at"));
}

#[test]
fn what_is_no_placement_is_an_error() {
    assert!(improve(b"{}", 1).is_err() && improve(br#"{"modules": {"top": {"cells": {"a": {}}}}}"#, 1).is_err());
}
