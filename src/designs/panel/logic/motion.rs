//! The grains' movement along one axis.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::fields::{Field, fields};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

// A grain's word.
/// Signed, in 256ths of a pixel a step.
const SPEED: Field = Field::bits(23, 14);
/// In 256ths of a pixel.
const POSITION: Field = Field::bits(13, 0);
/// The whole part of the position.
const PIXEL: Field = Field::bits(13, 8);

fields! {
    GrainFields;
    numbers: SPEED, POSITION, PIXEL;
    flags: ;
}

/// Holds each grain's position and speed, and works
/// out where the grain at `index` would go. Its outputs are valid four cycles after `index` and
/// `jitter`, and stay until the next write.
#[derive(LogicBlock)]
pub struct Motion {
    pub clock: Signal<In, Clock>,
    /// Selects the grain.
    pub index: Signal<In, Bits<9>>,
    /// Signed: what gravity adds to the speed.
    pub pull: Signal<In, Bits<7>>,
    /// The speed also gains bits 1:0, and loses bits 3:2.
    pub jitter: Signal<In, Bits<4>>,
    /// The pixel that the grain is in.
    pub pixel: Signal<Out, Bits<6>>,
    /// The pixel that the grain would move to, which may be `pixel`.
    pub target: Signal<Out, Bits<6>>,
    /// The magnitude of the grain's speed.
    pub abs_speed: Signal<Out, Bits<10>>,
    /// Stores the grain, moved on; or if `blocked`, where it was and bounced.
    pub store: Signal<In, Bit>,
    /// The `target` pixel is occupied.
    pub blocked: Signal<In, Bit>,
    /// Stores a grain at rest in the middle of a pixel.
    pub insert: Signal<In, Bit>,
    /// The pixel for `insert`.
    pub insert_at: Signal<In, Bits<6>>,
    grains: RAM<Bits<24>, 9>,
    acceleration: DFF<Bits<10>>,
    /// The speed before it is limited. It is within 292 of 0, so its top two bits show an overshoot.
    raw_speed: DFF<Bits<10>>,
    speed: DFF<Bits<10>>,
    destination: DFF<Bits<14>>,
    /// The speed after any bounce off the panel's edge.
    new_speed: DFF<Bits<10>>,
    wide_pull: Signal<Local, Bits<10>>,
    moved: Signal<Local, Bits<16>>,
    half_speed: Signal<Local, Bits<10>>,
    bounced_speed: Signal<Local, Bits<10>>,
    max_position: Constant<Bits<16>>,
}

impl Motion {
    /// For an axis of so many pixels.
    pub fn new(pixels: usize) -> Self {
        assert!(pixels.is_power_of_two(), "the edge is found by the position's high bits");
        assemble! {
            max_position: constant(256 * pixels - 1),
            .. clock, index, pull, jitter, pixel, target, abs_speed, store, blocked, insert, insert_at, grains,
            acceleration, raw_speed, speed, destination, new_speed, wide_pull, moved, half_speed, bounced_speed
        }
    }
}

impl Logic for Motion {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, acceleration, raw_speed, speed, destination, new_speed);
        self.grains.read_clock.next = self.clock.val();
        self.grains.write_clock.next = self.clock.val();
        self.grains.read_address.next = self.index.val();
        self.grains.write_address.next = self.index.val();
        self.wide_pull.next = bit_cast::<10, 7>(self.pull.val());
        // Here and below, the masks extend a sign.
        if self.pull.val().get_bit(6) {
            self.wide_pull.next = self.wide_pull.val() | 0x380;
        }
        self.acceleration.d.next = self.wide_pull.val() + bit_cast::<10, 2>(self.jitter.val().get_bits::<2>(0))
            - bit_cast::<10, 2>(self.jitter.val().get_bits::<2>(2));
        self.raw_speed.d.next = self.grains.read_data.val().get_value_speed() + self.acceleration.q.val();

        // The speed is clamped to a pixel a step, so that a grain cannot jump over an obstacle.
        match self.raw_speed.q.val().get_bits::<2>(8).index() {
            1 => self.speed.d.next = 256.into(),
            // Minus 256.
            2 => self.speed.d.next = 0x300.into(),
            _ => self.speed.d.next = self.raw_speed.q.val(),
        }

        self.moved.next = bit_cast::<16, 10>(self.speed.q.val());
        self.half_speed.next = bits_of::<10>(self.speed.q.val().index() >> 1);
        if self.speed.q.val().get_bit(9) {
            self.moved.next = self.moved.val() | 0xFC00;
            self.half_speed.next = self.half_speed.val() | 0x200;
        }
        self.moved.next = self.moved.val() + bit_cast::<16, 14>(self.grains.read_data.val().get_value_position());
        self.destination.d.next = self.moved.val().get_bits::<14>(0);
        self.new_speed.d.next = self.speed.q.val();
        if (self.moved.val() & !self.max_position.val()).any() {
            self.destination.d.next = self.max_position.val().get_bits::<14>(0);
            if self.moved.val().get_bit(15) {
                self.destination.d.next = 0.into();
            }
            self.new_speed.d.next = !self.half_speed.val() + 1;
        }

        self.pixel.next = self.grains.read_data.val().get_value_pixel();
        self.target.next = self.destination.q.val().get_value_pixel();
        self.abs_speed.next = self.new_speed.q.val();
        if self.new_speed.q.val().get_bit(9) {
            self.abs_speed.next = !self.new_speed.q.val() + 1;
        }
        self.bounced_speed.next = !self.half_speed.val() + 1;
        self.grains.write_enable.next = self.store.val() | self.insert.val();
        self.grains.write_data.next =
            bits_of::<24>((self.new_speed.q.val().index() << 14) | self.destination.q.val().index());
        if self.insert.val() {
            self.grains.write_data.next = bits_of::<24>((self.insert_at.val().index() << 8) | 128);
        } else if self.blocked.val() {
            self.grains.write_data.next = bits_of::<24>(
                (self.bounced_speed.val().index() << 14) | self.grains.read_data.val().get_value_position().index(),
            );
        }
    }
}
