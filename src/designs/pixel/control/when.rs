//! Times of day, hours and days, as a rule writes them.

use super::calendar::{Calendar, Sun};
use crate::designs::pixel::compiler::runtime::DAY_SECONDS;
use crate::settings::time::parse_seconds;
use crate::sim::parts::ds3231::date_at;
use crate::support::diagnostic::Diagnostic;
use jiff::civil::Date;

const NOON: i64 = DAY_SECONDS / 2;
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const ALL_WEEK: u8 = 0b111_1111;
const WORKING_WEEK: u8 = 0b1_1111;
/// Dates are counted in this year, which has them all.
const LEAP_YEAR: i16 = 2000;
const DATES: u16 = 366;
pub const TIME_HELP: &str = "write it in quotes, as \"17:30\", \"sunrise\" or \"sunset - 20min\"";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeOfDay {
    /// With none, the seconds are from midnight.
    pub sun: Option<Sun>,
    pub seconds: i64,
}

/// "17:30", "17:30:15", "5:30 pm" or "5pm", as seconds from midnight.
fn parse_clock(text: &str) -> Option<i64> {
    let half =
        [("am", 0), ("pm", 12)].into_iter().find_map(|(suffix, hours)| Some((text.strip_suffix(suffix)?, hours)));
    let number = |part: &str| {
        part.bytes().all(|digit| digit.is_ascii_digit()).then(|| part.parse::<u8>().ok().map(i64::from))?
    };
    let parts: Vec<i64> = half.map_or(text, |(time, _)| time).trim().split(':').map(number).collect::<Option<_>>()?;
    let (hour, minute, second) = match parts[..] {
        [hour] if half.is_some() => (hour, 0, 0),
        [hour, minute] => (hour, minute, 0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let hour = half.map_or(Some(hour), |(_, hours)| (1..=12).contains(&hour).then_some(hour % 12 + hours))?;
    Some((hour * 60 + minute) * 60 + second).filter(|&seconds| minute < 60 && second < 60 && seconds <= DAY_SECONDS)
}

impl TimeOfDay {
    pub fn parse(written: &str) -> Result<TimeOfDay, Diagnostic> {
        let text = written.trim().to_lowercase().replace(['−', '–'], "-");
        let error = Diagnostic::error(format!("`{written}` is not a time of day"));
        let suns = [("sunrise", Sun::Rise), ("sunset", Sun::Set)];
        let Some((name, sun, rest)) =
            suns.into_iter().find_map(|(name, sun)| Some((name, sun, text.strip_prefix(name)?.trim())))
        else {
            let named = [("midnight", 0), ("noon", NOON)]
                .into_iter()
                .find(|&(name, _)| name == text)
                .map(|(_, seconds)| seconds);
            return named
                .or_else(|| parse_clock(&text))
                .map(|seconds| TimeOfDay { sun: None, seconds })
                .ok_or(error.help(TIME_HELP));
        };
        let offset = || {
            let (sign, length) = [('+', 1.0), ('-', -1.0)]
                .into_iter()
                .find_map(|(mark, sign)| Some((sign, rest.strip_prefix(mark)?)))?;
            // A bare number is seconds elsewhere, and would be meant as minutes here.
            let seconds = parse_seconds(length).filter(|_| length.ends_with(char::is_alphabetic))?;
            (0.0..=NOON as f64).contains(&seconds).then_some((sign * seconds).round() as i64)
        };
        let help = format!("give or take up to 12 hours, with the unit, as in \"{name} - 20min\" or \"{name} + 1h\"");
        let seconds = if rest.is_empty() { 0 } else { offset().ok_or(error.help(help))? };
        Ok(TimeOfDay { sun: Some(sun), seconds })
    }

    /// The local time on a day; the error is as [`Calendar::sun`] has it.
    pub fn on(self, day: i64, calendar: &Calendar) -> Result<i64, i64> {
        let local = |seconds: i64| calendar.to_local(day * DAY_SECONDS + seconds) + self.seconds;
        self.sun.map_or(Ok(day * DAY_SECONDS + self.seconds), |sun| calendar.sun(day, sun).map(local).map_err(local))
    }

    fn is_after_noon(self) -> bool {
        self.sun.map_or(self.seconds >= NOON, |sun| sun == Sun::Set)
    }
}

/// A rule's `between`.
#[derive(Clone, Copy, Debug)]
pub struct Hours {
    pub from: TimeOfDay,
    pub until: TimeOfDay,
}

impl Hours {
    /// It does not go by the day's own times: from 06:30 to sunrise is no time at all in summer, and not nearly a whole day.
    pub fn crosses_midnight(self) -> bool {
        if self.from.sun == self.until.sun {
            return self.until.seconds < self.from.seconds;
        }
        self.from.is_after_noon() && !self.until.is_after_noon()
    }

    pub fn contain(self, time: i64, calendar: &Calendar) -> bool {
        let [from, until] = [self.from, self.until]
            .map(|edge| edge.on(time / DAY_SECONDS, calendar).unwrap_or_else(|stand_in| stand_in));
        if self.crosses_midnight() { time >= from || time < until } else { (from..until).contains(&time) }
    }
}

/// A rule's `days` and `dates`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Days {
    /// A bit for each, from Monday.
    pub weekdays: u8,
    /// Each is its place in a leap year, from 0. The last may be in the next year.
    pub dates: [u16; 2],
}

fn place_in_year(month: i8, day: i8) -> Option<u16> {
    Some(Date::new(LEAP_YEAR, month, day).ok()?.day_of_year() as u16 - 1)
}

impl Days {
    pub const ALL: Days = Days { weekdays: ALL_WEEK, dates: [0, DATES - 1] };

    /// The bits of a day's name, or of its first three letters or more.
    pub fn parse_weekdays(written: &str) -> Result<u8, Diagnostic> {
        match written.trim().to_lowercase().as_str() {
            "weekdays" => Ok(WORKING_WEEK),
            "weekend" | "weekends" => Ok(ALL_WEEK - WORKING_WEEK),
            name => WEEKDAYS.iter().position(|day| name.len() >= 3 && day.starts_with(name)).map(|day| 1 << day).ok_or_else(|| {
                Diagnostic::error(format!("`{written}` is not a day"))
                    .help("list some of mon, tue, wed, thu, fri, sat and sun, as in [\"sat\", \"sun\"]; or write \"weekdays\"")
            }),
        }
    }

    pub fn parse_date(written: &str) -> Result<u16, Diagnostic> {
        let place = || {
            let (month, day) = written.trim().split_once('-')?;
            place_in_year(month.parse().ok()?, day.parse().ok()?)
        };
        place().ok_or_else(|| {
            Diagnostic::error(format!("`{written}` is not a date"))
                .help("write the month and then the day, with no year, as in \"12-24\"")
        })
    }

    pub fn date_count(self) -> u16 {
        (self.dates[1] + DATES - self.dates[0]) % DATES + 1
    }

    pub fn contain(self, day: i64) -> bool {
        let date = date_at(day * DAY_SECONDS);
        let place = place_in_year(date.month(), date.day()).expect("a leap year has every date");
        self.weekdays >> date.weekday().to_monday_zero_offset() & 1 == 1
            && (place + DATES - self.dates[0]) % DATES < self.date_count()
    }
}
