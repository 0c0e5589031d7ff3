//! The senses of predicates, and which sense is a kind of which.
//!
//! A formula has one constant for all the senses of a word. With an axiom for each sense, a chain
//! of axioms could enter a word in one sense and leave it in another, and nearly anything would
//! follow. So senses give axioms only between two predicates that a problem has.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::{SmolStr, format_smolstr};

use crate::base::budget::{Limit, Meter};
use crate::logic::formula::{Binder, Connective, Formula};
use crate::logic::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SenseId(u32);

#[derive(Debug, Default)]
struct Sense {
    predicates: SmallVec<[SmolStr; 1]>,
    parents: SmallVec<[SenseId; 2]>,
    opposites: SmallVec<[SenseId; 2]>,
}

#[derive(Debug, Default)]
pub(crate) struct Senses {
    senses: Vec<Sense>,
    by_predicate: FxHashMap<SmolStr, SmallVec<[SenseId; 4]>>,
    /// With their `_`. Two predicates with one of these are related as they are without it.
    suffixes: Vec<SmolStr>,
}

/// That whatever the first predicate holds of, the second holds of too, or else does not.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub(super) from: SmolStr,
    pub(super) to: SmolStr,
    pub(super) excludes: bool,
}

impl Senses {
    pub(crate) fn new_sense(&mut self) -> SenseId {
        self.senses.push(Sense::default());
        SenseId(self.senses.len() as u32 - 1)
    }

    pub(crate) fn add_predicate(&mut self, sense: SenseId, predicate: &SmolStr) {
        self.sense_mut(sense).predicates.push(predicate.clone());
        let senses = self.by_predicate.entry(predicate.clone()).or_default();
        senses.push(sense);
    }

    pub(crate) fn add_parent(&mut self, sense: SenseId, parent: SenseId) {
        self.sense_mut(sense).parents.push(parent);
    }

    pub(crate) fn add_opposites(&mut self, first: SenseId, second: SenseId) {
        self.sense_mut(first).opposites.push(second);
        self.sense_mut(second).opposites.push(first);
    }

    pub(crate) fn add_suffix(&mut self, suffix: &str) {
        self.suffixes.push(format_smolstr!("_{suffix}"));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.senses.is_empty()
    }

    fn sense(&self, id: SenseId) -> &Sense {
        &self.senses[id.0 as usize]
    }

    fn sense_mut(&mut self, id: SenseId) -> &mut Sense {
        &mut self.senses[id.0 as usize]
    }

    /// The links from a predicate to those that are wanted.
    pub(super) fn links(
        &self,
        from: &SmolStr,
        is_wanted: impl Fn(&str) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<Link>, Limit> {
        let mut links = Vec::new();
        for (own, suffix) in self.senses_of(from) {
            let above = self.at_or_above(own, meter)?;
            let opposites = own.iter().flat_map(|id| &self.sense(*id).opposites);
            let implied = above.iter().map(|id| (id, false));
            for (id, excludes) in implied.chain(opposites.map(|id| (id, true))) {
                meter.spend(self.sense(*id).predicates.len())?;
                for stem in &self.sense(*id).predicates {
                    let to = format_smolstr!("{stem}{suffix}");
                    let is_new = |link: &Link| link.to != to;
                    if to != *from && is_wanted(&to) && links.iter().all(is_new) {
                        let from = from.clone();
                        links.push(Link { from, to, excludes });
                    }
                }
            }
        }
        Ok(links)
    }

    /// The senses of a predicate, and of its stem if it has a suffix, each with that suffix.
    fn senses_of<'a>(
        &'a self,
        predicate: &'a str,
    ) -> impl Iterator<Item = (&'a [SenseId], &'a str)> {
        let suffixes = std::iter::once("").chain(self.suffixes.iter().map(SmolStr::as_str));
        suffixes.filter_map(|suffix| {
            let senses = self.by_predicate.get(predicate.strip_suffix(suffix)?)?;
            Some((senses.as_slice(), suffix))
        })
    }

    /// Two senses may each be above the other, and are then the same.
    fn at_or_above(&self, start: &[SenseId], meter: &mut Meter) -> Result<Vec<SenseId>, Limit> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut pending = start.to_vec();
        while let Some(id) = pending.pop() {
            meter.spend(2)?;
            if seen.insert(id) {
                found.push(id);
                pending.extend(&self.sense(id).parents);
            }
        }
        Ok(found)
    }
}

impl Link {
    /// The links in a fixed order, without an exclusion that would leave a predicate true of nothing:
    /// a girl is a child in one sense and an adult in another.
    pub(super) fn consistent(mut links: Vec<Link>) -> impl Iterator<Item = Link> {
        links.sort_unstable();
        let (exclusions, implications): (Vec<Link>, Vec<Link>) =
            links.into_iter().partition(|link| link.excludes);
        let is_safe = |link: &Link| {
            let below = at_or_below(&link.from, &implications);
            below.is_disjoint(&at_or_below(&link.to, &implications))
        };
        let exclusions: Vec<Link> = exclusions.into_iter().filter(is_safe).collect();
        implications.into_iter().chain(exclusions)
    }

    /// The axiom, for two predicates of this type.
    pub(super) fn axiom(&self, ty: &Type) -> Formula {
        let places: Vec<&Type> = ty.arguments().collect();
        let atom = |name: &SmolStr| {
            let variables = (0..places.len() as u32).rev().map(Formula::variable);
            variables.fold(Formula::constant(name.clone(), ty.clone()), Formula::apply)
        };
        let consequence = if self.excludes {
            Formula::negation(atom(&self.to))
        } else {
            atom(&self.to)
        };
        let body = Formula::connect(Connective::Implies, atom(&self.from), consequence);
        places.into_iter().rfold(body, |body, place| {
            Formula::bind(Binder::ForAll, place.variable_name(), place.clone(), body)
        })
    }
}

/// A predicate, and those that imply it by any chain of these links.
fn at_or_below<'a>(top: &'a str, implications: &'a [Link]) -> FxHashSet<&'a str> {
    let mut found = FxHashSet::default();
    let mut pending = vec![top];
    while let Some(predicate) = pending.pop() {
        if found.insert(predicate) {
            let links = implications.iter().filter(|link| link.to == predicate);
            pending.extend(links.map(|link| link.from.as_str()));
        }
    }
    found
}
