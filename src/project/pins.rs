//! Gives every port its pad, and refuses pins that cannot work.

use super::keys::KEYS;
use super::settings::{Settings, Value};
use crate::board::clock::ClockSource;
use crate::board::pcf::{self, Assignment};
use crate::board::{Board, UPDUINO};
use crate::designs::ports::{CLOCK, Pinout, Port};
use crate::diagnostic::{Diagnostic, Report, Source, Span};
use crate::files;
use anyhow::Result;

/// The file in `constraints/` for a design and a board.
pub fn default_pcf(design: &str, board: &Board) -> &'static str {
    macro_rules! by_design {
        ($($design:literal),*) => {
            match (design, *board == UPDUINO) {
                $(($design, true) => include_str!(concat!("../../constraints/", $design, "-upduino.pcf")),
                  ($design, false) => include_str!(concat!("../../constraints/", $design, "-alchitry-cu.pcf")),)*
                _ => "",
            }
        };
    }
    by_design!("ring", "star", "wand", "cube", "panel")
}

/// A design's default pins, those of ports that only some settings have included.
pub fn defaults(design: &str, board: &Board) -> Vec<Assignment> {
    let text = default_pcf(design, board).replace("\n#? ", "\n");
    let assignments = pcf::parse(&mut Report::new(Source { name: String::new(), text }));
    assignments.into_iter().map(|assignment| Assignment { span: None, ..assignment }).collect()
}

/// The pins from the `pcf` file if there is one, or else the defaults with `[pins]` laid over them.
/// Mistakes in the settings go to their report.
pub fn resolve(
    settings: &mut Settings,
    design: &str,
    offered: &[Port],
    board: &Board,
    clock: ClockSource,
) -> Result<Pinout> {
    let mut ports = offered.to_vec();
    if clock != ClockSource::Internal {
        ports.insert(0, CLOCK);
    }
    if let Some(path) = settings.files("pcf").first() {
        if settings.entry("pcf").is_some_and(|entry| entry.span.is_some()) && !settings.pins().is_empty() {
            settings.refuse("pcf", "both `pcf` and [pins] give the pins", "keep one of the two");
        }
        let mut report = Report::new(files::read_text(path)?);
        let assignments = pcf::parse(&mut report);
        let pinout = check(assignments, &ports, board, clock, &mut report);
        return if report.has_errors() { Err(report.into()) } else { Ok(pinout) };
    }
    let mut assignments = defaults(design, board);
    let is_serial = |assignment: &Assignment| assignment.port.starts_with("uart_");
    match settings.switch("usb_serial") {
        Some(true) => {
            let span = settings.entry("usb_serial").and_then(|entry| entry.span.clone()).or(FROM_FLAG);
            assignments.retain(|assignment| !is_serial(assignment));
            for (port, pad) in [("uart_rx", board.usb_serial.0), ("uart_tx", board.usb_serial.1)] {
                let wanted = ports.iter().any(|offered| offered.name == port);
                assignments.extend(wanted.then(|| Assignment {
                    port: port.into(),
                    bit: 0,
                    pad: pad.into(),
                    span: span.clone(),
                }));
            }
        }
        Some(false) => assignments.retain(|assignment| !is_serial(assignment) || !is_usb(board, assignment)),
        None if clock == ClockSource::Internal => assignments.retain(|assignment| !is_serial(assignment)),
        None => {}
    }
    let wanted =
        |assignment: &Assignment| ports.iter().any(|port| port.name == assignment.port && assignment.bit < port.width);
    assignments.retain(wanted);
    overlay(settings, &mut assignments, &ports, board);
    Ok(check(assignments, &ports, board, clock, &mut settings.report))
}

/// The place of something that a flag asked for. It is the user's, so not `None`, but in no file.
pub const FROM_FLAG: Option<Span> = Some(usize::MAX..usize::MAX);

fn is_usb(board: &Board, assignment: &Assignment) -> bool {
    assignment.port.starts_with("uart_") && [board.usb_serial.0, board.usb_serial.1].contains(&assignment.pad.as_str())
}

fn overlay(settings: &mut Settings, assignments: &mut Vec<Assignment>, ports: &[Port], board: &Board) {
    for (name, name_span, entry) in settings.pins() {
        let (port, first_bit) = pcf::split_bit(&name);
        let Some(offered) = ports.iter().find(|offered| offered.name == port) else {
            settings.report.push(unknown_port(port, ports).at(name_span));
            continue;
        };
        if port == name && entry.items().len() != offered.width {
            let error =
                Diagnostic::error(format!("`{port}` needs {} pins, not {}", offered.width, entry.items().len()));
            settings.report.push(
                error.at(entry.span.clone()).help(format!("list them all, or move one with `\"{port}[0]\" = PIN`")),
            );
            continue;
        }
        for (bit, item) in (first_bit..=usize::MAX).zip(entry.items()) {
            let pin = match &item.value {
                Value::Integer(number) => number.to_string(),
                Value::Text(text) => text.clone(),
                _ => "?".to_owned(),
            };
            let pad = board.pad_of(&pin);
            if pad.is_none() && !(pin == "none" && offered.optional) {
                let error = if pin == "none" {
                    Diagnostic::error(format!("the design cannot do without `{port}`"))
                } else {
                    no_such_pin(&pin, board)
                };
                settings.report.push(error.at(item.span.clone()));
                continue;
            }
            assignments.retain(|assignment| assignment.port != port || assignment.bit != bit);
            let span = item.span.clone().or(FROM_FLAG);
            assignments.extend(pad.map(|pad| Assignment { port: port.to_owned(), bit, pad, span }));
        }
    }
}

fn unknown_port(name: &str, ports: &[Port]) -> Diagnostic {
    if KEYS.iter().any(|key| key.name == name) {
        return Diagnostic::error(format!("`{name}` is a setting, not a port")).help("move this line above `[pins]`");
    }
    let names: Vec<&str> = ports.iter().map(|port| port.name).collect();
    let error = Diagnostic::error(format!("with these settings there is no port `{name}`"));
    error.suggest(name, names.iter().copied(), format!("the ports are {}", names.join(", ")))
}

fn no_such_pin(pin: &str, board: &Board) -> Diagnostic {
    let pins: Vec<String> = board.header().into_iter().map(|(name, _)| name).collect();
    Diagnostic::error(format!("the {} has no pin {pin:?}", board.name)).help(format!("its pins are {}", pins.join(" ")))
}

/// Checks assignments against the ports and the board, and gathers them by port.
pub fn check(
    mut assignments: Vec<Assignment>,
    ports: &[Port],
    board: &Board,
    clock: ClockSource,
    report: &mut Report,
) -> Pinout {
    // The UPduino's flash shares the USB serial wires, and must be deselected for as long as they are used.
    let is_select = |assignment: &Assignment| assignment.port == "flash_cs_n";
    if ports.iter().any(|port| port.name == "flash_cs_n" && port.optional) {
        if *board != UPDUINO || !assignments.iter().any(|assignment| is_usb(board, assignment)) {
            assignments.retain(|assignment| !is_select(assignment) || assignment.span.is_some());
        } else if !assignments.iter().any(is_select) {
            assignments.push(Assignment { port: "flash_cs_n".into(), bit: 0, pad: "16".into(), span: None });
        }
    }
    assignments.sort_by_key(|assignment| assignment.span.as_ref().map(|span| span.start));
    for (index, assignment) in assignments.iter().enumerate() {
        if let Some(error) = fault(assignment, &assignments[..index], ports, board, clock) {
            report.push(error.at(assignment.span.clone().filter(|span| Some(span) != FROM_FLAG.as_ref())));
        }
    }
    let mut pinout = Pinout::default();
    for port in ports {
        let pad = |bit: usize| {
            assignments.iter().find(|given| given.port == port.name && given.bit == bit).map(|given| given.pad.clone())
        };
        match (0..port.width).find(|&bit| pad(bit).is_none()) {
            None => pinout.0.push((*port, (0..port.width).filter_map(pad).collect())),
            Some(_) if port.optional => {}
            Some(bit) => {
                report.push(Diagnostic::error(format!("`{}` has no pin", port.bit_name(bit))).help("give it one"))
            }
        }
    }
    pinout
}

fn fault(
    assignment: &Assignment,
    earlier: &[Assignment],
    ports: &[Port],
    board: &Board,
    clock: ClockSource,
) -> Option<Diagnostic> {
    let Assignment { pad, bit, .. } = assignment;
    let Some(port) = ports.iter().find(|port| port.name == assignment.port) else {
        return Some(unknown_port(&assignment.port, ports));
    };
    let (name, pin) = (port.bit_name(*bit), board.pin_name(pad));
    let error = |message: String, help: &str| Some(Diagnostic::error(message).help(help));
    let reserved = board.reserved.iter().find(|reserved| reserved.pad == pad);
    if *bit >= port.width {
        return error(format!("`{}` has no bit {bit}: it has {}", port.name, port.width), "bits count from 0");
    }
    if reserved.is_none() && !board.pads.split_whitespace().any(|free| free == pad) {
        return Some(no_such_pin(pad, board));
    }
    if let Some(reserved) = reserved.filter(|reserved| !reserved.ports.contains(&port.name)) {
        return error(format!("pin {pin} is reserved for {}", reserved.purpose), "choose a pin of the header");
    }
    if *board == UPDUINO && pad == "35" && port.is_input && clock != ClockSource::Internal {
        return error("pin 35 cannot be an input while the PLL is in use".into(), "choose another pin");
    }
    if port.name == "uart_rx" && clock == ClockSource::Internal {
        return error(
            "a serial port cannot work on the internal oscillator, which is up to 10 % off".into(),
            "use `clock = \"external\"`",
        );
    }
    if earlier.iter().any(|other| other.port == port.name && other.bit == *bit) {
        return error(format!("`{name}` is given a pin twice"), "keep one of the two");
    }
    let other = earlier.iter().find(|other| other.pad == *pad)?;
    let other_name =
        ports.iter().find(|port| port.name == other.port).map_or(other.port.clone(), |port| port.bit_name(other.bit));
    let how = if other.span.is_none() { " by default" } else { "" };
    error(
        format!("pin {pin} is used twice: `{other_name}` has it{how}"),
        &format!("move `{name}` or `{other_name}` to a free pin"),
    )
}
