//! Parses expressions.

use super::{Expression, Parser, children, hints};
use crate::designs::pixel::compiler::syntax::{Kind, Name, Operator};
use crate::designs::pixel::isa::{Decimal, Fixed, ONE, Opcode, fixed};
use crate::support::diagnostic::Diagnostic;
use tree_sitter::Node;

const WHOLE_PART: Fixed = -ONE;
const MAX_MAGNITUDE: f64 = 32768.0;

fn operator(text: &str) -> Option<Operator> {
    let compare = |opcode: Opcode, exchanged: bool, negated: bool| Operator::Compare { opcode, exchanged, negated };
    Some(match text {
        "+" => Operator::Plain(Opcode::Add),
        "-" => Operator::Plain(Opcode::Subtract),
        "*" => Operator::Plain(Opcode::Multiply),
        "/" => Operator::Plain(Opcode::Divide),
        "%" => Operator::Plain(Opcode::Remainder),
        "&" => Operator::Plain(Opcode::And),
        "|" => Operator::Plain(Opcode::Or),
        "^" => Operator::Plain(Opcode::Xor),
        "<<" => Operator::ShiftLeft,
        ">>" => Operator::ShiftRight,
        "**" => Operator::Power,
        "<" => compare(Opcode::Less, false, false),
        ">" => compare(Opcode::Less, true, false),
        ">=" => compare(Opcode::Less, false, true),
        "<=" => compare(Opcode::Less, true, true),
        "==" | "===" => compare(Opcode::Equal, false, false),
        "!=" | "!==" => compare(Opcode::Equal, false, true),
        _ => return None,
    })
}

fn literal(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace('_', "");
    let prefixed = [("0x", 16), ("0b", 2), ("0o", 8)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
    let Some((digits, radix)) = prefixed else { return text.parse().ok() };
    digits.chars().try_fold(0.0, |value, digit| Some(value * f64::from(radix) + f64::from(digit.to_digit(radix)?)))
}

impl Parser<'_> {
    pub(super) fn field(&mut self, node: Node, name: &str) -> Expression {
        match node.child_by_field_name(name) {
            Some(child) => self.expression(child),
            None => self.unsupported(node),
        }
    }

    /// The node's first child as an expression, or 0 if it has none.
    pub(super) fn first_part(&mut self, node: Node) -> Expression {
        children(node).first().map_or(self.at(node, Kind::Number(0)), |&part| self.expression(part))
    }

    fn list(&mut self, node: Node) -> Vec<Expression> {
        children(node).into_iter().map(|part| self.expression(part)).collect()
    }

    fn pair(&mut self, node: Node, fields: [&str; 2]) -> Box<[Expression; 2]> {
        Box::new(fields.map(|name| self.field(node, name)))
    }

    fn with_number(&self, node: Node, symbol: &str, left: Expression, right: Fixed) -> Expression {
        let operator = operator(symbol).expect("it is one of ours");
        self.at(node, Kind::Binary(operator, Box::new([left, self.at(node, Kind::Number(right))])))
    }

    pub(super) fn assignment(
        &mut self,
        node: Node,
        target: Expression,
        operator: Option<Operator>,
        value: Expression,
    ) -> Expression {
        match target.kind {
            Kind::Variable(_) | Kind::Element(_) => {}
            _ if self.report.has_errors() => {}
            _ => {
                return self.refuse(
                    node,
                    "this cannot be given a value",
                    "assign to a variable, or to an element such as `a[0]`",
                );
            }
        }
        let is_postfix = node.kind() == "update_expression" && !self.text(node).starts_with(['+', '-']);
        self.at(node, Kind::Assign { operator, is_postfix, parts: Box::new([target, value]) })
    }

    pub(super) fn expression(&mut self, node: Node) -> Expression {
        let symbol = node.child_by_field_name("operator").map_or("", |symbol| self.text(symbol));
        let kind = match (node.kind(), symbol) {
            ("parenthesized_expression", _) => return self.first_part(node),
            ("number", _) => return self.number(node),
            ("true", _) => Kind::Number(ONE),
            ("false" | "null" | "undefined", _) => Kind::Number(0),
            ("identifier", _) => Kind::Variable(Name::Plain(self.text(node).into())),
            ("arrow_function" | "function_expression", _) => return self.function(node),
            ("array", _) => return self.array(node),
            ("sequence_expression", _) => Kind::Sequence(self.list(node)),
            ("subscript_expression", _) => Kind::Element(self.pair(node, ["object", "index"])),
            ("member_expression", _)
                if node.child_by_field_name("property").is_some_and(|name| self.text(name) == "length") =>
            {
                let array = self.field(node, "object");
                return self.with_number(node, "&", array, WHOLE_PART);
            }
            ("member_expression", _) => return self.property(node),
            ("call_expression", _) => return self.call(node),
            ("ternary_expression", _) => Kind::Conditional(Box::new(
                ["condition", "consequence", "alternative"].map(|name| self.field(node, name)),
            )),
            ("unary_expression", "+" | "-" | "!" | "~") => return self.unary(node, symbol),
            ("binary_expression", "&&" | "||") => Kind::Logical(symbol == "||", self.pair(node, ["left", "right"])),
            ("binary_expression", _) if let Some(operator) = operator(symbol) => {
                Kind::Binary(operator, self.pair(node, ["left", "right"]))
            }
            ("assignment_expression" | "augmented_assignment_expression", _)
                if symbol.is_empty() || operator(&symbol[..symbol.len() - 1]).is_some() =>
            {
                let [target, value] = *self.pair(node, ["left", "right"]);
                return self.assignment(node, target, operator(symbol.trim_end_matches('=')), value);
            }
            ("update_expression", _) => {
                let (target, one) = (self.field(node, "argument"), self.at(node, Kind::Number(ONE)));
                return self.assignment(node, target, operator(&symbol[..1]), one);
            }
            (_, "") | ("for_in_statement", _) => return self.unsupported(node),
            _ => {
                return self.refuse(
                    node,
                    format!("effects have no `{symbol}`"),
                    "the operators are + - * / % ** << >> & | ^ ~ ! && || ?: and the comparisons",
                );
            }
        };
        self.at(node, kind)
    }

    fn array(&mut self, node: Node) -> Expression {
        let marks: Vec<&str> =
            node.children(&mut node.walk()).filter(|child| !child.is_extra()).map(|child| child.kind()).collect();
        if marks.windows(2).any(|pair| matches!(pair, ["[" | ",", ","])) {
            return self.refuse(node, "an element is missing between two commas", "write 0 there, or remove a comma");
        }
        let elements = self.list(node);
        self.at(node, Kind::Array(elements))
    }

    fn number(&mut self, node: Node) -> Expression {
        let Some(value) = literal(self.text(node)).filter(|value| value.is_finite()) else {
            return self.refuse(
                node,
                "this is not a number that an effect can hold",
                "numbers run from -32768 to 32767",
            );
        };
        let wrapped = fixed(value);
        if value > MAX_MAGNITUDE || (value == MAX_MAGNITUDE && !self.text[..node.start_byte()].ends_with('-')) {
            let warning =
                Diagnostic::warning(format!("this number is too large, and wraps round to {}", Decimal(wrapped)));
            self.report.push(warning.at(node.byte_range()).help("numbers run from -32768 to just under 32768"));
        }
        self.at(node, Kind::Number(wrapped))
    }

    fn unary(&mut self, node: Node, symbol: &str) -> Expression {
        let operand = self.field(node, "argument");
        match symbol {
            "-" => self.at(
                node,
                Kind::Binary(Operator::Plain(Opcode::Subtract), Box::new([self.at(node, Kind::Number(0)), operand])),
            ),
            "!" => self.with_number(node, "==", operand, 0),
            "~" => self.with_number(node, "^", self.with_number(node, "&", operand, WHOLE_PART), WHOLE_PART),
            _ => operand,
        }
    }

    fn property(&mut self, node: Node) -> Expression {
        let [object, name] =
            ["object", "property"].map(|field| node.child_by_field_name(field).map_or("", |part| self.text(part)));
        self.report_at(node, hints::no_property(object, name))
    }

    fn call(&mut self, node: Node) -> Expression {
        let (Some(callee), Some(listed)) =
            (node.child_by_field_name("function"), node.child_by_field_name("arguments"))
        else {
            return self.unsupported(node);
        };
        if listed.kind() != "arguments" {
            return self.unsupported(listed);
        }
        let method = callee.child_by_field_name("property").filter(|_| {
            let object = callee.child_by_field_name("object").map_or("", |object| self.text(object));
            !hints::JAVASCRIPT_OBJECTS.contains(&object)
        });
        // A method takes its array as its first argument.
        let mut parts = match method {
            Some(name) => {
                let method = self.at(callee, Kind::Variable(Name::Method(self.text(name).into())));
                vec![method, self.field(callee, "object")]
            }
            None => vec![self.expression(callee)],
        };
        parts.extend(self.list(listed));
        self.at(node, Kind::Call(parts))
    }
}
