//! The program as written. It allows more than the language does, so that the next stage can say
//! in its own words what is wrong.

use std::cell::RefCell;
use std::convert::Infallible;

use pippin_asm::Span;

use super::Token;
use crate::limits::MAX_DEPTH;
use crate::tree::Arithmetic;

pub(super) type Error = lalrpop_util::ParseError<usize, Token, Infallible>;

#[derive(Default)]
pub(super) struct Mistakes {
    pub(super) errors: Vec<Error>,
    pub(super) too_deep: Option<Span>,
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) span: Span,
    depth: usize,
}

pub(super) enum Kind {
    Name,
    Number,
    Bool(bool),
    Group(Box<Node>),
    Prefix(Token, Box<Node>),
    Postfix(Token, Box<Node>),
    /// Operators of one kind, and the operands after them.
    Chain(Box<Node>, Vec<(Token, Node)>),
    Member(Box<Node>, Span),
    Call(Box<Node>, Vec<Node>),
    Index(Box<Node>, Box<Node>),
    List(Vec<Node>),
    New(Span, Vec<Node>),
    Assign(Box<Node>, Option<Arithmetic>, Box<Node>),

    Empty,
    Block(Vec<Node>),
    /// Statements between commas.
    Sequence(Vec<Node>),
    Declare(Token, Span, Option<Box<Node>>),
    If(Box<Node>, Box<Node>, Option<Box<Node>>),
    While(Box<Node>, Box<Node>),
    DoWhile(Box<Node>, Box<Node>),
    /// The start, the test, the step and the body.
    For([Option<Box<Node>>; 3], Box<Node>),
    Break,
    Continue,
    /// Something that has been reported already.
    Error,
}

impl Node {
    /// Refuses to grow past [`MAX_DEPTH`], since every later stage walks the tree by recursion.
    pub(super) fn new(mistakes: &RefCell<Mistakes>, start: usize, kind: Kind, end: usize) -> Self {
        let span = Span::new(start, end);
        let links = if let Kind::Chain(_, rest) = &kind { rest.len() } else { 1 };
        let depth = links + kind.children().iter().map(|child| child.depth).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            mistakes.borrow_mut().too_deep.get_or_insert(span);
            return Self { kind: Kind::Error, span, depth: 0 };
        }
        Self { kind, span, depth }
    }

    /// What is inside any parentheses.
    pub(super) fn ungrouped(&self) -> &Self {
        if let Kind::Group(inner) = &self.kind { inner.ungrouped() } else { self }
    }
}

impl Kind {
    pub(super) fn children(&self) -> Vec<&Node> {
        use Kind::*;
        match self {
            Name | Number | Bool(_) | Empty | Break | Continue | Error => Vec::new(),
            Group(a) | Prefix(_, a) | Postfix(_, a) | Member(a, _) => vec![a],
            Index(a, b) | Assign(a, _, b) | While(a, b) | DoWhile(a, b) => vec![a, b],
            Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|link| &link.1)).collect()
            }
            Call(callee, arguments) => [&**callee].into_iter().chain(arguments).collect(),
            List(nodes) | New(_, nodes) | Block(nodes) | Sequence(nodes) => nodes.iter().collect(),
            Declare(_, _, value) => value.as_deref().into_iter().collect(),
            If(test, then, otherwise) => {
                [&**test, then].into_iter().chain(otherwise.as_deref()).collect()
            }
            For(header, body) => {
                header.iter().flatten().chain([body]).map(|node| &**node).collect()
            }
        }
    }
}
