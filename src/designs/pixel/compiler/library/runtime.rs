//! What the runtime needs to know of the project, as text in the library's language.

use super::constants::{declared, list, raw};
use crate::blocks::fields::Field;
use crate::designs::pixel::compiler::ir::FUNCTION_TAG;
use crate::designs::pixel::compiler::runtime::*;
use crate::designs::pixel::compiler::{Environment, message_key};
use crate::designs::pixel::isa::{self, MessageKind, SLOW_TICK_CYCLES, UPTIME_BITS};
use crate::designs::pixel::layout::inputs::{Knob, MAX_GPIO_PINS};
use crate::designs::pixel::layout::pace::HOLD_SLOW_TICKS;
use crate::led::power::Power;

/// A choice is written to the log once it has stood for this long, which is more than a long press takes.
const SETTLING_MS: u32 = 1500;
/// The place of 29 February in a leap year.
const LEAP_DAY: usize = 31 + 28;
/// 2000 began on a Saturday, counting from Monday.
const FIRST_WEEKDAY: u64 = 5;

fn mask(field: Field) -> f64 {
    raw(field.put(u32::MAX).into())
}

/// What is the same in every project.
pub fn fixed() -> String {
    use MessageKind::*;
    // A kind is the top byte of a command's first word.
    let kind = |kind: MessageKind| raw((kind as u64) << 24);
    let offset = |word: RuleWord| raw(4 * word as u64);
    declared(&[
        ("SHOW_MESSAGE", &kind(Show)),
        ("NEXT_MESSAGE", &kind(Next)),
        ("ON_MESSAGE", &kind(On)),
        ("OFF_MESSAGE", &kind(Off)),
        ("CONTROL_MESSAGE", &kind(Control)),
        ("PREVIOUS_MESSAGE", &kind(Previous)),
        ("TOGGLE_MESSAGE", &kind(Toggle)),
        ("LEVEL_MESSAGE", &kind(Level)),
        ("LEVEL_STEP_MESSAGE", &kind(LevelStep)),
        ("DIM_MESSAGE", &kind(Dim)),
        ("TIME_MESSAGE", &kind(Time)),
        ("STATUS_MESSAGE", &kind(Status)),
        ("FUNCTION_TAG", &raw(FUNCTION_TAG as u64)),
        ("COMMAND_WORDS", &COMMAND_WORDS),
        ("KEPT_CONTROLS", &KEPT_CONTROLS),
        ("FIRST_FRAME", &(Moment::FirstFrame as u8)),
        ("FIRST_UPLOADED_FRAME", &(Moment::FirstUploadedFrame as u8)),
        ("FIRST_REWORDED_FRAME", &(Moment::FirstRewordedFrame as u8)),
        ("BETWEEN_SHOWS", &(Moment::BetweenShows as u8)),
        ("BEFORE_LEAN_SHOW", &(Moment::BeforeLeanShow as u8)),
        ("UPTIME_MASK", &raw((1 << UPTIME_BITS) - 1)),
        ("MAX_FOR_SECONDS", &raw(u64::from(MAX_FOR_SECONDS) + 1)),
        ("LEAP_CYCLE", &LEAP_CYCLE_DAYS),
        ("LEAP_DAY", &LEAP_DAY),
        ("WEEKDAY_BITS", &list((0..7).map(|day| raw(1 << ((FIRST_WEEKDAY + day) % 7))))),
        ("RULE_BYTES", &raw(4 * RULE_WORDS as u64)),
        ("AT_FIELD", &offset(RuleWord::Trigger)),
        ("EVENT_FIELD", &offset(RuleWord::Trigger)),
        ("MASK_FIELD", &offset(RuleWord::Mask)),
        ("DAYS_FIELD", &offset(RuleWord::Days)),
        ("FROM_FIELD", &offset(RuleWord::From)),
        ("UNTIL_FIELD", &offset(RuleWord::Until)),
        ("FOR_FIELD", &offset(RuleWord::For)),
        ("COMMANDS_FIELD", &offset(RuleWord::Commands)),
        ("SUN_COLUMNS", &mask(time_of_day::ANCHOR)),
        ("CROSSES_MIDNIGHT", &mask(time_of_day::CROSSES_MIDNIGHT)),
        ("CONTACT_EVENT", &mask(event::IS_CONTACT)),
        ("UNHANDLED", &mask(event::IS_UNHANDLED)),
        ("LATE", &mask(skips::WHEN_LATE)),
        ("REPEATED", &mask(skips::WHEN_REPEATED)),
        ("UNLISTED_SHOW", &mask(show_flags::IS_UNLISTED)),
        ("ONE_OFF_SHOW", &mask(show_flags::IS_ONE_OFF)),
        ("LEAN_SHOW", &mask(show_flags::IS_LEAN)),
        ("STATUS_MARK", &raw(status::MARK.into())),
        ("CONTROL_MARK", &raw(status::CONTROL_MARK.into())),
        ("WITH_CURRENT", &status::WITH_CURRENT),
        ("WITH_CONTROLS", &status::WITH_CONTROLS),
        ("IS_REWORDED", &mask(status::IS_REWORDED)),
        ("IS_UPLOADED", &mask(status::IS_UPLOADED)),
        ("IS_LOG_FULL", &mask(status::IS_LOG_FULL)),
        ("HAS_RTC_FAULT", &mask(status::HAS_RTC_FAULT)),
        ("HAS_KEY", &mask(status::HAS_KEY)),
        ("PINS", &MAX_GPIO_PINS),
        ("HOLD_TICKS", &raw(HOLD_SLOW_TICKS)),
        ("LAST_EVENT", &(isa::event::LOG_LENGTH - 1)),
        ("IS_KEY", &mask(isa::event::IS_KEY)),
        ("IS_LOWER_HALF", &mask(isa::event::IS_LOWER_HALF)),
        ("IS_REPEAT", &mask(isa::event::IS_REPEAT)),
        ("HALF_CODE", &mask(isa::event::HALF_CODE)),
        ("EVENT_TICKS", &mask(isa::event::TICKS)),
        ("TO_CONTACTS", &raw(1 << isa::event::CONTACTS.lsb).recip()),
    ])
}

pub fn of_project(environment: &Environment, automation: &Automation) -> String {
    let Environment { cycles_per_ms, sequencing, ref inputs, runtime, power, .. } = *environment;
    let cycles = |ms: u32| u64::from(ms) * u64::from(cycles_per_ms);
    let ticks = |ms: u32| raw(cycles(ms) / SLOW_TICK_CYCLES);
    let spare_fraction = |ms: u32| (cycles(ms) % SLOW_TICK_CYCLES) as f64 / SLOW_TICK_CYCLES as f64;
    let address = |table: Option<usize>| raw(table.unwrap_or(0) as u64);
    let (log_address, log_bytes) = sequencing.log.unwrap_or_default();
    let (on_ms, off_ms) = sequencing.timer_ms.unwrap_or_default();
    let [pattern_is_held, brightness_is_held] = automation.held_buttons.map(u8::from);
    // An RGBW LED's white die: the light that it stands for, and the drive that this saves.
    let shares = power.and_then(Power::white_die).map_or([1.0; 3], |die| die.0.map(|share| raw(share.into())));
    let [white_red, white_green, white_blue] = shares;
    let white_saving = if power.is_some_and(Power::has_white) { shares.iter().sum::<f64>() - 1.0 } else { 0.0 };
    // The first word of the message that would set the knob's slider.
    let knob_head = match &inputs.knob {
        Some(Knob::Slider(name)) => {
            u32::from_be_bytes([MessageKind::Control as u8, 1, 0, 0]) | u32::from(message_key(name))
        }
        _ => 0,
    };
    declared(&[
        ("MAY_BE_UPLOAD", &(runtime != Runtime::Lean || environment.show_hash.is_some())),
        ("LEAST_SCALE", &raw(environment.least_scale.into())),
        ("DIES_IN_SERIES", &(power == Some(Power::Series))),
        ("WHITE_SAVING", &white_saving),
        ("WHITE_RED", &white_red),
        ("WHITE_GREEN", &white_green),
        ("WHITE_BLUE", &white_blue),
        ("KNOB_DIMS", &(inputs.knob == Some(Knob::Brightness))),
        ("KNOB_CHOOSES", &(inputs.knob == Some(Knob::Show))),
        ("KNOB_HEAD", &raw(knob_head.into())),
        ("REMEMBERS", &sequencing.log.is_some()),
        ("REMEMBERS_OFF", &sequencing.remembers_off),
        ("LOG_ADDRESS", &raw(log_address as u64)),
        ("LOG_BYTES", &raw(log_bytes as u64)),
        ("SETTLING_TICKS", &ticks(SETTLING_MS)),
        ("HAS_TIMER", &sequencing.timer_ms.is_some()),
        ("ON_TICKS", &ticks(on_ms)),
        ("ON_FRACTION", &spare_fraction(on_ms)),
        ("OFF_TICKS", &ticks(off_ms)),
        ("OFF_FRACTION", &spare_fraction(off_ms)),
        ("HAS_RTC", &inputs.has_rtc),
        ("HAS_REMOTE", &inputs.has_remote),
        ("HAS_EVENT_LOG", &inputs.has_event_log()),
        ("HAS_PIN_RULES", &inputs.has_pin_rules),
        ("HAS_BUTTON_RULES", &inputs.button_has_rule.contains(&true)),
        ("HELD_BUTTONS", &(pattern_is_held + 2 * brightness_is_held)),
        ("ZONE_TABLE", &address(automation.zone_table)),
        ("SUN_TABLE", &address(automation.sun_table)),
        ("SHOW_TABLE", &address(automation.show_table)),
        ("HAS_SHOW_TABLE", &automation.show_table.is_some()),
        ("TIMED_TABLE", &raw(automation.timed_rules.0 as u64)),
        ("TIMED_RULES", &automation.timed_rules.1),
        ("EVENT_TABLE", &raw(automation.event_rules.0 as u64)),
        ("EVENT_RULES", &automation.event_rules.1),
        ("HAS_FOR", &automation.has_for),
        ("HAS_BETWEEN", &automation.has_between),
        ("HAS_NARROWED_EVENTS", &automation.has_narrowed_events),
        ("FIRST_LISTED", &automation.first_listed),
        ("STARTS_OFF", &automation.starts_off),
    ])
}
