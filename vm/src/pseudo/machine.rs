//! The pseudo-code interpreter.

use std::ops::Range;
use std::sync::Arc;

use super::{Image, LARGEST, LoopTest, MEMORY, Op, spaced, word};
use crate::event::Observer;
use crate::{Capacity, Console, Event, Fault, Machine, Misfit, Number, Operator, Place, Stop};

/// A power of two, so that masking an address takes the place of a bounds check.
const CELLS: usize = 1024;
/// Marks the target of a jump that leads out of the program.
const NOWHERE: u16 = 0x8000;

/// The machine that runs pseudo-code.
#[derive(Debug, PartialEq, Eq)]
pub struct Interpreter {
    /// An index into `code`.
    next: usize,
    data: [i64; CELLS],
    code: Arc<[Decoded]>,
    loop_test: LoopTest,
    end: usize,
    /// No cell outside these can have changed since the start.
    changing: Range<usize>,
}

impl Clone for Interpreter {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), changing: self.changing.clone(), ..*self }
    }

    /// A proof starts one program afresh millions of times, and most programs use a few cells.
    fn clone_from(&mut self, other: &Self) {
        if !Arc::ptr_eq(&self.code, &other.code) {
            return *self = other.clone();
        }
        let cells = covering(self.changing.clone(), other.changing.clone());
        self.data[cells.clone()].copy_from_slice(&other.data[cells]);
        (self.next, self.changing) = (other.next, other.changing.clone());
    }
}

fn covering(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

/// An instruction with all that can be worked out before the run. Labels, which do nothing, are
/// left out, and a jump's `z` is an index among the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(16))]
struct Decoded {
    /// `None` for a spoilt word, which has this sign and first digit.
    op: Option<Op>,
    code: i8,
    x: u16,
    y: u16,
    z: u16,
    address: u16,
    /// Its own place among the decoded.
    index: u16,
    /// The cells that an index may reach: the first, and how many.
    reach: (u16, u16),
}

impl Interpreter {
    /// A machine about to run the image's first instruction.
    pub fn new(image: &Image) -> Self {
        let program = &image.program[..image.program.len().min(MEMORY)];
        let executable: Vec<_> = (0..).zip(program).filter(|(_, i)| i.op != Op::Labl).collect();
        let decode = |(index, &(address, instruction)): (u16, &(u16, &super::Instruction))| {
            let (op, [x, y, mut z]) = (instruction.op, instruction.fields);
            if op.fields()[2] == super::Field::Target {
                z = match usize::from(z) <= program.len() {
                    true => executable.partition_point(|&(address, _)| address < z) as u16,
                    false => z | NOWHERE,
                };
            }
            let reach = match op {
                Op::Geta => image.reach(x.into()),
                Op::Puta => image.reach(y.into()),
                _ => 0..0,
            };
            let (op, code) = ((!instruction.is_spoilt()).then_some(op), op.code());
            Decoded {
                op,
                code,
                x,
                y,
                z,
                address,
                index,
                reach: (reach.start as u16, reach.len() as u16),
            }
        };
        let mut data = [0; CELLS];
        for (cell, &value) in data.iter_mut().zip(&image.data) {
            *cell = value.clamp(-LARGEST, LARGEST);
        }
        let code = (0..).zip(&executable).map(decode).collect();
        let written = program.iter().map(|instruction| image.written(*instruction));
        let changing = written.filter(|cells| !cells.is_empty()).reduce(covering).unwrap_or(0..0);
        Self { next: 0, data, code, loop_test: image.loop_test, end: program.len(), changing }
    }

    fn execute(&mut self, console: &mut Console, budget: u64, seen: &mut impl Observer) -> Stop {
        let (code, mut next) = (&*self.code, self.next);
        let slack = i64::from(self.loop_test == LoopTest::UpTo);
        let mut cells = Cells { data: &mut self.data, seen };
        // No step is counted. The budget ends at this index if nothing jumps, and each jump moves it.
        let budget = budget.min(isize::MAX as u64);
        let mut horizon = next + budget as usize;
        let stop = 'run: loop {
            let mut stretch = &code[next..];
            if horizon < code.len() {
                std::hint::cold_path();
                stretch = &code[next..horizon];
            }
            for instruction in stretch {
                match cells.obey(instruction, slack, console) {
                    Ok(false) => {}
                    Ok(true) => {
                        next = instruction.z.into();
                        horizon = horizon + next - usize::from(instruction.index) - 1;
                        let address = || code.get(next).map_or(self.end, |to| to.address.into());
                        cells.seen.note(|| Event::Jumped(address()));
                        continue 'run;
                    }
                    Err(stop) => {
                        next = instruction.index.into();
                        break 'run *stop;
                    }
                }
            }
            next = horizon.min(code.len());
            break if next == code.len() { Stop::Halted } else { Stop::Running };
        };
        self.next = next;
        let ran_stop = stop == Stop::Halted && next < code.len();
        console.steps += budget - (horizon - next) as u64 + u64::from(ran_stop);
        stop
    }
}

/// Data memory, telling an observer of every use.
struct Cells<'a, O> {
    data: &'a mut [i64; CELLS],
    seen: &'a mut O,
}

impl<O: Observer> Cells<'_, O> {
    /// Carries out one instruction, and says whether it jumps.
    #[inline(always)]
    fn obey(&mut self, at: &Decoded, slack: i64, console: &mut Console) -> Result<bool, Box<Stop>> {
        let &Decoded { op, x, y, z, .. } = at;
        let Some(op) = op else { return Err(spoilt(at)) };
        let (cell, value) = match op {
            Op::Move => (z, self.get(x)),
            Op::Add => (z, checked(self.get(x), Operator::Add, self.get(y))?),
            Op::Sub => (z, checked(self.get(x), Operator::Subtract, self.get(y))?),
            Op::Mult => (z, checked(self.get(x), Operator::Multiply, self.get(y))?),
            Op::Div => (z, divide(self.get(x), self.get(y), at, console)?),
            Op::Sqr => {
                let value = self.get(x);
                (z, checked(value, Operator::Multiply, value)?)
            }
            Op::Sqrt => (z, root(self.get(x), at, console)?),
            Op::Eq => return jump_if(self.get(x) == self.get(y), z),
            Op::Neq => return jump_if(self.get(x) != self.get(y), z),
            Op::Gteq => return jump_if(self.get(x) >= self.get(y), z),
            Op::Lt => return jump_if(self.get(x) < self.get(y), z),
            Op::Geta => {
                let element = element(x, self.get(y), at)?;
                (z, self.get(element))
            }
            Op::Puta => (element(y, self.get(z), at)?, self.get(x)),
            Op::Loop => {
                let counter = checked(self.get(x), Operator::Add, 1)?;
                let limit = if x == y { counter } else { self.get(y) };
                let jumps = jump_if(counter < limit + slack, z)?;
                self.set(x, counter);
                return Ok(jumps);
            }
            Op::Read => {
                let card = console.take_card(word).map_err(stop)?;
                self.seen.note(|| Event::TookCard(card.into()));
                (z, card)
            }
            Op::Prnt => {
                let value = self.get(x).into();
                console.print(value).map_err(stop)?;
                self.seen.note(|| Event::Printed(value));
                return Ok(false);
            }
            Op::Labl => return Ok(false),
            Op::Stop => return Err(stop(Stop::Halted)),
        };
        self.set(cell, value);
        Ok(false)
    }

    #[inline(always)]
    fn get(&mut self, address: u16) -> i64 {
        let value = self.data[usize::from(address) % CELLS];
        self.seen.note(|| Event::Read(Place::Cell(address.into()), value.into()));
        value
    }

    #[inline(always)]
    fn set(&mut self, address: u16, new: i64) {
        let old = std::mem::replace(&mut self.data[usize::from(address) % CELLS], new);
        let place = Place::Cell(address.into());
        self.seen.note(|| Event::Wrote { place, old: old.into(), new: new.into() });
    }
}

#[inline(always)]
fn checked(left: i64, operator: Operator, right: i64) -> Result<i64, Box<Stop>> {
    let result = match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        _ => left.checked_mul(right),
    };
    result
        .filter(|result| (-LARGEST..=LARGEST).contains(result))
        .ok_or_else(|| overflow(left, operator, right))
}

/// Ways out are boxed and kept apart, so that the loop keeps its values in registers.
#[cold]
#[inline(never)]
fn stop(why: impl Into<Stop>) -> Box<Stop> {
    Box::new(why.into())
}

#[cold]
#[inline(never)]
fn overflow(left: i64, operator: Operator, right: i64) -> Box<Stop> {
    stop(Fault::Overflow {
        left: left.into(),
        operator,
        right: right.into(),
        capacity: Capacity::TenDigits,
    })
}

#[cold]
#[inline(never)]
fn spoilt(Decoded { code, x, y, z, .. }: &Decoded) -> Box<Stop> {
    stop(Fault::BadInstruction { word: format!("{code:+} {x:03} {y:03} {z:03}") })
}

#[inline(always)]
fn divide(
    dividend: i64,
    divisor: i64,
    at: &Decoded,
    console: &mut Console,
) -> Result<i64, Box<Stop>> {
    if divisor == 0 {
        return Err(stop(Fault::DivideByZero { dividend: dividend.into() }));
    }
    if dividend % divisor != 0 {
        console.fraction_lost_at.get_or_insert(at.address.into());
    }
    Ok(dividend / divisor)
}

#[inline(always)]
fn root(value: i64, at: &Decoded, console: &mut Console) -> Result<i64, Box<Stop>> {
    let root =
        value.checked_isqrt().ok_or_else(|| stop(Fault::NegativeRoot { value: value.into() }))?;
    if root * root != value {
        console.fraction_lost_at.get_or_insert(at.address.into());
    }
    Ok(root)
}

#[inline(always)]
fn element(base: u16, index: i64, at: &Decoded) -> Result<u16, Box<Stop>> {
    let (first, count) = (i64::from(at.reach.0) - i64::from(base), at.reach.1);
    if (index - first) as u64 >= u64::from(count) {
        let last = first + i64::from(count) - 1;
        return Err(stop(Fault::OutOfBounds { index: index.into(), first, last }));
    }
    Ok((i64::from(base) + index) as u16)
}

#[inline(always)]
fn jump_if(condition: bool, target: u16) -> Result<bool, Box<Stop>> {
    if !condition {
        return Ok(false);
    }
    match target & NOWHERE {
        0 => Ok(true),
        _ => Err(stop(Fault::BadJump { target: (target - NOWHERE).into() })),
    }
}

impl Machine for Interpreter {
    fn run(&mut self, console: &mut Console, budget: u64) -> Stop {
        self.execute(console, budget, &mut ())
    }

    fn step(&mut self, console: &mut Console, events: &mut Vec<Event>) -> Stop {
        self.execute(console, 1, events)
    }

    fn position(&self) -> usize {
        self.code.get(self.next).map_or(self.end, |instruction| instruction.address.into())
    }

    fn read(&self, place: Place) -> Option<Number> {
        match place {
            Place::Cell(address @ ..MEMORY) => Some(self.data[address].into()),
            _ => None,
        }
    }

    fn write(&mut self, place: Place, value: Number) -> Result<(), Misfit> {
        if let Place::Cell(address @ ..MEMORY) = place {
            self.data[address] = word(value)?;
            self.changing = covering(self.changing.clone(), address..address + 1);
        }
        Ok(())
    }

    fn word(&self, address: usize) -> Option<String> {
        self.data[..MEMORY].get(address).map(|&word| spaced(word))
    }
}
