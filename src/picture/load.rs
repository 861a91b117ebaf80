//! Reads picture files.

use crate::support::diagnostic::{Diagnostic, failure};
use crate::support::files::read_limited;
use anyhow::{Result, ensure};
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{
    AnimationDecoder, DynamicImage, Frames, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult, Limits,
    RgbaImage,
};
use std::io::Cursor;
use std::path::Path;

const FILE_LIMIT: u64 = 64_000_000;
const MAX_PIXELS: u64 = 64_000_000;
/// The pixels of all an animation's frames together.
const MAX_ANIMATED_PIXELS: u64 = 1_000_000_000;
const MAX_FRAMES: usize = 10_000;
const STILL_US: u64 = 1_000_000;
/// Browsers show a frame whose delay is this or less for [`DEFAULT_DELAY_US`], and animations are made to suit them.
const IGNORED_DELAY_US: u64 = 10_000;
const DEFAULT_DELAY_US: u64 = 100_000;

/// A picture file's bytes.
pub struct PictureFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl PictureFile {
    pub fn read(path: &Path) -> Result<PictureFile> {
        Ok(PictureFile { name: path.display().to_string(), bytes: read_limited(path, FILE_LIMIT)? })
    }

    fn unreadable(&self, error: ImageError) -> anyhow::Error {
        failure(
            format!("cannot read the picture {}: {error}", self.name),
            "save it again as a PNG, JPEG, BMP, GIF or WebP",
        )
    }

    fn check_size(&self, (width, height): (u32, u32)) -> Result<()> {
        let fits = (1..=MAX_PIXELS).contains(&(u64::from(width) * u64::from(height)));
        let help = format!("a picture has 1 to {} million pixels; scale it down first", MAX_PIXELS / 1_000_000);
        ensure!(fits, failure(format!("{} is {width} × {height} pixels", self.name), help));
        Ok(())
    }

    /// The picture, or an animation's first frame, turned as its EXIF data asks. Its kind is told
    /// from its contents, not its name.
    pub fn still(&self) -> Result<RgbaImage> {
        let reader = ImageReader::new(Cursor::new(&self.bytes)).with_guessed_format()?;
        let mut decoder = reader.into_decoder().map_err(|error| self.unreadable(error))?;
        self.check_size(decoder.dimensions())?;
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let mut image = DynamicImage::from_decoder(decoder).map_err(|error| self.unreadable(error))?;
        image.apply_orientation(orientation);
        Ok(image.into_rgba8())
    }

    /// The frames of a GIF, an APNG or an animated WebP, and their size.
    fn animation(&self) -> ImageResult<Option<(Frames<'_>, (u32, u32))>> {
        let bytes = Cursor::new(&self.bytes);
        Ok(match image::guess_format(&self.bytes) {
            Ok(ImageFormat::Gif) => {
                let mut decoder = GifDecoder::new(bytes)?;
                let size = decoder.dimensions();
                decoder.set_limits(Limits::default())?;
                Some((decoder.into_frames(), size))
            }
            Ok(ImageFormat::Png) => {
                let decoder = PngDecoder::with_limits(bytes, Limits::default())?;
                let size = decoder.dimensions();
                if decoder.is_apng()? { Some((decoder.apng()?.into_frames(), size)) } else { None }
            }
            Ok(ImageFormat::WebP) => {
                let decoder = WebPDecoder::new(bytes)?;
                let size = decoder.dimensions();
                decoder.has_animation().then(|| (decoder.into_frames(), size))
            }
            _ => None,
        })
    }

    /// The warning for an animation, in a design that shows only [`PictureFile::still`].
    pub fn warning_if_animated(&self) -> Option<Diagnostic> {
        let (frames, size) = self.animation().ok()??;
        if self.check_size(size).is_err() || frames.take(2).count() < 2 {
            return None;
        }
        let warning = Diagnostic::warning(format!("{} is an animation, and only its first frame is shown", self.name));
        Some(warning.help("this design shows still pictures; animations are for `pixel`"))
    }

    /// The warning for a picture that has come out black.
    pub fn dark_warning(&self) -> Diagnostic {
        let help = "black and transparent are both off: draw in light colours, and check `brightness`";
        Diagnostic::warning(format!("{} lights no LED", self.name)).help(help)
    }

    /// Each frame, as `shrink` leaves it, and how long it stays. A still picture is one frame of a second.
    pub fn frames<T>(&self, shrink: impl Fn(RgbaImage) -> T) -> Result<Vec<(u64, T)>> {
        let Some((decoded, (width, height))) = self.animation().map_err(|error| self.unreadable(error))? else {
            return Ok(vec![(STILL_US, shrink(self.still()?))]);
        };
        self.check_size((width, height))?;
        let max_frames = MAX_FRAMES.min((MAX_ANIMATED_PIXELS / (u64::from(width) * u64::from(height))) as usize);
        let mut frames = Vec::new();
        for frame in decoded {
            let frame = frame.map_err(|error| self.unreadable(error))?;
            ensure!(
                frames.len() < max_frames,
                failure(format!("{} has more than {max_frames} frames", self.name), "shorten it, or scale it down")
            );
            let delay_us = std::time::Duration::from(frame.delay()).as_micros() as u64;
            frames.push((
                if delay_us <= IGNORED_DELAY_US { DEFAULT_DELAY_US } else { delay_us },
                shrink(frame.into_buffer()),
            ));
        }
        ensure!(!frames.is_empty(), failure(format!("{} has no frames", self.name), "save it again"));
        Ok(frames)
    }
}
