//! What each target in `fuzz/` does with its bytes. Besides not panicking or hanging, what tacg
//! writes it must read: an imported grammar compiles, and an exported proof is verified.

use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use crate::analysis::explain::{Request, explain};
use crate::analysis::lint::check;
use crate::analysis::suite::Suite;
use crate::analysis::verify::{Refusal, verify};
use crate::api::{self, Answer, CasesOptions, InferOptions, Model, Relation, TruthOptions};
use crate::base::budget::Budget;
use crate::base::text::{Decoding, Lines, Source};
use crate::export::{ExportError, Exporter, Format, Style};
use crate::grammar::{Grammar, Loader};
use crate::import;
use crate::parse::{Parse, Rejection, prove_sequent};

/// Small, so that an input that takes seconds has found work that is not metered.
const BUDGET: Budget = Budget {
    steps: 100_000,
    memory: 4 << 20,
};

/// The grammar of the suites, and of the proofs in `tests/released/0.1/proofs.jsonl`.
const ENGLISH: &str = include_str!("../tests/released/0.1/english.tacg");

fn loader(text: &str) -> Loader {
    Loader::new().bundled_only().text("fuzzed", text)
}

/// A grammar in any encoding, compiled and checked.
pub fn grammar(bytes: &[u8]) {
    let Ok(text) = Decoding::default().decode(bytes.to_vec()) else {
        return;
    };
    if let Ok(report) = check(&loader(&text), BUDGET) {
        assert_eq!(
            report.grammar.is_none(),
            report.findings.iter().any(|finding| finding.is_error())
        );
        report
            .findings
            .iter()
            .for_each(|finding| drop((serde_json::to_string(finding), finding.render(false))));
    }
}

/// Sequents in any encoding, one a line.
pub fn sequent(bytes: &[u8]) {
    for line in Lines::new(Path::new("fuzzed"), Box::new(Cursor::new(bytes.to_vec()))).flatten() {
        written_out(prove_sequent(&line.text, BUDGET), None);
    }
}

/// A suite in any encoding, read and run.
pub fn suite(bytes: &[u8]) {
    let Ok(text) = Decoding::default().decode(bytes.to_vec()) else {
        return;
    };
    match Suite::new(&loader(ENGLISH), "suite", text) {
        Ok(suite) => suite
            .tests
            .iter()
            .for_each(|case| drop(suite.differences(case, BUDGET))),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// A JSON proof, alone and against a grammar.
pub fn proof(bytes: &[u8]) {
    static GRAMMAR: LazyLock<Grammar> =
        LazyLock::new(|| loader(ENGLISH).load().expect("it compiles"));
    let json = String::from_utf8_lossy(bytes);
    if verify(&json).is_ok()
        && let Ok(proof) = GRAMMAR.verify(&json)
    {
        assert_eq!(
            Exporter::new(Format::Json)
                .export([proof])
                .map(|json| verify(&json)),
            Ok(Ok(()))
        );
    }
}

/// One of NLTK's grammars, in the format that its text suggests.
pub fn nltk(bytes: &[u8]) {
    let Ok(text) = Decoding::default().decode(bytes.to_vec()) else {
        return;
    };
    match import::nltk::import_text(Path::new("fuzzed"), &text, None) {
        Ok(import) => {
            loader(&import.grammar)
                .load()
                .unwrap_or_else(|error| panic!("{}\n{error}", import.grammar));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// Rows of the JUMAN dictionary. Compiling `japanese` for each input would be too slow.
pub fn jumandic(bytes: &[u8]) {
    const FEW: &str = "書く : v = 動詞(他動)\nたち : n\\n = 接尾辞(人)";
    static BUNDLED: LazyLock<Grammar> = LazyLock::new(|| loader(FEW).load().expect("it compiles"));
    let grammar = import::jumandic::translate(&String::from_utf8_lossy(bytes), &BUNDLED);
    let mut problems = Vec::new();
    crate::syntax::grammar(&Source::new("imported", &grammar), 0, 0, &mut problems);
    assert_eq!(problems, [], "{grammar}");
}

/// A grammar whose comments `%% …` are sentences, which go all the way to their exports.
pub fn reading(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let Ok(grammar) = loader(&text).load() else {
        return;
    };
    for sentence in text
        .lines()
        .filter_map(|line| line.strip_prefix("%% "))
        .take(4)
    {
        written_out(grammar.prove_within(sentence, BUDGET), Some(&grammar));
        api::cases(
            &grammar,
            sentence,
            &CasesOptions {
                budget: BUDGET,
                ..CasesOptions::default()
            },
        );
        let analyses = grammar.analyse(sentence);
        for analysis in analyses.iter().flat_map(|analyses| analyses.iter().take(3)) {
            drop(grammar.generate(&Vec::from_iter(
                analysis.morphemes().map(|morpheme| morpheme.form()),
            )));
        }
        let explanation = explain(
            &grammar,
            sentence,
            &Request {
                traced: 0..1,
                ..Request::new(BUDGET)
            },
        );
        drop((explanation.sections(), serde_json::to_string(&explanation)));
    }
}

/// A model, or a table of one, and formulas on the lines that begin with `? `, the hypothesis last.
pub fn logic(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (formulas, rest): (Vec<&str>, Vec<&str>) =
        text.lines().partition(|line| line.starts_with("? "));
    let formulas: Vec<&str> = formulas.iter().take(4).map(|line| &line[2..]).collect();
    let rest = rest.join("\n");
    let truth = TruthOptions {
        budget: BUDGET,
        ..TruthOptions::default()
    };
    for model in [
        Model::parse(&rest),
        Model::from_tables([("like.csv", &rest)]),
    ] {
        match model {
            Ok(model) => formulas
                .iter()
                .for_each(|formula| drop(api::truth(None, &model, formula, &truth).json())),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
    let Some((hypothesis, premises)) = formulas.split_last() else {
        return;
    };
    let options = InferOptions {
        budget: BUDGET,
        ..InferOptions::default()
    };
    let answer = api::infer(None, premises, hypothesis, &options);
    drop((answer.json(), answer.to_string()));
    // Whatever else a formula does, it does not leave itself open.
    let itself = api::infer(None, &[hypothesis], hypothesis, &options);
    assert_ne!(itself.relation(), Some(Relation::Neutral), "{hypothesis}");
}

fn written_out(parse: Result<Parse, Rejection>, grammar: Option<&Grammar>) {
    let parse = match parse {
        Ok(parse) => parse,
        Err(rejection) => return assert!(!rejection.to_string().is_empty()),
    };
    assert!(parse.proofs().take(3).count() > 0);
    let readings: Vec<_> = parse.readings().take(3).flatten().collect();
    assert!(readings.is_sorted_by_key(|reading| reading.cost));
    let Some(reading) = readings.last() else {
        return;
    };
    // One picture for each input is enough, as the fuzzer finds its way to them all.
    let pick = reading.proof.input().len();
    let (format, style) = (
        Format::ALL[pick % Format::ALL.len()],
        Style::ALL[pick % Style::ALL.len()],
    );
    let style = if format.has(style) {
        style
    } else {
        Style::Natural
    };
    let picture = Exporter::new(format)
        .style(style)
        .terms(true)
        .meanings(true)
        .width(40)
        .export([reading]);
    assert!(
        matches!(picture, Ok(_) | Err(ExportError::Limit(_))),
        "{picture:?}"
    );
    if let Ok(json) = Exporter::new(Format::Json).export([reading]) {
        let verdict =
            grammar.map_or_else(|| verify(&json), |grammar| grammar.verify(&json).map(drop));
        assert!(
            matches!(verdict, Ok(()) | Err(Refusal::Limit(_))),
            "{verdict:?}\n{json}"
        );
    }
}

#[test]
fn the_kept_inputs_pass_their_targets() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzzed")).unwrap() {
        let path = file.unwrap().path();
        let target = match path.extension().unwrap().to_str().unwrap() {
            "grammar" => grammar,
            "sequent" => sequent,
            "suite" => suite,
            "proof" => proof,
            "nltk" => nltk,
            "jumandic" => jumandic,
            "reading" => reading,
            "logic" => logic,
            other => panic!("there is no target {other}"),
        };
        println!("{}", path.display());
        target(&std::fs::read(path).unwrap());
    }
}
