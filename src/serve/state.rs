//! What the board has confirmed, as clients get it.

use super::Lights;
use crate::designs::{ControlState, Firing, Status};
use jiff::civil::DateTime;
use serde::{Serialize, Serializer};

/// A rule that fires within this many days goes by its weekday.
const WEEK_DAYS: u16 = 6;
/// Any other does within so many, even if only on a leap day.
const FOUR_YEARS_DAYS: u16 = 1461;

/// While there is no board, all that only a board could tell is null or empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct State {
    /// The project's.
    pub name: String,
    pub shows: Vec<String>,
    pub connected: bool,
    /// Why it is not.
    pub problem: Option<String>,
    pub on: Option<bool>,
    pub level: Option<f64>,
    /// It is null while an upload or a stream has the LEDs.
    pub show: Option<String>,
    pub streaming: bool,
    /// Each name with its value.
    #[serde(serialize_with = "by_name")]
    #[cfg_attr(test, ts(type = "Record<string, number | boolean | string | null>"))]
    pub controls: Vec<ControlState>,
    /// Each name with its kind, in the show's order.
    pub control_kinds: Vec<(String, &'static str)>,
    pub has_text: bool,
    /// It is null too if another program has sent the words.
    pub text: Option<String>,
    pub next_rule: Option<NextRule>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NextRule {
    /// The local time.
    #[cfg_attr(test, ts(type = "string"))]
    pub time: DateTime,
    /// The same for a person, as in "Fri 23:00".
    when: String,
    commands: Vec<String>,
}

fn by_name<S: Serializer>(controls: &[ControlState], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(controls.iter().map(|control| (&control.name, &control.value)))
}

impl NextRule {
    pub fn after(now: DateTime, lights: &Lights) -> Option<NextRule> {
        let within = |days: u16| lights.commander().firings(now, days).into_iter().find(|firing| firing.time > now);
        let (Firing { time, commands, .. }, format) = match within(WEEK_DAYS) {
            Some(firing) if firing.time.date() == now.date() => (firing, "%H:%M"),
            Some(firing) => (firing, "%a %H:%M"),
            None => (within(FOUR_YEARS_DAYS)?, "%-d %b %H:%M"),
        };
        Some(NextRule { time, when: time.strftime(format).to_string(), commands })
    }
}

impl State {
    fn of_project(lights: &Lights) -> State {
        State {
            name: lights.name.clone(),
            shows: lights.shows.iter().map(|show| show.name.clone()).collect(),
            ..State::default()
        }
    }

    pub fn away(lights: &Lights, problem: String) -> State {
        State { problem: Some(problem), ..State::of_project(lights) }
    }

    /// `sent_text` is the last that the board has taken from this program.
    pub fn confirmed(lights: &Lights, status: &Status, streaming: bool, sent_text: Option<&str>) -> State {
        let show = lights.shows.get(status.show_number).filter(|_| !status.uploaded && !streaming);
        let controls = show.map_or(Vec::new(), |_| status.controls.clone());
        let own_text = show.and_then(|show| show.text.as_deref());
        State {
            connected: true,
            on: Some(status.on),
            level: Some(status.level),
            show: show.map(|show| show.name.clone()),
            streaming,
            control_kinds: controls.iter().map(|control| (control.name.clone(), control.kind)).collect(),
            controls,
            has_text: own_text.is_some(),
            text: own_text.and(if status.reworded { sent_text } else { own_text }).map(String::from),
            ..State::of_project(lights)
        }
    }

    /// On one line.
    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("its keys are all text")
    }
}

#[test]
fn the_pages_types_are_the_servers() {
    let mut declarations = crate::studio::api::typescript::Declarations::new();
    ts_rs::TypeVisitor::visit::<State>(&mut declarations);
    declarations.check("src/serve/web/state.d.ts", "The state of the lights.");
}
