//! Messages from the serial port. Like presses, they may be known before they come.

use crate::designs::pixel::isa::{Fixed, MESSAGE_WAITS, ONE};
use std::collections::VecDeque;

#[derive(Clone, Default)]
pub struct Inbox {
    /// Each with the cycle in which it is whole, in that order.
    messages: VecDeque<(u64, Vec<u8>)>,
    /// How much of the first has been read.
    taken: usize,
    /// One for each message that the code has answered.
    pub answers: Vec<bool>,
}

impl Inbox {
    pub fn add(&mut self, cycle: u64, bytes: &[u8]) {
        self.messages.push_back((cycle, bytes.to_vec()));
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
            self.answers.push(accepts);
            self.rewind();
        }
    }
}
