//! Syntax to tree: expressions.

use pippin_asm::{Span, nearest};
use pippin_vm::Number;

use super::Token;
use super::statement::Resolver;
use super::syntax::{Kind, Node};
use crate::problems::MeaningProblem as Problem;
use crate::tree::{Arithmetic, Expr, ExprKind, Logic, Unary, VarId};

const FUNCTIONS: [&str; 9] = [
    "Math.floor",
    "Math.trunc",
    "Math.abs",
    "Math.min",
    "Math.max",
    "Math.sqrt",
    "Math.hypot",
    "console.log",
    "read",
];

impl<'a> Resolver<'a, '_> {
    /// After an error this is 0, so that the search for more errors can go on.
    pub(super) fn expr(&mut self, node: &Node) -> Expr {
        self.try_expr(node).unwrap_or(Expr::new(ExprKind::Number(Number::ZERO), node.span))
    }

    pub(super) fn try_expr(&mut self, node: &Node) -> Option<Expr> {
        let span = node.span;
        let kind = match &node.kind {
            Kind::Name => ExprKind::Variable(self.number_variable(span)?),
            Kind::Number => match number(self.source.slice(span)) {
                Ok(number) => ExprKind::Number(number),
                Err(problem) => return self.refuse(span, problem),
            },
            Kind::Bool(truth) => ExprKind::Bool(*truth),
            Kind::Group(inner) | Kind::Prefix(Token::Plus, inner) => {
                return Some(Expr { outer: span, ..self.try_expr(inner)? });
            }
            Kind::Prefix(Token::Minus, of) => ExprKind::Unary(Unary::Negate, self.expr(of).into()),
            Kind::Prefix(Token::Bang, of) => ExprKind::Unary(Unary::Not, self.expr(of).into()),
            Kind::Chain(first, rest) => return self.chain(first, rest),
            Kind::Index(array, index) => {
                ExprKind::Element(self.array(array)?, self.expr(index).into())
            }
            Kind::Member(array, name) if self.source.slice(*name) == "length" => {
                let array = self.array(array)?;
                ExprKind::Number((self.scopes.variables[array.0].length? as i64).into())
            }
            Kind::Call(callee, arguments) => self.call(callee, arguments, span)?,
            Kind::Error => return None,
            _ => return self.refuse(span, self.misplaced(node)),
        };
        Some(Expr::new(kind, span))
    }

    /// What is wrong with something that has no value in this language.
    fn misplaced(&self, node: &Node) -> Problem<'a> {
        match &node.kind {
            Kind::Assign(place, None, value) => Problem::AssignmentAsValue {
                place: self.source.excerpt(place.span, 30),
                value: self.source.excerpt(value.span, 30),
            },
            Kind::Member(..) => Problem::Property(self.source.excerpt(node.span, 40)),
            Kind::New(class, _) if self.source.slice(*class) != "Array" => {
                Problem::Property(self.source.excerpt(node.span, 40))
            }
            Kind::List(_) | Kind::New(..) => Problem::ArrayAsValue,
            _ => Problem::UpdateAsValue,
        }
    }

    fn refuse<T>(&mut self, span: Span, problem: Problem) -> Option<T> {
        self.report.add(span, problem);
        None
    }

    fn chain(&mut self, first: &Node, rest: &[(Token, Node)]) -> Option<Expr> {
        if let [(Token::Compare(_), _), (_, last), ..] = rest {
            return self.refuse(first.span.to(last.span), Problem::ChainedComparison);
        }
        self.warn_of_precedence(first, rest);
        let mut left = self.expr(first);
        for (token, operand) in rest {
            let span = first.span.to(operand.span);
            let (a, b) = (Box::new(left), Box::new(self.expr(operand)));
            let kind = match *token {
                Token::Compare(relation) => ExprKind::Compare(relation, a, b),
                Token::And => ExprKind::Logic(Logic::And, a, b),
                Token::Or => ExprKind::Logic(Logic::Or, a, b),
                Token::Plus => ExprKind::Binary(Arithmetic::Add, a, b),
                Token::Minus => ExprKind::Binary(Arithmetic::Subtract, a, b),
                Token::Star => ExprKind::Binary(Arithmetic::Multiply, a, b),
                Token::Slash => ExprKind::Binary(Arithmetic::Divide, a, b),
                _ => ExprKind::Binary(Arithmetic::Remainder, a, b),
            };
            left = Expr::new(kind, span);
        }
        Some(left)
    }

    /// JavaScript groups differently wherever a tight operator follows a loose one.
    fn warn_of_precedence(&mut self, first: &Node, rest: &[(Token, Node)]) {
        let is_loose =
            |link: &(Token, Node)| matches!(link.0, Token::Plus | Token::Minus | Token::Or);
        let Some([loose, tight]) = rest.array_windows().find(|[a, b]| is_loose(a) && !is_loose(b))
        else {
            return;
        };
        let text = |start: usize, end: usize| self.source.excerpt(Span::new(start, end), 50);
        let (start, middle, end) = (first.span.start, loose.1.span, tight.1.span.end);
        let problem = Problem::Precedence {
            here: format!("({}) {}", text(start, middle.end), text(middle.end, end)),
            javascript: format!("{} ({})", text(start, middle.start), text(middle.start, end)),
        };
        self.report.add(Span::new(start, end), problem);
    }

    pub(super) fn callee(&self, callee: &Node) -> String {
        self.source.excerpt(callee.span, 40).replace(' ', "")
    }

    fn call(&mut self, callee: &Node, arguments: &[Node], span: Span) -> Option<ExprKind> {
        let name = self.callee(callee);
        let Some(&function) = FUNCTIONS.iter().find(|known| **known == name) else {
            let without_object =
                FUNCTIONS.into_iter().find(|known| known.ends_with(&format!(".{name}")));
            let problem = match callee.kind {
                Kind::Name | Kind::Member(..) => {
                    let nearest = without_object.or_else(|| nearest(&name, FUNCTIONS));
                    Problem::UnknownFunction { name, nearest }
                }
                _ => Problem::ImpliedProduct,
            };
            return self.refuse(callee.span, problem);
        };
        if function == "console.log" {
            return self.refuse(span, Problem::LogAsValue);
        }
        let mut values: Vec<Expr> = arguments.iter().map(|argument| self.expr(argument)).collect();
        let only = |values: &mut Vec<Expr>| Box::new(values.remove(0));
        Some(match (function, values.len()) {
            ("read", 0) => ExprKind::Read,
            ("Math.abs" | "Math.hypot", 1) => ExprKind::Unary(Unary::Abs, only(&mut values)),
            ("Math.sqrt", 1) => ExprKind::Unary(Unary::Sqrt, only(&mut values)),
            ("Math.floor", 1) => {
                rounded(Unary::Floor, Arithmetic::FloorQuotient, only(&mut values))
            }
            ("Math.trunc", 1) => rounded(Unary::Trunc, Arithmetic::Quotient, only(&mut values)),
            ("Math.hypot", 2..=16) => ExprKind::Hypot(values),
            ("Math.min" | "Math.max", 1..=16) => {
                let op = if function == "Math.min" { Arithmetic::Min } else { Arithmetic::Max };
                let pair =
                    |a: Expr, b: Expr| Expr::new(ExprKind::Binary(op, a.into(), b.into()), span);
                values.into_iter().reduce(pair)?.kind
            }
            (_, given) => return self.refuse(span, Problem::ArgumentCount { function, given }),
        })
    }

    pub(super) fn variable(&mut self, name: Span) -> Option<VarId> {
        self.scopes.find(name).map_err(|problem| self.report.add(name, problem)).ok()
    }

    pub(super) fn number_variable(&mut self, name: Span) -> Option<VarId> {
        let variable = self.variable(name)?;
        if self.scopes.variables[variable.0].length.is_some() {
            return self.refuse(name, Problem::ArrayAsNumber(self.source.slice(name)));
        }
        self.numbers.insert(variable);
        Some(variable)
    }

    pub(super) fn array(&mut self, node: &Node) -> Option<VarId> {
        let Kind::Name = node.kind else { return self.refuse(node.span, Problem::ArrayAsValue) };
        let variable = self.variable(node.span)?;
        match self.scopes.variables[variable.0].length {
            Some(_) => Some(variable),
            None => self.refuse(node.span, Problem::NotAnArray(self.source.slice(node.span))),
        }
    }

    /// The value of a number, of a `const` that is one, or of an array's length.
    pub(super) fn constant(&mut self, node: &Node) -> Option<Number> {
        let node = node.ungrouped();
        match node.kind {
            Kind::Name => self.scopes.binding(node.span)?.number,
            Kind::Number | Kind::Member(..) => self.try_expr(node)?.constant(),
            _ => None,
        }
    }
}

/// `Math.floor(a / b)` is one operation, as in the handout.
fn rounded(rounding: Unary, quotient: Arithmetic, value: Box<Expr>) -> ExprKind {
    match value.kind {
        ExprKind::Binary(Arithmetic::Divide, a, b) => ExprKind::Binary(quotient, a, b),
        _ => ExprKind::Unary(rounding, value),
    }
}

fn number(text: &str) -> Result<Number, Problem<'_>> {
    let radix = match text.as_bytes() {
        [b'0', b'0'..=b'9', ..] => return Err(Problem::LeadingZero(text)),
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return text.replace('_', "").parse().or(Err(Problem::NotANumber(text))),
    };
    i64::from_str_radix(&text[2..], radix).map(Number::from).or(Err(Problem::NotANumber(text)))
}
