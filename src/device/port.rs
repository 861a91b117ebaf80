//! Finding and opening a serial port.

use crate::board::BOARDS;
use crate::support::diagnostic::failure;
use anyhow::Result;
use serialport::{SerialPort, SerialPortType};
use std::time::Duration;

const REPLUG: &str = "flashing takes a board's serial port away until the board is unplugged and plugged in again";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsbPort {
    pub name: String,
    pub description: String,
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
        let description = format!("{} ({:04x}:{:04x}{board})", usb.product.unwrap_or_default(), usb.vid, usb.pid);
        // macOS lists each port twice; `cu.` is the one for calling out.
        Some(UsbPort { name: port.port_name, description }).filter(|port| !port.name.starts_with("/dev/tty."))
    };
    serialport::available_ports().unwrap_or_default().into_iter().filter_map(usb).collect()
}

/// The port that is named, or else the only one.
pub fn chosen(named: Option<String>) -> Result<String> {
    named.map_or_else(|| only(list()), Ok)
}

/// The only port there is. Two are never guessed between.
fn only(ports: Vec<UsbPort>) -> Result<String> {
    match &ports[..] {
        [port] => Ok(port.name.clone()),
        [] => Err(failure(
            "no USB serial port was found",
            format!("plug the board or its serial adapter in, or name a port with --port; {REPLUG}"),
        )),
        _ => {
            let lines: String = ports.iter().map(|port| format!("\n{}  {}", port.name, port.description)).collect();
            Err(failure(
                format!("there are several serial ports:{lines}"),
                "choose one with --port; an Alchitry Cu has two, and listens on the second",
            ))
        }
    }
}

pub fn open(name: &str, baud: u32) -> Result<Box<dyn SerialPort>> {
    let opened = serialport::new(name, baud).timeout(Duration::from_secs(5)).open();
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

    #[test]
    fn two_ports_are_never_guessed_between() {
        let port = |name: &str| UsbPort { name: name.into(), description: String::new() };
        assert_eq!(only(vec![port("a")]).unwrap(), "a");
        assert!(only(vec![port("a"), port("b")]).unwrap_err().to_string().contains("--port"));
        assert!(only(vec![]).unwrap_err().to_string().contains("plugged in again"));
    }
}
