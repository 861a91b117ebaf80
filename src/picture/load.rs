//! Reads picture files.

use crate::support::diagnostic::failure;
use crate::support::files::read_limited;
use anyhow::{Result, ensure};
use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};
use std::io::Cursor;
use std::path::Path;

const FILE_LIMIT: u64 = 64_000_000;
const MOST_PIXELS: u64 = 64_000_000;
/// Of all an animation's frames together.
const MOST_ANIMATED_PIXELS: u64 = 1_000_000_000;
const MOST_FRAMES: usize = 10_000;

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
        failure(format!("cannot read the picture {}: {error}", self.name), "save it again as a PNG, JPEG, BMP or GIF")
    }

    fn check_size(&self, (width, height): (u32, u32)) -> Result<()> {
        let fits = (1..=MOST_PIXELS).contains(&(u64::from(width) * u64::from(height)));
        let help = format!("a picture has 1 to {} million pixels; scale it down first", MOST_PIXELS / 1_000_000);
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

    /// Each frame, as `shrink` leaves it, and how long it stays. A still picture is one frame of a second.
    pub fn frames<T>(&self, shrink: impl Fn(RgbaImage) -> T) -> Result<Vec<(u64, T)>> {
        if image::guess_format(&self.bytes).ok() != Some(ImageFormat::Gif) {
            return Ok(vec![(1_000_000, shrink(self.still()?))]);
        }
        let mut decoder = GifDecoder::new(Cursor::new(&self.bytes)).map_err(|error| self.unreadable(error))?;
        let (width, height) = decoder.dimensions();
        self.check_size((width, height))?;
        decoder.set_limits(image::Limits::default()).map_err(|error| self.unreadable(error))?;
        let most = MOST_FRAMES.min((MOST_ANIMATED_PIXELS / (u64::from(width) * u64::from(height))) as usize);
        let mut frames = Vec::new();
        for frame in decoder.into_frames() {
            let frame = frame.map_err(|error| self.unreadable(error))?;
            ensure!(
                frames.len() < most,
                failure(format!("{} has more than {most} frames", self.name), "shorten it, or scale it down")
            );
            let delay_us = std::time::Duration::from(frame.delay()).as_micros() as u64;
            // Browsers take a delay of 10 ms or less for 100 ms, and GIFs are made to suit them.
            frames.push((if delay_us <= 10_000 { 100_000 } else { delay_us }, shrink(frame.into_buffer())));
        }
        ensure!(!frames.is_empty(), failure(format!("{} has no frames", self.name), "save it again"));
        Ok(frames)
    }
}
