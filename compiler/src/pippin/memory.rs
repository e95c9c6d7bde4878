//! The rules for arrays and functions, which the handout does not have.

use pippin_asm::Span;
use pippin_vm::pippin::Op::*;

use super::{Arg, Blank, Generator, addressing};
use crate::rules;
use crate::tree::{Arithmetic, Call, Expr, Function, Place, Stmt, VarId};

impl Generator<'_> {
    /// `a[i] += v` is `a[i] = a[i] + v`.
    pub(super) fn store_element(
        &mut self,
        place: &Place,
        op: Option<Arithmetic>,
        value: Expr,
        span: Span,
    ) {
        let Place::Element(array, index) = place else { return };
        let element = self.element(*array, index);
        match op {
            Some(op) => {
                self.out.open_expanded(rules::ELEMENT, span, "the element's new value".into());
                self.expr(&place.value(span).binary(op, value));
                self.out.close();
            }
            None => self.expr(&value),
        }
        self.emit(Sto, element);
    }

    /// The operand by which a later instruction reaches an element. If the index is not known yet,
    /// this emits the code that fills that instruction's address in.
    pub(super) fn element(&mut self, array: VarId, index: &Expr) -> Arg {
        let own = &self.tree.variables[array.0];
        let length = own.length.unwrap_or(1);
        addressing::known_element(array, length, index.constant()).unwrap_or_else(|| {
            let blank = Blank::Element(array, self.label("element"));
            self.expr(index);
            self.emit_all(addressing::index(array, length, own.purpose, blank));
            Arg::Blank(blank)
        })
    }

    /// Stores the elements from the one at `index` on. In `a = [a[1], a[0]]`, each waits for the rest.
    pub(super) fn fill(&mut self, array: VarId, elements: &[Expr], index: usize) {
        for (at, element) in elements.iter().enumerate().skip(index) {
            self.expr(element);
            if elements[at + 1..].iter().any(|later| later.reads_array(array)) {
                let held = self.hold_during(1, |this| this.fill(array, elements, at + 1));
                return self.emit_all([(Lod, Arg::Temp(held)), (Sto, Arg::Element(array, at))]);
            }
            self.emit(Sto, Arg::Element(array, at));
        }
    }

    /// A loop that stores 0, and moves that store's own address on.
    pub(super) fn clear(&mut self, array: VarId) {
        let length = self.tree.variables[array.0].length.unwrap_or(1) as i16;
        let (top, end) = (self.label("clear"), self.label("end"));
        let blank = Blank::Element(array, top);
        self.emit(Lod, Arg::Base(array, 0));
        self.mark(top);
        self.emit_all([(Sto, Arg::Byte(blank)), (Lod, Arg::Value(0)), (Sto, Arg::Blank(blank))]);
        self.emit_all([
            (Lod, Arg::Byte(blank)),
            (Sub, Arg::Base(array, length - 1)),
            (Jmz, Arg::Label(end)),
        ]);
        self.emit_all([(Add, Arg::Base(array, length)), (Jmp, Arg::Label(top))]);
        self.mark(end);
    }

    /// A call stores the address to come back to in the function's last instruction, a JMP.
    pub(super) fn call(&mut self, call: usize, arguments: &[Stmt]) {
        let Call { callee, ref saved, .. } = self.tree.calls[call];
        let (function, back) = (&self.tree.functions[callee.0], self.label("back"));
        self.on_stack(rules::SAVE, saved, addressing::push);
        arguments.iter().for_each(|argument| self.statement(argument));
        self.emit_all(addressing::link(callee, function.link, back));
        self.emit(Jmp, Arg::Label(function.start));
        self.mark(back);
        self.on_stack(rules::RESTORE, saved, addressing::pop);
    }

    pub(super) fn function(&mut self, function: &Function) {
        self.out.open(
            rules::FUNCTION,
            function.shown.span,
            format!("the function {}", function.shown.name),
        );
        function.body.iter().for_each(|statement| self.statement(statement));
        self.out.open(rules::EXIT, function.end(self.out.source), "the way back".into());
        self.emit(Jmp, Arg::Blank(Blank::Exit(function.link)));
        self.out.close();
        self.out.close();
    }

    fn on_stack(&mut self, rule: rules::Rule, saved: &[VarId], code: addressing::StackCode) {
        let Some(stack) = self.tree.stack.filter(|_| !saved.is_empty()) else { return };
        let variables = &self.tree.variables;
        let cell = |&id: &VarId| {
            (
                addressing::cell(id, variables[id.0].purpose),
                Blank::Element(stack.cells, self.label("saved")),
            )
        };
        let cells: Vec<_> = saved.iter().map(cell).collect();
        self.out.open_stack_rule(rule);
        self.emit_all(code(stack, variables[stack.cells.0].length.unwrap_or(1), &cells));
        self.out.close();
    }
}
