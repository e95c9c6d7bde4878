//! Which variable or function a name means.
//!
//! `let`, `const` and `function` belong to their block, and `var` to its function. Any other name
//! is global.

use std::collections::{HashMap, HashSet};

use pippin_asm::{Source, Span};
use pippin_vm::Number;

use super::Token;
use super::syntax::{Function, Kind, Node};

/// A variable, as it is known from one round to the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key<'a> {
    /// It is empty for a function's result, and for the value of a `? :`.
    pub(super) name: &'a str,
    /// A global has no declaration.
    pub(super) declared: Option<Span>,
    /// The function whose own it is.
    pub(super) function: Option<Span>,
    /// How many declared variables of its name it hides.
    pub(super) hides: usize,
}

impl<'a> Key<'a> {
    pub(super) fn global(name: &'a str) -> Self {
        Self { name, declared: None, function: None, hides: 0 }
    }

    pub(super) fn unnamed(span: Span) -> Self {
        Self { declared: Some(span), ..Self::global("") }
    }
}

/// A function with a name.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub(super) name: Span,
    pub(super) span: Span,
    pub(super) syntax: &'a Function,
}

#[derive(Clone, Copy)]
pub(super) struct Binding<'a> {
    pub(super) key: Key<'a>,
    pub(super) is_const: bool,
    /// Whether its declaration has been passed, or is hoisted.
    pub(super) is_ready: bool,
    /// The value of a `const` that is just a number, which may then give an array its length.
    pub(super) number: Option<Number>,
    pub(super) definition: Option<Definition<'a>>,
}

pub(super) struct Scopes<'a> {
    source: &'a Source,
    /// Each name's bindings in the open blocks, the innermost last.
    bindings: HashMap<&'a str, Vec<Binding<'a>>>,
    blocks: Vec<HashSet<&'a str>>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, bindings: HashMap::new(), blocks: Vec::new() }
    }

    pub(super) fn open(&mut self) {
        self.blocks.push(HashSet::new());
    }

    pub(super) fn close(&mut self) {
        for name in self.blocks.pop().unwrap_or_default() {
            self.bindings.entry(name).or_default().pop();
        }
    }

    /// Adds a name to the innermost block, unless it has that name already.
    pub(super) fn declare(
        &mut self,
        span: Span,
        function: Option<Span>,
    ) -> Option<&mut Binding<'a>> {
        let name = self.source.slice(span);
        self.blocks.last_mut()?.insert(name).then_some(())?;
        let outer = self.bindings.entry(name).or_default();
        let key = Key { name, declared: Some(span), function, hides: outer.len() };
        outer.push(Binding {
            key,
            is_const: false,
            is_ready: true,
            number: None,
            definition: None,
        });
        outer.last_mut()
    }

    pub(super) fn binding(&mut self, span: Span) -> Option<&mut Binding<'a>> {
        self.bindings.get_mut(self.source.slice(span))?.last_mut()
    }

    /// The names of the functions that can be called from here.
    pub(super) fn functions(&self) -> Vec<&'a str> {
        let known = self
            .bindings
            .iter()
            .filter(|(_, own)| own.last().is_some_and(|last| last.definition.is_some()));
        let mut names: Vec<&str> = known.map(|(name, _)| *name).collect();
        names.sort();
        names
    }
}

/// The declarations that a statement makes for its block: itself, or those between its commas.
pub(super) fn declarations(statement: &Node) -> &[Node] {
    if let Kind::Sequence(parts) = &statement.kind {
        parts
    } else {
        std::slice::from_ref(statement)
    }
}

/// The function that a declaration gives a name to: `function f() {}`, or `const f = () => {}`.
pub(super) fn definition(declaration: &Node) -> Option<Definition<'_>> {
    let span = declaration.span;
    let (name, value) = match &declaration.kind {
        Kind::Define(name, syntax) => return Some(Definition { name: *name, span, syntax }),
        Kind::Declare(_, name, Some(value)) | Kind::Assign(name, None, value) => (name, value),
        _ => return None,
    };
    match (&name.kind, &value.ungrouped().kind) {
        (Kind::Name, Kind::Function(syntax)) => Some(Definition { name: name.span, span, syntax }),
        _ => None,
    }
}

/// Adds the names that `var` declares in here, outside any inner function.
pub(super) fn hoisted(node: &Node, names: &mut Vec<Span>) {
    match &node.kind {
        _ if definition(node).is_some() => {}
        Kind::Declare(Token::Var, declared, _) => names.extend(declared.names()),
        Kind::Function(_) => {}
        kind => kind.children().into_iter().for_each(|child| hoisted(child, names)),
    }
}
