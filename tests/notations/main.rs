//! The notations of LFG and HPSG, and the two grammars that are written in them.

#[path = "../common/mod.rs"]
mod common;

mod annotations;
mod distance;
mod hpsg;
mod lfg;
mod principles;
mod unification;

use tacg::{Grammar, Meaning};

/// The first reading, or why there is none. It must not be a limit.
fn outcome(grammar: &Grammar, sentence: &str) -> Result<Meaning, String> {
    let parse = grammar
        .prove(sentence)
        .map_err(|rejection| match rejection {
            tacg::Rejection::Underivable { .. } => rejection.to_string(),
            other => panic!("{sentence}: {other}"),
        })?;
    let mut readings = parse.readings();
    match readings.next() {
        Some(reading) => Ok(reading
            .unwrap_or_else(|limit| panic!("{sentence}: {limit}"))
            .meaning),
        None => Err(readings
            .failure()
            .expect("a failure has a reason")
            .to_owned()),
    }
}

#[track_caller]
fn fails(grammar: &Grammar, sentence: &str, because: &str) {
    let reason = outcome(grammar, sentence).expect_err(sentence);
    assert!(reason.contains(because), "{sentence}: {reason}");
}

#[track_caller]
fn refused(text: &str, because: &str) {
    let error = Grammar::parse(text).expect_err(text).to_string();
    assert!(error.contains(because), "{text}: {error}");
}

/// The value at the end of a path of attributes, which have spaces between them.
#[track_caller]
fn at(meaning: &Meaning, path: &str) -> Meaning {
    let step = |value: Meaning, label| {
        value
            .get(label)
            .unwrap_or_else(|| panic!("no {label} in {value}"))
    };
    path.split(' ').fold(meaning.clone(), step)
}

/// What is at the end of a path in the first reading.
#[track_caller]
fn value(grammar: &Grammar, sentence: &str, path: &str) -> String {
    at(
        &outcome(grammar, sentence).unwrap_or_else(|reason| panic!("{sentence}: {reason}")),
        path,
    )
    .to_string()
}

/// The sentences that are one word away from this one: a word dropped, put in, replaced or swapped.
fn neighbours<'a>(sentence: &'a str, vocabulary: &[&'a str]) -> Vec<Vec<&'a str>> {
    let words: Vec<&str> = sentence.split(' ').collect();
    let mut all = Vec::new();
    for at in 0..=words.len() {
        let (before, after) = words.split_at(at);
        all.extend(
            vocabulary
                .iter()
                .map(|word| [before, &[word], after].concat()),
        );
        if let [_, rest @ ..] = after {
            all.push([before, rest].concat());
            all.extend(
                vocabulary
                    .iter()
                    .map(|word| [before, &[word], rest].concat()),
            );
        }
        if let [first, second, rest @ ..] = after {
            all.push([before, &[second, first], rest].concat());
        }
    }
    all
}
