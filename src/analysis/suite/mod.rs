//! Regression suites: sentences marked as linguists mark them, with what must come out.

mod read;
mod run;

use crate::base::text::{Error, Source};
use crate::grammar::{Grammar, Loader};
use crate::prover::Count;

pub(crate) struct Suite {
    grammar: Grammar,
    pub(crate) tests: Vec<Test>,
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
pub(crate) struct Test {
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

/// The tests of a suite, for their sentences alone. Any mistakes in it are passed over.
pub(crate) fn tests(text: &str) -> Vec<Test> {
    read::tests(&Source::new("suite", text)).tests
}

impl Mark {
    fn verdict(self) -> &'static str {
        match self {
            Mark::Meaningful => "meaningful",
            Mark::Anomalous => "anomalous",
            Mark::Underivable => "underivable",
        }
    }
}

impl Test {
    /// Whether it is marked `*` or `#`.
    pub(crate) fn is_marked(&self) -> bool {
        self.mark != Mark::Meaningful
    }
}

impl Suite {
    /// Reads a suite, and with it the grammar, whose names its meanings may use.
    pub(crate) fn new(loader: &Loader, name: &str, text: String) -> Result<Suite, Error> {
        let source = Source::new(name, text);
        let read::Parsed {
            tests,
            meanings,
            problems,
        } = read::tests(&source);
        let (grammar, templates) = loader.load_with(source, &meanings, problems)?;
        Ok(Suite {
            grammar,
            tests,
            templates,
        })
    }
}
