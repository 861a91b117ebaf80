//! The contacts, a remote, and the log of what they have done.

use crate::blocks::infrared::FILTER_TICKS;
use crate::blocks::time_base::SLOW_TICKS;
use crate::designs::pixel::isa::SLOW_TICK_CYCLES;
use crate::designs::pixel::isa::event::{CONTACTS, HALF_CODE, IS_KEY, IS_LOWER_HALF, IS_REPEAT, LOG_LENGTH, TICKS};
use crate::sim::parts::remote::Key;
use std::collections::{BTreeMap, BTreeSet};

const TICK_CYCLES: u64 = SLOW_TICK_CYCLES / SLOW_TICKS;
/// From the tick that completes a key, or a change of a contact, until its last word is in the log.
const KEY_CYCLES: u64 = 5;
const CONTACT_CYCLES: u64 = 2;

/// Changes are known ahead, each with its cycle.
#[derive(Clone, Default)]
pub struct Events {
    /// A one for each contact whose changes are logged.
    watched: u32,
    /// By slow tick: the contacts that have changed since the one before, and which of those are low.
    changes: BTreeMap<u64, (u32, u32)>,
    /// The slow ticks at which a debouncer may move.
    busy_ticks: BTreeSet<u64>,
    keys: BTreeMap<u64, [u32; 2]>,
    /// A one for each contact that is low: as the last slow tick found it, and debounced.
    found: u32,
    low: u32,
    log: Vec<u32>,
    /// The cycle up to which all of that has been followed.
    now: u64,
}

impl Events {
    pub fn new(watched: u8) -> Events {
        Events { watched: watched.into(), ..Events::default() }
    }

    /// The model runs ahead by up to a frame, so what is done to it live happens no sooner than this.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// Of a contact's changes within one slow tick, the last that is given counts.
    pub fn set_contact(&mut self, contact: usize, is_low: bool, cycle: u64) {
        let (tick, bit) = (cycle.max(self.now + 1).div_ceil(SLOW_TICK_CYCLES), 1 << contact);
        let (changed, low) = self.changes.entry(tick).or_default();
        (*changed, *low) = (*changed | bit, *low & !bit | if is_low { bit } else { 0 });
        self.busy_ticks.extend([tick, tick + 1]);
    }

    /// A code, or a repeat, counts once its last burst has come through the filter.
    pub fn press_key(&mut self, key: &Key, cycle_at: impl Fn(u64) -> u64) {
        let code = u32::from(key.address) << u8::BITS | u32::from(key.command);
        for (number, bursts) in key.bursts(1.0).into_iter().enumerate() {
            let tick = cycle_at(bursts[bursts.len() - 1][0]) / TICK_CYCLES + FILTER_TICKS;
            let lower = IS_LOWER_HALF.put(true) | IS_REPEAT.put(number > 0) | HALF_CODE.put(code);
            self.keys.insert(
                tick * TICK_CYCLES + KEY_CYCLES,
                [code >> HALF_CODE.width, lower].map(|word| word | IS_KEY.put(true)),
            );
        }
    }

    fn take_keys(&mut self, until: u64) {
        while let Some(key) = self.keys.first_entry().filter(|key| *key.key() <= until) {
            self.log.extend(key.remove());
        }
    }

    /// A contact's level counts once two slow ticks in a row have found it.
    fn follow(&mut self, cycle: u64) {
        while let Some(&tick) =
            self.busy_ticks.first().filter(|&&tick| tick * SLOW_TICK_CYCLES + CONTACT_CYCLES <= cycle)
        {
            self.busy_ticks.pop_first();
            self.take_keys(tick * SLOW_TICK_CYCLES);
            let (changed, low) = self.changes.remove(&tick).unwrap_or_default();
            let (found, before) = (self.found & !changed | low, self.low);
            let unsteady = found ^ std::mem::replace(&mut self.found, found);
            self.low = before & unsteady | found & !unsteady;
            if (self.low ^ before) & self.watched != 0 {
                self.log.push(CONTACTS.put(self.low & self.watched) | TICKS.put(tick as u32));
            }
        }
        self.take_keys(cycle);
        self.now = cycle.max(self.now);
    }

    pub fn low_contacts(&mut self, cycle: u64) -> u32 {
        self.follow(cycle);
        self.low
    }

    pub fn count(&mut self, cycle: u64) -> u32 {
        self.follow(cycle);
        (self.log.len() % LOG_LENGTH) as u32
    }

    pub fn word(&self, index: usize) -> u32 {
        self.log.iter().skip(index % LOG_LENGTH).step_by(LOG_LENGTH).next_back().copied().unwrap_or(0)
    }
}
