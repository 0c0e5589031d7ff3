//! Parts the features between the two phases. NLTK keeps a meaning in a feature like any other;
//! here it leaves the category, which is right only if no production tests it.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::cursor::Remark;
use super::effort::Effort;
use super::productions::{COPY, Grammar, Production};
use super::value::{SLASH, Value};
use crate::base::sort::StableSort;

pub(super) type Labels = FxHashSet<SmolStr>;

/// Where a value stands: a category (none, if it is nested) and the label nearest above it.
pub(super) type Slot = (SmolStr, SmolStr);

pub(super) struct Phases {
    /// The labels of categories whose values make up the meaning, sorted.
    pub(super) meaning: Vec<SmolStr>,
    /// The labels, at any depth, that categories do not keep.
    pub(super) dropped: Labels,
    /// If `+` joins anything, the slots that may hold a tuple (first) or a set.
    pub(super) sequences: [FxHashSet<Slot>; 2],
    /// The labels that may hold `+` or `-`, which Python takes to be 1 and 0.
    pub(super) signed: Labels,
    /// The labels that may hold a literal.
    pub(super) literal: Labels,
    /// The categories that may have a slash; the one without a name stands for nested structures.
    pub(super) slashed: Labels,
    pub(super) labels: Labels,
}

/// One value in a production.
struct Part<'a> {
    is_mother: bool,
    category: &'a str,
    /// The label of the category under which it stands, and the one nearest above it.
    top: &'a str,
    label: &'a str,
    value: &'a Value,
}

impl Part<'_> {
    fn slot(&self) -> Slot {
        (
            if self.top == self.label {
                self.category
            } else {
                ""
            }
            .into(),
            self.label.into(),
        )
    }

    fn is_constant(&self) -> bool {
        self.value.is_opaque() || matches!(self.value, Value::Text(_) | Value::Literal(_))
    }
}

/// The values of one production, and by variable those that mention it.
struct Parts<'a> {
    at: usize,
    all: Vec<Part<'a>>,
    shared: FxHashMap<&'a str, Vec<usize>>,
}

impl<'a> Parts<'a> {
    fn new(production: &'a Production) -> Self {
        let mut all = Vec::new();
        let mut shared = FxHashMap::<_, Vec<_>>::default();
        for (position, symbol) in production.symbols.iter().enumerate() {
            for (top, value) in &symbol.features {
                value.walk(top, &mut |label, value| {
                    value
                        .variables()
                        .into_iter()
                        .for_each(|name| shared.entry(name).or_default().push(all.len()));
                    all.push(Part {
                        is_mother: position == 0,
                        category: &symbol.name,
                        top,
                        label,
                        value,
                    });
                });
            }
        }
        Parts {
            at: production.at,
            all,
            shared,
        }
    }

    fn sharers(&self) -> impl Iterator<Item = Vec<&Part<'a>>> {
        self.shared
            .values()
            .map(|numbers| numbers.iter().map(|number| &self.all[*number]).collect())
    }
}

/// The keys of the seeds, and of all that variables lead to from them.
fn spread<K: Clone + Eq + Hash>(
    productions: &[Parts<'_>],
    key: impl Fn(&Part<'_>) -> K,
    is_seed: impl Fn(&Part<'_>) -> bool,
    leads: impl Fn(&Part<'_>, &Part<'_>) -> bool,
) -> FxHashSet<K> {
    let mut agenda: Vec<K> = productions
        .iter()
        .flat_map(|parts| &parts.all)
        .filter(|part| is_seed(part))
        .map(&key)
        .collect();
    let mut found = FxHashSet::default();
    let mut links = FxHashMap::<K, FxHashSet<K>>::default();
    for sharers in productions
        .iter()
        .filter(|_| !agenda.is_empty())
        .flat_map(Parts::sharers)
    {
        for from in &sharers {
            links.entry(key(from)).or_default().extend(
                sharers
                    .iter()
                    .filter(|to| leads(from, to))
                    .map(|to| key(to)),
            );
        }
    }
    while let Some(next) = agenda.pop() {
        agenda.extend(links.remove(&next).into_iter().flatten());
        found.insert(next);
    }
    found
}

fn top(part: &Part<'_>) -> SmolStr {
    part.top.into()
}

fn label(part: &Part<'_>) -> SmolStr {
    part.label.into()
}

fn always(_: &Part<'_>, _: &Part<'_>) -> bool {
    true
}

fn upward(from: &Part<'_>, to: &Part<'_>) -> bool {
    !from.is_mother && to.is_mother
}

/// Refuses each production in which a daughter tests a label that is dropped. Says whether any tests `SEM`.
fn check_tests(
    productions: &[Parts<'_>],
    dropped: &Labels,
    is_sem: &dyn Fn(&str) -> bool,
) -> Result<bool, Vec<Remark>> {
    let holders: Labels = spread(
        productions,
        top,
        |part| dropped.contains(part.label),
        upward,
    );
    let is_supplied = |part: &Part<'_>| part.is_mother && !matches!(part.value, Value::Variable(_));
    let supplied: Labels = spread(productions, label, is_supplied, upward);

    let mut refusals = Vec::new();
    let mut sem_is_tested = false;
    for parts in productions {
        let constants = parts
            .all
            .iter()
            .filter(|part| !part.is_mother && part.is_constant());
        let mut tests: Vec<&Part<'_>> = constants.collect();
        for sharers in parts.sharers() {
            let asked = sharers.iter().filter(|part| !part.is_mother);
            if asked
                .clone()
                .filter(|part| supplied.contains(part.label))
                .count()
                > 1
            {
                tests.extend(asked);
            } else if sharers
                .iter()
                .any(|part| is_sem(part.top) && !dropped.contains(part.label))
            {
                sem_is_tested |= sharers
                    .iter()
                    .any(|part| !is_sem(part.top) && !dropped.contains(part.label));
            }
        }
        sem_is_tested |= tests.iter().any(|part| is_sem(part.top));
        let is_whole = |part: &Part<'_>| !part.is_constant() && holders.contains(part.label);
        if let Some(part) = tests
            .iter()
            .find(|part| dropped.contains(part.label) || is_whole(part))
        {
            let message = format!(
                "`{}` holds meanings, which are worked out after parsing, so a daughter cannot test it",
                part.label
            );
            refusals.push(Remark::new(parts.at, message));
        }
    }
    if refusals.is_empty() {
        Ok(sem_is_tested)
    } else {
        Err(refusals)
    }
}

impl Phases {
    pub(super) fn new(grammar: &Grammar, effort: &mut Effort) -> Result<Phases, Vec<Remark>> {
        let mut productions: Vec<Parts<'_>> = grammar.all().map(Parts::new).collect();
        for parts in &productions {
            let pairs = parts
                .shared
                .values()
                .map(|sharers| sharers.len().pow(2))
                .sum::<usize>();
            effort.spend(pairs.saturating_mul(COPY / 2), parts.at)?;
        }
        // A `SEM` that never reaches the sentence only selects, as any other feature does.
        let start = &grammar.start.symbols[1].name;
        let mothers = grammar
            .productions
            .iter()
            .filter_map(|production| production.symbols.first());
        let top_labels: Vec<&SmolStr> = mothers
            .filter(|mother| mother.name == *start)
            .flat_map(|mother| &mother.features)
            .map(|(label, _)| label)
            .collect();
        let has_sem = top_labels
            .iter()
            .any(|label| label.eq_ignore_ascii_case("sem"));
        let is_sem = |label: &str| has_sem && label.eq_ignore_ascii_case("sem");
        // Without `%start`, the start symbol is a mother, whose meaning is built and not asked for.
        if let Some(start) = productions
            .last_mut()
            .filter(|start| start.at == grammar.productions[0].at)
        {
            start.shared.clear();
            start
                .all
                .retain(|part| !is_sem(part.top) && part.value.variables().is_empty());
        }
        let productions = &productions[..];
        let parts = || productions.iter().flat_map(|parts| &parts.all);

        let is_built =
            |part: &Part<'_>| part.value.is_opaque() && !part.value.variables().is_empty();
        let meaning: Labels = spread(
            productions,
            top,
            |part| is_sem(part.top) || is_built(part),
            always,
        );
        let is_computed = |part: &Part<'_>| part.value.is_opaque() && meaning.contains(part.top);
        let mut dropped: Labels = spread(productions, label, is_computed, upward);
        let sem_is_tested = check_tests(productions, &dropped, &is_sem)?;
        dropped.extend(
            meaning
                .iter()
                .filter(|label| is_sem(label) && !sem_is_tested)
                .cloned(),
        );

        let joins = parts().any(|part| matches!(part.value, Value::Sequence { joins: true, .. }));
        let sequences = [false, true].map(|kind| {
            let is_seed = |part: &Part<'_>| {
                joins && matches!(part.value, Value::Sequence { is_set, .. } if *is_set == kind)
            };
            let passes = |from: &Part<'_>, to: &Part<'_>| upward(from, to) && !to.value.is_opaque();
            spread(productions, |part| part.slot(), is_seed, passes)
        });
        let is_signed = |part: &Part<'_>| matches!(part.value, Value::Literal(sign) if sign == "+" || sign == "-");
        let slashes = parts()
            .filter(|part| part.label == SLASH)
            .map(|part| part.slot().0);
        let nested = parts().filter(|part| match part.value {
            Value::Structure(features) => features.iter().any(|(label, _)| label == SLASH),
            _ => false,
        });
        let mut meaning: Vec<SmolStr> = meaning.into_iter().collect();
        meaning.stable_sort();
        if !top_labels.iter().any(|label| meaning.contains(label)) {
            meaning.clear();
        }
        Ok(Phases {
            meaning,
            dropped,
            sequences,
            signed: spread(productions, label, is_signed, always),
            literal: spread(
                productions,
                label,
                |part| matches!(part.value, Value::Literal(_)),
                always,
            ),
            slashed: slashes.chain(nested.map(|_| SmolStr::default())).collect(),
            labels: parts().map(label).collect(),
        })
    }
}
