//! Effects, layouts and maps, from the command line.

use super::*;

const PLACE: &str = "export function render3D(index, x, y, z) { rgb(x, y, z) }";
const PLAIN: &str = "--set dither=false --set current_limit_ma=0 --seconds 0.012";

/// The colours of the first frame, but for black.
fn first_frame(folder: &TempDir, arguments: &str) -> String {
    let trace = succeeds(folder, &format!("sim {arguments} {PLAIN}"));
    trace
        .lines()
        .next()
        .unwrap()
        .split(' ')
        .skip(1)
        .map(|change| change.split_once('=').unwrap().1)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn layouts_and_map_files_give_each_led_its_place() {
    let folder = folder_with(&[
        ("a.js", PLACE),
        ("wide.json", "[\n  [0, 5],\n  [40, 5],\n  [20, 25],\n]"),
        ("deep.csv", "led;Z;x;y\n0;1,5;0;0\n;;;\n1;0,5;1;2\n2;1;2;1"),
        ("bad.csv", "0,0\n1,oops\n2,2"),
    ]);
    let cases = [
        ("--leds 4", "008080 408080 808080 bf8080"),
        ("--leds 4 --set width=2 --set serpentine=true", "000080 ff0080 ffff80 00ff80"),
        ("--leds 4 --set layout=ring", "800080 ff8080 80ff80 008080"),
        ("--strings 4 --leds 1 --set layout=star", "800080 ff8080 80ff80 008080"),
        ("--leds 8 --set layout=cube", "ff0000 00ff00 ffff00 0000ff ff00ff 00ffff ffffff"),
        ("--leds 3 --set map=wide.json", "000080 ff0080 80ff80"),
        ("--leds 3 --set map=wide.json --set map_fit=contain", "004080 ff4080 80bf80"),
        ("--leds 3 --set map=deep.csv", "0000ff 80ff00 ff8080"),
    ];
    for (settings, colors) in cases {
        // Half is 127.5, and may round either way.
        assert_eq!(
            first_frame(&folder, &format!("pixel --effect a.js {settings}")).replace("7f", "80"),
            colors,
            "{settings}"
        );
    }
    fails(&folder, "emit pixel --leds 3 --set map=bad.csv", 1, "bad.csv:2:1");
    fails(&folder, "emit pixel --leds 4 --set map=wide.json", 1, "3 points, and there are 4");
    fails(&folder, "emit pixel --leds 7 --set layout=cube", 1, "do not make a cube");
    fails(&folder, "emit pixel --strings 16 --leds 257", 1, "4112 LEDs in all");
}

#[test]
fn a_project_lists_shows_and_gives_their_controls_values() {
    let effect = "var r = 1, g, b\nexport function sliderRedLevel(v) { r = v }\nexport function rgbPickerRest(x, y, z) { g = y; b = z }\nexport function render() { rgb(r, g, b) }";
    let project = "design = 'pixel'\nleds = 1\n[[show]]\neffect = 'a.js'\ncontrols = { red_level = 0.2, rgbPickerRest = [0, 1, 0.4] }\n[[show]]\neffect = 'fire'";
    let exported = format!("\u{feff}{}", serde_json::json!({ "name": "A", "sources": { "main": effect } }));
    let folder = folder_with(&[
        ("p/a.js", effect),
        ("p/glowgate.toml", project),
        ("a.epe", &exported),
        ("cut.epe", &exported[..40]),
    ]);
    assert_eq!(first_frame(&folder, "p/glowgate.toml"), "33ff66");
    assert_eq!(first_frame(&folder, "pixel --leds 1 --effect a.epe"), "ff0000");
    let checked = succeeds(&folder, "check p/glowgate.toml --leds 7 --board icebreaker");
    for said in ["a.js, on 7 LEDs", "fire, on 7 LEDs", "for the icebreaker"] {
        assert!(checked.contains(said), "{checked}");
    }
    fs::write(folder.path().join("p/glowgate.toml"), project.replace("red_level", "speed")).unwrap();
    fails(&folder, "check p/glowgate.toml", 1, "its controls are sliderRedLevel, rgbPickerRest");
    fails(&folder, "check cut.epe", 1, "cut.epe is not an .epe file");
    fails(&folder, "emit pixel --effect fier", 1, "did you mean `fire`?");
}

#[test]
fn a_pixelblazes_files_are_known_by_their_content() {
    let (backup, export) =
        (include_str!("../files/backup.pbb"), r#"{"sources": {"main": "function render(i) { rgb(1, 0, 0) }"}}"#);
    let large = format!("{backup}{}", " ".repeat(2_000_000));
    let folder =
        folder_with(&[("a.pbb", backup), ("b.json", backup), ("c.pbb", &large), ("a.txt", export), ("a.js", export)]);
    for command in ["check", "disasm", "upload", "preview --png a.png", "emit pixel --effect"] {
        for name in ["a.pbb", "b.json", "c.pbb"] {
            fails(&folder, &format!("{command} {name}"), 1, "backup of a whole Pixelblaze");
        }
    }
    for name in ["a.txt", "a.js"] {
        succeeds(&folder, &format!("check {name}"));
        assert_eq!(first_frame(&folder, &format!("pixel --leds 1 --effect {name}")), "ff0000");
    }
}

#[test]
fn check_takes_a_designs_name_as_the_other_commands_do() {
    let folder = tempdir().unwrap();
    let said = succeeds(&folder, "check pixel --board icesugar --leds 4 --set knob=speed");
    assert!(said.contains("no errors in this pixel for the icesugar"), "{said}");
    fails(&folder, "check pixel --board alchitry-cu", 1, "needs the SPRAM");
}

#[test]
fn a_code_pages_warning_points_at_the_letters() {
    let folder = tempdir().unwrap();
    let project = b"design = 'pixel'\r\n[[show]]\r\neffect = 'fire'\r\n[[show]]\r\ntext = 'Gr\xfc\xdfe'\r\n";
    fs::write(folder.path().join("a.toml"), project).unwrap();
    let warnings = warns(&folder, "emit a.toml");
    assert!(warnings.contains("a.toml:5:8") && warnings.matches("not UTF-8").count() == 1, "{warnings}");
}

#[test]
fn the_control_flag_takes_colours() {
    let folder = tempdir().unwrap();
    for value in ["#ff8000", "warm-white", "0.1,1,1"] {
        fails(&folder, &format!("upload breathe --control color={value} --port nowhere"), 1, "nowhere");
    }
    fails(&folder, "upload breathe --control color=ornage", 2, "did you mean `orange`?");
    fails(&folder, "upload breathe --control depth=red", 1, "`depth` takes no colour");
}

#[test]
fn a_lone_effect_goes_by_the_pixel_project_beside_it() {
    let folder = tempdir().unwrap();
    succeeds(&folder, "new pixel --leds 300");
    assert!(read(&folder, "glowgate.toml").contains("[[show]]\neffect = \"show.js\""));
    insta::assert_snapshot!(succeeds(&folder, "check show.js"));
    assert!(succeeds(&folder, "disasm show.js").contains("; 14: paintHsv(index / pixelCount"));
    succeeds(&folder, "preview show.js --gif a.gif --png a.png --seconds 0.2");
    fails(&folder, "disasm show.js -o glowgate.toml", 1, "did not write");
    fs::write(folder.path().join("glowgate.toml"), "design = 'ring'").unwrap();
    assert!(succeeds(&folder, "check show.js").contains("on 60 LEDs"));
}

#[test]
fn all_but_the_chip_the_strings_and_the_pins_is_content() {
    let folder = tempdir().unwrap();
    succeeds(&folder, "emit pixel --out a");
    succeeds(
        &folder,
        "emit pixel --out b --effect fire --leds 4096 --set width=64 --set order=bgr --set fps=9 --set dither=false",
    );
    assert_eq!(read(&folder, "a/top.v"), read(&folder, "b/top.v"));
    assert_ne!(
        fs::read(folder.path().join("a/content.bin")).unwrap(),
        fs::read(folder.path().join("b/content.bin")).unwrap()
    );
}

#[test]
fn effects_are_listed_and_new_copies_one_without_replacing_yours() {
    let folder = folder_with(&[("b/fire.js", PLACE)]);
    let listed = succeeds(&folder, "effects");
    assert!(
        listed.lines().count() >= 40
            && listed.lines().any(|line| line.starts_with("fire ") && line.ends_with("[height, speed, and a palette]"))
    );
    for project in ["a", "b"] {
        succeeds(&folder, &format!("new pixel {project} --effect fire --text hi"));
        assert!(
            read(&folder, &format!("{project}/glowgate.toml"))
                .contains("effect = \"fire.js\"\n\n[[show]]\ntext = \"hi\"")
        );
    }
    assert!(read(&folder, "a/fire.js").starts_with("// Flames") && read(&folder, "b/fire.js") == PLACE);
    assert_eq!(first_frame(&folder, "a/glowgate.toml --effect a/fire.js"), first_frame(&folder, "pixel --effect fire"));
    succeeds(&folder, "preview fire --png a.png --seconds 0.1");
}

#[test]
fn the_flags_make_a_playlist_in_their_order() {
    let folder = folder_with(&[("a.js", "export function render() { rgb(1, 0, 0) }")]);
    draw(&folder, "a.png", 1, &[255]);
    assert_eq!(first_frame(&folder, "pixel --leds 1 --image a.png --effect a.js"), "ffffff");
    assert_eq!(first_frame(&folder, "pixel --leds 1 --effect a.js --image a.png"), "ff0000");
    fails(&folder, "emit ring --sequence a.fseq", 1, "no `show` setting");
}

#[test]
fn one_bad_show_names_itself_and_builds_nothing() {
    let folder = folder_with(&[("bad.js", "export function render( {"), ("bad.gif", "GIF89a"), ("bad.fseq", "PSEQ")]);
    let cases = [
        ("effect = 'bad.js'", "bad.js:1"),
        ("image = 'bad.gif'", "bad.gif"),
        ("sequence = 'bad.fseq'", "bad.fseq: it is cut short"),
        ("image = 'none.png'", "glowgate.toml:5"),
        ("effect = 'bad.gif'", "--image"),
        ("text = '☃'", "glowgate.toml:5"),
        ("text = 'a'\nimage = 'bad.gif'", "both `text` and `image`"),
        ("effect = 'fire'\nseconds = '1m'", "must be a time"),
        ("effect = 'fire'\nsecond = 5", "did you mean `seconds`?"),
        ("effect = 'fire'\nleds = 5", "above the first `[[show]]`"),
        ("effect = 'ocean'\npalette = 'lavva'", "did you mean `lava`?"),
    ];
    for (show, cause) in cases {
        fs::write(
            folder.path().join("glowgate.toml"),
            format!("design = 'pixel'\n[[show]]\neffect = 'fire'\n[[show]]\n{show}"),
        )
        .unwrap();
        fails(&folder, "emit", 1, cause);
    }
    assert!(!folder.path().join("hdl_out/pixel/content.bin").exists());
    fails(&folder, "emit pixel --set usb_serial=true", 1, "shares its wires with the flash");
}

#[test]
#[cfg(unix)]
fn stream_passes_the_newest_frame_on_and_outlasts_an_unplugged_port() {
    use serialport::SerialPort;
    use std::io::{BufRead, Read};
    for target in ["pixel --leds 2", "cube --strings 1 --leds 2"] {
        let folder = tempdir().unwrap();
        let plug = || {
            let (mut board, terminal) = serialport::TTYPort::pair().unwrap();
            board.set_timeout(std::time::Duration::from_millis(50)).unwrap();
            let _ = fs::remove_file(folder.path().join("port"));
            std::os::unix::fs::symlink(terminal.name().unwrap(), folder.path().join("port")).unwrap();
            // A clone is not handed down to child processes, which would keep it plugged in.
            (board.try_clone_native().unwrap(), terminal.try_clone_native().unwrap())
        };
        let mut plugged = plug();
        let arguments =
            format!("stream --listen 127.0.0.1:0 --port ./port --seconds 60 --set baud=2400 --target {target}");
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_glowgate"));
        let mut child = command
            .current_dir(&folder)
            .args(arguments.split(' '))
            .stderr(std::process::Stdio::piped())
            .spawn()
            .unwrap();
        let mut said = std::io::BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let address =
            said.find_map(|line| Some(line.strip_prefix("listening")?.rsplit(' ').next()?.to_owned())).unwrap();
        let socket = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
        let send = |level: u8| {
            socket.send_to(&[&[0x41, 0, 0, 1, 0, 0, 0, 0, 0, 6][..], &[level; 6]].concat(), &address).unwrap()
        };
        let hears = |board: &mut serialport::TTYPort, level: u8| {
            let (wanted, mut heard) = (glowgate::cube::adalight_frame(&[[level; 3]; 2]).unwrap(), Vec::new());
            let has_come = (0..400).any(|_| {
                send(level);
                let _ = board.read_to_end(&mut heard);
                heard.ends_with(&wanted)
            });
            assert!(has_come);
            heard.len() / wanted.len()
        };
        socket.send_to(b"Art-Net\0 nonsense", &address).unwrap();
        (1..100).for_each(|level| _ = send(level));
        assert!(hears(&mut plugged.0, 100) < 50);
        drop(std::mem::replace(&mut plugged, plug()));
        hears(&mut plugged.0, 101);
        child.kill().unwrap();
        child.wait().unwrap();
        let said: String = said.collect();
        assert!(["faster than 2400 baud", "has gone"].iter().all(|news| said.contains(news)), "{said}");
    }
}

#[test]
fn text_in_an_unknown_code_page_gets_a_warning() {
    let folder = tempdir().unwrap();
    for (text, is_unsure) in
        [(&b"'\xcc\xe8\xf0' }"[..], true), (b"'Hi' } # \xcc\xe8\xf0", false), ("'Мир' }".as_bytes(), false)]
    {
        fs::write(folder.path().join("glowgate.toml"), [b"design = 'pixel'\nshow = { text = ", text].concat()).unwrap();
        assert_eq!(warns(&folder, "emit").contains("save the file as UTF-8"), is_unsure);
    }
}

#[test]
fn check_takes_content_flags_and_sim_uploads_a_projects_show() {
    let show = "show.layer = [{ effect = 'solid', controls = { color = 'blue' } }]";
    let project = format!("design = 'pixel'\nleds = 1\ndither = false\nbaud = 2000000\n{show}");
    let folder = folder_with(&[("p.toml", &project), ("a.glow", "led 0 red")]);
    assert!(succeeds(&folder, "check pixel --effect fire --text Hi").starts_with("fire, on 60 LEDs"));
    assert!(succeeds(&folder, "check --target ring --pattern a.glow").starts_with("a.glow"));
    fails(&folder, "check a.glow --effect fire", 2, "give one file alone");
    let trace = succeeds(&folder, "sim p.toml --effect fire --upload p.toml@0.1 --seconds 1");
    assert!(trace.ends_with(" 0.0=0000ff\nend 1000000\n"), "{trace}");
    fails(&folder, "sim pixel --effect fire --upload p.toml@0.1 --seconds 1", 1, "is for other LEDs");
}
