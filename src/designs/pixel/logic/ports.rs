//! What the processor's `Input` and `Output` reach.

use super::{IoPort, PaintCommand};
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::{FADE_BITS, PEEK_CYCLES, Port};
use rust_hdl::prelude::*;

/// Decodes the port's number. [`Port`] says what each does. The flash, the painter and the serial port can make the processor wait.
#[derive(LogicBlock)]
pub struct Ports<const ADDRESS_BITS: usize> {
    pub clock: Signal<In, Clock>,
    /// No show is running. Live frames get no fade, and no ceiling on their gain.
    pub reset: Signal<In, Bit>,
    /// From a `TimeBase`.
    pub slow_tick: Signal<In, Bit>,
    pub io: IoPort,
    /// Addresses in the flash, and the bytes from there on.
    pub seeks: Source<Bits<ADDRESS_BITS>>,
    pub bytes: Sink<Bits<8>>,
    /// A pulse that deselects the flash.
    pub releases: Signal<Out, Bit>,
    /// An offset in the log in bits 23:8, and the byte to program there in bits 7:0.
    pub log: Source<Bits<24>>,
    /// A pulse that makes `seeks.data` the address of the next show.
    pub chooses_show: Signal<Out, Bit>,
    pub ended_by_button: Signal<In, Bit>,
    /// For the frame that is being painted: what it is scaled by, and the most gain that it may have.
    pub fade: Signal<Out, Bits<13>>,
    pub ceiling: Signal<Out, Bits<16>>,
    /// From the limiter.
    pub gain: Signal<In, Bits<16>>,
    // To and from the dimmer's ports of the same names.
    pub sets_halvings: Signal<Out, Bit>,
    pub sets_off: Signal<Out, Bit>,
    pub halvings: Signal<In, Bits<2>>,
    pub is_off: Signal<In, Bit>,
    pub paint_command: Signal<Out, PaintCommand>,
    pub painter_is_ready: Signal<In, Bit>,
    pub painter_is_idle: Signal<In, Bit>,
    pub drive: Signal<In, Bits<22>>,
    /// From the frames.
    pub peeked: Signal<In, Bits<16>>,
    /// From the sensors.
    pub sensed: Signal<In, Bits<24>>,
    // To and from the serial port's ports of the same names.
    pub message: Sink<Bits<8>>,
    pub answers: Signal<Out, Bit>,
    pub sent: Source<Bits<8>>,
    /// The uptime's low bits.
    pub ticks: Signal<Out, Bits<9>>,
    uptime: DFF<Bits<30>>,
    peek_time: Counter<3>,
    chosen_fade: DFF<Bits<13>>,
    chosen_ceiling: DFF<Bits<16>>,
    is_done: DFF<Bit>,
    /// The seek request is registered, as the path to the flash's reader is too long for one cycle.
    offers_seek: DFF<Bit>,
    wants_seek: Signal<Local, Bit>,
    reads: Signal<Local, Bit>,
    writes: Signal<Local, Bit>,
    peeks: Signal<Local, Bit>,
    must_wait: Signal<Local, Bit>,
    flash_port: Constant<Bits<5>>,
    release_port: Constant<Bits<5>>,
    fade_port: Constant<Bits<5>>,
    gain_port: Constant<Bits<5>>,
    next_show_port: Constant<Bits<5>>,
    dimmer_port: Constant<Bits<5>>,
    off_port: Constant<Bits<5>>,
    log_port: Constant<Bits<5>>,
    mode_port: Constant<Bits<5>>,
    led_port: Constant<Bits<5>>,
    last_led_port: Constant<Bits<5>>,
    uptime_port: Constant<Bits<5>>,
    message_port: Constant<Bits<5>>,
    send_port: Constant<Bits<5>>,
    /// The low two bits of each port's number are its channel.
    shown_ports: [Constant<Bits<5>>; 3],
    no_fade: Constant<Bits<13>>,
}

impl<const ADDRESS_BITS: usize> Default for Ports<ADDRESS_BITS> {
    fn default() -> Self {
        let number = |port: Port| constant(port as u8);
        assemble! {
            peek_time: Counter::new(PEEK_CYCLES),
            flash_port: number(Port::Flash),
            release_port: number(Port::FlashRelease),
            fade_port: number(Port::Fade),
            gain_port: number(Port::Gain),
            next_show_port: number(Port::NextShow),
            dimmer_port: number(Port::Dimmer),
            off_port: number(Port::Off),
            log_port: number(Port::Log),
            mode_port: number(Port::PaintMode),
            led_port: number(Port::Led),
            last_led_port: number(Port::LastLed),
            uptime_port: number(Port::Uptime),
            message_port: number(Port::Message),
            send_port: number(Port::Send),
            shown_ports: [Port::ShownRed, Port::ShownGreen, Port::ShownBlue].map(number),
            no_fade: constant(1 << FADE_BITS),
            .. clock, reset, slow_tick, io, seeks, bytes, releases, log, chooses_show, ended_by_button, fade, ceiling,
            gain, sets_halvings, sets_off, halvings, is_off, paint_command, painter_is_ready, painter_is_idle, drive, peeked,
            uptime, chosen_fade, chosen_ceiling, is_done, offers_seek, wants_seek, reads, writes, peeks, must_wait,
            sensed, message, answers, sent, ticks
        }
    }
}

impl<const ADDRESS_BITS: usize> Logic for Ports<ADDRESS_BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, uptime, chosen_fade, chosen_ceiling, is_done, offers_seek);
        clock!(self, clock, peek_time);

        // ---- The uptime, and the processor's request.
        if self.slow_tick.val() {
            self.uptime.d.next = self.uptime.q.val() + 1;
        }
        self.ticks.next = self.uptime.q.val().get_bits::<9>(0);
        self.fade.next = self.chosen_fade.q.val();
        self.ceiling.next = self.chosen_ceiling.q.val();
        self.io.done.next = self.is_done.q.val();
        self.reads.next = self.io.requests.val() & !self.is_done.q.val() & self.io.is_read.val();
        self.writes.next = self.io.requests.val() & !self.is_done.q.val() & !self.io.is_read.val();

        // ---- Outputs.
        self.seeks.data.next = self.io.write_data.val().get_bits::<ADDRESS_BITS>(0);
        self.seeks.valid.next = self.offers_seek.q.val();
        self.wants_seek.next = self.writes.val()
            & (self.io.port.val() == self.flash_port.val())
            & !(self.offers_seek.q.val() & self.seeks.ready.val());
        self.offers_seek.d.next = self.wants_seek.val() & !self.reset.val();
        self.releases.next = self.writes.val() & (self.io.port.val() == self.release_port.val());
        self.log.data.next = self.io.write_data.val().get_bits::<24>(0);
        self.log.valid.next = self.writes.val() & (self.io.port.val() == self.log_port.val());
        self.chooses_show.next = self.writes.val() & (self.io.port.val() == self.next_show_port.val());
        self.sets_halvings.next = self.writes.val() & (self.io.port.val() == self.dimmer_port.val());
        self.sets_off.next = self.writes.val() & (self.io.port.val() == self.off_port.val());
        self.answers.next = self.writes.val() & (self.io.port.val() == self.message_port.val());
        self.sent.data.next = self.io.write_data.val().get_bits::<8>(0);
        self.sent.valid.next = self.writes.val() & (self.io.port.val() == self.send_port.val());
        self.must_wait.next = self.wants_seek.val()
            | (self.log.valid.val() & !self.log.ready.val())
            | (self.sent.valid.val() & !self.sent.ready.val());
        self.paint_command.next.sets_mode = false;
        self.paint_command.next.sets_led = false;
        self.paint_command.next.sets_last_led = false;
        if self.writes.val() {
            if self.io.port.val() == self.fade_port.val() {
                self.chosen_fade.d.next = self.io.write_data.val().get_bits::<13>(4);
            }
            if self.io.port.val() == self.gain_port.val() {
                self.chosen_ceiling.d.next = self.io.write_data.val().get_bits::<16>(0);
            }
            if self.io.port.val() == self.mode_port.val() {
                self.paint_command.next.sets_mode = self.painter_is_idle.val();
                self.must_wait.next = !self.painter_is_idle.val();
            }
            if self.io.port.val() == self.led_port.val() {
                self.paint_command.next.sets_led = self.painter_is_ready.val();
                self.must_wait.next = !self.painter_is_ready.val();
            }
            self.paint_command.next.sets_last_led = self.io.port.val() == self.last_led_port.val();
        }

        // ---- Inputs.
        self.bytes.ready.next = self.reads.val() & (self.io.port.val() == self.flash_port.val());
        if self.bytes.ready.val() {
            self.must_wait.next = !self.bytes.valid.val();
        }
        // A message's byte is taken in the very cycle that it is read, so one that has only just come is not missed.
        self.message.ready.next =
            self.is_done.q.val() & self.io.is_read.val() & (self.io.port.val() == self.message_port.val());
        self.io.read_data.next = bit_cast::<30, 24>(self.sensed.val());
        if self.io.requests.val() {
            if self.io.port.val() == self.flash_port.val() {
                self.io.read_data.next = self.io.read_data.val() | bits_of::<30>(self.bytes.data.val().index() << 16);
            }
            if (self.io.port.val() == self.message_port.val()) & self.message.valid.val() {
                self.io.read_data.next =
                    self.io.read_data.val() | bits_of::<30>((self.message.data.val().index() << 16) | 1);
            }
            if self.io.port.val() == self.gain_port.val() {
                self.io.read_data.next = self.io.read_data.val() | bit_cast::<30, 16>(self.gain.val());
            }
            if (self.io.port.val() == self.next_show_port.val()) & self.ended_by_button.val() {
                self.io.read_data.next = self.io.read_data.val().replace_bit(16, true);
            }
            if self.io.port.val() == self.dimmer_port.val() {
                self.io.read_data.next = self.io.read_data.val() | bits_of::<30>(self.halvings.val().index() << 16);
            }
            if (self.io.port.val() == self.off_port.val()) & self.is_off.val() {
                self.io.read_data.next = self.io.read_data.val().replace_bit(16, true);
            }
            if self.io.port.val() == self.uptime_port.val() {
                self.io.read_data.next = self.io.read_data.val() | self.uptime.q.val();
            }
            if self.io.port.val() == self.mode_port.val() {
                self.io.read_data.next = self.io.read_data.val() | bit_cast::<30, 22>(self.drive.val());
                self.must_wait.next = !self.painter_is_idle.val();
            }
        }

        // ---- Reads of the shown frame.
        // The front RAM is free in at least one of any four cycles. Waiting for all four keeps the latency fixed.
        self.paint_command.next.peeked_channel = self.io.port.val().get_bits::<2>(0);
        self.peek_time.step.next = self.painter_is_idle.val();
        self.peek_time.clear.next = !self.reads.val();
        self.peeks.next = false;
        for i in 0..3 {
            if self.io.port.val() == self.shown_ports[i].val() {
                self.peeks.next = self.io.requests.val();
            }
        }
        if self.peeks.val() {
            self.io.read_data.next = self.io.read_data.val() | bit_cast::<30, 16>(self.peeked.val());
            self.must_wait.next = self.reads.val() & !self.peek_time.at_last.val();
        }

        // ---- The acknowledgement, and reset.
        self.is_done.d.next = (self.reads.val() | self.writes.val()) & !self.must_wait.val();
        if self.reset.val() {
            self.chosen_fade.d.next = self.no_fade.val();
            self.chosen_ceiling.d.next = 0xFFFF.into();
        }
    }
}
