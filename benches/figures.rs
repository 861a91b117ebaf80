//! `make bench`: sizes, timing and speeds, as Markdown tables. docs/figures.md gives the method.

use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const DESIGNS: [&str; 5] = ["ring", "star", "wand", "cube", "panel"];
const BOARDS: [&str; 2] = ["upduino", "alchitry-cu"];

/// Runs the program in a folder with a cache of its own, so that each first build is a full one.
struct Lab<'a>(&'a Path);

impl Lab<'_> {
    /// Gives the seconds taken, and what was written to standard error.
    fn run(&self, line: &str) -> Result<(f64, String)> {
        let started = Instant::now();
        let mut command = Command::new(env!("CARGO_BIN_EXE_glowgate"));
        let output = command
            .args(line.split_whitespace())
            .current_dir(self.0)
            .env("GLOWGATE_CACHE", self.0.join("cache"))
            .output()?;
        let notes = String::from_utf8(output.stderr)?;
        ensure!(output.status.success(), "glowgate {line}: {notes}");
        Ok((started.elapsed().as_secs_f64(), notes))
    }

    fn read(&self, name: &str) -> Result<String> {
        Ok(std::fs::read_to_string(self.0.join(name))?)
    }

    /// Frames a second in the trace of the emitted Verilog, once it is under way.
    fn frame_rate(&self, target: &str) -> Result<f64> {
        self.run(&format!("sim {target} --engine verilog --trace trace"))?;
        let times: Vec<f64> =
            self.read("trace")?.lines().skip(3).filter_map(|line| line.split(' ').next()?.parse().ok()).collect();
        ensure!(times.len() > 3, "{target} showed too few frames");
        Ok((times.len() - 1) as f64 * 1e6 / (times[times.len() - 1] - times[0]))
    }

    /// Simulated seconds in a real one. The first run pays for any compiling, and times the start-up.
    fn speed(&self, design: &str, engine: &str, seconds: f64) -> Result<f64> {
        let line = |seconds: f64| format!("sim {design} --engine {engine} --seconds {seconds} --trace trace");
        self.run(&line(0.0))?;
        let start_up = self.run(&line(0.0))?.0;
        Ok(seconds / (self.run(&line(seconds))?.0 - start_up))
    }

    fn sizes(&self) -> Result<()> {
        println!(
            "| Design | Board | Logic cells | Block RAMs | SPRAMs | DSPs | Timing margin | Full build | New content |"
        );
        println!("| --- | --- | --: | --: | --: | --: | --: | --: | --: |");
        for (design, board) in DESIGNS.into_iter().flat_map(|design| BOARDS.map(|board| (design, board))) {
            let full = self.run(&format!("build {design} --board {board} --out out"))?.0;
            let content = match design {
                "ring" | "star" => "--pattern busy.glow",
                "panel" => "--image small.png",
                _ => "--image noise.png",
            };
            let cached = self.run(&format!("build {design} --board {board} --out out {content}"))?.0;
            let report: glowgate::BuildReport = serde_json::from_str(&self.read("out/report.json")?)?;
            let margin = 100.0 * (report.fmax_mhz / report.clock_mhz - 1.0);
            let used = format!("{} | {} | {} | {}", report.logic_cells, report.block_rams, report.sprams, report.dsps);
            println!("| {design} | {board} | {used} | {margin:.0} % | {full:.1} s | {cached:.2} s |");
        }
        Ok(())
    }

    fn rates(&self) -> Result<()> {
        println!("\n| Design | Board | Frames a second | The wire's limit | Share |\n| --- | --- | --: | --: | --: |");
        let one_wire = |leds: f64, latch_us: f64| 1e6 / (30.0 * leds + latch_us);
        for (board, wand_rate, cube_leds) in [("upduino", 2516, 256), ("alchitry-cu", 2512, 85)] {
            let wand = format!(
                "wand --leds 144 --image noise.png --press pattern@0 --set column_rate={wand_rate} --seconds 0.1"
            );
            let flat_out = "--spi-mhz 20 --flat-out --seconds 0.2";
            let cases = [
                ("ring".to_owned(), "ring --pattern busy.glow --seconds 0.2".to_owned(), one_wire(24.0, 300.0)),
                ("star".to_owned(), "star --pattern busy.glow --seconds 0.1".to_owned(), one_wire(7.0, 300.0)),
                ("wand, 144 LEDs, from flash".to_owned(), wand, 12e6 / (32.0 * 146.0 + 72.0)),
                (format!("cube, 16 × {cube_leds}"), format!("cube {flat_out}"), one_wire(cube_leds.into(), 300.0)),
                (
                    "cube, 8 × 64, 60 µs latch".to_owned(),
                    format!("cube --strings 8 --leds 64 --set latch_us=60 {flat_out}"),
                    one_wire(64.0, 60.0),
                ),
            ];
            for (name, target, limit) in cases {
                let rate = self.frame_rate(&format!("{target} --board {board}"))?;
                println!("| {name} | {board} | {rate:.1} | {limit:.1} | {:.1} % |", 100.0 * rate / limit);
            }
        }
        println!("\n| Panel | Board | Scan | Sand steps a second |\n| --- | --- | --- | --: |");
        for (width, board) in [32, 64].into_iter().flat_map(|width| BOARDS.map(|board| (width, board))) {
            let target = format!("panel --set width={width} --board {board} --seconds 0.3");
            let (steps, notes) =
                (self.frame_rate(&target)?, self.run(&format!("sim {target} --engine verilog --trace trace"))?.1);
            println!(
                "| {width} × 32 | {board} | {} | {steps:.1} |",
                notes.lines().last().context("no note on the scan")?
            );
        }
        Ok(())
    }

    fn speeds(&self) -> Result<()> {
        println!("\n| Times real time | model | rtl | verilog | bitstream |\n| --- | --: | --: | --: | --: |");
        for (design, model_seconds, rtl_seconds) in [
            ("ring", 2000.0, 0.3),
            ("star", 2000.0, 0.3),
            ("wand", 100.0, 0.03),
            ("cube", 20.0, 0.008),
            ("panel", 100.0, 0.008),
        ] {
            let engines = [("model", model_seconds), ("rtl", rtl_seconds), ("verilog", 0.3), ("bitstream", 0.05)];
            let speeds = engines.into_iter().map(|(engine, seconds)| self.speed(design, engine, seconds));
            let shown = |speed: f64| format!("{speed:.*}", (1.0 - speed.log10().floor()).max(0.0) as usize);
            println!(
                "| {design} | {} |",
                speeds.map(|speed| speed.map(shown)).collect::<Result<Vec<String>>>()?.join(" | ")
            );
        }
        println!(
            "| ring, writing without pause | {:.0} | | | |",
            self.speed("ring --pattern busy.glow", "model", 200.0)?
        );
        Ok(())
    }
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("busy.glow"), "forever { rainbow; led 0 red; chase up }")?;
    image::RgbImage::from_fn(32, 32, |x, y| image::Rgb([(x * 8) as u8, (y * 8) as u8, (x * y) as u8]))
        .save(folder.path().join("small.png"))?;
    image::RgbImage::from_fn(200, 144, |x, y| image::Rgb([(x * 37) as u8, (y * 8) as u8, (x * y) as u8]))
        .save(folder.path().join("noise.png"))?;
    let lab = Lab(folder.path());
    lab.sizes()?;
    lab.rates()?;
    lab.speeds()
}
