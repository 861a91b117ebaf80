//! Marks emitted Verilog so that Verilator evaluates each signal once in a cycle.
//!
//! rust-hdl puts all of a module's logic in one `always @(*)`. Verilator schedules such a block as a whole, so it sees
//! loops between a block and its sub-blocks, and evaluates both until they settle. The metacomment
//! `isolate_assignments` gives a signal a block of its own. Nothing else in the text is changed.

use std::collections::{BTreeSet, HashMap};

const BLOCK_START: &str = "\n    always @(*) begin\n";
const BLOCK_END: &str = "\n    end\n";

pub fn isolate_assignments(verilog: &str) -> String {
    verilog.split_inclusive("endmodule").map(mark_module).collect()
}

fn mark_module(module: &str) -> String {
    let block = module.split_once(BLOCK_START).and_then(|(_, rest)| rest.split_once(BLOCK_END));
    let separable = block.map(|(block, _)| separable_signals(block)).unwrap_or_default();
    let mark = |line: &str| match line.strip_suffix(";\n") {
        Some(text)
            if names(text).any(|word| word == "reg")
                && names(text).last().is_some_and(|name| separable.contains(name)) =>
        {
            format!("{text} /*verilator isolate_assignments*/;\n")
        }
        _ => line.to_owned(),
    };
    module.split_inclusive('\n').map(mark).collect()
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && !"_$".contains(letter)).filter(|word| !word.is_empty())
}

/// The signals that a block assigns, but for those whose order in it matters: a signal that is read before its last
/// assignment, and those that are made from that reading.
fn separable_signals(block: &str) -> BTreeSet<&str> {
    // The lines of the `if`s and `case`s that are open, each with its indentation.
    let mut conditions: Vec<(usize, &str)> = Vec::new();
    // Each assignment's target, and the names that it depends on.
    let mut assignments: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in block.lines() {
        let text = line.trim_start();
        let (indent, continues_if) = (line.len() - text.len(), text.starts_with("end") || text.starts_with("else"));
        conditions.retain(|&(outer, _)| outer < indent || outer == indent && continues_if);
        let mut words = names(text);
        if text.contains(" = ")
            && let Some(target) = words.next()
        {
            assignments.push((target, words.chain(conditions.iter().flat_map(|(_, line)| names(line))).collect()));
        } else {
            conditions.push((indent, text));
        }
    }
    let last_assignment: HashMap<&str, usize> = assignments.iter().map(|(target, _)| *target).zip(0..).collect();
    let mut separable: BTreeSet<&str> = last_assignment.keys().copied().collect();
    for (position, (target, sources)) in assignments.iter().enumerate() {
        for unfinished in sources.iter().filter(|source| last_assignment.get(*source) >= Some(&position)) {
            separable.retain(|signal| signal != unfinished && signal != target);
        }
    }
    separable
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_signals_whose_order_does_not_matter_are_marked() {
        let module = "module m(a,out);
    output reg  [7:0] out;
    reg  sum;
    reg  early;
    reg  guarded;
    reg  late;
    always @(*) begin
        sum = a;
        early = sum;
        if (sum) begin
            sum = 0;
        end
        else begin
            guarded = 1;
        end
        sum = ~a;
        late = sum;
        out[3] = late & early;
    end
endmodule";
        let marked = isolate_assignments(module);
        let signals = marked.lines().filter_map(|line| names(line.split_once(" /*verilator")?.0).last());
        assert_eq!(signals.collect::<Vec<&str>>(), ["out", "late"]);
        assert_eq!(marked.replace(" /*verilator isolate_assignments*/", ""), module);
    }
}
