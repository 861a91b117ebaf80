//! What the runtime is compiled for, and the format of the tables that it reads from the flash.

use crate::blocks::fields::Field;

/// The runtime does commands, rules, the level and the clock. This is where a show finds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Runtime {
    /// It stays in the memory from show to show.
    Resident,
    /// The show needs those words for itself, and has a copy that knows no rules and keeps no controls.
    Own,
    /// That copy has room only for on, off, the playlist and the controls.
    #[default]
    Lean,
}

/// So many changed controls keep their values, of all the shows together.
pub const KEPT_CONTROLS: usize = 16;
/// A command has a head, an argument, and a control's values.
pub const COMMAND_WORDS: usize = 2 + crate::designs::pixel::isa::MESSAGE_VALUES;
/// The longest `for`.
pub const MAX_FOR_SECONDS: u32 = 24 * 3600;
pub const DAY_SECONDS: i64 = 24 * 3600;
/// The days in four years. The calendar repeats after those, and the sun's times very nearly do.
pub const LEAP_CYCLE_DAYS: usize = 4 * 365 + 1;

/// Why a show or the chooser calls the runtime. 0 and 1 say whether a control was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Frame = 2,
    FirstFrame,
    FirstUploadedFrame,
    /// The show is an upload that differs from the flash's only in its text.
    FirstRewordedFrame,
    /// Frames are being streamed, and no show paints.
    Interlude,
    BetweenShows,
    BeforeLeanShow,
}

/// Where the tables lie in the flash, and what is in them. The runtime gets only the code that those need.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Automation {
    pub zone_table: Option<usize>,
    pub sun_table: Option<usize>,
    pub show_table: Option<usize>,
    /// Each is an address, and a count of rules.
    pub timed_rules: (usize, usize),
    pub event_rules: (usize, usize),
    pub has_for: bool,
    pub has_between: bool,
    /// A rule for a pin, a button or a key has hours or days.
    pub has_narrowed_events: bool,
    /// The buttons that have a `held` rule: the pattern button, and the brightness button.
    pub held_buttons: [bool; 2],
    /// The first show of the playlist.
    pub first_listed: usize,
    pub starts_off: bool,
}

/// A rule's words, in order.
#[derive(Clone, Copy, Debug)]
pub enum RuleWord {
    /// A [`time_of_day`]; or for any other rule, what an [`event`] must be once it is masked.
    Trigger,
    Mask,
    /// The [`days`] that it applies on. It is 0 in a rule that needs no clock.
    Days,
    /// The times of day of its `between`. They are equal if it has none.
    From,
    Until,
    /// In slow ticks.
    For,
    /// The address of its list. In that, each command follows a word of [`skips`], and a word of 0 is the end.
    Commands,
}

pub const RULE_WORDS: usize = RuleWord::Commands as usize + 1;

pub mod time_of_day {
    use super::Field;

    /// 0 for midnight, 1 for sunrise or 2 for sunset.
    pub const ANCHOR: Field = Field::bits(1, 0);
    /// In [`RuleWord::Until`](super::RuleWord::Until).
    pub const CROSSES_MIDNIGHT: Field = Field::bits(2, 2);
    /// From that anchor, in two's complement.
    pub const SECONDS: Field = Field::bits(31, 3);
}

pub mod days {
    use super::Field;

    /// A bit for each, from Monday.
    pub const WEEKDAYS: Field = Field::bits(6, 0);
    pub const DATE_COUNT: Field = Field::bits(15, 7);
    /// Its place in a leap year, from 0.
    pub const FIRST_DATE: Field = Field::bits(24, 16);
}

/// What has happened, as rules are matched with it.
pub mod event {
    use super::Field;

    /// Of a remote's key.
    pub const COMMAND: Field = Field::bits(7, 0);
    pub const ADDRESS: Field = Field::bits(23, 8);
    /// It is no key, and has the next two fields.
    pub const IS_CONTACT: Field = Field::bits(24, 24);
    /// The `gpio` pins, and then the two buttons.
    pub const CONTACT: Field = Field::bits(19, 17);
    /// The pin has gone low, or the button has been held.
    pub const VARIANT: Field = Field::bits(16, 16);
    /// No rule has fired for it yet.
    pub const IS_UNHANDLED: Field = Field::bits(25, 25);
}

/// When a rule's command is left out.
pub mod skips {
    use super::Field;

    /// It means nothing, and keeps the word from being 0.
    pub const IS_COMMAND: Field = Field::bits(0, 0);
    /// While rules are caught up.
    pub const WHEN_LATE: Field = Field::bits(20, 20);
    /// For a key that is held.
    pub const WHEN_REPEATED: Field = Field::bits(21, 21);
}

/// Beside a show's address in the chooser.
pub mod show_flags {
    use super::Field;

    pub const IS_UNLISTED: Field = Field::bits(28, 28);
    /// It is unlisted and has a `then`, so switching off ends it.
    pub const IS_ONE_OFF: Field = Field::bits(29, 29);
    pub const IS_LEAN: Field = Field::bits(30, 30);
}

/// The answer to `status`.
pub mod status {
    use super::Field;

    /// The bits of a request's number.
    pub const WITH_CURRENT: u8 = 1;
    pub const WITH_CONTROLS: u8 = 2;

    /// First comes this for each of the show's controls that has been changed, the oldest first: with its message's first word,
    /// and its first three values.
    pub const CONTROL_MARK: u8 = 0x03;
    pub const CONTROL_WORDS: usize = 4;
    /// Then this, the [`Word`]s, and the answer that any message gets.
    pub const MARK: u8 = 0x02;

    #[derive(Clone, Copy, Debug)]
    pub enum Word {
        /// The fields below.
        State,
        /// Seconds since 2000 began, or 0.
        LocalTime,
        FrameCycles,
        /// The channels' sum after the current limit and before the level, in 16.16. It is 0 unless it was asked for.
        Drive,
        /// The fields of an [`event`](super::event), with [`HAS_KEY`].
        LastKey,
        ContentHash,
        /// One more than the value of the knob's slider, in 16.16; or 0 until it has been turned.
        KnobPlusOne,
        /// From 1: three times the check so far, plus each word, the controls' too.
        Check,
    }

    pub const WORDS: usize = Word::Check as usize + 1;
    /// 1 less the level.
    pub const DIMMING: Field = Field::bits(15, 0);
    pub const IS_OFF: Field = Field::bits(16, 16);
    pub const SHOW: Field = Field::bits(24, 17);
    pub const IS_UPLOADED: Field = Field::bits(25, 25);
    pub const IS_LOG_FULL: Field = Field::bits(26, 26);
    pub const HAS_RTC_FAULT: Field = Field::bits(27, 27);
    pub const IS_REWORDED: Field = Field::bits(28, 28);
    pub const HAS_KEY: Field = Field::bits(24, 24);
}
