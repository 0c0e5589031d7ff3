//! Fits a grammar's `weigh` tables to labelled sentences.
//!
//! The labels do not give a proof, only what it should agree with. So each example teaches with
//! two analyses: the cheapest that agrees best, and the one that is most wrong for its cost.

mod example;
mod learner;

use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::path::Candidates;
use super::scene::Focus;
use super::viterbi::Viterbi;
use super::{Attempt, attempt};
use crate::base::budget::{Budget, Meter};
use crate::base::text::{Error, read_file};
use crate::feature::quote;
use crate::grammar::ranking::{Occasion, Ranking, Weights};
use crate::grammar::selector::Value;
use crate::grammar::{Grammar, Tables};
use crate::lattice::Lattice;
use example::Example;
use learner::{Lesson, Plan, Row, learn};

/// How much dearer an analysis should be for each unit of loss.
const MARGIN: f32 = 100.0;
/// A margin so wide that only the labels decide, and costs break ties.
const INSISTENCE: f32 = 2_000.0;

const WORDS: Plan = Plan {
    passes: [2, 3],
    rows: 12_000,
    step: 8.0,
};
const TREES: Plan = Plan {
    passes: [2, 3],
    rows: 16_000,
    step: 2.0,
};

/// An example as one of the grammars cuts it.
struct Sentence<'a> {
    grammar: &'a Tables,
    ranking: &'a Ranking,
    example: &'a Example,
    lattice: Lattice,
}

/// Fits the `weigh` declarations that the grammars share, and gives their costs as the text of a
/// grammar. Each example is learnt once with each grammar. Costs that they have already are ignored.
pub(crate) fn fit(grammars: &[Grammar], examples: &Path) -> Result<String, Error> {
    let examples = read(examples)?;
    let ranked = grammars
        .iter()
        .filter_map(|grammar| Some((&*grammar.tables, grammar.tables.ranking.as_ref()?)));
    let ranked: Vec<(&Tables, &Ranking)> = ranked.collect();
    let mut sentences = Vec::new();
    for &(grammar, ranking) in &ranked {
        let cut = |example: &'_ Example| Lattice::new(grammar, &example.text).ok();
        sentences.extend(examples.iter().filter_map(|example| {
            Some(Sentence {
                grammar,
                ranking,
                example,
                lattice: cut(example)?,
            })
        }));
    }
    let mut rows = fit_words(&sentences);
    let weights = rows.iter().map(|(key, (_, cost))| (*key, *cost)).collect();
    rows.extend(fit_trees(&sentences, &weights));
    Ok(write(&ranked, &sentences, rows))
}

fn read(path: &Path) -> Result<Vec<Example>, Error> {
    let text = read_file(path)?;
    let refusal = |cause: String| Error::Read {
        path: path.into(),
        cause: std::io::Error::other(cause),
    };
    let lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let example = |(line, number): (_, u32)| {
        Example::read(line).map_err(|cause| refusal(format!("line {number}: {cause}")))
    };
    lines.map(example).collect()
}

fn fit_words(sentences: &[Sentence<'_>]) -> FxHashMap<u64, (Row, f32)> {
    let labelled = sentences
        .iter()
        .filter(|sentence| sentence.example.has_words());
    let prepared = labelled.map(|sentence| {
        let candidates = Candidates::new(sentence.grammar, sentence.ranking, &sentence.lattice);
        let loss = |(word, (edge, _)): (_, &(u32, f32))| {
            sentence
                .example
                .word_loss(word, &sentence.lattice.edges[*edge as usize].span)
        };
        let mut losses: Vec<f32> = candidates
            .scene
            .words
            .iter()
            .zip(&candidates.samples)
            .map(loss)
            .collect();
        losses.pop();
        losses[0] = 0.0;
        losses.push(0.0);
        (sentence.ranking, candidates, losses)
    });
    let prepared: Vec<_> = prepared.collect();
    learn(
        &prepared,
        &WORDS,
        |(ranking, candidates, losses), weights| {
            let prices = candidates.prices(ranking, weights, f32::INFINITY);
            let [good, bad] =
                [INSISTENCE, -MARGIN].map(|scale| prices.cheapest(|word| scale * losses[word]));
            let worth = |path: &[u32]| {
                prices.of(path)
                    - MARGIN * path.iter().map(|word| losses[*word as usize]).sum::<f32>()
            };
            let shortfall = worth(&good) - worth(&bad);
            let foci = |path: Vec<u32>| {
                let both = |pair: &[u32]| {
                    [
                        Focus::new(Occasion::Word, pair[1], 0),
                        Focus::new(Occasion::Neighbours, pair[1], pair[0]),
                    ]
                };
                path.windows(2).flat_map(both).collect()
            };
            (shortfall > 1.0).then(|| Lesson {
                ranking,
                scene: &candidates.scene,
                good: foci(good),
                bad: foci(bad),
                shortfall,
            })
        },
    )
}

fn fit_trees(sentences: &[Sentence<'_>], words: &Weights) -> FxHashMap<u64, (Row, f32)> {
    let budget = Budget::default().with_memory(16 << 20);
    let prepared = sentences.iter().filter_map(|sentence| {
        let meter = &mut Meter::new(budget);
        let attempt = attempt(
            sentence.grammar,
            sentence.ranking,
            words,
            &sentence.lattice,
            meter,
        )
        .ok()?;
        Some((sentence, attempt.whole?, attempt))
    });
    let prepared: Vec<_> = prepared.collect();
    learn(
        &prepared,
        &TREES,
        |(
            sentence,
            root,
            Attempt {
                lattice, rivals, ..
            },
        ),
         weights| {
            let loss = |focus: Focus| {
                let [dependent, head] =
                    [focus.other, focus.main].map(|word| &lattice.edges[word as usize].span);
                let (example, word) = (sentence.example, |word: u32| {
                    &rivals.scene.words[word as usize]
                });
                let misread = if example.has_words() {
                    example
                        .word_loss(word(focus.other), dependent)
                        .clamp(0.0, 0.5)
                } else {
                    0.0
                };
                misread + example.attachment_loss(dependent.start, head.start, word(focus.marker))
            };
            let analyse = |scale: f32| {
                let mut meter = Meter::new(Budget::default());
                let mut viterbi = Viterbi::new(
                    sentence.grammar,
                    sentence.ranking,
                    weights,
                    rivals,
                    |focus| scale * loss(focus),
                    &mut meter,
                );
                let (pick, cost) = viterbi.best(*root).ok()??;
                let foci = viterbi.foci(pick);
                let loss: f32 = foci
                    .iter()
                    .filter(|focus| focus.occasion == Occasion::Attachment)
                    .map(|focus| loss(*focus))
                    .sum();
                Some((foci, cost - (scale + MARGIN) * loss))
            };
            let ((good, hoped), (bad, feared)) = (analyse(INSISTENCE)?, analyse(-MARGIN)?);
            let shortfall = hoped - feared;
            (shortfall > 1.0).then_some(Lesson {
                ranking: sentence.ranking,
                scene: &rivals.scene,
                good,
                bad,
                shortfall,
            })
        },
    )
}

fn write(
    ranked: &[(&Tables, &Ranking)],
    sentences: &[Sentence<'_>],
    rows: FxHashMap<u64, (Row, f32)>,
) -> String {
    let mut names: FxHashMap<Value, SmolStr> = ranked
        .iter()
        .flat_map(|(_, ranking)| ranking.names.clone())
        .collect();
    let edges = sentences
        .iter()
        .flat_map(|sentence| &sentence.lattice.edges);
    names.extend(edges.map(|edge| (Value::of(&edge.word), edge.word.clone())));
    let name = |value: &Value| match (
        names.get(value),
        u32::try_from(value.0).ok().and_then(char::from_u32),
    ) {
        (Some(name), _) => quote(name).into_owned(),
        (None, letter) => {
            quote(&String::from_iter(letter.filter(|letter| *letter != '\0'))).into_owned()
        }
    };
    let mut tables: FxHashMap<u64, Vec<String>> = FxHashMap::default();
    for (row, cost) in rows.into_values() {
        let values: Vec<String> = row.values.iter().map(name).collect();
        tables
            .entry(row.template)
            .or_default()
            .push(format!("  {} {cost}\n", values.join(" ")));
    }
    let mut text =
        "% Written by `tacg fit`. Each row has a value for each selector, and then its cost.\n"
            .to_owned();
    for template in ranked
        .iter()
        .flat_map(|(_, ranking)| &ranking.stages)
        .flat_map(|stage| &stage.templates)
    {
        if let Some(mut rows) = tables.remove(&template.key) {
            rows.sort();
            _ = write!(text, "\nweigh {}\n{}", template.text, rows.concat());
        }
    }
    text
}
