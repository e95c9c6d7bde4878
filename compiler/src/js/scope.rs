//! Which variable a name means.
//!
//! `var` and undeclared names are global. `let` and `const` belong to their block, so one that
//! hides another variable needs a cell of its own. Blocks that are never open together share cells.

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
    /// By name, and by how many variables of that name it hides.
    cells: HashMap<(&'a str, usize), VarId>,
    /// Each name's `let` and `const` bindings in the open blocks, the innermost last.
    bindings: HashMap<&'a str, Vec<Binding>>,
    blocks: Vec<Vec<&'a str>>,
    /// The names that are used somewhere outside any `let` or `const` of theirs.
    pub(super) globals: HashSet<&'a str>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Binding {
    pub(super) is_const: bool,
    pub(super) is_ready: bool,
    /// The value of a `const` that is just a number, which may then give an array its length.
    pub(super) number: Option<Number>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new(source: &'a Source, globals: HashSet<&'a str>) -> Self {
        let (variables, cells, bindings, blocks) = Default::default();
        Self { source, variables, cells, bindings, blocks, globals }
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
                    let binding =
                        Binding { is_const: keyword == Token::Const, ..Binding::default() };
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
        Ok(*self.cells.entry((name, hidden)).or_insert_with(|| {
            let mut name = name.to_string();
            while hidden > 0 && self.source.text().contains(&name) {
                name += &format!("_{}", hidden + 1);
            }
            self.variables.push(Variable { name, length: None, role: Role::Variable, span });
            VarId(self.variables.len() - 1)
        }))
    }
}
