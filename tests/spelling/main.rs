//! Spelling rules, morphemes and unknown words, through the public API.

#[path = "../common/mod.rs"]
mod common;
mod english;
mod japanese;
mod refusals;
mod round_trip;
mod rules;
mod sentences;

use common::grammar;
use tacg::Grammar;

/// The analyses of a word as they print, sorted.
fn analyses(grammar: &Grammar, word: &str) -> Vec<String> {
    let mut all: Vec<_> = grammar.analyse(word).unwrap().map(|analysis| analysis.to_string()).collect();
    all.sort();
    all
}

/// The spellings of `a+b+c`.
fn spellings(grammar: &Grammar, row: &str) -> Vec<String> {
    grammar.generate(&row.split('+').collect::<Vec<_>>()).unwrap()
}

/// The morphemes' dictionary forms in each analysis, as `a+b+c`.
fn rows(grammar: &Grammar, word: &str) -> Vec<String> {
    let row = |analysis: tacg::Analysis| {
        analysis.morphemes.iter().map(|one| one.word()).collect::<Vec<_>>().join("+")
    };
    grammar.analyse(word).unwrap().map(row).collect()
}

const NONE: [&str; 0] = [];
