//! The packets of DDP, E1.31 (sACN) and Art-Net that carry colours.

/// Each protocol's name, and its UDP port.
pub const PROTOCOLS: [(&str, u16); 3] = [("DDP", 4048), ("E1.31", 5568), ("Art-Net", 6454)];
pub const UNIVERSE_CHANNELS: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packet<'a> {
    /// Of DDP. `pushes` marks a frame's last.
    Span { offset: usize, data: &'a [u8], pushes: bool },
    /// Art-Net's `sequence` is `None` if its sender does not count.
    Universe { number: u16, is_art_net: bool, sequence: Option<u8>, data: &'a [u8] },
}

fn big_endian(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

/// `None` for anything that is damaged, or is not colours to show now.
pub fn parse(bytes: &[u8]) -> Option<Packet<'_>> {
    if bytes.starts_with(b"Art-Net\0") {
        art_net(bytes)
    } else if bytes.starts_with(b"\0\x10\0\0ASC-E1.17\0\0\0") {
        e131(bytes)
    } else {
        ddp(bytes)
    }
}

fn art_net(bytes: &[u8]) -> Option<Packet<'_>> {
    const DMX: [u8; 2] = [0x00, 0x50];
    let (header, rest) = bytes.split_at_checked(18)?;
    let data = rest.get(..big_endian(&header[16..18])).filter(|data| (1..=UNIVERSE_CHANNELS).contains(&data.len()))?;
    let (number, sequence) =
        (u16::from_le_bytes([header[14], header[15]]), Some(header[12]).filter(|&count| count > 0));
    (header[8..10] == DMX).then_some(Packet::Universe { number, is_art_net: true, sequence, data })
}

fn e131(bytes: &[u8]) -> Option<Packet<'_>> {
    const DATA_VECTORS: [usize; 3] = [4, 2, 2];
    const PREVIEW_OR_TERMINATED: u8 = 0xC0;
    let (header, rest) = bytes.split_at_checked(126)?;
    let is_data = [&header[18..22], &header[40..44], &header[117..118]].map(big_endian) == DATA_VECTORS;
    // The count takes in the start code, which is 0 for levels.
    let data = rest.get(..big_endian(&header[123..125]).checked_sub(1)?)?;
    let is_shown = is_data && header[112] & PREVIEW_OR_TERMINATED == 0 && header[125] == 0;
    let (number, sequence) = (big_endian(&header[113..115]) as u16, Some(header[111]));
    (is_shown && number > 0 && (1..=UNIVERSE_CHANNELS).contains(&data.len())).then_some(Packet::Universe {
        number,
        is_art_net: false,
        sequence,
        data,
    })
}

fn ddp(bytes: &[u8]) -> Option<Packet<'_>> {
    const VERSION_1: u8 = 0x40;
    const TIMECODE: u8 = 0x10;
    const PUSH: u8 = 0x01;
    /// Undefined, as xLights sends; and two spellings of 8-bit RGB.
    const RGB_TYPES: [u8; 3] = [0x00, 0x01, 0x0B];
    /// The display, and all devices.
    const DISPLAYS: [u8; 2] = [1, 255];
    let flags = *bytes.first().filter(|&flags| flags & !(TIMECODE | PUSH) == VERSION_1)?;
    let (header, rest) = bytes.split_at_checked(if flags & TIMECODE == 0 { 10 } else { 14 })?;
    let (offset, data) = (big_endian(&header[4..8]), rest.get(..big_endian(&header[8..10]))?);
    (RGB_TYPES.contains(&header[2]) && DISPLAYS.contains(&header[3])).then_some(Packet::Span {
        offset,
        data,
        pushes: flags & PUSH != 0,
    })
}
