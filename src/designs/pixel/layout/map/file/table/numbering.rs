//! What a table's column of numbers or names says of the LEDs' order on the wire.

use super::{Row, index_of};
use crate::support::diagnostic::Diagnostic;

/// Gives the indexes in their order. Leaves the rows as they are, with a warning, unless each has one of its own.
pub fn sort_by_index(rows: &mut [Row], column: usize, warnings: &mut Vec<Diagnostic>) -> Option<Vec<u64>> {
    let mut seen = std::collections::BTreeSet::new();
    if let Some(row) = rows.iter().find(|row| !index_of(row, column).is_some_and(|index| seen.insert(index))) {
        warnings.push(
            Diagnostic::warning("this row's index is missing or repeated, so the rows are taken in the file's order")
                .at(row.span.clone())
                .help("give each LED a whole number of its own, or remove that column"),
        );
        return None;
    }
    rows.sort_by_cached_key(|row| index_of(row, column));
    Some(seen.into_iter().collect())
}

/// Programs sort D10 before D2, and that is undone. Any other order may be the wire's, so it stays, with a warning if it
/// is doubtful. Gives the names' numbers, if those then rise.
pub fn sort_by_names(rows: &mut [Row], column: usize, warnings: &mut Vec<Diagnostic>) -> Option<Vec<u64>> {
    let names: Vec<&str> = rows.iter().map(|row| row.cells.get(column).map(String::as_str)).collect::<Option<_>>()?;
    let numbers = in_names(&names);
    if let Some(mut numbers) = numbers.clone().filter(|numbers| names.is_sorted() || numbers.is_sorted()) {
        rows.sort_by_cached_key(|row| natural_key(&row.cells[column])[0].1);
        numbers.sort_unstable();
        return Some(numbers);
    }
    let is_misplaced =
        |pair: &[&str]| (numbers.is_some() || pair[0] < pair[1]) && natural_key(pair[0]) > natural_key(pair[1]);
    let below = &rows[names.windows(2).position(is_misplaced)? + 1];
    warnings.push(
        Diagnostic::warning(
            "this LED's name has a lower number than the one above; the rows are taken in the file's order",
        )
        .at(below.span.clone())
        .help("add a column `index` that gives each LED's number on the wire"),
    );
    None
}

/// The number of the wire's first LED, if these rising `indexes` are the LEDs' own numbers, so that a gap is an LED with
/// no place. Otherwise they give only the order. A camera's scan counts from 0, and may have missed any LED.
pub fn first_number(indexes: &[u64], is_scan: bool, count: usize, warnings: &mut Vec<Diagnostic>) -> Option<usize> {
    let (first, last, count) = (*indexes.first()?, *indexes.last()?, count as u64);
    let steps: Vec<u64> = indexes.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let (has_gaps, is_even) = (steps.iter().any(|&step| step > 1), steps.iter().all(|&step| step == steps[0]));
    let has_all = indexes.len() as u64 == count;
    let counted_from = Some(usize::from(!is_scan && first > 0 && (first == 1 || last == count)));
    let mut doubt = |message: String| {
        let help =
            format!("if the wire has LEDs that are not listed, set `leds` to at least {}", last.saturating_add(1));
        warnings.push(Diagnostic::warning(message).help(help));
    };
    match (has_all, has_gaps) {
        (false, _) if is_scan => counted_from,
        (false, true) if last < 2 * count || !is_even => counted_from,
        (false, false) if first > 1 && last <= count => counted_from,
        (false, _) => None,
        (true, false) => {
            if first > u64::from(!is_scan) && first <= count {
                doubt(format!("the indexes begin at {first}, which is taken as the wire's first LED"));
            }
            None
        }
        (true, true) if is_scan || (!is_even && last < 2 * count) => counted_from,
        (true, true) => {
            if !is_even {
                doubt("the indexes go far beyond the count of LEDs, so they are taken to give only the order".into());
            }
            None
        }
    }
}

/// A name as its runs of other letters, each with the number that follows it. By this, D2 comes before D10.
fn natural_key(name: &str) -> Vec<(&str, Option<u64>)> {
    let (mut key, mut rest) = (Vec::new(), name);
    while !rest.is_empty() {
        let (letters, after) = rest.split_at(rest.find(|letter: char| letter.is_ascii_digit()).unwrap_or(rest.len()));
        let (digits, after) =
            after.split_at(after.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(after.len()));
        key.push((letters, digits.parse().ok()));
        rest = after;
    }
    key
}

/// The numbers in names such as D1 and D10, if all have the same letters and then a number of their own.
fn in_names(names: &[&str]) -> Option<Vec<u64>> {
    let letters = natural_key(names.first()?).first()?.0;
    let numbers: Vec<u64> = names.iter().map(|name| name.strip_prefix(letters)?.parse().ok()).collect::<Option<_>>()?;
    (numbers.iter().collect::<std::collections::BTreeSet<_>>().len() == numbers.len()).then_some(numbers)
}
