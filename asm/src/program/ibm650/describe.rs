//! Says what a word means. Nothing in the word itself tells an instruction from a number, so this
//! follows control from the start.

use std::collections::{HashMap, HashSet};

use pippin_vm::Place;
use pippin_vm::ibm650::{self as vm, BRANCH, COUNTER, Op, Order, RESUME, Word};

use super::{Entry, Listing};
use crate::{Image, Line, Program, Span};

/// What control makes of a word.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use {
    Order,
    ThirdAddress,
    Instruction,
}

/// The words that control can be seen to reach.
pub(super) fn survey(image: &vm::Image) -> HashMap<u16, Use> {
    let word = |address: u16| {
        image.drum.get(usize::from(address)).copied().filter(|word| *word != Word::ZERO)
    };
    let (mut uses, mut visited) = (HashMap::new(), HashSet::new());
    // Each address to visit, and whether it is reached as one of the orders.
    let mut pending = vec![(image.start, false)];
    let counter = word(COUNTER).and_then(Word::as_counter);
    // An interpreter's own counter points nowhere yet.
    let first_order = counter.filter(|at| *at > 0);
    pending.extend(first_order.map(|at| (at + u16::from(image.start == RESUME), true)));
    while let Some((address, among_orders)) = pending.pop() {
        let is_way_in =
            !among_orders && counter.is_some() && [RESUME, COUNTER, BRANCH].contains(&address);
        let Some(word) =
            word(address).filter(|_| !is_way_in && visited.insert((address, among_orders)))
        else {
            continue;
        };
        let (code, first, second) = word.fields();
        if among_orders && word.is_negative() {
            let Some(order) = Order::from_code(code) else { continue };
            uses.insert(address, Use::Order);
            uses.extend(order.is_long().then_some((address + 1, Use::ThirdAddress)));
            let next = address + 1 + u16::from(order.is_long());
            match order {
                Order::Branch => pending.push((first, true)),
                Order::BranchMinus | Order::BranchNonZero => {
                    pending.extend([(second, true), (next, true)])
                }
                _ => pending.push((next, true)),
            }
        } else if let Some(op) = Op::from_code(code) {
            uses.insert(address, Use::Instruction);
            pending.extend(op.branches().then_some((first, false)));
            // An addition that goes to the lower accumulator is making an instruction from a pattern.
            let is_pattern = op == Op::Al
                && (second == 8002
                    || image.drum.get(usize::from(second)).is_some_and(|w| w.fields().2 == 8002));
            pending.extend(is_pattern.then_some((first, false)));
            // A branch order that is loaded is about to be planted, as the way back from a function.
            let planted = image.drum.get(usize::from(first)).filter(|loaded| {
                op == Op::Ld
                    && among_orders
                    && loaded.is_negative()
                    && loaded.fields().0 == Order::Branch as u8
            });
            pending.extend(planted.map(|order| (order.fields().1, true)));
            // The third way into the layer takes the first order's address from the lower accumulator.
            let pointer =
                image.drum.get(usize::from(first)).filter(|_| op == Op::Ral && second == BRANCH);
            pending.extend(pointer.map(|pointer| (pointer.fields().1, true)));
            if op != Op::Stop {
                pending.push((second, false));
                pending.extend(among_orders.then_some((address + 1, true)));
            }
        }
    }
    uses
}

/// The meaning of the word at `address`, with the program's names for cells.
pub(crate) fn describe(
    address: u16,
    usage: Option<Use>,
    word_at: impl Fn(u16) -> Option<Word>,
    program: &Program,
) -> String {
    let word = word_at(address).unwrap_or_default();
    let (code, first, second) = word.fields();
    let name = |cell: u16| program.name_of(Place::Cell(cell.into()));
    // SOAP's names say nothing of whether a word is a floating number.
    let soap_name =
        if let Image::Drum(drum) = &program.image { drum.names.get(&address) } else { None };
    let is_named = program.symbols.iter().any(|symbol| symbol.cells().contains(&address.into()));
    match (usage, Order::from_code(code), Op::from_code(code)) {
        (Some(Use::Order), Some(order), _) => {
            let third = word_at(address + 1).unwrap_or_default().fields().1;
            let fill = |letter| match letter {
                'A' => name(first),
                'B' => name(second),
                'C' if order == Order::Dot => third.to_string(),
                'C' => name(third),
                other => other.into(),
            };
            order.text().chars().map(fill).collect()
        }
        (Some(Use::ThirdAddress), ..) => "(its third address)".into(),
        (None, ..) if address == COUNTER && word.as_counter().is_some() => {
            format!("the orders begin at {first:04}")
        }
        (None, ..) if let Some(name) = soap_name => name.clone(),
        (None, ..) if is_named && name(address) != word.to_number().to_string() => {
            format!("{} = {}", name(address), word.to_number())
        }
        (None, ..)
            if is_named
                || word == Word::ZERO
                || (40..60).contains(&code)
                    && (first >= 1000 || !Op::from_code(code).is_some_and(Op::branches)) =>
        {
            format!("the number {}", word.to_number())
        }
        (Some(_), _, Some(op)) if op.ignores_address() => format!("{} {first:04}", op.text()),
        (_, _, Some(op)) if usage.is_some() || code >= 10 => {
            format!("{} {}", op.text(), name(first))
        }
        _ => "a constant".into(),
    }
}

/// The program's own words, each with its meaning as a comment, or `None` if it is not for the drum.
pub fn disassemble(program: &Program) -> Option<Listing> {
    let Image::Drum(drum) = &program.image else { return None };
    let image = &drum.image;
    let uses = survey(image);
    let word_at =
        |address: u16| Some(*image.drum.get(usize::from(address)).unwrap_or(&image.switches));
    let mut addresses: Vec<usize> = program.code.iter().map(|placed| placed.address).collect();
    let listed: HashSet<usize> = addresses.iter().copied().collect();
    // Starting values may have been given to cells that no line lists.
    let is_given = |at: &usize| !listed.contains(at) && image.drum[*at] != Word::ZERO;
    addresses.extend(drum.given.iter().copied().filter(is_given));
    if image.start == COUNTER && !listed.contains(&COUNTER.into()) {
        addresses.insert(0, COUNTER.into());
    }

    let line = |address: usize| {
        let address = address as u16;
        let comment = Some(describe(address, uses.get(&address).copied(), word_at, program));
        let word = word_at(address).unwrap_or_default();
        Line { instruction: Entry { address, word }, span: Span::default(), comment }
    };
    let words: Vec<_> = addresses.into_iter().map(line).collect();
    let is_plain = |first: &Line<Entry>| {
        first.instruction.address == image.start && !first.instruction.word.is_negative()
    };
    Some(Listing {
        origin: 0,
        start: (!words.first().is_some_and(is_plain)).then_some(image.start),
        words,
        captions: program.captions.clone(),
        symbols: program.symbols.clone(),
        cards: drum.cards.clone(),
        word_cards: drum.word_cards.clone(),
        names: drum.names.clone(),
        whole_numbers: image.whole_numbers,
    })
}
