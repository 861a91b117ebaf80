//! The packets of DDP, E1.31 (sACN) and Art-Net that carry levels.

use super::notice::Notice;
use crate::settings::channels::{RGB, RGBW};
use std::ops::Range;

pub const E131_PORT: u16 = 5568;
/// Each protocol's name, and its UDP port.
pub const PROTOCOLS: [(&str, u16); 3] = [("DDP", 4048), ("E1.31", E131_PORT), ("Art-Net", 6454)];
pub const UNIVERSE_CHANNELS: usize = 512;
/// E1.31's default, which also stands for Art-Net, as that has no priorities.
const DEFAULT_PRIORITY: u8 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packet<'a> {
    Ddp(Ddp<'a>),
    Dmx(Dmx<'a>),
}

/// A run of channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ddp<'a> {
    pub destination: u8,
    /// The channels of an LED, if the packet's type says.
    pub per_led: Option<usize>,
    /// The first channel, from 0.
    pub offset: usize,
    pub data: &'a [u8],
    /// The frame is complete, and is to be shown.
    pub push: bool,
}

/// One universe, from E1.31 or Art-Net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dmx<'a> {
    pub universe: u16,
    /// E1.31's CID, which tells senders apart. Art-Net has none.
    pub source: Option<u128>,
    pub priority: u8,
    /// An Art-Net sender need not count its packets.
    pub sequence: Option<u8>,
    /// The sender has stopped sending this universe, and `data` is not to be shown.
    pub is_terminated: bool,
    pub data: &'a [u8],
}

fn big_endian(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

/// The error says why a packet has no levels to show.
pub fn parse(bytes: &[u8]) -> Result<Packet<'_>, Notice> {
    if bytes.starts_with(b"Art-Net\0") {
        art_net(bytes).map(Packet::Dmx)
    } else if bytes.starts_with(b"\0\x10\0\0ASC-E1.17\0\0\0") {
        e131(bytes).map(Packet::Dmx)
    } else {
        ddp(bytes).map(Packet::Ddp)
    }
}

/// The first `length` bytes, if there are so many and they fit a universe.
fn universe_levels(bytes: &[u8], length: usize) -> Result<&[u8], Notice> {
    bytes.get(..length).filter(|levels| (1..=UNIVERSE_CHANNELS).contains(&levels.len())).ok_or(Notice::Unreadable)
}

fn art_net(bytes: &[u8]) -> Result<Dmx<'_>, Notice> {
    const OPCODE: Range<usize> = 8..10;
    const SEQUENCE: usize = 12;
    const UNIVERSE_LOW: usize = 14;
    const UNIVERSE_HIGH: usize = 15;
    const LENGTH: Range<usize> = 16..18;
    const HEADER_BYTES: usize = 18;
    const OP_DMX: [u8; 2] = [0x00, 0x50];

    if bytes.get(OPCODE).is_some_and(|opcode| opcode != OP_DMX) {
        return Err(Notice::NoLevels);
    }
    let (header, rest) = bytes.split_at_checked(HEADER_BYTES).ok_or(Notice::Unreadable)?;
    Ok(Dmx {
        universe: u16::from_le_bytes([header[UNIVERSE_LOW], header[UNIVERSE_HIGH]]),
        source: None,
        priority: DEFAULT_PRIORITY,
        sequence: Some(header[SEQUENCE]).filter(|&sequence| sequence > 0),
        is_terminated: false,
        data: universe_levels(rest, big_endian(&header[LENGTH]))?,
    })
}

fn e131(bytes: &[u8]) -> Result<Dmx<'_>, Notice> {
    /// The vectors of the root, framing and DMP layers, each with the value that it has in a data packet.
    const VECTORS: [(Range<usize>, usize); 3] = [(18..22, 4), (40..44, 2), (117..118, 2)];
    const CID: Range<usize> = 22..38;
    const PRIORITY: usize = 108;
    const SEQUENCE: usize = 111;
    const OPTIONS: usize = 112;
    const UNIVERSE: Range<usize> = 113..115;
    /// It counts the start code as well as the levels.
    const VALUE_COUNT: Range<usize> = 123..125;
    const START_CODE: usize = 125;
    const HEADER_BYTES: usize = 126;
    const OPTION_PREVIEW: u8 = 0x80;
    const OPTION_TERMINATED: u8 = 0x40;
    const START_CODE_LEVELS: u8 = 0;

    if VECTORS.into_iter().any(|(field, wanted)| bytes.get(field).is_some_and(|vector| big_endian(vector) != wanted)) {
        return Err(Notice::NoLevels);
    }
    let (header, rest) = bytes.split_at_checked(HEADER_BYTES).ok_or(Notice::Unreadable)?;
    let universe = big_endian(&header[UNIVERSE]) as u16;
    if universe == 0 {
        return Err(Notice::Unreadable);
    } else if header[START_CODE] != START_CODE_LEVELS {
        return Err(Notice::NoLevels);
    } else if header[OPTIONS] & OPTION_PREVIEW != 0 {
        return Err(Notice::Preview);
    }
    let is_terminated = header[OPTIONS] & OPTION_TERMINATED != 0;
    let length = big_endian(&header[VALUE_COUNT]).saturating_sub(1);
    Ok(Dmx {
        universe,
        source: Some(header[CID].iter().fold(0, |cid, &byte| cid << 8 | u128::from(byte))),
        priority: header[PRIORITY],
        sequence: Some(header[SEQUENCE]),
        is_terminated,
        data: if is_terminated { &[] } else { universe_levels(rest, length)? },
    })
}

fn ddp(bytes: &[u8]) -> Result<Ddp<'_>, Notice> {
    const TYPE: usize = 2;
    const DESTINATION: usize = 3;
    const OFFSET: Range<usize> = 4..8;
    const LENGTH: Range<usize> = 8..10;
    const HEADER_BYTES: usize = 10;
    const TIMECODE_BYTES: usize = 4;
    // The first byte holds the version and the flags.
    const VERSION_MASK: u8 = 0xE0;
    const VERSION_1: u8 = 0x40;
    const FLAG_TIMECODE: u8 = 0x10;
    const FLAGS_STORAGE_REPLY_QUERY: u8 = 0x0E;
    const FLAG_PUSH: u8 = 0x01;
    /// Control, configuration and status, which carry JSON.
    const JSON_DESTINATIONS: [u8; 3] = [246, 250, 251];

    let flags = *bytes.first().filter(|&flags| flags & VERSION_MASK == VERSION_1).ok_or(Notice::Unreadable)?;
    let header_bytes = HEADER_BYTES + if flags & FLAG_TIMECODE == 0 { 0 } else { TIMECODE_BYTES };
    let (header, rest) = bytes.split_at_checked(header_bytes).ok_or(Notice::Unreadable)?;
    if flags & FLAGS_STORAGE_REPLY_QUERY != 0 || JSON_DESTINATIONS.contains(&header[DESTINATION]) {
        return Err(Notice::NoLevels);
    }
    Ok(Ddp {
        destination: header[DESTINATION],
        per_led: ddp_channels_per_led(header[TYPE])?,
        offset: big_endian(&header[OFFSET]),
        data: rest.get(..big_endian(&header[LENGTH])).ok_or(Notice::Unreadable)?,
        push: flags & FLAG_PUSH != 0,
    })
}

/// A DDP type has the kind of pixel above its three low bits, and the size of a channel in them.
fn ddp_channels_per_led(data_type: u8) -> Result<Option<usize>, Notice> {
    const SIZE_BITS: u8 = 3;
    const KIND_UNDEFINED: u8 = 0;
    const KIND_RGB: u8 = 1;
    const KIND_RGBW: u8 = 3;
    /// Senders that mean 8 bits give this size or any below it, such as 0 for undefined.
    const SIZE_8_BITS: u8 = 3;

    match (data_type >> SIZE_BITS, data_type % (1 << SIZE_BITS)) {
        (KIND_UNDEFINED, ..=SIZE_8_BITS) => Ok(None),
        (KIND_RGB, ..=SIZE_8_BITS) => Ok(Some(RGB)),
        (KIND_RGBW, ..=SIZE_8_BITS) => Ok(Some(RGBW)),
        _ => Err(Notice::DdpType(data_type)),
    }
}
