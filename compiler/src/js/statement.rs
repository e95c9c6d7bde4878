//! Syntax to tree: the program, its blocks and its simple statements.

use pippin_asm::Span;

use super::Token;
use super::resolver::Resolver;
use super::scope::{Definition, declarations, definition, hoisted};
use super::syntax::{Kind, Node};
use super::value::{self, Value};
use crate::problems::MeaningProblem as Problem;
use crate::tree::{ExprKind, Stmt, StmtKind};

impl<'a> Resolver<'a> {
    pub(super) fn program(&mut self, statements: &'a [Node]) {
        self.scopes.open();
        self.within_block(statements, |this| {
            let mut names = Vec::new();
            statements.iter().for_each(|statement| hoisted(statement, &mut names));
            names.into_iter().for_each(|name| this.start_undefined(name));
            statements.iter().for_each(|statement| this.statement(statement));
            this.run_entry(statements);
        });
        self.tree.body = std::mem::take(&mut self.out);
        self.tree.is_beyond_handout = self.facts.is_beyond_handout;
        self.tree.statements.sort_by_key(|span| span.start);
        self.describe_variables();
    }

    pub(super) fn scoped<T>(
        &mut self,
        statements: impl IntoIterator<Item = &'a Node>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scopes.open();
        let result = self.within_block(statements, inside);
        self.scopes.close();
        result
    }

    /// Declares a block's names, which hold in the whole of it. Its functions are translated last.
    pub(super) fn within_block<T>(
        &mut self,
        statements: impl IntoIterator<Item = &'a Node>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut functions = Vec::new();
        statements
            .into_iter()
            .flat_map(declarations)
            .for_each(|node| self.announce(node, &mut functions));
        let result = inside(self);
        while let Some(at) = self.called.iter().position(|called| functions.contains(&called.span))
        {
            let function = self.called.remove(at);
            self.function(function);
        }
        result
    }

    fn announce(&mut self, declaration: &'a Node, functions: &mut Vec<Span>) {
        let (names, keyword, function) = match (&declaration.kind, definition(declaration)) {
            // `f = () => …` makes a function only of a name that is new.
            (Kind::Assign(name, ..), _) if self.scopes.binding(name.span).is_some() => return,
            (_, Some(function @ Definition { name, .. })) => {
                (vec![name], Token::Const, Some(function))
            }
            (Kind::Declare(keyword @ (Token::Let | Token::Const), names, _), _) => {
                (names.names(), *keyword, None)
            }
            _ => return,
        };
        self.facts.is_beyond_handout |= function.is_some();
        functions.extend(function.map(|function| function.span));
        for name in names {
            match self.scopes.declare(name, self.frame.function) {
                Some(own) => {
                    (own.is_const, own.is_ready, own.definition) =
                        (keyword == Token::Const, false, function)
                }
                None => self.report.add(name, Problem::DeclaredTwice(self.source.slice(name))),
            }
        }
    }

    /// Emits at most one statement, which has the node's span.
    pub(super) fn statement(&mut self, node: &'a Node) {
        if let Kind::Sequence(parts) = &node.kind
            && let [only] = &parts[..]
        {
            return self.statement(only);
        }
        let in_use = self.frame.in_use;
        let (made, ()) = self.capture(|this| this.steps(node));
        self.frame.in_use = in_use;
        if made.is_empty() {
            return;
        }
        if !matches!(node.kind, Kind::Block(_) | Kind::Sequence(_)) {
            self.tree.statements.push(node.span);
        }
        self.out.push(Stmt { span: node.span, ..Stmt::joined(made, node.span) });
    }

    fn steps(&mut self, node: &'a Node) {
        let span = node.span;
        match &node.kind {
            Kind::Empty | Kind::Error => {}
            _ if self.is_definition(node) => {}
            Kind::Block(statements) => self.scoped(statements, |this| this.block(statements, span)),
            Kind::Sequence(parts) => self.block(parts, span),
            Kind::Declare(keyword, names, value) => {
                self.declare(*keyword, names, value.as_deref(), span)
            }
            Kind::If(test, then, otherwise) => self.choice(test, then, otherwise.as_deref(), span),
            Kind::While(..) | Kind::DoWhile(..) | Kind::For(..) | Kind::ForOf(..) => {
                self.looping(node)
            }
            Kind::Switch(value, cases) => self.switch(value, cases, span),
            Kind::Break | Kind::Continue => self.leave(node),
            Kind::Return(value) => self.return_statement(value.as_deref(), span),
            _ => self.action(node),
        }
    }

    fn is_definition(&mut self, node: &Node) -> bool {
        let bound = definition(node).and_then(|own| self.scopes.binding(own.name)?.definition);
        bound.is_some_and(|bound| bound.span == node.span) || matches!(node.kind, Kind::Define(..))
    }

    fn block(&mut self, statements: &'a [Node], span: Span) {
        let (body, ()) =
            self.capture(|this| statements.iter().for_each(|inner| this.statement(inner)));
        self.emit(StmtKind::Block(body), span);
    }

    /// An expression whose value is not wanted.
    pub(super) fn action(&mut self, node: &'a Node) {
        let (inner, before) = (node.ungrouped(), self.out.len());
        let value = match &inner.kind {
            Kind::Assign(place, op, value) => {
                return drop(self.assign(place, *op, value, false, node.span));
            }
            Kind::Prefix(op @ (Token::Increment | Token::Decrement), place)
            | Kind::Postfix(op, place) => {
                return drop(self.step(place, *op, None, node.span));
            }
            Kind::Sequence(parts) => return parts.iter().for_each(|part| self.action(part)),
            // `done && console.log("done")` is a way to write an `if`.
            Kind::Chain(first, rest) if let [(op @ (Token::And | Token::Or), then)] = &rest[..] => {
                let test = self.condition(first);
                let test = if *op == Token::And { test } else { test.not() };
                return self.when(test, node.span, |this| this.action(then));
            }
            _ => self.value(node),
        };
        let has_acted = self.out.len() > before;
        self.discard(value, has_acted, node.span);
    }

    fn discard(&mut self, value: Value, has_acted: bool, span: Span) {
        let reads = |kind: &ExprKind| matches!(kind, ExprKind::Read(_));
        let problem = match value.cells.first().map(|cell| &cell.kind) {
            Some(ExprKind::Read(None)) if !has_acted => return self.emit(StmtKind::SkipCard, span),
            Some(ExprKind::Read(_)) => None,
            _ if has_acted
                || value.kinds.is_empty()
                || value.kinds.contains(&value::Kind::Undefined) =>
            {
                None
            }
            Some(ExprKind::Number(_)) => Some(Problem::LoneNumber),
            kind => {
                Some(Problem::NoEffect { compares: matches!(kind, Some(ExprKind::Compare(..))) })
            }
        };
        problem.into_iter().for_each(|problem| self.report.add(span, problem));
        for cell in value.cells.into_iter().filter(|cell| cell.contains(&reads)) {
            self.held(cell, span);
        }
    }
}
