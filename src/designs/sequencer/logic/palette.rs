//! Where a write's colour comes from.

use super::fields::Fields;
use super::lfsr::Lfsr;
use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use crate::blocks::{assemble, constant};
use crate::designs::sequencer::isa::{Opcode, START_PALETTE};
use rust_hdl::prelude::*;

const RAINBOW_STEPS: usize = 45;
// Where each table begins: at a power of two that is over any of its indexes, so an index is ORed in, not added.
const START_COLORS: usize = 16;
const SWEEP_COLORS: usize = 32;
const RAINBOW_COLORS: usize = 64;

/// The contents of the colour RAM.
///
/// | From | Holds |
/// | --- | --- |
/// | 0 | the palette |
/// | 16 | the palette of a start, one entry ahead, as a copy lands a cycle after its read |
/// | 32 | the sweep's colours, by its `shade` |
/// | 64 | the rainbow |
fn table() -> impl Iterator<Item = Bits<12>> {
    let mut table = [0_u16; 256];
    for entry in 0..16 {
        table[START_COLORS + entry] = START_PALETTE[(entry + 1) % 16];
    }
    let shades: [(usize, [u16; 3]); 5] = [
        (0, [0x00F, 0x0F0, 0x0FF]),
        (4, [0x080, 0x00F, 0x08F]),
        (5, [0x800, 0x00F, 0x80F]),
        (6, [0x08F, 0x80F, 0x88F]),
        (7, [0x800, 0x0F0, 0x8F0]),
    ];
    for (pair, left_right_both) in shades {
        table[SWEEP_COLORS + 4 * pair + 1..][..3].copy_from_slice(&left_right_both);
    }
    for step in 0..RAINBOW_STEPS {
        let (leg, risen) = (step / 15, step as u16 % 15);
        table[RAINBOW_COLORS + step] = (15 - risen) << (4 * leg) | risen << (4 * ((leg + 1) % 3));
    }
    table.into_iter().map(|color| u64::from(color).into())
}

/// The palette, the colour LFSR, the current colour and the rainbow. One block RAM holds every
/// table, so its outputs follow `drawing`, `shade` and a draw by a cycle.
#[derive(LogicBlock)]
pub struct Palette {
    pub clock: Signal<In, Clock>,
    /// Restores everything, given 17 cycles with `clear_entry` counting up.
    pub clear: Signal<In, Bit>,
    /// The palette entry that `clear` restores.
    pub clear_entry: Signal<In, Bits<4>>,
    pub word: Signal<In, Bits<32>>,
    pub opcode: Signal<In, Opcode>,
    /// Executes a Set palette or a Rainbow.
    pub commit: Signal<In, Bit>,
    /// Looks up the palette entry that the LFSR picks, not the colour of a write.
    pub drawing: Signal<In, Bit>,
    /// Steps the LFSR.
    pub draw: Signal<In, Bit>,
    /// Makes the entry that the LFSR picked the current colour.
    pub adopt: Signal<In, Bit>,
    /// Which of the sweep's colours is wanted.
    pub shade: Signal<In, Bits<5>>,
    /// The entry that the LFSR picked is already the current colour.
    pub repeats: Signal<Out, Bit>,
    /// The LFSR's value.
    pub random: Signal<Out, Bits<12>>,
    /// The colour for a write.
    pub color: Signal<Out, Bits<12>>,
    colors: RAM<Bits<12>, 8>,
    lfsr: Lfsr,
    current: DFF<Bits<12>>,
    rainbow_on: DFF<Bit>,
    rainbow: Counter<6>,
    start_colors: Constant<Bits<8>>,
    sweep_colors: Constant<Bits<8>>,
    rainbow_colors: Constant<Bits<8>>,
}

impl Default for Palette {
    fn default() -> Self {
        assemble! {
            colors: table().into(),
            start_colors: constant(START_COLORS),
            sweep_colors: constant(SWEEP_COLORS),
            rainbow_colors: constant(RAINBOW_COLORS),
            rainbow: Counter::new(RAINBOW_STEPS as u64),
            .. clock, clear, clear_entry, word, opcode, commit, drawing, draw, adopt, shade, repeats,
            random, color, lfsr, current, rainbow_on
        }
    }
}

impl Logic for Palette {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, current, rainbow_on);
        clock!(self, clock, lfsr, rainbow);
        self.colors.read_clock.next = self.clock.val();
        self.colors.write_clock.next = self.clock.val();
        self.lfsr.clear.next = self.clear.val();
        self.lfsr.step.next = self.draw.val();
        self.random.next = self.lfsr.value.val();
        self.repeats.next = self.colors.read_data.val() == self.current.q.val();
        if self.adopt.val() {
            self.current.d.next = self.colors.read_data.val();
        }

        self.rainbow.step.next = self.commit.val() & (self.opcode.val() == Opcode::Rainbow);
        self.rainbow.clear.next = !self.rainbow_on.q.val() & !self.rainbow.step.val();
        if self.rainbow.step.val() {
            self.rainbow_on.d.next = self.word.val().get_value_switch();
        }

        self.colors.read_address.next = bit_cast::<8, 6>(self.rainbow.value.val()) | self.rainbow_colors.val();
        self.color.next = self.word.val().get_value_color();
        if self.opcode.val() == Opcode::Sweep {
            self.colors.read_address.next = bit_cast::<8, 5>(self.shade.val()) | self.sweep_colors.val();
            self.color.next = self.colors.read_data.val();
        } else if self.rainbow_on.q.val() {
            self.color.next = self.colors.read_data.val();
        } else if self.opcode.val() == Opcode::FromPalette {
            self.color.next = self.current.q.val();
        }
        if self.drawing.val() {
            self.colors.read_address.next = bit_cast::<8, 4>(self.lfsr.value.val().get_bits::<4>(0));
        }

        self.colors.write_enable.next = self.commit.val() & (self.opcode.val() == Opcode::SetPalette);
        self.colors.write_address.next = bit_cast::<8, 4>(self.word.val().get_value_palette_entry());
        self.colors.write_data.next = self.word.val().get_value_color();
        if self.clear.val() {
            self.colors.read_address.next = bit_cast::<8, 4>(self.clear_entry.val()) | self.start_colors.val();
            self.colors.write_enable.next = true;
            self.colors.write_address.next = bit_cast::<8, 4>(self.clear_entry.val());
            self.colors.write_data.next = self.colors.read_data.val();
            self.current.d.next = 0.into();
            self.rainbow_on.d.next = false;
        }
    }
}
