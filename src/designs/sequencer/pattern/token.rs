//! What a piece of text in a hex pattern file is.

use crate::support::diagnostic::Diagnostic;

/// The text without a `0x` before it or underscores in it.
fn digits(token: &str) -> String {
    let token = token.strip_prefix("0x").or_else(|| token.strip_prefix("0X")).unwrap_or(token);
    token.replace('_', "")
}

/// The value of exactly `count` hex digits.
pub fn hex(token: &str, count: usize) -> Option<u32> {
    let digits = digits(token);
    let is_hex = digits.len() == count && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    if is_hex { u32::from_str_radix(&digits, 16).ok() } else { None }
}

/// Splits `address:word`.
pub fn addressed(token: &str) -> (Option<&str>, &str) {
    token.split_once(':').map_or((None, token), |(address, word)| (Some(address), word))
}

/// Whether an address, in hex or decimal, is that of word number `index`.
pub fn is_address_of(address: &str, index: usize) -> bool {
    [16, 10].into_iter().any(|radix| usize::from_str_radix(&digits(address), radix) == Ok(index))
}

pub fn is_number(token: &str) -> bool {
    !token.is_empty() && token.bytes().all(|digit| digit.is_ascii_digit())
}

/// Whether the text begins with what a spreadsheet puts for a formula that failed.
pub fn is_spreadsheet_error(text: &str) -> bool {
    ["#REF!", "#NAME?", "#VALUE!", "#N/A", "#NUM!", "#DIV/0!", "#NULL!"].iter().any(|error| text.starts_with(error))
}

fn is_scientific(token: &str) -> bool {
    let token = token.to_uppercase();
    token
        .split_once("E+")
        .is_some_and(|(mantissa, exponent)| is_number(exponent) && is_number(&mantissa.replace(['.', ','], "")))
}

/// Whether it was surely meant as a word, though it may have a typo in it.
pub fn resembles_word(token: &str) -> bool {
    let digits = digits(addressed(token).1);
    let length = digits.chars().count();
    let fitting = digits.chars().filter(|&letter| letter.is_ascii_hexdigit() || matches!(letter, 'O' | 'o')).count();
    let has_digit = digits.chars().any(|letter| letter.is_ascii_digit());
    is_scientific(token)
        || is_spreadsheet_error(token)
        || (length >= 7 && (fitting == length || (fitting + 1 == length && has_digit && !digits.starts_with('#'))))
}

/// Says what is wrong with a token that should have been a word of `count` digits.
pub fn fault(token: &str, count: usize) -> Diagnostic {
    const RETYPE: &str = "format the column as text, and type the word again";
    let digits = digits(token);
    let shown: String = token.chars().take(24).collect();
    let stray = digits.chars().find(|letter| !letter.is_ascii_hexdigit());
    match stray {
        _ if is_spreadsheet_error(token) => Diagnostic::error(format!("the spreadsheet has the error `{shown}` in place of a word")).help("mend its formula, and save it again"),
        _ if is_scientific(token) => {
            Diagnostic::error(format!("a spreadsheet has turned this word into the number `{shown}`, in scientific notation")).help(RETYPE)
        }
        Some('O' | 'o') if resembles_word(token) || count < 8 => Diagnostic::error(format!("`{shown}` has a letter O in it")).help("type a zero in its place"),
        Some(letter) => Diagnostic::error(format!("`{shown}` is not a word: {letter:?} is not a hex digit"))
            .help(format!("a word is {count} of 0-9 and A-F; a comment begins with //; the pattern language needs a name ending in .glow")),
        None if digits.len() < count && is_number(token) => Diagnostic::error(format!("`{shown}` has {} of a word's {count} digits", digits.len()))
            .help(format!("write all {count}, with no prefix but 0x. A spreadsheet drops leading zeros and reads E as an exponent: there, {RETYPE}")),
        None => Diagnostic::error(format!("`{shown}` has {} digits", digits.len())).help(format!("a word has exactly {count}")),
    }
}
