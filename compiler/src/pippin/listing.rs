//! Gives cells and labels the names that the listing shows.

use std::collections::{HashMap, HashSet};

use pippin_asm::pippin::{Instruction, Listing, Operand, STANDARD_CELLS, standard_address};
use pippin_asm::{Label, Line, Role, Span};

use super::{Arg, Code};
use crate::names::Names;
use crate::tree::{Tree, VarId};

/// The listing, each variable's cell in it by [`VarId`], and each label's name.
pub(crate) fn listing(code: &Code, tree: &Tree) -> (Listing, Vec<String>, Vec<String>) {
    let number = |((_, arg), _): &((_, Arg), Span)| if let Arg::Temp(n) = arg { *n } else { 0 };
    let cells = cell_names(tree, code.instructions.iter().map(number).max().unwrap_or(0));
    let mut listing = Listing::default();
    let labels = label_names(code, &mut listing);
    for &((op, arg), span) in &code.instructions {
        let operand = match arg {
            Arg::None => Operand::None,
            Arg::Value(value) => Operand::Value(value),
            Arg::Var(variable) => Operand::Name(cells[variable.0].clone()),
            Arg::Temp(number) => Operand::Name(format!("T{number}")),
            Arg::Label(label) => Operand::Name(labels[label.0].clone()),
        };
        listing.code.push(Line::new(Instruction { op, operand }, span));
    }
    for (index, repair) in &code.repairs {
        listing.code[*index].comment = Some(format!("repair: {}", repair.remedy()));
    }

    // A reader of the listing must be told of a variable that the code hides or never mentions.
    let mentioned: HashSet<VarId> = (code.instructions.iter())
        .filter_map(
            |((_, arg), _)| if let Arg::Var(variable) = arg { Some(*variable) } else { None },
        )
        .collect();
    let mut spellings = HashMap::<String, usize>::new();
    for variable in &tree.variables {
        *spellings.entry(variable.name.to_uppercase()).or_default() += 1;
    }
    let own = tree
        .variables
        .iter()
        .zip(&cells)
        .enumerate()
        .filter(|(_, (own, _))| own.role == Role::Variable);
    for (index, (variable, cell)) in own {
        let upper = variable.name.to_uppercase();
        if upper != cell.to_uppercase()
            || spellings[&upper] > 1
            || !mentioned.contains(&VarId(index))
        {
            listing.names.push((variable.name.clone(), Operand::Name(cell.clone())));
        }
    }
    (listing, cells, labels)
}

/// How many variables need a cell besides the machine's own.
pub(crate) fn extra_cells(tree: &Tree) -> usize {
    cell_names(tree, 0).iter().filter(|cell| standard_address(cell).is_none()).count()
}

/// `w`, `x`, `y` and `z` in either case are the machine's own cells. A clash gets a cell of its own.
fn cell_names(tree: &Tree, temporaries: usize) -> Vec<String> {
    let mut names = Names::default();
    for number in 1..=temporaries.max(4) {
        names.fresh(&format!("T{number}"));
    }
    let mut order: Vec<usize> = (0..tree.variables.len()).collect();
    order.sort_by_key(|&index| !STANDARD_CELLS.contains(&&*tree.variables[index].name));
    let mut cells = vec![String::new(); order.len()];
    for index in order {
        let cell = names.fresh(&tree.variables[index].name);
        cells[index] = if standard_address(&cell).is_some() { cell.to_uppercase() } else { cell };
    }
    cells
}

/// Labels are numbered as they were made. Those on one instruction share the last one's name.
fn label_names(code: &Code, listing: &mut Listing) -> Vec<String> {
    let mut owners: Vec<_> = code.marks.chunk_by(|a, b| a.1 == b.1).collect();
    owners.sort_by_key(|marks| marks[marks.len() - 1].0.0);
    let (mut names, mut labels) = (Names::default(), vec![String::new(); code.labels.len()]);
    for marks in owners {
        let (owner, index) = marks[marks.len() - 1];
        let name = names.fresh(&code.labels[owner.0]);
        marks.iter().for_each(|(label, _)| labels[label.0].clone_from(&name));
        listing.labels.push(Label { name, index, span: Span::default() });
    }
    listing.labels.sort_by_key(|label| label.index);
    labels
}
