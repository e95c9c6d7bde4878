//! Syntax to tree: `if`, the loops and `switch`.

use pippin_asm::Span;
use pippin_vm::Number;

use super::resolver::Resolver;
use super::scope::declarations;
use super::syntax::{Kind, Node};
use super::value::Value;
use crate::problems::MeaningProblem as Problem;
use crate::rules;
use crate::tree::{Arithmetic, Expr, LabelId, Place, Relation, Stmt, StmtKind};

/// An open loop or switch.
#[derive(Default)]
pub(super) struct Exits {
    pub(super) is_loop: bool,
    /// Where `break` and `continue` go, once they have been met.
    after: Option<LabelId>,
    next: Option<LabelId>,
    /// The name and the first value of a `for` loop's counter.
    pub(super) counter: Option<(Span, Number)>,
}

impl<'a> Resolver<'a> {
    pub(super) fn choice(
        &mut self,
        test: &'a Node,
        then: &'a Node,
        otherwise: Option<&'a Node>,
        span: Span,
    ) {
        let (test, then) = (self.whole_test(test), self.body(then, "if"));
        let otherwise = otherwise.map(|otherwise| self.body(otherwise, "else"));
        self.emit(StmtKind::If { test, then, otherwise }, span);
    }

    /// The test of an `if` or a loop.
    fn whole_test(&mut self, test: &'a Node) -> Expr {
        if let Kind::Assign(place, None, value) = &test.kind {
            let (place, value) = (self.excerpt(place.span), self.excerpt(value.span));
            self.report.add(test.span, Problem::AssignmentAsTest { place, value });
        }
        self.condition(test)
    }

    fn body(&mut self, node: &'a Node, keyword: &'static str) -> Box<Stmt> {
        if matches!(node.kind, Kind::Empty) {
            self.report.add(node.span, Problem::EmptyBody(keyword));
        }
        self.part(node.span, |this| this.scoped([node], |this| this.statement(node)))
    }

    /// `break` goes to a label after what `inside` emits.
    fn breakable(&mut self, is_loop: bool, span: Span, inside: impl FnOnce(&mut Self)) {
        self.frame.exits.push(Exits { is_loop, ..Exits::default() });
        inside(self);
        if let Some(after) = self.frame.exits.pop().and_then(|exits| exits.after) {
            self.emit(StmtKind::Label(after), span);
        }
    }

    /// `continue` goes to a label at the end of a loop's body.
    fn loop_body(&mut self, node: &'a Node, keyword: &'static str) -> Box<Stmt> {
        let body = self.body(node, keyword);
        let Some(next) = self.frame.exits.last().and_then(|exits| exits.next) else { return body };
        Box::new(Stmt::joined(
            vec![*body, Stmt { kind: StmtKind::Label(next), span: node.span }],
            node.span,
        ))
    }

    pub(super) fn leave(&mut self, node: &Node) {
        let is_break = matches!(node.kind, Kind::Break);
        match self.exit(is_break) {
            Some(label) => self.emit(StmtKind::Goto(label), node.span),
            None => self
                .report
                .add(node.span, Problem::OutsideLoop(if is_break { "break" } else { "continue" })),
        }
    }

    fn exit(&mut self, is_break: bool) -> Option<LabelId> {
        let exits = self.frame.exits.iter_mut().rfind(|exits| is_break || exits.is_loop)?;
        let (label, role) =
            if is_break { (&mut exits.after, "after") } else { (&mut exits.next, "next") };
        Some(*label.get_or_insert_with(|| {
            self.tree.labels.push(role.into());
            LabelId(self.tree.labels.len() - 1)
        }))
    }

    pub(super) fn looping(&mut self, node: &'a Node) {
        let span = node.span;
        self.breakable(true, span, |this| match &node.kind {
            Kind::While(test, body) => this.while_loop(test, body, span),
            Kind::DoWhile(body, test) => this.do_loop(body, test, span),
            Kind::For(header, body) => {
                this.scoped(header[0].as_deref(), |this| this.for_loop(header, body, span))
            }
            Kind::ForOf(variable, array, body) => this.for_of(variable, array, body, span),
            _ => {}
        });
    }

    /// A loop's test. One that needs statements of its own moves into the body, and breaks out.
    fn loop_test(&mut self, node: &'a Node) -> Result<Expr, Vec<Stmt>> {
        let (mut first, test) = self.capture(|this| this.whole_test(node));
        if first.is_empty() {
            return Ok(test);
        }
        let (after, span) = (self.exit(true), node.span);
        let leave = |this: &mut Self| {
            after.into_iter().for_each(|after| this.emit(StmtKind::Goto(after), span))
        };
        first.push(*self.part(span, |this| this.when(test.not(), span, leave)));
        Err(first)
    }

    fn while_loop(&mut self, test: &'a Node, body: &'a Node, span: Span) {
        let kind = match (self.loop_test(test), self.loop_body(body, "while")) {
            (Ok(test), body) => StmtKind::While { test, body },
            (Err(first), body) => {
                StmtKind::For { start: None, test: None, step: None, body: preceded(first, *body) }
            }
        };
        self.emit(kind, span);
    }

    fn do_loop(&mut self, body: &'a Node, test: &'a Node, span: Span) {
        let body = self.loop_body(body, "do");
        let (last, test) = self.capture(|this| this.whole_test(test));
        let span_of_body = body.span;
        let body = Box::new(Stmt::joined([*body].into_iter().chain(last).collect(), span_of_body));
        self.emit(StmtKind::DoWhile { body, test }, span);
    }

    fn for_loop(
        &mut self,
        [start, test, step]: &'a [Option<Box<Node>>; 3],
        body: &'a Node,
        span: Span,
    ) {
        let counter = start.iter().flat_map(|start| declarations(start)).find_map(|first| {
            match &first.kind {
                Kind::Declare(_, name, Some(value)) | Kind::Assign(name, None, value) => {
                    Some((name.span, self.constant(value)?))
                }
                _ => None,
            }
        });
        self.frame.exits.last_mut().into_iter().for_each(|exits| exits.counter = counter);
        let (start, test, step) =
            (self.header(start), test.as_ref().map(|test| self.loop_test(test)), self.header(step));
        let (test, body) = match (test.transpose(), self.loop_body(body, "for")) {
            (Ok(test), body) => (test, body),
            (Err(first), body) => (None, preceded(first, *body)),
        };
        self.emit(StmtKind::For { start, test, step, body }, span);
    }

    /// The start or the step of a `for`, which is no statement of its own to a debugger.
    fn header(&mut self, node: &'a Option<Box<Node>>) -> Option<Box<Stmt>> {
        let (node, listed) = (node.as_ref()?, self.tree.statements.len());
        let (mut made, ()) = self.capture(|this| this.statement(node));
        self.tree.statements.truncate(listed);
        made.pop().map(Box::new)
    }

    /// `for (x of a) s` is `for (i = 0; i < a.length; i++) { x = a[i]; s }`.
    fn for_of(&mut self, variable: &'a Node, array: &'a Node, body: &'a Node, span: Span) {
        self.by_rule(rules::FOR_OF, span, |this| {
            // The array is worked out once, outside the loop.
            let exits = this.frame.exits.pop();
            let mut array = this.value(array);
            this.frame.exits.extend(exits);
            array.cells = array
                .cells
                .into_iter()
                .map(|cell| Expr::variable(this.held(cell, span), span))
                .collect();
            let (index, since) = (this.held(Expr::whole(0, span), span), this.changes.len());
            let at = Expr::variable(index, span);
            let (length, element) = this.length_and_element(&array, at.clone());
            let element = Value { kinds: this.elements(&array), cells: vec![element], span };
            let (name, declares) = match &variable.kind {
                Kind::Declare(_, name, _) => (&**name, true),
                _ => (variable, false),
            };
            this.repeat(at.compare(Relation::Less, length), span, |this| {
                this.scoped([variable], |this| {
                    this.make_ready(name, declares);
                    this.store_in(name, element, declares, span);
                    let body = this.loop_body(body, "for");
                    this.out.push(*body);
                });
                this.emit(
                    StmtKind::Step { place: Place::Variable(index), op: Arithmetic::Add },
                    span,
                );
            });
            // The body may have made another array in this one's place.
            this.protect(&mut array, since);
        });
    }

    /// A jump for each case, and then their statements in one run, so that one falls into the next.
    pub(super) fn switch(
        &mut self,
        value: &'a Node,
        cases: &'a [(Option<Node>, Vec<Node>)],
        span: Span,
    ) {
        self.by_rule(rules::SWITCH, span, |this| {
            let value = this.value(value);
            let (kinds, number) = (value.kinds.clone(), this.number(value));
            let mut value =
                [Value { kinds, span: number.span, cells: vec![this.simple(number, span)] }];
            let statements = cases.iter().flat_map(|(_, body)| body);
            this.breakable(false, span, |this| {
                this.scoped(statements, |this| {
                    let labels: Vec<LabelId> = cases.iter().map(|_| this.label("case")).collect();
                    let mut default = None;
                    for ((case, _), &label) in cases.iter().zip(&labels) {
                        let Some(case) = case else {
                            default = Some(label);
                            continue;
                        };
                        let wanted = this.after(&mut value, |this| this.value(case));
                        let is_it = this
                            .compare(Relation::Equal, true, value[0].clone(), wanted, span)
                            .first();
                        this.when(is_it, span, |this| this.emit(StmtKind::Goto(label), span));
                    }
                    let otherwise = default.or_else(|| this.exit(true));
                    otherwise.into_iter().for_each(|label| this.emit(StmtKind::Goto(label), span));
                    for ((_, body), label) in cases.iter().zip(labels) {
                        this.emit(StmtKind::Label(label), span);
                        body.iter().for_each(|statement| this.statement(statement));
                    }
                })
            });
        });
    }
}

fn preceded(mut first: Vec<Stmt>, body: Stmt) -> Box<Stmt> {
    let span = body.span;
    first.push(body);
    Box::new(Stmt::joined(first, span))
}
