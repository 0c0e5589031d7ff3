//! What is exported, and its place in a document.

use super::line::{Face, Line};
use super::ruler::Ruler;
use crate::logic::Formula;
use crate::meaning::{Meaning, Reading};
use crate::proof::Proof;

/// What is exported: a [`Proof`], or a [`Reading`] with its proof. Both convert into it.
#[derive(Clone, Debug)]
pub struct Exhibit {
    pub(super) proof: Proof,
    pub(super) reading: Option<Reading>,
}

impl Exhibit {
    /// What it counts for against the size limit while it waits, so that a list of proofs without end is not kept.
    pub(crate) fn least_bytes(&self) -> usize {
        64 * (self.proof.root().index() + 8)
    }
}

impl From<Proof> for Exhibit {
    fn from(proof: Proof) -> Self {
        Exhibit {
            proof,
            reading: None,
        }
    }
}

impl From<Reading> for Exhibit {
    fn from(reading: Reading) -> Self {
        Exhibit {
            proof: reading.proof.clone(),
            reading: Some(reading),
        }
    }
}

impl From<&Proof> for Exhibit {
    fn from(proof: &Proof) -> Self {
        proof.clone().into()
    }
}

impl From<&Reading> for Exhibit {
    fn from(reading: &Reading) -> Self {
        reading.clone().into()
    }
}

/// An exhibit in its place in a document.
pub(super) struct Section<'a> {
    pub(super) proof: &'a Proof,
    pub(super) cost: Option<u64>,
    /// If there is one and it is to be shown.
    pub(super) meaning: Option<&'a Meaning>,
    /// That of the reading.
    pub(super) formula: Option<&'a Formula>,
    /// Whether the meaning would only repeat the term, since the grammar has nothing but formulas.
    pub(super) is_formula_alone: bool,
    /// Whether it is the first of its input.
    pub(super) opens: bool,
    /// Such as "Reading 2, cost 1", if its input has several.
    pub(super) title: Option<String>,
}

pub(super) fn sections(exhibits: &[Exhibit], meanings: bool) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    for alike in exhibits.chunk_by(|a, b| a.proof.input() == b.proof.input()) {
        for (Exhibit { proof, reading }, number) in alike.iter().zip(1..) {
            let cost = reading.as_ref().map(|reading| reading.cost);
            let meaning = reading
                .as_ref()
                .filter(|_| meanings)
                .map(|reading| &reading.meaning);
            let title = (alike.len() > 1).then(|| match cost.filter(|_| meanings) {
                Some(cost) => format!("Reading {number}, cost {cost}"),
                None => format!("Proof {number}"),
            });
            sections.push(Section {
                proof,
                cost,
                meaning,
                formula: reading
                    .as_ref()
                    .and_then(|reading| reading.formula.as_ref().ok()),
                is_formula_alone: reading.as_ref().is_some_and(Reading::is_formula_alone),
                opens: number == 1,
                title,
            });
        }
    }
    sections
}

/// Whether a proof's grammar gives its words formulas, and so each step one.
pub(super) fn has_step_formulas(proof: &Proof) -> bool {
    proof.checked().grammar.semantics.lexicon().is_some()
}

impl Section<'_> {
    pub(super) fn has_step_formulas(&self) -> bool {
        has_step_formulas(self.proof)
    }

    /// The meaning, if it is to be shown to people.
    pub(super) fn matrix(&self) -> Option<&Meaning> {
        self.meaning.filter(|_| !self.is_formula_alone)
    }

    /// The input, if it is wanted and this is its first section, and the title.
    pub(super) fn captions(&self, with_input: bool, ruler: Ruler, most: f64) -> Vec<Line> {
        let input = (with_input && self.opens).then(|| Line::roman(self.proof.input().trim()));
        let title = self
            .title
            .as_ref()
            .map(|title| Line::new(Face::Italic, title));
        input
            .iter()
            .chain(&title)
            .flat_map(|line| ruler.wrap(line, most))
            .collect()
    }
}
