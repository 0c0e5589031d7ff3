//! The largest pieces of an underivable sentence that have proofs.

use std::collections::BTreeMap;

use super::answer::Piece;
use super::effort::Effort;
use super::locator::Locator;
use crate::base::text::shorten;
use crate::category::{Category, Shape};
use crate::grammar::Tables;
use crate::lattice::{Edge, Vertex};
use crate::prover::{Phrase, phrases};

/// How many categories are given for a piece.
const CATEGORIES: usize = 3;

/// A piece, and the vertices at its ends.
pub(super) struct PlacedPiece {
    pub(super) from: Vertex,
    pub(super) to: Vertex,
    pub(super) piece: Piece,
}

/// By category, how many basic categories it has.
pub(super) fn sizes(grammar: &Tables) -> Vec<u32> {
    let mut sizes: Vec<u32> = Vec::with_capacity(grammar.categories.len());
    for number in 0..grammar.categories.len() as u32 {
        sizes.push(match grammar.categories.shape(Category(number)) {
            Shape::Basic(_) => 1,
            Shape::Compound(compound) => compound
                .parts()
                .iter()
                .fold(0, |sum, part| sizes[part.index()].saturating_add(sum)),
            Shape::Choice(parts) => parts
                .iter()
                .fold(0, |sum, part| sizes[part.index()].saturating_add(sum)),
        });
    }
    sizes
}

/// A category that some words have a proof of. The cheapest, and then the simplest, sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Analysis {
    cost: u64,
    size: u32,
    category: Category,
}

/// A way to cover the words before a vertex with pieces. The better one sorts first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cover {
    /// Two for each piece, and one more if it begins inside a written word.
    breaks: u64,
    cost: u64,
    size: u64,
    /// Where its last piece begins.
    last: Vertex,
}

/// The fewest pieces that cover the sentence; among such covers, the cheapest and the simplest.
pub(super) fn pieces(locator: &Locator<'_>, phrases: &[Phrase]) -> Vec<PlacedPiece> {
    let lattice = locator.lattice;
    let stretches = analyses(locator.grammar, phrases);
    let mut best = vec![None; usize::from(lattice.end()) + 1];
    best[0] = Some(Cover::default());
    for ((from, to), analyses) in &stretches {
        let Some(before) = best[usize::from(*from)] else {
            continue;
        };
        let splits = !locator.is_boundary(
            lattice
                .leaving(*from)
                .next()
                .map_or(0, |(_, edge)| edge.span.start),
        );
        let cover = Cover {
            breaks: before.breaks + 2 + u64::from(splits),
            cost: before.cost + analyses[0].cost,
            size: before.size + u64::from(analyses[0].size),
            last: *from,
        };
        let known = &mut best[usize::from(*to)];
        *known = Some(known.map_or(cover, |known| cover.min(known)));
    }
    let mut pieces = Vec::new();
    let mut to = lattice.end();
    while let Some(Cover { last: from, .. }) = best[usize::from(to)].filter(|_| to > 0) {
        let categories = shown(locator.grammar, &stretches[&(from, to)]);
        let piece = Piece {
            words: locator.phrase(from, to),
            categories,
        };
        pieces.push(PlacedPiece { from, to, piece });
        to = from;
    }
    pieces.reverse();
    pieces
}

/// The words, and the phrases that have proofs.
pub(super) fn proved_phrases(locator: &Locator<'_>, effort: &mut Effort) -> Vec<Phrase> {
    let Locator {
        grammar, lattice, ..
    } = *locator;
    let word = |edge: &Edge| {
        let lexeme = &grammar.lexemes[edge.lexeme];
        Phrase {
            from: edge.from,
            to: edge.to,
            category: lexeme.category.category,
            cost: lexeme.cost.into(),
        }
    };
    let mut found: Vec<Phrase> = lattice.edges.iter().map(word).collect();
    effort.spend(2, |meter| phrases(grammar, lattice, meter, &mut found));
    found
}

/// By the vertices at their ends, the analyses of the phrases, in their order.
fn analyses(grammar: &Tables, phrases: &[Phrase]) -> BTreeMap<(Vertex, Vertex), Vec<Analysis>> {
    let sizes = sizes(grammar);
    let mut stretches = BTreeMap::<_, Vec<_>>::new();
    for Phrase {
        from,
        to,
        category,
        cost,
    } in phrases.iter().copied()
    {
        stretches.entry((from, to)).or_default().push(Analysis {
            cost,
            size: sizes[category.index()],
            category,
        });
    }
    stretches
        .values_mut()
        .for_each(|analyses| analyses.sort_unstable());
    stretches
}

/// The first few different categories. A choice is shown only if it comes first.
fn shown(grammar: &Tables, analyses: &[Analysis]) -> Vec<String> {
    let mut categories: Vec<String> = Vec::new();
    for Analysis { category, .. } in analyses {
        let is_choice = matches!(grammar.categories.shape(*category), Shape::Choice(_));
        if categories.len() < CATEGORIES && (!is_choice || categories.is_empty()) {
            let text = shorten(&grammar.show(*category), 80).into_owned();
            if !categories.contains(&text) {
                categories.push(text);
            }
        }
    }
    categories
}

/// The cheapest way to cut the pieces into words.
pub(super) fn path<'a>(locator: &Locator<'a>, pieces: &[PlacedPiece]) -> Vec<&'a Edge> {
    let mut best: Vec<Option<(u64, Option<&Edge>)>> =
        vec![None; usize::from(locator.lattice.end()) + 1];
    best[0] = Some((0, None));
    for edge in &locator.lattice.edges {
        let piece = &pieces[pieces.partition_point(|piece| piece.to <= edge.from)];
        let Some((before, _)) = best[usize::from(edge.from)].filter(|_| edge.to <= piece.to) else {
            continue;
        };
        let weight = before + 1 + u64::from(locator.grammar.lexemes.cost(edge.lexeme));
        if best[usize::from(edge.to)].is_none_or(|(known, _)| weight < known) {
            best[usize::from(edge.to)] = Some((weight, Some(edge)));
        }
    }
    let into = |vertex: Vertex| best[usize::from(vertex)].and_then(|(_, edge)| edge);
    let mut path: Vec<&Edge> =
        std::iter::successors(into(locator.lattice.end()), |edge| into(edge.from)).collect();
    path.reverse();
    path
}
