//! The commands, an outside prover, suites and the prompt.

use serde_json::json;
use tacg::api::{self, Suite};
use tacg::{Budget, Loader};

use crate::common::tacg;

#[test]
fn each_line_is_a_problem_and_the_worst_sentence_gives_the_verdict() {
    let lines = "every man sings\tJohn is a man\tJohn sings\nJohn is John\nJohn snorgs\tJohn sings\nwho sings\n";
    let answers = tacg(&["infer", "-g", "montague", "--json"], lines).json();
    let field = |name: &str| {
        json!(
            answers
                .iter()
                .map(|answer| &answer[name])
                .collect::<Vec<_>>()
        )
    };
    assert_eq!(
        field("relation"),
        json!(["entailment", "entailment", null, null])
    );
    assert_eq!(
        field("verdict"),
        json!(["meaningful", "meaningful", "unknown-word", "error"])
    );
    assert_eq!(
        answers[0]["evidence"],
        json!({"premises": [1, 2], "axioms": []})
    );
    assert_eq!(answers[2]["formulas"], json!([null, "sing(john)"]));
}

#[test]
fn an_undecided_problem_exits_with_3() {
    assert_eq!(
        tacg(&["infer", "--formula", "count(dog) > 500", "rain"], "").status,
        3
    );
    assert_eq!(tacg(&["infer", "--formula", "snow", "rain"], "").status, 0);
}

#[cfg(unix)]
#[test]
fn an_outside_prover_that_fails_says_how() {
    let with = |prover: &str| {
        let arguments = [
            "infer",
            "--formula",
            "--json",
            "--time-limit",
            "0.5",
            "--prover",
            prover,
            "rain",
        ];
        tacg(&arguments, "").json().remove(0)
    };
    for (prover, reason) in [
        ("tacg-has-no-such-prover", "cannot start the prover"),
        (
            "sh -c 'echo broken >&2; exit 7'",
            "failed (exit status: 7); it said: broken",
        ),
        ("cat", "printed no SZS status"),
    ] {
        let answer = with(prover);
        assert_eq!(answer["verdict"], "error");
        assert!(
            answer["reason"].as_str().unwrap().contains(reason),
            "{answer}"
        );
    }
    assert_eq!(with("sleep 30")["evidence"]["out_of_budget"], true);
    assert_eq!(with("echo SZS status GaveUp")["relation"], "undecided");
}

#[test]
fn a_table_in_shift_jis_is_questioned_in_unicode() {
    let folder = tempfile::tempdir().unwrap();
    let (bytes, ..) =
        encoding_rs::SHIFT_JIS.encode("#名前,値\r\n太郎,日本語の教科書\r\n花子,新しい小説\r\n");
    std::fs::write(folder.path().join("読む.csv"), bytes).unwrap();
    let arguments = [
        "truth",
        "--formula",
        "--json",
        "--model",
        folder.path().to_str().unwrap(),
    ];
    let answers = tacg(&arguments, "λx. ∃y. 読む(x, y)").json();
    assert_eq!(answers[0]["readings"][0]["value"], json!(["太郎", "花子"]));
}

#[test]
fn a_false_claim_in_a_suite_fails_with_what_was_found() {
    let loader = Loader::new()
        .grammar("montague")
        .replace("tiny.val", "john => j\nsing => {j}");
    let text = "=> model tiny.val\nJohn sings => false\nwho sings => value {j}\nJohn sings => entails John dances";
    let report = api::test(
        &Suite::from_text(&loader, "suite", text).unwrap(),
        Budget::default(),
    );
    let found: Vec<&str> = report
        .failures
        .iter()
        .map(|it| it.differences[0].found.as_str())
        .collect();
    assert_eq!(
        found,
        ["true: sing(john)", "neutral\n  sing(john)\n  dance(john)"]
    );
    let error = Suite::from_text(&loader, "suite", "John sings => true").unwrap_err();
    assert_eq!(
        error.diagnostics()[0].message,
        "name a model first, with `=> model FILE`"
    );
}

#[test]
fn the_prompt_keeps_a_model_and_premises() {
    let script = ":model montague/model.val\n:truth who barks\n:assume every man sings\n:assume John is a man\n\
                  :ask John sings\n:assume John does not sing\n:forget\n:forget\n:ask John sings";
    let output = tacg(&["repl", "-g", "montague"], script).stdout;
    let mut rest = output.as_str();
    for expected in [
        "{fi, r}",
        "2. man(john)",
        "entailment, from premises 1 and 2",
        "now inconsistent",
        "neutral",
    ] {
        rest = rest
            .split_once(expected)
            .unwrap_or_else(|| panic!("no {expected} in\n{output}"))
            .1;
    }
}
