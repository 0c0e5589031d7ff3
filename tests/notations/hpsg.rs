//! `lexicon/hpsg` beyond its suites: whole paradigms, and long sentences.

use tacg::Grammar;

use crate::{at, fails, outcome};

/// A noun phrase: whether it is third person singular, and whether it can be a subject and an object.
const PHRASES: [(&str, bool, bool, bool); 22] = [
    ("I", false, true, false),
    ("me", false, false, true),
    ("we", false, true, false),
    ("us", false, false, true),
    ("you", false, true, true),
    ("he", true, true, false),
    ("him", true, false, true),
    ("she", true, true, false),
    ("her", true, false, true),
    ("it", true, true, true),
    ("they", false, true, false),
    ("them", false, false, true),
    ("a dog", true, true, true),
    ("our pretty gift", true, true, true),
    ("your books", false, true, true),
    ("pretty dogs", false, true, true),
    ("the book which they read", true, true, true),
    ("its dogs which run", false, true, true),
    ("dog", true, false, false),
    ("pretty book", true, false, false),
    ("a gifts", false, false, false),
    ("my", false, false, false),
];

/// A verb: how many objects it takes, and whether it goes with the third singular and with the rest.
const VERBS: [(&str, usize, bool, bool); 12] = [
    ("runs", 0, true, false),
    ("run", 0, false, true),
    ("ran", 0, true, true),
    ("running", 0, false, false),
    ("reads", 1, true, false),
    ("read", 1, true, true),
    ("reading", 1, false, false),
    ("gives", 2, true, false),
    ("give", 2, false, true),
    ("gave", 2, true, true),
    ("given", 2, false, false),
    ("giving", 2, false, false),
];

#[test]
fn every_subject_meets_every_verb_with_every_number_of_objects() {
    let hpsg = Grammar::load("hpsg").unwrap();
    for (subject, third, can_lead, _) in PHRASES {
        for (verb, wanted, with_third, with_others) in VERBS {
            for objects in 0..=3 {
                let sentence = format!("{subject} {verb}{}", " the gift".repeat(objects));
                let is_good =
                    can_lead && objects == wanted && if third { with_third } else { with_others };
                assert_eq!(outcome(&hpsg, &sentence).is_ok(), is_good, "{sentence}");
            }
        }
    }
}

#[test]
fn every_phrase_is_tried_as_each_object() {
    let hpsg = Grammar::load("hpsg").unwrap();
    for (object, _, _, can_follow) in PHRASES {
        for sentence in ["he reads _", "he gives _ a gift", "he gives him _"]
            .map(|frame| frame.replace('_', object))
        {
            assert_eq!(outcome(&hpsg, &sentence).is_ok(), can_follow, "{sentence}");
        }
    }
}

#[test]
fn long_sentences_with_millions_of_parses_get_a_verdict() {
    let hpsg = Grammar::load("hpsg").unwrap();
    let object = format!("a dog{}", " which reads a pretty book".repeat(15));
    let sign = outcome(&hpsg, &format!("he gives her {object}")).unwrap();
    assert_eq!(at(&sign, "PHON").items().count(), 80);
    fails(&hpsg, &format!("they gives her {object}"), "at NUM");
    fails(&hpsg, &format!("him reads {object}"), "at CASE");
    fails(&hpsg, &format!("he gives {object}"), "");
}
