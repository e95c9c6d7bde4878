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

/// The reason for a stop is boxed, since a large error would slow every step that has none.
type Outcome<T> = Result<T, Box<Stop>>;

#[cold]
fn stop(why: impl Into<Stop>) -> Box<Stop> {
    Box::new(why.into())
}

/// Where a step takes its word from.
#[derive(Clone, Copy)]
struct Fetch {
    address: u16,
    /// Whether the built-in layer fetches it.
    in_layer: bool,
}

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
        let Fetch { address, in_layer } = self.next_fetch();
        (address, in_layer && self.at(address).is_some_and(Word::is_negative))
    }

    #[inline(always)]
    fn next_fetch(&self) -> Fetch {
        match self.entering_layer() {
            Some(address) => Fetch { address, in_layer: true },
            None => Fetch { address: self.next, in_layer: false },
        }
    }

    #[inline(always)]
    fn store(&mut self, address: u16, new: Word, seen: &mut impl Observer) -> Outcome<()> {
        let Some(cell) = self.drum.get_mut(usize::from(address)) else {
            return Err(stop(Fault::BadAddress { address: address.into() }));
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
        let (mut left, mut outcome) = (budget, Ok(self.next_fetch()));
        while let Ok(fetch) = outcome
            && left > 0
        {
            outcome = match fetch.in_layer {
                true => self.run_in_layer(fetch, &mut left, console, seen),
                false => self.run_plain(fetch, &mut left, console, seen),
            };
        }
        let stop = match outcome.map_err(|stop| *stop) {
            Ok(_) => Stop::Running,
            Err(Stop::Fault(fault)) => self.explain_stop().unwrap_or(fault).into(),
            Err(stop) => stop,
        };
        console.steps += budget - left + u64::from(stop == Stop::Halted);
        stop
    }

    #[inline(always)]
    fn fetched(&self, address: u16) -> Outcome<Word> {
        self.word_to_run(address).ok_or_else(|| stop(Fault::BadJump { target: address.into() }))
    }

    /// Runs plain instructions until control comes to the layer, or no steps are `left`.
    #[inline(never)]
    fn run_plain(
        &mut self,
        mut fetch: Fetch,
        left: &mut u64,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<Fetch> {
        while *left > 0 && !fetch.in_layer {
            let word = self.fetched(fetch.address)?;
            if fetch.address == FETCHED {
                self.time_resident_order(console);
            }
            self.next = self.instruction(fetch.address, word, console, seen)?;
            (self.previous, fetch, *left) = (fetch.address, self.next_fetch(), *left - 1);
        }
        Ok(fetch)
    }

    /// Runs the layer's words until control leaves it, or no steps are `left`.
    #[inline(never)]
    fn run_in_layer(
        &mut self,
        mut fetch: Fetch,
        left: &mut u64,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<Fetch> {
        while *left > 0 && fetch.in_layer {
            let (address, word) = (fetch.address, self.fetched(fetch.address)?);
            fetch = match word.is_negative() {
                true => self.order(address, word, console, seen)?,
                false => self.positive_word(address, word, console, seen)?,
            };
            (self.previous, *left) = (address, *left - 1);
        }
        Ok(fetch)
    }

    /// The routine runs a positive word from the lower accumulator. Should the word fault, going to
    /// the counter tries it again.
    #[inline(never)]
    fn positive_word(
        &mut self,
        address: u16,
        word: Word,
        console: &mut Console,
        seen: &mut impl Observer,
    ) -> Outcome<Fetch> {
        let before = console.clock;
        (self.drum[usize::from(COUNTER)], self.next) = (Word::counter(address), COUNTER);
        self.registers.accumulator = Accumulator::new(false, 0, word.magnitude());
        self.registers.distributor = word;
        console.clock.positive_word(seen);
        self.next = self.instruction(LOWER, word, console, seen).inspect_err(|stop| {
            if let Stop::Fault(_) = **stop {
                console.clock = before;
            }
        })?;
        Ok(self.next_fetch())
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
