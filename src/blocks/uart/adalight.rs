//! The Adalight receiver.

use super::rx::UartRx;
use crate::blocks::counter::Counter;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::led::adalight::header;
use rust_hdl::prelude::*;

/// Adalight frames as they arrive. They cannot be held up.
#[derive(LogicInterface, Default)]
#[join = "AdalightSink"]
pub struct AdalightSource {
    /// A pulse at the end of a header.
    pub begins: Signal<Out, Bit>,
    /// A pulse for each other byte.
    pub arrived: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    /// No header can have begun in the bytes before the latest.
    pub certain: Signal<Out, Bit>,
    /// A pulse for a framing error or a long silence: a frame that is not complete never will be.
    pub lost: Signal<Out, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "AdalightSource"]
pub struct AdalightSink {
    pub begins: Signal<In, Bit>,
    pub arrived: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub certain: Signal<In, Bit>,
    pub lost: Signal<In, Bit>,
}

/// Finds Adalight frames for a fixed number of LEDs.
///
/// The six header bytes are looked for everywhere, inside colours too, so the frame after a broken
/// one is never lost. A frame that is a few bytes short would be filled up by the next header; so
/// one whose last bytes might begin a header is `certain` only once they prove not to, or after
/// 40 ms of silence.
///
/// ```text
/// pin       < A >< d >< a ><hi ><lo ><sum>< R >< G >< B > ..
/// begins    _____________________________/\______________
/// arrived   ____/\___/\___/\___/\___/\________/\___/\___/\
/// ```
#[derive(LogicBlock)]
pub struct Adalight {
    pub clock: Signal<In, Clock>,
    pub slow_tick: Signal<In, Bit>,
    pub pin: Signal<In, Bit>,
    pub frames: AdalightSource,
    receiver: UartRx,
    silence: Counter<3>,
    /// How many bytes of a header have just come.
    matched: DFF<Bits<3>>,
    began: DFF<Bit>,
    has_byte: DFF<Bit>,
    broke_off: DFF<Bit>,
    expected: Signal<Local, Bits<8>>,
    header: [Constant<Bits<8>>; 6],
}

impl Adalight {
    pub fn new(rate: ClockRate, baud: u32, leds: usize) -> Self {
        assemble! {
            receiver: UartRx::new(rate, baud),
            silence: Counter::new(8),
            header: header(leds).map(constant),
            .. clock, slow_tick, pin, frames, matched, began, has_byte, broke_off, expected
        }
    }
}

impl Logic for Adalight {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, matched, began, has_byte, broke_off);
        clock!(self, clock, receiver, silence);
        self.receiver.pin.next = self.pin.val();
        self.receiver.bytes.ready.next = true;
        self.silence.step.next = self.slow_tick.val();
        self.silence.clear.next = self.receiver.busy.val();
        self.frames.begins.next = self.began.q.val();
        self.frames.arrived.next = self.has_byte.q.val();
        self.frames.data.next = self.receiver.bytes.data.val();
        self.frames.lost.next = self.receiver.framing_error.val() | self.silence.wraps.val();
        self.frames.certain.next = self.broke_off.q.val() | (!self.matched.q.val().any() & !self.began.q.val());
        self.expected.next = 0.into();
        for i in 0..6 {
            if self.matched.q.val().index() == i {
                self.expected.next = self.header[i].val();
            }
        }
        self.began.d.next = false;
        self.broke_off.d.next = false;
        self.has_byte.d.next = self.receiver.bytes.valid.val();
        if self.receiver.bytes.valid.val() {
            self.matched.d.next = self.matched.q.val() + 1;
            if self.receiver.bytes.data.val() != self.expected.val() {
                self.broke_off.d.next = true;
                self.matched.d.next = 0.into();
                if self.receiver.bytes.data.val() == self.header[0].val() {
                    self.matched.d.next = 1.into();
                }
            } else if self.matched.q.val() == 5 {
                self.began.d.next = true;
                self.has_byte.d.next = false;
                self.matched.d.next = 0.into();
            }
        }
        if self.frames.lost.val() {
            self.matched.d.next = 0.into();
        }
    }
}
