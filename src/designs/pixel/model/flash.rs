//! The flash, as a show's code reads it and writes its log.

use crate::board::UPDUINO;
use crate::board::spec::FlashLayout;
use crate::designs::pixel::isa::{LOG_CYCLES, WATCHDOG_CYCLES};
use crate::designs::pixel::show::format::data_address;
use crate::support::ERASED;
use std::sync::Arc;

/// From one byte being taken until the next has come.
const BYTE_CYCLES: u64 = 17;
/// From an address being taken until its first byte has come.
const FIRST_BYTE_CYCLES: u64 = 86;
/// From the end of a read being asked for until the flash can take another address.
const CLOSING_CYCLES: u64 = 20;
/// The wait for what never comes.
const FOR_EVER: u64 = WATCHDOG_CYCLES as u64;

#[derive(Clone, Copy)]
enum State {
    /// The address of its next byte, and the cycle in which that has come.
    Reading(usize, u64),
    /// It can take an address from this cycle on.
    Released(u64),
}

/// Each method that takes a cycle does its work then or as soon after as it can, and gives when.
#[derive(Clone)]
pub struct Flash {
    pub layout: FlashLayout,
    /// From [`data_address`] on.
    pub data: Arc<[u8]>,
    /// As much of the log as has been written, if the logic can write it.
    pub log: Option<Vec<u8>>,
    state: State,
}

impl Default for Flash {
    fn default() -> Self {
        Flash { layout: UPDUINO.flash, data: Arc::default(), log: None, state: State::Released(0) }
    }
}

impl Flash {
    fn byte(&self, address: usize) -> u8 {
        let byte = match &self.log {
            Some(log) if self.layout.log().contains(&address) => log.get(address - self.layout.log().start),
            _ => self.data.get(address.wrapping_sub(data_address(self.layout))),
        };
        byte.copied().unwrap_or(ERASED)
    }

    pub fn seek(&mut self, address: usize, cycle: u64) -> u64 {
        let taken = self.free_from(cycle + 1);
        self.state = State::Reading(address, taken + FIRST_BYTE_CYCLES);
        taken
    }

    pub fn read(&mut self, cycle: u64) -> (u8, u64) {
        let State::Reading(address, arrives) = self.state else { return (0, cycle + FOR_EVER) };
        let taken = cycle.max(arrives);
        self.state = State::Reading(address + 1, taken + BYTE_CYCLES);
        (self.byte(address), taken)
    }

    pub fn release(&mut self, cycle: u64) -> u64 {
        self.state = State::Released(self.free_from(cycle + 1));
        cycle
    }

    /// Programming only clears bits.
    pub fn program(&mut self, offset: usize, byte: u8, cycle: u64) -> u64 {
        let Some(log) = &mut self.log else { return cycle };
        let State::Released(free) = self.state else { return cycle + FOR_EVER };
        let offset = offset % self.layout.log_bytes;
        log.resize(log.len().max(offset + 1), ERASED);
        log[offset] &= byte;
        self.state = State::Released(cycle.max(free) + 1 + LOG_CYCLES);
        cycle.max(free)
    }

    /// As a show ends. Gives the cycle until which a byte of the log keeps the flash busy.
    pub fn hand_back(&mut self) -> u64 {
        match std::mem::replace(&mut self.state, State::Released(0)) {
            State::Reading(..) => 0,
            State::Released(free) => free,
        }
    }

    /// When it can take an address, if its read is ended in `cycle`. The byte on its way comes first.
    fn free_from(&self, cycle: u64) -> u64 {
        match self.state {
            State::Reading(_, arrives) => cycle.max(arrives) + CLOSING_CYCLES,
            State::Released(free) => cycle.max(free),
        }
    }
}
