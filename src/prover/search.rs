//! The search itself. A goal with a slash is introduced at once; a basic one must be yielded by a
//! word or a hypothesis, which takes its arguments one at a time, the outermost first.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chart::{Cell, Masks};
use super::combine::Sides;
use super::context::{Context, EMPTY, Stacks};
use super::features::{Operation, State, States};
use super::forest::{Forest, Item, Pack};
use super::plan::{NO_ROLE, Plan, RoleId, Source};
use super::release::{Cut, Release};
use super::rows::ones;
use super::step::{NodeId, Step};
use crate::base::budget::{Limit, Meter, deep};
use crate::category::{Compound, Shape, beyond_lambek};
use crate::grammar::Tables;
use crate::lattice::{Lattice, Vertex};

/// A range of [`Search::answers`]: the nodes, one for each state, of a role over a context.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Answers {
    start: u32,
    end: u32,
}

impl Answers {
    pub(super) const NONE: Answers = Answers { start: 0, end: 0 };
    /// In the table while the search for it goes on.
    const PENDING: Answers = Answers { start: 1, end: 1 };
    /// Likewise, once it has been asked for again.
    const CIRCULAR: Answers = Answers { start: 2, end: 2 };

    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

pub(crate) enum Outcome {
    Proved {
        forest: Forest,
        root: NodeId,
    },
    /// With the widest words on which features clashed, and the clash.
    Unproved(Option<(Vertex, Vertex, String)>),
}

pub(super) struct Search<'a> {
    pub(super) grammar: &'a Tables,
    pub(super) lattice: &'a Lattice,
    pub(super) plan: &'a Plan,
    pub(super) meter: Meter,
    pub(super) stacks: Stacks<'a>,
    pub(super) states: States<'a>,
    pub(super) forest: Forest,
    pub(super) answers: Vec<Item>,
    table: FxHashMap<(Context, RoleId), Answers>,
    pub(super) sides: Sides,
    pub(super) cells: FxHashMap<Context, Rc<Cell>>,
    pub(super) masks: Masks,
    pub(super) cuts: FxHashMap<Context, Rc<[Cut]>>,
}

pub(crate) fn search(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<Outcome, Limit> {
    if lattice.edges.is_empty() {
        return Ok(Outcome::Unproved(None));
    }
    let plan = &Plan::new(grammar, lattice, meter)?;
    let mut search = Search::new(grammar, lattice, plan, meter.clone());
    let root = search.root();
    *meter = Meter::new(search.meter.rest());
    Ok(match root? {
        Some(root) => Outcome::Proved {
            forest: search.forest,
            root,
        },
        None => Outcome::Unproved(
            search
                .states
                .widest_clash()
                .map(|(words, clash)| (words.from, words.to, clash)),
        ),
    })
}

impl<'a> Search<'a> {
    pub(super) fn new(
        grammar: &'a Tables,
        lattice: &'a Lattice,
        plan: &'a Plan,
        meter: Meter,
    ) -> Self {
        Search {
            grammar,
            lattice,
            plan,
            meter,
            stacks: Stacks::new(&grammar.balances),
            states: States::new(grammar),
            forest: Forest::default(),
            answers: Vec::new(),
            table: FxHashMap::default(),
            sides: Sides::default(),
            cells: FxHashMap::default(),
            masks: Masks::default(),
            cuts: FxHashMap::default(),
        }
    }

    /// The node that holds all proofs of the goal from all the words.
    pub(super) fn root(&mut self) -> Result<Option<NodeId>, Limit> {
        let whole = Context {
            left: EMPTY,
            from: 0,
            to: self.lattice.end(),
            right: EMPTY,
        };
        let (mut roots, goal) = (self.pack(whole), self.grammar.goal);
        for answer in self.solve(whole, self.plan.sought(goal.category))?.range() {
            let Item { state, node, .. } = self.answers[answer];
            self.infer(
                &mut roots,
                0,
                Operation::Goal,
                [state, goal.features],
                Step::Goal(node),
                &[],
            )?;
        }
        Ok(roots.items.first().map(|root| root.node))
    }

    #[inline]
    pub(super) fn pack(&self, context: Context) -> Pack {
        Pack::new(self.stacks.extent(context))
    }

    /// Keeps some items as answers.
    #[inline]
    pub(super) fn keep(&mut self, items: impl Iterator<Item = Item>) -> Result<Answers, Limit> {
        let start = self.answers.len() as u32;
        self.answers.extend(items);
        let answers = Answers {
            start,
            end: self.answers.len() as u32,
        };
        self.meter.keep(size_of::<Item>() * answers.range().len())?;
        Ok(if answers.is_empty() {
            Answers::NONE
        } else {
            answers
        })
    }

    /// Adds a step, under the releases that its cut needs, unless its premises' features clash.
    #[inline(always)]
    pub(super) fn infer(
        &mut self,
        pack: &mut Pack,
        label: u32,
        operation: Operation,
        premises: [State; 2],
        step: Step,
        releases: &[Release],
    ) -> Result<(), Limit> {
        self.meter.spend(1)?;
        let Some(state) =
            self.states
                .after_over(pack.extent, operation, premises, &mut self.meter)?
        else {
            return Ok(());
        };
        if releases.is_empty() {
            return pack.add(label, state, step, &mut self.forest, &mut self.meter);
        }
        self.release(pack, label, state, step, releases)
    }

    /// The proofs of a role over a context, which is never empty.
    #[inline]
    pub(super) fn solve(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        if role == NO_ROLE || !self.plan.admits(role, context, &self.stacks) {
            return Ok(Answers::NONE);
        }
        self.recall(context, role)
    }

    #[inline]
    pub(super) fn recall(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        let role = self.plan.roles[role as usize].same_as;
        if role == NO_ROLE {
            return Ok(Answers::NONE);
        }
        match self.table.get_mut(&(context, role)) {
            Some(known) => {
                if *known == Answers::PENDING {
                    *known = Answers::CIRCULAR;
                }
                Ok(*known)
            }
            None => self.explore(context, role),
        }
    }

    fn explore(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        // A table that has outgrown the cache is slower by about this much.
        self.meter
            .spend(if self.table.len() < 1 << 20 { 16 } else { 64 })?;
        self.meter
            .keep(3 * size_of::<((Context, RoleId), Answers)>())?;
        self.meter.descend()?;
        let sought = self.plan.roles[role as usize].sought;
        // Only directed rules can lead back to a goal that is still being sought.
        if sought && self.grammar.rules.has_directed {
            self.table.insert((context, role), Answers::PENDING);
        }
        let answers = deep(|| {
            if sought {
                self.seek(context, role)
            } else {
                self.derive(context, role)
            }
        })?;
        self.meter.ascend();
        match self.table.insert((context, role), answers) {
            Some(Answers::CIRCULAR) if !answers.is_empty() => Err(Limit::Cycle),
            _ => Ok(answers),
        }
    }

    fn seek(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        let (category, plan) = (self.plan.roles[role as usize].category, self.plan);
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
                let inner = self.stacks.after(context, *argument, &mut self.meter)?;
                self.lift(
                    &mut pack,
                    inner,
                    plan.sought(*result),
                    Operation::OverIntroduction,
                    Step::OverIntroduction,
                )?;
            }
            Shape::Compound(Compound::Under([argument, result])) => {
                let inner = self.stacks.before(*argument, context, &mut self.meter)?;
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
        self.keep(pack.items.into_iter())
    }

    fn derive(&mut self, context: Context, role: RoleId) -> Result<Answers, Limit> {
        let role = &self.plan.roles[role as usize];
        let mut pack = self.pack(context);
        match (context.has_words(), pack.extent.hypotheses) {
            (true, 0) if role.is_lexical => {
                for (number, edge) in self.lattice.leaving(context.from) {
                    let entry = self.grammar.lexemes[edge.lexeme as usize].category;
                    self.meter.spend(1)?;
                    if edge.to == context.to && entry.category == role.category {
                        pack.add(
                            0,
                            entry.features,
                            Step::Word(number),
                            &mut self.forest,
                            &mut self.meter,
                        )?;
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
        self.meter.spend(role.sources.len())?;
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
        self.keep(pack.items.into_iter())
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
            let Item { state, node, .. } = self.answers[answer];
            self.infer(pack, 0, operation, [state, 0], step(node), &[])?;
        }
        Ok(())
    }

    /// Visits each cut of a context into two parts, neither empty.
    #[inline]
    pub(super) fn each_cut(
        &mut self,
        context: Context,
        mut visit: impl FnMut(&mut Self, [Context; 2], &[Release]) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        if self.plan.products.is_empty() {
            return self.each_plain_cut(context, |search, parts| visit(search, parts, &[]));
        }
        let cuts = self.cuts_through_products(context)?;
        self.meter.spend(cuts.len())?;
        cuts.iter()
            .try_for_each(|cut| visit(self, cut.parts, &cut.releases))
    }

    #[inline]
    pub(super) fn each_plain_cut(
        &mut self,
        context: Context,
        mut visit: impl FnMut(&mut Self, [Context; 2]) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        for parts in self.stacks.cuts(context) {
            self.meter.spend(1)?;
            visit(self, parts)?;
        }
        if context.from + 1 < context.to {
            for word in usize::from(context.from) / 64..=usize::from(context.to) / 64 {
                let vertices = self.plan.vertices(context, None, word);
                self.meter.spend(1 + vertices.count_ones() as usize)?;
                for vertex in ones(word, vertices) {
                    visit(self, context.cut_at(vertex))?;
                }
            }
        }
        Ok(())
    }
}
