//! Where a control stands until it is set: at its default argument, or else at the value for which its function would
//! change nothing.
//!
//! Most effects begin like `var speed = 1`, and have `function sliderSpeed(v) { speed = pow(4, 2 * v - 1) }`. That
//! slider rests at 0.5. Only such plain assignments are solved, and what is found is only shown: no light depends on it.

use crate::preview::{Control, Layer};
use std::collections::HashMap;
use tree_sitter::{Node, Parser};

/// A slider's positions.
const STEPS: u16 = 100;
/// Longer effects, and deeper expressions, are not looked into.
const MAX_TEXT_BYTES: usize = 30_000;
const MAX_DEPTH: usize = 12;

/// What an effect's top level declares.
struct Globals<'a> {
    text: &'a str,
    /// A number, or the numbers of an array.
    values: HashMap<&'a str, Vec<f64>>,
    functions: Vec<(&'a str, Node<'a>)>,
}

fn children(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// A layer's controls, each with `defaults` if they can be told.
pub fn with_values(layer: &Layer) -> Vec<Control> {
    let (mut controls, mut parser) = (layer.controls.clone(), Parser::new());
    if controls.iter().any(|control| control.defaults.is_none())
        && layer.text.len() <= MAX_TEXT_BYTES
        && parser.set_language(&tree_sitter_javascript::LANGUAGE.into()).is_ok()
        && let Some(tree) = parser.parse(&layer.text, None)
    {
        let globals = Globals::read(&layer.text, tree.root_node());
        for control in controls.iter_mut().filter(|control| control.defaults.is_none()) {
            control.defaults = globals.arguments(control);
        }
    }
    controls
}

impl<'a> Globals<'a> {
    fn read(text: &'a str, program: Node<'a>) -> Globals<'a> {
        let mut globals = Globals { text, values: HashMap::new(), functions: Vec::new() };
        for statement in children(program) {
            let statement = statement.child_by_field_name("declaration").unwrap_or(statement);
            if statement.kind() == "function_declaration" {
                globals.functions.extend(globals.field(statement, "name").map(|name| (name, statement)));
            }
            for variable in children(statement).into_iter().filter(|child| child.kind() == "variable_declarator") {
                let numbers = variable.child_by_field_name("value").and_then(|value| {
                    let items = if value.kind() == "array" { children(value) } else { vec![value] };
                    items.into_iter().map(|item| globals.evaluate(item, ("", 0.0), 0)).collect()
                });
                globals.values.extend(globals.field(variable, "name").zip(numbers));
            }
        }
        globals
    }

    fn text_of(&self, node: Node) -> &'a str {
        &self.text[node.byte_range()]
    }

    fn field(&self, node: Node, name: &str) -> Option<&'a str> {
        node.child_by_field_name(name).map(|child| self.text_of(child))
    }

    /// The value of an expression, when the parameter that `argument` names has its number.
    fn evaluate(&self, node: Node, argument: (&str, f64), depth: usize) -> Option<f64> {
        let inner = |node: Node| if depth < MAX_DEPTH { self.evaluate(node, argument, depth + 1) } else { None };
        let operands = |node: Node| children(node).into_iter().map(inner).collect::<Option<Vec<f64>>>();
        let (operation, operands) = match (node.kind(), self.text_of(node)) {
            ("number", digits) => return digits.parse().ok(),
            ("true" | "false", word) => return Some(f64::from(word == "true")),
            ("identifier", name) if name == argument.0 => return Some(argument.1),
            ("identifier", name) => return self.values.get(name)?.first().copied(),
            ("parenthesized_expression", _) => ("+", operands(node)?),
            ("unary_expression" | "binary_expression", _) => (self.field(node, "operator")?, operands(node)?),
            ("call_expression", _) => {
                (self.field(node, "function")?, operands(node.child_by_field_name("arguments")?)?)
            }
            _ => return None,
        };
        Some(match (operation, &operands[..]) {
            ("+", terms) => terms.iter().sum(),
            ("-", [a]) => -a,
            ("-", [a, b]) => a - b,
            ("*", [a, b]) => a * b,
            ("/", [a, b]) => a / b,
            ("pow" | "**", [a, b]) => a.powf(*b),
            ("min", [a, b]) => a.min(*b),
            ("max", [a, b]) => a.max(*b),
            ("clamp", [a, least, most]) => a.max(*least).min(*most),
            ("mix", [a, b, part]) => a + (b - a) * part,
            ("round", [a]) => a.round(),
            ("floor", [a]) => a.floor(),
            _ => return None,
        })
    }

    /// What a statement stores, each with the value that it replaces.
    fn stores(&self, statement: Node<'a>) -> Option<Vec<(Node<'a>, f64)>> {
        let expression = *children(statement).first()?;
        if expression.kind() == "assignment_expression" {
            let old = self.values.get(self.field(expression, "left")?)?.first()?;
            return Some(vec![(expression.child_by_field_name("right")?, *old)]);
        }
        let (array, method) = self.field(expression, "function")?.split_once('.')?;
        let arguments = children(expression.child_by_field_name("arguments")?);
        let (first, stored) = match (method, &arguments[..]) {
            ("replace", all) => (0, all),
            ("replaceAt", [at, rest @ ..]) => (self.evaluate(*at, ("", 0.0), 0)? as usize, rest),
            _ => return None,
        };
        Some(stored.iter().copied().zip(self.values.get(array)?.iter().skip(first).copied()).collect())
    }

    /// The argument for which an expression has the value `old`: that itself, or else the nearest position of a slider.
    fn solve(&self, expression: Node, parameter: &str, old: f64) -> Option<f64> {
        let miss = |argument: f64| Some(self.evaluate(expression, (parameter, argument), 0)? - old);
        let (at_start, at_end) = (miss(0.0)?, miss(1.0)?);
        let depends_on_it =
            self.text_of(expression).split(|letter: char| !letter.is_alphanumeric()).any(|word| word == parameter);
        if !depends_on_it {
            return None;
        } else if miss(old)? == 0.0 {
            return Some(old);
        } else if at_start * at_end > 0.0 {
            return None;
        }
        let misses =
            (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)).filter_map(|at| Some((miss(at)?.abs(), at)));
        misses.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
    }

    fn arguments(&self, control: &Control) -> Option<Vec<f64>> {
        let plain = |name: &str| name.to_lowercase().replace('_', "");
        let names = [plain(&control.name), plain(&format!("{}{}", control.kind, control.name))];
        let &(_, function) =
            self.functions.iter().find(|(name, _)| name.starts_with(control.kind) && names.contains(&plain(name)))?;
        let statements = children(function.child_by_field_name("body")?);
        let stores: Vec<(Node, f64)> =
            statements.into_iter().filter_map(|statement| self.stores(statement)).flatten().collect();
        let parameters = children(function.child_by_field_name("parameters")?);
        let argument = |place: usize| {
            let parameter = parameters.get(place).map_or("", |&parameter| self.text_of(parameter));
            let solved = stores.iter().find_map(|&(expression, old)| self.solve(expression, parameter, old));
            // Many effects take only the hue.
            solved.or((control.kind == "hsvPicker" && place > 0).then_some(1.0))
        };
        (0..if control.kind.ends_with("Picker") { 3 } else { 1 }).map(argument).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn resting(kind: &'static str, variables: &str, body: &str) -> Option<Vec<f64>> {
        let text = format!("var {variables}\nexport function {kind}MyOwn(a, b, c) {{ {body} }}");
        let controls = vec![Control { name: "my_own".into(), kind, defaults: None }];
        with_values(&Layer { text, controls, paints: false }).remove(0).defaults
    }

    #[test]
    fn a_control_rests_where_it_would_change_nothing() {
        assert_eq!(resting("slider", "x = 1", "x = pow(4, 2 * a - 1)"), Some(vec![0.5]));
        assert_eq!(resting("slider", "x = 1, top = 1.3", "x = mix(0.3, top, a)"), Some(vec![0.7]));
        assert_eq!(resting("inputNumber", "x = 10", "x = clamp(a, 5, 99)"), Some(vec![10.0]));
        assert_eq!(resting("rgbPicker", "x = [9, 1, 0.25, 0]", "x.replaceAt(1, a, b, c)"), Some(vec![1.0, 0.25, 0.0]));
        assert_eq!(resting("hsvPicker", "x = 0.6", "x = a"), Some(vec![0.6, 1.0, 1.0]));
    }

    #[test]
    fn nothing_is_made_up() {
        for (variables, body) in
            [("x", "x = a"), ("x = 9", "x = mix(1, 2, a)"), ("x = 1", "x = wave(a)"), ("x = 1", "x = 1")]
        {
            assert_eq!(resting("slider", variables, body), None, "{body}");
        }
    }
}
