//! Which occurrences of basic categories could be linked in some proof of the goal. Each link is
//! judged on its own and word order is ignored, so whatever is found dead is certainly dead.

use rustc_hash::FxHashMap;

use crate::base::budget::{Limit, Meter, deep};
use crate::category::{Category, Compound, Kind, Shape};
use crate::feature::{Graph, Heap, Value};
use crate::grammar::{Featured, Tables};

/// A basic category with its features, either needed or produced.
pub(super) struct Atom {
    pub(super) category: Category,
    pub(super) is_needed: bool,
    features: Option<Graph>,
    /// Whether it belongs to something that can take part in a proof.
    is_offered: bool,
    /// Whether an atom that is offered can be linked with it, and how many have been tried.
    pub(super) is_met: bool,
    tried: usize,
}

/// A category with an atom at each leaf.
pub(super) enum Node {
    Atom(usize),
    Compound(Box<Compound<Node>>),
    Choice(Vec<Node>),
}

impl Node {
    /// Visits its atoms from left to right.
    pub(super) fn atoms(&self, visit: &mut impl FnMut(usize)) {
        deep(|| match self {
            Node::Atom(atom) => visit(*atom),
            Node::Compound(compound) => compound.parts().iter().for_each(|side| side.atoms(visit)),
            Node::Choice(alternatives) => alternatives.iter().for_each(|one| one.atoms(visit)),
        });
    }
}

/// Whether the atoms that are needed, or those that are produced, are being judged.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// From the words up: what can be built.
    Building,
    /// From the goal down: what can be used.
    Using,
}

pub(super) struct Supply<'a> {
    grammar: &'a Tables,
    heap: Heap,
    pub(super) atoms: Vec<Atom>,
    numbers: FxHashMap<(Category, bool, Option<Graph>), usize>,
    /// By category and whether it is needed, its atoms in the order in which they were offered.
    offered: FxHashMap<(Category, bool), Vec<usize>>,
    /// Categories that count as met whatever happens, so that one slip gives one warning.
    pub(super) presumed_met: Vec<bool>,
    /// Whether an atom has been offered or met in this round.
    changed: bool,
}

impl<'a> Supply<'a> {
    pub(super) fn new(grammar: &'a Tables) -> Self {
        Supply {
            grammar,
            heap: Heap::new(grammar.vocabulary.clone()),
            atoms: Vec::new(),
            numbers: FxHashMap::default(),
            offered: FxHashMap::default(),
            presumed_met: vec![false; grammar.categories.len()],
            changed: false,
        }
    }

    fn thaw(&mut self, features: u32) -> Option<Value> {
        self.heap.clear();
        let term = self.heap.thaw(&self.grammar.features[features as usize]);
        self.part(Some(term), 0)
    }

    fn part(&self, whole: Option<Value>, child: usize) -> Option<Value> {
        self.heap
            .part(whole, child)
            .filter(|part| !self.heap.is_unbound(*part))
    }

    pub(super) fn featured(
        &mut self,
        it: Featured,
        is_needed: bool,
        meter: &mut Meter,
    ) -> Result<Node, Limit> {
        let features = self.thaw(it.features);
        self.node(it.category, features, is_needed, meter)
    }

    /// A rule, as the category `first\…\last\mother`.
    pub(super) fn rule(&mut self, number: usize, meter: &mut Meter) -> Result<Node, Limit> {
        let rule = &self.grammar.rules.all[number];
        let mut features = self.thaw(rule.features);
        let mut daughters = Vec::new();
        for daughter in &rule.daughters {
            daughters.push(self.node(*daughter, self.part(features, 0), true, meter)?);
            features = self.part(features, 1);
        }
        let mother = self.node(rule.mother, features, false, meter)?;
        Ok(daughters.into_iter().rfold(mother, |rest, first| {
            Node::Compound(Box::new(Compound::Under([first, rest])))
        }))
    }

    fn node(
        &mut self,
        category: Category,
        features: Option<Value>,
        is_needed: bool,
        meter: &mut Meter,
    ) -> Result<Node, Limit> {
        meter.spend(1 + std::mem::take(&mut self.heap.work))?;
        meter.keep(size_of::<Node>())?;
        deep(|| match self.grammar.categories.shape(category) {
            Shape::Basic(_) => {
                let features = features.map(|features| self.heap.freeze(features));
                let bytes = 2 * features.as_ref().map_or(0, Graph::bytes);
                let number = *self
                    .numbers
                    .entry((category, is_needed, features.clone()))
                    .or_insert(self.atoms.len());
                if number == self.atoms.len() {
                    meter.keep(bytes)?;
                    self.atoms.push(Atom {
                        category,
                        is_needed,
                        features,
                        is_offered: false,
                        is_met: false,
                        tried: 0,
                    });
                }
                Ok(Node::Atom(number))
            }
            Shape::Compound(compound) => {
                let parts = compound.try_map(|position, part| {
                    let own = compound.features_of(position, features, &self.heap);
                    let flips = compound.connective().is_argument(position);
                    self.node(part, own, is_needed != flips, meter)
                })?;
                Ok(Node::Compound(Box::new(parts)))
            }
            Shape::Choice(alternatives) => {
                let node = |(at, one): (usize, &Category)| {
                    self.node(*one, self.part(features, at + 1), is_needed, meter)
                };
                alternatives
                    .iter()
                    .enumerate()
                    .map(node)
                    .collect::<Result<_, _>>()
                    .map(Node::Choice)
            }
        })
    }

    /// Finds the atoms that are met, given the categories of the words and rules, and the goal.
    pub(super) fn settle(
        &mut self,
        given: &[Node],
        goal: &Node,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        for phase in [Phase::Building, Phase::Using] {
            self.changed = true;
            for round in 0usize.. {
                if !std::mem::take(&mut self.changed) {
                    break;
                }
                self.seek(goal, phase, meter)?;
                // Each direction in turn, as grammars are written both top down and bottom up.
                for at in 0..given.len() {
                    self.give(
                        &given[if round % 2 == 0 {
                            at
                        } else {
                            given.len() - 1 - at
                        }],
                        phase,
                        meter,
                    )?;
                }
                (0..self.atoms.len()).try_for_each(|atom| self.meet(atom, meter))?;
            }
        }
        Ok(())
    }

    /// Whether, in some choice, all of a node's atoms are met.
    pub(super) fn is_met(&self, node: &Node) -> bool {
        self.is_met_but(node, &|_| false)
    }

    /// Whether, in some choice, all the atoms that a node needs are met.
    pub(super) fn is_supplied(&self, node: &Node) -> bool {
        self.is_met_but(node, &|atom| !atom.is_needed)
    }

    fn is_met_but(&self, node: &Node, is_ignored: &impl Fn(&Atom) -> bool) -> bool {
        deep(|| match node {
            Node::Atom(atom) => {
                let atom = &self.atoms[*atom];
                atom.is_met || is_ignored(atom) || self.presumed_met[atom.category.index()]
            }
            Node::Compound(compound) => compound
                .parts()
                .iter()
                .all(|side| self.is_met_but(side, is_ignored)),
            Node::Choice(alternatives) => alternatives
                .iter()
                .any(|one| self.is_met_but(one, is_ignored)),
        })
    }

    /// Offers what a word, rule or hypothesis yields, or what it needs in order to yield that.
    /// Says whether anything that it yields is of use.
    fn give(&mut self, node: &Node, phase: Phase, meter: &mut Meter) -> Result<bool, Limit> {
        meter.spend(2)?;
        deep(|| match node {
            Node::Atom(atom) => {
                if phase == Phase::Building {
                    self.offer(*atom, meter)?;
                }
                self.meet(*atom, meter).map(|()| self.is_met(node))
            }
            Node::Compound(compound) => match compound.kind() {
                Kind::Pair(left, right) => {
                    self.give(left, phase, meter)?;
                    self.give(right, phase, meter).map(|_| true)
                }
                Kind::Transparent(only) => self.give(only, phase, meter),
                Kind::Function { result, argument } => {
                    if phase == Phase::Building {
                        self.seek(argument, phase, meter)?;
                    }
                    let is_useful =
                        self.is_supplied(argument) && self.give(result, phase, meter)?;
                    if phase == Phase::Using && is_useful {
                        self.seek(argument, phase, meter)?;
                    }
                    Ok(is_useful)
                }
            },
            Node::Choice(alternatives) => alternatives
                .iter()
                .try_fold(false, |any, one| Ok(self.give(one, phase, meter)? || any)),
        })
    }

    /// Offers the hypotheses of a goal, or what it needs.
    fn seek(&mut self, node: &Node, phase: Phase, meter: &mut Meter) -> Result<(), Limit> {
        meter.spend(2)?;
        deep(|| match node {
            Node::Atom(atom) if phase == Phase::Using => self.offer(*atom, meter),
            Node::Atom(atom) => self.meet(*atom, meter),
            Node::Compound(compound) => match compound.kind() {
                Kind::Pair(left, right) => {
                    self.seek(left, phase, meter)?;
                    self.seek(right, phase, meter)
                }
                Kind::Transparent(only) => self.seek(only, phase, meter),
                Kind::Function { result, argument } => {
                    self.give(argument, phase, meter)?;
                    self.seek(result, phase, meter)
                }
            },
            Node::Choice(alternatives) => alternatives
                .iter()
                .try_for_each(|one| self.seek(one, phase, meter)),
        })
    }

    fn offer(&mut self, number: usize, meter: &mut Meter) -> Result<(), Limit> {
        let atom = &mut self.atoms[number];
        if !std::mem::replace(&mut atom.is_offered, true) {
            self.offered
                .entry((atom.category, atom.is_needed))
                .or_default()
                .push(number);
            self.changed = true;
        }
        meter.spend(1)
    }

    /// Tries an atom with those that have been offered since it was last tried.
    fn meet(&mut self, number: usize, meter: &mut Meter) -> Result<(), Limit> {
        while let Atom {
            is_met: false,
            category,
            is_needed,
            tried,
            ..
        } = self.atoms[number]
        {
            let other = self
                .offered
                .get(&(category, !is_needed))
                .and_then(|others| others.get(tried));
            let Some(other) = other.copied() else { break };
            let is_met = self.agree(number, other, meter)?;
            self.atoms[number].is_met = is_met;
            self.atoms[number].tried = tried + 1;
            self.changed |= is_met;
        }
        meter.spend(1)
    }

    pub(super) fn agree(
        &mut self,
        first: usize,
        second: usize,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let (Some(first), Some(second)) =
            (&self.atoms[first].features, &self.atoms[second].features)
        else {
            return Ok(true);
        };
        self.heap.clear();
        let [first, second] = [first, second].map(|graph| self.heap.thaw(graph));
        let agree = self.heap.unify(first, second).is_ok();
        meter
            .spend(4 + std::mem::take(&mut self.heap.work))
            .map(|()| agree)
    }

    /// An atom as it would be written.
    pub(super) fn show(&mut self, atom: usize) -> String {
        let Atom {
            category, features, ..
        } = &self.atoms[atom];
        let features = features
            .as_ref()
            .map(|graph| self.heap.thaw(graph))
            .map(|value| self.heap.brief(value));
        let attributes = features
            .as_deref()
            .and_then(|text| text.find('[').map(|bracket| &text[bracket..]));
        self.grammar.show(*category) + attributes.unwrap_or_default()
    }
}
