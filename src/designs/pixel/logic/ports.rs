//! What the processor's `Input` and `Output` reach.

use super::IoPort;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::Port;
use rust_hdl::prelude::*;

/// A fade of 1, in 256ths.
const NO_FADE: u16 = 256;

/// Decodes the port's number. [`Port`] says what each does; only the flash's can make the processor wait.
#[derive(LogicBlock)]
pub struct Ports {
    pub clock: Signal<In, Clock>,
    /// No show is running. Live frames get no fade, and no ceiling on their gain.
    pub reset: Signal<In, Bit>,
    pub io: IoPort,
    /// Addresses in the flash, and the bytes from there on.
    pub seeks: Source<Bits<22>>,
    pub bytes: Sink<Bits<8>>,
    /// A pulse that deselects the flash.
    pub releases: Signal<Out, Bit>,
    /// A pulse that makes `seeks.data` the address of the next show.
    pub chooses_show: Signal<Out, Bit>,
    /// For the frame that is being painted: what it is scaled by, in 256ths, and the most gain that it may have.
    pub fade: Signal<Out, Bits<9>>,
    pub ceiling: Signal<Out, Bits<16>>,
    /// From the limiter.
    pub gain: Signal<In, Bits<16>>,
    chosen_fade: DFF<Bits<9>>,
    chosen_ceiling: DFF<Bits<16>>,
    flash_port: Constant<Bits<3>>,
    release_port: Constant<Bits<3>>,
    fade_port: Constant<Bits<3>>,
    gain_port: Constant<Bits<3>>,
    next_show_port: Constant<Bits<3>>,
    no_fade: Constant<Bits<9>>,
}

impl Default for Ports {
    fn default() -> Self {
        assemble! {
            flash_port: constant(Port::Flash as u8),
            release_port: constant(Port::FlashRelease as u8),
            fade_port: constant(Port::Fade as u8),
            gain_port: constant(Port::Gain as u8),
            next_show_port: constant(Port::NextShow as u8),
            no_fade: constant(NO_FADE),
            .. clock, reset, io, seeks, bytes, releases, chooses_show, fade, ceiling, gain, chosen_fade, chosen_ceiling
        }
    }
}

impl Logic for Ports {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, chosen_fade, chosen_ceiling);
        self.fade.next = self.chosen_fade.q.val();
        self.ceiling.next = self.chosen_ceiling.q.val();
        self.releases.next = self.io.writes.val() & (self.io.port.val() == self.release_port.val());
        self.chooses_show.next = self.io.writes.val() & (self.io.port.val() == self.next_show_port.val());
        self.seeks.data.next = self.io.write_data.val().get_bits::<22>(0);
        self.seeks.valid.next = false;
        self.bytes.ready.next = false;
        self.io.ready.next = true;
        self.io.read_data.next = 0.into();

        if self.io.port.val() == self.flash_port.val() {
            self.seeks.valid.next = self.io.writes.val();
            self.bytes.ready.next = self.io.reads.val();
            self.io.read_data.next = bits_of::<24>(self.bytes.data.val().index() << 16);
            self.io.ready.next = self.bytes.valid.val();
            if self.io.writes.val() {
                self.io.ready.next = self.seeks.ready.val();
            }
        }
        if self.io.port.val() == self.gain_port.val() {
            self.io.read_data.next = bit_cast::<24, 16>(self.gain.val());
            if self.io.writes.val() {
                self.chosen_ceiling.d.next = self.io.write_data.val().get_bits::<16>(0);
            }
        }
        if self.io.writes.val() & (self.io.port.val() == self.fade_port.val()) {
            self.chosen_fade.d.next = self.io.write_data.val().get_bits::<9>(8);
        }
        if self.reset.val() {
            self.chosen_fade.d.next = self.no_fade.val();
            self.chosen_ceiling.d.next = 0xFFFF.into();
        }
    }
}
