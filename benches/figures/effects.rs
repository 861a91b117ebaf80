//! How fast effects run and compile. A design's `effects` table has:
//!
//! | Key | Gives |
//! | --- | --- |
//! | `flags`, `leds`, `seconds` | What each built-in effect is played on, and for how long |
//! | `quoted` | A Pixelblaze's LEDs a second |
//! | `calls` | Expressions of `x`, `u` and `v`, each with a Pixelblaze's microseconds, or `false` |
//! | `panel` | The flags for the largest panel, on which each built-in effect is checked too |

use super::{Design, Lab};
use anyhow::{Context, Result};
use std::process::Command;
use toml_edit::Item;

const CYCLES_PER_US: f64 = 24.0;
const SMOOTH_FPS: f64 = 60.0;
/// Of these, the quickest counts.
const TRIES: usize = 5;

/// What [`LAYERINGS`] are played on.
const MATRIX: &str =
    "strings = 16\nleds = 64\nwidth = 32\nserpentine = true\nfps = 10\nsegments.rectangle = { x = 0, y = 0 }";
/// Shows in which every layer has all the LEDs, each with what its layers have beside their effect.
const LAYERINGS: [(&str, &[&str]); 5] = [
    ("One layer, in a rectangle", &["segment = 'rectangle'"]),
    ("One layer, with an opacity", &["opacity = 0.5"]),
    ("Two layers, the upper added", &["", "blend = 'add'"]),
    ("The same, both in rectangles", &["segment = 'rectangle'", "blend = 'add', segment = 'rectangle'"]),
    ("Eight layers, all blended", &["blend = 'screen', opacity = 0.5"; 8]),
];

/// The number before some words.
pub fn figure(said: &str, words: &str) -> Result<f64> {
    let before = said.split_once(words).with_context(|| format!("no `{words}` in {said}"))?.0;
    Ok(before.split_whitespace().last().unwrap_or_default().parse()?)
}

/// The least, the median and the most.
fn spread(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [values[0], values[values.len() / 2], values[values.len() - 1]]
}

/// An FSEQ file of 300 LEDs, in which no two neighbours are alike.
fn sequence(frames: u32) -> Vec<u8> {
    const CHANNELS: u32 = 900;
    let header =
        [&b"PSEQ\x1c\0\0\x01\x1c\0"[..], &CHANNELS.to_le_bytes(), &frames.to_le_bytes(), &[25], &[0; 9]].concat();
    header.into_iter().chain((0..CHANNELS * frames).map(|index| (index % 251) as u8)).collect()
}

fn source(functions: usize) -> String {
    let function =
        |n: usize| format!("function f{n}(a) {{ return wave(a * {n}) + (a > 0.{n} ? time(0.{n}1) : a / 3) }}\n");
    let calls: String = (0..functions).map(|n| format!("  sum += f{n}(sum)\n")).collect();
    let functions: String = (0..functions).map(function).collect();
    format!("{functions}export function render(index) {{\n  var sum = index\n{calls}  hsv(sum, 1, 1)\n}}\n")
}

impl Lab<'_> {
    pub fn effects(&self, designs: &[Design]) -> Result<()> {
        for (name, table) in designs.iter().filter_map(|design| Some((&design.name, design.table.get("effects")?))) {
            self.throughput(name, table)?;
            self.panel(table)?;
            self.calls(table)?;
            self.layers(name)?;
            self.growth(name)?;
        }
        Ok(())
    }

    fn quickest(&self, line: &str) -> Result<f64> {
        (0..TRIES).try_fold(f64::MAX, |least, _| Ok(least.min(self.run(line)?.0)))
    }

    fn throughput(&self, design: &str, table: &Item) -> Result<()> {
        let (flags, seconds) =
            (table["flags"].as_str().context("no flags")?, table["seconds"].as_float().context("no seconds")?);
        let [leds, quoted] = ["leds", "quoted"].map(|key| table[key].as_integer().unwrap_or(0) as f64);
        let (list, mut rates, mut speeds, mut compiles) = (self.effect_names()?, Vec::new(), Vec::new(), Vec::new());
        for effect in &list {
            let target = format!("{design} --effect {effect} {flags}");
            let said = self.run(&format!("sim {target} --engine verilog --seconds {seconds} --trace trace"))?.1;
            rates.push((leds * figure(&said, "refreshes a second")?, effect));
            speeds.push(self.speed(&target, "model", 2.0)?);
            compiles.push(1000.0 * self.quickest(&format!("disasm {effect} {flags}"))?);
        }
        rates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mean = (rates.iter().map(|(rate, _)| rate.ln()).sum::<f64>() / rates.len() as f64).exp();
        println!("\n| | LEDs a second | Times a Pixelblaze |\n| --- | --: | --: |");
        let row = |name: &str, rate: f64| println!("| {name} | {rate:.0} | {:.1} |", rate / quoted);
        row(&format!("Geometric mean of the {} built-in effects", rates.len()), mean);
        for (title, (rate, effect)) in [("slowest", rates[0]), ("fastest", rates[rates.len() - 1])] {
            row(&format!("The {title}, {effect}"), rate);
        }
        row("A Pixelblaze V3, quoted", quoted);
        println!("\n| Over those effects | Least | Median | Most |\n| --- | --: | --: | --: |");
        for (title, [least, median, most]) in
            [("The model, times real time", spread(speeds)), ("Compiling, ms", spread(compiles))]
        {
            println!("| {title} | {least:.1} | {median:.1} | {most:.1} |");
        }
        Ok(())
    }

    fn effect_names(&self) -> Result<Vec<String>> {
        let list = self.run("effects")?.1;
        Ok(list
            .lines()
            .take_while(|line| !line.is_empty())
            .filter_map(|line| line.split(' ').next())
            .map(String::from)
            .collect())
    }

    fn panel(&self, table: &Item) -> Result<()> {
        let (flags, mut rates) = (table["panel"].as_str().context("no panel")?, Vec::new());
        for effect in self.effect_names()? {
            rates.push((figure(&self.run(&format!("check {effect} {flags}"))?.1, "frames a second")?, effect));
        }
        rates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (smooth, (rate, slowest)) = (rates.iter().filter(|(rate, _)| *rate >= SMOOTH_FPS).count(), &rates[0]);
        println!("\n| On the panel | |\n| --- | --: |");
        println!("| Effects at {SMOOTH_FPS} frames a second or more | {smooth} of {} |", rates.len());
        println!("| The slowest, {slowest}, in frames a second | {rate:.0} |");
        Ok(())
    }

    fn calls(&self, table: &Item) -> Result<()> {
        let cycles = |call: &str| -> Result<f64> {
            let text = format!(
                "var frames = 0
                setPalette([0, 0, 0, 0, 0.3, 1, 0, 0, 0.6, 1, 1, 0, 1, 0, 0, 1])
                export function beforeRender() {{ frames++ }}
                export function render2D(index, across, down) {{
                    // It is 0, but the compiler cannot tell, and so shares no call along a row, a column or from frame to frame.
                    var none = (index + frames) & 0.5, x = across + none, u = x * 3 + 0.1, v = (down + none) * 3 + 0.1
                    rgb({call}, u, v)
                }}"
            );
            std::fs::write(self.0.join("call.js"), text)?;
            figure(
                &self.run(&format!("check call.js {}", table["flags"].as_str().context("no flags")?))?.1,
                "cycles an LED",
            )
        };
        println!("\n| Built-in | Cycles | µs | A Pixelblaze's µs |\n| --- | --: | --: | --: |");
        let without = cycles("u")?;
        for (call, quoted) in table["calls"].as_table_like().context("no calls")?.iter() {
            let (added, quoted) = (cycles(call)? - without, quoted.as_float());
            let quoted = quoted.map_or(String::new(), |us| format!("{us:.1}"));
            println!("| `{call}` | {added} | {:.1} | {quoted} |", added / CYCLES_PER_US);
        }
        Ok(())
    }

    /// Writes a project of one show, whose layers all have the same effect.
    fn write_layers(&self, file: &str, design: &str, effect: &str, layers: &[&str]) -> Result<()> {
        let layer = |keys: &&str| format!("{{ effect = '{effect}'{}{keys} }}", if keys.is_empty() { "" } else { ", " });
        let layers = layers.iter().map(layer).collect::<Vec<String>>().join(", ");
        Ok(std::fs::write(self.0.join(file), format!("design = '{design}'\n{MATRIX}\nshow.layer = [{layers}]\n"))?)
    }

    fn layers(&self, design: &str) -> Result<()> {
        let cycles = |line: &str| figure(&self.run(line)?.1, "cycles an LED");
        println!("\n| Cycles that each layer adds to an LED | `solid` | `plasma` |\n| --- | --: | --: |");
        for (title, layers) in LAYERINGS {
            let added = |effect: &str| -> Result<f64> {
                self.write_layers("layers.toml", design, effect, layers)?;
                let alone = cycles(&format!("check {effect} --target layers.toml"))?;
                Ok(cycles("check layers.toml")? / layers.len() as f64 - alone)
            };
            println!("| {title} | {:.0} | {:.0} |", added("solid")?, added("plasma")?);
        }
        Ok(())
    }

    /// Seconds, and the peak of memory, as GNU time gives it.
    fn cost(&self, line: &str) -> Result<(f64, f64)> {
        let mut time = Command::new("time");
        time.args(["-f", "%M kilobytes", env!("CARGO_BIN_EXE_glowgate")]);
        Ok((self.quickest(line)?, figure(&self.run_under(time, line)?.1, "kilobytes")?))
    }

    fn growth(&self, design: &str) -> Result<()> {
        for size in [1, 10] {
            std::fs::write(self.0.join(format!("{size}.js")), source(50 * size as usize))?;
            std::fs::write(self.0.join(format!("{size}.fseq")), sequence(400 * size))?;
            std::fs::write(self.0.join(format!("layer-{size}.js")), source(4 * size as usize))?;
            self.write_layers(&format!("{size}.toml"), design, &format!("layer-{size}.js"), &["blend = 'add'"; 8])?;
        }
        println!("\n| Ten times | Times the time | Times the memory |\n| --- | --: | --: |");
        for (title, line) in [
            (
                "The LEDs, 400 to 4,000",
                "sim DESIGN --effect plasma --strings SIZE --leds 400 --set fps=30 --seconds 10 --trace trace",
            ),
            ("The source, 100 to 1,000 lines", "disasm SIZE.js"),
            ("Eight layers' source, 64 to 640 lines", "sim SIZE.toml --seconds 0 --trace trace"),
            ("The clip, 10 to 100 s", "sim DESIGN --sequence SIZE.fseq --leds 300 --seconds 0 --trace trace"),
        ] {
            let cost = |size: &str| self.cost(&line.replace("DESIGN", design).replace("SIZE", size));
            let (small, large) = (cost("1")?, cost("10")?);
            println!("| {title} | {:.1} | {:.1} |", large.0 / small.0, large.1 / small.1);
        }
        Ok(())
    }
}
