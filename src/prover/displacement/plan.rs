//! What is known of a sentence before the search: the goals that can arise, and the ways to reach each.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::category::{Category, Compound, Gap, Shape};
use crate::grammar::Tables;
use crate::grammar::balance::Balance;
use crate::grammar::rules::RuleId;
use crate::lattice::Lattice;

/// The number of a [`Role`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RoleId(u32);

impl RoleId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a configuration may be asked to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    /// A word or hypothesis that has taken some arguments, and now has this category.
    Yielded(Category),
    /// Any normal proof of this category.
    Sought(Category),
    /// The first `count` daughters of a rule.
    Daughters { rule: RuleId, count: usize },
}

/// How two premises make a step. The first is on the left or outside, the second on the right or inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Over,
    Under,
    Pair,
    Daughter,
    Up(Gap),
    Down(Gap),
    Wrap(Gap),
}

/// A step of two premises.
#[derive(Clone, Copy, Debug)]
pub(super) struct Combination {
    pub(super) mode: Mode,
    pub(super) roles: [RoleId; 2],
    /// The premise to seek first, if it matters. Hypotheses are made only for a function that is
    /// there, or the search would not end.
    pub(super) first: Option<usize>,
    /// Whether the second premise is a quantifier that is stored when it is plain words.
    pub(super) is_stored: bool,
}

/// One way to reach a goal from others.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Combine(Combination),
    /// The introduction of a connective that has one premise, whose goal is given.
    Introduce(Compound<Category>, RoleId),
    SplitElimination(Gap, RoleId),
    /// A basic category is sought by being yielded.
    Yield(RoleId),
    /// From another goal over the same configuration.
    Same(Inheritance, RoleId),
}

/// A step of one premise that leaves the configuration as it is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Inheritance {
    /// The nth of `count` alternatives of a choice that is yielded.
    Select {
        number: u32,
        count: u32,
    },
    /// A choice that is sought, from the nth of its `count` alternatives.
    Inject {
        number: u32,
        count: u32,
    },
    BoxElimination,

    /// The mother of a rule, from all its daughters.
    Rule(RuleId),
    FirstDaughter(RuleId),
    /// The hypothesis of a quantifier, from the quantifier.
    Store {
        hypothesis: Category,
        scope: Category,
    },
}

/// A compound that is used by taking it apart, with the categories of its parts.
#[derive(Clone, Copy, Debug)]
pub(super) enum Product {
    Pair([Category; 2]),
    Wrap(Gap, [Category; 2]),
    Bridge(Gap, Category),
}

/// A goal, with all that the plan knows of it.
#[derive(Debug)]
pub(super) struct Role {
    pub(super) goal: Goal,
    pub(super) gaps: usize,
    /// What its configurations must add up to, allowing for the rules.
    pub(super) need: Balance,
    pub(super) sources: SmallVec<[Source; 2]>,
    pub(super) is_lexical: bool,
    pub(super) is_hypothesis: bool,
    /// Whether a stored quantifier can take scope here.
    pub(super) is_scope: bool,
    /// The rules with one daughter that lead round in a circle with this goal: each with the roles of
    /// its mother and its daughter. They are not among the `sources`.
    pub(super) circle: Vec<(RuleId, [RoleId; 2])>,
}

pub(super) struct Plan<'a> {
    grammar: &'a Tables,
    roles: Vec<Role>,
    numbers: FxHashMap<Goal, RoleId>,
    /// The categories with `*`, `⊙` or `^` that can be yielded, and so taken apart.
    pub(super) products: Vec<(Product, RoleId)>,
    pub(super) has_split: bool,
    /// The goal of the whole sentence.
    pub(super) root: RoleId,
}

impl<'a> Plan<'a> {
    pub(super) fn new(grammar: &'a Tables, lattice: &Lattice, may_store: bool) -> Plan<'a> {
        let mut plan = Plan {
            grammar,
            roles: Vec::new(),
            numbers: FxHashMap::default(),
            products: Vec::new(),
            has_split: false,
            root: RoleId(0),
        };
        plan.root = plan.add(Goal::Sought(grammar.goal.category));
        for edge in &lattice.edges {
            let category = grammar.lexemes.category(edge.lexeme).category;
            let role = plan.add(Goal::Yielded(category));
            plan.roles[role.index()].is_lexical = true;
        }
        let mut done = 0;
        while done < plan.roles.len() {
            plan.unfold(RoleId(done as u32));
            done += 1;
        }
        // A product is taken apart as soon as its hypotheses are there, so they must be in place.
        if may_store && plan.products.is_empty() {
            plan.store_quantifiers();
        }
        plan.find_circles();
        plan
    }

    #[inline]
    pub(super) fn role(&self, role: RoleId) -> &Role {
        &self.roles[role.index()]
    }

    pub(super) fn roles(&self) -> impl ExactSizeIterator<Item = (RoleId, &Role)> {
        let numbered = self.roles.iter().enumerate();
        numbered.map(|(number, role)| (RoleId(number as u32), role))
    }

    pub(super) fn find(&self, goal: Goal) -> Option<RoleId> {
        self.numbers.get(&goal).copied()
    }

    fn add(&mut self, goal: Goal) -> RoleId {
        if let Some(known) = self.find(goal) {
            return known;
        }
        let Tables {
            categories,
            balances,
            rules,
            ..
        } = self.grammar;
        let parts = match &goal {
            Goal::Yielded(category) | Goal::Sought(category) => std::slice::from_ref(category),
            Goal::Daughters { rule, count } => &rules.all[rule.index()].daughters[..*count],
        };
        let sum = |sum, part: &Category| sum + balances.of(*part);
        let role = RoleId(self.roles.len() as u32);
        self.numbers.insert(goal, role);
        self.roles.push(Role {
            goal,
            gaps: parts.iter().map(|part| categories.gaps(*part)).sum(),
            need: parts.iter().fold(Balance::default(), sum) - balances.slack,
            sources: SmallVec::new(),
            is_lexical: false,
            is_hypothesis: false,
            is_scope: false,
            circle: Vec::new(),
        });
        role
    }

    fn add_source(&mut self, goal: Goal, source: Source) {
        let role = self.add(goal);
        self.roles[role.index()].sources.push(source);
    }

    fn assume(&mut self, category: Category) {
        let role = self.add(Goal::Yielded(category));
        self.roles[role.index()].is_hypothesis = true;
    }

    /// Adds the goals that a role leads to.
    fn unfold(&mut self, role: RoleId) {
        let categories = &self.grammar.categories;
        match self.role(role).goal {
            Goal::Yielded(category) => match categories.shape(category) {
                Shape::Basic(_) => {}
                Shape::Compound(compound) => self.eliminate(*compound, role),
                Shape::Choice(alternatives) => {
                    let count = alternatives.len() as u32;
                    for (alternative, number) in alternatives.iter().zip(0..) {
                        let source = Source::Same(Inheritance::Select { number, count }, role);
                        self.add_source(Goal::Yielded(*alternative), source);
                    }
                }
            },
            goal @ Goal::Sought(category) => match categories.shape(category) {
                Shape::Basic(_) => self.seek_basic(category),
                Shape::Compound(compound) => {
                    let source = self.introduce(*compound);
                    self.add_source(goal, source);
                }
                Shape::Choice(alternatives) => {
                    let count = alternatives.len() as u32;
                    for (alternative, number) in alternatives.iter().zip(0..) {
                        let alternative = self.add(Goal::Sought(*alternative));
                        self.add_source(
                            goal,
                            Source::Same(Inheritance::Inject { number, count }, alternative),
                        );
                    }
                }
            },
            goal @ Goal::Daughters { rule, count } => {
                let source = self.daughters(rule, count);
                self.add_source(goal, source);
            }
        }
    }

    /// Adds what a yielded compound can be used for.
    fn eliminate(&mut self, compound: Compound<Category>, role: RoleId) {
        match compound {
            Compound::Over([result, argument]) => self.apply(Mode::Over, role, 0, argument, result),
            Compound::Under([argument, result]) => {
                self.apply(Mode::Under, role, 1, argument, result)
            }
            Compound::Up(gap, [result, argument]) => {
                self.apply(Mode::Up(gap), role, 0, argument, result)
            }
            Compound::Down(gap, [argument, result]) => {
                self.apply(Mode::Down(gap), role, 1, argument, result)
            }
            Compound::Product(halves) => self.take_apart(Product::Pair(halves), &halves, role),
            Compound::Wrap(gap, halves) => {
                self.take_apart(Product::Wrap(gap, halves), &halves, role)
            }
            Compound::Bridge(gap, part) => {
                self.take_apart(Product::Bridge(gap, part), &[part], role)
            }
            Compound::Split(gap, part) => {
                self.add_source(Goal::Yielded(part), Source::SplitElimination(gap, role));
            }
            Compound::Box(part) => self.add_source(
                Goal::Yielded(part),
                Source::Same(Inheritance::BoxElimination, role),
            ),
        }
    }

    fn take_apart(&mut self, product: Product, parts: &[Category], role: RoleId) {
        self.products.push((product, role));
        for part in parts {
            self.assume(*part);
        }
    }

    /// Lets a function, which is the premise numbered `side`, take its argument.
    fn apply(
        &mut self,
        mode: Mode,
        function: RoleId,
        side: usize,
        argument: Category,
        result: Category,
    ) {
        let mut roles = [self.add(Goal::Sought(argument)); 2];
        roles[side] = function;
        let is_plain =
            matches!(mode, Mode::Over | Mode::Under) && self.grammar.categories.is_basic(argument);
        let combination = Combination {
            mode,
            roles,
            first: (!is_plain).then_some(side),

            is_stored: false,
        };
        self.add_source(Goal::Yielded(result), Source::Combine(combination));
    }

    /// How a compound is sought.
    fn introduce(&mut self, compound: Compound<Category>) -> Source {
        let premise = match compound {
            Compound::Over([result, argument])
            | Compound::Under([argument, result])
            | Compound::Up(_, [result, argument])
            | Compound::Down(_, [argument, result]) => {
                self.assume(argument);
                result
            }
            Compound::Product(halves) => return self.pair(Mode::Pair, halves.map(Goal::Sought)),
            Compound::Wrap(gap, halves) => {
                return self.pair(Mode::Wrap(gap), halves.map(Goal::Sought));
            }
            Compound::Split(_, part) => {
                self.has_split = true;
                part
            }
            Compound::Bridge(_, part) | Compound::Box(part) => part,
        };
        Source::Introduce(compound, self.add(Goal::Sought(premise)))
    }

    /// Two goals side by side. If only one makes hypotheses, it waits for the other.
    fn pair(&mut self, mode: Mode, goals: [Goal; 2]) -> Source {
        let Tables {
            categories, rules, ..
        } = self.grammar;
        let is_basic = |category: &Category| categories.is_basic(*category);
        let are_basic = goals.map(|goal| match goal {
            Goal::Yielded(category) | Goal::Sought(category) => is_basic(&category),
            Goal::Daughters { rule, count } => rules.all[rule.index()].daughters[..count]
                .iter()
                .all(is_basic),
        });
        Source::Combine(Combination {
            mode,
            roles: goals.map(|goal| self.add(goal)),
            first: (are_basic[0] != are_basic[1]).then_some(usize::from(are_basic[1])),

            is_stored: false,
        })
    }

    fn seek_basic(&mut self, category: Category) {
        let yielded = self.add(Goal::Yielded(category));
        self.add_source(Goal::Sought(category), Source::Yield(yielded));
        let rules = &self.grammar.rules;
        for rule in &rules.uses(category).mother_of {
            let count = rules.all[rule.index()].daughters.len();
            let daughters = self.add(Goal::Daughters { rule: *rule, count });
            self.add_source(
                Goal::Sought(category),
                Source::Same(Inheritance::Rule(*rule), daughters),
            );
        }
    }

    fn daughters(&mut self, rule: RuleId, count: usize) -> Source {
        let last = Goal::Sought(self.grammar.rules.all[rule.index()].daughters[count - 1]);
        if count == 1 {
            return Source::Same(Inheritance::FirstDaughter(rule), self.add(last));
        }
        let earlier = Goal::Daughters {
            rule,
            count: count - 1,
        };
        self.pair(Mode::Daughter, [earlier, last])
    }

    /// The `a` and the `b` of a category `(b↑a)↓b` whose `b` is basic, and which has no other gap.
    fn as_quantifier(&self, category: Category) -> Option<(Category, Category)> {
        let categories = &self.grammar.categories;
        let Shape::Compound(Compound::Down(_, [argument, result])) = categories.shape(category)
        else {
            return None;
        };
        let Shape::Compound(Compound::Up(_, [scope, hypothesis])) = categories.shape(*argument)
        else {
            return None;
        };
        let is_plain = categories.is_lambek(*hypothesis) && categories.is_lambek(*scope);
        (is_plain && scope == result && categories.is_basic(*scope))
            .then_some((*hypothesis, *scope))
    }

    fn store_quantifiers(&mut self) {
        for quantifier in (0..self.roles.len() as u32).map(RoleId) {
            let Goal::Yielded(category) = self.role(quantifier).goal else {
                continue;
            };
            let Some((hypothesis, scope)) = self.as_quantifier(category) else {
                continue;
            };
            self.add_source(
                Goal::Yielded(hypothesis),
                Source::Same(Inheritance::Store { hypothesis, scope }, quantifier),
            );
            let sought = self.add(Goal::Sought(scope));
            self.roles[sought.index()].is_scope = true;
            let yielded = self.add(Goal::Yielded(scope));
            for source in &mut self.roles[yielded.index()].sources {
                if let Source::Combine(combination) = source
                    && combination.roles[1] == quantifier
                {
                    combination.is_stored = true;
                }
            }
        }
    }

    /// Sets apart the unary rules that can lead from a category back to itself, with other features.
    fn find_circles(&mut self) {
        let mut unary = Vec::new();
        for (mother, role) in self.roles() {
            for source in &role.sources {
                if let Source::Same(Inheritance::Rule(rule), daughters) = source
                    && let [Source::Same(Inheritance::FirstDaughter(_), daughter)] =
                        self.role(*daughters).sources[..]
                {
                    unary.push((*rule, [mother, daughter]));
                }
            }
        }
        let links = unary
            .iter()
            .map(|(_, [mother, daughter])| (mother.0, daughter.0));
        let mut component_of = vec![0; self.roles.len()];
        for (number, component) in kosaraju_scc(&DiGraph::<(), ()>::from_edges(links))
            .iter()
            .enumerate()
        {
            for role in component {
                component_of[role.index()] = number;
            }
        }
        let component = |role: RoleId| component_of[role.index()];
        unary.retain(|(_, [mother, daughter])| component(*mother) == component(*daughter));
        for (own, [mother, _]) in &unary {
            let role = &mut self.roles[mother.index()];
            role.sources.retain(
                |source| !matches!(source, Source::Same(Inheritance::Rule(rule), _) if rule == own),
            );
            if role.circle.is_empty() {
                let together = unary
                    .iter()
                    .filter(|(_, [other, _])| component(*other) == component(*mother));
                role.circle = together.copied().collect();
            }
        }
    }
}
