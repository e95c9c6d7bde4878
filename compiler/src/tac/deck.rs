//! Reads a pseudo-code deck into three-address code, on its way to the drum.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use pippin_asm::pseudo::Deck;
use pippin_asm::{Program, Span};
use pippin_vm::pseudo::{Field, Instruction, LoopTest, Op};

use super::{Code, Tac, Value, Variable};
use crate::tree::{Arithmetic, CaptionId, LabelId, Relation, Unary, VarId};

/// Whole numbers from this size on are not exact in eight digits.
const INEXACT: i64 = 100_000_000;

/// The deck's data becomes one block, without the cells that nothing can reach. Label n stands
/// before the instruction at address n.
pub(crate) fn from_deck(program: &Program, deck: &Deck) -> Code {
    let image = &deck.image;
    let mut kept: BTreeSet<usize> =
        program.symbols.iter().flat_map(|symbol| symbol.cells()).collect();
    for instruction in &image.program {
        let fields = instruction.op.fields().into_iter().zip(instruction.fields);
        kept.extend(
            fields
                .filter(|(role, _)| *role == Field::Array)
                .flat_map(|(_, base)| image.reach(base.into())),
        );
    }
    let code = Code {
        variables: Vec::new(),
        labels: vec!["deck".into(); image.program.len() + 1],
        instructions: Vec::new(),
        cards: deck.cards.clone(),
        captions: Vec::new(),
        stack: None,
        block: kept.iter().map(|&address| deck.value(address)).collect(),
    };
    let kept = kept.into_iter().collect();
    let mut reader = Reader { deck, code, kept, views: HashMap::new(), span: Span::default() };
    for symbol in &program.symbols {
        let variable = reader.view(symbol.cells());
        let variable = &mut reader.code.variables[variable.0];
        (variable.name, variable.length, variable.role) =
            (symbol.name.clone(), symbol.length, symbol.role);
    }
    for (instruction, placed) in image.program[image.origin..].iter().zip(&program.code) {
        let address = placed.address;
        reader.span = placed.span;
        reader.emit(Tac::Label(LabelId(address)));
        match instruction.is_spoilt() {
            true => reader.emit(Tac::Stray(address as u16)),
            false => {
                let caption =
                    program.captions.get(&address).map(|_| CaptionId(reader.code.captions.len()));
                reader.code.captions.extend(program.captions.get(&address).cloned());
                reader.instruction(*instruction, caption);
            }
        }
    }
    reader.emit(Tac::Label(LabelId(image.program.len())));
    reader.code
}

struct Reader<'a> {
    deck: &'a Deck,
    code: Code,
    /// The deck's address for each cell of the block.
    kept: Vec<usize>,
    views: HashMap<Range<usize>, VarId>,
    span: Span,
}

impl Reader<'_> {
    fn emit(&mut self, tac: Tac) {
        self.code.instructions.push((tac, self.span));
    }

    /// A variable for these cells of the deck. Such variables may overlap.
    fn view(&mut self, cells: Range<usize>) -> VarId {
        *self.views.entry(cells.clone()).or_insert_with(|| {
            let home = Some(self.kept.partition_point(|&address| address < cells.start));
            self.code.variables.push(Variable {
                home,
                length: Some(cells.len()),
                ..Variable::scratch(String::new())
            });
            VarId(self.code.variables.len() - 1)
        })
    }

    fn cell(&mut self, address: u16) -> VarId {
        self.view(address.into()..usize::from(address) + 1)
    }

    fn value(&mut self, address: u16) -> Value {
        let cell = self.cell(address);
        self.check_if_large(address.into()..usize::from(address) + 1, cell);
        Value::Var(cell)
    }

    /// A value that was too large from the start faults when it is used.
    fn check_if_large(&mut self, cells: Range<usize>, variable: VarId) {
        if self.deck.image.data[cells].iter().any(|value| value.abs() >= INEXACT) {
            self.check(variable);
        }
    }

    fn check(&mut self, variable: VarId) {
        if self.deck.whole_division {
            self.emit(Tac::CheckExact(variable));
        }
    }

    fn instruction(
        &mut self,
        Instruction { op, fields: [x, y, z] }: Instruction,
        caption: Option<CaptionId>,
    ) {
        let whole = self.deck.whole_division;
        match op {
            Op::Move => {
                let tac = Tac::Move { from: self.value(x), to: self.cell(z) };
                self.emit(tac);
            }
            Op::Add => self.arithmetic(Arithmetic::Add, x, y, z),
            Op::Sub => self.arithmetic(Arithmetic::Subtract, x, y, z),
            Op::Mult => self.arithmetic(Arithmetic::Multiply, x, y, z),
            Op::Sqr => self.arithmetic(Arithmetic::Multiply, x, x, z),
            Op::Div => self.arithmetic(
                if whole { Arithmetic::Quotient } else { Arithmetic::Divide },
                x,
                y,
                z,
            ),
            Op::Sqrt => {
                let (of, to) = (self.value(x), self.cell(z));
                self.emit(Tac::Unary { op: Unary::Sqrt, of, to });
                if whole {
                    self.emit(Tac::Unary { op: Unary::Trunc, of: Value::Var(to), to });
                }
            }
            Op::Eq => self.branch(Relation::Equal, x, y, z),
            Op::Neq => self.branch(Relation::NotEqual, x, y, z),
            Op::Gteq => self.branch(Relation::GreaterOrEqual, x, y, z),
            Op::Lt => self.branch(Relation::Less, x, y, z),
            Op::Geta => {
                let ((array, index), to) = (self.element(x, y), self.cell(z));
                self.emit(Tac::Load { array, index, to });
                self.check_if_large(self.deck.image.reach(x.into()), to);
            }
            Op::Puta => {
                let (from, (array, index)) = (self.value(x), self.element(y, z));
                self.emit(Tac::Store { from, array, index });
            }
            Op::Loop => {
                let (left, to) = (self.value(x), self.cell(x));
                self.emit(Tac::Binary { op: Arithmetic::Add, left, right: Value::ONE, to });
                self.check(to);
                let is_inclusive = self.deck.image.loop_test == LoopTest::UpTo;
                self.branch(
                    if is_inclusive { Relation::LessOrEqual } else { Relation::Less },
                    x,
                    y,
                    z,
                );
            }
            Op::Labl => {}
            Op::Read => {
                let to = self.cell(z);
                self.emit(Tac::Read { to, caption });
            }
            Op::Prnt => {
                let value = self.value(x);
                self.emit(Tac::Print(value, caption));
            }
            Op::Stop => self.emit(Tac::Jump(LabelId(self.deck.image.program.len()))),
        }
    }

    fn arithmetic(&mut self, op: Arithmetic, x: u16, y: u16, z: u16) {
        let (left, right, to) = (self.value(x), self.value(y), self.cell(z));
        self.emit(Tac::Binary { op, left, right, to });
        if op != Arithmetic::Quotient {
            self.check(to);
        }
    }

    fn branch(&mut self, relation: Relation, x: u16, y: u16, z: u16) {
        let is_inside =
            (self.deck.image.origin..=self.deck.image.program.len()).contains(&z.into());
        if is_inside && x == y && relation == Relation::Equal {
            return self.emit(Tac::Jump(LabelId(z.into())));
        }
        let (left, right) = (self.value(x), self.value(y));
        if is_inside {
            return self.emit(Tac::Branch { relation, left, right, target: LabelId(z.into()) });
        }
        let skip = LabelId(self.code.labels.len());
        self.code.labels.push("skip".into());
        self.emit(Tac::Branch { relation: relation.negated(), left, right, target: skip });
        self.emit(Tac::Stray(z));
        self.emit(Tac::Label(skip));
    }

    /// All that an index can reach from `base`, and the index counted from the start of that.
    fn element(&mut self, base: u16, index: u16) -> (VarId, Value) {
        let reach = self.deck.image.reach(base.into());
        let (offset, index) = (usize::from(base) - reach.start, self.value(index));
        if offset == 0 {
            return (self.view(reach), index);
        }
        let existing = self.code.variables.iter().position(|variable| variable.home.is_none());
        let to = VarId(existing.unwrap_or_else(|| {
            self.code.variables.push(Variable::scratch("address".into()));
            self.code.variables.len() - 1
        }));
        self.emit(Tac::Binary {
            op: Arithmetic::Add,
            left: index,
            right: Value::whole(offset as i64),
            to,
        });
        (self.view(reach), Value::Var(to))
    }
}
