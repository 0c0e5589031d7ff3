//! `rule` declarations: by example here, and against a naive parser in `random`.

#[path = "../common/mod.rs"]
mod common;
mod random;

use std::fmt::Write;

use common::{grammar, readings};
use tacg::{Budget, Grammar, Limit, Rejection};

fn count(grammar: &Grammar, sentence: &str) -> String {
    match grammar.prove(sentence) {
        Ok(parse) => parse.count().to_string(),
        Err(Rejection::Underivable { .. }) => "0".to_owned(),
        Err(other) => panic!("{sentence}: {other}"),
    }
}

fn limit(grammar: &Grammar, sentence: &str) -> Limit {
    match grammar.prove_within(sentence, Budget::default().with_steps(1_000_000)) {
        Err(Rejection::Limit(limit)) => limit,
        other => panic!("{sentence}: {other:?}"),
    }
}

#[test]
fn a_rule_without_a_meaning_builds_a_tree() {
    let grammar = grammar("rule s -> np vp\nrule vp -> v np\nkim, sam : np\nsees : v");
    assert_eq!(
        readings(&grammar, "kim sees sam"),
        [(0, "s(kim, vp(sees, sam))".to_owned())]
    );
    assert_eq!(count(&grammar, "kim sam sees"), "0");
}

#[test]
fn bracketings_are_counted_by_the_catalan_numbers() {
    let grammar = grammar("rule s -> s s\na : s");
    assert_eq!(count(&grammar, &"a ".repeat(5)), "14");
    assert_eq!(count(&grammar, &"a ".repeat(41)), "2622127042276492108820");
}

#[test]
fn recursion_on_either_side_takes_long_sentences() {
    assert_eq!(
        count(
            &grammar("rule s -> s a\nb : s\na : a"),
            &format!("b{}", " a".repeat(5_000))
        ),
        "1"
    );
    assert_eq!(
        count(
            &grammar("rule s -> a s\nb : s\na : a"),
            &format!("{}b", "a ".repeat(5_000))
        ),
        "1"
    );
    let indirect = grammar("rule s -> t a\nrule t -> s b\nc : s\na : a\nb : b");
    assert_eq!(count(&indirect, "c b a b a"), "1");
    assert_eq!(count(&indirect, "c b a b"), "0");
}

#[test]
fn features_are_shared_across_a_rule() {
    let grammar = grammar(
        "rule s -> np[num: N] vp[num: N]
rule np[num: N] -> det[num: N] n[num: N]
the : det
these : det[num: pl]
dog : n[num: sg]
sheep : n[num: sg | pl]
bleats : vp[num: sg]
bleat : vp[num: pl]",
    );
    for (sentence, proofs) in [
        ("the dog bleats", "1"),
        ("the sheep bleat", "1"),
        ("these sheep bleats", "0"),
        ("these dog bleat", "0"),
    ] {
        assert_eq!(count(&grammar, sentence), proofs, "{sentence}");
    }
    let reason = grammar.prove("the dog bleat").unwrap_err().to_string();
    assert!(
        ["num", "sg", "pl"].iter().all(|part| reason.contains(part)),
        "{reason}"
    );
}

#[test]
fn sorts_in_features_meet() {
    let grammar = grammar(
        "sort dog, cat < animal\nsort stone
rule s -> n[is: animal] v
rule s -> n[is: plain] v v
rex : n[is: dog]\nflint : n[is: stone]\nit : n[is: plain]\nruns : v",
    );
    for (sentence, proofs) in [
        ("rex runs", "1"),
        ("flint runs", "0"),
        ("it runs", "0"),
        ("it runs runs", "1"),
    ] {
        assert_eq!(count(&grammar, sentence), proofs, "{sentence}");
    }
}

#[test]
fn costs_rank_the_readings() {
    let grammar = grammar(
        r"rule s -> a b = \x y. dear(x, y) @ 5
rule s -> a c = \x y. cheap(x, y) @ 1
rule c -> b = \y. y @ 2
a : a @ 10
b : b",
    );
    assert_eq!(
        readings(&grammar, "a b"),
        [
            (13, "cheap(a, b)".to_owned()),
            (15, "dear(a, b)".to_owned())
        ]
    );
}

#[test]
fn a_cycle_of_unary_rules_is_a_limit_only_where_it_is_used() {
    for slash in ["", "\nnever : s/s"] {
        let grammar = grammar(&format!(
            "rule a -> b\nrule b -> a\nrule s -> a c\nx : a;s\ny : s\nz : a\nc : c{slash}"
        ));
        assert_eq!(limit(&grammar, "z c"), Limit::Cycle);
        assert_eq!(count(&grammar, "x"), "1");
        assert_eq!(count(&grammar, "y"), "1");
    }
    assert_eq!(limit(&grammar("rule s -> s\nx : s"), "x"), Limit::Cycle);
}

#[test]
fn features_can_end_a_cycle_or_grow_for_ever() {
    assert_eq!(
        count(&grammar("rule s[bar: 1] -> s[bar: 0]\nx : s[bar: 0]"), "x"),
        "2"
    );
    assert_eq!(
        limit(
            &grammar("rule s[n: next(N)] -> s[n: N]\nx : s[n: zero]"),
            "x"
        ),
        Limit::Steps
    );
}

#[test]
fn rules_and_slashes_feed_each_other() {
    let grammar = grammar(
        r"rule np -> det n
rule s -> np vp
rule vp -> v np
rule n -> n that s/np
the : det
dog, cat : n
big : n/n
that : that
saw : v
slept : np\s",
    );
    assert_eq!(count(&grammar, "the big dog slept"), "1");
    assert_eq!(count(&grammar, "the dog that the cat saw slept"), "1");
    assert_eq!(count(&grammar, "the big dog that the cat saw slept"), "2");
    assert_eq!(
        count(&grammar, "the dog that the cat saw the dog slept"),
        "0"
    );
}

#[test]
fn a_verdict_does_not_depend_on_earlier_sentences() {
    let text = "rule s[n: next(N)] -> s[n: N] a\nb : s[n: zero]\na : a";
    let (sentence, warm) = (format!("b{}", " a".repeat(30)), grammar(text));
    warm.prove(&sentence).unwrap();
    let verdicts = |grammar: &dyn Fn() -> Grammar| -> Vec<bool> {
        let budgets = (1..200).map(|steps| Budget::default().with_steps(25 * steps));
        budgets
            .map(|budget| grammar().prove_within(&sentence, budget).is_ok())
            .collect()
    };
    let cold = verdicts(&|| grammar(text));
    assert!(cold.contains(&true) && cold.contains(&false));
    assert_eq!(verdicts(&|| warm.clone()), cold);
}

#[test]
fn thirty_thousand_rules_fit_a_small_budget() {
    let mut text = "very : c7/c7\n".to_owned();
    for number in 0..10_000 {
        let next = number + 1;
        writeln!(
            text,
            "rule s -> p{number} q{number}\nrule p{number} -> c{number} c{next}"
        )
        .unwrap();
        writeln!(text, "rule q{number} -> c{next}\nw{number} : c{number}").unwrap();
    }
    let (grammar, budget) = (grammar(&text), Budget::default().with_steps(5_000));
    for sentence in ["w9000 w9001 w9001", "very w7 w8 w8"] {
        assert_eq!(
            grammar.prove_within(sentence, budget).unwrap().count(),
            1.into(),
            "{sentence}"
        );
    }
    assert_eq!(count(&grammar, "w9000 w9001 w9002"), "0");
}

#[test]
fn exact_tokens_are_neither_cut_nor_forgiven() {
    let text = "start s\nrule s -> s s\np, m, \".\", \"p.m.\", \"New York\", may, May : s";
    let (loose, exact) = (grammar(text), grammar(&format!("tokens exact\n{text}")));
    for (sentence, before, after) in [
        ("p.m.", "6", "1"),
        ("May", "2", "1"),
        ("p . m", "2", "2"),
        ("New  York", "1", "1"),
    ] {
        assert_eq!(
            [count(&loose, sentence), count(&exact, sentence)],
            [before, after],
            "{sentence}"
        );
    }
    for (sentence, word) in [("p !", "!"), ("P", "P"), ("m p.", "p.")] {
        let rejection = exact.prove(sentence).unwrap_err();
        assert!(
            matches!(&rejection, Rejection::UnknownWord { word: found, .. } if found == word),
            "{rejection}"
        );
    }
}

#[test]
fn rules_that_differ_only_in_a_feature_are_told_apart() {
    let line = |n: usize| {
        format!(
            "rule s -> x[is: k{n}] x[is: k{}]\nw{n} : x[is: k{n}]\n",
            n + 1
        )
    };
    let grammar = grammar(&(0..5_000).map(line).collect::<String>());
    assert_eq!(count(&grammar, "w4500 w4501"), "1");
    assert!(
        (72..5_000)
            .step_by(64)
            .all(|n| count(&grammar, &format!("w7 w{n}")) == "0")
    );
}

#[test]
fn rules_go_through_every_export() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.tacg");
    let text = "rule s -> np[num: N] pred[num: N]\nrule pred -> v np pp\nrule np -> n\nkim, sam : n\nsends : v\nto : pp/np";
    std::fs::write(&path, text).unwrap();
    for format in ["text", "latex", "svg", "dot", "html", "json", "conllu"] {
        let call = [
            "export",
            "-g",
            path.to_str().unwrap(),
            "--format",
            format,
            "kim sends sam to kim",
        ];
        let output = common::tacg(&call, "");
        assert_eq!(output.status, 0, "{format}: {}", output.stderr);
        assert!(
            output
                .stdout
                .contains(if format == "conllu" { "sends" } else { "pred" }),
            "{format}"
        );
        if format == "json" {
            std::fs::write(folder.path().join("proof.json"), &output.stdout).unwrap();
            let proof = folder.path().join("proof.json");
            let verified = common::tacg(&["verify", proof.to_str().unwrap()], "");
            assert_eq!(verified.status, 0, "{}", verified.stderr);
        }
    }
}
