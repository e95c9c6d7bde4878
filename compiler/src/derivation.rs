//! The record of which rule made which instructions.

use pippin_asm::{Source, Span};

use crate::rules::{self, Rule};
use crate::tree::{Expr, LabelId, Stmt, StmtKind};

/// Source text longer than this is cut short in a placeholder.
const PHRASE_WIDTH: usize = 60;

/// One use of a translation rule, and all that it expands to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Derivation {
    /// The rule.
    pub rule: Rule,
    /// The source that it translates.
    pub span: Span,
    /// What follows "code for" in the placeholder that it replaces.
    pub phrase: String,
    /// How it departs from the rule as printed.
    pub repairs: Vec<Repair>,
    /// What takes the placeholder's place.
    pub items: Vec<Item>,
}

/// A part of what a rule expands to.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// An instruction, by its index in the compiled code.
    Instruction(usize),
    /// Another placeholder, and how that is expanded.
    Child(Derivation),
    /// A label on whatever comes next, by its index among the compiled labels.
    Label(usize),
}

/// A place where the handout's printed rule is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// The other operand's code overwrites the temporary in which a value waits.
    Temporary,
    /// `%=` multiplies by the wrong value, and never stores.
    Remainder,
    /// DIV rounds toward zero, and `Math.floor` rounds down.
    Floor,
    /// Both sides of `&&` and `||` always run.
    ShortCircuit,
    /// −128 is made from 128, which is no byte.
    SmallestByte,
    /// The right operand is taken first, and it changes what the left one reads.
    Order,
}

impl Repair {
    /// Every repair.
    pub const ALL: &[Self] = &[
        Self::Temporary,
        Self::Remainder,
        Self::Floor,
        Self::ShortCircuit,
        Self::SmallestByte,
        Self::Order,
    ];
}

impl Derivation {
    /// The innermost use of a rule that made the instruction with this index.
    pub fn origin(&self, index: usize) -> Option<&Self> {
        self.items.iter().find_map(|item| match item {
            Item::Instruction(own) => (*own == index).then_some(self),
            Item::Child(child) => child.origin(index),
            Item::Label(_) => None,
        })
    }
}

/// Collects instructions of type `I` as rules emit them, and records the derivation on the way.
pub(crate) struct Builder<'a, I> {
    pub(crate) source: &'a Source,
    pub(crate) code: Vec<(I, Span)>,
    /// What each label is for, by [`LabelId`].
    pub(crate) labels: Vec<String>,
    current: Derivation,
    enclosing: Vec<Derivation>,
    /// For each thing that is open, whether it has a derivation of its own.
    is_recorded: Vec<bool>,
    /// The constructs that the front end has made simpler statements of. Those have the same span.
    expanded: Vec<Span>,
}

impl<'a, I> Builder<'a, I> {
    pub(crate) fn new(source: &'a Source, labels: Vec<String>) -> Self {
        let current = Self::node(Rule::extra("a program"), Span::default(), "the program".into());
        Self {
            source,
            code: Vec::new(),
            labels,
            current,
            enclosing: Vec::new(),
            is_recorded: Vec::new(),
            expanded: Vec::new(),
        }
    }

    fn node(rule: Rule, span: Span, phrase: String) -> Derivation {
        Derivation { rule, span, phrase, repairs: Vec::new(), items: Vec::new() }
    }

    pub(crate) fn phrase(&self, span: Span) -> String {
        self.source.excerpt(span, PHRASE_WIDTH)
    }

    pub(crate) fn open_statement(&mut self, statement: &Stmt) {
        let (rule, span) = (rules::for_statement(statement), statement.span);
        match statement.kind {
            StmtKind::Rule(..) | StmtKind::Call(..) => {
                self.open_expanded(rule, span, self.phrase(span))
            }
            _ => self.open(rule, span, self.phrase(span)),
        }
    }

    pub(crate) fn open_expr(&mut self, expr: &Expr) {
        self.open(rules::for_expr(expr), expr.span, self.phrase(expr.span));
    }

    /// Begins the code for `phrase`, which [`Self::close`] ends.
    pub(crate) fn open(&mut self, rule: Rule, span: Span, phrase: String) {
        // A step of such a construct has no words of its own in the source, so it is not shown apart.
        let is_recorded = self.expanded.last() != Some(&span) || span.is_empty();
        self.is_recorded.push(is_recorded);
        if is_recorded {
            self.enclosing
                .push(std::mem::replace(&mut self.current, Self::node(rule, span, phrase)));
            self.expanded.push(Span::default());
        }
    }

    /// As [`Self::open`], for a construct that is made of steps with its own span.
    pub(crate) fn open_expanded(&mut self, rule: Rule, span: Span, phrase: String) {
        self.is_recorded.push(true);
        self.enclosing.push(std::mem::replace(&mut self.current, Self::node(rule, span, phrase)));
        self.expanded.push(span);
    }

    /// Begins the part of a call that saves, or restores, its caller's cells.
    pub(crate) fn open_stack_rule(&mut self, rule: Rule) {
        self.open_expanded(rule, self.current.span, rule.name.into());
    }

    pub(crate) fn close(&mut self) {
        if self.is_recorded.pop() == Some(true)
            && let Some(parent) = self.enclosing.pop()
        {
            self.expanded.pop();
            let child = std::mem::replace(&mut self.current, parent);
            self.current.items.push(Item::Child(child));
        }
    }

    pub(crate) fn current(&mut self) -> &mut Derivation {
        &mut self.current
    }

    pub(crate) fn emit(&mut self, instruction: I) {
        self.current.items.push(Item::Instruction(self.code.len()));
        self.code.push((instruction, self.current.span));
    }

    pub(crate) fn label(&mut self, role: &str) -> LabelId {
        self.labels.push(role.into());
        LabelId(self.labels.len() - 1)
    }

    pub(crate) fn finish(self) -> (Vec<(I, Span)>, Vec<String>, Derivation) {
        (self.code, self.labels, self.current)
    }
}
