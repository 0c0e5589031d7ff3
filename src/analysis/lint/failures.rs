//! Meanings, and alternatives of them, that fail before they meet any other word.

use super::warnings::{Kind, Warnings};
use crate::base::budget::{Limit, Meter};
use crate::grammar::code::{Body, Code};
use crate::meaning::Trial;
use crate::syntax::tree::{Form, Meaning};

pub(super) fn check<'a>(
    body: &'a Body,
    meaning: &Meaning,
    trial: &mut Trial<'a>,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<(), Limit> {
    if body.uses_word {
        return Ok(());
    }
    if let Some(fault) = trial.always_fails(body, None, meter)? {
        // That warning says more.
        if warnings.has_within(Kind::Conjunction, meaning.span) {
            return Ok(());
        }
        warnings.add(
            Kind::Unusable,
            meaning.span,
            format!("this meaning always fails: {}", fault.message),
        );
    } else if let (Form::Ranked(alternatives), Code::Ranked(_)) = (&meaning.form, &body.code) {
        for (alternative, number) in alternatives.iter().zip(0..) {
            if let Some(fault) = trial.always_fails(body, Some(number), meter)? {
                let message = format!("this alternative always fails: {}", fault.message);
                warnings.add(Kind::DeadAlternative, alternative.span, message);
            }
        }
    }
    Ok(())
}
