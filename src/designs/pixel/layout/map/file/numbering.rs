//! What a table's column of numbers or names says of the LEDs' order on the wire.

use super::cells::Placements;
use super::{Contents, Coordinates};
use crate::support::diagnostic::Diagnostic;

/// `indexes` rise, and each belongs to one of the points. A gap in them is an LED with no place, unless they are mere
/// labels. A camera's scan counts from 0, and may have missed the first LEDs and the last too.
pub fn with_gaps(
    coordinates: Coordinates,
    indexes: &[u64],
    is_scan: bool,
    count: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Contents {
    let (Some(&first), Some(&last)) = (indexes.first(), indexes.last()) else { return Contents::Points(coordinates) };
    let steps: Vec<u64> = indexes.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let (has_gaps, has_all) = (steps.iter().any(|&step| step > 1), indexes.len() == count);
    if !is_scan && (!has_gaps || (has_all && steps.iter().all(|&step| step == steps[0]))) {
        return Contents::Points(coordinates);
    }
    if !is_scan && has_all && last - first >= 2 * count as u64 {
        let warning = Diagnostic::warning("the indexes have wide gaps, so they are taken to give only the order");
        warnings.push(
            warning
                .help(format!("if the wire has LEDs in the gaps, set `leds` to at least {}", last.saturating_add(1))),
        );
        return Contents::Points(coordinates);
    }
    let first_number = usize::from(!is_scan && first > 0 && (first == 1 || last == count as u64));
    let leds = indexes.iter().map(|&index| index as usize - first_number);
    let Coordinates { dimensions, points } = coordinates;
    Contents::Numbered(Placements { first_number, places: leds.zip(points).collect(), dimensions, grid: None })
}

/// The numbers in names such as D1 and D10, if all have the same letters and then a number of their own.
pub fn in_names(names: &[&str]) -> Option<Vec<u64>> {
    let letters = names.first()?.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let numbers: Vec<u64> = names.iter().map(|name| name.strip_prefix(letters)?.parse().ok()).collect::<Option<_>>()?;
    let are_distinct = numbers.iter().collect::<std::collections::BTreeSet<_>>().len() == numbers.len();
    (letters.contains(char::is_alphabetic) && are_distinct).then_some(numbers)
}
