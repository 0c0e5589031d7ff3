//! What a call is asked about: a sentence of a grammar, a bare sequent, or a line of a file.

use super::answer::{Heading, Verdict};
use crate::base::budget::{Budget, Limit};
pub use crate::base::text::{Line, Lines, Unreadable};
use crate::grammar::Grammar;
use crate::parse::{Parse, Rejection, prove_sequent};

/// How an input is read. A call that takes one also takes a `&Grammar`.
#[derive(Clone, Copy, Debug)]
pub enum Prover<'a> {
    /// As a sentence of this grammar.
    Grammar(&'a Grammar),
    /// As a sequent, such as `np, np\s => s`.
    Sequents,
}

impl<'a> From<&'a Grammar> for Prover<'a> {
    fn from(grammar: &'a Grammar) -> Self {
        Prover::Grammar(grammar)
    }
}

impl<'a> From<Option<&'a Grammar>> for Prover<'a> {
    fn from(grammar: Option<&'a Grammar>) -> Self {
        grammar.map_or(Prover::Sequents, Prover::Grammar)
    }
}

impl Prover<'_> {
    /// All the proofs of an input, or the heading that says why it has none.
    pub(crate) fn parse(self, input: &str, budget: Budget) -> Result<Parse, Heading> {
        let parse = match self {
            Prover::Grammar(grammar) => grammar.prove_within(input, budget),
            Prover::Sequents => prove_sequent(input, budget),
        };
        parse.map_err(|rejection| Heading::rejected(input, &rejection))
    }
}

impl Line {
    /// The text, or the verdict on a line that could not be read.
    pub fn readable(&self) -> Result<&str, Heading> {
        let text = &self.text;
        match &self.unreadable {
            None => Ok(text),
            Some(Unreadable::TooLong) => {
                Err(Heading::rejected(text, &Rejection::Limit(Limit::Length)))
            }
            Some(Unreadable::Undecodable(reason)) => {
                Err(Heading::unproved(text, Verdict::Error, reason.clone()))
            }
        }
    }

    /// Makes a call on the text. A line that could not be read gets an answer that says so.
    pub fn answer<A: From<Heading>>(&self, call: impl FnOnce(&str) -> A) -> A {
        self.readable().map_or_else(A::from, call)
    }
}
