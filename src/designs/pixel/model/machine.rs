//! The processor, an instruction at a time.

use crate::designs::pixel::isa::{
    ARRAY_MARK, Fixed, Instruction, MEMORY_WORDS, ONE, Opcode, REFILL_CYCLES, REGISTERS, division_cycles,
};
use crate::designs::pixel::show::format::DATA_ADDRESS;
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

#[derive(Clone, Copy)]
struct Decoded {
    instruction: Instruction,
    cycles: u16,
    target: u16,
}

#[derive(Clone)]
pub struct Machine {
    code: Arc<[Decoded]>,
    memory: Box<[Fixed; MEMORY_WORDS]>,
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
        let mut memory = Box::new([0; MEMORY_WORDS]);
        memory.iter_mut().zip(words).for_each(|(kept, &word)| *kept = word as Fixed);
        let decoded = |(address, &word): (usize, &u32)| {
            let instruction = Instruction::decode(word);
            Decoded {
                instruction,
                cycles: instruction.opcode.cycles() as u16,
                target: instruction.target(address) as u16,
            }
        };
        Machine {
            code: words[..code_words].iter().enumerate().map(decoded).collect(),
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
        use Opcode::*;
        // A preview spends its time here, so what changes at every step is kept in local variables.
        let (code, mut here, mut cycle) = (Arc::clone(&self.code), self.address, self.cycle);
        let stop = loop {
            let Some(&Decoded { instruction, cycles, target }) = code.get(here).filter(|_| cycle <= limit) else {
                break if cycle <= limit { Stop::Halted(0) } else { Stop::OutOfTime };
            };
            let register = |number: u16| usize::from(number) % REGISTERS;
            let (a, b) = (self.registers[register(instruction.a)], self.registers[register(instruction.b)]);
            let (mut cycles, mut next) = (u64::from(cycles), (here + 1) % MEMORY_WORDS);
            let mut refill = 0;
            let mut jump = |to: usize| (next, refill) = (to, u64::from(REFILL_CYCLES));
            let mut branch = |opcode: Opcode| {
                (opcode.evaluate(a, b) != Some(0)).then(|| jump(target.into()));
                None
            };
            let mut element = || {
                let is_inside = a as u32 & ARRAY_MARK == ARRAY_MARK && (b as u32 >> 16) < (a as u32 >> 16);
                (!is_inside).then(|| observer.missed(here));
                is_inside.then(|| (a.wrapping_add(b >> 16) as usize) % MEMORY_WORDS)
            };
            // The common ones are named, so that each is compiled for its own opcode.
            let result = match instruction.opcode {
                Add => Add.evaluate(a, b),
                Subtract => Subtract.evaluate(a, b),
                And => And.evaluate(a, b),
                Or => Or.evaluate(a, b),
                Min => Min.evaluate(a, b),
                Max => Max.evaluate(a, b),
                Multiply => Multiply.evaluate(a, b),
                Wave => Wave.evaluate(a, b),
                BranchLess => branch(BranchLess),
                BranchNotLess => branch(BranchNotLess),
                BranchEqual => branch(BranchEqual),
                BranchNotEqual => branch(BranchNotEqual),
                Nothing => None,
                Halt => break Stop::Halted(instruction.d),
                Constant => Some(instruction.constant()),
                Load => Some(element().map_or(0, |at| self.memory[at])),
                Address => Some(element().unwrap_or(0) as Fixed),
                Color => {
                    self.color(instruction.d, a, b);
                    None
                }
                Store => {
                    let address = a as usize % MEMORY_WORDS;
                    if address >= code.len() {
                        self.memory[address] = b;
                    }
                    None
                }
                Call | CallAt => {
                    jump(if instruction.opcode == Call { target.into() } else { (a >> 16) as usize % MEMORY_WORDS });
                    Some(((here + 1) % MEMORY_WORDS) as Fixed * ONE)
                }
                Next if self.finish_led() => break Stop::FrameDone,
                Next => {
                    jump(target.into());
                    None
                }
                Seek | Fetch => {
                    cycles += self.byte_cycle.saturating_sub(cycle);
                    self.read_flash(cycle, (instruction.opcode == Seek).then_some(a))
                }
                opcode @ (Divide | Remainder) => {
                    cycles += u64::from(division_cycles(opcode, a, b));
                    opcode.evaluate(a, b)
                }
                opcode => opcode.evaluate(a, b),
            };
            if let Some(result) = result {
                self.registers[register(instruction.d)] = result;
                observer.wrote(cycle + cycles - 1, result);
            }
            observer.executed(here, cycles + refill);
            (here, cycle) = (next, cycle + cycles + refill);
        };
        (self.address, self.cycle) = (here, cycle);
        stop
    }

    /// Goes to an address, or else gives the next byte. Either waits for the byte that is on its way.
    fn read_flash(&mut self, cycle: u64, sought: Option<Fixed>) -> Option<Fixed> {
        let (now, address) = (cycle.max(self.byte_cycle), self.flash_address);
        if let Some(sought) = sought {
            (self.flash_address, self.byte_cycle) = (sought as usize % FLASH_BYTES, now + FIRST_BYTE_CYCLES);
            return None;
        }
        (self.flash_address, self.byte_cycle) = (address + 1, now + BYTE_CYCLES);
        Some(Fixed::from(*self.data.get(address.wrapping_sub(DATA_ADDRESS)).unwrap_or(&0xFF)) * ONE)
    }

    #[inline]
    fn color(&mut self, part: u16, a: Fixed, b: Fixed) {
        match part % 4 {
            0 => (self.parts[0], self.parts[1], self.is_hsv) = (a as u16, clamped(b), true),
            1 => (self.parts[0], self.parts[1], self.is_hsv) = (clamped(a), clamped(b), false),
            2 => self.parts[2] = clamped(b),
            _ => self.fade = (b >> 8 & 0x1FF) as u64,
        }
    }

    /// Gives whether it was the last.
    #[inline]
    fn finish_led(&mut self) -> bool {
        let parts = std::mem::take(&mut self.parts);
        self.frame[self.led] = if std::mem::take(&mut self.is_hsv) { from_hsv(parts) } else { parts };
        self.led = if self.led + 1 == self.frame.len() { 0 } else { self.led + 1 };
        self.led == 0
    }

    /// Ends the wait of [`Stop::FrameDone`], as the next frame begins in `cycle`.
    pub fn resume(&mut self, cycle: u64, elapsed: u64, observer: &mut impl Observer) {
        self.registers[usize::from(self.code[self.address].instruction.d)] = elapsed as Fixed;
        observer.wrote(cycle + 1, elapsed as Fixed);
        (self.address, self.cycle) = ((self.address + 1) % MEMORY_WORDS, cycle + 2);
    }
}
