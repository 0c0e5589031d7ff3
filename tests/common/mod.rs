//! Helpers for the integration tests.
#![allow(dead_code)]

mod seeded;
pub mod server;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use quickcheck::Gen;
#[allow(unused_imports)]
pub use seeded::check;
use serde_json::Value;
use tacg::Grammar;

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        Output {
            status: output.status.code().expect("tacg was killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Output {
    pub fn json(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).expect(line))
            .collect()
    }

    pub fn verdicts(&self) -> Vec<String> {
        self.json()
            .iter()
            .map(|answer| answer["verdict"].as_str().unwrap().to_owned())
            .collect()
    }
}

/// Runs the binary from the project's root.
pub fn tacg(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Output {
    tacg_in(env!("CARGO_MANIFEST_DIR").as_ref(), arguments, stdin)
}

pub fn tacg_in(folder: &Path, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_tacg"))
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut pipe, bytes) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
    let writer = std::thread::spawn(move || pipe.write_all(&bytes));
    let output = child.wait_with_output().unwrap();
    let _ = writer.join();
    output.into()
}

pub fn grammar(text: &str) -> Grammar {
    Grammar::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// Every reading, as its cost and its meaning on one line.
pub fn readings(grammar: &Grammar, sentence: &str) -> Vec<(u64, String)> {
    let parse = grammar
        .prove(sentence)
        .unwrap_or_else(|rejection| panic!("{sentence}: {rejection}"));
    parse
        .readings()
        .map(Result::unwrap)
        .map(|reading| (reading.cost, reading.meaning.to_string()))
        .collect()
}

/// A number below `bound`.
pub fn below(generator: &mut Gen, bound: usize) -> usize {
    *generator.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}
