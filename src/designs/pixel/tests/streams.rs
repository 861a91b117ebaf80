//! Random programs that no compiler would write, and what they show at the pins.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::compiler::Executable;
use crate::designs::pixel::isa::paint::{BLEND, BLENDS, IS_COMPOSITE, KEEPS_COLOR, LED, OPACITY};
use crate::designs::pixel::isa::{ARRAY_MARK, Blend, ColorPart, Instruction, ONE, Opcode, Port, UPPER_HALF};
use crate::designs::pixel::settings::Pixel;
use rand::Rng;
use rand::seq::SliceRandom;

const WORDS: usize = 250;
/// Few, so that instructions often depend on their neighbours.
const USED_REGISTERS: u16 = 6;
/// A register that nothing writes.
const ZERO: u16 = 30;
const SHOWN: [Port; 3] = [Port::ShownRed, Port::ShownGreen, Port::ShownBlue];

fn input(port: Port, d: u16) -> Instruction {
    Instruction::with_immediate(Opcode::Input, d, port as u32)
}

fn output(port: Port, a: u16) -> Instruction {
    Instruction { opcode: Opcode::Output, d: 0, a, b: port as u16 }
}

/// How a program begins that reads the frames, as they are undefined until they have been painted.
fn black_frames() -> [Instruction; 2] {
    [0, 1].map(|address| Instruction::with_immediate(Opcode::Next, 0, address))
}

/// Its blend may be the number that is none, and its opacity over 1.
fn any_mode(random: &mut impl Rng, is_composite: bool) -> u32 {
    let opacity =
        *[0, 1, 128, 255, 256, random.gen_range(0..256), random.gen_range(0..512_u32)].choose(random).unwrap();
    let adds = !is_composite && random.gen_bool(0.6);
    let blend = if adds { Blend::Add as u32 } else { random.gen_range(0..=BLEND.max()) };
    OPACITY.put(opacity) | BLEND.put(blend) | BLENDS.put(random.gen_bool(0.85)) | IS_COMPOSITE.put(is_composite)
}

/// Mostly a fraction, or else one of those at which clamps and stencils turn.
fn any_level(random: &mut impl Rng) -> u32 {
    let edge = *[0, 0x7F, 0x80, 0xFFFF, 0x1_0000, 0x7FFF_0123, 0x8000_4567, u32::MAX].choose(random).unwrap();
    if random.gen_bool(0.35) { edge } else { random.gen_range(0..0x1_0000) }
}

fn executable(words: Vec<Instruction>) -> Executable {
    Executable {
        spans: vec![None; words.len()],
        words: words.into_iter().map(Instruction::encode).collect(),
        ..Executable::default()
    }
}

/// Any instruction but a halt, mostly going forward. The last goes back to the start. Only a whole design has ports,
/// and then it has `leds`.
pub fn stream(seed: u64, leds: Option<u32>) -> Executable {
    let plain = |opcode: Opcode, d: u16| Instruction { opcode, d, a: 0, b: 0 };
    let (mut random, mut words) = (random(seed), Vec::new());
    words.extend(leds.map(|_| black_frames()).into_iter().flatten());
    let start = words.len() as u32;
    // What a unit holds before its first use is left from the show before.
    words.extend([plain(Opcode::Divide, 0), plain(Opcode::Root, 0)]);
    let mut opcodes = Opcode::ALL[1..Opcode::Input as usize].to_vec();
    opcodes.extend(
        leds.map(|_| [[Opcode::Input, Opcode::Output, Opcode::Output, Opcode::Color]; 3]).iter().flatten().flatten(),
    );
    // No jump lands within what lies between two of these.
    let padding = [plain(Opcode::Or, 0); 4];
    while words.len() < WORDS - 38 {
        let [d, a, b] = [(); 3].map(|()| random.gen_range(0..USED_REGISTERS) * 97);
        let (opcode, ahead) = (*opcodes.choose(&mut random).unwrap(), words.len() as u32 + random.gen_range(2..4));
        let half = *[0, 1, 0x7FFF, 0x8000, 0xFFFF, random.gen_range(0..300), random.gen_range(0..0x10000)]
            .choose(&mut random)
            .unwrap();
        let constant = Instruction::with_immediate(Opcode::Constant, a, half | (UPPER_HALF * random.gen_range(0..2)));
        words.extend(random.gen_bool(0.4).then_some(constant));
        match opcode {
            Opcode::Constant => words.push(constant),
            // A short array that lies across the end of the code.
            Opcode::Load | Opcode::Address if random.gen_bool(0.7) => words.extend([
                Instruction::with_immediate(Opcode::Constant, 8, ARRAY_MARK | (WORDS as u32 - 1)),
                Instruction::with_immediate(Opcode::Constant, 7, UPPER_HALF | random.gen_range(0..6)),
                Instruction { opcode: Opcode::Or, d: 8, a: 8, b: 7 },
                Instruction::with_immediate(Opcode::Constant, 7, UPPER_HALF | random.gen_range(0..4)),
                Instruction { opcode, d, a: 8, b: 7 },
                Instruction { opcode: Opcode::Store, d, a: d, b },
            ]),
            // The result is collected at once, or by chance some time later.
            Opcode::Divide | Opcode::Remainder | Opcode::Root if random.gen_bool(0.7) => words.extend([
                Instruction { opcode, d, a, b },
                Instruction::with_immediate(Opcode::Collect, d, opcode.unit().unwrap() as u32),
            ]),
            // Only the project's LEDs have been painted.
            Opcode::Input if random.gen_bool(0.3) => {
                let shown = input(*SHOWN.choose(&mut random).unwrap(), d);
                words.extend([&padding[..], &[output(Port::Led, ZERO), shown], &padding].concat());
            }
            // The model does not know the time since power-up to the cycle.
            Opcode::Input => words.push(input(*Port::ALL[1..Port::Uptime as usize].choose(&mut random).unwrap(), d)),
            // One burst of reading.
            Opcode::Output if random.gen_bool(0.1) => {
                words.extend(padding);
                words
                    .extend([Instruction::with_immediate(Opcode::Constant, 7, UPPER_HALF | 9), output(Port::Flash, 7)]);
                words.extend(vec![input(Port::Flash, d); random.gen_range(0..3)]);
                words.extend(random.gen_bool(0.5).then_some(output(Port::FlashRelease, 0)));
                words.extend(padding);
            }
            Opcode::Output if random.gen_bool(0.5) => {
                let (is_composite, led) = (random.gen_bool(0.6), random.gen_range(0..leds.unwrap()));
                let commands = [
                    (Port::PaintMode, any_mode(&mut random, is_composite)),
                    (Port::Led, LED.put(led) | KEEPS_COLOR.put(random.gen_bool(0.5))),
                    (Port::LastLed, LED.put(led)),
                ];
                let &(port, value) = commands.choose(&mut random).unwrap();
                let mut script = Script::default();
                script.set(10, value);
                words.extend(script.0.into_iter().chain([output(port, 10)]));
            }
            Opcode::Output => words.push(output(*Port::ALL[Port::Fade as usize..].choose(&mut random).unwrap(), a)),
            Opcode::Call | Opcode::Next => words.push(Instruction::with_immediate(opcode, d, ahead)),
            // Its register is one that nothing else writes, so a jump that lands on it still goes to code.
            Opcode::CallAt => words.extend([
                Instruction::with_immediate(Opcode::Constant, 9, UPPER_HALF | (ahead + 1)),
                Instruction { opcode, d, a: 9, b },
            ]),
            // A loop may never end, and so would leave the pins nothing to show.
            _ if opcode.is_branch() => words.push(Instruction {
                opcode,
                d: if leds.is_none() && random.gen_ratio(1, 40) { 0x1FC } else { d % 4 },
                a,
                b,
            }),
            _ => words.push(Instruction { opcode, d, a, b }),
        }
    }
    if leds.is_some() {
        // Whatever the mode has become, a frame is finished, and mostly with some light.
        words.extend(padding);
        words.extend([Instruction::with_immediate(Opcode::Constant, 7, 0xFFFF), output(Port::PaintMode, ZERO)]);
        let undone = [(Port::Fade, 7), (Port::Gain, 7), (Port::Off, ZERO)].map(|(port, a)| output(port, a));
        words.extend(undone.into_iter().filter(|_| random.gen_bool(0.8)));
        // Its hue is the sum of all that the registers have held here.
        words.extend((0..USED_REGISTERS).map(|number| Instruction {
            opcode: Opcode::Add,
            d: 11,
            a: 11,
            b: number * 97,
        }));
        let each_led = words.len() as u32;
        words.extend([
            Instruction { opcode: Opcode::Color, d: ColorPart::HueAndSaturation as u16, a: 11, b: 7 },
            Instruction { opcode: Opcode::Color, d: ColorPart::ValueOrBlue as u16, a: 0, b: 7 },
            Instruction::with_immediate(Opcode::Next, 0, each_led),
        ]);
    }
    assert!(words.len() <= WORDS);
    words
        .resize(WORDS, Instruction::with_immediate(if leds.is_some() { Opcode::Call } else { Opcode::Next }, 0, start));
    words.push(Instruction::with_immediate(Opcode::Call, 0, start));
    executable(words)
}

/// A program whose every instruction runs in its turn.
#[derive(Default)]
struct Script(Vec<Instruction>);

impl Script {
    const SCRATCH: u16 = 20;

    fn set(&mut self, register: u16, value: u32) {
        self.0.extend([
            Instruction::with_immediate(Opcode::Constant, register, value & 0xFFFF),
            Instruction::with_immediate(Opcode::Constant, Self::SCRATCH, UPPER_HALF | value >> 16),
            Instruction { opcode: Opcode::Or, d: register, a: register, b: Self::SCRATCH },
        ]);
    }

    /// Sets the colour from registers 1 to 3.
    fn color(&mut self, first_part: ColorPart) {
        let parts = [(first_part, 2), (ColorPart::ValueOrBlue, 3)];
        self.0.extend(parts.map(|(part, b)| Instruction { opcode: Opcode::Color, d: part as u16, a: 1, b }));
    }

    fn next(&mut self) {
        self.0.push(Instruction::with_immediate(Opcode::Next, Self::SCRATCH, self.0.len() as u32 + 1));
    }
}

/// Pairs of frames. The first of each is composites and a last pass, in any modes, with each command given to the painter as
/// early as it can be or a little later. The second shows the low bytes of the first, which no LED would.
fn painting(seed: u64, leds: u32) -> Executable {
    const SHIFT: u16 = 9;
    let (mut random, mut script) = (random(seed), Script::default());
    script.0.extend(black_frames());
    script.set(SHIFT, 256 * ONE as u32);
    script.set(10, 0xFFFF);
    for _ in 0..3 {
        let composites = random.gen_range(0..5);
        for pass in 0..=composites {
            // A pass before the last may be no composite either, and is then broken off.
            let is_composite = pass < composites && random.gen_bool(0.9);
            let mode = any_mode(&mut random, is_composite);
            script.set(4, IS_COMPOSITE.put(true));
            script.set(5, mode);
            script.0.extend((!is_composite).then_some(output(Port::PaintMode, 4)));
            script.0.push(output(Port::PaintMode, 5));
            let count = if pass == composites { leds } else { random.gen_range(1..leds) };
            for place in 0..count {
                // The operands of two LEDs are loaded together, so that nothing lies between those.
                if place % 2 == 0 {
                    let led = random.gen_range(0..leds);
                    script.set(4, LED.put(led) | KEEPS_COLOR.put(random.gen_bool(0.3)));
                    script.set(5, LED.put(random.gen_range(led..leds)));
                    (1..=3).for_each(|register| script.set(register, any_level(&mut random)));
                }
                if random.gen_bool(0.4) {
                    let mut commands = [output(Port::Led, 4), output(Port::LastLed, 5)];
                    commands.shuffle(&mut random);
                    script.0.extend(commands);
                }
                if random.gen_bool(0.25) {
                    let port = SHOWN.get(random.gen_range(0..4)).copied().unwrap_or(Port::PaintMode);
                    script.0.push(input(port, random.gen_range(1..=3)));
                }
                // Black, added in the last pass, lets the composites through as they are.
                if random.gen_bool(if pass == composites { 0.4 } else { 0.85 }) {
                    script.color(*[ColorPart::HueAndSaturation, ColorPart::RedAndGreen].choose(&mut random).unwrap());
                }
                script.next();
            }
        }
        script.0.push(output(Port::PaintMode, ZERO));
        for _ in 0..leds {
            for (register, port) in (1..).zip(SHOWN) {
                script.0.extend([
                    input(port, register),
                    Instruction { opcode: Opcode::Multiply, d: register, a: register, b: SHIFT },
                    Instruction { opcode: Opcode::And, d: register, a: register, b: 10 },
                ]);
            }
            script.color(ColorPart::RedAndGreen);
            script.next();
        }
    }
    script.0.push(Instruction::with_immediate(Opcode::Call, Script::SCRATCH, black_frames().len() as u32));
    executable(script.0)
}

/// Gives how many refreshes were compared with the model's and held against the limit.
fn compared(hardware: &mut Hardware, executable: Executable, end_ms: u64, on: On) -> usize {
    design_mut::<Pixel>(hardware).shows[0].program.executable = executable;
    let frames = refreshes(hardware, &lasting(end_ms * MS), on);
    let limit_ma = design::<Pixel>(hardware).lights.current_limit_ma;
    for (time_us, picture) in &frames {
        let ma = hardware.design.power().milliamps(picture);
        assert!(limit_ma == 0 || ma <= limit_ma, "{ma} mA at {time_us} µs");
    }
    changes(frames).len()
}

/// One for each way of counting the current, and one whose bytes are its levels' own.
const LIGHTS: [&str; 4] = [
    "leds = [3, 1, 2]; chip = 'sk6812-rgbw'; current_limit_ma = 60; white_balance = [1, 0.9, 0.6]",
    "leds = 6; chip = 'ws2815'; current_limit_ma = 25; dither = false",
    "leds = 6; current_limit_ma = 90; white_balance = [0.7, 1, 0.9]",
    "leds = 6; current_limit_ma = 0; dither = false",
];
const LEDS: u32 = 6;

fn agree(seeds: u64, program: impl Fn(u64) -> Executable) {
    for settings in LIGHTS {
        let mut hardware = playing(&format!("fps = 1000; {settings}"), &[GREEN]);
        let pictures = (0..seeds).map(|seed| {
            println!("{settings}, seed {seed}");
            compared(&mut hardware, program(seed), 16, On::Verilog)
        });
        assert!(pictures.sum::<usize>() as u64 > 3 * seeds, "{settings}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_blocks_run_both_kinds_of_program_as_their_verilog_does() {
    let mut hardware = playing(&format!("fps = 1000; {}", LIGHTS[0]), &[GREEN]);
    assert!(compared(&mut hardware, stream(0, Some(LEDS)), 14, On::Lockstep) > 2);
    assert!(compared(&mut hardware, painting(0, LEDS), 17, On::Lockstep) > 2);
}

#[test]
#[ignore = "needs Verilator"]
fn random_instructions_show_the_models_refreshes_and_keep_to_the_limit() {
    agree(12, |seed| stream(seed, Some(LEDS)));
}

#[test]
#[ignore = "needs Verilator"]
fn every_blend_gives_the_models_sixteen_bits_and_keeps_to_the_limit() {
    agree(16, |seed| painting(seed, LEDS));
}
