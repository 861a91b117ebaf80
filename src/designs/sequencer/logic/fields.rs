//! An instruction word's fields, for use inside `#[hdl_gen]`.

use crate::blocks::fields::fields;
use crate::designs::sequencer::isa::*;

fields! {
    Fields;
    numbers: OPCODE, AMOUNT, BRIGHTNESS, COLOR, PALETTE_ADDRESS_HIGH, PALETTE_ENTRY, SWEEP_EXTRA, FADE_FLOOR,
        FADE_TOP, FADE_SPEED, LOOP_BACK, POINTS_MASK, TIMER_ON, TIMER_OFF, TIMER_WAIT;
    flags: SWITCH, PALETTE_ANYWHERE, PALETTE_NO_REPEAT, PALETTE_NEW, CHASE_ZERO, FRAME_PEN;
}
