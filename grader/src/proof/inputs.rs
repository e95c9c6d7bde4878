//! The inputs to try: every combination, or else the edges and a seeded sample.

use std::collections::BTreeSet;

use pippin_vm::Number;

use crate::assignment::{Deck, Values};

const SEED: u64 = 650;

/// The less, the smaller the input: by the sum of its magnitudes, then positive before negative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// The bits of a float that is not negative are in the same order as its value.
    size: u64,
    negatives: u32,
    signs: u32,
    pub(crate) trial: usize,
}

impl Rank {
    pub(crate) fn size(self) -> f64 {
        f64::from_bits(self.size)
    }
}

/// The trials, numbered from 0. Each has a value for each input.
pub(crate) struct Space {
    /// The values of each input.
    pub(crate) axes: Vec<Values>,
    /// Its values come after those.
    deck: Option<Deck>,
    pub(crate) trials: usize,
    /// The number of combinations, which may be far too many to count in a word.
    pub(crate) combinations: f64,
    sample: Option<Vec<Vec<Number>>>,
}

impl Space {
    pub(crate) fn new(axes: Vec<Values>, deck: Option<Deck>, most: u64, sample_size: u64) -> Self {
        let counts = axes.iter().map(|axis| axis.count as f64);
        let combinations: f64 = counts.chain(deck.as_ref().map(Deck::combinations)).product();
        // A trial's number must fit a `usize` on any computer.
        let most = most.min(usize::MAX as u64);
        let sample = (combinations > most as f64)
            .then(|| sample(&axes, deck.as_ref(), most.min(sample_size) as usize));
        Self {
            trials: sample.as_ref().map_or(combinations as usize, Vec::len),
            axes,
            deck,
            combinations,
            sample,
        }
    }

    /// The same inputs, with no more than so many trials.
    pub(crate) fn narrowed(&self, most: usize) -> Self {
        Self::new(self.axes.clone(), self.deck.clone(), most as u64, most as u64)
    }

    pub(crate) fn is_exhaustive(&self) -> bool {
        self.sample.is_none()
    }

    /// Puts a trial's value for each axis in `values`.
    #[inline]
    pub(crate) fn fill(&self, trial: usize, values: &mut [Number]) {
        if let Some(sample) = &self.sample {
            return values.copy_from_slice(&sample[trial]);
        }
        let mut rest = trial as u64;
        if let Some(deck) = &self.deck {
            let decks = deck.combinations() as u64;
            deck.fill(rest % decks, &mut values[self.axes.len()..]);
            rest /= decks;
        }
        for (axis, value) in self.axes.iter().zip(values).rev() {
            (*value, rest) = (axis.get(rest % axis.count), rest / axis.count);
        }
    }

    pub(crate) fn values(&self, trial: usize) -> Vec<Number> {
        let mut values = vec![
            Number::ZERO;
            self.axes.len()
                + self.deck.as_ref().map_or(0, |deck| deck.longest() + 1)
        ];
        self.fill(trial, &mut values);
        values
    }

    /// A few trials from all over the space, for questions that need no proof.
    pub(crate) fn spread(&self, count: usize) -> impl Iterator<Item = usize> {
        let mut random = fastrand::Rng::with_seed(SEED);
        let trials: BTreeSet<u64> = (0..count).map(|_| random.u64(..self.trials as u64)).collect();
        trials.into_iter().map(|trial| trial as usize)
    }

    pub(crate) fn rank(&self, trial: usize) -> Rank {
        let values = self.values(trial);
        let size = values.iter().fold(0.0, |sum, value| sum + value.abs().to_f64());
        let signs =
            values.iter().fold(0_u32, |signs, value| signs << 1 | u32::from(value.is_negative()));
        Rank { size: size.to_bits(), negatives: signs.count_ones(), signs, trial }
    }
}

/// A third of the draws take only edges, a third take any value, and a third mix the two.
fn sample(axes: &[Values], deck: Option<&Deck>, size: usize) -> Vec<Vec<Number>> {
    let (mut random, mut sample) = (fastrand::Rng::with_seed(SEED), BTreeSet::new());
    let edges: Vec<Vec<Number>> = axes.iter().map(|axis| axis.edges()).collect();
    let deck = deck.map(|deck| (deck, deck.each.edges()));
    for draw in 0..10 * size {
        let mut value = |axis: &Values, edges: &[Number]| match draw % 3 == 0
            || draw % 3 == 2 && random.bool()
        {
            true => edges[random.u64(..edges.len() as u64) as usize],
            false => axis.get(random.u64(..axis.count)),
        };
        let mut values: Vec<Number> =
            axes.iter().zip(&edges).map(|(axis, edges)| value(axis, edges)).collect();
        if let Some((deck, edges)) = &deck {
            // Each length takes its turn, with each of the three kinds of draw.
            let count = deck.counts[draw / 3 % deck.counts.len()];
            values.resize(axes.len() + deck.longest() + 1, Number::ZERO);
            deck.write((0..count).map(|_| value(&deck.each, edges)), &mut values[axes.len()..]);
        }
        sample.insert(values);
        if sample.len() == size {
            break;
        }
    }
    sample.into_iter().collect()
}
