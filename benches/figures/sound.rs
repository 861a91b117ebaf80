//! How soon, at what cost and how truly a design follows sound, on its model. Its `sound` table has the `flags` for that.
//!
//! Real music is not part of the project. With `MUSIC=folder`, each `NAME.wav` there that has a `NAME.beats`, with the
//! time of a true beat on each line, is tracked too. `aubiotrack`, from aubio-tools, is run on the same files.

#[allow(dead_code, unused_imports, reason = "only the drums are played here")]
#[path = "../../src/sim/sound/band/mod.rs"]
mod band;

use super::effects::figure;
use super::{Design, Lab};
use anyhow::{Context, Result, ensure};
use band::{DrumStyle, SAMPLE_HZ, drum_loop};
use std::f64::consts::TAU;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Its first LED's red is the beat's phase, and its green the tempo. Its blue is full for a tone of 94 dB SPL.
const PROBE: &str = "export var frequencyData
export function render(index) { if (!index) rgb(beatPhase(), bpm() / 255, frequencyData[15] * 5) }";
const TONE_HZ: f64 = 1100.0;
const HALF_LIGHT: u8 = 128;
/// The tone starts at this many moments, spread over the time between two spectra.
const TONE_STARTS: u32 = 16;
const TONE_SPREAD_SECONDS: f64 = 1.0 / 60.0;

const LOOP_BPMS: [f64; 9] = [80.0, 90.0, 100.0, 110.0, 120.0, 130.0, 140.0, 150.0, 160.0];
const LOOP_SECONDS: f64 = 16.0;
const SETTLING_SECONDS: f64 = 8.0;
/// How near a loop's tempo and beats must be, and those of real music.
const TEMPO_TOLERANCE: f64 = 0.02;
const LOOP_TOLERANCE: f64 = 0.04;
const MUSIC_TOLERANCE: f64 = 0.07;

/// A mono file of 32-bit floats.
fn wav(samples: &[f32]) -> Vec<u8> {
    let bytes = 4 * samples.len() as u32;
    let format = [16, 0x0001_0003, SAMPLE_HZ, 4 * SAMPLE_HZ, 0x0020_0004].map(u32::to_le_bytes).concat();
    let head = [&b"RIFF"[..], &(36 + bytes).to_le_bytes(), b"WAVEfmt ", &format, b"data", &bytes.to_le_bytes()];
    head.concat().into_iter().chain(samples.iter().flat_map(|sample| sample.to_le_bytes())).collect()
}

fn times(text: &str) -> Result<Vec<f64>> {
    text.lines().filter_map(|line| line.split_whitespace().next()).map(|time| Ok(time.parse()?)).collect()
}

fn aubiotrack(file: &Path) -> Result<Vec<f64>> {
    let output = Command::new("aubiotrack").arg("-i").arg(file).output().context("install aubio-tools")?;
    ensure!(output.status.success(), "aubiotrack: {}", String::from_utf8_lossy(&output.stderr));
    times(&String::from_utf8(output.stdout)?)
}

/// The times at which the probe's phase begins again.
fn beats(probed: &[(f64, [u8; 3])]) -> Vec<f64> {
    let wraps = |pair: &&[(f64, [u8; 3])]| pair[0].1[0].saturating_sub(pair[1].1[0]) > HALF_LIGHT && pair[1].1[1] > 0;
    probed.windows(2).filter(wraps).map(|pair| pair[1].0).collect()
}

/// How many true beats have one that was found near them. They are too far apart to share one.
fn hits(truth: &[f64], found: &[f64], tolerance: f64) -> usize {
    truth.iter().filter(|&beat| found.iter().any(|time| (time - beat).abs() <= tolerance)).count()
}

/// Whether a loop's beats, once they have settled, are all found and no others.
fn follows(bpm: f64, found: &[f64]) -> bool {
    let period = 60.0 / bpm;
    let all = (0..).map(|beat| f64::from(beat) * period).take_while(|&time| time < LOOP_SECONDS - period);
    let truth: Vec<f64> = all.filter(|&time| time >= SETTLING_SECONDS).collect();
    let span = truth[0] - period / 2.0 + LOOP_TOLERANCE..truth[truth.len() - 1] + LOOP_TOLERANCE;
    let count = found.iter().filter(|time| span.contains(time)).count();
    count == truth.len() && hits(&truth, found, LOOP_TOLERANCE) == count
}

impl Lab<'_> {
    pub fn sound(&self, designs: &[Design]) -> Result<()> {
        std::fs::write(self.0.join("probe.js"), PROBE)?;
        for (name, table) in designs.iter().filter_map(|design| Some((&design.name, design.table.get("sound")?))) {
            let flags = table["flags"].as_str().context("no flags")?;
            let target = format!("{name} --effect probe.js {flags}");
            println!("\n| Sound | Glowgate | `aubiotrack` |\n| --- | --: | --: |");
            self.latency(&target)?;
            let share = figure(&self.run(&format!("check probe.js {flags}"))?.1, " % of the processor")?;
            println!("| Share of the processor | {share:.1} % | |");
            self.drum_loops(&target)?;
            std::env::var_os("MUSIC").map_or(Ok(()), |folder| self.music(&target, folder.as_ref()))?;
        }
        Ok(())
    }

    /// Each change of the first LED as `sound.wav` plays, with its time in seconds.
    fn probe(&self, target: &str, seconds: f64) -> Result<Vec<(f64, [u8; 3])>> {
        self.run(&format!("sim {target} --sound sound.wav --seconds {seconds} --trace trace"))?;
        let change = |line: &str| {
            let (time_us, color) = line.split_once(" 0.0=")?;
            let [_, red, green, blue] = u32::from_str_radix(color, 16).ok()?.to_be_bytes();
            Some((time_us.parse::<f64>().ok()? / 1e6, [red, green, blue]))
        };
        Ok(self.read("trace")?.lines().filter_map(change).collect())
    }

    fn latency(&self, target: &str) -> Result<()> {
        let mut delays_ms = Vec::new();
        for start in (0..TONE_STARTS).map(|step| 0.5 + TONE_SPREAD_SECONDS * f64::from(step) / f64::from(TONE_STARTS)) {
            let sample =
                |index: u32| (TAU * TONE_HZ * (f64::from(index) / f64::from(SAMPLE_HZ) - start).max(0.0)).sin();
            let samples: Vec<f32> = (0..SAMPLE_HZ).map(|index| sample(index) as f32).collect();
            std::fs::write(self.0.join("sound.wav"), wav(&samples))?;
            let probed = self.probe(&format!("{target} --set mic_gain=0"), 1.0)?;
            let lit = probed.iter().find(|(_, color)| color[2] >= HALF_LIGHT).context("the tone lit nothing")?;
            delays_ms.push(1e3 * (lit.0 - start));
        }
        delays_ms.sort_by(f64::total_cmp);
        println!(
            "| From a tone's start to half its light | {:.0} to {:.0} ms | |",
            delays_ms[0],
            delays_ms[delays_ms.len() - 1]
        );
        Ok(())
    }

    fn drum_loops(&self, target: &str) -> Result<()> {
        let (mut ours, mut theirs, file) = (0, 0, self.0.join("sound.wav"));
        for (style, bpm) in DrumStyle::ALL.into_iter().flat_map(|style| LOOP_BPMS.map(|bpm| (style, bpm))) {
            let samples: Vec<f32> = drum_loop(bpm, style, LOOP_SECONDS).iter().map(|sample| sample / 2.0).collect();
            std::fs::write(&file, wav(&samples))?;
            let probed = self.probe(target, LOOP_SECONDS)?;
            let mut tempos = probed.iter().filter(|&&(time, _)| time >= SETTLING_SECONDS).map(|(_, color)| color[1]);
            if tempos.all(|tempo| (f64::from(tempo) / bpm - 1.0).abs() <= TEMPO_TOLERANCE)
                && follows(bpm, &beats(&probed))
            {
                ours += 1;
            } else {
                eprintln!("missed: {style:?} at {bpm}, as {:?}", probed.last().map(|(_, color)| color[1]));
            }
            theirs += usize::from(follows(bpm, &aubiotrack(&file)?));
        }
        let count = DrumStyle::ALL.len() * LOOP_BPMS.len();
        println!("| Of {count} drum loops, those with every beat within 40 ms | {ours} | {theirs} |");
        Ok(())
    }

    fn music(&self, target: &str, folder: &Path) -> Result<()> {
        let paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>>>()?;
        let labels: Vec<&PathBuf> =
            paths.iter().filter(|path| path.extension().is_some_and(|own| own == "beats")).collect();
        // For each tracker: its hits, and all the beats that it gave.
        let (mut true_count, mut scores) = (0, [(0, 0); 2]);
        for label in &labels {
            let (truth, file) = (times(&std::fs::read_to_string(label)?)?, label.with_extension("wav"));
            let end = truth.last().context("a file has no beats")? + MUSIC_TOLERANCE;
            std::fs::copy(&file, self.0.join("sound.wav"))?;
            for (score, found) in scores.iter_mut().zip([beats(&self.probe(target, end)?), aubiotrack(&file)?]) {
                score.0 += hits(&truth, &found, MUSIC_TOLERANCE);
                score.1 += found.iter().filter(|&&time| time <= end).count();
            }
            true_count += truth.len();
        }
        let [ours, theirs] = scores.map(|(hits, _)| hits);
        println!(
            "| Of {true_count} beats in {} pieces of music, those found within 70 ms | {ours} | {theirs} |",
            labels.len()
        );
        let [ours, theirs] = scores.map(|(hits, given)| 2.0 * hits as f64 / (given + true_count) as f64);
        println!("| Their F-measure | {ours:.2} | {theirs:.2} |");
        Ok(())
    }
}
