//! Values. A machine holds only numbers, so any other value is spread over several cells.
//!
//! A text takes a cell for each number in it, since its words are known before the run. A value
//! that may have one of several forms, such as `"odd"` or `"even"`, begins with a *tag*: a cell
//! that says which.

use std::collections::BTreeSet;

use pippin_asm::Span;

use super::resolver::Resolver;
use crate::problems::MeaningProblem as Problem;
use crate::tree::{Expr, Failure, Relation};

/// What a value may be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Number,
    Boolean,
    /// What `prompt` gives: a number here, and text in JavaScript.
    Answer,
    /// An array that is made at this place.
    Array(Span),
    Undefined,
    /// The text that is written at this place.
    Text(Span),
}

/// It is empty while nothing is known, and after an error.
pub(super) type Kinds = BTreeSet<Kind>;

/// The kinds that a tag tells apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Number,
    Array,
    Undefined,
    Text(Span),
}

impl Kind {
    pub(super) fn form(self) -> Form {
        match self {
            Self::Number | Self::Boolean | Self::Answer => Form::Number,
            Self::Array(_) => Form::Array,
            Self::Undefined => Form::Undefined,
            Self::Text(text) => Form::Text(text),
        }
    }
}

pub(super) fn forms(kinds: &Kinds) -> Vec<Form> {
    let mut forms: Vec<Form> = kinds.iter().map(|kind| kind.form()).collect();
    forms.dedup();
    forms
}

pub(super) fn has(kinds: &Kinds, form: Form) -> bool {
    kinds.iter().any(|kind| kind.form() == form)
}

pub(super) fn arrays(kinds: &Kinds) -> impl Iterator<Item = Span> {
    kinds.iter().filter_map(|kind| if let Kind::Array(site) = kind { Some(*site) } else { None })
}

pub(super) fn texts(kinds: &Kinds) -> impl Iterator<Item = Span> {
    kinds.iter().filter_map(|kind| if let Kind::Text(site) = kind { Some(*site) } else { None })
}

#[derive(Clone)]
pub(super) struct Value {
    pub(super) kinds: Kinds,
    /// What to put in each cell. None of these changes a variable.
    pub(super) cells: Vec<Expr>,
    pub(super) span: Span,
}

impl Value {
    pub(super) fn of(kind: Kind, expr: Expr) -> Self {
        Self { kinds: [kind].into(), span: expr.span, cells: vec![expr] }
    }

    pub(super) fn number(expr: Expr) -> Self {
        Self::of(Kind::Number, expr)
    }

    pub(super) fn undefined(span: Span) -> Self {
        Self { kinds: [Kind::Undefined].into(), cells: Vec::new(), span }
    }

    pub(super) fn unknown(span: Span) -> Self {
        Self { kinds: Kinds::new(), cells: Vec::new(), span }
    }

    /// Whether it is text, and never a number.
    pub(super) fn is_text(&self) -> bool {
        texts(&self.kinds).next().is_some() && !has(&self.kinds, Form::Number)
    }

    /// Its tag, if it has one, and its other cells.
    pub(super) fn split(&self) -> (Option<&Expr>, &[Expr]) {
        match self.cells.split_first() {
            Some((tag, rest)) if forms(&self.kinds).len() > 1 => (Some(tag), rest),
            _ => (None, &self.cells),
        }
    }

    /// The first cell after any tag.
    pub(super) fn first(mut self) -> Expr {
        let at = usize::from(self.split().0.is_some());
        if at < self.cells.len() { self.cells.swap_remove(at) } else { Expr::whole(0, self.span) }
    }
}

impl Resolver<'_> {
    pub(super) fn tag(&self, form: Form, span: Span) -> Expr {
        let tag = match form {
            Form::Number => 0,
            Form::Array => 1,
            Form::Undefined => 2,
            Form::Text(text) => 3 + self.facts.texts[&text].number,
        };
        Expr::whole(tag as i64, span)
    }

    /// How many cells a value of these kinds takes.
    pub(super) fn width(&self, kinds: &Kinds) -> usize {
        let width = |kind: &Kind| match *kind {
            Kind::Number | Kind::Boolean | Kind::Answer => 1,
            Kind::Array(site) => usize::from(self.class(site).is_in_heap),
            Kind::Undefined => 0,
            Kind::Text(text) => self.facts.texts[&text].width,
        };
        usize::from(forms(kinds).len() > 1) + kinds.iter().map(width).max().unwrap_or(0)
    }

    /// The cells for a value in a place that may hold any of these kinds.
    pub(super) fn widen(&self, mut value: Value, kinds: &Kinds) -> Vec<Expr> {
        if let ([only], [_, _, ..]) = (&forms(&value.kinds)[..], &forms(kinds)[..]) {
            value.cells.insert(0, self.tag(*only, value.span));
        }
        value.cells.resize(self.width(kinds), Expr::whole(0, value.span));
        value.cells
    }

    /// Plants a fault for a value that turns out to have another form.
    pub(super) fn require(&mut self, value: &Value, form: Form, failure: Failure) {
        if let (Some(tag), _) = value.split() {
            let differs = tag.clone().compare(Relation::NotEqual, self.tag(form, value.span));
            self.fail_if(differs, failure, Expr::whole(0, value.span));
        }
    }

    pub(super) fn number(&mut self, value: Value) -> Expr {
        if !value.kinds.is_empty() && !has(&value.kinds, Form::Number) {
            let problem = match value.is_text() {
                true => Problem::TextAsNumber,
                false if has(&value.kinds, Form::Array) => {
                    Problem::ArrayAsNumber(self.excerpt(value.span))
                }
                false => Problem::NoValue(self.excerpt(value.span)),
            };
            self.report.add(value.span, problem);
        }
        self.require(&value, Form::Number, Failure::NotANumber);
        value.first()
    }

    /// A number that is not 0 where JavaScript takes the value as true.
    pub(super) fn truth(&mut self, value: Value) -> Expr {
        self.warn_of_answer(&value, "as text, even \"0\" counts as true");
        // The cell of an undefined value holds 0.
        if forms(&value.kinds) == [Form::Number, Form::Undefined] {
            value.first()
        } else {
            self.number(value)
        }
    }

    pub(super) fn warn_of_answer(&mut self, value: &Value, harm: &'static str) {
        if value.kinds.contains(&Kind::Answer) {
            self.report.add(value.span, Problem::AnswerIsText(harm));
        }
    }
}
