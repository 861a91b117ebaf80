//! Numbers as spreadsheets write them, with a point or a comma before the decimals, and perhaps marks between thousands.

/// Marks that only ever stand between thousands: spaces of three widths, and apostrophes.
const THOUSANDS_MARKS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// It can be read in only one way. `decimal_mark` is what its spelling shows the file to use, if anything.
    Clear { value: f64, decimal_mark: Option<char> },
    /// Such as `1,200`, whose one `mark` may stand before the decimals or between thousands.
    Ambiguous { mark: char, as_decimal: f64, as_thousands: f64 },
}

pub fn other_mark(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// The digits of a whole number such as `12,345,678`, if `marks` divide it into thousands.
fn ungrouped(text: &str, marks: &[char]) -> Option<String> {
    let groups: Vec<&str> = text.trim_start_matches(['-', '+']).split(marks).collect();
    let is_grouped = groups.len() > 1
        && (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3)
        && groups.iter().all(|group| group.bytes().all(|digit| digit.is_ascii_digit()));
    is_grouped.then(|| text.replace(marks, ""))
}

/// The value of a number, given which mark stands before its decimals.
fn value(text: &str, decimal_mark: char) -> Option<f64> {
    let (whole, decimals) = text.split_once(decimal_mark).map_or((text, None), |(whole, rest)| (whole, Some(rest)));
    let digits = ungrouped(whole, &[other_mark(decimal_mark)]).or_else(|| ungrouped(whole, &THOUSANDS_MARKS));
    let whole = digits.as_deref().unwrap_or(whole);
    if whole.contains(other_mark(decimal_mark)) {
        return None;
    }
    let plain = decimals.map_or(whole.to_owned(), |decimals| format!("{whole}.{decimals}"));
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

pub fn parse(text: &str) -> Option<Number> {
    let text = text.replace('−', "-");
    match (value(&text, '.'), value(&text, ',')) {
        (None, None) => None,
        (Some(value), None) => Some(Number::Clear { value, decimal_mark: Some('.') }),
        (None, Some(value)) => Some(Number::Clear { value, decimal_mark: Some(',') }),
        (Some(with_point), Some(with_comma)) if text.contains('.') => {
            Some(Number::Ambiguous { mark: '.', as_decimal: with_point, as_thousands: with_comma })
        }
        (Some(with_point), Some(with_comma)) if text.contains(',') => {
            Some(Number::Ambiguous { mark: ',', as_decimal: with_comma, as_thousands: with_point })
        }
        (Some(value), Some(_)) => Some(Number::Clear { value, decimal_mark: None }),
    }
}
