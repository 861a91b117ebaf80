//! `check`.

use super::console;
use super::target::{Options, Purpose, implied_by, is_project_file};
use crate::diagnostic::Diagnostic;
use crate::isa::SET_WORDS;
use crate::pattern::measure::{Length, USB_MA, measure};
use crate::pattern::{self, Pattern, lint::lint};
use crate::project::{Project, Target};
use crate::strings::Strings;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Check {
    /// A pattern file; or a project file, to check it and all its patterns
    file: PathBuf,
    #[command(flatten)]
    purpose: Purpose,
}

/// The brightness button's brightest level.
const DOUBLED: u8 = 3;

impl Check {
    pub fn run(self) -> Result<()> {
        if !is_project_file(&self.file) {
            let (pattern, _, strings) = self.purpose.read(&self.file, implied_by)?;
            return check(pattern, &strings);
        }
        let project = Project::load(&Target::File(self.file.clone()), &Options::default().overrides())?;
        if let Ok(design) = project.hardware.design.sequencer() {
            for (file, _) in &project.patterns {
                check(pattern::read(file, Some(&design.strings))?, &design.strings)?;
            }
        }
        console::result(&format!(
            "{}: no errors in this {} for the {}",
            self.file.display(),
            project.hardware.design.name(),
            project.hardware.board.name
        ))
    }
}

fn check(mut pattern: Pattern, strings: &Strings) -> Result<()> {
    let words = pattern.finished();
    lint(&mut pattern, strings);
    let (normal, doubled) = (measure(&words, strings, 0), measure(&words, strings, DOUBLED));
    if normal.peak_ma > USB_MA {
        let warning = Diagnostic::warning(format!(
            "here the LEDs draw {} mA, more than a USB port's {USB_MA} mA",
            normal.peak_ma
        ));
        pattern.report.push(
            pattern
                .about(normal.peak_word, warning.help("lower the brightness, or give the LEDs a supply of their own")),
        );
    }
    if doubled.peak_ma == 0 && !matches!(normal.length, Length::MoreThan(_)) {
        pattern.report.push(
            Diagnostic::warning("this never lights an LED")
                .help("`rainbow`, `fade` and `chase` only change what a later `led` does"),
        );
    }
    console::report(&pattern.report);
    let time = |microseconds: u64| format!("{:.2} s", microseconds as f64 / 1e6);
    let length = match normal.length {
        Length::Ends(microseconds) => format!("{}, then it stops", time(microseconds)),
        Length::Repeats(microseconds) => format!("{}, then it repeats for ever", time(microseconds)),
        Length::MoreThan(microseconds) => format!("more than {}", time(microseconds)),
    };
    console::result(&format!(
        "{}, on a {} of {} × {} LEDs\n  words:   {} of {SET_WORDS}\n  length:  {length}\n  current: {} mA at its peak, of a USB port's {USB_MA} mA ({} mA at the button's double brightness)",
        pattern.report.source.name,
        strings.shape.name(),
        strings.count,
        strings.wired_leds(),
        words.len(),
        normal.peak_ma,
        doubled.peak_ma,
    ))
}
