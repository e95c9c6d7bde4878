//! Proves the peephole rules on all bytes, and searches compiled code for rules that are missing.

#[path = "../../src/pippin/optimise/rules.rs"]
mod rules;

use std::collections::{BTreeMap, BTreeSet};

use pippin_asm::{Image, Role};
use pippin_compiler::{Mode, Target};
use pippin_vm::pippin::{Instruction, Op};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rules::Operand::{self, *};
use rules::{Need, Pattern, RULES};

/// The accumulator that unbounded arithmetic gives, and whether every result was a byte.
fn run(code: &Pattern, [mut acc, a, b]: [i64; 3]) -> (i64, bool) {
    let (mut t, mut fits) = (0, true);
    for &(op, operand) in code {
        let x = match operand {
            A => a,
            B => b,
            T | No => t,
            N(number) => number.into(),
        };
        acc = match op {
            Op::Lod => x,
            Op::Add => acc + x,
            Op::Sub => acc - x,
            Op::Mul => acc * x,
            Op::And => (acc != 0 && x != 0).into(),
            Op::Not => (acc == 0).into(),
            Op::Cpz => (x == 0).into(),
            Op::Cpl => (x < 0).into(),
            Op::Sto => acc,
            _ => panic!("{op} is not for a rule"),
        };
        t = if op == Op::Sto { acc } else { t };
        fits &= i8::try_from(acc).is_ok();
    }
    (acc, fits)
}

/// The optimiser's promise: the same result, and a new fault only where there was an overflow.
fn agrees(need: Need, from: &Pattern, to: &Pattern, values: [i64; 3]) -> bool {
    let ((old, fitted), (new, fits)) = (run(from, values), run(to, values));
    match need {
        _ if !fits => !fitted,
        Need::Value => old == new,
        Need::WhetherZero | Need::Nothing => (old == 0) == (new == 0),
    }
}

/// Whether they agree with each of these `values` in the accumulator, in A and in B.
fn agrees_on(values: &[i64], need: Need, from: &Pattern, to: &Pattern) -> bool {
    let uses = |letter| from.iter().any(|(_, operand)| *operand == letter);
    let reads_acc = |code: &Pattern| !matches!(code, [(Op::Lod | Op::Cpz | Op::Cpl, _), ..]);
    let [accs, all_a, all_b] = [reads_acc(from) || reads_acc(to), uses(A), uses(B)]
        .map(|is_used| if is_used { values } else { &[0] });
    let holds = |acc, a| all_b.iter().all(|&b| agrees(need, from, to, [acc, a, b]));
    accs.iter().all(|&acc| all_a.iter().all(|&a| holds(acc, a)))
}

fn is_proved(need: Need, from: &Pattern, to: &Pattern) -> bool {
    agrees_on(&Vec::from_iter(-128..=127), need, from, to)
}

#[test]
fn every_rule_holds_on_all_bytes() {
    for &(need, from, to) in RULES {
        assert!(to.len() < from.len() && is_proved(need, from, to), "{from:?} to {to:?}");
    }
    // −1 − 127 fits a byte, and 127 − (−1) does not.
    let turned: &Pattern = &[(Op::Lod, B), (Op::Sub, A), (Op::Not, No)];
    assert!(!is_proved(Need::Value, &[(Op::Lod, A), (Op::Sub, B), (Op::Not, No)], turned));
}

/// The shortest code of up to three instructions that seems to do the same as `from`, if it is shorter.
fn shorter(need: Need, from: &Pattern) -> Option<Vec<(Op, Operand)>> {
    let letters = [A, B, T].into_iter().filter(|own| from.iter().any(|(_, used)| used == own));
    let mut choices = vec![(Op::Not, No)];
    for operand in letters.chain([1, 0, -1].map(N)) {
        let ops = [Op::Lod, Op::Add, Op::Sub, Op::Mul, Op::And, Op::Cpz, Op::Cpl, Op::Sto];
        let fits = |op: &Op| match operand {
            N(_) => op.takes_value(),
            _ => *op != Op::Sto || operand == T,
        };
        choices.extend(ops.into_iter().filter(fits).map(|op| (op, operand)));
    }
    (0..from.len().min(4))
        .find_map(|length| completed(need, from, &mut Vec::new(), length, &choices))
}

/// Tries every way to add so many instructions to `to`.
fn completed(
    need: Need,
    from: &Pattern,
    to: &mut Vec<(Op, Operand)>,
    more: usize,
    choices: &Pattern,
) -> Option<Vec<(Op, Operand)>> {
    const SAMPLES: [i64; 12] = [3, -7, 0, 1, -1, 2, -2, 11, 64, -127, 127, -128];
    if more == 0 {
        let holds = agrees(need, from, to, [7, 3, -2]) && agrees_on(&SAMPLES, need, from, to);
        return holds.then(|| to.clone());
    }
    choices.iter().find_map(|&(op, operand)| {
        // T must be stored before it is read, and a load makes all before it useless.
        let has_stored = to.contains(&(Op::Sto, T));
        let is_load = matches!(op, Op::Lod | Op::Cpz | Op::Cpl);
        if operand == T && op != Op::Sto && !has_stored || is_load && !to.is_empty() && !has_stored
        {
            return None;
        }
        to.push((op, operand));
        let found = completed(need, from, to, more - 1, choices);
        to.pop();
        found
    })
}

/// Whether a cell may be read from an instruction on, before it is stored in.
fn is_live(code: &[Instruction], cell: u8, from: usize) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
    while let Some(index) = pending.pop() {
        let Some(own) = code.get(index).filter(|_| seen.insert(index)) else { continue };
        match own.op {
            Op::Jmp => pending.push(usize::from(own.operand / 2)),
            Op::Jmz => pending.extend([usize::from(own.operand / 2), index + 1]),
            _ if own.immediate || own.operand != cell => pending.push(index + 1),
            Op::Sto => {}
            _ => return true,
        }
    }
    false
}

/// Some instructions with letters for their operands, if a rule could match them.
fn pattern(
    lines: &[Instruction],
    keeps_numbers: bool,
    is_spare: impl Fn(u8) -> bool,
) -> Option<Vec<(Op, Operand)>> {
    let (mut letters, mut unused) = (BTreeMap::new(), vec![B, A]);
    let mut operand = |own: &Instruction| match (own.op, own.operand as i8) {
        // A division stays as it is written, so that its fault names the right numbers.
        (Op::Jmp | Op::Jmz | Op::Hlt | Op::Div, _) => None,
        (Op::Not, _) => Some(No),
        (_, number @ -1..=1) if own.immediate && keeps_numbers => Some(N(number)),
        (Op::Sto, _) if !is_spare(own.operand) || letters.values().any(|own| *own == T) => None,
        (Op::Sto, _) => letters.insert((false, own.operand), T).is_none().then_some(T),
        _ if let Some(letter) = letters.get(&(own.immediate, own.operand)) => Some(*letter),
        _ => Some(*letters.entry((own.immediate, own.operand)).or_insert(unused.pop()?)),
    };
    lines.iter().map(|own| Some((own.op, operand(own)?))).collect()
}

/// It prints each rule that would shorten six places or more, ready for the table.
#[test]
#[ignore = "a long search"]
fn the_search_finds_no_more_rules() {
    let (mut runner, mut tried) = (TestRunner::new(super::seeded(1)), BTreeMap::new());
    for _ in 0..4000 {
        let statements = super::program::program(4, false).new_tree(&mut runner).unwrap().current();
        let text = super::program::text(&statements);
        let Some(program) = super::compiled(&text, Target::Pippin, Mode::Optimised) else {
            continue;
        };
        let Image::Pippin(image) = &program.image else { unreachable!() };
        let code: Vec<_> =
            image.code().iter().map(|own| Instruction::decode(*own).unwrap()).collect();
        let is_joined =
            |index| code.iter().any(|own| own.op.jumps() && usize::from(own.operand) == 2 * index);
        let mut shortened = vec![false; code.len()];
        for (length, start) in
            (1..=5).flat_map(|length| (0..code.len()).map(move |at| (length, at)))
        {
            let end = start + length;
            if end >= code.len()
                || (start + 1..end).any(is_joined)
                || shortened[start..end].contains(&true)
            {
                continue;
            }
            let is_spare = |cell: u8| {
                let mut variables = program.symbols.iter().filter(|own| own.role != Role::Scratch);
                variables.all(|own| own.address != usize::from(cell)) && !is_live(&code, cell, end)
            };
            let need = match code[end..].iter().map(|own| own.op).collect::<Vec<_>>()[..] {
                [Op::Not | Op::And, ..] | [Op::Jmz, Op::Lod | Op::Cpz | Op::Cpl, ..] => {
                    Need::WhetherZero
                }
                _ => Need::Value,
            };
            let patterns = [false, true].map(|keeps| pattern(&code[start..end], keeps, is_spare));
            let has_rule = patterns.iter().flatten().any(|from| {
                [Need::Value, need].into_iter().any(|need| {
                    let key = (length, need, format!("&{from:?}"));
                    let (to, count) = tried.entry(key).or_insert_with(|| (shorter(need, from), 0));
                    *count += 1;
                    to.is_some()
                })
            });
            shortened[start] |= has_rule;
        }
    }
    assert!(tried.len() > 200);
    let is_known = |from: &str| RULES.iter().any(|rule| format!("&{:?}", rule.1) == from);
    let found = tried.iter().filter(|((.., from), (_, count))| *count >= 6 && !is_known(from));
    let found: String = found
        .filter_map(|((_, need, from), (to, _))| {
            Some(format!("    ({need:?}, {from}, &{:?}),\n", to.as_ref()?))
        })
        .collect();
    assert!(found.is_empty(), "\n{found}");
}
