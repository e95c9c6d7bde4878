//! Syntax to tree: declarations, assignments, `++` and `--`.

use pippin_asm::Span;

use super::Token;
use super::resolver::Resolver;
use super::scope::{Binding, Key};
use super::syntax::{Kind, Node};
use super::value::{self, Form, Value};
use crate::problems::{MeaningProblem as Problem, TargetProblem};
use crate::rules;
use crate::tree::{Arithmetic, Expr, ExprKind, Place, StmtKind, VarId};

/// Which of its values a `++` or a `--` gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Old,
    New,
}

/// What is assigned to, with its array and index worked out.
enum Target<'a> {
    Variable(Key<'a>, Span),
    Element([Value; 2]),
}

impl<'a> Resolver<'a> {
    pub(super) fn declare(
        &mut self,
        keyword: Token,
        names: &'a Node,
        value: Option<&'a Node>,
        span: Span,
    ) {
        let (name, text, function) =
            (names.span, self.source.slice(names.span), self.frame.function);
        // Within a function, a `var` has a binding of its own, which is ready from the start.
        let is_clash = |own: &mut Binding| function.is_none() || own.is_const || !own.is_ready;
        if keyword == Token::Var && self.scopes.binding(name).is_some_and(is_clash) {
            self.report.add(name, Problem::DeclaredTwice(text));
        }
        let is_new = keyword != Token::Var;
        let Some(value) = value else {
            if keyword == Token::Const {
                self.report.add(name, Problem::ConstWithoutValue(text));
            }
            self.make_ready(names, is_new);
            return self.declare_without_value(name, is_new, span);
        };
        if let Kind::List(places) = &names.kind {
            return self.unpack(places, value, Some(is_new), span);
        }
        let number = if keyword == Token::Const { self.constant(value) } else { None };
        let value = self.assigned_value(value);
        // A `let` comes to life between its value and the store.
        self.make_ready(names, is_new);
        self.scopes
            .binding(name)
            .filter(|_| is_new)
            .into_iter()
            .for_each(|own| own.number = number);
        self.store_in(names, value, true, span);
    }

    pub(super) fn make_ready(&mut self, names: &Node, is_new: bool) {
        for name in names.names().into_iter().filter(|_| is_new) {
            self.scopes.binding(name).into_iter().for_each(|binding| binding.is_ready = true);
        }
    }

    fn declare_without_value(&mut self, name: Span, is_new: bool, span: Span) {
        let Some(key) = self.key(name) else { return };
        let kinds = self.facts.kinds.get(&key).cloned().unwrap_or_default();
        let is_array = value::has(&kinds, Form::Array);
        if value::texts(&kinds).next().is_some() || is_array && self.facts.is_beyond_handout {
            if is_new {
                self.store(key, name, Value::undefined(span), span);
            }
            return;
        }
        let known = self.tree.variables.len();
        let cells = if is_array { Vec::new() } else { self.cells_of(key, name) };
        value::arrays(&kinds).take(1).for_each(|site| _ = self.storage(site, name));
        for cell in cells.into_iter().filter(|_| is_new) {
            // Each `let` makes a new variable, but its cell may hold an earlier round's or block's value.
            if cell.0 < known || self.site().is_in_loop {
                self.set(cell, Expr::whole(0, name), span);
            }
        }
    }

    /// A `var` that holds text can be printed before it is assigned.
    pub(super) fn start_undefined(&mut self, name: Span) {
        let key =
            self.scopes.binding(name).map_or(Key::global(self.source.slice(name)), |own| own.key);
        if self.facts.kinds.get(&key).is_some_and(|kinds| value::texts(kinds).next().is_some()) {
            self.store(key, name, Value::undefined(name), name);
        }
    }

    /// A value that is about to go into a variable.
    fn assigned_value(&mut self, node: &'a Node) -> Value {
        let value = self.value(node);
        if let Some(array) = self.facts.arrays.get_mut(&node.ungrouped().span) {
            array.is_assigned = true;
        }
        value
    }

    /// `place = value`, or `place += value` and its kin. It gives the new value if that `is_wanted`.
    pub(super) fn assign(
        &mut self,
        place: &'a Node,
        op: Option<Token>,
        value: &'a Node,
        is_wanted: bool,
        span: Span,
    ) -> Value {
        match (&place.ungrouped().kind, op) {
            (Kind::List(places), None) if !is_wanted => {
                self.unpack(places, value, None, span);
                Value::unknown(span)
            }
            (Kind::Name, None) => {
                let value = self.assigned_value(value);
                let target = self.target(place, false);
                self.put(target, value, is_wanted, span)
            }
            (_, None) => {
                let mut target = self.target(place, false);
                let value = self.after(operands(&mut target), |this| this.value(value));
                self.put(target, value, is_wanted, span)
            }
            (_, Some(op)) => self.update(place, op, value, is_wanted, span),
        }
    }

    pub(super) fn store_in(&mut self, place: &'a Node, value: Value, declares: bool, span: Span) {
        let target = self.target(place, declares);
        self.put(target, value, false, span);
    }

    fn target(&mut self, place: &'a Node, declares: bool) -> Option<Target<'a>> {
        let place = place.ungrouped();
        match &place.kind {
            Kind::Name => {
                let is_fixed = |own: &mut Binding| own.is_const && own.definition.is_none();
                if !declares && self.scopes.binding(place.span).is_some_and(is_fixed) {
                    self.report
                        .add(place.span, Problem::AssignsConst(self.source.slice(place.span)));
                }
                Some(Target::Variable(self.key(place.span)?, place.span))
            }
            Kind::Index(array, index) => {
                let operands = self.array_and_index(array, index);
                self.note_store_past_end(&operands[0], index);
                Some(Target::Element(operands))
            }
            Kind::Member(_, name) if self.source.slice(*name) == "length" => {
                self.report.add(place.span, Problem::AssignsLength);
                None
            }
            _ => {
                self.report.add(place.span, Problem::NotAssignable);
                None
            }
        }
    }

    fn put(
        &mut self,
        target: Option<Target<'a>>,
        mut value: Value,
        is_wanted: bool,
        span: Span,
    ) -> Value {
        match target {
            Some(Target::Variable(key, name)) => {
                let kinds = value.kinds.clone();
                self.store(key, name, value, span);
                if is_wanted && !kinds.is_empty() {
                    self.read(key, span)
                } else {
                    Value::unknown(span)
                }
            }
            Some(Target::Element([array, index])) => {
                let mut index = self.number(index);
                if is_wanted {
                    index = self.simple(index, span);
                    // The value may be an element or a length that the store changes, so it is not read again.
                    value.cells =
                        value.cells.into_iter().map(|cell| self.simple_copy(cell, span)).collect();
                }
                self.set_element(&array, index, value.clone(), span);
                value
            }
            None => Value::unknown(span),
        }
    }

    /// The cells of a variable, each with its part of a value that the variable may now hold.
    pub(super) fn moves(&mut self, key: Key<'a>, name: Span, value: Value) -> Vec<(VarId, Expr)> {
        self.keep_texts(&value);
        if key.function != self.frame.function && key.function.is_none() {
            self.facts.set_by_calls.insert(key);
        }
        let kinds = self.facts.kinds.entry(key).or_default();
        kinds.extend(&value.kinds);
        let kinds = kinds.clone();
        if value::has(&kinds, Form::Array)
            && value::has(&kinds, Form::Number)
            && value::has(&value.kinds, Form::Array)
        {
            self.report.add(name, Problem::NumberAndArray(self.excerpt(name)));
        }
        self.cells_of(key, name).into_iter().zip(self.widen(value, &kinds)).collect()
    }

    pub(super) fn store(&mut self, key: Key<'a>, name: Span, value: Value, span: Span) {
        let moves = self.moves(key, name, value);
        for (cell, value) in self.in_turn(moves, span) {
            self.set(cell, value, span);
        }
    }

    /// Prepares moves that are meant all at once, so that they can be made one after another.
    pub(super) fn in_turn(
        &mut self,
        mut moves: Vec<(VarId, Expr)>,
        span: Span,
    ) -> Vec<(VarId, Expr)> {
        for at in 0..moves.len() {
            let is_disturbed = |kind: &ExprKind| match kind {
                ExprKind::Variable(read) => moves[..at].iter().any(|(cell, _)| cell == read),
                // Cards must be read in their order.
                kind => matches!(kind, ExprKind::Read(_)) && moves.len() > 1,
            };
            if moves[at].1.contains(&is_disturbed) {
                let own = moves[at].1.span;
                moves[at].1 = Expr::variable(self.held(moves[at].1.clone(), own), span);
            }
        }
        moves
    }

    fn update(
        &mut self,
        place: &'a Node,
        op: Token,
        value: &'a Node,
        is_wanted: bool,
        span: Span,
    ) -> Value {
        if op == Token::Update(Arithmetic::Quotient) && self.facts.is_beyond_handout {
            self.report.add(span, TargetProblem::WholeUpdate);
        }
        let mut target = self.target(place, false);
        let direct = self.direct_place(&target);
        let since = self.changes.len();
        let (statements, right) = self.capture(|this| this.value(value));
        // The handout's rules will do, unless the right side can change the place.
        if let (Some(place), Token::Update(op), false) = (direct, op, is_wanted || right.is_text())
            && (statements.is_empty()
                || matches!(place, Place::Variable(cell) if !self.may_change(cell, since)))
        {
            self.out.extend(statements);
            self.note_arithmetic(&target, op, &right);
            let value = self.number(right);
            self.emit(StmtKind::Assign { place, op: Some(op), value }, span);
            return Value::unknown(span);
        }
        let mut old = self.fetch(&mut target, place.span);
        if !statements.is_empty() {
            operands(&mut target)
                .iter_mut()
                .chain([&mut old])
                .for_each(|value| self.protect(value, since));
        }
        self.out.extend(statements);
        let new = self.operate(op, old, right, span);
        self.put(target, new, is_wanted, span)
    }

    /// `place++` or `place--`.
    pub(super) fn step(
        &mut self,
        place: &'a Node,
        op: Token,
        wanted: Option<Wanted>,
        span: Span,
    ) -> Value {
        let op = if op == Token::Increment { Arithmetic::Add } else { Arithmetic::Subtract };
        let mut target = self.target(place, false);
        let one = Value::number(Expr::whole(1, span));
        if let (Some(place), None) = (self.direct_place(&target), wanted) {
            self.note_arithmetic(&target, Arithmetic::Subtract, &one);
            self.emit(StmtKind::Step { place, op }, span);
            return Value::unknown(span);
        }
        let old = self.fetch(&mut target, span);
        let mut old = self.number(old);
        if wanted == Some(Wanted::Old) {
            old = Expr::variable(self.held(old, span), span);
        }
        let new = Value::number(old.clone().binary(op, one.first()));
        let new = self.put(target, new, wanted == Some(Wanted::New), span);
        if wanted == Some(Wanted::Old) { Value::number(old) } else { new }
    }

    /// The place, if it is one number that the tree can name.
    fn direct_place(&mut self, target: &Option<Target<'a>>) -> Option<Place> {
        match target.as_ref()? {
            &Target::Variable(key, name) => {
                let is_number = value::forms(&self.read(key, name).kinds) == [Form::Number];
                is_number.then(|| Place::Variable(self.cells_of(key, name)[0]))
            }
            Target::Element([array, index]) => {
                let cells = self
                    .fixed_cells(array)
                    .filter(|_| value::forms(&index.kinds) == [Form::Number])?;
                Some(Place::Element(cells, index.clone().first()))
            }
        }
    }

    /// Notes that arithmetic on a place leaves a number there.
    fn note_arithmetic(&mut self, target: &Option<Target<'a>>, op: Arithmetic, right: &Value) {
        let number = Value::number(Expr::whole(0, right.span));
        let kinds = match target {
            &Some(Target::Variable(key, name)) => {
                self.moves(key, name, number);
                self.facts.kinds[&key].clone()
            }
            Some(Target::Element([array, _])) => {
                self.note_elements(array, &number.kinds);
                self.elements(array)
            }
            None => return,
        };
        if op == Arithmetic::Add {
            self.warn_of_joining(&[&Value { kinds, ..right.clone() }, right]);
        }
    }

    /// The present value of a place. An element's index is kept, so that it is worked out only once.
    fn fetch(&mut self, target: &mut Option<Target<'a>>, span: Span) -> Value {
        match target {
            Some(Target::Variable(key, _)) => self.read(*key, span),
            Some(Target::Element([array, index])) => {
                let number = self.number(index.clone());
                *index = Value::number(self.simple(number, span));
                self.element(array, index.clone(), span)
            }
            None => Value::unknown(span),
        }
    }

    /// `[a, b] = [b, a]`: every value is worked out before any is stored. `is_new` tells of a declaration.
    fn unpack(&mut self, places: &'a [Node], list: &'a Node, is_new: Option<bool>, span: Span) {
        self.by_rule(rules::UNPACK, span, |this| {
            let mut values = match &list.ungrouped().kind {
                Kind::List(items) if items.len() == places.len() => this.values(items),
                Kind::List(items) => {
                    return this.report.add(span, Problem::UnevenLists(places.len(), items.len()));
                }
                _ => {
                    let array = this.value(list);
                    let element =
                        |at| this.element(&array, Value::number(Expr::whole(at, span)), span);
                    (0..places.len() as i64).map(element).collect()
                }
            };
            // The first value can go straight to its place, unless the others must read cards after it.
            let reads = |cell: &Expr| cell.contains(&|kind| matches!(kind, ExprKind::Read(_)));
            let is_plain = |place: &Node| matches!(place.kind, Kind::Name);
            let is_direct =
                places.first().is_some_and(is_plain) && !values[0].cells.iter().any(reads);
            let cells = values.iter_mut().skip(is_direct.into()).flat_map(|value| &mut value.cells);
            for cell in cells.filter(|cell| cell.constant().is_none()) {
                *cell = Expr::variable(this.held(cell.clone(), span), span);
            }
            for (place, value) in places.iter().zip(values) {
                this.make_ready(place, is_new == Some(true));
                this.store_in(place, value, is_new.is_some(), span);
            }
        });
    }
}

/// The values that are worked out before a place is assigned to.
fn operands<'t>(target: &'t mut Option<Target>) -> &'t mut [Value] {
    if let Some(Target::Element(operands)) = target { operands } else { &mut [] }
}
