//! The HTTP server of the studio and of `serve`. Each is a [`Site`], which lies under a secret path.

mod guard;
mod server;

pub use guard::{Audience, new_secret};
pub use hyper::{Method, StatusCode};
pub use server::Server;

use sha2::{Digest, Sha256};
use std::io;
use std::net::{IpAddr, TcpListener};
use std::ops::Range;
use tokio::sync::watch;

/// These are below the ephemeral ports that systems hand out.
const USUAL_PORTS: Range<u16> = 20_000..32_000;
const PORTS_TRIED: u16 = 8;

/// What answers the requests that have been let in. A `path` is what follows the secret.
pub trait Site: Send + Sync + 'static {
    /// The most bytes that a request's body may have.
    fn body_limit(&self, path: &str) -> usize;
    /// It has a thread to itself, and may take long.
    fn answer(&self, method: &Method, path: &str, body: &[u8]) -> Response;
}

pub struct Response {
    status: StatusCode,
    media_type: &'static str,
    body: Body,
}

enum Body {
    Bytes(Vec<u8>),
    Events(watch::Receiver<String>),
}

impl Response {
    pub fn of(media_type: &'static str, body: impl Into<Vec<u8>>) -> Response {
        Response { status: StatusCode::OK, media_type, body: Body::Bytes(body.into()) }
    }

    pub fn error(status: StatusCode, why: &str) -> Response {
        Response { status, ..Response::of("text/plain; charset=utf-8", why) }
    }

    /// Server-sent events: a line as it is now, and again after each change. A slow client gets only the newest.
    pub fn events(line: watch::Receiver<String>) -> Response {
        Response { status: StatusCode::OK, media_type: "text/event-stream", body: Body::Events(line) }
    }

    /// One of a page's [`files`], by its name. No name means the first.
    pub fn file(files: &[(&str, &[u8])], name: &str) -> Option<Response> {
        let &(name, bytes) =
            if name.is_empty() { files.first() } else { files.iter().find(|(known, _)| *known == name) }?;
        let media_type = match name.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            Some("svg") => "image/svg+xml",
            Some("png") => "image/png",
            Some("webmanifest") => "application/manifest+json",
            _ => "text/javascript; charset=utf-8",
        };
        Some(Response::of(media_type, bytes))
    }
}

/// Makes files part of the program, from the folder `web` beside the caller.
macro_rules! files {
    ($($name:literal),*) => {
        &[$(($name, include_bytes!(concat!("web/", $name)))),*]
    };
}
pub(crate) use files;

/// Listens on a port that is the same for the same `key` each time, as long as that is free.
pub fn bind_usual_port(address: IpAddr, key: &str) -> io::Result<TcpListener> {
    let digest = Sha256::digest(key);
    let first = USUAL_PORTS.start + u16::from_be_bytes([digest[0], digest[1]]) % (USUAL_PORTS.end - USUAL_PORTS.start);
    let usual = (first..first + PORTS_TRIED).find_map(|port| TcpListener::bind((address, port)).ok());
    usual.map_or_else(|| TcpListener::bind((address, 0)), Ok)
}
