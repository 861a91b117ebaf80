//! `send`, `status`, and the flags for rules.

use super::*;

const PROJECT: &str = "design = 'pixel'\nleds = 1\ndither = false\nfade_seconds = 0\nrtc = true\nir = true\ntime_zone = 'Europe/London'
latitude = 51.5\nlongitude = -0.12\npower_on = 'off'
show = [{ name = 'Red', effect = 'solid', controls.color = 'red' }, { name = 'Blue sky', effect = 'solid', controls.color = 'blue' }]
rule = [{ at = 'sunset - 20min', days = 'weekends', do = ['show Blue sky', 'level 50'] }, { at = '23:00', do = 'off' }, { ir = 0x45, do = 'on' }]";

#[test]
fn check_lists_a_weeks_firings_and_wiring_the_parts() {
    let folder = folder_with(&[("glowgate.toml", PROJECT)]);
    let checked = succeeds(&folder, "check --date 2027-03-24T12:00:00");
    insta::assert_snapshot!(
        checked.lines().skip_while(|line| !line.starts_with("the rules")).take(10).collect::<Vec<_>>().join("\n")
    );
    let wiring = succeeds(&folder, "wiring --set pins.led_power=23");
    for part in ["DS3231", "Infrared receiver", "MOSFET", "erial adapter", "send time"] {
        assert!(wiring.contains(part), "{part}: {wiring}");
    }
}

#[test]
fn a_simulation_takes_a_date_commands_keys_and_power_cuts() {
    let folder = folder_with(&[("glowgate.toml", PROJECT)]);
    let last_color = |flags: &str| {
        let trace = succeeds(&folder, &format!("sim --seconds 2 {flags}"));
        trace.lines().rev().find_map(|line| Some(line.split_once('=')?.1.to_owned())).unwrap_or_default()
    };
    for (flags, color) in [
        ("--date 2027-03-27T20:00:00", "000040"),
        ("--date 2027-03-27T20:00:00 --set rtc=false", "000040"),
        ("--date 2027-03-27T20:00:00 --send off@0.1 --power-cut 1", "000040"),
        ("--date 2027-03-27T20:00:00 --set rtc=false --power-cut 1", "000000"),
        ("--ir 0x45@0.5", "ff0000"),
        ("--send next@0.5 --send next@0.5 --send previous@0.5", "0000ff"),
    ] {
        assert_eq!(last_color(flags), color, "{flags}");
    }
    succeeds(
        &folder,
        "preview --seconds 0.5 --gif a.gif --date 2027-03-27T20:00:00 --ir 69@0.1 --send on@0.1 --power-cut 0.3",
    );
    fails(&folder, "sim --seconds 1 --date 2027-03-27T20:00:00Z", 2, "with no zone");
    fails(&folder, "sim --seconds 1 --send of@1", 1, "did you mean `o");
    fails(&folder, "sim ring --seconds 1 --send on@1", 1, "pixel");
    fails(&folder, "sim pixel --seconds 1 --ir 1@1", 1, "ir=true");
}

#[test]
fn send_prints_what_upload_does_and_refuses_what_the_project_lacks() {
    let folder = folder_with(&[("glowgate.toml", PROJECT)]);
    let printed = succeeds(&folder, "send --print show 1 control color=red off");
    assert_eq!(printed, succeeds(&folder, "upload --print --show 1 --control color=red --off"));
    assert_eq!(succeeds(&folder, "send --print level -10 toggle time").lines().count(), 3);
    fails(&folder, "send --print on show Rde", 1, "did you mean `Red`?");
    fails(&folder, "send --print control speed=1", 1, "no show has a control `speed`");
    fails(&folder, "send --print text Hello there", 1, "has no text");
    fails(&folder, "send on --port nowhere", 1, "nowhere");
    fails(&folder, "status --port nowhere", 1, "nowhere");
}
