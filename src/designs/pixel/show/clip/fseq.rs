//! Reads FSEQ files, the sequences of xLights, Vixen and FPP: versions 1 and 2, plain, zstd or zlib, with sparse ranges.

use crate::settings::channels::FIRST_CHANNELS;
use crate::support::diagnostic::failure;
use crate::support::files::read_limited;
use anyhow::{Result, ensure};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::io::{self, Read};
use std::ops::{ControlFlow, Range};
use std::path::Path;

const FILE_LIMIT: u64 = 1_000_000_000;
/// Of all the frames, unpacked.
const MAX_BYTES: u64 = 4_000_000_000;
/// Seven hours, at 40 a second.
const MAX_FRAMES: usize = 1_000_000;
/// What the headers of versions 1 and 2 have before their lists.
const FIXED_BYTES: [usize; 2] = [28, 32];
const BLOCK_ENTRY_BYTES: usize = 8;
const RANGE_ENTRY_BYTES: usize = 6;

/// Where the header's fields are. Numbers have their least significant byte first.
mod field {
    use std::ops::Range;

    pub const DATA_START: Range<usize> = 4..6;
    /// The major version.
    pub const VERSION: usize = 7;
    /// Where the lists of blocks and ranges end, and the variable headers begin.
    pub const LISTS_END: Range<usize> = 8..10;
    pub const CHANNELS: Range<usize> = 10..14;
    pub const FRAMES: Range<usize> = 14..18;
    pub const STEP_MS: usize = 18;
    /// From version 2. Its low half is the compression, and its high half is bits 8 to 11 of the count of blocks.
    pub const COMPRESSION: usize = 20;
    pub const BLOCK_COUNT: usize = 21;
    pub const RANGE_COUNT: usize = 22;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Compression {
    None,
    Zstd,
    Zlib,
}

pub struct Sequence {
    pub name: String,
    pub step_us: u64,
    bytes: Vec<u8>,
    frames: usize,
    /// The bytes of a frame.
    channels: usize,
    /// The channels, from 0, that those are, in their order.
    ranges: Vec<Range<usize>>,
    compression: Compression,
    /// Each is packed by itself: how many frames it holds, and where it is in the file.
    blocks: Vec<(usize, Range<usize>)>,
}

fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}

fn damaged(name: &str, cause: &str) -> anyhow::Error {
    failure(
        format!("cannot read the sequence {name}: {cause}"),
        "render and save it again in xLights or Vixen, and give the .fseq file",
    )
}

impl Sequence {
    pub fn read(path: &Path) -> Result<Sequence> {
        Sequence::parse(path.display().to_string(), read_limited(path, FILE_LIMIT)?)
    }

    pub fn parse(name: String, bytes: Vec<u8>) -> Result<Sequence> {
        let fault = |cause: &str| damaged(&name, cause);
        ensure!(bytes.starts_with(b"PSEQ") || bytes.starts_with(b"FSEQ"), fault("it is not an FSEQ file"));
        let version = usize::from(*bytes.get(field::VERSION).ok_or_else(|| fault("it is cut short"))?);
        ensure!((1..=2).contains(&version), fault(&format!("it is of version {version}, and 1 and 2 are known")));
        let (fixed, data_start) = (FIXED_BYTES[version - 1], little_endian(&bytes[field::DATA_START]));
        ensure!(bytes.len() >= data_start.max(fixed), fault("it is cut short"));
        let (channels, frames, step_ms) =
            (little_endian(&bytes[field::CHANNELS]), little_endian(&bytes[field::FRAMES]), bytes[field::STEP_MS]);
        ensure!(channels > 0 && frames > 0 && step_ms > 0, fault("it has no channels, no frames or no frame time"));
        let size = format!("{name} has {frames} frames of {channels} channels, which is too much to read");
        ensure!(
            frames <= MAX_FRAMES && channels as u64 * frames as u64 <= MAX_BYTES,
            failure(size, "export only this controller's part")
        );

        let [packing, block_count, range_count] = [field::COMPRESSION, field::BLOCK_COUNT, field::RANGE_COUNT]
            .map(|at| if version == 2 { usize::from(bytes[at]) } else { 0 });
        let compression = [Compression::None, Compression::Zstd, Compression::Zlib].get(packing & 0x0F);
        let compression = *compression.ok_or_else(|| fault("its compression is neither zstd nor zlib"))?;
        let block_count = packing >> 4 << 8 | block_count;
        let room = little_endian(&bytes[field::LISTS_END]).saturating_sub(fixed + RANGE_ENTRY_BYTES * range_count);
        let ranges_start = fixed + BLOCK_ENTRY_BYTES * listed_blocks(block_count, room);
        let ranges_end = ranges_start + RANGE_ENTRY_BYTES * range_count;
        ensure!(ranges_end <= data_start, fault("its header runs into its frames"));
        let range = |entry: &[u8]| little_endian(&entry[..3])..little_endian(&entry[..3]) + little_endian(&entry[3..]);
        let mut ranges: Vec<Range<usize>> =
            bytes[ranges_start..ranges_end].chunks(RANGE_ENTRY_BYTES).map(range).collect();
        if ranges.is_empty() {
            ranges.push(0..channels);
        }
        ensure!(
            ranges.iter().map(Range::len).sum::<usize>() <= channels,
            fault("its ranges have more channels than its frames")
        );

        let blocks = match compression {
            Compression::None => vec![(frames, data_start..data_start + channels * frames)],
            _ => blocks(&bytes[fixed..ranges_start], data_start..bytes.len(), frames)
                .ok_or_else(|| fault("its blocks are out of order"))?,
        };
        ensure!(blocks.iter().all(|(_, place)| place.end <= bytes.len()), fault("it is cut short"));
        Ok(Sequence { name, step_us: 1000 * u64::from(step_ms), bytes, frames, channels, ranges, compression, blocks })
    }

    pub fn length_us(&self) -> u64 {
        self.frames as u64 * self.step_us
    }

    /// As in "1 to 150, 301 to 450".
    pub fn describe_channels(&self) -> String {
        self.ranges
            .iter()
            .map(|range| format!("{} to {}", range.start + 1, range.end))
            .collect::<Vec<String>>()
            .join(", ")
    }

    pub fn channels_within(&self, wanted: &Range<usize>) -> usize {
        self.ranges.iter().map(|range| overlap(range, wanted).len()).sum()
    }

    /// Gives `sink` the `wanted` channels of each frame, until it breaks. Those that the file lacks are 0.
    pub fn play(&self, wanted: &Range<usize>, sink: &mut dyn FnMut(&[u8]) -> ControlFlow<()>) -> Result<()> {
        // Each part: where it is in a frame of the file, and where in ours.
        let (mut parts, mut offset): (Vec<(usize, Range<usize>)>, usize) = (Vec::new(), 0);
        for range in &self.ranges {
            let part = overlap(range, wanted);
            if !part.is_empty() {
                parts.push((offset + part.start - range.start, part.start - wanted.start..part.end - wanted.start));
            }
            offset += range.len();
        }
        self.play_parts(&parts, vec![0; wanted.len()], sink)
    }

    /// The lowest channel, from 0, that is lit in any frame, among as many as `first_channel` can reach.
    pub fn first_lit_channel(&self) -> Result<Option<usize>> {
        let mut lit = vec![0; self.channels.min(*FIRST_CHANNELS.end())];
        self.play_parts(&[(0, 0..lit.len())], lit.clone(), &mut |levels| {
            lit.iter_mut().zip(levels).for_each(|(lit, level)| *lit |= level);
            ControlFlow::Continue(())
        })?;
        Ok(self.ranges.iter().cloned().flatten().zip(lit).filter(|&(_, lit)| lit > 0).map(|(channel, _)| channel).min())
    }

    fn play_parts(
        &self,
        parts: &[(usize, Range<usize>)],
        mut frame: Vec<u8>,
        sink: &mut dyn FnMut(&[u8]) -> ControlFlow<()>,
    ) -> Result<()> {
        let fault = |error: io::Error| match error.kind() {
            io::ErrorKind::UnexpectedEof => damaged(&self.name, "it has fewer frames than it says"),
            _ => damaged(&self.name, &format!("its frames cannot be unpacked ({error})")),
        };
        for (frames, place) in &self.blocks {
            let mut reader = self.unpacker(&self.bytes[place.clone()]).map_err(fault)?;
            for _ in 0..*frames {
                self.read_frame(&mut reader, parts, &mut frame).map_err(fault)?;
                if sink(&frame).is_break() {
                    return Ok(());
                }
            }
            // A block's own check is at its end.
            reader.read(&mut [0]).map_err(fault)?;
        }
        Ok(())
    }

    fn unpacker<'a>(&self, block: &'a [u8]) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self.compression {
            Compression::None => Box::new(block),
            Compression::Zstd => Box::new(io::BufReader::new(ZstdReader::new(block)?)),
            Compression::Zlib => Box::new(io::BufReader::new(flate2::bufread::ZlibDecoder::new(block))),
        })
    }

    fn read_frame(&self, reader: &mut dyn Read, parts: &[(usize, Range<usize>)], frame: &mut [u8]) -> io::Result<()> {
        let mut position = 0;
        for (offset, place) in parts.iter().chain([&(self.channels, 0..0)]) {
            let gap = (offset - position) as u64;
            if io::copy(&mut reader.take(gap), &mut io::sink())? < gap {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            reader.read_exact(&mut frame[place.clone()])?;
            position = offset + place.len();
        }
        Ok(())
    }
}

/// Unpacks a zstd frame that may lack its last block: Vixen flushes its compressor, but never ends the frame.
struct ZstdReader<'a> {
    decoder: FrameDecoder,
    rest: &'a [u8],
}

impl<'a> ZstdReader<'a> {
    /// The header of an empty last block, and room for a checksum.
    const ENDING: [u8; 7] = [1, 0, 0, 0, 0, 0, 0];

    fn new(mut packed: &'a [u8]) -> io::Result<Self> {
        let mut decoder = FrameDecoder::new();
        decoder.init(&mut packed).map_err(io::Error::other)?;
        Ok(ZstdReader { decoder, rest: packed })
    }
}

impl Read for ZstdReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoder.can_collect() == 0 && !self.decoder.is_finished() {
            // The ending is supplied only between blocks, so a block that is cut short is still an error.
            let mut ending = &Self::ENDING[..];
            let source: &mut dyn Read = if self.rest.is_empty() { &mut ending } else { &mut self.rest };
            self.decoder.decode_blocks(source, BlockDecodingStrategy::UptoBlocks(1)).map_err(io::Error::other)?;
        }
        self.decoder.read(buffer)
    }
}

/// How many entries the list of blocks has, given the header's count and the bytes before the variable headers.
/// Vixen counts the blocks that it expects, but lists only those that it wrote.
fn listed_blocks(count: usize, room: usize) -> usize {
    if room > 0 && room.is_multiple_of(BLOCK_ENTRY_BYTES) { count.min(room / BLOCK_ENTRY_BYTES) } else { count }
}

/// Each block's count of frames and its place in the file, from the list of its first frame and its length. Writers pad
/// that list with empty entries, and some leave it all empty if there is one block.
fn blocks(list: &[u8], data: Range<usize>, frames: usize) -> Option<Vec<(usize, Range<usize>)>> {
    let entries = list.chunks(BLOCK_ENTRY_BYTES).map(|entry| (little_endian(&entry[..4]), little_endian(&entry[4..])));
    let mut entries: Vec<(usize, usize)> = entries.filter(|&(_, length)| length > 0).collect();
    if entries.is_empty() {
        entries.push((0, data.len()));
    }
    let (mut blocks, mut start) = (Vec::new(), data.start);
    for (index, &(first, length)) in entries.iter().enumerate() {
        let next = entries.get(index + 1).map_or(frames.max(first), |&(next, _)| next);
        if next < first {
            return None;
        }
        blocks.push((next.min(frames).saturating_sub(first), start..start + length));
        start += length;
    }
    (entries[0].0 == 0).then_some(blocks)
}
