//! `serve`.

use super::console;
use super::serial::SerialFlags;
use super::stream::listen::{self, PatchFlags, RELAY};
use super::target::{SettingFlags, default_project, target};
use crate::designs::Link;
use crate::device::port;
use crate::http::{self, Audience, Server};
use crate::project::{DEFAULT_NAME, Project, Target};
use crate::serve::mqtt::{Broker, PASSWORD_VARIABLE};
use crate::serve::{Bridge, Connector, Identity, Lights, Remote};
use crate::settings::channels::Channels;
use crate::support::diagnostic::failure;
use anyhow::{Context, Result};
use clap::Args;
use qrcode::QrCode;
use qrcode::render::unicode::Dense1x2;
use std::net::{IpAddr, Ipv4Addr, TcpListener};
use std::path::Path;

/// White on black, whatever the terminal's own colours are; and back to those.
const QR_COLORS: [&str; 2] = ["\x1b[97;40m", "\x1b[0m"];

#[derive(Args)]
pub struct Serve {
    /// The project that the board holds [default: glowgate.toml]
    #[arg(value_parser = target)]
    target: Option<Target>,
    /// Where the page is. 0.0.0.0 lets phones in [default port: one that is the same each time for this project]
    #[arg(long, value_name = "ADDRESS[:PORT]", default_value = "127.0.0.1", value_parser = listen::address)]
    listen: (IpAddr, Option<u16>),
    /// Use no board: the model stands in for one
    #[arg(long = "virtual", conflicts_with_all = ["port", "baud"])]
    is_virtual: bool,
    /// Join Home Assistant's broker, as in mqtt://USER@HOST:PORT. The password comes from GLOWGATE_MQTT_PASSWORD
    #[arg(long, value_name = "ADDRESS")]
    mqtt: Option<String>,
    /// Give the page a new address, so that the old one stops working
    #[arg(long)]
    new_secret: bool,
    /// Also pass on DDP, E1.31 and Art-Net, as `stream --listen` does [default: on the page's address]
    #[arg(long = "stream", id = RELAY, value_name = "ADDRESS[:PORT]", require_equals = true, value_parser = listen::address)]
    stream: Option<Option<(IpAddr, Option<u16>)>>,
    #[command(flatten)]
    patch: PatchFlags,
    #[command(flatten)]
    serial: SerialFlags,
    #[command(flatten)]
    settings: SettingFlags,
}

/// What tells a project from any other on this computer, and what people call it: its file's name, or else its folder's.
fn key_and_name(target: &Target) -> Result<(String, String)> {
    let path = match target {
        Target::File(path) => std::fs::canonicalize(path)?,
        Target::Design(family) => family.name().into(),
    };
    let named = if path.ends_with(DEFAULT_NAME) { path.parent().and_then(Path::file_name) } else { path.file_stem() };
    Ok((path.display().to_string(), named.map_or("Lights".into(), |name| name.to_string_lossy()).into_owned()))
}

/// The address that a phone is likeliest to reach this computer at. Routers mostly hand out 192.168, and containers take 172.
fn network_address() -> Option<IpAddr> {
    let interfaces = if_addrs::get_if_addrs().ok()?.into_iter().filter(|interface| !interface.is_loopback());
    let addresses =
        interfaces.filter_map(|interface| if let IpAddr::V4(address) = interface.ip() { Some(address) } else { None });
    let rank = |address: &Ipv4Addr| (!address.is_private(), address.octets()[0] == 172, address.octets()[0] != 192);
    addresses.min_by_key(rank).map(IpAddr::V4)
}

fn print_qr_code(address: &str) -> Result<()> {
    // A terminal's ink is the light part.
    let code = QrCode::new(address)?.render().dark_color(Dense1x2::Light).light_color(Dense1x2::Dark).build();
    code.lines().for_each(|line| console::note_styled(&QR_COLORS.join(line)));
    Ok(())
}

impl Serve {
    pub fn run(self) -> Result<()> {
        let password = std::env::var(PASSWORD_VARIABLE).unwrap_or_default();
        let broker = self.mqtt.as_ref().map(|address| Broker::parse(address, password)).transpose()?;
        let target = self.target.clone().map_or_else(|| default_project().map(Target::File), Ok)?;
        let project = Project::load(&target, &self.settings.overrides())?;
        let ((key, name), connector) = (key_and_name(&target)?, self.connector(&project)?);
        let feed = project.hardware.design.abilities().streaming.map(|design| design.feed());
        let lights = Lights::new(name, project.hardware)?;

        let (host, port) = self.listen;
        // The studio has the port that the project's path alone gives.
        let listener = port.map_or_else(
            || http::bind_usual_port(host, &format!("serve {key}")),
            |port| TcpListener::bind((host, port)),
        );
        let help = "give one of this computer's own addresses, with a port that no other program has";
        let listener = listener.map_err(|error| failure(format!("cannot listen on {host}: {error}"), help))?;
        let identity = Identity::load(&key, self.new_secret)?;
        let server = Server::new(listener, identity.secret, Audience::HomeNetwork)?;
        let bridge = Bridge::start(lights, connector, console::note)?;
        if let Some(address) = self.stream {
            let channels = Channels::read(&mut target.settings(&self.settings.overrides())?);
            let (feed, bridge) = (feed.context("this design takes no stream")?, bridge.clone());
            let listener = self.patch.listener(address.unwrap_or((host, None)), &feed, channels)?;
            let mut send = move |frame| {
                bridge.stream(frame);
                true
            };
            std::thread::spawn(move || {
                listener.forward(&mut send, &|| true, &mut |event| listen::report(event, &feed))
            });
        }
        broker.into_iter().for_each(|broker| broker.join(identity.id, bridge.clone(), &server, console::note));

        let reachable =
            if host.is_unspecified() { network_address().unwrap_or(Ipv4Addr::LOCALHOST.into()) } else { host };
        console::result(&server.address(reachable))?;
        if host.is_loopback() {
            console::note(
                "The page is at this address, on this computer only; --listen 0.0.0.0 lets phones in. Ctrl-C stops it.",
            );
        } else {
            print_qr_code(&server.address(reachable))?;
            console::note("Whoever has this address can work the lights. Ctrl-C stops it.");
        }
        let remote = Remote::new(bridge, &server);
        Ok(server.serve(remote)?)
    }

    fn connector(&self, project: &Project) -> Result<Connector> {
        let (commander, baud) = (project.hardware.commander()?, self.serial.baud(project)?);
        let (mut model, choice) = (self.is_virtual.then(|| commander.virtual_board()), self.serial.choice(project));
        let is_virtual = self.is_virtual;
        let open = move || -> Result<Box<dyn Link>> {
            if is_virtual {
                model.take().context("the model has stopped")
            } else {
                Ok(Box::new(port::open(&choice.resolve()?, baud)?))
            }
        };
        Ok(Connector { open: Box::new(open), baud })
    }
}
