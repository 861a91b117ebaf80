//! The logic tiles, and the exchanges that leave each of them legal.

use super::netlist::{Bel, Kind, Logic, Netlist};
use super::timing::Place;
use anyhow::{Context, Result};

pub const CELLS_PER_TILE: usize = 8;
/// The tracks that bring signals into a tile.
const LOCAL_TRACKS: u8 = 32;

pub type Tile = [Option<usize>; CELLS_PER_TILE];

pub struct Grid {
    /// For each cell; the default for one that is no logic cell.
    logic: Vec<Logic>,
    /// By column and row. A place that has no logic cell to begin with is taken to have no tile.
    tiles: Vec<Vec<Option<Tile>>>,
}

impl Grid {
    pub fn new(netlist: &Netlist) -> Result<Grid> {
        let size = |axis: fn(&Bel) -> i16| netlist.bels.iter().map(axis).max().unwrap_or(0) as usize + 1;
        let mut grid = Grid { logic: Vec::new(), tiles: vec![vec![None; size(|bel| bel.y)]; size(|bel| bel.x)] };
        for (cell, (kind, bel)) in netlist.kinds.iter().zip(&netlist.bels).enumerate() {
            let Kind::Logic(logic) = kind else {
                grid.logic.push(Logic::default());
                continue;
            };
            let slot = bel.name.strip_prefix("lc").and_then(|slot| slot.parse::<usize>().ok());
            let slot = slot.filter(|&slot| slot < CELLS_PER_TILE).context("a logic cell is in no logic tile")?;
            grid.tiles[bel.x as usize][bel.y as usize].get_or_insert_default()[slot] = Some(cell);
            grid.logic.push(*logic);
        }
        Ok(grid)
    }

    pub fn tile(&self, [x, y]: Place) -> Option<&Tile> {
        self.tiles.get(x as usize)?.get(y as usize)?.as_ref()
    }

    pub fn set(&mut self, [x, y]: Place, tile: Tile) {
        self.tiles[x as usize][y as usize] = Some(tile);
    }

    /// Whether what is in a slot can leave it without its tile.
    pub fn is_loose(&self, slot: Option<usize>) -> bool {
        slot.is_none_or(|cell| !self.logic[cell].is_chained && !self.logic[cell].is_locked)
    }

    pub fn is_legal(&self, tile: &Tile) -> bool {
        let (mut control_set, mut tracks) = (0, 0);
        for logic in tile.iter().flatten().map(|&cell| &self.logic[cell]) {
            tracks += logic.lut_tracks;
            if logic.control_set != 0 && logic.control_set != control_set {
                if control_set != 0 {
                    return false;
                }
                (control_set, tracks) = (logic.control_set, tracks + logic.control_tracks);
            }
        }
        tracks <= LOCAL_TRACKS
    }

    /// A carry chain goes on from this tile to the one above.
    pub fn joins_above(&self, place: Place) -> bool {
        self.tile(place).and_then(|tile| tile[CELLS_PER_TILE - 1]).is_some_and(|cell| self.logic[cell].carries_on)
    }

    /// Whether so many tiles, from this one up, can be moved as one: they are all there, and cut no chain.
    pub fn is_movable(&self, [x, y]: Place, height: i16) -> bool {
        let is_free = |tile: &Tile| tile.iter().flatten().all(|&cell| !self.logic[cell].is_locked);
        !self.joins_above([x, y - 1])
            && !self.joins_above([x, y + height - 1])
            && (y..y + height).all(|row| self.tile([x, row]).is_some_and(is_free))
    }

    /// Names the slot that each logic cell is in.
    pub fn name_slots(&self, bels: &mut [Bel]) {
        for (slot, cell) in self.tiles.iter().flatten().flatten().flat_map(|tile| tile.iter().enumerate()) {
            cell.iter().for_each(|&cell| bels[cell].name = format!("lc{slot}"));
        }
    }
}
