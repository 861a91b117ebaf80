//! Takes frames from the network, as xLights, FPP and LedFx send them.
//!
//! A thread for each socket gives its datagrams to the [`assembler`], and [`Listener::forward`] sends the newest frame
//! down the serial line whenever that is free.

pub mod assembler;
pub mod notice;
pub mod packet;
mod sources;
#[cfg(test)]
mod tests;

use crate::led::color::Rgb;
use crate::support::diagnostic::failure;
use anyhow::Result;
use assembler::{Assembler, BURST_TIMEOUT, Output, Patch};
use notice::Notice;
use packet::{E131_PORT, PROTOCOLS};
use socket2::{Domain, Socket, Type};
use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

const MAX_DATAGRAM_BYTES: usize = 65_536;
/// How often a waiting thread checks whether it should stop.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// More dropped frames than this are blamed on the baud rate.
const TOLERATED_DROPS: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Frames come faster than the line carries them. It is reported once.
    TooFast,
    Unplugged,
    Replugged,
    Notice(Notice),
}

struct Shared {
    assembler: Mutex<Assembler>,
    has_output: Condvar,
}

pub struct Listener {
    shared: Arc<Shared>,
    /// What is sent for each level that comes.
    levels: [u8; 256],
    /// What each socket is for, and its address.
    pub sockets: Vec<(&'static str, SocketAddr)>,
    /// An error for each protocol whose port could not be bound.
    pub faults: Vec<String>,
}

impl Listener {
    /// Listens on each protocol's own port; or if one is given, for all three on that.
    pub fn open(address: IpAddr, port: Option<u16>, leds: usize, patch: Patch) -> Result<Listener> {
        let shared =
            Arc::new(Shared { assembler: Mutex::new(Assembler::new(leds, patch)), has_output: Condvar::new() });
        let (mut sockets, mut faults) = (Vec::new(), Vec::new());
        for (name, port) in port.map_or(PROTOCOLS.to_vec(), |port| vec![("DDP, E1.31 and Art-Net", port)]) {
            let socket = match bind(SocketAddr::new(address, port)) {
                Ok(socket) => socket,
                Err(error) => {
                    faults.push(format!("cannot listen for {name} on {}: {error}", SocketAddr::new(address, port)));
                    continue;
                }
            };
            sockets.push((name, socket.local_addr()?));
            if address.is_unspecified() && port == E131_PORT {
                join_multicast_groups(&socket, patch.universes(leds));
            }
            // A sender on this computer that binds the same wildcard address later would get its own packets. The
            // system prefers a socket that names the address, so loopback gets one of those too.
            if address.is_unspecified()
                && is_shared(port)
                && let Ok(loopback) = bind((Ipv4Addr::LOCALHOST, port).into())
            {
                spawn_receiver(loopback, &shared);
            }
            spawn_receiver(socket, &shared);
        }
        let help = "give one of this computer's own addresses, and close any other program that listens there";
        anyhow::ensure!(!sockets.is_empty(), failure(faults.join("\n"), help));
        Ok(Listener { shared, levels: std::array::from_fn(|level| level as u8), sockets, faults })
    }

    /// Raises every level, as a fraction of full, to this power.
    pub fn with_gamma(self, gamma: f64) -> Listener {
        let corrected = |level: usize| (255.0 * (level as f64 / 255.0).powf(gamma)).round() as u8;
        Listener { levels: std::array::from_fn(corrected), ..self }
    }

    /// Sends the newest frames while `should_continue` says so, and gives how many were sent. `send` returns once the line is
    /// free again, and says whether that is connected.
    pub fn forward(
        &self,
        send: &mut dyn FnMut(Vec<Rgb>) -> bool,
        should_continue: &dyn Fn() -> bool,
        report: &mut dyn FnMut(Event),
    ) -> u64 {
        let (mut sent, mut dropped, mut was_connected) = (0, 0, true);
        while should_continue() {
            let Output { frame, frame_count, notices } = self.wait_for_output();
            for notice in notices {
                report(Event::Notice(notice));
            }
            let Some(frame) = frame else { continue };
            let was_tolerated = dropped <= TOLERATED_DROPS;
            dropped += frame_count - 1;
            if was_tolerated && dropped > TOLERATED_DROPS {
                report(Event::TooFast);
            }
            let corrected = |color: &[u8; 3]| Rgb(color.map(|level| self.levels[usize::from(level)]));
            let is_connected = send(frame.as_chunks().0.iter().map(corrected).collect());
            sent += u64::from(is_connected);
            if is_connected != was_connected {
                report(if is_connected { Event::Replugged } else { Event::Unplugged });
            }
            was_connected = is_connected;
        }
        sent
    }

    /// The output is empty if there has been none for [`POLL_INTERVAL`].
    fn wait_for_output(&self) -> Output {
        let assembler = self.shared.assembler.lock().unwrap_or_else(PoisonError::into_inner);
        let waited =
            self.shared.has_output.wait_timeout_while(assembler, POLL_INTERVAL, |assembler| !assembler.has_output());
        waited.unwrap_or_else(PoisonError::into_inner).0.take_output()
    }
}

/// Senders such as LedFx bind their protocol's own port in order to send from it.
fn is_shared(port: u16) -> bool {
    PROTOCOLS.iter().any(|&(_, own)| own == port)
}

fn bind(address: SocketAddr) -> io::Result<UdpSocket> {
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    socket.set_reuse_address(is_shared(address.port()))?;
    socket.set_read_timeout(Some(POLL_INTERVAL))?;
    socket.bind(&address.into())?;
    Ok(socket.into())
}

/// E1.31 may be multicast, to a group for each universe. Where those cannot be joined, unicast still works.
fn join_multicast_groups(socket: &UdpSocket, universes: Range<usize>) {
    for [high, low] in universes.filter_map(|universe| u16::try_from(universe).ok()).map(u16::to_be_bytes) {
        let _ = socket.join_multicast_v4(&Ipv4Addr::new(239, 255, high, low), &Ipv4Addr::UNSPECIFIED);
    }
}

fn spawn_receiver(socket: UdpSocket, shared: &Arc<Shared>) {
    let shared = Arc::downgrade(shared);
    std::thread::spawn(move || receive(&socket, &shared));
}

/// Runs until the listener is dropped.
fn receive(socket: &UdpSocket, shared: &Weak<Shared>) {
    let mut buffer = vec![0; MAX_DATAGRAM_BYTES];
    loop {
        let received = socket.recv(&mut buffer);
        let Some(shared) = shared.upgrade() else { return };
        let mut assembler = shared.assembler.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        if let Ok(length) = received {
            assembler.receive(&buffer[..length], now);
        }
        assembler.tick(now);
        if assembler.has_output() {
            shared.has_output.notify_one();
        }
        // If this fails, the last timeout stands, and a frame only ends a little late.
        let _ = socket.set_read_timeout(Some(if assembler.is_in_frame() { BURST_TIMEOUT } else { POLL_INTERVAL }));
    }
}
