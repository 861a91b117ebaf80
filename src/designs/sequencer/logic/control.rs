//! The sequencer's state machine.

use super::fields::Fields;
use crate::blocks::assemble;
use crate::designs::sequencer::isa::{Opcode, SHORT_STRING};
use rust_hdl::prelude::*;

/// The states of an instruction, in the order that they can come.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum State {
    /// Waits for `start` to fall, and for the frame on the wire to end.
    Restart,
    /// Resets every unit, while the program counter passes over all 256 words.
    Clear,
    /// The pattern RAM takes the address.
    Fetch,
    /// The opcode register takes the word.
    LoadOpcode,
    Decode,
    /// Waits until all that has been written is on the LEDs.
    Flush,
    /// Steps the colour LFSR.
    StepLfsr,
    /// The colour RAM reads the palette entry that the LFSR picks.
    ReadPalette,
    /// With no-repeat, draws again if that entry is the current colour.
    CheckRepeat,
    /// Loads the operand, and puts the pen at the LED that the operand counts from.
    LoadOperand,
    /// Moves the pen, or the chase offset, by the operand.
    Seek,
    /// The frame buffer may not change while a frame goes out.
    WaitForBuffer,
    WriteLeds,
    /// Asks for a frame, unless a Frame instruction is holding frames back.
    RequestFrame,
    /// Waits out the units of a Delay or a Blackout.
    CountDelay,
    /// Waits out the instruction's own time.
    WaitForTempo,
    /// The instruction's remaining effects happen, and the program moves on.
    Commit,
    Halted,
}

/// Takes each instruction through its states. The units act on `state`.
#[derive(LogicBlock)]
pub struct Control {
    pub clock: Signal<In, Clock>,
    /// Abandons whatever is running. The start happens once this falls.
    pub start: Signal<In, Bit>,
    /// After the start's Blackout, stop.
    pub dark: Signal<In, Bit>,
    /// The word being executed.
    pub word: Signal<In, Bits<32>>,
    /// The program counter is past the last word.
    pub ended: Signal<In, Bit>,
    /// The operand is 0.
    pub is_zero: Signal<In, Bit>,
    /// The operand is 0 or 1.
    pub under_two: Signal<In, Bit>,
    /// A fade is on, and not at its floor.
    pub mid_fade: Signal<In, Bit>,
    /// The colour just drawn is the current one.
    pub repeats: Signal<In, Bit>,
    /// The scaler has written an LED's last byte.
    pub led_written: Signal<In, Bit>,
    /// The pacer's duration is over.
    pub elapsed: Signal<In, Bit>,
    /// A frame has been asked for, and has not begun.
    pub frame_pending: Signal<In, Bit>,
    /// A frame is going out, so the buffer must not change.
    pub frame_reading: Signal<In, Bit>,
    pub state: Signal<Out, State>,
    pub opcode: Signal<Out, Opcode>,
    /// The instruction is the Blackout of a start, not a word of the set.
    pub starting: Signal<Out, Bit>,
    /// The instruction has asked for a frame.
    pub sent: Signal<Out, Bit>,
    /// A pulse that asks for a frame.
    pub refresh: Signal<Out, Bit>,
    state_reg: DFF<State>,
    opcode_reg: DFF<Opcode>,
    starting_reg: DFF<Bit>,
    /// On a long string, Blackouts straight after a start last one write each, not one for each LED.
    short_blackouts: DFF<Bit>,
    holding: DFF<Bit>,
    sent_reg: DFF<Bit>,
    moves_pen: Signal<Local, Bit>,
    /// No-repeat rejects this colour.
    redraw: Signal<Local, Bit>,
    is_long: Constant<Bit>,
    /// The decoder: the opcode for each value of the opcode field.
    opcodes: [Constant<Opcode>; 16],
}

impl Control {
    /// `unused_opcode` is the opcode that does nothing on this design.
    pub fn new(unused_opcode: Opcode, leds: usize) -> Self {
        let decode = |opcode: Opcode| if opcode == unused_opcode { Opcode::Reset } else { opcode };
        assemble! {
            opcodes: Opcode::ALL.map(|opcode| Constant::new(decode(opcode))),
            is_long: Constant::new(leds > SHORT_STRING),
            .. clock, start, dark, word, ended, is_zero, under_two, mid_fade, repeats, led_written, elapsed,
            frame_pending, frame_reading, state, opcode, starting, sent, refresh, redraw, state_reg,
            opcode_reg, starting_reg, short_blackouts, holding, sent_reg, moves_pen
        }
    }
}

impl Logic for Control {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state_reg, opcode_reg, starting_reg, short_blackouts, holding, sent_reg);

        // ---- Outputs, and the conditions that the states test.
        self.state.next = self.state_reg.q.val();
        self.opcode.next = self.opcode_reg.q.val();
        self.starting.next = self.starting_reg.q.val();
        self.sent.next = self.sent_reg.q.val();
        self.refresh.next = (self.state_reg.q.val() == State::RequestFrame) & !self.holding.q.val();
        self.moves_pen.next = self.word.val().get_value_frame_pen();
        self.redraw.next = self.word.val().get_value_palette_no_repeat()
            & self.repeats.val()
            & !self.mid_fade.val()
            & !self.is_zero.val();
        self.short_blackouts.d.next = self.short_blackouts.q.val() & (self.opcode_reg.q.val() == Opcode::Blackout);
        match self.state_reg.q.val() {
            // ---- Start-up.
            State::Restart => {
                self.opcode_reg.d.next = Opcode::Blackout;
                self.starting_reg.d.next = true;
                self.short_blackouts.d.next = self.is_long.val();
                self.holding.d.next = false;
                if !self.frame_reading.val() {
                    self.state_reg.d.next = State::Clear;
                }
            }
            State::Clear => {
                if self.ended.val() {
                    self.state_reg.d.next = State::LoadOperand;
                }
            }

            // ---- Fetch and decode.
            State::Fetch => {
                self.starting_reg.d.next = false;
                self.sent_reg.d.next = false;
                self.state_reg.d.next = State::LoadOpcode;
                if self.ended.val() | self.dark.val() {
                    self.state_reg.d.next = State::Halted;
                }
            }
            State::LoadOpcode => {
                for i in 0..16 {
                    if self.word.val().get_value_opcode().index() == i {
                        self.opcode_reg.d.next = self.opcodes[i].val();
                    }
                }
                self.state_reg.d.next = State::Decode;
            }
            State::Decode => match self.opcode_reg.q.val() {
                Opcode::Finish => self.state_reg.d.next = State::Halted,
                // These opcodes pause, mask strings or draw unseen, so earlier writes must be shown first.
                Opcode::Blackout => self.state_reg.d.next = State::Flush,
                Opcode::Delay => self.state_reg.d.next = State::Flush,
                Opcode::Points => self.state_reg.d.next = State::Flush,
                Opcode::Frame => {
                    self.state_reg.d.next = State::Flush;
                    if self.moves_pen.val() {
                        self.state_reg.d.next = State::LoadOperand;
                    }
                }
                Opcode::FromPalette => {
                    self.state_reg.d.next = State::LoadOperand;
                    if self.word.val().get_value_palette_new() | self.word.val().get_value_palette_anywhere() {
                        self.state_reg.d.next = State::StepLfsr;
                    }
                }
                _ => self.state_reg.d.next = State::LoadOperand,
            },
            State::Flush => {
                if !self.frame_pending.val() & !self.frame_reading.val() {
                    self.state_reg.d.next = State::LoadOperand;
                }
            }

            // ---- A random colour from the palette.
            State::StepLfsr => self.state_reg.d.next = State::ReadPalette,
            State::ReadPalette => self.state_reg.d.next = State::CheckRepeat,
            State::CheckRepeat => {
                self.state_reg.d.next = State::LoadOperand;
                if self.redraw.val() {
                    self.state_reg.d.next = State::StepLfsr;
                }
            }

            // ---- The operand, and the pen's move.
            State::LoadOperand => match self.opcode_reg.q.val() {
                Opcode::Blackout => self.state_reg.d.next = State::WaitForBuffer,
                Opcode::Fill => self.state_reg.d.next = State::WaitForBuffer,
                Opcode::Delay => self.state_reg.d.next = State::CountDelay,
                Opcode::FromPalette => self.state_reg.d.next = State::Seek,
                Opcode::SetLed => self.state_reg.d.next = State::Seek,
                Opcode::Chase => self.state_reg.d.next = State::Seek,
                Opcode::Sweep => self.state_reg.d.next = State::Seek,
                Opcode::Frame => {
                    self.state_reg.d.next = State::Seek;
                    if !self.moves_pen.val() {
                        self.holding.d.next = self.word.val().get_value_switch();
                        self.state_reg.d.next = State::RequestFrame;
                    }
                }
                _ => self.state_reg.d.next = State::WaitForTempo,
            },
            State::Seek => {
                // A chase moves in its last cycle too, so a size of 0 moves by 1.
                if self.opcode_reg.q.val() == Opcode::Chase {
                    if self.under_two.val() {
                        self.state_reg.d.next = State::WaitForTempo;
                    }
                } else if self.is_zero.val() {
                    self.state_reg.d.next = State::WaitForBuffer;
                    if self.opcode_reg.q.val() == Opcode::Frame {
                        self.state_reg.d.next = State::WaitForTempo;
                    }
                }
            }

            // ---- The write to the frame buffer.
            State::WaitForBuffer => {
                if !self.frame_reading.val() {
                    self.state_reg.d.next = State::WriteLeds;
                }
            }
            State::WriteLeds => {
                if self.led_written.val() & self.under_two.val() {
                    self.state_reg.d.next = State::RequestFrame;
                }
            }
            State::RequestFrame => {
                self.sent_reg.d.next = !self.holding.q.val();
                self.state_reg.d.next = State::WaitForTempo;
                if (self.opcode_reg.q.val() == Opcode::Blackout) & !self.holding.q.val() & !self.short_blackouts.q.val()
                {
                    self.state_reg.d.next = State::CountDelay;
                }
            }

            // ---- Waits, and the end of the instruction.
            State::CountDelay => {
                if self.is_zero.val() {
                    self.state_reg.d.next = State::WaitForTempo;
                }
            }
            State::WaitForTempo => {
                if self.elapsed.val() {
                    self.state_reg.d.next = State::Commit;
                }
            }
            State::Commit => self.state_reg.d.next = State::Fetch,
            _ => {}
        }
        if self.start.val() {
            self.state_reg.d.next = State::Restart;
        }
    }
}
