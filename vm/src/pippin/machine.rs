//! PIPPIN's fetch and execute cycle.

use super::{Cell, Division, FIRST_VARIABLE, Image, Instruction, Op, byte};
use crate::event::Observer;
use crate::{Capacity, Console, Event, Fault, Machine, Misfit, Number, Operator, Place, Stop};

/// The PIPPIN machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pippin {
    pc: u8,
    acc: i8,
    /// From this address on the program's bytes hold only NOP, so reaching it ends the run.
    end: u8,
    division: Division,
    memory: [u8; 256],
}

impl Pippin {
    /// A machine about to run the image's first instruction.
    pub fn new(image: &Image) -> Self {
        let end = 2 * image.code().len() as u8;
        Self { pc: 0, acc: 0, end, division: image.division, memory: image.memory }
    }

    /// The two bytes at the program counter.
    pub fn fetch(&self) -> [u8; 2] {
        [self.memory[usize::from(self.pc)], self.memory[usize::from(self.pc | 1)]]
    }

    fn execute(&mut self, console: &mut Console, budget: u64, seen: &mut impl Observer) -> Stop {
        let mut done = 0;
        let stop = loop {
            if self.pc >= self.end {
                break Stop::RanOff;
            }
            if done == budget {
                break Stop::Running;
            }
            match self.obey(seen) {
                Ok(()) => done += 1,
                Err(stop) => break stop,
            }
        };
        console.steps += done + u64::from(stop == Stop::Halted);
        stop
    }

    #[inline(always)]
    fn obey(&mut self, seen: &mut impl Observer) -> Result<(), Stop> {
        let Some(Instruction { op, immediate, operand }) = Instruction::decode(self.fetch()) else {
            return Err(bad_instruction(self.fetch()));
        };
        let address = usize::from(operand);
        match op {
            Op::Hlt => return Err(Stop::Halted),
            Op::Jmz if self.acc != 0 => {}
            Op::Jmp | Op::Jmz if address % 2 == 1 || address >= FIRST_VARIABLE => {
                return Err(Fault::BadJump { target: address }.into());
            }
            Op::Jmp | Op::Jmz => {
                seen.note(|| Event::Jumped(address));
                self.pc = operand;
                return Ok(());
            }
            Op::Nop => {}
            Op::Sto => {
                let (old, new) = (number(self.memory[address] as i8), self.acc);
                seen.note(|| Event::Wrote { place: Place::Cell(address), old, new: number(new) });
                self.store(operand, new);
            }
            _ => {
                let value = if immediate { operand } else { self.memory[address] } as i8;
                let (result, false) = i8::compute(op, self.acc, value, self.division) else {
                    return Err(arithmetic_fault(op, self.acc, value));
                };
                if op.reads_operand() && !immediate {
                    seen.note(|| Event::Read(Place::Cell(address), number(value)));
                }
                let (old, new) = (number(self.acc), number(result));
                seen.note(|| Event::Wrote { place: Place::Accumulator, old, new });
                self.acc = result;
            }
        }
        self.pc += 2;
        Ok(())
    }

    #[inline(always)]
    fn store(&mut self, address: u8, value: i8) {
        self.memory[usize::from(address)] = value as u8;
        if usize::from(address) < FIRST_VARIABLE {
            // The program may just have written itself a new last instruction.
            self.end = self.end.max((address | 1) + 1);
        }
    }
}

fn number(byte: i8) -> Number {
    i64::from(byte).into()
}

#[cold]
fn bad_instruction([code, operand]: [u8; 2]) -> Stop {
    Fault::BadInstruction { word: format!("{code:08b} {operand:08b}") }.into()
}

#[cold]
fn arithmetic_fault(op: Op, acc: i8, value: i8) -> Stop {
    let (left, right) = (number(acc), number(value));
    let operator = match op {
        Op::Div if value == 0 => return Fault::DivideByZero { dividend: left }.into(),
        Op::Div => Operator::Divide,
        Op::Mul => Operator::Multiply,
        Op::Sub => Operator::Subtract,
        _ => Operator::Add,
    };
    Fault::Overflow { left, operator, right, capacity: Capacity::Byte }.into()
}

impl Machine for Pippin {
    fn run(&mut self, console: &mut Console, budget: u64) -> Stop {
        self.execute(console, budget, &mut ())
    }

    fn step(&mut self, console: &mut Console, events: &mut Vec<Event>) -> Stop {
        self.execute(console, 1, events)
    }

    fn position(&self) -> usize {
        self.pc.into()
    }

    fn read(&self, place: Place) -> Option<Number> {
        match place {
            Place::Accumulator => Some(number(self.acc)),
            Place::Cell(address) => self.memory.get(address).map(|&cell| number(cell as i8)),
        }
    }

    fn write(&mut self, place: Place, value: Number) -> Result<(), Misfit> {
        match place {
            Place::Accumulator => self.acc = byte(value)?,
            Place::Cell(address @ ..256) => self.store(address as u8, byte(value)?),
            Place::Cell(_) => {}
        }
        Ok(())
    }

    fn word(&self, address: usize) -> Option<String> {
        self.memory.get(address).map(|cell| format!("{cell:08b}"))
    }
}
