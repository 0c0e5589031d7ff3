use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::common::tacg;

fn run(grammar: &str, arguments: &[&str]) -> crate::common::Output {
    let file = format!("tests/workbench/{grammar}.tacg");
    tacg(&[&["explain", "-g", &file], arguments].concat(), "")
}

fn text(grammar: &str, arguments: &[&str]) -> String {
    run(grammar, arguments)
        .stdout
        .replace("tests/workbench/", "")
}

fn json(grammar: &str, arguments: &[&str]) -> Value {
    run(grammar, &[&["--json"], arguments].concat())
        .json()
        .remove(0)
}

#[test]
fn unknown_words() {
    assert_snapshot!(text("agreement", &["the dog chasse teh xylophone"]));
}

#[test]
fn a_clash_of_features() {
    assert_snapshot!(text("agreement", &["the dog run", "her chases she"]));
}

#[test]
fn a_clash_through_rules() {
    assert_snapshot!(text("rules", &["this cat see this cat", "this cat sees"]));
}

#[test]
fn repairs() {
    let sentences = [
        "the dog chases",
        "Dog the runs.",
        "the the dog runs",
        "dog runs",
        "runs the runs the",
    ];
    assert_snapshot!(text("agreement", &sentences));
}

#[test]
fn anomalies() {
    assert_snapshot!(text(
        "frames",
        &["洋服が買う", "洋服に会う", "太郎が花子が買う"]
    ));
}

#[test]
fn ambiguities() {
    assert_snapshot!(
        text("agreement", &["she chases the dog with the bank"])
            + &text("frames", &["太郎が花子が好きだ"])
    );
}

#[test]
fn traces() {
    assert_snapshot!(
        text("agreement", &["--trace", "she chases the dog"])
            + &text("frames", &["--trace", "洋服が買う"])
    );
}

#[test]
fn each_kind_as_json() {
    let english = run(
        "agreement",
        &[
            "--json",
            "chasse",
            "the dog run",
            "the dog chases",
            "the bank runs",
        ],
    );
    let japanese = run("frames", &["--json", "--trace", "洋服が買う"]);
    assert_snapshot!((english.stdout + &japanese.stdout).replace("tests/workbench/", ""));
}

#[test]
fn a_clash_names_the_word_that_had_the_value_not_one_that_passed_it_on() {
    let clash = &json("agreement", &["the dogs with the dog runs"])["clashes"][0];
    let sides = [0, 1].map(|side| {
        [
            &clash["sides"][side]["from"]["text"],
            &clash["sides"][side]["value"],
        ]
    });
    assert_eq!(
        json!([clash["attribute"], sides]),
        json!(["num", [["dogs", "pl"], ["runs", "sg"]]])
    );
}

#[test]
fn the_failure_shown_is_the_one_that_got_furthest() {
    let failure =
        |arguments: &[&str]| json("frames", arguments)["failure"]["words"]["text"].clone();
    assert_eq!(failure(&["太郎の洋服が買う"]), "太郎の洋服が買う");
    let mut each = ["1", "2"].map(|nth| failure(&["--nth", nth, "太郎の洋服が買う"]).to_string());
    each.sort();
    assert_eq!(each, ["\"太郎の\"", "\"太郎の洋服が買う\""]);
    assert_eq!(run("frames", &["--nth", "3", "太郎の洋服が買う"]).status, 2);
}

#[test]
fn a_small_budget_cuts_the_search_for_causes_short_and_keeps_the_verdict() {
    let answer = json(
        "agreement",
        &["--max-steps", "2000", "the dog with the dog chases"],
    );
    assert_eq!(
        (&answer["verdict"], &answer["cut_short"]),
        (&json!("underivable"), &json!(true))
    );
}

/// Over all short rows of words: the verdict is that of `eval`, and every repair has a proof.
#[test]
fn verdicts_are_those_of_eval_and_repairs_work() {
    let (words, file) = (
        ["she", "the", "dogs", "runs", "chases", "with"],
        "tests/workbench/agreement.tacg",
    );
    let row = |number: usize| [1, 6, 36].map(|digit| words[number / digit % 6]).join(" ") + "\n";
    let rows: String = (0..216).map(row).collect();
    let explained = tacg(&["explain", "-g", file, "--json"], &rows);
    assert_eq!(
        explained.verdicts(),
        tacg(&["eval", "-g", file, "--json"], &rows).verdicts()
    );
    let answers = explained.json();
    let repairs = answers
        .iter()
        .flat_map(|answer| answer["repairs"].as_array().unwrap());
    let mended: Vec<&str> = repairs
        .filter_map(|repair| repair["sentence"].as_str())
        .collect();
    assert!(mended.len() > 20, "{}", mended.len());
    assert_eq!(tacg(&["prove", "-g", file], mended.join("\n")).status, 0);
}

#[test]
fn words_are_inflected_to_mend_a_sentence() {
    let answers = tacg(
        &[
            "explain",
            "-g",
            "english",
            "--json",
            "the dog run",
            "the dog chasses",
        ],
        "",
    )
    .json();
    assert_eq!(answers[0]["repairs"][0]["sentence"], "the dog runs");
    assert!(
        answers[1]["unknown"][0]["nearest"]
            .as_array()
            .unwrap()
            .contains(&json!("chases"))
    );
}

#[test]
fn a_failure_in_a_notation_names_its_words() {
    for (grammar, sentence, words) in [
        ("lfg", "a girls went", ["girls", "a"]),
        ("hpsg", "he run", ["run", "he"]),
    ] {
        let answer = tacg(&["explain", "-g", grammar, "--json", sentence], "")
            .json()
            .remove(0);
        let attempt = &answer["failure"]["attempts"][0];
        assert_eq!(
            ["value", "against"].map(|side| attempt[side]["from"]["text"].as_str().unwrap()),
            words
        );
    }
}
