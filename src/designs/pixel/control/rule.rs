//! A rule, and when it fires.

use super::calendar::Calendar;
use super::when::{Days, Hours, TimeOfDay};
use crate::designs::Command;
use crate::designs::pixel::compiler::runtime::DAY_SECONDS;
use crate::sim::stimulus::ButtonId;
use crate::support::diagnostic::Span;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    At(TimeOfDay),
    /// The pin is the FPGA's number for it. With no level, it fires both ways.
    Pin {
        pin: u32,
        goes_high: Option<bool>,
    },
    Button {
        button: ButtonId,
        is_held: bool,
    },
    /// With no address, any remote will do.
    Key {
        command: u8,
        address: Option<u16>,
    },
}

/// One command of a `do` or a `then`.
#[derive(Clone, Debug)]
pub struct Step {
    pub command: Command,
    /// As it is written, and where.
    pub text: String,
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub trigger: Trigger,
    pub days: Days,
    pub between: Option<Hours>,
    pub for_ms: Option<u32>,
    pub steps: Vec<Step>,
    /// Of its trigger.
    pub span: Option<Span>,
}

impl Rule {
    pub fn is_timed(&self) -> bool {
        matches!(self.trigger, Trigger::At(_))
    }

    pub fn needs_clock(&self) -> bool {
        self.is_timed() || self.between.is_some() || self.days != Days::ALL
    }

    pub fn names_sun(&self) -> bool {
        let is_at_sun = matches!(self.trigger, Trigger::At(time) if time.sun.is_some());
        is_at_sun || self.between.is_some_and(|hours| hours.from.sun.or(hours.until.sun).is_some())
    }

    /// The local times at which a timed rule fires.
    pub fn firings(&self, within: Range<i64>, calendar: &Calendar) -> impl Iterator<Item = i64> {
        // A day's time may lie on the day before or after it.
        let days =
            (within.start / DAY_SECONDS - 1..=within.end / DAY_SECONDS + 1).filter(|&day| self.days.contain(day));
        let times = days
            .filter_map(|day| if let Trigger::At(time) = self.trigger { time.on(day, calendar).ok() } else { None });
        times.filter(move |time| {
            within.contains(time) && self.between.is_none_or(|hours| hours.contain(*time, calendar))
        })
    }
}
