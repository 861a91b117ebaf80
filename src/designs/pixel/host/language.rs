//! What the commands that take a lone effect do with it.

use super::listing::{HEADING, listing};
use super::profile::{Profile, WATCHED_US};
use crate::designs::Language;
use crate::designs::pixel::compiler::{Environment, compile, pass_named, pass_names};
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::effects;
use crate::designs::pixel::show::playlist::{PlaylistEntry, Subject};
use crate::support::diagnostic::{Report, WrongUsage, failure, printable};
use crate::support::outputs::is_vacant;
use anyhow::Result;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Only its heading is read, as a listing may be larger than any text that Glowgate takes.
fn is_listing(path: &Path) -> bool {
    let mut heading = [0; HEADING.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut heading)).is_ok() && heading == HEADING.as_bytes()
}

impl Language for Pixel {
    fn check(&self, file: &Path) -> Result<(Report, String)> {
        let show = self.builder().effect(&self.playlist.entry_for(file))?;
        let profile = Profile::of(self, &show, WATCHED_US);
        Ok((profile.warnings().remove(0), profile.summary(self)))
    }

    fn check_layered(&self) -> Vec<(Vec<Report>, String)> {
        // A project that lists no show has all the built-in effects, which would take too long.
        let has_no_file = |entry: &PlaylistEntry| match entry.plain().map(|layer| &layer.subject) {
            Some(Subject::Effect(name)) => !self.playlist.is_built_in && !name.is_file(),
            Some(_) => false,
            None => true,
        };
        let shows = self.playlist.shows.iter().zip(&self.shows).filter(|(entry, _)| has_no_file(entry));
        let profiles = shows.map(|(_, show)| Profile::of(self, show, WATCHED_US));
        profiles.map(|profile| (profile.warnings(), profile.summary(self))).collect()
    }

    fn assemble(&self, _: &Path, _: Option<&Path>) -> Result<(Report, Vec<u8>)> {
        Err(failure(
            "an effect's code depends on its project",
            "`emit` writes it as content.bin, and `disasm` lists it",
        ))
    }

    fn disassemble(&self, file: &Path, pass: Option<&str>, output: Option<&Path>) -> Result<(Report, Vec<u8>)> {
        let unknown = || WrongUsage(format!("the passes are {}", pass_names().join(", ")));
        let printed_pass = pass.map(|given| pass_named(given).ok_or_else(unknown)).transpose()?;
        if let Some(path) = output.filter(|path| !is_vacant(path) && !is_listing(path)) {
            return Err(failure(
                format!("{} holds something that `disasm` did not write", path.display()),
                "give another name",
            ));
        }
        let (layers, builder) = ([effects::layer(effects::read(file, &self.overlay)?)], self.builder());
        let (ways, compiled) =
            (builder.ways(&builder.environment()), |way: &Environment| compile(&layers, way, printed_pass));
        let (smallest, fuller) = ways.split_last().expect("there is a way");
        let show = fuller.iter().find_map(|way| compiled(way).ok()).map_or_else(|| compiled(smallest), Ok)?;
        let text = pass
            .map_or_else(|| listing(&show), |pass| format!("{HEADING}{}, {pass}\n{}", file.display(), show.printed));
        Ok((show.report().clone(), printable(&text).into_bytes()))
    }
}
