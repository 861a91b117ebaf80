//! The program as a user meets it. Only the ignored tests need an outside tool.

mod boards;
mod content;
mod files;
mod messages;
mod mqtt;
mod pixel;
mod ready;
mod rules;
mod serve;
mod server;
mod stream;
mod studio;
mod surroundings;

use assert_cmd::cargo::cargo_bin_cmd;
use std::fs;
use std::path::Path;
use tempfile::{TempDir, tempdir};

/// What marks the `top.bin` beside it as one of Glowgate's.
const REPORT: &str = r#"{"logic_cells":1,"block_rams":0,"sprams":0,"dsps":0,"clock_mhz":24.0,"fmax_mhz":30.0}"#;

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

/// Runs with only `bin` of the folder on the path, so no real tool is found.
fn run_in(folder: &Path, line: &str) -> Outcome {
    run_with(cargo_bin_cmd!("glowgate"), folder, line)
}

fn run_with(mut command: assert_cmd::Command, folder: &Path, line: &str) -> Outcome {
    command
        .current_dir(folder)
        .args(line.split(' '))
        .env("PATH", folder.join("bin"))
        .env("GLOWGATE_CACHE", folder.join("cache"));
    let output = command.output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn succeeds(folder: &TempDir, line: &str) -> String {
    let outcome = run_in(folder.path(), line);
    assert_eq!(outcome.status, 0, "{line}: {}", outcome.err);
    outcome.out
}

fn fails(folder: &TempDir, line: &str, status: i32, cause: &str) {
    let outcome = run_in(folder.path(), line);
    assert!(
        outcome.status == status && outcome.err.contains(cause) && outcome.out.is_empty(),
        "{line}: {} {}",
        outcome.status,
        outcome.err
    );
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// Succeeds, and gives what it warned of.
fn warns(folder: &TempDir, line: &str) -> String {
    let outcome = run_in(folder.path(), line);
    assert_eq!(outcome.status, 0, "{line}: {}", outcome.err);
    if outcome.err.contains("warning") { outcome.err } else { String::new() }
}

/// Saves a picture of these greys, row by row.
fn draw(folder: &TempDir, name: &str, width: u32, greys: &[u8]) {
    let grey = image::GrayImage::from_raw(width, greys.len() as u32 / width, greys.to_vec()).unwrap();
    image::DynamicImage::from(grey).to_rgb8().save(folder.path().join(name)).unwrap();
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn designs() -> Vec<String> {
    let list = succeeds(&tempdir().unwrap(), "designs");
    list.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
}

/// A file dropped in `tests/bad` becomes a test, with what `check` says of it as the snapshot.
#[test]
fn bad_files_get_clear_messages() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bad");
    for file in folder.read_dir().unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let Outcome { status, out, err } = run_in(&folder, &format!("check {name}"));
        insta::assert_snapshot!(name, format!("exit {status}\n{err}{out}"));
    }
}

#[test]
fn emit_needs_no_tool_and_gives_the_default_pins() {
    let folder = tempdir().unwrap();
    for (design, board) in designs().iter().flat_map(|design| [(design, "upduino"), (design, "alchitry-cu")]) {
        if (design.as_str(), board) == ("pixel", "alchitry-cu") {
            fails(&folder, "emit pixel --board alchitry-cu", 1, "needs the SPRAM");
            continue;
        }
        succeeds(&folder, &format!("emit {design} --board {board}"));
        assert!(read(&folder, &format!("hdl_out/{design}/top.v")).contains("module top("));
        // These are the pins of boards that people have made, or have wired up.
        if ["ring", "star", "wand", "cube", "panel"].contains(&design.as_str()) {
            insta::assert_snapshot!(
                format!("{design}-{board}.pcf"),
                read(&folder, &format!("hdl_out/{design}/top.pcf"))
            );
        }
    }
}

#[test]
fn a_trace_follows_presses_and_uploads_on_the_model_and_the_blocks() {
    let folder =
        folder_with(&[("a.glow", "forever { led 0 random; chase up; wait 20ms }"), ("b.mem", "401FF0F0\n20000000")]);
    for engine in ["model", "rtl"] {
        let line = "sim ring --leds 3 --pattern a.glow --pattern b.mem --seconds 0.1 --press brightness@0.03 --press pattern@0.05 --upload a.glow@0.06";
        insta::assert_snapshot!(format!("trace-{engine}"), succeeds(&folder, &format!("{line} --engine {engine}")));
    }
}

#[test]
fn waveforms_hold_the_pins_or_the_models_colours() {
    let folder = tempdir().unwrap();
    succeeds(&folder, "sim star --strings 2 --leds 2 --seconds 0.002 --engine rtl --vcd pins.vcd --trace t");
    assert!(read(&folder, "pins.vcd").contains(" led_1 $end") && read(&folder, "t").ends_with("end 2000\n"));
    succeeds(&folder, "sim ring --seconds 0.1 --vcd colours.vcd");
    assert!(read(&folder, "colours.vcd").contains("wire 24 ! rgb_0_0"));
}

#[test]
fn new_writes_a_working_project_and_overwrites_nothing() {
    for design in designs() {
        let folder = folder_with(&[("show.glow", "led 0 red")]);
        succeeds(&folder, &format!("new {design}"));
        let written = read(&folder, "glowgate.toml");
        fails(&folder, "new ring", 1, "there already");
        assert_eq!(
            (read(&folder, "glowgate.toml"), read(&folder, "show.glow")),
            (written.clone(), "led 0 red".to_owned())
        );
        succeeds(&folder, "emit glowgate.toml --out plain");
        // The pins that it shows as comments are the defaults.
        let (keys, pins) = written.split_once("\n[pins]").unwrap();
        fs::write(folder.path().join("pins.toml"), format!("{keys}\n[pins]{}", pins.replace("\n# ", "\n"))).unwrap();
        succeeds(&folder, "emit pins.toml --out explicit");
        assert_eq!(read(&folder, "plain/top.pcf"), read(&folder, "explicit/top.pcf"));
    }
}

#[test]
fn paths_are_relative_to_the_project_and_flags_override_it() {
    let project =
        "design = 'star'\nstrings = 1\nleds = 3\npatterns = ['shows/a.glow']\n[pins]\nled = 2\nbuffer_off = 'none'";
    let folder =
        folder_with(&[("deep/p.toml", project), ("deep/shows/a.glow", "led last red"), ("b.glow", "led last blue")]);
    assert!(succeeds(&folder, "sim deep/p.toml --seconds 1").contains(" 0.2=ef0000\n"));
    assert!(
        succeeds(&folder, "sim deep/p.toml --seconds 1 --leds 5 --pattern b.glow --set rotation=2")
            .contains(" 0.1=0000ef\n")
    );
    succeeds(&folder, "emit deep/p.toml --out o --set usb_serial=true");
    insta::assert_snapshot!(read(&folder, "o/top.pcf"));
}

#[test]
fn a_pin_file_of_the_users_is_checked_and_followed() {
    let folder = folder_with(&[
        ("a.pcf", "set_io clock 20\nset_io -nowarn led[0] 2 # data\n"),
        ("b.pcf", "set_io clock 20\nset_io led 20\nset_io lde 3\nhello"),
    ]);
    succeeds(&folder, "emit ring --pcf a.pcf --out o");
    assert_eq!(read(&folder, "o/top.pcf"), "set_io clock 20\nset_io led 2\n");
    insta::assert_snapshot!(run_in(folder.path(), "emit ring --pcf b.pcf").err);
}

#[test]
fn asm_and_disasm_keep_the_words_and_the_users_file() {
    let folder = folder_with(&[("a.csv", "word,note\n1f120000,odd bits\n4050800f,red")]);
    succeeds(&folder, "disasm a.csv -o a.glow");
    succeeds(&folder, "asm a.glow -o a.bin");
    assert_eq!(succeeds(&folder, "asm a.bin"), "1F120000\n4050800F\n");
    fails(&folder, "asm a.glow -o a.glow", 1, "would replace");
}

#[test]
fn previews_are_pictures_that_show_dim_light() {
    let folder = folder_with(&[("a.glow", "forever { led all red at 8; wait 200ms; led all off; wait 200ms }")]);
    succeeds(&folder, "preview a.glow --gif a.gif --png a.png --seconds 1");
    let reddest =
        |image: &image::RgbImage| image.pixels().map(|pixel| pixel[0].saturating_sub(pixel[1])).max().unwrap();
    assert!(reddest(&image::open(folder.path().join("a.png")).unwrap().to_rgb8()) > 100);
    let decoder =
        image::codecs::gif::GifDecoder::new(std::io::Cursor::new(fs::read(folder.path().join("a.gif")).unwrap()))
            .unwrap();
    let frames = image::AnimationDecoder::into_frames(decoder).collect_frames().unwrap();
    let reds: Vec<u8> =
        frames.iter().map(|frame| reddest(&image::DynamicImage::from(frame.buffer().clone()).to_rgb8())).collect();
    assert!(reds.iter().any(|&red| red > 80) && reds.iter().any(|&red| red < 10), "{reds:?}");
    assert_eq!(frames.iter().map(|frame| frame.delay().numer_denom_ms().0).sum::<u32>(), 1000);
    assert!(!succeeds(&folder, "preview star --seconds 1").contains('\x1b'));
}

#[test]
fn a_failed_build_names_its_cause_and_leaves_no_old_bitstream() {
    for (line, cause) in [("build ring", "doctor --fetch-tools"), ("build ring --pattern bad.mem", "bad.mem:1:1")] {
        let folder =
            folder_with(&[("hdl_out/ring/top.bin", "old"), ("hdl_out/ring/notes.txt", "mine"), ("bad.mem", "x")]);
        fs::write(folder.path().join("hdl_out/ring/report.json"), REPORT).unwrap();
        fails(&folder, line, 1, cause);
        assert!(!folder.path().join("hdl_out/ring/top.bin").exists());
        assert_eq!(read(&folder, "hdl_out/ring/notes.txt"), "mine");
    }
}

#[test]
fn a_wrong_command_line_is_status_2_and_anything_else_is_1() {
    let folder = tempdir().unwrap();
    fails(&folder, "build rnig", 2, "did you mean `ring`?");
    fails(&folder, "sim ring --seconds soon", 2, "number of seconds");
    fails(&folder, "emit ring --chip ws2182", 2, "ws2812");
    fails(&folder, &format!("emit ring{}", " --pattern a".repeat(5)), 2, "4 times at most");
    fails(&folder, "emit ring --leds 257", 1, "1 to 256");
    fails(&folder, "check absent.mem", 1, "cannot read absent.mem");
    fails(&folder, "flash ring", 1, "iceprog was not found");
}

#[test]
fn doctor_and_completions_work_with_nothing_installed() {
    let folder = tempdir().unwrap();
    assert!(succeeds(&folder, "doctor").contains("yosys           missing"));
    assert!(succeeds(&folder, "completions bash").contains("--fetch-tools"));
}

#[test]
fn each_picture_design_previews_and_simulates() {
    let folder = tempdir().unwrap();
    for design in ["wand", "cube", "panel"] {
        succeeds(&folder, &format!("preview {design} --png {design}.png --gif {design}.gif --seconds 0.2 --size 96"));
        for picture in
            ["png", "gif"].map(|kind| image::open(folder.path().join(format!("{design}.{kind}"))).unwrap().to_rgb8())
        {
            assert!(picture.pixels().any(|pixel| pixel[0] > 200), "{design}");
        }
        let trace = succeeds(&folder, &format!("sim {design} --seconds 0.1 --vcd {design}.vcd"));
        assert!(
            trace.lines().count() > 2
                && trace.ends_with("end 100000\n")
                && read(&folder, &format!("{design}.vcd")).contains("rgb_0_0")
        );
    }
    let [model, blocks] = ["model", "rtl"].map(|engine| {
        succeeds(
            &folder,
            &format!("sim wand --leds 3 --text I --press pattern@0.0025 --seconds 0.0095 --engine {engine}"),
        )
    });
    let changes =
        |trace: &str| trace.lines().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect::<Vec<_>>();
    assert_eq!(changes(&model), changes(&blocks));
    fails(&folder, "sim ring --seconds 1 --tilt 0,1", 2, "is for a panel");
    fails(&folder, "emit cube --pattern a.mem", 1, "takes no patterns");
    fails(&folder, "emit cube --board alchitry-cu --leds 86", 1, "it holds 16 × 85");
}

#[test]
#[cfg(unix)]
fn stream_sends_a_picture_as_an_adalight_frame() {
    use serialport::SerialPort;
    use std::io::Read;
    let folder = tempdir().unwrap();
    image::RgbImage::from_fn(2, 2, |x, y| image::Rgb([255 * x as u8, 255 * y as u8, 128]))
        .save(folder.path().join("a.png"))
        .unwrap();
    let (mut board, terminal) = serialport::TTYPort::pair().unwrap();
    succeeds(&folder, &format!("stream a.png --strings 2 --leds 2 --port {}", terminal.name().unwrap()));
    let mut frame = [0; 18];
    board.read_exact(&mut frame).unwrap();
    assert_eq!(frame, [b'A', b'd', b'a', 0, 3, 0x56, 0, 0, 56, 255, 0, 56, 0, 255, 56, 255, 255, 56]);
}

#[test]
fn no_output_replaces_an_input_or_a_hand_written_show() {
    let files =
        [("a.glow", "led 0 red // mine"), ("b.mem", "20000000"), ("top.pcf", "set_io clock 20\nset_io led 2 # mine")];
    let folder = folder_with(&files);
    for line in [
        "preview a.glow --gif a.glow",
        "sim ring --pattern a.glow --seconds 1 --vcd ./a.glow",
        "emit ring --pcf top.pcf --out .",
    ] {
        fails(&folder, line, 1, "would replace");
    }
    fails(&folder, "disasm b.mem -o a.glow", 1, "did not write");
    fails(&folder, "asm b.mem -o a.glow", 1, "not for hex words");
    assert!(files.iter().all(|(name, text)| read(&folder, name) == *text));
    (0..2).for_each(|_| drop(succeeds(&folder, "disasm b.mem -o b.glow")));
}

#[test]
fn a_pattern_is_checked_against_the_project_beside_it() {
    let folder = folder_with(&[("a.glow", "led all white"), ("glowgate.toml", "design = 'ring'\nleds = 144")]);
    assert!(succeeds(&folder, "check a.glow").contains("7424 mA"));
    assert!(succeeds(&folder, "check a.glow --target ring").contains("1238 mA"));
}
