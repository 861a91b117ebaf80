//! A show's speed, memory and current, and where its time goes.

use super::Profile;
use crate::designs::pixel::compiler::Space;
use crate::designs::pixel::compiler::runtime::Runtime;
use crate::designs::pixel::isa::WATCHDOG_CYCLES;
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::pace::Pace;
use crate::designs::pixel::settings::Pixel;
use std::collections::BTreeMap;

/// A frame may be longer by this share than its longest part.
const PACE_TOLERANCE: f64 = 0.02;
const MAX_COSTLY_LINES: usize = 3;
const MAX_QUOTED_LENGTH: usize = 60;

impl Profile<'_> {
    fn total_cycles(&self) -> u64 {
        self.layer_cycles.iter().sum::<u64>().max(1)
    }

    /// Each layer's part of the cycles. What is left goes to joining them.
    pub fn shares(&self) -> Vec<f64> {
        let of_layers = self.layer_cycles.iter().take(self.show.executable.layer_entries.len());
        of_layers.map(|&cycles| cycles as f64 / self.total_cycles() as f64).collect()
    }

    fn layer_shares(&self) -> String {
        let layers =
            (1..).zip(&self.show.layers).map(|(number, layer)| format!("layer {number}, {}", layer.report.source.name));
        let share =
            |(name, cycles): (String, &u64)| format!("\n    {:3} %  {name}", 100 * cycles / self.total_cycles());
        let shares: String = layers.chain(["joining them".to_owned()]).zip(&self.layer_cycles).map(share).collect();
        if self.is_layered() { format!("\n  layers:{shares}") } else { String::new() }
    }

    fn sound_share(&self, hz: f64) -> String {
        if self.show.layers.iter().any(|layer| layer.lacks_microphone) {
            return "\n  sound:   none; to hear it, set `microphone = true`".to_owned();
        } else if self.sound_cycles == 0 || self.frames_us == 0 {
            return String::new();
        }
        let share = self.sound_cycles as f64 / (self.frames_us as f64 / 1e6 * hz);
        format!("\n  sound:   {:.1} % of the processor", 100.0 * share)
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
            let letters = text.lines().nth(line - 1).unwrap_or_default().trim().chars();
            format!(
                "\n    {:3} %  {of_layer}line {line}: {}",
                100 * cycles / total,
                letters.take(MAX_QUOTED_LENGTH).collect::<String>()
            )
        };
        lines.iter().take(MAX_COSTLY_LINES).map(quoted).collect()
    }

    fn current(&self, lights: &Lights) -> String {
        let dimmed = match self.least_allowed {
            1.0 => String::new(),
            least => format!("; `current_limit_ma` dims it to as little as {:.0} %", 100.0 * least),
        };
        if self.show.follows_inputs() {
            format!("up to {}, depending on its inputs{dimmed}", lights.power().describe(lights.max_milliamps()))
        } else if self.peak.is_rising() {
            format!(
                "up to {}, as it is still growing brighter{dimmed}",
                lights.power().describe(lights.max_milliamps())
            )
        } else {
            format!("{} at its peak{dimmed}", lights.power().describe(self.peak.milliamps(lights)))
        }
    }

    /// Why frames come `period` cycles apart, if the processor works for `busy_cycles` of each.
    fn cause_of_pace(&self, design: &Pixel, busy_cycles: u64, period: f64) -> &'static str {
        let (pace, is_panel) = (Pace::new(&design.lights, design.rate), design.lights.panel().is_some());
        let output = if is_panel { "the panel's refresh" } else { "the longest string's wire" };
        let own_pace = if self.frame_cycles == pace.frame_cycles { "`fps`" } else { "the clip's own pace" };
        let is_explained = |cycles: u64| period <= cycles as f64 * (1.0 + PACE_TOLERANCE);
        let limits = [(self.frame_cycles, own_pace), (pace.refresh_cycles, output), (busy_cycles, "the effect")];
        let (cycles, cause) = limits.into_iter().max_by_key(|&(cycles, _)| cycles).unwrap_or_default();
        // While refreshes never stop, a frame that is whole waits for the next one.
        match (is_explained(cycles), cycles == busy_cycles) {
            (true, _) => cause,
            (false, true) if is_panel => "the effect and the panel's refresh",
            (false, false) if is_panel => output,
            (false, true) if pace.dither_bits > 0 => "the effect and the dither",
            (false, false) if pace.dither_bits > 0 => "the dither, which `dither = false` turns off",
            (false, _) => "the effect",
        }
    }

    pub fn summary(&self, design: &Pixel) -> String {
        let (lights, executable, hz) = (&design.lights, &self.show.executable, design.rate.hz());
        let frames = (self.frames + usize::from(self.ending.is_none())).max(1) as u64;
        let frame_cycles = self.total_cycles() / frames;
        let speed = match self.frames {
            0 | 1 if self.ending.is_some() => {
                format!("no second frame comes; one may take {:.1} s", f64::from(WATCHDOG_CYCLES) / hz)
            }
            shown => {
                let fps = (shown.max(1) - 1) as f64 * 1e6 / self.frames_us.max(1) as f64;
                let cause = self.cause_of_pace(design, frame_cycles + self.sound_cycles / frames, hz / fps);
                format!(
                    "{fps:.1} frames a second, set by {cause}; {} cycles an LED",
                    frame_cycles / lights.count() as u64
                )
            }
        };
        format!(
            "{}, on {} LEDs\n  speed:   {speed}\n  memory:  {} of {} words at the start, {} of them code{}\n  current: {}{}{}\n  costliest lines:{}",
            self.show.name(),
            lights.count(),
            executable.fixed_words,
            Space::of_show(lights.inputs.microphone.is_some(), self.show.runtime != Runtime::Resident).words.len(),
            executable.code_words(),
            match self.show.runtime {
                Runtime::Resident => "",
                Runtime::Own => "; it takes the runtime's, so changed controls are not kept",
                Runtime::Lean => "; it takes the runtime's, so `level` and `status` are refused while it plays",
            },
            self.current(lights),
            self.sound_share(hz),
            self.layer_shares(),
            self.costliest_lines(),
        )
    }
}
