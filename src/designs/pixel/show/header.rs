//! The words and fields of a record's header. The code that writes it and the logic that reads it both go by these.

use crate::blocks::fields::Field;
use crate::blocks::led::LANES;

/// The settings come first, and then each string's words.
pub const SETTINGS_WORDS: usize = 16;
pub const WORDS_PER_STRING: usize = 4;
pub const HEADER_WORDS: usize = SETTINGS_WORDS + WORDS_PER_STRING * LANES;

/// The words of settings, in their order. The rest of the [`SETTINGS_WORDS`] are 0.
#[derive(Clone, Copy, Debug)]
pub enum Word {
    /// What [`signature`](super::format::signature) gives.
    Signature,
    /// The address of the record to load next. The bit above the address says that it is the sound program.
    Link,
    Sizes,
    Leds,
    FrameCycles,
    RefreshCycles,
    RoundedBudget,
    Budget,
    Levels,
    Serial,
    WhiteBalance,
}

/// Of [`Word::Sizes`]: how many words follow the header, before the CRC; and how many of those are code.
pub const BODY_WORDS: Field = Field::bits(13, 0);
pub const CODE_WORDS: Field = Field::bits(30, 16);
/// Of [`Word::Sizes`]: the show takes the runtime's words too, so that has to be loaded again after it.
pub const DISPLACES_RUNTIME: Field = Field::bits(31, 31);

/// Of [`Word::Leds`]: the last LED's index, and the last position on the longest wire.
pub const LAST_LED: Field = Field::bits(27, 16);
pub const LAST_POSITION: Field = Field::bits(11, 0);

/// Of [`Word::FrameCycles`]: the least time from one frame's start to the next.
pub const FRAME_CYCLES: Field = Field::bits(25, 0);
/// Of [`Word::RefreshCycles`]: the same for a refresh.
pub const REFRESH_CYCLES: Field = Field::bits(22, 0);
/// Of [`Word::Budget`]: what the current limit allows a frame, in steps of a byte. [`Word::RoundedBudget`] has the same,
/// less room for rounding up.
pub const BUDGET: Field = Field::bits(22, 0);

/// Of [`Word::Levels`]: the project's brightness, out of 255.
pub const BRIGHTNESS: Field = Field::bits(31, 24);
/// Of [`Word::Levels`]: the bits below a level's byte that are dithered, and what is added there to round it.
pub const DITHER_MASK: Field = Field::bits(23, 16);
pub const ROUNDING: Field = Field::bits(15, 8);
/// Of [`Word::Levels`]: a panel's colour order. Each string has its own.
pub const COLOR_ORDER: Field = Field::bits(7, 0);

/// Of [`Word::Serial`]: what [`layout_crc`](super::format::layout_crc) gives.
pub const LAYOUT_CRC: Field = Field::bits(31, 16);
/// Of [`Word::Serial`]: how long after the last live frame the show resumes; 0 for never.
pub const IDLE_SECONDS: Field = Field::bits(11, 0);

/// Of [`Word::WhiteBalance`], in 256ths.
pub const RED_BALANCE: Field = Field::bits(26, 18);
pub const GREEN_BALANCE: Field = Field::bits(17, 9);
pub const BLUE_BALANCE: Field = Field::bits(8, 0);
