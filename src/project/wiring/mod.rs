//! What to connect to the board, for one project.

pub mod drawing;
mod parts;
pub mod text;

use crate::board::BoardSpec;
use crate::board::clock::ClockSource;
use crate::designs::Hardware;
pub use parts::PartKind;

/// The channels of a 74AHCT125.
const SHIFTER_CHANNELS: usize = 4;

/// A wire from one of the board's pins.
#[derive(Clone, Debug)]
pub struct Wire {
    pub pin: String,
    pub port: String,
    /// The part's own name for where it ends.
    pub terminal: String,
    /// For a level shifter's input: its output, and where that goes.
    pub onward: Option<(String, String)>,
    /// What is unusual about the string at its end.
    pub remark: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub kind: PartKind,
    pub title: String,
    /// Its connections that do not go to one of the board's pins.
    pub note: String,
    pub wires: Vec<Wire>,
}

#[derive(Clone, Debug)]
pub struct Wiring {
    pub title: String,
    pub board: &'static BoardSpec,
    /// Of the LEDs' supply, as in "5" or "5 or 12".
    pub volts: String,
    /// What the wires go to. The supply is the last.
    pub parts: Vec<Part>,
    /// The header's pins that nothing uses, by name.
    pub free_pins: Vec<String>,
    pub cautions: Vec<String>,
}

impl Wiring {
    pub fn of(hardware: &Hardware) -> Wiring {
        let board = hardware.platform.board;
        let mut wires: Vec<(PartKind, Wire)> = Vec::new();
        for (port, pads) in &hardware.platform.pinout.0 {
            for (bit, pad) in pads.iter().enumerate() {
                let pin = board.pin_name(pad);
                let is_on_board = board.reservation(pad).is_some() || pin.starts_with("LED");
                if let Some((kind, terminal)) = parts::end_of(port, bit).filter(|_| !is_on_board) {
                    let strings = hardware.design.abilities().string_wiring.filter(|_| port.name == "led");
                    let remark = strings.and_then(|strings| strings.describe_string(bit));
                    wires.push((kind, Wire { pin, port: port.bit_name(bit), terminal, onward: None, remark }));
                }
            }
        }
        let of_kind = |wanted: PartKind| -> Vec<Wire> {
            wires.iter().filter(|(kind, _)| *kind == wanted).map(|(_, wire)| wire.clone()).collect()
        };
        let mut parts = shifters(of_kind(PartKind::Shifter));
        for kind in PartKind::PLAIN {
            let (title, note) = kind.title_and_note();
            parts.push(Part { kind, title: title.to_owned(), note: note.to_owned(), wires: of_kind(kind) });
        }
        parts.retain(|part| !part.wires.is_empty());
        parts.push(supply(hardware));
        Wiring {
            title: format!("{} on the {}", hardware.name(), board.title),
            board,
            volts: volts(hardware),
            parts,
            free_pins: free_pins(hardware),
            cautions: cautions(hardware),
        }
    }
}

fn free_pins(hardware: &Hardware) -> Vec<String> {
    let (board, pinout) = (hardware.platform.board, &hardware.platform.pinout);
    let used: Vec<&str> = pinout.bits().map(|(.., pad)| pad).chain(pinout.held(board).map(|held| held.pad)).collect();
    let is_free = |name: &str, pad: &str| {
        let is_spoken_for = board.reservation(pad).is_some() || pad == board.pll_pad || name.starts_with("LED");
        !is_spoken_for && !used.contains(&pad)
    };
    board.header().into_iter().filter(|(name, pad)| is_free(name, pad)).map(|(name, _)| name).collect()
}

/// Shares the LEDs' signals out among level shifters.
fn shifters(wires: Vec<Wire>) -> Vec<Part> {
    let (enable, signals): (Vec<Wire>, Vec<Wire>) = wires.into_iter().partition(|wire| wire.port == "buffer_off");
    let shifter = |(index, signals): (usize, &[Wire])| {
        let through = |(channel, wire): (usize, &Wire)| Wire {
            terminal: format!("{channel}A"),
            onward: Some((format!("{channel}Y"), wire.terminal.clone())),
            ..wire.clone()
        };
        let mut wires: Vec<Wire> = (1..).zip(signals).map(through).collect();
        wires.extend(enable.iter().filter(|_| index == 0).cloned());
        let enables = match (enable.is_empty(), index) {
            (true, _) => "every OE and GND to ground",
            (false, 0) => "GND to ground",
            (false, _) => "every OE to the first's, GND to ground",
        };
        let (title, note) = PartKind::Shifter.title_and_note();
        Part { kind: PartKind::Shifter, title: title.to_owned(), note: format!("{note}, {enables}"), wires }
    };
    signals.chunks(SHIFTER_CHANNELS).enumerate().map(shifter).collect()
}

/// These chips are drivers apart from their LEDs, and are sold on strings for several voltages.
fn voltage_choice(hardware: &Hardware) -> Option<&'static str> {
    match hardware.design.settings().iter().find(|(key, _)| *key == "chip")?.1.as_str() {
        "ws2811" | "ucs8903" => Some("5 or 12"),
        "ws2814" => Some("12 or 24"),
        _ => None,
    }
}

fn volts(hardware: &Hardware) -> String {
    voltage_choice(hardware).map_or_else(|| hardware.design.power().volts().to_string(), str::to_owned)
}

fn supply(hardware: &Hardware) -> Part {
    let ((strings, leds), power) = (hardware.design.picture_size(), hardware.design.power());
    let count = hardware.design.abilities().string_wiring.map_or(strings * leds, |wiring| wiring.led_count());
    let driven_ma = hardware.design.driven_peak_ma();
    let subject = if driven_ma.is_some() { "inputs or live frames can draw" } else { "this content peaks at" };
    let [peak, full_on] = [driven_ma.unwrap_or_else(|| hardware.design.peak_ma()), power.max_milliamps(count)]
        .map(|milliamps| power.describe(milliamps));
    let marking = if voltage_choice(hardware).is_some() { ", as they are marked" } else { "" };
    Part {
        kind: PartKind::Supply,
        title: format!("{} V supply for the LEDs{marking}", volts(hardware)),
        note: format!("{subject} {peak}; all LEDs full on, {full_on}"),
        wires: vec![Wire {
            pin: hardware.platform.board.header.ground().into(),
            port: String::new(),
            terminal: "ground".into(),
            onward: None,
            remark: None,
        }],
    }
}

/// What most often keeps this hardware dark.
pub fn cautions(hardware: &Hardware) -> Vec<String> {
    let (board, pinout) = (hardware.platform.board, &hardware.platform.pinout);
    let mut cautions: Vec<String> = Vec::new();
    if hardware.platform.clock != ClockSource::Internal {
        cautions.extend(board.clock_caution.map(String::from));
    }
    if let Some((_, _, pad)) = pinout.bits().find(|(port, ..)| port.name == "power_off") {
        let pin = board.pin_name(pad);
        cautions.push(format!("Tie pin {pin} (power_off) to ground, or write power_off = \"none\" under [pins]. Floating, it can hold the LEDs dark."));
    }
    cautions.extend(board.cautions.iter().filter(|(when, _)| pinout.meets(*when)).map(|(_, text)| text.to_string()));
    if let Some(volts) = voltage_choice(hardware) {
        cautions.push(format!("Such strings are made for {volts} V: give them what they are marked with."));
    }
    if volts(hardware) != "5" {
        cautions.push("Only the LEDs take more than 5 V. Power the level shifter from the board's 5 V pin.".into());
    }
    if pinout.has("mic_sd") {
        cautions.push(
            "The microphone takes 3.3 V, never 5 V. It seems silent unless its L/R (SEL) pin is at ground.".into(),
        );
    }
    if pinout.has("rtc_sda") {
        cautions.push("The clock takes 3.3 V: on 5 V, a ZS-042 module charges its cell. Set it once with `glowgate send time`, over the serial port.".into());
    }
    cautions.push("Join the grounds of the board and the LEDs' supply. 5 V on a signal pin destroys it.".into());
    cautions
}
