//! Tells which question a file's name or a heading speaks of.

use std::collections::HashSet;
use std::ops::Range;

use crate::assignment::Assignment;

/// The words that may stand before a question's number.
const KINDS: [&str; 12] = [
    "exercise", "ex", "question", "q", "problem", "prob", "part", "task", "answer", "solution",
    "number", "no",
];

/// So many of those, from the first, mean nothing else.
const PLAIN_KINDS: usize = 6;

/// A run of letters or of digits, in lower case and without leading zeros, and where it stands.
type Word = (String, Range<usize>);

fn words(text: &str) -> Vec<Word> {
    let letters: Vec<(usize, char)> = text.char_indices().collect();
    let kind = |letter: char| (letter.is_alphabetic(), letter.is_ascii_digit());
    let runs = letters
        .chunk_by(|a, b| kind(a.1) == kind(b.1))
        .filter(|run| kind(run[0].1) != (false, false));
    let word = |run: &[(usize, char)]| {
        let place =
            run[0].0..run[0].0 + run.iter().map(|(_, letter)| letter.len_utf8()).sum::<usize>();
        let own = &text[place.clone()];
        (own.parse::<u64>().map_or_else(|_| own.to_lowercase(), |number| number.to_string()), place)
    };
    runs.map(word).collect()
}

fn is_number(word: &str) -> bool {
    word.starts_with(|letter: char| letter.is_ascii_digit())
}

/// The ways in which each question may be referred to.
pub(super) struct Labels(Vec<Label>);

struct Label {
    /// Its name, unless that is only a number.
    name: Vec<String>,
    /// What follows "Exercise": the `2 b` of "Q2b", or else its place in the assignment.
    number: Vec<String>,
}

impl Labels {
    pub(super) fn new(questions: &[Assignment]) -> Self {
        let names: Vec<Vec<String>> = questions
            .iter()
            .map(|own| words(&own.name).into_iter().map(|(word, _)| word).collect())
            .collect();
        let own_number = |name: &[String]| {
            let rest = &name[usize::from(KINDS.contains(&&**name.first()?))..];
            is_number(rest.first()?).then(|| rest.to_vec())
        };
        // Where some questions have numbers, the place of another would be mistaken for one.
        let counts_places = names.iter().all(|name| own_number(name).is_none());
        let label = |(name, place): (&Vec<String>, usize)| match own_number(name) {
            Some(number) => Label { name: Vec::new(), number },
            None => Label {
                name: name.clone(),
                number: counts_places.then(|| place.to_string()).into_iter().collect(),
            },
        };
        Self(names.iter().zip(1..).map(label).collect())
    }

    /// As [`Self::at_start`], but the 2 of `2.1` is a chapter's number, and no question's.
    fn named(&self, text: &str, words: &[Word], number_is_enough: bool) -> Option<(usize, usize)> {
        self.at_start(words, number_is_enough).filter(|&(_, length)| {
            let (last, place) = &words[length - 1];
            !(is_number(last) && text[place.end..].strip_prefix('.').is_some_and(is_number))
        })
    }

    /// The question that these words begin with, and how many words say so. The longest reading wins.
    fn at_start(&self, words: &[Word], number_is_enough: bool) -> Option<(usize, usize)> {
        let has = |skipped: usize, wanted: &[String]| {
            let own = words.iter().skip(skipped).map(|(word, _)| word).take(wanted.len());
            (!wanted.is_empty() && own.eq(wanted)).then_some(skipped + wanted.len())
        };
        let has_kind = words.first().is_some_and(|(word, _)| KINDS.contains(&&**word));
        let length = |label: &Label| {
            let numbered = if has_kind {
                has(1, &label.number)
            } else {
                has(0, &label.number).filter(|_| number_is_enough)
            };
            let named = has(0, &label.name).or(has(1, &label.name).filter(|_| has_kind));
            named.max(numbered)
        };
        self.0
            .iter()
            .enumerate()
            .filter_map(|(index, label)| Some((index, length(label)?)))
            .max_by_key(|(_, length)| *length)
    }

    /// The one question that a file's name speaks of, without its extension, and the rest of the name.
    pub(super) fn in_file_name(&self, stem: &str) -> Option<(usize, String)> {
        let (words, mut found, mut at) = (words(stem), Vec::new(), 0);
        while at < words.len() {
            // The 2 in `hw2` is no question's.
            let named = self.named(stem, &words[at..], at == 0);
            found.extend(
                named.map(|(index, length)| {
                    (index, words[at].1.start..words[at + length - 1].1.end)
                }),
            );
            at += named.map_or(1, |(_, length)| length);
        }
        let (index, place) =
            found.first().filter(|first| found.iter().all(|own| own.0 == first.0))?;
        let rest = [&stem[..place.start], &stem[place.end..]]
            .map(|part| part.trim_matches(|own: char| !own.is_alphanumeric()));
        Some((
            *index,
            rest.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_"),
        ))
    }

    /// The index of each question's heading among these lines, with the question, from the top down.
    pub(super) fn headings(&self, lines: &[&str]) -> Vec<(usize, usize)> {
        let mut found: Vec<_> = lines
            .iter()
            .enumerate()
            .filter_map(|(at, line)| Some((at, self.in_heading(line)?)))
            .collect();
        // Under "Exercise 2", a comment such as "part 1" is only a comment. So is any later mention of a question.
        let has_plain = found.iter().any(|(_, (_, is_plain))| *is_plain);
        let mut seen = HashSet::new();
        found.retain(|(_, (question, is_plain))| *is_plain == has_plain && seen.insert(*question));
        found.into_iter().map(|(at, (question, _))| (at, question)).collect()
    }

    /// The question that this line may be the heading of, and whether it could hardly be anything else.
    fn in_heading(&self, line: &str) -> Option<(usize, bool)> {
        let line = line.trim();
        // FORTRAN marks a comment with a letter.
        let line = line.strip_prefix("C ").unwrap_or(line);
        let words = words(line);
        let (index, length) = self.named(line, &words, line.ends_with([')', '.', ':']))?;
        let kind = KINDS.iter().position(|kind| *kind == words[0].0);
        // A sentence may begin with a question's name, and a line of code with its number.
        (kind.is_some() || length == words.len())
            .then_some((index, kind.is_some_and(|kind| kind < PLAIN_KINDS)))
    }
}
