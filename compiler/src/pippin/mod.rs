//! The PIPPIN back end: the handout's rules, and the repairs that they need.
//!
//! `expressions.rs` and `statements.rs` follow the handout rule by rule. Read them beside it.

mod addressing;
mod expressions;
mod extras;
mod listing;
mod memory;
mod optimise;
mod statements;

pub(crate) use listing::{extra_cells, listing, marks};
pub(crate) use optimise::optimised;

use pippin_asm::{Diagnostics, Source, Span};
use pippin_vm::pippin::Op;

use crate::derivation::{Builder, Derivation, Item, Repair};
use crate::problems::TargetProblem;
use crate::tree::{Expr, Failure, FunctionId, LabelId, Tree, VarId};

/// What an instruction works on, before cells and labels have names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arg {
    None,
    Value(i8),
    Var(VarId),
    /// T1, T2 and so on.
    Temp(usize),
    Label(LabelId),
    Element(VarId, usize),
    /// As a value, the address that is this far from an array's first.
    Base(VarId, i16),
    /// A value on which the instruction faults if the program has failed in this way.
    Guard(i8, Failure),
    /// As a value, the address to which a call of this function, with this link, comes back.
    Back(FunctionId, VarId, LabelId),
    /// An address that is filled in while the program runs.
    Blank(Blank),
    /// The byte in which that is done.
    Byte(Blank),
}

/// Tells apart the instructions whose addresses are filled in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blank {
    /// The jump that ends the function with this link.
    Exit(VarId),
    /// One of those that reach into an array.
    Element(VarId, LabelId),
}

const T1: Arg = Arg::Temp(1);

/// A PIPPIN program, before cells and labels have names.
pub(crate) struct Code {
    pub(crate) instructions: Vec<((Op, Arg), Span)>,
    /// What each label is for, by [`LabelId`].
    pub(crate) labels: Vec<String>,
    /// Each label in use, with the index of the instruction that it stands on.
    pub(crate) marks: Vec<(LabelId, usize)>,
    /// Each repair, with the index of the instruction that shows it.
    pub(crate) repairs: Vec<(usize, Repair)>,
}

/// Translates by the rules, with those of the `repairs` that are needed. Each other place where a
/// printed rule can go wrong draws a warning.
pub(crate) fn translate(
    tree: &Tree,
    source: &Source,
    repairs: &[Repair],
    report: &mut Diagnostics,
) -> (Code, Derivation) {
    let out = Builder::new(source, tree.labels.clone());
    let (marks, repaired) = Default::default();
    let mut generator = Generator { tree, out, repairs, report, marks, repaired, temporaries: 0 };
    tree.body.iter().for_each(|statement| generator.statement(statement));
    generator.emit(Op::Hlt, Arg::None);
    tree.functions.iter().for_each(|function| generator.function(function));
    let (instructions, labels, derivation) = generator.out.finish();
    (Code { instructions, labels, marks: generator.marks, repairs: generator.repaired }, derivation)
}

struct Generator<'a> {
    tree: &'a Tree,
    out: Builder<'a, (Op, Arg)>,
    repairs: &'a [Repair],
    report: &'a mut Diagnostics,
    marks: Vec<(LabelId, usize)>,
    repaired: Vec<(usize, Repair)>,
    /// The code so far stores in T1 up to this temporary, and in no other.
    temporaries: usize,
}

impl Generator<'_> {
    fn emit(&mut self, op: Op, arg: Arg) {
        if let Arg::Temp(number) = arg {
            self.temporaries = self.temporaries.max(number);
        }
        self.out.emit((op, arg));
    }

    fn emit_all(&mut self, instructions: impl IntoIterator<Item = (Op, Arg)>) {
        instructions.into_iter().for_each(|(op, arg)| self.emit(op, arg));
    }

    fn label(&mut self, role: &str) -> LabelId {
        self.out.label(role)
    }

    fn mark(&mut self, label: LabelId) {
        self.marks.push((label, self.out.code.len()));
        self.out.current().items.push(Item::Label(label.0));
    }

    /// The printed rule is wrong here. Says whether to repair it, at the next instruction.
    fn repairs(&mut self, repair: Repair) -> bool {
        self.repairs_at(self.out.code.len(), repair)
    }

    fn repairs_at(&mut self, index: usize, repair: Repair) -> bool {
        let node = self.out.current();
        if !self.repairs.contains(&repair) {
            self.report.add(node.span, TargetProblem::PrintedRule(node.rule, repair));
            return false;
        }
        node.repairs.push(repair);
        self.repaired.push((index, repair));
        true
    }

    /// The front end has made this repair, for every target and mode.
    fn note_order(&mut self) {
        self.out.current().repairs.push(Repair::Order);
        self.repaired.push((self.out.code.len(), Repair::Order));
    }

    /// `STO T1`, and then the code for `other`. Returns the temporary in which the value waits.
    ///
    /// That is the `printed` one, unless the other code would overwrite it. Then it is the lowest
    /// that the other code leaves alone.
    fn hold_during(&mut self, printed: usize, other: impl FnOnce(&mut Self)) -> usize {
        let store = self.out.code.len();
        self.emit(Op::Sto, Arg::Temp(printed));
        let before = std::mem::take(&mut self.temporaries);
        other(self);
        let overwritten = self.temporaries >= printed;
        let held = match overwritten && self.repairs_at(store, Repair::Temporary) {
            true => self.temporaries + 1,
            false => printed,
        };
        self.out.code[store].0.1 = Arg::Temp(held);
        self.temporaries = self.temporaries.max(before).max(held);
        held
    }

    /// How most rules begin: the code for `right`, `STO T1`, the code for `left`.
    fn operands(&mut self, left: &Expr, right: &Expr) -> Arg {
        self.expr(right);
        Arg::Temp(self.hold_during(1, |this| this.expr(left)))
    }
}
