//! Goes through SOAP's lines once, obeys the pseudo-operations, and finds the cell that each address means.

use std::collections::{BTreeSet, HashMap};

use pippin_vm::ibm650::{DRUM, Op, Order, Word};

use super::super::placement::Cell;
use super::line::{Address, Field, Line, Operation, Pseudo};
use super::problems::SoapProblem as Problem;
use crate::{Diagnostics, Span, nearest};

/// A word whose cells may be still to be chosen.
pub(super) struct Symbolic<'a> {
    pub(super) line: Line<'a>,
    pub(super) code: u8,
    pub(super) at: Cell,
    pub(super) data: Cell,
    pub(super) next: Cell,
}

impl Symbolic<'_> {
    /// Its operation, if it is written as an instruction.
    pub(super) fn op(&self) -> Option<Op> {
        if let Operation::Named(op) = self.line.operation { Some(op) } else { None }
    }

    /// Whether it is written with a minus, an order's code and two addresses.
    pub(super) fn is_order(&self) -> bool {
        let is_written =
            matches!(self.line.operation, Operation::Code(_)) && !self.line.data.text.is_empty();
        is_written && self.line.is_negative && Order::from_code(self.code).is_some()
    }
}

#[derive(Default)]
pub(super) struct Assembled<'a> {
    pub(super) words: Vec<Symbolic<'a>>,
    pub(super) names: Vec<(Field<'a>, Cell)>,
    /// The reserved cells, as they stand between one `BLA` and the next.
    pub(super) reservations: Vec<BTreeSet<u16>>,
    /// For each free cell, which of those holds for it.
    pub(super) free_cells: Vec<usize>,
    /// The cells of the regions.
    pub(super) region_cells: BTreeSet<u16>,
}

#[derive(Default)]
struct Assembler<'a> {
    out: Assembled<'a>,
    symbols: HashMap<String, Cell>,
    regions: HashMap<char, u16>,
    reserved: BTreeSet<u16>,
    heading: Option<char>,
    relocation: u16,
    /// The cell of the last blank address, which the next blank location takes.
    blank: Option<Cell>,
    /// The problems that do not stop a line from being assembled.
    doubts: Vec<Failed<'a>>,
}

type Failed<'a> = (Span, Problem<'a>);

pub(super) fn assemble<'a>(lines: &[Line<'a>], report: &mut Diagnostics) -> Assembled<'a> {
    let mut assembler = Assembler::default();
    for line in lines {
        let done = match line.operation {
            Operation::Named(op) => assembler.word(*line, op as u8),
            Operation::Code(code) => assembler.word(*line, code),
            Operation::Pseudo(pseudo) => assembler.obey(pseudo, *line),
        };
        done.unwrap_or_else(|(span, problem)| report.add(span, problem));
    }
    assembler.doubts.into_iter().for_each(|(span, problem)| report.add(span, problem));
    assembler.out.reservations.push(assembler.reserved);
    if !report.has_errors() {
        check(&assembler.out, report);
    }
    assembler.out
}

impl<'a> Assembler<'a> {
    fn fresh(&mut self) -> Cell {
        self.out.free_cells.push(self.out.reservations.len());
        Cell::Free(self.out.free_cells.len() - 1)
    }

    /// The heading goes on each name of under five letters, so that routines can have names of their own.
    fn key(&self, name: &str) -> String {
        let name = name.to_uppercase();
        self.heading
            .filter(|_| name.len() < 5)
            .map_or(name.clone(), |heading| format!("{name:4}{heading}"))
    }

    fn name(&mut self, field: Field<'a>, cell: Cell) -> Cell {
        self.symbols.insert(self.key(field.text), cell);
        self.out.names.push((field, cell));
        cell
    }

    /// The cell that an address means, unless it is blank.
    fn cell(&mut self, field: Field<'a>, is_relocatable: bool) -> Result<Option<Cell>, Failed<'a>> {
        Ok(Some(match field.address {
            Address::Blank => return Ok(None),
            Address::Number(number) if is_relocatable && usize::from(number) < DRUM => {
                Cell::Fixed((number + self.relocation) % 10_000)
            }
            Address::Number(number) => Cell::Fixed(number),
            // In a library routine, a letter before a number keeps it as it is.
            Address::InRegion(_, number) if is_relocatable => Cell::Fixed(number),
            Address::InRegion(letter, number) => {
                let first =
                    *self.regions.get(&letter).ok_or((field.span, Problem::NoRegion(letter)))?;
                Cell::Fixed(
                    (first + number)
                        .checked_sub(1)
                        .filter(|cell| *cell < 10_000)
                        .ok_or((field.span, Problem::OffDrum))?,
                )
            }
            Address::Name if let Some(cell) = self.symbols.get(&self.key(field.text)) => *cell,
            Address::Name => {
                let cell = self.fresh();
                self.name(field, cell)
            }
        }))
    }

    fn location(&mut self, line: &Line<'a>) -> Result<Cell, Failed<'a>> {
        match self.cell(line.location, line.is_relocatable)? {
            Some(Cell::Fixed(2000..8000 | 8004..)) => Err((line.location.span, Problem::OffDrum)),
            Some(cell) => Ok(cell),
            None if let Some(cell) = self.blank.take() => Ok(cell),
            None if self.out.words.is_empty() => Ok(self.fresh()),
            None if self.out.words.last().is_some_and(Symbolic::is_order) => {
                Err((line.span, Problem::OrderWithoutCell))
            }
            None => Err((line.span, Problem::NoLocation)),
        }
    }

    fn word(&mut self, line: Line<'a>, code: u8) -> Result<(), Failed<'a>> {
        let at = self.location(&line);
        let (data, next) = (
            self.cell(line.data, line.is_relocatable)?,
            self.cell(line.next, line.is_relocatable)?,
        );
        if data.is_none() || next.is_none() {
            self.blank = Some(self.fresh());
        }
        let blank = self.blank.unwrap_or(Cell::Fixed(0));
        let is_any = |ops: &[Op]| ops.iter().any(|op| line.operation == Operation::Named(*op));
        let shifts = is_any(&[Op::Srt, Op::Slt, Op::Srd, Op::Sct]);
        let uses_band = is_any(&[Op::Rd, Op::Pch, Op::Tlu]);
        match data {
            None if shifts || uses_band => return Err((line.span, Problem::NeedsAddress)),
            Some(Cell::Free(_)) if uses_band => {
                self.doubts.push((line.data.span, Problem::BandByName))
            }
            Some(Cell::Fixed(places @ 10..)) if is_any(&[Op::Srt, Op::Slt]) && !line.is_card => {
                self.doubts.push((line.data.span, Problem::LongShift(places)))
            }
            _ => {}
        }
        let data = data.or((code == Op::Stop as u8 && next.is_none()).then_some(Cell::Fixed(0)));
        let (data, next) = (data.unwrap_or(blank), next.unwrap_or(blank));
        self.out.words.push(Symbolic { line, code, at: at?, data, next });
        Ok(())
    }

    /// The numbers in both addresses. The first may be written as a region's first cell.
    fn range(line: &Line<'a>, offset: u16) -> Result<std::ops::RangeInclusive<u16>, Failed<'a>> {
        match (line.data.address, line.next.address) {
            (Address::Number(first) | Address::InRegion(_, first), Address::Number(last))
                if first <= last =>
            {
                Ok(first + offset..=last + offset)
            }
            _ => Err((line.span, Problem::NotARange)),
        }
    }

    fn obey(&mut self, pseudo: Pseudo, line: Line<'a>) -> Result<(), Failed<'a>> {
        match pseudo {
            Pseudo::Reserve => self.reserved.extend(Self::range(&line, 0)?),
            Pseudo::ReserveRelocated => self.reserved.extend(Self::range(&line, self.relocation)?),
            Pseudo::Release => {
                let cells = Self::range(&line, 0)?;
                self.out.reservations.push(self.reserved.clone());
                self.reserved.retain(|cell| !cells.contains(cell));
            }
            Pseudo::Region => {
                let (Address::InRegion(letter, first), Ok(cells)) =
                    (line.data.address, Self::range(&line, 0))
                else {
                    return Err((line.span, Problem::NotARegion));
                };
                self.regions.insert(letter, first);
                self.out.region_cells.extend(cells);
            }
            // We keep every numbered cell clear, so there is nothing for `SYN` to reserve.
            Pseudo::Equate | Pseudo::Synonym | Pseudo::EquateRelocated => {
                let is_known = line.next.address != Address::Name
                    || self.symbols.contains_key(&self.key(line.next.text));
                let cell = self.cell(line.next, pseudo == Pseudo::EquateRelocated)?;
                let cell = cell
                    .filter(|_| is_known && line.data.address == Address::Name)
                    .ok_or((line.span, Problem::NotAnEquation))?;
                let Field { text, span, .. } = line.data;
                if self.symbols.get(&self.key(text)).is_some_and(|earlier| *earlier != cell) {
                    self.doubts.push((span, Problem::RenamesCell { text, is_card: line.is_card }));
                }
                self.name(line.data, cell);
            }
            Pseudo::Letters => {
                let word = letters(line.data.text).ok_or((line.data.span, Problem::NotLetters))?;
                let ((code, data, next), at) = (word.fields(), self.location(&line)?);
                self.out.words.push(Symbolic {
                    line,
                    code,
                    at,
                    data: Cell::Fixed(data),
                    next: Cell::Fixed(next),
                });
            }
            Pseudo::Heading => {
                self.heading = line
                    .data
                    .text
                    .to_uppercase()
                    .chars()
                    .next()
                    .filter(|_| line.data.address != Address::Blank)
            }
            Pseudo::Relocate => {
                self.relocation =
                    if let Address::Number(amount) = line.data.address { amount } else { 0 }
            }
            Pseudo::BeginProgram if !self.out.words.is_empty() => {
                return Err((line.span, Problem::SecondProgram));
            }
            Pseudo::BeginProgram | Pseudo::PunchTable => {}
        }
        Ok(())
    }
}

/// Up to five characters, each as its two digits.
fn letters(text: &str) -> Option<Word> {
    const GROUPS: [(u64, &str); 9] = [
        (0, " "),
        (18, ".)+"),
        (28, "$*-/"),
        (38, ",("),
        (48, "="),
        (61, "ABCDEFGHI"),
        (71, "JKLMNOPQR"),
        (82, "STUVWXYZ"),
        (90, "0123456789"),
    ];
    let code = |letter: char| {
        GROUPS.iter().find_map(|(first, group)| {
            Some(first + group.find(letter.to_ascii_uppercase())? as u64)
        })
    };
    let digits = format!("{text:5}")
        .chars()
        .try_fold(0_u64, |digits, letter| Some(digits.checked_mul(100)? + code(letter)?))?;
    (text.len() <= 5).then_some(Word::new(false, digits))
}

/// Finds the cells that are given two words, and those that are used and never given one.
fn check(program: &Assembled, report: &mut Diagnostics) {
    let mut filled = HashMap::new();
    for word in program.words.iter().filter(|word| !matches!(word.at, Cell::Fixed(8001..))) {
        if filled.insert(word.at, word.line.location).is_some()
            && word.line.location.address != Address::Blank
        {
            let Field { text, span, .. } = word.line.location;
            report.add(span, Problem::TwoWords { text: text.trim(), is_card: word.line.is_card });
        }
    }
    // A word that is written as digits may be a floating order, and store in any of its cells.
    let may_store = |word: &&Symbolic| word.op().is_none_or(Op::stores);
    let stored = program
        .words
        .iter()
        .filter(may_store)
        .flat_map(|word| [Some(word.data), word.op().is_none().then_some(word.next)]);
    let stored: Vec<Cell> = stored.flatten().collect();
    for word in program.words.iter().filter(|word| word.op().is_some_and(|op| op != Op::Stop)) {
        let used = [(word.data, word.line.data), (word.next, word.line.next)];
        let used = used.into_iter().skip(usize::from(
            word.op().is_some_and(|op| op.ignores_address() || matches!(op, Op::Rd | Op::Pch)),
        ));
        let is_empty = |(cell, _): &(Cell, Field)| {
            matches!(cell, Cell::Free(_)) && !filled.contains_key(cell) && !stored.contains(cell)
        };
        match used.into_iter().find(is_empty) {
            Some((_, Field { address: Address::Blank, .. })) => {
                report.add(word.line.span, Problem::BlankLeadsNowhere)
            }
            Some((_, Field { text, span, .. })) => {
                let known = program
                    .names
                    .iter()
                    .filter(|(_, cell)| filled.contains_key(cell) || stored.contains(cell))
                    .filter(|(name, _)| !name.text.eq_ignore_ascii_case(text));
                report.add(
                    span,
                    Problem::NeverGiven {
                        text,
                        nearest: nearest(text, known.map(|(name, _)| name.text)),
                    },
                );
            }
            None => {}
        }
    }
}
