//! Writing a bitstream to a board's flash.

use crate::board::BoardSpec;
use crate::board::spec::Programmer;
use crate::support::diagnostic::failure;
use crate::support::tail;
use crate::toolchain::tools::{ICEPROG, OPENFPGALOADER, Tool};
use anyhow::Result;
use std::ops::Range;
use std::path::Path;

/// What openFPGALoader says only when something went wrong.
const FAILURE_WORDS: [&str; 3] = ["fail", "error", "flash overflow"];
const ERASED: u8 = 0xFF;

/// The least and the most seconds to erase, write and verify a megabyte. They are reckoned from the flash's sector and
/// page times and a USB round trip for each page, and have not been measured.
const SECONDS_PER_MEGABYTE: (f64, f64) = (20.0, 60.0);

/// What to say while so many bytes are written. The programmers' own output is read only once they end.
pub fn announcement(programmer: &str, bytes: usize) -> String {
    let megabytes = bytes as f64 / 1e6;
    let (least, most) = (megabytes * SECONDS_PER_MEGABYTE.0, megabytes * SECONDS_PER_MEGABYTE.1);
    let time = if most <= 15.0 {
        "a few seconds".to_owned()
    } else if least < 60.0 {
        format!("roughly {least:.0} to {most:.0} seconds")
    } else {
        format!("roughly {:.0} to {:.0} minutes", least / 60.0, most / 60.0)
    };
    format!("flashing {megabytes:.1} MB ({programmer}); expect {time}")
}

/// iceprog, or else openFPGALoader. Only that can write a locked flash.
pub fn programmer(board: &BoardSpec) -> Result<Tool> {
    if matches!(board.programmer, Programmer::Ftdi { is_locked: true, .. }) {
        let message = format!("openFPGALoader was not found, and iceprog cannot unlock the {}'s flash", board.title);
        return OPENFPGALOADER.find().map_err(|_| failure(message, OPENFPGALOADER.how_to_get()));
    }
    ICEPROG.find().or_else(|missing| OPENFPGALOADER.find().map_err(|_| missing))
}

/// Flashes the `top.bin` in `folder`.
pub fn flash(programmer: &Tool, board: &BoardSpec, folder: &Path) -> Result<()> {
    run(programmer, board, folder, "top.bin", true)
}

/// The arguments with which iceprog erases some whole 64 KB blocks.
pub fn erase_arguments(addresses: &Range<usize>) -> String {
    format!("-o {} -e {}", addresses.start, addresses.len())
}

/// Erases some whole 64 KB blocks. The board may have no bitstream yet, so the FPGA need not start afterwards.
pub fn erase(programmer: &Tool, board: &BoardSpec, addresses: &Range<usize>) -> Result<()> {
    let folder = tempfile::tempdir()?;
    if programmer.program == ICEPROG {
        return run(programmer, board, folder.path(), &erase_arguments(addresses), false);
    }
    // openFPGALoader erases only the whole flash, or what it is about to write.
    std::fs::write(folder.path().join("blank.bin"), vec![ERASED; addresses.len()])?;
    run(programmer, board, folder.path(), &format!("-o {} blank.bin", addresses.start), false)
}

/// Runs the programmer with the board's arguments and those of a `task`. `must_start` holds it to the FPGA's CDONE.
fn run(programmer: &Tool, board: &BoardSpec, folder: &Path, task: &str, must_start: bool) -> Result<()> {
    let (vendor, product) = board.usb_id;
    let arguments = if programmer.program == ICEPROG {
        format!("-d i:{vendor:#06x}:{product:#06x} {task}")
    } else {
        let Programmer::Ftdi { cable, is_locked } = board.programmer else {
            anyhow::bail!("this board has no FTDI chip")
        };
        let unlock = if is_locked { " --unprotect-flash" } else { "" };
        format!("-b ice40_generic -c {cable} --vid {vendor:#06x} --pid {product:#06x} --verify{unlock} {task}")
    };
    let (succeeded, output) = programmer.run(folder, arguments.split(' '))?;
    let said = anstream::adapter::strip_str(&output).to_string().replace('\r', "\n");
    let mut lower = said.to_lowercase();
    if !must_start && programmer.program == ICEPROG {
        lower = lower.replace("cdone", "");
    } else if !must_start {
        // openFPGALoader waits for CDONE last, and says "fail" if it stays low.
        lower.truncate(lower.rfind("cdone").unwrap_or(lower.len()));
    }
    // Both programmers exit with 0 after some failures.
    let reports_failure = programmer.program != ICEPROG && FAILURE_WORDS.iter().any(|word| lower.contains(word));
    if succeeded && !reports_failure && !stayed_unconfigured(&lower) {
        return Ok(());
    }
    let (cause, help) = explain(&lower, board, is_plugged_in(board));
    Err(failure(format!("{cause}\n{} said: {}", programmer.program.name, tail(said.trim_end(), 4)), help))
}

/// Whether the last word on CDONE, which the FPGA raises once it has loaded a bitstream, is bad.
fn stayed_unconfigured(output: &str) -> bool {
    let last = output
        .rsplit_once("cdone")
        .and_then(|(_, rest)| rest.split(|letter: char| !letter.is_alphabetic()).find(|word| !word.is_empty()));
    matches!(last, Some("low" | "fail"))
}

/// Whether Linux lists the board's USB chip. iceprog says the same of a board that it may not open
/// as of one that is not there.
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

fn explain(output: &str, board: &BoardSpec, is_plugged_in: bool) -> (String, String) {
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| output.contains(phrase));
    let (vendor, product) = board.usb_id;
    let not_found = says(&["can't find", "not found", "unable to open"]);
    if says(&["permission", "access denied", "usb_open() failed"]) || (not_found && is_plugged_in) {
        let rule = format!(
            "ATTRS{{idVendor}}==\"{vendor:04x}\", ATTRS{{idProduct}}==\"{product:04x}\", MODE=\"0660\", TAG+=\"uaccess\""
        );
        let help = format!(
            "close other programs that use it; on Linux, put this line in /etc/udev/rules.d/53-glowgate.rules and replug the board:\n{rule}"
        );
        ("there is no permission to open the board".to_owned(), help)
    } else if not_found {
        let help = "plug it in with a cable that carries data, not only power; for another board, use --board. \
 On Windows, first give the board the WinUSB driver, with Zadig";
        (format!("no {} was found (USB {vendor:04x}:{product:04x})", board.name), help.to_owned())
    } else if stayed_unconfigured(output) {
        let help =
            "check that --board names this board, and that nothing is connected to its flash pins; then replug it";
        ("the FPGA did not start from what was written".to_owned(), help.to_owned())
    } else {
        (
            "flashing failed".to_owned(),
            "replug the board and try again, with nothing else connected to its flash pins".to_owned(),
        )
    }
}

#[cfg(test)]
mod tests {
    #[test]
    #[cfg(unix)]
    fn an_erase_names_only_its_blocks_and_needs_no_bitstream_on_the_board() {
        use super::*;
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let record = folder.path().join("record");
        let cases = [
            (ICEPROG, "echo 'cdone: low'", Ok("-d i:0x0403:0x6014 -o 4128768 -e 65536\n")),
            (ICEPROG, "echo 'Permission denied'; exit 2", Err("udev")),
            (
                OPENFPGALOADER,
                "echo 'Wait for CDONE Fail'; wc -c < blank.bin >> $R",
                Ok("-o 4128768 blank.bin\n65536\n"),
            ),
            (OPENFPGALOADER, "echo 'Verification failed at 0'; echo 'Wait for CDONE DONE'", Err("flashing failed")),
        ];
        for (number, (program, script, wanted)) in cases.into_iter().enumerate() {
            let path = folder.path().join(number.to_string());
            std::fs::write(&path, format!("#!/bin/sh\nR='{}'\necho \"$@\" > $R\n{script}\n", record.display()))
                .unwrap();
            std::fs::set_permissions(&path, PermissionsExt::from_mode(0o755)).unwrap();
            let result = erase(&Tool { program, path }, &crate::board::UPDUINO, &(0x3F_0000..0x40_0000));
            let recorded = std::fs::read_to_string(&record).unwrap();
            match wanted {
                Ok(arguments) => assert!(result.is_ok() && recorded.ends_with(arguments), "{result:?} {recorded}"),
                Err(cause) => assert!(result.unwrap_err().to_string().contains(cause)),
            }
        }
    }

    #[test]
    fn the_time_to_expect_grows_with_the_content() {
        let said = [104_000, 1_000_000, 4 << 20].map(|bytes| super::announcement("iceprog", bytes));
        assert_eq!(said[0], "flashing 0.1 MB (iceprog); expect a few seconds");
        assert!(said[1].ends_with("20 to 60 seconds") && said[2].ends_with("1 to 4 minutes"), "{said:?}");
    }
}
