//! A parsed pattern.

use super::functions::Function;
use super::values::Value;
use crate::designs::sequencer::isa::Instruction;
use crate::designs::sequencer::strings::Shape;
use crate::support::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Spanned<T> {
    pub item: T,
    pub span: Span,
}

pub type Name = Spanned<String>;
pub type Expression = Spanned<Term>;
pub type Block = Vec<Spanned<Statement>>;

#[derive(Clone, Debug)]
pub enum Term {
    Literal(Value),
    Name(String),
    Operation(Box<Expression>, char, Box<Expression>),
    Call(Function, Vec<Expression>),
}

impl Expression {
    pub fn mentions(&self, name: &str) -> bool {
        match &self.item {
            Term::Literal(_) => false,
            Term::Name(own) => own == name,
            Term::Operation(left, _, right) => left.mentions(name) || right.mentions(name),
            Term::Call(_, arguments) => arguments.iter().any(|argument| argument.mentions(name)),
        }
    }
}

/// One value, or those from a first to a last, both included.
#[derive(Clone, Debug)]
pub struct Interval {
    pub first: Expression,
    pub last: Option<Expression>,
}

#[derive(Clone, Debug)]
pub enum Place {
    All,
    Anywhere,
    /// So many LEDs from the pen.
    Next(Expression),
    Listed(Vec<Interval>),
}

#[derive(Clone, Debug)]
pub enum Paint {
    Color(Expression),
    /// From the palette.
    Drawn {
        new: bool,
        no_repeat: bool,
    },
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// One that has no operands.
    Plain(Instruction),
    Word(u32),
    Design(Shape),
    Let(Name, Expression),
    Define(Name, Vec<Name>, Block),
    Call(Name, Vec<Expression>),
    Brightness(Expression),
    Led {
        place: Place,
        paint: Paint,
        brightness: Option<Expression>,
    },
    Gradient {
        leds: Option<Interval>,
        colors: Vec<Expression>,
        brightness: Option<Expression>,
    },
    Pen(Expression),
    Wait(Expression),
    Chase {
        up: bool,
        size: Option<Expression>,
    },
    Sweep {
        width: Expression,
        brightness: Option<Expression>,
    },
    Fade {
        floor: Option<Expression>,
        top: Option<Expression>,
        step: Option<Expression>,
    },
    Palette(Expression, Expression),
    /// With `only`, the listed points are the lit ones; otherwise the blocked ones.
    Points {
        only: bool,
        listed: Vec<Interval>,
        spread: bool,
    },
    Timer {
        on: Option<Expression>,
        off: Option<Expression>,
        after: Option<Expression>,
    },
    /// With no count, for ever.
    Repeat(Option<Expression>, Block),
    For(Name, Interval, Block),
    Together(Block),
}

pub const STATEMENTS: [&str; 23] = [
    "led",
    "wait",
    "repeat",
    "forever",
    "for",
    "together",
    "blackout",
    "chase",
    "fade",
    "rainbow",
    "gradient",
    "sweep",
    "palette",
    "points",
    "timer",
    "brightness",
    "let",
    "define",
    "design",
    "hold",
    "show",
    "pen",
    "finish",
];

/// Words that cannot be a user's names, beside those that begin statements.
pub const RESERVED: [&str; 17] = [
    "word",
    "all",
    "anywhere",
    "next",
    "random",
    "different",
    "current",
    "at",
    "to",
    "from",
    "step",
    "spread",
    "on",
    "off",
    "after",
    "in",
    "by",
];
