//! The alphabet of the rules: the lexical:surface pairs that they can tell apart.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::classes::{ClassId, Classes};
use super::error::SpellingError;
use super::rules::{Change, Condition, Rule, Side, Test};
use super::sounds::Letter;
use crate::base::id::id;
use crate::base::sort::StableSort;

const MAX_PAIRS: usize = 4000;

id! {
    pub(crate) struct PairId(u16);
}
pub(crate) type PairSet = FixedBitSet;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pair {
    WordEdge,
    /// A boundary between these classes, or any others that meet the same conditions.
    Boundary(ClassId, ClassId),
    /// A change, or the first of a run of unchanged letters that no rule tells apart.
    Letters(Change),
}

/// Pairs are numbered: the two word edges, unchanged letters, changes, boundaries.
#[derive(Debug)]
pub(crate) struct Pairs {
    pub(crate) all: Vec<Pair>,
    /// Where each run of unchanged letters begins, sorted, from 0.
    runs: Vec<Letter>,
    /// Sorted by their lexical side, and again by their surface side.
    pub(crate) changes: Vec<(Change, PairId)>,
    by_surface: Vec<(Change, PairId)>,
    boundaries: FxHashMap<(ClassId, ClassId), PairId>,
}

impl Pairs {
    pub(crate) const START: PairId = PairId(0);
    pub(crate) const END: PairId = PairId(1);

    pub(crate) fn new(rules: &[Rule], classes: &Classes) -> Result<Self, SpellingError> {
        let mut ranges = Vec::new();
        let mut changes = Vec::<Change>::new();
        for rule in rules {
            rule.visit(&mut |test| match test {
                Test::Changes(some) => changes.extend(some),
                Test::Pair(lexical, surface) => {
                    for side in [lexical, surface] {
                        if let Side::Among(set) = side {
                            ranges.extend(&set.ranges);
                        }
                    }
                }
                Test::Boundary | Test::AnyBoundary | Test::WordEdge => {}
            });
            ranges.sort_unstable();
            ranges.dedup();
        }
        ranges.extend(
            changes
                .iter()
                .flat_map(|change| change.lexical)
                .map(|letter| (letter, letter)),
        );
        let mut runs: Vec<Letter> = ranges
            .iter()
            .flat_map(|&(low, high)| [low, high.wrapping_add(1)])
            .chain([0])
            .collect();
        runs.sort_unstable();
        runs.dedup();
        changes.retain(|change| change.lexical != change.surface);
        changes.sort_unstable();
        changes.dedup();

        let mut all = vec![Pair::WordEdge; 2];
        all.extend(runs.iter().map(|&letter| {
            Pair::Letters(Change {
                lexical: Some(letter),
                surface: Some(letter),
            })
        }));
        let changes: Vec<_> = changes
            .into_iter()
            .zip(all.len()..)
            .map(|(change, id)| (change, PairId::new(id)))
            .collect();
        all.extend(changes.iter().map(|&(change, _)| Pair::Letters(change)));
        let mut by_surface = changes.clone();
        by_surface.stable_sort_by_key(|(change, _)| change.surface);
        let boundaries = number_boundaries(rules, classes, &mut all);
        match rules.last() {
            Some(rule) if all.len() > MAX_PAIRS => Err(SpellingError::new(
                rule.span,
                format!("the spelling rules may tell at most {MAX_PAIRS} pairs apart"),
            )),
            _ => Ok(Self {
                all,
                runs,
                changes,
                by_surface,
                boundaries,
            }),
        }
    }

    /// The pair of a letter that is written as it is.
    #[inline]
    pub(crate) fn unchanged(&self, letter: Letter) -> PairId {
        PairId::new(self.runs.partition_point(|&first| first <= letter) + 1)
    }

    /// The ways to write a letter, or with `None` the insertions: each a surface side and its pair.
    pub(crate) fn spellings(
        &self,
        lexical: Option<Letter>,
    ) -> impl Iterator<Item = (Option<Letter>, PairId)> {
        let first = self
            .changes
            .partition_point(|(change, _)| change.lexical < lexical);
        let changes = self.changes[first..]
            .iter()
            .take_while(move |(change, _)| change.lexical == lexical);
        changes
            .map(|(change, pair)| (change.surface, *pair))
            .chain(lexical.map(|letter| (lexical, self.unchanged(letter))))
    }

    /// What may be read before a written letter: each a lexical side, whether it takes that letter, and its pair.
    pub(crate) fn readings(
        &self,
        written: Letter,
    ) -> impl Iterator<Item = (Option<Letter>, u32, PairId)> {
        let with = |surface: Option<Letter>| {
            let first = self
                .by_surface
                .partition_point(|(change, _)| change.surface < surface);
            let changes = self.by_surface[first..]
                .iter()
                .take_while(move |(change, _)| change.surface == surface);
            changes
                .map(|(change, pair)| (change.lexical, u32::from(change.surface.is_some()), *pair))
        };
        with(None)
            .chain(with(Some(written)))
            .chain([(Some(written), 1, self.unchanged(written))])
    }

    /// `None` if the two classes are never joined.
    pub(crate) fn boundary(&self, previous: ClassId, next: ClassId) -> Option<PairId> {
        self.boundaries.get(&(previous, next)).copied()
    }

    pub(crate) fn such_that(&self, wanted: impl Fn(Pair) -> bool) -> PairSet {
        let mut set = PairSet::with_capacity(self.all.len());
        set.extend((0..self.all.len()).filter(|&id| wanted(self.all[id])));
        set
    }

    pub(crate) fn with_letters(&self, wanted: impl Fn(Change) -> bool) -> PairSet {
        self.such_that(|pair| matches!(pair, Pair::Letters(letters) if wanted(letters)))
    }

    pub(crate) fn matching(
        &self,
        test: &Test,
        condition: &Condition,
        classes: &Classes,
    ) -> PairSet {
        let fits = |side: &Side, letter: Option<Letter>| match side {
            Side::Nothing => letter.is_none(),
            Side::Among(set) => letter.is_some_and(|letter| set.holds(letter)),
            Side::Free => true,
        };
        self.such_that(|pair| match (test, pair) {
            (Test::WordEdge, Pair::WordEdge) | (Test::AnyBoundary, Pair::Boundary(..)) => true,
            (Test::Boundary, Pair::Boundary(previous, next)) => {
                meets(condition, previous, next, classes)
            }
            (Test::Pair(lexical, surface), Pair::Letters(pair)) => {
                fits(lexical, pair.lexical) && fits(surface, pair.surface)
            }
            (Test::Changes(changes), Pair::Letters(pair)) => changes.contains(&pair),
            _ => false,
        })
    }
}

fn meets((before, after): &Condition, previous: ClassId, next: ClassId, classes: &Classes) -> bool {
    let among = |class, uppers: &[ClassId]| {
        uppers.is_empty() || uppers.iter().any(|&upper| classes.is_a(class, upper))
    };
    among(previous, before) && among(next, after)
}

/// Gives one pair to all the boundaries that meet the same conditions.
fn number_boundaries(
    rules: &[Rule],
    classes: &Classes,
    all: &mut Vec<Pair>,
) -> FxHashMap<(ClassId, ClassId), PairId> {
    let mut conditions: Vec<_> = rules.iter().map(|rule| &rule.condition).collect();
    conditions.sort_unstable();
    conditions.dedup();
    let mut by_conditions = FxHashMap::default();
    let mut boundaries = FxHashMap::default();
    for next in classes.ids() {
        for previous in classes
            .ids()
            .filter(|&previous| classes.joins(previous, next))
        {
            let met: FixedBitSet = (0..conditions.len())
                .filter(|&index| meets(conditions[index], previous, next, classes))
                .collect();
            let id = *by_conditions.entry(met).or_insert_with(|| {
                all.push(Pair::Boundary(previous, next));
                PairId::new(all.len() - 1)
            });
            boundaries.insert((previous, next), id);
        }
    }
    boundaries
}
