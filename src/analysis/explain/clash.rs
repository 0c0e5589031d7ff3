//! Clashes of features: finds the proof that has the fewest, and the two words behind each.

use super::Effort;
use super::replay::Replay;
use super::scene::{Origin, Scene};
use crate::base::budget::Meter;
use crate::prover::{Tree, near_proofs};

/// A sentence with more clashes than this is wrong in some other way.
const TOLERANCE: u32 = 3;
/// How many of the proofs with the fewest clashes are compared.
const CANDIDATES: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Side {
    pub(super) origin: Origin,
    pub(super) value: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Clash {
    /// The attributes that lead to it, the outermost first.
    pub(super) path: Vec<String>,
    /// In the order of the sentence.
    pub(super) sides: [Side; 2],
}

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

    /// What it is a clash of.
    pub(super) fn attribute(&self) -> String {
        if self.path.is_empty() {
            "features".to_owned()
        } else {
            self.path.join(".")
        }
    }

    pub(super) fn summary(&self) -> String {
        let [left, right] =
            self.sides
                .each_ref()
                .map(|Side { origin, value }| match origin.mention() {
                    Some(mention) => {
                        format!("{origin} (column {}) has {value}", mention.span.start + 1)
                    }
                    None => format!("{origin} has {value}"),
                });
        format!("a clash of {}: {left}, but {right}", self.attribute())
    }
}

/// The clashes of the likeliest proof among those that have the fewest.
pub(super) fn clashes(scene: &Scene<'_>, effort: &mut Effort) -> Vec<Clash> {
    let Scene {
        grammar, lattice, ..
    } = *scene;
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
                let mut clashes = Replay::new(scene, &tree).clashes(meter)?;
                clashes.sort_by_key(|clash| {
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
