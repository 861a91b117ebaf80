//! Gives every port its pad, from the defaults and the user's settings.

use super::Settings;
use super::value::Value;
use crate::board::BoardSpec;
use crate::board::clock::ClockSource;
use crate::board::pcf::{self, Assignment};
use crate::board::pins::{FROM_FLAG, check, is_usb, no_such_pin, shortage, unknown_port};
use crate::board::ports::{CLOCK, Pinout, Port};
use crate::support::diagnostic::{Diagnostic, Report};
use anyhow::Result;

/// The pins from the `pcf` file if there is one, or else the defaults with `[pins]` laid over them.
/// Mistakes in the settings go to their report.
pub fn resolve(
    settings: &mut Settings,
    defaults: Vec<Assignment>,
    offered: &[Port],
    board: &BoardSpec,
    clock: ClockSource,
) -> Result<Pinout> {
    let mut ports = offered.to_vec();
    if clock != ClockSource::Internal {
        ports.insert(0, CLOCK);
    }
    if let Some(reason) = shortage(&ports, board) {
        settings.refuse("board", reason, "have fewer strings or fewer inputs, or use a board with more pins");
        return Ok(Pinout::default());
    }
    if let Some(path) = settings.files("pcf").first() {
        if settings.entry("pcf").is_some_and(|entry| entry.span.is_some()) && !settings.pins().is_empty() {
            settings.refuse("pcf", "both `pcf` and [pins] give the pins", "keep one of the two");
        }
        let mut report = Report::new(settings.overlay.read_text(path)?);
        let assignments = pcf::parse(&mut report);
        let pinout = check(assignments, &ports, board, clock, &mut report);
        return if report.has_errors() { Err(report.into()) } else { Ok(pinout) };
    }
    let mut assignments = defaults;
    let is_serial = |assignment: &Assignment| assignment.port.starts_with("uart_");
    settings.record_default(
        "usb_serial",
        assignments.iter().any(|assignment| is_serial(assignment) && is_usb(board, assignment)),
    );
    match settings.switch("usb_serial") {
        Some(true) => {
            let span = settings.entry("usb_serial").and_then(|entry| entry.span.clone()).or(FROM_FLAG);
            assignments.retain(|assignment| !is_serial(assignment));
            for (port, pad) in [("uart_rx", board.serial.rx_pad), ("uart_tx", board.serial.tx_pad)] {
                if ports.iter().any(|offered| offered.name == port) {
                    assignments.push(Assignment { port: port.into(), bit: 0, pad: pad.into(), span: span.clone() });
                }
            }
        }
        Some(false) => assignments.retain(|assignment| !is_serial(assignment) || !is_usb(board, assignment)),
        None if clock == ClockSource::Internal && ports.iter().any(|port| port.needs_crystal) => {
            assignments.retain(|assignment| !is_serial(assignment))
        }
        None => {}
    }
    let wanted =
        |assignment: &Assignment| ports.iter().any(|port| port.name == assignment.port && assignment.bit < port.width);
    assignments.retain(wanted);
    overlay(settings, &mut assignments, &ports, board);
    Ok(check(assignments, &ports, board, clock, &mut settings.report))
}

fn overlay(settings: &mut Settings, assignments: &mut Vec<Assignment>, ports: &[Port], board: &BoardSpec) {
    for (name, name_span, entry) in settings.pins() {
        let (port, first_bit) = pcf::split_bit(&name);
        let Some(offered) = ports.iter().find(|offered| offered.name == port) else {
            if entry.items().is_empty() {
                continue;
            }
            let error = if settings.is_key(port) {
                Diagnostic::error(format!("`{port}` is a setting, not a port")).help("move this line above `[pins]`")
            } else {
                unknown_port(port, ports)
            };
            settings.report.push(error.at(name_span));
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
            if let Some(pad) = pad {
                assignments.push(Assignment { port: port.to_owned(), bit, pad, span });
            }
        }
    }
}
