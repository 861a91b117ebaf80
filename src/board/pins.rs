//! Refuses pins that cannot work on a board.

use super::clock::ClockSource;
use super::pcf::Assignment;
use super::ports::{CLOCK, FLASH, Pinout, Port};
use super::spec::BoardSpec;
use crate::support::diagnostic::{Diagnostic, Report, Span};

const FLASH_SELECT: &str = "flash_cs_n";

/// The span of a pin that a command-line flag gave. It is in no file, but `None` would mark it as a default.
pub const FROM_FLAG: Option<Span> = Some(usize::MAX..usize::MAX);

/// Whether it is a serial port on the board's own USB socket.
pub fn is_usb(board: &BoardSpec, assignment: &Assignment) -> bool {
    assignment.port.starts_with("uart_") && board.is_usb_pad(&assignment.pad)
}

pub fn unknown_port(name: &str, ports: &[Port]) -> Diagnostic {
    let names: Vec<&str> = ports.iter().map(|port| port.name).collect();
    let error = Diagnostic::error(format!("with these settings there is no port `{name}`"));
    error.suggest(name, names.iter().copied(), format!("the ports are {}", names.join(", ")))
}

pub fn no_such_pin(pin: &str, board: &BoardSpec) -> Diagnostic {
    let pins: Vec<String> = board.header().into_iter().map(|(name, _)| name).collect();
    Diagnostic::error(format!("the {} has no pin {pin:?}", board.name)).help(format!("its pins are {}", pins.join(" ")))
}

/// Why no choice of pins would do, if the ports that a design cannot do without outnumber the board's free pads.
pub fn shortage(ports: &[Port], board: &BoardSpec) -> Option<String> {
    let is_on_board = |port: &Port| board.reserved.iter().any(|reserved| reserved.ports.contains(&port.name));
    let on_header = |port: &Port| port.width - usize::from(is_on_board(port));
    let needed: usize = ports.iter().filter(|port| !port.optional).map(on_header).sum();
    let free = board.header().len();
    (needed > free)
        .then(|| format!("with these settings the design needs {needed} pins, and the {} has {free}", board.title))
}

/// Checks assignments against the ports and the board, and gathers them by port.
pub fn check(
    mut assignments: Vec<Assignment>,
    ports: &[Port],
    board: &BoardSpec,
    clock: ClockSource,
    report: &mut Report,
) -> Pinout {
    // A pin file that `emit` wrote names the held pads too.
    assignments.retain(|given| board.held.iter().all(|held| held.port != given.port || held.pad != given.pad));
    if ports.iter().any(|port| port.name == FLASH_SELECT && port.optional) {
        fit_optional_flash(&mut assignments, board);
    }
    assignments.sort_by_key(|assignment| assignment.span.as_ref().map(|span| span.start));
    let free = free_pins(&assignments, board, clock);
    for (index, assignment) in assignments.iter().enumerate() {
        if let Some(error) = fault(assignment, &assignments[..index], ports, board, clock, &free) {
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
            Some(bit) => report.push(
                Diagnostic::error(format!("`{}` has no pin", port.bit_name(bit))).help(format!("give it one; {free}")),
            ),
        }
    }
    pinout
}

/// Says which pins of the header any port could take.
fn free_pins(assignments: &[Assignment], board: &BoardSpec, clock: ClockSource) -> String {
    let is_taken = |pad: &str| assignments.iter().any(|assignment| assignment.pad == pad);
    let takes_inputs = |pad: &str| pad != board.pll_pad || clock == ClockSource::Internal;
    let free = board.header().into_iter().filter(|(_, pad)| !is_taken(pad) && takes_inputs(pad));
    match free.map(|(name, _)| name).collect::<Vec<String>>().join(" ") {
        names if names.is_empty() => {
            "no pin is free, so first give a port that you do not need the pin \"none\"".to_owned()
        }
        names => format!("the free pins are {names}"),
    }
}

/// For a design that can do without the flash. Its default flash pins stay only if it gets all four. The UPduino's USB
/// serial port is on two of them, and while that is in use the select is needed alone, to keep the flash off the wires.
fn fit_optional_flash(assignments: &mut Vec<Assignment>, board: &BoardSpec) {
    let shares_wires = board.serial_shares_flash() && assignments.iter().any(|assignment| is_usb(board, assignment));
    let has_pin = |name: &str| assignments.iter().any(|assignment| assignment.port == name);
    if !shares_wires && FLASH.iter().all(|port| has_pin(port.name)) {
        return;
    }
    let is_flash = |assignment: &Assignment| FLASH.iter().any(|port| port.name == assignment.port);
    assignments.retain(|assignment| !is_flash(assignment) || assignment.span.is_some());
    if shares_wires && assignments.iter().all(|assignment| assignment.port != FLASH_SELECT) {
        let select = board.reserved.iter().filter(|reserved| reserved.ports.contains(&FLASH_SELECT));
        assignments.extend(select.map(|pin| Assignment {
            port: FLASH_SELECT.into(),
            bit: 0,
            pad: pin.pad.into(),
            span: None,
        }));
    }
}

/// What is wrong with an assignment, if anything is.
fn fault(
    assignment: &Assignment,
    earlier: &[Assignment],
    ports: &[Port],
    board: &BoardSpec,
    clock: ClockSource,
    free: &str,
) -> Option<Diagnostic> {
    let Assignment { pad, bit, .. } = assignment;
    let Some(port) = ports.iter().find(|port| port.name == assignment.port) else {
        return Some(unknown_port(&assignment.port, ports));
    };
    let (name, pin) = (port.bit_name(*bit), board.pin_name(pad));
    let error = |message: String, help: &str| Some(Diagnostic::error(message).help(help));
    let reserved = board.reservation(pad);
    if *bit >= port.width {
        return error(format!("`{}` has no bit {bit}: it has {}", port.name, port.width), "bits count from 0");
    }
    if reserved.is_none() && !board.is_free(pad) {
        return Some(no_such_pin(pad, board));
    }
    if let Some(reserved) = reserved.filter(|reserved| !reserved.ports.contains(&port.name)) {
        return error(format!("pin {pin} is reserved for {}", reserved.purpose), free);
    }
    if port.fixed && reserved.is_none() {
        return error(format!("`{name}` is wired on the board, and cannot be moved"), "leave its pin as it is");
    }
    let is_reference = *port == CLOCK && pad == board.clock_pad;
    if pad == board.pll_pad && port.is_input && !is_reference && clock != ClockSource::Internal {
        return error(format!("pin {pin} cannot be an input while the PLL is in use"), free);
    }
    if port.needs_crystal && clock == ClockSource::Internal {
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
        &format!("move `{name}` or `{other_name}`; {free}"),
    )
}
