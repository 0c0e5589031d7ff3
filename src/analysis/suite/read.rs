//! Reads the notation of suites, which `docs/suites.md` gives. A mistake is noted and reading goes
//! on, so that one run reports them all.

use std::ops::Range;

use super::logic::{ClaimReader, LogicClause};
use super::{Expectation, Mark, Quantifier, Test};
use crate::base::text::{Problem, Source, Span};
use crate::logic::read_whole_formula;

#[derive(Default)]
pub(super) struct Parsed {
    pub(super) tests: Vec<Test>,
    /// Where the meanings stand; the grammar compiles them.
    pub(super) meanings: Vec<Span>,
    pub(super) claims: ClaimReader,
    pub(super) problems: Vec<Problem>,
}

/// The text of a test between one `=>` and the next.
struct Clause {
    line: usize,
    range: Range<usize>,
    /// Whether it follows `=>`, or else is a sentence.
    expects: bool,
}

impl Clause {
    /// Whether it is an expectation with a bracket open, or with a meaning that ends in an operator.
    fn is_unfinished(&self, text: &str) -> bool {
        let written = &text[self.range.clone()];
        let has_open_bracket =
            written.matches(['(', '[', '{']).count() > written.matches([')', ']', '}']).count();
        let ends_in_operator =
            written.ends_with(['=', '.', '&', '|']) && quantifier(written, BELOW).is_some();
        let ends_in_connective = written.ends_with(['=', '.', '&', '|', '>', '∧', '∨', '→', '↔'])
            && quantifier(written, DEFINES).is_some();
        self.expects && (has_open_bracket || ends_in_operator || ends_in_connective)
    }
}

fn span(range: &Range<usize>) -> Span {
    Span {
        source: 0,
        start: range.start as u32,
        end: range.end as u32,
    }
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let start = range.end - text[range.clone()].trim_start().len();
    start..start + text[range].trim().len()
}

/// A `%` after white space starts a comment, so that `50%` can be a word.
fn without_comment(line: &str) -> &str {
    let is_comment = |at: &usize| {
        line[..*at]
            .chars()
            .next_back()
            .is_none_or(char::is_whitespace)
    };
    &line[..line
        .match_indices('%')
        .map(|(at, _)| at)
        .find(is_comment)
        .unwrap_or(line.len())]
}

fn clauses(text: &str) -> Vec<Clause> {
    let mut clauses = Vec::<Clause>::new();
    let mut offset = 0;
    for (whole, line) in text.split_inclusive('\n').zip(1..) {
        let mut start = offset;
        for (position, piece) in without_comment(whole).split("=>").enumerate() {
            let range = trimmed(text, start..start + piece.len());
            start += piece.len() + "=>".len();
            if position == 0 && range.is_empty() {
                continue;
            }
            let may_go_on = position == 0 && whole.starts_with(char::is_whitespace);
            match clauses.last_mut() {
                Some(last) if may_go_on && last.is_unfinished(text) => last.range.end = range.end,
                _ => clauses.push(Clause {
                    line,
                    range,
                    expects: position > 0,
                }),
            }
        }
        offset += whole.len();
    }
    clauses
}

pub(super) fn tests(source: &Source) -> Parsed {
    let mut read = Parsed::default();
    for clause in clauses(source.text()) {
        if !clause.expects {
            read.sentence(source, &clause);
        } else if let Err(message) = read.expectation(source, &clause.range) {
            read.problems.push(span(&clause.range).problem(message));
        }
    }
    read
}

impl Parsed {
    /// Begins a test.
    fn sentence(&mut self, source: &Source, Clause { line, range, .. }: &Clause) {
        let mark = match source.text()[range.clone()].chars().next() {
            Some('*') => Mark::Underivable,
            Some('#') => Mark::Anomalous,
            _ => Mark::Meaningful,
        };
        let range = trimmed(
            source.text(),
            range.start + usize::from(mark != Mark::Meaningful)..range.end,
        );
        if range.is_empty() {
            self.problems
                .push(span(&range).problem("expected a sentence after the mark"));
        }
        let sentence = source.given(span(&range));
        self.claims.begin_test();
        self.tests.push(Test {
            line: *line,
            sentence,
            mark,
            expectations: Vec::new(),
        });
    }

    /// Adds an expectation to the last test.
    fn expectation(&mut self, source: &Source, range: &Range<usize>) -> Result<(), &'static str> {
        let expectation = match formula(source, range) {
            Some(Ok(expectation)) => expectation,
            Some(Err(problem)) => {
                self.problems.push(problem);
                return Ok(());
            }
            None => match LogicClause::read(source, span(range)) {
                Some(clause) => match self.claims.claim(clause)? {
                    Some(claim) => Expectation::Claim(claim),
                    None => return Ok(()),
                },
                None => expectation(source, range, &mut self.meanings)?,
            },
        };
        let test = self.tests.last_mut().ok_or("`=>` must follow a sentence")?;
        allowed(&expectation, test.mark)?;
        test.expectations
            .push((expectation, source.text()[range.clone()].to_owned()));
        Ok(())
    }
}

fn allowed(expectation: &Expectation, mark: Mark) -> Result<(), &'static str> {
    match (expectation, mark) {
        (Expectation::Because(_), Mark::Meaningful) => {
            Err("`because` is for a sentence marked `*` or `#`")
        }
        (Expectation::Because(_), _)
        | (Expectation::Proofs(_), Mark::Anomalous)
        | (_, Mark::Meaningful) => Ok(()),
        _ => Err("this cannot hold of a sentence with such a mark"),
    }
}

/// The spellings of the sign before a meaning, and before a formula.
const BELOW: &[&str] = &["<=", "⊆"];
const DEFINES: &[&str] = &[":="];

/// The quantifier of a clause about readings, and what follows its sign.
fn quantifier<'a>(clause: &'a str, signs: &[&str]) -> Option<(Quantifier, &'a str)> {
    [
        ("some", Quantifier::Some),
        ("none", Quantifier::None),
        ("", Quantifier::EveryPreferred),
    ]
    .into_iter()
    .find_map(|(word, quantifier)| {
        let rest = clause.strip_prefix(word)?.trim_start();
        Some((
            quantifier,
            signs.iter().find_map(|sign| rest.strip_prefix(sign))?,
        ))
    })
}

/// What follows a word and the white space after it.
fn after_word<'a>(word: &str, text: &'a str) -> Option<&'a str> {
    Some(
        text.strip_prefix(word)?
            .strip_prefix(char::is_whitespace)?
            .trim_start(),
    )
}

/// The expectation of a clause that has `:=`.
fn formula(source: &Source, range: &Range<usize>) -> Option<Result<Expectation, Problem>> {
    let (quantifier, text) = quantifier(&source.text()[range.clone()], DEFINES)?;
    let stated = read_whole_formula(text, 0, (range.end - text.len()) as u32);
    Some(stated.map(|stated| Expectation::Formula(quantifier, stated)))
}

fn expectation(
    source: &Source,
    range: &Range<usize>,
    meanings: &mut Vec<Span>,
) -> Result<Expectation, &'static str> {
    let clause = &source.text()[range.clone()];
    let tail = |rest: &str| span(&(range.end - rest.trim_start().len()..range.end));
    if let Some((quantifier, meaning)) = quantifier(clause, BELOW) {
        meanings.push(tail(meaning));
        return Ok(Expectation::Below(quantifier, meanings.len() - 1));
    }
    if let Some(sentence) = after_word("same", clause).and_then(|rest| after_word("as", rest)) {
        return Ok(Expectation::SameAs(source.given(tail(sentence))));
    }
    if let Some(text) = after_word("because", clause) {
        return Ok(Expectation::Because(text.trim().to_owned()));
    }
    let counted = match clause.split_whitespace().collect::<Vec<_>>()[..] {
        [count, "proof" | "proofs"] => count.parse().ok().map(Expectation::Proofs),
        [count, "reading" | "readings"] => count.parse().ok().map(Expectation::Readings),
        [count, "preferred"] => count.parse().ok().map(Expectation::Preferred),
        _ => None,
    };
    counted.ok_or(
        "expected `N proofs`, `N readings`, `N preferred`, `<= MEANING`, `some <= MEANING`, \
         `none <= MEANING`, the same with `:= FORMULA`, `same as SENTENCE`, `because TEXT`, \
         `model FILE`, `true`, `false`, `value VALUE`, or `given`, `entails`, `contradicts` or \
         `leaves open` with a sentence",
    )
}
