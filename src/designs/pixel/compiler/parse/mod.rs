//! From text to the syntax tree, by way of tree-sitter's JavaScript grammar: statements and functions.

mod expression;
mod hints;

use super::syntax::{Expression, Function, FunctionId, GlobalId, Kind, Statement, Tree, Variable};
use crate::designs::pixel::isa::ONE;
use crate::support::diagnostic::{Diagnostic, Report, Source};
use std::ops::ControlFlow;
use tree_sitter::{Node, ParseOptions, ParseState};

/// The deepest that the grammar's own tree may be.
const MAX_DEPTH: usize = 500;
/// The parser reports after every hundred steps. No effect that fits the memory needs this many reports.
const MAX_REPORTS: usize = 20_000;
pub const MAX_PARAMETERS: usize = 16;
const MAX_LOCALS: usize = 400;

/// Adds the library's declarations, and its statements, to the tree.
pub fn library(tree: &mut Tree, text: &str) {
    let mut report = Report::new(Source { name: "the library".into(), text: text.into() });
    parse(tree, &mut report, true);
    assert!(report.diagnostics.is_empty(), "{report}");
}

/// Adds the effect whose text is in the report. Its mistakes go there too.
pub fn effect(tree: &mut Tree, report: &mut Report) {
    parse(tree, report, false);
}

fn parse(tree: &mut Tree, report: &mut Report, in_library: bool) {
    let text = report.source.text.clone();
    match concrete_tree(&text) {
        Ok(concrete) => {
            let mut parser = Parser {
                text: &text,
                in_library,
                tree,
                report,
                open: Vec::new(),
                inner: Vec::new(),
                declared: Vec::new(),
                loops: 0,
            };
            let main = parser.statements(concrete.root_node());
            tree.main.extend(main);
        }
        Err(error) => report.push(error),
    }
}

/// The grammar's own tree, if the text is JavaScript and not too deep.
fn concrete_tree(text: &str) -> Result<tree_sitter::Tree, Diagnostic> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_javascript::LANGUAGE.into()).expect("the grammar suits the parser");
    let mut reports = 0;
    let mut progress = |_: &ParseState| {
        reports += 1;
        if reports > MAX_REPORTS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let parsed =
        parser.parse_with_options(&mut |at, _| text.as_bytes().get(at..).unwrap_or_default(), None, Some(options));
    let parsed = parsed.ok_or_else(|| {
        Diagnostic::error("this is far too large to be an effect").help("check that it is the file you meant")
    })?;
    let (mut cursor, mut depth) = (parsed.walk(), 0);
    let mut fault: Option<Node> = None;
    loop {
        let node = cursor.node();
        if depth > MAX_DEPTH {
            let error = Diagnostic::error("this is nested too deeply").at(node.start_byte()..node.start_byte());
            return Err(error.help("name some of its parts with variables or functions"));
        }
        // An error inside another says better where the mistake is.
        if (node.is_error() || node.is_missing()) && fault.is_none_or(|outer| node.end_byte() <= outer.end_byte()) {
            fault = Some(node)
                .filter(|_| fault.is_none_or(|outer| outer.start_position().row != outer.end_position().row))
                .or(fault);
        }
        if cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                let error = fault.map(|node| hints::syntax_error(node, text));
                let error = error.or_else(|| hidden_error(&parsed));
                drop(cursor);
                return error.map_or(Ok(parsed), Err);
            }
            depth -= 1;
        }
    }
}

/// A semicolon that is missing between two statements is no node of its own.
fn hidden_error(parsed: &tree_sitter::Tree) -> Option<Diagnostic> {
    let mut node = Some(parsed.root_node()).filter(Node::has_error)?;
    while let Some(inner) = children(node).into_iter().find(Node::has_error) {
        node = inner;
    }
    Some(
        Diagnostic::error("the statement should end here")
            .at(node.end_byte()..node.end_byte())
            .help("an operator, a `;` or a new line is missing"),
    )
}

/// Without comments and punctuation.
fn children(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

struct Parser<'a> {
    text: &'a str,
    in_library: bool,
    tree: &'a mut Tree,
    report: &'a mut Report,
    /// The functions that are being read, the innermost last.
    open: Vec<FunctionId>,
    /// The functions that are declared in those, each with how many were open, and the global that holds it.
    inner: Vec<(&'a str, usize, GlobalId)>,
    /// The variables that the open blocks of the innermost have declared.
    declared: Vec<&'a str>,
    /// The loops that are open in that one.
    loops: usize,
}

impl<'a> Parser<'a> {
    fn text(&self, node: Node) -> &'a str {
        &self.text[node.byte_range()]
    }

    fn made(&self, node: Node, kind: Kind) -> Expression {
        Expression { kind, span: (!self.in_library).then(|| node.byte_range()) }
    }

    fn refuse(&mut self, node: Node, message: impl Into<String>, help: impl Into<String>) -> Expression {
        let first_line = self.text(node).lines().next().unwrap_or_default();
        if !self.report.has_too_many_errors() {
            self.report.push(
                Diagnostic::error(message).at(node.start_byte()..node.start_byte() + first_line.len()).help(help),
            );
        }
        self.made(node, Kind::Number(0))
    }

    fn unsupported(&mut self, node: Node) -> Expression {
        let (what, help) = hints::unsupported(node.kind());
        self.refuse(node, format!("effects have no {what}"), help)
    }

    fn variable(&mut self, name: &str) -> Variable {
        let place = |id: &FunctionId| self.tree.functions[*id].locals.iter().position(|local| local == name);
        let inner = self.inner.iter().rfind(|(known, ..)| *known == name);
        if let Some(place) =
            self.open.last().and_then(place).filter(|_| inner.is_none_or(|&(_, depth, _)| depth < self.open.len()))
        {
            return Variable::Local(place);
        } else if let Some(&(.., id)) = inner {
            return Variable::Global(id);
        }
        let looks_captured = self.open.iter().any(|id| place(id).is_some());
        let id = match name.strip_prefix("effect$").filter(|_| self.in_library) {
            Some(name) => self.tree.global(false, name),
            None => self.tree.global(self.in_library, name),
        };
        self.tree.globals[id].looks_captured |= looks_captured;
        Variable::Global(id)
    }

    /// Notes that a variable is given a value.
    fn define(&mut self, variable: Variable, value: Option<&Expression>) {
        match (variable, self.open.last()) {
            (Variable::Local(place), Some(&id)) => {
                self.tree.functions[id].assignments[place] += usize::from(value.is_some())
            }
            (Variable::Global(id), _) => {
                let global = &mut self.tree.globals[id];
                global.is_defined = true;
                global.may_be_function |= value.is_some_and(|value| matches!(value.kind, Kind::Function(_)));
            }
            _ => {}
        }
    }

    fn statements(&mut self, node: Node) -> Vec<Statement> {
        let mut statements = Vec::new();
        children(node).into_iter().for_each(|child| self.statement(child, &mut statements));
        statements
    }

    fn body(&mut self, node: Option<Node>) -> Vec<Statement> {
        let mut statements = Vec::new();
        node.into_iter().for_each(|node| self.statement(node, &mut statements));
        statements
    }

    fn statement(&mut self, node: Node, out: &mut Vec<Statement>) {
        let field = |name: &str| node.child_by_field_name(name);
        match node.kind() {
            "empty_statement" | "hash_bang_line" => {}
            "statement_block" | "else_clause" => self.in_block(|parser| out.extend(parser.statements(node))),
            "export_statement" if field("declaration").is_some() => out.extend(self.body(field("declaration"))),
            "expression_statement" => out.push(Statement::Expression(self.first_part(node))),
            "variable_declaration" | "lexical_declaration" => {
                let resets = node.kind() == "lexical_declaration";
                out.extend(children(node).into_iter().filter_map(|declarator| self.declare(declarator, resets)));
            }
            "function_declaration" => {
                let function = self.function(node);
                let variable = self.variable(field("name").map_or("", |name| self.text(name)));
                if let Variable::Global(id) = variable {
                    self.define(variable, Some(&function));
                    self.tree.globals[id].initial = Some(function);
                }
            }
            "if_statement" => {
                let test = self.field(node, "condition");
                out.push(Statement::If(test, self.body(field("consequence")), self.body(field("alternative"))));
            }
            "while_statement" | "do_statement" | "for_statement" => {
                self.in_block(|parser| parser.repetition(node, out))
            }
            "return_statement" if self.open.is_empty() => {
                drop(self.refuse(node, "this `return` is in no function", "remove it"))
            }
            "return_statement" => out.push(Statement::Return(self.first_part(node))),
            "break_statement" | "continue_statement" if self.loops == 0 || field("label").is_some() => {
                self.refuse(
                    node,
                    "there is no loop here for this to leave",
                    "it works on the nearest `for` or `while`, with no label",
                );
            }
            "break_statement" => out.push(Statement::Break),
            "continue_statement" => out.push(Statement::Continue),
            _ => out.push(Statement::Expression(self.expression(node))),
        }
    }

    fn in_block(&mut self, read: impl FnOnce(&mut Self)) {
        let before = self.declared.len();
        read(self);
        self.declared.truncate(before);
    }

    fn repetition(&mut self, node: Node, out: &mut Vec<Statement>) {
        out.extend(self.body(node.child_by_field_name("initializer")));
        let test = match node.child_by_field_name("condition").filter(|test| test.kind() != "empty_statement") {
            Some(test) => self.expression(test),
            None => self.made(node, Kind::Number(ONE)),
        };
        let update = node.child_by_field_name("increment").map(|update| self.expression(update));
        self.loops += 1;
        let body = self.body(node.child_by_field_name("body"));
        self.loops -= 1;
        out.push(Statement::Loop { test, tests_first: node.kind() != "do_statement", body, update });
    }

    /// With `resets`, a name with no value is set to 0 here.
    fn declare(&mut self, node: Node, resets: bool) -> Option<Statement> {
        let target = self.field(node, "name");
        let Kind::Variable(variable) = target.kind else { return None };
        self.define(variable, None);
        let name = node.child_by_field_name("name").map_or("", |name| self.text(name));
        if resets && self.declared.contains(&name) {
            let warning = Diagnostic::warning(format!("this is the same `{name}` as the one outside its block"));
            self.report.push(
                warning.at(target.span.clone()).help("`let` and `const` work as `var` does: give it another name"),
            );
        }
        self.declared.push(name);
        let value = node.child_by_field_name("value").map(|value| self.expression(value));
        if let (Variable::Global(id), true) = (variable, self.in_library) {
            self.tree.globals[id].initial = value;
            return None;
        }
        let value = value.or_else(|| (resets && self.loops > 0).then(|| self.made(node, Kind::Number(0))))?;
        Some(Statement::Expression(self.assignment(node, target, None, value)))
    }

    fn function(&mut self, node: Node) -> Expression {
        let name = node.child_by_field_name("name").map_or("anonymous", |name| self.text(name));
        let mut function = Function { name: name.into(), in_library: self.in_library, ..Function::default() };
        let listed = node.child_by_field_name("parameters").map_or(Vec::new(), children);
        for parameter in listed.into_iter().chain(node.child_by_field_name("parameter")) {
            let default = parameter
                .child_by_field_name("right")
                .filter(|_| self.in_library)
                .map(|value| self.expression(value).kind);
            if parameter.kind() != "identifier" && default.is_none() {
                self.refuse(
                    parameter,
                    "a parameter is a plain name",
                    "a missing argument is 0: test for that in the function",
                );
            }
            function.locals.push(self.text(parameter.child_by_field_name("left").unwrap_or(parameter)).into());
            function.defaults.push(if let Some(Kind::Number(number)) = default { number } else { 0 });
        }
        let Some(body) = node.child_by_field_name("body").filter(|_| !self.text(node).starts_with("async ")) else {
            return self.unsupported(node);
        };
        let outer_names = self.inner.len();
        let is_named_value = node.kind() == "function_expression" && node.child_by_field_name("name").is_some();
        let own_name = is_named_value.then(|| self.inner_function(name));
        self.hoist(body, &mut function.locals);
        if function.defaults.len() > MAX_PARAMETERS || function.locals.len() > MAX_LOCALS {
            let message = format!("a function has {MAX_PARAMETERS} parameters and {MAX_LOCALS} variables at most");
            return self.refuse(node, message, "keep some in an array");
        }
        function.assignments = vec![0; function.locals.len()];
        let (id, outer_loops) = (self.tree.functions.len(), std::mem::take(&mut self.loops));
        self.tree.functions.push(function);
        self.open.push(id);
        let outer_declared = std::mem::take(&mut self.declared);
        let statements = if body.kind() == "statement_block" {
            self.statements(body)
        } else {
            vec![Statement::Return(self.expression(body))]
        };
        self.tree.functions[id].body = statements;
        self.open.pop();
        self.inner.truncate(outer_names);
        (self.loops, self.declared) = (outer_loops, outer_declared);
        let made = self.made(node, Kind::Function(id));
        own_name.into_iter().for_each(|global| self.tree.globals[global].initial = Some(made.clone()));
        made
    }

    /// Finds the variables and the functions that are declared anywhere in a function's body.
    fn hoist(&mut self, node: Node, locals: &mut Vec<String>) {
        match (node.kind(), node.child_by_field_name("name").map(|name| self.text(name))) {
            ("variable_declarator", Some(name)) => {
                let is_new = locals.len() <= MAX_LOCALS && !locals.iter().any(|local| local == name);
                locals.extend(is_new.then(|| name.to_owned()));
            }
            ("function_declaration", Some(name)) => _ = self.inner_function(name),
            (kind, _) if kind.contains("function") => {}
            _ => children(node).into_iter().for_each(|child| self.hoist(child, locals)),
        }
    }

    /// With no closures, a function inside another is a global that only that one can name.
    fn inner_function(&mut self, name: &'a str) -> GlobalId {
        let id = self.tree.global(self.in_library, &format!("{name}#{}", self.tree.functions.len()));
        self.tree.globals[id].is_defined = true;
        self.inner.push((name, self.open.len() + 1, id));
        id
    }
}
