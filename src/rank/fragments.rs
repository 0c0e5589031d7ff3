//! For a sentence with no whole proof: the cheapest row of stretches that do prove the goal.

use std::iter::successors;
use std::ops::Range;

use super::cuts::Narrowed;
use super::hypergraph::PhraseId;
use crate::base::sort::StableSort;
use crate::lattice::Vertex;

/// What a fragment costs, and what each letter costs that is in none. Both outweigh any rows.
const FRAGMENT: f32 = 2_000.0;
const LEFT_OUT: f32 = 1_500.0;

/// A stretch that proves the goal.
pub(super) struct Fragment {
    pub(super) vertices: Range<Vertex>,
    pub(super) root: PhraseId,
    pub(super) cost: f32,
}

/// The cheapest way to a vertex.
#[derive(Clone, Copy)]
struct Arrival {
    cost: f32,
    from: usize,
    /// `None` if a word was left out.
    fragment: Option<PhraseId>,
}

/// The roots of the best row, in the order of the text.
pub(super) fn cheapest_row(words: &Narrowed, mut fragments: Vec<Fragment>) -> Vec<PhraseId> {
    fragments.stable_sort_by_key(|fragment| fragment.vertices.start);
    let mut fragments = fragments.into_iter().peekable();
    let end = usize::from(words.lattice.end());
    let unreached = Arrival {
        cost: f32::INFINITY,
        from: 0,
        fragment: None,
    };
    let mut best = vec![unreached; end + 1];
    best[0].cost = 0.0;
    for vertex in 0..words.lattice.end() {
        let from = usize::from(vertex);
        let mut arrive = |to: Vertex, cost: f32, fragment| {
            let cost = best[from].cost + cost;
            if cost < best[usize::from(to)].cost {
                best[usize::from(to)] = Arrival {
                    cost,
                    from,
                    fragment,
                };
            }
        };
        for (number, edge) in words.lattice.leaving(vertex) {
            let cost = words.costs[number as usize] + LEFT_OUT * edge.span.len() as f32;
            arrive(edge.to, cost, None);
        }
        while let Some(next) = fragments.next_if(|it| it.vertices.start == vertex) {
            arrive(next.vertices.end, FRAGMENT + next.cost, Some(next.root));
        }
    }
    let vertices = successors(Some(end), |vertex| {
        (*vertex > 0).then(|| best[*vertex].from)
    });
    let mut row: Vec<PhraseId> = vertices.filter_map(|it| best[it].fragment).collect();
    row.reverse();
    row
}
