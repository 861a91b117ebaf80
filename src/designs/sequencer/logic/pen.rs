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
    /// The way that `chase` moves it.
    pub chase_up: Signal<In, Bit>,
    /// Where the pen is, counted along the wire.
    pub led: Signal<Out, Bits<8>>,
    place: DFF<Bits<8>>,
    offset: DFF<Bits<8>>,
    stride: Signal<Local, Bits<8>>,
    origin: Constant<Bits<8>>,
    last: Constant<Bits<8>>,
    used: Constant<Bits<8>>,
}

impl Pen {
    pub fn new(leds: usize, rotation: usize) -> Self {
        assert!(rotation < leds, "LED 0 must be on the string");
        assemble! {
            origin: constant(rotation),
            last: constant(leds - 1),
            used: mask(leds - 1),
            .. clock, to_origin, to_offset, step, clear_offset, chase, chase_up, led, place, offset, stride
        }
    }
}

impl Logic for Pen {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, offset);
        self.led.next = self.place.q.val();
        if self.step.val() {
            self.place.d.next = (self.place.q.val() + 1) & self.used.val();
            if (self.place.q.val() & self.last.val()) == self.last.val() {
                self.place.d.next = 0.into();
            }
        }
        if self.to_offset.val() {
            self.place.d.next = self.offset.q.val();
        }
        if self.to_origin.val() {
            self.place.d.next = self.origin.val();
        }

        // Minus one, or one.
        self.stride.next = 255.into();
        if self.chase_up.val() {
            self.stride.next = 1.into();
        }
        if self.chase.val() {
            self.offset.d.next = (self.offset.q.val() + self.stride.val()) & self.used.val();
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
