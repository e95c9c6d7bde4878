//! The pseudo-code back end: three-address code, with its constants made into variables.

use std::collections::{HashMap, HashSet};

use pippin_asm::pseudo::{Instruction, Listing, Operand, Variable, shorten_names};
use pippin_asm::{Line, Role, Span};
use pippin_vm::Number;
use pippin_vm::pseudo::{LoopTest, MEMORY, Op};

use crate::names::Names;
use crate::tac::{Code, Tac, Value};
use crate::tree::{Arithmetic, LabelId, Relation, VarId};

/// The listing, and for each of its lines the index of the instruction that it stands for.
///
/// Its first variables are the code's own, in order.
pub(crate) fn listing(code: &Code) -> (Listing, Vec<usize>) {
    let mut writer = Writer {
        code,
        listing: Listing::new(LoopTest::UpTo),
        names: Names::default(),
        cells: HashMap::new(),
        constants: HashMap::new(),
        labels: HashMap::new(),
        label_names: Names::default(),
    };
    writer.listing.whole_division = true;
    writer.listing.cards.clone_from(&code.cards);
    for (index, variable) in code.variables.iter().enumerate() {
        if variable.role == Role::Variable {
            writer.cell(VarId(index));
        }
    }
    let targets: HashSet<LabelId> =
        code.instructions.iter().filter_map(|(tac, _)| tac.target()).collect();
    let mut origins = Vec::new();
    for (index, &(tac, span)) in code.instructions.iter().enumerate() {
        if !matches!(tac, Tac::Label(label) if !targets.contains(&label)) {
            let instruction = writer.instruction(tac);
            writer.listing.code.extend(instruction.map(|instruction| Line::new(instruction, span)));
            origins.resize(writer.listing.code.len(), index);
        }
    }
    if writer.listing.variables.len().max(writer.listing.code.len()) <= MEMORY {
        shorten_names(&mut writer.listing);
    }
    (writer.listing, origins)
}

struct Writer<'a> {
    code: &'a Code,
    listing: Listing,
    names: Names,
    cells: HashMap<VarId, Operand>,
    constants: HashMap<Number, Operand>,
    labels: HashMap<LabelId, Operand>,
    label_names: Names,
}

impl Writer<'_> {
    /// `None` for an operation of another target's, which is never made for this one.
    fn instruction(&mut self, tac: Tac) -> Option<Instruction> {
        const NONE: Operand = Operand::None;
        let (op, fields) = match tac {
            Tac::Move { from, to } => (Op::Move, [self.value(from), NONE, self.cell(to)]),
            Tac::Binary { op, left, right, to } => {
                let op = match op {
                    Arithmetic::Add => Op::Add,
                    Arithmetic::Subtract => Op::Sub,
                    Arithmetic::Multiply => Op::Mult,
                    Arithmetic::Quotient => Op::Div,
                    _ => return None,
                };
                (op, [self.value(left), self.value(right), self.cell(to)])
            }
            Tac::Load { array, index, to } => {
                (Op::Geta, [self.cell(array), self.value(index), self.cell(to)])
            }
            Tac::Store { from, array, index } => {
                (Op::Puta, [self.value(from), self.cell(array), self.value(index)])
            }
            Tac::Read { to, .. } => (Op::Read, [NONE, NONE, self.cell(to)]),
            // The code cannot change itself, so a call leaves its number, and the way back asks for that.
            Tac::Link { link, number, .. } => {
                return self.instruction(Tac::Move { from: Value::whole(number as i64), to: link });
            }
            Tac::Return { back, is_last: true, .. } => return self.instruction(Tac::Jump(back)),
            Tac::Return { link, number, back, .. } => (
                Op::Eq,
                [self.cell(link), self.value(Value::whole(number as i64)), self.label(back)],
            ),
            // Nothing is stored, since nothing can be divided by zero.
            Tac::Fail(_, culprit) => {
                (Op::Div, [self.value(culprit), self.value(Value::ZERO), self.value(Value::ZERO)])
            }
            Tac::Print(value, _) => (Op::Prnt, [self.value(value), NONE, NONE]),
            Tac::Label(label) => (Op::Labl, [self.label(label), NONE, NONE]),
            // There is no plain jump, but a cell always equals itself.
            Tac::Jump(target) => {
                (Op::Eq, [self.value(Value::ZERO), self.value(Value::ZERO), self.label(target)])
            }
            Tac::Branch { relation, left, right, target } => {
                let (op, x, y) = match relation {
                    Relation::Equal => (Op::Eq, left, right),
                    Relation::NotEqual => (Op::Neq, left, right),
                    Relation::Less => (Op::Lt, left, right),
                    Relation::GreaterOrEqual => (Op::Gteq, left, right),
                    Relation::Greater => (Op::Lt, right, left),
                    Relation::LessOrEqual => (Op::Gteq, right, left),
                };
                (op, [self.value(x), self.value(y), self.label(target)])
            }
            Tac::Loop { counter, limit, target } => {
                (Op::Loop, [self.cell(counter), self.value(limit), self.label(target)])
            }
            Tac::Unary { .. } | Tac::Hypot { .. } | Tac::Test { .. } | Tac::Dot { .. } => {
                return None;
            }
            Tac::Push(_) | Tac::Pop(_) | Tac::CheckExact(_) | Tac::Stray(_) => return None,
        };
        Some(Instruction { op, fields })
    }

    fn declare(&mut self, name: &str, span: Span, describe: impl FnOnce(&mut Variable)) -> Operand {
        let mut variable = Variable::new(self.names.fresh(name), span);
        variable.long_name = Some(name.into());
        describe(&mut variable);
        let operand = Operand::Name(variable.name.clone());
        self.listing.variables.push(variable);
        operand
    }

    fn cell(&mut self, id: VarId) -> Operand {
        if !self.cells.contains_key(&id) {
            let own = &self.code.variables[id.0];
            let describe = |new: &mut Variable| (new.length, new.role) = (own.length, own.role);
            let operand = self.declare(&own.name, own.span, describe);
            self.cells.insert(id, operand);
        }
        self.cells[&id].clone()
    }

    /// A constant is a variable that nothing changes: K5 holds 5, and M5 holds −5.
    fn value(&mut self, value: Value) -> Operand {
        let number = match value {
            Value::Var(id) => return self.cell(id),
            Value::Const(number) => number,
        };
        if !self.constants.contains_key(&number) {
            let name = format!("{}{}", if number.is_negative() { 'M' } else { 'K' }, number.abs());
            // A large one must not be cut to a name such as K2, which would mislead.
            let name = if name.len() > 3 { "C".into() } else { name };
            let whole = number.whole().unwrap_or_default();
            let describe = |new: &mut Variable| {
                (new.value, new.role, new.long_name) = (whole, Role::Scratch, None);
            };
            let operand = self.declare(&name, Span::default(), describe);
            self.constants.insert(number, operand);
        }
        self.constants[&number].clone()
    }

    fn label(&mut self, label: LabelId) -> Operand {
        let name = || Operand::Name(self.label_names.fresh(&self.code.labels[label.0]));
        self.labels.entry(label).or_insert_with(name).clone()
    }
}
