//! Plays one show for a while, for what `check` says of it.

use crate::designs::pixel::compiler::Compiled;
use crate::designs::pixel::isa::{HaltReason, MEMORY_WORDS, WATCHDOG_CYCLES};
use crate::designs::pixel::layout::pace::Pace;
use crate::designs::pixel::model::machine::{Observer, Stop};
use crate::designs::pixel::model::player::Player;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::Show;
use crate::support::diagnostic::{Diagnostic, Report};
use std::collections::{BTreeMap, BTreeSet};

/// How long `check` plays a show.
pub const WATCHED_US: u64 = 4_000_000;
const STEP_US: u64 = 1000;
const MAX_COSTLY_LINES: usize = 3;
const MAX_QUOTED_LENGTH: usize = 60;

pub struct Profile<'a> {
    show: &'a Compiled,
    name: String,
    /// Those of each layer, and last those that join them.
    layer_cycles: Vec<u64>,
    /// Which of those is running.
    layer: usize,
    /// The frame loop lies below this address.
    first_routine: usize,
    /// For each word of the effect's own code: its cycles, with those of the library that it called.
    cycles: Vec<u64>,
    /// The latest such word.
    own_address: usize,
    missed: BTreeSet<usize>,
    ending: Option<Stop>,
    frames: usize,
    /// From the first frame to the last.
    frames_us: u64,
    pub peak_ma: u64,
    least_allowed: f32,
    /// Some frame differed from the first.
    has_moved: bool,
}

impl Observer for Profile<'_> {
    fn executed(&mut self, address: usize, cycles: u64) {
        if self.show.executable.spans[address].is_some() {
            self.own_address = address;
        }
        let entries = &self.show.executable.layer_entries;
        if address < self.first_routine {
            self.layer = entries.len();
        } else if self.layer == entries.len() {
            self.layer = entries.iter().position(|&entry| entry == address).unwrap_or(self.layer);
        }
        self.layer_cycles[self.layer] += cycles;
        if entries.is_empty() || self.layer < entries.len() {
            self.cycles[self.own_address] += cycles;
        }
    }

    fn missed(&mut self, address: usize) {
        self.missed.insert(address);
    }
}

impl<'a> Profile<'a> {
    pub fn of(design: &Pixel, show: &'a Show, watched_us: u64) -> Profile<'a> {
        let alone = Show { stay_ms: None, ..show.clone() };
        let records = design.builder().records([&alone].into_iter(), design.data.len(), 0);
        let (mut player, mut first_us, show) = (Player::new(design, records), None, &show.program);
        let entries = show.executable.routine_names.keys().copied().filter(|&address| address > 0);
        let mut profile = Profile {
            show,
            name: alone.name(),
            layer_cycles: vec![0; show.executable.layer_entries.len() + 1],
            layer: show.executable.layer_entries.len(),
            first_routine: entries.min().unwrap_or(usize::MAX),
            cycles: vec![0; show.executable.code_words()],
            own_address: 0,
            missed: BTreeSet::new(),
            ending: None,
            frames: 0,
            frames_us: 0,
            peak_ma: 0,
            least_allowed: 1.0,
            has_moved: false,
        };
        let mut first_frame = None;

        for until_us in (0..watched_us).step_by(STEP_US as usize) {
            while let Some(shown_us) = player.next_refresh(until_us, &mut profile) {
                profile.peak_ma = profile.peak_ma.max(design.lights.power().milliamps(player.leds()));
                profile.least_allowed = profile.least_allowed.min(player.allowed);
                if player.frames > profile.frames {
                    profile.has_moved |= *first_frame.get_or_insert_with(|| player.frame().to_vec()) != player.frame();
                    (profile.frames, profile.frames_us) = (player.frames, shown_us - *first_us.get_or_insert(shown_us));
                }
            }
            if let Some((stop, address)) = player.ending {
                profile.ending = Some(stop);
                profile.executed(address.min(show.executable.code_words() - 1), 0);
                break;
            }
        }
        profile
    }

    /// For each layer: its own warnings, and those that playing the show gives.
    pub fn warnings(&self) -> Vec<Report> {
        let mut reports: Vec<Report> = self.show.layers.iter().map(|layer| layer.report.clone()).collect();
        let missed = self.missed.iter().filter_map(|&address| self.show.origin(address));
        for (layer, span) in missed.filter(|(layer, _)| !self.show.layers[*layer].is_generated) {
            let warning = Diagnostic::warning("this index was outside its array, or this is no array").at(span);
            reports[layer].push(warning.help("such a read gives 0, and such a write is dropped"));
        }
        let is = |reason: HaltReason| self.ending == Some(Stop::Halted(reason as u16));
        let (cause, help) = match self.ending {
            None => ("", ""),
            _ if is(HaltReason::Asked) => ("", ""),
            Some(Stop::OutOfTime) => ("a frame takes too long", "look for a loop that never ends"),
            _ if is(HaltReason::OutOfMemory) => {
                ("the memory runs out", "an array is never freed: make each once, outside the functions")
            }
            _ if is(HaltReason::TooDeep) => {
                ("the calls go too deep", "look for a function that calls itself without end")
            }
            _ => (
                "what is called is not a function",
                "it is a number: perhaps `pixelCount`, a variable that has a built-in's name, or a missing element",
            ),
        };
        if !cause.is_empty() {
            let (layer, span) = self.show.origin(self.own_address).unzip();
            let warning = Diagnostic::warning(format!("the show ends here: {cause}")).at(span);
            reports[layer.unwrap_or(0)].push(warning.help(help));
        } else if !self.has_moved && self.show.layers.iter().any(|layer| layer.if_still.is_some()) {
            for (report, layer) in reports.iter_mut().zip(&self.show.layers) {
                layer.if_still.iter().for_each(|warning| report.push(warning.clone()));
            }
        } else if self.peak_ma == 0 {
            let warning = Diagnostic::warning(format!("this lights no LED in its first {} s", WATCHED_US / 1_000_000));
            let help = if self.is_layered() {
                "below the lowest layer is black, which `multiply` keeps; and a `normal` layer hides those below it"
            } else {
                "`render` sets an LED's colour with `hsv`, `rgb` or `paint`"
            };
            reports[0].push(warning.help(help));
        }
        reports
    }

    fn is_layered(&self) -> bool {
        !self.show.executable.layer_entries.is_empty()
    }

    fn total_cycles(&self) -> u64 {
        self.layer_cycles.iter().sum::<u64>().max(1)
    }

    fn layer_shares(&self) -> String {
        let layers =
            (1..).zip(&self.show.layers).map(|(number, layer)| format!("layer {number}, {}", layer.report.source.name));
        let share =
            |(name, cycles): (String, &u64)| format!("\n    {:3} %  {name}", 100 * cycles / self.total_cycles());
        let shares: String = layers.chain(["joining them".to_owned()]).zip(&self.layer_cycles).map(share).collect();
        if self.is_layered() { format!("\n  layers:{shares}") } else { String::new() }
    }

    fn costliest_lines(&self) -> String {
        let (total, source) = (self.total_cycles(), |layer: usize| &self.show.layers[layer].report.source);
        let mut lines: BTreeMap<(usize, usize), u64> = BTreeMap::new();
        for (address, &cycles) in self.cycles.iter().enumerate() {
            if let Some((layer, span)) = self.show.origin(address) {
                *lines.entry((layer, source(layer).line_of(span.start))).or_default() += cycles;
            }
        }
        let mut lines: Vec<((usize, usize), u64)> =
            lines.into_iter().filter(|&(_, cycles)| 100 * cycles >= total).collect();
        lines.sort_by_key(|&(_, cycles)| std::cmp::Reverse(cycles));
        let quoted = |&((layer, line), cycles): &((usize, usize), u64)| {
            let (text, of_layer) =
                (&source(layer).text, if self.is_layered() { format!("layer {}, ", layer + 1) } else { String::new() });
            let letters =
                text.lines().nth(line - 1).unwrap_or_default().trim().chars().filter(|letter| !letter.is_control());
            format!(
                "\n    {:3} %  {of_layer}line {line}: {}",
                100 * cycles / total,
                letters.take(MAX_QUOTED_LENGTH).collect::<String>()
            )
        };
        lines.iter().take(MAX_COSTLY_LINES).map(quoted).collect()
    }

    pub fn summary(&self, design: &Pixel) -> String {
        let (lights, executable, hz) = (&design.lights, &self.show.executable, design.rate.hz());
        let (pace, frames) = (Pace::new(lights, design.rate), self.frames + usize::from(self.ending.is_none()));
        let frame_cycles = self.total_cycles() / frames.max(1) as u64;
        let limits = [
            (pace.frame_cycles, "`fps`"),
            (
                pace.refresh_cycles,
                if lights.panel().is_some() { "the panel's refresh" } else { "the longest string's wire" },
            ),
            (frame_cycles, "the effect"),
        ];
        let limit = limits.into_iter().max_by_key(|&(cycles, _)| cycles).map_or("", |(_, name)| name);
        let speed = match self.frames {
            0 | 1 if self.ending.is_some() => {
                format!("no second frame comes; one may take {:.1} s", f64::from(WATCHDOG_CYCLES) / hz)
            }
            frames => format!(
                "{:.1} frames a second, set by {limit}; {} cycles an LED",
                (frames.max(1) - 1) as f64 * 1e6 / self.frames_us.max(1) as f64,
                frame_cycles / lights.count() as u64
            ),
        };
        let dimmed = match self.least_allowed {
            1.0 => String::new(),
            least => format!("; `current_limit_ma` dims it to as little as {:.0} %", 100.0 * least),
        };
        format!(
            "{}, on {} LEDs\n  speed:   {speed}\n  memory:  {} of {MEMORY_WORDS} words at the start, {} of them code\n  current: {} at its peak{dimmed}{}\n  costliest lines:{}",
            self.name,
            lights.count(),
            executable.fixed_words,
            executable.code_words(),
            lights.power().describe(self.peak_ma),
            self.layer_shares(),
            self.costliest_lines(),
        )
    }
}
