//! Ranked grammars, on English: the engine knows no language.

mod common;

use common::{below, check, grammar, readings, tacg};
use quickcheck::{Arbitrary, Gen};
use serde_json::json;
use tacg::api::{self, EvalOptions, Verdict};
use tacg::{Grammar, Rejection};

const ATTACHMENT: &str = r"
let noun = \Kind. $word
let verb = $word
let object = \Case. \Noun Verb. Verb(Noun)
let preposition = \Noun Head. $word(Head, Noun)
pasta, sauce : n = noun(food)
forks : n = noun(tool)
eat : s = verb
rule o -> n = object(obj)
rule s -> s o = \Verb Object. Object(Verb)
with : p/n = preposition
rule s -> s p = \Head Phrase. Phrase(Head)
rule n -> n p = \Head Phrase. Phrase(Head)
group function = preposition
group link = preposition
group argument = object
weigh class(marker), kind(dependent), class(head)
";

fn meaning(grammar: &Grammar, sentence: &str) -> String {
    readings(grammar, sentence).remove(0).1
}

#[test]
fn costs_on_pairs_of_heads_choose_the_attachment() {
    let ranked = grammar(&format!(
        "{ATTACHMENT}  preposition tool verb -5\n  preposition food noun -5"
    ));
    assert_eq!(
        meaning(&ranked, "eat pasta with forks"),
        "with(eat(pasta), forks)"
    );
    assert_eq!(
        meaning(&ranked, "eat pasta with sauce"),
        "eat(with(pasta, sauce))"
    );
    assert_eq!(
        ranked
            .prove("eat pasta with sauce")
            .unwrap()
            .count()
            .to_string(),
        "1"
    );
    assert!(matches!(
        ranked.prove("with eat"),
        Err(Rejection::Underivable { .. })
    ));
}

#[test]
fn a_table_may_ask_which_group_holds_a_word_or_does_not() {
    let groups = "group cutlery = \"forks\"\ngroup edible = noun(food)";
    for table in [
        "weigh among(dependent, edible, cutlery), class(head)\n  2 verb -5\n  1 noun -5",
        "weigh among(dependent, not(edible)), class(head)\n  1 verb -5\n  0 noun -5",
    ] {
        let ranked = grammar(&format!("{ATTACHMENT}{groups}\n{table}"));
        assert_eq!(
            meaning(&ranked, "eat pasta with forks"),
            "with(eat(pasta), forks)"
        );
        assert_eq!(
            meaning(&ranked, "eat pasta with sauce"),
            "eat(with(pasta, sauce))"
        );
    }
}

#[test]
fn costs_on_neighbours_choose_the_cut_and_the_beam_widens_until_there_is_a_proof() {
    let words =
        "甲乙 : s = whole\n甲 : s/s = first\n乙 : s = second\nweigh word(previous), word(this)\n";
    assert_eq!(
        meaning(&grammar(&format!("{words}  甲 乙 -1")), "甲乙"),
        "first(second)"
    );
    assert_eq!(
        meaning(&grammar(&format!("{words}  甲 乙 1")), "甲乙"),
        "whole"
    );
    let misled = |beam| {
        grammar(&format!(
            "{words}  甲 丙 20\n丙 : s = third\n甲丙 : n\nbeam {beam}"
        ))
    };
    assert_eq!(meaning(&misled(10), "甲丙"), "first(third)");
    assert!(matches!(
        misled(1).prove("甲丙"),
        Err(Rejection::Limit(tacg::Limit::Beam))
    ));
}

#[test]
fn a_dearer_value_is_used_when_the_cheapest_leads_to_no_reading() {
    let ranked =
        grammar("bank : n = river ; money\npays : n\\s = \\X & money. X\nweigh word(this)");
    assert_eq!(readings(&ranked, "bank pays"), [(1, "money".into())]);
}

const RUNS: &str = r"
it : np = [k: b]
runs : np\s = \[k: a]. first
runs : np\s = \[k: b]. second
";

#[test]
fn when_the_best_proof_has_no_reading_the_next_is_tried() {
    for more in ["", " @ 3", "\nbeam 10"] {
        let ranked = grammar(&format!("{}{more}\nweigh word(this)", RUNS.trim_end()));
        assert_eq!(meaning(&ranked, "it runs"), "second", "{more}");
    }
}

#[test]
fn what_a_beam_has_cut_off_is_a_limit_and_only_the_rest_is_anomalous() {
    let verdict = |text: &str| {
        let answer = api::eval(&grammar(text), "it runs", &EvalOptions::default());
        answer.heading.verdict
    };
    let dear = "it : np = [k: b]\nruns : np\\s = \\[k: a]. first\nweigh word(this)\n";
    let second = "runs : np\\s = \\[k: b]. second @ 50\n";
    assert_eq!(verdict(&format!("{dear}{second}beam 1")), Verdict::Limit);
    assert_eq!(verdict(&format!("{dear}{second}")), Verdict::Meaningful);
    assert_eq!(verdict(&format!("{dear}beam 1")), Verdict::Anomalous);
    assert_eq!(verdict(dear), Verdict::Anomalous);
}

#[test]
fn a_grammar_that_states_no_beam_prunes_nothing() {
    let ranked = grammar("a : np\nb : np\nb : np\\s @ 1\nweigh word(this)");
    assert_eq!(
        ranked.prove("a b").unwrap().proof(0).unwrap().term(),
        "b(a)"
    );
}

#[test]
fn a_failure_that_countless_better_proofs_share_is_passed_over() {
    let ranked = grammar(&format!(
        "{} @ 1000\nand : (s\\s)/s = \\A B. B\nso : s\nweigh word(this)",
        RUNS.trim_end()
    ));
    let sentence = format!("it runs{}", " and so".repeat(25));
    let parse = ranked.prove(&sentence).unwrap();
    let first = parse.readings().next().unwrap().unwrap();
    assert_eq!(first.meaning.to_string(), "second");
}

#[test]
fn all_gives_the_proofs_and_the_readings_from_the_best_down() {
    let ranked = grammar(&format!(
        "{ATTACHMENT}  preposition tool verb -5\n  preposition food noun -7\n  preposition tool noun 1"
    ));
    let sentence = "eat pasta with sauce with forks";
    let meanings = Vec::from_iter(readings(&ranked, sentence).into_iter().map(|it| it.1));
    assert_eq!(meanings.len(), 5);
    assert_eq!(meanings[0], "with(eat(with(pasta, sauce)), forks)");
    assert_eq!(meanings[3], "with(with(eat(pasta), sauce), forks)");
    assert_eq!(meanings[4], "with(eat(pasta), with(sauce, forks))");
    let parse = ranked.prove(sentence).unwrap();
    let terms = Vec::from_iter(parse.readings().map(|it| it.unwrap().proof.term()));
    assert_eq!(Vec::from_iter(parse.proofs().map(|it| it.term())), terms);
    assert_eq!(parse.readings().preferred().count(), 1);
}

#[test]
fn the_grammar_says_which_end_of_a_compound_is_its_head() {
    let compounds = format!(
        "{ATTACHMENT}  obj food verb 0\nrule n -> n n = \\A B. pair(A, B)\n\
         weigh word(link), word(head)\n  with pasta -5\n  with eat -3\n"
    );
    // Only a compound that "pasta" heads draws "with" away from the verb.
    let is_drawn = |heads: &str| {
        let ranked = grammar(&format!("{compounds}{heads}"));
        meaning(&ranked, "eat pasta sauce with forks").starts_with("eat(with(")
    };
    assert!(is_drawn("heads first"));
    assert!(!is_drawn("heads last") && !is_drawn(""));
}

#[test]
fn fitted_costs_reproduce_the_examples() {
    let example = |noun: &str, head: usize| {
        let phrases = json!([{"span": [0, 3]}, {"span": [4, 9], "head": 0}, {"span": [10, 20], "head": head}]);
        json!({"text": format!("eat pasta with {noun}"), "phrases": phrases}).to_string() + "\n"
    };
    let folder = tempfile::tempdir().unwrap();
    let [source, examples] =
        ["g.tacg", "e.jsonl"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&source, ATTACHMENT).unwrap();
    for (forks, sauce, expected) in [
        (0, 1, "with(eat(pasta), forks)"),
        (1, 0, "eat(with(pasta, forks))"),
    ] {
        std::fs::write(
            &examples,
            example("forks", forks) + &example("sauce", sauce),
        )
        .unwrap();
        let costs = tacg(&["fit", "-g", &source, &examples], "").stdout;
        assert_eq!(costs, tacg(&["fit", "-g", &source, &examples], "").stdout);
        assert_eq!(
            meaning(
                &grammar(&format!("{ATTACHMENT}{costs}")),
                "eat pasta with forks"
            ),
            expected
        );
    }
    std::fs::write(&examples, "{\"text\": \"eat\"}\n{\"words\": []}").unwrap();
    let output = tacg(&["fit", "-g", &source, &examples], "");
    assert!(
        output.status == 2 && output.stderr.contains("line 2: an example needs a `text`"),
        "{}",
        output.stderr
    );
}

#[test]
fn mistakes_are_named() {
    for (text, message) in [
        ("weigh colour(this)", "a selector is"),
        ("weigh word(there)", "a place is"),
        ("weigh between(nothing)", "no `group` declares this"),
        ("weigh between(not(nothing))", "no `group` declares this"),
        ("weigh among(this)", "a selector is"),
        ("weigh word(this), word(head)", "before there is any head"),
        ("weigh word(next(this))", "have neighbours"),
        ("weigh word(this)\n  a b", "expected a whole number"),
        (
            "weigh word(this), tag(this)\n  a",
            "a value for each selector",
        ),
        ("weigh rise", "when the whole proof is known"),
        ("weigh case, word(link)", "an omitted argument has no"),
        ("heads middle", "expected `first` or `last`"),
        ("tag noun = \"dog\"", "a tag lists classes"),
        ("group link = [a: b]", "expected a class"),
    ] {
        let error = Grammar::parse(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
    assert!(
        grammar("beam, tag, group, heads, recover, weigh : s")
            .prove("weigh")
            .is_ok()
    );
}

#[test]
fn cases_are_read_from_any_grammar() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let english = r"dogs : np = [span: $span]
bark : np\s = \X. [lemma: <$word, ing>, span: $span, cases: <[case: nom, role: agent, arg: X]>]";
    std::fs::write(&file, english).unwrap();
    let answers = tacg(
        &["cases", "--json", "-g", file.path().to_str().unwrap()],
        "dogs bark\nbark dogs",
    )
    .json();
    let case = serde_json::json!({"pred": [5, 9], "lemma": "barking", "arg": [0, 4], "phrase": [0, 4], "case": "nom", "role": "agent"});
    for (field, value) in case.as_object().unwrap() {
        assert_eq!(&answers[0]["cases"][0][field], value);
    }
    assert!(answers[0]["complete"] == true && answers[1]["complete"] == false);
}

/// A small grammar over the words a, b and c, and a sentence.
#[derive(Clone, Debug)]
struct Trial(String, String);

impl Arbitrary for Trial {
    fn arbitrary(dice: &mut Gen) -> Self {
        let mut pick = |all: &[&'static str]| all[below(dice, all.len())];
        let basic = ["s", "s", "n", "n[f: x]", "n[f: y]"];
        let mut text = String::new();
        for word in ["a", "b", "c"] {
            let shapes = [
                "1", "1/2", r"1\2", r"(1\2)/3", r"(1;2)\3", r"1;(2/3)", r"1/(2;3)", r"1/(2\3)",
            ];
            let mut fill = |shape: &str| {
                shape
                    .replace('1', pick(&basic))
                    .replace('2', pick(&basic))
                    .replace('3', pick(&basic))
            };
            let shapes = shapes.map(&mut fill);
            text += &format!(
                "{word} : ({});({})\n",
                shapes[pick(&["", "x", "xx", "xxx"]).len()],
                shapes[7 - pick(&["", "x", "xx", "xxx", "xxxxxxx"]).len()]
            );
        }
        text += pick(&[
            "",
            "rule s -> n\n",
            "rule s -> n s\n",
            "rule n[f: X] -> n[f: X] s n[f: X]\n",
        ]);
        let length = 1 + pick(&["", "x", "xx", "xxx", "xxxx"]).len();
        Trial(
            text,
            Vec::from_iter((0..length).map(|_| pick(&["a", "b", "c"]))).join(" "),
        )
    }
}

#[test]
fn ranking_without_a_beam_only_orders_the_proofs_and_the_readings() {
    fn agrees(Trial(text, sentence): Trial) -> bool {
        let sorted = |text: &str| {
            let parse = grammar(text).prove(&sentence).ok()?;
            let terms = parse.proofs().map(|proof| proof.term());
            let meanings = parse.readings().flatten().map(|it| it.meaning.to_string());
            let mut both = [Vec::from_iter(terms), Vec::from_iter(meanings)];
            both.iter_mut().for_each(|list| list.sort());
            Some(both)
        };
        let tables = "group link = \"a\"\nweigh word(this)\n  a 3\nweigh word(dependent), word(head)\n  a b -4\n  a c 2";
        sorted(&text) == sorted(&format!("{text}{tables}"))
    }
    check(500, agrees as fn(Trial) -> bool);
}

/// Clauses with one subject each, or none; a subject may belong to either verb of a chain.
const CHAINS: &str = r#"
let noun = [lemma: $word, span: $span, phrase: $span]
let verb = [lemma: $word, span: $span, cases: <>, omitted: [nom: agent]]
let case = \Case Noun [cases: Cases, ...Verb]. [cases: <[case: Case, arg: Noun], ...Cases>, ...Verb]
let chain = \First Second. Second & [before: First]
dogs, cats : n = noun
bark, run : s = verb
rule subject -> n = case(nom)
rule s -> subject s = \Subject Verb. Subject(Verb)
and : s\(s/s) = chain
group function = chain
group link = chain
group argument = case
weigh label(link), distance
"#;

fn cases(text: &str, sentence: &str) -> serde_json::Value {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let path = file.path().to_str().unwrap();
    tacg(&["cases", "--json", "-g", path], sentence)
        .json()
        .remove(0)
}

#[test]
fn confidence_grows_with_the_margin_to_the_proofs_that_lack_an_answer() {
    let confidence = |rows: &str, sentence| {
        let answer = cases(&format!("{CHAINS}{rows}"), sentence);
        answer["cases"][0]["confidence"].as_f64().unwrap()
    };
    let chained = "dogs bark and run";
    assert_eq!(confidence("", chained), 0.5);
    // The margin is 50 / 25, and half of it counts: 1 / (1 + 1/e).
    assert!((confidence("  case-nom 1 -50", chained) - 0.731).abs() < 0.006);
    assert!(confidence("", "dogs bark") > 0.98);
    assert!(confidence("weigh margin, word(dependent)\n  3 dogs 200", "dogs bark") < 0.05);
}

#[test]
fn fitted_tables_recover_an_omitted_argument() {
    let text = format!("{CHAINS}recover nom\nweigh case, word(dependent), side\n");
    let example = |noun: &str, indirect: serde_json::Value| {
        let example = json!({
            "text": format!("{noun} bark and run"),
            "predicates": [[5, 9], [14, 17]],
            "cases": [{"pred": [14, 17], "arg": [0, 4], "case": "nom"}],
            "indirect": indirect,
        });
        format!("{example}\n").repeat(50)
    };
    let shared = json!([{"pred": [5, 9], "arg": [0, 4], "case": "nom"}]);
    let examples = example("dogs", shared) + &example("cats", json!([]));
    let fitted = text.clone() + &api::fit(&[grammar(&text)], &examples).unwrap();
    let found = &cases(&fitted, "dogs bark and run")["indirect"][0];
    assert_eq!(
        [&found["lemma"], &found["arg"], &found["role"]],
        [&json!("bark"), &json!([0, 4]), &json!("agent")]
    );
    assert_eq!(cases(&fitted, "cats bark and run")["indirect"], json!([]));
}

#[test]
fn the_dictionary_keeps_its_nouns_in_latin_letters_and_counts_what_it_leaves_out() {
    let folder = tempfile::tempdir().unwrap();
    let rows = "ＣＤ,1,1,5000,名詞,普通名詞,*,*,ＣＤ,ＣＤ,カテゴリ:人工物-その他\n\
                ００７,1,1,5000,名詞,普通名詞,*,*,００７,００７,*\n";
    std::fs::write(folder.path().join("ContentW.csv"), rows).unwrap();
    let text = tacg(&["import", "jumandic", folder.path().to_str().unwrap()], "").stdout;
    assert!(text.contains("\nCD\n  : noun = 名詞(人工物)"), "{text}");
    assert!(!text.contains("007") && text.contains("only digits or signs: 1"));
}
