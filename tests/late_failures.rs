//! A failure above an ambiguous phrase is found once, and not once for each meaning of the phrase.

use tacg::api::{self, EvalOptions, Evaluation, Verdict};
use tacg::{Grammar, Loader};

const PHRASES: &str = " in the park with a dog";

fn bundled(name: &str) -> Grammar {
    Loader::new().grammar(name).load().unwrap()
}

fn eval(grammar: &Grammar, sentence: &str) -> Evaluation {
    api::eval(grammar, sentence, &EvalOptions::default())
}

#[test]
fn a_marker_fails_above_fourteen_prepositional_phrases() {
    let english = bundled("english");
    for (start, marker) in [
        ("The chair likes the man", "animate"),
        ("The chair thinks that Tom likes the man", "animate"),
        ("Tom drinks the man", "liquid"),
    ] {
        let heading = eval(&english, &format!("{start}{}", PHRASES.repeat(7))).heading;
        assert_eq!(heading.verdict, Verdict::Anomalous, "{start}");
        let reason = heading.reason.unwrap();
        assert!(reason.contains(&format!("the marker {marker}")), "{reason}");
    }
}

#[test]
fn a_dear_reading_is_found_behind_countless_cheap_failures() {
    let text = include_str!("cases/montague.tacg").to_owned()
        + r"
no : s\s = \[a: b]. c
perhaps : s\s = \[a: b]. c
perhaps : s\s = \p. maybe(p) @ 3";
    let grammar = Grammar::parse(&text).unwrap();
    let clause = format!("Hanako saw the man{}", " with the woman".repeat(16));
    let failed = eval(&grammar, &format!("{clause} no"));
    assert_eq!(failed.heading.verdict, Verdict::Anomalous);
    let dear = eval(&grammar, &format!("{clause} perhaps"));
    assert_eq!(dear.heading.verdict, Verdict::Meaningful);
    assert_eq!(dear.readings[0].cost, 3);
}

#[test]
fn explain_names_a_late_failure() {
    let sentence = format!("The chair likes the man{}", PHRASES.repeat(7));
    let explained = api::explain(&bundled("english"), &sentence, &Default::default()).to_string();
    assert!(explained.contains("anomalous"), "{explained}");
    assert!(explained.contains("animate"), "{explained}");
}

#[test]
fn six_causative_passives_have_one_preferred_reading() {
    let sentence = format!("ウナギを食べ{}たい", "させられ".repeat(6));
    let answer = eval(&bundled("jpsg"), &sentence);
    assert_eq!(answer.heading.verdict, Verdict::Meaningful);
    assert_eq!(answer.readings.len(), 1);
    let meaning = answer.readings[0].meaning.to_string();
    assert_eq!(meaning.matches("voice: causative").count(), 6);
    assert_eq!(meaning.matches("voice: passive").count(), 6);
}
