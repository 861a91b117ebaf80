//! What a simulator needs from a design's outermost block.

use rust_hdl::prelude::*;

/// A design without its clock generator, with its pins reachable by name.
pub trait Core: Block {
    fn set_clock(&mut self, high: bool);
    /// Sets each one-bit input to what `level` gives for its name, always in the same order.
    fn set_inputs(&mut self, level: &mut dyn FnMut(&'static str) -> bool);
    /// Gives each output's name and value to `visit`, always in the same order.
    fn outputs(&self, visit: &mut dyn FnMut(&'static str, u64));
    /// Whether nothing but a tick could change anything, so that idle cycles can be skipped.
    fn is_resting(&self) -> bool {
        false
    }
    /// Makes the next cycle stand for all those up to the next tick.
    fn hurry(&mut self, _hurry: bool) {}
}

/// A value on an output.
pub trait PinValue {
    fn number(self) -> u64;
}

impl PinValue for Bit {
    fn number(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> PinValue for Bits<N> {
    fn number(self) -> u64 {
        self.to_u64()
    }
}

/// The first three methods of [`Core`], from lists of signals.
macro_rules! core_pins {
    (inputs: $($input:ident),*; outputs: $($output:ident),*;) => {
        fn set_clock(&mut self, high: bool) {
            self.clock.next = high.into();
        }

        fn set_inputs(&mut self, level: &mut dyn FnMut(&'static str) -> bool) {
            self.clock_ready.next = true;
            $(self.$input.next = level(stringify!($input)).into();)*
        }

        fn outputs(&self, visit: &mut dyn FnMut(&'static str, u64)) {
            $(visit(stringify!($output), $crate::designs::core::PinValue::number(self.$output.val()));)*
        }
    };
}
pub(crate) use core_pins;
