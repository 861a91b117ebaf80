//! Pictures, text, and the current that they draw.

use super::*;

/// The LEDs that a cube lights for a picture of one lit row.
fn top_row(settings: &str, width: u32, height: u32) -> Vec<String> {
    let folder = tempdir().unwrap();
    draw(
        &folder,
        "a.png",
        width,
        &(0..width * height).map(|place| if place < width { 255 } else { 0 }).collect::<Vec<_>>(),
    );
    let sets: String = settings.split(' ').map(|setting| format!(" --set {setting}")).collect();
    let trace = succeeds(&folder, &format!("sim cube --seconds 0.01 --image a.png --set width={width}{sets}"));
    trace.lines().next().unwrap().split(' ').skip(1).map(|change| change.replace("=ffffff", "")).collect()
}

#[test]
fn the_cube_takes_a_matrix_wired_in_any_way() {
    assert_eq!(top_row("strings=1 leds=6 wired_by=columns serpentine=true", 3, 2), ["0.0", "0.3", "0.4"]);
    assert_eq!(top_row("strings=1 leds=6 wired_by=columns first_corner=bottom-right", 3, 2), ["0.1", "0.3", "0.5"]);
    assert_eq!(top_row("strings=2 leds=4 tiles=[2,1]", 4, 2), ["0.0", "0.1", "1.0", "1.1"]);
    assert_eq!(top_row("strings=3 leds=2 wired_by=columns serpentine=true", 3, 2), ["0.0", "1.0", "2.0"]);
    fails(&tempdir().unwrap(), "emit cube --set tiles=[3,0]", 1, "not equal tiles");
}

#[test]
fn a_dark_picture_and_an_animation_that_cannot_play_are_warned_of() {
    let folder = tempdir().unwrap();
    draw(&folder, "black.png", 32, &[0; 1024]);
    draw(&folder, "white.webp", 32, &[255; 1024]);
    succeeds(&folder, "preview cube --strings 4 --seconds 0.2 --size 32 --gif moving.gif");
    for design in ["wand", "cube", "panel"] {
        let warning = |image: &str| warns(&folder, &format!("emit {design} --image {image}"));
        assert!(warning("black.png").contains("black.png lights no LED") && warning("white.webp").is_empty());
        assert_eq!(warning("moving.gif").contains("`pixel`"), design != "cube");
    }
}

#[test]
#[ignore = "needs the DejaVu fonts"]
fn a_font_file_draws_what_the_built_in_font_lacks() {
    let folder = tempdir().unwrap();
    fails(&folder, "emit wand --text ♥", 1, "set `font`");
    let font = "--set font=/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
    let trace =
        succeeds(&folder, &format!("sim wand --text ♥ {font} --set text_color=red --press pattern@0 --seconds 0.1"));
    assert!(trace.contains("0.36=ff0000"));
    fails(&folder, &format!("emit wand --text 光 {font}"), 1, "the font has no");
}

#[test]
fn current_goes_by_the_chip_and_is_given_for_every_designs_content() {
    let folder = folder_with(&[("white.glow", "led all white")]);
    draw(&folder, "white.png", 32, &[255; 1024]);
    let cases = [
        ("ring", "chip = 'ws2815'\nleds = 100\npatterns = ['white.glow']", "1.2 A at 12 V", false),
        ("ring", "chip = 'sk6812-rgbw'\nleds = 100\npatterns = ['white.glow']", "1719 mA", true),
        ("cube", "images = ['white.png']", "225.3 A", true),
        ("wand", "images = ['white.png']", "3960 mA", true),
        ("panel", "images = ['white.png']", "3840 mA", true),
    ];
    for (design, settings, peak, overloads_usb) in cases {
        fs::write(folder.path().join("p.toml"), format!("design = '{design}'\n{settings}")).unwrap();
        let Outcome { out, err, .. } = run_in(folder.path(), "check p.toml");
        assert!(out.contains(&format!("current: {peak}")) && err.contains("USB") == overloads_usb, "{out}{err}");
    }
}

#[test]
fn a_gif_of_the_cube_or_of_a_long_show_is_small_enough_to_post() {
    let folder = tempdir().unwrap();
    for line in ["preview cube --gif a.gif", "preview ring --seconds 60 --gif a.gif"] {
        succeeds(&folder, line);
        assert!(fs::metadata(folder.path().join("a.gif")).unwrap().len() < 5_000_000, "{line}");
    }
}
