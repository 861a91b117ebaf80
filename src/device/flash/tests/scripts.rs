//! Scripts in place of the programmers: for icesprog, which Debian lacks, and for what the models of boards cannot bring about.

use super::super::*;
use crate::board::Board;
use crate::support::script::write_script;
use crate::toolchain::tools::Program;
use std::fs;

const LOG: Range<usize> = 0x3F_0000..0x40_0000;
/// What the flash holds before it is written.
const OLD: u8 = 0x55;

struct Outcome {
    /// Empty after a success.
    error: String,
    flash: Vec<u8>,
}

/// A bitstream with content behind it, which ends inside a sector.
fn image() -> Vec<u8> {
    (0..300_001u32).map(|index| (index % 251) as u8).collect()
}

/// Writes [`image`] with a script in place of the tool. The script's `$FLASH` is the flash's file.
fn flashed(board: Board, program: Program, log: Option<Range<usize>>, script: &str) -> Outcome {
    let (folder, bytes) = (tempfile::tempdir().unwrap(), image());
    let [path, flash] = ["tool", "flash"].map(|name| folder.path().join(name));
    write_script(&path, &format!("FLASH='{}'\n{script}", flash.display()));
    fs::write(&flash, vec![OLD; LOG.end]).unwrap();
    fs::write(folder.path().join("top.bin"), &bytes).unwrap();
    let image = Image { bytes: &bytes, folder: folder.path(), log };
    let result = write(&Tool { program, path }, board.spec(), &image, &|_| {});
    Outcome { error: result.err().map_or(String::new(), |error| error.to_string()), flash: fs::read(flash).unwrap() }
}

fn has_image_and_an_empty_log(outcome: &Outcome) -> bool {
    outcome.error.is_empty()
        && outcome.flash.starts_with(&image())
        && outcome.flash[LOG].iter().all(|&byte| byte == ERASED)
}

/// dfu-util, up to the end of a download. It begins by clearing the bad status that an earlier one left.
const DOWNLOAD: &str = "echo 'DFU state(10) = dfuERROR, status(10) = corrupt'; echo 'Clearing status'
    printf 'Download\\t[=====] 100%%\\rDownload done.\\n'\n";
const MANIFEST: &str = "echo 'DFU state(7) = dfuMANIFEST, status(0) = No error condition is present'\n";

#[test]
fn dfu_util_has_failed_unless_it_gives_the_boards_last_status() {
    let cases: [(&[&str], &str); 3] = [
        (&[DOWNLOAD, MANIFEST, "echo 'dfu-util: unable to read DFU status after completion'"], "flashing failed"),
        (&["exit 0"], "flashing failed"),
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
