//! The flags that clap's derive cannot make: those of single designs, and those whose order counts.

use crate::designs::FAMILIES;
use crate::settings::value::Content;
use crate::sim::stimulus::{Flag, Flags};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint};
use std::collections::BTreeMap;

/// The designs' own flags for `sim`; or with `PREVIEW`, only those that `preview` takes too.
#[derive(Clone, Default)]
pub struct DesignFlags<const PREVIEW: bool>(pub Flags);

impl<const PREVIEW: bool> DesignFlags<PREVIEW> {
    fn offered() -> Vec<&'static Flag> {
        let mut flags: Vec<&Flag> = Vec::new();
        for &flag in FAMILIES.iter().flat_map(|family| family.info().flags).filter(|flag| flag.in_preview || !PREVIEW) {
            if flags.iter().all(|known| known.name != flag.name) {
                flags.push(flag);
            }
        }
        flags
    }
}

impl<const PREVIEW: bool> Args for DesignFlags<PREVIEW> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::offered().into_iter().map(|flag| {
            let argument = Arg::new(flag.name).long(flag.name).help(flag.help);
            match &flag.value {
                Some(value) => argument.value_name(value.name).value_parser(value.parse).allow_hyphen_values(true),
                None => argument.action(ArgAction::SetTrue),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const PREVIEW: bool> FromArgMatches for DesignFlags<PREVIEW> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |flag: &'static Flag| match flag.value {
            Some(_) => matches.get_one::<Vec<f64>>(flag.name).map(|numbers| (flag, numbers.clone())),
            None => matches.get_flag(flag.name).then_some((flag, Vec::new())),
        };
        Ok(Self(Flags(Self::offered().into_iter().filter_map(given).collect())))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// `--effect`, `--image`, `--text` and `--sequence`, in the order given.
#[derive(Clone, Default)]
pub struct ContentFlags(pub Vec<(Content, String)>);

impl Args for ContentFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Content::ALL.map(|kind| {
            let (value, hint, help) = match kind {
                Content::Effect => {
                    ("FILE", ValueHint::FilePath, "An effect for pixel: a .js or .epe file, or a built-in's name")
                }
                Content::Image => ("FILE", ValueHint::FilePath, "A picture or an animation"),
                Content::Text => ("TEXT", ValueHint::Other, "A line of text, for wand or pixel"),
                Content::Sequence => ("FILE", ValueHint::FilePath, "An FSEQ file from xLights or Vixen, for pixel"),
            };
            let argument = Arg::new(kind.name()).long(kind.name()).value_name(value).value_hint(hint);
            argument.action(ArgAction::Append).help(format!("{help}; may be given more than once"))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ContentFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given: BTreeMap<usize, (Content, String)> = BTreeMap::new();
        for kind in Content::ALL {
            let values =
                matches.get_many::<String>(kind.name()).into_iter().flatten().map(|value| (kind, value.clone()));
            given.extend(matches.indices_of(kind.name()).into_iter().flatten().zip(values));
        }
        Ok(Self(given.into_values().collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
