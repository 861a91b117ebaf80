//! The units that execute a set, wired to the state machine.

use super::control::{Control, State};
use super::fade::Fade;
use super::fields::Fields;
use super::operand::Operand;
use super::pacer::Pacer;
use super::palette::Palette;
use super::pen::Pen;
use super::program_counter::ProgramCounter;
use super::scaler::Scaler;
use super::sweep::Sweep;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ram::{RamReader, RamWriter};
use crate::blocks::time_base::TICK_US;
use crate::blocks::{assemble, constant};
use crate::designs::sequencer::isa::{self, Opcode};
use crate::designs::sequencer::strings::{Shape, Strings};
use rust_hdl::prelude::*;

/// Executes words at the originals' tempo, into the buffer of a [`FrameBuffer`](super::frame_buffer::FrameBuffer).
#[derive(LogicBlock)]
pub struct Engine {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Abandons whatever is running. The set starts once this falls.
    pub start: Signal<In, Bit>,
    /// After the start's Blackout, stop.
    pub dark: Signal<In, Bit>,
    /// The brightness button's level.
    pub level: Signal<In, Bits<2>>,
    /// The words of the selected set.
    pub set: RamReader<Bits<8>, Bits<32>>,
    /// An address has the LED in bits 9:2 and the channel in 1:0.
    pub buffer: RamWriter<Bits<10>, Bits<8>>,
    /// No frame may begin.
    pub lock: Signal<Out, Bit>,
    /// A pulse that asks for a frame.
    pub refresh: Signal<Out, Bit>,
    /// High while a start resets everything.
    pub clear: Signal<Out, Bit>,
    /// A frame has been asked for, and has not begun.
    pub frame_pending: Signal<In, Bit>,
    /// A frame is going out, so the buffer must not change.
    pub frame_reading: Signal<In, Bit>,
    /// Pulses for Points and Timer, which are executed outside the engine.
    pub set_points: Signal<Out, Bit>,
    pub set_timer: Signal<Out, Bit>,
    /// Nothing will change before the next tick.
    pub idle: Signal<Out, Bit>,
    control: Control,
    pc: ProgramCounter,
    operand: Operand,
    pacer: Pacer,
    pen: Pen,
    palette: Palette,
    scaler: Scaler,
    fade: Fade,
    sweep: Sweep,
    word: Signal<Local, Bits<32>>,
    state: Signal<Local, State>,
    opcode: Signal<Local, Opcode>,
    commit: Signal<Local, Bit>,
    sweeping: Signal<Local, Bit>,
    seeking: Signal<Local, Bit>,
    chasing: Signal<Local, Bit>,
    from_origin: Signal<Local, Bit>,
    has_sweep: Constant<Bit>,
    // Durations, in ticks less one.
    write_ticks: Constant<Bits<11>>,
    show_ticks: Constant<Bits<11>>,
    delay_ticks: Constant<Bits<11>>,
}

impl Engine {
    pub fn new(strings: &Strings) -> Self {
        let ticks = |microseconds: u64| constant(microseconds.div_ceil(TICK_US) - 1);
        assemble! {
            control: Control::new(strings.shape.unused_opcode(), strings.leds),
            operand: Operand::new(strings.leds),
            pen: Pen::new(strings.leds, strings.rotation),
            scaler: Scaler::new(strings.order.has_white(), strings.brightness_cap),
            sweep: Sweep::new(strings.leds),
            has_sweep: Constant::new(strings.shape == Shape::Ring),
            write_ticks: ticks(strings.write_us()),
            show_ticks: ticks(strings.show_us()),
            delay_ticks: ticks(isa::DELAY_UNIT_US),
            .. clock, tick, start, dark, level, set, word, buffer,
            lock, refresh, clear, frame_pending, frame_reading, set_points, set_timer,
            idle, pc, pacer, palette, fade, state, opcode, commit, sweeping, seeking, chasing, from_origin
        }
    }
}

impl Logic for Engine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, control, pc, operand, pacer, pen, palette, scaler, fade, sweep);

        // ---- Strobes, decoded from the state and the opcode.
        self.word.next = self.set.data.val();
        self.state.next = self.control.state.val();
        self.opcode.next = self.control.opcode.val();
        self.clear.next = self.state.val() == State::Clear;
        self.commit.next = self.state.val() == State::Commit;
        self.sweeping.next = self.has_sweep.val() & (self.opcode.val() == Opcode::Sweep);
        self.chasing.next = (self.state.val() == State::Seek) & (self.opcode.val() == Opcode::Chase);
        self.seeking.next = (self.state.val() == State::Seek) & !self.chasing.val() & !self.operand.is_zero.val();
        self.set_points.next = self.commit.val() & (self.opcode.val() == Opcode::Points);
        // The timer reads its word a cycle later, by when a start may have changed the set.
        self.set_timer.next = self.commit.val() & (self.opcode.val() == Opcode::Timer) & !self.start.val();
        self.refresh.next = self.control.refresh.val();
        self.lock.next = (self.state.val() == State::WaitForBuffer)
            | (self.state.val() == State::WriteLeds)
            | (self.state.val() == State::Restart)
            | self.clear.val();
        self.idle.next = self.pacer.waiting_for_tick.val()
            | (self.state.val() == State::Halted)
            | ((self.state.val() == State::Flush) & self.frame_pending.val());

        // ---- The state machine's inputs.
        self.control.start.next = self.start.val();
        self.control.dark.next = self.dark.val();
        self.control.word.next = self.word.val();
        self.control.ended.next = self.pc.ended.val();
        self.control.is_zero.next = self.operand.is_zero.val();
        self.control.under_two.next = self.operand.under_two.val();
        self.control.mid_fade.next = self.fade.midway.val();
        self.control.repeats.next = self.palette.repeats.val();
        self.control.led_written.next = self.scaler.done.val();
        self.control.elapsed.next = self.pacer.elapsed.val();
        self.control.frame_pending.next = self.frame_pending.val();
        self.control.frame_reading.next = self.frame_reading.val();

        // ---- The program counter.
        self.set.address.next = self.pc.address.val();
        self.pc.word.next = self.word.val();
        self.pc.is_loop.next = (self.opcode.val() == Opcode::Loop) & (self.state.val() != State::Restart);
        self.pc.clear_loop.next = self.clear.val();
        self.pc.advance.next = self.commit.val();
        self.pc.rewind.next = (self.state.val() == State::Restart) | (self.commit.val() & self.control.starting.val());

        // ---- The operand counter.
        self.operand.clear.next = self.clear.val();
        self.operand.word.next = self.word.val();
        self.operand.opcode.next = self.opcode.val();
        self.operand.random.next = self.palette.random.val();
        self.operand.sweep_led.next = 0.into();
        self.palette.shade.next = 0.into();
        if self.has_sweep.val() {
            self.operand.sweep_led.next = self.sweep.led.val();
            self.palette.shade.next = self.sweep.shade.val();
        }
        self.operand.mid_fade.next = self.fade.midway.val();
        self.operand.decoding.next = self.state.val() == State::Decode;
        // A Blackout counts its LEDs twice: to clear them, and to wait for them.
        self.operand.load.next = (self.state.val() == State::LoadOperand) | (self.state.val() == State::RequestFrame);
        self.operand.count_down.next = self.seeking.val()
            | self.chasing.val()
            | self.scaler.done.val()
            | self.pacer.elapsed.val()
            | (self.state.val() == State::CheckRepeat);

        // ---- The tempo.
        self.pacer.clear.next = self.state.val() == State::Restart;
        self.pacer.tick.next = self.tick.val();
        self.pacer.run.next = (self.state.val() == State::WaitForTempo)
            | ((self.state.val() == State::CountDelay) & !self.operand.is_zero.val());
        self.pacer.last_tick.next = 0.into();
        if self.control.sent.val() {
            self.pacer.last_tick.next = self.write_ticks.val();
            if self.opcode.val() == Opcode::Frame {
                self.pacer.last_tick.next = self.show_ticks.val();
            }
        } else if self.state.val() == State::CountDelay {
            self.pacer.last_tick.next = self.delay_ticks.val();
        }

        // ---- The pen.
        self.from_origin.next = self.sweeping.val()
            | ((self.opcode.val() == Opcode::FromPalette) & self.word.val().get_value_palette_anywhere());
        self.pen.to_origin.next =
            self.clear.val() | ((self.state.val() == State::LoadOperand) & self.from_origin.val());
        self.pen.to_offset.next = (self.state.val() == State::LoadOperand)
            & ((self.opcode.val() == Opcode::SetLed)
                | (self.opcode.val() == Opcode::FromPalette)
                | ((self.opcode.val() == Opcode::Frame) & self.word.val().get_value_frame_pen()));
        self.pen.step.next = self.seeking.val() | self.scaler.done.val();
        self.pen.chase.next = self.chasing.val() & !self.fade.midway.val();
        self.pen.chase_up.next = self.word.val().get_value_switch();
        self.pen.clear_offset.next = self.clear.val() | (self.chasing.val() & self.word.val().get_value_chase_zero());

        // ---- The colour's sources: palette, fade and sweep.
        self.palette.clear.next = self.clear.val();
        self.palette.clear_entry.next = self.pc.address.val().get_bits::<4>(0);
        self.palette.word.next = self.word.val();
        self.palette.opcode.next = self.opcode.val();
        self.palette.commit.next = self.commit.val();
        self.palette.drawing.next = self.state.val() == State::ReadPalette;
        self.palette.draw.next = (self.state.val() == State::StepLfsr) & !self.fade.midway.val();
        // This also adopts a colour that no-repeat rejects, which is harmless, as that is the current one.
        self.palette.adopt.next = (self.state.val() == State::CheckRepeat) & self.word.val().get_value_palette_new();

        self.fade.clear.next = self.clear.val();
        self.fade.word.next = self.word.val();
        self.fade.execute.next = (self.state.val() == State::LoadOperand) & (self.opcode.val() == Opcode::Fade);
        self.sweep.clear.next = self.clear.val();
        self.sweep.word.next = self.word.val();
        self.sweep.advance.next = (self.state.val() == State::RequestFrame) & self.sweeping.val();

        // ---- The scaler, and the write to the frame buffer.
        self.scaler.color.next = self.palette.color.val();
        self.scaler.brightness.next = self.word.val().get_value_brightness();
        if self.fade.on.val() & !self.sweeping.val() {
            self.scaler.brightness.next = self.fade.level.val();
        }
        self.scaler.boost.next = self.sweeping.val() & self.sweep.shade.val().get_bits::<2>(0).all();
        self.scaler.black.next = self.opcode.val() == Opcode::Blackout;
        self.scaler.level.next = self.level.val();
        self.scaler.run.next = self.state.val() == State::WriteLeds;
        self.buffer.address.next = bits_of::<10>((self.pen.led.val().index() << 2) | self.scaler.channel.val().index());
        self.buffer.data.next = self.scaler.data.val();
        self.buffer.enable.next = self.scaler.write.val();
    }
}
