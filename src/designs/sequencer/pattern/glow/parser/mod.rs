//! Parses the pattern language. A bad statement is reported and skipped, so one run finds them all.

mod expression;
mod hints;

pub use hints::unknown_statement;

use super::lexer::{self, Token};
use super::syntax::{Block, Expression, Name, Paint, Place, RESERVED, STATEMENTS, Spanned, Statement};
use crate::designs::sequencer::isa::{Instruction, SET_WORDS};
use crate::designs::sequencer::pattern::token;
use crate::designs::sequencer::strings::Shape;
use crate::led::named;
use crate::support::diagnostic::{Diagnostic, Report};

type Parsed<T> = Result<T, Diagnostic>;

/// The deepest nesting of blocks. A set has room for no more loops than this.
pub const MAX_DEPTH: usize = 256;

pub fn parse(text: &str, report: &mut Report) -> Block {
    let mut parser = Parser { tokens: lexer::tokens(text), at: 0, depth: 0, terms: 0, report };
    let mut program = parser.statements();
    while parser.accept("}") {
        let stray = parser.tokens[parser.at - 1].span.clone();
        parser.report.push(
            Diagnostic::error("this `}` closes nothing").at(stray).help("remove it, or add the `{` that it belongs to"),
        );
        program.extend(parser.statements());
    }
    program
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    depth: usize,
    terms: usize,
    report: &'a mut Report,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &Token<'a> {
        &self.tokens[self.at]
    }

    fn take(&mut self) -> Token<'a> {
        let token = self.peek().clone();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    fn accept(&mut self, keyword: &str) -> bool {
        let is_next = self.peek().is(keyword);
        if is_next {
            self.take();
        }
        is_next
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = self.peek();
        let span = if found.text == "\n" { found.span.start..found.span.start } else { found.span.clone() };
        Diagnostic::error(format!("expected {what}, not {}", found.described())).at(span)
    }

    /// Takes whichever of the keywords comes next.
    fn one_of(&mut self, keywords: &[&'static str]) -> Parsed<&'static str> {
        keywords.iter().copied().find(|keyword| self.accept(keyword)).ok_or_else(|| {
            let choices: Vec<String> = keywords.iter().map(|keyword| format!("`{keyword}`")).collect();
            let error = self.expected(&choices.join(" or "));
            if self.peek().is_name() {
                error.suggest(self.peek().text, keywords.iter().copied(), "see docs/language.md")
            } else {
                error
            }
        })
    }

    fn spanned<T>(&self, start: usize, item: T) -> Spanned<T> {
        Spanned { item, span: start..self.tokens[self.at.saturating_sub(1)].span.end.max(start) }
    }

    fn statements(&mut self) -> Block {
        let mut block = Block::new();
        loop {
            while self.accept("\n") || self.accept(";") {}
            if self.peek().ends_statement() {
                return block;
            }
            let first = self.peek().clone();
            let parsed = self.statement().and_then(|statement| {
                let has_block = self.tokens[self.at - 1].text == "}";
                if has_block || self.peek().ends_statement() {
                    Ok(statement)
                } else {
                    Err(self.expected("the end of the line"))
                }
            });
            match parsed {
                // A block's span is only its keyword, so that a message does not quote the whole block.
                Ok(statement) if self.tokens[self.at - 1].text == "}" => {
                    block.push(Spanned { item: statement, span: first.span })
                }
                Ok(statement) => block.push(self.spanned(first.span.start, statement)),
                Err(mut error) => {
                    error.help =
                        error.help.or_else(|| hints::usage(&first).map(|usage| format!("write it like `{usage}`")));
                    self.report.push(error);
                    self.skip_statement();
                    if self.report.has_too_many_errors() {
                        self.at = self.tokens.len() - 1;
                    }
                }
            }
        }
    }

    /// Goes on to the next statement, looking inside any block for more mistakes.
    fn skip_statement(&mut self) {
        while !self.peek().ends_statement() {
            if self.peek().text == "{" {
                if let Err(error) = self.block() {
                    self.report.push(error);
                }
            } else {
                self.take();
            }
        }
    }

    fn block(&mut self) -> Parsed<Block> {
        let line_ends = self.tokens[self.at..].iter().take_while(|token| token.text == "\n").count();
        if self.tokens[self.at + line_ends].text == "{" {
            self.at += line_ends;
        }
        let opening = self.peek().span.clone();
        self.one_of(&["{"])?;
        if self.depth == MAX_DEPTH {
            self.at = self.tokens.len() - 1;
            self.depth += 1;
            return Err(Diagnostic::error(format!("blocks are nested more than {MAX_DEPTH} deep"))
                .at(opening)
                .help("look for a missing `}`"));
        }
        self.depth += 1;
        let block = self.statements();
        if self.depth <= MAX_DEPTH {
            self.depth -= 1;
            if !self.accept("}") {
                self.report.push(Diagnostic::error("this `{` is never closed").at(opening).help("add a `}`"));
            }
        }
        Ok(block)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let plain = |instruction: Instruction| Ok(Statement::Plain(instruction));
        if !self.peek().is_name() {
            let help = if token::hex(self.peek().text, 8).is_some() {
                "put `word` before a raw word"
            } else {
                "a line begins with a word such as `led` or `wait`"
            };
            return Err(self.expected("a statement").help(help));
        }
        let first = self.take();
        match first.text.to_lowercase().as_str() {
            "blackout" => plain(Instruction::Blackout),
            "finish" => plain(Instruction::Finish),
            "hold" => plain(Instruction::Hold),
            "show" => plain(Instruction::Show),
            "rainbow" => plain(Instruction::Rainbow { on: !self.accept("off") }),
            "wait" if self.accept("random") => plain(Instruction::Delay { count: 0 }),
            "wait" => Ok(Statement::Wait(self.expression()?)),
            "word" if self.peek().ends_statement() => Err(self.expected("8 hex digits")),
            "word" => {
                let word = self.take();
                token::hex(word.text, 8).map(Statement::Word).ok_or_else(|| token::fault(word.text, 8).at(word.span))
            }
            "design" => {
                Ok(Statement::Design(if self.one_of(&["ring", "star"])? == "ring" { Shape::Ring } else { Shape::Star }))
            }
            "let" => Ok(Statement::Let(self.name()?, self.one_of(&["="]).and_then(|_| self.expression())?)),
            "define" => Ok(Statement::Define(self.name()?, self.bracketed(Self::name)?, self.block()?)),
            "brightness" => Ok(Statement::Brightness(self.expression()?)),
            "led" => Ok(Statement::Led { place: self.place()?, paint: self.paint()?, brightness: self.after("at")? }),
            "gradient" => {
                let leds = if self.accept("all") { None } else { Some(self.range()?) };
                Ok(Statement::Gradient {
                    leds,
                    colors: self.list("to", Self::expression)?,
                    brightness: self.after("at")?,
                })
            }
            "pen" => Ok(Statement::Pen(self.expression()?)),
            "chase" => self.chase(),
            "sweep" => Ok(Statement::Sweep { width: self.expression()?, brightness: self.after("at")? }),
            "fade" if self.accept("off") => plain(Instruction::Fade { floor: 0, top: 0, speed: 0, on: false }),
            "fade" => {
                Ok(Statement::Fade { floor: self.after("from")?, top: self.after("to")?, step: self.after("step")? })
            }
            "palette" => Ok(Statement::Palette(self.expression()?, self.expression()?)),
            "points" => {
                let choice = self.one_of(&["all", "none", "except", "only"])?;
                let listed =
                    if matches!(choice, "except" | "only") { self.list(",", Self::range)? } else { Vec::new() };
                Ok(Statement::Points { only: matches!(choice, "none" | "only"), listed, spread: self.accept("spread") })
            }
            "timer" => {
                Ok(Statement::Timer { on: self.after("on")?, off: self.after("off")?, after: self.after("after")? })
            }
            "repeat" => {
                let count = self.expression()?;
                self.accept("times");
                Ok(Statement::Repeat(Some(count), self.block()?))
            }
            "forever" => Ok(Statement::Repeat(None, self.block()?)),
            "for" => Ok(Statement::For(self.name()?, self.one_of(&["in"]).and_then(|_| self.range())?, self.block()?)),
            "together" => Ok(Statement::Together(self.block()?)),
            name if self.peek().ends_statement() || self.peek().is("(") => {
                Ok(Statement::Call(Name { item: name.to_owned(), span: first.span }, self.bracketed(Self::expression)?))
            }
            name => Err(unknown_statement(name, std::iter::empty()).at(first.span)),
        }
    }

    fn chase(&mut self) -> Parsed<Statement> {
        let choice = self.one_of(&["up", "down", "reset"])?;
        if choice == "reset" {
            return Ok(Statement::Plain(Instruction::Chase { size: 0, zero: true, up: false }));
        }
        let size = if self.accept("by") || !self.peek().ends_statement() { Some(self.expression()?) } else { None };
        Ok(Statement::Chase { up: choice == "up", size })
    }

    fn place(&mut self) -> Parsed<Place> {
        Ok(if self.accept("all") {
            Place::All
        } else if self.accept("anywhere") {
            Place::Anywhere
        } else if self.accept("next") {
            Place::Next(self.expression()?)
        } else {
            Place::Listed(self.list(",", Self::range)?)
        })
    }

    fn paint(&mut self) -> Parsed<Paint> {
        match ["current", "random", "different"].into_iter().find(|keyword| self.accept(keyword)) {
            Some(choice) => Ok(Paint::Drawn { new: choice != "current", no_repeat: choice == "different" }),
            None if self.peek().ends_statement() => Err(self.expected("a colour")),
            None => {
                let color = self.expression()?;
                let joined = format!("{}{}", self.tokens[self.at - 1].text, self.peek().text).to_lowercase();
                if self.peek().is_name() && named::named(&joined).is_some() {
                    return Err(Diagnostic::error("a colour's name is one word")
                        .at(color.span)
                        .help(format!("write `{joined}`")));
                }
                Ok(Paint::Color(color))
            }
        }
    }

    /// The expression after a keyword that may be left out.
    fn after(&mut self, keyword: &str) -> Parsed<Option<Expression>> {
        if self.accept(keyword) { self.expression().map(Some) } else { Ok(None) }
    }

    fn list<T>(&mut self, separator: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(separator) {
            items.push(item(self)?);
            if items.len() > SET_WORDS {
                return Err(Diagnostic::error("this list is longer than a set")
                    .at(self.peek().span.clone())
                    .help("use a range or a loop"));
            }
        }
        Ok(items)
    }

    /// A list in round brackets, which may be left out if it is empty.
    fn bracketed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.accept("(") || self.accept(")") {
            return Ok(Vec::new());
        }
        let items = self.list(",", item)?;
        self.one_of(&[")"]).map(|_| items)
    }

    fn name(&mut self) -> Parsed<Name> {
        let name = self.peek().text.to_lowercase();
        if !self.peek().is_name() {
            return Err(self.expected("a name"));
        }
        let span = self.take().span;
        if STATEMENTS.contains(&name.as_str()) || RESERVED.contains(&name.as_str()) {
            return Err(Diagnostic::error(format!("`{name}` is a word of the language"))
                .at(span)
                .help("choose another name"));
        }
        Ok(Name { item: name, span })
    }
}
