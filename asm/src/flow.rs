//! What each instruction reads, writes and jumps to, in the same terms for every machine.
//!
//! The drum has no such account: its programs make their instructions as they run.

use std::collections::BTreeSet;
use std::ops::Range;

use pippin_vm::{Place, fortran, pippin, pseudo};

use crate::{Image, Placed, Program};

/// What one instruction may do.
#[derive(Default)]
pub(crate) struct Effect {
    pub(crate) address: usize,
    /// The cells that it may read, and those that it may write. An index widens one to its array.
    pub(crate) reads: Vec<Range<usize>>,
    pub(crate) writes: Vec<Range<usize>>,
    pub(crate) reads_accumulator: bool,
    /// The one place that it sets, if the value comes only from what it reads.
    pub(crate) result: Option<Place>,
    /// The instructions to which it may jump, by their indices.
    pub(crate) jumps: Vec<usize>,
    /// Whether it never goes on to the next instruction.
    pub(crate) breaks_off: bool,
    pub(crate) reads_card: bool,
    pub(crate) prints: bool,
}

impl Program {
    pub(crate) fn effects(&self) -> Option<Vec<Effect>> {
        Some(match &self.image {
            Image::Pippin(image) => {
                image.decoded().into_iter().enumerate().map(of_pippin).collect()
            }
            Image::Pseudo(deck) => {
                (0..deck.image.program.len()).map(|at| of_deck(&deck.image, at)).collect()
            }
            Image::Fortran(deck) => {
                deck.image.statements.iter().enumerate().map(of_fortran).collect()
            }
            Image::Drum(_) => return None,
        })
    }

    /// Whether it has an instruction that may read a card.
    pub fn may_read_cards(&self) -> bool {
        self.effects().is_none_or(|effects| effects.iter().any(|effect| effect.reads_card))
    }

    /// Whether it has an instruction that may print.
    pub fn may_print(&self) -> bool {
        self.effects().is_none_or(|effects| effects.iter().any(|effect| effect.prints))
    }

    /// The cells in which it can be seen to store.
    pub fn stored_cells(&self) -> BTreeSet<usize> {
        let effects = self.effects().unwrap_or_default();
        let ranges: BTreeSet<_> = effects
            .iter()
            .flat_map(|effect| &effect.writes)
            .map(|cells| (cells.start, cells.end))
            .collect();
        ranges.into_iter().flat_map(|(start, end)| start..end).collect()
    }

    /// The first instruction that does some work, and that no run can come to.
    pub fn unreachable_code(&self) -> Option<&Placed> {
        let effects = self.effects()?;
        let (mut is_reached, mut pending) = (vec![false; effects.len()], vec![0]);
        while let Some(index) = pending.pop() {
            if index < effects.len() && !std::mem::replace(&mut is_reached[index], true) {
                pending.extend(&effects[index].jumps);
                pending.extend((!effects[index].breaks_off).then_some(index + 1));
            }
        }
        let does_work =
            |effect: &Effect| effect.result.is_some() || effect.reads_card || effect.prints;
        let (effect, _) = effects
            .iter()
            .zip(is_reached)
            .find(|(effect, reached)| !reached && does_work(effect))?;
        self.at(effect.address)
    }
}

fn one(cell: usize) -> Range<usize> {
    cell..cell + 1
}

fn of_pippin((index, instruction): (usize, pippin::Instruction)) -> Effect {
    use pippin::Op::*;
    let pippin::Instruction { op, immediate, operand } = instruction;
    let (operand, mut effect) = (usize::from(operand), Effect::default());
    effect.address = 2 * index;
    effect.reads.extend((op.reads_operand() && !immediate).then(|| one(operand)));
    effect.writes.extend((op == Sto).then(|| one(operand)));
    effect.jumps.extend(op.jumps().then_some(operand / 2));
    effect.breaks_off = matches!(op, Jmp | Hlt);
    (effect.reads_accumulator, effect.result) = match op {
        Add | Sub | Mul | Div | And | Not => (true, Some(Place::Accumulator)),
        Lod | Cpz | Cpl => (false, Some(Place::Accumulator)),
        Sto => (true, Some(Place::Cell(operand))),
        Jmz => (true, None),
        Jmp | Nop | Hlt => (false, None),
    };
    effect
}

fn of_deck(image: &pseudo::Image, address: usize) -> Effect {
    use pseudo::Op::*;
    let instruction = image.program[address];
    let (op, [x, y, z]) = (instruction.op, instruction.fields.map(usize::from));
    let (reads, result) = match op {
        Move | Sqr | Sqrt => (vec![one(x)], Some(z)),
        Add | Sub | Mult | Div => (vec![one(x), one(y)], Some(z)),
        Geta => (vec![image.reach(x), one(y)], Some(z)),
        Eq | Neq | Gteq | Lt | Loop => (vec![one(x), one(y)], None),
        Puta => (vec![one(x), one(z)], None),
        Prnt => (vec![one(x)], None),
        Labl | Read | Stop => (Vec::new(), None),
    };
    Effect {
        address,
        reads,
        writes: vec![image.written(instruction)],
        reads_accumulator: false,
        result: result.map(Place::Cell),
        jumps: Vec::from_iter((op.fields()[2] == pseudo::Field::Target).then_some(z)),
        breaks_off: op == Stop || matches!(op, Eq | Gteq) && x == y,
        reads_card: op == Read,
        prints: op == Prnt,
    }
}

fn of_fortran((address, statement): (usize, &fortran::Statement)) -> Effect {
    use fortran::Action::*;
    let mut effect = Effect { address, ..Effect::default() };
    let (places, values): (Vec<&fortran::Reference>, Vec<&fortran::Expr>) = match &statement.action
    {
        Assign(place, value) => (vec![place], vec![value]),
        Do(counter, first, step) => (vec![counter], vec![first, step]),
        Read(places) => (places.iter().collect(), Vec::new()),
        Print(items) => (Vec::new(), items.iter().collect()),
        Computed(_, value) | If(value, _) => (Vec::new(), vec![value]),
        GoTo(_) | Continue | Pause | Stop => Default::default(),
    };
    let subscripts = places.iter().flat_map(|place| &place.subscripts);
    subscripts.chain(values).for_each(|value| add_reads(value, &mut effect.reads));
    effect.writes = places.into_iter().map(cells).collect();
    match &statement.action {
        Assign(..) => {
            let cell = effect.writes.first().filter(|cells| cells.len() == 1);
            effect.result = cell.map(|cells| Place::Cell(cells.start));
        }
        GoTo(target) => (effect.jumps, effect.breaks_off) = (vec![*target], true),
        Computed(targets, _) => (effect.jumps, effect.breaks_off) = (targets.clone(), true),
        If(_, targets) => (effect.jumps, effect.breaks_off) = (targets.to_vec(), true),
        Stop => effect.breaks_off = true,
        Read(_) => effect.reads_card = true,
        Print(_) => effect.prints = true,
        Do(..) | Continue | Pause => {}
    }
    effect.jumps.extend(statement.closes.iter().map(|ending| ending.body));
    effect
}

fn add_reads(value: &fortran::Expr, reads: &mut Vec<Range<usize>>) {
    match value {
        fortran::Expr::Number(_) => {}
        fortran::Expr::Variable(reference) => {
            reads.push(cells(reference));
            reference.subscripts.iter().for_each(|subscript| add_reads(subscript, reads));
        }
        fortran::Expr::Negate(operand) => add_reads(operand, reads),
        fortran::Expr::Binary(_, left, right) => {
            add_reads(left, reads);
            add_reads(right, reads);
        }
    }
}

/// One element if the subscripts are plain numbers, and otherwise the whole array.
fn cells(fortran::Reference { address, shape, subscripts }: &fortran::Reference) -> Range<usize> {
    let offset = subscripts.iter().zip(shape).rev().try_fold(0, |offset, (subscript, &size)| {
        let fortran::Expr::Number(number) = subscript else { return None };
        let index = usize::try_from(number.to_number().whole()? - 1).ok()?;
        (index < size).then_some(offset * size + index)
    });
    match offset.filter(|_| !subscripts.is_empty()) {
        Some(offset) => one(address + offset),
        None => *address..address + shape.iter().product::<usize>(),
    }
}
