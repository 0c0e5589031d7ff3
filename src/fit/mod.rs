//! Fits a grammar's `weigh` tables to labelled sentences: first those about words, then those that
//! order the proofs, and last those that are weighed in the chosen proof.

mod chosen;
mod example;
mod learner;
mod parallel;
mod proofs;
mod words;
mod write;

use rustc_hash::FxHashMap;

use crate::grammar::ranking::{Occasion, Ranking};
use crate::grammar::selector::Value;
use crate::grammar::{Grammar, Tables};
use crate::lattice::Lattice;
use example::Example;
use learner::{Fitted, Learner};
use proofs::ProvedExample;

/// The most rows about markers and attachments.
const PROOF_ROWS: usize = 70_000;

/// The passes before confidence is fitted.
const FIRST_PASSES: usize = 2;

/// One example in so many is held back at first, to see how sure the costs may be of new text.
const HELD_BACK: usize = 6;

/// Why no costs could be fitted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FitError {
    /// The grammar has no tables.
    #[error("the grammar has no `weigh` declaration, so there is nothing to fit")]
    Unranked,
    /// An example could not be read.
    #[error("line {line}: {cause}")]
    #[non_exhaustive]
    Example {
        /// Its line, from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
}

/// An example as one of the grammars cuts it.
struct CutExample<'a> {
    grammar: &'a Tables,
    ranking: &'a Ranking,
    example: &'a Example,
    lattice: Lattice,
}

/// Fits the `weigh` declarations that the grammars share, and gives their costs as the text of a
/// grammar. Each example is learnt with each grammar in turn. Costs that they have are ignored.
pub(crate) fn fit(grammars: &[Grammar], examples: &str) -> Result<String, FitError> {
    let ranked: Vec<(&Tables, &Ranking)> = grammars
        .iter()
        .filter_map(|grammar| Some((&*grammar.tables, grammar.tables.ranking.as_ref()?)))
        .collect();
    let Some(&(_, widest)) = ranked.last() else {
        return Err(FitError::Unranked);
    };
    let examples =
        example::read_all(examples).map_err(|(line, cause)| FitError::Example { line, cause })?;
    let sentences: Vec<Vec<CutExample<'_>>> = parallel::map(examples.iter(), |it| cut(&ranked, it));

    let mut names = FxHashMap::default();
    for (_, ranking) in &ranked {
        names.extend(ranking.names.clone());
    }
    for edge in sentences.iter().flatten().flat_map(|it| &it.lattice.edges) {
        names
            .entry(Value::of(&edge.word))
            .or_insert_with(|| edge.word.clone());
    }

    let words = words::fit(&sentences);
    let prove = |all: Vec<_>| {
        all.iter()
            .filter_map(|it| ProvedExample::new(it, &words.costs))
            .collect()
    };
    let proofs: Vec<Vec<ProvedExample<'_>>> = parallel::map(sentences.into_iter(), prove);
    let mut fitted = fit_proofs(widest, &variants(&proofs));
    fitted.push(words);
    Ok(write::tables(widest, &names, &fitted))
}

/// An example with each grammar that knows its words.
fn cut<'a>(ranked: &[(&'a Tables, &'a Ranking)], example: &'a Example) -> Vec<CutExample<'a>> {
    let sentence = |&(grammar, ranking): &(&'a Tables, &'a Ranking)| {
        Some(CutExample {
            grammar,
            ranking,
            example,
            lattice: Lattice::new(grammar, &example.text).ok()?,
        })
    };
    ranked.iter().filter_map(sentence).collect()
}

/// The examples that have at least one variant.
fn variants<T>(examples: &[Vec<T>]) -> Vec<&[T]> {
    let slices = examples.iter().map(Vec::as_slice);
    slices.filter(|all| !all.is_empty()).collect()
}

/// Fits every table but those about words.
fn fit_proofs(ranking: &Ranking, all: &[&[ProvedExample<'_>]]) -> Vec<Fitted> {
    let has_tables = |occasion| !ranking.stage(occasion).tables.is_empty();
    let mut first = Vec::new();
    let mut held_back = Vec::new();
    for (index, &variants) in all.iter().enumerate() {
        let is_complete = variants[0].example.predicates.is_some();
        if has_tables(Occasion::Confidence) && is_complete && index % HELD_BACK == 0 {
            held_back.push(variants);
        } else {
            first.push(variants);
        }
    }
    let mut learner = Learner::default();
    learner.learn(&first, FIRST_PASSES, ProvedExample::gradient);
    learner.average();
    let confidence = chosen::fit_confidence(&chosen::choose(&held_back, &learner.costs));
    learner.learn(&held_back, FIRST_PASSES, ProvedExample::gradient);
    learner.learn(all, 2, ProvedExample::gradient);
    learner.choose_rows(PROOF_ROWS);
    learner.learn(all, 1, ProvedExample::gradient);
    let proofs = learner.finish();

    let mut fitted = vec![confidence];
    if has_tables(Occasion::Omission) {
        fitted.push(chosen::fit_omissions(chosen::choose(all, &proofs.costs)));
    }
    fitted.push(proofs);
    fitted
}
