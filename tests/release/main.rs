//! What was written against a release keeps working. Nothing in this folder but this file may change.
//!
//! The folder `637e937` has files as that release wrote and read them, with what it made of each:
//! the words of a show, and the pins, the trace and the flash content of a project.

use assert_cmd::cargo::cargo_bin_cmd;
use std::fs;
use std::path::{Path, PathBuf};

/// The example of that release.
mod blinker {
    include!("blinker.rs");

    #[test]
    fn still_blinks() -> glowgate::Result<()> {
        use glowgate::bench::{Bench, LedDecoder};
        let rate = Board::Upduino.clock_rate();
        let mut bench = Bench::new(Blinker::new(rate)?, rate, |blinker| &mut blinker.clock)?;
        let mut strip = LedDecoder::new("ws2812b", LEDS)?;
        bench.run(std::time::Duration::from_millis(2), |blinker, now| {
            (blinker.clock_ready.next, blinker.button_n.next) = (true, now.as_micros() < 800);
            strip.observe(now, blinker.led.val(), false)
        })?;
        assert_eq!(strip.frames(), [[[0, 15, 0]; LEDS], [[15, 0, 0]; LEDS]]);
        Ok(())
    }

    #[test]
    #[ignore = "needs yosys and nextpnr"]
    fn still_builds() -> glowgate::Result<()> {
        main()?;
        assert!(std::path::Path::new("hdl_out/blinker/top.bin").exists());
        Ok(())
    }
}

fn recorded(ending: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release/637e937");
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|found| found == ending)).collect()
}

fn output(command: &str, file: &Path, flags: &[&str]) -> String {
    let run = cargo_bin_cmd!("glowgate").arg(command).arg(file).args(flags).assert().success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

#[test]
fn the_gallerys_shows_give_the_same_words() {
    assert_eq!(recorded("glow").len(), 14);
    for show in recorded("glow") {
        let words = show.with_extension("mem");
        assert_eq!(output("asm", &show, &[]), fs::read_to_string(&words).unwrap(), "{show:?}");
        assert_eq!(output("asm", &words, &[]), fs::read_to_string(&words).unwrap());
    }
}

#[test]
fn a_project_of_each_design_gives_the_same_pins_pictures_and_flash_content() {
    // A corrected time is no break.
    let pictures =
        |trace: &str| trace.lines().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect::<Vec<_>>();
    assert_eq!([recorded("toml").len(), recorded("pcf").len(), recorded("bin").len()], [6, 6, 2]);
    for project in recorded("toml") {
        let out = tempfile::tempdir().unwrap();
        output("emit", &project, &["--out", out.path().to_str().unwrap()]);
        for (made, ending) in [("top.pcf", "pcf"), ("pictures.bin", "bin")] {
            if let Ok(wanted) = fs::read(project.with_extension(ending)) {
                assert!(fs::read(out.path().join(made)).unwrap() == wanted, "{project:?}: {made}");
            }
        }
        let wanted = pictures(&fs::read_to_string(project.with_extension("trace")).unwrap());
        let shown = pictures(&output("sim", &project, &["--seconds", "0.2"]));
        assert!(wanted.len() > 1 && shown.starts_with(&wanted), "{project:?}");
    }
}
