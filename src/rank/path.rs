//! The cheapest ways to cut a text into words, by the costs of words and of neighbours.

use std::ops::Range;

use super::scene::{Focus, Scales, Scene, Word};
use crate::grammar::Tables;
use crate::grammar::ranking::{FUNCTION, Occasion, Ranking, Weights};
use crate::lattice::{Edge, Lattice};

/// A lattice's edges, with those that look alike from outside taken as one word.
pub(super) struct Candidates {
    /// The boundary, then the words in the order of `from`, then the boundary again.
    pub(super) scene: Scene,
    /// By word: an edge that it stands for, and that edge's own cost.
    pub(super) samples: Vec<(u32, f32)>,
    /// By edge: its word, unless a cheaper entry of the same word, tag and category hides it.
    pub(super) words: Vec<Option<u32>>,
    /// By vertex: the words that end there.
    arriving: Vec<Vec<u32>>,
}

/// What each word and each pair of neighbours costs.
pub(super) struct Prices {
    words: Vec<f32>,
    /// By word: its part of `pairs`.
    ranges: Vec<Range<usize>>,
    /// The word before, and the cost of the two together.
    pairs: Vec<(u32, f32)>,
}

impl Candidates {
    /// A bound on the steps of finding and pricing them: each edge is set beside each that it meets.
    pub(super) fn work(ranking: &Ranking, lattice: &Lattice) -> usize {
        let mut arriving = vec![1; usize::from(lattice.end()) + 1];
        lattice
            .edges
            .iter()
            .for_each(|edge| arriving[usize::from(edge.to)] += 1);
        let tables = |occasion: Occasion| 1 + ranking.stages[occasion as usize].templates.len();
        let work = |edge: &Edge| {
            tables(Occasion::Word)
                + tables(Occasion::Neighbours) * arriving[usize::from(edge.from)]
                + arriving[usize::from(edge.to)]
        };
        lattice.edges.iter().map(work).sum()
    }

    pub(super) fn new(grammar: &Tables, ranking: &Ranking, lattice: &Lattice) -> Candidates {
        let text: Vec<char> = lattice.text.chars().collect();
        let (mut words, mut samples) = (vec![Word::boundary(ranking)], vec![(0, 0.0)]);
        let mut of_edges = Vec::with_capacity(lattice.edges.len());
        for parallel in lattice
            .edges
            .chunk_by(|one, other| (one.from, one.to) == (other.from, other.to))
        {
            let first = words.len();
            for (index, edge) in parallel.iter().enumerate() {
                let word = Word::of_edge(ranking, edge, &text).outwardly();
                let lexeme = &grammar.lexemes[edge.lexeme as usize];
                let hides = |(position, other): (usize, &Edge)| {
                    let rival = &grammar.lexemes[other.lexeme as usize];
                    (rival.cost, position) < (lexeme.cost, index)
                        && rival.category.category == lexeme.category.category
                        && rival.category.features == lexeme.category.features
                        && ranking.lexemes[other.lexeme as usize].tag
                            == ranking.lexemes[edge.lexeme as usize].tag
                        && other.word == edge.word
                };
                if !word.is(FUNCTION) && parallel.iter().enumerate().any(hides) {
                    of_edges.push(None);
                } else if let Some(same) =
                    (first..words.len()).find(|same| words[*same].traits == word.traits)
                {
                    words[same].groups |= word.groups;
                    of_edges.push(Some(same as u32));
                } else {
                    samples.push((of_edges.len() as u32, lexeme.cost as f32));
                    of_edges.push(Some(words.len() as u32));
                    words.push(word);
                }
            }
        }
        let mut arriving = vec![Vec::new(); usize::from(lattice.end()) + 1];
        words
            .iter()
            .zip(0..)
            .for_each(|(word, number)| arriving[usize::from(word.to)].push(number));
        words.push(Word {
            from: lattice.end(),
            ..Word::boundary(ranking)
        });
        samples.push((0, 0.0));
        Candidates {
            scene: Scene::new(ranking, words, Vec::new()),
            samples,
            words: of_edges,
            arriving,
        }
    }

    /// A word is not priced beside one whose best way in is `hopeless` dearer than a rival's.
    pub(super) fn prices(&self, ranking: &Ranking, weights: &Weights, hopeless: f32) -> Prices {
        let count = self.scene.words.len();
        let mut scales = Scales::new(ranking, &self.scene);
        let mut cost =
            |occasion, word, before| scales.cost(weights, Focus::new(occasion, word, before));
        let mut prices = Prices {
            words: vec![0.0; count],
            ranges: vec![0..0; count],
            pairs: Vec::new(),
        };
        let mut forward = vec![0.0; count];
        for (index, word) in self.scene.words.iter().enumerate().skip(1) {
            let arriving = &self.arriving[usize::from(word.from)];
            let least = arriving
                .iter()
                .map(|before| forward[*before as usize])
                .fold(f32::INFINITY, f32::min);
            let (start, mut best) = (prices.pairs.len(), f32::INFINITY);
            for &before in arriving
                .iter()
                .filter(|before| forward[**before as usize] <= least + hopeless)
            {
                let pair = cost(Occasion::Neighbours, index as u32, before);
                prices.pairs.push((before, pair));
                best = best.min(forward[before as usize] + pair);
            }
            prices.ranges[index] = start..prices.pairs.len();
            prices.words[index] = self.samples[index].1 + cost(Occasion::Word, index as u32, 0);
            forward[index] = best + prices.words[index];
        }
        prices
    }
}

impl Prices {
    /// By word: the least cost of a path up to and including it, and the word before on that path.
    fn forward(&self, extra: impl Fn(usize) -> f32) -> Vec<(f32, u32)> {
        let mut best = vec![(0.0, 0); self.words.len()];
        for word in 1..self.words.len() {
            let ways = self.pairs[self.ranges[word].clone()].iter();
            let ways = ways.map(|&(before, pair)| (best[before as usize].0 + pair, before));
            let (cost, before) = ways
                .min_by(|one, other| one.0.total_cmp(&other.0))
                .unwrap_or((f32::INFINITY, 0));
            best[word] = (cost + self.words[word] + extra(word), before);
        }
        best
    }

    /// The cheapest path, with both boundaries, when each word costs `extra` more.
    pub(super) fn cheapest(&self, extra: impl Fn(usize) -> f32) -> Vec<u32> {
        let best = self.forward(extra);
        let back = |word: &u32| (*word != 0).then(|| best[*word as usize].1);
        let mut path: Vec<u32> =
            std::iter::successors(Some(self.words.len() as u32 - 1), back).collect();
        path.reverse();
        path
    }

    /// What a path costs.
    pub(super) fn of(&self, path: &[u32]) -> f32 {
        let step = |pair: &[u32]| {
            let ways = &self.pairs[self.ranges[pair[1] as usize].clone()];
            self.words[pair[1] as usize]
                + ways
                    .iter()
                    .find(|(before, _)| *before == pair[0])
                    .map_or(0.0, |(_, cost)| *cost)
        };
        path.windows(2).map(step).sum()
    }

    /// By word: how much dearer the best path through it is than the best of all.
    pub(super) fn regrets(&self) -> Vec<f32> {
        let (forward, last) = (self.forward(|_| 0.0), self.words.len() - 1);
        let mut backward = vec![f32::INFINITY; last + 1];
        backward[last] = 0.0;
        for word in (1..=last).rev() {
            for &(before, pair) in &self.pairs[self.ranges[word].clone()] {
                let through = backward[word] + self.words[word] + pair;
                backward[before as usize] = backward[before as usize].min(through);
            }
        }
        forward
            .iter()
            .zip(backward)
            .map(|((cost, _), rest)| cost + rest - forward[last].0)
            .collect()
    }
}
