//! Characters that come with text pasted from a web page or a word processor, and only look like the language's.

use crate::support::diagnostic::Diagnostic;
use unicode_normalization::UnicodeNormalization;

/// Some characters, what they are called, and what to type in their place.
const LOOKALIKES: [(&str, &str, &str); 17] = [
    ("\u{2013}", "an en dash", "-"),
    ("\u{2014}\u{2015}", "an em dash", "-"),
    ("\u{2212}", "a typeset minus sign", "-"),
    ("\u{2010}\u{2011}\u{2012}", "a typeset hyphen", "-"),
    ("\u{D7}\u{B7}\u{2217}\u{22C5}", "a multiplication sign", "*"),
    ("\u{F7}\u{2044}\u{2215}", "a division sign", "/"),
    ("\u{2264}", "a less-or-equal sign", "<="),
    ("\u{2265}", "a greater-or-equal sign", ">="),
    ("\u{2260}", "a not-equal sign", "!="),
    ("\u{21D2}\u{2192}", "an arrow", "=>"),
    ("\u{B2}", "a raised 2", " ** 2"),
    ("\u{B3}", "a raised 3", " ** 3"),
    ("\u{2018}\u{2019}\u{201C}\u{201D}", "a curly quotation mark", ""),
    ("\u{200B}", "a zero-width space", ""),
    ("\u{200C}\u{200D}\u{2060}\u{FEFF}", "an invisible joiner", ""),
    ("\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{202D}\u{202E}", "an invisible direction mark", ""),
    ("\u{AD}", "a soft hyphen", ""),
];

/// The error for a character that has no place in code, without its position. `None` for ASCII and for letters.
pub fn foreign(character: char) -> Option<Diagnostic> {
    let plain: String = character.nfkc().collect();
    let (name, replacement) = match LOOKALIKES.iter().find(|(characters, ..)| characters.contains(character)) {
        Some(&(_, name, replacement)) => (name.to_owned(), replacement),
        None if character.is_ascii_graphic() || character.is_ascii_whitespace() => return None,
        None if character.is_whitespace() => ("a special kind of space".to_owned(), " "),
        None if character.is_control() => ("a control character".to_owned(), ""),
        None if plain.is_ascii() => (format!("a lookalike of `{plain}`"), plain.as_str()),
        None if character.is_alphanumeric() => return None,
        None => (format!("the symbol `{character}`"), ""),
    };
    let help = match replacement {
        "" => "delete it, or type the line again".to_owned(),
        " " => "type an ordinary space in its place".to_owned(),
        _ => format!("type `{}` in its place", replacement.trim_start()),
    };
    let code = u32::from(character);
    Some(Diagnostic::error(format!("here is {name} (U+{code:04X}), which is not part of the language")).help(help))
}

/// The error for the first such character outside the comments of a text that did not parse. The grammar takes
/// special spaces in most places, so those are blamed last, and only on `faulty_line`, which counts from 0.
pub fn first_foreign(text: &str, faulty_line: usize) -> Option<Diagnostic> {
    let (mut offset, mut line, mut space) = (0, 0, None);
    while let Some(character) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let length = if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").map_or(rest.len(), |end| end + "/**/".len())
        } else {
            character.len_utf8()
        };
        match foreign(character).map(|error| error.at(offset..offset + length)) {
            Some(error) if !character.is_whitespace() => return Some(error),
            Some(error) if line == faulty_line => space = Some(error),
            _ => {}
        }
        line += rest[..length].matches('\n').count();
        offset += length;
    }
    space
}
