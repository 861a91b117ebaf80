//! Parses values, sums and ranges.

use super::{Parsed, Parser};
use crate::designs::sequencer::pattern::glow::functions::Function;
use crate::designs::sequencer::pattern::glow::lexer::Token;
use crate::designs::sequencer::pattern::glow::syntax::{Expression, Interval, RESERVED, Term};
use crate::designs::sequencer::pattern::glow::values::{self, UNITS};
use crate::support::diagnostic::Diagnostic;

/// The most values in one expression.
const MAX_TERMS: usize = 64;

impl Parser<'_> {
    pub(super) fn range(&mut self) -> Parsed<Interval> {
        let range = Interval { first: self.expression()?, last: self.after("..")? };
        let is_literal = |expression: &Expression| matches!(expression.item, Term::Literal(_));
        let has_dash =
            matches!(&range.first.item, Term::Operation(from, '-', to) if is_literal(from) && is_literal(to));
        let has_third_dot = self.tokens[self.at - 1].text.starts_with('.');
        if (range.last.is_none() && (has_dash || self.peek().is("to"))) || has_third_dot {
            return Err(Diagnostic::error("a range is written with two dots")
                .at(self.spanned(range.first.span.start, ()).span)
                .help("write it like `1..5`"));
        }
        Ok(range)
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        self.terms = 0;
        self.operations(0)
    }

    /// Level 0 is sums, and level 1 products.
    fn operations(&mut self, level: usize) -> Parsed<Expression> {
        let start = self.peek().span.start;
        let operand = |parser: &mut Self| if level == 0 { parser.operations(1) } else { parser.term() };
        let mut left = operand(self)?;
        while let Some(operator) = ["+-", "*/%"][level].chars().find(|operator| self.accept(&operator.to_string())) {
            let right = operand(self)?;
            left = self.spanned(start, Term::Operation(Box::new(left), operator, Box::new(right)));
        }
        Ok(left)
    }

    /// Whether the next token is a `%` with a value after it, as against the unit of a percentage.
    fn is_remainder(&self) -> bool {
        let begins_value = |token: &Token| {
            let is_name = token.is_name() && !RESERVED.iter().any(|word| token.is(word));
            is_name || token.text.starts_with(|letter: char| letter.is_ascii_digit() || letter == '(')
        };
        self.peek().is("%") && self.tokens.get(self.at + 1).is_some_and(begins_value)
    }

    fn term(&mut self) -> Parsed<Expression> {
        self.terms += 1;
        let first = self.peek().clone();
        if self.terms > MAX_TERMS {
            return Err(Diagnostic::error("this sum is too long").at(first.span).help("name its parts with `let`"));
        }
        let term = if self.accept("(") {
            let inner = self.operations(0)?;
            self.one_of(&[")"]).map(|_| inner.item)?
        } else if let Some(function) = Function::named(first.text).filter(|_| self.tokens[self.at + 1].is("(")) {
            self.take();
            Term::Call(function, self.bracketed(|parser| parser.operations(0))?)
        } else if first.is_name() {
            Term::Name(self.take().text.to_lowercase())
        } else if first.text.starts_with(|letter: char| letter.is_ascii_digit() || letter == '#' || letter == '.')
            && first.text != ".."
        {
            self.take();
            let is_bare = first.text.parse::<f64>().is_ok();
            let percent = if self.is_remainder() { None } else { Some("%") };
            let unit = UNITS.iter().map(|&(unit, _)| unit).chain(percent).find(|unit| is_bare && self.accept(unit));
            let literal = values::literal(&format!("{}{}", first.text, unit.unwrap_or_default()));
            Term::Literal(literal.map_err(|error| error.at(first.span.clone()))?)
        } else {
            return Err(self.expected("a value"));
        };
        Ok(self.spanned(first.span.start, term))
    }
}
