//! Reads a deck's `@` comments: how it is written, and the names that its cards cannot hold.

use pippin_vm::pseudo::{LoopTest, MEMORY, Op};

use super::assemble::names_label;
use super::problems::PseudoProblem as Problem;
use super::{Dialect, Listing, Operand, Options, Variable};
use crate::Diagnostics;
use crate::directive::{Directive, fold_case};

const FORMS: &str = "`@dialect notes`, `@loop le`, `@division whole`, `@origin 100`, \
                     `@variable NAME CELL` and `@label NAME NUMBER`";

/// What a deck says of itself.
#[derive(Default)]
pub(super) struct Settings {
    pub(super) options: Options,
    pub(super) whole_division: bool,
    pub(super) origin: Option<usize>,
}

pub(super) fn read(directives: &[Directive], report: &mut Diagnostics) -> Settings {
    /// The first value holds. Says whether this one agrees with it.
    fn set<T: PartialEq + Copy>(setting: &mut Option<T>, value: T) -> bool {
        *setting.get_or_insert(value) == value
    }
    let mut settings = Settings::default();
    for directive @ Directive { key, arguments, span } in directives {
        let value = arguments.first().copied().unwrap_or_default();
        let dialect = Dialect::ALL.into_iter().find(|dialect| dialect.name() == value);
        let agrees = match (*key, value, dialect, value.parse()) {
            ("dialect", _, Some(dialect), _) => set(&mut settings.options.dialect, dialect),
            ("loop", "lt", ..) => set(&mut settings.options.loop_test, LoopTest::Below),
            ("loop", "le", ..) => set(&mut settings.options.loop_test, LoopTest::UpTo),
            ("origin", _, _, Ok(address @ ..MEMORY)) => set(&mut settings.origin, address),
            ("division", "whole", ..) => {
                settings.whole_division = true;
                true
            }
            ("dialect" | "loop" | "division" | "origin", ..) => {
                report.add(*span, Problem::BadSetting(key));
                true
            }
            ("variable" | "label" | "text" | "ask", ..) => true,
            _ => {
                directive.reject(FORMS, report);
                true
            }
        };
        if !agrees {
            report.add(*span, Problem::SetTwice(key));
        }
    }
    settings
}

/// `@variable NAME CELL [array]` and `@label NAME NUMBER` give back the names that a deck cannot hold.
pub(super) fn restore_names(
    directives: &[Directive],
    listing: &mut Listing,
    report: &mut Diagnostics,
) {
    for directive in directives.iter().take(2 * MEMORY) {
        let mut is_used = false;
        match (directive.key, &directive.arguments[..]) {
            ("variable", [name, cell, rest @ ..]) => {
                let mut variables = listing.variables.iter_mut().take(MEMORY);
                if let Some(variable) = variables.find(|v| v.name.eq_ignore_ascii_case(cell)) {
                    variable.long_name = Some((*name).into());
                    variable.length = variable.length.or((rest == ["array"]).then_some(1));
                    is_used = rest.is_empty() || rest == ["array"];
                }
            }
            ("label", [name, number]) => {
                for line in listing.code.iter_mut().take(MEMORY) {
                    let op = line.instruction.op;
                    let label = &mut line.instruction.fields[if op == Op::Labl { 0 } else { 2 }];
                    if names_label(op) && label.to_string() == *number {
                        (*label, is_used) = (Operand::Name((*name).into()), true);
                    }
                }
            }
            ("variable" | "label", _) => {}
            _ => continue,
        }
        if !is_used && !report.has_errors() {
            directive.reject(FORMS, report);
        }
    }
    fn shown(variable: &mut Variable) -> &mut String {
        variable.long_name.as_mut().unwrap_or(&mut variable.name)
    }
    fold_case(listing.variables.iter_mut().map(shown));
}
