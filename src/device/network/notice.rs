//! Why packets that arrive do not light the LEDs as their sender means, and when to say so.

use std::collections::BTreeSet;
use std::fmt;
use std::time::{Duration, Instant};

/// A stray packet is reported only if no useful one follows within this time.
const GRACE: Duration = Duration::from_millis(250);
/// A sender that repeats itself once a second still counts as active for this long.
const ACTIVE: Duration = Duration::from_millis(2500);
/// A flood of odd packets must not fill the terminal.
const MAX_REPORTED: usize = 32;

/// Of those about stray packets, the earlier is the more useful, and so is the one that is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notice {
    /// `wanted` has the LEDs' first and last universes. `has_offset` is set if `first_channel` is not 1.
    OtherUniverse {
        universe: u16,
        wanted: (usize, usize),
        has_offset: bool,
    },
    /// DDP's channels, from 1, and the LEDs' first and last.
    OtherChannels {
        first: usize,
        wanted: (usize, usize),
    },
    /// The LEDs begin at channel `wanted` of this universe, which ends before that.
    ShortUniverse {
        universe: u16,
        channels: usize,
        wanted: usize,
    },
    OtherDestination(u8),
    DdpType(u8),
    Preview,
    NoLevels,
    Unreadable,
    /// Universes have this many channels, and are taken to have `assumed`.
    UniverseSize {
        channels: usize,
        assumed: usize,
    },
    /// Untyped DDP has exactly four channels for each LED.
    LooksLikeRgbw,
    /// A source is not shown, because another has the same universe.
    Outranked {
        priority: u8,
        by: u8,
    },
    /// Some of the LEDs get levels, but not the first `leds`.
    StartMissing {
        leds: usize,
    },
    AllBlack,
}

/// One line, with what arrives and what to do.
impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Notice::OtherUniverse { universe, wanted: (first, last), has_offset } => {
                let wanted =
                    if first == last { format!("universe {first}") } else { format!("universes {first} to {last}") };
                let offset = if has_offset { " --first-channel 1" } else { "" };
                write!(
                    f,
                    "universe {universe} arrives, but the LEDs are in {wanted}; give --universe {universe}{offset}"
                )
            }
            Notice::OtherChannels { first, wanted: (from, to) } => write!(
                f,
                "DDP arrives from channel {first}, but the LEDs take channels {from} to {to}; give --first-channel \
                 {first}, or set `first_channel`"
            ),
            Notice::ShortUniverse { universe, channels, wanted } => write!(
                f,
                "universe {universe} arrives with {channels} channels, but the LEDs begin at its channel {wanted}; give \
                 a lower --first-channel"
            ),
            Notice::OtherDestination(id) => write!(f, "DDP arrives for destination {id}; give --destination {id}"),
            Notice::DdpType(code) => {
                write!(
                    f,
                    "DDP arrives with the data type {code:#04x}; have the sender send RGB or RGBW, of 8 bits a channel"
                )
            }
            Notice::Preview => {
                write!(f, "E1.31 arrives marked as a preview, which is not shown; turn that off in the sender")
            }
            Notice::NoLevels => write!(f, "packets arrive, but none has levels so far; turn the sender's output on"),
            Notice::Unreadable => {
                write!(f, "packets arrive that are not whole DDP, E1.31 or Art-Net; have the sender use one of those")
            }
            Notice::UniverseSize { channels, assumed } => write!(
                f,
                "universes of {channels} channels arrive, but are taken to have {assumed}, which shifts the colours; give \
                 --channels {channels}"
            ),
            Notice::LooksLikeRgbw => {
                write!(
                    f,
                    "DDP arrives with four channels for each LED; give --channels-per-led 4, or set `channels_per_led`"
                )
            }
            Notice::Outranked { priority, by } if priority == by => {
                write!(
                    f,
                    "two sources send at priority {by}, and only the newer is shown; stop one, or raise its priority"
                )
            }
            Notice::Outranked { priority, by } => {
                write!(f, "a source at priority {priority} is not shown while one at priority {by} sends")
            }
            Notice::StartMissing { leds } => {
                write!(f, "levels arrive, but none for the first {leds} LEDs; check --first-channel and --universe")
            }
            Notice::AllBlack => {
                write!(f, "frames arrive, but are all black; start an effect in the sender, or check --first-channel")
            }
        }
    }
}

/// Reports each notice once. Senders often serve other controllers too, so a stray packet is no fault by itself: it is
/// reported only while nothing arrives for the LEDs.
#[derive(Default)]
pub struct Notices {
    reported: BTreeSet<Notice>,
    ready: Vec<Notice>,
    /// The most useful reason among the stray packets since the last useful one, and when the first of them came.
    stray: Option<(Notice, Instant)>,
    last_useful: Option<Instant>,
}

impl Notices {
    pub fn report(&mut self, notice: Notice) {
        if self.reported.len() < MAX_REPORTED && self.reported.insert(notice) {
            self.ready.push(notice);
        }
    }

    pub fn stray_packet(&mut self, reason: Notice, now: Instant) {
        if self.last_useful.is_none_or(|last| now.duration_since(last) >= ACTIVE) {
            self.stray = Some(self.stray.map_or((reason, now), |(other, since)| (other.min(reason), since)));
        }
    }

    pub fn useful_packet(&mut self, now: Instant) {
        (self.stray, self.last_useful) = (None, Some(now));
    }

    /// Those that are due by now.
    pub fn take(&mut self, now: Instant) -> Vec<Notice> {
        if let Some((reason, _)) = self.stray.take_if(|(_, since)| now.duration_since(*since) >= GRACE) {
            self.report(reason);
        }
        std::mem::take(&mut self.ready)
    }
}
