//! The sequencer's state machine.

use super::fields::Fields;
use crate::blocks::assemble;
use crate::designs::sequencer::isa::{Opcode, SHORT_STRING};
use rust_hdl::prelude::*;

/// The steps of an instruction, in the order that they can come.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Step {
    /// Waits for a start to be over, and for the frame on the wire to end.
    Restart,
    /// Resets every unit, while the program counter passes over all 256 words.
    Scrub,
    /// The pattern RAM takes the address.
    Fetch,
    /// The opcode register takes the word.
    Read,
    Decode,
    /// Waits until all that has been written is on the LEDs.
    Flush,
    /// Steps the colour generator.
    Draw,
    /// The colour RAM takes the generator's entry.
    Look,
    Compare,
    /// Loads the operand, and puts the pen where it is counted from.
    Load,
    /// Moves the pen, or the chase offset, by the operand.
    Seek,
    /// Waits for the buffer to be free.
    Acquire,
    Paint,
    /// Asks for a frame, unless they are held.
    Send,
    /// Waits out the units of a Delay or a Blackout.
    Repeat,
    /// Waits out the instruction's own time.
    Wait,
    /// The instruction's remaining effects happen, and the program moves on.
    Commit,
    Stopped,
}

/// Takes each instruction through its steps. The units act on `step`.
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
    /// The painter has written an LED's last byte.
    pub painted: Signal<In, Bit>,
    /// The pacer's duration is over.
    pub elapsed: Signal<In, Bit>,
    /// A frame has been asked for, and has not begun.
    pub frame_pending: Signal<In, Bit>,
    /// A frame is going out, so the buffer must not change.
    pub frame_reading: Signal<In, Bit>,
    pub step: Signal<Out, Step>,
    pub opcode: Signal<Out, Opcode>,
    /// The instruction is the Blackout of a start, not a word of the set.
    pub starting: Signal<Out, Bit>,
    /// The instruction has asked for a frame.
    pub sent: Signal<Out, Bit>,
    /// A pulse that asks for a frame.
    pub refresh: Signal<Out, Bit>,
    state: DFF<Step>,
    operation: DFF<Opcode>,
    in_start: DFF<Bit>,
    /// Only Blackouts have run since the start, on a long string. These last one write each.
    hasty: DFF<Bit>,
    holding: DFF<Bit>,
    has_sent: DFF<Bit>,
    moves_pen: Signal<Local, Bit>,
    /// No-repeat rejects this colour.
    redraws: Signal<Local, Bit>,
    is_long: Constant<Bit>,
    /// What each number means on this design.
    opcodes: [Constant<Opcode>; 16],
}

impl Control {
    /// `lacks` is the opcode that does nothing on this design.
    pub fn new(lacks: Opcode, leds: usize) -> Self {
        assemble! {
            opcodes: Opcode::ALL.map(|opcode| Constant::new(if opcode == lacks { Opcode::Reset } else { opcode })),
            is_long: Constant::new(leds > SHORT_STRING),
            .. clock, start, dark, word, ended, is_zero, under_two, mid_fade, repeats, painted, elapsed,
            frame_pending, frame_reading, step, opcode, starting, sent, refresh, redraws, state,
            operation, in_start, hasty, holding, has_sent, moves_pen
        }
    }
}

impl Logic for Control {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, operation, in_start, hasty, holding, has_sent);
        self.step.next = self.state.q.val();
        self.opcode.next = self.operation.q.val();
        self.starting.next = self.in_start.q.val();
        self.sent.next = self.has_sent.q.val();
        self.refresh.next = (self.state.q.val() == Step::Send) & !self.holding.q.val();
        self.moves_pen.next = self.word.val().get_value_frame_pen();
        self.redraws.next = self.word.val().get_value_palette_no_repeat()
            & self.repeats.val()
            & !self.mid_fade.val()
            & !self.is_zero.val();
        self.hasty.d.next = self.hasty.q.val() & (self.operation.q.val() == Opcode::Blackout);
        match self.state.q.val() {
            Step::Restart => {
                self.operation.d.next = Opcode::Blackout;
                self.in_start.d.next = true;
                self.hasty.d.next = self.is_long.val();
                self.holding.d.next = false;
                if !self.frame_reading.val() {
                    self.state.d.next = Step::Scrub;
                }
            }
            Step::Scrub => {
                if self.ended.val() {
                    self.state.d.next = Step::Load;
                }
            }
            Step::Fetch => {
                self.in_start.d.next = false;
                self.has_sent.d.next = false;
                self.state.d.next = Step::Read;
                if self.ended.val() | self.dark.val() {
                    self.state.d.next = Step::Stopped;
                }
            }
            Step::Read => {
                for i in 0..16 {
                    if self.word.val().get_value_opcode().index() == i {
                        self.operation.d.next = self.opcodes[i].val();
                    }
                }
                self.state.d.next = Step::Decode;
            }
            Step::Decode => match self.operation.q.val() {
                Opcode::Finish => self.state.d.next = Step::Stopped,
                // A picture that is about to last, to be masked or to be drawn over unseen goes out first.
                Opcode::Blackout => self.state.d.next = Step::Flush,
                Opcode::Delay => self.state.d.next = Step::Flush,
                Opcode::Points => self.state.d.next = Step::Flush,
                Opcode::Frame => {
                    self.state.d.next = Step::Flush;
                    if self.moves_pen.val() {
                        self.state.d.next = Step::Load;
                    }
                }
                Opcode::FromPalette => {
                    self.state.d.next = Step::Load;
                    if self.word.val().get_value_palette_new() | self.word.val().get_value_palette_anywhere() {
                        self.state.d.next = Step::Draw;
                    }
                }
                _ => self.state.d.next = Step::Load,
            },
            Step::Flush => {
                if !self.frame_pending.val() & !self.frame_reading.val() {
                    self.state.d.next = Step::Load;
                }
            }
            Step::Draw => self.state.d.next = Step::Look,
            Step::Look => self.state.d.next = Step::Compare,
            Step::Compare => {
                self.state.d.next = Step::Load;
                if self.redraws.val() {
                    self.state.d.next = Step::Draw;
                }
            }
            Step::Load => match self.operation.q.val() {
                Opcode::Blackout => self.state.d.next = Step::Acquire,
                Opcode::Fill => self.state.d.next = Step::Acquire,
                Opcode::Delay => self.state.d.next = Step::Repeat,
                Opcode::FromPalette => self.state.d.next = Step::Seek,
                Opcode::SetLed => self.state.d.next = Step::Seek,
                Opcode::Chase => self.state.d.next = Step::Seek,
                Opcode::Sweep => self.state.d.next = Step::Seek,
                Opcode::Frame => {
                    self.state.d.next = Step::Seek;
                    if !self.moves_pen.val() {
                        self.holding.d.next = self.word.val().get_value_switch();
                        self.state.d.next = Step::Send;
                    }
                }
                _ => self.state.d.next = Step::Wait,
            },
            Step::Seek => {
                // A chase moves in its last cycle too, so a size of 0 moves by 1.
                if self.operation.q.val() == Opcode::Chase {
                    if self.under_two.val() {
                        self.state.d.next = Step::Wait;
                    }
                } else if self.is_zero.val() {
                    self.state.d.next = Step::Acquire;
                    if self.operation.q.val() == Opcode::Frame {
                        self.state.d.next = Step::Wait;
                    }
                }
            }
            Step::Acquire => {
                if !self.frame_reading.val() {
                    self.state.d.next = Step::Paint;
                }
            }
            Step::Paint => {
                if self.painted.val() & self.under_two.val() {
                    self.state.d.next = Step::Send;
                }
            }
            Step::Send => {
                self.has_sent.d.next = !self.holding.q.val();
                self.state.d.next = Step::Wait;
                if (self.operation.q.val() == Opcode::Blackout) & !self.holding.q.val() & !self.hasty.q.val() {
                    self.state.d.next = Step::Repeat;
                }
            }
            Step::Repeat => {
                if self.is_zero.val() {
                    self.state.d.next = Step::Wait;
                }
            }
            Step::Wait => {
                if self.elapsed.val() {
                    self.state.d.next = Step::Commit;
                }
            }
            Step::Commit => self.state.d.next = Step::Fetch,
            _ => {}
        }
        if self.start.val() {
            self.state.d.next = Step::Restart;
        }
    }
}
