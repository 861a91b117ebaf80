//! Puts packets together into frames.
//!
//! Senders may leave out whatever has not changed, so a frame cannot wait for all its channels. It ends when
//!
//! - every channel has come, or DDP pushes it;
//! - a packet plainly belongs to the next frame, as when a channel comes a second time; or
//! - no more has come for a moment.
//!
//! The channels that did not come stay as they were.

use super::notice::{Notice, Notices};
use super::packet::{self, Ddp, Dmx, Packet, UNIVERSE_CHANNELS};
use super::sources::{Sources, Verdict};
use crate::settings::channels::{Channels, RGB, RGBW};
use std::collections::BTreeMap;
use std::ops::Range;
use std::time::{Duration, Instant};

/// A frame's universes come in one burst. This is longer than the gaps in that, and shorter than a frame at 60 Hz.
pub const BURST_TIMEOUT: Duration = Duration::from_millis(12);
/// DDP marks the end of a frame, so this matters only if the packet with that mark is lost or left out.
const PUSH_TIMEOUT: Duration = Duration::from_millis(100);
/// After this long, even a sender that leaves packets out has sent every channel.
const FULL_REFRESH: Duration = Duration::from_secs(3);
const DDP_DISPLAY: u8 = 1;
const DDP_ALL_DEVICES: u8 = 255;

/// Where the LEDs are among all that a sender sends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Patch {
    pub channels: Channels,
    /// The universe that holds channel 1. Without it: 1; or for Art-Net, 0 once it has sent that.
    pub first_universe: Option<u16>,
    /// Without it: as many channels as make whole LEDs.
    pub universe_size: Option<usize>,
    /// DDP's ID for the LEDs. Without it: the display.
    pub destination: Option<u8>,
}

impl Patch {
    fn universe_size(&self) -> usize {
        let per_led = self.channels.per_led();
        self.universe_size.unwrap_or(UNIVERSE_CHANNELS / per_led * per_led)
    }

    fn first_universe(&self) -> usize {
        self.first_universe.unwrap_or(1).into()
    }

    /// The numbers of the universes that so many LEDs are in.
    pub fn universes(&self, leds: usize) -> Range<usize> {
        let (channels, size, first) = (self.channels.range(leds), self.universe_size(), self.first_universe());
        first + channels.start / size..first + channels.end.div_ceil(size)
    }
}

/// What the packets so far have given.
#[derive(Default)]
pub struct Output {
    /// Red, green and blue for each LED of the newest frame. No older one is kept.
    pub frame: Option<Vec<u8>>,
    /// How many frames there have been since the output was last taken.
    pub frame_count: u64,
    pub notices: Vec<Notice>,
}

pub struct Assembler {
    leds: usize,
    patch: Patch,
    /// How `levels` is laid out: as in the patch, unless DDP's type says otherwise.
    layout: Channels,
    /// Of the LEDs' own channels.
    levels: Vec<u8>,
    /// For each of those, whether it has come for the frame that is being put together.
    is_fresh: Vec<bool>,
    /// When that frame ends, unless more comes. `None` if nothing of it has come.
    deadline: Option<Instant>,
    /// The number and the sequence number of that frame's latest universe.
    last_universe: Option<(u16, Option<u8>)>,
    /// The frame that DDP's next push ends has been given out already.
    is_ahead_of_push: bool,
    /// Art-Net has sent universe 0, and so counts from there.
    has_art_net_zero: bool,
    /// By the universe's place, from the one that holds channel 1, and by whether it is Art-Net's.
    universes: BTreeMap<(usize, bool), Universe>,
    history: Option<History>,
    notices: Notices,
    output: Output,
}

/// What is known of one of the LEDs' universes, in one protocol.
#[derive(Default)]
struct Universe {
    sources: Sources,
    /// How many channels it came with.
    length: Option<usize>,
}

/// What has come for the LEDs since the first packet.
struct History {
    began: Instant,
    /// The lowest of the LEDs' own channels.
    first_channel: usize,
    has_lit: bool,
}

impl Assembler {
    pub fn new(leds: usize, patch: Patch) -> Assembler {
        let channels = patch.channels.range(leds).len();
        Assembler {
            leds,
            patch,
            layout: patch.channels,
            levels: vec![0; channels],
            is_fresh: vec![false; channels],
            deadline: None,
            last_universe: None,
            is_ahead_of_push: false,
            has_art_net_zero: false,
            universes: BTreeMap::new(),
            history: None,
            notices: Notices::default(),
            output: Output::default(),
        }
    }

    /// Takes a UDP datagram, which may hold anything.
    pub fn receive(&mut self, bytes: &[u8], now: Instant) {
        let outcome = packet::parse(bytes).and_then(|packet| match packet {
            Packet::Ddp(packet) => self.ddp(packet, now),
            Packet::Dmx(packet) => self.dmx(packet, now),
        });
        if let Err(reason) = outcome {
            self.notices.stray_packet(reason, now);
        }
    }

    /// Ends a frame that has waited long enough, and lets the notices out that are due.
    pub fn tick(&mut self, now: Instant) {
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            self.end_frame();
        }
        self.output.notices.extend(self.notices.take(now));
    }

    /// Whether a frame has begun, and so needs [`Assembler::tick`] soon.
    pub fn is_in_frame(&self) -> bool {
        self.deadline.is_some()
    }

    pub fn has_output(&self) -> bool {
        self.output.frame.is_some() || !self.output.notices.is_empty()
    }

    pub fn take_output(&mut self) -> Output {
        std::mem::take(&mut self.output)
    }

    fn ddp(&mut self, packet: Ddp, now: Instant) -> Result<(), Notice> {
        if ![self.patch.destination.unwrap_or(DDP_DISPLAY), DDP_ALL_DEVICES].contains(&packet.destination) {
            return Err(Notice::OtherDestination(packet.destination));
        }
        // A push may come by itself, and then its type means nothing.
        let mut outcome = Ok(());
        if !packet.data.is_empty() {
            outcome = self.ddp_levels(&packet, now);
        } else if self.history.is_none() {
            outcome = Err(Notice::NoLevels);
        }
        if packet.push {
            // A frame in which nothing changed is sent too, or the device would go back to its own show.
            if self.is_in_frame() || (self.history.is_some() && !self.is_ahead_of_push) {
                self.end_frame();
            }
            self.is_ahead_of_push = false;
        }
        outcome
    }

    fn ddp_levels(&mut self, packet: &Ddp, now: Instant) -> Result<(), Notice> {
        let layout = Channels { per_led: packet.per_led.or(self.patch.channels.per_led), ..self.patch.channels };
        let (wanted, sent) = (layout.range(self.leds), packet.offset..packet.offset.saturating_add(packet.data.len()));
        if packet.push && layout.per_led.is_none() && sent.end == wanted.start + RGBW * self.leds {
            self.notices.report(Notice::LooksLikeRgbw);
        }
        if sent.start >= wanted.end || sent.end <= wanted.start {
            let first = sent.start.saturating_add(1);
            return Err(Notice::OtherChannels { first, wanted: (wanted.start + 1, wanted.end) });
        }
        self.set_layout(layout);
        self.write(sent, packet.data, now, PUSH_TIMEOUT);
        Ok(())
    }

    fn dmx(&mut self, packet: Dmx, now: Instant) -> Result<(), Notice> {
        let is_art_net = packet.source.is_none();
        if is_art_net && packet.universe == 0 && self.patch.first_universe.is_none() && !self.has_art_net_zero {
            self.has_art_net_zero = true;
            self.forget_frame();
        }
        let learnt_first = (is_art_net && self.has_art_net_zero).then_some(0);
        let patch = Patch { first_universe: self.patch.first_universe.or(learnt_first), ..self.patch };
        let (universe, universes) = (packet.universe, patch.universes(self.leds));
        if !universes.contains(&universe.into()) {
            let (wanted, has_offset) = ((universes.start, universes.end - 1), self.patch.channels.first > 1);
            return Err(Notice::OtherUniverse { universe, wanted, has_offset });
        }
        let place = usize::from(universe) - patch.first_universe();
        match self.universes.entry((place, is_art_net)).or_default().sources.judge(&packet, now) {
            Verdict::Show => {}
            Verdict::Drop => return Ok(()),
            Verdict::Outranked(by) => {
                self.notices.report(Notice::Outranked { priority: packet.priority, by });
                return Ok(());
            }
        }
        let (size, first) = (self.patch.universe_size(), self.patch.channels.first);
        let start = place * size;
        if start + packet.data.len() < first {
            return Err(Notice::ShortUniverse { universe, channels: packet.data.len(), wanted: first - start });
        }
        self.check_universe_size(&packet, (place, is_art_net), universes.end - 1);
        // Universes come in rising order, so a lower one begins a frame, unless it has the same sequence number.
        let begins_frame = |(last, sequence): (u16, Option<u8>)| {
            universe < last && (sequence.is_none() || sequence != packet.sequence)
        };
        if self.last_universe.is_some_and(begins_frame) {
            self.end_frame();
        }
        self.set_layout(self.patch.channels);
        self.write(start..start + size, packet.data, now, BURST_TIMEOUT);
        if self.is_in_frame() {
            self.last_universe = Some((universe, packet.sequence));
        }
        Ok(())
    }

    /// Some senders pad every universe to 512 channels with zeros, so length alone does not show that they use them all.
    fn check_universe_size(&mut self, packet: &Dmx, (place, is_art_net): (usize, bool), last_universe: usize) {
        let assumed = self.patch.universe_size();
        let has_more_levels = packet.data.iter().skip(assumed).any(|&level| level > 0);
        if has_more_levels && self.patch.universe_size.is_none() && usize::from(packet.universe) < last_universe {
            self.notices.report(Notice::UniverseSize { channels: packet.data.len(), assumed });
        }
        self.universes.entry((place, is_art_net)).or_default().length = Some(packet.data.len());
        let before = place.checked_sub(1).and_then(|before| self.universes.get(&(before, is_art_net))?.length);
        if let Some(channels) = before.filter(|&channels| channels < assumed) {
            self.notices.report(Notice::UniverseSize { channels, assumed });
        }
    }

    fn set_layout(&mut self, layout: Channels) {
        if layout.per_led() != self.layout.per_led() {
            let channels = layout.range(self.leds).len();
            (self.layout, self.levels, self.is_fresh) = (layout, vec![0; channels], vec![false; channels]);
        }
    }

    /// Takes a packet that stands for the channels `sent`, some of which are the LEDs'. `data` may end before they do.
    fn write(&mut self, sent: Range<usize>, data: &[u8], now: Instant, timeout: Duration) {
        let wanted = self.layout.range(self.leds);
        let own = sent.start.max(wanted.start) - wanted.start..sent.end.min(wanted.end) - wanted.start;
        if self.is_fresh[own.clone()].contains(&true) {
            self.end_frame();
        }
        let data = data.iter().skip(wanted.start.saturating_sub(sent.start));
        for (level, new) in self.levels[own.clone()].iter_mut().zip(data) {
            *level = *new;
        }
        self.is_fresh[own.clone()].fill(true);
        self.deadline = Some(now + timeout);
        self.notices.useful_packet(now);
        self.check_history(own, now);
        if !self.is_fresh.contains(&false) {
            self.end_frame();
        }
    }

    /// Reports LEDs that stay dark although packets for them keep coming.
    fn check_history(&mut self, written: Range<usize>, now: Instant) {
        let history = self.history.get_or_insert(History { began: now, first_channel: written.start, has_lit: false });
        history.first_channel = history.first_channel.min(written.start);
        history.has_lit |= self.levels[written].iter().any(|&level| level > 0);
        if now.duration_since(history.began) < FULL_REFRESH {
            return;
        }
        if history.first_channel >= RGB {
            self.notices.report(Notice::StartMissing { leds: history.first_channel.div_ceil(self.layout.per_led()) });
        } else if !history.has_lit {
            self.notices.report(Notice::AllBlack);
        }
    }

    fn end_frame(&mut self) {
        self.output.frame = Some(self.layout.to_rgb(&self.levels));
        self.output.frame_count += 1;
        self.is_ahead_of_push = true;
        self.forget_frame();
    }

    fn forget_frame(&mut self) {
        self.is_fresh.fill(false);
        (self.deadline, self.last_universe) = (None, None);
    }
}
