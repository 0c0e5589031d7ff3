//! Which occurrences of categories a derivation links. The checker finds them, so that whatever
//! draws links or traces a clash of features along them need not know the rules.

use std::ops::Range;

use super::Formula;
use super::FormulaId;
use crate::feature::{Heap, Value};

/// The formulas of a derivation with their features as they are declared, and the links that would unify those.
pub(crate) struct Linking {
    pub(crate) heap: Heap,
    /// They are numbered as in the proof that the derivation is, if it is one.
    pub(crate) formulas: Vec<Formula>,
    /// Those of the basic formulas.
    pub(crate) features: Vec<Value>,
    pub(crate) steps: Vec<StepLinks>,
    /// The goal's formulas, and its one link to the last step.
    pub(crate) goal: StepLinks,
}

/// What one step adds.
#[derive(Default)]
pub(crate) struct StepLinks {
    /// The features of the basic formulas that it brings.
    pub(crate) features: Range<usize>,
    /// Each has the formula that is wanted, and then the one that is found.
    pub(crate) links: Vec<[FormulaId; 2]>,
}

impl Linking {
    /// The pairs of basic formulas that a link joins, from left to right.
    pub(crate) fn basic_links(&self, link: [FormulaId; 2]) -> Vec<[FormulaId; 2]> {
        let mut pairs = Vec::new();
        let mut agenda = vec![link];
        while let Some(pair) = agenda.pop() {
            if let [Formula::Compound(a), Formula::Compound(b)] =
                pair.map(|formula| self.formulas[formula.index()])
            {
                agenda.extend(a.parts().iter().zip(b.parts()).rev().map(|(a, b)| [*a, *b]));
            } else {
                pairs.push(pair);
            }
        }
        pairs
    }

    /// The features of a basic formula, in a grammar that has any.
    pub(crate) fn features_of(&self, formula: FormulaId) -> Option<Value> {
        match self.formulas[formula.index()] {
            Formula::Basic(_, number) => Some(self.features[number? as usize]),
            Formula::Compound(_) => None,
        }
    }
}
