//! The values that one input takes: `1..127`, or `0, 0.5, 10..20`.

use std::collections::BTreeSet;

use pippin_asm::Diagnostic;
use pippin_vm::Number;

/// The values of one input. Each run is its first value, and how many whole numbers it covers.
#[derive(Clone)]
pub(crate) struct Values {
    runs: Vec<(Number, u64)>,
    pub(crate) count: u64,
}

/// `1 to 127`, or `0, 10 to 20`.
impl std::fmt::Display for Values {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let run = |&(first, count): &(Number, u64)| match first.whole().filter(|_| count > 1) {
            Some(first) => format!("{first} to {}", first + count as i64 - 1),
            None => first.to_string(),
        };
        f.write_str(&self.runs.iter().map(run).collect::<Vec<_>>().join(", "))
    }
}

impl Values {
    pub(crate) fn bytes() -> Self {
        Self { runs: vec![((-128).into(), 256)], count: 256 }
    }

    /// Reads `1..127`, `5`, or several of those between commas.
    pub(crate) fn parse(text: &str) -> Result<Self, Diagnostic> {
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

    /// The values of all the lists, one after another.
    pub(crate) fn joined(lists: &[Self]) -> Self {
        let runs = lists.iter().flat_map(|list| list.runs.clone()).collect();
        Self { runs, count: lists.iter().map(|list| list.count).sum() }
    }

    #[inline]
    pub(crate) fn get(&self, mut index: u64) -> Number {
        for &(first, count) in &self.runs {
            if index < count {
                return first.whole().map_or(first, |first| (first + index as i64).into());
            }
            index -= count;
        }
        Number::ZERO
    }

    /// The ends of each run, and the values near zero.
    pub(crate) fn edges(&self) -> Vec<Number> {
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
