//! Gaps, islands and quantifiers in a grammar with rules, found in one reading of the text from left
//! to right, as in Earley's parser.
//!
//! The [general search](super::displacement) seeks every rule as a goal over every configuration, which
//! is slow where the rules are many. Here a hypothesis is a word of no width, and an item carries the
//! [list](hypotheses) of those that are open in it. An introduction takes one off the list, and an island
//! wants the list empty. The proofs are those of the general search, for the categories that a
//! [`Plan`] admits.

mod bounds;
mod discharge;
mod filter;
mod hypotheses;
mod plan;
#[cfg(test)]
mod tests;

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::builder::{Answers, Builder, Report};
use super::features::{Operation, State};
use super::forest::{self, Extent};
use super::step::{NodeId, Step, Transparent};
use crate::base::budget::Limit;
use crate::grammar::rules::RuleId;
use crate::lattice::Vertex;
use filter::Filter;
use hypotheses::{Hypothesis, ListId, Lists};
pub(super) use plan::Plan;
use plan::{Binary, RoleId, Unary};

/// What the proofs in one node have in common, among those that end at the vertex in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Signature {
    from: Vertex,
    role: RoleId,
    open: ListId,
    state: State,
}

#[derive(Clone, Copy, Debug)]
struct Item {
    signature: Signature,
    node: NodeId,
}

/// The left premise of a step, which waits for the right one.
#[derive(Clone, Copy)]
struct Waiter<'a> {
    item: Item,
    step: &'a Binary,
    /// The one that came before it to wait for the same role at the same vertex.
    earlier: u32,
}

const NO_WAITER: u32 = u32::MAX;

struct Search<'a, 'g> {
    plan: &'a Plan<'a>,
    builder: &'a mut Builder<'g>,
    filter: Filter<'a>,
    lists: Lists<'a>,
    ignores_islands: bool,
    waiters: Vec<Waiter<'a>>,
    /// By vertex and then by role, the last to wait for it there.
    last_waiters: Vec<u32>,

    /// The vertex in hand, at which all of the following end.
    to: Vertex,
    nodes: FxHashMap<Signature, NodeId>,
    /// The items in the order in which they are taken up.
    agenda: Vec<Item>,
    /// Items without words that have been taken up. A waiter may still come for them.
    wordless: Vec<Item>,
    /// Items without words that are not predicted, or not yet.
    postponed: Vec<Item>,
}

/// The proofs of the goal's category from all the words.
pub(super) fn prove(
    mut plan: Plan<'_>,
    ignores_islands: bool,
    builder: &mut Builder<'_>,
) -> Result<Answers, Limit> {
    if ignores_islands {
        plan.bounds.ignore_islands();
    }
    let mut search = Search::new(&plan, builder)?;
    search.ignores_islands = ignores_islands;
    search.run(|_, _| {})?;
    let is_proof = |item: &Item| {
        let own = item.signature;
        own.from == 0 && own.role == plan.goal && own.open == ListId::EMPTY
    };
    let last = search.agenda;
    builder.keep(
        last.into_iter()
            .rev()
            .filter(is_proof)
            .map(|item| forest::Item {
                label: 0,
                state: item.signature.state,
                node: item.node,
            }),
    )
}

/// Reports what each stretch of the words yields, the shortest stretches first.
pub(super) fn survey(
    plan: &Plan<'_>,
    builder: &mut Builder<'_>,
    report: &mut Report<'_>,
) -> Result<(), Limit> {
    let mut search = Search::new(plan, builder)?;
    search.filter.open();
    let mut phrases = Vec::new();
    search.run(|to, items| {
        for Item { signature, node } in items {
            if let (Some(category), ListId::EMPTY) =
                (plan.role(signature.role).yielded, signature.open)
            {
                phrases.push(((signature.from, to), category, *node));
            }
        }
    })?;
    phrases.sort_by_key(|((from, to), ..)| (to - from, *from));
    (phrases.into_iter())
        .try_for_each(|(span, category, node)| report(builder, span, category, node))
}

impl<'a, 'g> Search<'a, 'g> {
    fn new(plan: &'a Plan<'a>, builder: &'a mut Builder<'g>) -> Result<Self, Limit> {
        let places = (usize::from(plan.lattice.end()) + 1) * plan.roles.len();
        builder.meter.keep(size_of::<u32>() * places)?;
        Ok(Search {
            plan,
            filter: Filter::for_goal(plan, &mut builder.meter)?,
            builder,
            lists: Lists::new(&plan.bounds),
            ignores_islands: false,
            waiters: Vec::with_capacity(1024),
            last_waiters: vec![NO_WAITER; places],
            to: 0,
            nodes: FxHashMap::with_capacity_and_hasher(256, Default::default()),
            agenda: Vec::with_capacity(256),
            wordless: Vec::new(),
            postponed: Vec::new(),
        })
    }

    /// Goes through the vertices, and shows `visit` the items that end at each.
    fn run(&mut self, mut visit: impl FnMut(Vertex, &[Item])) -> Result<(), Limit> {
        let Plan {
            grammar, lattice, ..
        } = self.plan;
        let mut arriving: Vec<(u32, _)> = (0..).zip(&lattice.edges).collect();
        arriving.sort_by_key(|(_, edge)| edge.to);
        self.close()?;
        for words in arriving.chunk_by(|(_, one), (_, other)| one.to == other.to) {
            self.to = words[0].1.to;
            self.filter.move_to(self.to, &mut self.builder.meter)?;
            self.nodes.clear();
            self.agenda.clear();
            self.wordless.clear();
            self.postponed.clear();
            for (number, edge) in words {
                let entry = grammar.lexemes.category(edge.lexeme);
                let signature = Signature {
                    from: edge.from,
                    role: self.plan.of_word(entry.category),
                    open: ListId::EMPTY,
                    state: entry.features,
                };
                if self.is_of_use(signature.role, edge.from) {
                    self.add(signature, Step::Word(*number))?;
                }
            }
            self.close()?;
            visit(self.to, &self.agenda);
        }
        Ok(())
    }

    /// Finds all that ends at the vertex in hand. An item without words starts there too, so what it
    /// predicts can call for further hypotheses and bring postponed items into use.
    fn close(&mut self) -> Result<(), Limit> {
        let mut done = 0;
        loop {
            // A node may gain steps after it has been used, so the order does not matter.
            while let Some(item) = self.agenda.get(done).copied() {
                self.take_up(item)?;
                done += 1;
            }
            self.suppose()?;
            self.builder.meter.spend(self.postponed.len())?;
            let is_predicted = |item: &mut Item| {
                let head = self.plan.role(item.signature.role).head;
                self.filter.is_predicted(head, self.to)
            };
            (self.agenda).extend(self.postponed.extract_if(.., is_predicted));
            if done == self.agenda.len() {
                return Ok(());
            }
        }
    }

    /// Adds the hypotheses that are wanted at the vertex in hand and are not there yet.
    fn suppose(&mut self) -> Result<(), Limit> {
        self.builder.meter.spend(self.plan.offers.len())?;
        for (number, offer) in self.plan.offers.iter().enumerate() {
            if !self.filter.take_offer(number) {
                continue;
            }
            let hypothesis = Hypothesis::Supposed(offer.supposition);
            let open = self.lists.intern(&[hypothesis], &mut self.builder.meter)?;
            let state = self.after(self.to, Operation::Assume, [0, 0])?;
            let (Some(open), Some(state)) = (open, state) else {
                continue;
            };
            let signature = Signature {
                from: self.to,
                role: offer.role,
                open,
                state,
            };
            self.add(signature, Step::Hypothesis(offer.supposition.category))?;
        }
        Ok(())
    }

    /// What is predicted at the vertex in hand is not yet known in full, so that is asked later.
    #[inline]
    fn is_of_use(&self, role: RoleId, from: Vertex) -> bool {
        from == self.to || self.filter.is_predicted(self.plan.role(role).head, from)
    }

    #[inline]
    fn extent(&self, from: Vertex, hypotheses: usize) -> Extent {
        Extent {
            from,
            to: self.to,
            hypotheses: hypotheses as u16,
        }
    }

    /// The state after a step, or `None` if its premises' features clash.
    #[inline(always)]
    fn after(
        &mut self,
        from: Vertex,
        operation: Operation,
        premises: [State; 2],
    ) -> Result<Option<State>, Limit> {
        self.builder
            .after(self.extent(from, 0), operation, premises)
    }

    #[inline]
    fn schedule(&mut self, item: Item) {
        if item.signature.from == self.to {
            self.postponed.push(item);
        } else {
            self.agenda.push(item);
        }
    }

    /// Adds a step to its node, and schedules the node if that is new. A step that is found later has
    /// more of the words on its right, so putting it first puts low attachments before high ones.
    #[inline]
    fn add(&mut self, signature: Signature, step: Step) -> Result<(), Limit> {
        let extent = self.extent(signature.from, self.lists.len(signature.open));
        let Builder { forest, meter, .. } = self.builder;
        match self.nodes.entry(signature) {
            Entry::Occupied(known) => forest.graft_first(*known.get(), step, meter),
            Entry::Vacant(place) => {
                let node = *place.insert(forest.plant(extent, step, meter)?);
                self.schedule(Item { signature, node });
                Ok(())
            }
        }
    }

    /// Adds a step of one premise, unless the features clash. `signature` has the premise's state.
    #[inline]
    fn infer(
        &mut self,
        signature: Signature,
        operation: Operation,
        step: Step,
    ) -> Result<(), Limit> {
        match self.after(signature.from, operation, [signature.state, 0])? {
            Some(state) => self.add(Signature { state, ..signature }, step),
            None => Ok(()),
        }
    }

    /// Takes every step that a new item allows.
    fn take_up(&mut self, item: Item) -> Result<(), Limit> {
        let from = item.signature.from;
        let role = self.plan.role(item.signature.role);
        (self.builder.meter).spend(2 + role.unary.len() + role.binary.len())?;
        let mut next = *self.last_waiter(from, item.signature.role);
        while let Some(waiter) = self.waiters.get(next as usize).copied() {
            self.combine(waiter.item, waiter.step, item)?;
            next = waiter.earlier;
        }
        if from == self.to {
            self.wordless.push(item);
        }
        for (step, result) in &role.unary {
            if self.is_of_use(*result, from) {
                self.step(item, *step, *result)?;
            }
        }
        if role.is_scope && item.signature.open != ListId::EMPTY {
            self.take_scope(item)?;
        }
        for step in &role.binary {
            if self.filter.is_ahead(step.right) && self.is_of_use(step.result, from) {
                self.wait(item, step)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn last_waiter(&mut self, vertex: Vertex, role: RoleId) -> &mut u32 {
        &mut self.last_waiters[usize::from(vertex) * self.plan.roles.len() + role.index()]
    }

    #[inline]
    fn wait(&mut self, item: Item, step: &'a Binary) -> Result<(), Limit> {
        self.builder.meter.keep(2 * size_of::<Waiter<'_>>())?;
        let number = self.waiters.len() as u32;
        let earlier = std::mem::replace(self.last_waiter(self.to, step.right), number);
        self.waiters.push(Waiter {
            item,
            step,
            earlier,
        });
        self.filter.predict(step.right);
        self.builder.meter.spend(self.wordless.len() / 4)?;
        for position in 0..self.wordless.len() {
            let right = self.wordless[position];
            if right.signature.role == step.right {
                self.combine(item, step, right)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn combine(&mut self, left: Item, step: &Binary, right: Item) -> Result<(), Limit> {
        let nodes = [left.node, right.node];
        let [left, right] = [left.signature, right.signature];
        self.builder.meter.spend(1)?;
        if (right.from < self.to && self.lists.bars_words_after(left.open))
            || (left.from < right.from && self.lists.bars_words_before(right.open))
        {
            return Ok(());
        }
        let Some(open) = (self.lists).join([left.open, right.open], &mut self.builder.meter)?
        else {
            return Ok(());
        };
        let Some(state) = self.after(left.from, step.operation, [left.state, right.state])? else {
            return Ok(());
        };
        let signature = Signature {
            from: left.from,
            role: step.result,
            open,
            state,
        };
        self.add(signature, step.operation.step(nodes))
    }

    /// Takes a step whose only premise is an item.
    #[inline]
    fn step(&mut self, item: Item, step: Unary, result: RoleId) -> Result<(), Limit> {
        let node = item.node;
        let signature = Signature {
            role: result,
            ..item.signature
        };
        match step {
            Unary::Begin { rule, next } => self.begin(signature, node, rule, next),
            Unary::Complete(rule) => self.add(signature, Step::Rule(rule, node)),
            Unary::Select(number, count) => {
                let operation = Operation::Select(number, count);
                self.infer(signature, operation, Step::Select(number, node))
            }
            Unary::Inject(number, count) => {
                let operation = Operation::Inject(number, count);
                self.infer(signature, operation, Step::Inject(number, node))
            }
            Unary::Island if signature.open == ListId::EMPTY || self.ignores_islands => {
                let step = Step::Transparent(Transparent::BoxIntroduction, node);
                self.add(signature, step)
            }
            Unary::Island => Ok(()),
            Unary::Discharge(_) if signature.open == ListId::EMPTY => Ok(()),
            Unary::Discharge(supposition) => self.discharge(item, supposition, result),
            Unary::Store { bound, scope } => self.store(item, bound, scope, result),
        }
    }

    /// Gives a rule its first daughter, whose state `signature` still has.
    #[inline]
    fn begin(
        &mut self,
        signature: Signature,
        node: NodeId,
        rule: RuleId,
        next: Option<RoleId>,
    ) -> Result<(), Limit> {
        if next.is_some_and(|next| !self.filter.is_ahead(next)) {
            return Ok(());
        }
        let features = self.plan.grammar.rules.all[rule.index()].features;
        let premises = [features, signature.state];
        let Some(state) = self.after(signature.from, Operation::Daughter, premises)? else {
            return Ok(());
        };
        let signature = Signature { state, ..signature };
        if next.is_none() {
            return self.add(signature, Step::Rule(rule, node));
        }
        // One daughter needs no node of its own.
        self.schedule(Item { signature, node });
        Ok(())
    }
}
