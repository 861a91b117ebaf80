//! The project's time zone, and its sun.
//!
//! A time is the seconds since 2000 began, as the board counts them: in UTC, or on the local clock.

use crate::designs::pixel::compiler::runtime::{DAY_SECONDS, LEAP_CYCLE_DAYS};
use crate::settings::Settings;
use crate::sim::parts::ds3231::{date_at, seconds_of};
use crate::support::diagnostic::Diagnostic;
use chrono::{Datelike, Days, NaiveDate};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::{self, TimeZone};
use sunrise::{Coordinates, SolarDay, SolarEvent};

const UNIX_SECONDS_AT_2000: i64 = 946_684_800;
/// The zone's changes are listed from this many days after 2000 began, which is before 2019.
const FIRST_ZONE_DAY: i64 = 18 * 365;
/// The sun's times are those of the four years from 2036. In any 20 years they move by half a minute at 60° of latitude.
///
/// The crate leaves out the precession of the equinoxes, so its seasons drift later from 2000 on, where the true ones drift
/// earlier. Those of 2036 are what it gives for this year.
const SUN_YEAR: i32 = 1956;
const MIDWINTER_2036_DAY: i64 = 36 * 365;
const DEGREES_PER_DAY: f64 = 360.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sun {
    Rise = 1,
    Set,
}

#[derive(Clone, Debug, Default)]
pub struct Calendar {
    /// With none, the board counts the local time itself, as the computer last gave it.
    pub zone: Option<TimeZone>,
    pub place: Option<Coordinates>,
}

fn timestamp(utc: i64) -> Timestamp {
    Timestamp::from_second(utc + UNIX_SECONDS_AT_2000).expect("the board's times are few")
}

/// A line for the project file.
pub fn zone_example() -> String {
    let own = TimeZone::system();
    format!(
        "time_zone = \"{}\"",
        own.iana_name().filter(|name| name.contains('/') && !name.starts_with("Etc")).unwrap_or("Europe/London")
    )
}

fn read_zone(settings: &mut Settings) -> Option<TimeZone> {
    let name = settings.text("time_zone")?;
    let typed = name.trim().replace(' ', "_");
    let zone = TimeZone::get(&typed).ok().filter(|zone| !zone.is_unknown());
    if zone.is_none() {
        let known: Vec<String> = tz::db().available().map(|name| name.to_string()).collect();
        let help = format!("give the region and a city, as in `{}`", zone_example());
        let span = settings.entry("time_zone").and_then(|entry| entry.span.clone());
        let error = Diagnostic::error(format!("unknown time zone `{name}`")).at(span);
        let city = format!("/{}", typed.to_lowercase());
        settings.report.push(match known.iter().find(|known| known.to_lowercase().ends_with(&city)) {
            Some(whole) => error.help(format!("did you mean `{whole}`?")),
            None => error.suggest(&typed, known.iter().map(String::as_str), help),
        });
    }
    zone
}

fn read_degrees(settings: &mut Settings, key: &str, limit: f64, negative_side: &str) -> Option<f64> {
    let degrees = settings.used_entry(key)?.number().filter(|degrees| degrees.abs() <= limit);
    if degrees.is_none() {
        let help = format!("give degrees from -{limit} to {limit}, without quotes; {negative_side} is negative");
        settings.refuse(key, format!("`{key}` cannot be this"), help);
    }
    degrees
}

impl Calendar {
    /// Mistakes go to the settings' report.
    pub fn read(settings: &mut Settings) -> Calendar {
        let (latitude, longitude) =
            (read_degrees(settings, "latitude", 90.0, "south"), read_degrees(settings, "longitude", 180.0, "west"));
        let place = latitude.zip(longitude).and_then(|(latitude, longitude)| Coordinates::new(latitude, longitude));
        Calendar { zone: read_zone(settings), place }
    }

    pub fn to_local(&self, utc: i64) -> i64 {
        utc + self.zone.as_ref().map_or(0, |zone| zone.to_offset(timestamp(utc)).seconds().into())
    }

    /// What the board's clock is to count from, at a local time or else now.
    pub fn clock_at(&self, local: Option<DateTime>) -> i64 {
        let utc = |time: Timestamp| (time.as_millisecond() + 500) / 1000 - UNIX_SECONDS_AT_2000;
        match (&self.zone, local) {
            (Some(zone), Some(local)) => utc(zone.to_timestamp(local).expect("the board's times are few")),
            (Some(_), None) => utc(Timestamp::now()),
            (None, Some(local)) => seconds_of(local),
            (None, None) => Calendar { zone: Some(TimeZone::system()), place: None }.to_local(utc(Timestamp::now())),
        }
    }

    pub fn now(&self) -> DateTime {
        date_at(self.to_local(self.clock_at(None)))
    }

    /// Each time from which the zone has another offset, with that, as far as 32 bits count.
    pub fn changes(&self) -> Vec<(i32, i32)> {
        let Some(zone) = &self.zone else { return Vec::new() };
        let start = timestamp(FIRST_ZONE_DAY * DAY_SECONDS);
        let changes = zone.following(start).map_while(|change| {
            Some((
                i32::try_from(change.timestamp().as_second() - UNIX_SECONDS_AT_2000).ok()?,
                change.offset().seconds(),
            ))
        });
        [(i32::MIN, zone.to_offset(start).seconds())].into_iter().chain(changes).collect()
    }

    /// The hours by which the zone's noon is later than the sun's.
    pub fn hours_ahead_of_sun(&self) -> Option<f64> {
        let midwinter = MIDWINTER_2036_DAY * DAY_SECONDS;
        let days =
            (self.to_local(midwinter) - midwinter) as f64 / DAY_SECONDS as f64 - self.place?.lon() / DEGREES_PER_DAY;
        Some(24.0 * days)
    }

    /// When the sun rises or sets on a local day, in seconds from that date's midnight in UTC.
    ///
    /// If it does not, the error is a time that makes a polar day all light and a polar night all dark.
    pub fn sun(&self, day: i64, sun: Sun) -> Result<i64, i64> {
        let place = self.place.expect("a rule that names the sun has one");
        let first = NaiveDate::from_ymd_opt(SUN_YEAR, 1, 1).expect("it is a date");
        let date = first + Days::new(day.rem_euclid(LEAP_CYCLE_DAYS as i64) as u64);
        // Near the date line, a zone's date may not be the sun's.
        let solar_date =
            date - chrono::TimeDelta::days((self.hours_ahead_of_sun().unwrap_or(0.0) / 24.0).round() as i64);
        let midnight = date.and_time(chrono::NaiveTime::MIN).and_utc().timestamp();
        let noon =
            (solar_date - date).num_seconds() + ((0.5 - place.lon() / DEGREES_PER_DAY) * DAY_SECONDS as f64) as i64;
        let (event, direction) = if sun == Sun::Rise { (SolarEvent::Sunrise, -1) } else { (SolarEvent::Sunset, 1) };
        let on = |later_days: i64| {
            let time = SolarDay::new(place, solar_date + chrono::TimeDelta::days(later_days)).event_time(event)?;
            Some(time.timestamp() - midnight - later_days * DAY_SECONDS)
        };
        let is_summer = (4..=9).contains(&date.month()) == (place.lat() > 0.0);
        // The last sunset before the midnight sun still has a sunrise after it, and the first sunrise has a sunset before it.
        let time = on(0).or_else(|| on(direction).filter(|_| is_summer)).ok_or(if is_summer {
            noon + 2 * direction * DAY_SECONDS
        } else {
            noon
        })?;
        // The crate takes the sun's declination at noon. That has moved by the time that it rises or sets.
        Ok(time + on(direction).map_or(0, |neighbour| (neighbour - time) * (time - noon).abs() / DAY_SECONDS))
    }
}
