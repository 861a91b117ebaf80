//! Onsets, the tempo and the beat's phase.

use super::support::*;
use crate::designs::Hardware;
use crate::sim::sound::{DrumStyle, Sound};

const TEMPO: usize = 0;
const PHASE: usize = 1;
const ONSET: usize = 2;

fn tracking() -> String {
    measuring(&["bpm()", "beatPhase()", "onset()"])
}

fn tracker() -> Hardware {
    playing("microphone = true; leds = 3; dither = false", &[&tracking()])
}

/// The times of the frames in which the phase begins again.
fn beats(frames: &[(f64, Vec<f64>)], from: f64) -> Vec<f64> {
    let wraps = frames.windows(2).filter(|pair| pair[1].1[PHASE] < pair[0].1[PHASE] && pair[1].0 > from);
    wraps.map(|pair| pair[1].0).collect()
}

#[test]
fn after_eight_seconds_of_drums_the_tempo_and_the_beats_are_true() {
    let hardware = tracker();
    let loops =
        [80.0, 92.0, 104.0, 117.0, 128.0, 140.0, 151.0, 160.0].into_iter().zip([60.0, 105.0, 85.0].into_iter().cycle());
    let usual = loops.flat_map(|own| [DrumStyle::House, DrumStyle::Rock].map(|style| (own, style)));
    // These are easily taken for their half or their double.
    let doubtful =
        [((160.0, 85.0), DrumStyle::Backbeat), ((80.0, 85.0), DrumStyle::Disco), ((85.0, 70.0), DrumStyle::Disco)];
    for ((bpm, db_spl), style) in usual.chain(doubtful) {
        let frames = measured(&hardware, &hearing(Sound::drum_loop(bpm, style, 11.0, db_spl).with_noise(33.0), 11.0));
        let (tempos, beats) = (during(&frames, 8.0..11.0, TEMPO), beats(&frames, 8.0));
        assert!(tempos.iter().all(|tempo| (tempo / bpm - 1.0).abs() < 0.02), "{style:?} at {bpm}: {}", tempos[0]);
        let error = |time: &f64| time - (time * bpm / 60.0).round() * 60.0 / bpm;
        let errors: Vec<f64> = beats.iter().map(error).collect();
        assert!((beats.len() as f64 - bpm / 20.0).abs() <= 1.0, "{style:?} at {bpm}: {beats:?}");
        assert!(errors.iter().all(|error| error.abs() < 0.04), "{style:?} at {bpm}: {errors:.3?}");
    }
}

#[test]
fn a_metronome_has_its_own_tempo_from_one_end_of_the_range_to_the_other() {
    let hardware = tracker();
    for bpm in [61.0, 174.0, 198.0] {
        let tick = (Sound::drum_loop(20.0, DrumStyle::Rock, 1.0, 85.0), 60.0 / bpm);
        let frames = measured(&hardware, &hearing(medley(&vec![tick; 34]), 10.0));
        let tempos = during(&frames, 8.0..10.0, TEMPO);
        assert!(tempos.iter().all(|tempo| (tempo / bpm - 1.0).abs() < 0.02), "{bpm}: {}", tempos[0]);
    }
}

#[test]
fn an_onset_is_one_at_a_hit_and_falls_and_the_tempo_ends_with_the_music() {
    let hit = (Sound::drum_loop(20.0, DrumStyle::Rock, 0.5, 85.0), 0.5);
    let frames =
        measured(&tracker(), &hearing(medley(&[&[(Sound::default(), 0.5)], &vec![hit; 12][..]].concat()), 10.0));
    for time in (1..=12).map(|number| f64::from(number) * 0.5) {
        assert!(during(&frames, time..time + 0.05, ONSET).contains(&1.0), "{time}");
        assert!(
            during(&frames, time + 0.12..time + 0.16, ONSET).iter().all(|onset| (0.3..0.8).contains(onset)),
            "{time}"
        );
        assert!(during(&frames, time + 0.3..time + 0.5, ONSET).iter().all(|&onset| onset == 0.0), "{time}");
    }
    assert!(during(&frames, 6.0..7.0, TEMPO).iter().all(|tempo| (tempo - 120.0).abs() < 2.0));
    assert!([TEMPO, PHASE].iter().all(|&place| during(&frames, 9.0..10.0, place).iter().all(|&value| value == 0.0)));
}

#[test]
fn the_tempo_and_the_gain_are_the_same_after_slow_frames_and_shows_that_do_not_listen() {
    // Its first lines, and each of its three later frames, take 1.6 s.
    let slow = "function wait() { for (var i = 0; i < 533; i++) for (var j = 0; j < 20000; j++); }
        wait()\nexport function beforeRender() { if (frames == 4) sequencerNext(); if (frames++) wait() }\nexport function render() {}";
    let reporting = measuring(&["bpm()", "beatPhase()", "energyAverage"]);
    let stimulus = hearing(Sound::drum_loop(133.0, DrumStyle::House, 8.0, 65.0), 8.0);
    let [always, afterwards] = [&[&reporting[..]][..], &[slow, &reporting]]
        .map(|effects| measured(&playing("microphone = true; leds = 3", effects), &stimulus));
    let first = afterwards[4].0;
    assert!((5.3..7.1).contains(&first), "{first}");
    let tempos = |frames: &[(f64, Vec<f64>)]| {
        let mut tempos = during(frames, 7.2..8.0, TEMPO);
        tempos.dedup();
        tempos
    };
    assert!(tempos(&always) == tempos(&afterwards) && (afterwards[4].1[TEMPO] - 133.0).abs() < 2.0);
    // The gain shows in the hits. The quiet between them is not alike, so this is a root mean square.
    let rms = |frames: &[(f64, Vec<f64>)]| {
        let energy = during(frames, first..first + 0.9, 2);
        (energy.iter().map(|value| value * value).sum::<f64>() / energy.len() as f64).sqrt()
    };
    assert!((rms(&afterwards) / rms(&always) - 1.0).abs() < 0.1);
}
