//! Reads `palette` and `[palettes]`.

use crate::designs::pixel::compiler::palettes;
use crate::led::named::{Channels, from_hex};
use crate::led::palette::{Palette, Stop};
use crate::picture::light::linear;
use crate::settings::Settings;
use crate::settings::control::color;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::{Diagnostic, Source};
use crate::support::exports::Export;
use crate::support::files::has_ending;
use serde_json::Value as Json;

const MAX_COLORS: usize = 64;
const FORMS: &str = "list colours, as in [\"orange\", \"purple\"], or stops, as in [[0, \"black\"], [1, \"red\"]]";
const WLED_FORM: &str = "WLED writes {\"palette\":[0,\"ff0000\",255,\"0000ff\"]}, or three numbers for each colour, with \
                         places that rise from 0 to 255; save it from WLED again";

/// The project's palettes, by name. One that has a mistake is `None`, so that naming it is no second mistake.
#[derive(Default)]
pub struct Palettes(Vec<(String, Option<Palette>)>);

impl Palettes {
    /// Mistakes go to the settings' report.
    pub fn read(settings: &mut Settings) -> Palettes {
        let mut own = Palettes::default();
        let Some(table) = settings.entry("palettes").cloned() else { return own };
        if !matches!(table.value, Value::Table(_)) {
            let help = "write `[palettes]`, and under it lines such as `autumn-nights = [\"orange\", \"purple\"]`";
            settings.refuse("palettes", "`palettes` must be a table", help);
        }
        for (name, entry) in table.fields() {
            let palette = if settings.is_key(name) && !matches!(entry.value, Value::List(_)) {
                let error = error_at(entry, format!("`{name}` is a setting, not a palette"));
                settings.report.push(error.help("move this line above `[palettes]`"));
                None
            } else {
                own.given(settings, entry)
            };
            settings.palettes.extend(palette.iter().map(|palette| (name.clone(), palette.clone())));
            own.0.push((name.clone(), palette));
        }
        own
    }

    /// The palette that a value names or lists. A mistake goes to the settings' report.
    pub fn given(&self, settings: &mut Settings, entry: &Entry) -> Option<Palette> {
        let palette = match &entry.value {
            Value::Text(name) => self.named(settings, name, entry),
            Value::List(items) => listed(items, entry).map(Some),
            _ => Err(error_at(entry, "this is not a palette").help(format!("give a name in quotes, or {FORMS}"))),
        };
        palette.map_err(|error| settings.report.push(error)).ok()?
    }

    fn named(&self, settings: &mut Settings, name: &str, entry: &Entry) -> Result<Option<Palette>, Diagnostic> {
        let built_in = palettes().map(|(name, _, palette)| (name.to_owned(), Some(palette)));
        let known: Vec<(String, Option<Palette>)> = self.0.iter().cloned().chain(built_in).collect();
        if let Some((_, palette)) = known.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)) {
            return Ok(palette.clone());
        }
        let path = settings.locate(name, entry);
        if has_ending(&path, "json") && !path.exists() {
            let error = error_at(entry, format!("there is no file {}", path.display()));
            return Err(error.help("paths are relative to the project file"));
        } else if path.is_file() {
            let source = settings.overlay.read_text(&path).map_err(|error| settings.record_file_error(error));
            let Ok(source) = source else { return Ok(None) };
            let palette = in_file(&source).map_err(|error| error.at(entry.span.clone()))?;
            settings.palettes.insert(name.to_owned(), palette.clone());
            return Ok(Some(palette));
        }
        let (error, names) =
            (error_at(entry, format!("unknown palette `{name}`")), known.iter().map(|(own, _)| &own[..]));
        if color(name).is_ok() {
            return Err(error.help(format!("a palette lists its colours, as in [\"{name}\", \"white\"]")));
        }
        let help = format!("choose from {}; or {FORMS}", names.clone().collect::<Vec<&str>>().join(", "));
        Err(error.suggest(name, names, help))
    }
}

fn error_at(entry: &Entry, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).at(entry.span.clone())
}

fn listed(items: &[Entry], list: &Entry) -> Result<Palette, Diagnostic> {
    let is_stop = |item: &Entry| matches!(item.items(), [place, _] if place.number().is_some());
    let Some(first) = items.first() else { return Err(error_at(list, "this palette has no colours").help(FORMS)) };
    if let Some(extra) = items.get(MAX_COLORS) {
        let message = format!("this palette has {} colours, and {MAX_COLORS} is the most", items.len());
        return Err(error_at(extra, message).help("leave some out"));
    }
    if let Some(odd) = items.iter().find(|item| is_stop(item) != is_stop(first)) {
        return Err(error_at(odd, "this palette has both stops and plain colours").help(FORMS));
    }
    if !is_stop(first) {
        return items.iter().map(color_of).collect::<Result<_, _>>().map(Palette::Colors);
    }
    let mut stops: Vec<Stop> = Vec::new();
    for (place, shade) in items.iter().map(|item| (&item.items()[0], &item.items()[1])) {
        let Some(at) = place.number().filter(|at| (0.0..=1.0).contains(at)) else {
            return Err(error_at(place, "a stop's place is from 0 to 1").help("half way is 0.5; divide WLED's by 255"));
        };
        if let Some((before, _)) = stops.last().filter(|&&(before, _)| before > at) {
            let message = format!("the stop at {at} comes after the one at {before}");
            return Err(error_at(place, message).help("list the stops in rising order"));
        }
        stops.push((at, color_of(shade)?));
    }
    Ok(Palette::Stops(stops))
}

fn color_of(entry: &Entry) -> Result<Channels, Diagnostic> {
    if let Value::Text(text) = &entry.value {
        return color(text).map_err(|error| error.at(entry.span.clone()));
    }
    let amounts = entry.items().iter().map(|item| item.number().filter(|amount| (0.0..=1.0).contains(amount)));
    amounts.collect::<Option<Vec<f64>>>().and_then(|amounts| amounts.try_into().ok()).ok_or_else(|| {
        let help = "write a name, \"#ff8000\" or \"2700K\" in quotes, or amounts of red, green and blue from 0 to 1";
        error_at(entry, "this is not a colour").help(help)
    })
}

/// One of WLED's files. Its colours are a screen's, as hex digits are in a project.
fn in_file(source: &Source) -> Result<Palette, Diagnostic> {
    if let Some(other) = Export::of(&source.text).filter(|&export| export != Export::WledPalette) {
        return Err(other.refusal());
    }
    let fault = |what: String| Diagnostic::error(format!("{} is not a palette: {what}", source.name)).help(WLED_FORM);
    let json: Json = serde_json::from_str(&source.text).map_err(|error| fault(error.to_string()))?;
    let values = json["palette"].as_array().filter(|values| !values.is_empty());
    let (mut values, mut stops) = (&values.ok_or_else(|| fault("it lists no colours".into()))?[..], Vec::<Stop>::new());
    while !values.is_empty() {
        let number = stops.len() + 1;
        let (stop, rest) =
            wled_stop(values).ok_or_else(|| fault(format!("stop {number} is not a place and a colour")))?;
        if stops.last().is_some_and(|&(before, _)| before > stop.0) {
            return Err(fault(format!("stop {number} is out of order")));
        } else if number > MAX_COLORS {
            return Err(fault(format!("it has more than {MAX_COLORS} stops")));
        }
        stops.push(stop);
        values = rest;
    }
    Ok(Palette::Stops(stops))
}

/// The first stop of a list, and what follows it.
fn wled_stop(values: &[Json]) -> Option<(Stop, &[Json])> {
    let byte = |value: &Json| u8::try_from(value.as_u64()?).ok();
    let (place, bytes, rest) = match values {
        [place, Json::String(digits), rest @ ..] => {
            // A fourth byte is for white, which WLED's palettes ignore too.
            let digits = digits.trim_start_matches('#');
            let levels = from_hex(if digits.len() == 8 { digits.get(..6)? } else { digits })?;
            (place, levels.map(|level| (level * 255.0).round() as u8), rest)
        }
        [place, red, green, blue, rest @ ..] => (place, [byte(red)?, byte(green)?, byte(blue)?], rest),
        _ => return None,
    };
    Some(((f64::from(byte(place)?) / 255.0, bytes.map(|level| linear(level).into())), rest))
}
