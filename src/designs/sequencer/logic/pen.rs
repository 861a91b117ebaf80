//! LED addresses.

use crate::blocks::{assemble, constant, mask};
use rust_hdl::prelude::*;

/// The LED that the next write goes to, and the chase offset. Both only ever move by one, wrapping
/// at the string's length, so "mod N" needs no divider. Both count from the string's rotation.
#[derive(LogicBlock)]
pub struct Pen {
    pub clock: Signal<In, Clock>,
    /// Moves the pen to the pattern's LED 0.
    pub to_origin: Signal<In, Bit>,
    /// Moves the pen to the chase offset.
    pub to_offset: Signal<In, Bit>,
    /// Moves the pen on by one.
    pub step: Signal<In, Bit>,
    pub clear_offset: Signal<In, Bit>,
    /// Moves the offset by one.
    pub chase: Signal<In, Bit>,
    /// The direction of `chase`: high counts up.
    pub chase_up: Signal<In, Bit>,
    /// Where the pen is, counted along the wire.
    pub led: Signal<Out, Bits<8>>,
    position: DFF<Bits<8>>,
    offset: DFF<Bits<8>>,
    increment: Signal<Local, Bits<8>>,
    origin: Constant<Bits<8>>,
    last: Constant<Bits<8>>,
    address_mask: Constant<Bits<8>>,
}

impl Pen {
    pub fn new(leds: usize, rotation: usize) -> Self {
        assert!(rotation < leds, "LED 0 must be on the string");
        assemble! {
            origin: constant(rotation),
            last: constant(leds - 1),
            address_mask: mask(leds - 1),
            .. clock, to_origin, to_offset, step, clear_offset, chase, chase_up, led, position, offset, increment
        }
    }
}

impl Logic for Pen {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position, offset);
        self.led.next = self.position.q.val();
        if self.step.val() {
            self.position.d.next = (self.position.q.val() + 1) & self.address_mask.val();
            if (self.position.q.val() & self.last.val()) == self.last.val() {
                self.position.d.next = 0.into();
            }
        }
        if self.to_offset.val() {
            self.position.d.next = self.offset.q.val();
        }
        if self.to_origin.val() {
            self.position.d.next = self.origin.val();
        }

        // All ones is -1.
        self.increment.next = 255.into();
        if self.chase_up.val() {
            self.increment.next = 1.into();
        }
        if self.chase.val() {
            self.offset.d.next = (self.offset.q.val() + self.increment.val()) & self.address_mask.val();
            if self.chase_up.val() & ((self.offset.q.val() & self.last.val()) == self.last.val()) {
                self.offset.d.next = 0.into();
            }
            if !self.chase_up.val() & !self.offset.q.val().any() {
                self.offset.d.next = self.last.val();
            }
        }
        if self.clear_offset.val() {
            self.offset.d.next = self.origin.val();
        }
    }
}
