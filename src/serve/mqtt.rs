//! Joins an MQTT broker, for Home Assistant, and waits for one that is away.

use super::entities::{DISCOVERY_PREFIX, Device, OFFLINE};
use super::{Bridge, Log, Refusal};
use crate::http::Server;
use crate::support::diagnostic::failure;
use anyhow::Result;
use hyper::Uri;
use rumqttc::{AsyncClient, ClientError, Event, EventLoop, LastWill, MqttOptions, Packet, Publish, QoS};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::time::Duration;
use tokio::task::JoinHandle;

pub const PASSWORD_VARIABLE: &str = "GLOWGATE_MQTT_PASSWORD";
const USUAL_PORT: u16 = 1883;
const KEEP_ALIVE: Duration = Duration::from_secs(30);
const RECONNECT_INTERVAL: Duration = Duration::from_secs(1);
/// The largest is the light's discovery, with the name of every show.
const MAX_PACKET_BYTES: usize = 256_000;
/// The messages that may wait for the broker.
const QUEUE_LENGTH: usize = 64;

pub struct Broker {
    host: String,
    port: u16,
    user: Option<String>,
    password: String,
}

impl Broker {
    /// No error repeats the address, which may have a password in it.
    pub fn parse(address: &str, password: String) -> Result<Broker> {
        let wrong = || {
            failure(
                "--mqtt is not a broker's address",
                "write it as mqtt://USER@HOST:PORT; the user and the port may be left out",
            )
        };
        let rest = address.strip_prefix("mqtt://").ok_or_else(wrong)?;
        let (user, place) = rest.rsplit_once('@').map_or((None, rest), |(user, place)| (Some(user), place));
        if user.is_some_and(|user| user.contains(':')) {
            return Err(failure(
                "--mqtt takes no password, as other users could see it there",
                format!("put it in {PASSWORD_VARIABLE}"),
            ));
        } else if user.is_none() && !password.is_empty() {
            return Err(failure(
                format!("{PASSWORD_VARIABLE} is set, and --mqtt names no user"),
                "write it as mqtt://USER@HOST",
            ));
        }
        let uri = place.trim_end_matches('/').parse::<Uri>().map_err(|_| wrong())?;
        let (host, port) = (uri.host().ok_or_else(wrong)?, uri.port_u16());
        if port.is_none() && uri.authority().is_some_and(|authority| authority != host) {
            return Err(wrong());
        }
        Ok(Broker { host: host.to_owned(), port: port.unwrap_or(USUAL_PORT), user: user.map(String::from), password })
    }

    /// The work goes on among the server's tasks. `id` tells these lights from others.
    pub fn join(self, id: u32, bridge: Bridge, server: &Server, log: Log) {
        let device = Device::new(id, &bridge.lights);
        let mut options = MqttOptions::new(&device.node, &self.host, self.port);
        options.set_keep_alive(KEEP_ALIVE).set_max_packet_size(MAX_PACKET_BYTES, MAX_PACKET_BYTES);
        options.set_last_will(LastWill::new(device.availability_topic(), OFFLINE, QoS::AtLeastOnce, true));
        if let Some(user) = self.user {
            options.set_credentials(user, self.password);
        }
        let (client, events) = AsyncClient::new(options, QUEUE_LENGTH);
        let discovery = device.discovery(&bridge.lights);
        server.runtime.spawn(Arc::new(Member { device, discovery, bridge, client, log }).listen(events));
    }
}

struct Member {
    device: Device,
    discovery: BTreeMap<String, String>,
    bridge: Bridge,
    client: AsyncClient,
    log: Log,
}

impl Member {
    async fn listen(self: Arc<Self>, mut events: EventLoop) {
        let (mut publisher, mut last_fault): (Option<JoinHandle<_>>, String) = Default::default();
        loop {
            match events.poll().await {
                Ok(Event::Incoming(Packet::ConnAck(_))) => {
                    (self.log)(&format!("the MQTT broker is connected; the topics are under {}", self.device.topic));
                    (publisher, last_fault) = (Some(tokio::spawn(Arc::clone(&self).publish())), String::new());
                }
                Ok(Event::Incoming(Packet::Publish(message))) => self.take(&message),
                Ok(_) => {}
                Err(error) => {
                    publisher.take().inspect(JoinHandle::abort);
                    if std::mem::replace(&mut last_fault, error.to_string()) != last_fault {
                        (self.log)(&format!("waiting for the MQTT broker: {last_fault}"));
                    }
                    tokio::time::sleep(RECONNECT_INTERVAL).await;
                }
            }
        }
    }

    /// Runs for as long as one connection lasts. It begins with everything, as a broker that has been restarted may have kept nothing.
    async fn publish(self: Arc<Self>) -> Result<(), ClientError> {
        let Device { node, topic, .. } = &self.device;
        for filter in
            [format!("{topic}/+/set"), format!("{topic}/commands"), format!("{DISCOVERY_PREFIX}/+/{node}/+/config")]
        {
            self.client.subscribe(filter, QoS::AtMostOnce).await?;
        }
        let (mut state, mut published) = (self.bridge.state.clone(), HashMap::<String, String>::new());
        let mut messages: Vec<(String, String)> = self.discovery.clone().into_iter().collect();
        loop {
            messages.extend(self.device.states(&state.borrow_and_update()));
            for (topic, payload) in messages.drain(..) {
                if published.insert(topic.clone(), payload.clone()).as_ref() != Some(&payload) {
                    self.client.publish(topic, QoS::AtMostOnce, true, payload).await?;
                }
            }
            if state.changed().await.is_err() {
                return Ok(());
            }
        }
    }

    fn take(self: &Arc<Self>, message: &Publish) {
        let Some(rest) = message.topic.strip_prefix(&format!("{}/", self.device.topic)) else {
            // It is of an entity, which an earlier version of the project may have left behind.
            if !self.discovery.contains_key(&message.topic) && !message.payload.is_empty() {
                let (client, topic) = (self.client.clone(), message.topic.clone());
                tokio::spawn(async move { client.publish(topic, QoS::AtMostOnce, true, "").await });
            }
            return;
        };
        // A command that the broker has kept is from long ago, and an empty message only clears such a one.
        if message.retain || message.payload.is_empty() {
            return;
        }
        if let Err(Refusal::Wrong(why) | Refusal::Untimely(why) | Refusal::NoBoard(why)) =
            self.obey(rest, &message.payload)
        {
            (self.log)(&format!("a command by MQTT was not done: {why}"));
        }
    }

    /// Its outcome is the state that follows.
    fn obey(&self, topic: &str, payload: &[u8]) -> Result<(), Refusal> {
        let commands = match topic.strip_suffix("/set") {
            None => self.bridge.parse(payload)?,
            Some(key) => {
                let texts = str::from_utf8(payload)
                    .ok()
                    .and_then(|text| self.device.commands(key, text, &self.bridge.state.borrow()));
                let texts = texts.ok_or_else(|| Refusal::Wrong(format!("`{key}` does not take that")))?;
                texts.iter().map(|text| self.bridge.parse_one(text)).collect::<Result<_, _>>()?
            }
        };
        self.bridge.submit(commands).map(drop)
    }
}
