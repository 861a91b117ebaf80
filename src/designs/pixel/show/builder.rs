//! Compiles the playlist's entries to shows, and packs the clips that they read from the flash.

use super::Show;
use super::clip::{self, Clip, ClipWriter, fseq::Sequence};
use super::effects;
use super::format::{DATA_ADDRESS, map_data};
use super::playlist::{Listed, Playlist, Subject};
use crate::board::clock::ClockRate;
use crate::designs::pixel::compiler::{Environment, compile};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::pace::Pace;
use crate::designs::{Animation, Program};
use crate::picture::light::{linear, wire};
use crate::picture::load::PictureFile;
use crate::settings::Settings;
use crate::settings::channels::{RGB, RGBW};
use crate::settings::common::font;
use crate::support::diagnostic::{Diagnostic, Source, failure};
use anyhow::{Result, ensure};
use std::path::Path;

/// More than the record of a clip's player takes.
const PLAYER_BYTES: usize = 3000;

/// Makes shows for one set of LEDs.
pub struct ShowBuilder<'a> {
    pub lights: &'a Lights,
    pub rate: ClockRate,
    /// What the clock reads as a show begins.
    pub start_ms: u64,
}

/// A whole playlist, compiled.
pub struct Built {
    pub shows: Vec<Show>,
    /// What the shows read from the flash: the map, and the clips.
    pub data: Vec<u8>,
    /// Each of the user's own effects, with its warnings.
    pub programs: Vec<Program>,
}

impl ShowBuilder<'_> {
    pub fn environment(&self) -> Environment {
        Environment {
            leds: self.lights.count(),
            dimensions: self.lights.map.dimensions,
            grain: self.lights.map.grain(),
            map_address: DATA_ADDRESS,
            fps: self.lights.fps,
            cycles_per_ms: self.rate.cycles(1e6) as u32,
            start_ms: self.start_ms,
            ..Environment::default()
        }
    }

    /// With the controls, the palette and the time that are listed.
    pub fn compile(&self, source: Source, listed: &Listed) -> Result<Show> {
        let environment =
            Environment { controls: listed.controls.clone(), palette: listed.palette, ..self.environment() };
        let frame_cycles = Pace::new(self.lights, self.rate).frame_cycles;
        Ok(Show { program: compile(source, &environment, None)?, frame_cycles, stay_ms: listed.stay_ms })
    }

    /// A show that is listed as an effect.
    pub fn effect(&self, listed: &Listed) -> Result<Show> {
        let Subject::Effect(file) = &listed.subject else { unreachable!("it is no effect") };
        self.compile(effects::read(file)?, listed)
    }

    pub fn build(&self, playlist: &Playlist, settings: &mut Settings, flash_bytes: usize) -> Result<Built> {
        let listed = &playlist.shows;
        listed.iter().for_each(|show| check_presence(settings, show));
        settings.finish()?;
        // Clips come second, as they get the room that the others leave.
        let mut made =
            listed.iter().map(|show| self.computed(settings, show)).collect::<Result<Vec<Option<Show>>>>()?;
        let bytes = |show: &Option<Show>| show.as_ref().map_or(PLAYER_BYTES, |show| show.record(0, false).byte_count());
        let (mut data, records) =
            (map_data(&self.lights.map), made.iter().chain(made.first()).map(bytes).sum::<usize>());
        let end = flash_bytes.saturating_sub(records);
        ensure!(DATA_ADDRESS + data.len() <= end, failure("these shows do not fit the flash", "keep fewer of them"));
        let mut programs = Vec::new();
        for (show, listed) in made.iter_mut().zip(listed) {
            let writer = || ClipWriter::new(DATA_ADDRESS + data.len(), end, listed.stay_ms);
            let clip = match &listed.subject {
                Subject::Image(path) => self.image(settings, path, listed, writer())?,
                Subject::Sequence(path) => self.sequence(settings, path, listed, writer())?,
                Subject::Effect(path) if path.is_file() => {
                    programs.extend(
                        show.iter().map(|show| Program { path: path.clone(), warnings: show.program.report.clone() }),
                    );
                    continue;
                }
                _ => continue,
            };
            *show = Some(self.player(&clip, listed)?);
            data.extend(clip.bytes);
        }
        Ok(Built { shows: made.into_iter().flatten().collect(), data, programs })
    }

    /// `None` for a clip.
    fn computed(&self, settings: &mut Settings, listed: &Listed) -> Result<Option<Show>> {
        match &listed.subject {
            Subject::Effect(_) => self.effect(listed).map(Some),
            Subject::Text(text) => {
                let source =
                    clip::text::effect(text, &font(settings)?, self.lights.map.resolution).map_err(|error| {
                        settings.report.push(error.at(listed.span.clone()));
                        settings.report.clone()
                    })?;
                self.compile(source, listed).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn player(&self, clip: &Clip, listed: &Listed) -> Result<Show> {
        let frame_us = clip.frame_us(self.lights.fps);
        let (source, extension) = clip.player(frame_us);
        let program = compile(source, &Environment { extension, ..self.environment() }, None)?;
        Ok(Show { program, frame_cycles: self.rate.cycles(1e3 * frame_us), stay_ms: listed.stay_ms })
    }

    fn image(&self, settings: &mut Settings, path: &Path, listed: &Listed, mut writer: ClipWriter) -> Result<Clip> {
        let file = PictureFile::read(path)?;
        let frames = clip::picture::frames(&file, &self.lights.map)?;
        if frames.iter().flat_map(|(_, bytes)| bytes).all(|&byte| byte == 0) {
            settings.report.push(file.dark_warning().at(listed.span.clone()));
        }
        let _ = frames.iter().try_for_each(|(stays_us, bytes)| writer.push(*stays_us, bytes));
        writer.finish(&file.name, frames.iter().map(|(stays_us, _)| stays_us).sum(), &linear)
    }

    fn sequence(&self, settings: &mut Settings, path: &Path, listed: &Listed, mut writer: ClipWriter) -> Result<Clip> {
        let sequence = Sequence::read(path)?;
        let wanted = listed.channels.range(self.lights.count());
        let (name, held, present) = (&sequence.name, sequence.describe_channels(), sequence.channels_within(&wanted));
        let (needs, help) = (
            format!("these LEDs take channels {} to {}", wanted.start + 1, wanted.end),
            format!("it has channels {held}; `first_channel` says where this controller's begin"),
        );
        ensure!(present > 0, failure(format!("{needs}, and {name} has none of them"), help));
        if present < wanted.len() {
            let warning =
                Diagnostic::warning(format!("{needs}, and {name} has only {present} of them; the rest stay dark"));
            settings.report.push(warning.at(listed.span.clone()).help(help));
        }
        if listed.channels.per_led.is_none() && self.may_be_rgbw(&sequence, wanted.start) {
            let warning =
                Diagnostic::warning(format!("{name} is read as RGB, but may have a fourth channel for white"));
            let help = "set `channels_per_led = 4` if it was made for RGBW LEDs, or 3 if it was not";
            settings.report.push(warning.at(listed.span.clone()).help(help));
        }
        sequence.play(&wanted, &mut |levels| writer.push(sequence.step_us, &listed.channels.to_rgb(levels)))?;
        writer.finish(name, sequence.length_us(), &|byte| (f32::from(byte) / 255.0).powf(self.lights.gamma as f32))
    }

    /// An FSEQ file does not say what its channels are, so this goes by their count and by the chip.
    fn may_be_rgbw(&self, sequence: &Sequence, first: usize) -> bool {
        let (held, leds) = (sequence.channels_within(&(first..usize::MAX)), self.lights.count());
        if held == RGBW * leds && self.lights.has_white() {
            return true;
        }
        // Writers pad a frame to a multiple of four channels.
        let fits_rgb = (RGB * leds..=(first + RGB * leds).next_multiple_of(4) - first).contains(&held);
        !fits_rgb && (held == RGBW * leds || self.lights.has_white())
    }

    /// The playlist's pictures, for a computer to send live.
    pub fn animation(&self, playlist: &Playlist) -> Result<Animation> {
        let mut animation = Animation::new();
        for listed in &playlist.shows {
            let Subject::Image(path) = &listed.subject else { continue };
            for (stays_us, bytes) in clip::picture::frames(&PictureFile::read(path)?, &self.lights.map)? {
                animation.push((
                    stays_us,
                    bytes.as_chunks().0.iter().map(|color| wire(color.map(linear), u8::MAX)).collect(),
                ));
            }
        }
        Ok(animation)
    }
}

/// A file that a project names and that is not there is an error at its line.
fn check_presence(settings: &mut Settings, listed: &Listed) {
    let error = match &listed.subject {
        _ if listed.span.is_none() => None,
        Subject::Effect(name) if name.extension().is_none() && !name.is_file() => {
            effects::unknown(&name.to_string_lossy())
        }
        Subject::Effect(path) | Subject::Image(path) | Subject::Sequence(path) if !path.exists() => Some(
            Diagnostic::error(format!("there is no file {}", path.display()))
                .help("paths are relative to the project file"),
        ),
        _ => None,
    };
    error.into_iter().for_each(|error| settings.report.push(error.at(listed.span.clone())));
}
