//! The cheapest ways to cut a text into words, by the costs of words and of neighbours.

use std::iter::successors;
use std::ops::Range;
use std::sync::Arc;

use super::LOOK_UP;
use super::context::{Context, Focus};
use super::scorer::Keys;
use super::word::{Word, WordId};
use crate::base::budget::{Limit, Meter};
use crate::grammar::Tables;
use crate::grammar::ranking::{FUNCTION, Occasion, Ranking, Weights};
use crate::lattice::{Edge, Lattice, Link, Text};

/// How far behind, in beams, a word may be and still be priced beside the next. The cost of the pair
/// may make up for some of that.
const NEIGHBOUR_BEAM: f32 = 3.0;

/// A lattice's edges, with those that look alike from outside taken as one word.
pub(crate) struct Candidates {
    /// The boundary, then the words in the order of their starts, then the boundary again.
    pub(crate) context: Context,
    text: Text,
    /// By word: the cost of its entry.
    entry_costs: Vec<f32>,
    /// By edge: its word, unless a cheaper entry hides it.
    of_edges: Vec<Option<WordId>>,
    /// By vertex: the words that end there.
    arriving: Vec<Vec<WordId>>,
}

/// What each word and each pair of neighbours costs.
pub(crate) struct Prices {
    words: Vec<f32>,
    /// By word: its part of `pairs`.
    ranges: Vec<Range<usize>>,
    /// The word before, and the cost of the two together.
    pairs: Vec<(WordId, f32)>,
}

/// A lattice whose words have been priced, ready to be narrowed to a beam.
pub(crate) struct PricedLattice<'a> {
    ranking: &'a Ranking,
    lattice: &'a Lattice,
    beam: f32,
    text: Text,
    /// By edge: how much dearer than the cheapest path the cheapest through it is. It is infinite
    /// for an edge that is hidden.
    margins: Vec<f32>,
    /// The words of the cheapest path.
    path: Vec<Word>,
}

/// The words within a beam.
pub(crate) struct Narrowed {
    pub(crate) lattice: Arc<Lattice>,
    /// A word for each edge, then one for each rule.
    pub(crate) context: Context,
    /// By edge: what it adds to the cost of a proof.
    pub(super) costs: Vec<f32>,
    /// Whether any word was left out.
    pub(crate) is_pruned: bool,
}

/// Whether another entry is cheaper, and has the same word, tag and category.
fn is_hidden(grammar: &Tables, ranking: &Ranking, edge: &Edge, parallel: &[Edge]) -> bool {
    let lexeme = &grammar.lexemes[edge.lexeme];
    let tag = |edge: &Edge| ranking.lexemes[edge.lexeme.index()].tag;
    parallel.iter().any(|other| {
        let rival = &grammar.lexemes[other.lexeme];
        rival.cost < lexeme.cost
            && rival.category.category == lexeme.category.category
            && rival.category.features == lexeme.category.features
            && tag(other) == tag(edge)
            && other.word == edge.word
    })
}

/// A bound on the steps of pricing a lattice: each edge is set beside each that it meets.
fn work(ranking: &Ranking, lattice: &Lattice) -> usize {
    let mut arriving = vec![1; usize::from(lattice.end()) + 1];
    for edge in &lattice.edges {
        arriving[usize::from(edge.to)] += 1;
    }
    let tables = |occasion| 1 + ranking.stage(occasion).tables.len();
    let look_ups = |edge: &Edge| {
        tables(Occasion::Word)
            + tables(Occasion::Neighbours) * arriving[usize::from(edge.from)]
            + arriving[usize::from(edge.to)]
    };
    LOOK_UP * lattice.edges.iter().map(look_ups).sum::<usize>()
}

impl Candidates {
    pub(crate) fn new(grammar: &Tables, ranking: &Ranking, lattice: &Lattice) -> Candidates {
        let text = Text::new(&lattice.text, &grammar.typography);
        let mut words = Vec::with_capacity(lattice.edges.len() + 2);
        words.push(Word::boundary(ranking, 0));
        let mut entry_costs = vec![0.0];
        let mut of_edges = Vec::with_capacity(lattice.edges.len());
        let is_parallel = |one: &Edge, other: &Edge| (one.from, one.to) == (other.from, other.to);
        for parallel in lattice.edges.chunk_by(is_parallel) {
            let first = words.len();
            for edge in parallel {
                let word = Word::of_edge(ranking, edge, &text).outwardly();
                let may_hide = ranking.beam.is_some() && !word.is(FUNCTION);
                if may_hide && is_hidden(grammar, ranking, edge, parallel) {
                    of_edges.push(None);
                } else if let Some(same) = words[first..].iter().position(|it| it.looks_like(&word))
                {
                    words[first + same].groups |= word.groups;
                    of_edges.push(Some(WordId::new(first + same)));
                } else {
                    entry_costs.push(grammar.lexemes.cost(edge.lexeme) as f32);
                    of_edges.push(Some(WordId::new(words.len())));
                    words.push(word);
                }
            }
        }
        let end = usize::from(lattice.end());
        let mut arriving = vec![Vec::new(); end + 1];
        for (index, word) in words.iter().enumerate() {
            arriving[word.vertices.end].push(WordId::new(index));
        }
        words.push(Word::boundary(ranking, end));
        entry_costs.push(0.0);
        Candidates {
            context: Context::of_words(words),
            text,
            entry_costs,
            of_edges,
            arriving,
        }
    }

    /// A word is not priced beside one whose best way in is over `beam` dearer than a rival's.
    pub(crate) fn prices(&self, ranking: &Ranking, weights: &Weights, beam: f32) -> Prices {
        let words = self.context.words();
        let mut keys = Keys::new(ranking, &self.context);
        let mut cost = |focus: Focus| weights.sum(keys.of(&focus));
        let mut prices = Prices {
            words: vec![0.0; words.len()],
            ranges: vec![0..0; words.len()],
            pairs: Vec::new(),
        };
        let mut forward = vec![0.0; words.len()];
        for (index, word) in words.iter().enumerate().skip(1) {
            let this = WordId::new(index);
            let arriving = &self.arriving[word.vertices.start];
            let ways_in = arriving.iter().map(|before| forward[before.index()]);
            let ceiling = beam + ways_in.fold(f32::INFINITY, f32::min);
            let start = prices.pairs.len();
            let mut best = f32::INFINITY;
            for &before in arriving {
                if forward[before.index()] <= ceiling {
                    let pair = cost(Focus::new(Occasion::Neighbours, this, before));
                    prices.pairs.push((before, pair));
                    best = best.min(forward[before.index()] + pair);
                }
            }
            prices.ranges[index] = start..prices.pairs.len();
            prices.words[index] =
                self.entry_costs[index] + cost(Focus::new(Occasion::Word, this, this));
            forward[index] = best + prices.words[index];
        }
        prices
    }
}

impl Prices {
    fn before(&self, word: usize) -> &[(WordId, f32)] {
        &self.pairs[self.ranges[word].clone()]
    }

    /// By word: the least cost of a path up to and including it, and the word before on that path.
    fn forward(&self, extra: impl Fn(WordId) -> f32) -> Vec<(f32, WordId)> {
        let mut best = vec![(0.0, WordId::default()); self.words.len()];
        for word in 1..self.words.len() {
            let mut least = (f32::INFINITY, WordId::default());
            for &(before, pair) in self.before(word) {
                let cost = best[before.index()].0 + pair;
                if cost < least.0 {
                    least = (cost, before);
                }
            }
            let own = self.words[word] + extra(WordId::new(word));
            best[word] = (least.0 + own, least.1);
        }
        best
    }

    /// The cheapest path, with both boundaries, when each word costs `extra` more.
    pub(crate) fn cheapest(&self, extra: impl Fn(WordId) -> f32) -> Vec<WordId> {
        trace_back(&self.forward(extra))
    }

    /// What a path costs.
    pub(crate) fn of(&self, path: &[WordId]) -> f32 {
        let step = |pair: &[WordId]| {
            let word = pair[1].index();
            let priced = self.before(word).iter().find(|it| it.0 == pair[0]);
            self.words[word] + priced.map_or(0.0, |(_, cost)| *cost)
        };
        path.windows(2).map(step).sum()
    }

    /// By word: how much dearer the best path through it is than the best of all.
    fn margins(&self, forward: &[(f32, WordId)]) -> Vec<f32> {
        let last = self.words.len() - 1;
        let mut backward = vec![f32::INFINITY; last + 1];
        backward[last] = 0.0;
        for word in (1..=last).rev() {
            for &(before, pair) in self.before(word) {
                let through = backward[word] + self.words[word] + pair;
                backward[before.index()] = backward[before.index()].min(through);
            }
        }
        let margin = |((cost, _), rest): (&(f32, WordId), f32)| cost + rest - forward[last].0;
        forward.iter().zip(backward).map(margin).collect()
    }
}

fn trace_back(forward: &[(f32, WordId)]) -> Vec<WordId> {
    let back = |word: &WordId| (word.index() != 0).then(|| forward[word.index()].1);
    let mut path: Vec<WordId> = successors(Some(WordId::new(forward.len() - 1)), back).collect();
    path.reverse();
    path
}

impl<'a> PricedLattice<'a> {
    pub(crate) fn new(
        grammar: &Tables,
        ranking: &'a Ranking,
        weights: &Weights,
        lattice: &'a Lattice,
        beam: f32,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        meter.spend(work(ranking, lattice))?;
        let candidates = Candidates::new(grammar, ranking, lattice);
        let prices = candidates.prices(ranking, weights, NEIGHBOUR_BEAM * beam);
        let forward = prices.forward(|_| 0.0);
        let margins = prices.margins(&forward);
        let margin = |word: &Option<WordId>| word.map_or(f32::INFINITY, |it| margins[it.index()]);
        let path = trace_back(&forward);
        let inner = path[1..path.len() - 1].iter();
        let path = inner
            .map(|word| candidates.context[*word].clone())
            .collect();
        Ok(PricedLattice {
            ranking,
            lattice,
            beam,
            text: candidates.text,
            margins: candidates.of_edges.iter().map(margin).collect(),
            path,
        })
    }

    /// The words that lie on a path at most `beam` dearer than the cheapest.
    pub(crate) fn narrowed(&self) -> Result<Narrowed, Limit> {
        let PricedLattice {
            ranking,
            lattice,
            beam,
            ..
        } = *self;
        let end = usize::from(lattice.end());
        let all = lattice.edges.iter().zip(self.margins.iter().copied());
        let kept: Vec<(&Edge, f32)> = all.filter(|(_, margin)| *margin <= beam).collect();

        // Each word of a dear stretch has the margin of the whole stretch. Taking off the margins of
        // the vertices between them counts it once.
        let mut of_vertices = vec![f32::INFINITY; end + 1];
        of_vertices[end] = 0.0;
        for (edge, margin) in &kept {
            let least = &mut of_vertices[usize::from(edge.from)];
            *least = least.min(*margin);
        }
        let cost = |(edge, margin): &(&Edge, f32)| {
            margin - (of_vertices[usize::from(edge.from)] + of_vertices[usize::from(edge.to)]) / 2.0
        };

        let room = kept.len() + ranking.rules.len() + self.path.len() + 1;
        let mut words = Vec::with_capacity(room);
        let mut links = Vec::with_capacity(kept.len());
        for (edge, _) in &kept {
            words.push(Word::of_edge(ranking, edge, &self.text));
            links.push(Link {
                from: edge.from.into(),
                to: edge.to.into(),
                lexeme: edge.lexeme,
                word: edge.word.clone(),
                span: edge.span.clone(),
            });
        }
        words.extend(ranking.rules.iter().map(Word::of_label));
        Ok(Narrowed {
            lattice: Arc::new(Lattice::join(&lattice.text, links, end)?),
            context: Context::with_path(words, &self.path, Word::boundary(ranking, end)),
            costs: kept.iter().map(cost).collect(),
            is_pruned: kept.len() < lattice.edges.len(),
        })
    }
}
