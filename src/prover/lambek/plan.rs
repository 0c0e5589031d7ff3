//! What can be known of a sentence before any search: which categories its words can yield, with
//! what a proof of each can start and end, and bounds on the counts of basic categories.

use smallvec::SmallVec;

use super::context::{Context, EMPTY, Stacks};
use crate::base::budget::{Limit, Meter};
use crate::base::id::id;
use crate::category::{Category, Compound, Shape, beyond_lambek};
use crate::grammar::Tables;
use crate::grammar::balance::Balance;
use crate::lattice::{Lattice, Vertex};
use crate::prover::features::Operation;
use crate::prover::paths::Paths;
use crate::prover::rows::Rows;

id! {
    /// A category is *yielded* by a word or hypothesis that has taken some arguments, or *sought* as
    /// a goal. Each has a role of its own.
    pub(super) struct RoleId(u32);
}
pub(super) const NO_ROLE: RoleId = RoleId(u32::MAX);

/// One way to yield a category from a larger one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    /// A function and its argument, in the order in which they stand.
    Apply(Operation, [RoleId; 2]),
    /// One of the `count` alternatives of a choice.
    Select {
        alternative: u32,
        count: u32,
        choice: RoleId,
    },
}

#[derive(Debug)]
pub(super) struct Role {
    pub(super) category: Category,
    pub(super) sought: bool,
    /// Itself, except that a basic category that no rule makes is sought by being yielded.
    pub(super) same_as: RoleId,
    /// What its contexts must add up to, allowing for the rules.
    need: Balance,
    pub(super) sources: SmallVec<[Source; 2]>,
    pub(super) is_lexical: bool,
    /// Whether only a single word or hypothesis can have it.
    pub(super) is_leaf: bool,
    is_hypothesis: bool,
}

pub(super) struct Plan {
    pub(super) roles: Vec<Role>,
    /// By category, its role as yielded and as sought.
    numbers: Vec<[RoleId; 2]>,
    /// The products that can be yielded, and so taken apart; each comes before its parts.
    pub(super) products: Vec<RoleId>,
    /// The basic categories that can be yielded and are mothers or daughters of charted rules.
    pub(super) seeds: Vec<RoleId>,
    /// Rows `2 * role` and `2 * role + 1`: what its contexts can start and end with. A bit is a
    /// vertex or, counting on from the last, the role of a hypothesis.
    edges: Rows,
    paths: Paths,
    vertices: usize,
    /// How many vertices the longest word spans.
    pub(super) longest_edge: Vertex,
}

impl Plan {
    pub(super) fn new(
        grammar: &Tables,
        lattice: &Lattice,
        meter: &mut Meter,
    ) -> Result<Plan, Limit> {
        let mut plan = Plan {
            roles: Vec::with_capacity((2 * grammar.categories.len()).min(256)),
            numbers: vec![[NO_ROLE; 2]; grammar.categories.len()],
            products: Vec::new(),
            seeds: Vec::new(),
            edges: Rows::default(),
            paths: Paths::new(grammar, lattice, meter)?,
            vertices: usize::from(lattice.end()) + 1,
            longest_edge: lattice
                .edges
                .iter()
                .map(|edge| edge.to - edge.from)
                .max()
                .unwrap_or(0),
        };
        plan.add_role(grammar.goal.category, true, grammar);
        for edge in &lattice.edges {
            let role = plan.add_role(
                grammar.lexemes.category(edge.lexeme).category,
                false,
                grammar,
            );
            plan.roles[role].is_lexical = true;
        }
        let mut done = 0;
        while done < plan.roles.len() {
            plan.unfold(done, grammar);
            done += 1;
        }
        for role in plan
            .roles
            .iter_mut()
            .filter(|role| grammar.categories.is_basic(role.category))
        {
            let uses = grammar.rules.uses(role.category);
            if !uses.is_charted_mother && uses.directed.is_empty() {
                role.same_as = plan.numbers[role.category.index()][0];
            }
        }
        plan.find_leaves();
        plan.products
            .sort_by_key(|role| std::cmp::Reverse(plan.roles[role.index()].category));
        meter.keep(size_of_val(&*plan.roles))?;
        plan.find_edges(grammar, lattice, meter)?;

        Ok(plan)
    }

    #[inline]
    pub(super) fn yielded(&self, category: Category) -> RoleId {
        self.numbers[category.index()][0]
    }

    #[inline]
    pub(super) fn sought(&self, category: Category) -> RoleId {
        self.numbers[category.index()][1]
    }

    fn add_role(&mut self, category: Category, sought: bool, grammar: &Tables) -> usize {
        let number = &mut self.numbers[category.index()][usize::from(sought)];
        if *number == NO_ROLE {
            *number = RoleId::new(self.roles.len());
            let need = grammar.balances.of(category) - grammar.balances.slack;
            self.roles.push(Role {
                category,
                sought,
                same_as: *number,
                need,
                sources: SmallVec::new(),
                is_lexical: false,
                is_leaf: false,
                is_hypothesis: false,
            });
        }
        number.index()
    }

    fn assume(&mut self, category: Category, grammar: &Tables) {
        let role = self.add_role(category, false, grammar);
        self.roles[role].is_hypothesis = true;
    }

    /// Gives roles to the parts of a role's category.
    fn unfold(&mut self, role: usize, grammar: &Tables) {
        let Role {
            category, sought, ..
        } = self.roles[role];
        let uses = grammar.rules.uses(category);
        match (grammar.categories.shape(category), sought) {
            (Shape::Basic(_), false) => {
                if uses.is_charted_daughter || uses.is_charted_mother {
                    self.seeds.push(RoleId::new(role));
                }
            }
            (Shape::Basic(_), true) => uses
                .directed
                .iter()
                .for_each(|(_, daughters)| _ = self.add_role(*daughters, true, grammar)),
            (Shape::Compound(Compound::Product([left, right])), false) => {
                self.products.push(RoleId::new(role));
                [left, right]
                    .into_iter()
                    .for_each(|half| self.assume(*half, grammar));
            }
            (Shape::Compound(Compound::Product([left, right])), true) => {
                [left, right]
                    .into_iter()
                    .for_each(|half| _ = self.add_role(*half, true, grammar));
            }
            (
                Shape::Compound(
                    Compound::Over([result, argument]) | Compound::Under([argument, result]),
                ),
                true,
            ) => {
                self.add_role(*result, true, grammar);
                self.assume(*argument, grammar);
            }
            (Shape::Compound(Compound::Over([result, argument])), false) => {
                let result = self.add_role(*result, false, grammar);
                let parts = [
                    RoleId::new(role),
                    RoleId::new(self.add_role(*argument, true, grammar)),
                ];
                self.roles[result]
                    .sources
                    .push(Source::Apply(Operation::Over, parts));
            }
            (Shape::Compound(Compound::Under([argument, result])), false) => {
                let result = self.add_role(*result, false, grammar);
                let parts = [
                    RoleId::new(self.add_role(*argument, true, grammar)),
                    RoleId::new(role),
                ];
                self.roles[result]
                    .sources
                    .push(Source::Apply(Operation::Under, parts));
            }
            (Shape::Compound(beyond_lambek!()), _) => {}
            (Shape::Choice(alternatives), _) => {
                for (alternative, number) in alternatives.iter().zip(0..) {
                    let alternative = self.add_role(*alternative, sought, grammar);
                    if !sought {
                        self.roles[alternative].sources.push(Source::Select {
                            alternative: number,
                            count: alternatives.len() as u32,
                            choice: RoleId::new(role),
                        });
                    }
                }
            }
        }
    }

    fn find_leaves(&mut self) {
        let mut largest_first: Vec<usize> = (0..self.roles.len()).collect();
        largest_first.sort_unstable_by_key(|role| {
            (
                std::cmp::Reverse(self.roles[*role].category),
                self.roles[*role].sought,
            )
        });
        for role in largest_first {
            let Role {
                sought,
                same_as,
                ref sources,
                ..
            } = self.roles[role];
            let is_leaf = |role: RoleId| {
                self.roles
                    .get(role.index())
                    .is_some_and(|role| role.is_leaf)
            };
            let is_chosen_leaf = |source: &Source| matches!(source, Source::Select { choice, .. } if is_leaf(*choice));
            self.roles[role].is_leaf = if sought {
                is_leaf(same_as)
            } else {
                sources.iter().all(is_chosen_leaf)
            };
        }
    }

    /// The roles whose contexts start (side 0) or end (side 1) as this one's can; `None` if
    /// nothing is known of that side.
    fn same_side(
        &self,
        role: &Role,
        side: usize,
        grammar: &Tables,
    ) -> Option<SmallVec<[RoleId; 4]>> {
        if !self.products.is_empty() {
            // Any word may be inside a product whose halves are the real ends.
            return None;
        }
        if !role.sought {
            let part = |source: &Source| match source {
                Source::Apply(_, parts) => parts[side],
                Source::Select { choice, .. } => *choice,
            };
            return Some(role.sources.iter().map(part).collect());
        }
        let uses = grammar.rules.uses(role.category);
        match (grammar.categories.shape(role.category), side) {
            (Shape::Basic(_), _) if uses.is_charted_mother => None,
            (Shape::Basic(_), _) => {
                let yielded = Some(self.yielded(role.category)).filter(|role| *role != NO_ROLE);
                Some(
                    uses.directed
                        .iter()
                        .map(|(_, daughters)| self.sought(*daughters))
                        .chain(yielded)
                        .collect(),
                )
            }
            (Shape::Compound(Compound::Under(_)), 0)
            | (Shape::Compound(Compound::Over(_)), 1)
            | (Shape::Compound(beyond_lambek!()), _) => None,
            (
                Shape::Compound(
                    Compound::Over(parts) | Compound::Under(parts) | Compound::Product(parts),
                ),
                _,
            ) => Some([self.sought(parts[side])][..].into()),
            (Shape::Choice(alternatives), _) => {
                Some(alternatives.iter().map(|part| self.sought(*part)).collect())
            }
        }
    }

    fn find_edges(
        &mut self,
        grammar: &Tables,
        lattice: &Lattice,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let mut edges = Rows::new(
            2 * self.roles.len(),
            self.vertices + self.roles.len(),
            meter,
        )?;
        for edge in &lattice.edges {
            let role = self
                .yielded(grammar.lexemes.category(edge.lexeme).category)
                .index();
            edges.insert(2 * role, edge.from.into());
            edges.insert(2 * role + 1, edge.to.into());
        }
        let mut flows = Vec::with_capacity(3 * self.roles.len());
        for row in 0..2 * self.roles.len() {
            let role = &self.roles[row / 2];
            let side = row % 2;
            if role.is_hypothesis {
                edges.insert(row, self.vertices + row / 2);
            }
            match self.same_side(role, side, grammar) {
                Some(others) => {
                    flows.extend(others.iter().map(|other| (row, 2 * other.index() + side)))
                }
                None => edges.fill(row),
            }
        }
        edges.close(flows, meter)?;
        self.edges = edges;
        Ok(())
    }

    /// Whether a context could have the role, to judge by its ends and its counts.
    #[inline]
    pub(super) fn admits(&self, role: RoleId, context: Context, stacks: &Stacks<'_>) -> bool {
        (0..2).all(|side| self.admits_side(role, side, context, stacks))
            && self.balances(role, context, stacks)
    }

    #[inline]
    pub(super) fn balances(&self, role: RoleId, context: Context, stacks: &Stacks<'_>) -> bool {
        let (Some(words), true) = (self.paths.balance(context.from, context.to), stacks.trusted)
        else {
            return true;
        };
        let hypotheses = stacks.get(context.left).balance + stacks.get(context.right).balance;
        (words + hypotheses - self.roles[role.index()].need).can_cancel()
    }

    /// Whether a context in the role can start (side 0) or end (side 1) as this one does.
    #[inline]
    pub(super) fn admits_side(
        &self,
        role: RoleId,
        side: usize,
        context: Context,
        stacks: &Stacks<'_>,
    ) -> bool {
        let [left, right] = [context.left, context.right].map(|stack| stacks.get(stack));
        let hypothesis = match side {
            0 => (context.left != EMPTY).then_some(left.first),
            _ if context.right != EMPTY => Some(right.last),
            _ => (!context.has_words()).then_some(left.last),
        };
        let vertex = usize::from([context.from, context.to][side]);
        let bit = hypothesis.map_or(vertex, |hypothesis| {
            self.vertices + self.yielded(hypothesis).index()
        });
        self.edges.has(2 * role.index() + side, bit)
    }

    /// Of the 64 vertices from `64 * word` on, those that lie within the context and, if two
    /// roles are given, where the first can end and the second can start.
    #[inline]
    pub(super) fn vertices(
        &self,
        context: Context,
        roles: Option<[RoleId; 2]>,
        word: usize,
    ) -> u64 {
        let within = self.paths.between(context.from, context.to, word);
        roles.map_or(within, |[left, right]| {
            within
                & self.edges.word(2 * left.index() + 1, word)
                & self.edges.word(2 * right.index(), word)
        })
    }
}
