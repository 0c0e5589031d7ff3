//! What scripts rely on: fields, order, streaming and exit statuses.

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use common::tacg;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tacg"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn the_status_is_the_worst_and_a_bad_line_stops_no_other() {
    let lines = [
        "a => a",
        "a => b",
        r"a/a, a/a, a/a, a, a\a, a\a, a\a => a",
        r"a\b/c => a",
    ];
    for (count, status) in [(1, 0), (2, 1), (3, 3), (4, 2)] {
        let input = lines[..count]
            .iter()
            .rev()
            .map(|line| format!("{line}\n\n"))
            .collect::<String>();
        let output = tacg(
            &["prove", "--sequent", "--json", "--max-steps", "200"],
            input,
        );
        let mut verdicts = output.verdicts();
        verdicts.reverse();
        assert_eq!(
            verdicts,
            ["derivable", "underivable", "limit", "error"][..count]
        );
        assert_eq!((output.status, &*output.stderr), (status, ""));
    }
}

#[test]
fn every_rejection_has_a_reason() {
    let output = tacg(
        &["eval", "-g", "iijima", "--json"],
        "洋服が買う\n太郎が象を買う\nが太郎\n",
    );
    assert_eq!(
        output.verdicts(),
        ["anomalous", "unknown-word", "underivable"]
    );
    for (answer, reason) in output.json().iter().zip([
        "洋服 does not fit the marker 人 in が格",
        "\"象\" at column 4",
        "no proof of",
    ]) {
        assert!(
            answer["reason"].as_str().unwrap().contains(reason),
            "{answer}"
        );
        assert_eq!(answer["readings"], json!([]));
    }
    let output = tacg(
        &[
            "prove",
            "--sequent",
            "--json",
            "--max-steps",
            "1",
            "a/b, b => a",
        ],
        "",
    );
    assert!(
        output.json()[0]["reason"]
            .as_str()
            .unwrap()
            .contains("--max-steps")
    );
}

#[test]
fn a_wrong_grammar_or_call_is_said_on_standard_error() {
    for (arguments, wanted) in [
        (&["eval", "x"][..], "name a grammar with -g"),
        (&["eval", "-g", "nowhere", "x"], "cannot read nowhere"),
        (
            &["eval", "-g", "iijima", "--goal", "s/", "x"],
            "goal:1:3: expected a category",
        ),
        (
            &["eval", "-g", "iijima", "--input", "nowhere.txt"],
            "cannot read nowhere.txt",
        ),
        (
            &["prove", "--sequent", "--nth", "0", "a => a"],
            "--nth counts from 1",
        ),
    ] {
        let output = tacg(arguments, "");
        assert_eq!((output.status, &*output.stdout), (2, ""));
        assert!(output.stderr.contains(wanted), "{}", output.stderr);
    }
}

#[test]
fn limit_all_goal_and_nth_choose_what_is_shown() {
    let shown = |flags: &[&str]| {
        let answer = tacg(
            &[
                &["eval", "-g", "iijima", "--json", "太郎が花子が好きだ"],
                flags,
            ]
            .concat(),
            "",
        )
        .json()
        .remove(0);
        (
            answer["readings"].as_array().unwrap().len(),
            answer["more"].as_bool().unwrap(),
        )
    };
    assert_eq!(
        [
            shown(&[]),
            shown(&["--all"]),
            shown(&["--all", "--limit", "1"]),
            shown(&["--all", "--limit", "0"])
        ],
        [(1, false), (2, false), (1, true), (2, false)]
    );
    assert_eq!(
        tacg(
            &["eval", "-g", "iijima", "--json", "--goal", "s/s", "太郎が"],
            ""
        )
        .verdicts(),
        ["meaningful"]
    );
    let second = tacg(
        &[
            "prove",
            "--sequent",
            "--json",
            "--nth",
            "2",
            r"s/s, s, s\s => s",
        ],
        "",
    )
    .json()
    .remove(0);
    assert_eq!(
        (&second["terms"], &second["more"]),
        (&json!(["w3(w1(w2))"]), &json!(false))
    );
}

#[test]
fn wide_characters_line_up_in_the_matrix() {
    let output = tacg(&["eval", "-g", "iijima", "3時に彼に会う"], "").stdout;
    let rows = output.lines().skip_while(|line| !line.starts_with('['));
    let columns: Vec<usize> = rows
        .filter_map(|row| Some(row.width() - row.split_once(':')?.1.trim_start().width()))
        .collect();
    assert!(
        columns.len() > 3 && columns.iter().all(|column| *column == columns[0]),
        "{output}"
    );
}

#[test]
fn answers_keep_the_order_of_their_inputs_on_any_number_of_threads() {
    let sequent = |line: usize| {
        format!(
            "{}s{} => s\n",
            "s/s, ".repeat(line % 7),
            r", s\s".repeat(line * line % 11)
        )
    };
    let input: String = (0..300).map(sequent).collect();
    let output = tacg(&["prove", "--sequent", "--json", "--jobs", "5"], &input);
    let inputs: Vec<String> = output
        .json()
        .iter()
        .map(|answer| answer["input"].as_str().unwrap().to_owned())
        .collect();
    assert_eq!(inputs, input.lines().collect::<Vec<_>>());
    assert_eq!(
        output.stdout,
        tacg(&["prove", "--sequent", "--json", "--jobs", "1"], &input).stdout
    );
}

#[test]
fn an_answer_comes_before_the_next_line_is_given() {
    for jobs in ["1", "3"] {
        let mut child = start(&["prove", "--sequent", "--json", "--jobs", jobs]);
        let mut input = child.stdin.take().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        for sequent in ["a => a", "b => b", "c => c"] {
            writeln!(input, "{sequent}").unwrap();
            assert!(output.next().unwrap().unwrap().contains(sequent));
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = start(&["prove", "--sequent"]);
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    while input.write_all(b"a => a\n").is_ok() {}
    let mut said = String::new();
    child
        .stderr
        .take()
        .unwrap()
        .read_to_string(&mut said)
        .unwrap();
    assert_eq!((child.wait().unwrap().code(), &*said), (Some(0), ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let full = std::fs::OpenOptions::new()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let help = Command::new(env!("CARGO_BIN_EXE_tacg"))
        .arg("--help")
        .stdout(full)
        .output()
        .unwrap();
    assert_eq!(help.status.code(), Some(2));
    let full = std::fs::OpenOptions::new()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_tacg"))
        .args(["prove", "--sequent", "a => a"])
        .stdout(full)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
}

#[test]
fn every_command_has_examples_completions_and_a_manual_page() {
    let help = tacg(&["--help"], "").stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    let completions = tacg(&["completions", "bash"], "").stdout;
    assert!(commands.len() > 5);
    for command in commands {
        assert!(
            tacg(&[command, "--help"], "").stdout.contains("Example"),
            "{command}"
        );
        assert!(
            tacg(&["manual", command], "")
                .stdout
                .contains(&format!(".TH tacg-{command} 1")),
            "{command}"
        );
        assert!(completions.contains(command));
    }
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let is_coloured = |variables: &[(&str, &str)]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tacg"));
        command
            .args(["eval", "-g", "iijima", "--goal", "s/", "x"])
            .env_clear()
            .envs(variables.iter().copied());
        command.output().unwrap().stderr.contains(&0x1B)
    };
    assert!(!is_coloured(&[("TERM", "xterm")]), "a pipe is no terminal");
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_likely_slip_in_the_call_gets_advice() {
    for (call, advice) in [
        (
            "eval -g montague Every dog barks",
            "put a sentence in quotes",
        ),
        ("prove -g montague Cargo.toml", "--input Cargo.toml"),
        ("prove a=>a", "--sequent"),
        ("infer p p", "--formula"),
        ("eval -g Montague Ann", "did you mean montague?"),
        (
            "check tests/workbench/rules",
            "did you mean tests/workbench/rules.tacg?",
        ),
    ] {
        let stderr = tacg(&Vec::from_iter(call.split(' ')), "").stderr;
        assert!(stderr.contains(advice), "{call}: {stderr}");
    }
    assert_eq!(
        tacg(&["eval", "-g", "montague", "Ann sings", "sings"], "").stderr,
        ""
    );
}

#[test]
fn an_assumption_with_a_gap_is_named_once() {
    let answer = tacg(&["prove", "--sequent", "--json", "a↑b, b => c"], "").json();
    assert_eq!(answer[0]["reason"], "no proof of c from w1 : a↑b, w2 : b");
}

#[test]
fn cases_can_be_written_to_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("events.csv");
    let call = [
        "cases",
        "-g",
        "tests/released/0.2/events.tacg",
        "--format",
        "csv",
        "Ann left",
    ];
    let written = tacg(&[&call[..], &["-o", file.to_str().unwrap()]].concat(), "");
    assert_eq!((written.status, &*written.stdout), (0, ""));
    assert_eq!(
        std::fs::read_to_string(file).unwrap(),
        tacg(&call, "").stdout
    );
}
