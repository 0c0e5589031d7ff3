//! The words of a sentence and the rules, as a context-free grammar whose productions are the steps of
//! long normal proofs. Its symbols are roles: a category that is yielded, one that is sought, or the
//! first daughters of a rule. A basic category has one role for both uses.

use smallvec::SmallVec;

use super::bounds::{Bounds, Supposition, introduction, quantifier};
use crate::base::budget::deep;
use crate::category::{Category, Compound, Shape};
use crate::grammar::Tables;
use crate::grammar::rules::RuleId;
use crate::lattice::{Lattice, Vertex};
use crate::prover::features::Operation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RoleId(u32);

impl RoleId {
    const NONE: RoleId = RoleId(u32::MAX);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A step with one premise.
#[derive(Clone, Copy, Debug)]
pub(super) enum Unary {
    /// An alternative, and how many there are.
    Select(u32, u32),
    Inject(u32, u32),
    Island,
    Discharge(Supposition),
    /// A quantifier yields its hypothesis, and waits for a phrase of the role `scope`.
    Store {
        bound: Category,
        scope: RoleId,
    },
    /// The premise is the first daughter of this rule, and is followed by the role `next`, if any.
    Begin {
        rule: RuleId,
        next: Option<RoleId>,
    },
    /// The premise is all the daughters of this rule.
    Complete(RuleId),
}

/// A step with two premises, as its left one sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Binary {
    pub(super) right: RoleId,
    pub(super) operation: Operation,
    pub(super) result: RoleId,
}

#[derive(Debug)]
pub(super) struct Role {
    /// Its category, if it is yielded.
    pub(super) yielded: Option<Category>,
    /// The role that must be predicted for it to be of use: the mother of some daughters, or else itself.
    pub(super) head: RoleId,
    /// The steps that it is the only premise of, each with its result.
    pub(super) unary: SmallVec<[(Unary, RoleId); 1]>,
    pub(super) binary: SmallVec<[Binary; 1]>,
    /// The roles that it can start with, each with the last vertex at which it can do so.
    pub(super) corners: SmallVec<[(RoleId, Vertex); 2]>,
    /// The roles that can start with it.
    pub(super) parents: SmallVec<[RoleId; 2]>,
    /// The offer of the hypothesis that it discharges.
    pub(super) offer: Option<usize>,
    /// Whether a quantifier takes scope over it.
    pub(super) is_scope: bool,
    /// The last vertex at which a word that it comes from starts, or at which it is sought. `None` until its
    /// steps are listed.
    latest: Option<Vertex>,
}

/// A hypothesis that may stand at any vertex up to `latest`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offer {
    pub(super) supposition: Supposition,
    pub(super) role: RoleId,
    pub(super) latest: Vertex,
}

pub(in crate::prover) struct Plan<'a> {
    pub(super) grammar: &'a Tables,
    pub(super) lattice: &'a Lattice,
    pub(super) roles: Vec<Role>,
    pub(super) offers: Vec<Offer>,
    pub(super) bounds: Bounds,
    pub(super) goal: RoleId,
    /// By category, its role when yielded and when sought.
    numbers: Vec<[RoleId; 2]>,
}

impl<'a> Plan<'a> {
    /// `None` if the sentence needs a step that is not found from the bottom up.
    pub(in crate::prover) fn new(grammar: &'a Tables, lattice: &'a Lattice) -> Option<Plan<'a>> {
        let mut plan = Plan {
            grammar,
            lattice,
            roles: Vec::with_capacity(4 * grammar.rules.all.len()),
            offers: Vec::new(),
            bounds: Bounds::new(grammar, lattice)?,
            goal: RoleId::NONE,
            numbers: vec![[RoleId::NONE; 2]; grammar.categories.len()],
        };
        plan.goal = plan.sought(grammar.goal.category, Vertex::MAX)?;
        for rule in 0..grammar.rules.all.len() {
            plan.add_rule(RuleId::new(rule))?;
        }
        // The last word first, so that few roles are met again with a later vertex.
        for edge in lattice.edges.iter().rev() {
            let entry = grammar.lexemes.category(edge.lexeme);
            plan.yielded(entry.category, edge.from)?;
        }
        let is_simple = |offer: &Offer| !plan.yields_quantifier(offer.supposition.category);
        plan.offers.iter().all(is_simple).then_some(plan)
    }

    #[inline]
    pub(super) fn role(&self, role: RoleId) -> &Role {
        &self.roles[role.index()]
    }

    /// The role of a word's category.
    #[inline]
    pub(super) fn of_word(&self, category: Category) -> RoleId {
        self.numbers[category.index()][0]
    }

    fn add_role(&mut self, yielded: Option<Category>, head: Option<RoleId>) -> RoleId {
        let role = RoleId(self.roles.len() as u32);
        self.roles.push(Role {
            yielded,
            head: head.unwrap_or(role),
            unary: SmallVec::new(),
            binary: SmallVec::new(),
            corners: SmallVec::new(),
            parents: SmallVec::new(),
            offer: None,
            is_scope: false,
            latest: None,
        });
        role
    }

    /// The role of a category without gaps, and how far it had been followed before.
    fn visit(
        &mut self,
        category: Category,
        is_sought: bool,
        latest: Vertex,
    ) -> Option<(RoleId, Option<Vertex>)> {
        if self.grammar.categories.gaps(category) > 0 {
            return None;
        }
        let side = usize::from(is_sought);
        if self.numbers[category.index()][side] == RoleId::NONE {
            let yielded = (!is_sought).then_some(category);
            self.numbers[category.index()][side] = self.add_role(yielded, None);
        }
        let role = self.numbers[category.index()][side];
        let earlier = self.role(role).latest;
        self.roles[role.index()].latest = earlier.max(Some(latest));
        Some((role, earlier))
    }

    fn add_corner(&mut self, parent: RoleId, corner: RoleId, latest: Vertex) {
        let corners = &mut self.roles[parent.index()].corners;
        match corners.iter_mut().find(|(known, _)| *known == corner) {
            Some((_, known)) => *known = latest.max(*known),
            None => {
                corners.push((corner, latest));
                self.roles[corner.index()].parents.push(parent);
            }
        }
    }

    fn add_unary(&mut self, premise: RoleId, step: Unary, result: RoleId) {
        self.roles[premise.index()].unary.push((step, result));
    }

    fn add_binary(&mut self, [left, right]: [RoleId; 2], operation: Operation, result: RoleId) {
        self.roles[left.index()].binary.push(Binary {
            right,
            operation,
            result,
        });
    }

    fn add_rule(&mut self, number: RuleId) -> Option<()> {
        let rule = &self.grammar.rules.all[number.index()];
        let mother = self.yielded(rule.mother, Vertex::MAX)?;
        let daughters = rule.daughters.iter();
        let daughters: SmallVec<[RoleId; 4]> = daughters
            .map(|daughter| self.sought(*daughter, Vertex::MAX))
            .collect::<Option<_>>()?;
        let (first, rest) = daughters.split_first()?;
        self.add_corner(mother, *first, Vertex::MAX);
        let next = rest.first().copied();
        let begin = Unary::Begin { rule: number, next };
        if rest.is_empty() {
            self.add_unary(*first, begin, mother);
            return Some(());
        }
        let mut earlier = self.add_role(None, Some(mother));
        self.add_unary(*first, begin, earlier);
        for daughter in rest {
            let longer = self.add_role(None, Some(mother));
            self.add_binary([earlier, *daughter], Operation::Daughter, longer);
            earlier = longer;
        }
        self.add_unary(earlier, Unary::Complete(number), mother);
        Some(())
    }

    /// Lists the eliminations of a category that comes from a word at the vertex `latest` or before.
    fn yielded(&mut self, category: Category, latest: Vertex) -> Option<RoleId> {
        let (role, earlier) = self.visit(category, false, latest)?;
        if earlier >= Some(latest) {
            return Some(role);
        }
        let is_new = earlier.is_none();
        let categories = &self.grammar.categories;
        deep(|| {
            match *categories.shape(category) {
                Shape::Basic(_) => {}
                Shape::Choice(ref alternatives) => {
                    for (alternative, number) in alternatives.iter().zip(0..) {
                        let result = self.yielded(*alternative, latest)?;
                        self.add_corner(result, role, latest);
                        if is_new {
                            let select = Unary::Select(number, alternatives.len() as u32);
                            self.add_unary(role, select, result);
                        }
                    }
                }
                Shape::Compound(Compound::Over([result, argument])) => {
                    let result = self.yielded(result, latest)?;
                    let argument = self.sought(argument, Vertex::MAX)?;
                    self.add_corner(result, role, latest);
                    if is_new {
                        self.add_binary([role, argument], Operation::Over, result);
                    }
                }
                Shape::Compound(Compound::Under([argument, result])) => {
                    let result = self.yielded(result, latest)?;
                    let argument = self.sought(argument, latest)?;
                    self.add_corner(result, argument, latest);
                    if is_new {
                        self.add_binary([argument, role], Operation::Under, result);
                    }
                }
                Shape::Compound(ref compound) => {
                    let [bound, scope, result] = quantifier(compound, categories)?;
                    if scope != result
                        || !categories.is_basic(scope)
                        || self.yields_quantifier(bound)
                    {
                        return None;
                    }
                    let scope = self.yielded(scope, latest)?;
                    let hypothesis = self.yielded(bound, latest)?;
                    self.roles[scope.index()].is_scope = true;
                    self.add_corner(hypothesis, role, latest);
                    if is_new {
                        self.add_unary(role, Unary::Store { bound, scope }, hypothesis);
                    }
                }
            }
            Some(role)
        })
    }

    /// Lists the introductions of a category that is sought up to the vertex `latest`.
    fn sought(&mut self, category: Category, latest: Vertex) -> Option<RoleId> {
        let categories = &self.grammar.categories;
        if categories.is_basic(category) {
            return self.yielded(category, latest);
        }
        let (role, earlier) = self.visit(category, true, latest)?;
        if earlier >= Some(latest) {
            return Some(role);
        }
        let from = |plan: &mut Self, premise: Category, step: Unary| {
            let premise = plan.sought(premise, latest)?;
            plan.add_corner(role, premise, latest);
            if earlier.is_none() {
                plan.add_unary(premise, step, role);
            }
            Some(role)
        };
        deep(|| match *categories.shape(category) {
            Shape::Basic(_) => Some(role),
            Shape::Choice(ref alternatives) => {
                for (alternative, number) in alternatives.iter().zip(0..) {
                    let inject = Unary::Inject(number, alternatives.len() as u32);
                    from(self, *alternative, inject)?;
                }
                Some(role)
            }
            Shape::Compound(Compound::Box(part)) => from(self, part, Unary::Island),
            Shape::Compound(Compound::Product([left, right])) => {
                let halves = [self.sought(left, latest)?, self.sought(right, latest)?];
                self.add_corner(role, halves[0], latest);
                if earlier.is_none() {
                    self.add_binary(halves, Operation::Pair, role);
                }
                Some(role)
            }
            Shape::Compound(ref compound) => {
                let (supposition, body) = introduction(compound, categories)?;
                self.roles[role.index()].offer = Some(self.offer(supposition, latest)?);
                from(self, body, Unary::Discharge(supposition))
            }
        })
    }

    /// The number of the offer of a hypothesis.
    fn offer(&mut self, supposition: Supposition, latest: Vertex) -> Option<usize> {
        let role = self.yielded(supposition.category, latest)?;
        let known = (self.offers.iter()).position(|offer| offer.supposition == supposition);
        let number = known.unwrap_or(self.offers.len());
        match self.offers.get_mut(number) {
            Some(offer) => offer.latest = latest.max(offer.latest),
            None => self.offers.push(Offer {
                supposition,
                role,
                latest,
            }),
        }
        Some(number)
    }

    /// A quantifier is stored in the place of its words, so it must not come from a hypothesis.
    fn yields_quantifier(&self, category: Category) -> bool {
        deep(|| match self.grammar.categories.shape(category) {
            Shape::Basic(_) => false,
            Shape::Choice(alternatives) => {
                alternatives.iter().any(|one| self.yields_quantifier(*one))
            }
            Shape::Compound(Compound::Over([result, _]) | Compound::Under([_, result])) => {
                self.yields_quantifier(*result)
            }
            Shape::Compound(compound) => matches!(compound, Compound::Down(..)),
        })
    }
}
