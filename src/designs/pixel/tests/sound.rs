//! The spectrum, the gain and the squelch: on the model, and at the pins.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::isa::{ARRAY_MARK, SOUND_WORDS};
use crate::led::color::Rgb;
use crate::sim::parts::microphone::MicrophoneKind;
use crate::sim::sound::{DrumStyle, Sound, tone_peak};
use crate::sim::stimulus::{Action, ButtonId, Stimulus};
use std::f64::consts::TAU;

/// In Hz, typed here apart from the library's.
#[rustfmt::skip]
const EDGES: [f64; 33] = [
    31., 44., 56., 81., 106., 131., 169., 215., 254., 332., 410., 488., 605., 723., 879., 996., 1191., 1387., 1582., 1816.,
    2090., 2402., 2754., 3145., 3613., 4121., 4668., 5332., 6035., 6855., 7793., 8809., 9850.,
];
/// The places of what [`analyser`] gives after the bands.
const ENERGY: usize = 32;
const TOP_HZ: usize = 33;
const TOP_SIZE: usize = 34;
const LEVEL: usize = 35;
const MIDDLE_BAND: usize = 36;
/// By then the microphone has settled.
const SETTLED: f64 = 0.12;

fn analysing() -> String {
    let bands: Vec<String> = (0..32).map(|band| format!("frequencyData[{band}]")).collect();
    let rest = [
        "energyAverage",
        "maxFrequency",
        "maxFrequencyMagnitude",
        "soundLevel()",
        "soundBand(900, 1100)",
        "onset()",
        "bpm()",
    ];
    measuring(&bands.iter().map(String::as_str).chain(rest).collect::<Vec<&str>>())
}

fn analyser(settings: &str) -> Hardware {
    playing(&format!("microphone = true; leds = 39; {settings}"), &[&analysing()])
}

fn tone(hz: f64, db_spl: f64, seconds: f64) -> Sound {
    let samples = (0..(seconds * 48_000.0) as u32).map(|index| (TAU * hz * f64::from(index) / 48_000.0).sin() as f32);
    Sound::of_samples(samples.collect(), 48_000, db_spl)
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn most(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

fn is_near(value: f64, wanted: f64, share: f64) -> bool {
    (value / wanted - 1.0).abs() <= share
}

#[test]
fn a_tone_anywhere_in_a_band_is_strongest_there_at_its_true_size_and_pitch() {
    let hardware = analyser("mic_gain = 0");
    for (band, along) in (0..32).flat_map(|band| [0.1, 0.5, 0.9].map(|along| (band, along))) {
        let hz = EDGES[band] + along * (EDGES[band + 1] - EDGES[band]);
        let (_, heard) = measured(&hardware, &hearing(tone(hz, 94.0, 0.2), 0.19)).pop().unwrap();
        let is_right = heard[band] == most(&heard[..32])
            && is_near(heard[band], 0.2, 0.08)
            && is_near(heard[band], 4.0 * heard[ENERGY], 0.25)
            && (heard[TOP_HZ] - hz).abs() < 6.0
            && heard[TOP_SIZE] == heard[band];
        assert!(is_right, "{hz} Hz: {heard:.3?}");
        let far = (0..32_usize).filter(|other| other.abs_diff(band) > 4).map(|other| heard[other]);
        assert!(far.fold(0.0, f64::max) < 0.02, "{hz} Hz: {heard:.3?}");
    }
}

#[test]
fn a_fixed_gain_is_in_decibels_and_the_loudest_sound_does_not_wrap_round() {
    for (gain_db, db_spl, wanted) in [(40, 54.0, 0.2), (-20, 114.0, 0.2), (-26, 119.9, 0.2), (60, 130.0, 1.0)] {
        let frames = measured(&analyser(&format!("mic_gain = {gain_db}")), &hearing(tone(1100.0, db_spl, 0.2), 0.19));
        let heard = &frames.last().unwrap().1;
        assert!(is_near(heard[15], wanted, 0.08) && is_near(heard[TOP_HZ], 1100.0, 0.01), "{gain_db}: {heard:.3?}");
        assert!(heard[..=ENERGY].iter().all(|value| (0.0..=1.0).contains(value)), "{gain_db}: {heard:.3?}");
    }
}

#[test]
fn nothing_from_above_ten_kilohertz_folds_down() {
    let hardware = analyser("mic_gain = 0");
    for hz in (10_050..22_000).step_by(293) {
        let (_, heard) = measured(&hardware, &hearing(tone(hz.into(), 94.0, 0.2), 0.19)).pop().unwrap();
        assert!(most(&heard[..32]) < 0.2 / 25.0, "{hz} Hz: {heard:.3?}");
    }
}

#[test]
fn a_tone_reaches_half_its_light_within_40_ms() {
    let hardware = playing("microphone = true; mic_gain = 0", &[&measuring(&["frequencyData[15]"])]);
    for start in (0..12).map(|step| 0.2 + f64::from(step) * 0.0019) {
        let sound = medley(&[(Sound::default(), start), (tone(1100.0, 94.0, 0.1), 0.1)]);
        let frames = measured(&hardware, &hearing(sound, 0.3));
        let delay = frames.iter().find(|(_, heard)| heard[0] >= 0.1).unwrap().0 - start;
        assert!((0.005..0.04).contains(&delay), "{delay}");
    }
}

#[test]
fn the_gain_brings_any_music_to_one_level_in_five_seconds_and_keeps_its_beats() {
    let music = |db_spl: f64| (Sound::drum_loop(120.0, DrumStyle::House, 7.0, db_spl), 7.0);
    let frames = measured(&analyser(""), &hearing(medley(&[music(80.0), music(105.0), music(60.0)]), 21.0));
    for start in [0.0, 7.0, 14.0] {
        let energy = during(&frames, start + 5.0..start + 7.0, ENERGY);
        assert!(is_near(mean(&energy), 0.04, 0.2) && most(&energy) > 0.1, "{start}: {}", mean(&energy));
        let level = during(&frames, start + 5.0..start + 7.0, LEVEL);
        assert!(most(&level) > 0.9 && (0.3..0.8).contains(&mean(&level)), "{start}: {}", mean(&level));
    }
}

#[test]
fn the_squelch_is_in_a_weighted_decibels() {
    for (settings, db_spl, is_heard) in
        [("", 43.0, false), ("", 47.0, true), ("squelch_db = 70", 68.0, false), ("squelch_db = 70", 72.0, true)]
    {
        // IEC 61672 takes 19.1 dB from the lowest tone, which the logic's filters can follow only to within 3 dB.
        for (hz, weighting_db) in [(100.0, if is_heard { 19.1 } else { 16.1 }), (1000.0, 0.0), (6000.0, 0.0)] {
            let frames = measured(&analyser(settings), &hearing(tone(hz, db_spl + weighting_db, 0.5), 0.5));
            let energy = during(&frames, 0.3..0.5, ENERGY);
            assert!(energy.iter().all(|&energy| (energy > 0.0) == is_heard), "{hz} Hz at {db_spl}: {energy:?}");
        }
    }
}

const THIRDS: [&str; 3] = ["soundBand(30, 150)", "soundBand(300, 2000)", "soundBand(4000, 9000)"];

fn thirds(sound: Sound, seconds: f64) -> Vec<(f64, Vec<f64>)> {
    measured(&playing("microphone = true; leds = 3; fps = 60", &[&measuring(&THIRDS)]), &hearing(sound, seconds))
}

fn together(sounds: &[Sound], seconds: f64) -> Sound {
    let sum = |frame: u64| sounds.iter().map(|sound| sound.pressure(frame, 48_000.0)).sum::<f64>() / tone_peak(94.0);
    Sound::of_samples((0..(seconds * 48_000.0) as u64).map(|frame| sum(frame) as f32).collect(), 48_000, 94.0)
}

/// About 35 dB(A), with its harmonics and the microphone's own noise.
fn hum(mains_hz: f64, seconds: f64) -> Sound {
    let tones = [(1.0, 59.0), (2.0, 46.0), (3.0, 40.0)].map(|(harmonic, db)| tone(mains_hz * harmonic, db, seconds));
    together(&tones, seconds).with_noise(30.0)
}

#[test]
fn a_room_that_hums_is_dark_and_its_hum_is_no_bass_once_something_is_heard() {
    for mains_hz in [50.0, 60.0] {
        let whistle = medley(&[(Sound::default(), 2.0), (tone(1000.0, 55.0, 1.0), 1.0)]);
        let frames = thirds(together(&[hum(mains_hz, 3.0), whistle], 3.0), 3.0);
        assert!((0..3).all(|third| most(&during(&frames, 0.0..2.0, third)) == 0.0), "{mains_hz}");
        let [bass, middle] = [0, 1].map(|third| most(&during(&frames, 2.1..3.0, third)));
        assert!(bass < 0.1 && middle > 0.9, "{mains_hz}: {bass}, {middle}");
    }
}

#[test]
fn deep_rumble_of_38_a_weighted_decibels_is_dark() {
    let frames = thirds(together(&[tone(30.0, 74.0, 2.0), tone(50.0, 66.0, 2.0)], 2.0), 2.0);
    assert_eq!(most(&during(&frames, 0.0..2.0, 0)), 0.0);
}

#[test]
fn quiet_music_shows_in_a_room_that_hums_each_time_that_it_starts() {
    let music = (Sound::drum_loop(120.0, DrumStyle::House, 2.0, 52.0), 2.0);
    let parts = medley(&[(Sound::default(), 2.0), music.clone(), (Sound::default(), 3.0), music]);
    let frames = thirds(together(&[hum(60.0, 8.1), parts], 8.1), 8.1);
    for third in 0..3 {
        let [first, paused, again] =
            [3.0..4.0, 6.2..7.0, 7.0..8.1].map(|seconds| most(&during(&frames, seconds, third)));
        assert!(first > 0.5 && paused == 0.0 && again > 0.5, "{third}: {first}, {paused}, {again}");
    }
}

#[test]
fn each_band_is_back_within_five_seconds_of_a_clap() {
    let music = Sound::drum_loop(120.0, DrumStyle::House, 11.0, 62.0);
    let clap = medley(&[(Sound::default(), 4.0), (Sound::default().with_noise(100.0), 0.04)]);
    let frames = thirds(together(&[music, clap], 11.0), 11.0);
    for third in 0..3 {
        let [before, after] = [2.0..4.0, 9.0..11.0].map(|seconds| mean(&during(&frames, seconds, third)));
        assert!(after > 0.7 * before, "{third}: {before}, {after}");
    }
}

/// A second of a tone, a minute of a microphone's own noise, and the tone again.
fn tone_and_silence() -> Stimulus {
    let note = (tone(1000.0, 80.0, 1.0), 1.0);
    let mut stimulus = hearing(medley(&[note.clone(), (Sound::default(), 60.0), note]).with_noise(33.0), 61.1);
    stimulus.surroundings.microphone = MicrophoneKind::Sph0645;
    stimulus
}

#[test]
fn in_a_minute_of_silence_all_is_zero_and_the_gain_stands_still() {
    let frames = measured(&analyser("fps = 30"), &tone_and_silence());
    assert!((0..39).all(|place| most(&during(&frames, 2.2..61.0, place)) == 0.0));
    let [before, after] = [0.9..0.98, 61.05..61.1].map(|seconds| mean(&during(&frames, seconds, ENERGY)));
    assert!(before > 0.03 && is_near(after, before, 0.08), "{before}, {after}");
}

#[test]
fn levels_rise_at_once_and_fall_slowly_and_a_band_hears_only_its_own() {
    let sound = medley(&[(Sound::default(), 0.3), (tone(1000.0, 100.0, 0.3), 0.3), (tone(4000.0, 100.0, 1.0), 1.0)]);
    let frames = measured(&analyser("mic_gain = 0"), &hearing(sound, 2.5));
    for (place, ends) in [(LEVEL, 1.6), (MIDDLE_BAND, 0.6)] {
        assert!(during(&frames, 0.35..0.6, place).iter().all(|&level| level > 0.85), "{place}");
        assert!(
            during(&frames, ends + 0.1..ends + 0.15, place).iter().all(|level| (0.3..0.8).contains(level)),
            "{place}"
        );
        assert!(most(&during(&frames, ends + 0.8..ends + 0.9, place)) < 0.01, "{place}");
    }
}

#[test]
fn a_pattern_finds_the_microphone_by_its_presets_and_may_use_the_new_names_itself() {
    let effect = format!(
        "export var light = -1, energyAverage = -1\nbpm = 77\nfunction onset() {{ return 5 }}\n{}",
        measuring(&["light", "energyAverage", "bpm", "onset()", "soundLevel()"])
    );
    for (settings, wanted) in [("microphone = true", [0, 0, 77, 5, 0]), ("", [-1, -1, 77, 5, 0])] {
        let frames = measured(&playing(&format!("leds = 5; {settings}"), &[&effect]), &lasting(60 * MS));
        assert!(frames.len() > 2 && frames.iter().all(|(_, seen)| *seen == wanted.map(f64::from)), "{frames:?}");
    }
}

/// Each LED is as bright as its band, and the blue has the low bits.
const BANDS: &str = "export function render(index) {
  var size = index < 32 ? frequencyData[index] : index == 32 ? energyAverage : index == 33 ? onset() : beatPhase()
  rgb(size, size * 256 % 1, (maxFrequency + soundLevel()) * 256 % 1)
}";
const AT_PINS: &str = "microphone = true; leds = 35; dither = false; current_limit_ma = 0; fade_seconds = 0";

#[test]
#[ignore = "needs Verilator"]
fn at_the_pins_each_band_has_its_tone_and_none_has_one_above_them() {
    // The bass's bands are found in a longer window.
    let seconds = |band: usize| if band < 6 { 0.105 } else { 0.04 };
    let middles = (0..32).map(|band| ((EDGES[band] + EDGES[band + 1]) / 2.0, seconds(band)));
    let tones: Vec<(f64, f64)> = middles.rev().chain([(15_000.0, seconds(0))]).collect();
    let parts = tones.iter().map(|&(hz, seconds)| (tone(hz, 94.0, seconds), seconds));
    let parts: Vec<(Sound, f64)> = [(Sound::default(), SETTLED)].into_iter().chain(parts).collect();
    let stimulus = hearing(medley(&parts), parts.iter().map(|(_, seconds)| seconds).sum::<f64>() + 0.01);
    let shown = refreshes(&playing(&format!("{AT_PINS}; mic_gain = 0"), &[BANDS]), &stimulus, On::Verilog);
    let mut ends = SETTLED;
    for (number, (hz, seconds)) in tones.into_iter().enumerate() {
        ends += seconds;
        let picture = &shown.iter().rfind(|&&(time_us, _)| (time_us as f64) < (ends + 0.004) * 1e6).unwrap().1;
        let reds: Vec<u8> = picture[..32].iter().map(|led| led.0[0]).collect();
        let brightest = *reds.iter().max().unwrap();
        match 31_usize.checked_sub(number) {
            Some(band) => assert!(reds[band] == brightest && (46..=56).contains(&brightest), "{hz} Hz: {reds:?}"),
            None => assert!(brightest <= 2, "{hz} Hz: {reds:?}"),
        }
    }
}

#[test]
#[ignore = "needs Verilator"]
fn at_the_pins_every_microphone_gives_the_models_pictures_of_quiet_and_of_clipped_music() {
    use MicrophoneKind::*;
    let hardware = playing(AT_PINS, &[BANDS]);
    for (kind, db_spl, on) in
        [(Inmp441, 60.0, On::Verilog), (Sph0645, 122.0, On::Collisions), (Absent, 94.0, On::Verilog)]
    {
        let mut stimulus = hearing(Sound::drum_loop(400.0, DrumStyle::House, 1.0, db_spl).with_noise(33.0), 0.24);
        stimulus.surroundings.microphone = kind;
        let pictures = changes(refreshes(&hardware, &stimulus, on)).len();
        assert!(if kind == Absent { pictures == 1 } else { pictures > 4 }, "{kind:?}: {pictures}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn at_the_pins_a_press_during_the_analysis_and_a_show_that_forges_arrays_spoil_nothing() {
    // It stores over all of the sound program, through a number that passes for an array of those words.
    let forged = f64::from((SOUND_WORDS.len() as u32) << 16 | ARRAY_MARK | SOUND_WORDS.start as u32) / 65536.0;
    let vandal = format!(
        "var all = {forged} + time(1) * 0 + (random(1) > 2)\nfor (var i = 0; i < 4096; i++) all[i] = 1\n\
         export function render() {{ rgb(0, 0, all[4095] == 1); if (frames++ > 1) sequencerNext() }}"
    );
    let hardware = playing(&format!("{AT_PINS}; fps = 1000"), &[BANDS, &vandal]);
    let mut stimulus = hearing(Sound::demo(), 0.22);
    let analysed = changes(modelled(&hardware, &stimulus)).into_iter().find(|&(time_us, _)| time_us > 140 * MS);
    stimulus.events.push(at(analysed.unwrap().0 - 2 * MS, Action::Press(ButtonId::Pattern)));
    let after =
        changes(refreshes(&hardware, &stimulus, On::Verilog)).into_iter().filter(|&(time_us, _)| time_us > 170 * MS);
    assert!(after.filter(|(_, picture)| picture.iter().any(|led| led.0[0] > 0)).count() > 1);
}

#[test]
#[ignore = "needs Verilator"]
fn at_the_pins_a_panel_listens_through_a_change_of_show() {
    let hardware = playing("microphone = true; chip = 'hub75'; height = 16; width = 16", &[GREEN, BANDS]);
    let stimulus =
        Stimulus { events: vec![at(100 * MS, Action::Press(ButtonId::Pattern))], ..hearing(Sound::demo(), 0.17) };
    let shown = changes(refreshes(&hardware, &stimulus, On::Verilog));
    assert!(shown.len() > 3 && shown[0].1[0] == Rgb([0, 255, 0]));
}

#[test]
#[ignore = "needs Verilator, and half an hour; `make prove` runs it"]
fn at_the_pins_silence_stays_dark_for_a_whole_minute() {
    let shown = refreshes(&playing(&format!("{AT_PINS}; fps = 30"), &[BANDS]), &tone_and_silence(), On::Verilog);
    let lit = shown.iter().filter(|(_, picture)| picture.iter().any(|&led| led != Rgb::BLACK));
    let (before, after): (Vec<u64>, Vec<u64>) =
        lit.map(|(time_us, _)| time_us / MS).partition(|&time_ms| time_ms < 2200);
    assert!(!before.is_empty() && after.first().is_some_and(|&time_ms| time_ms >= 61_000), "{after:?}");
}

#[test]
fn a_band_moves_as_far_in_dense_music_as_in_sparse_and_a_steady_tone_stays_steady() {
    let drums = Sound::drum_loop(120.0, DrumStyle::House, 8.0, 70.0);
    // Like rock, it never falls under half its loudness.
    let noise = Sound::default().with_noise(80.0);
    let swelling =
        |frame: u64| noise.pressure(frame, 48_000.0) * (0.75 + 0.25 * (frame as f64 / 3000.0).sin()) / tone_peak(94.0);
    let wall_of_sound = Sound::of_samples((0..8 * 48_000).map(|frame| swelling(frame) as f32).collect(), 48_000, 94.0);
    for (sound, thirds_with_sound) in [(drums, [0, 2]), (wall_of_sound, [1, 2])] {
        let frames = thirds(sound, 8.0);
        for third in thirds_with_sound {
            let mut levels = during(&frames, 4.0..8.0, third);
            levels.sort_by(f64::total_cmp);
            let [low, high] = [1, 9].map(|tenths| levels[levels.len() * tenths / 10]);
            assert!(high - low > 0.6, "{third}: from {low} to {high}");
        }
    }
    for db_spl in [70.0, 100.0] {
        let faint = playing("microphone = true; mic_gain = 0; leds = 3; fps = 60", &[&measuring(&THIRDS)]);
        let levels = during(&measured(&faint, &hearing(tone(1000.0, db_spl, 6.0), 6.0)), 0.5..6.0, 1);
        assert!(levels[0] > 0.0 && levels.iter().all(|level| is_near(*level, levels[0], 0.05)), "{db_spl}");
    }
}
