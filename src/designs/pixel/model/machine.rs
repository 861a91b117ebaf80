//! The processor, an instruction at a time.

use crate::designs::pixel::content::DATA_ADDRESS;
use crate::designs::pixel::isa::{
    ARRAY_MARK, Fixed, Instruction, MEMORY_WORDS, ONE, Opcode, REFILL_CYCLES, REGISTERS, division_cycles,
};
use std::sync::Arc;

/// The first instruction executes in this cycle, once the pipeline has filled.
const FIRST_CYCLE: u64 = 3;

/// From one byte of the flash being taken until the next has come, and from a `Seek` until the first has.
const BYTE_CYCLES: u64 = 17;
const FIRST_BYTE_CYCLES: u64 = 106;
const FLASH_BYTES: usize = 1 << 22;
const NO_FADE: u64 = 256;

/// Red, green and blue, in 16 bits each.
pub type Color = [u16; 3];

/// Why the machine has stopped running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// At the `Next` of a frame's last LED.
    FrameDone,
    /// With the `d` of the `Halt`.
    Halted(u16),
    OutOfTime,
}

/// Is told what the machine does.
pub trait Observer {
    fn executed(&mut self, _address: usize, _cycles: u64) {}
    /// An index was outside its array.
    fn missed(&mut self, _address: usize) {}
    fn wrote(&mut self, _cycle: u64, _value: Fixed) {}
}

impl Observer for () {}

#[derive(Clone)]
pub struct Machine {
    code: Vec<Instruction>,
    memory: Vec<Fixed>,
    registers: [Fixed; REGISTERS],
    /// Of the next instruction.
    pub address: usize,
    /// The cycle in which that executes.
    pub cycle: u64,
    parts: Color,
    is_hsv: bool,
    led: usize,
    pub frame: Vec<Color>,
    /// In 256ths.
    pub fade: u64,
    /// The flash, from [`DATA_ADDRESS`] on.
    pub data: Arc<[u8]>,
    /// The address of its next byte, and the cycle in which that has come.
    flash_address: usize,
    byte_cycle: u64,
}

fn clamped(value: Fixed) -> u16 {
    value.clamp(0, ONE - 1) as u16
}

fn from_hsv([hue, saturation, value]: Color) -> Color {
    let part = |whole: u16, fraction: u16| ((u32::from(whole) * u32::from(fraction)) >> 16) as u16;
    let (sixths, chroma) = (6 * u32::from(hue), part(value, saturation));
    let (least, falling, rising) =
        (value - chroma, value - part(chroma, sixths as u16), value - part(chroma, !sixths as u16));
    match sixths >> 16 {
        0 => [value, rising, least],
        1 => [falling, value, least],
        2 => [least, value, rising],
        3 => [least, falling, value],
        4 => [rising, least, value],
        _ => [value, least, falling],
    }
}

impl Machine {
    pub fn new(words: &[u32], code_words: usize, leds: usize) -> Machine {
        let mut memory: Vec<Fixed> = words.iter().map(|&word| word as Fixed).collect();
        memory.resize(MEMORY_WORDS, 0);
        Machine {
            code: words[..code_words].iter().copied().map(Instruction::decode).collect(),
            memory,
            registers: [0; REGISTERS],
            address: 0,
            cycle: FIRST_CYCLE,
            parts: [0; 3],
            is_hsv: false,
            led: 0,
            frame: vec![[0; 3]; leds],
            fade: NO_FADE,
            data: Arc::default(),
            flash_address: 0,
            byte_cycle: 0,
        }
    }

    /// Runs until it stops, or until an instruction would begin after the cycle `limit`.
    pub fn run(&mut self, limit: u64, observer: &mut impl Observer) -> Stop {
        while self.cycle <= limit {
            let Some(&instruction) = self.code.get(self.address) else { return Stop::Halted(0) };
            let Instruction { opcode, d, .. } = instruction;
            let [a, b] =
                [instruction.a, instruction.b].map(|register| self.registers[usize::from(register) % REGISTERS]);
            let (here, mut cycles, mut jump) = (self.address, opcode.cycles(), None);
            let following = (here + 1) % MEMORY_WORDS;
            let element = || {
                (a as u32 & ARRAY_MARK == ARRAY_MARK && (b as u32 >> 16) < (a as u32 >> 16))
                    .then(|| (a.wrapping_add(b >> 16) as usize) % MEMORY_WORDS)
            };
            let result = match opcode {
                Opcode::Nothing => None,
                Opcode::Halt => return Stop::Halted(d),
                Opcode::Constant => Some(instruction.constant()),
                Opcode::Color => {
                    self.color(d, a, b);
                    None
                }
                Opcode::Load | Opcode::Address => {
                    element().is_none().then(|| observer.missed(here));
                    Some(element().map_or(0, |at| if opcode == Opcode::Load { self.memory[at] } else { at as Fixed }))
                }
                Opcode::Store => {
                    let address = a as usize % MEMORY_WORDS;
                    if address >= self.code.len() {
                        self.memory[address] = b;
                    }
                    None
                }
                Opcode::BranchLess | Opcode::BranchNotLess | Opcode::BranchEqual | Opcode::BranchNotEqual => {
                    jump = (opcode.evaluate(a, b) != Some(0)).then(|| instruction.target(here));
                    None
                }
                Opcode::Call | Opcode::CallAt => {
                    jump = Some(if opcode == Opcode::Call {
                        instruction.target(here)
                    } else {
                        (a >> 16) as usize % MEMORY_WORDS
                    });
                    Some(following as Fixed * ONE)
                }
                Opcode::Next if self.finish_led() => return Stop::FrameDone,
                Opcode::Next => {
                    jump = Some(instruction.target(here));
                    None
                }
                Opcode::Seek | Opcode::Fetch => {
                    cycles += self.byte_cycle.saturating_sub(self.cycle) as u32;
                    self.read_flash((opcode == Opcode::Seek).then_some(a))
                }
                Opcode::Divide | Opcode::Remainder => {
                    cycles += division_cycles(opcode, a, b);
                    opcode.evaluate(a, b)
                }
                _ => opcode.evaluate(a, b),
            };
            if let Some(result) = result {
                self.registers[usize::from(d) % REGISTERS] = result;
                observer.wrote(self.cycle + u64::from(cycles) - 1, result);
            }
            let cycles = u64::from(cycles + if jump.is_some() { REFILL_CYCLES } else { 0 });
            observer.executed(here, cycles);
            (self.address, self.cycle) = (jump.unwrap_or(following), self.cycle + cycles);
        }
        Stop::OutOfTime
    }

    /// Goes to an address, or else gives the next byte. Either waits for the byte that is on its way.
    fn read_flash(&mut self, sought: Option<Fixed>) -> Option<Fixed> {
        let (now, address) = (self.cycle.max(self.byte_cycle), self.flash_address);
        if let Some(sought) = sought {
            (self.flash_address, self.byte_cycle) = (sought as usize % FLASH_BYTES, now + FIRST_BYTE_CYCLES);
            return None;
        }
        (self.flash_address, self.byte_cycle) = (address + 1, now + BYTE_CYCLES);
        Some(Fixed::from(*self.data.get(address.wrapping_sub(DATA_ADDRESS)).unwrap_or(&0xFF)) * ONE)
    }

    fn color(&mut self, part: u16, a: Fixed, b: Fixed) {
        match part % 4 {
            0 => (self.parts[0], self.parts[1], self.is_hsv) = (a as u16, clamped(b), true),
            1 => (self.parts[0], self.parts[1], self.is_hsv) = (clamped(a), clamped(b), false),
            2 => self.parts[2] = clamped(b),
            _ => self.fade = (b >> 8 & 0x1FF) as u64,
        }
    }

    /// Gives whether it was the last.
    fn finish_led(&mut self) -> bool {
        let parts = std::mem::take(&mut self.parts);
        self.frame[self.led] = if std::mem::take(&mut self.is_hsv) { from_hsv(parts) } else { parts };
        self.led = if self.led + 1 == self.frame.len() { 0 } else { self.led + 1 };
        self.led == 0
    }

    /// Ends the wait of [`Stop::FrameDone`], as the next frame begins in `cycle`.
    pub fn resume(&mut self, cycle: u64, elapsed: u64, observer: &mut impl Observer) {
        self.registers[usize::from(self.code[self.address].d)] = elapsed as Fixed;
        observer.wrote(cycle + 1, elapsed as Fixed);
        (self.address, self.cycle) = ((self.address + 1) % MEMORY_WORDS, cycle + 2);
    }
}
