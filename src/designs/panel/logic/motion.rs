//! The grains' movement along one axis.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// Holds each grain's place (6.8 bits) and speed (signed, in 256ths of a pixel a step), and works
/// out where the grain at `index` would go. Its outputs are valid four cycles after `index` and
/// `jitter`, and stay until the next write.
#[derive(LogicBlock)]
pub struct Motion {
    pub clock: Signal<In, Clock>,
    /// The grain.
    pub index: Signal<In, Bits<9>>,
    /// Signed: what gravity adds to the speed.
    pub pull: Signal<In, Bits<7>>,
    /// The speed also gains bits 1:0, and loses bits 3:2.
    pub jitter: Signal<In, Bits<4>>,
    /// The pixel that it is in.
    pub pixel: Signal<Out, Bits<6>>,
    /// The pixel that it would move to, which may be the same.
    pub target: Signal<Out, Bits<6>>,
    /// Its speed, without the sign.
    pub pace: Signal<Out, Bits<10>>,
    /// Stores the grain, moved on; or if `blocked`, where it was and bounced.
    pub store: Signal<In, Bit>,
    /// Its way is taken.
    pub blocked: Signal<In, Bit>,
    /// Stores a grain at rest in the middle of a pixel.
    pub place: Signal<In, Bit>,
    /// That pixel.
    pub place_at: Signal<In, Bits<6>>,
    /// The speed in bits 23:14, and the place.
    grains: RAM<Bits<24>, 9>,
    push: DFF<Bits<10>>,
    /// Within 292 of 0.
    unlimited: DFF<Bits<10>>,
    speed: DFF<Bits<10>>,
    destination: DFF<Bits<14>>,
    /// The speed after any bounce off the panel's edge.
    onward: DFF<Bits<10>>,
    wide: Signal<Local, Bits<10>>,
    moved: Signal<Local, Bits<16>>,
    half: Signal<Local, Bits<10>>,
    kept: Signal<Local, Bits<10>>,
    last: Constant<Bits<16>>,
}

impl Motion {
    /// For an axis of so many pixels.
    pub fn new(pixels: usize) -> Self {
        assert!(pixels.is_power_of_two(), "the edge is found by the place's high bits");
        assemble! {
            last: constant(256 * pixels - 1),
            .. clock, index, pull, jitter, pixel, target, pace, store, blocked, place, place_at, grains, push,
            unlimited, speed, destination, onward, wide, moved, half, kept
        }
    }
}

impl Logic for Motion {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, push, unlimited, speed, destination, onward);
        self.grains.read_clock.next = self.clock.val();
        self.grains.write_clock.next = self.clock.val();
        self.grains.read_address.next = self.index.val();
        self.grains.write_address.next = self.index.val();
        self.wide.next = bit_cast::<10, 7>(self.pull.val());
        // Here and below, the masks extend a sign.
        if self.pull.val().get_bit(6) {
            self.wide.next = self.wide.val() | 0x380;
        }
        self.push.d.next = self.wide.val() + bit_cast::<10, 2>(self.jitter.val().get_bits::<2>(0))
            - bit_cast::<10, 2>(self.jitter.val().get_bits::<2>(2));
        self.unlimited.d.next = self.grains.read_data.val().get_bits::<10>(14) + self.push.q.val();

        // At most a pixel a step, so that it passes through nothing.
        match self.unlimited.q.val().get_bits::<2>(8).index() {
            1 => self.speed.d.next = 256.into(),
            // Minus 256.
            2 => self.speed.d.next = 0x300.into(),
            _ => self.speed.d.next = self.unlimited.q.val(),
        }

        self.moved.next = bit_cast::<16, 10>(self.speed.q.val());
        self.half.next = bits_of::<10>(self.speed.q.val().index() >> 1);
        if self.speed.q.val().get_bit(9) {
            self.moved.next = self.moved.val() | 0xFC00;
            self.half.next = self.half.val() | 0x200;
        }
        self.moved.next = self.moved.val() + bit_cast::<16, 14>(self.grains.read_data.val().get_bits::<14>(0));
        self.destination.d.next = self.moved.val().get_bits::<14>(0);
        self.onward.d.next = self.speed.q.val();
        if (self.moved.val() & !self.last.val()).any() {
            self.destination.d.next = self.last.val().get_bits::<14>(0);
            if self.moved.val().get_bit(15) {
                self.destination.d.next = 0.into();
            }
            self.onward.d.next = !self.half.val() + 1;
        }

        self.pixel.next = self.grains.read_data.val().get_bits::<6>(8);
        self.target.next = self.destination.q.val().get_bits::<6>(8);
        self.pace.next = self.onward.q.val();
        if self.onward.q.val().get_bit(9) {
            self.pace.next = !self.onward.q.val() + 1;
        }
        self.kept.next = !self.half.val() + 1;
        self.grains.write_enable.next = self.store.val() | self.place.val();
        self.grains.write_data.next =
            bits_of::<24>((self.onward.q.val().index() << 14) | self.destination.q.val().index());
        if self.place.val() {
            self.grains.write_data.next = bits_of::<24>((self.place_at.val().index() << 8) | 128);
        } else if self.blocked.val() {
            self.grains.write_data.next =
                bits_of::<24>((self.kept.val().index() << 14) | self.grains.read_data.val().get_bits::<14>(0).index());
        }
    }
}
