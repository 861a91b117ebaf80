//! The Adalight receiver.

use super::adalight_header::HeaderFinder;
use super::rx::UartRx;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// The longest `idle_seconds`.
pub const MAX_IDLE_SECONDS: u64 = 3600;
/// A frame is over once the line has been quiet for this many slow ticks, which make 41 ms.
const SILENT_TICKS: u64 = 8;

/// Adalight frames as they arrive, with no back-pressure. Each `Bit` is a pulse.
#[derive(LogicInterface, Default)]
#[join = "AdalightSink"]
pub struct AdalightSource {
    /// A header has come. Any frame that has not ended is abandoned.
    pub begins: Signal<Out, Bit>,
    /// With `begins`: the frame's bytes are a command, and not colours.
    pub is_command: Signal<Out, Bit>,
    /// `data` is the frame's next colour byte.
    pub arrived: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    /// The frame is complete. This may coincide with the next frame's `begins`.
    pub ends: Signal<Out, Bit>,
    /// No colour has come for the idle time. The pulse repeats at that interval.
    pub idle: Signal<Out, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "AdalightSource"]
pub struct AdalightSink {
    pub begins: Signal<In, Bit>,
    pub is_command: Signal<In, Bit>,
    pub arrived: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub ends: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,
}

/// Receives Adalight frames of any length.
///
/// Headers are looked for everywhere, inside colours too, so the frame after a broken one is never
/// lost. A frame is whole once it has the LEDs that its header counts. Some hosts count one too many,
/// so it is also whole if just one LED is missing at the next header, or after a silence.
///
/// ```text
/// pin       < A >< d >< a >< 0 >< 0 ><55 >< R >< G >< B >
/// begins    ______________________________/\________________
/// arrived   ___________________________________/\___/\___/\_
/// ends      _______________________________________________/\
/// ```
#[derive(LogicBlock)]
pub struct Adalight {
    pub clock: Signal<In, Clock>,
    pub slow_tick: Signal<In, Bit>,
    pub pin: Signal<In, Bit>,
    pub frames: AdalightSource,
    receiver: UartRx,
    finder: HeaderFinder,
    silence_timer: Counter<4>,
    idle_timer: Counter<20>,
    channel: Counter<2>,
    in_frame: DFF<Bit>,
    /// The LEDs that are to come after this one.
    remaining: DFF<Bits<16>>,
    has_an_led: DFF<Bit>,
    completed: DFF<Bit>,
    one_led_short: Signal<Local, Bit>,
    /// A header or a silence shows that no more of this frame will come.
    cut_off: Signal<Local, Bit>,
    has_timeout: Constant<Bit>,
}

impl Adalight {
    /// With 0 for `idle_seconds`, `frames.idle` never pulses.
    pub fn new(rate: ClockRate, baud: u32, idle_seconds: u64) -> Self {
        assemble! {
            receiver: UartRx::new(rate, baud),
            finder: HeaderFinder::new(false),
            silence_timer: Counter::new(SILENT_TICKS + 1),
            idle_timer: Counter::new(TimeBase::slow_ticks(rate, idle_seconds * 1_000_000)),
            channel: Counter::new(3),
            has_timeout: Constant::new(idle_seconds > 0),
            .. clock, slow_tick, pin, frames, in_frame, remaining, has_an_led, completed, one_led_short, cut_off
        }
    }

    /// Also takes commands, which are framed as colours are.
    pub fn with_commands(self) -> Self {
        Self { finder: HeaderFinder::new(true), ..self }
    }
}

impl Logic for Adalight {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_frame, remaining, has_an_led, completed);
        clock!(self, clock, receiver, finder, silence_timer, idle_timer, channel);
        self.receiver.pin.next = self.pin.val();
        self.receiver.bytes.ready.next = true;
        self.silence_timer.step.next = self.slow_tick.val() & !self.silence_timer.at_last.val();
        self.silence_timer.clear.next = self.receiver.busy.val();
        self.finder.in_valid.next = self.receiver.bytes.valid.val();
        self.finder.in_data.next = self.receiver.bytes.data.val();
        self.finder.flush.next = self.silence_timer.at_last.val();

        self.frames.begins.next = self.finder.found.val();
        self.frames.is_command.next = self.finder.is_command.val();
        self.frames.arrived.next = self.finder.out_valid.val() & self.in_frame.q.val();
        self.frames.data.next = self.finder.out_data.val();
        self.channel.step.next = self.frames.arrived.val();
        self.channel.clear.next = self.finder.found.val();
        self.idle_timer.step.next = self.slow_tick.val();
        self.idle_timer.clear.next = self.frames.arrived.val() | self.finder.found.val();
        self.frames.idle.next = self.idle_timer.wraps.val() & self.has_timeout.val();

        self.one_led_short.next = self.in_frame.q.val()
            & self.has_an_led.q.val()
            & !self.remaining.q.val().any()
            & !self.channel.value.val().any();
        self.cut_off.next = self.finder.found.val() | (self.silence_timer.at_last.val() & self.finder.is_empty.val());
        self.completed.d.next = self.channel.wraps.val() & !self.remaining.q.val().any();
        self.frames.ends.next = self.completed.q.val() | (self.one_led_short.val() & self.cut_off.val());
        if self.channel.wraps.val() {
            self.has_an_led.d.next = true;
            self.remaining.d.next = self.remaining.q.val() - 1;
            self.in_frame.d.next = self.remaining.q.val().any();
        }
        if self.cut_off.val() | self.receiver.framing_error.val() {
            self.in_frame.d.next = self.finder.found.val();
            self.has_an_led.d.next = false;
            self.remaining.d.next = self.finder.last_led.val();
        }
    }
}
