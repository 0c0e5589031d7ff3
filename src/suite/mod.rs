//! Regression suites: sentences marked as linguists mark them, with what must come out.

mod read;
mod run;

use crate::grammar::{Grammar, Loader};
use crate::prover::Count;
use crate::text::{Error, Source};

pub(crate) struct Suite {
    grammar: Grammar,
    pub(crate) cases: Vec<Case>,
    /// By the number of a meaning in the suite, its number among the grammar's templates.
    templates: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Meaningful,
    /// `#`
    Anomalous,
    /// `*`
    Underivable,
}

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) line: usize,
    pub(crate) sentence: String,
    mark: Mark,
    /// Each with its text, for the report.
    expectations: Vec<(Expectation, String)>,
}

#[derive(Debug)]
enum Expectation {
    Proofs(Count),
    Readings(usize),
    Preferred(usize),
    /// Which readings the nth meaning of the suite must subsume.
    Below(Quantifier, usize),
    SameAs(String),
    Because(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quantifier {
    EveryPreferred,
    Some,
    None,
}

impl Suite {
    /// Reads a suite, and with it the grammar, whose names its meanings may use.
    pub(crate) fn new(loader: &Loader, name: &str, text: String) -> Result<Suite, Error> {
        let source = Source::new(name, text);
        let read::Read { cases, meanings, problems } = read::cases(&source);
        let (grammar, templates) = loader.load_with(source, &meanings, problems)?;
        Ok(Suite { grammar, cases, templates })
    }
}
