//! Fits names into the three columns that a card has for them.

use std::collections::{HashMap, HashSet};

use pippin_vm::pseudo::{Field, Op};

use super::{Listing, Operand};

/// Renames every variable and label to at most three characters. Variables keep their long names.
pub fn shorten_names(listing: &mut Listing) {
    let variables = short_names(listing.variables.iter().map(|variable| variable.name.clone()));
    let definitions = listing.code.iter().filter(|line| line.instruction.op == Op::Labl);
    let labels = short_names(definitions.map(|line| line.instruction.fields[0].to_string()));

    for variable in &mut listing.variables {
        let short = variables[&variable.name].clone();
        let long = std::mem::replace(&mut variable.name, short);
        variable.long_name.get_or_insert(long);
    }
    for line in &mut listing.code {
        let roles = line.instruction.op.fields();
        for (role, operand) in roles.into_iter().zip(&mut line.instruction.fields) {
            let table =
                if matches!(role, Field::Label | Field::Target) { &labels } else { &variables };
            if let Operand::Name(name) = operand
                && let Some(short) = table.get(name)
            {
                name.clone_from(short);
            }
        }
    }
}

/// Names that already fit are served first, so that they stay as they are.
fn short_names(names: impl Iterator<Item = String>) -> HashMap<String, String> {
    let mut names: Vec<String> = names.collect();
    names.sort_by_key(|name| name.len() > 3);
    let (mut taken, mut spare) = (HashSet::new(), spare_names());
    let shorten = |name: String| {
        let short =
            abbreviations(&name).chain(&mut spare).find(|short| taken.insert(short.clone()));
        (name.clone(), short.unwrap_or(name))
    };
    names.into_iter().map(shorten).collect()
}

/// `total` gives TOT, TO2, TO3 and so on; `loop2` gives LO2 first.
fn abbreviations(name: &str) -> impl Iterator<Item = String> {
    let plain: String =
        name.to_ascii_uppercase().chars().filter(char::is_ascii_alphanumeric).collect();
    let letters = plain.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = &plain[letters.len()..];
    let number =
        if letters.is_empty() { number.strip_prefix('0').unwrap_or(number) } else { number };
    let stem = if letters.starts_with(char::is_alphabetic) { letters } else { "V" }.to_string();
    let first = if number.len() <= 2 { number } else { "" }.to_string();
    std::iter::once(first)
        .chain((2..100).map(|number| number.to_string()))
        .map(move |number| format!("{}{number}", &stem[..stem.len().min(3 - number.len())]))
}

fn spare_names() -> impl Iterator<Item = String> {
    ('A'..='Z').flat_map(|letter| (0..100).map(move |number| format!("{letter}{number:02}")))
}
