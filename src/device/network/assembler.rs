//! Puts packets together into whole frames.

use super::packet::Packet;

/// A universe that has not come while another came this often is no longer waited for.
const PATIENCE: u8 = 3;
/// E1.31 takes a packet for late if its count is up to this far behind.
const LATE: u8 = 20;

/// How a sender shares a frame out among universes.
#[derive(Clone, Copy, Debug)]
pub struct Universes {
    /// Without it: 1, or 0 once Art-Net has sent that.
    pub first: Option<u16>,
    pub channels: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Universe {
    sequence: Option<u8>,
    /// It has come for the frame that is being put together.
    is_fresh: bool,
    /// How often it has come since the last whole frame.
    arrivals: u8,
    is_given_up: bool,
}

pub struct Assembler {
    frame: Vec<u8>,
    layout: Universes,
    universes: Vec<Universe>,
    /// How far DDP's packets have come without a gap, in a frame that is yet to be given out.
    covered: Option<usize>,
}

impl Assembler {
    pub fn new(leds: usize, layout: Universes) -> Assembler {
        let universes = vec![Universe::default(); (3 * leds).div_ceil(layout.channels)];
        Assembler { frame: vec![0; 3 * leds], layout, universes, covered: None }
    }

    /// Gives the frame, if this packet makes it whole.
    pub fn take(&mut self, packet: Packet) -> Option<&[u8]> {
        let is_whole = match packet {
            Packet::Span { offset, data, pushes } => self.span(offset, data, pushes),
            Packet::Universe { number, is_art_net, sequence, data } => {
                if is_art_net && number == 0 && self.layout.first.is_none() {
                    self.layout.first = Some(0);
                    self.universes.fill(Universe::default());
                }
                let index = usize::from(number.checked_sub(self.layout.first.unwrap_or(1))?);
                index < self.universes.len() && self.universe(index, sequence, data)
            }
        };
        is_whole.then_some(&self.frame)
    }

    fn write(&mut self, offset: usize, data: &[u8]) {
        self.frame.iter_mut().skip(offset).zip(data).for_each(|(byte, new)| *byte = *new);
    }

    fn span(&mut self, offset: usize, data: &[u8], pushes: bool) -> bool {
        // A push may come by itself, after the frame.
        if !data.is_empty() {
            self.covered = (offset == 0 || self.covered == Some(offset)).then_some(offset + data.len());
        }
        let Some(covered) = self.covered else { return false };
        self.write(offset, data);
        self.covered.take_if(|_| pushes || covered >= self.frame.len()).is_some()
    }

    fn universe(&mut self, index: usize, sequence: Option<u8>, data: &[u8]) -> bool {
        // A sender that begins again begins to count from 0 or 1.
        let is_late = |(last, new): (u8, u8)| new > 1 && (1..LATE).contains(&last.wrapping_sub(new));
        if self.universes[index].sequence.zip(sequence).is_some_and(is_late) {
            return false;
        }
        // A frame begins with its lowest universe, or with one that comes again. What has come is then of an
        // older frame, unless it has the same count.
        let is_lowest = self.universes[..index].iter().all(|universe| universe.is_given_up);
        if is_lowest || self.universes[index].is_fresh {
            self.universes
                .iter_mut()
                .for_each(|other| other.is_fresh &= sequence.is_some() && other.sequence == sequence);
        }
        self.write(index * self.layout.channels, &data[..data.len().min(self.layout.channels)]);
        let arrivals = self.universes[index].arrivals.saturating_add(1);
        self.universes[index] = Universe { sequence, is_fresh: true, arrivals, is_given_up: false };
        if arrivals > PATIENCE {
            self.universes.iter_mut().for_each(|other| other.is_given_up = other.arrivals == 0);
        }
        let is_whole = self.universes.iter().all(|universe| universe.is_fresh || universe.is_given_up);
        if is_whole || arrivals > PATIENCE {
            self.universes
                .iter_mut()
                .for_each(|other| (other.arrivals, other.is_fresh) = (0, other.is_fresh && !is_whole));
        }
        is_whole
    }
}
