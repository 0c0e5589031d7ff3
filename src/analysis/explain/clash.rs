//! Clashes of features: finds the proof that has the fewest, and the two words behind each.

use super::answer::{Clash, Origin};
use super::effort::Effort;
use super::locator::Locator;
use super::replay::Replay;
use crate::base::budget::Meter;
use crate::base::sort::StableSort;
use crate::prover::{Tree, near_proofs};

/// A sentence with more clashes than this is wrong in some other way.
const TOLERANCE: u32 = 3;
/// How many of the proofs with the fewest clashes are compared.
const CANDIDATES: usize = 24;

impl Clash {
    pub(super) fn is_between_words(&self) -> bool {
        self.oddness() == 1
    }

    /// Two words that disagree are a likelier cause than a word that disagrees with itself, with a
    /// rule or with the goal.
    fn oddness(&self) -> usize {
        let [left, right] = &self.sides;
        let impersonal = self
            .sides
            .iter()
            .filter(|side| !matches!(side.origin, Origin::Word(..)))
            .count();
        1 + impersonal + 2 * usize::from(left.origin.mention() == right.origin.mention())
    }
}

/// The clashes of the likeliest proof among those that have the fewest.
pub(super) fn clashes(locator: &Locator<'_>, effort: &mut Effort) -> Vec<Clash> {
    let Locator {
        grammar, lattice, ..
    } = *locator;
    if !grammar.has_features() {
        return Vec::new();
    }
    let search = |meter: &mut Meter| {
        for tolerance in 1..=TOLERANCE {
            let Some(forest) = near_proofs(grammar, lattice, tolerance, meter)? else {
                continue;
            };
            let mut candidates = Vec::new();
            for (cost, tree) in Tree::cheapest(grammar, lattice, &forest, CANDIDATES, meter)? {
                let Some(replay) = Replay::new(locator, &tree) else {
                    continue;
                };
                let mut clashes = replay.clashes(meter)?;
                clashes.stable_sort_by_key(|clash| {
                    clash.sides[0].origin.mention().map(|word| word.span.start)
                });
                if !clashes.is_empty() {
                    candidates.push((
                        (cost, clashes.iter().map(Clash::oddness).sum::<usize>()),
                        clashes,
                    ));
                }
            }
            return Ok(candidates
                .into_iter()
                .min_by_key(|(rank, _)| *rank)
                .map(|(_, clashes)| clashes));
        }
        Ok(None)
    };
    effort.spend(2, search).flatten().unwrap_or_default()
}
