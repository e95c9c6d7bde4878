//! The tree that every front end makes and every back end reads.

use pippin_asm::{Role, Span};
use pippin_vm::Number;

pub(crate) struct Tree {
    pub(crate) variables: Vec<Variable>,
    /// What each label is for, which is what listings will call it.
    pub(crate) labels: Vec<String>,
    pub(crate) body: Vec<Stmt>,
    /// The data cards that come with the program.
    pub(crate) cards: Vec<Number>,
    /// The checks that the front end planted, each with the span of the expression that faults.
    pub(crate) checks: Vec<(Span, crate::Check)>,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    /// The number of elements, for an array.
    pub(crate) length: Option<usize>,
    pub(crate) role: Role,
    /// Its first mention.
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VarId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LabelId(pub(crate) usize);

pub(crate) struct Stmt {
    pub(crate) kind: StmtKind,
    pub(crate) span: Span,
}

pub(crate) enum StmtKind {
    Block(Vec<Stmt>),
    /// `place = value`, or `place += value` and its kin.
    Assign {
        place: Place,
        op: Option<Arithmetic>,
        value: Expr,
    },
    /// `place++` or `place--`.
    Step {
        place: Place,
        op: Arithmetic,
    },
    FillArray {
        array: VarId,
        elements: Vec<Expr>,
    },
    /// `new Array(n)`. It `is_clear` already if nothing can have been stored in it yet.
    ClearArray {
        array: VarId,
        is_clear: bool,
    },
    If {
        test: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    While {
        test: Expr,
        body: Box<Stmt>,
    },
    DoWhile {
        body: Box<Stmt>,
        test: Expr,
    },
    For {
        start: Option<Box<Stmt>>,
        test: Option<Expr>,
        step: Option<Box<Stmt>>,
        body: Box<Stmt>,
    },
    Label(LabelId),
    Goto(LabelId),
    Print(Vec<Expr>),
    /// `read()` with its value thrown away.
    SkipCard,
}

pub(crate) enum Place {
    Variable(VarId),
    Element(VarId, Expr),
}

#[derive(Clone)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
    /// The span with any parentheses around it.
    pub(crate) outer: Span,
}

#[derive(Clone)]
pub(crate) enum ExprKind {
    Number(Number),
    Bool(bool),
    Variable(VarId),
    Element(VarId, Box<Expr>),
    Read,
    Unary(Unary, Box<Expr>),
    Binary(Arithmetic, Box<Expr>, Box<Expr>),
    Compare(Relation, Box<Expr>, Box<Expr>),
    Logic(Logic, Box<Expr>, Box<Expr>),
    Hypot(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unary {
    Negate,
    Not,
    Abs,
    Floor,
    Trunc,
    Sqrt,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// A bare `/`, which keeps its fraction on a target that can.
    Divide,
    /// Whole-number division, toward zero.
    Quotient,
    /// Whole-number division, rounded down.
    FloorQuotient,
    Remainder,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Logic {
    And,
    Or,
}

impl Relation {
    pub(crate) fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Equal => left == right,
            _ => !self.negated().holds(left, right),
        }
    }

    /// The relation that holds exactly when this one does not.
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
        }
    }
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span, outer: span }
    }

    /// The value of a number, with or without a minus sign, or of `true` or `false`.
    pub(crate) fn constant(&self) -> Option<Number> {
        match &self.kind {
            ExprKind::Number(number) => Some(*number),
            ExprKind::Bool(truth) => Some(i64::from(*truth).into()),
            ExprKind::Unary(Unary::Negate, of) => match of.kind {
                ExprKind::Number(number) => Some(-number),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether the value is always 1 or 0.
    pub(crate) fn is_boolean(&self) -> bool {
        use ExprKind::*;
        matches!(self.kind, Bool(_) | Compare(..) | Logic(..) | Unary(self::Unary::Not, _))
    }

    /// Whether its form alone shows that the value is not below zero.
    pub(crate) fn is_never_negative(&self) -> bool {
        match &self.kind {
            ExprKind::Number(number) => !number.is_negative(),
            ExprKind::Unary(Unary::Abs, _) => true,
            ExprKind::Binary(Arithmetic::Subtract, ..) => false,
            ExprKind::Binary(Arithmetic::Remainder, a, _) => a.is_never_negative(),
            ExprKind::Binary(Arithmetic::Max, a, b) => {
                a.is_never_negative() || b.is_never_negative()
            }
            ExprKind::Binary(_, a, b) => a.is_never_negative() && b.is_never_negative(),
            _ => self.is_boolean(),
        }
    }

    pub(crate) fn operands(&self) -> Vec<&Self> {
        use ExprKind::*;
        match &self.kind {
            Number(_) | Bool(_) | Variable(_) | Read => Vec::new(),
            Element(_, a) | Unary(_, a) => vec![a],
            Binary(_, a, b) | Compare(_, a, b) | Logic(_, a, b) => vec![a, b],
            Hypot(sides) => sides.iter().collect(),
        }
    }

    /// Whether `test` holds for this expression or any inside it.
    pub(crate) fn contains(&self, test: &impl Fn(&ExprKind) -> bool) -> bool {
        test(&self.kind) || self.operands().into_iter().any(|operand| operand.contains(test))
    }
}

impl Stmt {
    /// Adds the spans of this statement and those inside it, apart from blocks and a `for`'s own parts.
    pub(crate) fn list(&self, spans: &mut Vec<Span>) {
        if !matches!(self.kind, StmtKind::Block(_) | StmtKind::Label(_)) {
            spans.push(self.span);
        }
        match &self.kind {
            StmtKind::For { body, .. } => body.list(spans),
            _ => self.parts().1.into_iter().for_each(|inner| inner.list(spans)),
        }
    }

    /// The expressions and the statements directly inside it.
    pub(crate) fn parts(&self) -> (Vec<&Expr>, Vec<&Self>) {
        use StmtKind::*;
        fn index(place: &Place) -> Option<&Expr> {
            if let Place::Element(_, index) = place { Some(index) } else { None }
        }
        match &self.kind {
            Block(body) => (Vec::new(), body.iter().collect()),
            Assign { place, value, .. } => {
                (index(place).into_iter().chain([value]).collect(), Vec::new())
            }
            Step { place, .. } => (index(place).into_iter().collect(), Vec::new()),
            FillArray { elements: values, .. } | Print(values) => {
                (values.iter().collect(), Vec::new())
            }
            If { test, then, otherwise } => {
                (vec![test], [&**then].into_iter().chain(otherwise.as_deref()).collect())
            }
            While { test, body } | DoWhile { body, test } => (vec![test], vec![body]),
            For { start, test, step, body } => {
                let parts = [start.as_deref(), Some(&**body), step.as_deref()];
                (test.iter().collect(), parts.into_iter().flatten().collect())
            }
            ClearArray { .. } | Label(_) | Goto(_) | SkipCard => (Vec::new(), Vec::new()),
        }
    }
}
