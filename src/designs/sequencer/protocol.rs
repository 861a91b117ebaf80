//! The upload protocol's numbers, shared by the host and the blocks. See docs/pattern-files.md.

/// The baud rate unless the project file gives another.
pub const BAUD: u32 = 9600;
/// The fastest rate at which the device can store one upload while the next byte arrives.
pub const MAX_BAUD: u32 = 115_200;
/// An unfinished upload is thrown away after this long without a byte.
pub const SILENCE_US: u64 = 2_000_000;
/// After a fault, bytes are ignored until the line has been idle for this long.
pub const RECOVERY_US: u64 = 100_000;
/// The first byte of the answer to an upload that was stored: ASCII ACK.
pub const ACCEPTED: u8 = 0x06;
/// The first byte of the answer to an upload that was thrown away: ASCII NAK.
pub const REFUSED: u8 = 0x15;
/// The second byte of an answer is this CRC of the bytes stored.
pub const CHECKSUM: crc::Algorithm<u8> = crc::CRC_8_SMBUS;

/// The bytes that upload these words.
pub fn bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// The answer of a device that has stored these bytes.
pub fn acceptance(bytes: &[u8]) -> [u8; 2] {
    [ACCEPTED, crc::Crc::<u8>::new(&CHECKSUM).checksum(bytes)]
}

/// The inverse of [`bytes`]. Bytes that do not make a whole word are left out.
pub fn words(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks::<4>().0.iter().map(|&word| u32::from_be_bytes(word)).collect()
}
