//! The search for the Lambek calculus. It is goal-directed and memoised on a context and a category,
//! and its table is the forest. A goal with a slash is introduced at once; a basic one must be yielded
//! by a word or a hypothesis, which takes its arguments one at a time, the outermost first.

mod chart;
mod combine;
mod context;
mod directed;
mod plan;
mod products;

use rustc_hash::FxHashMap;

use super::builder::{Answers, Builder, Report};
use super::cycles::Cycles;
use super::features::{Operation, State};
use super::forest::{Item, Pack};
use super::rows::ones;
use super::step::{NodeId, Step};
use crate::base::budget::{Limit, deep};
use crate::category::{Category, Compound, Shape, beyond_lambek};
use crate::grammar::Tables;
use crate::lattice::{Lattice, Vertex};
use context::{Context, Stacks};
use plan::{NO_ROLE, Plan, RoleId, Source};
use products::Elimination;

struct Search<'a, 'g> {
    grammar: &'a Tables,
    lattice: &'a Lattice,
    plan: &'a Plan,
    builder: &'a mut Builder<'g>,
    stacks: Stacks<'a>,
    cycles: Cycles<(Context, RoleId)>,
    known: Known,
}

/// What one pass of the search has found. Each part but the first belongs to the module of its type.
#[derive(Default)]
struct Known {
    goals: FxHashMap<(Context, RoleId), Answers>,
    sides: combine::Sides,
    chart: chart::Chart,
    cuts: products::Cuts,
}

/// The proofs of the goal's category from all the words.
pub(super) fn prove(
    grammar: &Tables,
    lattice: &Lattice,
    builder: &mut Builder<'_>,
) -> Result<Answers, Limit> {
    let plan = Plan::new(grammar, lattice, &mut builder.meter)?;
    let mut search = Search::new(grammar, lattice, &plan, builder);
    loop {
        let proofs = search.solve(
            Context::words(0, lattice.end()),
            plan.sought(grammar.goal.category),
        )?;
        if !search.cycles.needs_another_pass() {
            return Ok(proofs);
        }
        search.known = Known::default();
    }
}

/// Reports what each of some stretches of the words yields.
pub(super) fn survey(
    grammar: &Tables,
    lattice: &Lattice,
    builder: &mut Builder<'_>,
    spans: impl Iterator<Item = (Vertex, Vertex)>,
    report: &mut Report<'_>,
) -> Result<(), Limit> {
    let plan = Plan::new(grammar, lattice, &mut builder.meter)?;
    let mut search = Search::new(grammar, lattice, &plan, builder);
    for (from, to) in spans {
        for (category, node) in search.yields(Context::words(from, to))? {
            report(search.builder, (from, to), category, node)?;
        }
    }
    Ok(())
}

impl<'a, 'g> Search<'a, 'g> {
    fn new(
        grammar: &'a Tables,
        lattice: &'a Lattice,
        plan: &'a Plan,
        builder: &'a mut Builder<'g>,
    ) -> Self {
        Search {
            grammar,
            lattice,
            plan,
            builder,
            stacks: Stacks::new(&grammar.balances),
            cycles: Cycles::default(),
            known: Known::default(),
        }
    }

    fn yields(&mut self, context: Context) -> Result<Vec<(Category, NodeId)>, Limit> {
        let mut found = Vec::new();
        self.builder.meter.spend(1 + self.plan.roles.len() / 4)?;
        for (number, role) in self.plan.roles.iter().enumerate() {
            if !role.sought || self.grammar.categories.is_basic(role.category) {
                let answers = self.solve(context, RoleId::new(number))?.range();
                found.extend(
                    self.builder.answers[answers]
                        .iter()
                        .map(|item| (role.category, item.node)),
                );
            }
        }
        if !self.grammar.rules.dots.is_empty() {
            found.extend(
                self.cell(context)?
                    .proofs()
                    .map(|item| (Category(item.label), item.node)),
            );
        }
        Ok(found)
    }

    #[inline]
    fn pack(&self, context: Context) -> Pack {
        Pack::new(self.stacks.extent(context))
    }

    /// Adds a step, under the eliminations that its cut needs, unless its premises' features clash.
    #[inline(always)]
    fn infer(
        &mut self,
        pack: &mut Pack,
        label: u32,
        operation: Operation,
        premises: [State; 2],
        step: Step,
        eliminations: &[Elimination],
    ) -> Result<(), Limit> {
        let Some(state) = self.builder.after(pack.extent, operation, premises)? else {
            return Ok(());
        };
        if eliminations.is_empty() {
            return self.builder.add(pack, label, state, step);
        }
        self.eliminate(pack, label, state, step, eliminations)
    }

    /// The proofs of a role over a context, which is never empty.
    #[inline]
    fn solve(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        if role == NO_ROLE || !self.plan.admits(role, context, &self.stacks) {
            return Ok(Answers::NONE);
        }
        self.recall(context, role)
    }

    #[inline]
    fn recall(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        let role = self.plan.roles[role.index()].same_as;
        if role == NO_ROLE {
            return Ok(Answers::NONE);
        }
        match self.known.goals.get(&(context, role)) {
            Some(&Answers::PENDING) => {
                self.cycles
                    .anticipate((context, role), self.stacks.extent(context), self.builder)
            }
            Some(known) => Ok(*known),
            None => self.explore(context, role),
        }
    }

    fn explore(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        // A table that has outgrown the cache is slower by about this much.
        self.builder
            .meter
            .spend(if self.known.goals.len() < 1 << 20 {
                16
            } else {
                64
            })?;
        self.builder
            .meter
            .keep(3 * size_of::<((Context, RoleId), Answers)>())?;
        self.builder.meter.descend()?;
        let sought = self.plan.roles[role.index()].sought;
        // Only directed rules can lead back to a goal that is still being sought.
        if sought && self.grammar.rules.has_directed {
            self.known.goals.insert((context, role), Answers::PENDING);
        }
        let first_step = self.builder.forest.step_count();
        let answers = deep(|| {
            if sought {
                self.seek(context, role)
            } else {
                self.derive(context, role)
            }
        })?;
        self.builder.meter.ascend();
        self.builder.close(answers, first_step)?;
        self.cycles.complete((context, role), answers, self.builder);
        self.known.goals.insert((context, role), answers);
        Ok(answers)
    }

    fn seek(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        let category = self.plan.roles[role.index()].category;
        let plan = self.plan;
        let mut pack = self.pack(context);
        match self.grammar.categories.shape(category) {
            Shape::Basic(_) if self.grammar.rules.uses(category).is_charted_mother => {
                return self.charted(context, category);
            }
            Shape::Basic(_) => return self.directed(context, category),
            Shape::Compound(Compound::Product([left, right])) => {
                self.combine(
                    &mut pack,
                    context,
                    [*left, *right].map(|half| plan.sought(half)),
                    Operation::Pair,
                )?;
            }
            Shape::Compound(Compound::Over([result, argument])) => {
                let inner = self
                    .stacks
                    .after(context, *argument, &mut self.builder.meter)?;
                self.lift(
                    &mut pack,
                    inner,
                    plan.sought(*result),
                    Operation::OverIntroduction,
                    Step::OverIntroduction,
                )?;
            }
            Shape::Compound(Compound::Under([argument, result])) => {
                let inner = self
                    .stacks
                    .before(*argument, context, &mut self.builder.meter)?;
                self.lift(
                    &mut pack,
                    inner,
                    plan.sought(*result),
                    Operation::UnderIntroduction,
                    Step::UnderIntroduction,
                )?;
            }
            Shape::Compound(beyond_lambek!()) => {}
            Shape::Choice(alternatives) => {
                for (alternative, number) in alternatives.iter().zip(0..) {
                    let operation = Operation::Inject(number, alternatives.len() as u32);
                    self.lift(
                        &mut pack,
                        context,
                        plan.sought(*alternative),
                        operation,
                        |node| Step::Inject(number, node),
                    )?;
                }
            }
        }
        self.builder.keep(pack.items)
    }

    fn derive(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        let role = &self.plan.roles[role.index()];
        let mut pack = self.pack(context);
        match (context.has_words(), pack.extent.hypotheses) {
            (true, 0) if role.is_lexical => {
                for (number, edge) in self.lattice.leaving(context.from) {
                    let entry = self.grammar.lexemes.category(edge.lexeme);
                    self.builder.meter.spend(1)?;
                    if edge.to == context.to && entry.category == role.category {
                        self.builder
                            .add(&mut pack, 0, entry.features, Step::Word(number))?;
                    }
                }
            }
            (false, 1) if self.stacks.get(context.left).first == role.category => {
                self.infer(
                    &mut pack,
                    0,
                    Operation::Assume,
                    [0, 0],
                    Step::Hypothesis(role.category),
                    &[],
                )?;
            }
            _ => {}
        }
        self.builder.meter.spend(role.sources.len())?;
        for source in &role.sources {
            match *source {
                Source::Apply(operation, parts) => {
                    self.combine(&mut pack, context, parts, operation)?
                }
                Source::Select {
                    alternative,
                    count,
                    choice,
                } => {
                    let operation = Operation::Select(alternative, count);
                    self.lift(&mut pack, context, choice, operation, |node| {
                        Step::Select(alternative, node)
                    })?;
                }
            }
        }
        self.builder.keep(pack.items)
    }

    /// Adds a step of one premise for each proof of a role.
    #[inline]
    fn lift(
        &mut self,
        pack: &mut Pack,
        context: Context,
        role: RoleId,
        operation: Operation,
        step: impl Fn(NodeId) -> Step,
    ) -> Result<(), Limit> {
        for answer in self.solve(context, role)?.range() {
            let Item { state, node, .. } = self.builder.answers[answer];
            self.infer(pack, 0, operation, [state, 0], step(node), &[])?;
        }
        Ok(())
    }

    /// Visits each cut of a context into two parts, neither empty.
    #[inline]
    fn each_cut(
        &mut self,
        context: Context,
        mut visit: impl FnMut(&mut Self, [Context; 2], &[Elimination]) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        if self.plan.products.is_empty() {
            return self.each_plain_cut(context, |search, parts| visit(search, parts, &[]));
        }
        let cuts = self.cuts_through_products(context)?;
        self.builder.meter.spend(cuts.len())?;
        cuts.iter()
            .try_for_each(|cut| visit(self, cut.parts, &cut.eliminations))
    }

    #[inline]
    fn each_plain_cut(
        &mut self,
        context: Context,
        mut visit: impl FnMut(&mut Self, [Context; 2]) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        for parts in self.stacks.cuts(context) {
            self.builder.meter.spend(1)?;
            visit(self, parts)?;
        }
        if context.from + 1 < context.to {
            for word in usize::from(context.from) / 64..=usize::from(context.to) / 64 {
                let vertices = self.plan.vertices(context, None, word);
                self.builder
                    .meter
                    .spend(1 + vertices.count_ones() as usize)?;
                for vertex in ones(word, vertices) {
                    visit(self, context.cut_at(vertex))?;
                }
            }
        }
        Ok(())
    }
}
