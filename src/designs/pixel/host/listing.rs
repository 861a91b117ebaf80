//! Compiled code as text, under the lines that it is for.

use crate::designs::pixel::compiler::{Compiled, Executable};
use crate::designs::pixel::isa::{Decimal, Instruction, Opcode, Port, Unit};
use std::fmt::Write;

/// Every listing begins so.
pub const HEADING: &str = "; Glowgate's code for ";

fn operands(instruction: Instruction, address: usize, executable: &Executable) -> String {
    let name =
        |register: u16| executable.register_names.get(&register).cloned().unwrap_or_else(|| format!("r{register}"));
    let (Instruction { opcode, d, a, b }, target) = (instruction, instruction.target(address));
    let port = |number: u16| Port::numbered(number).map_or(number.to_string(), |port| format!("{port:?}"));
    match opcode {
        Opcode::Input if a == 0 => format!("{}, {}", name(d), port(b)),
        Opcode::Input => format!("{}, {}[{}]", name(d), port(b), name(a)),
        Opcode::Output => format!("{}, {}", port(b), name(a)),
        Opcode::Collect => {
            format!("{}, {:?}", name(d), if b == Unit::Divider as u16 { Unit::Divider } else { Unit::SquareRoot })
        }
        Opcode::Divide | Opcode::Remainder => format!("{}, {}", name(a), name(b)),
        Opcode::Root => name(a),
        Opcode::Halt => d.to_string(),
        Opcode::Constant => format!("r{d}, {}", Decimal(instruction.constant())),
        Opcode::Color => format!("{d}, {}, {}", name(a), name(b)),
        Opcode::Store => format!("[{}], {}", name(a), name(b)),
        Opcode::Call | Opcode::Next => {
            let routine =
                executable.routine_names.get(&target).map_or(String::new(), |routine| format!(" <{routine}>"));
            format!("{}, @{target}{routine}", name(d))
        }
        Opcode::CallAt | Opcode::TopBit | Opcode::Wave => format!("{}, {}", name(d), name(a)),
        _ if opcode.is_branch() => format!("{}, {}, @{target}", name(a), name(b)),
        _ => format!(
            "r{d}{}, {}, {}",
            executable.register_names.get(&d).map_or(String::new(), |name| format!(" ({name})")),
            name(a),
            name(b)
        ),
    }
}

pub fn listing(show: &Compiled) -> String {
    let (source, executable) = (&show.report().source, &show.executable);
    let (mut text, mut last_line) = (format!("{HEADING}{}\n; address, word, cycles, instruction\n", source.name), None);
    let lines: Vec<&str> = source.text.lines().collect();
    for (address, (&word, span)) in executable.words.iter().zip(&executable.spans).enumerate() {
        text.extend(executable.routine_names.get(&address).map(|name| format!("\n{name}:\n")));
        let line = span.as_ref().map(|span| source.line_of(span.start));
        match line.filter(|_| line != last_line) {
            Some(line) => text += &format!("; {line}: {}\n", lines.get(line - 1).unwrap_or(&"").trim()),
            None if line != last_line => text += "; the library\n",
            None => {}
        }
        last_line = line;
        let instruction = Instruction::decode(word);
        let (name, cycles) = (format!("{:?}", instruction.opcode), instruction.opcode.cycles());
        let _ = writeln!(
            text,
            "{address:7}  {word:08x} {cycles:3}  {name:15}{}",
            operands(instruction, address, executable)
        );
    }
    text
}
