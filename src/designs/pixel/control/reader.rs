//! Reads the project's `[[rule]]` tables, and its shows' `then`. Mistakes go to the settings' report.

use super::calendar::{Calendar, zone_example};
use super::rule::{Rule, Step, Trigger};
use super::when::{Days, Hours, TIME_HELP, TimeOfDay};
use super::{Rules, command};
use crate::board::BoardSpec;
use crate::board::pins::no_such_pin;
use crate::designs::Command;
use crate::designs::pixel::compiler::runtime::MAX_FOR_SECONDS;
use crate::designs::pixel::layout::inputs::{GPIO, Inputs, MAX_GPIO_PINS};
use crate::designs::pixel::show::playlist::{Playlist, PlaylistEntry, PlaylistLayer};
use crate::settings::Settings;
use crate::settings::value::{Entry, Value};
use crate::sim::parts::remote::whole_address;
use crate::sim::stimulus::ButtonId;
use crate::support::diagnostic::Diagnostic;

/// Catching this many up stays within the longest frame, whatever they are.
pub const MAX_RULES: usize = 48;
/// Each trigger's key, with those that go only with it.
const TRIGGERS: [(&str, &[&str]); 4] =
    [("at", &[]), ("pin", &["goes"]), ("button", &["held"]), ("ir", &["ir_address"])];
const SHARED_KEYS: [&str; 5] = ["do", "for", "days", "dates", "between"];
const MIN_FOR_SECONDS: f64 = 0.01;

fn pad_of(entry: &Entry, board: &BoardSpec) -> Result<String, Diagnostic> {
    let name = match &entry.value {
        Value::Integer(number) => number.to_string(),
        Value::Text(name) => name.clone(),
        _ => return Err(Diagnostic::error("a rule has one pin").help("give its number, as in `pin = 26`")),
    };
    board.pad_of(&name).ok_or_else(|| no_such_pin(&name, board))
}

/// Adds the rules' pins to `gpio`, as if the project had listed them.
pub fn list_pins(settings: &mut Settings, board: &BoardSpec) {
    let (key, rules) = (format!("pins.{GPIO}"), settings.entry("rule").cloned());
    let singly = |bit: usize| settings.entry(&format!("{key}[{bit}]")).cloned();
    let (whole, mut pins): (Option<Entry>, Vec<Entry>) =
        (settings.entry(&key).cloned(), (0..).map_while(singly).collect());
    pins.extend(whole.iter().flat_map(Entry::items).skip(pins.len()).cloned());
    for pin in rules.iter().flat_map(Entry::items).filter_map(|rule| rule.field("pin")) {
        // A pin file lists them itself.
        let Some(pad) = pad_of(pin, board).ok().filter(|_| settings.entry("pcf").is_none()) else { continue };
        if pins.iter().any(|listed| pad_of(listed, board).is_ok_and(|listed| listed == pad)) {
            continue;
        } else if pins.len() >= MAX_GPIO_PINS {
            let error = Diagnostic::error(format!(
                "the rules and `gpio` have {MAX_GPIO_PINS} pins at most, and this is one more"
            ));
            settings
                .report
                .push(error.at(pin.span.clone()).help("use fewer; the two buttons and a remote can have rules too"));
            continue;
        }
        pins.push(pin.clone());
        match &whole {
            Some(list) => settings.set(&key, Entry { value: Value::List(pins.clone()), span: list.span.clone() }),
            None => settings.set(&format!("{key}[{}]", pins.len() - 1), pin.clone()),
        }
    }
}

struct RuleReader<'a> {
    settings: &'a mut Settings,
    board: &'a BoardSpec,
    shows: &'a [String],
    has_remote: bool,
    /// The project's `ir_address`.
    address: Option<u16>,
}

impl Rules {
    /// Also tells `inputs` which of them have rules.
    pub fn read(settings: &mut Settings, board: &BoardSpec, playlist: &Playlist, inputs: &mut Inputs) -> Rules {
        let (calendar, list, address) =
            (Calendar::read(settings), settings.entry("rule").cloned(), settings.entry("ir_address").cloned());
        let mut reader =
            RuleReader { settings, board, shows: &playlist.names, has_remote: inputs.has_remote, address: None };
        if inputs.has_remote {
            reader.settings.used_entry("ir_address");
            reader.address = address.and_then(|entry| reader.remote_address(&entry));
        }
        let tables = list.as_ref().map_or(&[][..], Entry::items);
        if let Some(extra) = tables.get(MAX_RULES) {
            let error =
                Diagnostic::error(format!("this project has {} rules, and {MAX_RULES} is the most", tables.len()));
            reader.refuse::<()>(
                extra,
                error.help("join some: a rule can have several `days`, and several commands in its `do`"),
            );
        }
        let rules: Vec<Rule> = tables.iter().filter_map(|table| reader.rule(table)).collect();
        let thens = playlist.own.iter().map(|show| reader.then(show).unwrap_or_default()).collect();
        let has_button = |wanted: ButtonId| {
            rules.iter().any(|rule| matches!(rule.trigger, Trigger::Button { button, .. } if button == wanted))
        };
        inputs.button_has_rule = [ButtonId::Pattern, ButtonId::Brightness].map(has_button);
        inputs.has_pin_rules = rules.iter().any(|rule| matches!(rule.trigger, Trigger::Pin { .. }));
        if playlist.is_replaced { Rules { calendar, ..Rules::default() } } else { Rules { calendar, rules, thens } }
    }
}

impl RuleReader<'_> {
    fn refuse<T>(&mut self, entry: &Entry, error: Diagnostic) -> Option<T> {
        self.settings.report.push(error.at(entry.span.clone()));
        None
    }

    /// Reads a text, or each text of a list, which must have at least one.
    fn each<T>(
        &mut self,
        key: &str,
        entry: &Entry,
        help: &str,
        parse: impl Fn(&str, &Entry) -> Result<T, Diagnostic>,
    ) -> Option<Vec<T>> {
        let not_text = || Diagnostic::error(format!("`{key}` cannot be this")).help(help);
        if entry.items().is_empty() {
            return self.refuse(entry, not_text());
        }
        let read = |item: &Entry| match &item.value {
            Value::Text(text) => parse(text, item).map_or_else(|error| self.refuse(item, error), Some),
            _ => self.refuse(item, not_text()),
        };
        // All are read, so that each gets its error.
        entry.items().iter().map(read).collect::<Vec<Option<T>>>().into_iter().collect()
    }

    fn steps(&mut self, key: &str, entry: &Entry) -> Option<Vec<Step>> {
        if self.settings.is_excerpt {
            return Some(Vec::new());
        }
        let (shows, help) =
            (self.shows, "give a command in quotes, such as \"off\", or a list, such as [\"on\", \"level 40\"]");
        self.each(key, entry, help, |text, item| match command::parse(text, shows)? {
            Command::Text(_) => Err(Diagnostic::error("only a computer can send `text`")
                .help("make a `[[show]]` of that text, and write \"show NAME\" here")),
            Command::Time(_) => {
                Err(Diagnostic::error("only a computer can send `time`")
                    .help("remove it, and run `glowgate send time`"))
            }
            command => Ok(Step { command, text: text.trim().to_owned(), span: item.span.clone() }),
        })
    }

    fn then(&mut self, show: &PlaylistEntry) -> Option<Vec<Step>> {
        let entry = show.then.as_ref()?;
        if show.stay_ms.is_none() && !show.layers.iter().any(PlaylistLayer::is_clip) {
            let error = Diagnostic::error("this show never ends, so its `then` would never come");
            return self.refuse(entry, error.help("give it a length, as in `seconds = \"10min\"`"));
        }
        self.steps("then", entry)
    }

    fn rule(&mut self, table: &Entry) -> Option<Rule> {
        let mut triggers = table
            .fields()
            .iter()
            .filter_map(|(key, entry)| Some((TRIGGERS.iter().find(|(own, _)| own == key)?, entry)));
        let (first, second) = (triggers.next(), triggers.next());
        let has_known_keys = self.check_keys(table, first.map(|(&(key, _), _)| key));
        let Some((&(key, _), entry)) = first else {
            let help = "write `[[rule]]`, and under it one of `at`, `pin`, `button` and `ir`, as in `at = \"23:00\"`";
            return has_known_keys
                .then(|| self.refuse(table, Diagnostic::error("this rule does not say when it fires").help(help)))?;
        };
        if let Some((&(other, _), entry)) = second {
            let help = "begin another `[[rule]]` for each; or to narrow one to some hours, use `between`";
            return self
                .refuse(entry, Diagnostic::error(format!("this rule has both `{key}` and `{other}`")).help(help));
        }
        let steps = match table.field("do") {
            Some(list) => self.steps("do", list),
            None => {
                self.refuse(table, Diagnostic::error("this rule does nothing").help("add a line such as `do = \"on\"`"))
            }
        };
        let allowed = MIN_FOR_SECONDS..=MAX_FOR_SECONDS.into();
        let for_ms = table.field("for").and_then(|entry| self.settings.milliseconds("for", entry, allowed));
        let between = table.field("between").and_then(|entry| self.hours(entry));
        let (trigger, days) = (self.trigger(key, entry, table), self.days(table));
        Some(Rule { trigger: trigger?, days: days?, between, for_ms, steps: steps?, span: entry.span.clone() })
    }

    /// Gives whether all of them are known.
    fn check_keys(&mut self, table: &Entry, trigger: Option<&str>) -> bool {
        let known =
            || TRIGGERS.iter().flat_map(|(key, own)| [key].into_iter().chain(*own)).chain(&SHARED_KEYS).copied();
        for (key, entry) in table.fields() {
            let owner = TRIGGERS.iter().find(|(_, own)| own.contains(&key.as_str())).map(|&(owner, _)| owner);
            let error = if let Some(owner) = owner.filter(|&owner| trigger.is_some_and(|own| own != owner)) {
                Diagnostic::error(format!("`{key}` is for a rule that has `{owner}`")).help("remove this line")
            } else if known().any(|known| known == key) {
                continue;
            } else if self.settings.is_key(key) {
                Diagnostic::error(format!("`{key}` is a setting, not part of a rule"))
                    .help("move this line above the first `[[rule]]` or `[[show]]`")
            } else {
                let help = format!("it may have {}", known().collect::<Vec<&str>>().join(", "));
                Diagnostic::error(format!("a rule has no `{key}`")).suggest(key, known(), help)
            };
            self.refuse::<()>(entry, error);
        }
        table.fields().iter().all(|(key, _)| known().any(|known| known == key))
    }

    fn trigger(&mut self, key: &str, entry: &Entry, table: &Entry) -> Option<Trigger> {
        match key {
            "at" => match self.times(key, entry)?[..] {
                [time] => Some(Trigger::At(time)),
                _ => self
                    .refuse(entry, Diagnostic::error("a rule has one time").help("begin another `[[rule]]` for each")),
            },
            "pin" => {
                let ways = [("low", Some(false)), ("high", Some(true)), ("either", None)];
                let goes_high =
                    table.field("goes").map_or(Some(Some(false)), |goes| self.settings.choice_of("goes", goes, &ways));
                let pad = pad_of(entry, self.board).map_or_else(|error| self.refuse(entry, error), Some)?;
                Some(Trigger::Pin { pin: pad.parse().ok()?, goes_high: goes_high? })
            }
            "button" => {
                let buttons = [("pattern", ButtonId::Pattern), ("brightness", ButtonId::Brightness)];
                let is_held = self.settings.within(table, |rule| rule.switch("held")).unwrap_or(false);
                Some(Trigger::Button { button: self.settings.choice_of(key, entry, &buttons)?, is_held })
            }
            _ => {
                let Some(command) = entry.whole_number(0..=u8::MAX.into()) else {
                    let help = "give a number up to 255 without quotes, as in `ir = 0x45`; `glowgate status` shows the last key's";
                    return self.refuse(entry, Diagnostic::error("this is not a key of a remote").help(help));
                };
                if !self.has_remote {
                    let help = "add `ir = true`, above the first `[[rule]]` or `[[show]]`";
                    return self.refuse(
                        entry,
                        Diagnostic::error("this rule is for a remote, and the project has no receiver").help(help),
                    );
                }
                let address = table.field("ir_address").and_then(|entry| self.remote_address(entry));
                Some(Trigger::Key { command: command as u8, address: address.or(self.address) })
            }
        }
    }

    fn remote_address(&mut self, entry: &Entry) -> Option<u16> {
        let help = "give a number up to 0xFFFF without quotes; `glowgate status` shows the last key's";
        let address = entry.whole_number(0..=u16::MAX.into()).map(|address| whole_address(address as u16));
        address.or_else(|| self.refuse(entry, Diagnostic::error("this is not a remote's address").help(help)))
    }

    fn times(&mut self, key: &str, entry: &Entry) -> Option<Vec<TimeOfDay>> {
        let lines = [
            ("latitude", "latitude = 51.5".to_owned()),
            ("longitude", "longitude = -0.12".to_owned()),
            ("time_zone", zone_example()),
        ];
        let lacking = lines.into_iter().filter(|(key, _)| self.settings.entry(key).is_none());
        let lacking: Vec<String> = lacking.map(|(_, line)| format!("`{line}`")).collect();
        self.each(key, entry, TIME_HELP, |text, _| match TimeOfDay::parse(text)? {
            TimeOfDay { sun: Some(_), .. } if !lacking.is_empty() => {
                Err(Diagnostic::error("the sun's times depend on where the lights are")
                    .help(format!("at the top of the file, add your own place's {}", lacking.join(" and "))))
            }
            time => Ok(time),
        })
    }

    fn hours(&mut self, entry: &Entry) -> Option<Hours> {
        match self.times("between", entry)?[..] {
            [from, until] if from != until => Some(Hours { from, until }),
            _ => self.refuse(
                entry,
                Diagnostic::error("`between` takes two different times")
                    .help("write it as [\"sunset\", \"sunrise\"], or [\"22:00\", \"06:00\"]"),
            ),
        }
    }

    fn days(&mut self, table: &Entry) -> Option<Days> {
        let mut days = Days::ALL;
        if let Some(entry) = table.field("days") {
            let each = self.each("days", entry, "list them in quotes, as in [\"sat\", \"sun\"]", |text, _| {
                Days::parse_weekdays(text)
            })?;
            days.weekdays = each.into_iter().fold(0, |all, day| all | day);
        }
        if let Some(entry) = table.field("dates") {
            let help = "give the first and the last, as in [\"12-01\", \"01-06\"]";
            days.dates = match self.each("dates", entry, help, |text, _| Days::parse_date(text))?[..] {
                [only] => [only; 2],
                [first, last] => [first, last],
                _ => return self.refuse(entry, Diagnostic::error("`dates` is one stretch of the year").help(help)),
            };
        }
        Some(days)
    }
}
