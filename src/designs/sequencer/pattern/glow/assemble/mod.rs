//! Turns a parsed pattern into words: its structure and its settings.

mod lights;
mod timing;

use super::parser::{MAX_DEPTH, unknown_statement};
use super::scope::{Evaluated, Scope, fail};
use super::syntax::{Block, Expression, Interval, Name, Spanned, Statement};
use super::values::Value;
use crate::designs::sequencer::isa::{self, FADE_FLOORS, FADE_TOPS, Instruction};
use crate::designs::sequencer::pattern::Pattern;
use crate::designs::sequencer::strings::{Shape, Strings};
use crate::support::diagnostic::{Diagnostic, Span};

/// Pieces and `for` can multiply without making a word, so the statements run are limited too.
const MAX_STEPS: usize = 20_000;
/// The most names in force at once.
const MAX_NAMES: usize = 1000;

struct Assembler<'a> {
    pattern: Pattern,
    strings: Strings,
    scope: Scope,
    pieces: Vec<(&'a Name, &'a [Name], &'a Block)>,
    /// The brightness of statements that give none.
    brightness: u8,
    /// Frames are held back here.
    holding: bool,
    /// The statement being assembled.
    span: Span,
    steps: usize,
    depth: usize,
    /// How many `repeat` and `forever` blocks this is inside.
    loops: usize,
    runaway: bool,
}

pub fn assemble(program: &Block, mut pattern: Pattern, strings: Option<&Strings>) -> Pattern {
    pattern.declared = program.iter().find_map(|statement| match statement.item {
        Statement::Design(shape) => Some(shape),
        _ => None,
    });
    let strings = strings.copied().unwrap_or_else(|| Strings::standard(pattern.declared.unwrap_or(Shape::Ring)));
    let known = [("leds", strings.leds), ("last", strings.leds - 1), ("strings", strings.count)];
    let scope = Scope(known.map(|(name, value)| (name.to_owned(), Some(Value::Number(value as f64)))).to_vec());
    let mut assembler = Assembler {
        pattern,
        strings,
        scope,
        pieces: Vec::new(),
        brightness: u8::MAX,
        holding: false,
        span: 0..0,
        steps: 0,
        depth: 0,
        loops: 0,
        runaway: false,
    };
    assembler.block(program);
    assembler.pattern
}

impl<'a> Assembler<'a> {
    fn emit(&mut self, instruction: Instruction) {
        self.emit_word(instruction.encode());
    }

    fn emit_word(&mut self, word: u32) {
        match Instruction::decode(word) {
            Instruction::Hold => self.holding = true,
            Instruction::Show => self.holding = false,
            _ => {}
        }
        self.pattern.push(word, Some(self.span.clone()));
    }

    fn warn(&mut self, at: &Expression, message: String, help: &str) {
        self.pattern.report.push(Diagnostic::warning(message).at(at.span.clone()).help(help));
    }

    /// Counts a step against the limits. Gives false once one is passed, or there are too many errors.
    fn take_step(&mut self) -> bool {
        self.steps += 1;
        if !self.runaway
            && (self.steps > MAX_STEPS
                || self.depth > MAX_DEPTH + 1
                || self.scope.0.len() + self.pieces.len() > MAX_NAMES)
        {
            self.runaway = true;
            let error = Diagnostic::error("this expands to far more than a set can hold").at(self.span.clone());
            self.pattern
                .report
                .push(error.help("look for a piece that uses itself, or a `for` that should be a `repeat`"));
        }
        !self.runaway && !self.pattern.report.has_too_many_errors()
    }

    /// Names and `brightness` last to the end of their block. A piece can be used anywhere in its block.
    fn block(&mut self, block: &'a Block) {
        let (names, pieces, brightness, span) =
            (self.scope.0.len(), self.pieces.len(), self.brightness, self.span.clone());
        self.depth += 1;
        for statement in block {
            if let Statement::Define(name, parameters, body) = &statement.item
                && self.take_step()
            {
                if self.pieces[pieces..].iter().any(|(known, ..)| known.item == name.item) {
                    self.pattern.report.push(
                        Diagnostic::error(format!("`{}` is defined twice", name.item))
                            .at(name.span.clone())
                            .help("rename one of them"),
                    );
                }
                self.pieces.push((name, parameters, body));
            }
        }
        for statement in block {
            self.span = statement.span.clone();
            if !self.take_step() {
                break;
            } else if let Err(Some(error)) = self.statement(statement) {
                self.pattern.report.push(error);
            }
        }
        self.depth -= 1;
        self.scope.0.truncate(names);
        self.pieces.truncate(pieces);
        (self.brightness, self.span) = (brightness, span);
    }

    /// Runs a block with some more names in force.
    fn block_with(&mut self, names: Vec<(String, Option<Value>)>, block: &'a Block) {
        let before = self.scope.0.len();
        self.scope.0.extend(names);
        self.block(block);
        self.scope.0.truncate(before);
    }

    fn statement(&mut self, statement: &'a Spanned<Statement>) -> Evaluated<()> {
        match &statement.item {
            Statement::Design(_) | Statement::Define(..) => {}
            Statement::Call(name, arguments) => self.call(name, arguments)?,
            Statement::Repeat(count, body) => self.repeat(count.as_ref(), body)?,
            Statement::For(name, range, body) => {
                for value in self.values(range, "a count", 65_535)? {
                    if self.take_step() {
                        self.block_with(vec![(name.item.clone(), Some(Value::Number(value.into())))], body);
                    }
                }
            }
            Statement::Together(body) => self.together(|assembler| assembler.block(body)),
            other => self.simple(other)?,
        }
        Ok(())
    }

    /// A statement with no block in it. It is not inlined, to keep the recursion's stack frames small.
    #[inline(never)]
    fn simple(&mut self, statement: &Statement) -> Evaluated<()> {
        match statement {
            Statement::Plain(instruction) => self.emit(*instruction),
            Statement::Word(word) => self.emit_word(*word),
            Statement::Let(name, value) => {
                if self.loops > 0 && value.mentions(&name.item) {
                    let message = format!(
                        "`{}` is the same on every pass: a loop repeats its words, and works nothing out",
                        name.item
                    );
                    self.warn(value, message, "use `for i in 0..5 { }` to count, or `chase` to move along");
                }
                let value = self.scope.value(value);
                self.scope.0.push((name.item.clone(), value.clone().ok()));
                value?;
            }
            Statement::Brightness(level) => self.brightness = self.scope.brightness(level)?,
            Statement::Led { place, paint, brightness } => self.led(place, paint, brightness.as_ref())?,
            Statement::Gradient { leds, colors, brightness } => {
                self.gradient(leds.as_ref(), colors, brightness.as_ref())?
            }
            Statement::Palette(entry, color) => self.palette(entry, color)?,
            Statement::Pen(address) => {
                self.emit(Instruction::Pen { address: self.scope.integer(address, "an LED", 0..=255)? as u8 })
            }
            Statement::Wait(time) => self.wait(time)?,
            Statement::Chase { up, size } => {
                let size = size.as_ref().map_or(Ok(0), |size| self.scope.integer(size, "a chase's size", 1..=255))?;
                self.emit(Instruction::Chase { size: size as u8, zero: false, up: *up });
            }
            Statement::Sweep { width, brightness } => {
                let extra = self.scope.integer(width, "a sweep's width", 1..=isa::SWEEP_EXTRA.max() + 1)? as u8 - 1;
                self.emit(Instruction::Sweep { extra, brightness: self.brightness_or_default(brightness.as_ref())? });
            }
            Statement::Fade { floor, top, step } => {
                let floor = self.option(floor.as_ref(), "`from`", FADE_FLOORS)?;
                let (top, speed) = (
                    self.option(top.as_ref(), "`to`", FADE_TOPS)?,
                    self.option(step.as_ref(), "`step`", [1, 2, 4, 8])?,
                );
                self.emit(Instruction::Fade { floor, top, speed, on: true });
            }
            Statement::Points { only, listed, spread } => self.points(*only, listed, *spread)?,
            Statement::Timer { on, off, after } => {
                let [on, off, wait] = [on, off, after].map(|time| self.hours(time.as_ref()));
                self.emit(Instruction::Timer { on: on?, off: off?, wait: wait? });
            }
            _ => {}
        }
        Ok(())
    }

    fn call(&mut self, name: &Name, arguments: &[Expression]) -> Evaluated<()> {
        let Some(&(_, parameters, body)) = self.pieces.iter().rev().find(|(known, ..)| known.item == name.item) else {
            let pieces = self.pieces.iter().map(|(known, ..)| known.item.as_str());
            return Err(Some(unknown_statement(&name.item, pieces).at(name.span.clone())));
        };
        if parameters.len() != arguments.len() {
            let names: Vec<&str> = parameters.iter().map(|parameter| parameter.item.as_str()).collect();
            let error =
                Diagnostic::error(format!("`{}` takes {} values, not {}", name.item, names.len(), arguments.len()));
            return Err(Some(error.at(self.span.clone()).help(format!(
                "write it like `{}({})`",
                name.item,
                names.join(", ")
            ))));
        }
        let bound = parameters
            .iter()
            .zip(arguments)
            .map(|(parameter, argument)| Ok((parameter.item.clone(), Some(self.scope.value(argument)?))));
        let bound = bound.collect::<Evaluated<_>>()?;
        self.block_with(bound, body);
        Ok(())
    }

    /// Shows what `body` writes as one frame.
    fn together(&mut self, body: impl FnOnce(&mut Self)) {
        let is_outermost = !self.holding;
        if is_outermost {
            self.emit(Instruction::Hold);
        }
        body(self);
        if is_outermost {
            self.emit(Instruction::Show);
        }
    }

    /// Which of a field's four values is meant; the first if none is given.
    fn option(&self, given: Option<&Expression>, what: &str, options: [u8; 4]) -> Evaluated<u8> {
        let Some(given) = given else { return Ok(0) };
        let value = self.scope.value(given)?;
        match options.iter().position(|&option| value == Value::Number(option.into())) {
            Some(index) => Ok(index as u8),
            None => fail(given, format!("a fade has no such {what}"), format!("choose from {options:?}")),
        }
    }

    fn hours(&self, time: Option<&Expression>) -> Evaluated<u8> {
        let Some(time) = time else { return Ok(0) };
        let hours = self.scope.milliseconds(time)? / 3600e3;
        if hours.fract() != 0.0 || hours > isa::TIMER_ON.max().into() {
            return fail(time, "the timer counts whole hours, up to 31", "write one such as `6h`");
        }
        Ok(hours as u8)
    }

    fn points(&mut self, only: bool, listed: &[Interval], spread: bool) -> Evaluated<()> {
        // On a ring the word does nothing, and is kept as a star would have it.
        let count =
            if self.strings.shape == Shape::Star { self.strings } else { Strings::standard(Shape::Star) }.count as u32;
        let mut named: u32 = 0;
        for range in listed {
            named = self
                .values(range, "a point", count - 1)?
                .into_iter()
                .fold(named, |named, point| named | 1 << (count - 1 - point));
        }
        let mask = if only { !named & isa::POINTS_MASK.max() } else { named };
        self.emit(Instruction::Points { spread, mask: mask as u16 });
        Ok(())
    }

    /// Each value of a range, in its own order, which may be downward.
    fn values(&self, range: &Interval, what: &str, max: u32) -> Evaluated<Vec<u32>> {
        let first = self.scope.integer(&range.first, what, 0..=max)?;
        let last = range.last.as_ref().map_or(Ok(first), |last| self.scope.integer(last, what, 0..=max))?;
        Ok(if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() })
    }
}
