//! Prices the steps of a forest, by the costs of markers and of dependents with their heads.
//!
//! This is Viterbi's search with each node split by its [`Signature`]. It keeps the ways that lose
//! too, so that the result orders all the proofs and does not only pick one.

use std::ops::Range;

use super::LOOK_UP;
use super::context::{Context, Focus};
use super::cuts::Narrowed;
use super::hypergraph::{FocusId, Hypergraph, Phrase, PhraseId, Way};
use super::word::WordId;
use crate::base::budget::{Limit, Meter, deep};
use crate::grammar::Tables;
use crate::grammar::ranking::{FUNCTION, LINK, Occasion, Ranking};
use crate::prover::{Forest, NodeId, Step};

/// With a beam: how many phrases with the same link a node keeps.
const WIDTH: usize = 3;
/// With a beam: how much dearer than a node's best its other proofs may be, in beams.
const SLACK: f32 = 3.0;

/// What later costs can see of a phrase. A lone function word has no head, and is its own link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Signature {
    head: Option<WordId>,
    /// What makes the phrase a dependent of the one that it joins next.
    link: Option<WordId>,
    /// The groups of the links that its head has taken.
    taken: u64,
}

/// A signature that the node in hand can have.
struct Candidate {
    signature: Signature,
    cost: f32,
    /// Its best way, and the last of all its ways, as indexes into [`Viterbi::pending`].
    best: usize,
    last: usize,
}

/// A way to make the node in hand.
struct Pending {
    way: Way,
    cost: f32,
    focus: Option<Focus>,
    /// The way before it with the same signature.
    previous: Option<usize>,
}

pub(crate) struct Viterbi<'a, C> {
    grammar: &'a Tables,
    ranking: &'a Ranking,
    words: &'a Narrowed,
    forest: &'a Forest,
    /// Gives the cost of a marking or an attachment.
    cost: C,
    graph: Hypergraph,
    /// By phrase.
    signatures: Vec<Signature>,
    /// By node, once it has been begun: its phrases, cheapest first. Empty until it is done.
    nodes: Vec<Option<Range<u32>>>,
    candidates: Vec<Candidate>,
    pending: Vec<Pending>,
}

impl<'a, C: FnMut(Focus, &mut Meter) -> Result<f32, Limit>> Viterbi<'a, C> {
    pub(crate) fn new(
        grammar: &'a Tables,
        ranking: &'a Ranking,
        words: &'a Narrowed,
        forest: &'a Forest,
        cost: C,
    ) -> Self {
        let graph = Hypergraph {
            phrases: Vec::with_capacity(forest.len()),
            ways: Vec::with_capacity(2 * forest.len()),
            foci: Vec::with_capacity(forest.len()),
            is_pruned: words.is_pruned,
        };
        Viterbi {
            grammar,
            ranking,
            words,
            forest,
            cost,
            graph,
            signatures: Vec::with_capacity(forest.len()),
            nodes: vec![None; forest.len()],
            candidates: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// One phrase for all the proofs of a node, and the cost of the best.
    pub(crate) fn root(
        &mut self,
        node: NodeId,
        meter: &mut Meter,
    ) -> Result<(PhraseId, f32), Limit> {
        self.visit(node, meter)?;
        let phrases = self.phrases(node);
        if phrases.is_empty() {
            return Err(Limit::Cycle);
        }
        let least = self.graph.phrases[phrases.start as usize].cost;
        let start = self.graph.ways.len();
        for phrase in phrases.map(PhraseId) {
            self.graph.ways.push(Way {
                step: None,
                premises: [Some(phrase), None],
                excess: self.graph.phrases[phrase.index()].cost - least,
                focus: None,
            });
        }
        Ok((
            self.add_phrase(node, Signature::default(), least, start),
            least,
        ))
    }

    pub(crate) fn finish(self) -> Hypergraph {
        self.graph
    }

    #[inline]
    fn phrases(&self, node: NodeId) -> Range<u32> {
        self.nodes[node.index()].clone().unwrap_or(0..0)
    }

    #[inline]
    fn visit(&mut self, node: NodeId, meter: &mut Meter) -> Result<(), Limit> {
        if self.nodes[node.index()].is_some() {
            return Ok(());
        }
        // A cycle of rules that comes back here finds no phrases, and ends.
        self.nodes[node.index()] = Some(0..0);
        deep(|| {
            for (_, step) in self.forest.steps(node) {
                for premise in step.premises() {
                    self.visit(*premise, meter)?;
                }
            }
            self.gather(node, meter)?;
            self.nodes[node.index()] = Some(self.keep(node, meter)?);
            Ok(())
        })
    }

    /// Prices each step of a node with each choice of its premises' phrases.
    fn gather(&mut self, node: NodeId, meter: &mut Meter) -> Result<(), Limit> {
        self.candidates.clear();
        self.pending.clear();
        for (id, step) in self.forest.steps(node) {
            let premise = |side: usize| step.premises().get(side).copied();
            let choices = |side| premise(side).map_or(0..1, |node| self.phrases(node));
            let lefts = choices(0);
            let rights = choices(1);
            let count = lefts.len() * rights.len();
            self.graph.is_pruned |= count == 0;
            meter.spend(count * (LOOK_UP + self.candidates.len() / 8))?;
            meter.borrow((self.pending.len() + count) * size_of::<Pending>())?;
            for left in lefts {
                for right in rights.clone() {
                    let way = Way {
                        step: Some(id),
                        premises: [
                            premise(0).map(|_| PhraseId(left)),
                            premise(1).map(|_| PhraseId(right)),
                        ],
                        excess: 0.0,
                        focus: None,
                    };
                    self.offer(step, way, meter)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn offer(&mut self, step: &Step, way: Way, meter: &mut Meter) -> Result<(), Limit> {
        let (signature, focus, mut cost) = self.take(step, way.premises);
        for premise in way.premises() {
            cost += self.graph.phrases[premise.index()].cost;
        }
        if let Some(focus) = focus {
            cost += (self.cost)(focus, meter)?;
        }
        let index = self.pending.len();
        let mut previous = None;
        match self
            .candidates
            .iter_mut()
            .find(|it| it.signature == signature)
        {
            Some(known) => {
                previous = Some(known.last);
                known.last = index;
                if cost < known.cost {
                    known.cost = cost;
                    known.best = index;
                }
            }
            None => self.candidates.push(Candidate {
                signature,
                cost,
                best: index,
                last: index,
            }),
        }
        self.pending.push(Pending {
            way,
            cost,
            focus,
            previous,
        });
        Ok(())
    }

    /// Makes phrases of the candidates that are within the beam.
    fn keep(&mut self, node: NodeId, meter: &mut Meter) -> Result<Range<u32>, Limit> {
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        let ceiling = match (self.ranking.beam, candidates.first()) {
            (Some(beam), Some(best)) => best.cost + SLACK * beam,
            _ => f32::INFINITY,
        };
        let first_phrase = self.graph.phrases.len();
        let first_way = self.graph.ways.len();
        for candidate in &candidates {
            let is_crowded = || {
                let kept = self.signatures[first_phrase..].iter();
                kept.filter(|it| it.link == candidate.signature.link)
                    .count()
                    >= WIDTH
            };
            if candidate.cost > ceiling || (self.ranking.beam.is_some() && is_crowded()) {
                continue;
            }
            let start = self.graph.ways.len();
            self.add_way(candidate.best, candidate.cost);
            let mut next = Some(candidate.last);
            while let Some(index) = next {
                if index != candidate.best && self.pending[index].cost <= ceiling {
                    self.add_way(index, candidate.cost);
                }
                next = self.pending[index].previous;
            }
            self.add_phrase(node, candidate.signature, candidate.cost, start);
        }
        self.candidates = candidates;
        let ways = self.graph.ways.len() - first_way;
        self.graph.is_pruned |= ways < self.pending.len();
        meter.keep(ways * (size_of::<Way>() + size_of::<Focus>() + size_of::<Phrase>()))?;
        Ok(first_phrase as u32..self.graph.phrases.len() as u32)
    }

    #[inline]
    fn add_way(&mut self, pending: usize, least: f32) {
        let Pending {
            mut way,
            cost,
            focus,
            ..
        } = self.pending[pending];
        way.excess = cost - least;
        if let Some(focus) = focus {
            way.focus = Some(FocusId::new(self.graph.foci.len()));
            self.graph.foci.push(focus);
        }
        self.graph.ways.push(way);
    }

    /// Its ways are those from `start` on.
    #[inline]
    fn add_phrase(
        &mut self,
        node: NodeId,
        signature: Signature,
        cost: f32,
        start: usize,
    ) -> PhraseId {
        let ways = start as u32..self.graph.ways.len() as u32;
        self.graph.phrases.push(Phrase { node, cost, ways });
        self.signatures.push(signature);
        PhraseId(self.signatures.len() as u32 - 1)
    }

    /// What a step makes of its premises, what is to be weighed, and what it costs besides.
    #[inline]
    fn take(
        &self,
        step: &Step,
        premises: [Option<PhraseId>; 2],
    ) -> (Signature, Option<Focus>, f32) {
        let context = &self.words.context;
        let as_link = |word: WordId| context[word].is(FUNCTION | LINK).then_some(word);
        let premise = |side: usize| premises[side].map(|it| self.signatures[it.index()]);
        match (step, [premise(0), premise(1)]) {
            (Step::Word(edge), _) => {
                let word = WordId::new(*edge as usize);
                let signature = Signature {
                    head: (!context[word].is(FUNCTION)).then_some(word),
                    link: as_link(word),
                    taken: 0,
                };
                (signature, None, self.words.costs[word.index()])
            }
            (Step::Rule(rule, _), [Some(daughters), _]) => {
                let marker = WordId::new(self.words.costs.len() + rule.index());
                let (signature, focus) = mark(context, daughters, as_link(marker));
                let cost = self.grammar.rules.all[rule.index()].cost;
                (signature, focus, cost as f32)
            }
            (_, [Some(left), Some(right)]) => {
                let (signature, focus) = self.join(left, right);
                (signature, focus, 0.0)
            }
            (_, [only, _]) => (only.unwrap_or_default(), None, 0.0),
        }
    }

    /// A phrase with a link depends on its neighbour. If both or neither has one, the grammar's
    /// `heads` says which is the head.
    #[inline]
    fn join(&self, left: Signature, right: Signature) -> (Signature, Option<Focus>) {
        let context = &self.words.context;
        let (Some(left_word), Some(right_word)) = (left.head, right.head) else {
            return match left.head {
                None => mark(context, right, left.link),
                Some(_) => mark(context, left, right.link),
            };
        };
        let is_left_head = match (left.link, right.link) {
            (None, Some(_)) => true,
            (Some(_), None) => false,
            (None, None) | (Some(_), Some(_)) => self.ranking.is_head_first,
        };
        let (head, link, focus) = if is_left_head {
            (
                left,
                right.link,
                Focus::new(Occasion::Sibling, left_word, right_word),
            )
        } else {
            (
                right,
                left.link,
                Focus::new(Occasion::Sibling, right_word, left_word),
            )
        };
        let Some(marker) = link else {
            return (head, None);
        };
        let focus = Focus {
            marker,
            taken: head.taken,
            ..focus
        };
        let taken = head.taken | (context[marker].groups & self.ranking.taken);
        (Signature { taken, ..head }, Some(focus))
    }
}

/// A function word or a rule joins a phrase, and becomes its link if it is one.
#[inline]
fn mark(
    context: &Context,
    phrase: Signature,
    marker: Option<WordId>,
) -> (Signature, Option<Focus>) {
    let (Some(head), Some(marker)) = (phrase.head, marker) else {
        return (phrase, None);
    };
    let focus = Focus {
        marker,
        taken: phrase.taken,
        ..Focus::new(Occasion::Marking, head, head)
    };
    if !context[marker].is(LINK) {
        return (phrase, Some(focus));
    }
    let linked = Signature {
        link: Some(marker),
        taken: 0,
        ..phrase
    };
    (linked, Some(focus))
}
