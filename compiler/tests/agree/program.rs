//! Random programs: their shape, their text, and what they mean. None of it is the compiler's.

use std::fmt::{self, Display, Formatter};

use proptest::prelude::*;

pub const NAMES: [&str; 4] = ["x", "y", "z", "total"];
/// What the one array, `a`, holds at first.
pub const ELEMENTS: [i64; 3] = [2, 0, 1];

#[derive(Clone, Debug)]
pub enum Expr {
    Number(i64),
    Variable(usize),
    Element(Box<Expr>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Assign(usize, &'static str, Expr),
    /// `a[index] op value`.
    Store(Expr, &'static str, Expr),
    Fill(Vec<Expr>),
    Step(usize, &'static str),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// Repeats a body at most this often, leaving by `break` or `continue` when the test holds.
    Repeat(i64, Expr, &'static str, Vec<Stmt>),
}

fn one_of(words: &'static str) -> impl Strategy<Value = &'static str> {
    proptest::sample::select(words.split(' ').collect::<Vec<_>>())
}

pub fn value() -> impl Strategy<Value = i64> {
    prop_oneof![8 => -9..10_i64, 1 => -128..128_i64, 1 => proptest::sample::select(vec![-128, -127, 126, 127])]
}

/// Now and then it is out of bounds.
fn index(variables: usize) -> impl Strategy<Value = Expr> {
    let wrapped = |v| {
        Expr::Unary(
            "Math.abs",
            Expr::Binary("%", Expr::Variable(v).into(), Expr::Number(3).into()).into(),
        )
    };
    prop_oneof![
        4 => (0..3_i64).prop_map(Expr::Number),
        4 => (0..variables).prop_map(wrapped),
        1 => (0..variables).prop_map(Expr::Variable),
    ]
}

fn expr(variables: usize, arrays: bool) -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        1 => value().prop_map(Expr::Number),
        2 => (0..variables).prop_map(Expr::Variable),
        u32::from(arrays) => index(variables).prop_map(|index| Expr::Element(index.into())),
    ];
    leaf.prop_recursive(3, 6, 2, |inner| {
        let operator = one_of("+ + - - * % floor trunc min max < <= > >= == != && ||");
        prop_oneof![
            1 => (one_of("- ! Math.abs"), inner.clone()).prop_map(|(op, a)| Expr::Unary(op, a.into())),
            5 => (operator, inner.clone(), inner).prop_map(|(op, a, b)| Expr::Binary(op, a.into(), b.into())),
        ]
    })
}

/// A program over the first few of the [`NAMES`], and perhaps the array.
pub fn program(variables: usize, arrays: bool) -> impl Strategy<Value = Vec<Stmt>> {
    let (expr, weight) = (move || expr(variables, arrays), u32::from(arrays));
    let simple = prop_oneof![
        5 => (0..variables, one_of("= = = += -= *= /= %="), expr()).prop_map(|(v, op, e)| Stmt::Assign(v, op, e)),
        1 => (0..variables, one_of("++ --")).prop_map(|(v, op)| Stmt::Step(v, op)),
        3 * weight => (index(variables), one_of("= = += *= %="), expr()).prop_map(|(i, op, e)| Stmt::Store(i, op, e)),
        weight => proptest::collection::vec(expr(), ELEMENTS.len()).prop_map(Stmt::Fill),
    ];
    let statement = simple.prop_recursive(2, 4, 2, move |inner| {
        let block = || proptest::collection::vec(inner.clone(), 0..3);
        prop_oneof![
            2 => (expr(), block(), block()).prop_map(|(test, a, b)| Stmt::If(test, a, b)),
            1 => (0..4_i64, expr(), one_of("break continue"), block())
                .prop_map(|(n, test, exit, body)| Stmt::Repeat(n, test, exit, body)),
        ]
    });
    proptest::collection::vec(statement, 1..4)
}

pub fn text(statements: &[Stmt]) -> String {
    statements.iter().map(|statement| format!("{statement}\n")).collect()
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Number(n) => write!(f, "({n})"),
            Self::Variable(v) => write!(f, "{}", NAMES[*v]),
            Self::Element(index) => write!(f, "a[{index}]"),
            Self::Unary(op, a) => write!(f, "({op}({a}))"),
            Self::Binary(op @ ("floor" | "trunc"), a, b) => write!(f, "Math.{op}({a} / {b})"),
            Self::Binary(op @ ("min" | "max"), a, b) => write!(f, "Math.{op}({a}, {b})"),
            Self::Binary(op, a, b) => write!(f, "({a} {op} {b})"),
        }
    }
}

impl Display for Stmt {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Assign(v, op, e) => write!(f, "{} {op} {e};", NAMES[*v]),
            Self::Store(index, op, e) => write!(f, "a[{index}] {op} {e};"),
            Self::Fill(values) => write!(f, "a = [{}, {}, {}];", values[0], values[1], values[2]),
            Self::Step(v, op) => write!(f, "{}{op}", NAMES[*v]),
            Self::If(test, a, b) if b.is_empty() => write!(f, "if ({test}) {{ {} }}", text(a)),
            Self::If(test, a, b) => {
                write!(f, "if ({test}) {{ {} }} else {{ {} }}", text(a), text(b))
            }
            Self::Repeat(n, test, exit, body) => {
                write!(f, "for (let i = 0; i < {n}; i++) {{ if ({test}) {exit}; {} }}", text(body))
            }
        }
    }
}

/// Walks the tree in wide integers. `None` is a division by zero, a bad index, or a value beyond any target.
pub struct Interpreter {
    pub variables: [i64; 4],
    pub elements: [i64; 3],
    /// The kinds of fault that it has met. Of two in one expression, a target may meet either.
    pub faults: Vec<&'static str>,
    /// The largest size of any value on the way, the differences of comparisons included.
    pub largest: i64,
}

impl Interpreter {
    pub fn new(variables: [i64; 4]) -> Self {
        Self { variables, elements: ELEMENTS, faults: Vec::new(), largest: 0 }
    }

    fn index(&mut self, index: &Expr) -> Option<usize> {
        let index = usize::try_from(self.eval(index)?).ok().filter(|&i| i < ELEMENTS.len());
        self.faults.extend(index.is_none().then_some("out-of-bounds"));
        index
    }

    fn see(&mut self, value: i64) -> Option<i64> {
        self.largest = self.largest.max(value.abs());
        (value.abs() < 1 << 31).then_some(value)
    }

    fn apply(&mut self, op: &str, a: i64, b: i64) -> Option<i64> {
        if ["<", "<=", ">", ">=", "==", "!="].contains(&op) {
            self.see(a - b)?;
        }
        if ["%", "/", "trunc", "floor"].contains(&op) && b == 0 {
            self.faults.push("divide-by-zero");
        }
        self.see(match op {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "%" => a.checked_rem(b)?,
            "/" | "trunc" => a.checked_div(b)?,
            "floor" => a.checked_div(b).map(|_| (a as f64 / b as f64).floor() as i64)?,
            "min" => a.min(b),
            "max" => a.max(b),
            "<" => (a < b).into(),
            "<=" => (a <= b).into(),
            ">" => (a > b).into(),
            ">=" => (a >= b).into(),
            "==" => (a == b).into(),
            "!=" => (a != b).into(),
            _ => b,
        })
    }

    fn eval(&mut self, expr: &Expr) -> Option<i64> {
        let value = match expr {
            Expr::Number(n) => *n,
            Expr::Variable(v) => self.variables[*v],
            Expr::Element(index) => self.index(index).map(|index| self.elements[index])?,
            Expr::Unary("-", a) => -self.eval(a)?,
            Expr::Unary("!", a) => (self.eval(a)? == 0).into(),
            Expr::Unary(_, a) => self.eval(a)?.abs(),
            Expr::Binary("&&", a, b) => (self.eval(a)? != 0 && self.eval(b)? != 0).into(),
            Expr::Binary("||", a, b) => (self.eval(a)? != 0 || self.eval(b)? != 0).into(),
            Expr::Binary(op, a, b) => {
                // A target may take either side first, so both are seen even if one divides by zero.
                let (a, b) = (self.eval(a), self.eval(b));
                self.apply(op, a?, b?)?
            }
        };
        self.see(value)
    }

    pub fn run(&mut self, statements: &[Stmt]) -> Option<()> {
        for statement in statements {
            match statement {
                Stmt::Assign(v, op, e) => {
                    let (old, value) = (self.see(self.variables[*v])?, self.eval(e)?);
                    self.variables[*v] = self.apply(&op[..1], old, value)?;
                }
                Stmt::Store(index, op, e) => {
                    let (index, value) = (self.index(index), self.eval(e));
                    self.elements[index?] = self.apply(&op[..1], self.elements[index?], value?)?;
                }
                Stmt::Fill(values) => {
                    let values = [0, 1, 2].map(|index| self.eval(&values[index]));
                    self.elements = [values[0]?, values[1]?, values[2]?];
                }
                Stmt::Step(v, op) => {
                    self.variables[*v] = self.apply(&op[..1], self.variables[*v], 1)?
                }
                Stmt::If(test, a, b) => {
                    let chosen = if self.eval(test)? != 0 { a } else { b };
                    self.run(chosen)?;
                }
                Stmt::Repeat(times, test, exit, body) => {
                    for _ in 0..*times {
                        match (self.eval(test)? != 0, *exit) {
                            (true, "break") => break,
                            (true, _) => {}
                            (false, _) => self.run(body)?,
                        }
                    }
                }
            }
        }
        Some(())
    }
}
