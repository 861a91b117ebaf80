use super::*;
use crate::project::all_keys;
use crate::settings::value::Entry;
use toml_edit::DocumentMut;

fn edited(text: &str, edit: impl FnOnce(&mut ProjectText) -> Result<()>) -> String {
    let mut project = ProjectText { text: text.into(), keys: all_keys() };
    edit(&mut project).unwrap();
    project.parsed().unwrap();
    project.text
}

fn path(steps: &str) -> Vec<PathSegment> {
    steps.split('.').map(|step| step.parse().map_or(PathSegment::Key(step.into()), PathSegment::Index)).collect()
}

fn set(text: &str, steps: &str, value: &str) -> String {
    edited(text, |project| project.set(&path(steps), &Entry::typed(value).value))
}

fn unset(text: &str, steps: &str) -> String {
    edited(text, |project| project.unset(&path(steps)))
}

#[test]
fn a_setting_takes_its_placeholders_line_and_gives_it_back() {
    let text = "design = 'ring'\n# About it.\n# leds = 24\n# leds = 99 in the hall\n[pins]\n# led = 18\n";
    let changed = set(text, "leds", "30");
    assert_eq!(changed, text.replace("# leds = 24", "leds = 30"));
    assert_eq!(unset(&changed, "leds"), text);
    assert_eq!(set("leds = 3 # mine\n", "leds", "4"), "leds = 4 # mine\n");
    assert_eq!(set("[pins]\n# leds = 24\n", "leds", "4"), "leds = 4\n[pins]\n# leds = 24\n");
    assert_eq!(unset(&set(text, "pins.led", "2"), "pins.led"), text);
    assert_eq!(set("", "port", "a\"\nb = 1").parse::<DocumentMut>().unwrap().len(), 1);
}

#[test]
fn a_renamed_key_keeps_its_place_and_its_comments_and_replaces_no_other() {
    for text in [
        "[segments]\n# By the path\ndoor = { start = 1, leds = 2 } # mine\n# Up high\nroof = { start = 3 }\n",
        "segments = { door = { start = 1 }, roof = { start = 3 } }\n",
        "# By the path\n[segments.door]\nstart = 1\n\n[segments.roof]\nstart = 3\n",
        "[segments]\n# By the path\ndoor.start = 1\ndoor.leds = 2\nroof.start = 3\n",
    ] {
        let renamed = edited(text, |project| project.rename(&path("segments.door"), "side door"));
        assert_eq!(renamed, text.replace("door", "\"side door\""));
        let mut project = ProjectText { text: text.into(), keys: all_keys() };
        assert!(project.rename(&path("segments.door"), "roof").is_err() && project.text == text);
    }
}

#[test]
fn shows_move_with_their_comments() {
    let (first, second) =
        ("# Dusk\n[[show]]\neffect = 'a' # calm\n", "[[show]]\ntext = 'b'\n[show.controls]\nspeed = 1\n");
    let text = |shows: &str| format!("# leds = 24\n{shows}\n# Pins\n[pins]\n");
    let both = text(&format!("{first}\n{second}"));
    assert_eq!(edited(&both, |project| project.move_item(&path("show"), 0, 1)), text(&format!("{second}\n{first}")));
    assert_eq!(edited(&both, |project| project.remove(&path("show"), 0)), text(&format!("# Dusk\n\n{second}")));
    let pushed =
        |text: &str| edited(text, |project| project.push(&path("show"), &Entry::typed("{effect='c'}").value).map(drop));
    assert_eq!(pushed(&both), text(&format!("{first}\n{second}\n[[show]]\neffect = \"c\"\n")));
    assert_eq!(pushed(&text("")), text("\n[[show]]\neffect = \"c\"\n"));
    let timed = set(&set(&both, "show.0.seconds", "5"), "show.0.controls.speed", "0.5");
    assert_eq!(timed, both.replace("calm\n", "calm\nseconds = 5\ncontrols = { speed = 0.5 }\n"));
    assert_eq!(unset(&unset(&timed, "show.0.controls"), "show.0.seconds"), both);
}

#[test]
fn rows_and_tables_that_go_leave_their_comments() {
    let list = |rows: &[&str]| format!("images = [\n{}]\n", rows.concat());
    let (a, b) = ("  # Dawn\n  'a', # soft\n", "  'b',\n");
    let both = list(&[a, "  'b'\n"]);
    assert_eq!(edited(&both, |project| project.move_item(&path("images"), 0, 1)), list(&[b, a]));
    assert_eq!(edited(&both, |project| project.remove(&path("images"), 1)), list(&[a]));
    assert_eq!(edited(&both, |project| project.remove(&path("images"), 0)), list(&["  # Dawn\n", b]));
    assert_eq!(
        edited(&both, |project| project.push(&path("images"), &Value::Integer(1)).map(drop)),
        list(&[a, b, "  1,\n"])
    );
    assert!(edited("images = ['a', # soft\n 'b']\n", |project| project.remove(&path("images"), 1)).contains("# soft"));
    let (first, second) = ("[[show]]\n# seconds = 9\n", "[[show]]\n# One\n[show.controls]\n  # Two\na = 1\n");
    assert_eq!(
        edited(&[first, second].concat(), |project| project.move_item(&path("show"), 0, 1)),
        [second, first].concat()
    );
    assert_eq!(unset(second, "show.0.controls"), "[[show]]\n# One\n  # Two\n");
}

#[test]
fn a_list_on_one_line_stays_there() {
    let pushed = edited("patterns = 'a' # mine\n", |project| {
        project.push(&path("patterns"), &Value::Text("b".into())).map(drop)
    });
    assert_eq!(pushed, "patterns = ['a', \"b\"] # mine\n");
    assert_eq!(
        edited(&pushed, |project| project.move_item(&path("patterns"), 1, 0)),
        "patterns = [\"b\", 'a'] # mine\n"
    );
    assert_eq!(edited(&pushed, |project| project.remove(&path("patterns"), 0)), "patterns = [\"b\"] # mine\n");
    assert!(ProjectText { text: pushed, keys: Vec::new() }.remove(&path("patterns"), 2).is_err());
}

#[test]
fn a_show_moves_and_goes_with_all_its_layers_and_nothing_else() {
    let layers = "[[show.layer]]\neffect = 'a'\n[[show.layer]]\ntext = 'b'\n[show.layer.controls]\nspeed = 0\n";
    let (segments, first, second) =
        ("[segments]\nroof = { leds = 9 }\n", format!("[[show]]\n{layers}"), "[[show]]\ntext = 'c'\n");
    let text = format!("{segments}{first}{second}");
    assert_eq!(edited(&text, |project| project.move_item(&path("show"), 0, 1)), format!("{segments}{second}{first}"));
    assert_eq!(edited(&text, |project| project.remove(&path("show"), 0)), format!("{segments}{second}"));
    assert_eq!(set(&text, "show.0.seconds", "5min"), text.replacen("[[show]]\n", "[[show]]\nseconds = \"5min\"\n", 1));
    assert_eq!(set(&text, "shuffle", "true"), format!("shuffle = true\n{text}"));
    for between in [segments, "[segments.roof]\nleds = 9\n"] {
        let parted = format!("[[show]]\n{between}{layers}");
        assert_eq!(edited(&parted, |project| project.remove(&path("show"), 0)).trim(), between.trim());
    }
}

#[test]
fn a_table_in_the_middle_of_a_show_stays_when_the_show_moves_or_goes() {
    let (first, second) = ("[[show]]\neffect = 'a'\n", "[[show]]\neffect = 'b'\n");
    let (pins, controls) = ("# Mine\n[pins]\nled = 2\n", "[show.controls]\nspeed = 0.5\n");
    let text = [first, second, pins, controls].join("\n");
    assert_eq!(edited(&text, |project| project.remove(&path("show"), 1)), [first, pins].join("\n"));
    assert_eq!(
        edited(&text, |project| project.move_item(&path("show"), 1, 0)),
        [second, controls, first, pins].join("\n")
    );
}

#[test]
fn an_edit_that_would_change_more_than_was_meant_changes_nothing() {
    let text = "[[show]]\ntext = 'a'\n[[show]]\ntext = 'b'\n";
    let mut project = ProjectText { text: text.into(), keys: Vec::new() };
    let lose_all = |project: &mut ProjectText| project.erase_value(&path("show"));
    assert_eq!(project.checked(|_| Some(()), lose_all).unwrap_err().to_string(), SIDE_EFFECT);
    assert_eq!(project.text, text);
}

#[test]
fn a_show_becomes_its_lowest_layer_and_layers_are_a_list_like_any_other() {
    let (layers, added) = (path("show.0.layer"), Entry::typed("{text='b'}").value);
    let layered = |text: &str| {
        edited(text, |project| {
            project.nest(&layers, &["seconds"]).and_then(|()| project.push(&layers, &added)).map(drop)
        })
    };
    let (own, controls, last) = ("# Calm\neffect = 'a'\n", "controls]\nspeed = 1\n", "[[show]]\ntext = 'c'\n");
    let text = layered(&format!("[[show]]\n{own}seconds = 5\n[show.{controls}{last}"));
    let (lowest, upper) = (format!("[[show.layer]]\n{own}[show.layer.{controls}"), "[[show.layer]]\ntext = \"b\"\n");
    assert_eq!(text, format!("[[show]]\nseconds = 5\n\n{lowest}\n{upper}{last}"));
    let moved = edited(&text, |project| project.move_item(&layers, 0, 1));
    assert_eq!(moved, format!("[[show]]\nseconds = 5\n\n{upper}\n{lowest}{last}"));
    assert!(!edited(&moved, |project| project.remove(&layers, 1)).contains("speed"));
    for text in ["show = { effect = 'a' }", "show = [\n  { effect = 'a', seconds = 1 },\n]", "[show]\neffect = 'a'"] {
        edited(&layered(text), |project| project.move_item(&layers, 1, 0));
    }
}

#[test]
fn a_new_table_does_not_part_the_pins_from_their_placeholders() {
    let rest = "# Shows\n[[show]]\ntext = 'a'\n[pins]\n# led = 18\n";
    let text = set(&format!("leds = 9\n\n{rest}"), "segments.roof", "{ leds = 3 }");
    assert_eq!(text, format!("leds = 9\n\n[segments]\nroof = {{ leds = 3 }}\n\n{rest}"));
}
