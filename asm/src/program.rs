//! An assembled program for any machine.

use std::any::Any;

use pippin_vm::{Machine, Misfit, Number, Place, fortran, ibm650, pippin, pseudo};

use crate::Span;

/// An image, with the names and source places that make a run of it readable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// What the machine is loaded with.
    pub image: Image,
    /// The variable table.
    pub symbols: Vec<Symbol>,
    /// The label table: each name with its address.
    pub labels: Vec<(String, usize)>,
    /// The instructions, in the order in which they are listed.
    pub code: Vec<Placed>,
}

/// What one of the machines is loaded with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Image {
    /// PIPPIN's 256 bytes.
    Pippin(Box<pippin::Image>),
    /// A pseudo-code deck.
    Pseudo(Box<crate::pseudo::Deck>),
    /// The IBM 650's drum.
    Drum(Box<crate::ibm650::Drum>),
    /// FORTRAN statements.
    Fortran(Box<crate::fortran::Deck>),
}

/// A name for a cell, or for an array of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The name, or the address in digits if the cell has no other.
    pub name: String,
    /// The first cell.
    pub address: usize,
    /// The number of cells, for an array.
    pub length: Option<usize>,
    /// Whose cell it is.
    pub role: Role,
}

impl Symbol {
    /// The addresses that it covers.
    pub fn cells(&self) -> std::ops::Range<usize> {
        self.address..self.address + self.length.unwrap_or(1)
    }
}

/// Whose cell a symbol names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The programmer's.
    Variable,
    /// The compiler's: a temporary or a constant.
    Scratch,
    /// The machine's: it has a name, but the program does not use it.
    Spare,
}

/// An instruction at its address.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placed {
    /// Its address.
    pub address: usize,
    /// Its bits or digits.
    pub machine_code: String,
    /// Its symbolic form.
    pub text: String,
    /// The text that it was read or compiled from.
    pub span: Span,
}

impl Program {
    /// A machine loaded with this program, about to take its first step.
    pub fn machine(&self) -> Box<dyn Machine> {
        match &self.image {
            Image::Pippin(image) => Box::new(pippin::Pippin::new(image)),
            Image::Pseudo(deck) => Box::new(pseudo::Interpreter::new(&deck.image)),
            Image::Fortran(deck) => Box::new(fortran::Fortran::new(&deck.image)),
            Image::Drum(drum) => Box::new(ibm650::Ibm650::new(&drum.image)),
        }
    }

    /// Gives a cell its starting value.
    pub fn set(&mut self, address: usize, value: Number) -> Result<(), Misfit> {
        match &mut self.image {
            Image::Pippin(image) => image.memory[address % 256] = pippin::byte(value)? as u8,
            Image::Pseudo(deck) => {
                deck.image.data[address % pseudo::MEMORY] = pseudo::word(value)?;
                deck.decimals.retain(|decimal| decimal.address != address);
            }
            Image::Fortran(deck) => {
                let real = fortran::Real::from_number(value)?;
                deck.image.memory.get_mut(address).into_iter().for_each(|cell| *cell = real);
            }
            Image::Drum(drum) => {
                drum.image.drum[address % ibm650::DRUM] = drum.image.word(value)?;
                drum.given.insert(address % ibm650::DRUM);
            }
        }
        Ok(())
    }

    /// The input cards that came with the program.
    pub fn cards(&self) -> &[Number] {
        match &self.image {
            Image::Pseudo(deck) => &deck.cards,
            Image::Drum(drum) => &drum.cards,
            Image::Fortran(deck) => &deck.listing.cards,
            _ => &[],
        }
    }

    /// The instruction listed at an address.
    pub fn at(&self, address: usize) -> Option<&Placed> {
        self.code.iter().find(|placed| placed.address == address)
    }

    /// The instruction that `machine` will run next, even if the program has rewritten it.
    pub fn next_instruction(&self, machine: &dyn Machine) -> Option<Placed> {
        let address = machine.position();
        let listed = self.at(address);
        let span = listed.map(|listed| listed.span).unwrap_or_default();
        if let Some(machine) = (machine as &dyn Any).downcast_ref::<pippin::Pippin>() {
            let machine_code = crate::pippin::bits(machine.fetch());
            let text = match listed.filter(|listed| listed.machine_code == machine_code) {
                Some(listed) => listed.text.clone(),
                None => crate::pippin::describe(machine.fetch(), self),
            };
            return Some(Placed { address, machine_code, text, span });
        }
        if let Some(machine) = (machine as &dyn Any).downcast_ref::<ibm650::Ibm650>()
            && usize::from(machine.fetch().0) == address
        {
            use crate::ibm650::{Use, describe};
            let (cell, word_at) = (address as u16, |cell| machine.at(cell));
            let usage = if machine.fetch().1 { Use::Order } else { Use::Instruction };
            let (machine_code, text) =
                (format!("{:#}", word_at(cell)?), describe(cell, Some(usage), word_at, self));
            // A routine has no line of its own: it works for the order that called it.
            let caller = || Some(self.at(machine.order_counter()?.into())?.span);
            let span = if span.is_empty() { caller().unwrap_or(span) } else { span };
            return Some(Placed { address, machine_code, text, span });
        }
        listed.cloned()
    }

    /// The symbols that `name` could mean. Case matters only to tell two names apart, and a
    /// variable of the programmer's hides a cell of the compiler's.
    pub fn find(&self, name: &str) -> Vec<&Symbol> {
        let upper = name.to_uppercase();
        let rank = |symbol: &Symbol| (symbol.role != Role::Variable, symbol.name != name);
        let mut found: Vec<_> =
            self.symbols.iter().filter(|symbol| symbol.name.to_uppercase() == upper).collect();
        let best = found.iter().map(|symbol| rank(symbol)).min();
        found.retain(|symbol| Some(rank(symbol)) == best);
        found
    }

    /// Whether a cell belongs to one of the programmer's variables.
    pub fn is_variable(&self, address: usize) -> bool {
        self.symbols
            .iter()
            .any(|symbol| symbol.role == Role::Variable && symbol.cells().contains(&address))
    }

    /// What a person would call a place: `W`, `a[2]`, `ACC`, or its address.
    pub fn name_of(&self, place: Place) -> String {
        let Place::Cell(address) = place else { return "ACC".into() };
        match self.symbols.iter().find(|symbol| symbol.cells().contains(&address)) {
            Some(symbol) if symbol.length.is_none() => symbol.name.clone(),
            Some(symbol) if let Image::Fortran(deck) = &self.image => {
                deck.element_name(&symbol.name, address - symbol.address)
            }
            Some(symbol) => format!("{}[{}]", symbol.name, address - symbol.address),
            None if matches!(self.image, Image::Drum(_)) && address == usize::from(ibm650::K) => {
                "K".into()
            }
            None => self.address_text(address),
        }
    }

    /// An address as this machine's listings write it.
    pub fn address_text(&self, address: usize) -> String {
        match self.image {
            Image::Drum(_) => format!("{address:04}"),
            _ => format!("{address:03}"),
        }
    }

    /// How many instructions the program has. A label is not one.
    pub fn instructions(&self) -> usize {
        match &self.image {
            Image::Pippin(image) => image.instructions,
            Image::Drum(drum) => drum.instructions,
            Image::Fortran(deck) => deck.image.statements.len(),
            Image::Pseudo(deck) => {
                deck.image.program.iter().filter(|i| i.op != pseudo::Op::Labl).count()
            }
        }
    }
}
