//! The computer of Bashkow, Sasson and Kronfeld, whose machine language is a subset of FORTRAN.

mod machine;
mod real;

pub use machine::Fortran;
pub use real::Real;

use crate::Operator;

/// A program, and the starting value of each cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The executable statements. Jumps name them by their indices.
    pub statements: Vec<Statement>,
    /// The cells of all the variables.
    pub memory: Vec<Real>,
}

/// One instruction of this machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// What it does.
    pub action: Action,
    /// The DO loops that end with it, the innermost first.
    pub closes: Vec<Loop>,
}

/// What a statement does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// `A = B`
    Assign(Reference, Expr),
    /// `GO TO 10`
    GoTo(usize),
    /// `GO TO (10, 20, 30), I`
    Computed(Vec<usize>, Expr),
    /// `IF (E) 10, 20, 30`, for a value that is negative, zero or positive.
    If(Expr, [usize; 3]),
    /// `DO 10 I = 1, N, 2`: the counter, its first value, and the step. The rest is in its [`Loop`].
    Do(Reference, Expr, Expr),
    /// `READ, A, B`
    Read(Vec<Reference>),
    /// `PRINT, A, B`
    Print(Vec<Expr>),
    /// `CONTINUE`
    Continue,
    /// `PAUSE`
    Pause,
    /// `STOP` or `END`
    Stop,
}

/// What happens at the end of a DO loop's range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    /// The counter's cell.
    pub counter: usize,
    /// What is added to it.
    pub step: Expr,
    /// The loop ends once the counter is greater than this.
    pub limit: Expr,
    /// The first statement of the range.
    pub body: usize,
}

/// An arithmetic expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A constant.
    Number(Real),
    /// A variable, or an element.
    Variable(Reference),
    /// `-E`
    Negate(Box<Expr>),
    /// An operator between two expressions.
    Binary(Operator, Box<Expr>, Box<Expr>),
}

/// A variable or an element. In READ and PRINT, an array without subscripts is all its elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The variable's first cell.
    pub address: usize,
    /// An array's dimensions. Its columns lie end to end.
    pub shape: Vec<usize>,
    /// The subscripts, which count from 1.
    pub subscripts: Vec<Expr>,
}
