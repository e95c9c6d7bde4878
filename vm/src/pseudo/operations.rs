//! What each operation does.

use std::hint::cold_path;

use super::program::{Fields, NOWHERE, Program, ROOM, Subscripts};
use super::{LARGEST, LoopTest, Op, word};
use crate::event::Observer;
use crate::{Capacity, Console, Event, Fault, Operator, Place, Stop};

/// Data memory.
pub(super) type Data = [i64; ROOM];

/// What an instruction gives back when it stops the machine.
pub(super) trait Refusal {
    fn because<Why: Into<Stop>>(why: impl FnOnce() -> Why) -> Self;
}

impl Refusal for Stop {
    fn because<Why: Into<Stop>>(why: impl FnOnce() -> Why) -> Self {
        why().into()
    }
}

/// Nobody asks why: the reason is never even built.
impl Refusal for () {
    #[inline(always)]
    fn because<Why: Into<Stop>>(_: impl FnOnce() -> Why) {
        cold_path();
    }
}

/// One step: the instruction at an index, and all that it can touch.
pub(super) struct Step<'a, O> {
    pub(super) program: &'a Program,
    pub(super) index: usize,
    pub(super) data: &'a mut Data,
    pub(super) console: &'a mut Console,
    pub(super) seen: &'a mut O,
}

impl<O: Observer> Step<'_, O> {
    /// Carries out the instruction, whose operation is `op`, and says where it jumps, if it does.
    ///
    /// An instruction that stops the machine changes nothing, so it can be tried again.
    #[inline(always)]
    pub(super) fn obey<R: Refusal>(mut self, op: Op) -> Result<Option<usize>, R> {
        let Fields([x, y, z]) = self.program.fields[self.index];
        let (cell, value) = match op {
            Op::Move => (z, self.get(x)),
            Op::Add => (z, checked(self.get(x), Operator::Add, self.get(y))?),
            Op::Sub => (z, checked(self.get(x), Operator::Subtract, self.get(y))?),
            Op::Mult => (z, checked(self.get(x), Operator::Multiply, self.get(y))?),
            Op::Div => (z, self.quotient(x, y)?),
            Op::Sqr => {
                let value = self.get(x);
                (z, checked(value, Operator::Multiply, value)?)
            }
            Op::Sqrt => (z, self.root(x)?),
            Op::Eq => return jump_if(self.get(x) == self.get(y), z),
            Op::Neq => return jump_if(self.get(x) != self.get(y), z),
            Op::Gteq => return jump_if(self.get(x) >= self.get(y), z),
            Op::Lt => return jump_if(self.get(x) < self.get(y), z),
            Op::Geta => {
                let element = self.element(x, y)?;
                (z, self.get(element))
            }
            Op::Puta => (self.element(y, z)?, self.get(x)),
            Op::Loop => {
                let counter = checked(self.get(x), Operator::Add, 1)?;
                let limit = if x == y { counter } else { self.get(y) };
                let slack = i64::from(self.program.loop_test == LoopTest::UpTo);
                let jump = jump_if(counter < limit + slack, z)?;
                self.set(x, counter);
                return Ok(jump);
            }
            Op::Read => {
                let card = self.console.take_card(word).map_err(|fault| R::because(|| fault))?;
                self.seen.note(|| Event::TookCard(card.into()));
                (z, card)
            }
            Op::Prnt => {
                let value = self.get(x).into();
                let printed = self.console.print_from([self.program.address(self.index)], value);
                let event = printed.map_err(|fault| R::because(|| fault))?;
                self.seen.note(|| event);
                return Ok(None);
            }
            Op::Labl => return Ok(None),
            Op::Stop => return Err(R::because(|| Stop::Halted)),
        };
        self.set(cell, value);
        Ok(None)
    }

    #[inline(always)]
    fn get(&mut self, address: u16) -> i64 {
        let value = self.data[usize::from(address) % ROOM];
        self.seen.note(|| Event::Read(Place::Cell(address.into()), value.into()));
        value
    }

    #[inline(always)]
    fn set(&mut self, address: u16, new: i64) {
        let old = std::mem::replace(&mut self.data[usize::from(address) % ROOM], new);
        let place = Place::Cell(address.into());
        self.seen.note(|| Event::Wrote { place, old: old.into(), new: new.into() });
    }

    #[inline(always)]
    fn quotient<R: Refusal>(&mut self, x: u16, y: u16) -> Result<i64, R> {
        let (dividend, divisor) = (self.get(x), self.get(y));
        if divisor == 0 {
            return Err(R::because(|| Fault::DivideByZero { dividend: dividend.into() }));
        }
        self.note_fraction(dividend % divisor != 0);
        Ok(dividend / divisor)
    }

    #[inline(always)]
    fn root<R: Refusal>(&mut self, x: u16) -> Result<i64, R> {
        let value = self.get(x);
        let Some(root) = value.checked_isqrt() else {
            return Err(R::because(|| Fault::NegativeRoot { value: value.into() }));
        };
        self.note_fraction(root * root != value);
        Ok(root)
    }

    #[inline(always)]
    fn note_fraction(&mut self, is_lost: bool) {
        if is_lost && self.console.fraction_lost_at.is_none() {
            self.console.fraction_lost_at = Some(self.program.address(self.index));
        }
    }

    /// The address of `array[subscript]`.
    #[inline(always)]
    fn element<R: Refusal>(&mut self, array: u16, subscript: u16) -> Result<u16, R> {
        let Subscripts { first, count } = self.program.subscripts[self.index];
        let (index, first) = (self.get(subscript), i64::from(first));
        if (index - first) as u64 >= u64::from(count) {
            let last = first + i64::from(count) - 1;
            return Err(R::because(|| Fault::OutOfBounds { index: index.into(), first, last }));
        }
        Ok((i64::from(array) + index) as u16)
    }
}

#[inline(always)]
fn checked<R: Refusal>(left: i64, operator: Operator, right: i64) -> Result<i64, R> {
    let result = match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        _ => left.checked_mul(right),
    };
    match result {
        Some(result) if fits(result) => Ok(result),
        _ => Err(R::because(|| Fault::Overflow {
            left: left.into(),
            operator,
            right: right.into(),
            capacity: Capacity::TenDigits,
        })),
    }
}

#[inline(always)]
fn fits(value: i64) -> bool {
    // Most values pass this narrower test, which is cheaper.
    if i32::try_from(value).is_ok() {
        return true;
    }
    cold_path();
    (-LARGEST..=LARGEST).contains(&value)
}

#[inline(always)]
fn jump_if<R: Refusal>(condition: bool, target: u16) -> Result<Option<usize>, R> {
    match (condition, usize::from(target)) {
        (false, _) => Ok(None),
        (true, index @ ..ROOM) => Ok(Some(index)),
        (true, _) => Err(R::because(|| Fault::BadJump { target: (target - NOWHERE).into() })),
    }
}
