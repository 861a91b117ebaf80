//! Chooses among the senders of one universe, by E1.31's priorities.

use super::packet::Dmx;
use std::time::{Duration, Instant};

/// E1.31's network data loss timeout: a source that is silent for this long has gone.
const SOURCE_TIMEOUT: Duration = Duration::from_millis(2500);
/// E1.31 takes a packet as out of order if its sequence number is less than this far behind the last.
const SEQUENCE_WINDOW: u8 = 20;
const MAX_SOURCES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Show,
    /// It is out of order, or only says that its source has stopped.
    Drop,
    /// Another source is shown, which has this priority.
    Outranked(u8),
}

#[derive(Clone, Copy)]
struct Source {
    id: Option<u128>,
    priority: u8,
    sequence: Option<u8>,
    last_heard: Instant,
}

/// The active sources, in the order in which they began.
#[derive(Clone, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    /// The highest priority wins. Of equals the newest does, so that a sender that has been restarted is shown at once.
    pub fn judge(&mut self, packet: &Dmx, now: Instant) -> Verdict {
        self.0.retain(|source| now.duration_since(source.last_heard) < SOURCE_TIMEOUT);
        if packet.is_terminated {
            self.0.retain(|source| source.id != packet.source);
            return Verdict::Drop;
        }
        let heard = Source { id: packet.source, priority: packet.priority, sequence: packet.sequence, last_heard: now };
        match self.0.iter_mut().find(|source| source.id == packet.source) {
            Some(source) if is_out_of_order(source.sequence, packet.sequence) => return Verdict::Drop,
            Some(source) => *source = heard,
            None => self.0.push(heard),
        }
        if self.0.len() > MAX_SOURCES {
            let weakest = (0..self.0.len()).min_by_key(|&index| self.0[index].priority);
            self.0.remove(weakest.unwrap_or(0));
        }
        // Of equals, `max_by_key` gives the last.
        match self.0.iter().max_by_key(|source| source.priority) {
            Some(winner) if winner.id != packet.source => Verdict::Outranked(winner.priority),
            _ => Verdict::Show,
        }
    }
}

fn is_out_of_order(last: Option<u8>, new: Option<u8>) -> bool {
    let (Some(last), Some(new)) = (last, new) else { return false };
    // A sender that is restarted counts from 0 or 1 again.
    new > 1 && (1..SEQUENCE_WINDOW).contains(&last.wrapping_sub(new))
}
