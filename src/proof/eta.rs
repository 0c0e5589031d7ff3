//! η-short proofs. The prover's are η-long: they take an argument apart even if they only put it
//! together again, which a paper would not draw.

use super::StepNumber;
use super::{Claim, Derivation, Inference, Mark, Proof, Term, check};

impl Proof {
    /// The proof without the hypotheses that are only passed on, and by its steps those of this one.
    pub(crate) fn eta_short(&self) -> (Proof, Vec<StepNumber>) {
        let stand_ins = self.stand_ins();
        let mut kept = Vec::new();
        let mut agenda = vec![stand_ins[self.root().index()]];
        while let Some(step) = agenda.pop() {
            kept.push(step);
            agenda.extend(
                self.inference(step)
                    .premises()
                    .iter()
                    .map(|premise| stand_ins[premise.index()]),
            );
        }
        kept.sort_unstable();
        let renumbered = |steps: &[StepNumber]| -> Vec<StepNumber> {
            let number = |step: &StepNumber| {
                StepNumber::new(kept.partition_point(|other| *other < stand_ins[step.index()]))
            };
            steps.iter().map(number).collect()
        };
        let checked = self.checked();
        let claim = |step: &StepNumber| {
            let Claim { inference, choices } = &checked.derivation.steps[step.index()];
            let inference = inference.with_steps(
                &renumbered(inference.premises()),
                &renumbered(inference.discharged()),
            );
            Claim {
                inference,
                choices: choices.clone(),
            }
        };
        let derivation = Derivation {
            steps: kept.iter().map(claim).collect(),
            goal: checked.derivation.goal.clone(),
        };
        let short = check(&checked.grammar, &checked.lattice, derivation);
        (short.expect("η-reduction keeps a proof"), kept)
    }

    /// By step, the one that is left when it is reduced.
    fn stand_ins(&self) -> Vec<StepNumber> {
        // A `ˇI` may open its gap elsewhere than the `ˇE` above it closed one.
        let splits = self
            .steps()
            .any(|step| self.inference(step).split_position().is_some());
        let gaps_of = |string: Vec<Mark>| -> Vec<usize> {
            (0..string.len())
                .filter(|at| string[*at] == Mark::Gap)
                .collect()
        };
        let mut gaps = Vec::new();
        if splits {
            gaps.extend(self.strings().map(gaps_of));
        }
        let mut stand_ins: Vec<StepNumber> = Vec::new();
        for step in self.steps() {
            let reduced = self.contracted(self.inference(step), &stand_ins);
            let has_same_gaps =
                |other: &StepNumber| gaps.get(other.index()) == gaps.get(step.index());
            stand_ins.push(reduced.filter(has_same_gaps).unwrap_or(step));
        }
        stand_ins
    }

    /// The step that an inference only gives back, by undoing the inference above it.
    fn contracted(&self, inference: &Inference, stand_ins: &[StepNumber]) -> Option<StepNumber> {
        let short = |step: StepNumber| stand_ins[step.index()];
        let above = self.inference(short(*inference.premises().last()?));
        if above.connective() != inference.connective()
            || above.is_introduction() == inference.is_introduction()
        {
            return None;
        }
        match (inference.term(), above.term()) {
            (Term::Abstraction { hypothesis, .. }, Term::Application { function, argument })
                if short(argument) == hypothesis =>
            {
                Some(short(function))
            }
            (
                Term::Let {
                    hypotheses, value, ..
                },
                _,
            ) => {
                let parts = above.premises().iter().map(|part| short(*part));
                parts.eq(hypotheses.iter().copied()).then(|| short(value))
            }
            (Term::Same(_), Term::Same(premise)) if inference.is_introduction() => {
                Some(short(premise))
            }
            _ => None,
        }
    }
}
