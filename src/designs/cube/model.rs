//! What the cube sends to its strings for a host's commands.

use super::sender::{Link, READY_US, colors, schedule};
use super::settings::Cube;
use crate::led::chip::BIT_NS;
use crate::led::cube_protocol::{COLORS, CONFIGURE, LINKS, MAX_LEDS};
use crate::led::shown::Shown;
use crate::sim::trace::FrameSink;
use anyhow::Result;

/// The bytes that go down each string's wire in one refresh.
pub type Refresh = Vec<Vec<u8>>;

#[derive(Clone, Debug)]
pub struct CubeModel {
    /// The strings, and the LEDs on each, that it was built for.
    capacity: (usize, usize),
    config: [u8; 6],
    /// For each string, each slot's next; `None` for in order.
    links: Option<Vec<Vec<u8>>>,
}

impl CubeModel {
    /// As at power-up, when the configuration gives the size that it was built for.
    pub fn new(config: [u8; 6]) -> Self {
        let mut model = Self { capacity: (0, 0), config, links: None };
        model.capacity = model.size();
        model
    }

    fn size(&self) -> (usize, usize) {
        let [.., last_slot, last_string] = self.config;
        (usize::from(last_string) + 1, usize::from(last_slot) + 1)
    }

    /// A command with all the data that came before the next. Gives the refresh that it starts, if any.
    pub fn command(&mut self, command: u8, data: &[u8]) -> Option<Refresh> {
        let (strings, leds) = self.size();
        match command {
            CONFIGURE => {
                self.config.iter_mut().zip(data).for_each(|(byte, new)| *byte = *new);
                let (new_strings, new_leds) = self.size();
                if new_strings > strings || new_leds > leds {
                    self.links = None;
                }
            }
            LINKS if data.len() >= strings * leds => {
                self.links = Some(data.chunks(leds).take(strings).map(<[u8]>::to_vec).collect())
            }
            COLORS if data.len() >= 3 * strings * leds => {
                let wire = |(string, colors): (usize, &[u8])| {
                    self.slots(string).into_iter().flat_map(|slot| colors[3 * slot..][..3].to_vec()).collect()
                };
                let mut refresh: Refresh =
                    data.chunks(3 * leds).take(strings.min(self.capacity.0)).enumerate().map(wire).collect();
                refresh.resize(self.capacity.0, Vec::new());
                return Some(refresh);
            }
            _ => {}
        }
        None
    }

    fn slots(&self, string: usize) -> Vec<usize> {
        let next = |&slot: &usize| {
            let next = self.links.as_ref().map_or(slot + 1, |links| links[string][slot].into());
            if (1..self.size().1.min(self.capacity.1)).contains(&next) { Some(next) } else { None }
        };
        std::iter::successors(Some(0), next).take(MAX_LEDS).collect()
    }
}

/// Plays what the simulated host sends.
pub fn play(design: &Cube, link: Link, end_us: u64, sink: FrameSink) -> Result<()> {
    let mut model = CubeModel::new(design.host().config_bytes());
    let mut frames = schedule(design, link).peekable();
    let mut free_us = READY_US + design.latch_us;
    while let Some((_, arrived_us, leds)) = frames.next() {
        if frames.peek().is_some_and(|&(_, newer_us, _)| newer_us <= free_us) {
            continue;
        }
        let transfer = colors(design, leds)?;
        let refresh = model.command(transfer.command, &transfer.data).unwrap_or_default();
        let bits = 8 * refresh.iter().map(Vec::len).max().unwrap_or(0) as u64;
        let shown_us = arrived_us.max(free_us) + 3 + bits * u64::from(BIT_NS) / 1000;
        if shown_us > end_us {
            break;
        }
        sink(
            shown_us,
            &refresh.concat().chunks(3).map(|bytes| design.order.decode(bytes).into()).collect::<Vec<Shown>>(),
        )?;
        free_us = shown_us + design.latch_us;
    }
    Ok(())
}
