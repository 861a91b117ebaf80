//! The studio: one page, served on loopback, on which a project is seen, edited and built. It works in the project's
//! folder, which must be the current one. docs/studio.md is its manual.

mod agenda;
mod api;
mod assets;
mod editing;
mod form;
mod gallery;
mod guard;
mod http;
mod jobs;
mod problems;
mod review;
mod scene;
mod sound;
mod stage;
mod starting;
mod workspace;

use anyhow::{Context, Result};
use api::Api;
use guard::Guard;
use http::{RequestHead, Response, Service, status};
use sha2::{Digest, Sha256};
use std::net::{Ipv4Addr, TcpListener};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use workspace::Workspace;

/// The studio listens on one of these, which are below the ephemeral ports that systems hand out.
const PORTS: Range<u16> = 20_000..32_000;
const PORTS_TRIED: u16 = 8;

pub struct Studio {
    listener: TcpListener,
    site: Site,
}

struct Site {
    guard: Guard,
    api: Api,
}

/// Locks a mutex even if it is poisoned, so that a request that panics does not take the others with it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Studio {
    /// The project file need not be there yet.
    pub fn open(project: &Path) -> Result<Studio> {
        let workspace = Workspace::new(project)?;
        // A browser keeps unsaved text by port, so a project gets the same one each time if that is free.
        let digest = Sha256::digest(workspace.project_path());
        let first = PORTS.start + u16::from_be_bytes([digest[0], digest[1]]) % (PORTS.end - PORTS.start);
        let mut ports = (first..first + PORTS_TRIED).chain([0]);
        let listener = ports.find_map(|port| TcpListener::bind((Ipv4Addr::LOCALHOST, port)).ok());
        let listener = listener.context("cannot listen on 127.0.0.1")?;
        let guard = Guard::new(listener.local_addr()?.port());
        Ok(Studio { listener, site: Site { guard, api: Api::new(workspace) } })
    }

    /// The page's address, with the secret that lets it in.
    pub fn address(&self) -> String {
        self.site.guard.address()
    }

    /// Never returns.
    pub fn serve(self) {
        http::serve(&self.listener, &Arc::new(self.site));
    }
}

impl Service for Site {
    fn admit(&self, head: &RequestHead) -> Result<usize, Response> {
        self.guard.admit(head).map(api::body_limit)
    }

    fn answer(&self, head: &RequestHead, body: Vec<u8>) -> Response {
        match (self.guard.admit(head), head.method.as_str()) {
            (Err(refusal), _) => refusal,
            (Ok(name), "GET") => {
                assets::named(name).unwrap_or_else(|| Response::error(status::NOT_FOUND, "There is no such page."))
            }
            (Ok(action), "POST") => self.api.answer(action, &body),
            _ => Response::error(status::METHOD_NOT_ALLOWED, "Only GET and POST are answered."),
        }
    }
}
