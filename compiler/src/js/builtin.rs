//! Syntax to tree: the functions that the language comes with, and `**`.

use pippin_asm::{Caption, Span, nearest};
use pippin_vm::Number;

use super::print::Printer;
use super::resolver::Resolver;
use super::syntax::{Kind as Syntax, Node};
use super::value::{Kind, Value};
use crate::problems::MeaningProblem as Problem;
use crate::rules;
use crate::target::Feature;
use crate::tree::{Arithmetic, Expr, ExprKind, Failure, Place, Relation, StmtKind, Unary};

#[derive(Clone, Copy, PartialEq)]
enum Builtin {
    Print(Printer),
    Read,
    Prompt,
    Array,
    String,
    Pow,
    /// It takes numbers, and gives one.
    Math(Math),
}

#[derive(Clone, Copy, PartialEq)]
enum Math {
    Floor,
    Trunc,
    ParseInt,
    Ceil,
    Round,
    Abs,
    Sqrt,
    Min,
    Max,
    Hypot,
    Number,
    IsInteger,
    IsNan,
}

/// Each with the least and the most values that it takes.
const BUILTINS: &[(&str, Builtin, usize, usize)] = &[
    ("Math.floor", Builtin::Math(Math::Floor), 1, 1),
    ("Math.trunc", Builtin::Math(Math::Trunc), 1, 1),
    ("Math.ceil", Builtin::Math(Math::Ceil), 1, 1),
    ("Math.round", Builtin::Math(Math::Round), 1, 1),
    ("Math.abs", Builtin::Math(Math::Abs), 1, 1),
    ("Math.min", Builtin::Math(Math::Min), 1, 16),
    ("Math.max", Builtin::Math(Math::Max), 1, 16),
    ("Math.sqrt", Builtin::Math(Math::Sqrt), 1, 1),
    ("Math.hypot", Builtin::Math(Math::Hypot), 1, 16),
    ("Math.pow", Builtin::Pow, 2, 2),
    ("parseInt", Builtin::Math(Math::ParseInt), 1, 2),
    ("Number.parseInt", Builtin::Math(Math::ParseInt), 1, 2),
    ("parseFloat", Builtin::Math(Math::Number), 1, 1),
    ("Number.parseFloat", Builtin::Math(Math::Number), 1, 1),
    ("Number", Builtin::Math(Math::Number), 1, 1),
    ("Number.isInteger", Builtin::Math(Math::IsInteger), 1, 1),
    ("Number.isNaN", Builtin::Math(Math::IsNan), 1, 1),
    ("isNaN", Builtin::Math(Math::IsNan), 1, 1),
    ("console.log", Builtin::Print(Printer::Log), 0, usize::MAX),
    ("print", Builtin::Print(Printer::Log), 0, usize::MAX),
    ("alert", Builtin::Print(Printer::Alert), 0, 1),
    ("window.alert", Builtin::Print(Printer::Alert), 0, 1),
    ("document.write", Builtin::Print(Printer::Write), 0, usize::MAX),
    ("process.stdout.write", Builtin::Print(Printer::Write), 1, 1),
    ("read", Builtin::Read, 0, 0),
    ("prompt", Builtin::Prompt, 0, 2),
    ("window.prompt", Builtin::Prompt, 0, 2),
    ("Array", Builtin::Array, 0, usize::MAX),
    ("String", Builtin::String, 1, 1),
];

/// A higher constant power is worked out in a loop.
const MOST_FACTORS: i64 = 4;

impl<'a> Resolver<'a> {
    pub(super) fn call(&mut self, callee: &'a Node, arguments: &'a [Node], span: Span) -> Value {
        if let Some(function) = self.callee(callee) {
            return self.call_function(function, arguments, span);
        }
        match self.builtin(callee, arguments.len(), span) {
            Ok(Builtin::Array) => self.new_array(arguments, None, span),
            Ok(builtin) => {
                let values = self.values(arguments);
                self.apply(builtin, values, span)
            }
            Err(None) => self.method(callee, arguments, span),
            Err(Some(refused)) => refused,
        }
    }

    /// The error is `None` for what may be an array's method.
    #[inline(never)]
    fn builtin(
        &mut self,
        callee: &'a Node,
        given: usize,
        span: Span,
    ) -> Result<Builtin, Option<Value>> {
        let name = self.excerpt(callee.span).replace(' ', "");
        let names = || BUILTINS.iter().map(|(name, ..)| *name);
        let is_variable =
            matches!(callee.kind, Syntax::Name) && self.scopes.binding(callee.span).is_some();
        let problem = match (BUILTINS.iter().find(|(known, ..)| *known == name), &callee.kind) {
            (Some(&(_, builtin, least, most)), _) if (least..=most).contains(&given) => {
                return Ok(builtin);
            }
            (Some(&(_, _, least, most)), _) => {
                return Err(Some(
                    self.refuse(span, Problem::ArgumentCount { name, least, most, given }),
                ));
            }
            _ if is_variable => Problem::NotAFunction(name),
            (_, Syntax::Member(object, _)) if !self.is_builtin_object(object) => return Err(None),
            (_, Syntax::Name | Syntax::Member(..)) => {
                let without_object = names().find(|known| known.ends_with(&format!(".{name}")));
                let nearest = without_object
                    .or_else(|| nearest(&name, names().chain(self.scopes.functions())));
                Problem::UnknownFunction { name, nearest }
            }
            _ if matches!(callee.ungrouped().kind, Syntax::Function(_)) => {
                Problem::FunctionAsValue { name: None }
            }
            _ => Problem::ImpliedProduct,
        };
        Err(Some(self.refuse(callee.span, problem)))
    }

    /// Whether it is `Math` or another such name, perhaps in the wrong case.
    fn is_builtin_object(&mut self, object: &Node) -> bool {
        let name = self.source.slice(object.span);
        let mut objects = BUILTINS.iter().filter_map(|(known, ..)| Some(known.split_once('.')?.0));
        self.scopes.binding(object.span).is_none()
            && objects.any(|known| known.eq_ignore_ascii_case(name))
    }

    pub(super) fn property(&mut self, object: &'a Node, name: Span, span: Span) -> Value {
        match (self.source.slice(object.span), self.source.slice(name)) {
            (_, "length") => {
                let array = self.value(object);
                Value::number(Expr::new(
                    self.length_and_element(&array, Expr::whole(0, span)).0.kind,
                    span,
                ))
            }
            ("Math", "PI") => Value::number(Expr::new(
                ExprKind::Number(Number::new(3_141_592_653_589_793, -15)),
                span,
            )),
            _ => self.refuse(span, Problem::Property(self.excerpt(span))),
        }
    }

    #[inline(never)]
    fn apply(&mut self, builtin: Builtin, mut values: Vec<Value>, span: Span) -> Value {
        match builtin {
            Builtin::Print(printer) => self.print(printer, values, span),
            Builtin::Read => Value::number(Expr::new(ExprKind::Read(None), span)),
            Builtin::Prompt => {
                self.facts.is_beyond_handout = true;
                let question = values.first().map(|value| self.words_of(value));
                let caption =
                    question.map(|question| self.tree.caption(Caption::Question(question)));
                Value::of(Kind::Answer, Expr::new(ExprKind::Read(caption), span))
            }
            Builtin::String | Builtin::Array => self.concatenate(values, ",", span),
            Builtin::Pow => self.power(values.remove(0), values.remove(0), span),
            Builtin::Math(function) => {
                if function == Math::IsInteger {
                    self.warn_of_answer(&values[0], "text is never an integer");
                }
                if values[0].kinds.contains(&Kind::Boolean)
                    && matches!(function, Math::ParseInt | Math::IsInteger)
                {
                    self.report.add(span, Problem::StrictTruth);
                }
                let numbers = values.into_iter().map(|value| self.number(value)).collect();
                let kind = if matches!(function, Math::IsInteger | Math::IsNan) {
                    Kind::Boolean
                } else {
                    Kind::Number
                };
                Value::of(kind, Expr::new(self.math(function, numbers, span).kind, span))
            }
        }
    }

    fn math(&mut self, function: Math, mut numbers: Vec<Expr>, span: Span) -> Expr {
        let extreme = |op, numbers: Vec<Expr>| {
            numbers
                .into_iter()
                .reduce(|a, b| Expr::new(ExprKind::Binary(op, a.into(), b.into()), span))
        };
        match function {
            Math::Min => return extreme(Arithmetic::Min, numbers).unwrap_or(Expr::whole(0, span)),
            Math::Max => return extreme(Arithmetic::Max, numbers).unwrap_or(Expr::whole(0, span)),
            Math::Hypot if numbers.len() > 1 => return Expr::new(ExprKind::Hypot(numbers), span),
            Math::ParseInt
                if numbers.get(1).is_some_and(|base| base.constant() != Some(10.into())) =>
            {
                self.report.add(span, Problem::OtherBase);
            }
            _ => {}
        }
        let x = numbers.swap_remove(0);
        match function {
            Math::Floor => floor(x, span),
            Math::Trunc | Math::ParseInt => match x.kind {
                ExprKind::Binary(Arithmetic::Divide, a, b) => a.binary(Arithmetic::Quotient, *b),
                _ => x.unary(Unary::Trunc, span),
            },
            Math::Ceil => match x.kind {
                ExprKind::Binary(Arithmetic::Divide, a, b) => {
                    floor(a.unary(Unary::Negate, span).binary(Arithmetic::Divide, *b), span)
                        .unary(Unary::Negate, span)
                }
                _ => floor(x.unary(Unary::Negate, span), span).unary(Unary::Negate, span),
            },
            Math::Round => self.by_rule(rules::ROUND, span, |this| this.round(x, span)),
            Math::Abs | Math::Hypot => x.unary(Unary::Abs, span),
            Math::Sqrt => x.unary(Unary::Sqrt, span),
            Math::Number | Math::Min | Math::Max => x,
            Math::IsInteger => {
                let x = self.simple(x, span);
                x.clone().compare(Relation::Equal, x.unary(Unary::Trunc, span))
            }
            // Whatever would be NaN has been a fault.
            Math::IsNan => {
                self.simple(x, span);
                Expr::new(ExprKind::Bool(false), span)
            }
        }
    }

    /// The floor, and 1 more if what is left over is at least a half. Adding 0.5 first could itself round.
    fn round(&mut self, x: Expr, span: Span) -> Expr {
        let (dividend, divisor) = match x.kind {
            ExprKind::Binary(Arithmetic::Divide, a, b) => {
                (self.simple(*a, span), Some(self.simple(*b, span)))
            }
            _ if self.options.target.has(Feature::Fractions) => (self.simple(x, span), None),
            _ => return x.unary(Unary::Floor, span),
        };
        let exact =
            divisor.iter().fold(dividend.clone(), |a, b| a.binary(Arithmetic::Divide, b.clone()));
        let (whole, divisor) =
            (self.simple(floor(exact, span), span), divisor.unwrap_or(Expr::whole(1, span)));
        let left_over = dividend.binary(
            Arithmetic::Subtract,
            whole.clone().binary(Arithmetic::Multiply, divisor.clone()),
        );
        let twice =
            left_over.unary(Unary::Abs, span).binary(Arithmetic::Multiply, Expr::whole(2, span));
        whole.binary(
            Arithmetic::Add,
            twice.compare(Relation::GreaterOrEqual, divisor.unary(Unary::Abs, span)),
        )
    }

    /// `x ** 3` is `x * x * x`. Other powers multiply in a loop.
    pub(super) fn power(&mut self, base: Value, exponent: Value, span: Span) -> Value {
        let (base, exponent) = (self.number(base), self.number(exponent));
        if exponent.constant() == Some(Number::new(5, -1)) {
            return Value::number(base.unary(Unary::Sqrt, span));
        }
        let power = self.by_rule(rules::POWER, span, |this| {
            let base = this.simple(base, span);
            match exponent.constant().and_then(Number::whole) {
                Some(count @ 1..=MOST_FACTORS) => (1..count).fold(base.clone(), |so_far, _| {
                    so_far.binary(Arithmetic::Multiply, base.clone())
                }),
                _ => this.power_loop(base, exponent, span),
            }
        });
        Value::number(Expr::new(power.kind, span))
    }

    fn power_loop(&mut self, base: Expr, exponent: Expr, span: Span) -> Expr {
        let (has_fractions, whole) =
            (self.options.target.has(Feature::Fractions), |n| Expr::whole(n, span));
        let exponent = self.simple(exponent, span);
        let is_negative = exponent.clone().compare(Relation::Less, whole(0));
        let is_bad = match has_fractions {
            true => exponent
                .clone()
                .compare(Relation::NotEqual, exponent.clone().unary(Unary::Trunc, span)),
            false => is_negative.clone(),
        };
        self.fail_if(Expr { span, ..is_bad }, Failure::BadExponent, exponent.clone());
        let count = self
            .held(if has_fractions { exponent.unary(Unary::Abs, span) } else { exponent }, span);
        let product = self.held(whole(1), span);
        self.repeat(Expr::variable(count, span), span, |this| {
            this.emit(
                StmtKind::Assign {
                    place: Place::Variable(product),
                    op: Some(Arithmetic::Multiply),
                    value: base,
                },
                span,
            );
            this.emit(
                StmtKind::Step { place: Place::Variable(count), op: Arithmetic::Subtract },
                span,
            );
        });
        let result = Expr::variable(product, span);
        if has_fractions {
            self.when(is_negative, span, |this| {
                this.set(product, whole(1).binary(Arithmetic::Divide, result.clone()), span)
            });
        }
        result
    }
}

/// `Math.floor(a / b)` is one operation, as in the handout.
fn floor(x: Expr, span: Span) -> Expr {
    match x.kind {
        ExprKind::Binary(Arithmetic::Divide, a, b) => {
            Expr::new(ExprKind::Binary(Arithmetic::FloorQuotient, a, b), span)
        }
        _ => x.unary(Unary::Floor, span),
    }
}
