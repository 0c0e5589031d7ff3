//! In a ranked grammar, proofs are evaluated one at a time, the best first. This is the way from
//! each to the next.

use rustc_hash::FxHashSet;

use super::formula::Denotation;
use super::proved::Proved;
use super::stream::Found;
use crate::base::budget::{Limit, Meter};
use crate::logic::Formula;

/// After this many proofs in a row with no new reading, the rest are evaluated together. One failure
/// may be shared by exponentially many proofs, and only the packed forest finds it once.
const PATIENCE: usize = 512;

/// How far the readings of a ranked grammar have got.
#[derive(Default)]
pub(super) struct RunnersUp {
    /// The meanings that have been given, as JSON.
    given: FxHashSet<String>,
    /// In a grammar with `:=`, the formulas in their place.
    formulas: FxHashSet<Formula>,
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
    /// Notes a reading, and says whether no better proof has given it.
    pub(super) fn is_new(&mut self, found: &Found, meter: &mut Meter) -> Result<bool, Limit> {
        let (is_new, bytes) = match &found.formula {
            Some(formula) => (
                self.formulas.insert(formula.clone()),
                Denotation::bytes_of(formula),
            ),
            None => {
                let json = found.meaning.json();
                (self.given.insert(json.to_string()), json.len())
            }
        };
        if is_new {
            meter.keep(bytes)?;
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
        if next.is_none() && self.is_pruned && self.given.is_empty() && self.formulas.is_empty() {
            return Err(Limit::Beam);
        }
        Ok(next)
    }
}
