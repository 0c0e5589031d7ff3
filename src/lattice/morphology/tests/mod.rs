mod english;
mod japanese;
mod round_trip;
mod rules;

use super::Analysis;
use crate::grammar::Grammar;

const ENGLISH: &str = include_str!("../../../../tests/spelling/english.tacg");
const STEMS: &str = include_str!("conjugation.tacg");

fn grammar(text: &str) -> Grammar {
    Grammar::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// The analyses of a word as they print, sorted.
fn analyses(grammar: &Grammar, word: &str) -> Vec<String> {
    let mut all: Vec<_> = grammar
        .analyse(word)
        .unwrap()
        .iter()
        .map(|analysis| analysis.to_string())
        .collect();
    all.sort();
    all
}

/// The spellings of `a+b+c`.
fn spellings(grammar: &Grammar, row: &str) -> Vec<String> {
    grammar
        .generate(&row.split('+').collect::<Vec<_>>())
        .unwrap()
}

/// The morphemes' dictionary forms in each analysis, as `a+b+c`.
fn rows(grammar: &Grammar, word: &str) -> Vec<String> {
    let row = |analysis: Analysis| {
        analysis
            .morphemes()
            .map(|one| one.word().to_owned())
            .collect::<Vec<_>>()
            .join("+")
    };
    grammar.analyse(word).unwrap().iter().map(row).collect()
}

const NONE: [&str; 0] = [];
