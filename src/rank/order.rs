//! A forest together with the order of its proofs.

use std::sync::{Arc, Mutex, PoisonError};

use super::attachments::Attachments;
use super::cuts::Narrowed;
use super::fragments::{Fragment, cheapest_row};
use super::hypergraph::{Hypergraph, PhraseId};
use super::k_best::KBest;
use super::scorer::Scorer;
use super::viterbi::Viterbi;
use crate::base::budget::{Limit, Meter};
use crate::grammar::Tables;
use crate::grammar::ranking::Ranking;
use crate::lattice::Lattice;
use crate::prover::{Forest, NodeId, Step, Witness};

/// Names one proof in an [`Order`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Best {
    /// The number of its stretch of the text: 0 for a whole sentence.
    pub(crate) stretch: usize,
    /// How many proofs of that stretch are better.
    pub(crate) rank: usize,
}

pub(crate) struct Order {
    words: Narrowed,
    forest: Forest,
    graph: Hypergraph,
    /// The whole sentence, or else each of its best fragments.
    stretches: Vec<PhraseId>,
    k_best: Mutex<KBest>,
}

impl Order {
    /// `goals` prove the goal. If there are several, the best row of them is kept.
    pub(crate) fn new(
        grammar: &Tables,
        ranking: &Ranking,
        (words, forest): (Narrowed, Forest),
        goals: &[NodeId],
        meter: &mut Meter,
    ) -> Result<Order, Limit> {
        let mut scorer = Scorer::new(ranking, &words.context, &ranking.rows);
        let cost = |focus, meter: &mut Meter| scorer.cost(focus, meter);
        let mut viterbi = Viterbi::new(grammar, ranking, &words, &forest, cost);
        let mut fragments = Vec::new();
        for &goal in goals {
            let (root, cost) = viterbi.root(goal, meter)?;
            fragments.push(Fragment {
                vertices: forest.node(goal).from..forest.node(goal).to,
                root,
                cost,
            });
        }
        let graph = viterbi.finish();
        let stretches = match &fragments[..] {
            [only] => vec![only.root],
            _ => cheapest_row(&words, fragments),
        };
        Ok(Order {
            words,
            forest,
            graph,
            stretches,
            k_best: Mutex::default(),
        })
    }

    pub(crate) fn lattice(&self) -> &Arc<Lattice> {
        &self.words.lattice
    }

    pub(crate) fn stretches(&self) -> usize {
        self.stretches.len()
    }

    /// Whether a beam has cut off any word or proof.
    pub(crate) fn is_pruned(&self) -> bool {
        self.graph.is_pruned
    }

    /// The forest of all the proofs of a stretch, in no order, and its root.
    pub(crate) fn unordered(&self, stretch: usize) -> (&Forest, NodeId) {
        let root = self.stretches[stretch];
        (&self.forest, self.graph.phrases[root.index()].node)
    }

    /// A forest that has just the one proof, and its root. `None` if there are not so many.
    pub(crate) fn proof(
        &self,
        Best { stretch, rank }: Best,
        meter: &mut Meter,
    ) -> Result<Option<(Forest, NodeId)>, Limit> {
        let root = self.stretches[stretch];
        let mut k_best = self.k_best.lock().unwrap_or_else(PoisonError::into_inner);
        if k_best.find(&self.graph, root, rank, meter)?.is_none() {
            return Ok(None);
        }
        let found = FoundProofs {
            order: self,
            k_best: &k_best,
        };
        let node = self.graph.phrases[root.index()].node;
        self.forest.single(&found, (node, (root, rank)), meter)
    }

    /// The attachments of one proof of each stretch, given by its rank.
    pub(crate) fn attachments(&self, ranks: &[usize]) -> Attachments {
        let k_best = self.k_best.lock().unwrap_or_else(PoisonError::into_inner);
        let proofs = self.stretches.iter().copied().zip(ranks.iter().copied());
        let foci = self.graph.foci(&k_best, proofs.collect());
        let marginals = self.graph.marginals(&self.stretches);
        Attachments::new(self.words.context.clone(), &foci, &marginals)
    }
}

/// The proofs of an order that have been found.
struct FoundProofs<'a> {
    order: &'a Order,
    k_best: &'a KBest,
}

impl Witness for FoundProofs<'_> {
    /// A phrase, and the rank of one of its proofs.
    type Subproof = (PhraseId, usize);

    fn step(&self, (phrase, rank): Self::Subproof) -> Option<(Step, [Option<Self::Subproof>; 2])> {
        let choice = self.k_best.known(phrase, rank)?;
        let way = &self.order.graph.ways_of(phrase)[choice.way];
        let premises = [0, 1].map(|side| Some((way.premises[side]?, choice.ranks[side])));
        match way.step {
            Some(step) => Some((*self.order.forest.step(step), premises)),
            None => self.step(premises[0]?),
        }
    }
}
