//! How one show leads to the next.

use crate::board::spec::FlashLayout;
use crate::designs::pixel::compiler::Sequencing;
use crate::settings::Settings;
use crate::settings::value::Entry;
use crate::support::diagnostic::Diagnostic;
use std::ops::RangeInclusive;

const DEFAULT_FADE_MS: u32 = 500;
const FADE_SECONDS: RangeInclusive<f64> = 0.0..=60.0;
/// Up to 24 days, whose milliseconds a signed word still holds.
const TIMER_SECONDS: RangeInclusive<f64> = 1.0..=24.0 * 24.0 * 3600.0;
const TIMER_KEYS: [&str; 2] = ["on", "off"];
const TIMER_HELP: &str = "say how long each lasts, as in `timer = { on = \"6h\", off = \"18h\" }`";

/// The project's keys for its playlist as a whole.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub struct Playback {
    pub transition: Transition,
    pub fade_ms: u32,
    pub shuffle: bool,
    pub timer: Option<Timer>,
    /// The show and the brightness that were last chosen by hand are kept in the flash.
    pub remember: bool,
    pub power_on: PowerOn,
}

/// What the lights are at power-up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum PowerOn {
    #[default]
    On,
    Off,
    /// As they were last switched by hand.
    Last,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Transition {
    /// The old show fades out, and the new one in.
    #[default]
    Black,
    /// The old show's last picture gives way to the new show.
    Dissolve,
}

/// The lights are on and off by turns, from power-up.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Timer {
    pub on_ms: u32,
    pub off_ms: u32,
}

impl Playback {
    /// Mistakes go to the settings' report, and a default stands in.
    pub fn read(settings: &mut Settings) -> Playback {
        let transitions = [("black", Transition::Black), ("dissolve", Transition::Dissolve)];
        let (fade, timer) = (settings.used_entry("fade_seconds"), settings.used_entry("timer"));
        let fade_ms = fade.and_then(|entry| settings.milliseconds("fade_seconds", &entry, FADE_SECONDS));
        // WLED's `transition` is a length of time.
        let transition = if settings.entry("transition").and_then(Entry::number).is_some() {
            let help = "write `transition = \"dissolve\"`, and give its length as `fade_seconds`";
            settings.refuse("transition", "`transition` is a kind of change, not a time", help);
            None
        } else {
            settings.choice("transition", &transitions)
        };
        let remember = settings.switch("remember").unwrap_or(false);
        let power_on =
            settings.choice("power_on", &[("on", PowerOn::On), ("off", PowerOn::Off), ("last", PowerOn::Last)]);
        if power_on == Some(PowerOn::Last) && !remember {
            settings.refuse("power_on", "the board cannot know how the lights last were", "add `remember = true`");
        }
        Playback {
            transition: transition.unwrap_or_default(),
            fade_ms: fade_ms.unwrap_or(DEFAULT_FADE_MS),
            shuffle: settings.switch("shuffle").unwrap_or(false),
            timer: timer.and_then(|entry| Timer::read(settings, &entry)),
            remember,
            power_on: power_on.unwrap_or_default(),
        }
    }

    pub fn sequencing(&self, flash: FlashLayout) -> Sequencing {
        Sequencing {
            dissolves: self.transition == Transition::Dissolve && self.fade_ms > 0,
            shuffles: self.shuffle,
            log: self.remember.then_some((flash.log_start, flash.log_bytes)),
            remembers_off: self.power_on == PowerOn::Last,
            timer_ms: self.timer.map(|timer| (timer.on_ms, timer.off_ms)),
        }
    }
}

impl Timer {
    fn read(settings: &mut Settings, table: &Entry) -> Option<Timer> {
        if let Some((key, entry)) = table.fields().iter().find(|(key, _)| !TIMER_KEYS.contains(&key.as_str())) {
            let error = Diagnostic::error(format!("a timer has no `{key}`")).at(entry.span.clone());
            let help = if settings.is_key(key) { "move this line above `[timer]`" } else { TIMER_HELP };
            settings.report.push(error.help(help));
            return None;
        }
        let is_time_of_day = |text: &str| text.contains(':') || text.to_lowercase().contains("sun");
        if let Some((text, entry)) = table.texts().into_iter().find(|(text, _)| is_time_of_day(text)) {
            let error =
                Diagnostic::error("a timer counts from power-up, and knows no time of day").at(entry.span.clone());
            let help = format!("write a `[[rule]]` for each, with lines such as `at = {text:?}` and `do = \"on\"`");
            settings.report.push(error.help(help));
            return None;
        }
        let [Some(on), Some(off)] = TIMER_KEYS.map(|key| table.field(key)) else {
            settings.refuse("timer", "a timer needs both `on` and `off`", TIMER_HELP);
            return None;
        };
        let on_ms = settings.milliseconds("on", on, TIMER_SECONDS);
        let off_ms = settings.milliseconds("off", off, TIMER_SECONDS);
        Some(Timer { on_ms: on_ms?, off_ms: off_ms? })
    }
}
