//! Colours in `controls`, as hex digits and by name.

use super::support::*;
use crate::designs::Controls;
use crate::designs::pixel::settings::Pixel;
use crate::project::Project;
use crate::settings::control::ControlValue;

const PICKERS: &str = "var a = array(3), b = array(3)
export function rgbPickerFirst(x, y, z) { a[0] = x; a[1] = y; a[2] = z }
export function hsvPickerSecond(x, y, z) { b[0] = x; b[1] = y; b[2] = z }
export function sliderSpeed(v) {}
export function render(index) { index ? hsv(b[0], b[1], b[2]) : rgb(a[0], a[1], a[2]) }";

fn load(show: &str) -> anyhow::Result<Project> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.js"), PICKERS).unwrap();
    project_in(
        folder.path(),
        &format!("design = 'pixel'\nleds = 2\ndither = false\ncurrent_limit_ma = 0\n[[show]]\n{show}"),
    )
}

#[test]
fn a_screens_colour_becomes_the_same_light_through_either_picker() {
    for (color, light) in [
        ("#ff8000", [255, 56, 0]),
        ("#F80", [255, 64, 0]),
        ("#2080c0", [3, 56, 137]),
        ("#40c080", [12, 137, 56]),
        ("#c02080", [137, 3, 56]),
        ("#808080", [56, 56, 56]),
        ("warm-white", [255, 153, 51]),
        ("Warm White", [255, 153, 51]),
    ] {
        let controls = format!("controls = {{ first = '{color}', hsvPickerSecond = '{color}' }}");
        let hardware = load(&format!("effect = 'a.js'\n{controls}")).unwrap().hardware;
        let frames = collect(|sink| hardware.design.play_model(hardware.rate(), &lasting(30 * MS), sink));
        for led in &frames[0].1 {
            assert!(led.0.iter().zip(light).all(|(&shown, wanted)| shown.abs_diff(wanted) <= 1), "{color}: {led}");
        }
    }
}

#[test]
fn a_text_and_an_upload_take_colours_too() {
    let content = |color: &str| {
        let project = load(&format!("text = 'a'\ncontrols = {{ color = {color} }}")).unwrap();
        project.hardware.flash_content().unwrap()
    };
    assert_eq!(content("'cyan'"), content("[0.5, 1, 1]"));

    let hardware = load("effect = 'a.js'").unwrap().hardware;
    let given = |name: &str| [(name.to_owned(), ControlValue::Color([0.0, 1.0, 1.0]))];
    let values = |name: &str| design::<Pixel>(&hardware).control_values("breathe".as_ref(), &given(name));
    assert_eq!(values("color").unwrap(), [("color".to_owned(), vec![0.5, 1.0, 1.0])]);
    assert!(values("depth").unwrap_err().to_string().contains("`depth` takes no colour"));
}

#[test]
fn a_wrong_colour_is_an_error_at_its_line() {
    for (control, cause) in [
        ("speed = 'red'", "`speed` takes no colour"),
        ("first = 'ornage'", "did you mean `orange`?"),
        ("first = '#ff80'", "six hex digits or three"),
        ("first = 'ff8000'", "did you mean \"#ff8000\"?"),
        ("speed = '0.5'", "without quotes"),
    ] {
        let error = load(&format!("effect = 'a.js'\n[show.controls]\n{control}")).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("test.toml:8:9"), "{error}");
    }
}
