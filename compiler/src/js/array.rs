//! Syntax to tree: making arrays, their elements and their methods.
//!
//! The tree has only arrays of fixed length. One that grows uses the first cells of such an array.

use pippin_asm::Span;

use super::resolver::{Change, Resolver};
use super::storage::Home;
use super::syntax::{Kind as Syntax, Node};
use super::value::{self, Form, Kind, Kinds, Value};
use crate::limits::MAX_ARRAY;
use crate::problems::MeaningProblem as Problem;
use crate::rules;
use crate::tree::{Arithmetic, Expr, ExprKind, Failure, Logic, Place, Relation, StmtKind, VarId};

/// One array, as the tree can reach it.
struct Array {
    cells: VarId,
    /// In the heap, the index just before its first element.
    reference: Option<Expr>,
    length: Length,
    /// The most elements that it can have, if its length can change.
    capacity: Option<usize>,
}

enum Length {
    Fixed(usize),
    In(Place),
}

impl Array {
    fn length(&self, span: Span) -> Expr {
        match &self.length {
            Length::Fixed(length) => Expr::whole(*length as i64, span),
            Length::In(place) => place.value(span),
        }
    }

    fn place(&self, index: Expr) -> Place {
        let Some(reference) = &self.reference else { return Place::Element(self.cells, index) };
        let (one, span) = (Expr::whole(1, index.span), index.span);
        let offset = match index.constant().and_then(pippin_vm::Number::whole) {
            Some(index) => Expr::whole(index.saturating_add(1), span),
            None => index.binary(Arithmetic::Add, one),
        };
        Place::Element(
            self.cells,
            Expr { span, ..reference.clone() }.binary(Arithmetic::Add, offset),
        )
    }
}

impl<'a> Resolver<'a> {
    fn array(&mut self, value: &Value) -> Option<Array> {
        let Some(site) = value::arrays(&value.kinds).next() else {
            let problem = if value.is_text() {
                Problem::TextAsNumber
            } else {
                Problem::NotAnArray(self.excerpt(value.span))
            };
            (!value.kinds.is_empty()).then(|| self.report.add(value.span, problem));
            return None;
        };
        self.require(value, Form::Array, Failure::NotANumber);
        let class = self.class(site);
        let (cells, reference, length) = match self.storage(site, value.span) {
            Home::Fixed(cells, length) => (cells, None, Length::Fixed(length)),
            Home::Growing { elements, length } => {
                (elements, None, Length::In(Place::Variable(length)))
            }
            Home::Heap(heap) => {
                let reference = value.clone().first();
                (
                    heap.cells,
                    Some(reference.clone()),
                    Length::In(Place::Element(heap.cells, reference)),
                )
            }
        };
        Some(Array {
            cells,
            reference,
            length,
            capacity: class.grows.then(|| self.capacity(class)),
        })
    }

    /// The cells of an array that the tree can name as it is.
    pub(super) fn fixed_cells(&mut self, value: &Value) -> Option<VarId> {
        let site = value::arrays(&value.kinds).next().filter(|_| value.cells.is_empty())?;
        if let Home::Fixed(cells, _) = self.storage(site, value.span) { Some(cells) } else { None }
    }

    /// What an array's elements may be.
    pub(super) fn elements(&mut self, array: &Value) -> Kinds {
        let kinds: Kinds = value::arrays(&array.kinds)
            .flat_map(|site| self.facts.arrays[&site].elements.clone())
            .collect();
        self.has_unknowns |= kinds.is_empty();
        if kinds.is_empty() && self.facts.assumes_numbers { [Kind::Number].into() } else { kinds }
    }

    pub(super) fn note_elements(&mut self, array: &Value, kinds: &Kinds) {
        let numbers = kinds.iter().filter(|kind| kind.form() == Form::Number);
        for site in value::arrays(&array.kinds) {
            self.facts.arrays.entry(site).or_default().elements.extend(numbers.clone());
        }
    }

    fn note_growth(&mut self, array: &Value) {
        value::arrays(&array.kinds)
            .for_each(|site| self.facts.arrays.entry(site).or_default().grows = true);
    }

    /// In `fib = [0, 1]; for (i = 2; …) fib[i] = …`, the array is plainly meant to grow.
    pub(super) fn note_store_past_end(&mut self, array: &Value, index: &'a Node) {
        let is_counter = |name: Span| self.source.slice(name) == self.source.slice(index.span);
        let counter = self
            .frame
            .exits
            .iter()
            .rev()
            .filter_map(|exits| exits.counter)
            .find(|(name, _)| is_counter(*name));
        let first = counter
            .map(|(_, first)| first)
            .or_else(|| self.constant(index))
            .and_then(|first| first.whole());
        let is_past = |site: Span| {
            first
                .zip(self.facts.arrays[&site].length)
                .is_some_and(|(first, length)| first == length as i64)
        };
        if self.facts.is_beyond_handout && value::arrays(&array.kinds).any(is_past) {
            self.note_growth(array);
        }
    }

    /// A value as an element of an array.
    fn item(&mut self, array: &Value, value: Value) -> Expr {
        self.note_elements(array, &value.kinds);
        if !value::has(&value.kinds, Form::Number) && !value.kinds.is_empty() {
            return self.refuse(value.span, Problem::OnlyNumbersInArrays).first();
        }
        self.number(value)
    }

    pub(super) fn array_and_index(&mut self, array: &'a Node, index: &'a Node) -> [Value; 2] {
        let mut array = self.value(array);
        let index = self.after(std::slice::from_mut(&mut array), |this| this.value(index));
        [array, index]
    }

    /// An array's length, and its element at an index that is known to be within it.
    pub(super) fn length_and_element(&mut self, array: &Value, index: Expr) -> (Expr, Expr) {
        let span = index.span;
        match self.array(array) {
            Some(array) => (array.length(span), array.place(index).value(span)),
            None => (index.clone(), index),
        }
    }

    pub(super) fn element(&mut self, value: &Value, index: Value, span: Span) -> Value {
        let (array, index) = (self.array(value), self.number(index));
        let Some(array) = array else { return Value::unknown(span) };
        let index = self.checked(&array, index, Relation::GreaterOrEqual, span);
        Value { kinds: self.elements(value), cells: vec![array.place(index).value(span)], span }
    }

    /// The index, after a check that it is not negative, nor `beyond` the length. A fixed array needs none.
    fn checked(&mut self, array: &Array, index: Expr, beyond: Relation, span: Span) -> Expr {
        if let Length::Fixed(_) = array.length {
            return index;
        }
        self.by_rule(rules::BOUNDS, span, |this| {
            let index = Expr { span, ..this.simple(index, span) };
            let mut is_outside = index.clone().compare(beyond, array.length(span));
            if !index.is_never_negative() {
                let is_negative = index.clone().compare(Relation::Less, Expr::whole(0, span));
                is_outside = Expr::new(
                    ExprKind::Logic(Logic::Or, is_negative.into(), is_outside.into()),
                    span,
                );
            }
            this.fail_if(is_outside, Failure::NoSuchElement, index.clone());
            index
        })
    }

    pub(super) fn set_element(&mut self, target: &Value, index: Expr, value: Value, span: Span) {
        let (array, mut value) = (self.array(target), self.item(target, value));
        let Some(array) = array else { return };
        let beyond =
            if array.capacity.is_some() { Relation::Greater } else { Relation::GreaterOrEqual };
        let mut index = self.checked(&array, index, beyond, span);
        if array.capacity.is_some() {
            // A store just past the end adds an element. Index and value may be the old length.
            (index, value) = (self.simple_copy(index, span), self.simple_copy(value, span));
            self.when(index.clone().compare(Relation::Equal, array.length(span)), span, |this| {
                this.lengthen(&array, span)
            });
        }
        self.emit(StmtKind::Assign { place: array.place(index), op: None, value }, span);
    }

    /// The value as it is now, whatever is done to an array next.
    pub(super) fn simple_copy(&mut self, value: Expr, span: Span) -> Expr {
        if value.constant().is_some() {
            value
        } else {
            Expr::variable(self.held(value, span), span)
        }
    }

    fn lengthen(&mut self, array: &Array, span: Span) {
        // Cells of its own have bounds of their own, and the heap's go on into the next array.
        if let (Some(capacity), Some(_)) = (array.capacity, &array.reference) {
            let is_full =
                array.length(span).compare(Relation::Equal, Expr::whole(capacity as i64, span));
            self.fail_if(is_full, Failure::ArrayFull(capacity), Expr::whole(0, span));
        }
        self.resize(array, Arithmetic::Add, span);
    }

    fn resize(&mut self, array: &Array, op: Arithmetic, span: Span) {
        if let Length::In(place) = &array.length {
            self.emit(StmtKind::Step { place: place.clone(), op }, span);
        }
    }

    /// Begins an array of this length, with nothing in its elements yet.
    fn begin_array(&mut self, length: Expr, site: Span) -> (Value, Option<Array>) {
        let known = length.constant().and_then(|length| usize::try_from(length.whole()?).ok());
        let here = self.site();
        let fact = self.facts.arrays.entry(site).or_default();
        (fact.site, fact.length) = (here, known);
        fact.grows |= known == Some(0);
        let mut value = Value { kinds: [Kind::Array(site)].into(), cells: Vec::new(), span: site };
        match self.storage(site, site) {
            Home::Fixed(cells, _) | Home::Growing { elements: cells, .. } => {
                self.changes.push(Change::Cell(cells))
            }
            Home::Heap(heap) => {
                let (class, used) = (self.class(site), Expr::variable(heap.used, site));
                // No array is at index 0, so a variable that was never assigned has no elements.
                let reference = Expr::variable(
                    self.held(used.clone().binary(Arithmetic::Add, Expr::whole(1, site)), site),
                    site,
                );
                let capacity = Expr::whole(self.capacity(class) as i64, site);
                if class.grows && known.is_none() {
                    let is_too_long = length.clone().compare(Relation::Greater, capacity.clone());
                    self.fail_if(
                        is_too_long,
                        Failure::ArrayFull(self.capacity(class)),
                        Expr::whole(0, site),
                    );
                }
                self.set(
                    heap.used,
                    reference.clone().binary(
                        Arithmetic::Add,
                        if class.grows { capacity } else { length.clone() },
                    ),
                    site,
                );
                value.cells.push(reference);
            }
        }
        let array = self.array(&value);
        if let Some(Array { length: Length::In(place), .. }) = &array {
            self.emit(StmtKind::Assign { place: place.clone(), op: None, value: length }, site);
        }
        (value, array)
    }

    /// `[3, 1, 2]`.
    pub(super) fn list(&mut self, items: &'a [Node], span: Span) -> Value {
        let (values, made) = (
            self.values(items),
            Value { kinds: [Kind::Array(span)].into(), ..Value::unknown(span) },
        );
        let mut elements: Vec<Expr> =
            values.into_iter().map(|value| self.item(&made, value)).collect();
        let class = self.class(span);
        if class.length.is_none() && !class.is_in_heap {
            // The elements may depend on the array that this one replaces, and on its length.
            elements =
                elements.into_iter().map(|element| self.simple_copy(element, span)).collect();
        }
        let (value, array) = self.begin_array(Expr::whole(elements.len() as i64, span), span);
        match array {
            Some(array @ Array { reference: Some(_), .. }) => {
                for (at, value) in (0..).zip(elements) {
                    self.emit(
                        StmtKind::Assign {
                            place: array.place(Expr::whole(at, span)),
                            op: None,
                            value,
                        },
                        span,
                    );
                }
            }
            Some(Array { cells, .. }) if !elements.is_empty() => {
                self.arrays.made.insert(cells);
                self.emit(StmtKind::FillArray { array: cells, elements }, span);
            }
            _ => {}
        }
        value
    }

    /// `new Array(n)`, with the value of a `.fill(…)` after it.
    pub(super) fn new_array(
        &mut self,
        arguments: &'a [Node],
        filling: Option<&'a Node>,
        span: Span,
    ) -> Value {
        let [length] = arguments else { return self.list(arguments, span) };
        let mut length = [match self.constant(length) {
            Some(number)
                if number.whole().is_some_and(|whole| (0..=MAX_ARRAY as i64).contains(&whole)) =>
            {
                Value::number(Expr::new(ExprKind::Number(number), span))
            }
            Some(_) => return self.refuse(span, Problem::ArrayLength),
            None => self.value(length),
        }];
        let filling = filling.map(|filling| self.after(&mut length, |this| this.value(filling)));
        let [length] = length;
        self.warn_of_answer(&length, "as text, it would be the array's one element");
        let length = self.number(length);
        let length = self.simple_copy(length, span);
        let made = Value { kinds: [Kind::Array(span)].into(), ..Value::unknown(span) };
        self.facts.arrays.entry(span).or_default().is_unfilled = filling.is_none();
        let filling = filling.map(|filling| {
            let filling = self.item(&made, filling);
            self.simple_copy(filling, span)
        });
        let (value, array) = self.begin_array(length, span);
        match (array, filling) {
            (Some(Array { cells, length: Length::Fixed(_), .. }), None) => {
                let is_first = self.arrays.made.insert(cells) && !self.class(span).is_made_by_calls;
                self.emit(
                    StmtKind::ClearArray {
                        array: cells,
                        is_clear: is_first && !self.site().is_in_loop,
                    },
                    span,
                );
            }
            (Some(array), filling) => {
                self.fill(&array, |_| filling.unwrap_or(Expr::whole(0, span)), span)
            }
            (None, _) => {}
        }
        value
    }

    /// Gives each element the value that is made from its index.
    fn fill(&mut self, array: &Array, value: impl FnOnce(Expr) -> Expr, span: Span) {
        self.arrays.made.insert(array.cells);
        self.by_rule(rules::FILL, span, |this| {
            let index = this.held(Expr::whole(0, span), span);
            let at = Expr::variable(index, span);
            this.repeat(at.clone().compare(Relation::Less, array.length(span)), span, |this| {
                this.emit(
                    StmtKind::Assign { place: array.place(at.clone()), op: None, value: value(at) },
                    span,
                );
                this.emit(
                    StmtKind::Step { place: Place::Variable(index), op: Arithmetic::Add },
                    span,
                );
            });
        });
    }

    /// A new array, made at `site`, with the same elements. It `is_held` if no variable will hold it.
    pub(super) fn copy(&mut self, original: &Value, is_held: bool, site: Span) -> Value {
        let Some(from) = self.array(original) else { return Value::unknown(site) };
        let length = self.simple_copy(from.length(site), site);
        let (value, array) = self.begin_array(length, site);
        self.facts.arrays.entry(site).or_default().is_held |= is_held;
        let kinds = self.elements(original);
        self.note_elements(&value, &kinds);
        array.iter().for_each(|array| self.fill(array, |at| from.place(at).value(site), site));
        value
    }

    /// `object.name(…)`.
    #[inline(never)]
    pub(super) fn method(&mut self, callee: &'a Node, arguments: &'a [Node], span: Span) -> Value {
        let Syntax::Member(object, name) = &callee.kind else { return Value::unknown(span) };
        let name = self.source.slice(*name);
        let fresh = match &object.ungrouped().kind {
            Syntax::New(class, length) => Some((*class, length)),
            Syntax::Call(class, length) => Some((class.span, length)),
            _ => None,
        };
        if let (Some((class, length)), "fill", [filling]) = (fresh, name, arguments)
            && (self.source.slice(class), length.len()) == ("Array", 1)
        {
            return self.new_array(length, Some(filling), span);
        }
        if !matches!(
            (name, arguments.len()),
            ("push", 1..) | ("pop" | "slice" | "toString", 0) | ("join", 0 | 1) | ("fill", 1)
        ) {
            return self.refuse(callee.span, Problem::UnknownMethod(name));
        }
        let mut object = self.value(object);
        let values = self.after(std::slice::from_mut(&mut object), |this| this.values(arguments));
        self.facts.is_beyond_handout = true;
        match name {
            "push" => self.by_rule(rules::PUSH, span, |this| this.push(&object, values, span)),
            "pop" => self.by_rule(rules::POP, span, |this| this.pop(&object, span)),
            "slice" => self.copy(&object, false, span),
            "toString" => self.concatenate(vec![object], ",", span),
            "join" => match values
                .first()
                .map_or(Some(",".into()), |separator| self.constant_words(separator))
            {
                _ if self.array(&object).is_none() => Value::unknown(span),
                Some(separator) => self.concatenate(vec![object], &separator, span),
                None => self.refuse(values[0].span, Problem::VaryingSeparator),
            },
            _ => {
                let (array, filling) = (self.array(&object), self.item(&object, values[0].clone()));
                let filling = self.simple(filling, span);
                array.iter().for_each(|array| self.fill(array, |_| filling.clone(), span));
                object
            }
        }
    }

    fn push(&mut self, target: &Value, values: Vec<Value>, span: Span) -> Value {
        self.note_growth(target);
        let Some(array) = self.array(target) else { return Value::unknown(span) };
        let mut items: Vec<Expr> =
            values.into_iter().map(|value| self.item(target, value)).collect();
        if items.len() > 1 {
            items = items.into_iter().map(|item| self.simple_copy(item, span)).collect();
        }
        for value in items {
            self.emit(
                StmtKind::Assign { place: array.place(array.length(span)), op: None, value },
                span,
            );
            self.lengthen(&array, span);
        }
        Value::number(array.length(span))
    }

    fn pop(&mut self, target: &Value, span: Span) -> Value {
        self.note_growth(target);
        let Some(array) = self.array(target) else { return Value::unknown(span) };
        self.fail_if(array.length(span).not(), Failure::EmptyArray, Expr::whole(0, span));
        self.resize(&array, Arithmetic::Subtract, span);
        // A later push would overwrite the element, so it is taken now.
        let last = self.held(array.place(array.length(span)).value(span), span);
        Value { kinds: self.elements(target), cells: vec![Expr::variable(last, span)], span }
    }
}
