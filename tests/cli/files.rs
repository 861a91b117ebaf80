//! Nothing of the user's is lost.

use super::*;

#[test]
fn an_output_never_replaces_a_file_of_another_kind() {
    let files = [
        ("show.glow", "led 0 red"),
        ("notes", "12 things"),
        ("b.mem", "20000000 // mine"),
        ("p.toml", "design = 'ring'"),
    ];
    let folder = folder_with(&files);
    let commands = [
        "preview ring --gif",
        "preview ring --png",
        "sim ring --seconds 0 --trace",
        "sim ring --seconds 0 --vcd",
        "wiring ring --svg",
        "asm c.mem -o",
        "disasm c.mem -o",
    ];
    fs::write(folder.path().join("c.mem"), "20000000\n").unwrap();
    for command in commands {
        for (name, text) in files {
            fails(&folder, &format!("{command} {name}"), 1, name);
            assert_eq!(read(&folder, name), text);
        }
        // Its own output, and an empty file, are simply replaced.
        fs::write(folder.path().join("own"), "").unwrap();
        (0..2).for_each(|_| assert_eq!(warns(&folder, &format!("{command} own")), ""));
    }
    assert!(!folder.path().join("own.kept").exists());
}

#[test]
fn a_picture_that_glowgate_did_not_draw_is_kept() {
    let folder = tempdir().unwrap();
    for (ending, kept) in [("gif", "cat.kept.gif"), ("gif", "cat.kept-2.gif"), ("png", "cat.kept.png")] {
        draw(&folder, &format!("cat.{ending}"), 1, &[kept.len() as u8]);
        let cat = fs::read(folder.path().join(format!("cat.{ending}"))).unwrap();
        let warning = warns(&folder, &format!("preview cube --seconds 0.1 --size 64 --{ending} cat.{ending}"));
        assert!(warning.contains(kept) && warning.contains("--image"), "{warning}");
        assert_eq!(fs::read(folder.path().join(kept)).unwrap(), cat);
    }
}

#[test]
fn an_output_folder_never_mixes_two_builds_or_replaces_the_users_verilog() {
    let folder =
        folder_with(&[("mine/top.v", "module top; endmodule"), ("mine/top.bin", "x"), ("pins/top.pcf", "set_io a 2")]);
    for line in ["emit ring --out mine", "build ring --out mine", "emit ring --out pins"] {
        fails(&folder, line, 1, "did not write");
    }
    assert_eq!([read(&folder, "mine/top.bin"), read(&folder, "pins/top.pcf")], ["x", "set_io a 2"]);
    succeeds(&folder, "emit wand --out o");
    fs::write(folder.path().join("o/top.bin"), "built").unwrap();
    fs::write(folder.path().join("o/report.json"), REPORT).unwrap();
    succeeds(&folder, "emit wand --out o");
    assert_eq!(read(&folder, "o/top.bin"), "built");
    succeeds(&folder, "emit ring --out o");
    assert!(["top.bin", "pictures.bin"].iter().all(|name| !folder.path().join("o").join(name).exists()));
}

#[test]
fn a_report_a_bitstream_or_a_log_of_the_users_is_neither_removed_nor_replaced() {
    for name in ["logs/yosys.log", "report.json", "top.bin"] {
        let folder = folder_with(&[(name, "{}"), ("bad.mem", "x")]);
        fails(&folder, "build ring --out .", 1, &format!("{name} is a file that Glowgate did not write"));
        fails(&folder, "build ring --out . --pattern bad.mem", 1, "bad.mem");
        for design in ["ring", "star"] {
            succeeds(&folder, &format!("emit {design} --out ."));
        }
        assert_eq!(read(&folder, name), "{}");
    }
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn two_builds_at_once_leave_one_whole_build() {
    let folder = tempdir().unwrap();
    let build = |leds: &str, out: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_glowgate"));
        command.current_dir(&folder).args(["build", "selftest", "--leds", leds, "--out", out]);
        command.env("GLOWGATE_CACHE", folder.path().join("cache")).spawn().unwrap()
    };
    assert!(build("7", "7").wait().unwrap().success());
    // The second is cached, so it would overtake the first.
    let mut slow = build("8", "both");
    while !folder.path().join("both/top.v").exists() && slow.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    assert!(build("7", "both").wait().unwrap().success() && slow.wait().unwrap().success());
    for name in ["top.v", "top.bin", "report.json"] {
        let [both, alone] = ["both", "7"].map(|out| fs::read(folder.path().join(out).join(name)).unwrap());
        assert!(both == alone, "{name}");
    }
}

#[test]
fn the_project_here_is_the_default_target_and_is_not_passed_over_in_silence() {
    fails(&tempdir().unwrap(), "emit", 2, "no glowgate.toml here");
    let folder = folder_with(&[("glowgate.toml", "design = 'ring'\nleds = 144")]);
    assert!(warns(&folder, "emit ring").contains("glowgate.toml"));
    assert_eq!(warns(&folder, "emit"), "");
    assert!(
        read(&folder, "hdl_out/ring/top.v").contains("leds = 144") && succeeds(&folder, "check").contains("no errors")
    );
}

#[test]
fn a_new_project_in_another_folder_has_relative_paths() {
    let folder = tempdir().unwrap();
    draw(&folder, "cat.png", 1, &[200]);
    succeeds(&folder, "new cube a/p --image cat.png");
    assert!(read(&folder, "a/p/glowgate.toml").contains("images = [\"../../cat.png\"]"));
    succeeds(&folder, "check a/p/glowgate.toml");
}

/// Runs the program against a pseudo-terminal, sends it a signal once it has written `ready`, and gives all it wrote.
#[cfg(unix)]
fn signalled(line: &str, ready: &[u8], signal: &str) -> Vec<u8> {
    use serialport::SerialPort;
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;
    let (folder, (mut far, near)) = (tempdir().unwrap(), serialport::TTYPort::pair().unwrap());
    let (name, mut written) = (near.name().unwrap(), Vec::new());
    let terminal = || fs::File::options().read(true).write(true).open(&name).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_glowgate"));
    command.current_dir(&folder).args(line.replace("PORT", &name).split(' '));
    if !line.contains("PORT") {
        command.stdin(terminal()).stdout(terminal());
    }
    let (mut child, mut sent) = (command.spawn().unwrap(), false);
    while child.try_wait().unwrap().is_none() {
        let mut chunk = [0; 4096];
        written.extend(far.read(&mut chunk).map_or(Vec::new(), |count| chunk[..count].to_vec()));
        if !sent && written.windows(ready.len()).any(|bytes| bytes == ready) {
            sent = std::process::Command::new("sh")
                .args(["-c", &format!("kill -{signal} {}", child.id())])
                .status()
                .unwrap()
                .success();
        }
    }
    let _ = far.read_to_end(&mut written);
    assert!(child.wait().unwrap().signal().is_some());
    written
}

#[test]
#[cfg(unix)]
fn a_signal_gives_the_terminal_back_and_ends_a_stream_with_black() {
    for signal in ["TERM", "HUP", "USR1"] {
        let written = String::from_utf8_lossy(&signalled("preview ring --seconds 20", b"quit", signal)).into_owned();
        assert!(written.ends_with("\x1b[?25h\x1b[?7h\x1b[?1049l"), "{signal}");
    }
    let written = signalled("stream --strings 1 --leds 2 --seconds 20 --port PORT", b"Ada", "INT");
    assert!(written.ends_with(b"Ada\0\x01\x54\0\0\0\0\0\0") && written[6..12] != [0; 6]);
}

#[test]
#[cfg(unix)]
fn a_port_that_closes_is_an_error_and_only_standard_output_may_close_quietly() {
    use serialport::SerialPort;
    use std::io::Read;
    let folder = folder_with(&[("a.glow", "led 0 red")]);
    for command in ["upload fire", "upload --next", "upload a.glow", "stream --seconds 60"] {
        // The program would inherit the pair's own end and so keep it open, which it does not do with a clone.
        let (mut board, terminal) =
            serialport::TTYPort::pair().map(|(board, terminal)| (board.try_clone_native().unwrap(), terminal)).unwrap();
        board.set_timeout(std::time::Duration::from_secs(60)).unwrap();
        let line = format!("{command} --port {}", terminal.name().unwrap());
        std::thread::scope(|scope| {
            scope.spawn(move || board.read_exact(&mut [0; 8]).unwrap());
            fails(&folder, &line, 1, "unplugged");
        });
    }
    for line in ["effects", "sim ring --seconds 9", "sim ring --seconds 9 --trace /dev/stdout"] {
        let (_, closed) = std::io::pipe().map(|(reader, writer)| (drop(reader), writer)).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_glowgate"));
        let output = command.current_dir(&folder).args(line.split(' ')).stdout(closed).output().unwrap();
        assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("error"), "{line}");
    }
}

#[test]
fn a_simulation_that_is_interrupted_leaves_no_file() {
    use std::io::Read;
    let folder = tempdir().unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_glowgate"));
    command.current_dir(&folder).args("sim cube --seconds 1000 --engine rtl --trace t --vcd v".split(' '));
    let mut child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    // It says that it is simulating once the trace is open.
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
