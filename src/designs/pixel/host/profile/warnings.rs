//! What playing a show has found wrong with it.

use super::{Profile, WATCHED_US};
use crate::designs::pixel::isa::HaltReason;
use crate::designs::pixel::model::machine::Stop;
use crate::support::diagnostic::{Diagnostic, Report};

impl Profile<'_> {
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
        } else if self.peak.is_dark() && !self.show.follows_inputs() {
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
}
