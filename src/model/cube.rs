//! What the cube sends to its strings for a host's commands.

use crate::cube::{COLORS, CONFIGURE, LINKS};

/// The bytes that go down each string's wire in one refresh.
pub type Refresh = Vec<Vec<u8>>;

#[derive(Clone, Debug)]
pub struct CubeModel {
    /// The strings, and the LEDs on each, that it was built for.
    room: (usize, usize),
    config: [u8; 6],
    /// For each string, each slot's next; `None` for in order.
    links: Option<Vec<Vec<u8>>>,
}

impl CubeModel {
    /// As at power-up, when the configuration gives the size that it was built for.
    pub fn new(config: [u8; 6]) -> Self {
        let mut model = Self { room: (0, 0), config, links: None };
        model.room = model.size();
        model
    }

    fn size(&self) -> (usize, usize) {
        (usize::from(self.config[5]) + 1, usize::from(self.config[4]) + 1)
    }

    /// A command with all the data that came before the next. Gives the refresh that it starts, if any.
    pub fn command(&mut self, command: u8, data: &[u8]) -> Option<Refresh> {
        let (strings, leds) = self.size();
        match command {
            CONFIGURE => {
                self.config.iter_mut().zip(data).for_each(|(byte, new)| *byte = *new);
                self.links.take_if(|_| usize::from(self.config[5]) >= strings || usize::from(self.config[4]) >= leds);
            }
            LINKS if data.len() >= strings * leds => {
                self.links = Some(data.chunks(leds).take(strings).map(<[u8]>::to_vec).collect())
            }
            COLORS if data.len() >= 3 * strings * leds => {
                let wire = |(string, colors): (usize, &[u8])| {
                    self.slots(string).into_iter().flat_map(|slot| colors[3 * slot..][..3].to_vec()).collect()
                };
                let mut refresh: Refresh =
                    data.chunks(3 * leds).take(strings.min(self.room.0)).enumerate().map(wire).collect();
                refresh.resize(self.room.0, Vec::new());
                return Some(refresh);
            }
            _ => {}
        }
        None
    }

    fn slots(&self, string: usize) -> Vec<usize> {
        let next = |&slot: &usize| {
            let next = self.links.as_ref().map_or(slot + 1, |links| links[string][slot].into());
            (1..self.size().1.min(self.room.1)).contains(&next).then_some(next)
        };
        std::iter::successors(Some(0), next).take(256).collect()
    }
}
