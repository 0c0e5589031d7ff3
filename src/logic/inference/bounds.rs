//! Keeping models finite. `∀x. ∃y. like(x, y)` asks for a new entity for each old one, so a term of
//! a late generation is assumed to equal an earlier one. When such assumptions are all that stands
//! in the way of a model, one is given up, and the domain grows by one.

use super::circuit::SortId;
use super::ground::{Generation, Ground, TermId};
use super::sat::Literal;

/// Terms up to this generation are not bounded.
pub(super) const FREE_GENERATIONS: Generation = 2;

#[derive(Default)]
pub(super) struct Bounds {
    /// The terms that are not bounded.
    free: Vec<TermId>,
    /// Each bounded term, with a literal that is true if it equals none of the free terms.
    bounded: Vec<(TermId, Literal)>,
    /// How many of the ground's terms have been seen.
    seen: usize,
    has_bounded: bool,
}

impl Bounds {
    /// Whether any term has ever been bounded.
    pub(super) fn have_mattered(&self) -> bool {
        self.has_bounded
    }

    pub(super) fn assumptions(&self) -> impl Iterator<Item = Literal> {
        self.bounded.iter().map(|(_, is_new)| !*is_new)
    }

    /// Bounds the late terms among those made since the last call.
    pub(super) fn update(&mut self, ground: &mut Ground) {
        for term in ground.terms_from(self.seen) {
            let sort = ground.term(term).sort;
            if sort == SortId::NUMBER {
                continue;
            }
            let earlier: Vec<TermId> = self
                .free
                .iter()
                .copied()
                .filter(|free| ground.term(*free).sort == sort)
                .collect();
            if ground.term(term).generation <= FREE_GENERATIONS || earlier.is_empty() {
                self.free.push(term);
                continue;
            }
            let is_new = ground.switch();
            let mut clause: Vec<Literal> = earlier
                .into_iter()
                .map(|free| ground.equal(free, term))
                .collect();
            clause.push(is_new);
            ground.add_lemma(term, &clause);
            self.bounded.push((term, is_new));
            self.has_bounded = true;
        }
        self.seen = ground.term_count();
    }

    /// Frees the oldest term whose bound is among these assumptions. Says whether there was one.
    pub(super) fn relax(&mut self, ground: &mut Ground, conflict: &[Literal]) -> bool {
        let in_conflict =
            (0..self.bounded.len()).filter(|index| conflict.contains(&!self.bounded[*index].1));
        let Some(oldest) =
            in_conflict.min_by_key(|index| ground.term(self.bounded[*index].0).generation)
        else {
            return false;
        };
        let (freed, is_new) = self.bounded.remove(oldest);
        ground.sat.add_clause([is_new]);
        self.free.push(freed);
        for (term, is_new) in &mut self.bounded {
            if ground.term(*term).sort == ground.term(freed).sort {
                let is_still_new = ground.switch();
                let clause = [!*is_new, ground.equal(freed, *term), is_still_new];
                ground.add_lemma(*term, &clause);
                *is_new = is_still_new;
            }
        }
        true
    }
}
