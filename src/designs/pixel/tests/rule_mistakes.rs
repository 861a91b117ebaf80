//! What is said of rules that are wrong, or cannot be meant.

use super::support::*;
use std::path::Path;

/// The errors or else the warnings, for a project in which these lines begin at line 5.
fn said(settings: &str, lines: &str) -> String {
    let text = format!(
        "design = 'pixel'\n{settings}\nshow = [{{ effect = 'fire' }}, {{ effect = 'solid', name = 'Lamp' }}]\n[[rule]]\n{lines}"
    );
    let text = text.replace(';', "\n");
    project_in(Path::new("."), &text).map_or_else(|error| format!("{error:#}"), |project| project.warnings.to_string())
}

#[test]
fn a_wrong_rule_is_an_error_at_its_line_that_says_what_to_write() {
    for (lines, line, wanted) in [
        ("at = '23:00'; do = 'show Lmap'", 6, "did you mean `Lamp`"),
        ("at = '23:00'; do = 'Lamp'", 6, "write \"show Lamp\""),
        ("at = '23:00'; do = 'level 0'", 6, "the command is `off`"),
        ("at = '23:00'; do = ['show fire', 'control sped=1']", 6, "did you mean `speed`"),
        ("at = '23:00'; do = 'text Hi'", 6, "only a computer"),
        ("at = '25:00'; do = 'on'", 5, "\"17:30\""),
        ("at = 23:00:00; do = 'on'", 5, "in quotes"),
        ("at = 'sunset'; do = 'on'", 5, "`latitude = 51.5`"),
        ("at = 'sunset - 20'; do = 'on'", 5, "with the unit"),
        ("at = '23:00'; days = ['mo']; do = 'on'", 6, "mon, tue"),
        ("at = '23:00'; dates = ['31-12', '01-06']; do = 'on'", 6, "the month and then the day"),
        ("at = '23:00'; pin = 26; do = 'on'", 6, "both `at` and `pin`"),
        ("at = '23:00'; do = 'on'; rtc = true", 7, "above the first"),
        ("at = '23:00'; goes = 'high'; do = 'on'", 6, "a rule that has `pin`"),
        ("pin = 99; do = 'on'", 5, "99"),
        ("pin = 18; do = 'on'", 5, "used twice"),
        ("pin = 26; goes = 'up'; do = 'on'", 6, "either"),
        ("ir = 0x45; do = 'on'", 5, "`ir = true`"),
        ("pin = 26", 4, "do = \"on\""),
    ] {
        let said = said("time_zone = 'UTC'", lines);
        let place = format!("test.toml:{line}:");
        assert!(said.contains("error") && said.contains(&place) && said.contains(wanted), "{lines}: {said}");
    }
}

#[test]
fn so_is_a_wrong_setting_for_rules() {
    for (setting, wanted) in [
        ("time_zone = 'London'", "did you mean `Europe/London`"),
        ("latitude = 151.2", "from -90 to 90"),
        ("power_on = 'last'", "remember = true"),
        ("timer = { on = '17:00', off = '23:00' }", "[[rule]]"),
    ] {
        let said = said(setting, "pin = 26; do = 'on'");
        assert!(said.contains("error") && said.contains("test.toml:2:") && said.contains(wanted), "{setting}: {said}");
    }
}

#[test]
fn a_rule_that_cannot_do_what_is_meant_gets_a_warning() {
    const ARCTIC: &str = "time_zone = 'Europe/Oslo'; latitude = 69.6; longitude = 19";
    for (settings, lines, wanted) in [
        (ARCTIC, "at = 'sunset'; dates = ['06-10', '06-30']; do = 'on'", "can never fire"),
        (ARCTIC, "at = '12:00'; between = ['18:00', '06:00']; do = 'on'", "can never fire"),
        ("", "pin = 26; goes = 'high'; do = 'show Lamp'; for = '2min'", "power_on = \"off\""),
        ("", "at = '23:00'; do = 'off'", "daylight saving"),
        ("clock = 'internal'; rtc = true", "pin = 26; do = 'on'", "no serial port"),
        (
            "time_zone = 'America/New_York'; latitude = 40.7; longitude = 74",
            "at = 'sunset'; do = 'on'",
            "west of Greenwich",
        ),
    ] {
        let said = said(settings, lines);
        assert!(said.starts_with("warning") && said.contains(wanted), "{lines}: {said}");
    }
    assert_eq!(said(ARCTIC, "at = '5:30 PM'; days = ['Saturday']; do = ['Show lamp', 'level 40%']"), "");
}
