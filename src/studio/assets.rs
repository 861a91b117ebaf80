//! The page's files, which are part of the program.

use super::http::Response;

macro_rules! files {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("web/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = files![
    "index.html",
    "icon.svg",
    "page.css",
    "editor.css",
    "api.js",
    "controls.js",
    "dom.js",
    "drops.js",
    "editor.js",
    "fields.js",
    "files.js",
    "gallery.js",
    "help.js",
    "highlight.js",
    "jobs.js",
    "lights.js",
    "main.js",
    "player.js",
    "playlist.js",
    "problems.js",
    "project.js",
    "settings.js",
    "start.js",
    "swing.js",
    "viewpoint.js"
];

pub fn named(name: &str) -> Option<Response> {
    let (name, text) = if name.is_empty() { &FILES[0] } else { FILES.iter().find(|(known, _)| *known == name)? };
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Response::of(media_type, *text))
}
