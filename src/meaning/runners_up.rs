//! In a ranked grammar, proofs are evaluated one at a time, the best first. This is the way from
//! each to the next.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::proved::Proved;
use super::value::Meaning;
use crate::base::budget::{Limit, Meter};
use crate::grammar::Shared;
use crate::rank::{Best, Order};

/// After this many proofs in a row with no new reading, the rest are evaluated together. One failure
/// may be shared by exponentially many proofs, and only the packed forest finds it once.
const PATIENCE: usize = 512;

/// Where a proof stands in the order. What comes after it is kept here once it has been asked for,
/// so that readings can borrow it.
pub(crate) struct Standing {
    order: Arc<Order>,
    place: Best,
    next: OnceLock<Option<Box<Proved>>>,
    /// All the proofs, in no order.
    packed: OnceLock<Box<Proved>>,
}

impl Drop for Standing {
    /// A long chain would overflow the stack if each link dropped the next.
    fn drop(&mut self) {
        let mut next = self.next.take().flatten();
        while let Some(mut proved) = next {
            next = proved.standing.as_mut().and_then(|it| it.next.take()?);
        }
    }
}

impl Proved {
    /// The best proof of one stretch of the text.
    pub(crate) fn best(
        grammar: &Shared,
        order: Arc<Order>,
        stretch: usize,
        meter: &mut Meter,
    ) -> Result<Proved, Limit> {
        let best = Proved::ranked(grammar, order, Best { stretch, rank: 0 }, meter)?;
        Ok(best.expect("a stretch has a proof"))
    }

    fn ranked(
        grammar: &Shared,
        order: Arc<Order>,
        place: Best,
        meter: &mut Meter,
    ) -> Result<Option<Proved>, Limit> {
        let Some((forest, root)) = order.proof(place, meter)? else {
            return Ok(None);
        };
        let mut proved = Proved::new(grammar, order.lattice().clone(), forest, root, meter)?;
        proved.standing = Some(Standing {
            order,
            place,
            next: OnceLock::new(),
            packed: OnceLock::new(),
        });
        Ok(Some(proved))
    }

    /// The order that this proof is one of.
    pub(crate) fn order(&self) -> Option<&Order> {
        Some(&self.standing.as_ref()?.order)
    }

    /// Whether a phrase's dearer values may be passed over, as only a beam allows.
    pub(super) fn is_greedy(&self) -> bool {
        let ranking = self.grammar.ranking.as_ref();
        self.counts.of(self.root) == 1.into() && ranking.is_some_and(|it| it.beam.is_some())
    }
}

impl Standing {
    /// The nth best proof, as if there were no others.
    pub(super) fn nth(
        &self,
        grammar: &Shared,
        rank: usize,
        meter: &mut Meter,
    ) -> Result<Option<Proved>, Limit> {
        let place = Best { rank, ..self.place };
        let mut found = Proved::ranked(grammar, self.order.clone(), place, meter)?;
        if let Some(proved) = &mut found {
            proved.standing = None;
        }
        Ok(found)
    }

    fn next(&self, grammar: &Shared, meter: &mut Meter) -> Result<Option<&Proved>, Limit> {
        if let Some(known) = self.next.get() {
            return Ok(known.as_deref());
        }
        let place = Best {
            rank: self.place.rank + 1,
            ..self.place
        };
        let next = Proved::ranked(grammar, self.order.clone(), place, meter)?;
        Ok(self.next.get_or_init(|| next.map(Box::new)).as_deref())
    }

    fn packed(&self, grammar: &Shared, meter: &mut Meter) -> Result<&Proved, Limit> {
        if let Some(known) = self.packed.get() {
            return Ok(known);
        }
        let (forest, root) = self.order.unordered(self.place.stretch);
        let lattice = self.order.lattice().clone();
        let packed = Proved::new(grammar, lattice, forest.clone(), root, meter)?;
        Ok(self.packed.get_or_init(|| Box::new(packed)))
    }
}

/// How far the readings of a ranked grammar have got.
#[derive(Default)]
pub(super) struct RunnersUp {
    /// The meanings that have been given, as JSON.
    given: FxHashSet<String>,
    /// The proofs since the last that gave one.
    fruitless: usize,
    /// Whether a beam has cut off any word or proof.
    is_pruned: bool,
    /// That of the proof in hand. It is 0 again once all are evaluated together.
    pub(super) rank: usize,
    /// Why the best proof has no reading.
    pub(super) failure: Option<String>,
}

impl RunnersUp {
    /// Notes a meaning, and says whether no better proof has given it.
    pub(super) fn is_new(&mut self, meaning: &Meaning, meter: &mut Meter) -> Result<bool, Limit> {
        let json = meaning.json();
        let is_new = !self.given.contains(&*json);
        if is_new {
            meter.keep(json.len())?;
            self.given.insert(json.into_owned());
            self.fruitless = 0;
        }
        Ok(is_new)
    }

    /// What to evaluate when `proved` has no more readings. If there has been no reading at all, a
    /// beam may have cut one off, so that is a limit and not the end.
    pub(super) fn after<'a>(
        &mut self,
        proved: &'a Proved,
        meter: &mut Meter,
    ) -> Result<Option<&'a Proved>, Limit> {
        self.fruitless += 1;
        let mut next = None;
        if let Some(standing) = &proved.standing {
            self.is_pruned = standing.order.is_pruned();
            next = if self.fruitless > PATIENCE {
                Some(standing.packed(&proved.grammar, meter)?)
            } else {
                standing.next(&proved.grammar, meter)?
            };
        }
        self.rank = next
            .and_then(|it| it.standing.as_ref())
            .map_or(0, |it| it.place.rank);
        if next.is_none() && self.is_pruned && self.given.is_empty() {
            return Err(Limit::Beam);
        }
        Ok(next)
    }
}
