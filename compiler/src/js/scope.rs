//! Which variable a name means.
//!
//! `var` and undeclared names are global. `let` and `const` belong to their block, so one that
//! hides another variable needs a cell of its own. Blocks that are never open together share cells,
//! where their variables have the same shape.

use std::collections::{HashMap, HashSet};

use pippin_asm::{Role, Source, Span};
use pippin_vm::Number;

use super::Token;
use super::syntax::{Kind, Node};
use crate::problems::MeaningProblem as Problem;
use crate::tree::{VarId, Variable};

pub(super) struct Scopes<'a> {
    source: &'a Source,
    pub(super) variables: Vec<Variable>,
    /// By name, and by how many variables of that name they hide: one for each shape.
    cells: HashMap<(&'a str, usize), Vec<SharedCell>>,
    names: HashSet<String>,
    /// The shape of each `let` and `const` that is used, by where it is declared. It is `None` in
    /// the rehearsal that finds them.
    pub(super) shapes: Option<HashMap<Span, Shape>>,
    /// Each name's `let` and `const` bindings in the open blocks, the innermost last.
    bindings: HashMap<&'a str, Vec<Binding>>,
    blocks: Vec<Vec<&'a str>>,
    /// The names that are used somewhere outside any `let` or `const` of theirs.
    pub(super) globals: HashSet<&'a str>,
}

/// A cell, with its shape once a variable has given it one.
type SharedCell = (Option<Shape>, VarId);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Number,
    Array(usize),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Binding {
    declared: Span,
    cell: Option<VarId>,
    pub(super) is_const: bool,
    pub(super) is_ready: bool,
    /// The value of a `const` that is just a number, which may then give an array its length.
    pub(super) number: Option<Number>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new(source: &'a Source, globals: HashSet<&'a str>) -> Self {
        let (variables, cells, names, bindings, blocks) = Default::default();
        Self { source, variables, cells, names, shapes: None, bindings, blocks, globals }
    }

    /// Opens a block, in the whole of which its declarations hold. Returns those made twice.
    pub(super) fn open<'n>(&mut self, statements: impl IntoIterator<Item = &'n Node>) -> Vec<Span> {
        let (mut names, mut repeated) = (HashSet::new(), Vec::new());
        for statement in statements {
            let Kind::Sequence(parts) = &statement.kind else { continue };
            for part in parts {
                let Kind::Declare(keyword @ (Token::Let | Token::Const), span, _) = part.kind
                else {
                    continue;
                };
                let name = self.source.slice(span);
                if names.insert(name) {
                    let binding = Binding {
                        is_const: keyword == Token::Const,
                        declared: span,
                        ..Binding::default()
                    };
                    self.bindings.entry(name).or_default().push(binding);
                } else {
                    repeated.push(span);
                }
            }
        }
        self.blocks.push(names.into_iter().collect());
        repeated
    }

    pub(super) fn close(&mut self) {
        for name in self.blocks.pop().unwrap_or_default() {
            self.bindings.entry(name).or_default().pop();
        }
    }

    pub(super) fn binding(&mut self, span: Span) -> Option<&mut Binding> {
        self.bindings.get_mut(self.source.slice(span))?.last_mut()
    }

    /// The variable that the name at `span` means.
    pub(super) fn find(&mut self, span: Span) -> Result<VarId, Problem<'a>> {
        let name = self.source.slice(span);
        let hidden = match self.bindings.get(name).map_or(&[][..], Vec::as_slice) {
            [.., Binding { is_ready: false, .. }] => return Err(Problem::BeforeDeclaration(name)),
            [] => {
                self.globals.insert(name);
                0
            }
            [outer @ .., _] => outer.len() + usize::from(self.globals.contains(name)),
        };
        let Some(&mut Binding { declared, cell, .. }) = self.binding(span) else {
            return Ok(self.shared_cell(span, hidden, None));
        };
        let cell = cell.unwrap_or_else(|| match &self.shapes {
            Some(shapes) => self.shared_cell(span, hidden, shapes.get(&declared).copied()),
            None => self.new_cell(name.into(), declared),
        });
        self.binding(span).into_iter().for_each(|binding| binding.cell = Some(cell));
        Ok(cell)
    }

    /// The cell for the name at `span`. A variable with no `shape` can share any.
    fn shared_cell(&mut self, span: Span, hidden: usize, shape: Option<Shape>) -> VarId {
        let key = (self.source.slice(span), hidden);
        let cells = self.cells.entry(key).or_default();
        let suits = |own: Option<Shape>| own.is_none() || shape.is_none() || own == shape;
        if let Some((own, cell)) = cells.iter_mut().find(|(own, _)| suits(*own)) {
            *own = own.or(shape);
            return *cell;
        }
        let (mut name, earlier) = (key.0.to_string(), hidden + cells.len());
        cells.push((shape, VarId(self.variables.len())));
        while earlier > 0 && (self.source.text().contains(&name) || self.names.contains(&name)) {
            name += &format!("_{}", earlier + 1);
        }
        self.names.insert(name.clone());
        self.new_cell(name, span)
    }

    fn new_cell(&mut self, name: String, span: Span) -> VarId {
        self.variables.push(Variable { name, length: None, role: Role::Variable, span });
        VarId(self.variables.len() - 1)
    }
}
