//! `serve`, with the model for a board. `tests/studio` tries its page in a browser.

use super::server::{Server, until};
use super::*;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::net::{TcpStream, UdpSocket};

/// A name that would do harm if it were taken for anything but text.
pub const ODD_NAME: &str = "<b>\"#/+{{ 1 }}";
pub const VIRTUAL: &str = "serve --virtual --listen 127.0.0.1:0";
const EFFECT: &str =
    "export function sliderSpeed(v = 0.5) {}\nexport function toggleFog(v = 0) {}\nexport function triggerFlash() {}
export function inputNumberCount(v = 3) {}\nexport function render() { rgb(1, 0, 0) }";

pub fn project(settings: &str) -> TempDir {
    let shows = format!(
        "{{ effect = 'a.js' }}, {{ name = '{ODD_NAME}', effect = 'solid', controls.color = '#ff8000' }}, {{ name = 'Sign', text = 'Hi' }}"
    );
    folder_with(&[
        ("glowgate.toml", &format!("design = 'pixel'\nleds = 128\nwidth = 16\n{settings}\nshow = [{shows}]")),
        ("a.js", EFFECT),
    ])
}

impl Server {
    pub fn state(&self) -> Value {
        serde_json::from_str(&self.send("GET /SECRET/api/state HTTP/1.1\nHost: HOST", "").1).unwrap()
    }

    fn post_commands(&self, body: &str) -> (u16, String) {
        self.send(&format!("POST /SECRET/api/commands HTTP/1.1\nHost: HOST\nContent-Length: {}", body.len()), body)
    }

    #[track_caller]
    pub fn obey(&self, commands: &[&str]) -> Value {
        let (status, body) = self.post_commands(&json!(commands).to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

#[test]
fn commands_give_the_state_that_the_board_has_confirmed() {
    let folder = project("time_zone = 'UTC'\nrule = { at = '04:00', dates = '02-29', do = ['on', 'level 100'] }");
    let server = Server::start(folder.path(), VIRTUAL, &[]);
    let first = server.state();
    assert_eq!((&first["connected"], &first["on"], &first["level"]), (&json!(true), &json!(true), &json!(100.0)));
    assert_eq!(first["shows"], json!(["a", ODD_NAME, "Sign"]));
    assert_eq!(first["controls"], json!({ "speed": 0.5, "fog": false, "flash": null, "count": 3.0 }));

    let state = server.obey(&["control speed=0.8", "control fog=true", "control flash", "level 40", "off"]);
    assert_eq!(
        (&state["on"], &state["level"], &state["controls"]["speed"]),
        (&json!(false), &json!(40.0), &json!(0.8))
    );
    let state = server.obey(&[&format!("show {ODD_NAME}")]);
    assert_eq!((&state["show"], &state["controls"]), (&json!(ODD_NAME), &json!({ "color": "#ff8000" })));
    assert_eq!(server.obey(&["next"])["text"], "Hi");
    let state = server.obey(&["control color=red", "text 3 : 1 <\"&"]);
    assert_eq!((&state["text"], &state["controls"]["color"]), (&json!("3 : 1 <\"&"), &json!("#ff0000")));
    assert_eq!(server.obey(&["show Sign"])["text"], "Hi");
    for before in ["show Sign", "show a"] {
        server.obey(&[before]);
        let state = server.obey(&["show Sign", "text 3:1", "control color=green"]);
        assert_eq!((&state["text"], &state["controls"]["color"]), (&json!("3:1"), &json!("#00ff00")));
    }
    assert_eq!(server.obey(&["show a"])["controls"]["fog"], true);
}

#[test]
fn nothing_is_done_if_any_command_is_wrong() {
    let folder = project("");
    let server = Server::start(folder.path(), VIRTUAL, &[]);
    let (before, many) = (server.state(), json!(vec!["off"; 33]).to_string());
    for (body, reason) in [
        (r#"["off", "level 0"]"#, "the lowest level is 1"),
        (r#"["off", "show Sing"]"#, "did you mean `Sign`?"),
        (r#"["off", "control color=red"]"#, "the show has no control `color`"),
        (r#"["show Sign", "control fog=true"]"#, "the show has no control `fog`"),
        (r#"["off", "text Hello"]"#, "has no text"),
        (r#"["show Sign", "text ☃"]"#, "☃"),
        (r#"["next", "text Hello"]"#, "`show NAME`"),
        (r#"{"on": false}"#, "a JSON list"),
        ("off", "a JSON list"),
        (&many, "up to 32"),
    ] {
        let (status, said) = server.post_commands(body);
        assert!(status == 400 && said.contains(reason), "{body}: {status} {said}");
    }
    assert_eq!(server.obey(&[]), before);
}

#[test]
fn events_tell_of_each_change_whatever_has_made_it() {
    let (folder, soon) = (project(""), jiff::Timestamp::now() + jiff::SignedDuration::from_secs(8));
    let rule = format!("time_zone = 'UTC'\nrule = {{ at = '{}', do = 'toggle' }}\n", soon.strftime("%H:%M:%S"));
    fs::write(folder.path().join("glowgate.toml"), rule + &read(&folder, "glowgate.toml")).unwrap();
    let server = Server::start(folder.path(), VIRTUAL, &[]);
    let lines = BufReader::new(server.request("GET /SECRET/api/events HTTP/1.0\nHost: HOST", "")).lines();
    let mut events = lines.filter_map(|line| serde_json::from_str::<Value>(line.unwrap().strip_prefix("data: ")?).ok());
    assert_eq!(events.next().unwrap()["next_rule"]["commands"], json!(["toggle"]));
    server.obey(&["level 30"]);
    assert_eq!(events.next().unwrap()["level"], 30.0);
    assert!(events.any(|state| state["on"] == false));
}

#[test]
fn clients_that_come_at_once_lose_no_step() {
    let folder = project("");
    let server = Server::start(folder.path(), VIRTUAL, &[]);
    std::thread::scope(|scope| {
        for _ in 0..10 {
            scope.spawn(|| (0..5).for_each(|_| drop(server.obey(&["control speed=0.25", "level -1"]))));
        }
    });
    assert_eq!(server.state()["level"].as_f64().unwrap().round(), 50.0);
}

#[test]
fn without_the_secret_or_from_another_site_nothing_is_read_or_done() {
    let folder = project("");
    let server = Server::start(folder.path(), VIRTUAL, &[]);
    let good = "POST /SECRET/api/commands HTTP/1.1\nHost: HOST\nOrigin: http://HOST\nContent-Length: 7";
    for (right, wrong, status) in [
        ("/SECRET", "", 403),
        ("SECRET", &"0".repeat(32), 403),
        ("HOST", "lights.example", 403),
        ("http://HOST", "http://lights.example", 403),
        ("http://HOST", "null", 403),
        ("POST", "GET", 405),
        ("api/commands", "save", 405),
        ("Length: ", "Length: 99999", 413),
    ] {
        assert_eq!(server.send(&good.replace(right, wrong), r#"["off"]"#).0, status, "{right} as {wrong}");
    }
    let get = |path: &str| server.send(&format!("GET {path} HTTP/1.1\nHost: HOST"), "").0;
    assert_eq!(["/", "/api/state", "/api/events", "/icon.png"].map(get), [403; 4]);
    assert_eq!(
        ["/SECRET/glowgate.toml", "/SECRET/../a.js", "/SECRET/main.js", "/SECRET/api/film/3"].map(get),
        [404; 4]
    );
    assert_eq!(server.state()["on"], true);
    assert_eq!(server.send(&good.replace("HOST", "raspberrypi.local:80"), r#"["off"]"#).0, 200);
}

#[test]
fn idle_strangers_cannot_keep_a_client_out_or_end_its_events() {
    let folder = project("");
    let server = Server::start(folder.path(), VIRTUAL, &[]);
    let mut events = BufReader::new(server.request("GET /SECRET/api/events HTTP/1.0\nHost: HOST", "")).lines();
    assert!(events.any(|line| line.unwrap().starts_with("data: ")));
    let _strangers: Vec<TcpStream> = (0..200).map(|_| TcpStream::connect(&server.host).unwrap()).collect();
    server.obey(&["level 77"]);
    assert!(events.any(|line| line.unwrap().contains("77.0")));
}

#[test]
#[cfg(target_os = "linux")]
fn the_address_lasts_until_it_is_replaced_and_is_kept_from_other_users() {
    use std::os::unix::fs::PermissionsExt;
    let folder = project("");
    let address = |flags: &str| {
        let server = Server::start(folder.path(), &format!("serve --virtual{flags}"), &[]);
        (server.host.clone(), server.secret.clone())
    };
    let [first, second, renewed, last] = ["", "", " --new-secret", ""].map(address);
    assert!(first == second && renewed == last && renewed.1 != first.1 && first.0.starts_with("127.0.0.1:"));
    let kept = folder.path().join("home/.local/share/glowgate/serve").read_dir().unwrap().next().unwrap().unwrap();
    assert_eq!(kept.metadata().unwrap().permissions().mode() & 0o077, 0);
    assert_eq!(folder.path().read_dir().unwrap().count(), 3, "the project has nothing new");
}

#[test]
#[cfg(unix)]
fn with_a_silent_board_it_answers_503_and_other_commands_say_that_it_holds_the_port() {
    use serialport::SerialPort;
    let (_board, terminal) = serialport::TTYPort::pair().unwrap();
    let folder = project(&format!("port = '{}'", terminal.name().unwrap()));
    let server = Server::start(folder.path(), "serve --listen 127.0.0.1:0", &[]);
    let (state, (status, why)) = (server.state(), server.post_commands(r#"["on"]"#));
    assert!(state["connected"] == false && state["on"].is_null() && state["shows"][2] == "Sign", "{state}");
    assert!(status == 503 && why.contains("did not answer"), "{why}");
    assert_eq!(server.post_commands(r#"["of"]"#).0, 400);
    for command in ["send on", "status", "upload fire"] {
        fails(&folder, command, 1, "`glowgate serve`");
    }
    let studio = Server::start(folder.path(), "studio --no-open", &[]);
    let body = json!({ "send": { "overlay": {}, "solo": { "list": "show", "index": 0 } } }).to_string();
    let head = format!("POST /SECRET/run HTTP/1.1\nHost: HOST\nOrigin: http://HOST\nContent-Length: {}", body.len());
    assert!(studio.send(&head, &body).1.contains("glowgate serve"));
}

#[test]
fn a_stream_has_the_leds_until_it_has_been_idle() {
    let folder = project("idle_seconds = 2\nbaud = 2000000");
    let server = Server::start(folder.path(), &format!("{VIRTUAL} --stream=127.0.0.1:0"), &[]);
    let address =
        server.log().lines().find_map(|line| Some(line.strip_prefix("listening")?.rsplit(' ').next()?.to_owned()));
    let (socket, packet) = (UdpSocket::bind("127.0.0.1:0").unwrap(), [0x41, 0, 0, 1, 0, 0, 0, 0, 0, 3, 9, 9, 9]);
    let stream = || socket.send_to(&packet, address.as_ref().unwrap()).unwrap();
    until(|| (stream() > 0 && server.state()["streaming"] == true).then_some(()));
    until(|| (stream() > 0 && server.post_commands(r#"["control speed=1"]"#).0 == 409).then_some(()));
    assert_eq!(server.obey(&["level 20"])["level"], 20.0);
    until(|| (server.state()["show"] == "a").then_some(()));
    assert_eq!(server.obey(&["next"])["show"], ODD_NAME);
}

#[test]
fn what_it_cannot_begin_with_is_refused_and_no_password_is_repeated() {
    let folder = project("");
    for (flags, cause) in [
        ("--mqtt mqtt://me:hunter2@127.0.0.1", "GLOWGATE_MQTT_PASSWORD"),
        ("--mqtt http://me:hunter2@127.0.0.1", "mqtt://USER@HOST:PORT"),
        ("--mqtt mqtt://127.0.0.1:99999", "mqtt://USER@HOST:PORT"),
        ("--set pins.uart_tx=none", "cannot answer"),
        ("ring", "`pixel` has"),
    ] {
        fails(&folder, &format!("{VIRTUAL} {flags}"), 1, cause);
        assert!(!run_in(folder.path(), &format!("{VIRTUAL} {flags}")).err.contains("hunter2"));
    }
}
