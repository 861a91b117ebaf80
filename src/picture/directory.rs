//! How pictures are laid out in the flash, behind the bitstream.
//!
//! A directory of 16-byte entries comes first, one for each picture, and ends with a blank one:
//!
//! | Bytes | Hold, most significant first |
//! | --- | --- |
//! | 0 to 7 | a signature, which names the design, the format and the picture size |
//! | 8 to 10 | the address of the first line (a wand's column) |
//! | 11 to 13 | the address of the last line |
//! | 14, 15 | the number of lines |

use crate::support::ERASED;
use crate::support::diagnostic::failure;
use anyhow::{Result, ensure};
use std::ops::Range;

/// The file that `emit` writes the directory and its pictures to.
pub const FILE_NAME: &str = "pictures.bin";
pub const ENTRY_BYTES: usize = 16;
const ADDRESS_BYTES: usize = 3;
const LINE_COUNT_BYTES: usize = 2;
pub const MAX_PICTURES: usize = 254;
pub const MAX_LINES: usize = 65_535;

pub type Signature = [u8; 8];

/// Refuses pictures of these sizes if the flash cannot hold them.
pub fn check_room(sizes: impl ExactSizeIterator<Item = usize>, room: Range<usize>) -> Result<()> {
    let count = sizes.len();
    ensure!(
        count <= MAX_PICTURES,
        failure(format!("{count} pictures are too many"), format!("keep {MAX_PICTURES} at most"))
    );
    let (needed, room) = (ENTRY_BYTES * (count + 1) + sizes.sum::<usize>(), room.len());
    let message = format!(
        "picture {count} does not fit the flash: with it they take {needed} bytes, and there is room for {room}"
    );
    ensure!(needed <= room, failure(message, "use fewer pictures, or narrower ones"));
    Ok(())
}

/// What goes at the start of `room`, which is addresses in the flash, for pictures made of lines of `line_bytes`.
pub fn pack(signature: Signature, pictures: &[Vec<u8>], line_bytes: usize, room: Range<usize>) -> Result<Vec<u8>> {
    check_room(pictures.iter().map(Vec::len), room.clone())?;
    let directory_bytes = ENTRY_BYTES * (pictures.len() + 1);
    let (mut packed, mut address) = (Vec::new(), room.start + directory_bytes);
    for picture in pictures {
        packed.extend(signature);
        let (last_line, lines) = (address + picture.len() - line_bytes, picture.len() / line_bytes);
        for (value, bytes) in [(address, ADDRESS_BYTES), (last_line, ADDRESS_BYTES), (lines, LINE_COUNT_BYTES)] {
            packed.extend(&(value as u32).to_be_bytes()[size_of::<u32>() - bytes..]);
        }
        address += picture.len();
    }
    packed.resize(directory_bytes, ERASED);
    packed.extend(pictures.iter().flatten());
    Ok(packed)
}
