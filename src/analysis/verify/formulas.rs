//! Checks the formulas that a JSON proof states for its steps, and its reduction. Both follow from the proof alone.

use super::document::Document;
use super::refusal::{Refusal, cite, unread, wrong};

use crate::analysis::composition::{reduction, untyped};
use crate::base::budget::{Budget, Meter};
use crate::proof::Proof;

const UNTYPED: &str = "it states a formula, and no grammar with `:=` gives it one";

pub(super) fn check(document: &Document<'_>, proof: &Proof) -> Result<(), Refusal> {
    let meter = &mut Meter::new(Budget::default());
    let mut stated = document.steps.iter().map(|step| &step.denotation);
    if let Some(first) = stated.position(|it| it.formula.is_some() || it.ty.is_some()) {
        let denotations = proof
            .denotations(meter)?
            .ok_or_else(|| wrong(first, UNTYPED))?;
        for (number, (step, (formula, ty))) in document.steps.iter().zip(denotations).enumerate() {
            let parts = [
                ("formula", &step.denotation.formula, untyped(&formula)),
                ("type", &step.denotation.ty, ty.to_string()),
            ];
            for (name, stated, own) in parts {
                if let Some(stated) = stated.as_ref().filter(|stated| **stated != own) {
                    return Err(wrong(
                        number,
                        format!("its {name} is {}, not {}", cite(&own), cite(stated)),
                    ));
                }
            }
        }
    }
    if let Some(stated) = &document.reduction {
        let own = reduction(proof, meter)?.ok_or_else(|| unread(UNTYPED))?;
        if !own.iter().map(untyped).eq(stated.iter().cloned()) {
            return Err(unread("its reduction is not that of its term"));
        }
    }
    Ok(())
}
