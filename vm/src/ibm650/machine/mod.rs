//! The 650's state, and the cycle that passes control between plain instructions and the layer.

mod basic;
mod layer;

use super::{Accumulator, COUNTER, DRUM, FETCHED, Image, Word};
use crate::event::Observer;
use crate::{Console, Event, Fault, Machine, Misfit, Number, Place, Stop};

const SWITCHES: u16 = 8000;
const DISTRIBUTOR: u16 = 8001;
const LOWER: u16 = 8002;
const UPPER: u16 = 8003;

/// The IBM 650 with a 2,000-word drum, and the floating layer built in.
#[derive(Clone, Debug, Eq)]
pub struct Ibm650 {
    pub(super) next: u16,
    /// Where control came from, which is the place to blame if `next` holds no instruction.
    previous: u16,
    /// The registers.
    pub registers: Registers,
    pub(super) whole_numbers: bool,
    pub(super) drum: Box<[Word; DRUM]>,
}

/// The watchdog compares states very often, so the drum is compared many words at a time.
impl PartialEq for Ibm650 {
    fn eq(&self, other: &Self) -> bool {
        let small = |machine: &Self| {
            (machine.next, machine.previous, machine.registers, machine.whole_numbers)
        };
        let same = |(a, b): (&[Word], &[Word])| {
            a.iter().zip(b).fold(0, |bits, (a, b)| bits | a.differing_bits(*b)) == 0
        };
        small(self) == small(other)
            && self.drum.chunks_exact(100).zip(other.drum.chunks_exact(100)).all(same)
    }
}

/// All of the 650's storage but the drum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// Addresses 8003 and 8002.
    pub accumulator: Accumulator,
    /// Address 8001.
    pub distributor: Word,
    /// Address 8000.
    pub switches: Word,
    /// On from an overflow until BROV tests it.
    pub overflow: bool,
}

impl Ibm650 {
    /// A machine about to run the word at the image's start.
    pub fn new(image: &Image) -> Self {
        let registers = Registers { switches: image.switches, ..Registers::default() };
        let Image { start, whole_numbers, .. } = *image;
        Self { next: start, previous: start, registers, whole_numbers, drum: image.drum.clone() }
    }

    /// The word at an address, on the drum or from 8000 to 8003.
    #[inline(always)]
    pub fn at(&self, address: u16) -> Option<Word> {
        self.drum.get(usize::from(address)).copied().or_else(|| match address {
            SWITCHES => Some(self.registers.switches),
            DISTRIBUTOR => Some(self.registers.distributor),
            LOWER => Some(self.registers.accumulator.lower_word()),
            UPPER => Some(self.registers.accumulator.upper_word()),
            _ => None,
        })
    }

    /// The address from which the next step takes its word, and whether that is a floating order.
    pub fn fetch(&self) -> (u16, bool) {
        match self.entering_layer() {
            Some(address) => (address, self.at(address).is_some_and(Word::is_negative)),
            None => (self.next, false),
        }
    }

    #[inline(always)]
    pub(super) fn store(
        &mut self,
        address: u16,
        new: Word,
        seen: &mut impl Observer,
    ) -> Result<(), Fault> {
        let Some(cell) = self.drum.get_mut(usize::from(address)) else {
            return Err(Fault::BadAddress { address: address.into() });
        };
        let (old, place) = (std::mem::replace(cell, new), Place::Cell(address.into()));
        seen.note(|| Event::Wrote { place, old: old.to_number(), new: new.to_number() });
        Ok(())
    }

    /// An empty word would go to 0000 and, if that is empty too, stay there.
    #[inline(always)]
    fn word_to_run(&self, address: u16) -> Option<Word> {
        self.at(address).filter(|word| *word != Word::ZERO || self.drum[0] != Word::ZERO)
    }

    fn execute(&mut self, console: &mut Console, budget: u64, seen: &mut impl Observer) -> Stop {
        let (mut done, mut in_layer) = (0, self.entering_layer());
        let stop = loop {
            if done == budget {
                break Stop::Running;
            }
            match self.obey(in_layer, console, seen) {
                Ok(following) => (done, in_layer) = (done + 1, following),
                Err(Stop::Fault(fault)) => break self.explain_stop().unwrap_or(fault).into(),
                Err(stop) => break stop,
            }
        };
        console.steps += done + u64::from(stop == Stop::Halted);
        stop
    }

    /// Takes [`Self::entering_layer`] as it is before the step, and gives it as it is afterwards.
    #[inline(always)]
    fn obey(
        &mut self,
        in_layer: Option<u16>,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Result<Option<u16>, Stop> {
        let address = in_layer.unwrap_or(self.next);
        let Some(word) = self.word_to_run(address) else {
            return Err(Fault::BadJump { target: address.into() }.into());
        };
        let following = if in_layer.is_some() && word.is_negative() {
            self.order(address, word, console, seen)?
        } else {
            let (clock, mut read_at) = (in_layer.map(|_| console.clock), address);
            if in_layer.is_some() {
                // The routine runs a positive word from the lower accumulator. Should the word
                // fault, going to the counter tries it again.
                (self.drum[usize::from(COUNTER)], self.next) = (Word::counter(address), COUNTER);
                self.registers.accumulator = Accumulator::new(false, 0, word.magnitude());
                self.registers.distributor = word;
                console.clock.positive_word(seen);
                read_at = LOWER;
            } else if address == FETCHED {
                self.time_resident_order(console);
            }
            self.next = self.instruction(read_at, word, console, seen).inspect_err(|stop| {
                if let (Some(before), Stop::Fault(_)) = (clock, stop) {
                    console.clock = before;
                }
            })?;
            self.entering_layer()
        };
        self.previous = address;
        Ok(following)
    }
}

impl Machine for Ibm650 {
    fn run(&mut self, console: &mut Console, budget: u64) -> Stop {
        self.execute(console, budget, &mut ())
    }

    fn step(&mut self, console: &mut Console, events: &mut Vec<Event>) -> Stop {
        self.execute(console, 1, events)
    }

    fn position(&self) -> usize {
        let (address, _) = self.fetch();
        self.word_to_run(address).map_or(self.previous, |_| address).into()
    }

    fn position_in_program(&self) -> usize {
        self.order_counter().filter(|_| self.next == FETCHED).map_or(self.position(), usize::from)
    }

    fn current_order(&self) -> Option<usize> {
        self.order_counter().map(usize::from)
    }

    fn read(&self, place: Place) -> Option<Number> {
        match place {
            Place::Cell(address) => self.drum.get(address).map(|word| word.to_number()),
            Place::Accumulator => None,
        }
    }

    fn write(&mut self, place: Place, value: Number) -> Result<(), Misfit> {
        if let Place::Cell(address @ ..DRUM) = place {
            self.drum[address] = super::to_word(value, self.whole_numbers)?;
        }
        Ok(())
    }

    fn word(&self, address: usize) -> Option<String> {
        self.at(address.try_into().ok()?).map(|word| word.to_string())
    }

    fn registers(&self) -> Vec<(&'static str, String)> {
        let Registers { accumulator, distributor, overflow, .. } = self.registers;
        let mut registers = vec![
            ("upper", accumulator.upper_word().to_string()),
            ("lower", accumulator.lower_word().to_string()),
            ("distributor", distributor.to_string()),
        ];
        registers.extend(overflow.then(|| ("overflow", "on".into())));
        registers
    }
}
