//! A set of axioms, indexed so that a problem pays only for those that can matter to it.
//!
//! Axioms are split into rules. A rule's *guards* are the predicates whose being empty makes it
//! true (`dog` in `∀x. dog(x) → animal(x)`), and its *conclusions* are those whose holding of
//! everything does (`animal`). A rule is left out if one of its guards is never reached, or if
//! nothing asks about one of its conclusions. Any model of the rest extends to those rules, by
//! making that predicate empty or full.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::senses::{Link, Senses};
use crate::base::budget::{Limit, Meter, deep};
use crate::logic::formula::{Binder, Connective, Formula, Term};
use crate::logic::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct GroupId(u32);

/// Rules that are reached together: an axiom that has a guard, or else one rule of an axiom.
#[derive(Debug)]
struct Group {
    formula: Formula,
    axiom: u32,
    /// Without those that the axioms alone may make true of something.
    guards: SmallVec<[SmolStr; 1]>,
    /// Most groups are never reached, so they are split only then.
    rules: OnceLock<Box<[Rule]>>,
}

#[derive(Debug)]
struct Rule {
    formula: Formula,
    conclusions: Vec<SmolStr>,
    /// The constants that it asks about: all but the predicates that it only ever asserts.
    premises: Vec<SmolStr>,
}

impl Group {
    fn new(formula: Formula, axiom: usize) -> Self {
        Group {
            guards: deciders(&formula, true, false)
                .into_iter()
                .cloned()
                .collect(),
            formula,
            axiom: axiom as u32,
            rules: OnceLock::new(),
        }
    }

    fn rules(&self) -> &[Rule] {
        self.rules.get_or_init(|| {
            let mut parts = Vec::new();
            split(&self.formula, &mut parts);
            parts.into_iter().map(Rule::new).collect()
        })
    }
}

impl Rule {
    fn new(formula: Formula) -> Self {
        let mut premises = Vec::new();
        visit_constants(&formula, Some(true), &mut |name, is_only_asserted| {
            if !is_only_asserted {
                premises.push(name.clone());
            }
        });
        let conclusions = deciders(&formula, true, true)
            .into_iter()
            .cloned()
            .collect();
        Rule {
            formula,
            conclusions,
            premises,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Theory {
    axioms: Vec<Formula>,
    groups: Vec<Group>,
    /// A group stands under one of its guards, or under all its constants if it has no guard.
    triggers: FxHashMap<SmolStr, SmallVec<[GroupId; 4]>>,
    /// Groups without constants, such as `∃x y. x ≠ y`.
    always: Vec<GroupId>,
    senses: Arc<Senses>,
    /// The constants of the axioms, if there are senses to link them by.
    constants: FxHashMap<SmolStr, Type>,
}

/// A rule that can matter to a problem.
pub(super) struct RelevantRule {
    pub(super) formula: Formula,
    /// The whole axiom that it is a part of.
    pub(super) axiom: Formula,
}

impl Theory {
    /// The axioms are closed, β-normal and of type `t`.
    pub(crate) fn new(axioms: &[Formula], senses: Arc<Senses>) -> Theory {
        let mut theory = Theory {
            axioms: axioms.to_vec(),
            groups: Vec::with_capacity(axioms.len()),
            senses,
            ..Theory::default()
        };
        if !theory.senses.is_empty() {
            theory.constants = constants_of(axioms.iter());
        }
        for (index, axiom) in axioms.iter().enumerate() {
            let whole = Group::new(axiom.clone(), index);
            if whole.guards.is_empty() {
                let mut parts = Vec::new();
                split(axiom, &mut parts);
                theory
                    .groups
                    .extend(parts.into_iter().map(|part| Group::new(part, index)));
            } else {
                theory.groups.push(whole);
            }
        }
        theory.index();
        theory
    }

    fn index(&mut self) {
        self.triggers.reserve(self.groups.len());
        // After the axiom `dog(rex)`, `dog` cannot be made empty, so it guards nothing.
        let mut may_hold: FxHashSet<SmolStr> = FxHashSet::default();
        let mut pending: Vec<GroupId> = (0..self.groups.len() as u32).rev().map(GroupId).collect();
        while let Some(id) = pending.pop() {
            let group = &mut self.groups[id.0 as usize];
            group.guards.retain(|guard| !may_hold.contains(guard));
            // The guard with the fewest groups keeps a common role, such as `agent`, from triggering them all.
            let load = |guard: &&SmolStr| self.triggers.get(*guard).map_or(0, SmallVec::len);
            let guard = match group.guards.as_slice() {
                [only] => Some(only),
                several => several.iter().min_by_key(load),
            };
            if let Some(guard) = guard {
                self.triggers.entry(guard.clone()).or_default().push(id);
                continue;
            }
            let mut has_constant = false;
            group.formula.for_each_constant(&mut |name, _| {
                has_constant = true;
                let triggered = self.triggers.entry(name.clone()).or_default();
                if may_hold.insert(name.clone()) {
                    pending.extend(triggered.drain(..));
                }
                triggered.push(id);
            });
            if !has_constant {
                self.always.push(id);
            }
        }
    }

    fn group(&self, id: GroupId) -> &Group {
        &self.groups[id.0 as usize]
    }

    fn triggered_by(&self, constant: &str) -> &[GroupId] {
        self.triggers.get(constant).map_or(&[], SmallVec::as_slice)
    }

    /// The rules that can matter to these formulas.
    pub(super) fn relevant_to<'a>(
        &self,
        formulas: impl Iterator<Item = &'a Formula>,
        meter: &mut Meter,
    ) -> Result<Vec<RelevantRule>, Limit> {
        let mentioned = constants_of(formulas);
        let (mut reached, links) = self.reached_with_links(&mentioned, meter)?;
        reached.sort_unstable();
        let mut axioms: Vec<&Formula> = Vec::new();
        let mut rules: Vec<&Rule> = Vec::new();
        for group in reached.into_iter().map(|id| self.group(id)) {
            rules.extend(group.rules());
            axioms.resize(rules.len(), &self.axioms[group.axiom as usize]);
        }
        rules.extend(&links);
        axioms.extend(links.iter().map(|link| &link.formula));
        let is_needed = needed_among(&rules, mentioned.keys().map(SmolStr::as_str).collect());
        let needed = (0..rules.len()).filter(|index| is_needed[*index]);
        let relevant = needed.map(|index| RelevantRule {
            formula: rules[index].formula.clone(),
            axiom: axioms[index].clone(),
        });
        Ok(relevant.collect())
    }

    /// The groups that a problem reaches, and the axioms that the senses give it. Those lead from
    /// its own predicates, and from any that a reached rule asserts, and so may reach more groups.
    fn reached_with_links(
        &self,
        mentioned: &FxHashMap<SmolStr, Type>,
        meter: &mut Meter,
    ) -> Result<(Vec<GroupId>, Vec<Rule>), Limit> {
        let type_of = |name: &str| mentioned.get(name).or_else(|| self.constants.get(name));
        let mut links: Vec<Link> = Vec::new();
        let mut sources: FxHashSet<SmolStr> = mentioned.keys().cloned().collect();
        let mut pending: Vec<SmolStr> = sources.iter().cloned().collect();
        let reached = loop {
            for source in pending.drain(..) {
                let ty = type_of(&source).filter(|ty| *ty.result() == Type::Truth);
                let is_wanted = |name: &str| ty.is_some() && type_of(name) == ty;
                links.extend(self.senses.links(&source, is_wanted, meter)?);
            }
            let implied = links.iter().filter(|link| !link.excludes);
            let active = mentioned.keys().chain(implied.map(|link| &link.to));
            let reached = self.reached_from(&active.map(SmolStr::as_str).collect(), meter)?;
            if self.senses.is_empty() {
                break reached;
            }
            for id in &reached {
                let mut note = |name: &SmolStr, is_only_asserted| {
                    if is_only_asserted && sources.insert(name.clone()) {
                        pending.push(name.clone());
                    }
                };
                visit_constants(&self.group(*id).formula, Some(true), &mut note);
            }
            if pending.is_empty() {
                break reached;
            }
        };
        let axioms = Link::consistent(links).filter_map(|link| {
            let axiom = link.axiom(type_of(&link.from)?);
            Some(Rule::new(axiom))
        });
        Ok((reached, axioms.collect()))
    }

    fn reached_from<'a>(
        &'a self,
        mentioned: &FxHashSet<&'a str>,
        meter: &mut Meter,
    ) -> Result<Vec<GroupId>, Limit> {
        let mut active = mentioned.clone();
        let mut pending = self.always.clone();
        for constant in mentioned {
            pending.extend(self.triggered_by(constant));
        }
        let mut waiting: FxHashMap<&str, Vec<GroupId>> = FxHashMap::default();
        let mut reached = FxHashSet::default();
        while let Some(id) = pending.pop() {
            meter.spend(10)?;
            let group = self.group(id);
            if let Some(guard) = group
                .guards
                .iter()
                .find(|guard| !active.contains(guard.as_str()))
            {
                waiting.entry(guard).or_default().push(id);
            } else if reached.insert(id) {
                meter.spend(group.formula.size())?;
                group.formula.for_each_constant(&mut |constant, _| {
                    if active.insert(constant) {
                        pending.extend(self.triggered_by(constant));
                        pending.extend(waiting.remove(constant.as_str()).unwrap_or_default());
                    }
                });
            }
        }
        Ok(reached.into_iter().collect())
    }
}

fn constants_of<'a>(formulas: impl Iterator<Item = &'a Formula>) -> FxHashMap<SmolStr, Type> {
    let mut constants = FxHashMap::default();
    for formula in formulas {
        formula.for_each_constant(&mut |name, ty| {
            constants.entry(name.clone()).or_insert_with(|| ty.clone());
        });
    }
    constants
}

/// For each rule, whether all its conclusions are asked about: by the problem, or by another such rule.
fn needed_among<'a>(rules: &[&'a Rule], mut asked: FxHashSet<&'a str>) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..rules.len()).collect();
    let mut waiting: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    let mut is_needed = vec![false; rules.len()];
    while let Some(index) = pending.pop() {
        let rule = rules[index];
        if let Some(unasked) = rule
            .conclusions
            .iter()
            .find(|conclusion| !asked.contains(conclusion.as_str()))
        {
            waiting.entry(unasked).or_default().push(index);
            continue;
        }
        is_needed[index] = true;
        for premise in &rule.premises {
            if asked.insert(premise) {
                pending.extend(waiting.remove(premise.as_str()).unwrap_or_default());
            }
        }
    }
    is_needed
}

/// Splits a formula into conjuncts, also under `∀`, and where `↔`, `A ∨ B → C` and `A → B ∧ C` hide them.
fn split(formula: &Formula, parts: &mut Vec<Formula>) {
    let implies = |left: &Formula, right: &Formula| {
        Formula::connect(Connective::Implies, left.clone(), right.clone())
    };
    let halves = match formula.term() {
        Term::Bind(Binder::ForAll, bound, body) => {
            let first = parts.len();
            deep(|| split(body, parts));
            match &mut parts[first..] {
                [only] => *only = formula.clone(),
                several => several.iter_mut().for_each(|part| {
                    *part = Formula::bind(
                        Binder::ForAll,
                        bound.name.clone(),
                        bound.ty.clone(),
                        part.clone(),
                    );
                }),
            }
            return;
        }
        Term::Connect(Connective::And, left, right) => [left.clone(), right.clone()],
        Term::Connect(Connective::Iff, left, right) => [implies(left, right), implies(right, left)],
        Term::Connect(Connective::Implies, left, right) => match (left.term(), right.term()) {
            // Splitting both sides would multiply the rules.
            (Term::Connect(Connective::Or, one, other), _) => {
                [implies(one, right), implies(other, right)]
            }
            (_, Term::Connect(Connective::And, one, other)) if left.size() <= 4 => {
                [implies(left, one), implies(left, other)]
            }
            _ => return parts.push(formula.clone()),
        },
        _ => return parts.push(formula.clone()),
    };
    halves.iter().for_each(|half| deep(|| split(half, parts)));
}

/// Visits each constant, and says whether it is a predicate in a positive place. `sign` is that of
/// the formula's place, or `None` if it has both.
fn visit_constants(formula: &Formula, sign: Option<bool>, visit: &mut impl FnMut(&SmolStr, bool)) {
    let mut part = |part: &Formula, sign| deep(|| visit_constants(part, sign, visit));
    let opposite = sign.map(|sign| !sign);
    match formula.term() {
        Term::Constant(name, _) => visit(name, sign == Some(true)),
        Term::Not(body) => part(body, opposite),
        Term::Bind(Binder::ForAll | Binder::Exists, _, body) => part(body, sign),
        Term::Connect(Connective::And | Connective::Or, left, right) => {
            part(left, sign);
            part(right, sign);
        }
        Term::Connect(Connective::Implies, left, right) => {
            part(left, opposite);
            part(right, sign);
        }
        Term::Apply(function, argument) => {
            part(function, sign);
            part(argument, None);
        }
        term => term.parts().for_each(|inner| part(inner, None)),
    }
}

/// The predicates that give the formula the value `wanted` just by having the value `always` everywhere.
fn deciders(formula: &Formula, wanted: bool, always: bool) -> SmallVec<[&SmolStr; 2]> {
    let part = |part, wanted| deep(|| deciders(part, wanted, always));
    let (left, right, one_is_enough) = match formula.term() {
        Term::Not(body) => return part(body, !wanted),
        Term::Bind(Binder::ForAll | Binder::Exists, _, body) => return part(body, wanted),
        Term::Connect(Connective::And, left, right) => {
            (part(left, wanted), part(right, wanted), !wanted)
        }
        Term::Connect(Connective::Or, left, right) => {
            (part(left, wanted), part(right, wanted), wanted)
        }
        Term::Connect(Connective::Implies, left, right) => {
            (part(left, !wanted), part(right, wanted), wanted)
        }
        Term::Apply(function, _) => return part(function, wanted),
        Term::Constant(name, _) if wanted == always => return SmallVec::from_slice(&[name]),
        _ => return SmallVec::new(),
    };
    if one_is_enough {
        let new = right.into_iter().filter(|name| !left.contains(name));
        left.iter().copied().chain(new).collect()
    } else {
        left.into_iter()
            .filter(|name| right.contains(name))
            .collect()
    }
}
