//! Fits the costs of words and of neighbours.
//!
//! Each example teaches with two paths: the cheapest that agrees best with its words, and the one
//! that is most wrong for its cost.

use super::learner::{Fitted, Gradient, Learner, StepSize};
use super::{CutExample, parallel, variants};
use crate::grammar::ranking::{Occasion, Ranking, Weights};
use crate::rank::{Candidates, Focus, WordId};

/// How much dearer a path should be for each unit of loss.
const MARGIN: f32 = 100.0;
/// A margin so wide that only the labels decide, and costs break ties.
const INSISTENCE: f32 = 2_000.0;
/// The most that one example may change a cost.
const LARGEST_STEP: f32 = 8.0;
const ROWS: usize = 14_000;

struct LabelledLattice<'a> {
    ranking: &'a Ranking,
    candidates: Candidates,
    /// By word.
    losses: Vec<f32>,
}

pub(super) fn fit(sentences: &[Vec<CutExample<'_>>]) -> Fitted {
    let labelled: Vec<Vec<LabelledLattice<'_>>> = parallel::map(sentences.iter(), |all| {
        all.iter().filter_map(LabelledLattice::new).collect()
    });
    let examples = variants(&labelled);
    let mut learner = Learner::sequential();
    learner.learn(&examples, 3, LabelledLattice::gradient);
    learner.choose_rows(ROWS);
    learner.learn(&examples, 3, LabelledLattice::gradient);
    learner.finish()
}

impl<'a> LabelledLattice<'a> {
    fn new(sentence: &CutExample<'a>) -> Option<Self> {
        if !sentence.example.has_words() {
            return None;
        }
        let candidates = Candidates::new(sentence.grammar, sentence.ranking, &sentence.lattice);
        let words = candidates.context.words();
        let mut losses = vec![0.0; words.len()];
        // The first and the last are the boundaries.
        for index in 1..words.len() - 1 {
            losses[index] = sentence.example.word_loss(&words[index]);
        }
        Some(LabelledLattice {
            ranking: sentence.ranking,
            candidates,
            losses,
        })
    }

    fn gradient<'s>(&'s self, costs: &Weights) -> Option<Gradient<'s>> {
        let prices = self.candidates.prices(self.ranking, costs, f32::INFINITY);
        let loss = |word: WordId| self.losses[word.index()];
        let right = prices.cheapest(|word| INSISTENCE * loss(word));
        let wrong = prices.cheapest(|word| -MARGIN * loss(word));
        let worth = |path: &[WordId]| {
            prices.of(path) - MARGIN * path.iter().copied().map(loss).sum::<f32>()
        };
        let shortfall = worth(&right) - worth(&wrong);
        if shortfall <= 1.0 {
            return None;
        }
        let mut counts = Vec::new();
        for (path, count) in [(right, -1.0), (wrong, 1.0)] {
            for pair in path.windows(2) {
                counts.push((Focus::new(Occasion::Word, pair[1], pair[1]), count));
                counts.push((Focus::new(Occasion::Neighbours, pair[1], pair[0]), count));
            }
        }
        Some(Gradient {
            ranking: self.ranking,
            context: &self.candidates.context,
            counts,
            step: StepSize::PassiveAggressive {
                shortfall,
                most: LARGEST_STEP,
            },
        })
    }
}
