//! The board's clock and its timed rules, on the model, against known answers.

use super::script::*;
use super::support::*;
use crate::designs::pixel::settings::Pixel;
use crate::designs::{Commander, Hardware};
use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Time};

const LONDON: &str = "time_zone = 'Europe/London'; latitude = 51.5; longitude = -0.12";

fn timed(settings: &str, rules: &str) -> Hardware {
    colored(&format!("fps = 50; rtc = true; {settings}; rule = [{rules}]"), "")
}

/// Sets the clock to each time in turn, and checks the status that follows.
#[track_caller]
fn at_times(hardware: &Hardware, wanted: &[(DateTime, &str)]) {
    let step =
        |(number, (time, state)): (usize, &(DateTime, &str))| format!("{number}.1 time {time}; {number}.6 ? {state}");
    plays(hardware, "", &wanted.iter().enumerate().map(step).collect::<Vec<String>>().join(";"));
}

#[test]
fn a_whole_years_sunrises_and_sunsets_are_pyephems_in_twenty_years_time() {
    let table = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/sun.csv"));
    let days: Vec<Vec<&str>> =
        table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(',').collect()).collect();
    // In the Arctic the sun skims the horizon, so a small error in its height is a large one in time.
    let places = [
        ("Europe/Oslo", 59.9, 10.75, 2),
        ("Australia/Sydney", -33.87, 151.21, 2),
        ("America/Anchorage", 68.14, -151.74, 20),
    ];
    for (place, (zone, latitude, longitude, minutes)) in places.into_iter().enumerate() {
        let settings = format!("fps = 4; time_zone = '{zone}'; latitude = {latitude}; longitude = {longitude}");
        let hardware = colored(
            &format!("{settings}; rule = [{{ at = 'sunrise', do = 'off' }}, {{ at = 'sunset', do = 'on' }}]"),
            "",
        );
        let (mut wanted, mut sunless_days) = (Vec::new(), 0);
        for (number, day) in days.iter().enumerate() {
            let date: Date = day[0].parse().unwrap();
            let has_sun = |day: &Vec<&str>| !day[1 + 2 * place].is_empty() && !day[2 + 2 * place].is_empty();
            let near = &days[number.saturating_sub(1)..days.len().min(number + 2)];
            if near.iter().all(has_sun) {
                let [rise, set] = [1, 2].map(|column| day[column + 2 * place].parse::<Time>().unwrap());
                let (rise, set, error) =
                    (date.to_datetime(rise), (date + i8::from(set < rise).days()).to_datetime(set), minutes.minutes());
                wanted.extend([(rise - error, "on"), (rise + error, "off"), (set - error, "off"), (set + error, "on")]);
            } else if near.iter().all(|day| day[1 + 2 * place..][..2] == ["", ""]) {
                assert!(design::<Pixel>(&hardware).firings(date.at(6, 0, 0, 0), 1).is_empty(), "{date}");
                wanted.push((date.at(23, 0, 0, 0), if (4..10).contains(&date.month()) { "off" } else { "on" }));
                sunless_days += 1;
            }
        }
        assert!(wanted.len() > 1100 && (sunless_days > 70) == (latitude > 66.6), "{zone}: {sunless_days}");
        at_times(&hardware, &wanted);
    }
}

#[test]
fn a_time_that_daylight_saving_skips_or_repeats_fires_once() {
    let hardware = colored(&format!("fps = 1; rtc = true; {LONDON}; rule = {{ at = '01:30', do = 'level -10' }}"), "");
    let spring = plays(&hardware, "2027-03-28T00:59:57", "1.5 ? on red 100; 5.5 ? on red 90; 4000 ? on red 90");
    assert!(spring[1].time.as_ref().unwrap().starts_with("2027-03-28T02:00:0"), "{spring:?}");
    let autumn = plays(&hardware, "2027-10-31T01:29:57", "1.5 ? on red 100; 5.5 ? on red 90; 3700 ? on red 90");
    assert!(autumn[2].time.as_ref().unwrap().starts_with("2027-10-31T01:31:3"), "{autumn:?}");
}

#[test]
fn the_built_ins_give_the_local_date_through_leap_days_and_new_years() {
    let parts = ["Year", "Month", "Day", "Hour", "Minute", "Second", "Weekday"].map(|part| format!("clock{part}()"));
    let effect = measuring(&parts.each_ref().map(String::as_str));
    let hardware = playing("leds = 7; fps = 10; rtc = true; time_zone = 'Asia/Kathmandu'", &[&effect]);
    for (date, wanted) in [
        ("", [0; 7]),
        ("2028-02-28T23:59:59", [2028, 2, 29, 0, 0, 0, 3]),
        ("2028-02-29T23:59:59", [2028, 3, 1, 0, 0, 0, 4]),
        ("2027-02-28T23:59:59", [2027, 3, 1, 0, 0, 0, 2]),
        ("2028-12-31T23:59:59", [2029, 1, 1, 0, 0, 0, 2]),
        ("2066-07-31T13:45:58", [2066, 7, 31, 13, 45, 59, 7]),
    ] {
        let frames = measured(&hardware, &script(&hardware, date, "1.4 on"));
        assert_eq!(frames.last().unwrap().1, wanted.map(f64::from), "{date}");
    }
}

#[test]
fn days_dates_and_hours_narrow_a_rule_across_midnight_the_new_year_and_a_leap_day() {
    let rules = "{ at = '00:00', do = 'show red' }, { at = '18:00', dates = ['12-30', '01-02'], do = 'show green' }, \
                 { at = '18:00', dates = '02-29', do = 'show blue' }, { at = '20:00', days = ['sat', 'sun'], do = 'off' }";
    let wanted = [
        ("2027-12-29T21:00", "on red"),
        ("2027-12-30T21:00", "on green"),
        ("2028-01-02T21:00", "off green"),
        ("2028-01-03T21:00", "on red"),
        ("2028-02-29T21:00", "on blue"),
        ("2029-02-28T21:00", "on red"),
        ("2029-03-01T21:00", "on red"),
    ];
    at_times(&timed(LONDON, rules), &wanted.map(|(time, state)| (time.parse().unwrap(), state)));

    let hardware = timed(LONDON, "{ pin = 26, between = ['sunset', '06:00'], do = 'next' }");
    for (date, show) in [
        ("", "red"),
        ("2027-12-31T15:00", "red"),
        ("2027-12-31T17:00", "green"),
        ("2028-01-01T05:59", "green"),
        ("2028-01-01T06:00", "red"),
    ] {
        plays(&hardware, date, &format!("0.2 low 26; 0.4 ? on {show}"));
    }
}

#[test]
fn catching_up_goes_in_order_and_skips_steps_and_what_has_run_out() {
    let rules = "{ at = '08:00', do = 'show blue' }, { at = '07:00', dates = '03-01', do = 'level 40' }, { at = '08:00', do = 'show green' }, \
                 { at = '09:00', do = ['toggle', 'next', 'level +5'] }, { at = '10:00', do = 'show red', for = '1h' }";
    let hardware = timed(&format!("{LONDON}; power_on = 'off'"), rules);
    plays(&hardware, "2028-02-20T12:00", "0.2 ? on green 40");
    plays(&hardware, "2028-02-20T10:59:58", "0.2 ? on red 40; 3 ? on green 40");
    let frames = modelled(&hardware, &script(&hardware, "2028-02-20T12:00", "0.3 ?"));
    assert_eq!(frames[0].1[0].0, [0, 41, 0], "it comes before any light");
    assert_eq!(plays(&hardware, "", "1.2 ? off red 100")[0].time, None);
}

#[test]
fn a_small_correction_fires_nothing_twice_and_skips_nothing() {
    let hardware = colored(
        &format!("fps = 10; {LONDON}; rule = [{{ at = '12:00', do = 'level -10' }}, {{ at = '12:02', do = 'next' }}]"),
        "",
    );
    plays(
        &hardware,
        "",
        "0.1 time 2027-03-01T11:59:59; 2 ? on red 90; 2.5 time 2027-03-01T11:59:58; 6 ? on red 90;
         6.5 time 2027-03-01T12:03:00; 7 ? on green 90",
    );
}

#[test]
fn with_no_rtc_the_clock_keeps_time_by_the_crystal_and_with_one_it_outlasts_the_power() {
    let status = &plays(&colored("fps = 1", ""), "", "0.5 time 2027-03-01T23:00:00; 7201.5 ?")[0];
    assert!(["2027-03-02T01:00:00", "2027-03-02T01:00:01"].contains(&status.time.as_deref().unwrap()), "{status:?}");
    let statuses = plays(&timed(LONDON, ""), "", "0.1 ?; 0.2 time 2027-07-01T23:00:00; 2.5 cut; 2.7 ?");
    assert_eq!([&statuses[0].time, &statuses[1].time], [&None, &Some("2027-07-01T23:00:02".to_owned())]);
}
