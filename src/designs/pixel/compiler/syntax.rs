//! The syntax tree.
//!
//! The parser makes a [`Module`], whose expressions hold [`Name`]s as they are spelled. The binder adds modules to a
//! [`Tree`], whose expressions hold [`Variable`]s. The names that a tree keeps are only for messages and listings.

use crate::designs::pixel::isa::{ColorPart, Fixed, HaltReason, Opcode, Port};
use crate::support::diagnostic::{Diagnostic, Span};

pub type FunctionId = usize;
pub type GlobalId = usize;

/// A name that has not been bound yet.
#[derive(Clone, Debug)]
pub enum Name {
    Plain(String),
    /// The `sort` of `a.sort()`.
    Method(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Global(GlobalId),
    /// By its slot in its function. The parameters come first.
    Local(usize),
    /// One of the processor's own registers, which only the library can name.
    Register(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plain(Opcode),
    ShiftLeft,
    ShiftRight,
    Power,
    /// `Less` or `Equal`, perhaps with its operands exchanged, and perhaps negated.
    Compare {
        opcode: Opcode,
        exchanged: bool,
        negated: bool,
    },
}

/// One of a matrix's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// It stays the same for runs of LEDs.
    Slow,
    /// It changes from each LED to the next.
    Fast,
}

/// What only the library can say, as `$min(a, b)` and the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    Compute(Opcode),
    Color(ColorPart),
    /// `$eachLed(f, columns, count)` calls `f` for every LED of a pass, and gives the cycles that the frame lasted. The last two
    /// are for [`Routine::columns`](super::ir::Routine::columns) and [`Routine::leds`](super::ir::Routine::leds), and may be left out.
    EachLed,
    /// Paints one more LED with the present colour.
    PaintNow,
    /// Whether its argument is known when the effect is compiled.
    IsConstant,
    /// Whether the program may spend words on speed.
    IsEager,
    /// `if ($rarely(test))` says that the test seldom holds.
    Rarely,
    /// Gives its argument, which is this coordinate of the LED.
    Coordinate(Axis),
    Input(Port),
    Output(Port),
    Halt(HaltReason),
}

#[derive(Clone, Debug)]
pub struct Expression<V = Variable> {
    pub kind: Kind<V>,
    /// `None` in the library.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum Kind<V = Variable> {
    Number(Fixed),
    Variable(V),
    Function(FunctionId),
    Array(Vec<Expression<V>>),
    /// An array and an index.
    Element(Box<[Expression<V>; 2]>),
    Binary(Operator, Box<[Expression<V>; 2]>),
    /// `||` if `true`, and `&&` if not.
    Logical(bool, Box<[Expression<V>; 2]>),
    Conditional(Box<[Expression<V>; 3]>),
    /// A variable or an element, and a value. With `is_postfix`, it is `x++` or `x--`.
    Assign {
        operator: Option<Operator>,
        is_postfix: bool,
        parts: Box<[Expression<V>; 2]>,
    },
    /// The function, then its arguments.
    Call(Vec<Expression<V>>),
    /// As the function of a call: a variable, and the built-in whose name it has taken. The built-in is called
    /// while the variable holds no function, because published patterns write `var time = time(0.1)`.
    Shadowing(Box<[Expression<V>; 2]>),
    Intrinsic(Intrinsic, Vec<Expression<V>>),
    Sequence(Vec<Expression<V>>),
}

#[derive(Clone, Debug)]
pub enum Statement<V = Variable> {
    Expression(Expression<V>),
    If(Expression<V>, Vec<Statement<V>>, Vec<Statement<V>>),
    Loop { test: Expression<V>, tests_first: bool, body: Vec<Statement<V>>, update: Option<Expression<V>> },
    Return(Expression<V>),
    Break,
    Continue,
}

/// How calls of a function are compiled. A library function chooses one with a string as its first statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Directive {
    #[default]
    None,
    /// `"inline"`: it is part of the frame loop, or folds to less than a call.
    Inline,
    /// `"inline with a constant"`: most of it folds away if an argument is a constant.
    InlineWithConstant,
    /// `"never inline"`: as one call, it can be moved out of a loop as a whole.
    NeverInline,
    /// `"paints a layer"`: it is never inlined, and only the frame loop calls it.
    PaintsLayer,
    /// `"fills tables"`: the call is dropped if nothing else uses the arrays that it names.
    FillsTables,
    /// `"allocates"`: a call that runs once, with a constant length, becomes a static array.
    Allocates,
    /// `"folds arguments"`: `f(a, b, c)` is `f(f(a, b), c)`.
    FoldsArguments,
    /// `"stores arguments"`: its last parameter stands for any number of values, which go in successive elements.
    StoresArguments,
    /// `"keeps state"`: `f(value, number, state)` is never inlined, and each call of it gets an array of its own for `state`,
    /// with two words for each `number`.
    KeepsState,
}

impl Directive {
    pub fn is_variadic(self) -> bool {
        matches!(self, Directive::FoldsArguments | Directive::StoresArguments)
    }
}

/// A `var`, `let`, `const` or `function`. It belongs to the whole of its function or module.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    /// What a `function` declares.
    pub function: Option<FunctionId>,
    pub is_exported: bool,
}

/// A function as it is parsed.
#[derive(Clone, Debug, Default)]
pub struct FunctionSyntax {
    /// `None` for an arrow function and the like.
    pub name: Option<String>,
    pub span: Option<Span>,
    pub directive: Directive,
    /// Each with its value when its argument is missing.
    pub parameters: Vec<(String, Fixed)>,
    /// Some parameter's value is written out.
    pub has_defaults: bool,
    pub declarations: Vec<Declaration>,
    pub body: Vec<Statement<Name>>,
}

/// One text as it is parsed: an effect, or a part of the library. Its [`FunctionId`]s count its own functions.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub functions: Vec<FunctionSyntax>,
    pub declarations: Vec<Declaration>,
    pub main: Vec<Statement<Name>>,
}

impl Module {
    /// Whether any of its expressions is one of these names, whatever that turns out to mean.
    pub fn names_any(&self, names: &[&str]) -> bool {
        let mut is_named = false;
        for body in [&self.main].into_iter().chain(self.functions.iter().map(|function| &function.body)) {
            walk(body, &mut |expression| {
                is_named |=
                    matches!(&expression.kind, Kind::Variable(Name::Plain(name)) if names.contains(&name.as_str()));
            });
        }
        is_named
    }
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub in_library: bool,
    pub directive: Directive,
    /// What each parameter is when its argument is missing.
    pub defaults: Vec<Fixed>,
    pub locals: Vec<String>,
    /// How many places assign to each local.
    pub assignments: Vec<usize>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug, Default)]
pub struct Global {
    pub name: String,
    pub in_library: bool,
    /// What it holds before the effect's first line: a hoisted function, or a value of the library's.
    pub initial: Option<Expression>,
    /// It stands for hardware that the device lacks.
    pub is_absent: bool,
    /// Nothing declares it or assigns to it, and this is the error for using it.
    pub undefined: Option<Diagnostic>,
}

/// The library's functions that operators and array literals stand for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Helpers {
    pub shift_left: GlobalId,
    pub shift_right: GlobalId,
    pub power: GlobalId,
    pub array: GlobalId,
    /// `paint` keeps a pair of stops for as long as this is over 0, so a store to a palette must clear it.
    pub paint_span: Option<GlobalId>,
}

impl Helpers {
    pub fn for_operator(&self, operator: Operator) -> Option<GlobalId> {
        match operator {
            Operator::ShiftLeft => Some(self.shift_left),
            Operator::ShiftRight => Some(self.shift_right),
            Operator::Power => Some(self.power),
            Operator::Plain(_) | Operator::Compare { .. } => None,
        }
    }
}

/// A whole program, with every name bound.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    /// What runs from the start: each effect's own lines, and then the frame loop.
    pub main: Vec<Statement>,
    /// Where in that each effect begins.
    pub effect_starts: Vec<usize>,
    pub helpers: Helpers,
    /// The array that [`Executable::set_parameters`](super::Executable::set_parameters) fills in.
    pub parameters: Option<GlobalId>,
}

impl Tree {
    /// The function that a global begins with, if it is declared as one.
    pub fn declared_function(&self, id: GlobalId) -> Option<FunctionId> {
        match self.globals[id].initial.as_ref()?.kind {
            Kind::Function(function) => Some(function),
            _ => None,
        }
    }
}

impl Expression {
    /// The global that it names, if it is only that name.
    pub fn global(&self) -> Option<GlobalId> {
        if let Kind::Variable(Variable::Global(id)) = self.kind { Some(id) } else { None }
    }
}

impl<V> Expression<V> {
    /// An expression that is in no effect's text.
    pub fn generated(kind: Kind<V>) -> Self {
        Expression { kind, span: None }
    }

    pub fn parts(&self) -> &[Expression<V>] {
        match &self.kind {
            Kind::Number(_) | Kind::Variable(_) | Kind::Function(_) => &[],
            Kind::Element(parts)
            | Kind::Binary(_, parts)
            | Kind::Logical(_, parts)
            | Kind::Shadowing(parts)
            | Kind::Assign { parts, .. } => &parts[..],
            Kind::Conditional(parts) => &parts[..],
            Kind::Array(parts) | Kind::Call(parts) | Kind::Intrinsic(_, parts) | Kind::Sequence(parts) => parts,
        }
    }

    /// Visits it and all its parts, but not the insides of functions.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expression<V>)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }
}

/// Visits the outermost expressions of some statements.
pub fn for_each_root<'a, V>(statements: &'a [Statement<V>], visit: &mut dyn FnMut(&'a Expression<V>)) {
    for statement in statements {
        match statement {
            Statement::Expression(expression) | Statement::Return(expression) => visit(expression),
            Statement::If(test, then, otherwise) => {
                visit(test);
                for_each_root(then, visit);
                for_each_root(otherwise, visit);
            }
            Statement::Loop { test, body, update, .. } => {
                visit(test);
                update.iter().for_each(&mut *visit);
                for_each_root(body, visit);
            }
            Statement::Break | Statement::Continue => {}
        }
    }
}

/// Like [`Expression::walk`], for every expression in some statements.
pub fn walk<'a, V>(statements: &'a [Statement<V>], visit: &mut dyn FnMut(&'a Expression<V>)) {
    for_each_root(statements, &mut |root| root.walk(visit));
}
