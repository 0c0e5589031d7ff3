//! What the public API promises beyond the commands: owned answers, cancellation, loading from
//! memory, and no setting that is shared by the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;

use tacg::api::{
    self, Answer, EvalOptions, ExplainOptions, Form, MorphOptions, ProveOptions, Verdict,
};
use tacg::{Budget, Cancel, Grammar, Loader};

const CATALAN: &str = "a : s\nand : (s\\s)/s = \\y x. both(x, y)";

fn conjunction(length: usize) -> String {
    vec!["a"; length].join(" and ")
}

/// Every reading, within a budget that would take years to spend.
fn without_end() -> EvalOptions {
    let mut options = EvalOptions::default();
    options.all = true;
    options.limit = usize::MAX;
    options.budget = Budget::default().with_steps(u64::MAX).with_memory(4 << 30);
    options
}

#[test]
fn an_answer_outlives_its_grammar_and_its_thread() {
    let work = || {
        let grammar = Grammar::parse(CATALAN).unwrap();
        let sentence = conjunction(3);
        let explanation = api::explain(&grammar, &sentence, &ExplainOptions::default());
        (
            api::eval(&grammar, &sentence, &EvalOptions::default()),
            explanation,
        )
    };
    let (evaluation, explanation) = std::thread::spawn(work).join().unwrap();
    assert_eq!(evaluation.readings.len(), 2);
    assert!(evaluation.readings[0].proof.to_string().contains("/E"));
    assert!(explanation.json().contains(r#""kind":"structure""#));
}

#[test]
fn writing_as_results_are_found_gives_the_same_text() {
    let grammar = Grammar::parse(CATALAN).unwrap();
    let jpsg = Grammar::load("jpsg").unwrap();
    let mut prove = ProveOptions::default();
    let mut eval = EvalOptions::default();
    let morph = MorphOptions::default();
    eval.limit = 3;
    for form in [Form::Text, Form::Json] {
        for (input, all) in [
            ("a and a and a and a", true),
            ("a and a", false),
            ("a a", true),
        ] {
            prove.all = all;
            assert_eq!(
                api::prove(&grammar, input, &prove).written(form).text,
                api::prove_written(&grammar, input, &prove, form).text
            );
            assert_eq!(
                api::eval(&grammar, input, &eval).written(form).text,
                api::eval_written(&grammar, input, &eval, form).text
            );
        }
        for word in ["書いておかなかった", "zzz"] {
            assert_eq!(
                api::analyse(&jpsg, word, &morph).written(form).text,
                api::analyse_written(&jpsg, word, &morph, form).text
            );
        }
    }
}

#[test]
fn another_thread_stops_a_running_call() {
    let (started, has_started) = channel();
    let cancel = Cancel::when(move || {
        let _ = started.send(());
        false
    });
    let own = cancel.clone();
    let grammar = Grammar::parse(CATALAN).unwrap();
    let call = move || own.run(|| api::eval(&grammar, &conjunction(40), &without_end()));
    let running = std::thread::spawn(call);
    has_started.iter().nth(10).unwrap();
    cancel.cancel();
    let heading = running.join().unwrap().heading;
    assert_eq!(heading.verdict, Verdict::Limit);
    assert_eq!(heading.reason.unwrap(), "the call was cancelled");
}

#[test]
fn a_call_that_is_cancelled_at_any_moment_is_right_or_gives_up_and_spoils_no_later_one() {
    let cases = [
        ("iijima", "太郎が花子が好きだ"),
        ("iijima", "洋服が買う"),
        ("japanese", "太郎が本を読んだ"),
        ("jpsg", "書いておかなかった"),
    ];
    for (name, sentence) in cases {
        let grammar = Grammar::load(name).unwrap();
        let eval = || api::eval(&grammar, sentence, &EvalOptions::default());
        let mut answers = Vec::new();
        for moment in 0.. {
            let looks = Arc::new(AtomicUsize::new(0));
            let cancel = Cancel::when(move || looks.fetch_add(1, Ordering::Relaxed) == moment);
            answers.push(cancel.run(eval).heading);
            if !cancel.is_cancelled() {
                break;
            }
        }
        let right = api::eval(
            &Grammar::load(name).unwrap(),
            sentence,
            &EvalOptions::default(),
        );
        assert_eq!(eval().json(), right.json());
        assert_eq!(answers[0].verdict, Verdict::Limit);
        for heading in answers {
            assert!(
                [Verdict::Limit, right.heading.verdict].contains(&heading.verdict),
                "{heading}"
            );
        }
    }
}

#[test]
fn a_resolver_gives_what_a_text_includes_and_each_file_once() {
    let loader = Loader::new().bundled_only().resolver(|path| {
        let text = match path.to_str()? {
            "mine/main.tacg" => "include \"../shared/it.tacg\"\ninclude \"weather\"",
            "weather/main.tacg" => "include \"shared/it.tacg\"\nrains : np\\s",
            "shared/it.tacg" => "it : np",
            _ => return None,
        };
        Some(text.to_owned())
    });
    let grammar = loader.clone().grammar("mine").load().unwrap();
    assert_eq!(grammar.prove("it rains").unwrap().count().to_u64(), Some(1));
    let edited = loader
        .clone()
        .grammar("mine")
        .replace("shared/it.tacg", "he : np");
    assert!(edited.load().unwrap().prove("he rains").is_ok());
    let error = loader
        .text("top", "include \"Cargo.toml\"")
        .load()
        .unwrap_err();
    assert!(
        error.diagnostics()[0]
            .message
            .contains("there is no such file")
    );
}

#[test]
fn two_loaders_read_the_same_bytes_in_two_encodings() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("words.tacg");
    std::fs::write(&file, b"\xCB\xDC : s").unwrap();
    let words = |encoding: &str| {
        let loader = Loader::new().decoding(encoding.parse().unwrap());
        String::from_iter(loader.grammar(&file).load().unwrap().words())
    };
    assert_eq!([words("euc-jp"), words("latin1")], ["本", "ËÜ"]);
}

#[test]
fn cases_are_not_spoiled_by_a_cancelled_first_call_or_by_a_file_that_is_gone() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.tacg");
    std::fs::write(&file, "include \"japanese\"").unwrap();
    let grammar = Grammar::load(&file).unwrap();
    folder.close().unwrap();
    let cases = || api::cases(&grammar, "太郎が本を読んだ", &api::CasesOptions::default());
    assert_eq!(
        Cancel::when(|| true).run(cases).heading.verdict,
        Verdict::Limit
    );
    assert_eq!(cases().cases.len(), 2);
}

#[test]
fn a_replaced_file_is_read_once_by_whichever_path_it_is_reached() {
    let file = "tests/released/0.1/dogs.tacg";
    let loader = Loader::new().replace(file, "rains : s").grammar(file);
    let grammar = loader
        .grammar(std::path::absolute(file).unwrap())
        .load()
        .unwrap();
    assert_eq!(Vec::from_iter(grammar.words()), ["rains"]);
}
