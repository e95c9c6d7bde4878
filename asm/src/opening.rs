//! Opening stores: the constants that a program puts in its inputs before it begins its work.
//!
//! Homework usually begins `LOD #48`, `STO W`. To try it on other inputs, such a store must give way.

use std::collections::HashSet;
use std::ops::Range;

use pippin_vm::{fortran, pippin, pseudo};

use crate::{Image, Program};

/// A store of a constant into an input that has not been read yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpeningStore {
    /// The input's address.
    pub cell: usize,
    /// The instructions that serve only this store, by their indices in the program's code.
    pub code: Range<usize>,
}

impl Program {
    /// Makes each opening store into one of the `inputs` use the value that is there already.
    pub fn disarm_opening_stores(&mut self, inputs: &[usize]) -> Vec<OpeningStore> {
        match &mut self.image {
            Image::Pippin(image) => in_pippin(image, inputs),
            Image::Pseudo(deck) => in_deck(&mut deck.image, inputs),
            Image::Fortran(deck) => in_fortran(&mut deck.image, inputs),
            _ => Vec::new(),
        }
    }
}

fn in_pippin(image: &mut pippin::Image, inputs: &[usize]) -> Vec<OpeningStore> {
    use pippin::{Instruction, Op};
    let code = image.decoded();
    let is_target =
        |index: usize| code.iter().any(|i| i.op.jumps() && usize::from(i.operand) == 2 * index);
    let is_fixed = |cell: u8| {
        !inputs.contains(&cell.into()) && !code.iter().any(|i| i.op == Op::Sto && i.operand == cell)
    };
    let (mut stores, mut used) = (Vec::<OpeningStore>::new(), HashSet::new());
    // While the accumulator holds a constant: the first instruction that serves nothing else.
    let mut constant = None;
    for (index, &Instruction { op, immediate, operand }) in code.iter().enumerate() {
        let cell = usize::from(operand);
        let opens = op == Op::Sto && inputs.contains(&cell) && !used.contains(&cell);
        let mut load_input =
            |at: usize| image.memory[2 * at..][..2].copy_from_slice(&[Op::Lod as u8, operand]);
        if is_target(index) || op.jumps() || op == Op::Hlt {
            // A loop may begin with the store itself. Then it is the load before it that gives way.
            if opens && constant.is_some_and(|first| first < index) {
                load_input(index - 1);
                stores.push(OpeningStore { cell, code: index - 1..index });
            }
            break;
        }
        match (op, constant) {
            (Op::Sto, Some(first)) if opens => {
                load_input(index);
                // Of `X = Y = 0; X = 10`, only the last store is the input's. The first leaves Y its 0.
                if let Some(earlier) = stores.iter().rfind(|earlier| earlier.cell == cell) {
                    image.memory[2 * earlier.code.end - 2..][..2]
                        .copy_from_slice(&[Op::Nop as u8, 0]);
                }
                stores.push(OpeningStore { cell, code: first..index + 1 });
                constant = Some(index + 1);
                continue;
            }
            (Op::Sto, _) => constant = constant.and(Some(index + 1)),
            (Op::Lod, _) => constant = (immediate || is_fixed(operand)).then_some(index),
            (Op::Nop, _) => {}
            // The handout makes a negative constant with `MUL #-1`.
            (Op::Mul, Some(first)) if immediate && operand as i8 == -1 && first < index => {}
            _ => constant = None,
        }
        if op.has_operand() && !immediate {
            used.insert(cell);
        }
    }
    stores
}

fn in_deck(image: &mut pseudo::Image, inputs: &[usize]) -> Vec<OpeningStore> {
    use pseudo::{Field, Op};

    let written: Vec<Range<usize>> = image.program.iter().map(|i| image.written(*i)).collect();
    let jumps = image.program.iter().enumerate().filter(|(_, i)| i.op.fields()[2] == Field::Target);
    let end =
        jumps.map(|(index, jump)| index.min(jump.fields[2].into())).min().unwrap_or(usize::MAX);
    let (mut stores, mut used) = (Vec::new(), HashSet::new());
    for (index, instruction) in image.program.iter_mut().enumerate().take(end) {
        let [from, _, cell] = instruction.fields.map(usize::from);
        let is_fixed =
            !inputs.contains(&from) && !written.iter().any(|cells| cells.contains(&from));
        if instruction.op == Op::Move && is_fixed && inputs.contains(&cell) && !used.contains(&cell)
        {
            instruction.fields[0] = instruction.fields[2];
            stores.push(OpeningStore { cell, code: index..index + 1 });
        } else {
            let fields = instruction.op.fields().into_iter().zip(instruction.fields);
            used.extend(
                fields.filter(|(role, _)| *role == Field::Cell).map(|(_, cell)| usize::from(cell)),
            );
        }
    }
    stores
}

/// Here the opening is just the run of assignments of constants with which the program begins.
fn in_fortran(image: &mut fortran::Image, inputs: &[usize]) -> Vec<OpeningStore> {
    use fortran::{Action, Expr};
    let entries = |statement: &fortran::Statement| {
        let jumps = match &statement.action {
            Action::GoTo(target) => std::slice::from_ref(target),
            Action::Computed(targets, _) => targets,
            Action::If(_, targets) => targets,
            _ => &[],
        };
        jumps
            .iter()
            .copied()
            .chain(statement.closes.iter().map(|ending| ending.body.saturating_sub(1)))
            .min()
    };
    let end = image.statements.iter().filter_map(entries).min().unwrap_or(usize::MAX);
    let mut stores = Vec::new();
    for (index, statement) in image.statements.iter_mut().enumerate().take(end) {
        let Action::Assign(place, value) = &mut statement.action else { break };
        if !matches!(
            if let Expr::Negate(size) = value { &**size } else { &*value },
            Expr::Number(_)
        ) {
            break;
        }
        if place.shape.is_empty() && inputs.contains(&place.address) {
            *value = Expr::Variable(place.clone());
            stores.push(OpeningStore { cell: place.address, code: index..index + 1 });
        }
    }
    stores
}
