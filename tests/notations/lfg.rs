//! `lexicon/lfg` beyond its suites: against a recognizer of its own, and on long sentences.

use tacg::Grammar;

use crate::{at, fails, neighbours, outcome};

const WORDS: [&str; 15] = [
    "a",
    "the",
    "girl",
    "baby",
    "toys",
    "to",
    "go",
    "went",
    "hand",
    "handed",
    "persuade",
    "persuaded",
    "promise",
    "promised",
    "toy",
];

fn noun_phrase<'a, 'b>(words: &'a [&'b str]) -> Option<&'a [&'b str]> {
    match words {
        ["a" | "the", "girl" | "baby" | "toy", rest @ ..]
        | ["the", "toys", rest @ ..]
        | ["toys", rest @ ..] => Some(rest),
        _ => None,
    }
}

fn is_verb_phrase(words: &[&str], past: bool) -> bool {
    let [verb, rest @ ..] = words else {
        return false;
    };
    match (*verb, past, noun_phrase(rest)) {
        ("went", true, _) | ("go", false, _) => rest.is_empty(),
        ("handed", true, Some(rest)) | ("hand", false, Some(rest)) => {
            noun_phrase(rest.strip_prefix(&["to"]).unwrap_or(rest)).is_some_and(<[_]>::is_empty)
        }
        ("persuaded" | "promised", true, Some(["to", rest @ ..]))
        | ("persuade" | "promise", false, Some(["to", rest @ ..])) => is_verb_phrase(rest, false),
        _ => false,
    }
}

#[test]
fn it_agrees_with_a_recognizer_one_word_away_from_good_sentences() {
    let lfg = Grammar::load("lfg").unwrap();
    for sentence in [
        "a girl went",
        "a girl handed the baby toys",
        "toys persuaded the baby to hand a toy to the girl",
        "a girl promised toys to persuade the baby to go",
    ] {
        for words in neighbours(sentence, &WORDS) {
            let found = outcome(&lfg, &words.join(" "));
            let is_good = noun_phrase(&words).is_some_and(|rest| is_verb_phrase(rest, true));
            assert_eq!(found.is_ok(), is_good, "{words:?}: {found:?}");
        }
    }
}

#[test]
fn control_goes_to_any_depth() {
    let lfg = Grammar::load("lfg").unwrap();
    let clauses = [
        ("persuade", "girl"),
        ("promise", "baby"),
        ("promise", "toy"),
        ("persuade", "baby"),
        ("persuade", "toy"),
    ];
    let chain = || clauses.iter().cycle().take(60);
    let middle: String = chain()
        .map(|(verb, noun)| format!(" to {verb} the {noun}"))
        .collect();
    let sentence = |verb: &str, end: &str| format!("a toy {verb} a baby{middle} to {end}");

    let meaning = outcome(&lfg, &sentence("promised", "go")).unwrap();
    let mut clause = at(&meaning, "f-structure vcomp");
    let mut subject = "toy";
    for (verb, noun) in chain() {
        assert_eq!(at(&clause, "subj pred").to_string(), subject);
        subject = if *verb == "persuade" { noun } else { subject };
        clause = at(&clause, "vcomp");
    }
    assert_eq!(at(&clause, "pred").to_string(), "go(subj)");

    fails(&lfg, &sentence("promised", "hand a toy"), "completeness");
    fails(&lfg, &sentence("promised", "go a toy"), "coherence");
    fails(
        &lfg,
        &sentence("promised", "hand toys a babies"),
        "uniqueness",
    );
    fails(&lfg, &sentence("promise", "go"), "(↑ tense)");
    let question = outcome(
        &lfg,
        &format!("what did {}", sentence("promise", "hand to a girl")),
    )
    .unwrap();
    assert_eq!(
        at(
            &question,
            &format!("f-structure {}obj pred", "vcomp ".repeat(61))
        )
        .to_string(),
        "what"
    );
}
