//! What to say of text that is not an effect.

use crate::support::diagnostic::Diagnostic;
use tree_sitter::Node;

/// For a kind of JavaScript that effects lack: its name, and what to write.
pub fn unsupported(kind: &str) -> (&'static str, &'static str) {
    match kind {
        "string" | "template_string" | "regex" => ("strings", "use numbers; for letters, an array of their codes"),
        "object" | "object_pattern" | "class" | "class_declaration" | "this" => {
            ("objects", "keep each field in a variable of its own, or in an array: `xs[i]` and `ys[i]`")
        }
        "new_expression" => ("`new`", "make an array with `array(10)`"),
        "switch_statement" => {
            ("`switch`", "write `if` and `else if`, or keep functions in an array and call `modes[i]()`")
        }
        "for_in_statement" => ("`for ... of` or `for ... in`", "write `for (var i = 0; i < a.length; i++)`"),
        "try_statement" | "throw_statement" => {
            ("exceptions", "test with `if`; dividing by 0 and reading outside an array both give 0")
        }
        "array_pattern" | "spread_element" => {
            ("destructuring or spreading", "take the elements one by one, as in `a[0]`")
        }
        "import_statement" | "export_statement" => {
            ("modules", "put everything in one file; `export` goes before `function` or `var`")
        }
        "labeled_statement" => ("labels", "leave an outer loop with a variable, or with `return`"),
        _ => ("such construct", "they have `var`, `if`, `for`, `while`, functions, arrays and numbers"),
    }
}

/// Objects of JavaScript's that people reach for.
pub const JAVASCRIPT_OBJECTS: [&str; 2] = ["Math", "console"];

/// The error for `object.name`.
pub fn no_property(object: &str, name: &str) -> Diagnostic {
    let help = match object {
        "Math" => format!("write `{name}`, without `Math.`"),
        "console" => "an effect cannot print; show the value as a colour".to_owned(),
        _ => "keep the values in variables or arrays. An array has `length`, `forEach`, `mapTo`, `mutate`, `reduce`, \
              `replace`, `sort`, `sortBy` and `sum`"
            .to_owned(),
    };
    Diagnostic::error(format!("effects have no objects, so there is no `.{name}`")).help(help)
}

pub fn syntax_error(node: Node, text: &str) -> Diagnostic {
    let start = node.start_byte();
    if let Some(block) = node.parent().filter(|_| node.is_missing() && node.kind() == "}") {
        let opening = block.start_byte()..block.start_byte() + 1;
        return Diagnostic::error("this `{` is never closed")
            .at(opening)
            .help("a `}` is missing, here or in a block inside it");
    } else if node.is_missing() {
        let what = if node.is_named() { "a value".to_owned() } else { format!("`{}`", node.kind()) };
        return Diagnostic::error(format!("{what} is missing here"))
            .at(start..start)
            .help("check the brackets and operators up to this place");
    }
    let mut open: Vec<Node> = Vec::new();
    for child in node.children(&mut node.walk()) {
        match child.kind() {
            "(" | "[" | "{" => open.push(child),
            ")" | "]" | "}" => drop(open.pop()),
            _ => {}
        }
    }
    if let Some(bracket) = open.last() {
        let error =
            Diagnostic::error(format!("this `{}` is never closed, or what follows it has a mistake", bracket.kind()));
        return error.at(bracket.byte_range()).help("check that each bracket has its partner");
    }
    let line = text[node.byte_range()].lines().next().unwrap_or_default();
    Diagnostic::error("this does not fit here")
        .at(start..start + line.len())
        .help("look for a missing operator, comma or bracket")
}
