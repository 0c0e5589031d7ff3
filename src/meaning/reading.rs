//! One reading of a sentence.

use super::formula::{FormulaError, Translator};
use super::stream::Found;
use super::value::Meaning;
use crate::base::budget::{Budget, Limit, Meter};
use crate::grammar::Grammar;
use crate::logic::{Formula, Notation};
use crate::proof::Proof;

/// A meaning of a sentence, with its least cost and a proof that gives it at that cost.
///
/// ```
/// let grammar = tacg::Grammar::parse(r"
/// type np = e
/// type s = t
/// Ann : np := ann
/// sings : np\s := λx. sing(x)
/// ")?;
/// let reading = grammar.prove("Ann sings")?.readings().next().unwrap()?;
/// assert_eq!(reading.formula?.to_string(), "sing(ann)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The sum of the costs of its entries, rules and choices.
    pub cost: u64,
    /// What the proof's term evaluates to.
    pub meaning: Meaning,
    /// What it denotes, in β-normal form, or why it has no formula.
    pub formula: Result<Formula, FormulaError>,
    /// The checked proof.
    pub proof: Proof,
    /// How its formula is written in an answer.
    pub(crate) notation: Notation,
}

impl Reading {
    /// Adds the proof to a value of the root and, if the grammar translates, the formula.
    pub(super) fn new(found: Found, proof: Proof, meter: &mut Meter) -> Result<Reading, Limit> {
        let Found {
            cost,
            meaning,
            formula,
        } = found;
        let formula = match formula {
            Some(composed) => Ok(composed),
            None => Translator::formulas(&proof.checked().grammar, &[&meaning], false, meter)
                .map(|mut formulas| formulas.remove(0)),
        };
        if let Err(FormulaError::Limit(limit)) = formula {
            return Err(limit);
        }
        Ok(Reading {
            cost,
            meaning,
            formula,
            proof,
            notation: Notation::Unicode,
        })
    }

    /// Whether its meaning only repeats the proof's term, since its grammar has `:=` and no `=`.
    pub fn is_formula_alone(&self) -> bool {
        let lexicon = self.proof.checked().grammar.semantics.lexicon();
        lexicon.is_some_and(|lexicon| !lexicon.has_meanings)
    }
}

impl Grammar {
    /// The formulas of one reading each of some sentences that follow one another. A grammar that
    /// translates `$discourse` may relate them, and a word names the same constant in all.
    pub fn discourse(
        &self,
        readings: &[&Reading],
        budget: Budget,
    ) -> Result<Vec<Formula>, FormulaError> {
        self.discourse_within(readings, &mut Meter::new(budget))
    }

    pub(crate) fn discourse_within(
        &self,
        readings: &[&Reading],
        meter: &mut Meter,
    ) -> Result<Vec<Formula>, FormulaError> {
        if self.tables.semantics.lexicon().is_some() {
            return readings.iter().map(|it| it.formula.clone()).collect();
        }
        let meanings: Vec<&Meaning> = readings.iter().map(|it| &it.meaning).collect();
        Translator::formulas(&self.tables, &meanings, true, meter)
    }

    /// The grammar's axioms, in β-normal form.
    pub fn axioms(&self) -> &[Formula] {
        &self.tables.semantics.axioms
    }
}
