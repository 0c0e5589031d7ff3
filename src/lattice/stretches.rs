//! Words with gaps, such as `picked … up`. Each stretch that is not empty is an edge of its own, with
//! the word's lexeme. The first of them stands for the word in a proof, and holds the whole word; a
//! later one holds only its own text. In a sequent, every stretch has the name of its assumption.

use smallvec::SmallVec;

use super::{Edge, Lattice};
use crate::category::stretches;
use crate::grammar::Tables;

/// The part of a word between two of its gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stretch<'a> {
    Empty,
    /// The edge that stands for the word.
    First,
    /// An edge with the same lexeme and this text.
    Later(&'a str),
}

impl Lattice {
    /// The stretches of the word that an edge stands for; `None` if the edge is a later stretch.
    pub(crate) fn stretches<'a>(
        &'a self,
        grammar: &Tables,
        edge: &'a Edge,
    ) -> Option<SmallVec<[Stretch<'a>; 3]>> {
        let category = grammar.lexemes.category(edge.lexeme).category;
        let gaps = grammar.categories.gaps(category);
        let mut all = SmallVec::new();
        if gaps == 0 {
            all.push(Stretch::First);
        } else if self.is_sequent {
            let before = usize::from(edge.from).checked_sub(1);
            if before.is_some_and(|before| self.edges[before].lexeme == edge.lexeme) {
                return None;
            }
            all.push(Stretch::First);
            all.resize(gaps + 1, Stretch::Later(&edge.word));
        } else {
            for text in stretches(&edge.word) {
                all.push(match text {
                    "" => Stretch::Empty,
                    _ if all.contains(&Stretch::First) => Stretch::Later(text),
                    _ => Stretch::First,
                });
            }
        }
        (all.len() == gaps + 1).then_some(all)
    }

    /// Whether a gap stays open before an edge, as it does within an assumption of a sequent.
    pub(crate) fn has_gap_before(&self, grammar: &Tables, edge: &Edge) -> bool {
        self.is_sequent && self.stretches(grammar, edge).is_none()
    }
}
