//! Binds the statements, expressions and functions of one module.

use super::add_global;
use super::scope::{Binding, Scope, look_up};
use crate::designs::pixel::compiler::parse::hints;
use crate::designs::pixel::compiler::syntax::{
    Declaration, Expression, Function, FunctionId, GlobalId, Kind, Module, Name, Statement, Tree, Variable,
};
use crate::support::diagnostic::{Diagnostic, Report, Span};
use std::collections::{HashMap, HashSet};

pub struct Binder<'a> {
    tree: &'a mut Tree,
    module: &'a Module,
    /// The outermost scope first.
    chain: &'a mut Vec<Scope>,
    report: &'a mut Report,
    in_library: bool,
    /// What is added to each span.
    pub span_offset: usize,
    /// The function whose body is being bound.
    function: Option<FunctionId>,
    /// The enclosing functions' locals that each function has been warned about.
    warned: HashSet<(Option<FunctionId>, &'a str)>,
    /// The global that stands in for each name that has no binding.
    pub unknown: HashMap<String, GlobalId>,
    pub referenced: HashSet<GlobalId>,
}

impl<'a> Binder<'a> {
    /// The last scope of `chain` has the module's own declarations.
    pub fn new(
        tree: &'a mut Tree,
        module: &'a Module,
        chain: &'a mut Vec<Scope>,
        report: &'a mut Report,
        in_library: bool,
    ) -> Self {
        let (warned, unknown, referenced) = Default::default();
        Binder { tree, module, chain, report, in_library, span_offset: 0, function: None, warned, unknown, referenced }
    }

    /// Binds the module's functions, and gives its top-level statements.
    pub fn module(&mut self) -> Vec<Statement> {
        self.declared_functions(&self.module.declarations);
        self.statements(&self.module.main)
    }

    /// Each is the initial value of its global, which is how it can be called before its place in the text.
    fn declared_functions(&mut self, declarations: &'a [Declaration]) {
        for declaration in declarations {
            let Some(syntax) = declaration.function else { continue };
            let id = self.chain.last().and_then(|scope| scope.global(&declaration.name)).expect("it is in scope");
            let (kind, span) =
                (Kind::Function(self.function(syntax)), self.shifted(&self.module.functions[syntax].span));
            self.tree.globals[id].initial = Some(Expression { kind, span });
        }
    }

    /// With no closures, a function inside another is a global that only that one can name.
    fn hidden_global(&mut self, scope: &mut Scope, name: &str) -> GlobalId {
        let id = add_global(self.tree, name, self.in_library);
        scope.insert(name, Binding::of_global(id));
        id
    }

    /// Adds one of the module's functions to the tree.
    fn function(&mut self, syntax: FunctionId) -> FunctionId {
        let syntax = &self.module.functions[syntax];
        let (mut scope, mut locals) = (Scope::default(), Vec::new());
        for (name, _) in &syntax.parameters {
            scope.insert(name, Binding::Variable(Variable::Local(locals.len())));
            locals.push(name.clone());
        }
        for Declaration { name, function, .. } in &syntax.declarations {
            if function.is_some() {
                self.hidden_global(&mut scope, name);
            } else if scope.get(name).is_none() {
                scope.insert(name, Binding::Variable(Variable::Local(locals.len())));
                locals.push(name.clone());
            }
        }
        let id = self.tree.functions.len();
        self.tree.functions.push(Function {
            name: syntax.name.clone().unwrap_or_else(|| "anonymous".to_owned()),
            in_library: self.in_library,
            directive: syntax.directive,
            defaults: syntax.parameters.iter().map(|&(_, default)| default).collect(),
            assignments: vec![0; locals.len()],
            locals,
            body: Vec::new(),
        });
        self.chain.push(scope);
        let outer = self.function.replace(id);
        self.declared_functions(&syntax.declarations);
        self.tree.functions[id].body = self.statements(&syntax.body);
        self.function = outer;
        self.chain.pop();
        id
    }

    /// A function as a value. If it has a name, only its own body sees that.
    fn function_expression(&mut self, syntax: FunctionId) -> Kind {
        let Some(name) = &self.module.functions[syntax].name else { return Kind::Function(self.function(syntax)) };
        let mut scope = Scope::default();
        let own_name = self.hidden_global(&mut scope, name);
        self.chain.push(scope);
        let kind = Kind::Function(self.function(syntax));
        self.chain.pop();
        self.tree.globals[own_name].initial = Some(Expression::generated(kind.clone()));
        kind
    }

    fn statements(&mut self, statements: &'a [Statement<Name>]) -> Vec<Statement> {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &'a Statement<Name>) -> Statement {
        match statement {
            Statement::Expression(expression) => Statement::Expression(self.expression(expression)),
            Statement::Return(value) => Statement::Return(self.expression(value)),
            Statement::If(test, then, otherwise) => {
                Statement::If(self.expression(test), self.statements(then), self.statements(otherwise))
            }
            Statement::Loop { test, tests_first, body, update } => Statement::Loop {
                test: self.expression(test),
                tests_first: *tests_first,
                update: update.as_ref().map(|update| self.expression(update)),
                body: self.statements(body),
            },
            Statement::Break => Statement::Break,
            Statement::Continue => Statement::Continue,
        }
    }

    fn list(&mut self, expressions: &'a [Expression<Name>]) -> Vec<Expression> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn boxed<const N: usize>(&mut self, parts: &'a [Expression<Name>; N]) -> Box<[Expression; N]> {
        Box::new(parts.each_ref().map(|part| self.expression(part)))
    }

    fn expression(&mut self, expression: &'a Expression<Name>) -> Expression {
        let span = &expression.span;
        let kind = match &expression.kind {
            Kind::Number(number) => Kind::Number(*number),
            Kind::Variable(Name::Plain(name)) => Kind::Variable(self.variable(name, span)),
            Kind::Variable(Name::Method(name)) => self.method(name, span),
            Kind::Function(syntax) => self.function_expression(*syntax),
            Kind::Array(elements) => Kind::Array(self.list(elements)),
            Kind::Element(parts) => Kind::Element(self.boxed(parts)),
            Kind::Binary(operator, parts) => Kind::Binary(*operator, self.boxed(parts)),
            Kind::Logical(is_or, parts) => Kind::Logical(*is_or, self.boxed(parts)),
            Kind::Conditional(parts) => Kind::Conditional(self.boxed(parts)),
            Kind::Sequence(parts) => Kind::Sequence(self.list(parts)),
            Kind::Call(parts) => self.call(parts),
            &Kind::Assign { operator, is_postfix, ref parts } => {
                let parts = self.boxed(parts);
                if let (&Kind::Variable(Variable::Local(slot)), Some(id)) = (&parts[0].kind, self.function) {
                    self.tree.functions[id].assignments[slot] += 1;
                }
                Kind::Assign { operator, is_postfix, parts }
            }
            Kind::Shadowing(_) | Kind::Intrinsic(..) => unreachable!("only the binder makes these"),
        };
        Expression { kind, span: self.shifted(span) }
    }

    fn shifted(&self, span: &Option<Span>) -> Option<Span> {
        span.as_ref().map(|span| span.start + self.span_offset..span.end + self.span_offset)
    }

    fn variable(&mut self, name: &'a str, span: &Option<Span>) -> Variable {
        let found = look_up(self.chain, name);
        let no_closures =
            || format!("effects have no closures, so this function cannot see the `{name}` of the one around it");
        let help = "pass it as an argument, or keep it in a variable outside both";
        let Some(Binding::Variable(variable)) = found.binding else {
            let id = *self.unknown.entry(name.to_owned()).or_insert_with(|| add_global(self.tree, name, false));
            if found.skipped_local {
                self.tree.globals[id].undefined = Some(Diagnostic::error(no_closures()).help(help));
            }
            return Variable::Global(id);
        };
        if found.skipped_local && self.warned.insert((self.function, name)) {
            let warning = Diagnostic::warning(format!("{}, and uses a global `{name}`", no_closures()));
            self.report.push(warning.at(span.clone()).help(help));
        }
        if let Variable::Global(id) = variable {
            self.referenced.insert(id);
        }
        variable
    }

    /// `a.sortBy(f)` is the built-in `arraySortBy(a, f)`, whatever the effect's own names are.
    fn method(&mut self, name: &str, span: &Option<Span>) -> Kind {
        let built_in = name.split_at_checked(1).map(|(initial, rest)| format!("array{}{rest}", initial.to_uppercase()));
        match built_in.and_then(|built_in| self.chain[0].global(&built_in)) {
            Some(id) => Kind::Variable(Variable::Global(id)),
            None => {
                if !self.report.has_too_many_errors() {
                    self.report.push(hints::no_property("", name).at(span.clone()));
                }
                Kind::Number(0)
            }
        }
    }

    fn call(&mut self, parts: &'a [Expression<Name>]) -> Kind {
        let Kind::Variable(Name::Plain(name)) = &parts[0].kind else { return Kind::Call(self.list(parts)) };
        if let Some(Binding::Intrinsic(intrinsic)) = look_up(self.chain, name).binding {
            return Kind::Intrinsic(intrinsic, self.list(&parts[1..]));
        }
        let mut bound = self.list(parts);
        let shadowed = self.chain[0].global(name).filter(|&id| {
            !self.in_library && bound[0].global() != Some(id) && self.tree.declared_function(id).is_some()
        });
        if let Some(id) = shadowed {
            let span = bound[0].span.clone();
            let built_in = Expression { kind: Kind::Variable(Variable::Global(id)), span: span.clone() };
            bound[0] = Expression { kind: Kind::Shadowing(Box::new([bound[0].clone(), built_in])), span };
        }
        Kind::Call(bound)
    }
}
