//! Gives variables their cells.
//!
//! Outside functions a cell has its variable's name, and blocks that are never open together share
//! cells of the same name and shape. A function's variables have cells of their own, such as `gcd_a`.

use std::collections::{HashMap, HashSet};

use pippin_asm::{Role, Span};

use super::resolver::Resolver;
use super::scope::Key;
use super::value::{self, Form, Kind, Value};
use crate::problems::MeaningProblem as Problem;
use crate::tree::{Expr, Purpose, VarId, Variable};

type ShapedCell = (Option<Shape>, VarId);

#[derive(Default)]
pub(super) struct Cells<'a> {
    pub(super) of_variables: HashMap<Key<'a>, Vec<VarId>>,
    /// By name, and by how many variables of that name they hide: one for each shape.
    shared: HashMap<(&'a str, usize), Vec<ShapedCell>>,
    names: HashSet<String>,
    /// The cells that a call may change.
    pub(super) set_by_calls: HashSet<VarId>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Number,
    Array(usize),
    /// It belongs with the array that is made here, and is shared with nothing else.
    Private(Span),
    Reference(Option<Span>),
}

impl<'a> Resolver<'a> {
    /// The variable that the name at `span` means.
    pub(super) fn key(&mut self, span: Span) -> Option<Key<'a>> {
        let (name, function) = (self.source.slice(span), self.frame.function);
        let Some(&mut binding) = self.scopes.binding(span) else {
            self.facts.globals.insert(name);
            return Some(Key::global(name));
        };
        let problem = match binding.key.function {
            _ if binding.definition.is_some() => Problem::FunctionAsValue { name: Some(name) },
            _ if !binding.is_ready => Problem::BeforeDeclaration(name),
            Some(owner) if Some(owner) != function => Problem::Closure(name),
            _ => return Some(binding.key),
        };
        self.report.add(span, problem);
        None
    }

    /// The value that a variable holds.
    pub(super) fn read(&mut self, key: Key<'a>, span: Span) -> Value {
        let kinds = self.facts.kinds.entry(key).or_default();
        if kinds.is_empty() && self.facts.assumes_numbers {
            kinds.insert(Kind::Number);
        }
        let kinds = kinds.clone();
        self.has_unknowns |= kinds.is_empty();
        // An array's cells are listed in the order in which it is first mentioned.
        value::arrays(&kinds).take(1).for_each(|site| _ = self.storage(site, span));
        let cells = self.cells_of(key, span).into_iter().map(|cell| Expr::variable(cell, span));
        Value { cells: cells.collect(), kinds, span }
    }

    pub(super) fn cells_of(&mut self, key: Key<'a>, span: Span) -> Vec<VarId> {
        let kinds = self.facts.kinds.get(&key).cloned().unwrap_or_default();
        let width = if kinds.is_empty() { 1 } else { self.width(&kinds) };
        let mut cells = self.cells.of_variables.remove(&key).unwrap_or_default();
        let is_shown =
            key.function.is_none() && !key.name.is_empty() && value::texts(&kinds).next().is_none();
        let is_tagged = value::forms(&kinds).len() > 1;
        while cells.len() < width {
            let is_tag = is_tagged && cells.is_empty();
            let cell = if is_shown && !is_tag {
                let shape = match value::has(&kinds, Form::Array) {
                    true => Some(Shape::Reference(key.declared)),
                    false => (!kinds.is_empty()).then_some(Shape::Number),
                };
                self.named_cell(key, shape, span)
            } else {
                self.scratch(&(self.stem(key) + if is_tag { "_tag" } else { "" }), span)
            };
            self.cells.set_by_calls.extend(self.facts.set_by_calls.contains(&key).then_some(cell));
            self.frame_of(key).into_iter().for_each(|frame| frame.push(cell));
            cells.push(cell);
        }
        self.cells.of_variables.insert(key, cells.clone());
        cells[..width].to_vec()
    }

    /// The cells that are a function's own, if this is one of its variables.
    fn frame_of(&mut self, key: Key) -> Option<&mut Vec<VarId>> {
        let function = self.function_ids.get(&key.function.filter(|_| !key.name.is_empty())?)?;
        Some(&mut self.tree.functions[function.0].frame)
    }

    /// What to call a variable's cells: `gcd_a`, or `gcd_result`.
    pub(super) fn stem(&self, key: Key) -> String {
        let name = if key.name.is_empty() { "result" } else { key.name };
        let function = key.function.and_then(|function| self.function_ids.get(&function));
        function
            .map_or(name.into(), |id| format!("{}_{name}", self.tree.functions[id.0].shown.name))
    }

    /// The cell of a variable outside any function. One with no `shape` can share any.
    pub(super) fn named_cell(&mut self, key: Key<'a>, shape: Option<Shape>, span: Span) -> VarId {
        let hides_global = key.declared.is_some() && self.facts.globals.contains(key.name);
        let hidden = key.hides + usize::from(hides_global);
        let cells = self.cells.shared.entry((key.name, hidden)).or_default();
        let suits = |own: Option<Shape>| own.is_none() || shape.is_none() || own == shape;
        if let Some((own, cell)) = cells.iter_mut().find(|(own, _)| suits(*own)) {
            *own = own.or(shape);
            return *cell;
        }
        let earlier = hidden + cells.len();
        cells.push((shape, VarId(self.tree.variables.len())));
        let name =
            if earlier > 0 { self.unused_name(key.name, earlier + 1) } else { key.name.into() };
        self.add_cell(name, Role::Variable, span)
    }

    /// A cell of the compiler's own.
    pub(super) fn scratch(&mut self, name: &str, span: Span) -> VarId {
        let name = self.unused_name(name, 2);
        self.add_cell(name, Role::Scratch, span)
    }

    /// A cell of the compiler's own that is more than a value.
    pub(super) fn special(
        &mut self,
        name: &str,
        purpose: Purpose,
        length: Option<usize>,
        span: Span,
    ) -> VarId {
        let cell = self.scratch(name, span);
        let variable = &mut self.tree.variables[cell.0];
        (variable.purpose, variable.length) = (purpose, length);
        cell
    }

    /// A cell for a value that is wanted until the end of the statement.
    pub(super) fn temporary(&mut self, span: Span) -> VarId {
        if self.frame.in_use == self.frame.temporaries.len() {
            let key = Key { function: self.frame.function, ..Key::global("held") };
            let cell = self.scratch(&format!("{}{}", self.stem(key), self.frame.in_use + 1), span);
            self.frame_of(key).into_iter().for_each(|frame| frame.push(cell));
            self.frame.temporaries.push(cell);
        }
        self.frame.in_use += 1;
        self.frame.temporaries[self.frame.in_use - 1]
    }

    fn unused_name(&self, wanted: &str, number: usize) -> String {
        let mut name = wanted.to_string();
        while self.source.text().contains(&name) || self.cells.names.contains(&name) {
            name += &format!("_{number}");
        }
        name
    }

    fn add_cell(&mut self, name: String, role: Role, span: Span) -> VarId {
        self.cells.names.insert(name.clone());
        self.tree.variables.push(Variable {
            name,
            length: None,
            role,
            span,
            purpose: Purpose::Value,
        });
        VarId(self.tree.variables.len() - 1)
    }
}
