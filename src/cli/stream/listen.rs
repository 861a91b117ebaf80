//! `stream --listen`.

use super::{announce, conclude};
use crate::cli::console;
use crate::cli::interrupt::Interrupt;
use crate::designs::Feed;
use crate::device::line::Line;
use crate::device::network::assembler::Universes;
use crate::device::network::{Listener, News};
use crate::led::color::Rgb;
use anyhow::Result;
use clap::Args;

use std::net::{IpAddr, SocketAddr};
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Listen {
    /// Pass on DDP, E1.31 and Art-Net from this computer; or with an address such as 0.0.0.0, from the network.
    /// With ADDRESS:PORT, all three are taken on that port
    #[arg(long, value_name = "ADDRESS", num_args = 0..=1, default_missing_value = "127.0.0.1", value_parser = address, conflicts_with = "file")]
    listen: Option<(IpAddr, Option<u16>)>,
    /// The universe of the first LED [default: 1, or 0 if Art-Net sends that]
    #[arg(long, value_name = "N", requires = "listen")]
    universe: Option<u16>,
    /// The channels in each universe
    #[arg(long, value_name = "N", default_value = "510", value_parser = clap::value_parser!(u16).range(1..=512), requires = "listen")]
    channels: u16,
}

fn address(text: &str) -> Result<(IpAddr, Option<u16>), String> {
    let text = text.replace("localhost", "127.0.0.1");
    let with_port = text.parse().map(|address: SocketAddr| (address.ip(), Some(address.port())));
    with_port.or_else(|_| text.parse().map(|address| (address, None))).map_err(|_| {
        "give one of this computer's addresses, such as 192.168.1.20, or 0.0.0.0 for all of them".to_owned()
    })
}

impl Listen {
    pub fn is_asked(&self) -> bool {
        self.listen.is_some()
    }

    pub fn run(&self, feed: &Feed, line: &mut Line, end: Option<Duration>) -> Result<()> {
        let Some((address, udp_port)) = self.listen else { return Ok(()) };
        let count = feed.size.0 * feed.size.1;
        let listener = Listener::open(
            address,
            udp_port,
            count,
            Universes { first: self.universe, channels: self.channels.into() },
        )?;
        listener
            .faults
            .iter()
            .for_each(|fault| console::warn(fault, "another program has that port; the other protocols work"));
        announce(feed, line);
        listener
            .sockets
            .iter()
            .for_each(|(protocol, address)| console::note(&format!("listening for {protocol} on {address}")));
        let (interrupt, started) = (Interrupt::catch()?, Instant::now());
        let goes_on = || end.is_none_or(|end| started.elapsed() < end);
        let mut tell = |news: News| match news {
            News::TooFast => console::warn(
                &format!("frames come faster than {} baud carries them, so only the newest are sent", feed.baud),
                "raise `baud`, up to 2000000, and flash again; or have the sender send fewer",
            ),
            News::Unplugged => console::note("the serial port has gone; waiting for it to be plugged in again"),
            News::Replugged => console::note("the serial port is back"),
        };
        let mut sent = 0;
        while goes_on() {
            sent += listener.forward(line, &|| goes_on() && !interrupt.is_pending(), &mut tell);
            if interrupt.is_pending() {
                let _ = line.send(&vec![Rgb::BLACK; count]);
                interrupt.deliver()?;
            }
        }
        conclude(sent)
    }
}
