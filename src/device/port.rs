//! Finding and opening a serial port.

use crate::board::BOARDS;
use crate::designs::Hardware;
use crate::support::diagnostic::failure;
use anyhow::Result;
use serialport::{SerialPort, SerialPortType};
use std::time::Duration;

const IO_TIMEOUT: Duration = Duration::from_secs(5);
const REPLUG: &str = "flashing takes a board's serial port away until the board is unplugged and plugged in again";
const NEEDS_ADAPTER: &str =
    "connect a 3.3 V USB serial adapter to `uart_rx` and `uart_tx`; `glowgate wiring` shows where";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsbPort {
    pub name: String,
    pub description: String,
    /// It is an UPduino's own. Adapters have the same USB ID, so only the product's name tells.
    pub is_upduino: bool,
}

/// Which kind of port leads to a design's `uart_rx`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Route {
    Unknown,
    /// The UPduino's own.
    Board,
    /// An adapter, by the project's pins. A lone pattern is often sent without its project, so the board's own may work too.
    Adapter,
    /// An adapter, since the design reads the flash, whose wires the board's own port shares.
    AdapterOnly,
}

/// How to find a design's serial port, now and whenever it is plugged in again.
#[derive(Clone, Debug)]
pub struct PortChoice {
    named: Option<String>,
    route: Route,
}

/// The port that is named, or else the only one.
impl From<Option<String>> for PortChoice {
    fn from(named: Option<String>) -> PortChoice {
        PortChoice { named, route: Route::Unknown }
    }
}

impl PortChoice {
    /// The port that is named, or else the only one that suits the hardware's pins.
    pub fn new(named: Option<String>, hardware: &Hardware) -> PortChoice {
        let (board, pinout) = (hardware.platform.board, &hardware.platform.pinout);
        let is_on_usb = |name: &str| pinout.bits().any(|(port, _, pad)| port.name == name && board.is_usb_pad(pad));
        let route = if !board.serial_shares_flash() {
            Route::Unknown
        } else if is_on_usb("uart_rx") {
            Route::Board
        } else if is_on_usb("flash_sck") {
            Route::AdapterOnly
        } else {
            Route::Adapter
        };
        PortChoice { named, route }
    }

    /// The port's name, among those that are plugged in now.
    pub fn resolve(&self) -> Result<String> {
        self.among(&list())
    }

    /// Two ports that both suit are never guessed between.
    fn among(&self, ports: &[UsbPort]) -> Result<String> {
        if let Some(name) = &self.named {
            // A name such as those in /dev/serial/by-id is a link.
            let real = std::fs::canonicalize(name).unwrap_or_else(|_| name.into());
            let is_upduino = ports.iter().any(|port| port.is_upduino && real == std::path::Path::new(&port.name));
            anyhow::ensure!(!(is_upduino && self.route == Route::AdapterOnly), shares_the_flash(name));
            return Ok(name.clone());
        }
        let suits = |port: &&UsbPort| self.route == Route::Unknown || port.is_upduino == (self.route == Route::Board);
        let mut candidates: Vec<&UsbPort> = ports.iter().filter(suits).collect();
        if candidates.is_empty() && self.route != Route::AdapterOnly {
            candidates = ports.iter().collect();
        }
        match (&candidates[..], ports) {
            ([port], _) => Ok(port.name.clone()),
            ([], [own, ..]) => Err(shares_the_flash(&own.name)),
            ([], []) if self.route == Route::AdapterOnly => Err(failure(
                "no USB serial port was found, and this design needs an adapter",
                format!("{NEEDS_ADAPTER}. Or name a port with --port"),
            )),
            ([], []) => Err(failure(
                "no USB serial port was found",
                format!("plug the board or its serial adapter in, or name a port with --port; {REPLUG}"),
            )),
            _ => {
                let lines: String =
                    candidates.iter().map(|port| format!("\n{}  {}", port.name, port.description)).collect();
                Err(failure(
                    format!("there are several serial ports:{lines}"),
                    "choose one with --port; an Alchitry Cu has two, and listens on the second",
                ))
            }
        }
    }
}

fn shares_the_flash(name: &str) -> anyhow::Error {
    let message =
        format!("this design needs a serial adapter: {name} is the UPduino's own port, which shares the flash's wires");
    failure(message, NEEDS_ADAPTER)
}

/// The USB serial ports that could lead to a board.
pub fn list() -> Vec<UsbPort> {
    // Without this folder, `serialport` panics.
    if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let usb = |port: serialport::SerialPortInfo| {
        let SerialPortType::UsbPort(usb) = port.port_type else { return None };
        let board = BOARDS
            .iter()
            .find(|board| board.usb_id == (usb.vid, usb.pid))
            .map_or(String::new(), |board| format!(", as on the {}", board.name));
        let product = usb.product.unwrap_or_default();
        let description = format!("{product} ({:04x}:{:04x}{board})", usb.vid, usb.pid);
        let is_upduino = product.to_lowercase().starts_with("upduino");
        // macOS lists each port twice; `cu.` is the one for calling out.
        Some(UsbPort { name: port.port_name, description, is_upduino })
            .filter(|port| !port.name.starts_with("/dev/tty."))
    };
    serialport::available_ports().unwrap_or_default().into_iter().filter_map(usb).collect()
}

pub fn open(name: &str, baud: u32) -> Result<Box<dyn SerialPort>> {
    let opened = serialport::new(name, baud).timeout(IO_TIMEOUT).open();
    let mut port = opened.map_err(|error| {
        let help = match error.kind {
            serialport::ErrorKind::Io(std::io::ErrorKind::PermissionDenied) => {
                "run `sudo usermod -aG dialout $USER`, then log out and in again".to_owned()
            }
            _ => format!("`glowgate doctor` lists the ports; close any program that has this one open; {REPLUG}"),
        };
        failure(format!("cannot open {name}: {error}"), help)
    })?;
    // On a UPduino these lines may pull on the flash's pins. Not every port has them.
    let _ = port.write_data_terminal_ready(false);
    let _ = port.write_request_to_send(false);
    Ok(port)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::hardware;

    /// The port's name or the error, among ports with these names. `board` is the UPduino's own.
    fn chosen(choice: &PortChoice, names: &[&str]) -> String {
        let port =
            |name: &&str| UsbPort { name: (*name).into(), description: String::new(), is_upduino: *name == "board" };
        choice.among(&names.iter().map(port).collect::<Vec<UsbPort>>()).unwrap_or_else(|error| error.to_string())
    }

    #[test]
    fn two_ports_are_never_guessed_between() {
        let any = PortChoice::from(None);
        assert_eq!(chosen(&any, &["a"]), "a");
        assert!(chosen(&any, &["a", "b"]).contains("--port"));
        assert!(chosen(&any, &[]).contains("plugged in again"));
    }

    #[test]
    fn a_pixel_gets_the_adapter_and_never_the_boards_own_port() {
        let pixel = hardware("pixel", "show = { text = 'a' }");
        let choice = PortChoice::new(None, &pixel);
        assert_eq!([chosen(&choice, &["board", "a"]), chosen(&choice, &["a", "board"])], ["a", "a"]);
        assert!(chosen(&choice, &["board"]).contains("needs a serial adapter"));
        assert!(chosen(&choice, &[]).contains("needs an adapter"));
        assert!(chosen(&choice, &["a", "board", "b"]).contains("several"));
        let named = |name: &str| chosen(&PortChoice::new(Some(name.into()), &pixel), &["board", "a"]);
        assert!(named("board").contains("needs a serial adapter") && named("b") == "b");
    }

    #[test]
    fn other_designs_prefer_the_port_that_their_pins_name() {
        let [adapter, own] =
            ["", "usb_serial = true"].map(|settings| PortChoice::new(None, &hardware("ring", settings)));
        assert_eq!([chosen(&adapter, &["board", "a"]), chosen(&own, &["board", "a"])], ["a", "board"]);
        assert_eq!([chosen(&adapter, &["board"]), chosen(&own, &["a"])], ["board", "a"]);
    }
}
