//! The cheapest proof in a forest, by the costs of markers and of dependents with their heads.
//!
//! This is Viterbi's search with each node split by what later costs can see of it: its head word,
//! the link that makes it a dependent, and the links that its head has taken.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::LOOK_UP;
use super::scene::{Focus, Scales, Scene};
use crate::base::budget::{Limit, Meter, deep};
use crate::grammar::Tables;
use crate::grammar::ranking::{FUNCTION, LINK, Occasion, Ranking, Weights};
use crate::prover::{Forest, NodeId, Step, StepId, Witness};

const NONE: u32 = u32::MAX;

/// How many items with the same link a node keeps.
const WIDTH: usize = 3;
/// How much dearer than a node's best they may be, in multiples of the grammar's beam.
const SLACK: f32 = 3.0;

/// The proofs to choose among, with the words that their costs are about.
pub(super) struct Rivals {
    pub(super) forest: Forest,
    /// A word for each edge, then one for each rule.
    pub(super) scene: Scene,
    /// By edge: how much dearer than the best it makes the path.
    pub(super) regrets: Vec<f32>,
}

/// What later costs can see of a phrase. A lone function word has no head, and is its own link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Outside {
    head: u32,
    link: u32,
    taken: u64,
}

#[derive(Clone, Copy, Debug)]
struct Item {
    outside: Outside,
    cost: f32,
    node: NodeId,
    step: StepId,
    premises: [u32; 2],
}

/// One proof of a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pick(u32);

pub(super) struct Viterbi<'a, F> {
    grammar: &'a Tables,
    ranking: &'a Ranking,
    weights: &'a Weights,
    rivals: &'a Rivals,
    /// What an attachment costs besides its rows.
    extra: F,
    meter: &'a mut Meter,
    items: Vec<Item>,
    /// By node, once it has been begun; empty until it is done, which ends a cycle of rules.
    nodes: Vec<Option<Range<u32>>>,
    scales: Scales<'a>,
    costs: FxHashMap<Focus, f32>,
}

impl<'a, F: Fn(Focus) -> f32> Viterbi<'a, F> {
    pub(super) fn new(
        grammar: &'a Tables,
        ranking: &'a Ranking,
        weights: &'a Weights,
        rivals: &'a Rivals,
        extra: F,
        meter: &'a mut Meter,
    ) -> Self {
        let costs =
            FxHashMap::with_capacity_and_hasher(32 * rivals.regrets.len(), Default::default());
        let nodes = vec![None; rivals.forest.len()];
        Viterbi {
            grammar,
            ranking,
            weights,
            rivals,
            extra,
            meter,
            items: Vec::new(),
            nodes,
            scales: Scales::new(ranking, &rivals.scene),
            costs,
        }
    }

    pub(super) fn best(&mut self, node: NodeId) -> Result<Option<(Pick, f32)>, Limit> {
        Ok(self
            .visit(node)?
            .next()
            .map(|item| (Pick(item), self.items[item as usize].cost)))
    }

    /// A node's items, the cheapest first.
    #[inline]
    fn visit(&mut self, node: NodeId) -> Result<Range<u32>, Limit> {
        if let Some(known) = &self.nodes[node as usize] {
            return Ok(known.clone());
        }
        self.nodes[node as usize] = Some(0..0);
        let items = deep(|| self.gather(node))?;
        self.nodes[node as usize] = Some(items.clone());
        Ok(items)
    }

    fn gather(&mut self, node: NodeId) -> Result<Range<u32>, Limit> {
        let mut found = SmallVec::<[Item; 16]>::new();
        for (id, step) in self.rivals.forest.steps(node) {
            let mut sides = [0..1, 0..1];
            for (side, premise) in sides.iter_mut().zip(step.premises()) {
                *side = self.visit(*premise)?;
            }
            self.meter
                .spend(sides[0].len() * sides[1].len() * (LOOK_UP + found.len() / 8))?;
            let known = self.costs.len();
            for premises in sides[0]
                .clone()
                .flat_map(|left| sides[1].clone().map(move |right| [left, right]))
            {
                let (outside, inside, focus) = self.take(step, premises);
                let item = Item {
                    outside,
                    cost: inside + focus.map_or(0.0, |focus| self.cost(focus)),
                    node,
                    step: id,
                    premises,
                };
                match found.iter_mut().find(|known| known.outside == outside) {
                    Some(known) if item.cost < known.cost => *known = item,
                    Some(_) => {}
                    None => found.push(item),
                }
            }
            let weighed = self.costs.len() - known;
            self.meter.spend(
                LOOK_UP
                    * weighed
                    * self.ranking.stages[Occasion::Attachment as usize]
                        .templates
                        .len(),
            )?;
            self.meter.keep(weighed * 2 * size_of::<(Focus, f32)>())?;
        }
        found.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        let start = self.items.len();
        let ceiling = found
            .first()
            .map_or(0.0, |best| best.cost + SLACK * self.ranking.beam);
        for item in found.into_iter().take_while(|item| item.cost <= ceiling) {
            if self.items[start..]
                .iter()
                .filter(|kept| kept.outside.link == item.outside.link)
                .count()
                < WIDTH
            {
                self.items.push(item);
            }
        }
        self.meter
            .keep(size_of::<Item>() * (self.items.len() - start))?;
        Ok(start as u32..self.items.len() as u32)
    }

    #[inline]
    fn cost(&mut self, focus: Focus) -> f32 {
        if let Some(cost) = self.costs.get(&focus) {
            return *cost;
        }
        let besides = match focus.occasion {
            Occasion::Sibling => self.cost(focus.without_siblings()),
            Occasion::Attachment => (self.extra)(focus),
            _ => 0.0,
        };
        let cost = besides + self.scales.cost(self.weights, focus);
        self.costs.insert(focus, cost);
        cost
    }

    /// What a step makes of its premises, their cost with its own, and what is to be weighed.
    #[inline]
    fn take(&self, step: &Step, premises: [u32; 2]) -> (Outside, f32, Option<Focus>) {
        let words = &self.rivals.scene.words;
        let premise = |side: usize| &self.items[premises[side] as usize];
        let ((outside, focus), cost) = match *step {
            Step::Word(edge) => {
                let word = &words[edge as usize];
                let head = if word.is(FUNCTION) { NONE } else { edge };
                let link = if word.is(FUNCTION | LINK) { edge } else { NONE };
                (
                    (
                        Outside {
                            head,
                            link,
                            taken: 0,
                        },
                        None,
                    ),
                    self.rivals.regrets[edge as usize],
                )
            }
            Step::Hypothesis(_) => (
                (
                    Outside {
                        head: NONE,
                        link: NONE,
                        taken: 0,
                    },
                    None,
                ),
                0.0,
            ),
            Step::Rule(rule, _) => {
                let (marker, daughters) = (self.rivals.regrets.len() as u32 + rule, premise(0));
                let marker = if words[marker as usize].is(FUNCTION | LINK) {
                    marker
                } else {
                    NONE
                };
                (
                    self.mark(daughters.outside, marker),
                    daughters.cost + self.grammar.rules.all[rule as usize].cost as f32,
                )
            }
            _ if step.premises().len() == 1 => ((premise(0).outside, None), premise(0).cost),
            _ => (
                self.join(premise(0).outside, premise(1).outside),
                premise(0).cost + premise(1).cost,
            ),
        };
        (outside, cost, focus)
    }

    /// A phrase with a link depends on its neighbour. With no link between them, the last is the head.
    #[inline]
    fn join(&self, left: Outside, right: Outside) -> (Outside, Option<Focus>) {
        let (dependent, head) = match (left, right) {
            (
                Outside {
                    head: NONE, link, ..
                },
                phrase,
            )
            | (
                phrase,
                Outside {
                    head: NONE, link, ..
                },
            ) => {
                return self.mark(phrase, link);
            }
            (Outside { link: NONE, .. }, Outside { link: NONE, .. }) => return (right, None),
            (Outside { link: NONE, .. }, _) => (right, left),
            _ => (left, right),
        };
        let taken = head.taken
            | self.rivals.scene.words[dependent.link as usize].groups & self.ranking.taken;
        let focus = Focus {
            marker: dependent.link,
            taken: head.taken,
            ..Focus::new(Occasion::Sibling, head.head, dependent.head)
        };
        (Outside { taken, ..head }, Some(focus))
    }

    #[inline]
    fn mark(&self, phrase: Outside, marker: u32) -> (Outside, Option<Focus>) {
        if marker == NONE || phrase.head == NONE {
            return (phrase, None);
        }
        let focus = Focus {
            marker,
            taken: phrase.taken,
            ..Focus::new(Occasion::Marking, phrase.head, 0)
        };
        let is_link = self.rivals.scene.words[marker as usize].is(LINK);
        (
            if is_link {
                Outside {
                    link: marker,
                    taken: 0,
                    ..phrase
                }
            } else {
                phrase
            },
            Some(focus),
        )
    }

    /// Everything that was weighed in a proof.
    pub(super) fn foci(&self, pick: Pick) -> Vec<Focus> {
        let (mut foci, mut agenda) = (Vec::new(), vec![pick.0]);
        while let Some(item) = agenda.pop().map(|item| self.items[item as usize]) {
            let step = self.rivals.forest.step(item.step);
            if let Some(focus) = self.take(step, item.premises).2 {
                foci.push(focus);
                foci.extend(
                    (focus.occasion == Occasion::Sibling).then(|| focus.without_siblings()),
                );
            }
            agenda.extend(&item.premises[..step.premises().len()]);
        }
        foci
    }

    /// A forest that has just the one proof, and its root.
    pub(super) fn alone(&self, pick: Pick) -> Result<Option<(Forest, NodeId)>, Limit> {
        self.rivals.forest.single(
            self,
            (self.items[pick.0 as usize].node, pick),
            &mut self.meter.clone(),
        )
    }
}

impl<F> Witness for Viterbi<'_, F> {
    type Place = Pick;

    fn step(&self, pick: Pick) -> Option<(Step, [Option<Pick>; 2])> {
        let item = &self.items[pick.0 as usize];
        Some((
            *self.rivals.forest.step(item.step),
            item.premises.map(|premise| Some(Pick(premise))),
        ))
    }
}
