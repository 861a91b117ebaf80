//! The instruction encoding of `ring` and `star`, defined once for the host and for the blocks.

use crate::blocks::fields::Field;
use crate::led::color::Rgb;
use rust_hdl::prelude::*;

/// Words in one set.
pub const SET_WORDS: usize = 256;
/// Sets in a device.
pub const SETS: usize = 4;
/// The plain Finish word.
pub const FINISH: u32 = 0x2000_0000;
/// The Loop count that never runs out.
pub const FOREVER: u8 = 255;
/// What one count of a Delay lasts.
pub const DELAY_UNIT_US: u64 = 5120;
/// What a word that sends nothing lasts.
pub const WORD_US: u64 = 10;
/// The Timer's unit.
pub const HOUR_US: u64 = 3_600_000_000;
/// Strings up to this long use 6-bit addresses; longer ones use all 8 bits.
pub const SHORT_STRING: usize = 64;
/// The most LEDs on a string.
pub const MAX_LEDS: usize = 256;
/// The most strings that a Points mask can name.
pub const MAX_POINTS: usize = 12;
/// The brightness at which a fade turns to falling, by its `top` field.
pub const FADE_TOPS: [u8; 4] = [192, 128, 96, 64];
/// The brightness, before the step is taken off, at which a fade turns to rising.
pub const FADE_FLOORS: [u8; 4] = [1, 4, 8, 16];
/// The palette after a start.
pub const START_PALETTE: [u16; 16] =
    [0x00F, 0x03F, 0x0CF, 0x0F0, 0x3F0, 0xCF0, 0xF00, 0xF0C, 0x00F, 0x03F, 0x0CF, 0x0F0, 0xCCC, 0x33F, 0xF00, 0xF0C];

pub const OPCODE: Field = Field::bits(31, 28);
/// A count, an address or a chase size.
pub const AMOUNT: Field = Field::bits(27, 20);
/// The part of [`AMOUNT`] that a short string's addresses and sizes use.
pub const ADDRESS: Field = Field::bits(25, 20);
pub const BRIGHTNESS: Field = Field::bits(19, 12);
pub const COLOR: Field = Field::bits(11, 0);
/// The on/off bit of Fade and Rainbow, a Chase's `up`, Points' `spread` and Frame's `hold`.
pub const SWITCH: Field = Field::bits(12, 12);
pub const PALETTE_ANYWHERE: Field = Field::bits(26, 26);
pub const PALETTE_ADDRESS_HIGH: Field = Field::bits(3, 2);
pub const PALETTE_NO_REPEAT: Field = Field::bits(1, 1);
pub const PALETTE_NEW: Field = Field::bits(0, 0);
pub const PALETTE_ENTRY: Field = Field::bits(23, 20);
pub const CHASE_ZERO: Field = Field::bits(13, 13);
pub const SWEEP_EXTRA: Field = Field::bits(22, 20);
pub const FADE_FLOOR: Field = Field::bits(25, 24);
pub const FADE_TOP: Field = Field::bits(23, 22);
pub const FADE_SPEED: Field = Field::bits(21, 20);
pub const LOOP_BACK: Field = Field::bits(19, 12);
pub const POINTS_MASK: Field = Field::bits(11, 0);
pub const TIMER_ON: Field = Field::bits(24, 20);
pub const TIMER_OFF: Field = Field::bits(16, 12);
pub const TIMER_WAIT: Field = Field::bits(4, 0);
pub const FRAME_PEN: Field = Field::bits(13, 13);

/// The opcodes, in the order of their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, LogicState)]
pub enum Opcode {
    Blackout,
    Delay,
    Finish,
    FromPalette,
    SetLed,
    Chase,
    Sweep,
    Fade,
    Loop,
    SetPalette,
    Points,
    Rainbow,
    Reset,
    Timer,
    Fill,
    Frame,
}

impl Opcode {
    #[rustfmt::skip]
    pub const ALL: [Opcode; 16] = {
        use Opcode::*;
        [Blackout, Delay, Finish, FromPalette, SetLed, Chase, Sweep, Fade,
         Loop, SetPalette, Points, Rainbow, Reset, Timer, Fill, Frame]
    };

    pub fn of(word: u32) -> Opcode {
        Opcode::ALL[OPCODE.get(word) as usize]
    }
}

/// A decoded word. docs/instructions.md gives the behaviour of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Blackout,
    Delay {
        count: u8,
    },
    Finish,
    FromPalette {
        anywhere: bool,
        address: u8,
        brightness: u8,
        no_repeat: bool,
        new: bool,
    },
    SetLed {
        address: u8,
        brightness: u8,
        color: Color12,
    },
    Chase {
        size: u8,
        zero: bool,
        up: bool,
    },
    Sweep {
        extra: u8,
        brightness: u8,
    },
    Fade {
        floor: u8,
        top: u8,
        speed: u8,
        on: bool,
    },
    Loop {
        count: u8,
        back: u8,
    },
    SetPalette {
        entry: u8,
        color: Color12,
    },
    Points {
        spread: bool,
        mask: u16,
    },
    Rainbow {
        on: bool,
    },
    /// Does nothing in a set. In an upload it resets the device.
    Reset,
    Timer {
        on: u8,
        off: u8,
        wait: u8,
    },
    Fill {
        count: u8,
        brightness: u8,
        color: Color12,
    },
    Hold,
    Show,
    Pen {
        address: u8,
    },
}

impl Instruction {
    /// Decodes a word as a long string reads it, with 8-bit addresses.
    pub fn decode(word: u32) -> Instruction {
        use Instruction::*;
        let byte = |field: Field| field.get(word) as u8;
        let flag = |field: Field| field.get(word) == 1;
        let (amount, brightness, on) = (byte(AMOUNT), byte(BRIGHTNESS), flag(SWITCH));
        let color = Color12(COLOR.get(word) as u16);
        match Opcode::of(word) {
            Opcode::Blackout => Blackout,
            Opcode::Delay => Delay { count: amount },
            Opcode::Finish => Finish,
            Opcode::FromPalette => FromPalette {
                anywhere: flag(PALETTE_ANYWHERE),
                address: byte(PALETTE_ADDRESS_HIGH) << ADDRESS.width | byte(ADDRESS),
                brightness,
                no_repeat: flag(PALETTE_NO_REPEAT),
                new: flag(PALETTE_NEW),
            },
            Opcode::SetLed => SetLed { address: amount, brightness, color },
            Opcode::Chase => Chase { size: amount, zero: flag(CHASE_ZERO), up: on },
            Opcode::Sweep => Sweep { extra: byte(SWEEP_EXTRA), brightness },
            Opcode::Fade => Fade { floor: byte(FADE_FLOOR), top: byte(FADE_TOP), speed: byte(FADE_SPEED), on },
            Opcode::Loop => Loop { count: amount, back: byte(LOOP_BACK) },
            Opcode::SetPalette => SetPalette { entry: byte(PALETTE_ENTRY), color },
            Opcode::Points => Points { spread: on, mask: POINTS_MASK.get(word) as u16 },
            Opcode::Rainbow => Rainbow { on },
            Opcode::Reset => Reset,
            Opcode::Timer => Timer { on: byte(TIMER_ON), off: byte(TIMER_OFF), wait: byte(TIMER_WAIT) },
            Opcode::Fill => Fill { count: amount, brightness, color },
            Opcode::Frame if flag(FRAME_PEN) => Pen { address: amount },
            Opcode::Frame if on => Hold,
            Opcode::Frame => Show,
        }
    }

    /// Decodes a word as a string of `leds` reads it.
    pub fn decode_for(word: u32, leds: usize) -> Instruction {
        use Instruction::*;
        let mut instruction = Instruction::decode(word);
        if leds <= SHORT_STRING
            && let FromPalette { address, .. } | SetLed { address, .. } | Chase { size: address, .. } = &mut instruction
        {
            *address &= ADDRESS.max() as u8;
        }
        instruction
    }

    /// The word, with every unused bit clear.
    pub fn encode(self) -> u32 {
        use Instruction::*;
        let paint = |amount: u8, brightness: u8, color: Color12| {
            AMOUNT.put(amount) | BRIGHTNESS.put(brightness) | COLOR.put(color.0)
        };
        let (opcode, fields) = match self {
            Blackout => (Opcode::Blackout, 0),
            Delay { count } => (Opcode::Delay, AMOUNT.put(count)),
            Finish => (Opcode::Finish, 0),
            FromPalette { anywhere, address, brightness, no_repeat, new } => (
                Opcode::FromPalette,
                PALETTE_ANYWHERE.put(anywhere)
                    | ADDRESS.put(address)
                    | PALETTE_ADDRESS_HIGH.put(address >> ADDRESS.width)
                    | BRIGHTNESS.put(brightness)
                    | PALETTE_NO_REPEAT.put(no_repeat)
                    | PALETTE_NEW.put(new),
            ),
            SetLed { address, brightness, color } => (Opcode::SetLed, paint(address, brightness, color)),
            Chase { size, zero, up } => (Opcode::Chase, AMOUNT.put(size) | CHASE_ZERO.put(zero) | SWITCH.put(up)),
            Sweep { extra, brightness } => (Opcode::Sweep, SWEEP_EXTRA.put(extra) | BRIGHTNESS.put(brightness)),
            Fade { floor, top, speed, on } => {
                (Opcode::Fade, FADE_FLOOR.put(floor) | FADE_TOP.put(top) | FADE_SPEED.put(speed) | SWITCH.put(on))
            }
            Loop { count, back } => (Opcode::Loop, AMOUNT.put(count) | LOOP_BACK.put(back)),
            SetPalette { entry, color } => (Opcode::SetPalette, PALETTE_ENTRY.put(entry) | COLOR.put(color.0)),
            Points { spread, mask } => (Opcode::Points, SWITCH.put(spread) | POINTS_MASK.put(mask)),
            Rainbow { on } => (Opcode::Rainbow, SWITCH.put(on)),
            Reset => (Opcode::Reset, 0),
            Timer { on, off, wait } => (Opcode::Timer, TIMER_ON.put(on) | TIMER_OFF.put(off) | TIMER_WAIT.put(wait)),
            Fill { count, brightness, color } => (Opcode::Fill, paint(count, brightness, color)),
            Hold => (Opcode::Frame, SWITCH.put(true)),
            Show => (Opcode::Frame, 0),
            Pen { address } => (Opcode::Frame, AMOUNT.put(address) | FRAME_PEN.put(true)),
        };
        OPCODE.put(opcode as u32) | fields
    }
}

/// A colour as an instruction holds it: blue in bits 11:8, green in 7:4, red in 3:0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Color12(pub u16);

impl Color12 {
    /// From red, green and blue, each 0 to 15.
    pub fn from_channels(channels: [u8; 3]) -> Self {
        let [red, green, blue] = channels.map(u16::from);
        Self(blue << 8 | green << 4 | red)
    }

    /// Red, green and blue, each 0 to 15.
    pub fn channels(self) -> [u8; 3] {
        [0, 4, 8].map(|shift| (self.0 >> shift & 15) as u8)
    }

    /// What a write of this colour at `brightness` puts on the wire.
    pub fn at(self, brightness: u8) -> Rgb {
        let scale = |channel: u8| ((u16::from(brightness) * u16::from(channel)) >> 4) as u8;
        Rgb(self.channels().map(scale))
    }
}
