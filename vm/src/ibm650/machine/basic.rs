//! The instructions of the basic 650.

use super::{Ibm650, Outcome, stop};
use crate::event::Observer;
use crate::ibm650::clock::{Done, digit_sum};
use crate::ibm650::{Accumulator, Card, DRUM, Op, StopCode, Word};
use crate::{Capacity, Console, Event, Fault, Machine, Number, Operator, Place, Stop};

/// The drum is read in bands of this many words.
const BAND: u16 = 50;

impl Ibm650 {
    /// Runs the plain instruction that is read at `address`, and returns the address of the next.
    #[inline(always)]
    pub(super) fn instruction(
        &mut self,
        address: u16,
        word: Word,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<u16> {
        let done = Op::with_code(
            word.code(),
            #[inline(always)]
            |op| self.operation(op, address, word, console, seen),
        );
        done.unwrap_or_else(|| Err(bad(word)))
    }

    #[inline(always)]
    fn operation(
        &mut self,
        op: Op,
        address: u16,
        word: Word,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<u16> {
        let (code, (_, mut data, next)) = (op as u8, word.fields());
        let Some(x) = self.at(data) else {
            return Err(stop(Fault::BadAddress { address: data.into() }));
        };
        if let 10..=19 | 60..=69 = code {
            self.registers.distributor = x;
            if usize::from(data) < DRUM {
                seen.note(|| Event::Read(Place::Cell(data.into()), x.to_number()));
            }
        }
        let distributor = self.registers.distributor;
        let (accumulator, overflow) =
            (&mut self.registers.accumulator, &mut self.registers.overflow);
        if let Op::Rau | Op::Rsu | Op::Ral | Op::Rsl | Op::Raabl | Op::Rsabl = op {
            *accumulator = Accumulator::default();
        }
        let (minus, size) = (x.is_negative(), x.magnitude());
        let places = usize::from(data % 10);
        let places_or_ten = if places == 0 { 10 } else { places };
        let (mut branches, mut count) = (false, 0);
        match op {
            Op::Noop | Op::Ld => {}
            Op::Stop => {
                let why = self.stop(data);
                if why == Stop::Halted {
                    console.clock.fetch(address, seen);
                }
                return Err(stop(why));
            }
            Op::Au | Op::Al if minus && size == 0 && accumulator.is_zero() => {}
            Op::Au | Op::Rau => *overflow |= accumulator.add(minus, size, 0),
            Op::Su | Op::Rsu => *overflow |= accumulator.add(!minus, size, 0),
            Op::Al | Op::Ral => *overflow |= accumulator.add(minus, 0, size),
            Op::Sl | Op::Rsl => *overflow |= accumulator.add(!minus, 0, size),
            Op::Aabl | Op::Raabl => *overflow |= accumulator.add(false, 0, size),
            Op::Sabl | Op::Rsabl => *overflow |= accumulator.add(true, 0, size),
            Op::Mpy => {
                count = digit_sum(accumulator.upper);
                *overflow |= accumulator.multiply(x);
            }
            Op::Div | Op::Divru if size <= accumulator.upper => {
                *overflow = true;
                return Err(quotient_overflow(*accumulator, x));
            }
            Op::Div | Op::Divru => {
                accumulator.divide(x, op == Op::Div);
                count = digit_sum(accumulator.lower);
            }
            Op::Stl | Op::Stu | Op::Stda | Op::Stia | Op::Std => {
                let stored = stored(op, *accumulator, distributor);
                self.store(data, stored, seen)?;
                self.registers.distributor = stored;
            }
            Op::Srt | Op::Slt => {
                count = places as u64;
                if op == Op::Srt {
                    accumulator.shift_right(places)
                } else {
                    accumulator.shift_left(places)
                }
            }
            Op::Srd => {
                count = places_or_ten as u64;
                accumulator.shift_and_round(places_or_ten);
            }
            Op::Sct => {
                let (shifts, overflows) = accumulator.shift_and_count(places_or_ten);
                count = shifts as u64;
                *overflow |= overflows;
            }
            Op::Brnzu => branches = accumulator.upper != 0,
            Op::Brnz => branches = !accumulator.is_zero(),
            Op::Brmin => branches = accumulator.negative,
            Op::Brov => branches = std::mem::take(overflow),
            Op::Rd => branches = self.read_card(band(data)?, console, seen)?,
            Op::Pch => self.punch(band(data)?, console, seen)?,
            Op::Tlu => (count, data) = (self.look_up(data)?.into(), band(data)?),
            // Branch on a digit of the distributor, which must be an 8 or a 9.
            _ => match distributor.magnitude() / 10_u64.pow((u32::from(code) + 9) % 10) % 10 {
                digit @ (8 | 9) => branches = digit == 8,
                _ => return Err(bad(word)),
            },
        }
        console.clock.instruction(address, Done { op, data, count, branches }, seen);
        if branches {
            seen.note(|| Event::Jumped(data.into()));
        }
        Ok(if branches { data } else { next })
    }

    /// Fills cells 1 to 10 of a band, and says whether that was a load card.
    fn read_card(
        &mut self,
        band: u16,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<bool> {
        let words = console.word_cards.get(&console.cards_read).copied();
        let card = console
            .take_card(|number| match words {
                Some(card) => Ok(card),
                None => {
                    crate::ibm650::to_word(number, self.whole_numbers).map(|word| Card::new([word]))
                }
            })
            .map_err(stop)?;
        card.as_number().into_iter().for_each(|number| seen.note(|| Event::TookCard(number)));
        for (cell, word) in (band + 1..).zip(card.words.into_iter().chain([Word::ZERO; 2])) {
            if cell == band + 1 || self.drum[usize::from(cell)] != word {
                self.store(cell, word, seen)?;
            }
        }
        Ok(card.is_load)
    }

    /// Punches cells 27 to 34 of a band. The first is output as a number too.
    fn punch(&self, band: u16, console: &mut Console, seen: &mut impl Observer) -> Outcome<()> {
        let card = Card::new(self.drum[usize::from(band) + 27..].iter().copied());
        // The punch may be in a routine that many of the orders share.
        let addresses = [self.next.into()].into_iter().chain(self.current_order());
        let printed = console.print_from(addresses, card.words[0].to_number()).map_err(stop)?;
        console.punched.push(card);
        seen.note(|| if card.as_number().is_some() { printed } else { Event::Punched(card.words) });
        Ok(())
    }

    /// It gives the number of cells that it passes over.
    fn look_up(&mut self, table: u16) -> Outcome<u16> {
        let (start, key) = (band(table)?, self.registers.distributor.magnitude());
        let mut cells = (start..DRUM as u16).filter(|cell| cell % BAND < 48);
        let found = cells.find(|&cell| self.drum[usize::from(cell)].magnitude() >= key);
        let found = found.ok_or_else(|| stop(Fault::BadAddress { address: DRUM }))?;
        let lower = &mut self.registers.accumulator.lower;
        let (code, _, next) = Word::new(false, *lower).fields();
        *lower = Word::from_fields(false, code, table + found - start, next).magnitude();
        Ok(found - start)
    }

    #[cold]
    fn stop(&self, code: u16) -> Stop {
        let value = self.registers.accumulator.lower_word().to_number();
        let whole = |number: Number| number.whole().unwrap_or_default();
        Stop::Fault(match StopCode::from_address(code) {
            None => return Stop::Halted,
            Some(StopCode::OutOfBounds) => {
                let last = whole(self.registers.distributor.to_number()) - 1;
                Fault::OutOfBounds { index: value, first: 0, last }
            }
            Some(StopCode::Inexact) => Fault::Inexact { value },
            Some(StopCode::DivideByZero) => Fault::DivideByZero { dividend: value },
            Some(StopCode::BadJump) => Fault::BadJump { target: whole(value) as usize },
        })
    }
}

/// What a store instruction puts in the distributor, and from there on the drum.
#[inline(always)]
fn stored(op: Op, accumulator: Accumulator, distributor: Word) -> Word {
    let merged = |data, next| {
        let merged = Word::from_fields(false, distributor.fields().0, data, next).magnitude();
        Word::new(
            distributor.is_negative() && (distributor.magnitude() != 0 || merged == 0),
            merged,
        )
    };
    match op {
        Op::Stl => accumulator.lower_word(),
        Op::Stu => accumulator.upper_word(),
        Op::Stda => merged(accumulator.lower_word().fields().1, distributor.fields().2),
        Op::Stia => merged(distributor.fields().1, accumulator.lower_word().fields().2),
        _ => distributor,
    }
}

fn band(address: u16) -> Outcome<u16> {
    match usize::from(address) < DRUM {
        true => Ok(address / BAND * BAND),
        false => Err(stop(Fault::BadAddress { address: address.into() })),
    }
}

#[cold]
pub(super) fn bad(word: Word) -> Box<Stop> {
    stop(Fault::BadInstruction { word: format!("{word:#}") })
}

#[cold]
fn quotient_overflow(accumulator: Accumulator, divisor: Word) -> Box<Stop> {
    let signed = |negative: bool, number: Number| if negative { -number } else { number };
    let (negative, upper, lower) = accumulator.parts();
    let digits = match upper {
        ..100_000_000 => Number::from((upper * 10_000_000_000 + lower) as i64),
        _ => Number::new((upper * 100_000_000 + lower / 100) as i64, 2),
    };
    let (left, right) = (
        signed(negative, digits),
        signed(divisor.is_negative(), (divisor.magnitude() as i64).into()),
    );
    stop(match divisor.magnitude() {
        0 => Fault::DivideByZero { dividend: left },
        _ => Fault::Overflow {
            left,
            operator: Operator::Divide,
            right,
            capacity: Capacity::TenDigits,
        },
    })
}
