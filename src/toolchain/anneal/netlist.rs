//! A placed netlist, as nextpnr writes and reads it.

use anyhow::{Context, Result};
use serde_json::{Map, Value as Json};
use std::collections::{BTreeMap, HashMap};

const LOGIC_CELL: &str = "ICESTORM_LC";
/// These may change places with others of their type.
const BLOCKS: [&str; 3] = ["ICESTORM_RAM", "ICESTORM_DSP", "ICESTORM_SPRAM"];
const BEL: &str = "NEXTPNR_BEL";
/// A cell whose `BEL_STRENGTH` is over this is where a constraint put it.
const WEAK: u32 = 1;
const LUT_INPUTS: [&str; 4] = ["I0", "I1", "I2", "I3"];
/// All the flip-flops of a tile share these.
const CONTROL_INPUTS: [&str; 3] = ["CLK", "CEN", "SR"];

// The UltraPlus's delays in nanoseconds, near enough to say which paths are the long ones.
const CLOCK_TO_OUTPUT_NS: f32 = 1.4;
const LUT_NS: f32 = 1.2;
const INTO_CARRY_NS: f32 = 0.65;
const ALONG_CARRY_NS: f32 = 0.35;
const SETUP_NS: f32 = 0.3;

/// Where a cell is: a tile, and a name within that.
#[derive(Clone, Debug)]
pub struct Bel {
    pub x: i16,
    pub y: i16,
    pub name: String,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Logic {
    /// The number of its flip-flop's set of [`CONTROL_INPUTS`], from 1; or 0 with no flip-flop.
    pub control_set: u16,
    /// The tile's tracks that its LUT takes, and that its control set does.
    pub lut_tracks: u8,
    pub control_tracks: u8,
    /// It is part of a carry chain, so it moves only with its whole tile.
    pub is_chained: bool,
    /// The chain goes on to the next cell.
    pub carries_on: bool,
    pub is_locked: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Logic(Logic),
    /// With its place in [`BLOCKS`].
    Block(usize),
    Fixed,
}

/// From a net's driver to one input.
#[derive(Clone, Debug)]
pub struct Connection {
    pub net: usize,
    pub sink: usize,
    /// The nets that the input leads on to in the same cycle, each with the delay.
    pub onward: Vec<(usize, f32)>,
    /// What it takes after the input if the path ends here.
    pub setup_ns: f32,
}

#[derive(Clone, Debug, Default)]
pub struct Net {
    pub driver: usize,
    /// The driver and the sinks.
    pub cells: Vec<usize>,
    /// When its value is there, if it comes from a register.
    pub start_ns: f32,
    /// A carry or a global net has wires of its own.
    pub is_dedicated: bool,
}

pub struct Netlist {
    pub kinds: Vec<Kind>,
    pub bels: Vec<Bel>,
    pub nets: Vec<Net>,
    pub connections: Vec<Connection>,
}

fn part<'a>(document: &'a mut Json, name: &str) -> Option<&'a mut Map<String, Json>> {
    document.get_mut("modules")?.as_object_mut()?.values_mut().next()?.get_mut(name)?.as_object_mut()
}

fn cells(document: &mut Json) -> Option<impl Iterator<Item = &mut Json>> {
    part(document, "cells").map(Map::values_mut)
}

/// Each connected port of a cell that has this direction, with its wire's number.
fn ports<'a>(cell: &'a Json, direction: &'a str) -> impl Iterator<Item = (&'a str, u64)> {
    let connections = cell["connections"].as_object().into_iter().flatten();
    let own = connections.filter(move |(port, _)| cell["port_directions"][port] == direction);
    own.filter_map(|(port, wires)| Some((port.as_str(), wires.get(0)?.as_u64()?)))
}

fn number(bits: &Json) -> u32 {
    bits.as_str().and_then(|bits| u32::from_str_radix(bits.trim(), 2).ok()).unwrap_or(0)
}

fn bel(cell: &Json) -> Option<Bel> {
    let (x, rest) = cell["attributes"][BEL].as_str()?.strip_prefix('X')?.split_once("/Y")?;
    let (y, name) = rest.split_once('/')?;
    Some(Bel { x: x.parse().ok()?, y: y.parse().ok()?, name: name.to_owned() })
}

impl Netlist {
    pub fn read(document: &mut Json) -> Result<Netlist> {
        let cells: Vec<&Json> = cells(document).context("it has no cells")?.map(|cell| &*cell).collect();
        let bels = cells.iter().map(|cell| bel(cell)).collect::<Option<Vec<Bel>>>().context("a cell has no place")?;
        let mut netlist = Netlist { kinds: Vec::new(), bels, nets: Vec::new(), connections: Vec::new() };
        // By wire: its net, and the port that drives that.
        let mut driven: HashMap<u64, (usize, &str)> = HashMap::new();
        for (driver, cell) in cells.iter().enumerate() {
            for (port, wire) in ports(cell, "output") {
                driven.insert(wire, (netlist.nets.len(), port));
                let is_dedicated = port == "COUT" || port.contains("GLOBAL");
                netlist.nets.push(Net { driver, cells: vec![driver], start_ns: CLOCK_TO_OUTPUT_NS, is_dedicated });
            }
        }
        let mut control_sets = BTreeMap::new();
        for (sink, cell) in cells.iter().enumerate() {
            let net_at = |port: &str| driven.get(&cell["connections"][port].get(0)?.as_u64()?).map(|&(net, _)| net);
            let is_set = |parameter: &str| number(&cell["parameters"][parameter]) != 0;
            let is_logic = cell["type"] == LOGIC_CELL;
            let mut logic = Logic { is_chained: is_set("CARRY_ENABLE"), ..Logic::default() };
            for (port, wire) in ports(cell, "input") {
                let Some(&(net, source)) = driven.get(&wire) else { continue };
                let is_lut_input = is_logic && LUT_INPUTS.contains(&port);
                let to_output = net_at("O").filter(|_| is_lut_input && !is_set("DFF_ENABLE")).map(|net| (net, LUT_NS));
                let to_carry = match port {
                    "I1" | "I2" => net_at("COUT").map(|net| (net, INTO_CARRY_NS)),
                    "CIN" => net_at("COUT").map(|net| (net, ALONG_CARRY_NS)),
                    _ => None,
                };
                let onward = to_output.into_iter().chain(to_carry).collect();
                let setup_ns = if is_lut_input { LUT_NS } else { SETUP_NS };
                netlist.connections.push(Connection { net, sink, onward, setup_ns });
                netlist.nets[net].cells.push(sink);
                logic.is_chained |= source == "COUT";
                logic.lut_tracks += u8::from(is_lut_input);
                logic.control_tracks += u8::from(CONTROL_INPUTS.contains(&port) && !netlist.nets[net].is_dedicated);
            }
            if is_set("DFF_ENABLE") {
                let next = control_sets.len() as u16 + 1;
                logic.control_set =
                    *control_sets.entry((CONTROL_INPUTS.map(net_at), is_set("NEG_CLK"))).or_insert(next);
            }
            logic.carries_on = net_at("COUT").is_some();
            logic.is_locked = number(&cell["attributes"]["BEL_STRENGTH"]) > WEAK;
            let block = BLOCKS.iter().position(|block| cell["type"] == *block).filter(|_| !logic.is_locked);
            netlist.kinds.push(if is_logic { Kind::Logic(logic) } else { block.map_or(Kind::Fixed, Kind::Block) });
        }
        netlist.nets.iter_mut().for_each(|net| net.cells.dedup());
        Ok(netlist)
    }
}

/// Puts the document's cells in these places, in the order in which they were read.
pub fn place(document: &mut Json, bels: &[Bel]) {
    // The first placement is made without timing, and the router must not inherit that.
    part(document, "settings").map(|settings| settings.remove("timing_driven"));
    for (cell, Bel { x, y, name }) in cells(document).into_iter().flatten().zip(bels) {
        cell["attributes"][BEL] = format!("X{x}/Y{y}/{name}").into();
    }
}
