//! `serve --mqtt`, with Mosquitto on loopback. `scripts/home-assistant` tries it with Home Assistant itself.

use super::serve::{ODD_NAME, VIRTUAL, project};
use super::server::{Process, Server, until};
use super::*;
use rumqttc::{Client, Event, MqttOptions, Packet, QoS};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};

const PASSWORD: &str = "hunter2";

/// A broker, with a client that keeps the last message of every topic.
struct Broker {
    _process: Process,
    client: Client,
    messages: Arc<Mutex<BTreeMap<String, String>>>,
}

impl Broker {
    fn start(folder: &Path, port: u16) -> Broker {
        let (passwords, config) = (folder.join("passwords"), folder.join("mosquitto.conf"));
        assert!(
            Command::new("mosquitto_passwd")
                .args(["-c", "-b"])
                .arg(&passwords)
                .args(["me", PASSWORD])
                .status()
                .unwrap()
                .success()
        );
        // As root it would otherwise become a user who cannot read the passwords.
        fs::write(&config, format!("user root\nlistener {port} 127.0.0.1\npassword_file {}\n", passwords.display()))
            .unwrap();
        let path = format!("{}:/usr/sbin", std::env::var("PATH").unwrap());
        let process = Process(
            Command::new("mosquitto").env("PATH", path).arg("-c").arg(config).stderr(Stdio::null()).spawn().unwrap(),
        );
        until(|| TcpStream::connect(("127.0.0.1", port)).ok());
        let mut options = MqttOptions::new("test", "127.0.0.1", port);
        options.set_credentials("me", PASSWORD);
        let ((client, mut connection), messages) = (Client::new(options, 100), Arc::<Mutex<BTreeMap<_, _>>>::default());
        client.subscribe("#", QoS::AtMostOnce).unwrap();
        let kept = Arc::clone(&messages);
        std::thread::spawn(move || {
            for event in connection.iter().map_while(Result::ok) {
                if let Event::Incoming(Packet::Publish(message)) = event {
                    kept.lock().unwrap().insert(message.topic, String::from_utf8(message.payload.to_vec()).unwrap());
                }
            }
        });
        Broker { _process: process, client, messages }
    }

    fn publish(&self, topic: &str, payload: &str, is_retained: bool) {
        self.client.publish(topic, QoS::AtLeastOnce, is_retained, payload).unwrap();
    }

    #[track_caller]
    fn awaits(&self, topic: &str, wanted: impl Fn(&str) -> bool) -> String {
        until(|| self.messages.lock().unwrap().get(topic).filter(|payload| wanted(payload)).cloned())
    }
}

fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

fn serve(folder: &TempDir, port: u16) -> Server {
    Server::start(
        folder.path(),
        &format!("{VIRTUAL} --mqtt mqtt://me@127.0.0.1:{port}"),
        &[("GLOWGATE_MQTT_PASSWORD", PASSWORD)],
    )
}

fn id_of(server: &Server) -> String {
    until(|| Some(server.log().split_once("under glowgate/")?.1.split_once('\n')?.0.to_owned()))
}

#[test]
#[ignore = "needs Mosquitto"]
fn each_entity_is_discovered_takes_commands_and_follows_the_board() {
    let (folder, other_folder, port) = (project(""), project(""), free_port());
    let broker = Broker::start(folder.path(), port);
    let (server, other) = (serve(&folder, port), serve(&other_folder, port));
    let id = id_of(&server);
    assert_ne!(id, id_of(&other));
    broker.awaits(&format!("glowgate/{id}/available"), |payload| payload == "online");
    let config = |entity: &str| -> Value {
        let (platform, key) = entity.split_once(' ').unwrap();
        serde_json::from_str(&broker.awaits(&format!("homeassistant/{platform}/glowgate_{id}/{key}/config"), |_| true))
            .unwrap()
    };
    assert_eq!(config("light light")["effect_list"], json!(["a", ODD_NAME, "Sign"]));
    let topic = |entity: &str, which: &str| config(entity)[which].as_str().unwrap().to_owned();
    let odd_show = json!({ "state": "ON", "effect": ODD_NAME, "brightness": 40 }).to_string();
    for (entity, command, state) in [
        ("number slider_speed", "0.25", "0.25"),
        ("number inputNumber_count", "12", "12"),
        ("switch toggle_fog", "ON", "ON"),
        ("light light", r#"{"state":"OFF"}"#, r#""state":"OFF""#),
        ("light light", &odd_show, r#""brightness":40"#),
        ("light color_color", r#"{"state":"ON","color":{"r":0,"g":64,"b":255}}"#, r#"{"b":255,"g":64,"r":0}"#),
        ("light color_color", r#"{"state":"ON","brightness":128}"#, r#""brightness":128"#),
        ("light light", r#"{"state":"ON","effect":"Sign"}"#, "Sign"),
        ("text text", "2 : 0", "2 : 0"),
    ] {
        broker.publish(&topic(entity, "command_topic"), command, false);
        broker.awaits(&topic(entity, "state_topic"), |payload| payload.contains(state));
    }
    broker.awaits(&format!("glowgate/{id}/toggle_fog/available"), |payload| payload == "offline");
    broker.publish(&format!("glowgate/{id}/commands"), r#"["show 1"]"#, false);
    until(|| (server.state()["controls"]["color"] == "#002080").then_some(()));
    server.obey(&["level 7"]);
    broker.awaits(&topic("light light", "state_topic"), |payload| payload.contains(r#""brightness":7,"#));
    assert_eq!(other.state()["level"], 100.0);

    assert!(!server.log().contains(PASSWORD));
    drop(server);
    broker.awaits(&format!("glowgate/{id}/available"), |payload| payload == "offline");
}

#[test]
#[ignore = "needs Mosquitto"]
fn it_waits_for_the_broker_and_takes_no_stale_command_and_leaves_no_stale_entity() {
    let (folder, port) = (project(""), free_port());
    let server = serve(&folder, port);
    until(|| server.log().contains("waiting for the MQTT broker").then_some(()));
    let broker = Broker::start(folder.path(), port);
    let id = id_of(&server);
    drop(broker);
    server.obey(&["level 55"]);
    let broker = Broker::start(folder.path(), port);
    let (light, old) =
        (format!("glowgate/{id}/light"), format!("homeassistant/number/glowgate_{id}/slider_old/config"));
    broker.awaits(&format!("homeassistant/light/glowgate_{id}/light/config"), |_| true);
    broker.awaits(&format!("{light}/state"), |payload| payload.contains("55"));

    drop(server);
    broker.publish(&format!("{light}/set"), r#"{"state":"OFF"}"#, true);
    broker.publish(&old, "{}", true);
    broker.awaits(&old, |payload| payload == "{}");
    let server = serve(&folder, port);
    broker.awaits(&old, str::is_empty);
    broker.publish(&format!("{light}/set"), "nonsense", false);
    broker.publish(&format!("glowgate/{id}/commands"), r#"["level 66"]"#, false);
    broker.awaits(&format!("{light}/state"), |payload| payload.contains("66"));
    assert_eq!(server.state()["on"], true);
}
