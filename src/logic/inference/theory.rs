//! A set of axioms, indexed so that a problem pays only for those that can matter to it.
//!
//! Axioms are split into rules. A rule's *guards* are the predicates whose being empty makes it
//! true (`dog` in `∀x. dog(x) → animal(x)`), and its *conclusions* are those whose holding of
//! everything does (`animal`). A rule is left out if one of its guards is never reached, or if
//! nothing asks about one of its conclusions. Any model of the rest extends to those rules, by
//! making that predicate empty or full.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::base::budget::{Limit, Meter, deep};
use crate::logic::formula::{Binder, Connective, Formula, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct ConstantId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct RuleId(u32);

type Constants = SmallVec<[ConstantId; 4]>;

#[derive(Debug)]
struct Rule {
    formula: Formula,
    /// The axiom that it is part of.
    axiom: u32,
    /// Without those that the axioms alone may make true of something.
    guards: Constants,
    conclusions: Constants,
    constants: Constants,
    /// The constants that it asks about: all but the predicates that it only ever asserts.
    premises: Constants,
}

#[derive(Debug, Default)]
pub(crate) struct Theory {
    axioms: Vec<Formula>,
    ids: FxHashMap<SmolStr, ConstantId>,
    rules: Vec<Rule>,
    /// A rule stands under its rarest guard, or under all its constants if it has no guard.
    triggers: Vec<SmallVec<[RuleId; 4]>>,
    /// Rules without constants, such as `∃x y. x ≠ y`.
    always: Vec<RuleId>,
}

impl Theory {
    /// The axioms are closed, β-normal and of type `t`.
    pub(crate) fn new(axioms: &[Formula]) -> Theory {
        let mut theory = Theory {
            axioms: axioms.to_vec(),
            ..Theory::default()
        };
        let mut parts = Vec::new();
        for (index, axiom) in axioms.iter().enumerate() {
            split(axiom, &mut parts);
            for formula in parts.drain(..) {
                theory.add_rule(formula, index as u32);
            }
        }
        theory.drop_guards_that_may_hold();
        theory.index();
        theory
    }

    pub(crate) fn axiom(&self, index: usize) -> &Formula {
        &self.axioms[index]
    }

    fn id(&mut self, name: &SmolStr) -> ConstantId {
        let next = ConstantId(self.ids.len() as u32);
        *self.ids.entry(name.clone()).or_insert(next)
    }

    fn add_rule(&mut self, formula: Formula, axiom: u32) {
        let mut constants = Constants::new();
        let mut premises = Constants::new();
        visit_constants(&formula, Some(true), &mut |name, is_only_asserted| {
            let id = self.id(name);
            if !constants.contains(&id) {
                constants.push(id);
            }
            if !is_only_asserted && !premises.contains(&id) {
                premises.push(id);
            }
        });
        let guards = deciders(&formula, true, false)
            .iter()
            .map(|name| self.id(name))
            .collect();
        let conclusions = deciders(&formula, true, true)
            .iter()
            .map(|name| self.id(name))
            .collect();
        self.rules.push(Rule {
            formula,
            axiom,
            guards,
            conclusions,
            constants,
            premises,
        });
    }

    /// After the axiom `dog(rex)`, `dog` cannot be made empty, so it guards nothing.
    fn drop_guards_that_may_hold(&mut self) {
        let mut pending: Vec<usize> = (0..self.rules.len())
            .filter(|rule| self.rules[*rule].guards.is_empty())
            .collect();
        if pending.is_empty() {
            return;
        }
        let mut guarded = vec![SmallVec::<[u32; 4]>::new(); self.ids.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            rule.guards
                .iter()
                .for_each(|guard| guarded[guard.0 as usize].push(index as u32));
        }
        while let Some(unguarded) = pending.pop() {
            for constant in self.rules[unguarded].constants.clone() {
                for index in std::mem::take(&mut guarded[constant.0 as usize]) {
                    let guards = &mut self.rules[index as usize].guards;
                    guards.retain(|guard| *guard != constant);
                    if guards.is_empty() {
                        pending.push(index as usize);
                    }
                }
            }
        }
    }

    fn index(&mut self) {
        let mut uses = vec![0u32; self.ids.len()];
        for guard in self.rules.iter().flat_map(|rule| &rule.guards) {
            uses[guard.0 as usize] += 1;
        }
        self.triggers = vec![SmallVec::new(); self.ids.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            let id = RuleId(index as u32);
            match rule
                .guards
                .iter()
                .min_by_key(|guard| uses[guard.0 as usize])
            {
                Some(rarest) => self.triggers[rarest.0 as usize].push(id),
                None if rule.constants.is_empty() => self.always.push(id),
                None => rule
                    .constants
                    .iter()
                    .for_each(|constant| self.triggers[constant.0 as usize].push(id)),
            }
        }
    }

    fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }

    /// The rules that can matter to these formulas, each with the number of its axiom.
    pub(super) fn relevant_to<'a>(
        &self,
        formulas: impl Iterator<Item = &'a Formula>,
        meter: &mut Meter,
    ) -> Result<Vec<(usize, Formula)>, Limit> {
        let mut mentioned = FxHashSet::default();
        for formula in formulas {
            formula.for_each_constant(&mut |name, _| mentioned.extend(self.ids.get(name)));
        }
        let reached = self.reached_from(&mentioned, meter)?;
        let mut needed = self.needed_among(reached, mentioned);
        needed.sort_unstable();
        let rules = needed.into_iter().map(|id| self.rule(id));
        Ok(rules
            .map(|rule| (rule.axiom as usize, rule.formula.clone()))
            .collect())
    }

    fn reached_from(
        &self,
        mentioned: &FxHashSet<ConstantId>,
        meter: &mut Meter,
    ) -> Result<Vec<RuleId>, Limit> {
        let mut active = mentioned.clone();
        let mut pending = self.always.clone();
        for constant in mentioned {
            pending.extend(&self.triggers[constant.0 as usize]);
        }
        let mut waiting: FxHashMap<ConstantId, Vec<RuleId>> = FxHashMap::default();
        let mut reached = FxHashSet::default();
        while let Some(id) = pending.pop() {
            meter.spend(10)?;
            let rule = self.rule(id);
            if let Some(guard) = rule.guards.iter().find(|guard| !active.contains(guard)) {
                waiting.entry(*guard).or_default().push(id);
            } else if reached.insert(id) {
                for constant in &rule.constants {
                    if active.insert(*constant) {
                        pending.extend(&self.triggers[constant.0 as usize]);
                        pending.extend(waiting.remove(constant).unwrap_or_default());
                    }
                }
            }
        }
        Ok(reached.into_iter().collect())
    }

    fn needed_among(
        &self,
        mut pending: Vec<RuleId>,
        mut asked: FxHashSet<ConstantId>,
    ) -> Vec<RuleId> {
        let mut waiting: FxHashMap<ConstantId, Vec<RuleId>> = FxHashMap::default();
        let mut needed = Vec::new();
        while let Some(id) = pending.pop() {
            let rule = self.rule(id);
            if let Some(unasked) = rule
                .conclusions
                .iter()
                .find(|conclusion| !asked.contains(conclusion))
            {
                waiting.entry(*unasked).or_default().push(id);
                continue;
            }
            needed.push(id);
            for premise in &rule.premises {
                if asked.insert(*premise) {
                    pending.extend(waiting.remove(premise).unwrap_or_default());
                }
            }
        }
        needed
    }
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
