//! What a simulator needs from a design's outermost block.

use crate::blocks::fast::bits_of;
use rust_hdl::prelude::*;

/// A design without its clock generator, with its pins reachable by name.
pub trait Core: Block {
    fn set_clock(&mut self, high: bool);
    /// Says whether the PLL is locked.
    fn set_clock_ready(&mut self, ready: bool);
    /// Sets each input to what `level` gives for its name, always in the same order.
    fn set_inputs(&mut self, level: &mut dyn FnMut(&'static str) -> u64);
    /// Gives each output's name and value to `visit`, always in the same order.
    fn outputs(&self, visit: &mut dyn FnMut(&'static str, u64));
    /// Whether nothing but a tick could change anything, so that idle cycles can be skipped.
    fn is_idle(&self) -> bool {
        false
    }
    /// Makes the next cycle stand for all those up to the next tick.
    fn skip_to_tick(&mut self, _skip: bool) {}
}

/// A value on a port.
pub trait PinValue {
    fn number(self) -> u64;
    /// Takes as many of its low bits as the port has.
    fn of_number(number: u64) -> Self;
}

impl PinValue for Bit {
    fn number(self) -> u64 {
        self.into()
    }

    fn of_number(number: u64) -> Self {
        number & 1 == 1
    }
}

impl PinValue for Clock {
    fn number(self) -> u64 {
        self.clk.into()
    }

    fn of_number(number: u64) -> Self {
        Bit::of_number(number).into()
    }
}

impl<const N: usize> PinValue for Bits<N> {
    fn number(self) -> u64 {
        self.to_u64()
    }

    fn of_number(number: u64) -> Self {
        bits_of(number as usize)
    }
}

/// The first four methods of [`Core`], from lists of signals. `flash.sck` is the port `flash_sck`.
macro_rules! core_pins {
    (inputs: $($input:ident $(. $in_wire:ident)?),*; outputs: $($output:ident $(. $out_wire:ident)?),*;) => {
        fn set_clock(&mut self, high: bool) {
            self.clock.next = high.into();
        }

        fn set_clock_ready(&mut self, ready: bool) {
            self.clock_ready.next = ready;
        }

        fn set_inputs(&mut self, level: &mut dyn FnMut(&'static str) -> u64) {
            $(self.$input$(.$in_wire)?.next = $crate::sim::core::PinValue::of_number(
                level(concat!(stringify!($input) $(, "_", stringify!($in_wire))?)),
            );)*
        }

        fn outputs(&self, visit: &mut dyn FnMut(&'static str, u64)) {
            $(visit(
                concat!(stringify!($output) $(, "_", stringify!($out_wire))?),
                $crate::sim::core::PinValue::number(self.$output$(.$out_wire)?.val()),
            );)*
        }
    };
}
pub(crate) use core_pins;
