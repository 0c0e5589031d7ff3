//! The search for sentences that reach a connective of the Displacement calculus, or an island.
//!
//! Like the [search for the Lambek calculus](super::lambek), it is goal-directed, memoised, and finds
//! long normal proofs only. Its antecedents are [configurations](configuration): any sequence of
//! words, hypotheses and gaps. Three things keep it from trying each of those in turn: floating
//! hypotheses, [stores](store) of quantifiers, and a [filter].

mod configuration;
mod cuts;
mod distinct;
mod filter;
mod introductions;
mod leaves;
mod plan;
mod products;
mod steps;
mod store;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::builder::{Answers, Builder, Report};
use super::cycles::Cycles;
use super::features::Operation;
use super::forest::{Item, Pack};
use super::step::{Step, Transparent};
use crate::base::budget::{HYPOTHESES, Limit, deep};
use crate::grammar::rules::RuleId;

use crate::grammar::Tables;
use crate::lattice::{Lattice, Vertex};
use configuration::{Configuration, FLOATING_TOKENS, Token, Tokens, hypotheses_in};
use distinct::{DuplicateRisks, distinct};
use filter::Filter;
use plan::{Goal, Inheritance, Plan, Role, RoleId, Source};
use products::NewTokens;
use store::{EMPTY, Stores};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct ConfigurationId(u32);

struct Search<'a, 'g> {
    grammar: &'a Tables,
    lattice: &'a Lattice,
    plan: &'a Plan<'a>,
    filter: &'a Filter<'a>,
    ignores_islands: bool,
    builder: &'a mut Builder<'g>,
    stores: Stores,
    risks: DuplicateRisks,
    configurations: FxHashMap<Configuration, ConfigurationId>,
    table: FxHashMap<(ConfigurationId, RoleId), Answers>,
    cycles: Cycles<(ConfigurationId, RoleId)>,
}

/// The proofs of the goal's category from all the words.
pub(super) fn prove(
    grammar: &Tables,
    lattice: &Lattice,
    ignores_islands: bool,
    builder: &mut Builder<'_>,
) -> Result<Answers, Limit> {
    let sentence = sentence(grammar, lattice);
    if sentence.gaps() != grammar.categories.gaps(grammar.goal.category) {
        return Ok(Answers::NONE);
    }
    let mut may_store = true;
    let (proofs, risks) = 'plans: loop {
        let plan = Plan::new(grammar, lattice, may_store);
        let filter = Filter::new(grammar, lattice, &plan, &mut builder.meter)?;
        let mut search = Search::new(grammar, lattice, &plan, &filter, builder);
        search.ignores_islands = ignores_islands;
        loop {
            let proofs = search.solve_anew(&sentence, plan.root, NewTokens::All)?;
            if !search.cycles.needs_another_pass() {
                break 'plans (proofs, search.risks);
            }
            // Stores name nodes, so they cannot be compared from one pass to the next.
            if std::mem::take(&mut may_store) {
                break;
            }
            search.table.clear();
        }
    };
    let closed = builder.answers[proofs.range()]
        .iter()
        .filter(|item| item.label == EMPTY);
    let mut closed: Vec<Item> = closed.copied().collect();
    if risks.has_split && risks.has_unseen_place {
        for item in &mut closed {
            *item = distinct(*item, grammar, builder)?;
        }
    }
    builder.keep(closed)
}

/// Reports what each of some stretches of the words yields.
pub(super) fn survey(
    grammar: &Tables,
    lattice: &Lattice,
    builder: &mut Builder<'_>,
    spans: impl Iterator<Item = (Vertex, Vertex)>,
    report: &mut Report<'_>,
) -> Result<(), Limit> {
    let plan = Plan::new(grammar, lattice, true);
    let filter = Filter::new(grammar, lattice, &plan, &mut builder.meter)?;
    let mut search = Search::new(grammar, lattice, &plan, &filter, builder);
    for (from, to) in spans.filter(|(from, to)| filter.paths.connects(*from, *to)) {
        let words = Configuration::of([Token::Words(from, to)][..].into());
        search.builder.meter.spend(1 + plan.roles().len() / 4)?;
        for (number, role) in plan.roles().filter(|(_, role)| role.gaps == 0) {
            let category = match role.goal {
                Goal::Yielded(category) => category,
                Goal::Sought(category) if grammar.categories.is_basic(category) => category,
                Goal::Sought(_) | Goal::Daughters { .. } => continue,
            };
            for answer in search.solve(&words, number)?.range() {
                let item = search.builder.answers[answer];
                if item.label == EMPTY {
                    report(search.builder, (from, to), category, item.node)?;
                }
            }
        }
    }
    Ok(())
}

/// All the words. The assumptions of a sequent keep their gaps open.
fn sentence(grammar: &Tables, lattice: &Lattice) -> Configuration {
    let mut tokens = Tokens::new();
    let mut start = 0;
    for edge in lattice
        .edges
        .iter()
        .filter(|edge| lattice.has_gap_before(grammar, edge))
    {
        tokens.extend([Token::Words(start, edge.from), Token::Gap]);
        start = edge.from;
    }
    tokens.push(Token::Words(start, lattice.end()));
    Configuration::of(tokens)
}

/// Gives up on a configuration whose hypotheses or points would not fit their sets of bits.
fn check_size(whole: &Configuration) -> Result<(), Limit> {
    let tokens = whole.tokens.len();
    let floating = whole.floating.len();
    let has_room = (floating == 0 || tokens < FLOATING_TOKENS)
        && hypotheses_in(&whole.tokens) + floating <= HYPOTHESES;
    if has_room {
        Ok(())
    } else {
        Err(Limit::Hypotheses)
    }
}

impl<'a, 'g> Search<'a, 'g> {
    fn new(
        grammar: &'a Tables,
        lattice: &'a Lattice,
        plan: &'a Plan<'a>,
        filter: &'a Filter<'a>,
        builder: &'a mut Builder<'g>,
    ) -> Self {
        Search {
            grammar,
            lattice,
            plan,
            filter,
            ignores_islands: false,
            builder,
            stores: Stores::new(),
            risks: DuplicateRisks::default(),
            configurations: FxHashMap::default(),
            table: FxHashMap::default(),
            cycles: Cycles::default(),
        }
    }

    #[inline]
    fn admits(&self, whole: &Configuration, role: RoleId) -> bool {
        self.filter.admits(role, self.plan.role(role), whole)
    }

    /// The proofs of a role over a configuration that has as many gaps.
    #[inline]
    fn solve(&mut self, whole: &Configuration, role: RoleId) -> Result<Answers, Limit> {
        if self.admits(whole, role) {
            self.recall(whole, role)
        } else {
            Ok(Answers::NONE)
        }
    }

    #[inline]
    fn solve_numbered(
        &mut self,
        whole: &Configuration,
        number: ConfigurationId,
        role: RoleId,
    ) -> Result<Answers, Limit> {
        if self.admits(whole, role) {
            self.recall_numbered(whole, number, role)
        } else {
            Ok(Answers::NONE)
        }
    }

    /// The proofs of a role over a configuration that the filter admits.
    #[inline]
    fn recall(&mut self, whole: &Configuration, role: RoleId) -> Result<Answers, Limit> {
        let number = self.number(whole)?;
        self.recall_numbered(whole, number, role)
    }

    #[inline]
    fn number(&mut self, whole: &Configuration) -> Result<ConfigurationId, Limit> {
        self.builder.meter.spend(2 + whole.tokens.len() / 2)?;
        if let Some(known) = self.configurations.get(whole) {
            return Ok(*known);
        }
        check_size(whole)?;
        self.builder
            .meter
            .keep(2 * size_of::<Configuration>() + size_of_val(&*whole.tokens))?;
        let number = ConfigurationId(self.configurations.len() as u32);
        self.configurations.insert(whole.clone(), number);
        Ok(number)
    }

    #[inline]
    fn recall_numbered(
        &mut self,
        whole: &Configuration,
        number: ConfigurationId,
        role: RoleId,
    ) -> Result<Answers, Limit> {
        match self.table.get(&(number, role)) {
            Some(&Answers::PENDING) => {
                self.cycles
                    .anticipate((number, role), whole.extent(), self.builder)
            }
            Some(known) => Ok(*known),
            None => self.explore(whole, number, role),
        }
    }

    fn explore(
        &mut self,
        whole: &Configuration,
        number: ConfigurationId,
        role: RoleId,
    ) -> Result<Answers, Limit> {
        let goal = (number, role);
        // A table that has outgrown the cache is slower by about this much.
        self.builder
            .meter
            .spend(if self.table.len() < 1 << 20 { 16 } else { 64 })?;
        self.builder
            .meter
            .keep(3 * size_of::<((ConfigurationId, RoleId), Answers)>())?;
        self.builder.meter.descend()?;
        let own = self.plan.role(role);
        // Only rules can lead back to a goal that is still being sought.
        if matches!(own.goal, Goal::Sought(category) if !self.grammar.rules.uses(category).mother_of.is_empty())
        {
            self.table.insert(goal, Answers::PENDING);
        }
        let answers = deep(|| {
            if own.is_scope || !own.circle.is_empty() {
                self.close(whole, number, role)
            } else {
                self.derive(whole, number, own)
            }
        })?;
        self.builder.meter.ascend();
        self.cycles.complete(goal, answers, self.builder);
        self.table.insert(goal, answers);
        Ok(answers)
    }

    /// The proofs that a role has by itself and from its sources.
    fn derive(
        &mut self,
        whole: &Configuration,
        number: ConfigurationId,
        role: &Role,
    ) -> Result<Answers, Limit> {
        let mut pack = Pack::new(whole.extent());
        let yielded = self.gather(&mut pack, whole, number, role)?;
        self.builder.keep_both(yielded, pack)
    }

    /// Adds the proofs of a role to a pack. Those that a basic category has by being yielded need no
    /// step, and are returned instead.
    fn gather(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        number: ConfigurationId,
        role: &Role,
    ) -> Result<Answers, Limit> {
        if let Goal::Yielded(category) = role.goal {
            if role.is_lexical {
                self.words(pack, whole, category)?;
            }
            if pack.extent.hypotheses == 1 {
                self.hypothesis(pack, whole, category)?;
            }
        }
        self.builder.meter.spend(role.sources.len())?;
        let mut yielded = Answers::NONE;
        for source in &role.sources {
            match *source {
                Source::Combine(ref combination) => self.combine(pack, whole, combination)?,
                Source::Introduce(compound, premise) => {
                    self.introduce(pack, whole, compound, premise)?
                }
                Source::SplitElimination(gap, premise) => {
                    self.open_gap(
                        pack,
                        whole,
                        (gap, premise),
                        Transparent::SplitElimination(gap),
                    )?;
                }
                Source::Yield(premise) => yielded = self.solve_numbered(whole, number, premise)?,
                Source::Same(inheritance, premise) => {
                    for answer in self.solve_numbered(whole, number, premise)?.range() {
                        self.inherit(pack, whole, inheritance, self.builder.answers[answer])?;
                    }
                }
            }
        }
        Ok(yielded)
    }

    /// Adds the step that makes an item of one role into one of another, over the same configuration.
    #[inline]
    fn inherit(
        &mut self,
        pack: &mut Pack,
        whole: &Configuration,
        inheritance: Inheritance,
        item: Item,
    ) -> Result<(), Limit> {
        match inheritance {
            Inheritance::Select { number, count } => {
                self.add_unary(pack, item, Operation::Select(number, count), |node| {
                    Step::Select(number, node)
                })
            }
            Inheritance::Inject { number, count } => {
                self.add_unary(pack, item, Operation::Inject(number, count), |node| {
                    Step::Inject(number, node)
                })
            }
            Inheritance::BoxElimination => {
                self.add_transparent(pack, item, Transparent::BoxElimination)
            }
            Inheritance::Rule(rule) => {
                self.add(pack, item.label, item.state, Step::Rule(rule, item.node))
            }
            Inheritance::FirstDaughter(rule) => {
                if let Some(daughter) = self.first_daughter(pack, rule, item)? {
                    pack.items.push(daughter);
                }
                Ok(())
            }
            Inheritance::Store { hypothesis, scope } => {
                self.store(pack, whole, item, hypothesis, scope)
            }
        }
    }

    /// An item with the features that a rule has once it has taken that as its first daughter.
    #[inline]
    fn first_daughter(
        &mut self,
        pack: &Pack,
        rule: RuleId,
        item: Item,
    ) -> Result<Option<Item>, Limit> {
        let premises = [self.grammar.rules.all[rule.index()].features, item.state];
        let state = self
            .builder
            .after(pack.extent, Operation::Daughter, premises)?;
        Ok(state.map(|state| Item { state, ..item }))
    }

    /// The proofs of a basic category that can be made from its own, over the same configuration: by
    /// a circle of unary rules, or by a stored quantifier. All of the circle is found together.
    fn close(
        &mut self,
        whole: &Configuration,
        number: ConfigurationId,
        goal: RoleId,
    ) -> Result<Answers, Limit> {
        struct Member {
            role: RoleId,
            yielded: Answers,
            pack: Pack,
            /// How many of its items have been taken further.
            done: usize,
        }
        let circle = &self.plan.role(goal).circle;
        let mut members: SmallVec<[Member; 1]> = SmallVec::new();
        for role in std::iter::once(goal).chain(circle.iter().map(|(_, [mother, _])| *mother)) {
            if members.iter().all(|member| member.role != role) {
                let mut pack = Pack::new(whole.extent());
                let yielded = self.gather(&mut pack, whole, number, self.plan.role(role))?;
                members.push(Member {
                    role,
                    yielded,
                    pack,
                    done: 0,
                });
            }
        }
        let is_unfinished =
            |member: &Member| member.done < member.yielded.range().len() + member.pack.items.len();
        while let Some(position) = members.iter().position(is_unfinished) {
            let member = &mut members[position];
            let role = member.role;
            let item = match member.done.checked_sub(member.yielded.range().len()) {
                None => self.builder.answers[member.yielded.range().start + member.done],
                Some(own) => member.pack.items[own],
            };
            member.done += 1;
            self.builder.meter.spend(1 + circle.len())?;
            if let (Goal::Sought(category), true) = (self.plan.role(role).goal, item.label != EMPTY)
            {
                self.retrieve(&mut member.pack, item, category)?;
            }
            for (rule, [mother, _]) in circle.iter().filter(|(_, [_, daughter])| *daughter == role)
            {
                if let Some(mother) = members.iter_mut().find(|member| member.role == *mother)
                    && let Some(item) = self.first_daughter(&mother.pack, *rule, item)?
                {
                    self.add(
                        &mut mother.pack,
                        item.label,
                        item.state,
                        Step::Rule(*rule, item.node),
                    )?;
                }
            }
        }
        let own = members.swap_remove(0);
        self.builder.keep_both(own.yielded, own.pack)
    }
}
