//! `stream --listen`.

use super::{announce, conclude, frame_rate};
use crate::cli::console;
use crate::cli::interrupt::Interrupt;
use crate::designs::Feed;
use crate::device::line::Line;
use crate::device::network::assembler::Patch;
use crate::device::network::{Event, Listener};
use crate::led::color::Rgb;
use crate::settings::channels::{Channels, FIRST_CHANNELS};
use crate::settings::common::MAX_BAUD;
use anyhow::Result;
use clap::Args;
use std::net::{IpAddr, SocketAddr};
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Listen {
    /// Pass on DDP, E1.31 and Art-Net from this computer; or with an address such as 0.0.0.0, from the network.
    /// With ADDRESS:PORT, all three are taken on that port
    #[arg(long = "listen", id = RELAY, value_name = "ADDRESS", num_args = 0..=1, default_missing_value = "127.0.0.1", value_parser = address, conflicts_with = "file")]
    listen: Option<(IpAddr, Option<u16>)>,
    #[command(flatten)]
    patch: PatchFlags,
}

/// The ID of the flag that asks for frames from the network.
pub const RELAY: &str = "relay";

/// Which of a sender's channels are these LEDs'.
#[derive(Args)]
pub struct PatchFlags {
    /// The first LED's red, counted from 1 through all universes [default: the project's `first_channel`, or 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=*FIRST_CHANNELS.end() as i64), requires = RELAY)]
    first_channel: Option<u32>,
    /// 3 for RGB, or 4 for RGBW [default: the project's `channels_per_led`, or 3]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(3..=4), requires = RELAY)]
    channels_per_led: Option<u8>,
    /// The universe that holds channel 1 [default: 1, or 0 if Art-Net sends that]
    #[arg(long, value_name = "N", requires = RELAY)]
    universe: Option<u16>,
    /// The channels in each universe [default: 510, or 512 for RGBW]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=512), requires = RELAY)]
    channels: Option<u16>,
    /// DDP's destination ID [default: 1]
    #[arg(long, value_name = "N", requires = RELAY)]
    destination: Option<u8>,
}

pub fn address(text: &str) -> Result<(IpAddr, Option<u16>), String> {
    let text = text.replace("localhost", "127.0.0.1");
    let with_port = text.parse().map(|address: SocketAddr| (address.ip(), Some(address.port())));
    with_port.or_else(|_| text.parse().map(|address| (address, None))).map_err(|_| {
        "give one of this computer's addresses, such as 192.168.1.20, or 0.0.0.0 for all of them".to_owned()
    })
}

impl PatchFlags {
    /// The flags, laid over the project's own `channels`.
    fn patch(&self, channels: Channels) -> Patch {
        Patch {
            channels: Channels {
                first: self.first_channel.map_or(channels.first, |first| first as usize),
                per_led: self.channels_per_led.map(usize::from).or(channels.per_led),
                ..channels
            },
            first_universe: self.universe,
            universe_size: self.channels.map(usize::from),
            destination: self.destination,
        }
    }

    /// Begins to listen, and says where.
    pub fn listener(
        &self,
        (address, udp_port): (IpAddr, Option<u16>),
        feed: &Feed,
        channels: Channels,
    ) -> Result<Listener> {
        let listener =
            Listener::open(address, udp_port, feed.size.0 * feed.size.1, self.patch(channels))?.with_gamma(feed.gamma);
        for fault in &listener.faults {
            console::warn(fault, "another program has that port; the other protocols work");
        }
        for (protocol, address) in &listener.sockets {
            console::note(&format!("listening for {protocol} on {address}"));
        }
        Ok(listener)
    }
}

impl Listen {
    pub fn is_asked(&self) -> bool {
        self.listen.is_some()
    }

    pub fn run(&self, feed: &Feed, channels: Channels, line: &mut Line, end: Option<Duration>) -> Result<()> {
        let Some(address) = self.listen else { return Ok(()) };
        announce(feed, line);
        let (listener, count) = (self.patch.listener(address, feed, channels)?, feed.size.0 * feed.size.1);
        let (interrupt, started) = (Interrupt::catch()?, Instant::now());
        let has_time_left = || end.is_none_or(|end| started.elapsed() < end);
        let mut sent = 0;
        while has_time_left() {
            let should_continue = || has_time_left() && !interrupt.is_pending();
            sent += listener
                .forward(&mut |frame| line.send(&frame).is_ok(), &should_continue, &mut |event| report(event, feed));
            if interrupt.is_pending() {
                let _ = line.send(&vec![Rgb::BLACK; count]);
                interrupt.deliver()?;
            }
        }
        conclude(sent)
    }
}

pub fn report(event: Event, feed: &Feed) {
    match event {
        Event::TooFast => {
            let mut help =
                format!("have the sender send {:.0} frames a second at most", frame_rate(feed).floor().max(1.0));
            if feed.baud < MAX_BAUD {
                help += &format!("; or raise `baud`, up to {MAX_BAUD}, and flash again");
            }
            let baud = feed.baud;
            console::warn(
                &format!("frames come faster than {baud} baud carries them, so only the newest are sent"),
                &help,
            );
        }
        Event::Unplugged => console::note("the serial port has gone; waiting for it to be plugged in again"),
        Event::Replugged => console::note("the serial port is back"),
        Event::Notice(notice) => console::note(&format!("warning: {notice}")),
    }
}
