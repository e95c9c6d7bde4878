//! Syntax to tree: functions, calls and `return`.
//!
//! A call assigns the arguments to the function's own cells, and `return` assigns to its result.
//! Each back end links the call in its machine's way, and `calls.rs` finds what recursion must save.

use pippin_asm::{Span, nearest};

use super::print::Printer;
use super::resolver::{Change, Frame, Resolver};
use super::scope::{Definition, Key, declarations, definition, hoisted};
use super::syntax::{Kind, Node};
use super::value::{self, Form, Value};
use crate::limits::MAX_FUNCTIONS;
use crate::problems::MeaningProblem as Problem;
use crate::tree::{self, Call, Expr, ExprKind, FunctionId, Purpose, Relation, StmtKind, VarId};
use crate::{Mode, rules};

impl<'a> Definition<'a> {
    /// Each parameter's name, and its default.
    fn parameters(self) -> impl Iterator<Item = (&'a Node, Option<&'a Node>)> {
        self.syntax.parameters.iter().map(|parameter| match &parameter.kind {
            Kind::Assign(name, None, default) => (&**name, Some(&**default)),
            _ => (parameter, None),
        })
    }

    /// How many arguments a call must give.
    fn required(self) -> usize {
        self.parameters()
            .zip(1..)
            .filter(|((_, default), _)| default.is_none())
            .last()
            .map_or(0, |(_, count)| count)
    }

    /// A variable of its own. One called `arguments` holds how many were given, if that can vary.
    fn key(self, name: &'a str, declared: Span) -> Key<'a> {
        Key { name, declared: Some(declared), function: Some(self.span), hides: 0 }
    }
}

fn result_of<'a>(function: Span) -> Key<'a> {
    Key { function: Some(function), ..Key::unnamed(function) }
}

impl<'a> Resolver<'a> {
    pub(super) fn callee(&mut self, callee: &Node) -> Option<Definition<'a>> {
        self.scopes.binding(callee.span).filter(|_| matches!(callee.kind, Kind::Name))?.definition
    }

    fn function_id(&mut self, function: Definition<'a>) -> FunctionId {
        if let Some(id) = self.function_ids.get(&function.span) {
            return *id;
        }
        let (id, name) = (FunctionId(self.tree.functions.len()), self.source.slice(function.name));
        let start = self.label(&format!("{name}_start"));
        let link = self.special(&format!("{name}_exit"), Purpose::Link, None, function.name);
        self.tree.functions.push(tree::Function::new(name, function.span, start, link));
        self.function_ids.insert(function.span, id);
        match id.0 < MAX_FUNCTIONS {
            true => self.called.push(function),
            false => self.report.add(function.name, Problem::TooManyFunctions),
        }
        id
    }

    #[inline(never)]
    pub(super) fn call_function(
        &mut self,
        function: Definition<'a>,
        arguments: &'a [Node],
        span: Span,
    ) -> Value {
        let values = self.values(arguments);
        self.invoke(function, values, span)
    }

    #[inline(never)]
    fn invoke(&mut self, function: Definition<'a>, values: Vec<Value>, span: Span) -> Value {
        let (callee, passing) = (self.function_id(function), self.passing(function, values, span));
        let (arguments, ()) = self.capture(|this| {
            passing.into_iter().for_each(|(cell, value)| this.set(cell, value, span))
        });
        // Recursion puts the caller's own cells back, so those have not changed.
        self.changes.truncate(self.changes.len() - arguments.len());
        self.changes.push(Change::Call);
        let caller = self.frame.function.map(|caller| self.function_ids[&caller]);
        self.tree.calls.push(Call { caller, callee, saved: Vec::new() });
        self.emit(StmtKind::Call(self.tree.calls.len() - 1, arguments), span);
        self.facts.set_by_calls.insert(result_of(function.span));
        self.read(result_of(function.span), span)
    }

    /// The moves that give a function its arguments.
    fn passing(
        &mut self,
        function: Definition<'a>,
        values: Vec<Value>,
        span: Span,
    ) -> Vec<(VarId, Expr)> {
        self.facts.calls.insert(span, (self.site(), function.span));
        let (least, most, given) =
            (function.required(), function.syntax.parameters.len(), values.len());
        if !(least..=most).contains(&given) {
            let name = self.excerpt(function.name);
            self.report.add(span, Problem::ArgumentCount { name, least, most, given });
        }
        let mut moves = Vec::new();
        for ((name, _), value) in function.parameters().zip(values) {
            moves.extend(self.moves(
                function.key(self.source.slice(name.span), name.span),
                name.span,
                value,
            ));
        }
        if least < most {
            let count = Value::number(Expr::whole(given as i64, span));
            moves.extend(self.moves(function.key("arguments", function.name), span, count));
        }
        moves
            .retain(|(cell, value)| !matches!(value.kind, ExprKind::Variable(own) if own == *cell));
        self.in_turn(moves, span)
    }

    /// Translates the body of a function that is called.
    pub(super) fn function(&mut self, function: Definition<'a>) {
        let id = self.function_ids[&function.span];
        let outer = std::mem::replace(
            &mut self.frame,
            Frame { function: Some(function.span), ..Frame::default() },
        );
        // Its name is in a scope of its own, so that a parameter can hide it.
        self.scopes.open();
        let own_name = function.syntax.own_name.and_then(|name| self.scopes.declare(name, None));
        own_name.into_iter().for_each(|binding| binding.definition = Some(function));
        self.scopes.open();
        let (body, ()) = self.capture(|this| {
            this.emit(StmtKind::Label(this.tree.functions[id.0].start), function.name);
            this.take_parameters(function, id);
            this.function_body(function);
            this.frame
                .exit
                .into_iter()
                .for_each(|exit| this.emit(StmtKind::Label(exit), function.name));
        });
        self.scopes.close();
        self.scopes.close();
        self.tree.functions[id.0].body = body;
        self.frame = outer;
    }

    fn take_parameters(&mut self, function: Definition<'a>, id: FunctionId) {
        let count = function.key("arguments", function.name);
        for ((name, default), place) in function.parameters().zip(0..) {
            let key = function.key(self.source.slice(name.span), name.span);
            match self.scopes.declare(name.span, key.function) {
                Some(binding) if matches!(name.kind, Kind::Name) => binding.key = key,
                Some(_) => self.report.add(name.span, Problem::BadParameter),
                None => self.report.add(name.span, Problem::DeclaredTwice(key.name)),
            }
            if let Some(default) = default.filter(|_| place >= function.required()) {
                let span = name.span.to(default.span);
                self.by_rule(rules::DEFAULT, span, |this| {
                    let is_missing = this
                        .read(count, span)
                        .first()
                        .compare(Relation::Less, Expr::whole(place as i64 + 1, span));
                    this.when(is_missing, span, |this| {
                        let value = this.value(default);
                        this.store(key, name.span, value, span);
                    });
                });
                let cells = self.cells_of(count, span);
                self.tree.functions[id.0].parameters.extend(cells);
            }
            let cells = self.cells_of(key, name.span);
            self.tree.functions[id.0].parameters.extend(cells);
            self.tree.functions[id.0].parameter_names.push(name.span);
        }
    }

    fn function_body(&mut self, function: Definition<'a>) {
        let body = &function.syntax.body;
        let Kind::Block(statements) = &body.kind else {
            self.tree.statements.push(body.span);
            return self
                .by_rule(rules::RETURN, body.span, |this| this.give_back(Some(body), body.span));
        };
        let mut names = Vec::new();
        hoisted(body, &mut names);
        for name in names {
            if self.scopes.declare(name, Some(function.span)).is_some() {
                self.start_undefined(name);
            }
        }
        self.within_block(statements, |this| {
            // The last statement can simply run into the function's end.
            let last = statements.last().filter(|last| matches!(last.kind, Kind::Return(_)));
            statements[..statements.len() - last.iter().len()]
                .iter()
                .for_each(|statement| this.statement(statement));
            match last {
                Some(Node { kind: Kind::Return(value), span, .. }) => {
                    this.tree.statements.push(*span);
                    this.by_rule(rules::RETURN, *span, |this| {
                        this.give_back(value.as_deref(), *span)
                    });
                }
                _ if can_finish(body) => {
                    let end = Span::new(body.span.end - 1, body.span.end);
                    this.by_rule(rules::RETURN, end, |this| this.give_back(None, end));
                }
                _ => {}
            }
        });
    }

    pub(super) fn return_statement(&mut self, value: Option<&'a Node>, span: Span) {
        if self.frame.function.is_none() {
            return self.report.add(span, Problem::OutsideFunction);
        }
        let exit = self.frame.exit.unwrap_or_else(|| self.label("return"));
        self.frame.exit = Some(exit);
        self.by_rule(rules::RETURN, span, |this| {
            this.give_back(value, span);
            this.emit(StmtKind::Goto(exit), span);
        });
    }

    /// Puts a value in the result of the function that is being translated.
    fn give_back(&mut self, node: Option<&'a Node>, span: Span) {
        let Some(function) = self.frame.function else { return };
        let value = match node.map(|node| (node, &node.ungrouped().kind)) {
            Some((_, Kind::Conditional(test, then, otherwise))) => {
                let test = self.condition(test);
                let [then, otherwise] = [then, otherwise]
                    .map(|branch| self.part(span, |this| this.give_back(Some(branch), span)));
                return self.emit(StmtKind::If { test, then, otherwise: Some(otherwise) }, span);
            }
            // A call that is the last thing done need not come back, so it can be a jump.
            Some((call, Kind::Call(callee, arguments)))
                if self.options.mode == Mode::Optimised
                    && let Some(own) = self.callee(callee).filter(|own| own.span == function) =>
            {
                let values = self.values(arguments);
                self.passing(own, values, call.span)
                    .into_iter()
                    .for_each(|(cell, value)| self.set(cell, value, span));
                return self.emit(
                    StmtKind::Goto(self.tree.functions[self.function_ids[&function].0].start),
                    span,
                );
            }
            Some((node, _)) => self.value(node),
            None => Value::undefined(span),
        };
        let mut moves = self.moves(result_of(function), span, value);
        moves
            .retain(|(cell, value)| !matches!(value.kind, ExprKind::Variable(own) if own == *cell));
        self.in_turn(moves, span).into_iter().for_each(|(cell, value)| self.set(cell, value, span));
    }

    /// Runs the function that the options name, or else the last in a file that calls none: `gcd = gcd(a, b)`.
    pub(super) fn run_entry(&mut self, statements: &'a [Node]) {
        let parts = || statements.iter().flat_map(declarations);
        let (source, functions) = (self.source, parts().filter_map(definition));
        let only_declares = |part: &Node| {
            definition(part).is_some() || matches!(part.kind, Kind::Declare(..) | Kind::Empty)
        };
        let function = match &self.options.entry {
            Some(name) => functions.clone().find(|own| source.slice(own.name) == name),
            None if self.tree.calls.is_empty() && parts().all(only_declares) => {
                functions.clone().next_back()
            }
            None => None,
        };
        let Some(function) = function else {
            let known = functions.map(|own| source.slice(own.name));
            let unknown = self
                .options
                .entry
                .as_deref()
                .map(|name| Problem::UnknownEntry { name, nearest: nearest(name, known) });
            return unknown.into_iter().for_each(|problem| self.report.push(problem.into()));
        };
        let span = function.name;
        let is_started = |(name, _): &(&Node, _)| {
            self.options.started.iter().any(|started| started == source.slice(name.span))
        };
        let started = function.parameters().zip(1..).filter(|(own, _)| is_started(own)).last();
        let declared = parts().filter_map(|part| match &part.kind {
            Kind::Declare(_, names, _) => Some(names.names()),
            _ => None,
        });
        let declared: Vec<&str> = declared.flatten().map(|name| source.slice(name)).collect();
        for (name, _) in function.parameters().filter(is_started) {
            if declared.contains(&source.slice(name.span)) {
                self.report.add(name.span, Problem::InputIsDeclared(source.slice(name.span)));
            }
        }
        let count = function.required().max(started.map_or(0, |(_, count)| count));
        let input = |(name, _): (&Node, _)| {
            self.key(name.span).map_or(Value::unknown(span), |key| self.read(key, name.span))
        };
        let inputs = function.parameters().take(count).map(input).collect();
        // The call is not written anywhere, so the function's head stands for it: `gcd(a, b)`.
        let head = source.slice(Span::new(span.start, function.syntax.body.span.start));
        let call = Span::new(
            span.start,
            span.start + head.rfind(')').map_or(span.end - span.start, |at| at + 1),
        );
        let (result, key) = (self.invoke(function, inputs, call), Key::global(source.slice(span)));
        self.facts.globals.insert(key.name);
        if value::texts(&result.kinds).next().is_some() {
            self.print(Printer::Log, vec![result.clone()], span);
            if let (Some(tag), true) = (result.split().0, value::has(&result.kinds, Form::Number)) {
                self.when(tag.clone().not(), span, |this| {
                    this.store(key, span, Value::number(result.clone().first()), span)
                });
            }
        } else if value::has(&result.kinds, Form::Number) {
            let number = Value::number(self.number(result));
            self.store(key, span, number, span);
        } else if value::has(&result.kinds, Form::Array) {
            self.store(key, span, result, span);
        }
    }
}

/// Whether control may come out at the end of a statement. In doubt, it may.
fn can_finish(node: &Node) -> bool {
    let is_endless = |test: Option<&Node>, body| {
        test.is_none_or(|test| matches!(test.kind, Kind::Bool(true))) && !breaks(body)
    };
    match &node.kind {
        Kind::Return(_) => false,
        Kind::Block(statements) => statements.iter().all(can_finish),
        Kind::If(_, then, Some(otherwise)) => can_finish(then) || can_finish(otherwise),
        Kind::While(test, body) => !is_endless(Some(test), body),
        Kind::For([_, test, _], body) => !is_endless(test.as_deref(), body),
        Kind::Switch(_, cases) => {
            cases.iter().all(|(value, _)| value.is_some())
                || cases.iter().flat_map(|(_, body)| body).any(breaks)
                || cases.last().is_none_or(|(_, body)| body.iter().all(can_finish))
        }
        _ => true,
    }
}

fn breaks(node: &Node) -> bool {
    matches!(node.kind, Kind::Break) || node.kind.children().into_iter().any(breaks)
}
