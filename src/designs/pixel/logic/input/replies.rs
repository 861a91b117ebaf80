//! What `pixel` says over its serial port.

use crate::blocks::stream::Sink;
use crate::blocks::uart::tx::UartTx;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::designs::pixel::protocol::{ACCEPTED, REFUSED};
use crate::led::adalight::GREETING;
use rust_hdl::prelude::*;

/// Sends a command's answer, Adalight's greeting, or the code's own bytes. Each `Bit` is a pulse, and is lost while something is being sent.
#[derive(LogicBlock)]
pub struct Replies {
    pub clock: Signal<In, Clock>,
    pub accepts: Signal<In, Bit>,
    pub refuses: Signal<In, Bit>,
    pub greets: Signal<In, Bit>,
    pub bytes: Sink<Bits<8>>,
    pub pin: Signal<Out, Bit>,
    transmitter: UartTx,
    /// Which of `letters` is being sent, from 1; or 0.
    place: DFF<Bits<3>>,
    /// The greeting, and the two answers.
    letters: Vec<Constant<Bits<8>>>,
}

impl Replies {
    pub fn new(rate: ClockRate, baud: u32) -> Self {
        assemble! {
            transmitter: UartTx::new(rate, baud),
            letters: [0].iter().chain(GREETING).chain(&[ACCEPTED, REFUSED]).map(|&letter| constant(letter)).collect(),
            .. clock, accepts, refuses, greets, bytes, pin, place
        }
    }
}

impl Logic for Replies {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place);
        clock!(self, clock, transmitter);
        self.pin.next = self.transmitter.pin.val();
        self.transmitter.bytes.valid.next = self.place.q.val().any() | self.bytes.valid.val();
        self.bytes.ready.next = self.transmitter.bytes.ready.val() & !self.place.q.val().any();
        self.transmitter.bytes.data.next = self.bytes.data.val();
        for i in 1..self.letters.len() {
            if self.place.q.val().index() == i {
                self.transmitter.bytes.data.next = self.letters[i].val();
            }
        }
        if self.transmitter.bytes.ready.val() & self.place.q.val().any() {
            self.place.d.next = self.place.q.val() + 1;
            if self.place.q.val().get_bit(2) {
                self.place.d.next = 0.into();
            }
        } else if !self.transmitter.bytes.valid.val() {
            if self.accepts.val() {
                self.place.d.next = 5.into();
            } else if self.refuses.val() {
                self.place.d.next = 6.into();
            } else if self.greets.val() {
                self.place.d.next = 1.into();
            }
        }
    }
}
