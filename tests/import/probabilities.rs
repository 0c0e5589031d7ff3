//! Probabilistic grammars. `.ci/checks/nltk_pcfg.py` compares random ones with NLTK.

use crate::common::readings;
use crate::{import, run};

#[test]
fn the_most_probable_tree_is_preferred() {
    for (verb, noun, attached) in [(0.4, 0.1, "VP"), (0.1, 0.4, "NP")] {
        let text = format!(
            "VP -> 'see' NP [{}] | VP PP [{verb}]\nNP -> NP PP [{noun}] | 'owls' [{}]\nPP -> 'here' [1.0]",
            1.0 - verb,
            1.0 - noun
        );
        let found = readings(&import("g.pcfg", text), "see owls here");
        assert_eq!(found.len(), 2);
        assert!(found[0].0 < found[1].0);
        let nested = format!("\"{attached}\"(\"{attached}\"(");
        assert!(found[0].1.contains(&nested), "{found:?}");
    }
}

#[test]
fn a_cycle_of_unary_productions_is_never_gone_round() {
    let text = "S -> A [.7] | S [.2] | 'a' [.1]\nA -> S [.5] | 'a' [.5]";
    let found = readings(&import("g.txt", text), "a");
    let expected = [(1_049_822, r#""S"("A"(a))"#), (2_302_585, r#""S"(a)"#)];
    assert_eq!(found, expected.map(|(cost, tree)| (cost, tree.to_owned())));
}

#[test]
fn what_nltk_would_not_use_has_a_warning() {
    let output = run("g.pcfg", "S -> 'a' [0.5]\nA -> 'a' [0.5] | [0.5]");
    assert!(
        output
            .stderr
            .contains(":1:1: the probabilities of `S` add up to 0.500")
    );
    assert!(
        output
            .stderr
            .contains(":2:1: NLTK's probabilistic parsers never use an empty")
    );
}
