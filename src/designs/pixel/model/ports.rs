//! What `Input` and `Output` reach.

use crate::designs::pixel::isa::{Fixed, ONE, Port, WATCHDOG_CYCLES};
use crate::designs::pixel::show::format::DATA_ADDRESS;
use std::sync::Arc;

/// From one byte of the flash being taken until the next has come.
const BYTE_CYCLES: u64 = 17;
/// From an address being taken until its first byte has come.
const FIRST_BYTE_CYCLES: u64 = 86;
/// From the end of a read being asked for until the flash can take another address.
const CLOSING_CYCLES: u64 = 20;
const FLASH_BYTES: usize = 1 << 22;
const ERASED: u8 = 0xFF;
/// In 256ths.
const NO_FADE: u64 = 256;

#[derive(Clone, Copy)]
enum Flash {
    /// The address of its next byte, and the cycle in which that has come.
    Reading(usize, u64),
    /// It can take an address from this cycle on.
    Released(u64),
}

#[derive(Clone)]
pub struct Ports {
    /// The flash, from [`DATA_ADDRESS`] on.
    pub data: Arc<[u8]>,
    flash: Flash,
    /// In 256ths.
    pub fade: u64,
    /// The most gain that the frame may have.
    pub ceiling: u16,
    /// What the last frame had.
    pub gain: u16,
    /// An address in the flash, if the code has chosen one.
    pub next_show: Option<usize>,
}

impl Default for Ports {
    fn default() -> Self {
        Ports {
            data: Arc::default(),
            flash: Flash::Released(0),
            fade: NO_FADE,
            ceiling: u16::MAX,
            gain: 0,
            next_show: None,
        }
    }
}

impl Ports {
    /// Gives the value, and the cycle in which it is there.
    pub fn read(&mut self, port: Option<Port>, cycle: u64) -> (Fixed, u64) {
        match (port, self.flash) {
            (Some(Port::Flash), Flash::Reading(address, arrives)) => {
                let now = cycle.max(arrives);
                self.flash = Flash::Reading(address + 1, now + BYTE_CYCLES);
                (Fixed::from(*self.data.get(address.wrapping_sub(DATA_ADDRESS)).unwrap_or(&ERASED)) * ONE, now)
            }
            // No byte ever comes.
            (Some(Port::Flash), Flash::Released(_)) => (0, cycle + u64::from(WATCHDOG_CYCLES)),
            (Some(Port::Gain), _) => (self.gain.into(), cycle),
            _ => (0, cycle),
        }
    }

    /// Gives the cycle in which the value is taken.
    pub fn write(&mut self, port: Option<Port>, value: Fixed, cycle: u64) -> u64 {
        let address = value as usize % FLASH_BYTES;
        match port {
            Some(Port::Flash) => {
                let taken = self.free_from(cycle);
                self.flash = Flash::Reading(address, taken + FIRST_BYTE_CYCLES);
                return taken;
            }
            Some(Port::FlashRelease) => self.flash = Flash::Released(self.free_from(cycle + 1)),
            Some(Port::Fade) => self.fade = NO_FADE.min((value >> 8) as u64 % (2 * NO_FADE)),
            Some(Port::Gain) => self.ceiling = value as u16,
            Some(Port::NextShow) => self.next_show = Some(address),
            _ => {}
        }
        cycle
    }

    /// When the flash can take an address, if its read is ended in `cycle`. The byte on its way comes first.
    fn free_from(&self, cycle: u64) -> u64 {
        match self.flash {
            Flash::Reading(_, arrives) => cycle.max(arrives) + CLOSING_CYCLES,
            Flash::Released(free) => cycle.max(free),
        }
    }
}
