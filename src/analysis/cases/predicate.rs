//! Whether what a predicate tells of happened, read from the operators in its `scope`.
//!
//! The writer's commitment is handed down from the whole sentence, through each operator in turn, as in
//! Nairn, Condoravdi and Karttunen, "Computing relative polarity for textual inference".

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::as_pair;
use super::structure::{members, symbol};
use crate::feature::Part;

/// One predicate of a text, with or without arguments.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Predicate {
    /// Its own word, in code points of the text as given.
    #[serde(rename = "pred", serialize_with = "as_pair")]
    pub span: Range<usize>,
    /// Its dictionary form.
    pub lemma: String,
    /// Whether it is negated. Two negations cancel.
    pub polarity: Polarity,
    /// Its own tense, or that of the clause that it is chained to.
    pub tense: Tense,
    /// Such as `passive` or `honorific`, innermost first.
    pub voice: Vec<String>,
    /// Such as `possibility` or `obligation`, innermost first.
    pub modality: Vec<String>,
    /// What the writer is committed to.
    pub factuality: Factuality,
}

/// Whether a [`Predicate`] is negated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Polarity {
    /// It is not, or an even number of times.
    #[default]
    Positive,
    /// It is.
    Negative,
}

/// The tense of a [`Predicate`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Tense {
    /// The present or the future.
    #[default]
    Nonpast,
    /// The past.
    Past,
}

/// What the writer is committed to about a [`Predicate`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Factuality {
    /// That it happens or holds.
    #[default]
    Fact,
    /// That it does not.
    Counterfact,
    /// Neither.
    Open,
}

impl fmt::Display for Polarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Tense {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Factuality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Factuality {
    fn negated(self) -> Factuality {
        match self {
            Factuality::Fact => Factuality::Counterfact,
            Factuality::Counterfact => Factuality::Fact,
            Factuality::Open => Factuality::Open,
        }
    }

    /// `implies` lists what follows for a fact, for a counterfact and for what is open.
    fn through(self, implies: Part<'_>) -> Factuality {
        let implied = members(Some(implies)).nth(self as usize);
        match implied.and_then(symbol).as_deref() {
            Some("fact") => Factuality::Fact,
            Some("counterfact") => Factuality::Counterfact,
            _ => Factuality::Open,
        }
    }
}

/// What a clause hands down to the clauses inside it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Embedding {
    factuality: Factuality,
    tense: Tense,
}

/// What the operators of one clause add up to.
#[derive(Default)]
pub(super) struct Operators {
    pub(super) embedding: Embedding,
    polarity: Polarity,
    voice: Vec<String>,
    modality: Vec<String>,
}

impl Operators {
    /// The operators are listed outermost first.
    pub(super) fn new(operators: Option<Part<'_>>, outer: Embedding) -> Operators {
        let mut scope = Operators::default();
        scope.embedding.factuality = outer.factuality;
        for operator in members(operators) {
            scope.apply(operator, outer.tense);
        }
        for names in [&mut scope.voice, &mut scope.modality] {
            names.reverse();
            // An adverb and an auxiliary may say the same thing.
            names.dedup();
        }
        scope
    }

    fn apply(&mut self, operator: Part<'_>, outer_tense: Tense) {
        let before = self.embedding.factuality;
        let mut after = before;
        let mut stated = None;
        for value in operator.children() {
            match (&*value.label(), &*value.name()) {
                ("polarity", "negative") => {
                    after = after.negated();
                    self.polarity = match self.polarity {
                        Polarity::Positive => Polarity::Negative,
                        Polarity::Negative => Polarity::Positive,
                    };
                }
                ("tense", "past") => self.embedding.tense = Tense::Past,
                ("tense", "inherited") => self.embedding.tense = outer_tense,
                ("voice", _) => self.voice.extend(symbol(value.follow())),
                ("modality", _) => {
                    after = Factuality::Open;
                    self.modality.extend(symbol(value.follow()));
                }
                ("implies", _) => stated = Some(before.through(value.follow())),
                _ => {}
            }
        }
        self.embedding.factuality = stated.unwrap_or(after);
    }

    pub(super) fn predicate(self, span: Range<usize>, lemma: String) -> Predicate {
        Predicate {
            span,
            lemma,
            polarity: self.polarity,
            tense: self.embedding.tense,
            voice: self.voice,
            modality: self.modality,
            factuality: self.embedding.factuality,
        }
    }
}
