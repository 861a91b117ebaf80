//! What a placement costs: the length of its wires, and the delay of those on long paths.

use super::netlist::Netlist;
use super::timing::{Place, Timing, wire_ns};

/// A connection's weight is its longest path's share of the longest of all, to this power.
const CRITICALITY_EXPONENT: i32 = 10;
/// What all the delays cost, beside 1 for all the wires.
const TIMING_SHARE: f32 = 0.35;
/// So much of a weight is kept at each update, or two paths would take turns at being the longest.
const WEIGHT_MEMORY: f32 = 0.7;
/// Lighter connections are left out, which saves most of the time.
const MIN_WEIGHT: f32 = 0.03;

pub struct Cost<'a> {
    netlist: &'a Netlist,
    timing: Timing,
    /// For each cell: its nets; and the cells that it has weighty connections with, each with the weight.
    nets_of: Vec<Vec<usize>>,
    critical_edges: Vec<Vec<(usize, f32)>>,
    weights: Vec<f32>,
    /// For each net: its length, and the number of the last change that looked at it.
    lengths: Vec<f32>,
    seen: Vec<u64>,
    changes: u64,
    /// The nets of the last change, each with its new length.
    proposed: Vec<(usize, f32)>,
}

/// Half the perimeter of its bounding box; and more for a net of many cells, which must branch.
fn length(cells: &[usize], places: &[Place]) -> f32 {
    let (mut least, mut most) = ([i16::MAX; 2], [0; 2]);
    for &cell in cells {
        let [x, y] = places[cell];
        (least, most) = ([least[0].min(x), least[1].min(y)], [most[0].max(x), most[1].max(y)]);
    }
    f32::from(most[0] - least[0] + most[1] - least[1]) * (0.4 * (cells.len() as f32).sqrt() + 0.2).max(1.0)
}

impl<'a> Cost<'a> {
    pub fn new(netlist: &'a Netlist, places: &[Place]) -> Cost<'a> {
        let mut nets_of = vec![Vec::new(); places.len()];
        for (number, net) in netlist.nets.iter().enumerate().filter(|(_, net)| !net.is_dedicated) {
            net.cells.iter().for_each(|&cell| nets_of[cell].push(number));
        }
        let lengths = netlist.nets.iter().map(|net| if net.is_dedicated { 0.0 } else { length(&net.cells, places) });
        Cost {
            netlist,
            timing: Timing::new(netlist),
            nets_of,
            critical_edges: vec![Vec::new(); places.len()],
            weights: vec![0.0; netlist.connections.len()],
            lengths: lengths.collect(),
            seen: vec![0; netlist.nets.len()],
            changes: 0,
            proposed: Vec::new(),
        }
    }

    pub fn wire_length(&self) -> f32 {
        self.lengths.iter().sum()
    }

    /// Weighs the connections anew.
    pub fn reweigh(&mut self, places: &[Place]) {
        let paths = self.timing.longest_paths(self.netlist, places);
        let longest = paths.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        let mut weighty = Vec::new();
        for ((weight, path), connection) in self.weights.iter_mut().zip(paths).zip(&self.netlist.connections) {
            *weight = WEIGHT_MEMORY * *weight + (1.0 - WEIGHT_MEMORY) * (path / longest).powi(CRITICALITY_EXPONENT);
            let net = &self.netlist.nets[connection.net];
            if *weight >= MIN_WEIGHT && !net.is_dedicated {
                weighty.push((net.driver, connection.sink, *weight));
            }
        }
        let delays: f32 = weighty.iter().map(|&(from, to, weight)| weight * wire_ns(places[from], places[to])).sum();
        let scale = TIMING_SHARE * self.wire_length() / delays.max(1.0);
        self.critical_edges.iter_mut().for_each(Vec::clear);
        for (from, to, weight) in weighty {
            self.critical_edges[from].push((to, weight * scale));
            self.critical_edges[to].push((from, weight * scale));
        }
    }

    /// The cost of the delays at some cells. One between two of them counts twice, which does no harm.
    pub fn delays(&self, cells: impl Iterator<Item = usize>, places: &[Place]) -> f32 {
        let of_cell = |cell: usize| -> f32 {
            self.critical_edges[cell].iter().map(|&(other, weight)| weight * wire_ns(places[cell], places[other])).sum()
        };
        cells.map(of_cell).sum()
    }

    /// How much longer the wires are now that these cells have moved.
    pub fn propose(&mut self, cells: impl Iterator<Item = usize>, places: &[Place]) -> f32 {
        self.changes += 1;
        self.proposed.clear();
        let mut growth = 0.0;
        for &net in cells.flat_map(|cell| &self.nets_of[cell]) {
            if std::mem::replace(&mut self.seen[net], self.changes) != self.changes {
                let length = length(&self.netlist.nets[net].cells, places);
                growth += length - self.lengths[net];
                self.proposed.push((net, length));
            }
        }
        growth
    }

    /// The last change that was proposed stays.
    pub fn accept(&mut self) {
        self.proposed.iter().for_each(|&(net, length)| self.lengths[net] = length);
    }
}
