//! The page, and the requests that it and scripts make.

use super::{Bridge, Refusal};
use crate::http::{Method, Response, Server, Site, StatusCode, files};
use crate::studio::{self, gallery};
use std::sync::{Mutex, PoisonError};
use tokio::sync::watch;

const MAX_BODY_BYTES: usize = 64_000;
const JSON: &str = "application/json";
const FILES: &[(&str, &[u8])] =
    files!["index.html", "remote.webmanifest", "icon.png", "remote.css", "remote.js", "board.js", "dock.js"];
/// Those of the studio's that the page uses too.
const SHARED_FILES: [&str; 8] =
    ["icon.svg", "theme.css", "api.js", "dom.js", "films.js", "lights.js", "sentences.js", "shows.js"];

pub struct Remote {
    bridge: Bridge,
    /// The state, as JSON.
    line: watch::Receiver<String>,
    /// Films are made one at a time, which bounds their memory and leaves a core for the board.
    camera: Mutex<()>,
}

impl Remote {
    pub fn new(bridge: Bridge, server: &Server) -> Remote {
        let mut state = bridge.state.clone();
        let (sender, line) = watch::channel(state.borrow_and_update().json());
        server.runtime.spawn(async move {
            while state.changed().await.is_ok() {
                sender.send_replace(state.borrow_and_update().json());
            }
        });
        Remote { bridge, line, camera: Mutex::default() }
    }

    fn obey(&self, body: &[u8]) -> Response {
        match self.bridge.obey(body) {
            Ok(state) => Response::of(JSON, state.json()),
            Err(Refusal::Wrong(why)) => Response::error(StatusCode::BAD_REQUEST, &why),
            Err(Refusal::Untimely(why)) => Response::error(StatusCode::CONFLICT, &why),
            Err(Refusal::NoBoard(why)) => Response::error(StatusCode::SERVICE_UNAVAILABLE, &why),
        }
    }

    fn film(&self, path: &str) -> Option<Response> {
        let lights = &self.bridge.lights;
        let show = path.strip_prefix("api/film/")?.parse().ok().filter(|&show| show < lights.shows.len())?;
        let _turn = self.camera.lock().unwrap_or_else(PoisonError::into_inner);
        studio::api::json_then_bytes(gallery::shoot(lights.commander().preview_alone(show))).ok()
    }
}

impl Site for Remote {
    fn body_limit(&self, _: &str) -> usize {
        MAX_BODY_BYTES
    }

    fn answer(&self, method: &Method, path: &str, body: &[u8]) -> Response {
        let found = match (method, path) {
            (&Method::POST, "api/commands") => Some(self.obey(body)),
            (&Method::GET, "api/state") => Some(Response::of(JSON, self.bridge.state().json())),
            (&Method::GET, "api/events") => Some(Response::events(self.line.clone())),
            (&Method::GET, name) if SHARED_FILES.contains(&name) => Response::file(studio::assets::FILES, name),
            (&Method::GET, _) if path != "api/commands" => Response::file(FILES, path).or_else(|| self.film(path)),
            _ => Some(Response::error(StatusCode::METHOD_NOT_ALLOWED, "api/commands takes a POST, and all else a GET")),
        };
        found.unwrap_or_else(|| Response::error(StatusCode::NOT_FOUND, "There is no such page."))
    }
}
