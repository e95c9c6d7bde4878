//! The floating-decimal layer: what the 1954 routine in cells 0000 to 0466 did, done in Rust.

use super::basic::bad;
use super::{Fetch, Ibm650, Outcome, stop};
use crate::event::Observer;
use crate::ibm650::float::Float;
use crate::ibm650::{BRANCH, COUNTER, DRUM, FIRST_FREE, K, Order, RESUME, Word};
use crate::{Capacity, Console, Event, Fault, Operator, Place, Stop};

impl Ibm650 {
    /// If control has come to a way into the built-in layer, the address of the word to obey.
    ///
    /// A program with a word of its own in such a cell, as the 1954 routine has, is left to run it.
    #[inline(always)]
    pub(super) fn entering_layer(&self) -> Option<u16> {
        match self.next {
            RESUME if self.is_vacant(RESUME) => Some(self.order_counter()? + 1),
            COUNTER if self.is_vacant(RESUME) => self.order_counter(),
            BRANCH if self.is_vacant(BRANCH) => {
                Some(self.registers.accumulator.lower_word().fields().1)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn is_vacant(&self, cell: u16) -> bool {
        self.drum[usize::from(cell)] == Word::ZERO
    }

    /// The address of the order, or of the positive word among the orders, that was last begun.
    #[inline(always)]
    pub fn order_counter(&self) -> Option<u16> {
        self.drum[usize::from(COUNTER)].as_counter()
    }

    /// Obeys the floating order at `address`, and leaves control at a way into the layer.
    ///
    /// It gives what [`Self::next_fetch`] would, without the work of taking the counter apart.
    #[inline(always)]
    pub(super) fn order(
        &mut self,
        address: u16,
        word: Word,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<Fetch> {
        let done = Order::with_code(
            word.code(),
            #[inline(always)]
            |order| self.known_order(order, address, word, console, seen),
        );
        done.unwrap_or_else(|| Err(bad(word)))
    }

    #[inline(always)]
    fn known_order(
        &mut self,
        order: Order,
        address: u16,
        word: Word,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<Fetch> {
        use Operator::{Add, Divide, Multiply, Subtract};
        let (_, a, b) = word.fields();
        let c = if order.is_long() { self.third_address(address + 1, order)? } else { 0 };
        let mut get = |cell: u16| self.operand(cell, seen);
        let mut target = None;
        let result = match order {
            Order::SumToK => Some((K, apply(get(a)?, Add, get(b)?)?)),
            Order::AddToK => Some((K, apply(get(K)?, Add, get(a)?)?)),
            Order::DifferenceToK => Some((K, apply(get(a)?, Subtract, get(b)?)?)),
            Order::SubtractFromK => Some((K, apply(get(K)?, Subtract, get(a)?)?)),
            Order::Sum => Some((c, apply(get(a)?, Add, get(b)?)?)),
            Order::Difference => Some((c, apply(get(a)?, Subtract, get(b)?)?)),
            Order::Product => Some((c, apply(get(a)?, Multiply, get(b)?)?)),
            Order::ProductToK => Some((K, apply(get(a)?, Multiply, get(b)?)?)),
            Order::Quotient => Some((c, apply(get(a)?, Divide, get(b)?)?)),
            Order::QuotientToK => Some((K, apply(get(a)?, Divide, get(b)?)?)),
            Order::AddProduct => Some((K, accumulate(get(K)?, Add, get(a)?, get(b)?)?)),
            Order::SubtractProduct => Some((K, accumulate(get(K)?, Subtract, get(a)?, get(b)?)?)),
            Order::Root => Some((b, root(get(a)?)?)),
            Order::Length => {
                let mut sum = Word::ZERO;
                for cell in [a, b, c] {
                    let side = get(cell)?;
                    sum = accumulate(sum, Add, side, side)?;
                }
                Some((K, root(sum)?))
            }
            Order::Dot => {
                let mut sum = Word::ZERO;
                for offset in 0..c {
                    sum = accumulate(sum, Add, get(a + offset)?, get(b + offset)?)?;
                }
                Some((K, sum))
            }
            Order::Branch | Order::BranchMinus | Order::BranchNonZero => {
                target = match order {
                    Order::BranchMinus => Float::unpack(get(a)?).negative.then_some(b),
                    Order::BranchNonZero => (!Float::unpack(get(a)?).is_zero()).then_some(b),
                    _ => Some(a),
                };
                None
            }
        };
        if let Some((cell, value)) = result {
            self.store(cell, value, seen)?;
        }
        let (counter, next) = match target {
            Some(target) => (target, COUNTER),
            None => (address + u16::from(order.is_long()), RESUME),
        };
        target.into_iter().for_each(|target| seen.note(|| Event::Jumped(target.into())));
        (self.drum[usize::from(COUNTER)], self.next) = (Word::counter(counter), next);
        console.tenths_of_ms += order.time(c);
        console.clock.order(order, c);
        Ok(match self.is_vacant(RESUME) {
            true => Fetch { address: target.unwrap_or(counter + 1), in_layer: true },
            false => Fetch { address: next, in_layer: false },
        })
    }

    /// The C of a word `-00 CCCC 0000`. Only orders 05 and 06 do not mind its sign.
    #[inline(always)]
    fn third_address(&self, address: u16, order: Order) -> Outcome<u16> {
        let word = self.drum.get(usize::from(address)).copied().unwrap_or_default();
        let sign_is_right = word.is_negative() || matches!(order, Order::Sum | Order::Difference);
        match word.fields() {
            (0, c, 0) if sign_is_right && word != Word::ZERO && (c > 0 || order != Order::Dot) => {
                Ok(c)
            }
            _ => Err(stop(Fault::BadThirdAddress { word: format!("{word:#}") })),
        }
    }

    #[inline(always)]
    fn operand(&self, cell: u16, seen: &mut impl Observer) -> Outcome<Word> {
        let Some(&word) = self.drum.get(usize::from(cell)) else {
            return Err(stop(Fault::BadAddress { address: cell.into() }));
        };
        seen.note(|| Event::Read(Place::Cell(cell.into()), word.to_number()));
        Ok(word)
    }

    /// What the built-in layer would say of the order on which an interpreter on the drum has stopped.
    #[cold]
    pub(super) fn explain_stop(&self) -> Option<Fault> {
        let address =
            self.order_counter().filter(|_| self.next < FIRST_FREE && !self.is_vacant(RESUME))?;
        // An empty word leads to 0000, which is the interpreter's.
        if self.next == 0 && self.at(self.previous)?.magnitude() == 0 {
            let target = if usize::from(self.previous) < DRUM { self.previous } else { address };
            return Some(Fault::BadJump { target: target.into() });
        }
        let word = self.at(address).filter(|word| word.is_negative())?;
        match self
            .clone()
            .order(address, word, &mut Console::default(), &mut ())
            .map_err(|stop| *stop)
        {
            Err(Stop::Fault(fault)) => Some(fault),
            _ => None,
        }
    }

    /// An interpreter on the drum has just fetched a word. If that is an order, its average is counted.
    #[cold]
    pub(super) fn time_resident_order(&self, console: &mut Console) {
        let word = self.registers.accumulator.lower_word();
        let order = Order::from_code(word.fields().0).filter(|_| word.is_negative());
        if let Some((order, address)) = order.zip(self.order_counter()) {
            console.tenths_of_ms +=
                order.time(self.drum[(usize::from(address) + 1) % DRUM].fields().1);
        }
    }
}

#[inline(always)]
fn apply(a: Word, operator: Operator, b: Word) -> Outcome<Word> {
    let (left, right) = (Float::unpack(a), Float::unpack(b));
    let result = match operator {
        Operator::Add => Some(left.add(right)),
        Operator::Subtract => Some(left.add(right.negated())),
        Operator::Multiply => Some(left.multiply(right)),
        _ => left.divide(right),
    };
    result.and_then(Float::pack).ok_or_else(|| fault(a, operator, b))
}

#[cold]
fn fault(left: Word, operator: Operator, right: Word) -> Box<Stop> {
    if operator == Operator::Divide && Float::unpack(right).is_zero() {
        return stop(Fault::DivideByZero { dividend: left.to_number() });
    }
    stop(Fault::Overflow {
        left: left.to_number(),
        operator,
        right: right.to_number(),
        capacity: Capacity::Floating,
    })
}

/// `sum ± a × b`, rounded after each step.
fn accumulate(sum: Word, sign: Operator, a: Word, b: Word) -> Outcome<Word> {
    apply(sum, sign, apply(a, Operator::Multiply, b)?)
}

fn root(value: Word) -> Outcome<Word> {
    Float::unpack(value)
        .root()
        .and_then(Float::pack)
        .ok_or_else(|| stop(Fault::NegativeRoot { value: value.to_number() }))
}
