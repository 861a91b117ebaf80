//! From the tree to steps: routines, variables and statements. Constants are folded on the way.

mod arithmetic;
mod call;
mod expression;

use super::ir::{Action, Block, Label, Operand, Program, Routine, Step, machine};
use super::prelude::Environment;
use super::syntax::{FunctionId, GlobalId, Statement, Tree, Variable};
use super::usage::Usage;
use crate::designs::pixel::isa::MEMORY_WORDS;
use crate::support::diagnostic::{Diagnostic, Span};

const ZERO: Operand = Operand::Number(0);
const SCHEDULE_WORDS: usize = 3;
/// Tidying cannot bring this many steps down to what the memory holds.
const MAX_STEPS: usize = 4 * MEMORY_WORDS;

/// A function that is being lowered, as a routine or inline.
#[derive(Default)]
struct Frame {
    function: Option<FunctionId>,
    /// What each local is, once it has been met.
    locals: Vec<Option<Operand>>,
    /// Where its steps begin.
    entry: usize,
    /// How many conditions and loops the present step is inside.
    nesting: usize,
    /// Where `continue` and `break` go, for each open loop.
    loops: Vec<(Label, Label)>,
    /// Where a `return` that is under a condition leaves its value, and goes.
    exit: Option<(Operand, Label)>,
    /// The value of a `return` that is under none. Nothing after that runs.
    returned: Option<Operand>,
}

struct Lowerer<'a> {
    tree: &'a Tree,
    usage: &'a Usage,
    environment: &'a Environment,
    program: Program,
    routine: Routine,
    frames: Vec<Frame>,
    /// The globals that are known never to change again.
    constants: Vec<Option<Operand>>,
    /// The globals that have had their first value.
    begun: Vec<bool>,
    /// A routine that could read any global may have run by now.
    has_called: bool,
    labels: usize,
    /// All the steps so far, and every call that was inlined.
    work: usize,
    span: Option<Span>,
}

pub fn lower(tree: &Tree, usage: &Usage, environment: &Environment) -> Result<Program, Diagnostic> {
    let table = |dimensions: usize| Block {
        length: if environment.dimensions >= dimensions { environment.leds } else { 0 },
        words: Vec::new(),
        span: None,
    };
    let schedule = Block { length: SCHEDULE_WORDS, words: vec![ZERO; SCHEDULE_WORDS], span: None };
    let program = Program {
        globals: tree.globals.iter().map(|global| global.name.clone()).collect(),
        blocks: vec![table(2), table(3), schedule],
        routines: Vec::new(),
    };
    let mut lowerer = Lowerer {
        tree,
        usage,
        environment,
        program,
        routine: Routine { name: "start".into(), ..Routine::default() },
        frames: vec![Frame::default()],
        constants: vec![None; tree.globals.len()],
        begun: vec![false; tree.globals.len()],
        has_called: false,
        labels: 0,
        work: 0,
        span: None,
    };
    (0..tree.globals.len()).for_each(|id| lowerer.begin(id));
    lowerer.statements(&tree.main);
    let mut pending: Vec<FunctionId> = Vec::new();
    loop {
        if lowerer.work > MAX_STEPS {
            return Err(Diagnostic::error("this effect is far too large for the memory")
                .help("use loops and functions for what repeats"));
        }
        let routine = std::mem::take(&mut lowerer.routine);
        let stored = lowerer
            .program
            .blocks
            .iter()
            .flat_map(|block| block.words.iter().copied())
            .filter(|_| routine.function.is_none());
        let named = routine.steps.iter().flat_map(Step::operands).chain(stored);
        pending.extend(named.filter_map(|operand| if let Operand::Function(id) = operand { Some(id) } else { None }));
        lowerer.program.routines.push(routine);
        let is_new = |id: &FunctionId| lowerer.program.routines.iter().all(|routine| routine.function != Some(*id));
        let Some(id) = std::iter::from_fn(|| pending.pop()).find(is_new) else { return Ok(lowerer.program) };
        lowerer.routine(id);
    }
}

impl Lowerer<'_> {
    /// Gives a global its first value, after those that this is made of.
    fn begin(&mut self, id: GlobalId) {
        let tree = self.tree;
        let Some(initial) = tree.globals[id].initial.as_ref().filter(|_| !std::mem::replace(&mut self.begun[id], true))
        else {
            return;
        };
        initial.walk(&mut |part| {
            if let Some(other) = part.global() {
                self.begin(other);
            }
        });
        let value = self.value(initial);
        if value.is_constant() && self.usage.assignments[id] == 0 {
            self.constants[id] = Some(value);
        } else if value != ZERO {
            self.copy(Operand::Global(id), value);
        }
    }

    fn routine(&mut self, id: FunctionId) {
        let function = &self.tree.functions[id];
        self.routine = Routine {
            function: Some(id),
            name: function.name.clone(),
            in_library: function.in_library,
            ..Routine::default()
        };
        let link = self.kept(Operand::Machine(machine::LINK));
        let arguments = (machine::FIRST_ARGUMENT..).take(function.defaults.len()).map(Operand::Machine).collect();
        let result = self.inline(id, arguments);
        self.copy(Operand::Machine(machine::RESULT), result);
        self.push(Action::Return, None, [link, ZERO]);
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the start has a frame")
    }

    /// Whether what is being lowered runs once at most.
    fn runs_once(&self) -> bool {
        self.routine.function.is_none() && self.frames.len() == 1 && self.frames[0].loops.is_empty()
    }

    fn push(&mut self, action: Action, destination: Option<Operand>, sources: [Operand; 2]) {
        self.work += 1;
        self.routine.steps.push(Step { action, destination, sources, span: self.span.clone() });
    }

    fn mark(&mut self, action: Action) {
        self.push(action, None, [ZERO; 2]);
    }

    fn copy(&mut self, to: Operand, from: Operand) {
        self.push(Action::Move, Some(to), [from, ZERO]);
    }

    fn fresh(&mut self, kind: fn(usize) -> Operand) -> Operand {
        self.routine.registers += 1;
        kind(self.routine.registers - 1)
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    /// An operand's present value, safe from later assignments.
    fn kept(&mut self, operand: Operand) -> Operand {
        if operand.is_constant() || matches!(operand, Operand::Temporary(_)) {
            return operand;
        }
        let copy = self.fresh(Operand::Temporary);
        self.copy(copy, operand);
        copy
    }

    fn read(&mut self, variable: Variable) -> Operand {
        match variable {
            Variable::Global(id) => self.global(self.tree.resolve(id, false)),
            Variable::Local(place) => self.frame().locals[place].unwrap_or_else(|| {
                // It may be read before it is written, so it begins at 0.
                let local = self.fresh(Operand::Local);
                let step = Step {
                    action: Action::Move,
                    destination: Some(local),
                    sources: [ZERO; 2],
                    span: self.span.clone(),
                };
                let entry = self.frame().entry;
                self.routine.steps.insert(entry, step);
                *self.frame().locals[place].insert(local)
            }),
        }
    }

    fn global(&self, id: GlobalId) -> Operand {
        let global = &self.tree.globals[id];
        match global.name.as_str() {
            "$heap" if global.in_library => Operand::Machine(machine::HEAP),
            "$stack" if global.in_library => Operand::Machine(machine::STACK),
            _ => self.constants[id].unwrap_or(Operand::Global(id)),
        }
    }

    /// A variable that is given one value, in one place that is sure to run, simply stands for that value.
    fn write(&mut self, variable: Variable, value: Operand) -> Operand {
        let is_certain = self.frame().nesting == 0;
        match variable {
            Variable::Global(id) => {
                let id = self.tree.resolve(id, false);
                if is_certain
                    && self.runs_once()
                    && !self.has_called
                    && value.is_constant()
                    && self.usage.assignments[id] == 1
                {
                    return *self.constants[id].insert(value);
                }
            }
            Variable::Local(place) if is_certain && self.frame().locals[place].is_none() => {
                let function = self.frame().function;
                if function.is_some_and(|id| self.tree.functions[id].assignments[place] == 1) {
                    let value = self.kept(value);
                    return *self.frame().locals[place].insert(value);
                }
                self.frame().locals[place] = Some(self.fresh(Operand::Local));
            }
            Variable::Local(_) => {}
        }
        let place = self.read(variable);
        self.copy(place, value);
        if value.is_constant() { value } else { place }
    }

    /// Lowers something that may not run.
    fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.frame().nesting += 1;
        let made = lower(self);
        self.frame().nesting -= 1;
        made
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.frame().returned.is_none() && self.work <= MAX_STEPS {
                self.statement(statement);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Expression(expression) => _ = self.value(expression),
            Statement::If(test, then, otherwise) => {
                let [skip, end] = [self.label(), self.label()];
                if let Some(holds) = self.branch(test, false, skip) {
                    return self.statements(if holds { then } else { otherwise });
                }
                self.nested(|lowerer| {
                    lowerer.statements(then);
                    lowerer.mark(Action::Jump(end));
                    lowerer.mark(Action::Label(skip));
                    lowerer.statements(otherwise);
                    lowerer.mark(Action::Label(end));
                });
            }
            Statement::Loop { test, tests_first, body, update } => {
                let [top, next, bottom, end] = [(); 4].map(|()| self.label());
                self.frame().loops.push((next, end));
                let outer = self.span.clone();
                self.span = test.span.clone().or(outer.clone());
                self.nested(|lowerer| {
                    if *tests_first {
                        lowerer.mark(Action::Jump(bottom));
                    }
                    lowerer.mark(Action::Label(top));
                    lowerer.statements(body);
                    lowerer.mark(Action::Label(next));
                    update.iter().for_each(|update| _ = lowerer.value(update));
                    lowerer.mark(Action::Label(bottom));
                    if lowerer.branch(test, true, top) == Some(true) {
                        lowerer.mark(Action::Jump(top));
                    }
                    lowerer.mark(Action::Label(end));
                });
                self.frame().loops.pop();
                self.span = outer;
            }
            Statement::Return(value) => {
                let value = self.value(value);
                if self.frame().nesting == 0 {
                    self.frame().returned = Some(value);
                    return;
                }
                let (result, end) = self.frame().exit.unwrap_or_else(|| (self.fresh(Operand::Temporary), self.label()));
                self.frame().exit = Some((result, end));
                self.copy(result, value);
                self.mark(Action::Jump(end));
            }
            Statement::Break | Statement::Continue => {
                let &(next, end) = self.frame().loops.last().expect("the parser refuses one outside a loop");
                self.mark(Action::Jump(if matches!(statement, Statement::Break) { end } else { next }));
            }
        }
    }
}
