//! Regression suites: sentences marked as linguists mark them, with what must come out.

mod formulas;
mod logic;
mod read;
mod run;

use crate::base::text::{Error, Source};
use crate::grammar::{Grammar, Loader};
use crate::logic::{Expr, Model};
use crate::prover::Count;

pub(crate) struct Suite {
    grammar: Grammar,
    pub(crate) tests: Vec<Test>,
    /// By the number of a meaning in the suite, its number among the grammar's templates.
    templates: Vec<u32>,
    /// One for each `model` clause.
    models: Vec<Model>,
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
    /// Which readings must have the formula.
    Formula(Quantifier, Expr),
    Claim(logic::Claim),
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
            claims,
            problems,
        } = read::tests(&source);
        let (grammar, templates) = loader.load_with(source.clone(), &meanings, problems)?;
        let mut mistakes = Vec::new();
        let models = claims.load_models(loader, &source, &mut mistakes);
        for (expectation, _) in tests.iter().flat_map(|test| &test.expectations) {
            if let Expectation::Formula(_, stated) = expectation {
                let mistake = formulas::mistake(stated, &grammar.tables);
                mistakes.extend(mistake.map(|problem| source.diagnose(problem)));
            }
        }
        if !mistakes.is_empty() {
            return Err(Error::Invalid(mistakes));
        }
        Ok(Suite {
            grammar,
            tests,
            templates,
            models,
        })
    }
}
