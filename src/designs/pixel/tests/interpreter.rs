//! A plain interpreter of the parsed text, to hold the compiler against. It looks names up by their spelling as it
//! goes, and has a few built-ins of its own, so it shares nothing with the binder or the library.

use crate::designs::pixel::compiler::syntax::{self, Declaration, Kind, Module, Name, Operator};
use crate::designs::pixel::isa::{ONE, Opcode};
use std::collections::HashMap;

type Expression = syntax::Expression<Name>;
type Statement = syntax::Statement<Name>;
type Variables = HashMap<String, Value>;

/// A built-in with defaults, for [`Layer::extension`](crate::designs::pixel::compiler::Layer).
pub const WEIGH: &str = "function weigh(a, b = 2, c = 3) { return a + b + b + c + c + c }";
const BUILT_INS: [&str; 8] = ["min", "max", "clamp", "floor", "mix", "weigh", "arrayReplace", "arrayReplaceAt"];

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Number(i32),
    Array(usize),
    Function(usize),
    BuiltIn(&'static str),
}

impl Value {
    pub fn number(self) -> i32 {
        if let Value::Number(number) = self { number } else { panic!("{self:?} is no number") }
    }
}

enum Jump {
    Break,
    Continue,
    Return(Value),
}

pub struct Interpreter<'a> {
    module: &'a Module,
    pub globals: Variables,
    pub arrays: Vec<Vec<Value>>,
}

const ZERO: Value = Value::Number(0);

fn built_in(name: &str) -> Option<Value> {
    BUILT_INS.into_iter().find(|known| *known == name).map(Value::BuiltIn)
}

fn hoist(declarations: &[Declaration], variables: &mut Variables) {
    for Declaration { name, function, .. } in declarations {
        let variable = variables.entry(name.clone()).or_insert(ZERO);
        *variable = function.map_or(*variable, Value::Function);
    }
}

impl<'a> Interpreter<'a> {
    pub fn run(module: &'a Module) -> Self {
        let mut interpreter = Interpreter { module, globals: Variables::new(), arrays: Vec::new() };
        hoist(&module.declarations, &mut interpreter.globals);
        assert!(interpreter.statements(&module.main, &mut Variables::new()).is_ok());
        interpreter
    }

    fn statements(&mut self, statements: &[Statement], locals: &mut Variables) -> Result<(), Jump> {
        for statement in statements {
            match statement {
                Statement::Expression(expression) => _ = self.value(expression, locals),
                Statement::If(test, then, otherwise) => {
                    let holds = self.value(test, locals).number() != 0;
                    self.statements(if holds { then } else { otherwise }, locals)?;
                }
                Statement::Loop { test, tests_first, body, update } => {
                    let mut tests = *tests_first;
                    while !std::mem::replace(&mut tests, true) || self.value(test, locals).number() != 0 {
                        match self.statements(body, locals) {
                            Err(Jump::Break) => break,
                            Err(Jump::Return(value)) => return Err(Jump::Return(value)),
                            _ => update.iter().for_each(|update| _ = self.value(update, locals)),
                        }
                    }
                }
                Statement::Return(value) => return Err(Jump::Return(self.value(value, locals))),
                Statement::Break => return Err(Jump::Break),
                Statement::Continue => return Err(Jump::Continue),
            }
        }
        Ok(())
    }

    fn apply(&self, operator: Operator, a: Value, b: Value) -> Value {
        let a = if let Value::Array(array) = a { self.arrays[array].len() as i32 * ONE } else { a.number() };
        let (a, b) = (i64::from(a), i64::from(b.number()));
        Value::Number(match operator {
            Operator::Plain(Opcode::Add) => a + b,
            Operator::Plain(Opcode::Subtract) => a - b,
            Operator::Plain(Opcode::Multiply) => (a * b) >> 16,
            Operator::Plain(Opcode::Divide | Opcode::Remainder) if b == 0 => 0,
            Operator::Plain(Opcode::Divide) => a * 65536 / b,
            Operator::Plain(Opcode::Remainder) => a % b,
            Operator::Plain(Opcode::And) => a & b,
            Operator::Plain(Opcode::Or) => a | b,
            Operator::Plain(Opcode::Xor) => a ^ b,
            Operator::ShiftLeft => a << (b >> 16 & 31),
            Operator::ShiftRight => a >> (b >> 16 & 31),
            Operator::Compare { opcode, exchanged, negated } => {
                let holds = if opcode == Opcode::Equal {
                    a == b
                } else if exchanged {
                    b < a
                } else {
                    a < b
                };
                65536 * i64::from(holds != negated)
            }
            other => panic!("{other:?} is a built-in"),
        } as i32)
    }

    /// `parts` are the values of the target's own parts.
    fn place<'p>(
        &'p mut self,
        target: &Expression,
        parts: &[Value],
        locals: &'p mut Variables,
    ) -> Option<&'p mut Value> {
        match (&target.kind, parts) {
            (Kind::Variable(Name::Plain(name)), _) => locals.get_mut(name).or(self.globals.get_mut(name)),
            (_, &[Value::Array(array), index]) => self.arrays[array].get_mut((index.number() >> 16) as usize),
            other => panic!("{other:?} is no place"),
        }
    }

    fn all(&mut self, expressions: &[Expression], locals: &mut Variables) -> Vec<Value> {
        expressions.iter().map(|part| self.value(part, locals)).collect()
    }

    fn call(&mut self, function: Value, arguments: &[Value]) -> Value {
        let id = match function {
            Value::Function(id) => id,
            Value::BuiltIn(name) => return Value::Number(self.call_built_in(name, arguments)),
            other => panic!("{other:?} is no function"),
        };
        let function = &self.module.functions[id];
        let arguments = arguments.iter().copied().chain(std::iter::repeat(ZERO));
        let mut locals: Variables = function.parameters.iter().map(|(name, _)| name.clone()).zip(arguments).collect();
        hoist(&function.declarations, &mut locals);
        if let Err(Jump::Return(value)) = self.statements(&function.body, &mut locals) { value } else { ZERO }
    }

    fn call_built_in(&mut self, name: &str, arguments: &[Value]) -> i32 {
        let or = |position: usize, default: i32| arguments.get(position).map_or(default, |value| value.number());
        let at = |position: usize| or(position, 0);
        match (name, arguments) {
            ("min", _) => (0..arguments.len().max(2)).map(at).min().unwrap(),
            ("max", _) => (0..arguments.len().max(2)).map(at).max().unwrap(),
            ("clamp", _) => at(0).max(at(1)).min(at(2)),
            ("floor", _) => at(0) & -ONE,
            ("mix", _) => at(0).wrapping_add(((i64::from(at(1).wrapping_sub(at(0))) * i64::from(at(2))) >> 16) as i32),
            ("weigh", _) => {
                at(0).wrapping_add(or(1, 2 * ONE).wrapping_mul(2)).wrapping_add(or(2, 3 * ONE).wrapping_mul(3))
            }
            (_, &[Value::Array(array), ..]) => {
                let (first, skipped) = if name == "arrayReplace" { (0, 1) } else { (at(1), 2) };
                for (offset, &value) in (0..).zip(arguments.iter().skip(skipped)) {
                    let index = first.wrapping_add(offset * ONE) >> 16;
                    self.arrays[array].get_mut(index as usize).into_iter().for_each(|element| *element = value);
                }
                0
            }
            other => panic!("{other:?} cannot be worked out"),
        }
    }

    fn value(&mut self, expression: &Expression, locals: &mut Variables) -> Value {
        match &expression.kind {
            Kind::Logical(is_or, parts) => {
                let left = self.value(&parts[0], locals);
                return if (left.number() != 0) == *is_or { left } else { self.value(&parts[1], locals) };
            }
            Kind::Conditional(parts) => {
                let holds = self.value(&parts[0], locals).number() != 0;
                return self.value(&parts[if holds { 1 } else { 2 }], locals);
            }
            Kind::Assign { operator, is_postfix, parts } => {
                let place = self.all(parts[0].parts(), locals);
                let old = self.place(&parts[0], &place, locals).map_or(ZERO, |old| *old);
                let given = self.value(&parts[1], locals);
                let new = operator.map_or(given, |operator| self.apply(operator, old, given));
                self.place(&parts[0], &place, locals).into_iter().for_each(|place| *place = new);
                return if *is_postfix { old } else { new };
            }
            _ => {}
        }
        let parts = self.all(expression.parts(), locals);
        match (&expression.kind, &parts[..]) {
            (Kind::Number(number), _) => Value::Number(*number),
            (Kind::Function(id), _) => Value::Function(*id),
            (Kind::Variable(Name::Plain(name)), _) => {
                self.place(expression, &[], locals).copied().or(built_in(name)).expect(name)
            }
            (Kind::Element(_), _) => self.place(expression, &parts, locals).map_or(ZERO, |value| *value),
            (Kind::Binary(operator, _), &[a, b]) => self.apply(*operator, a, b),
            (Kind::Sequence(_), &[.., last]) => last,
            (Kind::Array(_), _) => {
                self.arrays.push(parts);
                Value::Array(self.arrays.len() - 1)
            }
            (Kind::Call(call), &[function, ref arguments @ ..]) => match (&call[0].kind, function) {
                // A variable that holds a number leaves the call to the built-in of its name.
                (Kind::Variable(Name::Plain(name)), Value::Number(_)) => self.call(built_in(name).unwrap(), arguments),
                _ => self.call(function, arguments),
            },
            other => panic!("{other:?} cannot be worked out"),
        }
    }
}
