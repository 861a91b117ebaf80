//! Lights that run themselves: commands in words, rules, and the calendar that those go by.
//!
//! [`reader`] makes [`rule`]s of the project file, with their [`command`]s and their times [`when`] to fire, and [`lints`] warns of
//! those that cannot be meant. [`tables`] packs them, with the [`calendar`], for the runtime.

pub mod calendar;
pub mod command;
pub mod lints;
pub mod reader;
pub mod rule;
pub mod tables;
pub mod when;

use calendar::Calendar;
use rule::{Rule, Step};

/// All that a project leaves to the board.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub calendar: Calendar,
    pub rules: Vec<Rule>,
    /// Each show's `then`, which for most is empty.
    pub thens: Vec<Vec<Step>>,
}
