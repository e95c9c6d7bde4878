//! Common subexpressions: what a variable holds already is not worked out again.

use pippin_asm::Role;

use crate::tac::{Code, Tac, Value};
use crate::tree::{Arithmetic, Purpose};

/// It looks back as far as the last label, since control can come there from anywhere.
pub(super) fn reuse(code: &mut Code) {
    // The instructions whose results and operands are all unchanged since they ran.
    let mut standing: Vec<Tac> = Vec::new();
    for (tac, _) in &mut code.instructions {
        for operand in tac.operands_mut() {
            let original = |earlier: &Tac| match *earlier {
                Tac::Move { from, to } if *operand == Value::Var(to) => {
                    let copy = &code.variables[to.0];
                    (copy.role == Role::Scratch && copy.purpose == Purpose::Temporary)
                        .then_some(from)
                }
                _ => None,
            };
            *operand = standing.iter().find_map(original).unwrap_or(*operand);
        }
        let holder = standing.iter().find(|earlier| gives_the_same(**earlier, *tac));
        if let (Some(from), Some(to)) = (holder.and_then(|own| own.writes()), tac.writes()) {
            *tac = Tac::Move { from: Value::Var(from), to };
        }
        match (*tac, tac.writes()) {
            (Tac::Label(_), _) => standing.clear(),
            (_, Some(written)) => {
                standing.retain(|earlier| earlier.writes() != Some(written));
                standing.push(*tac);
                standing.retain(|earlier| !earlier.reads().contains(&written));
            }
            (_, None) => {}
        }
    }
}

fn gives_the_same(earlier: Tac, later: Tac) -> bool {
    let (Tac::Binary { op, left, right, .. }, Tac::Binary { op: other, left: a, right: b, .. }) =
        (earlier, later)
    else {
        return false;
    };
    let commutes = matches!(op, Arithmetic::Add | Arithmetic::Multiply);
    op == other && ((left, right) == (a, b) || commutes && (left, right) == (b, a))
}
