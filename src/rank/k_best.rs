//! The proofs of a hypergraph, cheapest first and only on demand. This is the third algorithm of
//! Huang and Chiang, *Better k-best Parsing*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::context::Focus;
use super::hypergraph::{Hypergraph, PhraseId};
use crate::base::budget::{Limit, Meter, deep};

/// A proof of a phrase: one of its ways, and a proof of each premise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    /// How much dearer it is than the phrase's best, as the bits of an `f32`. Those are in the same
    /// order as the numbers, since none is negative.
    excess: u32,
    /// Its place among the phrase's ways.
    pub(super) way: usize,
    /// The number of each premise's proof.
    pub(super) ranks: [usize; 2],
}

/// The proofs of one phrase.
#[derive(Debug)]
struct ProofList {
    found: Vec<Choice>,
    candidates: BinaryHeap<Reverse<Choice>>,
    /// How many of `found` have had their successors made candidates.
    expanded: usize,
}

/// The proofs found so far. The best of each phrase needs no entry.
#[derive(Debug, Default)]
pub(crate) struct KBest {
    phrases: FxHashMap<PhraseId, ProofList>,
}

impl KBest {
    /// A proof that [`KBest::find`] has found, or one of its parts.
    pub(super) fn known(&self, phrase: PhraseId, rank: usize) -> Option<Choice> {
        match rank {
            0 => Some(Choice::default()),
            _ => self.phrases.get(&phrase)?.found.get(rank).copied(),
        }
    }

    /// The nth best proof of a phrase, from 0, if it has so many.
    pub(super) fn find(
        &mut self,
        graph: &Hypergraph,
        phrase: PhraseId,
        rank: usize,
        meter: &mut Meter,
    ) -> Result<Option<Choice>, Limit> {
        while self.known(phrase, rank).is_none() {
            let proofs = self.proofs(graph, phrase, meter)?;
            if let Some(&last) = proofs.found.get(proofs.expanded) {
                let successors = deep(|| self.successors(graph, phrase, last, meter))?;
                let proofs = self.proofs(graph, phrase, meter)?;
                proofs
                    .candidates
                    .extend(successors.into_iter().map(Reverse));
                proofs.expanded += 1;
            }
            let proofs = self.proofs(graph, phrase, meter)?;
            match proofs.candidates.pop() {
                Some(Reverse(next)) => proofs.found.push(next),
                None => break,
            }
        }
        Ok(self.known(phrase, rank))
    }

    /// Begins a phrase with its best proof, and the best of each other way as a candidate.
    fn proofs(
        &mut self,
        graph: &Hypergraph,
        phrase: PhraseId,
        meter: &mut Meter,
    ) -> Result<&mut ProofList, Limit> {
        let ways = graph.ways_of(phrase);
        if !self.phrases.contains_key(&phrase) {
            meter.spend(ways.len())?;
            meter.keep(size_of::<ProofList>() + ways.len() * size_of::<Choice>())?;
        }
        let best_of = |way: usize| Choice {
            excess: ways[way].excess.abs().to_bits(),
            way,
            ranks: [0, 0],
        };
        Ok(self.phrases.entry(phrase).or_insert_with(|| ProofList {
            found: vec![Choice::default()],
            candidates: (1..ways.len()).map(best_of).map(Reverse).collect(),
            expanded: 0,
        }))
    }

    /// The same way with the next proof of one premise. The left premise moves on only while the
    /// right one is at its best, so that no pair is reached twice.
    fn successors(
        &mut self,
        graph: &Hypergraph,
        phrase: PhraseId,
        choice: Choice,
        meter: &mut Meter,
    ) -> Result<Vec<Choice>, Limit> {
        meter.spend(32)?;
        meter.keep(4 * size_of::<Choice>())?;
        let way = &graph.ways_of(phrase)[choice.way];
        let mut successors = Vec::new();
        for (side, premise) in way.premises().enumerate() {
            let mut ranks = choice.ranks;
            ranks[side] += 1;
            let may_move = side == 1 || choice.ranks[1] == 0;
            if may_move && self.find(graph, premise, ranks[side], meter)?.is_some() {
                let parts = way.premises().zip(ranks);
                let parts = parts.filter_map(|(premise, rank)| self.known(premise, rank));
                let excess = parts.fold(way.excess, |sum, part| sum + f32::from_bits(part.excess));
                successors.push(Choice {
                    excess: excess.abs().to_bits(),
                    ranks,
                    ..choice
                });
            }
        }
        Ok(successors)
    }
}

impl Hypergraph {
    /// What is weighed in some proofs that have been found, each given by its phrase and its rank.
    pub(crate) fn foci(&self, k_best: &KBest, mut proofs: Vec<(PhraseId, usize)>) -> Vec<Focus> {
        let mut foci = Vec::new();
        while let Some((phrase, rank)) = proofs.pop() {
            if let Some(choice) = k_best.known(phrase, rank) {
                let way = &self.ways_of(phrase)[choice.way];
                foci.extend(way.focus.map(|focus| self.foci[focus.index()]));
                proofs.extend(way.premises().zip(choice.ranks));
            }
        }
        foci
    }
}
