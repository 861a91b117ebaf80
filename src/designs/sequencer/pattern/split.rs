//! Starlite's older pairs of files, `NAME_hi` and `NAME_lo`, which hold half of each word.

use super::{Pattern, cells, token};
use crate::support::diagnostic::{Diagnostic, Report, Source, Span, failure};
use crate::support::files;
use crate::support::overlay::Overlay;
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Reads both files, given either. `None` if this is not one of such a pair.
pub fn read(path: &Path, bytes: &[u8], overlay: &Overlay) -> Result<Option<Pattern>> {
    let lower = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = lower(path);
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let Some((base, half @ ("hi" | "lo"))) = stem.rsplit_once('_') else { return Ok(None) };
    let source = files::decode_text(&path.display().to_string(), bytes);
    let table = cells::tokenize(&source.text, None);
    let is_half = |word: &cells::Token| token::hex(token::addressed(word.text).1, 4).is_some();
    if extension == ".glow" || !table.rows.first().is_some_and(|row| row.cells[0].last().is_some_and(is_half)) {
        return Ok(None);
    }
    let ending = format!("_{}{extension}", if half == "hi" { "lo" } else { "hi" });
    let (wanted, own) = (format!("{base}{ending}"), halves(&source)?);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let beside: Vec<PathBuf> =
        folder.read_dir()?.flatten().map(|entry| path.with_file_name(entry.file_name())).collect();
    // Variants of a pattern often share a half: `a_bright_hi` goes with `a_lo`.
    let could_be_shared = |other: &&PathBuf| {
        let shares_stem =
            lower(other).strip_suffix(&ending).is_some_and(|shorter| base.starts_with(&format!("{shorter}_")));
        shares_stem
            && overlay.read_text(other).is_ok_and(|other| halves(&other).is_ok_and(|halves| halves.len() == own.len()))
    };
    let named = beside.iter().find(|other| lower(other) == wanted);
    let candidates: Vec<&PathBuf> =
        named.map_or_else(|| beside.iter().filter(could_be_shared).collect(), |other| vec![other]);
    let [other] = candidates[..] else {
        return Err(failure(
            format!("{} holds only half of each word", source.name),
            format!("put {wanted} beside it"),
        ));
    };
    let other = overlay.read_text(other)?;
    let others = halves(&other)?;
    if own.len() != others.len() {
        let message = format!("{} has {} words, but {} has {}", source.name, own.len(), other.name, others.len());
        return Err(failure(message, "the two halves must be of the same pattern"));
    }
    let mut pattern = Pattern::new(source);
    if named.is_none() {
        let warning = Diagnostic::warning(format!("there is no {wanted}, so it is paired with {}", other.name));
        pattern.report.push(warning.help("that is the only other half that fits"));
    }
    for ((own, span), (other, _)) in own.into_iter().zip(others) {
        pattern.push(if half == "hi" { own << 16 | other } else { other << 16 | own }, Some(span));
    }
    Ok(Some(pattern.checked()?))
}

fn halves(source: &Source) -> Result<Vec<(u32, Span)>, Report> {
    let mut report = Report::new(source.clone());
    let mut halves = Vec::new();
    let table = cells::tokenize(&source.text, None);
    report.diagnostics.extend(table.unclosed.map(|span| Diagnostic::error("this is never closed").at(span)));
    for given in table.rows.iter().flat_map(|row| &row.cells[0]) {
        let (address, text) = token::addressed(given.text);
        if address.is_some_and(|address| !token::is_address_of(address, halves.len())) && !report.has_errors() {
            let error = Diagnostic::error(format!("this address is out of order: {:X} comes next", halves.len()));
            report.push(error.at(given.span.clone()).help("number the words from 0, with no gaps"));
        }
        match token::hex(text, 4) {
            Some(half) => halves.push((half, given.span.clone())),
            None if text.is_empty() => {}
            None => report.push(token::fault(text, 4).at(given.span.clone())),
        }
    }
    if report.has_errors() { Err(report) } else { Ok(halves) }
}
