//! Compiles the playlist's entries to shows, and packs the clips that they read from the flash.

use super::Show;
use super::clip::text::Packing;
use super::clip::{self, Clip, Room};
use super::effects;
use super::format::{Record, Records, data_address, map_data};
use super::layers::LayerBuilder;
use super::playlist::{Playlist, PlaylistEntry, PlaylistLayer, Subject};
use crate::board::clock::ClockRate;
use crate::board::spec::FlashLayout;
use crate::designs::pixel::compiler::runtime::{Automation, Runtime, show_flags};
use crate::designs::pixel::compiler::{
    Compiled, Environment, Executable, Layer, compile, compile_chooser, compile_runtime, compile_sound_program,
    controls,
};
use crate::designs::pixel::isa::fixed;
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::inputs::Knob;
use crate::designs::pixel::layout::pace::Pace;
use crate::designs::{Animation, Program};
use crate::led::shown::Coding;
use crate::picture::font::Font;
use crate::picture::light::{linear, wire};
use crate::picture::load::PictureFile;
use crate::settings::Settings;
use crate::support::diagnostic::{Diagnostic, Report, Source, failure};
use crate::support::overlay::Overlay;
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// More than a clip's player can outgrow its stand-in by, with other constants.
const PLAYER_SLACK_BYTES: usize = 128;

/// Makes shows for one set of LEDs.
pub struct ShowBuilder<'a> {
    pub lights: &'a Lights,
    pub playlist: &'a Playlist,
    pub overlay: &'a Overlay,
    pub rate: ClockRate,
    pub flash: FlashLayout,
    /// What the clock reads as a show begins.
    pub start_ms: u64,
    /// Messages can name one of its shows, so that they reach no other.
    pub has_hash: bool,
    /// Messages can set every control of its shows, which costs them speed and size.
    pub opens_all_controls: bool,
    /// Its shows spend no words on speed.
    pub keeps_small: bool,
    /// The project has rules or a clock, so no show may take the runtime's memory.
    pub needs_runtime: bool,
    pub used_words: UsedWords,
}

/// Runs a show's first frame, and gives the address at which its arrays then end; `None` if they do not fit.
pub type UsedWords = fn(&Executable, &Environment, &Lights, FlashLayout) -> Option<usize>;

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
        let pace = Pace::new(self.lights, self.rate);
        Environment {
            leds: self.lights.count(),
            dimensions: self.lights.map.dimensions,
            scan_order: self.lights.map.scan_order(),
            dark_leds: self.lights.map.dark_leds.clone(),
            map_address: data_address(self.flash),
            fps: self.lights.fps,
            cycles_per_ms: self.rate.cycles(1e6) as u32,
            white_balance: self.lights.white_balance,
            brightness: self.lights.brightness,
            budget: pace.budget,
            inputs: self.lights.inputs.clone(),
            sending_cycles: pace.sending_cycles,
            least_scale: fixed(pace.least_scale(self.lights)) as u16,
            power: Some(self.lights.power()),
            sends_words: self.lights.coding() == Coding::Words,
            runtime: Runtime::Resident,
            sequencing: self.playlist.playback.sequencing(self.flash),
            opens_all_controls: self.opens_all_controls,
            keeps_small: self.keeps_small,
            start_ms: self.start_ms,
            ..Environment::default()
        }
    }

    /// The shows as they lie behind the data. `first_show` plays at power-up, unless one is remembered.
    pub fn records<'s>(
        &self,
        shows: impl Iterator<Item = &'s Show>,
        data: &[u8],
        automation: &Automation,
        first_show: usize,
    ) -> Records {
        let shows: Vec<&Show> = shows.collect();
        // These programs are the same whenever a show begins.
        let environment = Environment { start_ms: 0, ..self.environment() };
        let sound = self.lights.inputs.microphone.map(|own| compile_sound_program(own, environment.cycles_per_ms));
        // With no playlist at all, `next` goes through every show.
        let has_playlist = shows.iter().any(|show| show.is_listed);
        let entry = |(show, &address): (&&Show, &usize)| {
            let is_unlisted = has_playlist && !show.is_listed;
            address as u32
                | show_flags::IS_UNLISTED.put(is_unlisted)
                | show_flags::IS_ONE_OFF.put(is_unlisted && show.has_then)
                | show_flags::IS_LEAN.put(show.program.runtime == Runtime::Lean)
        };
        let chooser = |addresses: &[usize], hash: u32| {
            let entries: Vec<u32> = shows.iter().zip(addresses).map(entry).collect();
            Record::of(compile_chooser(&entries, first_show, hash, &environment, automation), 0)
        };
        Records::new(
            self.flash,
            Record::of(compile_runtime(&environment, automation), 0),
            data,
            shows.iter().map(|show| show.record(&self.playlist.playback)).collect(),
            first_show,
            sound.map(|program| Record::of(program, 0)),
            chooser,
        )
    }

    /// A show of one effect, with the controls, the palette and the time that are listed.
    pub fn compile(&self, source: Source, entry: &PlaylistEntry) -> Result<Show> {
        let layer = LayerBuilder { lights: self.lights, entry: &entry.layers[0], is_lowest: true }.effect(source);
        Ok(self.join(&[layer], entry)?)
    }

    /// A show that is listed as one effect.
    pub fn effect(&self, entry: &PlaylistEntry) -> Result<Show> {
        let [PlaylistLayer { subject: Subject::Effect(file), .. }] = &entry.layers[..] else {
            unreachable!("it is not one effect")
        };
        self.compile(effects::read(file, self.overlay)?, entry)
    }

    /// A show for the serial port, which cannot bring a clip's frames with it.
    pub fn uploadable(&self, settings: &mut Settings, entry: &PlaylistEntry) -> Result<Show> {
        for layer in &entry.layers {
            check_presence(settings, layer);
            if layer.is_clip() {
                let error = Diagnostic::error("a picture or a sequence plays from the flash, and cannot be uploaded");
                let help = "`glowgate flash` puts this show on the board; effects and texts can be uploaded";
                settings.report.push(error.at(layer.span.clone()).help(help));
            }
        }
        settings.finish()?;
        let (_, show) = self.first_pass(settings, entry)?;
        report_settings(settings, &show);
        Ok(show)
    }

    /// `reserved_bytes` of the flash are left for more data.
    pub fn build(
        &self,
        playlist: &Playlist,
        automation: &Automation,
        reserved_bytes: usize,
        settings: &mut Settings,
    ) -> Result<Built> {
        let entries = &playlist.shows;
        entries.iter().flat_map(|show| &show.layers).for_each(|layer| check_presence(settings, layer));
        let flash_end = if self.playlist.playback.remember && self.flash.is_log_behind_content() {
            self.flash.log_start
        } else {
            self.flash.bytes
        };
        settings.finish()?;
        // Clips come second, as they get the room that the shows' code leaves.
        let first_passes = entries.iter().map(|show| self.first_pass(settings, show)).collect::<Result<Vec<_>>>()?;
        let clip_count = entries.iter().flat_map(|show| &show.layers).filter(|layer| layer.is_clip()).count();
        let records = self.records(first_passes.iter().map(|(_, show)| show), &[], automation, 0).end()
            - data_address(self.flash);
        let (mut data, end) = (
            map_data(&self.lights.map),
            flash_end.saturating_sub(records + reserved_bytes + clip_count * PLAYER_SLACK_BYTES),
        );
        ensure!(
            data_address(self.flash) + data.len() <= end,
            failure("these shows do not fit the flash", "keep fewer of them")
        );

        let (mut shows, mut programs) = (Vec::new(), Vec::new());
        for ((layers, first_pass), entry) in first_passes.into_iter().zip(entries) {
            let mut clips = Vec::new();
            for builder in self.layer_builders(entry) {
                let room = Room { address: data_address(self.flash) + data.len(), end, stay_ms: entry.stay_ms };
                let clip = builder.clip(settings, room)?;
                data.extend(clip.iter().flat_map(|clip| &clip.bytes));
                clips.push(clip);
            }
            let has_clips = clips.iter().any(Option::is_some);
            let show = if has_clips { self.with_clips(settings, layers, &clips, entry)? } else { first_pass };
            report_settings(settings, &show);
            programs.extend(own_programs(&show.program, entry));
            shows.push(show);
        }
        self.check_knob(settings, &shows);
        Ok(Built { shows, data, programs })
    }

    /// A slider that no show has is most likely misspelt, unless flags have replaced the shows that it was meant for.
    fn check_knob(&self, settings: &mut Settings, shows: &[Show]) {
        let Some(Knob::Slider(name)) = &self.lights.inputs.knob else { return };
        let layers = || shows.iter().flat_map(|show| &show.program.layers);
        let is_in_project = settings.entry("knob").is_some_and(|entry| entry.span.is_some());
        let is_displaced = settings.displaced("show").is_some() || !settings.programs.is_empty();
        if layers().any(|layer| layer.is_on_knob) || is_in_project && is_displaced {
            return;
        }
        let sliders = layers().flat_map(|layer| controls(&layer.report.source.text)).filter(|own| own.kind == "slider");
        let sliders: BTreeSet<String> = sliders.map(|slider| slider.name).collect();
        let known: Vec<&str> = ["brightness", "show"].into_iter().chain(sliders.iter().map(String::as_str)).collect();
        let error = Diagnostic::error(format!("the knob is to turn `{name}`, and no show has such a slider"));
        let error = error.at(settings.entry("knob").and_then(|entry| entry.span.clone()));
        settings.report.push(error.suggest(name, known.iter().copied(), format!("choose from {}", known.join(", "))));
    }

    fn layer_builders<'a>(&'a self, show: &'a PlaylistEntry) -> impl Iterator<Item = LayerBuilder<'a>> {
        let layers = show.layers.iter().enumerate();
        layers.map(|(index, entry)| LayerBuilder { lights: self.lights, entry, is_lowest: index == 0 })
    }

    /// A show and its layers, with a stand-in for each clip.
    fn first_pass(&self, settings: &mut Settings, entry: &PlaylistEntry) -> Result<(Vec<Layer>, Show)> {
        let layers = self.layer_builders(entry).map(|builder| builder.computed(settings));
        let layers = layers.collect::<Result<Vec<Layer>>>()?;
        let show = self.join(&layers, entry).map_err(|report| at_show(settings, entry, report))?;
        Ok((layers, show))
    }

    /// Puts each clip's player in the place of its stand-in.
    fn with_clips(
        &self,
        settings: &mut Settings,
        mut layers: Vec<Layer>,
        clips: &[Option<Clip>],
        entry: &PlaylistEntry,
    ) -> Result<Show> {
        // A clip that is alone sets the show's pace. Among other layers it changes at the nearest frame.
        let frame_us = match clips {
            [Some(clip)] => clip.frame_us(self.lights.fps),
            _ => 1e6 / f64::from(self.lights.fps),
        };
        for ((layer, builder), clip) in layers.iter_mut().zip(self.layer_builders(entry)).zip(clips) {
            if let Some(clip) = clip {
                *layer = builder.player(clip, frame_us);
            }
        }
        let show = self.join(&layers, entry).map_err(|report| at_show(settings, entry, report))?;
        // A `then` comes once the longest clip has played.
        let once_ms = clips.iter().flatten().map(|clip| clip.once_ms(frame_us)).max().filter(|_| show.has_then);
        Ok(Show { frame_cycles: self.rate.cycles(1e3 * frame_us), stay_ms: show.stay_ms.or(once_ms), ..show })
    }

    pub fn join(&self, layers: &[Layer], entry: &PlaylistEntry) -> Result<Show, Report> {
        let hash = self.has_hash.then(|| self.show_hash(layers));
        Ok(Show {
            program: self.fitted(layers, Environment { show_hash: hash, ..self.environment() })?,
            frame_cycles: Pace::new(self.lights, self.rate).frame_cycles,
            stay_ms: entry.stay_ms,
            hash,
            layers: layers.to_vec(),
            is_listed: entry.is_listed,
            has_then: entry.then.is_some(),
        })
    }

    /// The ways to compile a show, from the fullest to the smallest. It first gives up some speed, then takes the runtime's memory,
    /// then does without the controls that have no value, and last without most commands.
    pub fn ways(&self, environment: &Environment) -> Vec<Environment> {
        let all = environment.opens_all_controls;
        let ways: &[(Runtime, bool)] = match self.needs_runtime {
            true => &[(Runtime::Resident, all), (Runtime::Resident, false)],
            false => &[(Runtime::Resident, all), (Runtime::Own, all), (Runtime::Own, false), (Runtime::Lean, false)],
        };
        let small = ways.iter().map(|&(runtime, opens_all_controls)| Environment {
            runtime,
            opens_all_controls,
            keeps_small: true,
            ..environment.clone()
        });
        [Environment { runtime: Runtime::Resident, ..environment.clone() }].into_iter().chain(small).collect()
    }

    /// Compiles a show with all that it has room for beside a dissolve.
    fn fitted(&self, layers: &[Layer], environment: Environment) -> Result<Compiled, Report> {
        let (mut fitting, mut last) = (None, Err(Report::default()));
        for environment in self.ways(&environment) {
            last = compile(layers, &environment, None);
            match last
                .as_ref()
                .ok()
                .and_then(|show| (self.used_words)(&show.executable, &environment, self.lights, self.flash))
            {
                Some(used) if environment.can_dissolve(used) => return last,
                Some(_) if fitting.is_none() => fitting = Some(last.clone()),
                _ => {}
            }
        }
        fitting.unwrap_or(last)
    }

    /// A show with other words in its top text layer; `None` if it has no text.
    pub fn with_text(&self, entry: &PlaylistEntry, show: &Show, font: &Font, words: &str) -> Option<Result<Show>> {
        let top = entry.layers.iter().rposition(|layer| matches!(layer.subject, Subject::Text(_)))?;
        let (builder, mut layers) = (self.layer_builders(entry).nth(top)?, show.layers.clone());
        let joined = match builder.text(words, font, Packing::Compact) {
            Ok((layer, _)) => {
                layers[top] = layer;
                self.join(&layers, entry)
            }
            Err(error) => return Some(Err(failure(error.message, error.help.unwrap_or_default()))),
        };
        Some(joined.map(|joined| Show { frame_cycles: show.frame_cycles, ..joined }).map_err(Into::into))
    }

    /// A hash of all of a show but the values of its controls, and the time at which it begins.
    fn show_hash(&self, layers: &[Layer]) -> u32 {
        let mut hasher = DefaultHasher::new();
        for layer in layers {
            layer.hash_without_controls(&mut hasher);
            // Unless all are open, it matters which of them have a value.
            let given = layer.controls.iter().filter(|_| !self.opens_all_controls).map(|(name, _)| name);
            given.collect::<BTreeSet<&String>>().hash(&mut hasher);
        }
        Environment { start_ms: 0, keeps_small: false, ..self.environment() }.hash(&mut hasher);
        self.playlist.playback.hash(&mut hasher);
        // An empty record has the header's other settings.
        Record::default().bytes(self.lights, self.rate, 0).hash(&mut hasher);
        hasher.finish() as u32
    }

    /// The playlist's plain pictures, for a computer to send live.
    pub fn animation(&self, playlist: &Playlist) -> Result<Animation> {
        let mut animation = Animation::new();
        for layer in playlist.shows.iter().filter_map(PlaylistEntry::plain) {
            let Subject::Image(path) = &layer.subject else { continue };
            for (stays_us, bytes) in clip::picture::frames(&PictureFile::read(path)?, &self.lights.map, layer.fit)? {
                animation.push((
                    stays_us,
                    bytes.as_chunks().0.iter().map(|color| wire(color.map(linear), u8::MAX)).collect(),
                ));
            }
        }
        Ok(animation)
    }
}

/// Adds what the compiler has to say of the project file's lines.
fn report_settings(settings: &mut Settings, show: &Show) {
    let warnings = show.program.layers.iter().flat_map(|layer| &layer.in_project);
    warnings.for_each(|warning| settings.report.push(warning.clone()));
}

/// An error of a whole show, such as layers that do not fit the memory together, goes at its line in the project.
/// One in an effect stays in that effect's file.
fn at_show(settings: &mut Settings, entry: &PlaylistEntry, report: Report) -> Report {
    if !report.source.name.is_empty() {
        return report;
    }
    report.diagnostics.into_iter().for_each(|error| {
        settings.report.push(Diagnostic { span: error.span.clone().or(entry.span.clone()), ..error })
    });
    settings.report.clone()
}

/// The layers of a show that are the user's own files.
fn own_programs(compiled: &Compiled, entry: &PlaylistEntry) -> Vec<Program> {
    let is_layer = entry.plain().is_none();
    let program = |(layer, warnings): (&PlaylistLayer, &Report)| match &layer.subject {
        Subject::Effect(path) if path.is_file() => {
            Some(Program { path: path.clone(), warnings: warnings.clone(), is_layer })
        }
        _ => None,
    };
    entry.layers.iter().zip(compiled.layers.iter().map(|layer| &layer.report)).filter_map(program).collect()
}

/// A file that a project names and that is not there is an error at its line.
fn check_presence(settings: &mut Settings, entry: &PlaylistLayer) {
    let error = match &entry.subject {
        _ if entry.span.is_none() => None,
        Subject::Effect(name) if name.extension().is_none() && !name.is_file() => {
            effects::unknown(&name.to_string_lossy())
        }
        Subject::Effect(path) | Subject::Image(path) | Subject::Sequence(path) if !path.exists() => Some(
            Diagnostic::error(format!("there is no file {}", path.display()))
                .help("paths are relative to the project file"),
        ),
        _ => None,
    };
    error.into_iter().for_each(|error| settings.report.push(error.at(entry.span.clone())));
}
