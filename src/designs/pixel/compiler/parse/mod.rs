//! From text to a [`Module`], by way of tree-sitter's JavaScript grammar. This file has statements and functions.
//!
//! It refuses the JavaScript that effects lack, and hoists declarations. It gives no name a meaning.

pub mod characters;
mod concrete;
mod expression;
pub mod hints;

use super::control_kind::ControlKind;
use super::syntax::{self, Declaration, Directive, FunctionId, FunctionSyntax, Kind, Module, Name, Operator};
use crate::designs::pixel::isa::{Fixed, ONE};
use crate::support::diagnostic::{Diagnostic, Report, Source};
use std::collections::{HashMap, HashSet};
use tree_sitter::Node;

type Expression = syntax::Expression<Name>;
type Statement = syntax::Statement<Name>;

/// Each is passed in a register.
pub const MAX_PARAMETERS: usize = 16;

const DIRECTIVES: [(&str, Directive); 9] = [
    ("inline", Directive::Inline),
    ("inline with a constant", Directive::InlineWithConstant),
    ("never inline", Directive::NeverInline),
    ("paints a layer", Directive::PaintsLayer),
    ("fills tables", Directive::FillsTables),
    ("allocates", Directive::Allocates),
    ("folds arguments", Directive::FoldsArguments),
    ("stores arguments", Directive::StoresArguments),
    ("keeps state", Directive::KeepsState),
];

/// Parses a part of the library, which may also have directives, and default arguments in any function.
pub fn library(text: &str) -> Module {
    let mut report = Report::new(Source { name: "the library".into(), text: text.into() });
    let module = parse(&mut report, true);
    assert!(report.diagnostics.is_empty(), "{report}");
    module
}

/// Parses the effect whose text is in the report. Its mistakes go there too.
pub fn effect(report: &mut Report) -> Module {
    parse(report, false)
}

fn parse(report: &mut Report, in_library: bool) -> Module {
    let text = report.source.text.clone();
    let concrete = match concrete::parse(&text) {
        Ok(concrete) => concrete,
        Err(error) => {
            report.push(error);
            return Module::default();
        }
    };
    let mut parser = Parser { text: &text, in_library, report, functions: Vec::new(), body: Body::default() };
    let main = parser.statements(concrete.root_node());
    Module { functions: parser.functions, declarations: parser.body.declarations, main }
}

/// Without comments and punctuation.
fn children(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// What is known of the innermost function, or of the top level, as it is read.
#[derive(Default)]
struct Body<'a> {
    is_function: bool,
    directive: Directive,
    declarations: Vec<Declaration>,
    /// The variables that each open block has declared, the innermost last.
    blocks: Vec<HashSet<&'a str>>,
    /// The functions that it has declared, each with whether that was in a branch or a block.
    functions: HashMap<&'a str, bool>,
    open_loops: usize,
}

struct Parser<'a> {
    text: &'a str,
    in_library: bool,
    report: &'a mut Report,
    functions: Vec<FunctionSyntax>,
    body: Body<'a>,
}

impl<'a> Parser<'a> {
    fn text(&self, node: Node) -> &'a str {
        &self.text[node.byte_range()]
    }

    /// An expression at a node's place.
    fn at(&self, node: Node, kind: Kind<Name>) -> Expression {
        Expression { kind, span: if self.in_library { None } else { Some(node.byte_range()) } }
    }

    /// Reports an error at a node's first line, and gives a 0 to stand in for the node.
    fn report_at(&mut self, node: Node, error: Diagnostic) -> Expression {
        if !self.report.has_too_many_errors() {
            let first_line = self.text(node).lines().next().unwrap_or_default();
            self.report.push(error.at(node.start_byte()..node.start_byte() + first_line.len()));
        }
        self.at(node, Kind::Number(0))
    }

    fn refuse(&mut self, node: Node, message: impl Into<String>, help: impl Into<String>) -> Expression {
        self.report_at(node, Diagnostic::error(message).help(help))
    }

    fn unsupported(&mut self, node: Node) -> Expression {
        let (what, help) = hints::unsupported(node.kind());
        self.refuse(node, format!("effects have no {what}"), help)
    }

    fn statements(&mut self, node: Node) -> Vec<Statement> {
        let mut statements = Vec::new();
        self.in_block(|parser| children(node).into_iter().for_each(|child| parser.statement(child, &mut statements)));
        statements
    }

    fn optional_statement(&mut self, node: Option<Node>) -> Vec<Statement> {
        let mut statements = Vec::new();
        if let Some(node) = node {
            self.statement(node, &mut statements);
        }
        statements
    }

    fn statement(&mut self, node: Node, out: &mut Vec<Statement>) {
        let field = |name: &str| node.child_by_field_name(name);
        match node.kind() {
            "empty_statement" | "hash_bang_line" => {}
            "statement_block" | "else_clause" => out.extend(self.statements(node)),
            "export_statement" if field("declaration").is_some() => {
                let first = self.body.declarations.len();
                out.extend(self.optional_statement(field("declaration")));
                self.body.declarations[first..].iter_mut().for_each(|declared| declared.is_exported = true);
            }
            "expression_statement" => match self.directive(node) {
                Some(directive) => self.body.directive = directive,
                None => out.push(Statement::Expression(self.first_part(node))),
            },
            "variable_declaration" | "lexical_declaration" => {
                let is_lexical = node.kind() == "lexical_declaration";
                out.extend(children(node).into_iter().filter_map(|declarator| self.declare(declarator, is_lexical)));
            }
            "function_declaration" => {
                if let Kind::Function(id) = self.function(node).kind {
                    let name = field("name").map_or("", |name| self.text(name));
                    self.check_redeclaration(name, node);
                    self.hoist(name, Some(id));
                }
            }
            "if_statement" => {
                let test = self.field(node, "condition");
                let [then, otherwise] = ["consequence", "alternative"].map(|name| self.optional_statement(field(name)));
                out.push(Statement::If(test, then, otherwise));
            }
            "while_statement" | "do_statement" | "for_statement" => self.in_block(|parser| parser.any_loop(node, out)),
            "return_statement" if !self.body.is_function => {
                self.refuse(node, "this `return` is in no function", "remove it");
            }
            "return_statement" => out.push(Statement::Return(self.first_part(node))),
            "break_statement" | "continue_statement" if self.body.open_loops == 0 || field("label").is_some() => {
                let help = "it works on the nearest `for` or `while`, with no label";
                self.refuse(node, "there is no loop here for this to leave", help);
            }
            "break_statement" => out.push(Statement::Break),
            "continue_statement" => out.push(Statement::Continue),
            _ => out.push(Statement::Expression(self.expression(node))),
        }
    }

    fn directive(&self, statement: Node) -> Option<Directive> {
        let text = self.text(statement).trim_end_matches(';').strip_prefix('"')?.strip_suffix('"')?;
        DIRECTIVES.iter().find(|(name, _)| self.in_library && *name == text).map(|&(_, directive)| directive)
    }

    fn in_block(&mut self, read: impl FnOnce(&mut Self)) {
        self.body.blocks.push(HashSet::new());
        read(self);
        self.body.blocks.pop();
    }

    fn any_loop(&mut self, node: Node, out: &mut Vec<Statement>) {
        out.extend(self.optional_statement(node.child_by_field_name("initializer")));
        let test = match node.child_by_field_name("condition").filter(|test| test.kind() != "empty_statement") {
            Some(test) => self.expression(test),
            None => self.at(node, Kind::Number(ONE)),
        };
        let update = node.child_by_field_name("increment").map(|update| self.expression(update));
        self.body.open_loops += 1;
        let body = self.optional_statement(node.child_by_field_name("body"));
        self.body.open_loops -= 1;
        out.push(Statement::Loop { test, tests_first: node.kind() != "do_statement", body, update });
    }

    /// In JavaScript, a function that is declared in a branch counts only once that has run.
    fn check_redeclaration(&mut self, name: &'a str, node: Node) {
        let is_in_branch = self.body.blocks.len() > 1 || node.parent().is_some_and(|own| own.kind() == "if_statement");
        if self.body.functions.insert(name, is_in_branch).is_some_and(|was_in_branch| was_in_branch || is_in_branch) {
            let message = format!("`{name}` is declared twice, and is always the later one, whichever branch runs");
            let help = format!("to choose as it plays, assign each: `{name} = function () {{ ... }}`");
            let span = node.child_by_field_name("name").map(|name| name.byte_range());
            self.report.push(Diagnostic::warning(message).at(span).help(help));
        }
    }

    fn hoist(&mut self, name: &str, function: Option<FunctionId>) {
        self.body.declarations.push(Declaration { name: name.to_owned(), function, is_exported: false });
    }

    /// Hoists one name of a `var`, `let` or `const`, and gives the assignment that stays in its place.
    fn declare(&mut self, node: Node, is_lexical: bool) -> Option<Statement> {
        let target = self.field(node, "name");
        if !matches!(target.kind, Kind::Variable(_)) {
            return None;
        }
        let name = self.text(node.child_by_field_name("name")?);
        self.hoist(name, None);
        if is_lexical && self.body.blocks.iter().any(|block| block.contains(name)) {
            let warning = Diagnostic::warning(format!("this is the same `{name}` as the one outside its block"));
            let help = "`let` and `const` work as `var` does: give it another name";
            self.report.push(warning.at(target.span.clone()).help(help));
        }
        self.body.blocks.last_mut()?.insert(name);
        let value = match node.child_by_field_name("value") {
            Some(value) => self.expression(value),
            // Each pass of a loop gets a fresh `let`.
            None if is_lexical && self.body.open_loops > 0 => self.at(node, Kind::Number(0)),
            None => return None,
        };
        Some(Statement::Expression(self.assignment(node, target, None, value)))
    }

    fn function(&mut self, node: Node) -> Expression {
        let name = node.child_by_field_name("name").map(|name| self.text(name).to_owned());
        let takes_defaults = self.in_library || name.as_deref().and_then(ControlKind::of_function).is_some();
        let (mut parameters, mut has_defaults) = (Vec::new(), false);
        let listed = node.child_by_field_name("parameters").map_or(Vec::new(), children);
        for parameter in listed.into_iter().chain(node.child_by_field_name("parameter")) {
            let plain = parameter.child_by_field_name("left").unwrap_or(parameter);
            let default = parameter.child_by_field_name("right").filter(|_| takes_defaults);
            if default.map_or(parameter, |_| plain).kind() != "identifier" {
                let help = "a missing argument is 0: test for that in the function";
                self.refuse(parameter, "a parameter is a plain name", help);
            }
            has_defaults |= default.is_some();
            parameters.push((self.text(plain).to_owned(), default.map_or(0, |value| self.default_value(value))));
        }
        let Some(body) = node.child_by_field_name("body").filter(|_| !self.text(node).starts_with("async ")) else {
            return self.unsupported(node);
        };
        if parameters.len() > MAX_PARAMETERS {
            return self.refuse(
                node,
                format!("a function has {MAX_PARAMETERS} parameters at most"),
                "pass some in an array",
            );
        }
        let outer = std::mem::replace(&mut self.body, Body { is_function: true, ..Body::default() });
        let statements = if body.kind() == "statement_block" {
            self.statements(body)
        } else {
            vec![Statement::Return(self.expression(body))]
        };
        let Body { directive, declarations, .. } = std::mem::replace(&mut self.body, outer);
        let function = self.at(node, Kind::Function(self.functions.len()));
        let (span, body) = (function.span.clone(), statements);
        self.functions.push(FunctionSyntax { name, span, directive, parameters, has_defaults, declarations, body });
        function
    }

    fn default_value(&mut self, node: Node) -> Fixed {
        fn folded(expression: &Expression) -> Option<Fixed> {
            match &expression.kind {
                Kind::Number(number) => Some(*number),
                Kind::Binary(Operator::Plain(opcode), parts) => opcode.evaluate(folded(&parts[0])?, folded(&parts[1])?),
                _ => None,
            }
        }
        let value = folded(&self.expression(node));
        if value.is_none() {
            self.refuse(node, "a control's first value must be a number", "write it as in `sliderSpeed(v = 0.3)`");
        }
        value.unwrap_or(0)
    }
}
