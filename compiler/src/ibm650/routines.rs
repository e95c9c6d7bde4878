//! Links in the routines of `routines.txt` that a program calls.

use pippin_asm::Span;
use pippin_vm::ibm650::Op;

use super::{Address, Slot, Symbolic};

const TEXT: &str = include_str!("routines.txt");

/// Adds each routine that `slots` mention, and each that those mention in turn.
pub(super) fn link(slots: &mut Vec<Slot>) {
    let mut routines: Vec<&'static str> = TEXT.split("\n[").skip(1).collect();
    let is_wanted = |routine: &'static str, slots: &[Slot]| {
        let mut labels = lines(routine).map(|(fields, _)| Address::Named(fields[0]));
        labels.any(|label| {
            slots.iter().any(|slot| slot.word.first == label || slot.word.second == label)
        })
    };
    while let Some(index) = routines.iter().position(|routine| is_wanted(routine, slots)) {
        for ([label, mnemonic, data, next], remark) in lines(routines.remove(index)) {
            let op = (0..100)
                .filter_map(Op::from_code)
                .find(|op| op.text() == mnemonic)
                .unwrap_or(Op::Stop);
            let address =
                |text: &'static str| match (text.parse(), text.strip_prefix('=').map(str::parse)) {
                    (Ok(number), _) => Address::Fixed(number),
                    (_, Some(Ok(digits))) => Address::Digits(digits),
                    _ if text == "." => Address::Slot(slots.len() + 1),
                    _ => Address::Named(text),
                };
            let word = Symbolic {
                negative: false,
                code: op as u8,
                first: address(data),
                second: address(next),
            };
            let label = (label != ".").then_some(label);
            slots.push(Slot { word, among_orders: false, label, remark, span: Span::default() });
        }
    }
}

fn lines(routine: &'static str) -> impl Iterator<Item = ([&'static str; 4], Option<&'static str>)> {
    routine.lines().filter_map(|line| {
        let (code, remark) =
            line.split_once(';').map_or((line, None), |(code, remark)| (code, Some(remark.trim())));
        Some((code.split_whitespace().collect::<Vec<_>>().try_into().ok()?, remark))
    })
}
