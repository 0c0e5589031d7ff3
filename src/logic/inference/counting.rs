//! The laws of `count`, added where a candidate model breaks them.
//!
//! A set larger than another has a member that the other lacks. That one law gives monotonicity and
//! conservativity, and that two majorities overlap, whatever the numbers. The other two tie a count
//! to its members: n different members make it at least n, and if it is at least n it has them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::circuit::{Edge, Pattern, SortId, Variable};
use super::ground::{Bindings, Ground, TermId, TermKind};
use super::matching::Matcher;
use super::relevance::Relevant;
use super::sat::Literal;
use crate::base::budget::Limit;

/// The largest set that is given all its members. They must differ pairwise.
pub(super) const LARGEST_SET: usize = 40;

/// How many members a larger set is given, which is enough for most proofs.
const SAMPLE: usize = 5;

/// From this size on, sets are first tried nested, the smaller within the larger.
const SMALLEST_NESTED: usize = 4;

/// How many sets are compared pairwise.
const MOST_COMPARED: usize = 16;

/// The laws that have been added.
#[derive(Default)]
pub(super) struct Counting {
    compared: FxHashSet<(TermId, TermId)>,
    lower_bounds: FxHashSet<(TermId, Vec<TermId>)>,
    witnesses: FxHashMap<TermId, Vec<TermId>>,
    nesting: Nesting,
}

/// The assumption that the large sets take their members from one row of different terms, in order.
/// If each set had members of its own and they had to be the same, the solver would try every pairing.
#[derive(Default)]
struct Nesting {
    switch: Option<Literal>,
    is_assumed: bool,
    rows: FxHashMap<SortId, Vec<TermId>>,
    /// How many terms of the row each set has been offered.
    offered: FxHashMap<TermId, usize>,
}

/// A counted set, as the candidate has it.
pub(super) struct CountedSet {
    count: TermId,
    /// The number that the comparisons give it.
    claimed: usize,
    members: Vec<TermId>,
    variable: Variable,
    condition: Edge,
    bindings: Bindings,
}

impl CountedSet {
    pub(super) fn all(
        ground: &Ground,
        relevant: &Relevant,
        matcher: &mut Matcher,
    ) -> Result<Vec<CountedSet>, Limit> {
        let mut sets = Vec::new();
        for &count in &relevant.terms {
            if let TermKind::Count(pattern, context) = &ground.term(count).kind
                && let Pattern::Count(variable, condition) = *ground.circuit.pattern(*pattern)
            {
                let mut bindings =
                    ground.bindings(ground.circuit.free_in_pattern(*pattern), context);
                let members = matcher.members(variable, condition, &mut bindings)?;
                let claimed =
                    usize::try_from(matcher.candidate.element(count)).unwrap_or(usize::MAX);
                sets.push(CountedSet {
                    count,
                    claimed,
                    members,
                    variable,
                    condition,
                    bindings,
                });
            }
        }
        let members: usize = sets.iter().map(|set| 2 + set.members.len()).sum();
        matcher.meter.spend(sets.len() * members)?;
        Ok(sets)
    }

    fn has(&self, ground: &mut Ground, term: TermId) -> Literal {
        let mut bindings = self.bindings.clone();
        bindings[self.variable.level] = term;
        let generation = ground
            .term(self.count)
            .generation
            .max(ground.term(term).generation + 1);
        ground.ground(self.condition, &bindings, generation)
    }

    fn has_at_least(&self, ground: &mut Ground, size: usize) -> Literal {
        let size = ground.number(size as i64);
        ground.at_most(size, self.count)
    }
}

impl Nesting {
    /// Offers the set as many members as it claims. Says whether that added anything.
    fn offer(&mut self, ground: &mut Ground, set: &CountedSet) -> bool {
        let offered = self.offered.entry(set.count).or_default();
        let is_suitable = (SMALLEST_NESTED..=LARGEST_SET).contains(&set.claimed);
        if !self.is_assumed || !is_suitable || *offered >= set.claimed {
            return false;
        }
        let switch = *self.switch.get_or_insert_with(|| ground.switch());
        let sort = set.variable.sort;
        let row = self.rows.entry(sort).or_default();
        row.resize_with(row.len().max(set.claimed), || ground.new_witness(sort, 0));
        for (index, member) in row.iter().enumerate().take(set.claimed).skip(*offered) {
            let mut facts = vec![set.has(ground, *member)];
            let earlier = row[..index].iter();
            facts.extend(earlier.map(|earlier| !ground.equal(*earlier, *member)));
            let clause = [
                !switch,
                !set.has_at_least(ground, index + 1),
                ground.and(facts),
            ];
            ground.add_lemma(set.count, &clause);
        }
        *offered = set.claimed;
        true
    }
}

impl Counting {
    /// For a problem with these constants and numerals. Without a large numeral, small sets will do.
    pub(super) fn new(ground: &Ground, names: &[TermId]) -> Self {
        let is_large = |name: &TermId| matches!(ground.term(*name).kind, TermKind::Number(size) if size >= SMALLEST_NESTED as i64);
        let mut counting = Counting::default();
        counting.nesting.is_assumed = names.iter().any(is_large);
        counting
    }

    /// What is assumed only to make models easier to find.
    pub(super) fn assumption(&self) -> Option<Literal> {
        self.nesting.switch.filter(|_| self.nesting.is_assumed)
    }

    /// Gives up that assumption if it is in this conflict. Says whether it was.
    pub(super) fn relax(&mut self, ground: &mut Ground, conflict: &[Literal]) -> bool {
        let Some(switch) = self.assumption().filter(|it| conflict.contains(it)) else {
            return false;
        };
        ground.sat.add_clause([!switch]);
        self.nesting.is_assumed = false;
        true
    }

    /// Adds that a larger set has a member that a smaller lacks, where it has none.
    pub(super) fn compare(&mut self, ground: &mut Ground, sets: &[CountedSet]) {
        // Each witness may bring sets of its own, and comparing those too would never end.
        let early = sets
            .iter()
            .filter(|set| ground.term(set.count).generation <= 1);
        let sets: Vec<&CountedSet> = early.take(MOST_COMPARED).collect();
        for larger in &sets {
            for smaller in &sets {
                let is_broken = larger.claimed > smaller.claimed
                    && larger.variable.sort == smaller.variable.sort
                    && larger
                        .members
                        .iter()
                        .all(|member| smaller.members.binary_search(member).is_ok());
                if !is_broken || !self.compared.insert((larger.count, smaller.count)) {
                    continue;
                }
                let generation = ground
                    .term(larger.count)
                    .generation
                    .max(ground.term(smaller.count).generation);
                let witness = ground.new_witness(larger.variable.sort, generation);
                let difference = [larger.has(ground, witness), !smaller.has(ground, witness)];
                let clause = [
                    ground.at_most(larger.count, smaller.count),
                    ground.and(difference),
                ];
                ground.add_lemma(larger.count.max(smaller.count), &clause);
            }
        }
    }

    /// Adds what makes each set's count and its members agree.
    pub(super) fn reconcile(&mut self, ground: &mut Ground, sets: &[CountedSet]) {
        for set in sets {
            if set.members.len() > set.claimed {
                self.raise_count(ground, set);
            } else if set.members.len() < set.claimed && !self.nesting.offer(ground, set) {
                self.add_members(ground, set);
            }
        }
    }

    fn raise_count(&mut self, ground: &mut Ground, set: &CountedSet) {
        let members = &set.members[..=set.claimed];
        if members.len() > LARGEST_SET + 1
            || !self.lower_bounds.insert((set.count, members.to_vec()))
        {
            return;
        }
        let mut clause = vec![set.has_at_least(ground, members.len())];
        for (index, member) in members.iter().enumerate() {
            clause.push(!set.has(ground, *member));
            clause.extend(
                members[..index]
                    .iter()
                    .map(|earlier| ground.equal(*earlier, *member)),
            );
        }
        ground.add_lemma(set.count, &clause);
    }

    fn add_members(&mut self, ground: &mut Ground, set: &CountedSet) {
        let wanted = if set.claimed <= LARGEST_SET {
            set.claimed
        } else {
            SAMPLE
        };
        let witnesses = self.witnesses.entry(set.count).or_default();
        while witnesses.len() < wanted {
            let witness = ground.new_witness(set.variable.sort, ground.term(set.count).generation);
            let mut facts = vec![set.has(ground, witness)];
            facts.extend(
                witnesses
                    .iter()
                    .map(|earlier| !ground.equal(*earlier, witness)),
            );
            witnesses.push(witness);
            let clause = [
                !set.has_at_least(ground, witnesses.len()),
                ground.and(facts),
            ];
            ground.add_lemma(set.count, &clause);
        }
    }
}
