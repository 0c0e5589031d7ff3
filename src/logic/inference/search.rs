//! Model-based instantiation (Ge and de Moura, "Complete instantiation for quantified formulas in
//! satisfiability modulo theories"). Each round the SAT solver proposes a model of the instances so
//! far, and the instances that are false in it are added. It ends when the instances contradict
//! each other, which is a proof, or when nothing is false, which is a finite model.

use super::bounds::{Bounds, FREE_GENERATIONS};
use super::candidate::Candidate;
use super::circuit::{Circuit, Edge, Node, SortId, Variable};
use super::counting::{CountedSet, Counting};
use super::ground::{Bindings, Generation, Ground, QuantifierId, TermId};
use super::matching::Matcher;
use super::relevance::{Relevant, relevant};
use super::sat::{Answer, Literal};
use crate::base::budget::{Limit, Meter, deep};
use crate::base::sort::StableSort;

/// How many instances one quantifier gets in a round.
const INSTANCES_A_ROUND: usize = 8;

/// Skolem constants are not made past this generation. Nothing bounds those for numbers.
const LAST_GENERATION: Generation = 48;

/// The steps that one unit of the SAT solver's work, or one relevant gate, is charged.
const STEPS_A_UNIT: usize = 8;

/// The steps and the bytes that a new gate is charged.
const STEPS_A_GATE: usize = 60;
const BYTES_A_GATE: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    /// Grows the domain only when it must, which finds small models.
    SmallModels,
    /// Gives every existential new entities, the oldest first, which finds deep proofs.
    Proofs,
}

pub(super) enum Progress {
    Ongoing,
    /// These statements, by their numbers, contradict each other.
    Refuted(Vec<usize>),
    /// Nothing more can be added. The candidate is a model unless it needs a set or a number too large to make.
    Saturated(Candidate),
}

pub(super) struct Search<'c> {
    ground: Ground<'c>,
    strategy: Strategy,
    /// The literal of each statement.
    roots: Vec<Literal>,
    /// The terms that are in every model: constants, numerals, and one of each sort that has none.
    names: Vec<TermId>,
    bounds: Bounds,
    counting: Counting,
    rounds: usize,
}

impl<'c> Search<'c> {
    pub(super) fn new(circuit: &'c Circuit, statements: &[Edge], strategy: Strategy) -> Self {
        let mut ground = Ground::new(circuit);
        let bindings = ground.no_bindings();
        let mut names = vec![ground.number(0)];
        names.extend(
            circuit
                .names()
                .map(|name| ground.ground_pattern(name, &bindings, 0)),
        );
        let roots: Vec<Literal> = statements
            .iter()
            .map(|edge| ground.ground(*edge, &bindings, 0))
            .collect();
        roots.iter().for_each(|root| ground.skolemise(*root));
        Search {
            counting: Counting::new(&ground, &names),
            ground,
            strategy,
            roots,
            names,
            bounds: Bounds::default(),
            rounds: 0,
        }
    }

    /// Whether the other strategy would have gone differently.
    pub(super) fn has_bounded_terms(&self) -> bool {
        self.bounds.have_mattered()
    }

    /// One round, on the statements with these numbers. What it learns holds for any others too.
    pub(super) fn round(
        &mut self,
        asserted: &[usize],
        meter: &mut Meter,
    ) -> Result<Progress, Limit> {
        let gates = self.ground.gate_count();
        let progress = self.solve_and_refine(asserted, meter)?;
        let new_gates = self.ground.gate_count() - gates;
        meter.spend(STEPS_A_GATE * new_gates)?;
        meter.keep(BYTES_A_GATE * new_gates)?;
        Ok(progress)
    }

    fn solve_and_refine(
        &mut self,
        asserted: &[usize],
        meter: &mut Meter,
    ) -> Result<Progress, Limit> {
        self.rounds += 1;
        if self.strategy == Strategy::SmallModels {
            self.bounds.update(&mut self.ground);
        }
        let roots: Vec<Literal> = asserted
            .iter()
            .map(|statement| self.roots[*statement])
            .collect();
        let assumptions: Vec<Literal> = roots
            .iter()
            .copied()
            .chain(self.bounds.assumptions())
            .chain(self.counting.assumption())
            .collect();
        let (answer, work) = self.ground.sat.solve(&assumptions);
        meter.spend(STEPS_A_UNIT * (work + 20))?;
        match answer {
            Answer::Unfinished => Ok(Progress::Ongoing),
            Answer::Satisfiable => self.refine(&roots, meter),
            Answer::Unsatisfiable(conflict)
                if self.bounds.relax(&mut self.ground, &conflict)
                    || self.counting.relax(&mut self.ground, &conflict) =>
            {
                Ok(Progress::Ongoing)
            }
            Answer::Unsatisfiable(conflict) => {
                // Two statements may have one literal, and then the first will do.
                let statement = |literal| {
                    roots
                        .iter()
                        .position(|root| *root == literal)
                        .map(|index| asserted[index])
                };
                let mut used: Vec<usize> = conflict.into_iter().filter_map(statement).collect();
                used.sort_unstable();
                Ok(Progress::Refuted(used))
            }
        }
    }

    /// The relevant part of the assignment, with a term of each sort, since no domain is empty.
    fn relevant(&mut self, roots: &[Literal]) -> Relevant {
        let mut found = relevant(&self.ground, roots, &self.names);
        for sort in (0..self.ground.circuit.sorts.len() as u32).map(SortId) {
            if !found
                .terms
                .iter()
                .any(|term| self.ground.term(*term).sort == sort)
            {
                let term = self.ground.new_witness(sort, 0);
                self.names.push(term);
                found.terms.push(term);
            }
        }
        found
    }

    fn refine(&mut self, roots: &[Literal], meter: &mut Meter) -> Result<Progress, Limit> {
        let relevant = self.relevant(roots);
        let mut work = relevant.size + self.ground.term_count() / 8;
        let candidate = Candidate::new(&mut self.ground, &relevant, &mut work);
        meter.spend(STEPS_A_UNIT * work)?;
        let Some(candidate) = candidate else {
            return Ok(Progress::Ongoing);
        };
        let circuit = self.ground.circuit;
        let mut matcher = Matcher {
            circuit,
            candidate: &candidate,
            meter,
        };
        let before = self.ground.size();
        let sets = CountedSet::all(&self.ground, &relevant, &mut matcher)?;
        for universal in &relevant.universals {
            self.add_false_instances(*universal, INSTANCES_A_ROUND, &mut matcher)?;
        }
        // Function terms can keep the universals busy for ever, so the rest get a turn regardless.
        let is_overdue = self.rounds.is_multiple_of(8);
        if self.strategy == Strategy::SmallModels || self.ground.size() == before || is_overdue {
            self.add_witnesses(&relevant.existentials, &mut matcher)?;
        }
        if self.ground.size() == before || is_overdue {
            self.counting.compare(&mut self.ground, &sets);
        }
        if self.ground.size() == before {
            self.counting.reconcile(&mut self.ground, &sets);
        }
        Ok(if self.ground.size() == before {
            Progress::Saturated(candidate)
        } else {
            Progress::Ongoing
        })
    }

    /// Adds up to `most` new instances of a quantifier that are false in the candidate.
    fn add_false_instances(
        &mut self,
        id: QuantifierId,
        most: usize,
        matcher: &mut Matcher,
    ) -> Result<(), Limit> {
        let (variables, body, mut bindings) = self.ground.open(id);
        let mut counterexamples: Vec<Bindings> = Vec::new();
        matcher.solve(variables, !body, &mut bindings, &mut |bindings| {
            let terms = variables
                .iter()
                .map(|variable| bindings[variable.level])
                .collect();
            if !self.ground.has_instance(id, terms) {
                counterexamples.push(bindings.clone());
            }
            counterexamples.len() >= most
        })?;
        for mut bindings in counterexamples {
            let generation = self.generation_of_instance(id, variables, body, &bindings);
            self.ground.instantiate(id, &bindings, generation);
            self.instantiate_within(body, &mut bindings, generation, matcher)?;
        }
        Ok(())
    }

    /// A variable that no atom restricts takes every entity, also those that its own instances
    /// make. So what such an instance makes is at once past the generations that are left free.
    fn generation_of_instance(
        &self,
        id: QuantifierId,
        variables: &[Variable],
        body: Edge,
        bindings: &Bindings,
    ) -> Generation {
        let circuit = self.ground.circuit;
        let counterexample = !body;
        let restricted =
            circuit
                .conjuncts(&counterexample)
                .iter()
                .filter(|edge| match circuit.node(**edge) {
                    Node::Atom(..) => edge.is_positive(),
                    Node::ForAll(..) => !edge.is_positive(),
                    _ => false,
                });
        let restricted = restricted.fold(0, |levels, edge| levels | circuit.free_in(*edge));
        let after = |variable: &Variable| {
            let step = if restricted & 1 << variable.level != 0 {
                1
            } else {
                FREE_GENERATIONS + 1
            };
            self.ground.term(bindings[variable.level]).generation + step
        };
        variables
            .iter()
            .map(after)
            .fold(self.ground.quantifier(id).generation, Generation::max)
    }

    /// Goes on into a formula that is false in the candidate, and instantiates the universals that
    /// make it so. A dozen nested quantifiers then take one round, not a dozen.
    fn instantiate_within(
        &mut self,
        edge: Edge,
        bindings: &mut Bindings,
        generation: Generation,
        matcher: &mut Matcher,
    ) -> Result<(), Limit> {
        let circuit = self.ground.circuit;
        match circuit.node(edge) {
            Node::ForAll(..) if edge.is_positive() => {
                let id = self.ground.quantifier_id(edge, bindings, generation);
                deep(|| self.add_false_instances(id, 1, matcher))
            }
            Node::And(parts) => {
                for part in parts
                    .iter()
                    .filter(|part| matches!(circuit.node(**part), Node::And(_) | Node::ForAll(..)))
                {
                    if !edge.is_positive() {
                        deep(|| self.instantiate_within(!*part, bindings, generation, matcher))?;
                    } else if !matcher.holds(*part, bindings)? {
                        deep(|| self.instantiate_within(*part, bindings, generation, matcher))?;
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Gives Skolem constants to the existentials that nothing in the candidate satisfies.
    fn add_witnesses(
        &mut self,
        existentials: &[QuantifierId],
        matcher: &mut Matcher,
    ) -> Result<(), Limit> {
        let mut waiting = existentials.to_vec();
        waiting.stable_sort_by_key(|id| self.ground.quantifier(*id).generation);
        let mut last = LAST_GENERATION;
        for id in waiting {
            let quantifier = self.ground.quantifier(id);
            if quantifier.generation > last {
                break;
            }
            let (variables, body, mut bindings) = self.ground.open(id);
            if !matcher.solve(variables, !body, &mut bindings, &mut |_| true)? {
                if self.strategy == Strategy::Proofs {
                    last = quantifier.generation;
                }
                self.ground.skolemise(!quantifier.literal);
            }
        }
        Ok(())
    }
}
