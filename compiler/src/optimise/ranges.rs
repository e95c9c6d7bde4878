//! Works out between which numbers each variable lies, and uses that to make tests simpler.
//!
//! In `for (i = 0; i < 4; i++)`, `i` is never above 4, so the test can be `i != 4`. It is meant for
//! bytes: a bound that leaves −128 to 127 is given up, which is why the work comes to an end.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::tac::{Code, Graph, Tac, Value};
use crate::tree::{Arithmetic, Relation};

/// Stands for no bound at all.
const FAR: i64 = 1 << 20;

/// The least and the greatest that a value can be, if nothing were to overflow.
#[derive(Clone, Copy, PartialEq)]
struct Range(i64, i64);

impl Range {
    const ANY: Self = Self(-FAR, FAR);

    fn new(low: i64, high: i64) -> Self {
        Self(
            if low < -128 { -FAR } else { low.min(128) },
            if high > 127 { FAR } else { high.max(-129) },
        )
    }

    fn joined(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    /// The part of it that can compare so with some value of `other`.
    fn part(self, ordering: Ordering, other: Self) -> Option<Self> {
        let bounds = match ordering {
            Ordering::Less => Self::new(-FAR, other.1 - 1),
            Ordering::Equal => other,
            Ordering::Greater => Self::new(other.0 + 1, FAR),
        };
        Some(Self(self.0.max(bounds.0), self.1.min(bounds.1))).filter(|part| part.0 <= part.1)
    }

    fn compute(self, op: Arithmetic, other: Self) -> Self {
        let (Self(a, b), Self(c, d)) = (self, other);
        match op {
            Arithmetic::Add => Self::new(a + c, b + d),
            Arithmetic::Subtract => Self::new(a - d, b - c),
            Arithmetic::Multiply => {
                let corners = [a * c, a * d, b * c, b * d].map(|corner| Self::new(corner, corner));
                corners.into_iter().fold(corners[0], Self::joined)
            }
            Arithmetic::Divide | Arithmetic::Quotient | Arithmetic::FloorQuotient => {
                if a >= 0 && c >= 0 { Self(0, b) } else { Self::ANY }
            }
            // A remainder has the dividend's sign, and is smaller than the divisor.
            Arithmetic::Remainder => {
                let most = (c.abs().max(d.abs()) - 1).max(0);
                Self::new(a.clamp(-most, 0), b.clamp(0, most))
            }
            Arithmetic::Min => Self(a.min(c), b.min(d)),
            Arithmetic::Max => Self(a.max(c), b.max(d)),
        }
    }
}

const ORDERINGS: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];

fn holds(relation: Relation, ordering: Ordering) -> bool {
    relation.holds(ordering as i64, 0)
}

/// Each variable's range at one place in the code.
#[derive(Clone, PartialEq)]
struct Ranges(Vec<Range>);

impl Ranges {
    fn of(&self, value: Value) -> Range {
        match value {
            Value::Var(variable) => self.0[variable.0],
            Value::Const(number) => number.whole().map_or(Range::ANY, |own| Range::new(own, own)),
        }
    }

    fn pass(&mut self, tac: Tac) {
        let Some(written) = tac.writes() else { return };
        self.0[written.0] = match tac {
            Tac::Move { from, .. } => self.of(from),
            Tac::Binary { op, left, right, .. } => self.of(left).compute(op, self.of(right)),
            Tac::Test { .. } => Range(0, 1),
            _ => Range::ANY,
        };
    }

    /// The ranges where a relation holds, unless it cannot.
    fn given(&self, relation: Relation, left: Value, right: Value) -> Option<Self> {
        let mut narrowed = self.clone();
        for (own, other, is_turned) in [(left, right, false), (right, left, true)] {
            let allowed = ORDERINGS.into_iter().filter(|ordering| holds(relation, *ordering));
            let parts = allowed.filter_map(|ordering| {
                let ordering = if is_turned { ordering.reverse() } else { ordering };
                self.of(own).part(ordering, self.of(other))
            });
            let range = parts.reduce(Range::joined)?;
            if let Value::Var(variable) = own {
                narrowed.0[variable.0] = range;
            }
        }
        Some(narrowed)
    }

    /// A comparison that is true just as often here, and is no dearer.
    fn simplest(&self, relation: Relation, left: Value, right: Value) -> (Relation, Value, Value) {
        let agrees = |other: &dyn Fn(Ordering) -> bool| {
            let can_be =
                |ordering: &Ordering| self.of(left).part(*ordering, self.of(right)).is_some();
            ORDERINGS.into_iter().filter(can_be).all(|own| holds(relation, own) == other(own))
        };
        match () {
            () if agrees(&|_| true) => (Relation::Equal, Value::ZERO, Value::ZERO),
            () if agrees(&|_| false) => (Relation::NotEqual, Value::ZERO, Value::ZERO),
            () if agrees(&Ordering::is_eq) => (Relation::Equal, left, right),
            () if agrees(&Ordering::is_ne) => (Relation::NotEqual, left, right),
            () => (relation, left, right),
        }
    }

    fn simplify(&self, tac: &mut Tac) {
        for operand in tac.operands_mut() {
            if let Range(low @ -128..=127, high) = self.of(*operand)
                && low == high
            {
                *operand = Value::whole(low);
            }
        }
        match tac {
            Tac::Branch { relation, left, right, .. } | Tac::Test { relation, left, right, .. } => {
                (*relation, *left, *right) = self.simplest(*relation, *left, *right);
            }
            Tac::Binary { op: op @ Arithmetic::FloorQuotient, left, right, .. } => {
                let (a, b) = (self.of(*left), self.of(*right));
                // Rounding down is rounding towards 0, unless the quotient is negative.
                if left == right || a.0 >= 0 && b.0 >= 0 || a.1 <= 0 && b.1 <= 0 || a == Range(0, 0)
                {
                    *op = Arithmetic::Quotient;
                }
            }
            _ => {}
        }
    }
}

pub(super) fn simplify(code: &mut Code) {
    let graph = Graph::new(code);
    for (block, ranges) in graph.blocks.iter().zip(at_tops(code, &graph)) {
        let Some(mut ranges) = ranges else { continue };
        for (tac, _) in &mut code.instructions[block.clone()] {
            ranges.simplify(tac);
            ranges.pass(*tac);
        }
    }
}

/// The ranges at the top of each block that can be reached.
fn at_tops(code: &Code, graph: &Graph) -> Vec<Option<Ranges>> {
    let mut at_tops = vec![None; graph.blocks.len()];
    at_tops[0] = Some(Ranges(vec![Range::ANY; code.variables.len()]));
    let mut pending = BTreeSet::from([0]);
    while let Some(block) = pending.pop_first() {
        let Some(mut ranges) = at_tops[block].clone() else { continue };
        let instructions = &code.instructions[graph.blocks[block].clone()];
        instructions.iter().for_each(|(tac, _)| ranges.pass(*tac));
        // A branch's first successor is the next block, and its second is its target.
        for (way, &next) in graph.successors[block].iter().enumerate() {
            let brought = match instructions.last() {
                Some(&(Tac::Branch { relation, left, right, .. }, _)) => {
                    ranges.given(if way == 0 { relation.negated() } else { relation }, left, right)
                }
                _ => Some(ranges.clone()),
            };
            let Some(mut joined) = brought else { continue };
            for (own, old) in joined.0.iter_mut().zip(at_tops[next].iter().flat_map(|old| &old.0)) {
                *own = own.joined(*old);
            }
            if at_tops[next].as_ref() != Some(&joined) {
                at_tops[next] = Some(joined);
                pending.insert(next);
            }
        }
    }
    at_tops
}
