//! Improves nextpnr's placement of a nearly full FPGA, by simulated annealing.
//!
//! With few cells free, nextpnr's placer leaves wires half again as long as they need be, and its router then takes many
//! minutes or never ends. Only the cells' places are changed here. nextpnr still routes the result and times it.

mod cost;
mod grid;
mod netlist;
#[cfg(test)]
mod tests;
mod timing;

use anyhow::{Context, Result};
use cost::Cost;
use grid::{CELLS_PER_TILE, Grid};
use netlist::{Bel, Kind, Netlist};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use timing::Place;

/// All the code that a placement depends on, for the key of a cached route.
pub const SOURCE: [&str; 6] = [
    include_str!("mod.rs"),
    include_str!("cost.rs"),
    include_str!("grid.rs"),
    include_str!("netlist.rs"),
    include_str!("timing.rs"),
    BIND_SCRIPT,
];
/// Has nextpnr take the placement.
pub const BIND_SCRIPT: &str = include_str!("bind.py");

/// A move that costs this many tiles of wire is taken about one time in three: at first, and in the end.
const FIRST_TEMPERATURE: f32 = 16.0;
const LAST_TEMPERATURE: f32 = 0.2;
const STEPS: usize = 100;
/// At each temperature.
const MOVES_PER_CELL: usize = 60;
/// One move in this many is of whole tiles, which is the only way for a carry chain or a register to travel.
const TILE_MOVE_ODDS: u32 = 12;
/// How far a move may go, in tiles, for each degree of the temperature; and at least.
const REACH_PER_DEGREE: f32 = 0.7;
const MIN_REACH: i16 = 2;

struct Annealer<'a> {
    netlist: &'a Netlist,
    grid: Grid,
    cost: Cost<'a>,
    places: Vec<Place>,
    bels: Vec<Bel>,
    /// The cells that are RAMs or multipliers.
    blocks: Vec<usize>,
    random: ChaCha8Rng,
    temperature: f32,
    /// The cells of the move that is being tried, each with its other place.
    moved: Vec<(usize, Place)>,
}

/// Takes and gives the JSON of a placed design. The same seed gives the same result.
pub fn improve(placed: &[u8], seed: u32) -> Result<Vec<u8>> {
    let mut document = serde_json::from_slice(placed)?;
    let netlist = Netlist::read(&mut document).context("cannot read nextpnr's placement")?;
    let places: Vec<Place> = netlist.bels.iter().map(|bel| [bel.x, bel.y]).collect();
    let mut annealer = Annealer {
        netlist: &netlist,
        grid: Grid::new(&netlist)?,
        cost: Cost::new(&netlist, &places),
        places,
        bels: netlist.bels.clone(),
        blocks: (0..netlist.kinds.len()).filter(|&cell| matches!(netlist.kinds[cell], Kind::Block(_))).collect(),
        random: ChaCha8Rng::seed_from_u64(seed.into()),
        temperature: FIRST_TEMPERATURE,
        moved: Vec::new(),
    };
    annealer.run();
    netlist::place(&mut document, &annealer.finish());
    Ok(serde_json::to_vec(&document)?)
}

impl Annealer<'_> {
    fn run(&mut self) {
        let cooling = (LAST_TEMPERATURE / self.temperature).powf(1.0 / STEPS as f32);
        for _ in 0..=STEPS {
            self.cost.reweigh(&self.places);
            for _ in 0..MOVES_PER_CELL * self.places.len() {
                let cell = self.random.gen_range(0..self.places.len());
                match self.netlist.kinds[cell] {
                    Kind::Logic(_) if self.random.gen_ratio(1, TILE_MOVE_ODDS) => self.move_tiles(cell),
                    Kind::Logic(_) => self.move_cell(cell),
                    Kind::Block(kind) => self.move_block(cell, kind),
                    Kind::Fixed => {}
                }
            }
            self.temperature *= cooling;
        }
    }

    fn finish(mut self) -> Vec<Bel> {
        self.grid.name_slots(&mut self.bels);
        self.bels.into_iter().zip(self.places).map(|(bel, [x, y])| Bel { x, y, ..bel }).collect()
    }

    fn near(&mut self, place: Place) -> Place {
        let reach = ((self.temperature * REACH_PER_DEGREE) as i16).max(MIN_REACH);
        place.map(|along| along + self.random.gen_range(-reach..=reach))
    }

    /// Puts the `moved` cells in their other places, and leaves them there if that costs little enough.
    fn try_move(&mut self) -> bool {
        let exchange = |moved: &mut [(usize, Place)], places: &mut [Place]| {
            moved.iter_mut().for_each(|(cell, other)| std::mem::swap(&mut places[*cell], other));
        };
        let delays_before = self.cost.delays(self.moved.iter().map(|&(cell, _)| cell), &self.places);
        exchange(&mut self.moved, &mut self.places);
        let cells = self.moved.iter().map(|&(cell, _)| cell);
        let growth =
            self.cost.propose(cells.clone(), &self.places) + self.cost.delays(cells, &self.places) - delays_before;
        let is_taken = growth <= 0.0 || self.random.r#gen::<f32>() < (-growth / self.temperature).exp();
        if is_taken {
            self.cost.accept();
        } else {
            exchange(&mut self.moved, &mut self.places);
        }
        self.moved.clear();
        is_taken
    }

    /// Exchanges a logic cell with what is in a slot near it.
    fn move_cell(&mut self, cell: usize) {
        let (from, to) = (self.places[cell], self.near(self.places[cell]));
        let (Some(mut source), Some(mut target)) = (self.grid.tile(from).copied(), self.grid.tile(to).copied()) else {
            return;
        };
        let slot = self.random.gen_range(0..CELLS_PER_TILE);
        let other = target[slot].replace(cell);
        source.iter_mut().filter(|own| **own == Some(cell)).for_each(|own| *own = other);
        let are_loose = from != to && self.grid.is_loose(Some(cell)) && self.grid.is_loose(other);
        if !are_loose || !self.grid.is_legal(&target) || !self.grid.is_legal(&source) {
            return;
        }
        self.moved.push((cell, to));
        self.moved.extend(other.map(|other| (other, from)));
        if self.try_move() {
            self.grid.set(from, source);
            self.grid.set(to, target);
        }
    }

    /// Exchanges a cell's tile, with any that a carry chain joins to it, for as many near them. Within their own column,
    /// they change places with those just above.
    fn move_tiles(&mut self, cell: usize) {
        let [x, mut y] = self.places[cell];
        while self.grid.joins_above([x, y - 1]) {
            y -= 1;
        }
        let height_from = |grid: &Grid, y: i16| 1 + (y..).take_while(|&row| grid.joins_above([x, row])).count() as i16;
        let (height, [to_x, to_y]) = (height_from(&self.grid, y), self.near([x, y]));
        // The other tiles' lowest and their count, and where each of the two runs goes.
        let (other, other_height, to, other_to) = if to_x == x {
            let above = height_from(&self.grid, y + height);
            ([x, y + height], above, [x, y + above], [x, y])
        } else {
            ([to_x, to_y], height, [to_x, to_y], [x, y])
        };
        if !self.grid.is_movable([x, y], height) || !self.grid.is_movable(other, other_height) {
            return;
        }
        let run = |from: Place, to: Place, height: i16| {
            (0..height).map(move |up| ([from[0], from[1] + up], [to[0], to[1] + up]))
        };
        let moves = run([x, y], to, height).chain(run(other, other_to, other_height));
        let tiles: Vec<_> = moves.filter_map(|(from, to)| Some((to, *self.grid.tile(from)?))).collect();
        self.moved.extend(tiles.iter().flat_map(|&(to, tile)| tile.into_iter().flatten().map(move |cell| (cell, to))));
        if self.try_move() {
            tiles.into_iter().for_each(|(to, tile)| self.grid.set(to, tile));
        }
    }

    /// Exchanges a RAM or a multiplier with another.
    fn move_block(&mut self, cell: usize, kind: usize) {
        let is_peer = |other: &usize| matches!(self.netlist.kinds[*other], Kind::Block(own) if own == kind);
        let peers: Vec<usize> = self.blocks.iter().copied().filter(is_peer).collect();
        let other = peers[self.random.gen_range(0..peers.len())];
        if other == cell {
            return;
        }
        self.moved.extend([(cell, self.places[other]), (other, self.places[cell])]);
        if self.try_move() {
            self.bels.swap(cell, other);
        }
    }
}
