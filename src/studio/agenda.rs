//! A day of a project's rules, for the page to draw as a line of time.

use crate::designs::Hardware;
use crate::preview::{Preview, View};
use crate::sim::surroundings::Surroundings;
use crate::support::overlay::Overlay;
use anyhow::Result;
use jiff::civil::{Date, DateTime};
use jiff::{SignedDuration, ToSpan};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const YEAR_DAYS: u16 = 366;
const DAY_MINUTES: i64 = 24 * 60;
/// A model is played in steps of this until its first frames, by which it has caught up with its rules.
const STEP_US: u64 = 2000;
const MAX_LEAD_US: u64 = 2_000_000;
const LEAD_FRAMES: u64 = 2;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AgendaRequest {
    pub overlay: Overlay,
    /// With none, the day begins with the present hour.
    #[cfg_attr(test, ts(type = "string | null"))]
    pub day: Option<Date>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Agenda {
    /// A local time. The others are minutes from that.
    start: String,
    /// Each with its rule's place in the list.
    firings: Vec<(f64, usize)>,
    /// For each rule, when it next fires, if that is within a year.
    next_firings: BTreeMap<usize, String>,
    /// Each time from which the lights are on, or off, if no one touches them.
    changes: Vec<(i64, bool)>,
}

/// Asks the model of a board that is plugged in then.
fn is_on_at(hardware: &Hardware, date: DateTime) -> bool {
    let view = View { surroundings: Surroundings { date: Some(date), ..Surroundings::default() }, ..View::default() };
    let Preview::Live(mut show) = hardware.design.preview(hardware.rate(), &view) else { return true };
    for now_us in (0..MAX_LEAD_US).step_by(STEP_US as usize) {
        show.advance(now_us);
        if show.reading().frames >= Some(LEAD_FRAMES) {
            break;
        }
    }
    !show.reading().is_off
}

pub fn of_day(hardware: &Hardware, day: Option<Date>) -> Result<Agenda> {
    let commander = hardware.commander()?;
    let now = commander.now();
    let start = day.map_or(now.date().at(now.hour(), 0, 0, 0), DateTime::from);
    let minutes = |time: DateTime| time.duration_since(start).div_duration_f64(SignedDuration::from_mins(1));
    let firings: Vec<(f64, usize)> =
        commander.firings(start, 1).iter().map(|firing| (minutes(firing.time), firing.rule)).collect();
    let is_on = |minute: i64| is_on_at(hardware, start + minute.minutes());
    let mut edges: Vec<i64> = firings.iter().map(|&(minute, _)| minute.ceil() as i64).collect();
    edges = [&[0], &edges[..], &[DAY_MINUTES]].concat();
    edges.dedup();
    let mut changes = Vec::new();
    for pair in edges.windows(2) {
        let (first, minutes) = (is_on(pair[0]), (pair[0]..pair[1]).collect::<Vec<i64>>());
        changes.push((pair[0], first));
        // A `for` or a `then` may end before the next rule fires.
        if is_on(pair[1] - 1) != first {
            changes.push((minutes[minutes.partition_point(|&minute| is_on(minute) == first)], !first));
        }
    }
    changes.dedup_by_key(|&mut (_, is_on)| is_on);
    let of_year = commander.firings(start, YEAR_DAYS).into_iter().rev();
    let next_firings = of_year.map(|firing| (firing.rule, firing.time.to_string())).collect();
    Ok(Agenda { start: start.to_string(), firings, next_firings, changes })
}
