//! The processor's instructions. docs/processor.md is their manual.

use rust_hdl::prelude::*;
use std::fmt;

/// A number, in 16.16.
pub type Fixed = i32;
pub const ONE: Fixed = 1 << 16;

/// The nearest 16.16 number. One that is too large wraps round.
pub fn fixed(value: f64) -> Fixed {
    (value * f64::from(ONE)).round().rem_euclid(2_f64.powi(32)) as u32 as Fixed
}

/// Code and data share one memory.
pub const MEMORY_WORDS: usize = 1 << 14;
pub const REGISTERS: usize = 1 << 9;
/// What a frame holds.
pub const MAX_LEDS: usize = 4096;
/// A show ends if one frame takes this many cycles, which is 1.8 s at 24 MHz.
pub const WATCHDOG_CYCLES: u32 = 43_000_000;

/// The cycles that a jump loses while the pipeline fills again.
pub const REFILL_CYCLES: u32 = 2;

/// In [`Instruction::immediate`] of a `Constant`: the 16 bits go above the point.
pub const UPPER_HALF: u32 = 1 << 16;
/// An array has these bits beside its address, so that few plain numbers, and no whole ones, pass for one.
pub const ARRAY_MARK: u32 = 0xC000;

/// A branch reaches this many words either way.
pub const BRANCH_REACH: i32 = 256;

/// `d`, `a` and `b` are registers, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, LogicState)]
pub enum Opcode {
    Nothing,
    Add,
    Subtract,
    And,
    Or,
    Xor,
    /// `d` = the immediate, in its lower or upper half.
    Constant,
    /// Sets part of the LED's colour. `d` is a [`ColorPart`].
    Color,
    Less,
    Equal,
    Min,
    Max,
    /// The number of `a`'s highest one bit.
    TopBit,
    Multiply,
    /// The upper 32 bits of the product, plus one if `a` is negative: `a` over a number whose reciprocal is `b`.
    Reciprocal,
    Divide,
    Remainder,
    Root,
    /// (1 + sin 2πa) / 2.
    Wave,
    /// `d` = `a[b]`, or 0. An array has its length above the point, and its address and [`ARRAY_MARK`] below.
    Load,
    /// `d` = the address of `a[b]`, or 0.
    Address,
    /// Writes `b` at address `a`, unless that is code.
    Store,
    /// For all four, `d` is the distance from the instruction after the next.
    BranchLess,
    BranchNotLess,
    BranchEqual,
    BranchNotEqual,
    /// Goes to the immediate, and `d` = the address to return to.
    Call,
    /// The same, to the address in `a`'s whole part.
    CallAt,
    /// Finishes an LED, and goes to the immediate. After the last LED it waits for the next frame
    /// instead, and `d` = the cycles since this one began.
    Next,
    /// Ends the show. `d` is a [`HaltReason`].
    Halt,
    /// Goes to the address in the flash that `a`'s low 24 bits give.
    Seek,
    /// `d` = the flash's next byte.
    Fetch,
}

/// Why the compiled code ends a show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HaltReason {
    OutOfMemory = 1,
    TooDeep,
    NotAFunction,
    Asked,
    /// What was read from the flash is not sound. The logic heeds this bit, and signals that there is no show.
    Damaged = 0x100,
}

/// What a `Color` sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorPart {
    HueAndSaturation,
    RedAndGreen,
    /// From `b`.
    ValueOrBlue,
    /// From `b`, in 256ths: what this frame and later ones are scaled by.
    Fade,
}

impl Opcode {
    /// By number.
    pub const ALL: [Opcode; 32] = {
        use Opcode::*;
        [
            Nothing,
            Add,
            Subtract,
            And,
            Or,
            Xor,
            Constant,
            Color,
            Less,
            Equal,
            Min,
            Max,
            TopBit,
            Multiply,
            Reciprocal,
            Divide,
            Remainder,
            Root,
            Wave,
            Load,
            Address,
            Store,
            BranchLess,
            BranchNotLess,
            BranchEqual,
            BranchNotEqual,
            Call,
            CallAt,
            Next,
            Halt,
            Seek,
            Fetch,
        ]
    };

    /// The cycles that it takes, if it does not jump. For a division or the flash, the least.
    #[inline]
    pub fn cycles(self) -> u32 {
        use Opcode::*;
        match self {
            Nothing | Add | Subtract | And | Or | Xor | Constant | Color => 1,
            TopBit | Load | Address | Store | Next | Divide | Remainder => 3,
            Multiply => 4,
            Reciprocal | Wave => 5,
            Seek => 22,
            Root => 27,
            _ => 2,
        }
    }

    pub fn is_branch(self) -> bool {
        (Opcode::BranchLess as u8..=Opcode::BranchNotEqual as u8).contains(&(self as u8))
    }

    /// For a branch: the one that is taken when this is not.
    pub fn opposite(self) -> Opcode {
        Opcode::ALL[self as usize ^ 1]
    }

    /// What an instruction that depends on its operands alone gives. A branch gives 1 if it is taken.
    #[inline(always)]
    pub fn evaluate(self, a: Fixed, b: Fixed) -> Option<Fixed> {
        use Opcode::*;
        let (truth, product) = (|holds: bool| if holds { ONE } else { 0 }, i64::from(a) * i64::from(b));
        Some(match self {
            Add => a.wrapping_add(b),
            Subtract => a.wrapping_sub(b),
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            Less | BranchLess => truth(a < b),
            BranchNotLess => truth(a >= b),
            Equal | BranchEqual => truth(a == b),
            BranchNotEqual => truth(a != b),
            Min => a.min(b),
            Max => a.max(b),
            TopBit => (a as u32 | 1).ilog2() as Fixed * ONE,
            Multiply => (product >> 16) as Fixed,
            Reciprocal => ((product >> 32) as Fixed).wrapping_add((a < 0).into()),
            Divide => (i64::from(a) << 16).checked_div(b.into()).unwrap_or(0) as Fixed,
            Remainder => a.checked_rem(b).unwrap_or(0),
            Root => ((a.max(0) as u64) << 16).isqrt() as Fixed,
            Wave => {
                let (height, slope) = WAVE[(a >> 8 & 0xFF) as usize];
                height + ((slope * (a & 0xFF)) >> 8)
            }
            _ => return None,
        })
    }
}

/// One turn of `Wave`: each step's height, and the rise to the next.
pub static WAVE: std::sync::LazyLock<[(Fixed, Fixed); 256]> = std::sync::LazyLock::new(|| {
    let height = |step: usize| ((1.0 + (step as f64 / 256.0 * std::f64::consts::TAU).sin()) * 32768.0).round() as Fixed;
    std::array::from_fn(|step| (height(step), height(step + 1) - height(step)))
});

/// The cycles that a `Divide` or a `Remainder` takes beyond its least: one for each bit of the quotient,
/// except that up to four leading bytes of zeros are tried in a cycle each.
#[inline]
pub fn division_cycles(opcode: Opcode, a: Fixed, b: Fixed) -> u32 {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let skips: u32 = [24, 16, 8, 0].into_iter().map(|rest| u32::from(a >> rest < b)).sum();
    let bits = if opcode == Opcode::Divide { 48 } else { 32 };
    (skips + 1).min(4) + bits - 8 * skips
}

/// From the top: 5 bits of opcode, and 9 each of `d`, `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub opcode: Opcode,
    pub d: u16,
    pub a: u16,
    pub b: u16,
}

impl Instruction {
    pub fn with_immediate(opcode: Opcode, d: u16, immediate: u32) -> Instruction {
        Instruction { opcode, d, a: (immediate >> 9) as u16, b: (immediate & 0x1FF) as u16 }
    }

    pub fn decode(word: u32) -> Instruction {
        let field = |place: u32| (word >> place & 0x1FF) as u16;
        Instruction { opcode: Opcode::ALL[(word >> 27) as usize], d: field(18), a: field(9), b: field(0) }
    }

    pub fn encode(self) -> u32 {
        (self.opcode as u32) << 27 | u32::from(self.d) << 18 | self.immediate()
    }

    /// `a` and `b`, as one number.
    pub fn immediate(self) -> u32 {
        u32::from(self.a) << 9 | u32::from(self.b)
    }

    pub fn constant(self) -> Fixed {
        let half = (self.immediate() & 0xFFFF) as Fixed;
        if self.immediate() & UPPER_HALF == 0 { half } else { half << 16 }
    }

    /// Where it jumps, from `address`.
    pub fn target(self, address: usize) -> usize {
        let distance = (self.d << 7) as i16 >> 7;
        let target = if self.opcode.is_branch() {
            (address + 2).wrapping_add_signed(distance.into())
        } else {
            self.immediate() as usize
        };
        target % MEMORY_WORDS
    }
}

/// Shows a 16.16 number as a decimal.
pub struct Decimal(pub Fixed);

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{:.5}", f64::from(self.0) / f64::from(ONE)).trim_end_matches('0').trim_end_matches('.'))
    }
}
