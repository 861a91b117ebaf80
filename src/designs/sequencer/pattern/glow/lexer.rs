//! Cuts pattern-language text into tokens.

use crate::support::diagnostic::Span;

/// A name, a number with its unit, a `#` colour, `..`, or any other single character. The end of
/// the text is an empty token.
#[derive(Clone, Debug, PartialEq)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    /// Keywords may be in any letter case.
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn ends_statement(&self) -> bool {
        matches!(self.text, "" | "\n" | ";" | "}")
    }

    pub fn is_name(&self) -> bool {
        self.text.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')
    }

    pub fn described(&self) -> String {
        match self.text {
            "" => "the end of the file".to_owned(),
            "\n" => "the end of the line".to_owned(),
            text => format!("`{}`", text.chars().take(24).collect::<String>()),
        }
    }
}

pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut at = 0;
    while let Some(letter) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        // A colour never begins a line and never has a space in it, so `#` can mark a comment too.
        let begins_line = tokens.last().is_none_or(|last| last.text == "\n");
        if rest.starts_with("//") || (letter == '#' && (begins_line || !rest[1..].starts_with(is_word))) {
            at += rest.find('\n').unwrap_or(rest.len());
            continue;
        }
        let mut length = letter.len_utf8();
        if rest.starts_with("..") {
            length = 2;
        } else if is_word(letter) || letter == '#' || letter == '.' {
            let continues_token = |&(offset, next): &(usize, char)| {
                is_word(next) || (next == '.' && rest[offset + 1..].starts_with(|digit: char| digit.is_ascii_digit()))
            };
            length = rest
                .char_indices()
                .skip(1)
                .find(|next| !continues_token(next))
                .map_or(rest.len(), |(offset, _)| offset);
        }
        if letter == '\n' || !letter.is_whitespace() {
            tokens.push(Token { text: &rest[..length], span: at..at + length });
        }
        at += length;
    }
    tokens.push(Token { text: "", span: at..at });
    tokens
}
