//! The names that commands call shows by.

use super::{PlaylistEntry, Subject};
use crate::settings::Settings;
use crate::support::diagnostic::Diagnostic;

/// A text's show is named for this many of its first letters.
const TEXT_LETTERS: usize = 32;

/// Capitals, and how much space there is between words, make no difference.
pub fn is_same_name(a: &str, b: &str) -> bool {
    a.to_lowercase().split_whitespace().eq(b.to_lowercase().split_whitespace())
}

fn of_subject(subject: &Subject) -> String {
    let name = match subject {
        Subject::Text(text) => text.chars().take(TEXT_LETTERS).collect(),
        Subject::Effect(path) | Subject::Image(path) | Subject::Sequence(path) => {
            path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
        }
    };
    name.split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// One for each show. A show that has none is named for what it plays, with a number if that is taken.
pub fn of(shows: &[PlaylistEntry], settings: &mut Settings) -> Vec<String> {
    let mut taken: Vec<String> = Vec::new();
    for (name, span) in shows.iter().filter_map(|show| show.name.clone()) {
        if name.trim().is_empty() {
            settings.report.push(
                Diagnostic::error("this name is empty").at(span).help("give the show a name, or remove this line"),
            );
        } else if taken.iter().any(|other| is_same_name(other, &name)) {
            let error = Diagnostic::error(format!("two shows are named `{name}`")).at(span);
            settings.report.push(error.help("give one of them another name; capitals make no difference"));
        }
        taken.push(name);
    }
    let name = |show: &PlaylistEntry| {
        if let Some((name, _)) = &show.name {
            return name.trim().to_owned();
        }
        let plain = show.layers.iter().map(|layer| of_subject(&layer.subject)).collect::<Vec<String>>().join(" + ");
        let mut candidates = [plain.clone()].into_iter().chain((2..).map(|number| format!("{plain} {number}")));
        let name = candidates.find(|name| taken.iter().all(|other| !is_same_name(other, name))).unwrap_or_default();
        taken.push(name.clone());
        name
    };
    shows.iter().map(name).collect()
}
