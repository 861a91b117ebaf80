//! What was written against a release keeps working. Nothing in this folder but this file may change.
//!
//! The folder `637e937` has files as that release wrote and read them, with what it made of each:
//! the words of a show, and the pins, the trace and the flash content of a project.
//!
//! The folder `c6c3733` has a `pixel` project of each kind of show, with its trace and some with their pins; and each
//! built-in effect's name and controls. The projects have no current limit and no dither, and an `fps` that the
//! processor kept up with, so that their pictures do not depend on its speed.
//!
//! The folder `0c3e6b0` has the like for layers, playlists, sound and inputs. A project's first line has the flags that it was played
//! with. `commands.txt` has what `upload --print` gave for some of them.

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

fn folder(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(release)
}

fn recorded(release: &str, ending: &str) -> Vec<PathBuf> {
    let files = folder(release).read_dir().unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|found| found == ending)).collect()
}

fn output(command: &str, file: &Path, flags: &[&str]) -> String {
    let mut program = cargo_bin_cmd!("glowgate");
    let run = program.current_dir(file.parent().unwrap()).arg(command).arg(file).args(flags).assert().success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

/// A trace's lines without their times, since a corrected time breaks nothing.
fn pictures(trace: &str) -> Vec<String> {
    trace.lines().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect()
}

#[test]
fn the_gallerys_shows_give_the_same_words() {
    assert_eq!(recorded("637e937", "glow").len(), 14);
    for show in recorded("637e937", "glow") {
        let words = show.with_extension("mem");
        assert_eq!(output("asm", &show, &[]), fs::read_to_string(&words).unwrap(), "{show:?}");
        assert_eq!(output("asm", &words, &[]), fs::read_to_string(&words).unwrap());
    }
}

#[test]
fn a_project_of_each_design_gives_the_same_pins_pictures_and_flash_content() {
    assert_eq!(
        [recorded("637e937", "toml").len(), recorded("637e937", "pcf").len(), recorded("637e937", "bin").len()],
        [6, 6, 2]
    );
    for project in recorded("637e937", "toml") {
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

#[test]
fn a_pixel_project_of_each_kind_of_show_gives_the_same_pictures() {
    assert_eq!(recorded("c6c3733", "toml").len(), 10);
    for project in recorded("c6c3733", "toml") {
        let trace = fs::read_to_string(project.with_extension("trace")).unwrap();
        let wanted = pictures(trace.rsplit_once("end ").unwrap().0);
        // This plays for longer than the record's 0.39 s, in case frames now come later.
        let mut flags = vec!["--seconds", "0.6"];
        if project.ends_with("palette.toml") {
            // That release warned that `plasma` ignored its palette, so the record has the effect's own colours.
            assert_ne!(pictures(&output("sim", &project, &flags))[0], wanted[0]);
            flags.extend(["--set", "show={ effect = 'plasma' }"]);
        }
        let shown = pictures(&output("sim", &project, &flags));
        assert!(!wanted.is_empty() && shown.starts_with(&wanted), "{project:?}");
    }
}

#[test]
fn layers_playlists_sound_and_inputs_give_the_same_pictures() {
    assert_eq!(recorded("0c3e6b0", "toml").len(), 6);
    for project in recorded("0c3e6b0", "toml") {
        let text = fs::read_to_string(&project).unwrap();
        let flags: Vec<&str> = text.lines().next().unwrap().split(' ').skip(1).collect();
        let wanted = pictures(&fs::read_to_string(project.with_extension("trace")).unwrap());
        assert_eq!(pictures(&output("sim", &project, &flags)), wanted, "{project:?}");
    }
}

/// The tests of `pixel` show at its pins that what is printed works.
#[test]
fn the_serial_commands_keep_their_bytes() {
    let record = fs::read_to_string(folder("0c3e6b0").join("commands.txt")).unwrap();
    assert_eq!(record.lines().count(), 9);
    for (arguments, bytes) in record.lines().map(|line| line.split_once(": ").unwrap()) {
        let mut upload = cargo_bin_cmd!("glowgate");
        upload.current_dir(folder("0c3e6b0")).args(["upload", "--print", "--target"]).args(arguments.split(' '));
        upload.assert().success().stdout(format!("{bytes}\n"));
    }
}

#[test]
fn a_pixel_project_keeps_its_pins() {
    let all = [recorded("c6c3733", "pcf"), recorded("0c3e6b0", "pcf")].concat();
    assert_eq!(all.len(), 5);
    for pins in all {
        let out = tempfile::tempdir().unwrap();
        output("emit", &pins.with_extension("toml"), &["--out", out.path().to_str().unwrap()]);
        let made = fs::read_to_string(out.path().join("top.pcf")).unwrap();
        for line in fs::read_to_string(&pins).unwrap().lines() {
            assert!(made.lines().any(|made| made == line), "{pins:?}: {line}");
        }
    }
}

#[test]
fn the_built_in_effects_keep_their_names_and_controls() {
    let listing = cargo_bin_cmd!("glowgate").arg("effects").assert().success();
    let listing = String::from_utf8(listing.get_output().stdout.clone()).unwrap();
    let record =
        ["c6c3733", "0c3e6b0"].map(|own| fs::read_to_string(folder(own).join("effects.txt")).unwrap()).concat();
    assert_eq!(record.lines().count(), 47 + 67);
    for (name, wanted) in record.lines().map(|line| line.split_once(": ").unwrap()) {
        let line = listing.lines().find(|line| line.split(' ').next() == Some(name)).expect(name);
        let controls: Vec<&str> = line.rsplit_once('[').unwrap().1.trim_end_matches(']').split(", ").collect();
        assert!(wanted.split(", ").all(|control| controls.contains(&control)), "{name} had {wanted}: {line}");
    }
}
