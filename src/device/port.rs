//! Finding and opening a serial port.

use super::paced::Paced;
use crate::board::spec::{KnownBy, When};
use crate::board::{BOARDS, BoardSpec};
use crate::designs::Hardware;
use crate::support::diagnostic::failure;
use anyhow::Result;
use serialport::{SerialPort, SerialPortType, UsbPortInfo};
use std::time::Duration;

const IO_TIMEOUT: Duration = Duration::from_secs(5);
const REPLUG: &str = "flashing takes a board's serial port away until the board is unplugged and plugged in again";
const NEEDS_ADAPTER: &str =
    "connect a 3.3 V USB serial adapter to `uart_rx` and `uart_tx`; `glowgate wiring` shows where";

#[derive(Clone, Debug)]
pub struct UsbPort {
    pub name: String,
    pub description: String,
    /// The board whose own port it is, as far as can be told.
    board: Option<&'static BoardSpec>,
    /// It is another port of that board's than the one that leads to the FPGA.
    is_spare: bool,
}

impl UsbPort {
    fn new(name: String, usb: UsbPortInfo) -> UsbPort {
        let product = usb.product.unwrap_or_default();
        let has_id = |board: &&BoardSpec| board.usb_id == (usb.vid, usb.pid);
        let board = BOARDS.iter().copied().find(|board| match board.serial.known_by {
            KnownBy::Nothing => false,
            KnownBy::UsbId => has_id(board),
            KnownBy::Title => product.to_lowercase().starts_with(&board.title.to_lowercase()),
        });
        let interfaces = board.map_or(&[][..], |board| board.serial.interfaces);
        let is_spare = !interfaces.is_empty() && usb.interface.is_some_and(|number| !interfaces.contains(&number));
        let like = board.or_else(|| BOARDS.iter().copied().find(has_id));
        let like = like.map_or(String::new(), |board| format!(", as on the {}", board.name));
        let spare = if is_spare { "; it does not lead to the FPGA" } else { "" };
        UsbPort {
            name,
            description: format!("{product} ({:04x}:{:04x}{like}{spare})", usb.vid, usb.pid),
            board,
            is_spare,
        }
    }

    fn is_of(&self, board: &BoardSpec) -> bool {
        self.board.is_some_and(|own| own.name == board.name)
    }

    /// Whether a name that the user gave leads to it. One such as those in /dev/serial/by-id is a link.
    fn is_named(&self, name: &str) -> bool {
        let real = std::fs::canonicalize(name).map_or(name.to_owned(), |path| path.display().to_string());
        [name, &real].into_iter().any(|name| usual_spelling(name) == usual_spelling(&self.name))
    }
}

/// macOS has a `tty.` and a `cu.` for each port. Windows takes either case, and a prefix.
fn usual_spelling(name: &str) -> String {
    let name = name.replace("/dev/tty.", "/dev/cu.");
    if name.starts_with("/dev/") {
        name
    } else {
        name.trim_start_matches(['\\', '/', '.']).trim_end_matches(':').to_uppercase()
    }
}

/// Which kind of port leads to a design's `uart_rx`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Route {
    Unknown,
    /// The board's own.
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
    /// `None` with an unknown route.
    board: Option<&'static BoardSpec>,
}

/// The port that is named, or else the only one.
impl From<Option<String>> for PortChoice {
    fn from(named: Option<String>) -> PortChoice {
        PortChoice { named, route: Route::Unknown, board: None }
    }
}

impl PortChoice {
    /// The port that is named, or else the only one that suits the hardware's pins.
    pub fn new(named: Option<String>, hardware: &Hardware) -> PortChoice {
        let (board, pinout) = (hardware.platform.board, &hardware.platform.pinout);
        let is_on_usb = |name| pinout.meets(When::PortOn(name, board.serial.rx_pad));
        let route = if board.serial.known_by == KnownBy::Nothing {
            return named.into();
        } else if is_on_usb("uart_rx") {
            Route::Board
        } else if is_on_usb("flash_sck") {
            Route::AdapterOnly
        } else {
            Route::Adapter
        };
        PortChoice { named, route, board: Some(board) }
    }

    /// The port's name, among those that are plugged in now.
    pub fn resolve(&self) -> Result<String> {
        self.among(&list())
    }

    /// The name of the board's own port, if the design listens there and just one is plugged in.
    pub fn boards_own(&self) -> Option<String> {
        let own: Vec<UsbPort> = list().into_iter().filter(|port| self.is_own(port)).collect();
        self.among(&own).ok().filter(|_| self.route == Route::Board)
    }

    fn is_own(&self, port: &UsbPort) -> bool {
        self.board.is_some_and(|board| port.is_of(board))
    }

    /// Two ports that both suit are never guessed between.
    fn among(&self, ports: &[UsbPort]) -> Result<String> {
        if let Some(name) = &self.named {
            let is_own = ports.iter().any(|port| self.is_own(port) && port.is_named(name));
            anyhow::ensure!(!(is_own && self.route == Route::AdapterOnly), shares_the_flash(name));
            return Ok(name.clone());
        }
        let ports: Vec<&UsbPort> = ports.iter().filter(|port| !port.is_spare).collect();
        let suits = |port: &&UsbPort| self.is_own(port) == (self.route == Route::Board);
        let mut candidates: Vec<&UsbPort> = ports.iter().copied().filter(suits).collect();
        if candidates.is_empty() && self.route != Route::AdapterOnly {
            candidates.clone_from(&ports);
        }
        match (&candidates[..], &ports[..]) {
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
                let which = match self.board.filter(|board| !board.serial.interfaces.is_empty()) {
                    Some(board) => format!("the {} has several", board.title),
                    None => "an Alchitry Cu has two".to_owned(),
                };
                Err(failure(
                    format!("there are several serial ports:{lines}"),
                    format!("choose one with --port; {which}, and listens on the second"),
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
        // macOS lists each port twice; `cu.` is the one for calling out.
        Some(UsbPort::new(port.port_name, usb)).filter(|port| !port.name.starts_with("/dev/tty."))
    };
    serialport::available_ports().unwrap_or_default().into_iter().filter_map(usb).collect()
}

fn is_there(name: &str) -> bool {
    std::path::Path::new(name).exists() || list().iter().any(|listed| listed.is_named(name))
}

pub fn open(name: &str, baud: u32) -> Result<Box<dyn SerialPort>> {
    let opened = serialport::new(name, baud).timeout(IO_TIMEOUT).open();
    let mut port = opened.map_err(|error| {
        let help = match error.kind {
            serialport::ErrorKind::Io(std::io::ErrorKind::PermissionDenied) => {
                "run `sudo usermod -aG dialout $USER`, then log out and in again".to_owned()
            }
            // A port that is there, and that another program has locked.
            serialport::ErrorKind::NoDevice if is_there(name) => {
                "another program holds the port. If that is `glowgate serve`, use its page, or stop it first".to_owned()
            }
            _ => format!("`glowgate doctor` lists the ports; {REPLUG}"),
        };
        failure(format!("cannot open {name}: {error}"), help)
    })?;
    // On a UPduino these lines may pull on the flash's pins. Not every port has them.
    let _ = port.write_data_terminal_ready(false);
    let _ = port.write_request_to_send(false);
    let board = list().into_iter().find(|listed| listed.is_named(name)).and_then(|listed| listed.board);
    match board.and_then(|board| board.serial.lossy_fifo_bytes) {
        Some(fifo_bytes) => Ok(Box::new(Paced::new(port, fifo_bytes))),
        None => Ok(port),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::hardware;

    /// `board` is an UPduino's own port, `a` and `b` are adapters, and a digit ends the name of an interface.
    fn port(name: &str) -> UsbPort {
        let (kind, interface) = name.split_once('-').map_or((name, None), |(kind, number)| (kind, number.parse().ok()));
        let ((vid, pid), product) = match kind {
            "board" => ((0x0403, 0x6014), "UPduino v3.1"),
            "breaker" => ((0x0403, 0x6010), "iCEBreaker V1.0e"),
            "pico" => ((0x1209, 0xB1C0), "USB Serial Device"),
            "sugar" => ((0x1D50, 0x602B), "DAPLink CMSIS-DAP"),
            _ => ((0x0403, 0x6014), "Single RS232-HS"),
        };
        let product = Some(product.to_owned());
        UsbPort::new(name.into(), UsbPortInfo { vid, pid, serial_number: None, manufacturer: None, product, interface })
    }

    /// The port's name or the error, among ports with these names.
    fn chosen(choice: &PortChoice, names: &[&str]) -> String {
        choice
            .among(&names.iter().copied().map(port).collect::<Vec<UsbPort>>())
            .unwrap_or_else(|error| error.to_string())
    }

    #[test]
    fn a_board_with_several_ports_gets_the_one_that_leads_to_its_fpga() {
        let all = ["a", "board", "breaker-0", "breaker-1", "pico-0", "pico-2", "pico-4", "sugar-1"];
        let on =
            |board: &str, more: &str| PortChoice::new(None, &hardware("ring", &format!("board = '{board}'; {more}")));
        let found = ["icebreaker", "pico-ice", "icesugar"].map(|board| chosen(&on(board, ""), &all));
        assert_eq!(found, ["breaker-1", "pico-2", "sugar-1"]);
        assert_eq!(chosen(&on("pico-ice", ""), &["pico-1", "pico-3", "pico-5"]), "pico-3", "as macOS numbers them");
        assert_eq!(chosen(&on("pico-ice", "pins.uart_rx = 9"), &["pico-0", "pico-2", "a"]), "a");
        assert_eq!(chosen(&PortChoice::from(None), &["pico-0", "pico-2", "pico-4"]), "pico-2");
        assert!(chosen(&on("icebreaker", ""), &["breaker-", "breaker-"]).contains("the iCEBreaker has several"));
    }

    #[test]
    fn a_port_is_known_however_it_is_spelt() {
        for (listed, spelt, other) in [
            ("/dev/cu.usbmodem1103", "/dev/tty.usbmodem1103", "/dev/tty.usbmodem1101"),
            ("COM5", "com5", "com15"),
            ("COM12", r"\\.\com12", "COM1"),
        ] {
            assert!(port(listed).is_named(spelt) && !port(listed).is_named(other), "{listed}");
        }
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
