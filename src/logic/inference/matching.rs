//! Evaluating formulas in a candidate model, and finding the terms of which one holds. A variable
//! takes its values from the table of an atom that must hold, as in a database's join.

use super::candidate::{Candidate, Element, Elements};
use super::circuit::{Circuit, Edge, Levels, Node, Pattern, PatternId, SortId, Variable};
use super::ground::{Bindings, TermId, Terms};
use crate::base::budget::{Limit, Meter, deep};

pub(super) struct Matcher<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) candidate: &'a Candidate,
    pub(super) meter: &'a mut Meter,
}

/// The steps that looking at one atom or one row is charged.
const STEPS: usize = 4;

/// Is told of each solution, and says whether that is enough.
type Found<'f> = &'f mut dyn FnMut(&Bindings) -> bool;

impl<'a> Matcher<'a> {
    pub(super) fn holds(&mut self, edge: Edge, bindings: &mut Bindings) -> Result<bool, Limit> {
        self.meter.spend(STEPS)?;
        let holds = match self.circuit.node(edge) {
            Node::True => true,
            Node::Atom(predicate, arguments) => {
                !self.candidate.tables[predicate.0 as usize].is_empty()
                    && self
                        .candidate
                        .holds(*predicate, self.elements(arguments, bindings)?)
            }
            Node::Equal(left, right) => {
                self.element(*left, bindings)? == self.element(*right, bindings)?
            }
            Node::AtMost(left, right) => {
                self.element(*left, bindings)? <= self.element(*right, bindings)?
            }
            Node::And(parts) => deep(|| self.all_hold(parts.iter().copied(), bindings))?,
            Node::Iff(left, right) => {
                deep(|| Ok(self.holds(*left, bindings)? == self.holds(*right, bindings)?))?
            }
            Node::ForAll(variables, body) => {
                !self.solve(variables, !*body, bindings, &mut |_| true)?
            }
        };
        Ok(holds == edge.is_positive())
    }

    fn all_hold(
        &mut self,
        edges: impl Iterator<Item = Edge>,
        bindings: &mut Bindings,
    ) -> Result<bool, Limit> {
        for edge in edges {
            if !self.holds(edge, bindings)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn elements(
        &mut self,
        patterns: &[PatternId],
        bindings: &mut Bindings,
    ) -> Result<Elements, Limit> {
        let mut elements = Elements::new();
        for pattern in patterns {
            elements.push(self.element(*pattern, bindings)?);
        }
        Ok(elements)
    }

    fn element(&mut self, pattern: PatternId, bindings: &mut Bindings) -> Result<Element, Limit> {
        Ok(match self.circuit.pattern(pattern) {
            Pattern::Variable(level) => self.candidate.element(bindings[*level]),
            Pattern::Number(number) => *number,
            Pattern::Apply(function, arguments) => {
                let arguments = deep(|| self.elements(arguments, bindings))?;
                let sort = self
                    .circuit
                    .symbol(*function)
                    .result
                    .unwrap_or(SortId::ENTITY);
                self.candidate.result(*function, arguments, sort)
            }
            Pattern::Count(variable, body) => {
                self.members(*variable, *body, bindings)?.len() as Element
            }
        })
    }

    /// One term for each element of which `body` holds, sorted.
    pub(super) fn members(
        &mut self,
        variable: Variable,
        body: Edge,
        bindings: &mut Bindings,
    ) -> Result<Vec<TermId>, Limit> {
        let mut members = Vec::new();
        self.solve(&[variable], body, bindings, &mut |bindings| {
            members.push(bindings[variable.level]);
            false
        })?;
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    /// Calls `found` with the values of `variables` that make `goal` true, perhaps more than once,
    /// until it has had enough. Says whether it has.
    pub(super) fn solve(
        &mut self,
        variables: &[Variable],
        goal: Edge,
        bindings: &mut Bindings,
        found: Found,
    ) -> Result<bool, Limit> {
        let circuit = self.circuit;
        let conjuncts = circuit.conjuncts(&goal);
        let unbound = variables
            .iter()
            .fold(0, |levels, variable| levels | 1 << variable.level);
        let ready = conjuncts
            .iter()
            .copied()
            .filter(|conjunct| circuit.free_in(*conjunct) & unbound == 0);
        Ok(self.all_hold(ready, bindings)?
            && deep(|| self.extend(variables, conjuncts, unbound, bindings, found))?)
    }

    /// The conjuncts with no variable in `unbound` are known to hold.
    fn extend(
        &mut self,
        variables: &[Variable],
        conjuncts: &[Edge],
        unbound: Levels,
        bindings: &mut Bindings,
        found: Found,
    ) -> Result<bool, Limit> {
        let Some(first) = variables
            .iter()
            .find(|variable| unbound & 1 << variable.level != 0)
        else {
            return Ok(found(bindings));
        };
        let circuit = self.circuit;
        let mut go_on = |this: &mut Self, still_unbound: Levels, bindings: &mut Bindings| {
            let ready = conjuncts.iter().copied().filter(|conjunct| {
                let free = circuit.free_in(*conjunct);
                free & unbound != 0 && free & still_unbound == 0
            });
            Ok(this.all_hold(ready, bindings)?
                && this.extend(variables, conjuncts, still_unbound, bindings, found)?)
        };
        if let Some((arguments, table)) = self.smallest_table(conjuncts, unbound) {
            self.meter.spend(table.len())?;
            for row in table {
                if let Some(still_unbound) = self.bind(arguments, row, unbound, bindings)
                    && go_on(self, still_unbound, bindings)?
                {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        for term in self.candidate.domain(first.sort) {
            self.meter.spend(1)?;
            bindings[first.level] = *term;
            if go_on(self, unbound & !(1 << first.level), bindings)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The atom to take values from. One that shares a variable already bound rules most rows out.
    fn smallest_table(
        &self,
        conjuncts: &[Edge],
        unbound: Levels,
    ) -> Option<(&'a [PatternId], &'a [Terms])> {
        let circuit = self.circuit;
        let is_unbound = |argument: &PatternId| matches!(circuit.pattern(*argument), Pattern::Variable(level) if unbound & 1 << level != 0);
        let tables = conjuncts
            .iter()
            .filter_map(|conjunct| match circuit.node(*conjunct) {
                Node::Atom(predicate, arguments)
                    if conjunct.is_positive() && arguments.iter().any(is_unbound) =>
                {
                    let table = self.candidate.tables[predicate.0 as usize].as_slice();
                    let weight = if circuit.free_in(*conjunct) & !unbound == 0 {
                        4
                    } else {
                        1
                    };
                    Some((weight * table.len(), arguments.as_slice(), table))
                }
                _ => None,
            });
        tables
            .min_by_key(|(cost, ..)| *cost)
            .map(|(_, arguments, table)| (arguments, table))
    }

    /// Binds the atom's variables to a row, if those already bound agree. Returns those left unbound.
    fn bind(
        &self,
        arguments: &[PatternId],
        row: &[TermId],
        mut unbound: Levels,
        bindings: &mut Bindings,
    ) -> Option<Levels> {
        for (argument, term) in arguments.iter().zip(row) {
            let Pattern::Variable(level) = *self.circuit.pattern(*argument) else {
                continue;
            };
            if unbound & 1 << level != 0 {
                bindings[level] = *term;
                unbound &= !(1 << level);
            } else if self.candidate.element(bindings[level]) != self.candidate.element(*term) {
                return None;
            }
        }
        Some(unbound)
    }
}
