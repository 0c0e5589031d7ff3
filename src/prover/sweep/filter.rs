//! Which phrases a sweep need not build. With rules alone, a rule is begun only if what stands
//! before can use its mother and the next word can go on with it (Moore, *Improved Left-Corner
//! Chart Parsing for Large Context-Free Grammars*).

use fixedbitset::FixedBitSet;

use crate::base::budget::{Limit, Meter};
use crate::category::Category;
use crate::grammar::Tables;
use crate::grammar::rules::Dot;
use crate::lattice::{Lattice, Vertex};

pub(in crate::prover) enum Filter<'a> {
    /// Lets every phrase through.
    Open,
    /// Only for words whose categories are all basic.
    LeftCorner {
        grammar: &'a Tables,
        /// The categories that can start with a word that leaves the vertex in hand.
        ahead: FixedBitSet,
        /// By vertex, the categories that are of use if they start there.
        predicted: Vec<FixedBitSet>,
    },
}

impl<'a> Filter<'a> {
    /// For the proofs of `goal` from all the words.
    pub(in crate::prover) fn left_corner(
        grammar: &'a Tables,
        lattice: &Lattice,
        goal: Category,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        let vertices = usize::from(lattice.end()) + 1;
        let none = FixedBitSet::with_capacity(grammar.categories.len());
        meter.keep((vertices + 1) * (32 + none.len() / 8))?;
        let mut filter = Filter::LeftCorner {
            grammar,
            predicted: vec![none.clone(); vertices],
            ahead: none,
        };
        filter.predict(goal, 0);
        Ok(filter)
    }

    /// Moves on to a vertex.
    pub(super) fn look_ahead(
        &mut self,
        lattice: &Lattice,
        vertex: Vertex,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let Filter::LeftCorner { grammar, ahead, .. } = self else {
            return Ok(());
        };
        ahead.clear();
        for (_, edge) in lattice.leaving(vertex) {
            meter.spend(1 + ahead.len() / 256)?;
            grammar
                .rules
                .above
                .include(grammar.lexemes.category(edge.lexeme).category, ahead);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn predict(&mut self, category: Category, from: Vertex) {
        if let Filter::LeftCorner {
            grammar, predicted, ..
        } = self
        {
            grammar
                .rules
                .below
                .include(category, &mut predicted[usize::from(from)]);
        }
    }

    #[inline]
    pub(super) fn is_predicted(&self, category: Category, from: Vertex) -> bool {
        let Filter::LeftCorner { predicted, .. } = self else {
            return true;
        };
        predicted[usize::from(from)].contains(category.index())
    }

    #[inline]
    pub(super) fn is_ahead(&self, category: Category) -> bool {
        let Filter::LeftCorner { ahead, .. } = self else {
            return true;
        };
        ahead.contains(category.index())
    }

    #[inline]
    pub(super) fn is_of_use(&self, dot: &Dot, from: Vertex) -> bool {
        dot.mothers
            .iter()
            .any(|mother| self.is_predicted(*mother, from))
    }

    #[inline]
    pub(super) fn can_go_on(&self, dot: &Dot) -> bool {
        !dot.complete.is_empty()
            || dot
                .next
                .iter()
                .any(|(daughter, _)| self.is_ahead(*daughter))
    }
}
