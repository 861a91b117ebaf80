//! The flags that belong to single designs.

use crate::designs::FAMILIES;
use crate::sim::stimulus::{Flag, Flags};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

/// Those of `sim`; or with `PREVIEW`, those that `preview` takes too.
#[derive(Clone, Default)]
pub struct DesignFlags<const PREVIEW: bool>(pub Flags);

impl<const PREVIEW: bool> DesignFlags<PREVIEW> {
    fn offered() -> Vec<&'static Flag> {
        let mut flags: Vec<&Flag> = Vec::new();
        for &flag in FAMILIES.iter().flat_map(|family| family.flags()).filter(|flag| flag.in_preview || !PREVIEW) {
            flags.extend(flags.iter().all(|known| known.name != flag.name).then_some(flag));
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
