//! The paths of a lattice: which vertices lie between two others, and bounds on the counts of basic
//! categories along the way.

use super::rows::Rows;
use crate::base::budget::{Limit, Meter};
use crate::grammar::Tables;
use crate::grammar::balance::Balance;
use crate::lattice::{Lattice, Vertex};

pub(super) struct Paths {
    /// Rows `2 * vertex` and `2 * vertex + 1`: the vertices that it reaches and that reach it.
    reach: Rows,
    /// By vertex, bounds on all the words before it; none if they are too large to trust.
    before: Option<Vec<Balance>>,
    largest_count: usize,
}

impl Paths {
    pub(super) fn new(
        grammar: &Tables,
        lattice: &Lattice,
        meter: &mut Meter,
    ) -> Result<Paths, Limit> {
        let vertices = usize::from(lattice.end()) + 1;
        let mut reach = Rows::new(2 * vertices, vertices, meter)?;
        meter.spend(lattice.edges.len() * reach.width.div_ceil(8))?;
        for (forward, backward) in lattice.edges.iter().zip(lattice.edges.iter().rev()) {
            for (side, vertex, neighbour) in [
                (0, backward.from, backward.to),
                (1, forward.to, forward.from),
            ] {
                let row = 2 * usize::from(vertex) + side;
                reach.insert(row, neighbour.into());
                reach.include(row, 2 * usize::from(neighbour) + side);
            }
        }
        let before = prefix_sums(grammar, lattice);
        let largest = before.iter().flatten().map(|sum| sum.largest_count()).max();
        Ok(Paths {
            reach,
            before,
            largest_count: 2 * largest.unwrap_or(0),
        })
    }

    /// Whether one or more words lead from one vertex to another.
    #[inline]
    pub(super) fn connects(&self, from: Vertex, to: Vertex) -> bool {
        self.reach.has(2 * usize::from(from), to.into())
    }

    /// Of the 64 vertices from `64 * word` on, those on a path between two others.
    #[inline]
    pub(super) fn between(&self, from: Vertex, to: Vertex, word: usize) -> u64 {
        self.reach.word(2 * usize::from(from), word)
            & self.reach.word(2 * usize::from(to) + 1, word)
    }

    /// Bounds on the counts of any path between two vertices, if they are known.
    #[inline]
    pub(super) fn balance(&self, from: Vertex, to: Vertex) -> Option<Balance> {
        let before = self.before.as_ref()?;
        Some(before[usize::from(to)].since(before[usize::from(from)]))
    }

    /// No [balance](Paths::balance) has a count larger than this.
    pub(super) fn largest_count(&self) -> usize {
        self.largest_count
    }
}

/// Shortest and longest paths, lane by lane, so that their differences bound any path between
/// two vertices.
fn prefix_sums(grammar: &Tables, lattice: &Lattice) -> Option<Vec<Balance>> {
    let mut before = vec![None; usize::from(lattice.end()) + 1];
    before[0] = Some(Balance::default());
    for edge in &lattice.edges {
        let category = grammar.lexemes.category(edge.lexeme).category;
        let mut sum = before[usize::from(edge.from)]?;
        // A word with gaps counts once, at its first stretch.
        if grammar.categories.gaps(category) == 0 || lattice.stretches(grammar, edge).is_some() {
            sum = sum + grammar.balances.of(category);
        }
        let known = &mut before[usize::from(edge.to)];
        *known = Some(known.map_or(sum, |known: Balance| known.or(sum)));
    }
    before
        .into_iter()
        .map(|sum| sum.filter(|sum| grammar.balances.is_trusted() && sum.is_trusted()))
        .collect()
}
