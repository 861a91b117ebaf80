//! What to tell someone whose board was not flashed.

use crate::board::BoardSpec;
use crate::support::diagnostic::failure;
use crate::support::tail;
use crate::toolchain::tools::Tool;
use std::path::Path;

/// How many of a tool's last lines an error quotes.
const QUOTED_LINES: usize = 4;
pub const NEEDS_WINUSB: &str = "On Windows, first give the board the WinUSB driver, with Zadig";

pub struct Fault {
    cause: String,
    help: String,
}

impl Fault {
    pub fn new(cause: impl Into<String>, help: impl Into<String>) -> Fault {
        Fault { cause: cause.into(), help: help.into() }
    }

    pub fn no_permission(board: &BoardSpec) -> Fault {
        let (vendor, product) = board.usb_id;
        let rule = format!(
            "ATTRS{{idVendor}}==\"{vendor:04x}\", ATTRS{{idProduct}}==\"{product:04x}\", MODE=\"0660\", TAG+=\"uaccess\""
        );
        let help = format!(
            "close other programs that use it; on Linux, put this line in /etc/udev/rules.d/53-glowgate.rules and replug the board:\n{rule}"
        );
        Fault::new("there is no permission to open the board", help)
    }

    /// `hint` is a sentence on what else this kind of board needs.
    pub fn not_found(board: &BoardSpec, hint: &str) -> Fault {
        let (vendor, product) = board.usb_id;
        Fault::new(
            format!("no {} was found (USB {vendor:04x}:{product:04x})", board.name),
            format!(
                "plug it in with a cable that carries data, not only power; for another board, use --board. {hint}"
            ),
        )
    }

    /// For a tool that says the same of a board that it may not open as of one that is not there.
    pub fn not_opened(board: &BoardSpec, hint: &str) -> Fault {
        if is_plugged_in(board) { Fault::no_permission(board) } else { Fault::not_found(board, hint) }
    }

    pub fn cut_short() -> Fault {
        Fault::new(
            "flashing failed part way: the board stopped answering, and its flash is incomplete",
            "no harm is done. Plug it in firmly, with no hub between, and flash again",
        )
    }

    pub fn unknown() -> Fault {
        Fault::new("flashing failed", "replug the board and try again, with nothing else connected to its flash pins")
    }

    /// The error, with the end of what the tool printed.
    pub fn quoting(self, tool: &Tool, output: &str) -> anyhow::Error {
        let quoted = tail(output.trim_end(), QUOTED_LINES);
        failure(format!("{}\n{} said: {quoted}", self.cause, tool.program.name), self.help)
    }
}

/// Whether Linux lists the board's USB chip.
fn is_plugged_in(board: &BoardSpec) -> bool {
    let has_id = |device: &Path| {
        let id = |name: &str| {
            std::fs::read_to_string(device.join(name)).ok().and_then(|id| u16::from_str_radix(id.trim(), 16).ok())
        };
        (id("idVendor"), id("idProduct")) == (Some(board.usb_id.0), Some(board.usb_id.1))
    };
    std::fs::read_dir("/sys/bus/usb/devices")
        .is_ok_and(|devices| devices.flatten().any(|device| has_id(&device.path())))
}
