//! Messages from the serial port, and what the code says to them. Like presses, they may be known before they come.

use crate::designs::pixel::isa::{Fixed, MESSAGE_WAITS, ONE};
use crate::designs::pixel::protocol::{ACCEPTED, REFUSED};
use std::collections::VecDeque;

#[derive(Clone, Default)]
pub struct Inbox {
    /// Each with the cycle in which it is whole, in that order.
    messages: VecDeque<(u64, Vec<u8>)>,
    /// How much of the first has been read.
    taken: usize,
    /// The code's answers and its own bytes, and the cycle of the last answer.
    pub said: Vec<u8>,
    pub answered_at: u64,
    /// What a byte takes to send.
    pub byte_cycles: u64,
}

impl Inbox {
    pub fn add(&mut self, cycle: u64, bytes: &[u8]) {
        self.messages.insert(self.messages.partition_point(|&(whole, _)| whole <= cycle), (cycle, bytes.to_vec()));
    }

    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    /// Gives the cycle in which the byte has gone.
    pub fn send(&mut self, byte: u8, cycle: u64) -> u64 {
        self.said.push(byte);
        cycle + self.byte_cycles.saturating_sub(1)
    }

    /// As a show begins.
    pub fn rewind(&mut self) {
        self.taken = 0;
    }

    pub fn read(&mut self, cycle: u64) -> Fixed {
        let Some((_, bytes)) = self.messages.front().filter(|&&(whole, _)| whole <= cycle) else { return 0 };
        self.taken += 1;
        Fixed::from(bytes.get(self.taken - 1).copied().unwrap_or(0)) * ONE + MESSAGE_WAITS
    }

    pub fn answer(&mut self, accepts: bool, cycle: u64) {
        if self.messages.pop_front_if(|&mut (whole, _)| whole <= cycle).is_some() {
            self.said.push(if accepts { ACCEPTED } else { REFUSED });
            self.answered_at = cycle;
            self.rewind();
        }
    }
}
