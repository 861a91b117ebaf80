//! Commands over the serial port. docs/live.md is their manual.
//!
//! Each is framed as Adalight's colours are, with `Aga` for `Ada`. It ends in a CRC-16/CCITT that begins from the
//! [`layout_crc`] of what was flashed, so one that was made for other LEDs is refused as a damaged one is.

use crate::designs::pixel::compiler::{Layer, layer_id, message_key};
use crate::designs::pixel::isa::{MessageKind, fixed};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::show::Show;
use crate::designs::pixel::show::format::layout_crc;
use crate::led::adalight::command_frame;
use crate::preview::Adjustments;
use std::collections::BTreeMap;

/// The answers, of one byte each.
pub const ACCEPTED: u8 = 0x06;
pub const REFUSED: u8 = 0x15;
/// Eight block RAMs.
pub const INBOX_BANK_BYTES: usize = 4096;
/// What the CRC, and filling up to whole colours, add at most.
pub const TRAILER_BYTES: usize = 5;
const COMMAND_CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740);

/// The longest command. A microphone, the rows of the longest chains, or a panel's beside the event log, need half of that memory.
pub fn inbox_bytes(lights: &Lights) -> usize {
    let has_crowded_panel = lights.has_long_chain() || lights.panel().is_some() && lights.inputs.has_event_log();
    INBOX_BANK_BYTES * if has_crowded_panel || lights.inputs.microphone.is_some() { 1 } else { 2 }
}

/// A command of at least this many bytes is a show, and one of more than [`BRIGHTNESS_BYTES`] otherwise a message.
pub const MIN_SHOW_BYTES: usize = 256;
pub const BRIGHTNESS_BYTES: usize = 3;
/// In a control's message, it stands for whichever layers have that control.
pub const ANY_LAYER: u32 = 0;

/// Whether a command, with its trailer, is one that the runtime answers.
pub fn is_message(command: &[u8]) -> bool {
    (BRIGHTNESS_BYTES + 1..MIN_SHOW_BYTES).contains(&command.len())
}

/// A message that has only its kind and a number, which most kinds ignore.
pub fn short_message(kind: MessageKind, number: u8) -> Vec<u8> {
    vec![kind as u8, number]
}

/// One with an argument, in the place that a control's has its layer, and any more words after that.
pub fn long_message(kind: MessageKind, words: &[u32]) -> Vec<u8> {
    [kind as u8, 0, 0, 0].into_iter().chain(words.iter().flat_map(|word| word.to_be_bytes())).collect()
}

/// The kind, the count of values, the control's key, the layer's ID, and each value in 16.16.
pub fn control_message(name: &str, layer: u32, values: &[f64]) -> Vec<u8> {
    let head = [&[MessageKind::Control as u8, values.len() as u8][..], &message_key(name).to_be_bytes()].concat();
    let words = [layer].into_iter().chain(values.iter().map(|&value| fixed(value) as u32));
    head.into_iter().chain(words.flat_map(u32::to_be_bytes)).collect()
}

/// The commands that give a show's controls their values, if it has a hash.
pub fn adjustments(lights: &Lights, show: &Show) -> Option<Adjustments> {
    if show.program.layers.iter().any(|layer| layer.has_twin_controls) {
        return None;
    }
    let (show_hash, mut messages) = (show.hash?, BTreeMap::new());
    for (layer, Layer { controls, .. }) in show.layers.iter().enumerate() {
        for (name, values) in controls {
            let message = control_message(name, layer_id(show_hash, layer), values);
            messages.insert((layer, name.clone()), command(lights, &message));
        }
    }
    Some(Adjustments { show_hash, messages })
}

/// `bytes` are a show's record, a message, or one byte of brightness.
pub fn command(lights: &Lights, bytes: &[u8]) -> Vec<u8> {
    let mut crc = COMMAND_CRC.digest_with_initial(layout_crc(lights));
    crc.update(bytes);
    // A last byte that could begin a header would be held back for a while.
    let closing: &[u8] = if bytes.len() > 1 { &[0] } else { &[] };
    command_frame(&[bytes, &crc.finalize().to_be_bytes(), closing].concat())
}
