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

const DISPLACEMENT: &str = r"logic displacement
type np = e
type s = t
type n = e -> t
cat vp = np\s
Ann,
  Bob : np
dog, park : n
the : np/n := λP. ιx. P(x)
sings : vp
likes : vp/np
in : ((n\n) ; (vp\vp))/np
everyone : (s↑np)↓s := λP. ∀x. P(x)
someone : (s↑np)↓s := λP. ∃x. P(x)
himself : (vp↑np)↓vp := λR x. R(x, x)
that : (n\n)/^(s↑np) := λQ P x. P(x) ∧ Q(x)
because : (vp\vp)/□s
";

fn explained(text: &str, sentence: &str) -> serde_json::Value {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("g.tacg");
    std::fs::write(&file, text).unwrap();
    let arguments = [
        "explain",
        "--json",
        "--trace",
        "-g",
        file.to_str().unwrap(),
        sentence,
    ];
    serde_json::from_str(&crate::common::tacg(&arguments, "").stdout).unwrap()
}

#[test]
fn an_island_is_named_with_the_word_that_makes_it() {
    let gap = explained(
        DISPLACEMENT,
        "the dog that Ann sings because Bob likes sings",
    );
    let island = &gap["islands"][0];
    assert_eq!(island["words"]["text"], "Bob likes");
    assert_eq!(island["made_by"]["text"], "because");
    assert_eq!(island["needed_by"]["text"], "that");
    let scope = explained(DISPLACEMENT, "Ann sings because Bob likes himself sings");
    assert!(scope.get("islands").is_none());
    let scope = explained(DISPLACEMENT, "Ann sings because himself sings");
    assert_eq!(
        scope["reason"],
        r#""because" makes "himself sings" an island, so "himself" cannot take its scope outside it"#
    );
}

#[test]
fn a_filled_gap_is_named_with_what_fills_it() {
    let answer = explained(DISPLACEMENT, "the dog that Ann likes the park sings");
    assert_eq!(
        answer["reason"],
        r#""that" needs a gap of category np, but "Ann" or "the park" fills it"#
    );
    // Here the gap is there, and a phrase is too many.
    let answer = explained(DISPLACEMENT, "the dog that Ann Bob likes sings");
    assert!(answer.get("filled_gaps").is_none(), "{answer}");
}

#[test]
fn readings_differ_in_scope_and_apart_from_that_in_structure() {
    let options = |answer: &serde_json::Value| -> Vec<String> {
        let choices = answer["choices"].as_array().unwrap().iter();
        let options = choices.flat_map(|choice| {
            let options = choice["options"].as_array().unwrap().iter();
            options.map(|option| format!("{} {}", choice["kind"], option["text"]).replace('"', ""))
        });
        let mut options: Vec<String> = options.collect();
        options.sort();
        options
    };
    let scope = explained(DISPLACEMENT, "everyone likes someone");
    assert_eq!(
        options(&scope),
        ["scope everyone > someone", "scope someone > everyone"]
    );
    let attachment = explained(DISPLACEMENT, "everyone likes the dog in the park");
    assert_eq!(
        options(&attachment),
        [
            "structure [likes [the dog]] in the park",
            "structure likes [the [dog in the park]]"
        ]
    );
}

#[test]
fn a_trace_has_formulas_types_and_the_reduction() {
    let answer = explained(DISPLACEMENT, "everyone sings");
    let last = answer["traces"][0].as_array().unwrap().last().unwrap();
    assert_eq!(
        (&last["formula"], &last["type"]),
        (&"∀x. sings(x)".into(), &"t".into())
    );
    let reduction = answer["reductions"][0].as_array().unwrap();
    assert_eq!(reduction[0], "everyone(λx1. sings(x1))");
    assert_eq!(reduction.last(), Some(&last["formula"]));
}

#[test]
fn a_grammar_line_leads_to_the_word_in_its_list() {
    let text = "it, % not he\n  he,\n  she,\n  they : np[num: sg]\nrun : np[num: pl]\\s";
    let from = &explained(text, "he run")["clashes"][0]["sides"][0]["from"]["line"];
    assert_eq!((&from["line"], &from["column"]), (&2.into(), &3.into()));
}

#[test]
fn a_waiting_function_is_written_in_the_grammar_s_notation() {
    let answer = explained(r"it : s = \[k: X]. <...X, X <= a, (X & b ; c)>", "it");
    assert_eq!(
        answer["traces"][0][0]["value"],
        "λ[k: X1]. <...X1, X1 ⊆ a, (X1 & b ; c)>"
    );
}

#[test]
fn a_ranked_sentence_is_explained_by_its_best_meaningful_proof() {
    let text = "it : np = [k: b]\nruns : np\\s = \\[k: a]. first\nruns : np\\s = \\[k: b]. second\nweigh word(this)";
    assert_eq!(
        explained(text, "it runs")["readings"][0]["meaning"],
        "second"
    );
}
