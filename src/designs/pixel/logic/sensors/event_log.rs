//! What pins, buttons and a remote have done.

use super::switch::Switch;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::infrared::NecDecoder;
use crate::blocks::{assemble, constant, only_if};
use crate::designs::pixel::isa::event::{IS_KEY, IS_LOWER_HALF, IS_REPEAT, LOG_LENGTH};
use crate::designs::pixel::layout::inputs::{Inputs, MAX_GPIO_PINS};
use rust_hdl::prelude::*;

/// A ring of [`event`](crate::designs::pixel::isa::event)s in block RAM. The runtime follows `count` with a place of its own,
/// so nothing is lost in a slow frame or while a show loads.
#[derive(LogicBlock)]
pub struct EventLog {
    pub clock: Signal<In, Clock>,
    /// From a `TimeBase`.
    pub tick: Signal<In, Bit>,
    pub slow_tick: Signal<In, Bit>,
    /// The uptime's low bits.
    pub ticks: Signal<In, Bits<9>>,
    /// Debounced already.
    pub low_pins: Signal<In, Bits<MAX_GPIO_PINS>>,
    /// The pattern button's pin, and above it the brightness button's.
    pub buttons_n: Signal<In, Bits<2>>,
    pub ir_n: Signal<In, Bit>,
    pub count: Signal<Out, Bits<8>>,
    /// `word` is the event at `index`, a cycle later.
    pub index: Signal<In, Bits<8>>,
    pub word: Signal<Out, Bits<16>>,
    ram: RAM<Bits<16>, 8>,
    written: Counter<8>,
    buttons: [Switch; 2],
    remote: Vec<NecDecoder>,
    contacts: Signal<Local, Bits<6>>,
    logged_contacts: DFF<Bits<6>>,
    address: Signal<Local, Bits<16>>,
    command: Signal<Local, Bits<8>>,
    /// A key's upper half is written in this cycle; its lower; and whether it is a repeat.
    writes_upper: DFF<Bit>,
    writes_lower: DFF<Bit>,
    is_repeat: DFF<Bit>,
    /// The contacts that have a rule.
    watched: Constant<Bits<6>>,
    upper_tag: Constant<Bits<16>>,
    lower_tag: Constant<Bits<16>>,
    repeat_tag: Constant<Bits<16>>,
}

impl EventLog {
    pub fn new(inputs: &Inputs) -> Self {
        let lower_tag = IS_KEY.put(true) | IS_LOWER_HALF.put(true);
        assemble! {
            written: Counter::new(LOG_LENGTH as u64),
            remote: only_if(inputs.has_remote, NecDecoder::default),
            watched: constant(inputs.watched_contacts()),
            upper_tag: constant(IS_KEY.put(true)),
            lower_tag: constant(lower_tag),
            repeat_tag: constant(lower_tag | IS_REPEAT.put(true)),
            .. clock, tick, slow_tick, ticks, low_pins, buttons_n, ir_n, count, index, word, ram, buttons, contacts,
            logged_contacts, address, command, writes_upper, writes_lower, is_repeat
        }
    }
}

impl Logic for EventLog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, logged_contacts, writes_upper, writes_lower, is_repeat);
        clock!(self, clock, written);

        // ---- The contacts and the remote.
        self.contacts.next = bit_cast::<6, MAX_GPIO_PINS>(self.low_pins.val());
        for i in 0..2 {
            self.buttons[i].clock.next = self.clock.val();
            self.buttons[i].slow_tick.next = self.slow_tick.val();
            self.buttons[i].pin.next = self.buttons_n.val().get_bit(i);
            self.contacts.next = self.contacts.val().replace_bit(4 + i, self.buttons[i].is_low.val());
        }
        self.contacts.next = self.contacts.val() & self.watched.val();
        self.address.next = 0.into();
        self.command.next = 0.into();
        self.writes_upper.d.next = false;
        self.writes_lower.d.next = self.writes_upper.q.val();
        for i in 0..self.remote.len() {
            self.remote[i].clock.next = self.clock.val();
            self.remote[i].tick.next = self.tick.val();
            self.remote[i].pin_n.next = self.ir_n.val();
            self.address.next = self.remote[i].address.val();
            self.command.next = self.remote[i].command.val();
            if self.remote[i].pressed.val() | self.remote[i].repeated.val() {
                self.writes_upper.d.next = true;
                self.is_repeat.d.next = self.remote[i].repeated.val();
            }
        }

        // ---- The log. A change of the contacts waits for a key's two words.
        self.ram.read_clock.next = self.clock.val();
        self.ram.write_clock.next = self.clock.val();
        self.ram.read_address.next = self.index.val();
        self.word.next = self.ram.read_data.val();
        self.count.next = self.written.value.val();
        self.written.clear.next = false;
        self.written.step.next = true;
        if self.writes_upper.q.val() {
            self.ram.write_data.next = bits_of::<16>(self.address.val().index() >> 4) | self.upper_tag.val();
        } else if self.writes_lower.q.val() {
            self.ram.write_data.next =
                bits_of::<16>(((self.address.val().index() & 15) << 8) | self.command.val().index())
                    | self.lower_tag.val();
            if self.is_repeat.q.val() {
                self.ram.write_data.next = self.ram.write_data.val() | self.repeat_tag.val();
            }
        } else {
            self.ram.write_data.next = bits_of::<16>((self.contacts.val().index() << 9) | self.ticks.val().index());
            self.written.step.next = self.contacts.val() != self.logged_contacts.q.val();
            self.logged_contacts.d.next = self.contacts.val();
        }
        self.ram.write_address.next = self.written.value.val();
        self.ram.write_enable.next = self.written.step.val();
    }
}
