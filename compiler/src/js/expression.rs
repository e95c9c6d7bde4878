//! Syntax to tree: expressions.

use pippin_asm::Span;
use pippin_vm::Number;

use super::assignment::Wanted;
use super::resolver::Resolver;
use super::scope::Key;
use super::syntax::{Kind as Syntax, Node};
use super::value::{self, Form, Kind, Value};
use super::{Token, literal};
use crate::problems::MeaningProblem as Problem;
use crate::tree::{Arithmetic, Expr, ExprKind, Logic, Relation, Stmt, StmtKind, Unary};
use crate::{Precedence, rules};

type Link = (Token, Node);

impl<'a> Resolver<'a> {
    pub(super) fn value(&mut self, node: &'a Node) -> Value {
        self.evaluate(node, false)
    }

    /// An expression of which only its truth matters.
    pub(super) fn condition(&mut self, node: &'a Node) -> Expr {
        let value = self.evaluate(node, true);
        self.truth(value)
    }

    // Each kind has a function of its own, which keeps this one's frame small in a deep program.
    fn evaluate(&mut self, node: &'a Node, is_test: bool) -> Value {
        let span = node.span;
        match &node.kind {
            Syntax::Group(inner) => self.group(inner, is_test, span),
            Syntax::Prefix(op @ (Token::Increment | Token::Decrement), place) => {
                self.step(place, *op, Some(Wanted::New), span)
            }
            Syntax::Postfix(op, place) => self.step(place, *op, Some(Wanted::Old), span),
            Syntax::Prefix(op, operand) => self.prefix(*op, operand, span),
            Syntax::Chain(first, rest) => self.chain(first, rest, is_test),
            Syntax::Conditional(test, then, otherwise) => {
                self.conditional(test, [then, otherwise], span)
            }
            Syntax::Assign(place, op, value) => self.assign(place, *op, value, true, span),
            Syntax::Call(callee, arguments) => self.call(callee, arguments, span),
            _ => self.simple_value(node),
        }
    }

    #[inline(never)]
    fn simple_value(&mut self, node: &'a Node) -> Value {
        let span = node.span;
        match &node.kind {
            Syntax::Name => self.key(span).map_or(Value::unknown(span), |key| self.read(key, span)),
            Syntax::Number => match literal::number(self.source.slice(span)) {
                Ok(number) => Value::number(Expr::new(ExprKind::Number(number), span)),
                Err(problem) => self.refuse(span, problem),
            },
            Syntax::Bool(truth) => {
                Value::of(Kind::Boolean, Expr::new(ExprKind::Bool(*truth), span))
            }
            Syntax::Text => self.literal_text(span),
            Syntax::Template(parts) => self.template(parts, span),
            Syntax::Index(array, index) => {
                let [array, index] = self.array_and_index(array, index);
                self.element(&array, index, span)
            }
            Syntax::List(items) => self.list(items, span),
            Syntax::New(class, arguments) if self.source.slice(*class) == "Array" => {
                self.new_array(arguments, None, span)
            }
            Syntax::Member(object, name) => self.property(object, *name, span),
            Syntax::Sequence(parts) if let Some((last, first)) = parts.split_last() => {
                first.iter().for_each(|part| self.action(part));
                self.value(last)
            }
            Syntax::Function(_) => self.refuse(span, Problem::FunctionAsValue { name: None }),
            Syntax::Error => Value::unknown(span),
            _ => self.refuse(span, Problem::Property(self.excerpt(span))),
        }
    }

    fn group(&mut self, inner: &'a Node, is_test: bool, span: Span) -> Value {
        let mut value = self.evaluate(inner, is_test);
        value.cells.iter_mut().for_each(|cell| cell.outer = span);
        value
    }

    fn prefix(&mut self, op: Token, operand: &'a Node, span: Span) -> Value {
        if op == Token::Bang {
            return Value::of(Kind::Boolean, self.condition(operand).unary(Unary::Not, span));
        }
        let value = self.value(operand);
        let number = self.number(value);
        Value::number(if op == Token::Minus {
            number.unary(Unary::Negate, span)
        } else {
            Expr { outer: span, ..number }
        })
    }

    /// Operators of one level, from left to right. JavaScript first takes the tight ones after a loose one.
    fn chain(&mut self, first: &'a Node, mut rest: &'a [Link], is_test: bool) -> Value {
        let is_logic = matches!(rest.first(), None | Some((Token::And | Token::Or, _)));
        let has_precedence = self.options.precedence == Some(Precedence::JavaScript);
        self.check_chain(first, rest, has_precedence);
        let mut left = self.evaluate(first, is_test && is_logic);
        while let [link @ (token, operand), after @ ..] = rest {
            let tight =
                after.iter().take_while(|next| has_precedence && is_loose(link) && !is_loose(next));
            let (inner, later) = after.split_at(tight.count());
            let span = first.span.to(inner.last().unwrap_or(link).1.span);
            let right = |this: &mut Self| this.chain(operand, inner, is_test && is_logic);
            left = match token {
                Token::And => self.logic(Logic::And, left, right, is_test, span),
                Token::Or => self.logic(Logic::Or, left, right, is_test, span),
                _ => {
                    let right = self.after(std::slice::from_mut(&mut left), right);
                    self.operate(*token, left, right, span)
                }
            };
            rest = later;
        }
        left
    }

    #[inline(never)]
    fn check_chain(&mut self, first: &Node, rest: &[Link], has_precedence: bool) {
        if let [(Token::Compare(_) | Token::Strict(_), _), (_, last), ..] = rest {
            return self.report.add(first.span.to(last.span), Problem::ChainedComparison);
        }
        // JavaScript groups differently wherever a tight operator follows a loose one.
        let differing = rest.array_windows().find(|[a, b]| is_loose(a) && !is_loose(b));
        let Some([loose, tight]) = differing.filter(|_| !has_precedence) else { return };
        let text = |start: usize, end: usize| self.source.excerpt(Span::new(start, end), 50);
        let (start, middle, end) = (first.span.start, loose.1.span, tight.1.span.end);
        let problem = Problem::Precedence {
            here: format!("({}) {}", text(start, middle.end), text(middle.end, end)),
            javascript: format!("{} ({})", text(start, middle.start), text(middle.start, end)),
        };
        self.report.add(Span::new(start, end), problem);
    }

    /// Any operator between two values, apart from `&&` and `||`.
    #[inline(never)]
    pub(super) fn operate(&mut self, token: Token, left: Value, right: Value, span: Span) -> Value {
        let op = match token {
            Token::Compare(relation) => return self.compare(relation, false, left, right, span),
            Token::Strict(relation) => return self.compare(relation, true, left, right, span),
            Token::Power => return self.power(left, right, span),
            Token::Update(op) => op,
            Token::Plus => Arithmetic::Add,
            Token::Minus => Arithmetic::Subtract,
            Token::Star => Arithmetic::Multiply,
            Token::Slash => Arithmetic::Divide,
            _ => Arithmetic::Remainder,
        };
        if op == Arithmetic::Add {
            if left.is_text() || right.is_text() {
                return self.concatenate(vec![left, right], ",", span);
            }
            // Either side may yet turn out to be text.
            if left.kinds.is_empty() || right.kinds.is_empty() {
                return Value::unknown(span);
            }
            self.warn_of_joining(&[&left, &right]);
        }
        let (left, right) = (self.number(left), self.number(right));
        Value::number(Expr::new(ExprKind::Binary(op, left.into(), right.into()), span))
    }

    pub(super) fn warn_of_joining(&mut self, sides: &[&Value]) {
        if let Some(answer) = sides.iter().find(|side| side.kinds.contains(&Kind::Answer)) {
            self.warn_of_answer(answer, "as text, \"2\" + 3 is \"23\"");
        }
    }

    pub(super) fn compare(
        &mut self,
        relation: Relation,
        is_strict: bool,
        left: Value,
        right: Value,
        span: Span,
    ) -> Value {
        let may_be = |kind| [&left, &right].map(|side| side.kinds.contains(&kind));
        let [numbers, booleans, answers] = [Kind::Number, Kind::Boolean, Kind::Answer].map(may_be);
        if answers == [true, true] && !matches!(relation, Relation::Equal | Relation::NotEqual) {
            self.warn_of_answer(&left, "as text, \"10\" comes before \"9\"");
        } else if is_strict && answers.contains(&true) && numbers.contains(&true) {
            self.warn_of_answer(
                if answers[0] { &left } else { &right },
                "as text, \"2\" is not `===` to 2",
            );
        } else if is_strict && (booleans[0] && numbers[1] || booleans[1] && numbers[0]) {
            self.report.add(span, Problem::StrictTruth);
        }
        let (left, right) = (self.number(left), self.number(right));
        Value::of(
            Kind::Boolean,
            Expr::new(ExprKind::Compare(relation, left.into(), right.into()), span),
        )
    }

    #[inline(never)]
    fn logic(
        &mut self,
        op: Logic,
        left: Value,
        right: impl FnOnce(&mut Self) -> Value,
        is_test: bool,
        span: Span,
    ) -> Value {
        let is_truth = |value: &Value| {
            !value.kinds.contains(&Kind::Number) && !value.kinds.contains(&Kind::Undefined)
        };
        let (mut gives_truth, left) = (is_truth(&left), self.truth(left));
        let (statements, right) = self.capture(|this| {
            let right = right(this);
            gives_truth &= is_truth(&right);
            // A call that returns nothing counts as false.
            if value::forms(&right.kinds) == [Form::Undefined] {
                Expr::whole(0, span)
            } else {
                this.truth(right)
            }
        });
        if !gives_truth && !is_test && self.facts.is_beyond_handout {
            self.report.add(span, Problem::LogicAsValue);
        }
        if statements.is_empty() {
            return Value::of(
                Kind::Boolean,
                Expr::new(ExprKind::Logic(op, left.into(), right.into()), span),
            );
        }
        // The right side's statements must run only if the left does not settle it.
        let truth = |expr: Expr| {
            if expr.is_boolean() {
                expr
            } else {
                expr.compare(Relation::NotEqual, Expr::whole(0, span))
            }
        };
        self.by_rule(rules::SHORT_CIRCUIT, span, |this| {
            let cell = this.held(truth(left), span);
            let result = Expr::variable(cell, span);
            this.when(
                if op == Logic::And { result.clone() } else { result.clone().not() },
                span,
                |this| {
                    this.out.extend(statements);
                    this.set(cell, truth(right), span);
                },
            );
            Value::of(Kind::Boolean, result)
        })
    }

    /// `test ? a : b` is `if (test) t = a; else t = b`, and then `t`.
    #[inline(never)]
    fn conditional(&mut self, test: &'a Node, branches: [&'a Node; 2], span: Span) -> Value {
        self.by_rule(rules::CONDITIONAL, span, |this| {
            let test = this.condition(test);
            let branches = branches.map(|branch| this.capture(|this| this.value(branch)));
            this.either(test, branches, span)
        })
    }

    #[inline(never)]
    fn either(&mut self, test: Expr, branches: [(Vec<Stmt>, Value); 2], span: Span) -> Value {
        let kinds: value::Kinds = &branches[0].1.kinds | &branches[1].1.kinds;
        // It joins the classes of the arrays that may meet here.
        self.facts.kinds.entry(Key::unnamed(span)).or_default().extend(&kinds);
        let cells: Vec<_> = (0..self.width(&kinds)).map(|_| self.temporary(span)).collect();
        let [then, otherwise] = branches.map(|(statements, value)| {
            self.part(span, |this| {
                this.out.extend(statements);
                this.keep_texts(&value);
                cells
                    .iter()
                    .zip(this.widen(value, &kinds))
                    .for_each(|(cell, part)| this.set(*cell, part, span));
            })
        });
        self.emit(StmtKind::If { test, then, otherwise: Some(otherwise) }, span);
        Value {
            kinds,
            cells: cells.into_iter().map(|cell| Expr::variable(cell, span)).collect(),
            span,
        }
    }

    /// The value of a number, of a `const` that is one, or of an array's fixed length.
    pub(super) fn constant(&mut self, node: &'a Node) -> Option<Number> {
        let node = node.ungrouped();
        match &node.kind {
            Syntax::Name => self.scopes.binding(node.span)?.number,
            Syntax::Number => literal::number(self.source.slice(node.span)).ok(),
            Syntax::Member(array, _) if matches!(array.kind, Syntax::Name) => {
                self.capture(|this| this.value(node)).1.cells.first()?.constant()
            }
            _ => None,
        }
    }
}

fn is_loose(link: &Link) -> bool {
    matches!(link.0, Token::Plus | Token::Minus | Token::Or)
}
