//! Gives every word its cell: the orders, the instructions aside, the constants, the variables.

use std::collections::HashMap;

use pippin_asm::ibm650::{Entry, Listing};
use pippin_asm::{Line, Role, Span, Symbol};
use pippin_vm::ibm650::{COUNTER, FIRST_FREE, Word};

use super::{Address, Lowered, Symbolic};
use crate::tac::Code;

/// The cells between the 1954 routine and the cells that cards are read into.
pub(crate) const ROOM: usize = 1951 - FIRST_FREE as usize;

/// The listing, whose first line sets the order counter and whose next are the lowered words.
///
/// If it does not fit, the error has the words of code and of data.
pub(crate) fn lay_out(lowered: &Lowered, code: &Code) -> Result<Listing, (usize, usize)> {
    let slots = &lowered.slots;
    let mut cells = Cells { at: HashMap::new(), next: FIRST_FREE.into(), symbols: Vec::new() };
    for among_orders in [true, false] {
        for (index, slot) in
            slots.iter().enumerate().filter(|(_, slot)| slot.among_orders == among_orders)
        {
            let address = cells.take(Address::Slot(index), 1);
            cells.at.extend(slot.label.map(|label| (Address::Named(label), address)));
        }
    }
    for (label, slot) in &lowered.labels {
        cells.at.insert(Address::Label(*label), cells.at[&Address::Slot(*slot)]);
    }
    for (link, slot) in &lowered.exits {
        cells.at.insert(Address::Cell(*link, 0), cells.at[&Address::Slot(*slot)]);
    }
    let mut data = Vec::new();
    for address in slots.iter().flat_map(|slot| [slot.word.first, slot.word.second]) {
        let (name, word) = match address {
            _ if cells.at.contains_key(&address) => continue,
            Address::Number(number) => {
                (number.to_string(), Word::from_number(number).unwrap_or_default())
            }
            Address::Digits(digits) => (format!("={digits}"), Word::new(false, digits)),
            Address::Named(name) => (name.into(), Word::ZERO),
            _ => continue,
        };
        let address = cells.take(address, 1);
        cells.symbols.push(Symbol { name, address, length: None, role: Role::Scratch });
        data.extend((word != Word::ZERO).then_some((address, word)));
    }
    let homes = cells.place_variables(code, &mut data);
    let needed = cells.next - usize::from(FIRST_FREE);
    if needed > ROOM {
        return Err((slots.len(), needed - slots.len()));
    }

    let resolve = |address| match address {
        Address::Fixed(address) => address,
        Address::Cell(variable, offset) => (homes[variable.0] + offset) as u16,
        _ => cells.at[&address] as u16,
    };
    let line = |address: u16, word, span| Line::new(Entry { address, word }, span);
    let mut listing = Listing::default();
    listing.words.push(line(COUNTER, Word::counter(FIRST_FREE), Span::default()));
    for (index, slot) in slots.iter().enumerate() {
        let Symbolic { negative, code, first, second } = slot.word;
        let word = Word::from_fields(negative, code, resolve(first), resolve(second));
        let called =
            if let Address::Named(name) = second { Some(format!("then {name}")) } else { None };
        let remarks = [
            slot.label.map(|label| format!("here is {label}")),
            slot.remark.map(String::from),
            called,
        ];
        let comment = remarks.into_iter().flatten().reduce(|a, b| format!("{a}; {b}"));
        listing
            .words
            .push(Line { comment, ..line(resolve(Address::Slot(index)), word, slot.span) });
    }
    listing.words.extend(
        data.into_iter().map(|(address, word)| line(address as u16, word, Span::default())),
    );
    listing.symbols = cells.symbols;
    listing.symbols.sort_by_key(|symbol| symbol.role != Role::Variable);
    Ok(listing)
}

struct Cells {
    at: HashMap<Address, usize>,
    next: usize,
    symbols: Vec<Symbol>,
}

impl Cells {
    fn take(&mut self, address: Address, length: usize) -> usize {
        self.at.insert(address, self.next);
        self.next += length;
        self.next - length
    }

    /// Each variable's first cell. A deck's variables lie within the block of its data.
    fn place_variables(&mut self, code: &Code, data: &mut Vec<(usize, Word)>) -> Vec<usize> {
        let block = self.take(Address::Fixed(0), code.block.len());
        let words = code.block.iter().map(|&value| Word::from_number(value).unwrap_or_default());
        data.extend((block..).zip(words).filter(|(_, word)| *word != Word::ZERO));
        let place = |(index, variable): (usize, &crate::tac::Variable)| {
            let cell = Address::Cell(crate::tree::VarId(index), 0);
            let home = variable.home.map(|offset| block + offset).or(self.at.get(&cell).copied());
            let address = home.unwrap_or_else(|| self.take(cell, variable.length.unwrap_or(1)));
            let (name, length, role) = (variable.name.clone(), variable.length, variable.role);
            self.symbols.extend((!name.is_empty()).then_some(Symbol {
                name,
                address,
                length,
                role,
            }));
            address
        };
        code.variables.iter().enumerate().map(place).collect()
    }
}
