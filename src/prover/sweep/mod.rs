//! Charted rules over words that have only basic categories. There are no hypotheses then, so the
//! text can be read once from left to right, and a rule is begun only if what stands before can use
//! its mother and the next word can go on with it (Moore, *Improved Left-Corner Chart Parsing for
//! Large Context-Free Grammars*).

use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::budget::Limit;
use crate::category::Category;
use crate::grammar::rules::{Dot, Rules};
use crate::lattice::Vertex;
use crate::prover::context::Extent;
use crate::prover::features::State;
use crate::prover::forest::{Item, NodeId, Step};
use crate::prover::search::Search;

/// Set in a label that is a dot, not a category.
const DOT: u32 = 1 << 31;
const NONE: u32 = u32::MAX;

/// The first daughters of some rules, labelled by the dot after the one that they wait for.
#[derive(Clone, Copy)]
struct Waiting {
    from: Vertex,
    item: Item,
    /// Another that waits for the same category at the same vertex.
    other: u32,
}

struct Sweep<'s, 'a> {
    search: &'s mut Search<'a>,
    rules: &'a Rules,
    /// The vertex in hand, and the categories that can start with a word that leaves it.
    to: Vertex,
    ahead: FixedBitSet,
    /// By vertex, the categories that are of use if they start there.
    predicted: Vec<FixedBitSet>,
    waiting: Vec<Waiting>,
    /// By vertex and category, the last to wait for it there.
    queues: FxHashMap<(Vertex, Category), u32>,
    /// By start, label and state, the nodes that end at the vertex in hand.
    nodes: FxHashMap<(u64, State), NodeId>,
    /// Those of them that are whole constituents.
    found: Vec<(Vertex, Item)>,
}

/// The proofs of a category from all the words.
pub(super) fn sweep(search: &mut Search<'_>, goal: Category) -> Result<Vec<Item>, Limit> {
    let (grammar, lattice) = (search.grammar, search.lattice);
    let (rules, none) = (&grammar.rules, FixedBitSet::with_capacity(grammar.categories.len()));
    let lexeme = |edge: u32| grammar.lexemes[lattice.edges[edge as usize].lexeme as usize].category;
    search.meter.keep((usize::from(lattice.end()) + 2) * (32 + none.len() / 8))?;
    let mut sweep = Sweep {
        search,
        rules,
        to: 0,
        predicted: vec![none.clone(); usize::from(lattice.end()) + 1],
        ahead: none,
        waiting: Vec::with_capacity(1024),
        queues: FxHashMap::with_capacity_and_hasher(256, Default::default()),
        nodes: FxHashMap::with_capacity_and_hasher(256, Default::default()),
        found: Vec::new(),
    };
    rules.below.include(goal, &mut sweep.predicted[0]);
    let mut arriving: Vec<u32> = (0..lattice.edges.len() as u32).collect();
    let end = |edge: &u32| lattice.edges[*edge as usize].to;
    arriving.sort_by_key(end);
    for words in arriving.chunk_by(|one, other| end(one) == end(other)) {
        sweep.to = end(&words[0]);
        sweep.search.meter.spend(words.len() * (1 + sweep.ahead.len() / 256))?;
        sweep.ahead.clear();
        lattice
            .leaving(sweep.to)
            .for_each(|(edge, _)| rules.above.include(lexeme(edge).category, &mut sweep.ahead));
        sweep.nodes.clear();
        sweep.found.clear();
        for word in words {
            let entry = lexeme(*word);
            sweep.constituent(
                lattice.edges[*word as usize].from,
                entry.category,
                entry.features,
                Step::Word(*word),
            )?;
        }
        // A node may gain steps after it has been used, so the order does not matter.
        let mut done = 0;
        while let Some((from, item)) = sweep.found.get(done).copied() {
            sweep.take_up(from, item)?;
            done += 1;
        }
    }
    Ok(sweep
        .found
        .iter()
        .filter(|(from, item)| *from == 0 && item.label == goal.0)
        .map(|(_, item)| *item)
        .collect())
}

impl Sweep<'_, '_> {
    #[inline]
    fn is_predicted(&self, category: Category, from: Vertex) -> bool {
        self.predicted[usize::from(from)].contains(category.index())
    }

    #[inline]
    fn is_of_use(&self, dot: &Dot, from: Vertex) -> bool {
        dot.mothers.iter().any(|mother| self.is_predicted(*mother, from))
    }

    #[inline]
    fn can_go_on(&self, dot: &Dot) -> bool {
        !dot.complete.is_empty() || dot.next.iter().any(|(daughter, _)| self.ahead.contains(daughter.index()))
    }

    /// Adds a step to its node, and gives the item if that is new.
    #[inline]
    fn add(&mut self, from: Vertex, label: u32, state: State, step: Step) -> Result<Option<Item>, Limit> {
        let Search { forest, meter, .. } = self.search;
        match self.nodes.entry((u64::from(from) << 32 | u64::from(label), state)) {
            Entry::Occupied(known) => forest.graft(*known.get(), step, meter).map(|()| None),
            Entry::Vacant(place) => {
                let node = forest.plant(Extent { from, to: self.to, hypotheses: 0 }, step, meter)?;
                Ok(Some(Item { label: label & !DOT, state, node: *place.insert(node) }))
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
        if self.is_predicted(category, from)
            && let Some(item) = self.add(from, category.0, state, step)?
        {
            self.found.push((from, item));
        }
        Ok(())
    }

    /// Uses a constituent as the first daughter of rules, and as the next of those that wait.
    fn take_up(&mut self, from: Vertex, found: Item) -> Result<(), Limit> {
        let (rules, category) = (self.rules, Category(found.label));
        let starts = &rules.uses(category).starts;
        self.search.meter.spend(1 + starts.len())?;
        for (label, features) in starts {
            let dot = &rules.dots[*label as usize];
            if self.can_go_on(dot)
                && self.is_of_use(dot, from)
                && let Some(state) = self.search.daughter([*features, found.state], from, self.to)?
            {
                self.reach(from, Item { label: *label, state, node: found.node })?;
            }
        }
        let mut next = self.queues.get(&(from, category)).copied().unwrap_or(NONE);
        while let Some(Waiting { from, item, other }) = self.waiting.get(next as usize).copied() {
            self.search.meter.spend(1)?;
            if self.can_go_on(&rules.dots[item.label as usize])
                && let Some(state) = self.search.daughter([item.state, found.state], from, self.to)?
                && let Some(item) =
                    self.add(from, item.label | DOT, state, Step::Pair([item.node, found.node]))?
            {
                self.reach(from, item)?;
            }
            next = other;
        }
        Ok(())
    }

    /// Completes the rules that end at an item's dot, and lets the others wait.
    #[inline]
    fn reach(&mut self, from: Vertex, item: Item) -> Result<(), Limit> {
        let (rules, known) = (self.rules, self.waiting.len());
        let dot = &rules.dots[item.label as usize];
        for rule in &dot.complete {
            self.constituent(
                from,
                rules.all[*rule as usize].mother,
                item.state,
                Step::Rule(*rule, item.node),
            )?;
        }
        for (daughter, label) in &dot.next {
            if self.ahead.contains(daughter.index()) && self.is_of_use(&rules.dots[*label as usize], from) {
                let last = self.queues.entry((self.to, *daughter)).or_insert(NONE);
                let other = std::mem::replace(last, self.waiting.len() as u32);
                self.waiting.push(Waiting { from, item: Item { label: *label, ..item }, other });
                rules.below.include(*daughter, &mut self.predicted[usize::from(self.to)]);
            }
        }
        self.search.meter.spend(dot.complete.len() + dot.next.len())?;
        self.search.meter.keep(2 * size_of::<Waiting>() * (self.waiting.len() - known))
    }
}
