//! `make bench`: sizes, timing and speeds, as Markdown tables. docs/figures.md gives the method.
//!
//! `cargo bench -- sizes` prints one table; the others are `rates`, `effects`, `control`, `serve`, `sound` and `speeds`.
//!
//! It goes by `glowgate designs`. Each has a table in the `benchmark.toml` of its folder:
//!
//! | Key | Gives |
//! | --- | --- |
//! | `new_content` | Flags for a build with other content. `main` makes the files that they may name. |
//! | `boards` | Those that it runs on, if not all |
//! | `effects` | For a design that runs effects: see `effects.rs` |
//! | `control` | For a design that has rules: see `control.rs` |
//! | `serve` | For one that takes commands: see `serve.rs` |
//! | `sound` | For a design that listens: see `sound.rs` |
//! | `seconds` | How long to play on the `model` and `rtl` engines; a model that holds still has none |
//! | `rates` | `flags` for a run at full speed; perhaps a `name`, one `board`, and the least that a frame takes, `wire_us` |
//! | `models` | More runs of the model: `name`, `flags` and `seconds` |

mod control;
mod effects;
mod serve;
mod sound;

use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use toml_edit::{DocumentMut, Item, TableLike};

/// The Cu V2 has the V1's FPGA and clock.
const BOARDS: [&str; 2] = ["upduino", "alchitry-cu"];

/// A design, and its table.
struct Design {
    name: String,
    table: Item,
}

impl Design {
    fn all() -> Result<Vec<Design>> {
        let mut tables = String::new();
        for folder in Path::new(env!("CARGO_MANIFEST_DIR")).join("src/designs").read_dir()? {
            tables += &std::fs::read_to_string(folder?.path().join("benchmark.toml")).unwrap_or_default();
        }
        let tables: DocumentMut = tables.parse()?;
        let list = Command::new(env!("CARGO_BIN_EXE_glowgate")).arg("designs").output()?.stdout;
        let design = |name: &str| {
            let table = tables.get(name).with_context(|| format!("no benchmark.toml has a table for {name}"))?;
            Ok(Design { name: name.to_owned(), table: table.clone() })
        };
        String::from_utf8(list)?.lines().filter_map(|line| line.split(' ').next()).map(design).collect()
    }

    /// The tables in one of its lists.
    fn cases(&self, key: &str) -> impl Iterator<Item = &dyn TableLike> {
        (0..).map_while(move |index: usize| self.table.get(key)?.get(index)?.as_table_like())
    }

    fn listed(item: Option<&Item>) -> impl Iterator<Item = &str> {
        item.and_then(Item::as_array).into_iter().flatten().filter_map(|value| value.as_str())
    }

    fn boards(&self) -> impl Iterator<Item = &'static str> {
        let only = self.table.get("boards");
        BOARDS.into_iter().filter(move |&board| only.is_none() || Design::listed(only).any(|listed| listed == board))
    }

    fn title(&self, case: &dyn TableLike) -> String {
        text(case, "name").map_or(self.name.clone(), |name| format!("{}, {name}", self.name))
    }
}

fn text<'a>(table: &'a dyn TableLike, key: &str) -> Option<&'a str> {
    table.get(key)?.as_str()
}

/// Runs the program in a folder with a cache of its own, so that each first build is a full one.
struct Lab<'a>(&'a Path);

type Table<'a> = fn(&Lab<'a>, &[Design]) -> Result<()>;

impl Lab<'_> {
    /// Gives the seconds taken, and all that it printed.
    fn run(&self, line: &str) -> Result<(f64, String)> {
        self.run_under(Command::new(env!("CARGO_BIN_EXE_glowgate")), line)
    }

    fn run_under(&self, mut command: Command, line: &str) -> Result<(f64, String)> {
        let started = Instant::now();
        let output = command
            .args(line.split_whitespace())
            .current_dir(self.0)
            .env("GLOWGATE_CACHE", self.0.join("cache"))
            .output()?;
        let said = String::from_utf8([output.stdout, output.stderr].concat())?;
        ensure!(output.status.success(), "glowgate {line}: {said}");
        Ok((started.elapsed().as_secs_f64(), said))
    }

    fn read(&self, name: &str) -> Result<String> {
        Ok(std::fs::read_to_string(self.0.join(name))?)
    }

    /// Frames a second in the trace of the emitted Verilog, once it is under way, and what else `sim` noted.
    fn frame_rate(&self, target: &str) -> Result<(f64, String)> {
        let notes = self.run(&format!("sim {target} --engine verilog --trace trace"))?.1;
        let notes: Vec<&str> = notes.lines().skip_while(|line| *line != "simulating").skip(1).collect();
        let times: Vec<f64> =
            self.read("trace")?.lines().skip(3).filter_map(|line| line.split(' ').next()?.parse().ok()).collect();
        ensure!(times.len() > 3, "{target} showed too few frames");
        Ok(((times.len() - 1) as f64 * 1e6 / (times[times.len() - 1] - times[0]), notes.join("; ")))
    }

    /// Simulated seconds in a real one. The first run pays for any compiling, and times the start-up.
    fn speed(&self, design: &str, engine: &str, seconds: f64) -> Result<f64> {
        let line = |seconds: f64| format!("sim {design} --engine {engine} --seconds {seconds} --trace trace");
        self.run(&line(0.0))?;
        let start_up = self.run(&line(0.0))?.0;
        Ok(seconds / (self.run(&line(seconds))?.0 - start_up))
    }

    fn sizes(&self, designs: &[Design]) -> Result<()> {
        println!(
            "| Design | Board | Logic cells | Block RAMs | SPRAMs | DSPs | Timing margin | Full build | New content |"
        );
        println!("| --- | --- | --: | --: | --: | --: | --: | --: | --: |");
        for (Design { name, table }, board) in
            designs.iter().flat_map(|design| design.boards().map(move |board| (design, board)))
        {
            let build = format!("build {name} --board {board} --out out");
            let full = self.run(&build)?.0;
            let cached = self.run(&format!("{build} {}", table["new_content"].as_str().context("no new_content")?))?.0;
            let report: glowgate::BuildReport = serde_json::from_str(&self.read("out/report.json")?)?;
            let margin = 100.0 * (report.fmax_mhz / report.clock_mhz - 1.0);
            let used = format!("{} | {} | {} | {}", report.logic_cells, report.block_rams, report.sprams, report.dsps);
            println!("| {name} | {board} | {used} | {margin:.0} % | {full:.1} s | {cached:.2} s |");
        }
        Ok(())
    }

    fn rates(&self, designs: &[Design]) -> Result<()> {
        println!("\n| Design | Board | Frames a second | Limit |\n| --- | --- | --: | --- |");
        for (design, case) in designs.iter().flat_map(|design| design.cases("rates").map(move |case| (design, case))) {
            for board in BOARDS.into_iter().filter(|&board| text(case, "board").is_none_or(|only| only == board)) {
                let flags = text(case, "flags").context("no flags")?;
                let (rate, notes) = self.frame_rate(&format!("{} {flags} --board {board}", design.name))?;
                let share = |wire_us: f64| format!("{:.1} % of the wire's {:.1}", rate * wire_us / 1e4, 1e6 / wire_us);
                let limit = case.get("wire_us").and_then(Item::as_float).map_or(notes, share);
                println!("| {} | {board} | {rate:.1} | {limit} |", design.title(case));
            }
        }
        Ok(())
    }

    fn speeds(&self, designs: &[Design]) -> Result<()> {
        println!("\n| Times real time | model | rtl | verilog | bitstream |\n| --- | --: | --: | --: | --: |");
        let shown = |speed: f64| format!("{speed:.*}", (1.0 - speed.log10().floor()).max(0.0) as usize);
        for design @ Design { name, table } in designs {
            let seconds = |engine: &str| table["seconds"].get(engine).and_then(Item::as_float);
            let engines = [
                ("model", seconds("model")),
                ("rtl", Some(seconds("rtl").context("no seconds")?)),
                ("verilog", Some(0.3)),
                ("bitstream", Some(0.05)),
            ];
            let speeds = engines.into_iter().map(|(engine, seconds)| {
                seconds.map_or(Ok(String::new()), |seconds| self.speed(name, engine, seconds).map(shown))
            });
            println!("| {name} | {} |", speeds.collect::<Result<Vec<String>>>()?.join(" | "));
            for case in design.cases("models") {
                let target = format!("{name} {}", text(case, "flags").context("no flags")?);
                let seconds = case.get("seconds").and_then(Item::as_float).context("no seconds")?;
                println!("| {} | {} | | | |", design.title(case), shown(self.speed(&target, "model", seconds)?));
            }
        }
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
    let (lab, designs) = (Lab(folder.path()), Design::all()?);
    let asked: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_asked = |name: &str| asked.is_empty() || asked.iter().any(|word| word == name);
    let tables: [(&str, Table); 7] = [
        ("sizes", Lab::sizes),
        ("rates", Lab::rates),
        ("effects", Lab::effects),
        ("control", Lab::control),
        ("serve", Lab::serve),
        ("sound", Lab::sound),
        ("speeds", Lab::speeds),
    ];
    tables.into_iter().filter(|(name, _)| is_asked(name)).try_for_each(|(_, print)| print(&lab, &designs))
}
