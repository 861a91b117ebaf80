//! A scrambled ring of cells, with flip-flops of two kinds and a carry chain, on a small grid that it nearly fills.

use super::grid::{CELLS_PER_TILE, Grid};
use super::netlist::Netlist;
use super::{Cost, Place, improve};
use serde_json::{Value as Json, json};
use std::collections::HashSet;

const SIDE: usize = 5;
const CELLS: usize = 190;
/// The first cells make a chain, up the first column.
const CHAINED: usize = 13;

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
fn the_wires_get_shorter_and_every_tile_stays_legal() {
    let given = serde_json::to_vec(&scrambled()).unwrap();
    let improved = improve(&given, 1).unwrap();
    let [before, after] =
        [&given, &improved].map(|json| Netlist::read(&mut serde_json::from_slice(json).unwrap()).unwrap());
    let [long, short] = [&before, &after].map(|netlist| Cost::new(netlist, &places(netlist)).wire_length());
    assert!(short < long / 3.0, "{long} to {short}");

    let taken: HashSet<_> = after.bels.iter().map(|bel| (bel.x, bel.y, &bel.name)).collect();
    let (grid, old_tiles) = (Grid::new(&after).unwrap(), places(&before));
    assert_eq!(taken.len(), CELLS);
    assert!(places(&after).iter().all(|place| old_tiles.contains(place) && grid.is_legal(grid.tile(*place).unwrap())));
    let foot = &after.bels[0];
    for (number, bel) in after.bels[..CHAINED].iter().enumerate() {
        let wanted = (foot.x, foot.y + (number / CELLS_PER_TILE) as i16, format!("lc{}", number % CELLS_PER_TILE));
        assert_eq!((bel.x, bel.y, bel.name.clone()), wanted);
    }
    assert!(improve(&given, 1).unwrap() == improved && improve(&given, 2).unwrap() != improved);
}

#[test]
fn what_is_no_placement_is_an_error() {
    assert!(improve(b"{}", 1).is_err() && improve(br#"{"modules": {"top": {"cells": {"a": {}}}}}"#, 1).is_err());
}
