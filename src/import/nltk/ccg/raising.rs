//! NLTK raises a phrase only beside a function of two or more arguments, which the closure does
//! not check. This finds the steps at which no sentence can have such a neighbour.

use super::closure::{Closure, Implication, PhraseId, Step, spread};
use super::combinators::raiser;

/// What may stand at one end of each phrase. It errs only towards "may".
struct End {
    /// The phrase may have at this end a word that a raising neighbour has there.
    is_like_raiser: Vec<bool>,
    /// In a sentence, a raising neighbour may touch the phrase at its other end.
    touches_raiser: Vec<bool>,
}

pub(super) struct Neighbours {
    first: End,
    last: End,
}

impl Neighbours {
    /// `useful` are the steps that can be part of a sentence.
    pub(super) fn new(closure: &Closure<'_>, useful: &[&Step]) -> Self {
        let reversed = |step: &Step| {
            let (left, right) = step.in_order();
            (right, left)
        };
        Neighbours {
            first: End::new(closure, useful, Step::in_order),
            last: End::new(closure, useful, reversed),
        }
    }

    /// Whether each raised phrase of the step may have a neighbour that raises it.
    pub(super) fn allow(&self, closure: &Closure<'_>, step: &Step) -> bool {
        let (left, right) = step.in_order();
        let is_raised = |phrase: PhraseId| closure.phrases[phrase.0].raised_from.is_some();
        let whole = step.result.0;
        let allows_left = self.first.is_like_raiser[right.0] || self.last.touches_raiser[whole];
        let allows_right = self.last.is_like_raiser[left.0] || self.first.touches_raiser[whole];
        (!is_raised(left) || allows_left) && (!is_raised(right) || allows_right)
    }
}

impl End {
    /// `parts` gives a step's phrase at this end, and then its other one.
    fn new(
        closure: &Closure<'_>,
        useful: &[&Step],
        parts: impl Fn(&Step) -> (PhraseId, PhraseId),
    ) -> Self {
        let mut within: Vec<(PhraseId, PhraseId)> = closure.raisings().collect();
        within.extend(
            closure
                .steps
                .iter()
                .map(|step| (parts(step).0, step.result)),
        );
        let downward: Vec<Implication> = within
            .iter()
            .map(|(part, whole)| ([*whole; 2], *part))
            .collect();
        let upward: Vec<Implication> = within
            .iter()
            .map(|(part, whole)| ([*part; 2], *whole))
            .collect();

        let phrases = closure.phrases.iter();
        let mut is_like_raiser: Vec<bool> = phrases
            .map(|phrase| raiser(&phrase.category).is_some())
            .collect();
        spread(&mut is_like_raiser, &downward);
        for (is_marked, phrase) in is_like_raiser.iter_mut().zip(&closure.phrases) {
            *is_marked &= phrase.is_lexical;
        }
        spread(&mut is_like_raiser, &upward);

        let mut touches_raiser = vec![false; closure.phrases.len()];
        let mut inherited: Vec<Implication> = Vec::new();
        for step in useful {
            let (near, far) = parts(step);
            touches_raiser[near.0] |= is_like_raiser[far.0];
            inherited.push(([step.result; 2], far));
        }
        inherited.extend(closure.raisings().map(|(from, raised)| ([raised; 2], from)));
        spread(&mut touches_raiser, &inherited);
        End {
            is_like_raiser,
            touches_raiser,
        }
    }
}
