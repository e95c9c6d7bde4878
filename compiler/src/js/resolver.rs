//! Syntax to tree.
//!
//! In the tree, an expression only works out a number. So whatever else happens inside one, such as
//! a call or an `i++`, becomes a statement before it: `y = f(x) + 1` is a call of `f`, and then
//! `y = f_result + 1`. Text, `switch` and arrays that grow are made of simpler statements too.
//!
//! How to translate a name depends on what it may hold, which may show only later in the program.
//! So the program is translated in rounds, until one learns no new [`Facts`]. That one counts.

use std::collections::{BTreeMap, HashMap};

use pippin_asm::{Diagnostics, Source, Span};

use super::cells::Cells;
use super::classes::{Class, classes};
use super::control::Exits;
use super::facts::{Facts, Site};
use super::scope::{Definition, Scopes};
use super::storage::Arrays;
use super::syntax::Node;
use super::value::{self, Value};
use crate::Options;
use crate::limits::MAX_ROUNDS;
use crate::problems::MeaningProblem as Problem;
use crate::rules::{self, Rule};
use crate::tree::{
    Expr, ExprKind, Failure, FunctionId, LabelId, Place, Stmt, StmtKind, Tree, VarId,
};

pub(super) fn resolve(
    program: &[Node],
    source: &Source,
    options: &Options,
    report: &mut Diagnostics,
) -> Tree {
    let (mut facts, mut round) = (Facts::default(), 0);
    loop {
        let mut resolver = Resolver::new(source, options, facts.clone());
        resolver.program(program);
        round += 1;
        let is_settled = resolver.facts == facts;
        if is_settled && (!resolver.has_unknowns || facts.assumes_numbers) || round == MAX_ROUNDS {
            if !is_settled && facts.is_beyond_handout {
                report.push(Problem::TooTangled.into());
            }
            resolver.report.finish().into_iter().for_each(|message| report.push(message));
            return resolver.tree;
        }
        facts = resolver.facts;
        facts.assumes_numbers |= is_settled || 2 * round > MAX_ROUNDS;
    }
}

pub(super) struct Resolver<'a> {
    pub(super) source: &'a Source,
    pub(super) options: &'a Options,
    pub(super) report: Diagnostics,
    pub(super) facts: Facts<'a>,
    /// Whether this round has read a variable of which nothing is known.
    pub(super) has_unknowns: bool,
    classes: BTreeMap<Span, Class<'a>>,
    pub(super) scopes: Scopes<'a>,
    pub(super) cells: Cells<'a>,
    pub(super) arrays: Arrays,
    /// The functions that have been called.
    pub(super) function_ids: HashMap<Span, FunctionId>,
    /// Those of them whose bodies are still to be translated.
    pub(super) called: Vec<Definition<'a>>,
    pub(super) tree: Tree,
    pub(super) frame: Frame,
    /// The statements of the block that is being made.
    pub(super) out: Vec<Stmt>,
    /// What the statements so far may change, in their order.
    pub(super) changes: Vec<Change>,
}

/// The state within one function, or outside them all.
#[derive(Default)]
pub(super) struct Frame {
    pub(super) function: Option<Span>,
    /// Where `return` goes, once it has been met.
    pub(super) exit: Option<LabelId>,
    /// The open loops and switches.
    pub(super) exits: Vec<Exits>,
    pub(super) temporaries: Vec<VarId>,
    /// How many of them hold values that are still wanted. They are used as a stack.
    pub(super) in_use: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    /// A cell is assigned, or an array is made anew.
    Cell(VarId),
    Call,
}

impl<'a> Resolver<'a> {
    fn new(source: &'a Source, options: &'a Options, facts: Facts<'a>) -> Self {
        let (report, has_unknowns, cells, arrays, function_ids, called, tree, frame, out, changes) =
            Default::default();
        let (classes, scopes) = (classes(&facts), Scopes::new(source));
        Self {
            source,
            options,
            report,
            facts,
            has_unknowns,
            classes,
            scopes,
            cells,
            arrays,
            function_ids,
            called,
            tree,
            frame,
            out,
            changes,
        }
    }

    pub(super) fn class(&self, site: Span) -> Class<'a> {
        self.classes.get(&site).copied().unwrap_or(Class::unknown(site))
    }

    pub(super) fn site(&self) -> Site {
        Site {
            function: self.frame.function,
            is_in_loop: self.frame.exits.iter().any(|exits| exits.is_loop),
        }
    }

    pub(super) fn excerpt(&self, span: Span) -> String {
        self.source.excerpt(span, 40)
    }

    /// Reports an error, and gives a value with which the search for more errors can go on.
    pub(super) fn refuse(&mut self, span: Span, problem: Problem) -> Value {
        self.report.add(span, problem);
        Value::unknown(span)
    }

    pub(super) fn emit(&mut self, kind: StmtKind, span: Span) {
        match kind {
            StmtKind::Assign { place: Place::Variable(cell), .. }
            | StmtKind::Step { place: Place::Variable(cell), .. } => {
                self.changes.push(Change::Cell(cell))
            }
            _ => {}
        }
        self.out.push(Stmt { kind, span });
    }

    pub(super) fn set(&mut self, cell: VarId, value: Expr, span: Span) {
        self.emit(StmtKind::Assign { place: Place::Variable(cell), op: None, value }, span);
    }

    pub(super) fn label(&mut self, role: &str) -> LabelId {
        self.tree.labels.push(role.into());
        LabelId(self.tree.labels.len() - 1)
    }

    /// Keeps the statements that `make` emits apart.
    pub(super) fn capture<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let outer = std::mem::take(&mut self.out);
        let result = make(self);
        (std::mem::replace(&mut self.out, outer), result)
    }

    /// The statements that `make` emits, as one.
    pub(super) fn part(&mut self, span: Span, make: impl FnOnce(&mut Self)) -> Box<Stmt> {
        Box::new(Stmt::joined(self.capture(make).0, span))
    }

    /// Records that the statements which `make` emits follow from a rule.
    pub(super) fn by_rule<T>(
        &mut self,
        rule: Rule,
        span: Span,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (body, result) = self.capture(make);
        if !body.is_empty() {
            self.emit(StmtKind::Rule(rule, body), span);
        }
        result
    }

    pub(super) fn when(&mut self, test: Expr, span: Span, then: impl FnOnce(&mut Self)) {
        let then = self.part(span, then);
        self.emit(StmtKind::If { test, then, otherwise: None }, span);
    }

    pub(super) fn repeat(&mut self, test: Expr, span: Span, body: impl FnOnce(&mut Self)) {
        let body = self.part(span, body);
        self.emit(StmtKind::While { test, body }, span);
    }

    /// Plants a fault, which will tell of the `culprit`.
    pub(super) fn fail_if(&mut self, test: Expr, failure: Failure, culprit: Expr) {
        let span = test.span;
        self.when(test, span, |this| this.emit(StmtKind::Fail(failure, culprit), span));
    }

    /// Works a value out now, into a temporary.
    pub(super) fn held(&mut self, expr: Expr, span: Span) -> VarId {
        let cell = self.temporary(span);
        self.set(cell, expr, span);
        cell
    }

    /// A number or a variable with this value, which can be used more than once.
    pub(super) fn simple(&mut self, expr: Expr, span: Span) -> Expr {
        match expr.kind {
            ExprKind::Variable(cell) => Expr::variable(cell, span),
            _ if expr.constant().is_some() => expr,
            _ => Expr::variable(self.held(expr, span), span),
        }
    }

    /// Translates what JavaScript works out after the `earlier` values. If its statements could
    /// change one of those, that is put in a temporary first.
    pub(super) fn after<T>(
        &mut self,
        earlier: &mut [Value],
        later: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let since = self.changes.len();
        let (statements, result) = self.capture(later);
        if !statements.is_empty() {
            earlier.iter_mut().for_each(|value| self.protect(value, since));
        }
        self.out.extend(statements);
        result
    }

    /// Whether a cell may be changed by what follows the first `since` changes.
    pub(super) fn may_change(&self, cell: VarId, since: usize) -> bool {
        let is_exposed = self.cells.set_by_calls.contains(&cell);
        self.changes[since..]
            .iter()
            .any(|&change| change == Change::Cell(cell) || change == Change::Call && is_exposed)
    }

    /// Keeps a value safe from what follows the first `since` changes.
    pub(super) fn protect(&mut self, value: &mut Value, since: usize) {
        self.keep_texts(value);
        for site in value::arrays(&value.kinds) {
            if self
                .arrays
                .own_cells(self.class(site))
                .is_some_and(|cells| self.may_change(cells, since))
            {
                self.facts.arrays.entry(site).or_default().is_held = true;
            }
        }
        for cell in &mut value.cells {
            let is_safe = match cell.kind {
                ExprKind::Variable(own) => !self.may_change(own, since),
                _ => cell.constant().is_some(),
            };
            if !is_safe {
                let span = cell.span;
                let held = self.by_rule(rules::ORDER, span, |this| this.held(cell.clone(), span));
                *cell = Expr::variable(held, span);
            }
        }
    }

    /// The values of these expressions, worked out from left to right.
    pub(super) fn values(&mut self, nodes: &'a [Node]) -> Vec<Value> {
        let mut values = Vec::new();
        for node in nodes {
            let value = self.after(&mut values, |this| this.value(node));
            values.push(value);
        }
        values
    }
}
