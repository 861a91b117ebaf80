//! Decides which calls are inlined.
//!
//! A function's size counts the effect's functions that would be inlined into it, so one call grows by no more than a
//! limit, however deep the calls nest. All the growth together is held to a budget.

use super::Lowerer;
use crate::designs::pixel::compiler::ir::Operand;
use crate::designs::pixel::compiler::syntax::{Directive, FunctionId, Kind, Tree, walk};
use crate::designs::pixel::compiler::usage::Usage;
use crate::designs::pixel::isa::MEMORY_WORDS;

/// Sizes are in expressions. A tiny function takes no more code than its call.
const TINY: usize = 8;
/// A small one is inlined wherever it is called, while the budget lasts.
const SMALL: usize = 40;
/// One that is called from only one place may be this large; or of any size, in the loop over the LEDs.
const LARGE: usize = 400;
/// In that loop, this is small too, if there are words to spare.
const SMALL_FOR_EACH_LED: usize = 250;
/// Of calls that are inlined by choice.
const MAX_DEPTH: usize = 8;
/// The IR instructions that inlined copies may add to a program.
pub const INLINE_BUDGET: usize = MEMORY_WORDS / 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    /// As `ForSpeed`, with more in the loop over the LEDs, where short loops are unrolled too.
    Eager,
    ForSpeed,
    /// Only what makes the code no larger.
    ForSize,
}

/// Each function's size, with what would be inlined into it.
pub fn sizes(tree: &Tree, usage: &Usage) -> Vec<usize> {
    fn size_of(tree: &Tree, usage: &Usage, id: FunctionId, sizes: &mut [Option<usize>]) -> usize {
        if let Some(size) = sizes[id] {
            return size;
        }
        // A recursive call is not inlined, so it adds nothing.
        sizes[id] = Some(0);
        let mut size = 0;
        walk(&tree.functions[id].body, &mut |expression| {
            size += 1;
            let Kind::Call(parts) = &expression.kind else { return };
            let Some(callee) = usage.direct_callee(tree, &parts[0]).filter(|&id| !tree.functions[id].in_library) else {
                return;
            };
            let is_only_call = parts[0].global().is_some_and(|global| usage.mentions[global] == 1);
            let inner = size_of(tree, usage, callee, sizes);
            if inner <= SMALL || is_only_call {
                size += inner;
            }
        });
        *sizes[id].insert(size)
    }
    let mut sizes = vec![None; tree.functions.len()];
    (0..sizes.len()).map(|id| if usage.is_reachable[id] { size_of(tree, usage, id, &mut sizes) } else { 0 }).collect()
}

impl Lowerer<'_> {
    pub(super) fn should_inline(&self, id: FunctionId, arguments: &[Operand], is_only_call: bool) -> bool {
        let (function, size) = (&self.tree.functions[id], self.sizes[id]);
        if self.frames.iter().any(|frame| frame.function == Some(id)) {
            return false;
        }
        let folds = match function.directive {
            Directive::NeverInline | Directive::PaintsLayer | Directive::FillsTables | Directive::KeepsState => {
                return false;
            }
            Directive::Inline | Directive::FoldsArguments => return true,
            Directive::InlineWithConstant => arguments.iter().any(|argument| argument.is_constant()),
            // The call of a callback becomes a direct one.
            _ => function.in_library && arguments.iter().any(|argument| matches!(argument, Operand::Function(_))),
        };
        let open = self.frames.iter().filter_map(|frame| frame.function).map(|id| self.tree.functions[id].directive);
        if open.filter(|directive| ![Directive::Inline, Directive::PaintsLayer].contains(directive)).count() > MAX_DEPTH
        {
            return false;
        }
        let gains = size <= SMALL || folds || (is_only_call && (size <= LARGE || self.in_led_loop));
        let is_chosen = match self.inlining {
            Inlining::Eager => {
                (gains || is_only_call || self.in_led_loop && size <= SMALL_FOR_EACH_LED)
                    && self.copied_insts < INLINE_BUDGET
            }
            Inlining::ForSpeed => gains && self.copied_insts < INLINE_BUDGET,
            Inlining::ForSize => function.in_library && is_only_call && size <= LARGE,
        };
        size <= TINY || is_chosen
    }
}
