//! Syntax to tree: statements.

use std::collections::HashSet;

use pippin_asm::{Diagnostics, Source, Span};

use super::Token;
use super::scope::{Scopes, Shape};
use super::syntax::{Kind, Node};
use crate::limits::MAX_ARRAY;
use crate::problems::MeaningProblem as Problem;
use crate::tree::{Arithmetic, Expr, ExprKind, LabelId, Place, Stmt, StmtKind, Tree, VarId};

pub(super) struct Resolver<'a, 'r> {
    pub(super) source: &'a Source,
    pub(super) report: &'r mut Diagnostics,
    pub(super) scopes: Scopes<'a>,
    /// The variables used as numbers so far, which can no longer become arrays.
    pub(super) numbers: HashSet<VarId>,
    labels: Vec<String>,
    /// For each open loop, where `break` and `continue` go, once they have been met.
    loops: Vec<[Option<LabelId>; 2]>,
}

impl<'a, 'r> Resolver<'a, 'r> {
    pub(super) fn new(source: &'a Source, report: &'r mut Diagnostics) -> Self {
        let (numbers, labels, loops) = Default::default();
        Self { source, report, scopes: Scopes::new(source, HashSet::new()), numbers, labels, loops }
    }

    pub(super) fn program(mut self, statements: &[Node]) -> Tree {
        // A rehearsal finds the global names, since a `let` may hide one that comes later. It
        // also finds the shape of each `let`, which need not show in its declaration.
        let mut unheard = Diagnostics::default();
        let mut rehearsal = Resolver::new(self.source, &mut unheard);
        rehearsal.block(statements);
        let shapes = rehearsal.scopes.variables.iter().enumerate().filter_map(|(index, own)| {
            let number = rehearsal.numbers.contains(&VarId(index)).then_some(Shape::Number);
            Some((own.span, own.length.map(Shape::Array).or(number)?))
        });
        self.scopes.shapes = Some(shapes.collect());
        self.scopes.globals = rehearsal.scopes.globals;

        let body = self.block(statements);
        Tree {
            variables: self.scopes.variables,
            labels: self.labels,
            body,
            cards: Vec::new(),
            checks: Vec::new(),
        }
    }

    fn block(&mut self, statements: &[Node]) -> Vec<Stmt> {
        self.scoped(statements, |this| {
            statements.iter().filter_map(|s| this.statement(s)).collect()
        })
    }

    fn scoped<'n, T>(
        &mut self,
        statements: impl IntoIterator<Item = &'n Node>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        for name in self.scopes.open(statements) {
            self.report.add(name, Problem::DeclaredTwice(self.source.slice(name)));
        }
        let result = inside(self);
        self.scopes.close();
        result
    }

    /// `None` if there is nothing to do, or an error.
    fn statement(&mut self, node: &Node) -> Option<Stmt> {
        let kind = match &node.kind {
            Kind::Empty | Kind::Error => return None,
            Kind::Block(statements) => StmtKind::Block(self.block(statements)),
            Kind::Sequence(parts) if parts.len() == 1 => return self.statement(&parts[0]),
            Kind::Sequence(parts) => {
                StmtKind::Block(parts.iter().filter_map(|part| self.statement(part)).collect())
            }
            Kind::If(test, then, otherwise) => StmtKind::If {
                test: self.expr(test),
                then: self.body(then, "if"),
                otherwise: otherwise.as_ref().map(|otherwise| self.body(otherwise, "else")),
            },
            Kind::While(..) | Kind::DoWhile(..) | Kind::For(..) => self.looping(node),
            Kind::Break => StmtKind::Goto(self.exit(0, node.span)?),
            Kind::Continue => StmtKind::Goto(self.exit(1, node.span)?),
            _ => self.action(node)?,
        };
        Some(Stmt { kind, span: node.span })
    }

    fn body(&mut self, node: &Node, keyword: &'static str) -> Box<Stmt> {
        if matches!(node.kind, Kind::Empty) {
            self.report.add(node.span, Problem::EmptyBody(keyword));
        }
        let nothing = Stmt { kind: StmtKind::Block(Vec::new()), span: node.span };
        Box::new(self.scoped([node], |this| this.statement(node)).unwrap_or(nothing))
    }

    /// A loop. `break` goes to a label after it, and `continue` to one at the end of its body.
    fn looping(&mut self, node: &Node) -> StmtKind {
        let labelled = |statement: Stmt, label: LabelId| {
            let span = statement.span;
            StmtKind::Block(vec![statement, Stmt { kind: StmtKind::Label(label), span }])
        };
        let body = |this: &mut Self, node: &Node, keyword| {
            let body = this.body(node, keyword);
            let next = this.loops.last().and_then(|exits| exits[1]);
            let Some(next) = next else { return body };
            Box::new(Stmt { kind: labelled(*body, next), span: node.span })
        };
        self.loops.push([None, None]);
        let kind = match &node.kind {
            Kind::While(test, inner) => {
                StmtKind::While { test: self.expr(test), body: body(self, inner, "while") }
            }
            Kind::DoWhile(inner, test) => {
                StmtKind::DoWhile { body: body(self, inner, "do"), test: self.expr(test) }
            }
            Kind::For([start, test, step], inner) => {
                self.scoped(start.as_deref(), |this| StmtKind::For {
                    start: start.as_ref().and_then(|start| this.statement(start)).map(Box::new),
                    test: test.as_ref().map(|test| this.expr(test)),
                    step: step.as_ref().and_then(|step| this.statement(step)).map(Box::new),
                    body: body(this, inner, "for"),
                })
            }
            _ => StmtKind::Block(Vec::new()),
        };
        match self.loops.pop().and_then(|exits| exits[0]) {
            Some(after) => labelled(Stmt { kind, span: node.span }, after),
            None => kind,
        }
    }

    fn exit(&mut self, which: usize, span: Span) -> Option<LabelId> {
        let Some(exits) = self.loops.last_mut() else {
            self.report.add(span, Problem::OutsideLoop(["break", "continue"][which]));
            return None;
        };
        Some(*exits[which].get_or_insert_with(|| {
            self.labels.push(["after", "next"][which].into());
            LabelId(self.labels.len() - 1)
        }))
    }

    /// A declaration, an assignment or a call.
    fn action(&mut self, node: &Node) -> Option<StmtKind> {
        match &node.ungrouped().kind {
            Kind::Declare(keyword, name, value) => self.declare(*keyword, *name, value.as_deref()),
            Kind::Assign(place, None, value) if matches!(place.kind, Kind::Name) => {
                self.refuse_const(place.span);
                self.assign(place.span, value, |_| {})
            }
            Kind::Assign(place, op, value) => {
                let (place, value) = (self.place(place), self.expr(value));
                Some(StmtKind::Assign { place: place?, op: *op, value })
            }
            Kind::Prefix(op @ (Token::Increment | Token::Decrement), place)
            | Kind::Postfix(op, place) => {
                let op =
                    if *op == Token::Increment { Arithmetic::Add } else { Arithmetic::Subtract };
                Some(StmtKind::Step { place: self.place(place)?, op })
            }
            Kind::Call(callee, arguments) if self.callee(callee) == "console.log" => Some(
                StmtKind::Print(arguments.iter().map(|argument| self.expr(argument)).collect()),
            ),
            _ => {
                match self.try_expr(node)?.kind {
                    ExprKind::Read => return Some(StmtKind::SkipCard),
                    ExprKind::Number(_) => self.report.add(node.span, Problem::LoneNumber),
                    kind => {
                        let compares = matches!(kind, ExprKind::Compare(..));
                        self.report.add(node.span, Problem::NoEffect { compares });
                    }
                }
                None
            }
        }
    }

    fn declare(&mut self, keyword: Token, name: Span, value: Option<&Node>) -> Option<StmtKind> {
        let number =
            value.filter(|_| keyword == Token::Const).and_then(|value| self.constant(value));
        let make_ready = |this: &mut Self| {
            if let Some(binding) = this.scopes.binding(name).filter(|_| keyword != Token::Var) {
                (binding.is_ready, binding.number) = (true, number);
            }
        };
        if keyword == Token::Var && self.scopes.binding(name).is_some() {
            self.report.add(name, Problem::DeclaredTwice(self.source.slice(name)));
        }
        let Some(value) = value else {
            if keyword == Token::Const {
                self.report.add(name, Problem::ConstWithoutValue(self.source.slice(name)));
            }
            make_ready(self);
            let known = self.scopes.variables.len();
            let variable = self.variable(name)?;
            // Each `let` makes a new variable, but its cell may hold an earlier round's or block's value.
            let is_stale = keyword == Token::Let && (variable.0 < known || !self.loops.is_empty());
            let value = Expr::new(ExprKind::Number(0.into()), name);
            let is_number = self.scopes.variables[variable.0].length.is_none();
            return (is_stale && is_number).then_some(StmtKind::Assign {
                place: Place::Variable(variable),
                op: None,
                value,
            });
        };
        self.assign(name, value, make_ready)
    }

    /// `name = value`. A `let` comes to life between its value and the store: that is `between`.
    fn assign(
        &mut self,
        name: Span,
        value: &Node,
        between: impl FnOnce(&mut Self),
    ) -> Option<StmtKind> {
        let (elements, length) = match &value.ungrouped().kind {
            Kind::List(items) => {
                (items.iter().map(|item| self.expr(item)).collect(), Some(items.len()))
            }
            Kind::New(class, arguments) if self.source.slice(*class) == "Array" => {
                let length = arguments.first().filter(|_| arguments.len() == 1);
                let length =
                    length.and_then(|length| self.constant(length)?.whole()?.try_into().ok());
                (Vec::new(), length)
            }
            _ => {
                let value = self.expr(value);
                between(self);
                let place = Place::Variable(self.number_variable(name)?);
                return Some(StmtKind::Assign { place, op: None, value });
            }
        };
        between(self);
        let array = self.variable(name)?;
        let text = self.source.slice(name);
        let checked = length.filter(|length| (1..=MAX_ARRAY).contains(length));
        let earlier = self.scopes.variables[array.0].length.replace(checked.unwrap_or(1));
        match (checked, earlier) {
            (None, _) => self.report.add(value.span, Problem::ArrayLength),
            _ if self.numbers.contains(&array) => {
                self.report.add(name, Problem::NumberAsArray(text))
            }
            (Some(new), Some(old)) if new != old => {
                self.report.add(value.span, Problem::Resized { name: text, old, new });
            }
            _ => {}
        }
        Some(match elements.is_empty() {
            true => {
                StmtKind::ClearArray { array, is_clear: earlier.is_none() && self.loops.is_empty() }
            }
            false => StmtKind::FillArray { array, elements },
        })
    }

    fn place(&mut self, node: &Node) -> Option<Place> {
        let node = node.ungrouped();
        match &node.kind {
            Kind::Name => {
                self.refuse_const(node.span);
                self.number_variable(node.span).map(Place::Variable)
            }
            Kind::Index(array, index) => Some(Place::Element(self.array(array)?, self.expr(index))),
            _ => {
                self.report.add(node.span, Problem::NotAssignable);
                None
            }
        }
    }

    fn refuse_const(&mut self, name: Span) {
        if self.scopes.binding(name).is_some_and(|binding| binding.is_const) {
            self.report.add(name, Problem::AssignsConst(self.source.slice(name)));
        }
    }
}
