//! Runs a built design: `top.bin`, turned back into a netlist.

use super::pin_map::PinMap;
use super::verilator::{ANALOGUE, VerilatorDevice, load_statement};
use crate::board::clock::{ClockSource, PllSettings};
use crate::board::ports::{Platform, Port};
use crate::toolchain::memories::{COLUMNS, ROWS, RamImage};
use crate::toolchain::tools::{ICEBOX_VLOG, ICEUNPACK, PYTHON, YOSYS};
use crate::toolchain::{Progress, cache};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;

/// A block RAM's contents are the parameters `INIT_0` to `INIT_F`, and a line for each in an `.asc` file.
const INIT_LINES: usize = 16;

const UNPACK_SCRIPT: &str = include_str!("unpack.py");
/// The internal oscillator's 48 MHz, halved.
const OSCILLATOR_DIVIDER: &str = r#".CLKHF_DIV("0b01")"#;

/// The FPGA as a device, once it has configured itself from a flash that holds `image`.
pub fn device(platform: &Platform, image: &[u8], pins: &PinMap, progress: Progress) -> Result<VerilatorDevice> {
    let work = tempfile::tempdir().context("cannot create a temporary folder")?;
    let (netlist, memories) = unpacked(platform, image, work.path(), progress)?;
    check_clock(platform.clock, &netlist)?;
    VerilatorDevice::new(&format!("{}{ANALOGUE}{netlist}", cell_models(work.path())?), &memories, pins, progress)
}

/// The bench supplies the system clock itself, so the settings that decide its rate are compared here.
fn check_clock(clock: ClockSource, netlist: &str) -> Result<()> {
    if let ClockSource::Pll(wanted) = clock {
        let divider = |name: &str| number(netlist.split_once(&format!(".{name}("))?.1.split_once(')')?.0);
        let found =
            || Some(PllSettings { divr: divider("DIVR")?, divf: divider("DIVF")?, divq: divider("DIVQ")?, ..wanted });
        ensure!(found() == Some(wanted), "the PLL is set to {:?}, not {wanted:?}", found());
    } else {
        ensure!(netlist.contains(OSCILLATOR_DIVIDER), "the internal oscillator is not set to 24 MHz");
    }
    Ok(())
}

/// The value of a literal such as `7'b0111111`.
fn number(literal: &str) -> Option<u32> {
    let (radix, digits) = literal.split_once('\'')?.1.split_at_checked(1)?;
    let radix = match radix {
        "b" => 2,
        "d" => 10,
        "h" => 16,
        _ => return None,
    };
    u32::from_str_radix(digits, radix).ok()
}

/// The text of the `file` that `make` writes, cached by `inputs`.
fn cached_file(inputs: &[&str], file: &Path, make: impl FnOnce() -> Result<()>) -> Result<String> {
    Ok(String::from_utf8(cache::memoize("netlists", inputs, || make().and_then(|()| Ok(fs::read(file)?)))?.bytes)?)
}

/// The netlist, and its block RAMs' contents. Its ports are connected by pad, so a port on the wrong pad fails the comparison.
pub fn unpacked(platform: &Platform, image: &[u8], work: &Path, progress: Progress) -> Result<(String, Vec<RamImage>)> {
    let (unpacker, converter) = (ICEUNPACK.find()?, ICEBOX_VLOG.find()?);
    let pins = || platform.pinout.bits().map(|(_, name, pad)| (name, pad));
    let pcf: String = pins().map(|(_, pad)| format!("set_io pad_{pad} {pad}\n")).collect();
    fs::write(work.join("top.bin"), image)?;
    unpacker.run_checked(work, ["top.bin", "top.asc"])?;
    let (asc, contents) = number_rams(&fs::read_to_string(work.join("top.asc"))?)?;
    let chip = cached_file(&[&asc, &pcf, UNPACK_SCRIPT, &converter.cache_key()?], &work.join("unpacked.v"), || {
        progress("unpacking the bitstream (icebox_vlog)");
        fs::write(work.join("top.asc"), &asc)?;
        fs::write(work.join("top.pcf"), &pcf)?;
        let arguments = ["-c", UNPACK_SCRIPT, &converter.path.to_string_lossy(), platform.board.package];
        PYTHON.find()?.run_checked(work, arguments).map(drop)
    })?;
    let chip = with_pll_on_pad(&chip, platform.board.pll_pad);
    // Its ports are declared again as wires, which is legal only after a plain list of names.
    let (header, body) =
        chip.split_once('(').and_then(|(_, rest)| rest.split_once(");")).context("icebox_vlog gave no module")?;
    let names: Vec<&str> = header.split(',').filter_map(|port| port.split_whitespace().last()).collect();
    let connected = pins().filter(|(_, pad)| names.contains(&format!("pad_{pad}").as_str()));
    let connections: Vec<String> = connected.map(|(name, pad)| format!(".pad_{pad}({name})")).collect();
    let declare = |port: &Port| {
        let range = if port.width > 1 { format!("[{}:0] ", port.width - 1) } else { String::new() };
        format!("{} {range}{}", port.direction(), port.name)
    };
    let ports: Vec<String> = platform.pinout.ports().map(declare).collect();
    let (netlist, numbered) = lift_rams(&format!(
        "module chip({});\n{};{body}\nmodule top({});\nchip chip({});\nendmodule\n",
        names.join(", "),
        header.replace(',', ";"),
        ports.join(", "),
        connections.join(", ")
    ))?;
    let restore =
        |ram: RamImage| contents.get(ram.words[0] as usize).cloned().context("icebox_vlog changed a RAM's contents");
    Ok((netlist, numbered.into_iter().map(restore).collect::<Result<_>>()?))
}

/// On the chip, the input of the PLL's pad primitive is hard-wired to one pad. `icebox_vlog` leaves it open.
fn with_pll_on_pad(netlist: &str, pad: &str) -> String {
    const INPUT: &str = ".PACKAGEPIN(";
    let around = netlist.split_once(INPUT).and_then(|(before, rest)| Some((before, rest.split_once(')')?.1)));
    around.map_or(netlist.to_owned(), |(before, after)| format!("{before}{INPUT}pad_{pad}){after}"))
}

/// Takes the block RAMs' contents out of an `.asc` file, and leaves in each one's first word its index among them.
/// `icebox_vlog` is slow, and its result then holds for any contents.
fn number_rams(asc: &str) -> Result<(String, Vec<RamImage>)> {
    let (mut numbered, mut contents, mut lines) = (String::new(), Vec::new(), asc.lines());
    while let Some(line) = lines.next() {
        numbered += &format!("{line}\n");
        if line.starts_with(".ram_data") {
            let mut words = Vec::new();
            for digits in lines.by_ref().take(INIT_LINES) {
                numbered += &format!("{:01$x}\n", if words.is_empty() { contents.len() } else { 0 }, digits.len());
                words.extend(init_words(digits)?);
            }
            contents.push(RamImage { width: COLUMNS as u32, words });
        }
    }
    Ok((numbered, contents))
}

/// The words in the hex digits of one `INIT_` parameter, from the lowest address.
fn init_words(digits: &str) -> Result<Vec<u64>> {
    let word = |digits: &[u8]| Ok(u64::from_str_radix(std::str::from_utf8(digits)?, 16)?);
    digits.replace('x', "0").as_bytes().rchunks(COLUMNS / 4).map(word).collect()
}

/// Takes each block RAM's `INIT_0` to `INIT_F` out, so that other contents need no new compile.
fn lift_rams(netlist: &str) -> Result<(String, Vec<RamImage>)> {
    let (mut kept, mut memories, mut words) = (String::new(), Vec::new(), Vec::new());
    for line in netlist.lines() {
        let Some((_, digits)) = line.split_once("(256'h").filter(|_| line.contains(".INIT_")) else {
            kept += &format!("{line}\n");
            continue;
        };
        let (digits, ending) = digits.split_once(')').context("a RAM's contents are cut short")?;
        words.extend(init_words(digits)?);
        if words.len() == ROWS {
            kept += &format!(".INIT_FILE(\"/{}.hex\"){ending}\n", memories.len());
            memories.push(RamImage { width: COLUMNS as u32, words: std::mem::take(&mut words) });
        }
    }
    Ok((kept, memories))
}

/// yosys's own models of the iCE40's cells, without those whose place [`ANALOGUE`] takes.
fn cell_models(work: &Path) -> Result<String> {
    let yosys = YOSYS.find()?;
    let copy = || yosys.run_checked(work, ["-q", "-p", "write_file cells.v +/ice40/cells_sim.v"]).map(drop);
    let models = cached_file(&["cells", &yosys.cache_key()?], &work.join("cells.v"), copy)?;
    let models = models
        .replace("module SB_PLL40_CORE", "module unused_pll")
        .replace("module SB_PLL40_PAD", "module unused_pad_pll")
        .replace("module SB_HFOSC", "module unused_oscillator")
        .replace("module SB_RGBA_DRV", "module unused_driver");
    let loading = models.replace("$readmemh(INIT_FILE, memory);", &load_statement("INIT_FILE", "memory"));
    ensure!(loading != models, "this yosys's model of the block RAM cannot be given its contents");
    Ok(format!("`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{loading}\n"))
}
