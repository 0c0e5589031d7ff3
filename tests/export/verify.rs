//! JSON proofs: what is exported is accepted, and what is changed is not.

use serde_json::{Value, json};
use tacg::{Exporter, Format, Proof, Reading, Refusal};

use crate::common::{check, grammar};
use crate::derivable::{Sentence, Sequent};
use crate::{GRAMMAR, english, export, hostile, sequent};

fn exporter() -> Exporter {
    Exporter::new(Format::Json).terms(true)
}

fn wrong_step(refusal: Result<impl std::fmt::Debug, Refusal>) -> (usize, String) {
    match refusal {
        Err(Refusal::Step { step, cause, .. }) => (step, cause),
        other => panic!("no step is named: {other:?}"),
    }
}

#[test]
fn sequents_round_trip() {
    fn property(random: Sequent) {
        for text in [random.text(), random.with_choices()] {
            for proof in sequent(&text).proofs().take(4) {
                let json = exporter().export([&proof]).unwrap();
                assert_eq!(tacg::verify(&json), Ok(()), "{json}");
                assert_eq!(
                    exporter()
                        .export([grammar("").verify(&json).unwrap()])
                        .unwrap(),
                    json
                );
            }
        }
    }
    check(150, property as fn(_));
}

#[test]
fn sentences_round_trip() {
    fn property(Sentence(sentence): Sentence) {
        let grammar = english();
        for reading in grammar
            .prove(&sentence)
            .unwrap()
            .readings()
            .take(2)
            .flatten()
        {
            let json = exporter().export([&reading]).unwrap();
            assert_eq!(tacg::verify(&json), Ok(()), "{json}");
            let again = grammar
                .verify(&json)
                .unwrap_or_else(|refusal| panic!("{refusal}: {json}"));
            assert_eq!(
                exporter().export([again]),
                exporter().export([reading.proof])
            );
        }
    }
    check(40, property as fn(_));
}

#[test]
fn every_change_to_a_step_is_refused() {
    let (grammar, sentence) = (
        english(),
        "every man that Taro likes puts the dogs on Hanako today",
    );
    let proof: Value = serde_json::from_str(&export(exporter(), &grammar, sentence)).unwrap();
    for (number, step) in proof["steps"].as_array().unwrap().iter().enumerate() {
        for (field, value) in step.as_object().unwrap() {
            let mut forged = proof.clone();
            forged["steps"][number][field] = match value {
                Value::String(text) => json!(format!("x{text}")),
                Value::Array(items) => items
                    .iter()
                    .map(|item| json!(item.as_u64().unwrap() ^ 1))
                    .collect(),
                other => json!(other.as_u64().unwrap() + 1),
            };
            wrong_step(grammar.verify(&forged.to_string()));
            // Only the grammar knows which rules it has.
            if !(step["rule"] == "rule" && field == "entry" || field == "choices") {
                wrong_step(tacg::verify(&forged.to_string()));
            }
        }
    }
}

/// A proof of `a, a\b => b` in a sentence, with other steps after its two words.
fn forged(goal: &str, term: &str, steps: Value) -> String {
    let word = |word: &str, position: usize, category: &str| {
        let span = [2 * position, 2 * position + 1];
        json!({"rule": "word", "word": word, "form": word, "position": position, "span": span, "entry": category, "category": category})
    };
    let steps = [
        vec![word("p", 0, "a"), word("q", 1, r"a\b")],
        steps.as_array().unwrap().clone(),
    ]
    .concat();
    json!({"format": "tacg-proof", "version": 1, "kind": "sentence", "input": "p q", "goal": goal, "term": term, "steps": steps})
        .to_string()
}

#[test]
fn a_false_inference_is_named() {
    let step = |rule: &str, premises: Value, category: &str| json!({"rule": rule, "premises": premises, "category": category});
    let (good, assume) = (
        step("\\E", json!([0, 1]), "b"),
        json!({"rule": "hypothesis", "category": "a"}),
    );
    assert_eq!(tacg::verify(&forged("b", "q(p)", json!([good]))), Ok(()));
    let empty = json!({"rule": "/I", "premises": [2], "discharges": [2], "category": "a/a"});
    for (goal, steps, number, cause) in [
        (
            "c",
            json!([step("\\E", json!([0, 1]), "c")]),
            2,
            "does not prove the goal",
        ),
        ("c", json!([good]), 2, "the goal `c`"),
        (
            "b",
            json!([step("/E", json!([1, 0]), "b")]),
            2,
            "has no `/`",
        ),
        (
            "b",
            json!([step("\\E", json!([0, 2]), "b")]),
            2,
            "does not come before",
        ),
        (
            "a*a",
            json!([step("*I", json!([0, 0]), "a*a")]),
            2,
            "used twice",
        ),
        (
            r"(a\b)*a",
            json!([step("*I", json!([1, 0]), r"(a\b)*a")]),
            2,
            "in order",
        ),
        (
            "b",
            json!([assume, step("\\E", json!([2, 1]), "b")]),
            3,
            "never used",
        ),
        (
            "b*a",
            json!([good, assume, step("*I", json!([2, 3]), "b*a")]),
            4,
            "never discharged",
        ),
        ("a/a", json!([assume, empty]), 3, "empty antecedent"),
        (
            "b",
            json!([step("magic", json!([0, 1]), "b")]),
            2,
            "no rule `magic`",
        ),
        (
            "b",
            json!([step("\\E", json!([0, 1]), "b;c")]),
            2,
            "leaves a choice open",
        ),
        (
            "b",
            json!([step("\\E", json!([0, 1]), "b\ninclude x")]),
            2,
            "is no category",
        ),
        ("b", json!([7]), 2, "not an object"),
    ] {
        let (found, said) = wrong_step(tacg::verify(&forged(goal, "q(p)", steps)));
        assert!(
            found == number && said.contains(cause),
            "{cause}: step {found}, {said}"
        );
    }
}

#[test]
fn a_consistent_forgery_needs_the_grammar() {
    let forger = grammar(&GRAMMAR.replace("ending s : infl[num: sg]", "ending s : infl[num: pl]"));
    let json = export(exporter(), &forger, "the dogs walks");
    assert_eq!(tacg::verify(&json), Ok(()));
    assert!(
        wrong_step(english().verify(&json))
            .1
            .contains("the grammar has no `s : infl[num: pl]`")
    );

    let json = export(exporter(), &english(), "Taro walks today");
    let without = |text: &str| wrong_step(grammar(&GRAMMAR.replace(text, "")).verify(&json)).1;
    assert_eq!(
        without("rule s -> s time"),
        "the grammar has no rule `s -> s time`"
    );
    assert_eq!(without("Taro, "), "the grammar has no word `Taro`");
    for lie in [
        json.replace(r#""$fn":"walk""#, r#""$fn":"run""#),
        json.replace(r#""cost":0"#, r#""cost":1"#),
    ] {
        assert!(
            english()
                .verify(&lie)
                .unwrap_err()
                .to_string()
                .contains("not a reading")
        );
    }
}

/// A proof, stated to have the cost and the meaning of a reading.
fn with_meaning(proof: &Proof, reading: &Reading) -> String {
    let [mut proof, reading] = [exporter().export([proof]), exporter().export([reading])]
        .map(|json| json.unwrap().parse::<Value>().unwrap());
    (proof["cost"], proof["meaning"]) = (reading["cost"].clone(), reading["meaning"].clone());
    proof.to_string()
}

#[test]
fn a_meaning_must_be_that_of_its_own_proof() {
    let ambiguous = [
        (
            english(),
            "Taro likes the dog with the telescope in New York",
        ),
        (english(), "every man likes a woman"),
        (
            grammar("x : a\ny : a\\s = \\_. word\ny : b\nrule s -> a b = \\_ _. joined"),
            "x y",
        ),
    ];
    for (grammar, sentence) in ambiguous {
        let parse = grammar.prove(sentence).unwrap();
        let readings: Vec<Reading> = parse.readings().flatten().collect();
        assert!(readings.len() > 1, "{sentence}");
        for (own, reading) in readings.iter().enumerate() {
            for (other, Reading { proof, .. }) in readings.iter().enumerate() {
                let verdict = grammar
                    .verify(&with_meaning(proof, reading))
                    .map_err(|refusal| refusal.to_string());
                let refusal = "its meaning is not a reading of this proof at cost 0".to_owned();
                assert_eq!(
                    verdict.err(),
                    (own != other).then_some(refusal),
                    "{sentence}"
                );
            }
        }
    }
}

#[test]
fn any_proof_of_a_meaning_may_state_it() {
    // Both bracketings mean the same, and `homonym` tells the two entries of `x` apart.
    let grammar = grammar("l : s/s = \\v. v\nr : s\\s = \\v. v\nx : s = one\nx : s = two @ 1");
    let parse = grammar.prove("l x r").unwrap();
    assert_eq!((parse.proofs().count(), parse.readings().count()), (4, 2));
    for reading in parse.readings().flatten() {
        for proof in parse.proofs() {
            let stated = with_meaning(&proof, &reading);
            let is_own = stated.contains(&format!(r#""homonym":{}"#, reading.cost));
            assert_eq!(grammar.verify(&stated).is_ok(), is_own, "{stated}");
            // A proof that does not say which entry it takes may have either meaning.
            let unsaid = stated.replace("homonym", "ignored");
            assert_eq!(grammar.verify(&unsaid).map(drop), Ok(()));
        }
    }
}

#[test]
fn features_must_agree_without_a_grammar() {
    let json = export(
        exporter(),
        &grammar("he : np[n: sg]\nruns : np[n: sg]\\s"),
        "he runs",
    );
    let (_, cause) = wrong_step(tacg::verify(
        &json.replace(r#""np[n: sg]""#, r#""np[n: pl]""#),
    ));
    assert!(cause.contains("does not unify"), "{cause}");
}

#[test]
fn a_proof_is_held_to_its_input() {
    let json = exporter().export(sequent(r"a, a\b => b").proofs()).unwrap();
    assert!(
        wrong_step(tacg::verify(&json.replace("a, a", "c, a")))
            .1
            .contains("the sequent has no `w1 : a`")
    );
    let json = export(exporter(), &english(), "Taro walks");
    assert_eq!(
        wrong_step(tacg::verify(&json.replace("Taro walks", "Taro walks not"))).1,
        "it leaves words out"
    );
}

#[test]
fn damaged_json_is_refused() {
    let json = export(exporter(), &english(), "Taro walks");
    (0..json.trim_end().len()).for_each(|end| assert!(tacg::verify(&json[..end]).is_err()));
    let (open, close) = ("[".repeat(200_000), "]".repeat(200_000));
    let brackets = format!("{}s{}", "(".repeat(200_000), ")".repeat(200_000));
    for (text, cause) in [
        (open.clone(), "nesting limit"),
        (
            json.replace(r#""cost":0"#, &format!(r#""cost":0,"extra":{open}{close}"#)),
            "nesting limit",
        ),
        (
            json.replace(r#""category":"s""#, &format!(r#""category":"{brackets}""#)),
            "nesting limit",
        ),
        (format!("[{}0]", "0,".repeat(3_000_001)), "size limit"),
        (
            json.replace(r#""version":1"#, r#""version":3"#),
            "version 3",
        ),
        (
            r#"{"input":"Taro walks","verdict":"derivable"}"#.to_owned(),
            "not a proof",
        ),
    ] {
        let refusal = tacg::verify(&text).unwrap_err().to_string();
        assert!(
            refusal.contains(cause) && refusal.len() < 400,
            "{cause}: {refusal}"
        );
    }
}

#[test]
fn awkward_proofs_come_back() {
    let deep = format!("x : s = {}a{}", "[f: ".repeat(300), "]".repeat(300));
    let sorted = "sort a, b < c\nsort d, e < a, b\nx : s/t[f: a, g: T & [h: _], i: T]\ny : t[f: b, j: <1, 2>, k: d | e]";
    let (words, sentence) = hostile();
    for (text, sentence) in [
        (&*deep, "x"),
        (sorted, "x y"),
        (&words, &sentence),
        ("ｘ : \"ｓ’\"\nstart \"ｓ’\"", " X。"),
    ] {
        let grammar = grammar(text);
        let json = export(exporter(), &grammar, sentence);
        assert_eq!(grammar.verify(&json).map(drop), Ok(()), "{json}");
    }
}

#[test]
fn a_first_version_proof_may_have_a_later_sign_in_a_name() {
    let json = r#"{"format":"tacg-proof","version":1,"input":"a↑b => a↑b","kind":"sequent","goal":"a↑b","term":"w1","steps":[{"rule":"word","word":"w1","position":0,"form":"w1","span":[0,2],"entry":"a↑b","category":"a↑b"}]}"#;
    assert_eq!(tacg::verify(json), Ok(()));
    assert!(tacg::verify(&json.replace(r#""version":1"#, r#""version":2"#)).is_err());
}
