//! The cells of arrays, as `classes.rs` has decided them, and how a debugger finds each variable.

use std::collections::{HashMap, HashSet};

use pippin_asm::{Role, Span};

use super::cells::Shape;
use super::classes::Class;
use super::resolver::Resolver;
use super::scope::Key;
use super::value::{self, Form};
use crate::Storage;
use crate::limits::LEAST_ROOM;
use crate::tree::{Failure, Purpose, Region, VarId};

#[derive(Default)]
pub(super) struct Arrays {
    /// By each class's first place.
    own: HashMap<Span, Home>,
    /// The arrays that have been made, and so may hold something.
    pub(super) made: HashSet<VarId>,
}

/// Where an array's elements are.
#[derive(Clone, Copy)]
pub(super) enum Home {
    Fixed(VarId, usize),
    Growing {
        elements: VarId,
        length: VarId,
    },
    /// A reference is the index of the array's length, which its elements follow.
    Heap(Region),
}

impl Arrays {
    /// The cells that a class has to itself.
    pub(super) fn own_cells(&self, class: Class) -> Option<VarId> {
        match *self.own.get(&class.first)? {
            Home::Fixed(elements, _) | Home::Growing { elements, .. } => Some(elements),
            Home::Heap(_) => None,
        }
    }
}

impl<'a> Resolver<'a> {
    /// How many elements the arrays of a class have room for, if their lengths can change.
    pub(super) fn capacity(&self, class: Class) -> usize {
        self.options.target.descriptor().capacity.max(class.longest)
    }

    /// Where the array that is made at `site` lives.
    pub(super) fn storage(&mut self, site: Span, span: Span) -> Home {
        let class = self.class(site);
        if let Some(home) = self.arrays.own.get(&class.first) {
            return *home;
        }
        let home =
            if class.is_in_heap { Home::Heap(self.heap(span)) } else { self.own_home(class, span) };
        self.arrays.own.insert(class.first, home);
        home
    }

    fn heap(&mut self, span: Span) -> Region {
        let heap = self.tree.heap.unwrap_or_else(|| Region {
            cells: self.special("heap", Purpose::Room(Failure::HeapFull), Some(LEAST_ROOM), span),
            used: self.special("heap_used", Purpose::Pointer, None, span),
        });
        *self.tree.heap.insert(heap)
    }

    fn own_home(&mut self, class: Class<'a>, span: Span) -> Home {
        let elements = match class.owner {
            Some(key) if key.function.is_none() => {
                let shape = class
                    .length
                    .filter(|_| class.has_one_owner)
                    .map_or(Shape::Private(class.first), Shape::Array);
                self.named_cell(key, Some(shape), span)
            }
            owner => self.scratch(&owner.map_or("list".into(), |key| self.stem(key)), span),
        };
        self.cells.set_by_calls.extend(class.is_made_by_calls.then_some(elements));
        let room = class.length.unwrap_or(self.capacity(class));
        self.tree.variables[elements.0].length = Some(room);
        if class.length.is_some() {
            return Home::Fixed(elements, room);
        }
        let length =
            self.scratch(&format!("{}_length", self.tree.variables[elements.0].name), span);
        self.tree.variables[elements.0].purpose = Purpose::Room(Failure::ArrayFull(room));
        self.cells.set_by_calls.insert(length);
        Home::Growing { elements, length }
    }

    /// Says where the value of each named variable can be found.
    pub(super) fn describe_variables(&mut self) {
        let mut keys: Vec<Key> =
            self.cells.of_variables.keys().copied().filter(|key| !key.name.is_empty()).collect();
        keys.sort_by_key(|key| (key.declared, key.name));
        for key in keys {
            let Some((storage, cells)) = self.storage_of(key) else { continue };
            let Some(function) = key.function else {
                // What is shown at the end must be kept to the end, even by the optimiser.
                cells.iter().for_each(|cell| self.tree.variables[cell.0].role = Role::Variable);
                // An array's cells are named after one of its variables. Each other keeps its own name.
                let is_alias = !matches!(storage, Storage::Shared { .. }) && self.is_alias(key);
                let name = if is_alias {
                    key.name.into()
                } else {
                    self.tree.variables[cells[0].0].name.clone()
                };
                let is_taken = is_alias
                    && self.tree.variables.iter().any(|other| other.name == name)
                    || self.tree.arrays.iter().any(|(other, _)| *other == name);
                if !is_taken && (is_alias || !matches!(storage, Storage::Cells(_))) {
                    self.tree.arrays.push((name, storage));
                }
                continue;
            };
            let function = &mut self.tree.functions[self.function_ids[&function].0];
            if key.name != "arguments" {
                function.shown.parameters += usize::from(
                    key.declared.is_some_and(|at| function.parameter_names.contains(&at)),
                );
                function.shown.variables.push((key.name.into(), storage));
            }
        }
    }

    /// Whether a variable holds an array that is named after another.
    fn is_alias(&self, key: Key) -> bool {
        self.facts
            .kinds
            .get(&key)
            .into_iter()
            .flat_map(value::arrays)
            .any(|site| self.class(site).owner != Some(key))
    }

    /// With the cells that it names. Text has none.
    fn storage_of(&self, key: Key) -> Option<(Storage, Vec<VarId>)> {
        let kinds =
            self.facts.kinds.get(&key).filter(|kinds| value::texts(kinds).next().is_none())?;
        let name = |cell: VarId| self.tree.variables[cell.0].name.clone();
        let own = self.cells.of_variables[&key].last().copied();
        let Some(site) = value::arrays(kinds).next() else {
            return own
                .filter(|_| value::has(kinds, Form::Number))
                .map(|cell| (Storage::Cells(name(cell)), vec![cell]));
        };
        Some(match *self.arrays.own.get(&self.class(site).first)? {
            Home::Fixed(elements, _) => (Storage::Cells(name(elements)), vec![elements]),
            Home::Growing { elements, length } => (
                Storage::Growing { elements: name(elements), length: name(length) },
                vec![elements, length],
            ),
            Home::Heap(heap) => (
                Storage::Shared { heap: name(heap.cells), reference: name(own?) },
                vec![own?, heap.cells],
            ),
        })
    }
}
