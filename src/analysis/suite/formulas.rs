//! The formulas that a suite expects, compared with those of readings up to bound names.

use super::Quantifier;
use crate::base::budget::{Limit, Meter};
use crate::base::text::Problem;
use crate::grammar::Tables;
use crate::grammar::semantics::FormulaSource;
use crate::logic::{Definition, Expr, Formula, Signature, Type, TypeError};
use crate::meaning::Reading;
use crate::parse::Parse;

/// How many of the formulas that were found are listed when the expected one is missing.
const LISTED: usize = 8;

fn checked(
    stated: &Expr,
    signature: &Signature,
    needed: Option<&Type>,
    grammar: &Tables,
) -> Result<Formula, TypeError> {
    let scope = |name: &str| {
        grammar
            .semantics
            .definitions
            .get(name)
            .map(Definition::Expr)
    };
    signature.check(stated, needed, &scope)
}

/// Why no reading of the grammar could have a formula, so that a slip in a suite does not pass.
pub(super) fn mistake(stated: &Expr, grammar: &Tables) -> Option<Problem> {
    if matches!(grammar.semantics.source, FormulaSource::None) {
        return Some(
            stated
                .span
                .problem("the grammar gives its readings no formulas"),
        );
    }
    let error = checked(stated, &grammar.semantics.signature, None, grammar).err()?;
    Some(stated.span.problem(error.message))
}

/// Whether a formula is the stated one, whose constants take their types from it.
fn is_stated(
    formula: &Formula,
    stated: &Expr,
    grammar: &Tables,
    meter: &mut Meter,
) -> Result<bool, Limit> {
    let mut signature = Signature::default();
    formula.for_each_constant(&mut |name, ty| signature.insert(name.clone(), ty.clone()));
    meter.spend(formula.size())?;
    match checked(stated, &signature, Some(&formula.ty()), grammar) {
        Ok(stated) => Ok(stated.normalise(meter)? == *formula),
        Err(_) => Ok(false),
    }
}

fn shown(reading: &Reading) -> String {
    match &reading.formula {
        Ok(formula) => formula.to_string(),
        Err(why) => format!("no formula: {why}"),
    }
}

/// What was found, if the readings do not have the formula as they should.
pub(super) fn difference(
    parse: &Parse,
    grammar: &Tables,
    quantifier: Quantifier,
    stated: &Expr,
) -> Result<Option<String>, Limit> {
    let mut readings = parse.readings();
    if quantifier == Quantifier::EveryPreferred {
        readings = readings.preferred();
    }
    let mut others = Vec::new();
    while let Some(reading) = readings.next().transpose()? {
        let has_it = match &reading.formula {
            Ok(formula) => is_stated(formula, stated, grammar, readings.meter())?,
            Err(_) => false,
        };
        match (quantifier, has_it) {
            (Quantifier::Some, true) => return Ok(None),
            (Quantifier::None, true) | (Quantifier::EveryPreferred, false) => {
                return Ok(Some(shown(&reading)));
            }
            (Quantifier::Some, false) if others.len() < LISTED => others.push(shown(&reading)),
            _ => {}
        }
    }
    let is_missing = quantifier == Quantifier::Some;
    Ok(is_missing.then(|| format!("no such reading, but\n  {}", others.join("\n  "))))
}
