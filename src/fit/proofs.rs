//! Fits the costs of markers and attachments, as a conditional random field over the forest.
//!
//! The labels do not give a proof, only what it should agree with. So each example teaches with two
//! distributions over its proofs: one tilted towards those that agree with the labels, and one tilted
//! away, as in Gimpel and Smith, *Softmax-Margin CRFs*.

use rustc_hash::FxHashMap;

use super::CutExample;
use super::example::Example;
use super::learner::{Gradient, StepSize};
use crate::base::budget::{Budget, Meter};
use crate::grammar::Tables;
use crate::grammar::ranking::{Occasion, Ranking, Weights};
use crate::parse::prove_in_beam;
use crate::prover::{Forest, NodeId};
use crate::rank::{Attachments, Focus, NAT, Narrowed, Scorer, Viterbi};

/// How much dearer a proof should be for each unit of loss.
const MARGIN: f32 = 1.5 * NAT;
/// How much a unit of loss counts against a proof being taken for a right one.
const INSISTENCE: f32 = 12.0 * NAT;
const RATE: f32 = 0.15 * NAT;

/// An example's proofs within the beam.
pub(super) struct ProvedExample<'a> {
    grammar: &'a Tables,
    pub(super) ranking: &'a Ranking,
    pub(super) example: &'a Example,
    words: Narrowed,
    forest: Forest,
    root: NodeId,
}

impl<'a> ProvedExample<'a> {
    /// `None` if the sentence has no whole proof.
    pub(super) fn new(sentence: &CutExample<'a>, word_costs: &Weights) -> Option<Self> {
        let CutExample {
            grammar,
            ranking,
            example,
            ..
        } = *sentence;
        let meter = &mut Meter::new(Budget::default().with_memory(16 << 20));
        let (words, goals) =
            prove_in_beam(grammar, ranking, word_costs, &sentence.lattice, meter).ok()?;
        Some(ProvedExample {
            grammar,
            ranking,
            example,
            words,
            root: goals.whole?,
            // A copy has none of the spare room that a growing forest keeps.
            forest: goals.forest.clone(),
        })
    }

    pub(super) fn gradient<'s>(&'s self, costs: &Weights) -> Option<Gradient<'s>> {
        let context = &self.words.context;
        let mut scorer = Scorer::new(self.ranking, context, costs);
        let mut losses = FxHashMap::default();
        let mut counts = Vec::new();
        for (tilt, sign) in [(INSISTENCE, -1.0), (-MARGIN, 1.0)] {
            let cost = |focus: Focus, meter: &mut Meter| {
                let loss = match focus.occasion {
                    Occasion::Sibling => *losses
                        .entry((focus.main, focus.other, focus.marker))
                        .or_insert_with(|| self.example.attachment_loss(context, &focus)),
                    _ => 0.0,
                };
                Ok(scorer.cost(focus, meter)? + tilt * loss)
            };
            let mut viterbi =
                Viterbi::new(self.grammar, self.ranking, &self.words, &self.forest, cost);
            let (root, _) = viterbi
                .root(self.root, &mut Meter::new(Budget::default()))
                .ok()?;
            let marginals = viterbi.finish().marginals(&[root]);
            let likely = marginals.into_iter().filter(|(_, share)| *share > 1e-4);
            counts.extend(likely.map(|(focus, share)| (focus, sign * share)));
        }
        Some(Gradient {
            ranking: self.ranking,
            context,
            counts,
            step: StepSize::Adaptive { rate: RATE },
        })
    }

    /// The attachments of the proof that these costs choose.
    pub(super) fn best(&self, costs: &Weights) -> Option<Attachments> {
        let context = &self.words.context;
        let mut scorer = Scorer::new(self.ranking, context, costs);
        let cost = |focus, meter: &mut Meter| scorer.cost(focus, meter);
        let mut viterbi = Viterbi::new(self.grammar, self.ranking, &self.words, &self.forest, cost);
        let (root, _) = viterbi
            .root(self.root, &mut Meter::new(Budget::default()))
            .ok()?;
        let graph = viterbi.finish();
        let foci = graph.foci(&Default::default(), vec![(root, 0)]);
        Some(Attachments::new(
            context.clone(),
            &foci,
            &graph.marginals(&[root]),
        ))
    }
}
