//! The proofs that need no hypothesis, found in one reading of the text from left to right.
//!
//! A context is then only a span, so no table of goals is needed. If no word takes a function as
//! its argument, these are all the proofs. It is the strategy for words that have only basic
//! categories. A ranked grammar comes here directly, since it wants the phrases of a sentence even when
//! they make no whole.

mod filter;
mod queues;
#[cfg(test)]
mod tests;

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::builder::{Answers, Builder};
use super::features::{Operation, State, States};
use super::forest::{Extent, Forest, Item, Pack};
use super::step::{NodeId, Step};
use crate::base::budget::{Limit, Meter};
use crate::base::sort::StableSort;
use crate::category::{Category, Compound, Shape, beyond_lambek};
use crate::grammar::Tables;
use crate::lattice::{Lattice, Vertex};
use filter::Filter;
use queues::Queues;

/// Set in a label that is a dot of the rules, not a category.
const DOT: u32 = 1 << 31;
/// The node of a rule that has no daughter yet.
const UNBEGUN: NodeId = NodeId(u32::MAX);

struct Sweep<'s, 'a> {
    grammar: &'s Tables,
    states: &'s mut States<'a>,
    forest: &'s mut Forest,
    meter: &'s mut Meter,
    filter: Filter<'s>,
    /// The vertex in hand.
    to: Vertex,
    /// Functions, and first daughters labelled by their next dot, that want a category at a vertex.
    waiting: Queues,
    /// The constituents of a category that end at a vertex; kept only if a function may look back.
    ended: Queues,
    /// By start, label and state, the nodes that end at the vertex in hand.
    nodes: FxHashMap<(u64, State), NodeId>,
    /// Those of them that are whole constituents, each with its start.
    found: Vec<(Vertex, Item)>,
    /// What can take those constituents, and its ranges by their start and category.
    takers: Vec<(Vertex, Item)>,
    listed: FxHashMap<(Vertex, Category), Range<usize>>,
}

/// The proofs of the goal from all the words. Its alternatives and their categories must be basic.
pub(super) fn prove(
    grammar: &Tables,
    lattice: &Lattice,
    builder: &mut Builder<'_>,
) -> Result<Answers, Limit> {
    let goal = grammar.goal.category;
    let alternatives = grammar.categories.alternatives(&goal);
    let whole = Extent {
        from: 0,
        to: lattice.end(),
        hypotheses: 0,
    };
    let mut injected = Pack::new(whole);
    for (alternative, number) in alternatives.iter().zip(0..) {
        let Builder {
            states,
            forest,
            meter,
            ..
        } = builder;
        let filter = Filter::left_corner(grammar, lattice, *alternative, meter)?;
        let found =
            Sweep::new(grammar, states, forest, meter, filter).run(lattice, *alternative)?;
        let proofs = found
            .into_iter()
            .filter(|(extent, _)| *extent == whole)
            .map(|(_, item)| item);
        if *alternative == goal {
            return builder.keep(proofs);
        }
        let operation = Operation::Inject(number, alternatives.len() as u32);
        for Item { state, node, .. } in proofs {
            builder.infer(
                &mut injected,
                0,
                operation,
                [state, 0],
                Step::Inject(number, node),
            )?;
        }
    }
    builder.keep(injected.items)
}

/// Whether the words and rules can be used only by applying them, so that a sweep misses nothing.
pub(crate) fn is_applicative(grammar: &Tables, lattice: &Lattice) -> bool {
    let categories = &grammar.categories;
    let mut parts: Vec<Category> = lattice
        .edges
        .iter()
        .map(|edge| grammar.lexemes.category(edge.lexeme).category)
        .collect();
    parts.sort_unstable();
    parts.dedup();
    while let Some(part) = parts.pop() {
        match categories.shape(part) {
            _ if !categories.is_lambek(part) => return false,
            Shape::Basic(_) => {}
            Shape::Choice(alternatives) => parts.extend(alternatives),
            Shape::Compound(Compound::Product(_) | beyond_lambek!()) => return false,
            Shape::Compound(
                Compound::Over([result, argument]) | Compound::Under([argument, result]),
            ) => {
                if !categories
                    .alternatives(argument)
                    .iter()
                    .all(|each| categories.is_basic(*each))
                {
                    return false;
                }
                parts.push(*result);
            }
        }
    }
    !grammar.rules.has_directed && categories.is_basic(grammar.goal.category)
}

/// The forest, and a root for each stretch of words that proves the goal without a hypothesis.
pub(crate) fn constituents(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<(Forest, Vec<NodeId>), Limit> {
    let mut states = States::new(grammar);
    let mut forest = Forest::default();
    let goal = grammar.goal;
    let mut proofs = Sweep::new(grammar, &mut states, &mut forest, meter, Filter::Open)
        .run(lattice, goal.category)?;
    proofs.stable_sort_by_key(|(extent, _)| (extent.to, extent.from));
    let mut roots = Vec::new();
    for alike in proofs.chunk_by(|(one, _), (other, _)| one == other) {
        let mut pack = Pack::new(alike[0].0);
        for (_, item) in alike {
            if states
                .after(Operation::Goal, [item.state, goal.features], meter)?
                .is_some()
            {
                pack.add(0, 0, Step::Goal(item.node), &mut forest, meter)?;
            }
        }
        roots.extend(pack.items.first().map(|root| root.node));
    }
    Ok((forest, roots))
}

impl<'s, 'a> Sweep<'s, 'a> {
    fn new(
        grammar: &'s Tables,
        states: &'s mut States<'a>,
        forest: &'s mut Forest,
        meter: &'s mut Meter,
        filter: Filter<'s>,
    ) -> Self {
        let waiting = Queues::new();
        let ended = Queues::new();
        let nodes = FxHashMap::with_capacity_and_hasher(256, Default::default());
        let (found, takers, listed) = Default::default();
        Sweep {
            grammar,
            states,
            forest,
            meter,
            filter,
            to: 0,
            waiting,
            ended,
            nodes,
            found,
            takers,
            listed,
        }
    }

    /// The proofs of a category over every stretch that the filter lets through.
    fn run(mut self, lattice: &Lattice, goal: Category) -> Result<Vec<(Extent, Item)>, Limit> {
        let mut arriving: Vec<(u32, _)> = (0..).zip(&lattice.edges).collect();
        arriving.stable_sort_by_key(|(_, edge)| edge.to);
        let mut proofs = Vec::new();
        for words in arriving.chunk_by(|(_, one), (_, other)| one.to == other.to) {
            self.to = words[0].1.to;
            self.filter.look_ahead(lattice, self.to, self.meter)?;
            self.nodes.clear();
            self.found.clear();
            self.takers.clear();
            self.listed.clear();
            for (number, edge) in words {
                let entry = self.grammar.lexemes.category(edge.lexeme);
                self.constituent(
                    edge.from,
                    entry.category,
                    entry.features,
                    Step::Word(*number),
                )?;
            }
            // A node may gain steps after it has been used, so the order does not matter.
            let mut done = 0;
            while let Some((from, item)) = self.found.get(done).copied() {
                self.take_up(from, item)?;
                if item.label == goal.0 {
                    proofs.push((self.extent(from), item));
                }
                done += 1;
            }
        }
        Ok(proofs)
    }

    fn extent(&self, from: Vertex) -> Extent {
        Extent {
            from,
            to: self.to,
            hypotheses: 0,
        }
    }

    #[inline]
    fn after(
        &mut self,
        from: Vertex,
        operation: Operation,
        premises: [State; 2],
    ) -> Result<Option<State>, Limit> {
        self.states
            .after_over(self.extent(from), operation, premises, self.meter)
    }

    /// Adds a step to its node, and gives the item if that is new.
    #[inline]
    fn add(
        &mut self,
        from: Vertex,
        label: u32,
        state: State,
        step: Step,
    ) -> Result<Option<Item>, Limit> {
        let extent = self.extent(from);
        match self
            .nodes
            .entry((u64::from(from) << 32 | u64::from(label), state))
        {
            Entry::Occupied(known) => self
                .forest
                .graft(*known.get(), step, self.meter)
                .map(|()| None),
            Entry::Vacant(place) => {
                let node = *place.insert(self.forest.plant(extent, step, self.meter)?);
                Ok(Some(Item { label, state, node }))
            }
        }
    }

    #[inline]
    fn constituent(
        &mut self,
        from: Vertex,
        category: Category,
        state: State,
        step: Step,
    ) -> Result<(), Limit> {
        if self.filter.is_predicted(category, from)
            && let Some(item) = self.add(from, category.0, state, step)?
        {
            self.found.push((from, item));
        }
        Ok(())
    }

    /// Takes every step that a new constituent allows.
    fn take_up(&mut self, from: Vertex, found: Item) -> Result<(), Limit> {
        let categories = &self.grammar.categories;
        match categories.shape(Category(found.label)) {
            Shape::Basic(_) => {
                self.serve(from, found)?;
                if matches!(self.filter, Filter::Open) {
                    self.ended
                        .push((self.to, Category(found.label)), from, found, self.meter)?;
                }
            }
            Shape::Choice(alternatives) => {
                self.meter.spend(alternatives.len())?;
                for (alternative, number) in alternatives.iter().zip(0..) {
                    let operation = Operation::Select(number, alternatives.len() as u32);
                    if let Some(state) = self.after(from, operation, [found.state, 0])? {
                        self.constituent(
                            from,
                            *alternative,
                            state,
                            Step::Select(number, found.node),
                        )?;
                    }
                }
            }
            Shape::Compound(Compound::Over([_, argument])) => {
                self.meter.spend(categories.alternatives(argument).len())?;
                for wanted in categories.distinct_alternatives(argument) {
                    self.waiting
                        .push((self.to, wanted), from, found, self.meter)?;
                }
            }
            Shape::Compound(Compound::Under([argument, _])) => {
                self.meter.spend(categories.alternatives(argument).len())?;
                for wanted in categories.distinct_alternatives(argument) {
                    let mut next = self.ended.first((from, wanted));
                    while let Some((start, argument)) = self.ended.next(&mut next) {
                        self.apply(start, found, argument)?;
                    }
                }
            }
            Shape::Compound(Compound::Product(_) | beyond_lambek!()) => {}
        }
        Ok(())
    }

    /// Lists what can take a category that starts at a vertex and ends at the one in hand.
    #[inline]
    fn list_takers(&mut self, start: Vertex, category: Category) -> Result<Range<usize>, Limit> {
        let rules = &self.grammar.rules;
        let first = self.takers.len();
        let starts = &rules.uses(category).starts;
        self.meter.spend(1 + starts.len())?;
        for (label, features) in starts {
            let dot = &rules.dots[*label as usize];
            if self.filter.can_go_on(dot) && self.filter.is_of_use(dot, start) {
                self.takers.push((
                    start,
                    Item {
                        label: label | DOT,
                        state: *features,
                        node: UNBEGUN,
                    },
                ));
            }
        }
        let mut next = self.waiting.first((start, category));
        while let Some((from, item)) = self.waiting.next(&mut next) {
            self.meter.spend(1)?;
            if item.label & DOT == 0
                || self
                    .filter
                    .can_go_on(&rules.dots[(item.label ^ DOT) as usize])
            {
                self.takers.push((from, item));
            }
        }
        self.meter.borrow(size_of_val(&*self.takers))?;
        Ok(first..self.takers.len())
    }

    /// Constituents that differ only in their features have the same takers.
    #[inline]
    fn takers(&mut self, start: Vertex, category: Category) -> Result<Range<usize>, Limit> {
        if !self.grammar.has_features() {
            self.takers.clear();
            return self.list_takers(start, category);
        }
        if let Some(known) = self.listed.get(&(start, category)) {
            return self.meter.spend(1 + known.len()).map(|()| known.clone());
        }
        let takers = self.list_takers(start, category)?;
        self.listed.insert((start, category), takers.clone());
        Ok(takers)
    }

    /// Gives a constituent to the rules that begin with it, and to those and the functions that wait for it.
    #[inline]
    fn serve(&mut self, start: Vertex, found: Item) -> Result<(), Limit> {
        for taker in self.takers(start, Category(found.label))? {
            let (from, item) = self.takers[taker];
            if item.label & DOT == 0 {
                self.apply(from, item, found)?;
            } else if let Some(state) =
                self.after(from, Operation::Daughter, [item.state, found.state])?
            {
                let moved = match item.node {
                    UNBEGUN => Some(Item {
                        state,
                        node: found.node,
                        ..item
                    }),
                    earlier => {
                        self.add(from, item.label, state, Step::Pair([earlier, found.node]))?
                    }
                };
                moved.map_or(Ok(()), |item| self.reach(from, item))?;
            }
        }
        Ok(())
    }

    /// Completes the rules that end at an item's dot, and lets the others wait.
    #[inline]
    fn reach(&mut self, from: Vertex, item: Item) -> Result<(), Limit> {
        let rules = &self.grammar.rules;
        let dot = &rules.dots[(item.label ^ DOT) as usize];
        for rule in &dot.complete {
            self.constituent(
                from,
                rules.all[rule.index()].mother,
                item.state,
                Step::Rule(*rule, item.node),
            )?;
        }
        for (daughter, label) in &dot.next {
            if self.filter.is_ahead(*daughter)
                && self.filter.is_of_use(&rules.dots[*label as usize], from)
            {
                self.waiting.push(
                    (self.to, *daughter),
                    from,
                    Item {
                        label: label | DOT,
                        ..item
                    },
                    self.meter,
                )?;
                self.filter.predict(*daughter, self.to);
            }
        }
        self.meter.spend(dot.complete.len() + dot.next.len())
    }

    /// Applies a function to its neighbour, as each alternative of its argument that the neighbour is.
    fn apply(&mut self, from: Vertex, function: Item, argument: Item) -> Result<(), Limit> {
        let categories = &self.grammar.categories;
        let (operation, result, wanted) = match categories.shape(Category(function.label)) {
            Shape::Compound(Compound::Over([result, wanted])) => (Operation::Over, result, wanted),
            Shape::Compound(Compound::Under([wanted, result])) => {
                (Operation::Under, result, wanted)
            }
            Shape::Basic(_)
            | Shape::Choice(_)
            | Shape::Compound(Compound::Product(_) | beyond_lambek!()) => return Ok(()),
        };
        let alternatives = categories.alternatives(wanted);
        self.meter.spend(alternatives.len())?;
        for (_, number) in alternatives
            .iter()
            .zip(0..)
            .filter(|(each, _)| each.0 == argument.label)
        {
            let is_choice = wanted.0 != argument.label;
            let injected = if is_choice {
                self.inject(argument, number, alternatives.len() as u32)?
            } else {
                Some(argument)
            };
            let Some(argument) = injected else { continue };
            let [left, right] = if operation == Operation::Over {
                [function, argument]
            } else {
                [argument, function]
            };
            if let Some(state) = self.after(from, operation, [left.state, right.state])? {
                self.constituent(
                    from,
                    *result,
                    state,
                    operation.step([left.node, right.node]),
                )?;
            }
        }
        Ok(())
    }

    /// A constituent as the proof of a choice of `count` categories.
    fn inject(&mut self, item: Item, alternative: u32, count: u32) -> Result<Option<Item>, Limit> {
        let operation = Operation::Inject(alternative, count);
        let Some(state) = self.states.after(operation, [item.state, 0], self.meter)? else {
            return Ok(None);
        };
        let extent = self.forest.node(item.node).extent();
        let node = self
            .forest
            .plant(extent, Step::Inject(alternative, item.node), self.meter)?;
        Ok(Some(Item {
            state,
            node,
            ..item
        }))
    }
}
