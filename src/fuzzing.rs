//! What each target in `fuzz/` does with its bytes. Besides not panicking or hanging, what tacg
//! writes it must read: an imported grammar compiles, and an exported proof is verified.

use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use tempfile::TempDir;

use crate::analysis::explain::{Request, explain};
use crate::analysis::lint::check;
use crate::analysis::suite::Suite;
use crate::analysis::verify::{Refusal, verify};
use crate::api::{self, Answer, CasesOptions, InferOptions, Model, Relation, TruthOptions};
use crate::app::lsp;
use crate::base::budget::Budget;
use crate::base::text::{Decoding, Lines, Source};
use crate::export::{ExportError, Exporter, Format, Style};
use crate::grammar::{Grammar, Loader};
use crate::import;
use crate::logic::{Formula, Notation};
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
    assert_no_syntax_error(&grammar);
}

/// WordNet's database. A line `== NAME` starts each of its files, and those not given are empty.
pub fn wordnet(bytes: &[u8]) {
    const FEW: &str = "cat count_noun = n\ndog, tiger : count_noun = noun(animal)";
    static ENGLISH: LazyLock<Grammar> = LazyLock::new(|| loader(FEW).load().expect("it compiles"));
    let text = String::from_utf8_lossy(bytes);
    let folder = TempDir::new().expect("there is room");
    let names = ["noun", "verb", "adj", "adv"].into_iter().flat_map(|part| {
        [
            format!("data.{part}"),
            format!("index.{part}"),
            format!("{part}.exc"),
        ]
    });
    for name in names.chain(["cntlist.rev".to_owned()]) {
        let mut files = text.split("== ");
        let file = files.find_map(|file| file.strip_prefix(&name));
        std::fs::write(folder.path().join(name), file.unwrap_or("")).expect("there is room");
    }
    match import::wordnet::import_beside(folder.path(), &ENGLISH) {
        Ok(import) => assert_no_syntax_error(&import.grammar),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

fn assert_no_syntax_error(grammar: &str) {
    let mut problems = Vec::new();
    crate::syntax::grammar(
        &Source::new("imported", grammar),
        0,
        0,
        &Default::default(),
        &mut problems,
    );
    assert_eq!(problems, [], "{grammar}");
}

/// Formulas, one a line. What tacg writes of each must be read back as the same formula.
pub fn formula(bytes: &[u8]) {
    for line in String::from_utf8_lossy(bytes).lines().take(4) {
        let given: Formula = match line.parse() {
            Ok(formula) => formula,
            Err(error) => {
                assert!(!error.to_string().is_empty());
                continue;
            }
        };
        let normal = given.normal_form(BUDGET).ok();
        for formula in [&given].into_iter().chain(&normal) {
            assert_eq!(formula.ty(), given.ty(), "{line}");
            for &notation in Notation::ALL {
                let written = formula.write(notation);
                if let (Notation::Unicode | Notation::Ascii, Ok(text)) = (notation, written) {
                    let again: Formula = text.parse().unwrap_or_else(|error| panic!("{error}"));
                    assert_eq!(again.write(notation).as_ref(), Ok(&text), "{line}");
                }
            }
        }
    }
}

/// Messages from an editor, one a line. Each gets its header, unless it begins with `!`.
pub fn editor(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    // The server reads the files that it is told of, so those are kept within an empty folder.
    if ["..", "include", "\\u00"]
        .iter()
        .any(|way_out| text.contains(way_out))
    {
        return;
    }
    let folder = TempDir::new().expect("there is room");
    let uri = format!(r#""uri":"file://{}/a/b/"#, folder.path().display());
    let start = r#"{"id":0,"method":"initialize"}"#;
    let mut input = String::new();
    for line in [start].into_iter().chain(text.lines()) {
        let line = line.replace(r#""uri":""#, &uri);
        input += &match line.strip_prefix('!') {
            Some(bare) => format!("{bare}\r\n"),
            None => format!("Content-Length: {}\r\n\r\n{line}", line.len()),
        };
    }
    let replies = lsp::replies(input.as_bytes(), BUDGET).expect("memory can be written to");
    let mut replies = &replies[..];
    assert!(!replies.is_empty());
    while let Some(header_end) = memchr::memmem::find(replies, b"\r\n\r\n") {
        let header = String::from_utf8_lossy(&replies[..header_end]);
        let length = header["Content-Length: ".len()..]
            .parse()
            .expect("a number");
        let (body, rest) = replies[header_end + 4..].split_at(length);
        let reply: serde_json::Value = serde_json::from_slice(body).expect("it is JSON");
        assert_ne!(
            reply["error"]["code"],
            lsp_server::ErrorCode::InternalError as i32
        );
        replies = rest;
    }
    assert!(replies.is_empty());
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
    let format = Format::ALL[pick % Format::ALL.len()];
    let style = Style::ALL[pick % Style::ALL.len()];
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
            "formula" => formula,
            "wordnet" => wordnet,
            "editor" => editor,
            other => panic!("there is no target {other}"),
        };
        println!("{}", path.display());
        target(&std::fs::read(path).unwrap());
    }
}
