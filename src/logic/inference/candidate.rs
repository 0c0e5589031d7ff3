//! A candidate model: the relevant terms, merged where they are equal, with the relevant true atoms
//! and no others. The SAT solver knows nothing of equality or order, so making the candidate may
//! instead show a conflict, which becomes a clause.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::circuit::{Circuit, SortId, SymbolId};
use super::ground::{Gate, Ground, TermId, TermKind, Terms};
use super::order::least_solution;
use super::relevance::Relevant;
use super::sat::Literal;
use crate::base::sort::StableSort;

/// An element of the model: a number, or the index of the term that stands for its class.
pub(super) type Element = i64;

pub(super) type Elements = SmallVec<[Element; 3]>;

pub(super) struct Candidate {
    /// By term. Only relevant terms have one.
    elements: Vec<Element>,
    /// The oldest term with the same element, by term.
    representatives: Vec<TermId>,
    /// By sort, one term for each element, the oldest first.
    pub(super) domains: Vec<Vec<TermId>>,
    /// By predicate, the tuples of which it holds.
    pub(super) tables: Vec<Vec<Terms>>,
    /// The true literal that says whether an atom holds.
    atoms: FxHashMap<(SymbolId, Elements), Literal>,
    /// The functions, as far as the terms give them.
    results: FxHashMap<(SymbolId, Elements), TermId>,
}

impl Candidate {
    /// `None` if there was a conflict. Then `ground` has new clauses that rule this assignment out.
    pub(super) fn new(
        ground: &mut Ground,
        relevant: &Relevant,
        work: &mut usize,
    ) -> Option<Candidate> {
        let classes = Classes::new(ground, relevant);
        let mut candidate = Candidate {
            elements: vec![0; ground.term_count()],
            representatives: classes.roots.clone(),
            domains: vec![Vec::new(); ground.circuit.sorts.len()],
            tables: vec![Vec::new(); ground.circuit.symbols.len()],
            atoms: FxHashMap::with_capacity_and_hasher(relevant.atoms.len(), Default::default()),
            results: FxHashMap::default(),
        };
        let zero = ground.number(0);
        if let Err(cycle) = least_solution(ground, relevant, zero, &mut candidate.elements, work) {
            ground
                .sat
                .add_clause(cycle.into_iter().map(|reason| !reason));
            return None;
        }
        candidate.fill_domains(ground, relevant);
        let conflicts = candidate.check_inequalities(ground, relevant, &classes)
            + candidate.fill_functions(ground, relevant, &classes)
            + candidate.fill_tables(ground, relevant, &classes);
        *work += conflicts * relevant.equalities.len();
        (conflicts == 0).then_some(candidate)
    }

    #[inline]
    pub(super) fn element(&self, term: TermId) -> Element {
        self.elements[term.index()]
    }

    fn elements(&self, terms: &[TermId]) -> Elements {
        terms.iter().map(|term| self.element(*term)).collect()
    }

    pub(super) fn domain(&self, sort: SortId) -> &[TermId] {
        &self.domains[sort.0 as usize]
    }

    pub(super) fn holds(&self, predicate: SymbolId, arguments: Elements) -> bool {
        self.atoms
            .get(&(predicate, arguments))
            .is_some_and(|literal| literal.sign())
    }

    /// A function's value. Where no term gives one, it is the first element of its sort.
    pub(super) fn result(&self, function: SymbolId, arguments: Elements, sort: SortId) -> Element {
        self.element(
            *self
                .results
                .get(&(function, arguments))
                .unwrap_or(&self.domain(sort)[0]),
        )
    }

    /// The domains without the elements of which nothing holds, if there are any. Many are left
    /// over from instances that no longer matter, and a model reads better without them.
    pub(super) fn trimmed_domains(&self, circuit: &Circuit) -> Option<Vec<Vec<TermId>>> {
        // A function would need its values changed.
        if circuit
            .symbols
            .iter()
            .any(|symbol| symbol.result.is_some() && !symbol.arguments.is_empty())
        {
            return None;
        }
        let mut is_used = vec![false; self.elements.len()];
        for term in self
            .tables
            .iter()
            .flatten()
            .flatten()
            .chain(self.results.values())
        {
            is_used[self.representatives[term.index()].index()] = true;
        }
        let mut domains = self.domains.clone();
        for domain in domains.iter_mut().skip(1) {
            let first = domain[0];
            domain.retain(|term| is_used[term.index()]);
            if domain.is_empty() {
                domain.push(first);
            }
        }
        (domains != self.domains).then_some(domains)
    }

    fn fill_domains(&mut self, ground: &Ground, relevant: &Relevant) {
        let mut terms = relevant.terms.clone();
        terms.stable_sort_by_key(|term| (ground.term(*term).generation, *term));
        let mut numbers: FxHashMap<Element, TermId> = FxHashMap::default();
        for term in terms {
            let sort = ground.term(term).sort;
            if sort == SortId::NUMBER {
                self.representatives[term.index()] =
                    *numbers.entry(self.element(term)).or_insert(term);
            } else {
                self.elements[term.index()] = self.representatives[term.index()].index() as Element;
            }
            if self.representatives[term.index()] == term {
                self.domains[sort.0 as usize].push(term);
            }
        }
    }

    /// This and the next two return the number of conflicts.
    fn check_inequalities(
        &self,
        ground: &mut Ground,
        relevant: &Relevant,
        classes: &Classes,
    ) -> usize {
        let mut conflicts = 0;
        for &literal in &relevant.equalities {
            if let Gate::Equal(left, right) = *ground.gate(literal)
                && !literal.sign()
                && self.element(left) == self.element(right)
            {
                classes.add_congruence(ground, &[left], &[right], &[!literal], None);
                conflicts += 1;
            }
        }
        conflicts
    }

    fn fill_functions(
        &mut self,
        ground: &mut Ground,
        relevant: &Relevant,
        classes: &Classes,
    ) -> usize {
        let mut conflicts = 0;
        for &term in &relevant.terms {
            let TermKind::Apply(function, arguments) = ground.term(term).kind.clone() else {
                continue;
            };
            let key = (function, self.elements(&arguments));
            let other = *self.results.entry(key).or_insert(term);
            if self.element(other) != self.element(term)
                && let TermKind::Apply(_, other_arguments) = ground.term(other).kind.clone()
            {
                let equal = ground.equal(term, other);
                classes.add_congruence(
                    ground,
                    &arguments,
                    &other_arguments,
                    &[equal],
                    Some(term.max(other)),
                );
                conflicts += 1;
            }
        }
        conflicts
    }

    fn fill_tables(
        &mut self,
        ground: &mut Ground,
        relevant: &Relevant,
        classes: &Classes,
    ) -> usize {
        let mut conflicts = 0;
        for &literal in &relevant.atoms {
            let Gate::Atom(predicate, arguments) = ground.gate(literal) else {
                continue;
            };
            let key = (*predicate, self.elements(arguments));
            let other = *self.atoms.entry(key).or_insert(literal);
            if other == literal && literal.sign() {
                let row = arguments
                    .iter()
                    .map(|term| self.representatives[term.index()])
                    .collect();
                self.tables[predicate.0 as usize].push(row);
            } else if other.sign() != literal.sign()
                && let Gate::Atom(_, other_arguments) = ground.gate(other).clone()
            {
                classes.add_congruence(
                    ground,
                    &arguments.clone(),
                    &other_arguments,
                    &[!literal, !other],
                    None,
                );
                conflicts += 1;
            }
        }
        conflicts
    }
}

/// The classes of terms that the relevant true equalities make, each as a tree from its oldest term.
struct Classes {
    roots: Vec<TermId>,
    /// By term, the next one towards the root and the equality between the two.
    parents: Vec<Option<(TermId, Literal)>>,
}

impl Classes {
    fn new(ground: &Ground, relevant: &Relevant) -> Classes {
        let mut classes = Classes {
            roots: ground.terms_from(0).collect(),
            parents: vec![None; ground.term_count()],
        };
        let mut neighbours: FxHashMap<TermId, SmallVec<[(TermId, Literal); 2]>> =
            FxHashMap::default();
        for &literal in relevant.equalities.iter().filter(|literal| literal.sign()) {
            if let Gate::Equal(left, right) = *ground.gate(literal) {
                neighbours.entry(left).or_default().push((right, literal));
                neighbours.entry(right).or_default().push((left, literal));
            }
        }
        let mut terms: Vec<TermId> = neighbours.keys().copied().collect();
        terms.stable_sort_by_key(|term| (ground.term(*term).generation, *term));
        for root in terms {
            let mut queue = std::collections::VecDeque::from([root]);
            while let Some(term) = queue.pop_front() {
                for (next, literal) in neighbours.remove(&term).unwrap_or_default() {
                    if next != root && classes.parents[next.index()].is_none() {
                        classes.roots[next.index()] = root;
                        classes.parents[next.index()] = Some((term, literal));
                        queue.push_back(next);
                    }
                }
            }
        }
        classes
    }

    fn path_to_root(&self, term: TermId) -> Vec<Literal> {
        let steps = std::iter::successors(self.parents[term.index()], |(parent, _)| {
            self.parents[parent.index()]
        });
        steps.map(|(_, equality)| equality).collect()
    }

    /// Adds the clause that one of `conclusions` holds if the two lists of terms are equal. If that
    /// has atoms that are new, models with `owner` in them must respect it.
    fn add_congruence(
        &self,
        ground: &mut Ground,
        left: &[TermId],
        right: &[TermId],
        conclusions: &[Literal],
        mut owner: Option<TermId>,
    ) {
        let mut clause = conclusions.to_vec();
        for (&one, &other) in left.iter().zip(right).filter(|(one, other)| one != other) {
            if ground.term(one).sort == SortId::NUMBER {
                clause.push(!ground.equal(one, other));
                owner = owner.or(Some(one.max(other)));
                continue;
            }
            let mut first = self.path_to_root(one);
            let mut second = self.path_to_root(other);
            while first.last().is_some() && first.last() == second.last() {
                first.pop();
                second.pop();
            }
            clause.extend(first.into_iter().chain(second).map(|equality| !equality));
        }
        match owner {
            Some(owner) => ground.add_lemma(owner, &clause),
            None => ground.sat.add_clause(clause),
        }
    }
}
