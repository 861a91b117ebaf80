//! The processor's instructions. docs/processor.md is their manual.

use crate::blocks::time_base::{SLOW_TICKS, TICK_US};
use crate::board::clock::TARGET_HZ;
use rust_hdl::prelude::*;
use std::fmt;
use std::ops::Range;

/// A number, in 16.16.
pub type Fixed = i32;
pub const ONE: Fixed = 1 << 16;

/// The nearest 16.16 number. One that is too large wraps round.
pub fn fixed(value: f64) -> Fixed {
    (value * f64::from(ONE)).round().rem_euclid(2_f64.powi(32)) as u32 as Fixed
}

pub fn real(number: Fixed) -> f64 {
    f64::from(number) / f64::from(ONE)
}

/// Code and data share one memory.
pub const MEMORY_WORDS: usize = 1 << 14;
pub const REGISTERS: usize = 1 << 9;
/// Registers that are 0 at power-up, and are not cleared when a show loads. Only the library's code names them.
pub const KEPT_REGISTERS: Range<usize> = REGISTERS - 48..REGISTERS;
/// The sound program's own registers, which are not cleared either.
pub const SOUND_REGISTERS: Range<usize> = KEPT_REGISTERS.start - 128..KEPT_REGISTERS.start;
/// The runtime and the sound program are *resident*: their words are not cleared when a show loads. All of those words can
/// run, and only code among them can store there. The logic tells them by their page.
pub const PAGE_WORDS: usize = 2048;
pub const SOUND_WORDS: Range<usize> = MEMORY_WORDS - 2 * PAGE_WORDS..MEMORY_WORDS;

/// The runtime has the highest page that the sound program leaves.
pub fn runtime_words(has_microphone: bool) -> Range<usize> {
    let end = if has_microphone { SOUND_WORDS.start } else { MEMORY_WORDS };
    end - PAGE_WORDS..end
}

/// It has the highest registers that are left too. Only those below them are cleared when a show loads.
pub fn runtime_registers(has_microphone: bool) -> Range<usize> {
    let end = if has_microphone { SOUND_REGISTERS.start } else { KEPT_REGISTERS.start };
    end - 128..end
}

/// The capacity of a frame.
pub const MAX_LEDS: usize = 4096;
/// A show ends if one frame takes this many cycles, which is 1.8 s at 24 MHz.
pub const WATCHDOG_CYCLES: u32 = 43_000_000;

/// The cycles that a jump from the execute stage loses while the pipeline fills again.
pub const REFILL_CYCLES: u32 = 2;
/// The cycles that a taken branch loses: one more, as it jumps a cycle later.
pub const BRANCH_CYCLES: u32 = REFILL_CYCLES + 1;

/// In [`Instruction::immediate`] of a `Constant`: the 16 bits go above the point.
pub const UPPER_HALF: u32 = 1 << 16;
/// The tag bits beside an array's address, so that few plain numbers, and no whole ones, pass for an array.
pub const ARRAY_MARK: u32 = 0xC000;

/// A branch reaches this many words either way.
pub const BRANCH_REACH: i32 = 256;

/// `d`, `a` and `b` are registers, unless an opcode says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, LogicState)]
pub enum Opcode {
    /// Ends the show. `d` is a [`HaltReason`].
    Halt,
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
    /// `Divide`, `Remainder` and `Root` only start their [`Unit`], which works on while later instructions run.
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
    /// In all four branches, `d` is the offset from the next instruction.
    BranchLess,
    BranchNotLess,
    BranchEqual,
    BranchNotEqual,
    /// Goes to the immediate, and `d` = the address to return to.
    Call,
    /// Like `Call`, but goes to the address in `a`'s whole part.
    CallAt,
    /// Finishes an LED, and goes to the immediate. After the last LED it falls through instead: at once in a composite,
    /// or else as the next frame begins. Then `d` = the cycles since the finished frame began.
    Next,
    /// `d` = the result of the [`Unit`] in the immediate. Stalls until that unit is done.
    Collect,
    /// `d` = what the [`Port`] in `b`'s place gives. For a port that is a table, `a` is the index.
    Input,
    /// Gives `a` to the [`Port`] in `b`'s place.
    Output,
}

/// The multi-cycle units, which work beside the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Divider,
    SquareRoot,
}

/// What `Input` and `Output` reach. Reading a port that is not an input gives 0, and writing one that is not an
/// output does nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    /// In: the flash's next byte, as a whole number. Out: selects the flash, at the address in the low 22 bits, or 24 if it has over 4 MB.
    Flash,
    /// Out: deselects the flash.
    FlashRelease,
    /// Out: what this frame and later ones are scaled by, from 0 to 1 in [`FADE_BITS`] bits.
    Fade,
    /// In: the gain that the current limit left the last frame, as a fraction. Out: the most that the next may have.
    Gain,
    /// In: 1 if the button ended the last show. Out: the address in the flash of the show that follows this one.
    NextShow,
    /// In and out: how many times the brightness is halved, from 0 to 3. What code sets shows with the next frame.
    Dimmer,
    /// In and out: 1 while the lights are off. That too shows with the next frame.
    Off,
    /// Out: programs the byte in the low 8 bits into the flash's log, at the offset in the next 16.
    Log,
    /// In: what the LEDs of a composite's present mode would draw, in steps of a byte, in the low 22 bits.
    /// Out: how the painter treats the LEDs that follow, in the fields of [`paint`].
    PaintMode,
    /// Out, in a composite: the LED that is painted next.
    Led,
    /// Out, in a composite: the LED at which `Next` stops looping.
    LastLed,
    /// In: the slow ticks since power-up, in the low [`UPTIME_BITS`] bits.
    Uptime,
    /// In: the next LED's colour in the frame that is being shown, as fractions.
    ShownRed,
    ShownGreen,
    ShownBlue,
    /// In: the next byte of a message from the serial port, as a whole number, with [`MESSAGE_WAITS`] if there is one.
    /// Out: answers that message, with 1 for yes and 0 for no.
    Message,
    /// In: the knob's detents since power-up, modulo 256.
    Knob,
    /// In: a whole number with a one bit for each `gpio` pin that is low.
    Gpio,
    /// In: the accelerometer's axes, in two's complement, in the top 12 bits of a fraction.
    AccelerationX,
    AccelerationY,
    AccelerationZ,
    /// In: 1 while an accelerometer answers.
    HasAccelerometer,
    /// In: the sound's clock and its two tables, which [`sound`] describes.
    SoundClock,
    Samples,
    SoundHistory,
    /// Out: sends the low 8 bits over the serial port, and waits until they have gone.
    Send,
    /// In: how many [`event`]s there have been, modulo the log's length; and one of those, in the low 16 bits.
    EventCount,
    Events,
    /// In: 1 while the real-time clock's SDA is high. Out: pulls SCL low with 1, SDA with 2, or both with 3.
    I2c,
}

pub const MESSAGE_WAITS: Fixed = 1;
/// The bits of a fade that are below the point.
pub const FADE_BITS: u32 = 12;

/// The words of the event log, which holds what pins, buttons and a remote did until the runtime has time for it.
pub mod event {
    use crate::blocks::fields::Field;

    pub const LOG_LENGTH: usize = 256;
    pub const IS_KEY: Field = Field::bits(15, 15);
    /// Unless it is a key: a one for each contact that is now low, the `gpio` pins and then the two buttons.
    pub const CONTACTS: Field = Field::bits(14, 9);
    /// With those: the low bits of the uptime, which outlast the longest frame.
    pub const TICKS: Field = Field::bits(8, 0);
    /// A key's code, its address above its command, takes two words. The upper half comes first.
    pub const IS_LOWER_HALF: Field = Field::bits(14, 14);
    pub const IS_REPEAT: Field = Field::bits(12, 12);
    pub const HALF_CODE: Field = Field::bits(11, 0);
}

/// A control's message has up to three numbers, and for a colour three more: the same as hue, saturation and value.
pub const MESSAGE_VALUES: usize = 6;

/// A message's first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageKind {
    Show = 1,
    Next,
    On,
    Off,
    Control,
    Previous,
    Toggle,
    Level,
    LevelStep,
    /// What the brightness button usually does.
    Dim,
    Time,
    Status,
}

/// What the logic keeps of the sound.
///
/// | Port | Gives |
/// | --- | --- |
/// | `SoundClock` | The samples so far, as blocks and a fraction, modulo [`BLOCKS`](sound::BLOCKS) |
/// | `Samples` | The latest block's worth, each at its number modulo that, with the sign bit inverted |
/// | `SoundHistory` | For each block, the sum of each band's magnitudes, over 256; then the bass, in two's complement |
///
/// A word of a table has 16 bits. The one that is being written is undefined.
pub mod sound {
    /// Clock cycles from one sample to the next, which makes 46,875 samples a second.
    pub const SAMPLE_CYCLES: u64 = 512;
    /// The samples in a block, which lasts 21.8 ms.
    pub const BLOCK_SAMPLES: usize = 1024;
    /// The blocks in the history: 2.1 s, which outlasts the longest frame and the loading of a show.
    pub const BLOCKS: usize = 96;
    /// The bands count from the highest. Each ends two octaves below the one before: at 2100, 480, 117 and 29 Hz.
    pub const BANDS: usize = 4;
    /// The bass is what lies below this band, decimated by [`BASS_STRIDE`].
    pub const BASS_BAND: usize = 2;
    pub const BASS_STRIDE: usize = 32;
    pub const BASS_SAMPLES: usize = 128;
    pub const BASS_START: usize = BLOCKS * BANDS;
    /// A table's word is shifted left by this many bits, which leaves a Fourier transform just the room that it needs.
    pub const WORD_SHIFT: u32 = 6;
}

impl Port {
    /// By number. The logic decodes five bits.
    #[rustfmt::skip]
    pub const ALL: [Port; 29] = {
        use Port::*;
        [
            Flash, FlashRelease, Fade, Gain, NextShow, Dimmer, Off, Log, PaintMode, Led, LastLed, Uptime, ShownRed,
            ShownGreen, ShownBlue, Message, Knob, Gpio, AccelerationX, AccelerationY, AccelerationZ, HasAccelerometer,
            SoundClock, Samples, SoundHistory, Send, EventCount, Events, I2c,
        ]
    };

    pub fn numbered(number: u16) -> Option<Port> {
        Port::ALL.get(usize::from(number % 32)).copied()
    }
}

/// The fields of what the painter's ports take.
///
/// A frame of several layers is first a composite, whose LEDs are painted in any order and any number of times. A last
/// pass, which is not part of the composite, takes each LED once and in order. Only that applies the white balance and can end the
/// frame. Its current is added up from nothing, so no code can have a frame sent whose current has not been counted.
pub mod paint {
    use crate::blocks::fields::Field;

    /// An opacity or a white balance of 1. The painter weighs a level by either in 256ths.
    pub const FULL_WEIGHT: u16 = 256;
    /// In a mode word: in 256ths, up to 1. Only a composite uses it; without [`BLENDS`], the layer is over black.
    pub const OPACITY: Field = Field::bits(16, 8);
    /// In a mode word: a [`Blend`](super::Blend).
    pub const BLEND: Field = Field::bits(19, 17);
    /// In a mode word: each colour is blended with what the frame has already, which takes longer.
    pub const BLENDS: Field = Field::bits(20, 20);
    pub const IS_COMPOSITE: Field = Field::bits(21, 21);
    /// In an LED word: the LED's index.
    pub const LED: Field = Field::bits(27, 16);
    /// In an LED word: the colour stays set for the next LED, and does not go back to black.
    pub const KEEPS_COLOR: Field = Field::bits(15, 15);
}

/// The flash is left alone for this long after a byte of the log is begun, which is 5.5 ms. Common parts need up to 5.
pub const LOG_CYCLES: u64 = 1 << 17;
/// The unit of [`Port::Uptime`], which is 5.12 ms. Its [`UPTIME_BITS`] bits last for 63 days.
pub const SLOW_TICK_CYCLES: u64 = TARGET_HZ as u64 / 1_000_000 * TICK_US * SLOW_TICKS;
pub const UPTIME_BITS: u32 = 30;
/// The cycles from the painter being idle until a colour of the shown frame has been read.
pub const PEEK_CYCLES: u64 = 6;
/// A stencil's LED counts as black if no channel has a one bit above this many, so it is under half of a byte's step.
pub const STENCIL_DARK_BITS: u32 = 7;

/// Why the compiled code ends a show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HaltReason {
    OutOfMemory = 1,
    TooDeep,
    NotAFunction,
    Asked,
    /// What was read from the flash fails its check. The logic tests this bit, and loads the show again.
    Damaged = 0x100,
}

/// How a layer's colour, a, is joined with what is below it, b.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Blend {
    /// a.
    #[default]
    Normal,
    /// min(a + b, 1).
    Add,
    Multiply,
    /// max(a, b).
    Lighten,
    /// a + b - ab.
    Screen,
    /// |a - b|.
    Difference,
    /// a, or b where the layer's LED is black.
    Stencil,
}

impl Blend {
    /// By number.
    pub const ALL: [Blend; 7] = {
        use Blend::*;
        [Normal, Add, Multiply, Lighten, Screen, Difference, Stencil]
    };
}

/// What a `Color` sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorPart {
    HueAndSaturation,
    RedAndGreen,
    /// From `b`.
    ValueOrBlue,
}

impl Opcode {
    /// By number.
    #[rustfmt::skip]
    pub const ALL: [Opcode; 32] = {
        use Opcode::*;
        [
            Halt, Add, Subtract, And, Or, Xor, Constant, Color, Less, Equal, Min, Max, TopBit, Multiply, Reciprocal,
            Divide, Remainder, Root, Wave, Load, Address, Store, BranchLess, BranchNotLess, BranchEqual,
            BranchNotEqual, Call, CallAt, Next, Collect, Input, Output,
        ]
    };

    /// The cycles that the instruction stays in the execute stage, if it does not stall.
    pub fn cycles(self) -> u32 {
        use Opcode::*;
        if matches!(self, Load | Store | Wave | Reciprocal | Input | Output) { 2 } else { 1 }
    }

    /// The result is ready in the execute stage, and is forwarded to the very next instruction. Any other result is
    /// finished in the write-back stage, so an instruction that needs it at once stalls for a cycle.
    pub fn has_early_result(self) -> bool {
        use Opcode::*;
        matches!(self, Add | Subtract | And | Or | Xor | Load)
    }

    /// `a` and `b` are registers, and not an immediate.
    pub fn reads_registers(self) -> bool {
        use Opcode::*;
        !matches!(self, Halt | Constant | Call | Next | Collect)
    }

    /// `d` is a register that the instruction writes. `Next` does so only after a frame's last LED.
    pub fn writes_register(self) -> bool {
        use Opcode::*;
        !matches!(self, Halt | Color | Store | Next | Output) && !self.is_branch() && self.unit().is_none()
    }

    /// The unit that the instruction starts.
    pub fn unit(self) -> Option<Unit> {
        match self {
            Opcode::Divide | Opcode::Remainder => Some(Unit::Divider),
            Opcode::Root => Some(Unit::SquareRoot),
            _ => None,
        }
    }

    pub fn is_branch(self) -> bool {
        (Opcode::BranchLess as u8..=Opcode::BranchNotEqual as u8).contains(&(self as u8))
    }

    /// For a branch: the one that is taken when this is not.
    pub fn opposite(self) -> Opcode {
        Opcode::ALL[self as usize ^ 1]
    }

    /// What an instruction that depends on its operands alone gives, itself or through its unit. A branch gives 1 if
    /// it is taken.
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

/// The cycles of a square root, one for each bit; and the cycles for a number under 4.
pub const ROOT_CYCLES: u32 = 24;
pub const SHORT_ROOT_CYCLES: u32 = 17;
/// The cycles in which the divider makes a quotient's fraction.
pub const FRACTION_CYCLES: u32 = 16;

#[inline]
pub fn root_cycles(a: Fixed) -> u32 {
    if (0..4 * ONE).contains(&a) { SHORT_ROOT_CYCLES } else { ROOT_CYCLES }
}

/// The cycles that the divider works for. A quotient under 1 takes one for its whole part, and each further four bits
/// take five more.
#[inline]
pub fn division_cycles(opcode: Opcode, a: Fixed, b: Fixed) -> u32 {
    if b == 0 {
        return 0;
    }
    let (dividend, divisor) = (u64::from(a.unsigned_abs()), u64::from(b.unsigned_abs()));
    let nibbles = (0..).take_while(|nibbles| dividend >> (4 * nibbles) >= divisor).count() as u32;
    1 + 5 * nibbles + if opcode == Opcode::Divide { FRACTION_CYCLES } else { 0 }
}

/// From the top: 5 bits of opcode, and 9 each of `d`, `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub opcode: Opcode,
    pub d: u16,
    pub a: u16,
    pub b: u16,
}

const FIELD_BITS: u32 = 9;
pub const FIELD_MASK: u16 = (1 << FIELD_BITS) - 1;

impl Instruction {
    pub fn with_immediate(opcode: Opcode, d: u16, immediate: u32) -> Instruction {
        Instruction { opcode, d, a: (immediate >> FIELD_BITS) as u16, b: immediate as u16 & FIELD_MASK }
    }

    pub fn decode(word: u32) -> Instruction {
        let [b, a, d, opcode] = [0, 1, 2, 3].map(|field| (word >> (field * FIELD_BITS)) as u16 & FIELD_MASK);
        Instruction { opcode: Opcode::ALL[usize::from(opcode)], d, a, b }
    }

    pub fn encode(self) -> u32 {
        [self.d, self.a, self.b]
            .into_iter()
            .fold(self.opcode as u32, |word, field| word << FIELD_BITS | u32::from(field))
    }

    /// `a` and `b`, as one number.
    pub fn immediate(self) -> u32 {
        u32::from(self.a) << FIELD_BITS | u32::from(self.b)
    }

    pub fn constant(self) -> Fixed {
        let half = Fixed::from(self.immediate() as u16);
        if self.immediate() & UPPER_HALF == 0 { half } else { half << 16 }
    }

    /// The target of a jump or a branch that is at `address`.
    pub fn target(self, address: usize) -> usize {
        let spare_bits = u16::BITS - FIELD_BITS;
        let distance = (self.d << spare_bits) as i16 >> spare_bits;
        let target = if self.opcode.is_branch() {
            (address + 1).wrapping_add_signed(distance.into())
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
        f.write_str(format!("{:.5}", real(self.0)).trim_end_matches('0').trim_end_matches('.'))
    }
}
