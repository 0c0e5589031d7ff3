//! A forest with a cost on each step, and how probable each step is.
//!
//! The costs of a proof are not local to the forest's nodes, so each node is split into *phrases*
//! by what later costs can see of it. A *way* makes a phrase from at most two others.

use std::ops::Range;

use super::context::Focus;
use crate::base::id::id;
use crate::prover::{NodeId, StepId};

/// The cost that makes a proof e times less likely.
pub(crate) const NAT: f32 = 25.0;

/// Phrases that are less likely than this are not looked into.
const NEGLIGIBLE: f64 = 1e-5;

/// The probability of what costs this much more than its only alternative.
pub(crate) fn probability(cost: f32) -> f32 {
    1.0 / (1.0 + (cost / NAT).exp())
}

/// An index into [`Hypergraph::phrases`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PhraseId(pub(super) u32);

impl PhraseId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

id! {
    /// An index into [`Hypergraph::foci`].
    pub(super) struct FocusId(u32);
}

#[derive(Clone, Debug)]
pub(super) struct Phrase {
    pub(super) node: NodeId,
    /// The cost of its best proof.
    pub(super) cost: f32,
    /// Its part of [`Hypergraph::ways`]. The first is the best.
    pub(super) ways: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    /// `None` in a root, which only gathers the phrases of one node.
    pub(super) step: Option<StepId>,
    pub(super) premises: [Option<PhraseId>; 2],
    /// How much dearer its best proof is than the best of its phrase.
    pub(super) excess: f32,
    /// `None` if nothing is weighed.
    pub(super) focus: Option<FocusId>,
}

#[derive(Debug, Default)]
pub(crate) struct Hypergraph {
    /// Each after its premises.
    pub(super) phrases: Vec<Phrase>,
    pub(super) ways: Vec<Way>,
    pub(super) foci: Vec<Focus>,
    /// Whether any proof of the forest is missing.
    pub(super) is_pruned: bool,
}

impl Way {
    #[inline]
    pub(super) fn premises(&self) -> impl Iterator<Item = PhraseId> + use<> {
        self.premises.into_iter().flatten()
    }
}

impl Hypergraph {
    #[inline]
    pub(super) fn ways_of(&self, phrase: PhraseId) -> &[Way] {
        let ways = &self.phrases[phrase.index()].ways;
        &self.ways[ways.start as usize..ways.end as usize]
    }

    /// Each focus with the probability that it is weighed there, when a proof of each root is drawn
    /// by its cost. A focus may be listed more than once. This is the inside-outside algorithm.
    pub(crate) fn marginals(&self, roots: &[PhraseId]) -> Vec<(Focus, f32)> {
        // Weights are relative to the best proof of their phrase, so that none underflows.
        let mut inside = vec![0.0; self.phrases.len()];
        let mut weights = vec![0.0; self.ways.len()];
        for (index, phrase) in self.phrases.iter().enumerate() {
            for number in phrase.ways.clone() {
                let way = &self.ways[number as usize];
                let own = match way.excess {
                    0.0 => 1.0,
                    excess => f64::from((-excess / NAT).exp()),
                };
                let weight = way.premises().fold(own, |all, it| all * inside[it.index()]);
                weights[number as usize] = weight;
                inside[index] += weight;
            }
        }
        let mut shares = vec![0.0; self.phrases.len()];
        for root in roots {
            shares[root.index()] = 1.0;
        }
        let mut marginals = Vec::new();
        for (index, phrase) in self.phrases.iter().enumerate().rev() {
            if shares[index] < NEGLIGIBLE {
                continue;
            }
            let scale = shares[index] / inside[index];
            for number in phrase.ways.clone() {
                let way = &self.ways[number as usize];
                let share = scale * weights[number as usize];
                for premise in way.premises() {
                    shares[premise.index()] += share;
                }
                if let Some(focus) = way.focus {
                    marginals.push((self.foci[focus.index()], share as f32));
                }
            }
        }
        marginals
    }
}
