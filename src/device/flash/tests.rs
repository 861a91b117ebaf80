//! The programmers, against scripts that print what they print and keep a flash in a file.

use super::*;
use crate::board::Board;
use crate::toolchain::tools::{ICEPROG, OPENFPGALOADER, Program};
use std::fs;
use std::os::unix::fs::PermissionsExt;

const LOG: Range<usize> = 0x3F_0000..0x40_0000;
/// What the flash holds before it is written.
const OLD: u8 = 0x55;

struct Outcome {
    /// Empty after a success.
    error: String,
    /// A line for each run.
    arguments: String,
    flash: Vec<u8>,
}

/// A bitstream with content behind it, which ends inside a sector.
fn image() -> Vec<u8> {
    (0..300_001u32).map(|index| (index % 251) as u8).collect()
}

/// Writes [`image`] with a script in place of the tool. The script's `$FLASH` is the flash's file.
fn flashed(board: Board, program: Program, log: Option<Range<usize>>, script: &str) -> Outcome {
    let (folder, bytes) = (tempfile::tempdir().unwrap(), image());
    let [path, record, flash] = ["tool", "record", "flash"].map(|name| folder.path().join(name));
    let start = format!("#!/bin/sh\nFLASH='{}'\necho \"$@\" >> '{}'\n", flash.display(), record.display());
    fs::write(&path, start + script).unwrap();
    fs::set_permissions(&path, PermissionsExt::from_mode(0o755)).unwrap();
    fs::write(&flash, vec![OLD; LOG.end]).unwrap();
    fs::write(folder.path().join("top.bin"), &bytes).unwrap();
    let image = Image { bytes: &bytes, folder: folder.path(), log };
    let result = write(&Tool { program, path }, board.spec(), &image, &|_| {});
    Outcome {
        error: result.err().map_or(String::new(), |error| error.to_string()),
        arguments: fs::read_to_string(record).unwrap(),
        flash: fs::read(flash).unwrap(),
    }
}

fn has_image_and_an_empty_log(outcome: &Outcome) -> bool {
    outcome.error.is_empty()
        && outcome.flash.starts_with(&image())
        && outcome.flash[LOG].iter().all(|&byte| byte == ERASED)
}

#[test]
fn an_ftdi_erase_names_only_its_blocks_and_needs_no_bitstream_on_the_board() {
    let iceprog = "case \"$*\" in *top.bin) echo 'cdone: high';; *) echo 'cdone: low';; esac";
    let outcome = flashed(Board::Upduino, ICEPROG, Some(LOG), iceprog);
    assert_eq!(
        outcome.error + &outcome.arguments,
        "-d i:0x0403:0x6014 -o 4128768 -e 65536\n-d i:0x0403:0x6014 top.bin\n"
    );
    assert!(flashed(Board::Upduino, ICEPROG, Some(LOG), "echo 'Permission denied'; exit 2").error.contains("udev"));

    let loader = "case \"$*\" in *top.bin) echo 'Wait for CDONE DONE';; *) cp blank.bin $FLASH; echo 'Wait for CDONE Fail';; esac";
    let outcome = flashed(Board::Upduino, OPENFPGALOADER, Some(LOG), loader);
    assert!(outcome.error.is_empty() && outcome.arguments.contains("-o 4128768 blank.bin\n"), "{}", outcome.error);
    assert!(outcome.flash == vec![ERASED; LOG.len()]);
    let fails = "echo 'Verification failed at 0'; echo 'Wait for CDONE DONE'";
    assert!(flashed(Board::Upduino, OPENFPGALOADER, Some(LOG), fails).error.contains("flashing failed"));
}

#[test]
fn an_icebreaker_is_flashed_through_its_ft2232() {
    let outcome = flashed(Board::IceBreaker, ICEPROG, None, "echo 'VERIFY OK'; echo 'cdone: high'");
    assert_eq!(outcome.error + &outcome.arguments, "-d i:0x0403:0x6010 top.bin\n");
    let differs = flashed(Board::IceBreaker, ICEPROG, None, "echo 'Found difference between flash and file!'; exit 3");
    assert!(differs.error.contains("flashing failed"));
    assert!(flashed(Board::IceBreaker, ICEPROG, None, "echo 'cdone: low'").error.contains("did not start"));
}

/// dfu-util, up to the end of a download. It begins by clearing the bad status that an earlier one left.
const DOWNLOAD: &str = "echo 'DFU state(10) = dfuERROR, status(10) = corrupt'; echo 'Clearing status'
    dd if=top.bin of=$FLASH conv=notrunc 2>/dev/null
    printf 'Download\\t[=====] 100%%\\rDownload done.\\n'\n";
const MANIFEST: &str = "echo 'DFU state(7) = dfuMANIFEST, status(0) = No error condition is present'\n";

#[test]
fn dfu_util_gets_one_image_that_reaches_to_the_end_of_the_log() {
    let started = "echo 'DFU state(8) = dfuMANIFEST-WAIT-RESET, status(0) = No error'; echo 'Done!'\n";
    for reset in ["exit 0", "echo 'dfu-util: error resetting after download: LIBUSB_ERROR_NO_DEVICE' >&2; exit 74"] {
        let outcome = flashed(Board::PicoIce, DFU_UTIL, Some(LOG), &[DOWNLOAD, MANIFEST, started, reset].concat());
        assert!(has_image_and_an_empty_log(&outcome), "{}", outcome.error);
        assert_eq!(outcome.arguments, "-d 1209:b1c0,1209:b1c0 -a 0 -D top.bin -R\n");
    }
    let outcome = flashed(Board::PicoIce, DFU_UTIL, None, &[DOWNLOAD, MANIFEST, started].concat());
    assert!(outcome.flash.starts_with(&image()) && outcome.flash[image().len()] == OLD);
}

#[test]
fn dfu_util_is_judged_by_the_boards_last_status() {
    let absent = "echo 'dfu-util: No DFU capable USB device available' >&2; exit 74";
    let cases: [(&[&str], &str); 7] = [
        (&[DOWNLOAD, MANIFEST, "echo 'DFU state(10) = dfuERROR, status(10) = corrupt'; echo 'Done!'"], "did not start"),
        (&[DOWNLOAD, MANIFEST, "echo 'dfu-util: unable to read DFU status after completion'"], "flashing failed"),
        (&["echo 'dfu-util: Error during download get_status (LIBUSB_ERROR_PIPE)'; exit 74"], "flashing failed"),
        (&["exit 0"], "flashing failed"),
        (&[absent], "no pico-ice was found"),
        (
            &["echo 'dfu-util: Cannot open DFU device 1209:b1c0 found on devnum 5 (LIBUSB_ERROR_ACCESS)'\n", absent],
            "udev",
        ),
        (&["echo 'dfu-util: More than one DFU capable USB device found!'; exit 74"], "unplug the others"),
    ];
    for (script, cause) in cases {
        let error = flashed(Board::PicoIce, DFU_UTIL, None, &script.concat()).error;
        assert!(error.contains(cause), "{script:?}: {error}");
    }
}

/// icesprog works in sectors of 4 KB, and fills the last one up with zeros. `after_write` stands for a fault.
fn icesprog(after_write: &str) -> String {
    format!(
        r#"while getopts wrl:o: flag; do
            case $flag in o) sector=$((OPTARG / 4096));; l) length=$OPTARG;; *) mode=$flag;; esac
        done
        for file; do :; done
        if [ $mode = w ]; then
            dd if="$file" of="$FLASH" bs=4096 seek=$sector conv=notrunc,sync 2>/dev/null
            {after_write}
        else
            dd if="$FLASH" bs=4096 skip=$sector 2>/dev/null | head -c $length > "$file"
        fi
        echo done"#
    )
}

#[test]
fn what_icesprog_writes_is_read_back() {
    let outcome = flashed(Board::IceSugar, ICESPROG, Some(LOG), &icesprog(""));
    assert!(has_image_and_an_empty_log(&outcome) && outcome.flash[LOG.start - 1] == OLD, "{}", outcome.error);

    let loses_a_sector = icesprog("dd if=/dev/zero of=$FLASH bs=4096 seek=70 count=1 conv=notrunc 2>/dev/null");
    let cases = [
        (loses_a_sector.as_str(), "from address 0x46000 on"),
        ("echo done", "does not read back"),
        ("echo 'iCELink CMD_FLASH_TRANSACTION_START failed.' >&2; exit 255", "flashing failed"),
        ("echo 'iCELink open fail!' >&2; exit 255", "1d50"),
    ];
    for (script, cause) in cases {
        let error = flashed(Board::IceSugar, ICESPROG, None, script).error;
        assert!(error.contains(cause), "{script}: {error}");
    }
}

#[test]
fn the_time_to_expect_grows_with_the_content() {
    let said = [104_000, 1_000_000, 4 << 20].map(|bytes| announcement("iceprog", bytes));
    assert_eq!(said[0], "flashing 0.1 MB (iceprog); expect a few seconds");
    assert!(said[1].ends_with("20 to 60 seconds") && said[2].ends_with("1 to 4 minutes"), "{said:?}");
}
