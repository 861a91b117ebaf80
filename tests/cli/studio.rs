//! The studio's server: whom it lets in, and what it touches. `tests/studio` tries its page in a browser.

use super::server::Server;
use super::*;
use serde_json::{Value, json};
#[cfg(unix)]
use std::io::Read;
use std::io::Write;
use std::net::TcpStream;
use std::process::Command;

const PROJECT: &str = "design = 'pixel'\nshow = [{ effect = 'a.js' }]\n";
const EFFECT: &str = "export function render(index) { rgb(1, 0, 0) }\r\n";

struct Studio(Server);

impl std::ops::Deref for Studio {
    type Target = Server;

    fn deref(&self) -> &Server {
        &self.0
    }
}

impl Studio {
    fn start(folder: &Path) -> Studio {
        Studio(Server::start(folder, "studio --no-open", &[]))
    }

    fn post(&self, action: &str, body: impl ToString) -> (u16, String) {
        let body = body.to_string();
        self.send(
            &format!("POST /SECRET/{action} HTTP/1.1\nHost: HOST\nOrigin: http://HOST\nContent-Length: {}", body.len()),
            &body,
        )
    }

    fn call(&self, action: &str, request: Value) -> Value {
        let (status, body) = self.post(action, request);
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    fn saving(&self, name: &str, text: &str) -> Value {
        json!({ "name": name, "text": text, "base": self.call("files", json!({}))[name]["version"] })
    }
}

#[test]
fn only_its_own_page_with_its_secret_is_let_in() {
    let folder = folder_with(&[("glowgate.toml", PROJECT), ("a.js", EFFECT)]);
    let (studio, second) = (Studio::start(folder.path()), Studio::start(folder.path()));
    assert!(studio.host.starts_with("127.0.0.1:") && studio.host != second.host);
    assert!(studio.secret.len() == 32 && studio.secret != second.secret);
    let body = studio.saving("a.js", "// new\n").to_string();
    let good = format!("POST /SECRET/save HTTP/1.1\nHost: HOST\nOrigin: http://HOST\nContent-Length: {}", body.len());
    let renamed = studio.host.replace("127.0.0.1", "lights.example");
    for (right, wrong, status) in [
        ("/SECRET", "", 403),
        ("SECRET", "", 403),
        ("SECRET", &second.secret, 403),
        ("HOST", &renamed, 403),
        ("\nHost: HOST", "", 403),
        ("\nHost: HOST", "\nHost: HOST\nHost: lights.example", 403),
        ("\nOrigin: http://HOST", "", 403),
        ("http://HOST", "null", 403),
        ("http://HOST", &format!("http://{}", second.host), 403),
        ("POST", "GET", 404),
        ("POST", "PUT", 405),
        ("Length: ", "Length: 99999", 413),
        ("Content-Length", "Transfer-Encoding", 400),
        ("Origin", &format!("Cookie: {}\nOrigin", "a".repeat(40_000)), 431),
    ] {
        assert_eq!(studio.send(&good.replace(right, wrong), &body).0, status, "{right} as {wrong}");
    }
    let get = |path: &str| studio.send(&format!("GET {path} HTTP/1.1\nHost: HOST"), "").0;
    assert_eq!(["/", "/main.js", "/SECRET/", "/SECRET/a.js", "/SECRET/../a.js"].map(get), [403, 403, 200, 404, 404]);
    assert_eq!(fs::read_to_string(folder.path().join("a.js")).unwrap(), EFFECT);
    assert_eq!(studio.send(&good, &body).0, 200);
    assert_eq!(fs::read_to_string(folder.path().join("a.js")).unwrap(), "// new\r\n");
    assert!(studio.post("save", &body).1.contains("clash"));
}

#[test]
#[cfg(unix)]
fn it_touches_only_the_projects_files() {
    let project = PROJECT.replace("}]", "}, { effect = '../shared.js' }, { effect = 'link.js' }]");
    let others = ["outside.js", "shared.js", "show/unnamed.js", "show/.hidden/b.js"].map(|name| (name, "private"));
    let folder = folder_with(&[&others[..], &[("show/glowgate.toml", &project), ("show/a.js", EFFECT)]].concat());
    std::os::unix::fs::symlink("../shared.js", folder.path().join("show/link.js")).unwrap();
    std::os::unix::fs::symlink("..", folder.path().join("show/up")).unwrap();
    let (studio, whole) = (Studio::start(&folder.path().join("show")), folder.path().join("outside.js"));
    assert!(!studio.post("files", "{}").1.contains("private"));
    let foreign = ["../outside.js", "up/outside.js", ".hidden/b.js", whole.to_str().unwrap()];
    for name in foreign.into_iter().chain(["../shared.js", "link.js", "unnamed.js", "new.js"]) {
        let (status, why) = studio.post("save", studio.saving(name, "lost"));
        assert!(status == 422 && why.contains("is not one of this project's files"), "{name}: {why}");
    }
    for text in foreign.map(|name| PROJECT.replace("a.js", name)) {
        let previewed = studio.post("preview", json!({ "overlay": { "glowgate.toml": text } })).1;
        assert!(previewed.contains("outside the project's folder") && !previewed.contains("private"), "{previewed}");
        assert_eq!(studio.post("save", studio.saving("glowgate.toml", &text)).0, 422);
    }
    assert!(studio.post("save", studio.saving("a.js", &" ".repeat(1_000_001))).1.contains("larger than 1 MB"));
    for (name, given) in [("../outside.js", "outside.js"), ("..\\link.js", "link-2.js"), (".a\"\n.js", "a__.js")] {
        let request = json!({ "overlay": {}, "edit": { "add_file": name } });
        assert!(studio.post("edit", format!("{request}\n{EFFECT}")).1.contains(given), "{name}");
        assert_eq!(fs::read_to_string(folder.path().join("show").join(given)).unwrap(), EFFECT);
    }
    assert!(others.iter().all(|(name, text)| fs::read_to_string(folder.path().join(name)).unwrap() == *text));
}

#[test]
fn a_comment_in_an_old_code_page_outlasts_a_save() {
    let (folder, cyrillic) = (folder_with(&[("glowgate.toml", PROJECT)]), b"// \xcc\xe8\xf0\x98\n");
    fs::write(folder.path().join("a.js"), cyrillic).unwrap();
    let studio = Studio::start(folder.path());
    let (text, changed) = (studio.call("files", json!({}))["a.js"]["text"].clone(), [&cyrillic[..], b"x"].concat());
    for (added, holder) in [("x", "a.js"), ("☃", "a.kept.js")] {
        studio.call("save", studio.saving("a.js", &format!("{}{added}", text.as_str().unwrap())));
        assert_eq!(fs::read(folder.path().join(holder)).unwrap(), changed);
    }
}

#[test]
fn a_job_fails_for_the_command_lines_reason_in_the_pages_words() {
    let folder = folder_with(&[("glowgate.toml", PROJECT), ("a.js", EFFECT)]);
    let studio = Studio::start(folder.path());
    assert_eq!(studio.call("has_tools", json!({})), false);
    for (command, flashes) in [("build", false), ("flash", true)] {
        let (status, why) = studio.post("run", json!({ "build": { "flashes": flashes, "fetches_tools": false } }));
        let printed = run_in(folder.path(), command).err;
        let (reason, advice) = (printed.lines().next().unwrap(), printed.trim().rsplit("help: ").next().unwrap());
        assert_eq!((status, why.trim()), (422, &*format!("{}: {advice}", reason.trim_start_matches("error: "))));
    }
    assert_eq!(studio.post("bitstream", "{}").0, 422);
}

#[test]
fn flashing_with_no_programmer_keeps_the_last_build() {
    let folder = folder_with(&[("glowgate.toml", PROJECT), ("a.js", EFFECT)]);
    let results = folder.path().join("hdl_out/pixel");
    fs::create_dir_all(&results).unwrap();
    fs::write(results.join("report.json"), REPORT).unwrap();
    fs::write(results.join("top.bin"), "built").unwrap();
    let flash = json!({ "build": { "flashes": true, "fetches_tools": false } });
    assert!(Studio::start(folder.path()).post("run", flash).1.contains("iceprog"));
    assert_eq!(fs::read_to_string(results.join("top.bin")).unwrap(), "built");
}

#[test]
#[cfg(unix)]
fn unsaved_text_and_pictures_are_sent_live() {
    use serialport::SerialPort;
    let (mut board, terminal) = serialport::TTYPort::pair().unwrap();
    board.set_timeout(std::time::Duration::from_secs(60)).unwrap();
    let project = format!(
        "port = '{}'\nleds = 1\n{}",
        terminal.name().unwrap(),
        PROJECT.replace("}]", "}, { image = 'b.png' }]")
    );
    let folder = folder_with(&[("glowgate.toml", &project), ("a.js", "not saved yet")]);
    draw(&folder, "b.png", 1, &[255]);
    let studio = Studio::start(folder.path());
    let send = |index: usize| {
        let scene = json!({ "overlay": { "a.js": EFFECT }, "solo": { "list": "show", "index": index } });
        studio.call("run", json!({ "send": scene })).as_str().unwrap().to_owned()
    };
    std::thread::scope(|scope| {
        let (streaming, mut frame) = (scope.spawn(|| send(1)), [0; 9]);
        board.read_exact(&mut frame).unwrap();
        assert_eq!(&frame, b"Ada\0\0\x55\xff\xff\xff");
        studio.call("stop", json!({}));
        assert!(streaming.join().unwrap().starts_with("frames sent"));
        let uploading = scope.spawn(|| send(0));
        let mut heard = Vec::new();
        while !heard.ends_with(b"Aga") {
            board.read_exact(&mut frame[..1]).unwrap();
            heard.push(frame[0]);
        }
        board.write_all(&[0x06]).unwrap();
        assert_eq!(uploading.join().unwrap(), "the device has taken it");
    });
}

#[test]
#[cfg(unix)]
fn a_moved_slider_is_sent_alone_unless_the_board_refuses_it() {
    use serialport::SerialPort;
    let (mut board, terminal) = serialport::TTYPort::pair().unwrap();
    board.set_timeout(std::time::Duration::from_secs(60)).unwrap();
    let project = |speed: f64| {
        let port = terminal.name().unwrap();
        format!("design = 'pixel'\nport = '{port}'\nshow = {{ effect = 'fire', controls = {{ speed = {speed} }} }}\n")
    };
    let folder = folder_with(&[("glowgate.toml", &project(0.0))]);
    let studio = Studio::start(folder.path());
    let (accepted, refused) = (0x06, 0x15);
    // Gives for each command whether it was as long as a show is.
    let mut send = |speed: f64, answers: &[u8]| -> Vec<bool> {
        let scene = json!({ "overlay": { "glowgate.toml": project(speed) }, "solo": { "list": "show", "index": 0 } });
        let take = |&answer: &u8| {
            let mut header = [0; 6];
            board.read_exact(&mut header).unwrap();
            let mut command = vec![0; 3 * (usize::from(u16::from_be_bytes([header[3], header[4]])) + 1)];
            board.read_exact(&mut command).unwrap();
            board.write_all(&[answer]).unwrap();
            command.len() >= 256
        };
        std::thread::scope(|scope| {
            scope.spawn(|| studio.call("run", json!({ "send": scene })));
            answers.iter().map(take).collect()
        })
    };
    assert_eq!(send(0.1, &[accepted]), [true]);
    assert_eq!(send(0.2, &[accepted]), [false]);
    assert_eq!(send(0.3, &[refused, accepted]), [false, true]);
}

#[test]
fn a_request_that_comes_a_byte_at_a_time_is_cut_off() {
    let folder = folder_with(&[("glowgate.toml", PROJECT), ("a.js", EFFECT)]);
    let studio = Studio::start(folder.path());
    let mut slow: Vec<TcpStream> = (0..64).map(|_| TcpStream::connect(&studio.host).unwrap()).collect();
    let began = std::time::Instant::now();
    while !slow.is_empty() {
        assert!(began.elapsed().as_secs() < 120, "{} connections are still open", slow.len());
        slow.retain_mut(|stream| stream.write_all(b"G").is_ok());
        std::thread::sleep(std::time::Duration::from_millis(200));
    }
    assert_eq!(studio.post("hello", "{}").0, 200);
}

#[test]
#[ignore = "needs Node.js, Chromium and the FPGA tools"]
fn the_page_works_in_a_browser() {
    let mut node = Command::new("node");
    node.args(["--test", "--test-concurrency=1"]).env("GLOWGATE", env!("CARGO_BIN_EXE_glowgate"));
    let output = node.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/studio")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&[output.stdout, output.stderr].concat()));
}
