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
    "composer.css",
    "editor.css",
    "rules.css",
    "adding.js",
    "agenda.js",
    "api.js",
    "buttons.js",
    "colors.js",
    "commands.js",
    "completion.js",
    "controls.js",
    "dom.js",
    "editor.js",
    "edits.js",
    "fields.js",
    "files.js",
    "films.js",
    "find.js",
    "focus.js",
    "gallery.js",
    "help.js",
    "highlight.js",
    "history.js",
    "instruments.js",
    "jobs.js",
    "layers.js",
    "lights.js",
    "main.js",
    "marking.js",
    "outlines.js",
    "playback.js",
    "player.js",
    "playlist.js",
    "problems.js",
    "project.js",
    "review.js",
    "rows.js",
    "rules.js",
    "segments.js",
    "sentences.js",
    "settings.js",
    "show-names.js",
    "shows.js",
    "song.js",
    "start.js",
    "swing.js",
    "toml.js",
    "typing.js",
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
