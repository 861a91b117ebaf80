//! A show as a GIF.

use super::glow::Canvas;
use super::palette::{Palette, UNCHANGED};
use super::{Light, Live};
use crate::support::outputs::PICTURE_MARK;
use anyhow::Result;
use gif::{AnyExtension, DisposalMethod, Encoder, Extension, Frame, Repeat};
use image::RgbImage;
use std::ops::Range;

/// The unit of a GIF's delays.
const HUNDREDTH_US: u64 = 10_000;
const FRAME_HUNDREDTHS: u16 = 4;
const MAX_HUNDREDTHS: u16 = 60_000;
/// How many frames the palette is made from.
const PALETTE_SAMPLES: usize = 24;
/// Unless a size is given, all frames together have no more pixels than this. It keeps the file small enough to post.
const MAX_PIXELS: f32 = 20e6;
const MIN_SIZE: u32 = 128;
/// Light is rounded to this many parts of a step, so that frames that differ invisibly are merged.
const LIGHT_STEPS: f32 = 8.0;

/// An animation that loops. It is `size_given` pixels across or high; or else `default_size`, or less if it is long.
pub fn gif_of_show(show: &mut dyn Live, end_us: u64, size_given: Option<u32>, default_size: u32) -> Result<Vec<u8>> {
    let frame_us = HUNDREDTH_US * u64::from(FRAME_HUNDREDTHS);
    let mut stills: Vec<(Vec<Light>, u16)> = Vec::new();
    for frame in 1..=end_us.div_ceil(frame_us).max(1) {
        // Half of each frame is left out, as by a camera's shutter, so that movement stays sharp.
        show.advance(frame * frame_us - frame_us / 2);
        let lights: Vec<Light> = show
            .advance(frame * frame_us)
            .iter()
            .map(|light| light.map(|channel| (channel * LIGHT_STEPS).round() / LIGHT_STEPS))
            .collect();
        match stills.last_mut() {
            Some((last, delay)) if *last == lights && *delay < MAX_HUNDREDTHS => *delay += FRAME_HUNDREDTHS,
            _ => stills.push((lights, FRAME_HUNDREDTHS)),
        }
    }
    let (width, height) = show.layout().size;
    let fitting = (MAX_PIXELS / stills.len() as f32 * width.max(height) / width.min(height)).sqrt() as u32;
    let size = size_given.unwrap_or(default_size.min(fitting).max(MIN_SIZE));
    let canvas = Canvas::new(show.layout(), size, size);
    encode(stills.len(), |index| (canvas.draw(&stills[index].0), stills[index].1))
}

/// A GIF that loops, of `count` pictures of one size. `still` gives each, with its time in hundredths of a second.
pub fn encode(count: usize, still: impl Fn(usize) -> (RgbImage, u16)) -> Result<Vec<u8>> {
    let samples: Vec<RgbImage> =
        (0..count).step_by(count.div_ceil(PALETTE_SAMPLES)).map(|index| still(index).0).collect();
    let (mut palette, width) = (Palette::of(&samples), samples[0].width() as usize);
    let mut encoder = Encoder::new(Vec::new(), width.try_into()?, samples[0].height().try_into()?, &palette.bytes())?;
    encoder.write_raw_extension(AnyExtension(Extension::Comment as u8), &[PICTURE_MARK.as_bytes()])?;
    encoder.set_repeat(Repeat::Infinite)?;
    let mut shown = vec![UNCHANGED; samples[0].len() / 3];
    for (image, delay) in (0..count).map(still) {
        let indices: Vec<u8> = image.as_raw().as_chunks::<3>().0.iter().map(|&color| palette.index(color)).collect();
        encoder.write_frame(&Frame { delay, ..changes(&shown, &indices, width) })?;
        shown = indices;
    }
    Ok(encoder.into_inner()?)
}

/// The frame that turns one picture into the next.
fn changes(before: &[u8], after: &[u8], width: usize) -> Frame<'static> {
    let row = |y: usize| y * width..(y + 1) * width;
    let changed = |y: &usize| before[row(*y)] != after[row(*y)];
    let all_rows = 0..after.len() / width;
    let rows: Range<usize> =
        all_rows.clone().find(changed).zip(all_rows.rev().find(changed)).map_or(0..1, |(top, last)| top..last + 1);
    let pixels = rows.start * width..rows.end * width;
    let pairs = || before[pixels.clone()].iter().zip(&after[pixels.clone()]);
    let sparse: Vec<u8> = pairs().map(|(old, &new)| if *old == new { UNCHANGED } else { new }).collect();
    // Transparent holes among changing pixels can compress worse than the whole picture, so the one with fewer runs is kept.
    let runs = |indices: &[u8]| indices.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let buffer = if runs(&sparse) < runs(&after[pixels.clone()]) { sparse } else { after[pixels].to_vec() };
    Frame {
        top: rows.start as u16,
        width: width as u16,
        height: rows.len() as u16,
        transparent: Some(UNCHANGED),
        dispose: DisposalMethod::Keep,
        buffer: buffer.into(),
        ..Frame::default()
    }
}
