//! The categories in a proof: every choice made, and the features as they stand after unification.

use std::fmt;

use super::{Inference, Proof};
use crate::budget::deep;
use crate::category::Connective;
use crate::feature::{Form, Heap, Numbering, Outline, Symbol, quote};
use crate::lattice::Edge;

/// An occurrence of a category without `;`. Its parts are numbers of other formulas.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Formula {
    /// A name and, in a grammar with features, the number of this occurrence's.
    Basic(Symbol, Option<u32>),
    Binary(Connective, u32, u32),
}

/// Writes the formulas of one proof, numbering their variables alike.
pub(crate) struct Formulas<'a> {
    proof: &'a Proof,
    features: Vec<Option<Outline>>,
}

impl Proof {
    pub(crate) fn formulas(&self) -> Formulas<'_> {
        let mut features = Vec::new();
        if let Some(graph) = &self.checked().features {
            let (mut heap, mut numbering) =
                (Heap::new(self.checked().grammar.vocabulary.clone()), Numbering::default());
            let all = heap.thaw(graph);
            for at in 1..heap.children(all).len() {
                let value = heap.children(all)[at];
                let outline =
                    (!heap.is_unbound(value)).then(|| heap.outline_among(value, &mut numbering).ok());
                features.push(outline.flatten());
            }
        }
        Formulas { proof: self, features }
    }

    pub(crate) fn inference(&self, step: u32) -> &Inference {
        &self.checked().derivation.steps[step as usize].inference
    }

    /// The last step.
    pub(crate) fn root(&self) -> u32 {
        self.checked().conclusions.len() as u32 - 1
    }

    /// The word of a step that is one.
    pub(crate) fn edge(&self, step: u32) -> Option<&Edge> {
        match self.inference(step) {
            Inference::Word(edge) => Some(&self.checked().lattice.edges[*edge as usize]),
            _ => None,
        }
    }

    /// The words that the text was cut into, as their entries have them.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.checked().words.iter().filter_map(|step| self.edge(*step)).map(|edge| &*edge.word)
    }

    /// The category that is proved, with its features as they stand after unification.
    pub fn category(&self) -> String {
        self.formulas().conclusion(self.root())
    }
}

impl Formulas<'_> {
    /// What a step concludes, as it would be written in a grammar.
    pub(crate) fn conclusion(&self, step: u32) -> String {
        self.text(self.proof.checked().conclusions[step as usize])
    }

    pub(crate) fn text(&self, formula: u32) -> String {
        let checked = self.proof.checked();
        let side = |side: u32| match (deep(|| self.text(side)), checked.formulas[side as usize]) {
            (text, Formula::Basic(..)) => text,
            (text, Formula::Binary(..)) => format!("({text})"),
        };
        match checked.formulas[formula as usize] {
            Formula::Basic(name, features) => {
                let name = checked.grammar.vocabulary.text(name);
                let features = features.and_then(|number| self.features[number as usize].as_ref());
                format!(
                    "{}{}",
                    quote(&name),
                    features.map(Attributes).map_or(String::new(), |a| a.to_string())
                )
            }
            Formula::Binary(connective, left, right) => side(left) + connective.sign() + &side(right),
        }
    }
}

/// Features without their sort, which their attributes imply.
struct Attributes<'a>(&'a Outline);

impl fmt::Display for Attributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let root = self.0.root();
        if root.form() == Form::Structure { root.write_attributes(f) } else { Ok(()) }
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Proof").field(&self.term()).finish()
    }
}
