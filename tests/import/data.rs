//! NLTK's large grammars, against the counts that come with them.

use std::path::PathBuf;

use tacg::Grammar;

use crate::common::{grammar, tacg};
use crate::count;

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("TACG_DATA").expect("TACG_DATA is not set"))
        .join("nltk")
        .join(name)
}

fn imported(name: &str) -> String {
    let output = tacg(&["import", "nltk", path(name).to_str().unwrap()], "");
    assert_eq!(output.status, 0, "{}", output.stderr);
    output.stdout
}

fn sentences(name: &str) -> Vec<(u64, String)> {
    let text: String = std::fs::read(path(name))
        .unwrap()
        .into_iter()
        .map(char::from)
        .collect();
    let lines = text.lines().filter_map(|line| line.split_once(':'));
    lines
        .filter_map(|(count, sentence)| Some((count.trim().parse().ok()?, sentence.to_owned())))
        .collect()
}

/// The sentences, by number, whose count is not the one listed, each with the count found.
fn differences(grammar: &Grammar, sentences: &[(u64, String)]) -> Vec<(usize, u64)> {
    let counts = sentences
        .iter()
        .map(|(_, sentence)| count(grammar, sentence))
        .enumerate();
    counts
        .filter(|(number, found)| sentences[*number].0 != *found)
        .collect()
}

#[test]
#[ignore = "needs TACG_DATA"]
fn atis() {
    let sentences = sentences("atis_sentences.txt");
    assert_eq!(sentences.len(), 98);
    assert_eq!(differences(&grammar(&imported("atis.cfg")), &sentences), []);
}

/// Three listed counts are not those of the grammar as it is distributed, and NLTK finds what tacg
/// does. The checker accepts each of these proofs, so there are no fewer. The chart for slashes,
/// which predicts nothing and looks nowhere ahead, finds no more.
#[test]
#[ignore = "needs TACG_DATA"]
fn alvey() {
    let (text, sentences) = (imported("alvey.fcfg"), sentences("alvey_sentences.txt"));
    let (alvey, by_nltk) = (grammar(&text), [(212, 375), (224, 360), (228, 62)]);
    assert_eq!(sentences.len(), 229);
    assert_eq!(differences(&alvey, &sentences), by_nltk);
    let with_slash = grammar(&format!("{text}\nthe : unused/unused"));
    for (number, trees) in by_nltk {
        let sentence = &sentences[number].1;
        assert_eq!(
            alvey.prove(sentence).unwrap().proofs().count() as u64,
            trees
        );
        assert_eq!(count(&with_slash, sentence), trees);
    }
}
