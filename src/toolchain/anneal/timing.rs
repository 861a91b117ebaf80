//! Which connections lie on the longest paths.

use super::netlist::Netlist;

pub type Place = [i16; 2];

// The UltraPlus's wires, in nanoseconds: to the same tile or one beside it; or else a start, and so much for each tile.
const NEIGHBOR_NS: f32 = 1.8;
const SPAN_NS: f32 = 2.6;
const PER_TILE_NS: f32 = 0.16;

pub fn wire_ns(from: Place, to: Place) -> f32 {
    let [across, up] = [0, 1].map(|axis| (from[axis] - to[axis]).abs());
    if across <= 1 && up <= 1 { NEIGHBOR_NS } else { SPAN_NS + PER_TILE_NS * f32::from(across + up) }
}

pub struct Timing {
    /// The connections, each after all that lead to it. Any in a loop are left out.
    order: Vec<usize>,
}

impl Timing {
    pub fn new(netlist: &Netlist) -> Timing {
        let (mut waiting, mut leaving) = (vec![0; netlist.nets.len()], vec![Vec::new(); netlist.nets.len()]);
        for (number, connection) in netlist.connections.iter().enumerate() {
            leaving[connection.net].push(number);
            connection.onward.iter().for_each(|&(net, _)| waiting[net] += 1);
        }
        let (mut ready, mut order): (Vec<usize>, _) =
            ((0..waiting.len()).filter(|&net| waiting[net] == 0).collect(), Vec::new());
        while let Some(net) = ready.pop() {
            for &number in &leaving[net] {
                order.push(number);
                for &(onward, _) in &netlist.connections[number].onward {
                    waiting[onward] -= 1;
                    if waiting[onward] == 0 {
                        ready.push(onward);
                    }
                }
            }
        }
        Timing { order }
    }

    /// For each connection, the longest path through it, in nanoseconds.
    pub fn longest_paths(&self, netlist: &Netlist, places: &[Place]) -> Vec<f32> {
        let delay = |number: usize| {
            let connection = &netlist.connections[number];
            let net = &netlist.nets[connection.net];
            if net.is_dedicated { 0.0 } else { wire_ns(places[net.driver], places[connection.sink]) }
        };
        let mut arrivals: Vec<f32> = netlist.nets.iter().map(|net| net.start_ns).collect();
        for &number in &self.order {
            let connection = &netlist.connections[number];
            for &(net, through) in &connection.onward {
                arrivals[net] = arrivals[net].max(arrivals[connection.net] + delay(number) + through);
            }
        }
        let (mut remaining, mut paths) = (vec![0.0_f32; netlist.nets.len()], vec![0.0; netlist.connections.len()]);
        for &number in self.order.iter().rev() {
            let connection = &netlist.connections[number];
            let onward = connection.onward.iter().map(|&(net, through)| through + remaining[net]);
            let rest = delay(number) + onward.fold(connection.setup_ns, f32::max);
            remaining[connection.net] = remaining[connection.net].max(rest);
            paths[number] = arrivals[connection.net] + rest;
        }
        paths
    }
}
