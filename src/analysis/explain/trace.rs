//! The evaluation of one proof, step by step.

use super::answer::{EvaluatedStep, StepState};
use super::effort::Effort;
use super::locator::Locator;
use crate::analysis::composition::{self, untyped};
use crate::meaning::{Trace, Tracer};
use crate::proof::Proof;

pub(super) fn steps(
    locator: &Locator<'_>,
    trace: &Trace,
    failed: Option<usize>,
    tracer: &mut Tracer<'_>,
    effort: &mut Effort,
) -> Vec<EvaluatedStep> {
    let formulas = trace.proof.formulas();
    let terms = trace.proof.terms();
    let mut steps: Vec<EvaluatedStep> = Vec::new();
    let denotations = effort
        .spend(2, |meter| trace.proof.denotations(meter))
        .flatten();
    effort.spend(1, |meter| {
        for (number, (visit, note)) in trace.tree.visits.iter().zip(&trace.notes).enumerate() {
            let cost = note.paid + visit.step.cost(locator.grammar, locator.lattice);
            let Some(step) = visit.concludes.get() else {
                continue;
            };
            // Taking an alternative of a `;`, and reaching the goal, are no steps of the proof.
            if let Some(last) = steps.last_mut().filter(|last| last.step == step.0) {
                last.cost += cost;
                if failed == Some(number) {
                    last.state = StepState::Failed;
                }
                continue;
            }
            let state = match note.has_value() {
                _ if failed == Some(number) => StepState::Failed,
                true => StepState::Evaluated(tracer.value(trace, number)),
                false => StepState::NotReached,
            };
            let rule = trace.proof.inference(step).rule();
            let words = locator.words(&trace.tree, number);
            let term = terms.of(step);
            meter.spend(term.len() / 4 + trace.tree.below(number).count())?;
            let category = formulas.conclusion(step);
            meter.spend(category.len() / 4)?;
            let denotation = denotations.as_ref().map(|all| &all[step.index()]);
            steps.push(EvaluatedStep {
                step: step.0,
                rule,
                words,
                category,
                term,
                state,
                cost,
                formula: denotation.map(|(formula, _)| untyped(formula)),
                formula_type: denotation.map(|(_, ty)| ty.to_string()),
            });
        }
        Ok(())
    });
    steps
}

/// In a typed grammar, the proof's term, then that with the formulas of its words, then each β-step.
pub(super) fn reduction(proof: &Proof, effort: &mut Effort) -> Vec<String> {
    let Some(formulas) = effort
        .spend(2, |meter| composition::reduction(proof, meter))
        .flatten()
    else {
        return Vec::new();
    };
    [proof.term()]
        .into_iter()
        .chain(formulas.iter().map(untyped))
        .collect()
}
