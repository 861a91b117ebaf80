//! From the colour that an effect sets to the words of a frame.

use super::blender::Blender;
use super::color::ColorRegister;
use super::meter::Meter;
use super::white::WhiteExtractor;
use crate::blocks::assemble;
use crate::blocks::fast::bits_of;
use crate::blocks::ram::RamUser;
use crate::designs::pixel::logic::{
    FrameAddress, LiveColor, PaintCommand, PaintFields, PaintMode, PaintPort, ShowSettings,
};
use crate::led::power::Power;
use rust_hdl::prelude::*;

/// Takes each LED's colour through the blender to the frame and the meter, and keeps count of the LEDs.
///
/// ```text
/// cycle       0   1   2   3   4   5   6   7   8   9  10  11  12  13
///             finishes
/// Plain:     ready   < M>< L>< B>    ready                                 M, L and B: the three channels begin
///                                < m>< l>< b>< w>                          m, l and b: they are written
/// Blending:  ready< M>       < L>        < B>                    ready     w: white, and `completes`
///                                    < m>        < l>        < b>< w>
/// ```
///
/// A white die of a known colour puts w off until its level has been found, and `ready` follows that.
#[derive(LogicBlock)]
pub struct Painter {
    pub clock: Signal<In, Clock>,
    /// Begins a frame anew, in the plain mode of a last pass.
    pub reset: Signal<In, Bit>,
    pub paint: PaintPort,
    /// From the ports. A command's operand is `paint.first`.
    pub command: Signal<In, PaintCommand>,
    /// Takes the place of `paint`, while `is_live`.
    pub live: Signal<In, LiveColor>,
    pub is_live: Signal<In, Bit>,
    pub settings: Signal<In, ShowSettings>,
    pub frame: RamUser<FrameAddress, Bits<16>>,
    /// Every LED has been written.
    pub is_idle: Signal<Out, Bit>,
    pub is_composite: Signal<Out, Bit>,
    /// A pulse as the frame's last word is written.
    pub completes: Signal<Out, Bit>,
    /// The meter's sum, of the last pass or of a composite's present mode. It is final from the cycle after `completes`.
    pub drive: Signal<Out, Bits<22>>,
    /// A pulse as the frames are swapped, which clears the meter.
    pub swapped: Signal<In, Bit>,
    color: ColorRegister,
    blender: Blender,
    meter: Meter,
    extractor: Vec<WhiteExtractor>,
    mode: DFF<PaintMode>,
    keeps_color: DFF<Bit>,
    /// Bit n is high n + 1 cycles after `finishes`.
    phase: DFF<Bits<13>>,
    is_busy: DFF<Bit>,
    /// The LED that is being computed, and the last of its pass.
    led: DFF<Bits<12>>,
    last_led: DFF<Bits<12>>,
    at_last: DFF<Bit>,
    written_led: DFF<Bits<12>>,
    ends_frame: DFF<Bit>,
    finishes: Signal<Local, Bit>,
    /// A pulse as the blender is done with the previous LED, and the LED counter steps.
    moves_on: Signal<Local, Bit>,
    /// Pulses: after the third channel has been written, and as the white is.
    has_channels: Signal<Local, Bit>,
    closes: Signal<Local, Bit>,
    white: Signal<Local, Bits<16>>,
    channel: Signal<Local, Bits<2>>,
    has_white: Constant<Bit>,
}

impl Painter {
    pub fn new(power: Power) -> Self {
        assemble! {
            meter: Meter::new(power),
            extractor: power.white_die().into_iter().map(WhiteExtractor::new).collect(),
            has_white: Constant::new(power.has_white()),
            .. clock, reset, paint, command, live, is_live, settings, frame, is_idle, is_composite, completes, drive,
            swapped, color, blender, mode, keeps_color, phase, is_busy, led, last_led, at_last, written_led,
            ends_frame, finishes, moves_on, has_channels, closes, white, channel
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, mode, keeps_color, phase, is_busy, led, last_led, at_last, written_led, ends_frame);
        clock!(self, clock, color, blender, meter);
        self.paint.ready.next = !self.is_busy.q.val();
        self.paint.is_last.next = self.at_last.q.val();
        self.is_idle.next = !self.phase.q.val().any();
        self.is_composite.next = self.mode.q.val().is_composite;

        // ---- The two schedules: blending, and plain.
        self.finishes.next = self.paint.finishes.val() | self.live.val().finishes;
        self.phase.d.next = bits_of::<13>(self.phase.q.val().index() << 1).replace_bit(0, self.finishes.val());
        if self.mode.q.val().blends {
            self.moves_on.next = self.finishes.val();
            self.color.takes_most.next = self.phase.q.val().get_bit(0);
            self.color.takes_least.next = self.phase.q.val().get_bit(3);
            self.color.prepares_between.next = self.phase.q.val().get_bit(4);
            self.color.takes_between.next = self.phase.q.val().get_bit(6);
            self.is_busy.d.next = self.finishes.val() | (self.is_busy.q.val() & !self.phase.q.val().get_bit(11));
            self.has_channels.next = self.phase.q.val().get_bit(12);
        } else {
            self.phase.d.next =
                bits_of::<13>((self.phase.q.val().index() << 1) & 0xFF).replace_bit(0, self.finishes.val());
            self.moves_on.next = self.phase.q.val().get_bit(1);
            self.color.takes_most.next = self.phase.q.val().get_bit(1);
            self.color.takes_least.next = self.phase.q.val().get_bit(2);
            self.color.prepares_between.next = self.phase.q.val().get_bit(1);
            self.color.takes_between.next = self.phase.q.val().get_bit(3);
            self.is_busy.d.next = self.finishes.val() | (self.is_busy.q.val() & !self.phase.q.val().get_bit(4));
            self.has_channels.next = self.phase.q.val().get_bit(7);
        }

        // ---- The datapath: colour register, blender, meter and frame.
        self.color.clear.next = (self.color.takes_between.val() & !self.keeps_color.q.val()) | self.reset.val();
        self.color.sets.next = self.paint.sets.val();
        self.color.part.next = self.paint.part.val();
        self.color.first.next = self.paint.first.val();
        self.color.second.next = self.paint.second.val();
        self.color.live.next = self.live.val();
        self.color.is_live.next = self.is_live.val();
        self.blender.reset.next = self.reset.val() | self.command.val().sets_mode;
        self.blender.settings.next = self.settings.val();
        self.blender.mode.next = self.mode.q.val();
        self.blender.starts.next =
            self.color.takes_most.val() | self.color.takes_least.val() | self.color.takes_between.val();
        self.blender.channel.next = self.color.channel.val();
        self.blender.level.next = self.color.level.val();
        self.blender.is_black.next = self.color.is_black.val();
        self.blender.below.next = self.frame.read_data.val();
        self.closes.next = self.has_channels.val();
        self.white.next = self.meter.extreme.val();
        self.meter.saves.next = false;
        self.meter.saving.next = 0.into();
        for i in 0..self.extractor.len() {
            self.extractor[i].clock.next = self.clock.val();
            self.extractor[i].reset.next = self.reset.val();
            self.extractor[i].has_level.next = self.blender.writes.val();
            self.extractor[i].channel.next = self.blender.frame_channel.val();
            self.extractor[i].level.next = self.blender.result.val();
            self.extractor[i].starts.next = self.has_channels.val();
            self.closes.next = self.extractor[i].done.val();
            self.white.next = self.extractor[i].white.val();
            self.meter.saves.next = self.extractor[i].saves.val();
            self.meter.saving.next = self.extractor[i].saving.val();
            self.is_busy.d.next = self.finishes.val() | (self.is_busy.q.val() & !self.closes.val());
            self.is_idle.next = !self.is_busy.q.val();
        }
        self.meter.clear.next =
            self.swapped.val() | self.reset.val() | (self.mode.q.val().is_composite & self.command.val().sets_mode);
        self.meter.has_level.next = self.blender.writes.val();
        self.meter.level.next = self.blender.result.val();
        self.meter.closes.next = self.closes.val();
        self.drive.next = self.meter.drive.val();
        self.completes.next = self.closes.val() & self.ends_frame.q.val();

        self.frame.write.next = self.blender.writes.val();
        self.frame.write_data.next = self.blender.result.val();
        self.channel.next = self.blender.frame_channel.val();
        if self.closes.val() & self.has_white.val() {
            self.frame.write.next = true;
            self.frame.write_data.next = self.white.val();
            self.channel.next = 3.into();
        }
        if self.is_idle.val() {
            self.channel.next = self.command.val().peeked_channel;
        }
        self.frame.address.next = bits_of::<14>((self.written_led.q.val().index() << 2) | self.channel.val().index());

        // ---- The LED counter and the mode. Only a composite may set the counter.
        self.at_last.d.next = self.led.q.val() == self.last_led.q.val();
        if self.moves_on.val() | self.is_idle.val() {
            self.written_led.d.next = self.led.q.val();
        }
        if self.moves_on.val() {
            self.ends_frame.d.next = self.at_last.q.val() & !self.mode.q.val().is_composite;
            self.led.d.next = self.led.q.val() + 1;
            if self.at_last.q.val() {
                self.led.d.next = 0.into();
            }
        }
        if self.mode.q.val().is_composite {
            if self.command.val().sets_led {
                self.led.d.next = self.paint.first.val().get_value_led();
                self.keeps_color.d.next = self.paint.first.val().get_value_keeps_color();
            }
            if self.command.val().sets_last_led {
                self.last_led.d.next = self.paint.first.val().get_value_led();
            }
        }
        if self.command.val().sets_mode {
            self.mode.d.next.opacity = self.paint.first.val().get_value_opacity();
            self.mode.d.next.blend = self.paint.first.val().get_value_blend();
            self.mode.d.next.blends = self.paint.first.val().get_value_blends();
            self.mode.d.next.is_composite = self.paint.first.val().get_value_is_composite();
        }
        // The last pass begins at the first LED, with an empty sum.
        if self.reset.val()
            | (self.mode.q.val().is_composite
                & self.command.val().sets_mode
                & !self.paint.first.val().get_value_is_composite())
        {
            self.led.d.next = 0.into();
            self.last_led.d.next = self.settings.val().last_led;
            self.keeps_color.d.next = false;
        }
        if self.reset.val() {
            self.phase.d.next = 0.into();
            self.is_busy.d.next = false;
            self.mode.d.next.blends = false;
            self.mode.d.next.is_composite = false;
        }
    }
}
