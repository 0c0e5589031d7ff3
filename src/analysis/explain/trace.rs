//! The evaluation of one proof, step by step.

use super::Effort;
use super::scene::{Mention, Scene};
use crate::meaning::{Meaning, Trace, Tracer};

pub(crate) struct Moment {
    /// The number of the step in the proof, as exports give it.
    pub(super) step: u32,
    /// The name of the inference, or `word` or `hypothesis`.
    pub(super) rule: &'static str,
    pub(super) words: Mention,
    pub(super) category: String,
    pub(super) term: String,
    pub(super) state: State,
    /// What the step's entry or rule and its choices add.
    pub(super) cost: u64,
}

pub(super) enum State {
    /// With open hypotheses, a function of them. `None` if it is too large to write out.
    Valued(Option<Meaning>),
    Failed,
    NotReached,
}

pub(super) fn moments(
    scene: &Scene<'_>,
    trace: &Trace,
    failed: Option<usize>,
    tracer: &mut Tracer<'_>,
    effort: &mut Effort,
) -> Vec<Moment> {
    let (formulas, terms) = (trace.proof.formulas(), trace.proof.terms());
    let mut moments: Vec<Moment> = Vec::new();
    effort.spend(1, |meter| {
        for (number, (visit, note)) in trace.tree.visits.iter().zip(&trace.notes).enumerate() {
            let cost = note.paid + visit.step.cost(scene.grammar, scene.lattice);
            let Some(step) = visit.concludes.get() else {
                continue;
            };
            // Taking an alternative of a `;`, and reaching the goal, are no steps of the proof.
            if let Some(last) = moments.last_mut().filter(|last| last.step == step) {
                last.cost += cost;
                if failed == Some(number) {
                    last.state = State::Failed;
                }
                continue;
            }
            let state = match note.has_value() {
                _ if failed == Some(number) => State::Failed,
                true => State::Valued(tracer.value(trace, number)),
                false => State::NotReached,
            };
            let rule = trace.proof.inference(step).rule();
            let (words, term) = (scene.words(&trace.tree, number), terms.of(step));
            meter.spend(term.len() / 4 + trace.tree.below(number).count())?;
            let category = formulas.conclusion(step);
            meter.spend(category.len() / 4)?;
            moments.push(Moment {
                step,
                rule,
                words,
                category,
                term,
                state,
                cost,
            });
        }
        Ok(())
    });
    moments
}
