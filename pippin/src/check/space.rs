//! The inputs to try: every combination, or else the edges and a seeded sample.

use std::collections::BTreeSet;

use pippin_asm::Diagnostic;
use pippin_vm::Number;

/// The name of an input that is the next card, and not a variable.
pub(super) const CARD: &str = "card";

const SEED: u64 = 650;

#[derive(Clone)]
pub(crate) struct Axis {
    pub(super) name: String,
    pub(super) values: Values,
}

/// The values of one input. Each run is its first value, and how many whole numbers it covers.
#[derive(Clone)]
pub(super) struct Values {
    runs: Vec<(Number, u64)>,
    count: u64,
}

impl Values {
    pub(super) fn bytes() -> Self {
        Self { runs: vec![((-128).into(), 256)], count: 256 }
    }

    /// Reads `1..127`, `5`, or several of those between commas.
    pub(super) fn parse(text: &str) -> Result<Self, Diagnostic> {
        let run = |item: &str| {
            let Some((first, last)) = item.split_once("..") else {
                return Some((item.trim().parse().ok()?, 1));
            };
            let [first, last] =
                [first, last.trim_start_matches('=')].map(|end| end.trim().parse::<Number>().ok());
            let span = u64::try_from(last?.whole()? - first?.whole()?)
                .ok()
                .filter(|span| *span < 1 << 40)?;
            Some((first?, span + 1))
        };
        let runs: Vec<_> = text.split(',').map(run).collect::<Option<_>>().ok_or_else(|| {
            Diagnostic::error(format!("`{text}` is not a range")).help(
                "write the lower end first, as in `1..127`, or list the values, \
                     as in `0, 0.5, 10..20`",
            )
        })?;
        Ok(Self { count: runs.iter().map(|(_, count)| count).sum(), runs })
    }

    #[inline]
    fn get(&self, mut index: u64) -> Number {
        for &(first, count) in &self.runs {
            if index < count {
                return first.whole().map_or(first, |first| (first + index as i64).into());
            }
            index -= count;
        }
        Number::ZERO
    }

    /// The ends of each run, and the values near zero.
    pub(super) fn edges(&self) -> Vec<Number> {
        let mut edges = BTreeSet::new();
        for &(first, count) in &self.runs {
            edges.insert(first);
            if let Some(first) = first.whole() {
                let last = first + count as i64 - 1;
                edges.extend(
                    [first + 1, last - 1, last, -1, 0, 1, 2]
                        .map(|near| Number::from(near.clamp(first, last))),
                );
            }
        }
        edges.into_iter().collect()
    }
}

/// The less, the smaller the input: by the sum of its magnitudes, then positive before negative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// The bits of a float that is not negative are in the same order as its value.
    size: u64,
    negatives: u32,
    signs: u32,
    pub(super) trial: usize,
}

impl Rank {
    pub(super) fn size(self) -> f64 {
        f64::from_bits(self.size)
    }
}

/// The trials, numbered from 0. Each has a value for each axis.
pub(super) struct Space {
    pub(super) axes: Vec<Axis>,
    pub(super) trials: usize,
    /// The number of combinations, which may be far too many to count in a word.
    pub(super) combinations: f64,
    sample: Option<Vec<Vec<Number>>>,
}

impl Space {
    pub(super) fn new(axes: Vec<Axis>, most: u64, sample_size: u64) -> Self {
        let combinations: f64 = axes.iter().map(|axis| axis.values.count as f64).product();
        let sample =
            (combinations > most as f64).then(|| sample(&axes, most.min(sample_size) as usize));
        Self {
            trials: sample.as_ref().map_or(combinations as usize, Vec::len),
            axes,
            combinations,
            sample,
        }
    }

    pub(super) fn is_exhaustive(&self) -> bool {
        self.sample.is_none()
    }

    /// Puts a trial's value for each axis in `values`.
    #[inline]
    pub(super) fn fill(&self, trial: usize, values: &mut [Number]) {
        if let Some(sample) = &self.sample {
            return values.copy_from_slice(&sample[trial]);
        }
        let mut rest = trial as u64;
        for (axis, value) in self.axes.iter().zip(values).rev() {
            (*value, rest) = (axis.values.get(rest % axis.values.count), rest / axis.values.count);
        }
    }

    pub(super) fn values(&self, trial: usize) -> Vec<Number> {
        let mut values = vec![Number::ZERO; self.axes.len()];
        self.fill(trial, &mut values);
        values
    }

    pub(super) fn rank(&self, trial: usize) -> Rank {
        let values = self.values(trial);
        let size = values.iter().fold(0.0, |sum, value| sum + value.abs().to_f64());
        let signs =
            values.iter().fold(0_u32, |signs, value| signs << 1 | u32::from(value.is_negative()));
        Rank { size: size.to_bits(), negatives: signs.count_ones(), signs, trial }
    }
}

/// A third of the draws take only edges, a third take any value, and a third mix the two.
fn sample(axes: &[Axis], size: usize) -> Vec<Vec<Number>> {
    let (mut random, mut sample) = (fastrand::Rng::with_seed(SEED), BTreeSet::new());
    let edges: Vec<Vec<Number>> = axes.iter().map(|axis| axis.values.edges()).collect();
    for draw in 0..10 * size {
        let value = |(axis, edges): (&Axis, &Vec<Number>)| match draw % 3 == 0
            || draw % 3 == 2 && random.bool()
        {
            true => edges[random.usize(..edges.len())],
            false => axis.values.get(random.u64(..axis.values.count)),
        };
        sample.insert(axes.iter().zip(&edges).map(value).collect::<Vec<_>>());
        if sample.len() == size {
            break;
        }
    }
    sample.into_iter().collect()
}
