//! A plain interpreter of the syntax tree, with no built-ins, to hold the compiler against.

use crate::designs::pixel::compiler::syntax::{Expression, Kind, Operator, Statement, Tree, Variable};
use crate::designs::pixel::isa::{ONE, Opcode};

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Number(i32),
    Array(usize),
    Function(usize),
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
    tree: &'a Tree,
    pub globals: Vec<Value>,
    pub arrays: Vec<Vec<Value>>,
}

const ZERO: Value = Value::Number(0);

impl<'a> Interpreter<'a> {
    pub fn run(tree: &'a Tree) -> Self {
        let mut interpreter = Interpreter { tree, globals: Vec::new(), arrays: Vec::new() };
        let initial = tree
            .globals
            .iter()
            .map(|global| global.initial.as_ref().map_or(ZERO, |value| interpreter.value(value, &mut [])));
        interpreter.globals = initial.collect();
        assert!(interpreter.statements(&tree.main, &mut []).is_ok());
        interpreter
    }

    fn statements(&mut self, statements: &[Statement], locals: &mut [Value]) -> Result<(), Jump> {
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
    fn place<'p>(&'p mut self, target: &Expression, parts: &[Value], locals: &'p mut [Value]) -> Option<&'p mut Value> {
        match (&target.kind, parts) {
            (Kind::Variable(Variable::Global(id)), _) => self.globals.get_mut(*id),
            (Kind::Variable(Variable::Local(place)), _) => locals.get_mut(*place),
            (_, &[Value::Array(array), index]) => self.arrays[array].get_mut((index.number() >> 16) as usize),
            other => panic!("{other:?} is no place"),
        }
    }

    fn all(&mut self, expressions: &[Expression], locals: &mut [Value]) -> Vec<Value> {
        expressions.iter().map(|part| self.value(part, locals)).collect()
    }

    fn value(&mut self, expression: &Expression, locals: &mut [Value]) -> Value {
        match &expression.kind {
            Kind::Logical(is_or, parts) => {
                let left = self.value(&parts[0], locals);
                return if (left.number() != 0) == *is_or { left } else { self.value(&parts[1], locals) };
            }
            Kind::Conditional(parts) => {
                let holds = self.value(&parts[0], locals).number() != 0;
                return self.value(&parts[if holds { 1 } else { 2 }], locals);
            }
            Kind::Assign { operator, gives_old, parts } => {
                let place = self.all(parts[0].parts(), locals);
                let old = self.place(&parts[0], &place, locals).map_or(ZERO, |old| *old);
                let given = self.value(&parts[1], locals);
                let new = operator.map_or(given, |operator| self.apply(operator, old, given));
                self.place(&parts[0], &place, locals).into_iter().for_each(|place| *place = new);
                return if *gives_old { old } else { new };
            }
            _ => {}
        }
        let parts = self.all(expression.parts(), locals);
        match (&expression.kind, &parts[..]) {
            (Kind::Number(number), _) => Value::Number(*number),
            (Kind::Function(id), _) => Value::Function(*id),
            (Kind::Variable(_) | Kind::Element(_), _) => {
                self.place(expression, &parts, locals).map_or(ZERO, |value| *value)
            }
            (Kind::Binary(operator, _), &[a, b]) => self.apply(*operator, a, b),
            (Kind::Sequence(_), &[.., last]) => last,
            (Kind::Array(_), _) => {
                self.arrays.push(parts);
                Value::Array(self.arrays.len() - 1)
            }
            (Kind::Call(_), &[Value::Function(id), ref arguments @ ..]) => {
                let function = &self.tree.functions[id];
                let mut locals: Vec<Value> = arguments.iter().copied().take(function.defaults.len()).collect();
                locals.resize(function.locals.len(), ZERO);
                if let Err(Jump::Return(value)) = self.statements(&function.body, &mut locals) { value } else { ZERO }
            }
            other => panic!("{other:?} cannot be worked out"),
        }
    }
}
