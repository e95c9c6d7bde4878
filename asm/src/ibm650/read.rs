//! Reads a drum listing: `0500 -05 1000 1001`, or a program sheet's `0026 RAU 60 0029 0092`.

use pippin_vm::ibm650::{DRUM, Op, Word};

use super::{Entry, Listing};
use crate::directive::{directives, fold_case};
use crate::lines::{Piece, is_digits, unsigned};
use crate::problems::DrumProblem as Problem;
use crate::{Diagnostics, Line, Role, Source, Span, Symbol, markup};

/// Reads a listing, or an interpreter's image in the same form.
pub fn read(source: &Source, report: &mut Diagnostics) -> Option<Listing> {
    let mut listing = Listing::default();
    let text = markup::strip(source.text(), is_entry);
    let lines = Piece::whole(&text).lines().map(code).filter(|line| !line.text.is_empty());
    let is_title = |line: &Piece| {
        line.text.starts_with(char::is_alphabetic)
            && line.text.chars().filter(char::is_ascii_digit).count() < 12
    };
    for line in lines.skip_while(is_title) {
        match entry(line) {
            // The paper's sheets also list what runs from the registers, which is not stored.
            Ok(line) if line.instruction.address > 8000 => {}
            Ok(line) => listing.words.push(line),
            Err((span, problem)) => report.add(span, problem),
        }
    }
    if listing.words.is_empty() && !report.has_errors() {
        report.push(Problem::NoWords.into());
    }
    read_directives(source, &mut listing);
    report.accept(listing)
}

pub(crate) fn is_entry(line: &str) -> bool {
    let line = code(Piece::whole(line));
    let has_address = line.words().next().is_some_and(|word| word.text.len() >= 4);
    has_address && !line.text.chars().all(|c| "01 \t".contains(c)) && entry(line).is_ok()
}

fn code(line: Piece) -> Piece {
    line.before(&[";", "#", "//"]).trim()
}

fn entry(line: Piece<'_>) -> Result<Line<Entry>, (Span, Problem<'_>)> {
    let mut words = line.words().filter(|word| word.text != ":").peekable();
    let first = words.next().unwrap_or(line);
    // The word's sign may follow the address with no blank between.
    let split = first.text.find(['+', '-', ':']).unwrap_or(if first.text.len() == 14 {
        4
    } else {
        first.text.len()
    });
    let (address, attached) = first.text.split_at_checked(split).unwrap_or((first.text, ""));
    let address = (address.parse().ok().filter(|_| is_digits(address)))
        .filter(|address: &u16| usize::from(*address) < DRUM || (8000..=8003).contains(address))
        .ok_or((first.span, Problem::NotAnAddress(address)))?;

    let mut mnemonic = String::new();
    while let Some(word) = words.next_if(|word| word.text.starts_with(char::is_alphabetic)) {
        mnemonic += &word.text.to_uppercase();
    }
    let (mut written, mut span) = (attached.trim_start_matches(':').to_string(), first.span);
    while let Some(word) = words.next_if(|_| unsigned(&written).len() < 10) {
        if word.text.starts_with(char::is_alphabetic) {
            break;
        }
        written += word.text.trim_matches(['(', ')']);
        span = span.to(word.span);
    }
    let digits = unsigned(&written);
    let magnitude = digits.parse().ok().filter(|_| digits.len() == 10 && is_digits(digits));
    let Some(magnitude) = magnitude.or((address > 8000).then_some(0)) else {
        return Err((
            line.span,
            Problem::NotAWord(digits.chars().filter(char::is_ascii_digit).count()),
        ));
    };
    let word = Word::new(written.starts_with('-'), magnitude);
    let op = Op::from_code(word.fields().0);
    let named = (0..100).filter_map(Op::from_code).find(|op| op.text() == mnemonic);
    match named {
        Some(named) if Some(named) != op && address <= 8000 => {
            Err((span, Problem::MnemonicDisagrees(named, word)))
        }
        _ => Ok(Line::new(Entry { address, word }, span)),
    }
}

/// `@variable NAME ADDRESS [LENGTH]`, `@start ADDRESS`, `@cards 1 2 3` and `@division whole`.
fn read_directives(source: &Source, listing: &mut Listing) {
    for directive in directives(source) {
        match (directive.key, &directive.arguments[..]) {
            ("variable", [name, address, rest @ ..]) if listing.symbols.len() < DRUM => {
                let length = rest.first().and_then(|length| length.parse().ok());
                let fits = |address: &usize| {
                    address.saturating_add(length.unwrap_or(1)) <= DRUM && length != Some(0)
                };
                let symbol = |address| Symbol {
                    name: (*name).into(),
                    address,
                    length,
                    role: Role::Variable,
                };
                listing.symbols.extend(address.parse().ok().filter(fits).map(symbol));
            }
            ("start", [address]) => listing.start = address.parse().ok(),
            ("cards", cards) => listing
                .cards
                .extend(cards.iter().filter_map(|card| card.parse::<pippin_vm::Number>().ok())),
            ("division", ["whole"]) => listing.whole_numbers = true,
            _ => {}
        }
    }
    fold_case(listing.symbols.iter_mut().map(|symbol| &mut symbol.name));
}
