//! Gives every word its cell: the orders, the instructions aside, the constants, the variables.

use std::collections::{HashMap, HashSet};

use pippin_asm::ibm650::{Entry, Listing};
use pippin_asm::{Line, Role, Span, Symbol};
use pippin_vm::ibm650::{COUNTER, FIRST_FREE, Word};

use super::{Address, Lowered, Symbolic, optimal};
use crate::tac::Code;
use crate::tree::VarId;

/// The cells between the 1954 routine and the cells that cards are read into.
pub(crate) const ROOM: usize = 1951 - FIRST_FREE as usize;

/// Stands for the block that holds a deck's data.
const BLOCK: Address = Address::Named("");

/// Some consecutive cells that the program needs.
struct Piece {
    address: Address,
    length: usize,
    /// Whether it is one cell that can be anywhere.
    is_movable: bool,
}

/// The listing, whose first line sets the order counter and whose next are the lowered words, and
/// how many cells are left over. The words lie one after another, unless they are to be `placed`.
///
/// If it does not fit, the error has the words of code and of data.
pub(crate) fn lay_out(
    lowered: &Lowered,
    code: &Code,
    placed: bool,
) -> Result<(Listing, usize), (usize, usize)> {
    let (slots, pieces) = (&lowered.slots, pieces(lowered, code));
    let needed: usize = pieces.iter().map(|piece| piece.length).sum();
    let too_many = (slots.len(), needed - slots.len());
    let spare = ROOM.checked_sub(needed).ok_or(too_many)?;

    let (free, in_line): (Vec<_>, Vec<_>) =
        pieces.iter().partition(|piece| placed && piece.is_movable);
    let (mut cells, mut next) = (Cells { lowered, code, firsts: HashMap::new() }, FIRST_FREE);
    for piece in in_line {
        cells.firsts.insert(piece.address, next);
        next += piece.length as u16;
    }
    if placed {
        let free: Vec<Address> = free.iter().map(|piece| piece.address).collect();
        let area = (next..FIRST_FREE + ROOM as u16).collect();
        let chosen =
            optimal::choose(lowered, &free, area, |address| cells.of(address)).ok_or(too_many)?;
        cells.firsts.extend(free.into_iter().zip(chosen));
    }

    let line = |address: u16, word, span| Line::new(Entry { address, word }, span);
    let mut listing = Listing::default();
    listing.words.push(line(COUNTER, Word::counter(FIRST_FREE), Span::default()));
    for (index, slot) in slots.iter().enumerate() {
        let Symbolic { negative, code, first, second } = slot.word;
        let word = Word::from_fields(negative, code, cells.of(first), cells.of(second));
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
            .push(Line { comment, ..line(cells.of(Address::Slot(index)), word, slot.span) });
    }

    let mut data = Vec::new();
    for (address, (name, word)) in
        pieces.iter().filter_map(|piece| Some((cells.of(piece.address), constant(piece.address)?)))
    {
        listing.symbols.push(Symbol {
            name,
            address: address.into(),
            length: None,
            role: Role::Scratch,
        });
        data.push((address, word));
    }
    data.extend(
        (cells.of(BLOCK)..)
            .zip(code.block.iter().map(|&value| Word::from_number(value).unwrap_or_default())),
    );
    listing.words.extend(
        data.into_iter()
            .filter(|(_, word)| *word != Word::ZERO)
            .map(|(address, word)| line(address, word, Span::default())),
    );
    for (index, variable) in
        code.variables.iter().enumerate().filter(|(_, own)| !own.name.is_empty())
    {
        let address = cells.of(Address::Cell(VarId(index), 0)).into();
        listing.symbols.push(Symbol {
            name: variable.name.clone(),
            address,
            length: variable.length,
            role: variable.role,
        });
    }
    listing.symbols.sort_by_key(|symbol| symbol.role != Role::Variable);
    Ok((listing, spare))
}

/// The name and the word of a constant, or of a working cell of the routines.
fn constant(address: Address) -> Option<(String, Word)> {
    match address {
        Address::Number(number) => {
            Some((number.to_string(), Word::from_number(number).unwrap_or_default()))
        }
        Address::Digits(digits) => Some((format!("={digits}"), Word::new(false, digits))),
        Address::Named(name) if address != BLOCK => Some((name.into(), Word::ZERO)),
        _ => None,
    }
}

/// All that needs cells, in the order in which it gets them.
fn pieces(lowered: &Lowered, code: &Code) -> Vec<Piece> {
    let single = |address, is_movable| Piece { address, length: 1, is_movable };
    let slots = lowered.slots.iter().enumerate();
    let mut pieces: Vec<Piece> =
        slots.map(|(index, slot)| single(Address::Slot(index), !slot.among_orders)).collect();
    pieces.sort_by_key(|piece| piece.is_movable);

    let mut met = HashSet::new();
    let addresses = lowered.slots.iter().flat_map(|slot| [slot.word.first, slot.word.second]);
    let constants = addresses.filter(|&address| {
        met.insert(address) && constant(address).is_some() && lowered.slot_of(address).is_none()
    });
    pieces.extend(constants.map(|address| single(address, true)));
    pieces.push(Piece { address: BLOCK, length: code.block.len(), is_movable: false });
    for (index, variable) in code.variables.iter().enumerate() {
        let address = Address::Cell(VarId(index), 0);
        if variable.home.is_none() && lowered.slot_of(address).is_none() {
            pieces.push(Piece {
                address,
                length: variable.length.unwrap_or(1),
                is_movable: variable.length.is_none(),
            });
        }
    }
    pieces
}

struct Cells<'a> {
    lowered: &'a Lowered,
    code: &'a Code,
    /// Each piece's first cell.
    firsts: HashMap<Address, u16>,
}

impl Cells<'_> {
    fn of(&self, address: Address) -> u16 {
        match self.lowered.slot_of(address).map_or(address, Address::Slot) {
            Address::Fixed(address) => address,
            // A deck's variables lie within the block of its data.
            Address::Cell(variable, offset) => match self.code.variables[variable.0].home {
                Some(home) => self.firsts[&BLOCK] + (home + offset) as u16,
                None => self.firsts[&Address::Cell(variable, 0)] + offset as u16,
            },
            address => self.firsts[&address],
        }
    }
}
