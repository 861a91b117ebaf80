//! Runs tree-sitter's JavaScript grammar, and finds where a text that it rejects goes wrong.

use super::{characters, children, hints};
use crate::support::diagnostic::Diagnostic;
use std::ops::ControlFlow;
use tree_sitter::{Node, ParseOptions, ParseState, Tree};

/// Later passes go down the tree by recursion.
const MAX_DEPTH: usize = 500;
/// tree-sitter reports its progress every hundred steps. No effect that fits the memory needs this many reports.
const MAX_PROGRESS_REPORTS: usize = 20_000;

/// The grammar's own tree, if the text is JavaScript and not too deep.
pub fn parse(text: &str) -> Result<Tree, Diagnostic> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_javascript::LANGUAGE.into()).expect("the grammar suits the parser");
    let mut reports = 0;
    let mut progress = |_: &ParseState| {
        reports += 1;
        if reports > MAX_PROGRESS_REPORTS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    let Some(tree) = parser.parse_with_options(&mut read, None, Some(options)) else {
        return Err(
            Diagnostic::error("this is far too large to be an effect").help("check that it is the file you meant")
        );
    };
    let error =
        innermost_error(&tree)?.map(|node| hints::syntax_error(node, text)).or_else(|| missing_semicolon(&tree));
    let Some(error) = error else { return Ok(tree) };
    let offset = error.span.as_ref().map_or(0, |span| span.start);
    let line = text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count();
    Err(characters::first_foreign(text, line).unwrap_or(error))
}

/// The first error node; or, if that spans several lines, one inside it, which says better where the mistake is.
/// Fails for a tree that is too deep.
fn innermost_error(tree: &Tree) -> Result<Option<Node<'_>>, Diagnostic> {
    let (mut cursor, mut depth) = (tree.walk(), 0);
    let mut found: Option<Node> = None;
    loop {
        let node = cursor.node();
        if depth > MAX_DEPTH {
            let error = Diagnostic::error("this is nested too deeply").at(node.start_byte()..node.start_byte());
            return Err(error.help("name some of its parts with variables or functions"));
        }
        let narrows =
            |outer: Node| node.end_byte() <= outer.end_byte() && outer.start_position().row != outer.end_position().row;
        if (node.is_error() || node.is_missing()) && found.is_none_or(narrows) {
            found = Some(node);
        }
        if cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return Ok(found);
            }
            depth -= 1;
        }
    }
}

/// A semicolon that is missing between two statements has no error node of its own.
fn missing_semicolon(tree: &Tree) -> Option<Diagnostic> {
    let mut node = tree.root_node();
    if !node.has_error() {
        return None;
    }
    while let Some(inner) = children(node).into_iter().find(Node::has_error) {
        node = inner;
    }
    let error = Diagnostic::error("the statement should end here").at(node.end_byte()..node.end_byte());
    Some(error.help("an operator, a `;` or a new line is missing"))
}
