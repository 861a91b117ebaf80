//! A short way to write what is done to a device, and what its status must then be.
//!
//! A script is steps with `;` between them. Each is a time in seconds, and one of:
//!
//! | Step | Does |
//! | --- | --- |
//! | A command | Sends it. `time` takes a local time. |
//! | `low 26`, `high 26`, `turn 3`, `cut` | Sets a pin, turns the knob, or cuts the power |
//! | `press pattern`, `hold brightness` | Works a button |
//! | `key 45`, `key 45 4` | Presses a remote's key, which is in hex; and holds it for so many repeats |
//! | `? on fire 40` | Asks for the status, which must begin with those words: on or off, the show and the level |

use super::support::*;
use crate::designs::pixel::host::upload::read_answer;
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::settings::Pixel;
use crate::designs::{Command, Commander, Hardware, Status, Uploader};
use crate::sim::parts::remote::{Key, whole_address};
use crate::sim::stimulus::{Action, ButtonId, Stimulus};
use crate::sim::surroundings::{PinLevel, Turn};
use std::io::Read;

fn steps(text: &str) -> impl Iterator<Item = (u64, &str)> {
    text.split(';').map(|step| {
        let (seconds, rest) = step.trim().split_once(' ').expect(step);
        ((seconds.parse::<f64>().expect(step) * 1e6).round() as u64, rest)
    })
}

/// `date` is what a real-time clock has at the start, if anything. The script lasts a frame or two longer than its steps.
pub fn script(hardware: &Hardware, date: &str, text: &str) -> Stimulus {
    let (pixel, mut stimulus): (&Pixel, _) = (design(hardware), Stimulus::default());
    let (events, around) = (&mut stimulus.events, &mut stimulus.surroundings);
    around.date = Some(date).filter(|date| !date.is_empty()).map(|date| date.parse().unwrap());
    let button = |name: &str| if name == "pattern" { ButtonId::Pattern } else { ButtonId::Brightness };
    for (at_us, step) in steps(text) {
        let sent = |command: Command| at(at_us, Action::Upload(pixel.command(&command).unwrap().bytes));
        match step.split(' ').collect::<Vec<&str>>()[..] {
            ["?", ..] => events.push(at(at_us, Action::Upload(pixel.status_request(true).bytes))),
            [level @ ("low" | "high"), pin] => {
                around.pins.push(PinLevel { at_us, pin: pin.parse().unwrap(), is_high: level == "high" })
            }
            ["turn", steps] => around.turns.push(Turn { at_us, steps: steps.parse().unwrap() }),
            ["cut"] => around.power_cuts_us.push(at_us),
            ["press", name] => events.push(at(at_us, Action::Press(button(name)))),
            ["hold", name] => events.push(at(at_us, Action::Hold(button(name)))),
            ["key", code, ref repeats @ ..] => around.keys.push(Key {
                at_us,
                address: whole_address(0),
                command: u8::from_str_radix(code, 16).unwrap(),
                repeats: repeats.first().map_or(0, |count| count.parse().unwrap()),
            }),
            ["time", date] => events.push(sent(Command::Time(Some(date.parse().unwrap())))),
            _ => events.push(sent(pixel.parse(step).unwrap())),
        }
        stimulus.end_us = at_us + 2_000_000 / u64::from(pixel.lights.fps) + 10 * MS;
    }
    stimulus
}

/// Those among all that a device has said.
pub fn statuses_in(hardware: &Hardware, mut said: &[u8]) -> Vec<Status> {
    let answers = std::iter::from_fn(|| read_answer(&mut |bytes| said.read_exact(bytes)).ok());
    answers
        .filter(|answer| !answer.status.is_empty())
        .map(|answer| design::<Pixel>(hardware).read_status(&answer.status).unwrap())
        .collect()
}

pub fn statuses_from(hardware: &Hardware, mut board: Board, end_us: u64) -> Vec<Status> {
    let mut said = Vec::new();
    while board.next_refresh(end_us, &mut ()).is_some() {
        said.append(&mut board.player.machine.ports.inbox.said);
    }
    said.append(&mut board.player.machine.ports.inbox.said);
    statuses_in(hardware, &said)
}

pub fn modelled_statuses(hardware: &Hardware, stimulus: &Stimulus) -> Vec<Status> {
    let pixel: &Pixel = design(hardware);
    statuses_from(hardware, Board::new(pixel, pixel.records(), stimulus), stimulus.end_us)
}

#[track_caller]
pub fn assert_wanted(text: &str, statuses: &[Status]) {
    let wanted: Vec<(u64, &str)> = steps(text).filter(|(_, step)| step.starts_with('?')).collect();
    assert_eq!(statuses.len(), wanted.len(), "not every request was answered");
    for ((at_us, wanted), status) in wanted.into_iter().zip(statuses) {
        let said = format!("? {} {} {} ", if status.on { "on" } else { "off" }, status.show, status.level);
        assert!(said.starts_with(&format!("{wanted} ")), "at {at_us} µs, not `{wanted}` but {status:?}");
    }
}

/// Plays a script on the model, and checks its statuses.
#[track_caller]
pub fn plays(hardware: &Hardware, date: &str, text: &str) -> Vec<Status> {
    let statuses = modelled_statuses(hardware, &script(hardware, date, text));
    assert_wanted(text, &statuses);
    statuses
}

/// One LED, and the shows red, green and blue. More may follow those, as `[[show]]`.
pub fn colored(settings: &str, more_shows: &str) -> Hardware {
    let show = |name: &str| format!("[[show]]; name = '{name}'; effect = 'solid'; controls.color = '{name}'");
    let shows = ["red", "green", "blue"].map(show).join(";");
    hardware("pixel", &format!("leds = 1; dither = false; {FAST}; {settings}; {shows}; {more_shows}"))
}

/// The first LED, at a time in seconds.
pub fn light_at(frames: &Frames, seconds: f64) -> [u8; 3] {
    frames.iter().rfind(|&&(time_us, _)| time_us as f64 <= seconds * 1e6).map_or([0; 3], |(_, picture)| picture[0].0)
}
