//! How the formula of a proof comes from those of its words, as a teacher works it on the board.

use crate::base::budget::{Limit, MEANING_DEPTH, MEANING_SIZE, Meter};
use crate::logic::{Formula, Notation};
use crate::proof::Proof;

/// The proof's term with the formulas of its words, and then what each β-step makes of it, the
/// leftmost outermost first. `None` unless the grammar has `:=` formulas.
pub(crate) fn reduction(proof: &Proof, meter: &mut Meter) -> Result<Option<Vec<Formula>>, Limit> {
    let Some(composed) = proof.composed(meter)? else {
        return Ok(None);
    };
    let mut steps = Vec::new();
    for formula in std::iter::successors(Some(composed), Formula::reduce_once) {
        if formula.size() > MEANING_SIZE || formula.depth() > MEANING_DEPTH {
            return Err(Limit::Meaning);
        }
        // Each is written out whole.
        meter.spend(4 * formula.size())?;
        steps.push(formula);
    }
    Ok(Some(steps))
}

/// The formula of a step, or a line of a reduction. Its type is stated apart.
pub(crate) fn untyped(formula: &Formula) -> String {
    formula.write_untyped(Notation::Unicode).unwrap_or_default()
}
