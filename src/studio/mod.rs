//! The studio: one page, served on loopback, on which a project is seen, edited and built. It works in the project's
//! folder, which must be the current one. docs/studio.md is its manual.

mod agenda;
pub mod api;
pub mod assets;
mod editing;
mod form;
pub mod gallery;
mod jobs;
mod problems;
mod review;
mod scene;
mod sound;
mod stage;
mod starting;
mod workspace;

use crate::http::{self, Audience, Method, Response, Server, Site, StatusCode};
use anyhow::{Context, Result};
use api::Api;
use std::net::{IpAddr, Ipv4Addr};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use workspace::Workspace;

const LOOPBACK: IpAddr = IpAddr::V4(Ipv4Addr::LOCALHOST);

pub struct Studio {
    server: Server,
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
        let listener =
            http::bind_usual_port(LOOPBACK, &workspace.project_path()).context("cannot listen on 127.0.0.1")?;
        Ok(Studio { server: Server::new(listener, http::new_secret(), Audience::OwnPage)?, api: Api::new(workspace) })
    }

    /// The page's address, with the secret that lets it in.
    pub fn address(&self) -> String {
        self.server.address(LOOPBACK)
    }

    /// Returns only if it cannot begin.
    pub fn serve(self) -> Result<()> {
        Ok(self.server.serve(self.api)?)
    }
}

impl Site for Api {
    fn body_limit(&self, action: &str) -> usize {
        api::body_limit(action)
    }

    fn answer(&self, method: &Method, path: &str, body: &[u8]) -> Response {
        match *method {
            Method::GET => Response::file(assets::FILES, path)
                .unwrap_or_else(|| Response::error(StatusCode::NOT_FOUND, "There is no such page.")),
            Method::POST => self.act(path, body),
            _ => Response::error(StatusCode::METHOD_NOT_ALLOWED, "Only GET and POST are answered."),
        }
    }
}
