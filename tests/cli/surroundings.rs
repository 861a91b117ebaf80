//! The flags for a microphone, an accelerometer, a knob and `gpio` pins, and the wiring of those parts.

use super::*;

const COMMANDS: [&str; 3] = ["sim --seconds 0.05", "preview --seconds 0.05", "verify"];
const EVERY_PART: &str = "design = 'pixel'\nleds = 4\nshow = { effect = 'candle' }\n\
                          microphone = true\naccelerometer = true\nknob = 'brightness'\n[pins]\ngpio = [26, 27]";

fn project_with_a_song() -> TempDir {
    let folder = folder_with(&[("glowgate.toml", EVERY_PART)]);
    fs::write(folder.path().join("song.mp3"), include_bytes!("../files/sounds/mono-22050.mp3")).unwrap();
    folder
}

#[test]
fn a_flag_for_a_part_that_is_not_there_names_the_setting() {
    let folder = tempdir().unwrap();
    for command in COMMANDS {
        for (flag, cause) in [
            ("--sound song.mp3", "--set microphone=true"),
            ("--turn -2@1", "--set knob=brightness"),
            ("--pin 26=0@1", "--set pins.gpio=26"),
        ] {
            fails(&folder, &format!("{command} pixel --effect candle {flag}"), 1, cause);
        }
    }
    // A preview only notes a tilt that does nothing, as it does for every design.
    for command in ["sim --seconds 0.05", "verify"] {
        fails(&folder, &format!("{command} pixel --effect candle --tilt -1,0"), 2, "`accelerometer = true`");
    }
}

#[test]
fn a_flag_that_is_mistyped_says_how_to_write_it() {
    let folder = project_with_a_song();
    for (flag, cause) in [
        ("--turn 3", "put `@` and a time"),
        ("--turn 1.5@1", "a whole number of steps"),
        ("--turn 1001@1", "from -1000 to 1000"),
        ("--pin 26@1", "as in 26=0@1.5"),
        ("--pin 26=2@1", "the levels are 0 and 1"),
        ("--sound-db 80", "--sound <FILE>"),
        ("--sound song.mp3 --sound-db nan", "from 0 to 140"),
    ] {
        fails(&folder, &format!("sim --seconds 1 {flag}"), 2, cause);
    }
    fails(&folder, "sim --seconds 1 --pin 25=0@1", 1, "on pin 25");
}

#[test]
fn the_flags_are_taken_together_and_the_sound_is_an_input() {
    let folder = project_with_a_song();
    let flags = "--sound song.mp3 --sound-db 80 --turn 2@0.01 --turn -1@0.02 --pin 26=0@0 --pin 27=low@0.01";
    succeeds(&folder, &format!("sim --seconds 0.05 {flags}"));
    succeeds(&folder, &format!("preview --seconds 0.05 {flags}"));
    COMMANDS.iter().for_each(|command| fails(&folder, &format!("{command} --sound glowgate.toml"), 1, "convert it"));
    fs::rename(folder.path().join("song.mp3"), folder.path().join("top.bin")).unwrap();
    for command in ["sim --seconds 1 --trace top.bin", "preview --gif top.bin", "verify --out ."] {
        fails(&folder, &format!("{command} --sound top.bin"), 1, "one of the inputs");
    }
}

#[test]
fn wiring_names_each_part_by_what_is_printed_on_it() {
    let folder = project_with_a_song();
    let (list, drawing) = (succeeds(&folder, "wiring --svg w.svg"), read(&folder, "w.svg"));
    for text in
        ["SCK (BCLK)", "WS (LRCL)", "SD (DOUT)", "L/R (SEL) to ground", "A (CLK)", "B (DT)", "LIS3DH", "gpio[1]"]
    {
        assert!(list.contains(text) && drawing.contains(text), "{text}");
    }
    assert!(!list.contains("Other signals"), "{list}");
}
