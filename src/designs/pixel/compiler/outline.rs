//! The syntax tree as text, for `disasm --pass tree`.

use super::syntax::{Expression, Kind, Operator, Statement, Tree, Variable};
use crate::designs::pixel::isa::Decimal;

impl Tree {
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
                if index > 0 {
                    *text += &format!("{indent}else\n");
                }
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
            Kind::Number(number) => return Decimal(*number).to_string(),
            Kind::Variable(Variable::Global(id)) => return self.globals[*id].name.clone(),
            Kind::Variable(Variable::Local(place)) => return locals[*place].clone(),
            Kind::Variable(Variable::Register(number)) => return format!("r{number}"),
            Kind::Function(id) => return format!("<{}>", self.functions[*id].name),
            Kind::Binary(with, _) => operator(with),
            Kind::Assign { operator: with, .. } => format!("{}Assign", with.as_ref().map_or(String::new(), operator)),
            Kind::Logical(is_or, _) => (if *is_or { "LogicalOr" } else { "LogicalAnd" }).into(),
            Kind::Intrinsic(intrinsic, _) => format!("{intrinsic:?}"),
            Kind::Array(_) => "Array".into(),
            Kind::Element(_) => "Element".into(),
            Kind::Conditional(_) => "Conditional".into(),
            Kind::Call(_) => "Call".into(),
            Kind::Shadowing(_) => "Shadowing".into(),
            Kind::Sequence(_) => "Sequence".into(),
        };
        format!(
            "({head}{})",
            expression.parts().iter().map(|part| format!(" {}", self.spell(part, locals))).collect::<String>()
        )
    }
}
