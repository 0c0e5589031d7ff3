//! What each release promised: its programs still build and run, and its files still open.
//! A release adds a folder here. Nothing in an older folder changes, unless it records a wrong result.
//!
//! A line of `calls.jsonl` is a `call` of the command, run in its folder, or a `route` with its
//! `query`. The answer must have all that `has` has, and may have more; `"*"` stands for any text,
//! and `"#"` for any number. The Python programs and the links are run by `.ci/`.

#[path = "../common/mod.rs"]
mod common;
// What a release left is never changed, not even its layout.
#[rustfmt::skip]
#[path = "0.1/library.rs"]
mod library_0_1;
#[rustfmt::skip]
#[path = "0.2/library.rs"]
mod library_0_2;

use std::fs;
use std::path::{Path, PathBuf};

use common::server::Server;
use serde_json::Value;

fn releases() -> Vec<PathBuf> {
    let entries = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released")).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir())
        .collect()
}

fn has(found: &Value, promised: &Value) -> bool {
    match (found, promised) {
        (Value::Object(found), Value::Object(promised)) => promised
            .iter()
            .all(|(field, value)| found.get(field).is_some_and(|found| has(found, value))),
        (Value::Array(found), Value::Array(promised)) => {
            let mut found = found.iter();
            promised
                .iter()
                .all(|value| found.any(|found| has(found, value)))
        }
        (Value::String(_), Value::String(any)) if any == "*" => true,
        (Value::Number(_), Value::String(any)) if any == "#" => true,
        _ => found == promised,
    }
}

fn lines(folder: &Path, field: &str) -> Vec<Value> {
    let text = fs::read_to_string(folder.join("calls.jsonl")).unwrap();
    let lines = text
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let lines: Vec<Value> = lines.filter(|line| line.get(field).is_some()).collect();
    assert!(!lines.is_empty());
    lines
}

#[test]
fn commands_flags_and_files_keep_working() {
    for folder in releases() {
        for line in lines(&folder, "call") {
            let call: Vec<&str> = line["call"]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(Value::as_str)
                .collect();
            let output = common::tacg_in(&folder, &call, line["stdin"].as_str().unwrap_or(""));
            assert_eq!(
                line["status"], output.status,
                "{call:?}\n{}{}",
                output.stdout, output.stderr
            );
            let is_kept = match &line["has"] {
                Value::String(text) => output.stdout.contains(text),
                objects => has(&output.json().into(), objects),
            };
            assert!(is_kept, "{call:?}\n{}", output.stdout);
        }
    }
}

#[test]
fn routes_keep_working() {
    let server = Server::start(&[
        "--host",
        "127.0.0.1",
        "--allow-host",
        "desk.example",
        "--max-memory",
        "50",
    ]);
    for line in releases().iter().flat_map(|folder| lines(folder, "route")) {
        let answer = server.ask(line["route"].as_str().unwrap(), line["query"].clone());
        assert!(has(&answer, &line["has"]), "{line}\n{answer}");
    }
}
