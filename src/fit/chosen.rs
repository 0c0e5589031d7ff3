//! Fits the tables that are weighed once a proof is chosen, by logistic regression: how sure each
//! attachment is, and which arguments are omitted.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::example::Example;
use super::learner::{Fitted, Gradient, Learner, StepSize};
use super::proofs::ProvedExample;
use super::{parallel, variants};
use crate::grammar::ranking::{Ranking, Weights};
use crate::grammar::selector::{Trait, Value};
use crate::rank::{Attachments, CaseMargin, Keys, NAT, probability, shares_with_none};

const CONFIDENCE_ROWS: usize = 1_000;
const CONFIDENCE_RATE: f32 = 0.1 * NAT;
const OMISSION_ROWS: usize = 6_000;
const OMISSION_RATE: f32 = 0.12 * NAT;

/// A kind of word is taken for a predicate if one in so many is listed as one.
const RAREST_PREDICATE: usize = 16;

/// How often a kind of word occurs, and how often as a listed predicate.
#[derive(Default)]
struct Tally {
    all: usize,
    listed: usize,
}

/// An example, and the proof that the fitted costs choose for it.
pub(super) struct BestProof<'a> {
    ranking: &'a Ranking,
    example: &'a Example,
    attachments: Attachments,
    /// The words whose omitted arguments are learnt.
    predicates: Vec<Range<usize>>,
}

/// The best proofs of those examples that list all their arguments.
pub(super) fn choose<'a>(
    examples: &[&[ProvedExample<'a>]],
    costs: &Weights,
) -> Vec<Vec<BestProof<'a>>> {
    let choose = |proofs: &ProvedExample<'a>| {
        proofs.example.predicates.as_ref()?;
        Some(BestProof {
            ranking: proofs.ranking,
            example: proofs.example,
            attachments: proofs.best(costs)?,
            predicates: Vec::new(),
        })
    };
    let of_example = |all: &&[ProvedExample<'a>]| all.iter().filter_map(choose).collect();
    parallel::map(examples.iter(), of_example)
}

/// The examples must not have been among those that their costs were fitted on.
pub(super) fn fit_confidence(chosen: &[Vec<BestProof<'_>>]) -> Fitted {
    let examples = variants(chosen);
    let mut learner = Learner::default();
    learner.learn(&examples, 2, BestProof::confidence_gradient);
    learner.choose_rows(CONFIDENCE_ROWS);
    learner.learn(&examples, 2, BestProof::confidence_gradient);
    learner.finish()
}

/// Examples list only the predicates that have arguments, so learning from those alone would teach
/// that every predicate has some. A word counts if its like, by tag and link, are often listed.
fn find_predicates(chosen: &mut [Vec<BestProof<'_>>]) {
    let mut tallies: FxHashMap<(Value, Value), Tally> = FxHashMap::default();
    for each in chosen.iter().flatten() {
        for (word, link) in each.attachments.heads() {
            let tally = tallies.entry((word.get(Trait::Tag), link)).or_default();
            let mut listed = each.example.predicates.iter().flatten();
            tally.all += 1;
            tally.listed += usize::from(listed.any(|span| word.overlaps(span)));
        }
    }
    for each in chosen.iter_mut().flatten() {
        for (word, link) in each.attachments.heads() {
            let tally = &tallies[&(word.get(Trait::Tag), link)];
            if tally.listed * RAREST_PREDICATE >= tally.all {
                each.predicates.push(word.span.clone());
            }
        }
    }
}

pub(super) fn fit_omissions(mut chosen: Vec<Vec<BestProof<'_>>>) -> Fitted {
    find_predicates(&mut chosen);
    let examples = variants(&chosen);
    let mut learner = Learner::default();
    learner.learn(&examples, 2, BestProof::omission_gradient);
    learner.choose_rows(OMISSION_ROWS);
    learner.learn(&examples, 2, BestProof::omission_gradient);
    learner.finish()
}

impl BestProof<'_> {
    fn confidence_gradient<'s>(&'s self, costs: &Weights) -> Option<Gradient<'s>> {
        let context = &self.attachments.context;
        let mut keys = Keys::new(self.ranking, context);
        let error = |CaseMargin { focus, cost }| {
            let hoped = f32::from(self.example.has_case(context, &focus));
            (
                focus,
                probability(cost + costs.sum(keys.of(&focus))) - hoped,
            )
        };
        Some(Gradient {
            ranking: self.ranking,
            context,
            counts: self.attachments.case_margins().map(error).collect(),
            step: StepSize::Adaptive {
                rate: CONFIDENCE_RATE,
            },
        })
    }

    /// For each open case of each predicate, the right antecedents are set against all, and none.
    fn omission_gradient<'s>(&'s self, costs: &Weights) -> Option<Gradient<'s>> {
        let context = &self.attachments.context;
        let mut keys = Keys::new(self.ranking, context);
        let mut counts = Vec::new();
        for predicate in &self.predicates {
            for case in &self.ranking.recovered {
                let foci = self.attachments.antecedents(predicate, case);
                let shares = shares_with_none(foci.iter().map(|focus| costs.sum(keys.of(focus))));
                let if_right =
                    |(focus, share): (_, &f32)| match self.example.omits(context, focus, case) {
                        true => share.max(f32::MIN_POSITIVE),
                        false => 0.0,
                    };
                let right: Vec<f32> = foci.iter().zip(&shares).map(if_right).collect();
                let total = right.iter().sum::<f32>().max(f32::MIN_POSITIVE);
                for (index, focus) in foci.into_iter().enumerate() {
                    counts.push((focus, shares[index] - right[index] / total));
                }
            }
        }
        Some(Gradient {
            ranking: self.ranking,
            context,
            counts,
            step: StepSize::Adaptive {
                rate: OMISSION_RATE,
            },
        })
    }
}
