//! A parsed effect, with its names resolved.

use crate::designs::pixel::isa::{ColorPart, Fixed, HaltReason, Opcode};
use crate::support::diagnostic::Span;
use std::collections::HashMap;

pub type FunctionId = usize;
pub type GlobalId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    Global(GlobalId),
    /// By its place in its function. The parameters come first.
    Local(usize),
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

/// What only the library can say, as `$min(a, b)` and the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    Compute(Opcode),
    Color(ColorPart),
    /// The map's x and y, its z, or the show's schedule.
    Table,
    /// `$eachLed(f)` calls `f` for every LED of a frame, and gives the cycles that the frame lasted.
    EachLed,
    /// Whether its argument is known when the effect is compiled.
    IsConstant,
    Seek,
    Halt(HaltReason),
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Kind,
    /// `None` in the library.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(Fixed),
    Variable(Variable),
    Function(FunctionId),
    Array(Vec<Expression>),
    /// An array and an index.
    Element(Box<[Expression; 2]>),
    Binary(Operator, Box<[Expression; 2]>),
    /// `||` if `true`, and `&&` if not.
    Logical(bool, Box<[Expression; 2]>),
    Conditional(Box<[Expression; 3]>),
    /// A variable or an element, and a value. With `gives_old`, it is `x++` or `x--`.
    Assign {
        operator: Option<Operator>,
        gives_old: bool,
        parts: Box<[Expression; 2]>,
    },
    /// The function, then its arguments.
    Call(Vec<Expression>),
    Intrinsic(Intrinsic, Vec<Expression>),
    Sequence(Vec<Expression>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Expression(Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    Loop { test: Expression, tests_first: bool, body: Vec<Statement>, update: Option<Expression> },
    Return(Expression),
    Break,
    Continue,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub in_library: bool,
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
    /// The effect declares it, or assigns to it.
    pub is_defined: bool,
    /// The effect assigns something to it that could be a function.
    pub may_be_function: bool,
    /// A function names it inside another that has a local of the same name.
    pub looks_captured: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    /// By whether it is the library's, and by name.
    pub names: HashMap<(bool, String), GlobalId>,
    /// What runs from the start: the effect's own lines, and then the frame loop.
    pub main: Vec<Statement>,
}

impl Expression {
    /// The global that it names, if it is only that name.
    pub fn global(&self) -> Option<GlobalId> {
        if let Kind::Variable(Variable::Global(id)) = self.kind { Some(id) } else { None }
    }

    pub fn parts(&self) -> &[Expression] {
        match &self.kind {
            Kind::Number(_) | Kind::Variable(_) | Kind::Function(_) => &[],
            Kind::Element(parts) | Kind::Binary(_, parts) | Kind::Logical(_, parts) | Kind::Assign { parts, .. } => {
                &parts[..]
            }
            Kind::Conditional(parts) => &parts[..],
            Kind::Array(parts) | Kind::Call(parts) | Kind::Intrinsic(_, parts) | Kind::Sequence(parts) => parts,
        }
    }

    /// Visits it and all its parts, but not the insides of functions.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expression)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }
}

/// Like [`Expression::walk`], for every expression in some statements.
pub fn walk<'a>(statements: &'a [Statement], visit: &mut dyn FnMut(&'a Expression)) {
    for statement in statements {
        match statement {
            Statement::Expression(expression) | Statement::Return(expression) => expression.walk(visit),
            Statement::If(test, then, otherwise) => {
                test.walk(visit);
                [then, otherwise].into_iter().for_each(|body| walk(body, visit));
            }
            Statement::Loop { test, body, update, .. } => {
                [test].into_iter().chain(update).for_each(|expression| expression.walk(visit));
                walk(body, visit);
            }
            Statement::Break | Statement::Continue => {}
        }
    }
}

impl Tree {
    pub fn global(&mut self, in_library: bool, name: &str) -> GlobalId {
        *self.names.entry((in_library, name.to_owned())).or_insert_with(|| {
            self.globals.push(Global { name: name.to_owned(), in_library, ..Global::default() });
            self.globals.len() - 1
        })
    }

    pub fn find(&self, in_library: bool, name: &str) -> Option<GlobalId> {
        self.names.get(&(in_library, name.to_owned())).copied()
    }

    /// Whether the effect gives this name a value.
    pub fn defines(&self, name: &str) -> bool {
        self.find(false, name).is_some_and(|id| self.globals[id].is_defined)
    }

    /// The global that one of the effect's names stands for. A built-in function gives way to the
    /// effect's own name, except where that is called and can hold only numbers.
    pub fn resolve(&self, id: GlobalId, is_called: bool) -> GlobalId {
        let own = &self.globals[id];
        let Some(built_in) = self.find(true, &own.name).filter(|_| !own.name.starts_with('$')) else { return id };
        let is_function = matches!(self.globals[built_in].initial, Some(Expression { kind: Kind::Function(_), .. }));
        let is_own = own.may_be_function || (is_function && own.is_defined && !is_called);
        if is_own { id } else { built_in }
    }

    /// The effect's own part, with one node to a line.
    pub fn outline(&self) -> String {
        let mut text = String::new();
        for function in self.functions.iter().filter(|function| !function.in_library) {
            text += &format!("function {}({})\n", function.name, function.locals[..function.defaults.len()].join(", "));
            self.outline_statements(&function.body, &function.locals, 1, &mut text);
        }
        self.outline_statements(&self.main, &[], 0, &mut text);
        text
    }

    fn outline_statements(&self, statements: &[Statement], locals: &[String], depth: usize, text: &mut String) {
        for statement in statements {
            let (title, expressions, bodies): (&str, Vec<&Expression>, Vec<&[Statement]>) = match statement {
                Statement::Expression(expression) => ("do", vec![expression], vec![]),
                Statement::Return(value) => ("return", vec![value], vec![]),
                Statement::If(test, then, otherwise) => ("if", vec![test], vec![then, otherwise]),
                Statement::Loop { test, body, update, .. } => {
                    ("loop", [test].into_iter().chain(update).collect(), vec![body])
                }
                Statement::Break => ("break", vec![], vec![]),
                Statement::Continue => ("continue", vec![], vec![]),
            };
            let (indent, spelled) =
                ("  ".repeat(depth), expressions.iter().map(|expression| self.spell(expression, locals)));
            *text += &format!("{indent}{title} {}\n", spelled.collect::<Vec<String>>().join(" "));
            for (index, body) in bodies.into_iter().enumerate().filter(|(_, body)| !body.is_empty()) {
                text.extend((index > 0).then(|| format!("{indent}else\n")));
                self.outline_statements(body, locals, depth + 1, text);
            }
        }
    }

    fn spell(&self, expression: &Expression, locals: &[String]) -> String {
        let operator = |operator: &Operator| match *operator {
            Operator::Plain(opcode) => format!("{opcode:?}"),
            Operator::Compare { opcode, exchanged, negated } => {
                format!(
                    "{}{}",
                    if negated { "Not" } else { "" },
                    if exchanged { "Greater".into() } else { format!("{opcode:?}") }
                )
            }
            other => format!("{other:?}"),
        };
        let head = match &expression.kind {
            Kind::Number(number) => return crate::designs::pixel::isa::Decimal(*number).to_string(),
            Kind::Variable(Variable::Global(id)) => return self.globals[*id].name.clone(),
            Kind::Variable(Variable::Local(place)) => return locals[*place].clone(),
            Kind::Function(id) => return format!("<{}>", self.functions[*id].name),
            Kind::Binary(with, _) => operator(with),
            Kind::Assign { operator: with, .. } => format!("{}Assign", with.as_ref().map_or(String::new(), operator)),
            Kind::Logical(is_or, _) => (if *is_or { "Either" } else { "Both" }).into(),
            Kind::Intrinsic(intrinsic, _) => format!("{intrinsic:?}"),
            Kind::Array(_) => "Array".into(),
            Kind::Element(_) => "Element".into(),
            Kind::Conditional(_) => "Conditional".into(),
            Kind::Call(_) => "Call".into(),
            Kind::Sequence(_) => "Sequence".into(),
        };
        format!(
            "({head}{})",
            expression.parts().iter().map(|part| format!(" {}", self.spell(part, locals))).collect::<String>()
        )
    }
}
