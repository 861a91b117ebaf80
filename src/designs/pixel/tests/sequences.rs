//! Sequences as Vixen writes them, and sequences for RGBW LEDs.

use super::support::*;
use crate::led::color::Rgb;
use crate::project::Project;

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// `settings` are separated by `;`, and `keys` are the show's own.
fn load(file: &[u8], settings: &str, keys: &str) -> anyhow::Result<Project> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.fseq"), file).unwrap();
    let toml = format!(
        "design = 'pixel'; dither = false; current_limit_ma = 0; {settings}; [[show]]; sequence = 'a.fseq'; {keys}"
    );
    project_in(folder.path(), &toml.replace(';', "\n"))
}

/// Those of the samples' 30 frames of 50 ms.
fn pictures(project: &Project) -> Vec<Vec<Rgb>> {
    let hardware = &project.hardware;
    let frames = collect(|sink| hardware.design.play_model(hardware.rate(), &lasting(1480 * MS), sink));
    changes(frames).into_iter().map(|(_, picture)| picture).collect()
}

fn counting_reds() -> Vec<Vec<Rgb>> {
    (1..=30).map(|red| vec![Rgb([red, 0, 0]); 4]).collect()
}

#[test]
fn vixens_files_are_read_unless_they_are_cut() {
    for name in ["blocks-not-ended.fseq", "one-block-too-many.fseq"] {
        let file = sample(name);
        let project = load(&file, "leds = 4", "").unwrap();
        assert_eq!(pictures(&project), counting_reds(), "{name}");
        assert_eq!(project.warnings.to_string(), "");
        assert!((0..file.len()).all(|length| load(&file[..length], "leds = 4", "").is_err()), "{name}");
    }
}

#[test]
fn a_block_that_ends_early_is_not_taken_for_one_that_was_never_ended() {
    const SECOND_BLOCKS_LENGTH: usize = 44;
    for missing in 1..=8 {
        let mut file = sample("blocks-not-ended.fseq");
        file[SECOND_BLOCKS_LENGTH] -= missing;
        assert!(load(&file, "leds = 4", "").unwrap_err().to_string().contains("cannot be unpacked"));
    }
}

#[test]
fn four_channels_an_led_are_rgbw_and_white_adds_to_the_others() {
    let mut file = sample("rgbw.fseq");
    for (settings, keys) in
        [("leds = 4; channels_per_led = 4", ""), ("leds = 4; channels_per_led = 3", "channels_per_led = 4")]
    {
        let project = load(&file, &format!("chip = 'sk6812-rgbw'; {settings}"), keys).unwrap();
        assert_eq!((pictures(&project), project.warnings.to_string()), (counting_reds(), String::new()));
    }
    let second_led = file.len() - 30 * 16 + 4;
    file[second_led..][..4].copy_from_slice(&[250, 0, 7, 10]);
    let project = load(&file, "leds = 2; first_channel = 5; channels_per_led = 4", "").unwrap();
    assert_eq!(pictures(&project)[0], [Rgb([255, 10, 17]), Rgb([1, 0, 0])]);
    assert!(load(&file, "leds = 4", "channels_per_led = 5").unwrap_err().to_string().contains("3 for RGB, or 4"));
}

#[test]
fn a_sequence_that_may_be_rgbw_gets_a_warning_until_the_project_says() {
    let warns = |name: &str, settings: &str| {
        load(&sample(name), settings, "").unwrap().warnings.to_string().contains("channels_per_led = 4")
    };
    assert!(warns("rgbw.fseq", "leds = 4; chip = 'sk6812-rgbw'"));
    assert!(warns("rgbw.fseq", "leds = 2; chip = 'sk6812-rgbw'"));
    assert!(warns("rgbw.fseq", "leds = 4"));
    assert!(!warns("rgbw.fseq", "leds = 4; chip = 'sk6812-rgbw'; channels_per_led = 3"));
    assert!(!warns("blocks-not-ended.fseq", "leds = 4; chip = 'sk6812-rgbw'"));
    // Nine channels, padded to twelve.
    assert!(!warns("blocks-not-ended.fseq", "leds = 3"));
}

#[test]
fn gamma_applies_to_a_sequence() {
    let project = load(&sample("blocks-not-ended.fseq"), "leds = 4; gamma = 0.5", "").unwrap();
    let reds: Vec<u8> = pictures(&project).iter().map(|picture| picture[0].0[0]).collect();
    let wanted = (1..=30).map(|red| (f64::from(red) * 255.0).sqrt());
    assert!(reds.len() == 30 && reds.iter().zip(wanted).all(|(&red, wanted)| (f64::from(red) - wanted).abs() <= 1.0));
}

#[test]
fn a_sequence_that_is_dark_on_these_leds_says_where_its_light_is() {
    let file = sample("lit-from-601.fseq");
    let warnings = load(&file, "leds = 4", "").unwrap().warnings.to_string();
    assert!(warnings.contains("first light is at channel 601; set `first_channel = 601`"), "{warnings}");
    let advised = load(&file, "leds = 4; first_channel = 601", "").unwrap();
    assert!(advised.warnings.diagnostics.is_empty() && advised.hardware.design.peak_ma() > 0);
}
