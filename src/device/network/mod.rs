//! Takes frames from the network, as xLights and LedFx send them.

pub mod assembler;
pub mod packet;
#[cfg(test)]
mod tests;

use super::line::Line;
use crate::led::color::Rgb;
use crate::support::diagnostic::failure;
use anyhow::Result;
use assembler::{Assembler, Universes};
use packet::PROTOCOLS;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::sync::{Arc, Condvar, Mutex, PoisonError, Weak};
use std::time::Duration;

const LARGEST_PACKET: usize = 65_536;
/// How soon a wait notices that it is no longer wanted.
const NAP: Duration = Duration::from_millis(50);
/// So many frames are left out before the baud rate is blamed.
const DROPPED_BEFORE_NEWS: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum News {
    /// Frames come faster than the line carries them. It is told once.
    TooFast,
    Unplugged,
    Replugged,
}

struct Mailbox {
    assembler: Assembler,
    /// The newest whole frame, until it is taken. No other is kept.
    newest: Option<Vec<u8>>,
    frames: u64,
}

type Shared = (Mutex<Mailbox>, Condvar);

pub struct Listener {
    shared: Arc<Shared>,
    /// What each socket is for, and its address.
    pub sockets: Vec<(&'static str, SocketAddr)>,
    /// Why a protocol's port could not be had.
    pub faults: Vec<String>,
}

impl Listener {
    /// Listens on each protocol's own port; or if one is given, for all three on that.
    pub fn open(address: IpAddr, port: Option<u16>, leds: usize, universes: Universes) -> Result<Listener> {
        let mailbox = Mailbox { assembler: Assembler::new(leds, universes), newest: None, frames: 0 };
        let shared = Arc::new((Mutex::new(mailbox), Condvar::new()));
        let (mut sockets, mut faults) = (Vec::new(), Vec::new());
        for (name, port) in port.map_or(PROTOCOLS.to_vec(), |port| vec![("DDP, E1.31 and Art-Net", port)]) {
            match UdpSocket::bind((address, port)) {
                Ok(socket) => {
                    if address.is_unspecified() && name == "E1.31" {
                        join_groups(&socket, universes.first.unwrap_or(1), (3 * leds).div_ceil(universes.channels));
                    }
                    socket.set_read_timeout(Some(NAP))?;
                    sockets.push((name, socket.local_addr()?));
                    let shared = Arc::downgrade(&shared);
                    std::thread::spawn(move || receive(&socket, &shared));
                }
                Err(error) => {
                    faults.push(format!("cannot listen for {name} on {}: {error}", SocketAddr::new(address, port)))
                }
            }
        }
        let help = "give one of this computer's own addresses, and close any other program that listens there";
        anyhow::ensure!(!sockets.is_empty(), failure(faults.join("\n"), help));
        Ok(Listener { shared, sockets, faults })
    }

    /// Passes the newest frames on while `goes_on` says so, and gives how many.
    pub fn forward(&self, line: &mut Line, goes_on: &dyn Fn() -> bool, tell: &mut dyn FnMut(News)) -> u64 {
        let (mut sent, mut seen, mut dropped, mut is_there) = (0, 0, 0, true);
        while goes_on() {
            let Some((frame, frames)) = self.newest(NAP) else { continue };
            let before = dropped;
            dropped += frames - std::mem::replace(&mut seen, frames) - 1;
            if (before..dropped).contains(&DROPPED_BEFORE_NEWS) {
                tell(News::TooFast);
            }
            let went = line.send(&frame.as_chunks().0.iter().copied().map(Rgb).collect::<Vec<Rgb>>()).is_ok();
            sent += u64::from(went);
            if std::mem::replace(&mut is_there, went) != went {
                tell(if went { News::Replugged } else { News::Unplugged });
            }
        }
        sent
    }

    /// The newest frame that has not been taken, if one comes in time; and how many have come in all.
    fn newest(&self, patience: Duration) -> Option<(Vec<u8>, u64)> {
        let (mailbox, arrival) = &*self.shared;
        let mailbox = mailbox.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = arrival.wait_timeout_while(mailbox, patience, |mailbox| mailbox.newest.is_none());
        let mut mailbox = waited.unwrap_or_else(PoisonError::into_inner).0;
        Some((mailbox.newest.take()?, mailbox.frames))
    }
}

/// E1.31 may be multicast, to a group for each universe. Where those cannot be joined, unicast still works.
fn join_groups(socket: &UdpSocket, first: u16, count: usize) {
    for [high, low] in (first..=u16::MAX).take(count).map(u16::to_be_bytes) {
        let _ = socket.join_multicast_v4(&Ipv4Addr::new(239, 255, high, low), &Ipv4Addr::UNSPECIFIED);
    }
}

fn receive(socket: &UdpSocket, shared: &Weak<Shared>) {
    let mut buffer = vec![0; LARGEST_PACKET];
    loop {
        let packet = socket.recv(&mut buffer).ok().and_then(|length| packet::parse(&buffer[..length]));
        let Some(shared) = shared.upgrade() else { return };
        let mailbox = &mut *shared.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(frame) = packet.and_then(|packet| mailbox.assembler.take(packet)) {
            (mailbox.newest, mailbox.frames) = (Some(frame.to_vec()), mailbox.frames + 1);
            shared.1.notify_one();
        }
    }
}
