//! A word's fields, for use inside `#[hdl_gen]`.

use crate::blocks::fast::bits_of;
use crate::designs::sequencer::isa;
use rust_hdl::prelude::*;

/// `#[hdl_gen]` turns `get_value_x()` into a slice, whose place it asks of `get_my_width_x()` and
/// `get_my_offset_x()`. All three come from the field of that name in [`isa`].
macro_rules! fields {
    (numbers: $($number:ident),*; flags: $($flag:ident),*;) => {
        pastey::paste! {
            pub trait Fields: Copy {
                fn word(self) -> usize;
                $(fn [<get_value_ $number:lower>](self) -> Bits<{ isa::$number.width as usize }> {
                    bits_of(self.word() >> isa::$number.lsb)
                })*
                $(fn [<get_value_ $flag:lower>](self) -> Bit {
                    self.word() >> isa::$flag.lsb & 1 == 1
                })*
                fields!(@places $($number)* $($flag)*);
            }
        }
    };
    (@places $($field:ident)*) => {
        pastey::paste! {
            $(fn [<get_my_width_ $field:lower>](self) -> usize {
                isa::$field.width as usize
            }
            fn [<get_my_offset_ $field:lower>](self) -> usize {
                isa::$field.lsb as usize
            })*
        }
    };
}

fields! {
    numbers: OPCODE, AMOUNT, BRIGHTNESS, COLOR, PALETTE_ADDRESS_HIGH, PALETTE_ENTRY, SWEEP_EXTRA, FADE_FLOOR,
        FADE_TOP, FADE_SPEED, LOOP_BACK, POINTS_MASK, TIMER_ON, TIMER_OFF, TIMER_WAIT;
    flags: SWITCH, PALETTE_ANYWHERE, PALETTE_NO_REPEAT, PALETTE_NEW, CHASE_ZERO, FRAME_PEN;
}

impl Fields for Bits<32> {
    fn word(self) -> usize {
        self.index()
    }
}
