//! What a table's column of numbers or names says of the LEDs' order on the wire.

use crate::support::diagnostic::Diagnostic;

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
pub fn natural_key(name: &str) -> Vec<(&str, Option<u64>)> {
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
pub fn in_names(names: &[&str]) -> Option<Vec<u64>> {
    let letters = natural_key(names.first()?).first()?.0;
    let numbers: Vec<u64> = names.iter().map(|name| name.strip_prefix(letters)?.parse().ok()).collect::<Option<_>>()?;
    (numbers.iter().collect::<std::collections::BTreeSet<_>>().len() == numbers.len()).then_some(numbers)
}
