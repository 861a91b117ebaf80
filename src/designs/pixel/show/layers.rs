//! Makes a layer for the compiler out of each kind of subject: an effect, a text, a picture or a sequence.

use super::clip::fseq::Sequence;
use super::clip::text::{Area, Packing};
use super::clip::{self, Clip, ClipWriter, Room, Samples};
use super::effects;
use super::playlist::{PlaylistLayer, Subject};
use crate::designs::pixel::compiler::{Layer, is_same_control};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::map::Map;
use crate::picture::font::Font;
use crate::picture::light::linear;
use crate::picture::load::PictureFile;
use crate::settings::Settings;
use crate::settings::channels::{RGB, RGBW};
use crate::settings::common::font;
use crate::support::diagnostic::{Diagnostic, Source, failure};
use anyhow::{Result, ensure};
use std::borrow::Cow;
use std::path::Path;

/// One layer of a show, on one set of LEDs.
pub struct LayerBuilder<'a> {
    pub lights: &'a Lights,
    pub entry: &'a PlaylistLayer,
    /// Only black is below it, so what is transparent may simply be black, which is quicker.
    pub is_lowest: bool,
}

impl LayerBuilder<'_> {
    /// Any layer but a clip, for which this is a stand-in that takes as much memory as its player can.
    pub fn computed(&self, settings: &mut Settings) -> Result<Layer> {
        match &self.entry.subject {
            Subject::Effect(file) => Ok(self.effect(effects::read(file, &settings.overlay)?)),
            Subject::Text(text) => {
                let (layer, warnings) = self.text(text, &font(settings)?, Packing::Plain).map_err(|error| {
                    self.report(settings, error);
                    settings.report.clone()
                })?;
                warnings.into_iter().for_each(|warning| self.report(settings, warning));
                Ok(layer)
            }
            Subject::Image(path) if !self.is_lowest => Ok(self.player(&Clip::stand_in(path, Samples::Rgba), 1.0)),
            Subject::Image(path) | Subject::Sequence(path) => Ok(self.player(&Clip::stand_in(path, Samples::Rgb), 1.0)),
        }
    }

    /// The frames of a picture or a sequence; `None` for any other layer.
    pub fn clip(&self, settings: &mut Settings, room: Room) -> Result<Option<Clip>> {
        match &self.entry.subject {
            Subject::Image(path) => self.image(settings, path, room).map(Some),
            Subject::Sequence(path) => self.sequence(settings, path, room).map(Some),
            Subject::Effect(_) | Subject::Text(_) => Ok(None),
        }
    }

    pub fn effect(&self, source: Source) -> Layer {
        let PlaylistLayer { controls, palette, segment, blend, opacity, span, controls_span, .. } = self.entry.clone();
        let is_effect = matches!(self.entry.subject, Subject::Effect(_));
        let order = self.lights.map.order.filter(|_| is_effect && segment.is_none());
        Layer { controls, palette, segment, order, blend, opacity, span, controls_span, ..effects::layer(source) }
    }

    /// `frame_us` is the time between the show's frames.
    pub fn player(&self, clip: &Clip, frame_us: f64) -> Layer {
        let (source, extension) = clip.player(frame_us);
        Layer { extension, has_transparency: clip.samples == Samples::Rgba, ..self.effect(source) }
    }

    fn map(&self) -> Cow<'_, Map> {
        self.entry.segment.as_ref().map_or(Cow::Borrowed(&self.lights.map), |segment| Cow::Owned(segment.map()))
    }

    /// How many colours a frame of a clip has.
    fn pixel_count(&self) -> usize {
        self.map().layout.places.len()
    }

    fn report(&self, settings: &mut Settings, diagnostic: Diagnostic) {
        settings.report.push(diagnostic.at(self.entry.span.clone()));
    }

    /// With its warnings.
    pub fn text(&self, text: &str, font: &Font, packing: Packing) -> Result<(Layer, Vec<Diagnostic>), Diagnostic> {
        let is_speed = |name: &str| ["speed", "sliderSpeed"].iter().any(|known| is_same_control(known, name));
        let stands_still = self.entry.controls.iter().any(|(name, values)| is_speed(name) && values[..] == [0.0]);
        let (across, down) = self.map().resolution;
        let area = Area { across, down, fills_height: self.entry.segment.is_some() };
        let drawn = clip::text::draw(text, font, area, stands_still, packing)?;
        let has_transparency = !self.is_lowest;
        let extension = clip::text::extension(has_transparency).to_owned();
        Ok((Layer { extension, has_transparency, is_built_in: true, ..self.effect(drawn.effect) }, drawn.warnings))
    }

    fn image(&self, settings: &mut Settings, path: &Path, room: Room) -> Result<Clip> {
        let (file, map, fit) = (PictureFile::read(path)?, self.map(), self.entry.fit);
        let (samples, frames) = if self.is_lowest {
            (Samples::Rgb, clip::picture::frames(&file, &map, fit)?)
        } else {
            clip::picture::overlay_frames(&file, &map, fit)?
        };
        // Opaque black over another layer does show.
        let can_hide = !self.is_lowest && samples == Samples::Rgb;
        if !can_hide && frames.iter().flat_map(|(_, bytes)| bytes).all(|&byte| byte == 0) {
            self.report(settings, file.dark_warning());
        }
        let mut writer = ClipWriter::new(room, samples);
        let _ = frames.iter().try_for_each(|(stays_us, bytes)| writer.push(*stays_us, bytes));
        writer.finish(&file.name, frames.iter().map(|(stays_us, _)| stays_us).sum(), &linear)
    }

    fn sequence(&self, settings: &mut Settings, path: &Path, room: Room) -> Result<Clip> {
        let (sequence, channels) = (Sequence::read(path)?, self.entry.channels);
        let wanted = channels.range(self.pixel_count());
        let (name, held, present) = (&sequence.name, sequence.describe_channels(), sequence.channels_within(&wanted));
        let (needs, help) = (
            format!("these LEDs take channels {} to {}", wanted.start + 1, wanted.end),
            format!("it has channels {held}; `first_channel` says where this controller's begin"),
        );
        ensure!(present > 0, failure(format!("{needs}, and {name} has none of them"), help));
        if present < wanted.len() {
            let message = format!("{needs}, and {name} has only {present} of them; the rest stay dark");
            self.report(settings, Diagnostic::warning(message).help(help));
        }
        if channels.per_led.is_none() && self.may_be_rgbw(&sequence, wanted.start) {
            let warning =
                Diagnostic::warning(format!("{name} is read as RGB, but may have a fourth channel for white"));
            let help = "set `channels_per_led = 4` if it was made for RGBW LEDs, or 3 if it was not";
            self.report(settings, warning.help(help));
        }
        let (mut writer, mut is_dark) = (ClipWriter::new(room, Samples::Rgb), true);
        sequence.play(&wanted, &mut |levels| {
            is_dark &= levels.iter().all(|&level| level == 0);
            writer.push(sequence.step_us, &channels.to_rgb(levels))
        })?;
        if is_dark {
            let help = match sequence.first_lit_channel()? {
                None => "it has no light at all; render it again before you save it".to_owned(),
                Some(first) if wanted.contains(&first) => {
                    "its light comes later; give the show more `seconds`".to_owned()
                }
                Some(first) => {
                    let start = 1 + first - first % channels.per_led();
                    format!("its first light is at channel {}; set `first_channel = {start}`", first + 1)
                }
            };
            self.report(settings, Diagnostic::warning(format!("{needs}, which stay dark in {name}")).help(help));
        }
        writer.finish(name, sequence.length_us(), &|byte| (f32::from(byte) / 255.0).powf(self.lights.gamma as f32))
    }

    /// An FSEQ file does not say what its channels are, so this goes by their count and by the chip.
    fn may_be_rgbw(&self, sequence: &Sequence, first: usize) -> bool {
        let (held, leds) = (sequence.channels_within(&(first..usize::MAX)), self.pixel_count());
        if held == RGBW * leds && self.lights.has_white() {
            return true;
        }
        // Writers pad a frame to a multiple of four channels.
        let fits_rgb = (RGB * leds..=(first + RGB * leds).next_multiple_of(4) - first).contains(&held);
        !fits_rgb && (held == RGBW * leds || self.lights.has_white())
    }
}
