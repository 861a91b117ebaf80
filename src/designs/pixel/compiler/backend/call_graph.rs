//! Which routines call which.
//!
//! An indirect call may enter any function that is used as a value. So that a table of functions does not make an
//! edge for each pair of them, one extra node stands for "any such function".

use crate::designs::pixel::compiler::ir::{Inst, Op, Operand, Program};
use crate::designs::pixel::compiler::syntax::FunctionId;
use std::collections::HashMap;

pub struct CallGraph {
    /// For each routine, and then for the extra node: the nodes that it may call.
    pub callees: Vec<Vec<usize>>,
    routine_of: HashMap<FunctionId, usize>,
}

impl CallGraph {
    pub fn of(program: &Program) -> CallGraph {
        let numbered = program.routines.iter().enumerate();
        let routine_of = numbered.filter_map(|(number, routine)| Some((routine.function?, number))).collect();
        let mut graph = CallGraph { callees: vec![Vec::new(); program.routines.len() + 1], routine_of };
        for (number, routine) in program.routines.iter().enumerate() {
            graph.callees[number] = routine.insts.iter().filter_map(|inst| graph.callee(inst)).collect();
        }
        let operands = program.insts().filter(|inst| inst.op != Op::Call).flat_map(|inst| inst.sources);
        for value in operands.chain(program.arrays.iter().flat_map(|array| array.words.iter().copied())) {
            if let Operand::Function(id) = value {
                graph.callees[program.routines.len()].push(graph.routine_of[&id]);
            }
        }
        graph
    }

    /// The node that an instruction calls, if it is a call.
    pub fn callee(&self, inst: &Inst) -> Option<usize> {
        if inst.op != Op::Call {
            return None;
        }
        Some(inst.callee().map_or(self.callees.len() - 1, |id| self.routine_of[&id]))
    }

    /// The strongly connected components, by Tarjan's algorithm. Each comes after all those that it calls.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut search =
            Tarjan { graph: self, lowest: vec![None; self.callees.len()], stack: Vec::new(), found: Vec::new() };
        (0..self.callees.len()).for_each(|node| _ = search.visit(node));
        search.found
    }
}

struct Tarjan<'a> {
    graph: &'a CallGraph,
    /// For each node that has been visited: the lowest place on the stack that it reaches, or [`Tarjan::FINISHED`].
    lowest: Vec<Option<usize>>,
    stack: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Tarjan<'_> {
    const FINISHED: usize = usize::MAX;

    fn visit(&mut self, node: usize) -> usize {
        if let Some(lowest) = self.lowest[node] {
            return lowest;
        }
        let place = self.stack.len();
        self.stack.push(node);
        self.lowest[node] = Some(place);
        let lowest = self.graph.callees[node].iter().map(|&callee| self.visit(callee)).fold(place, usize::min);
        if lowest < place {
            self.lowest[node] = Some(lowest);
            return lowest;
        }
        let component = self.stack.split_off(place);
        component.iter().for_each(|&member| self.lowest[member] = Some(Self::FINISHED));
        self.found.push(component);
        Self::FINISHED
    }
}
