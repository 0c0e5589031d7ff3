//! The two commands.

use std::fs;
use std::path::Path;

use tacg::Format;

use crate::common::{Output, grammar, tacg};

const AMBIGUOUS: &str = "太郎が花子が好きだ";

fn english(arguments: &[&str], stdin: &str) -> Output {
    tacg(
        &[
            &["export", "-g", "tests/released/0.1/english.tacg"],
            arguments,
        ]
        .concat(),
        stdin,
    )
}

fn files(folder: &Path) -> Vec<String> {
    fs::read_dir(folder)
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .collect()
}

#[test]
fn the_extension_gives_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (format, extension) in Format::ALL
        .iter()
        .zip(["txt", "tex", "SVG", "dot", "html", "json", "conllu"])
    {
        let path = folder.path().join(format!("証明 1.{extension}"));
        let written = english(&["-o", path.to_str().unwrap(), "Taro walks"], "");
        assert_eq!(
            (written.status, &*written.stdout, &*written.stderr),
            (0, "", "")
        );
        assert_eq!(
            fs::read_to_string(path).unwrap(),
            english(&["--format", &format.to_string(), "Taro walks"], "").stdout
        );
    }
    assert_eq!(files(folder.path()).len(), Format::ALL.len());
}

#[test]
fn a_wrong_call_says_what_is_wrong() {
    for (arguments, cause) in [
        (&["-o", "proof.png"][..], "give --format"),
        (&["-o", "no/such/folder.svg"], "no/such/folder.svg"),
        (&["--format", "html", "--style", "net"], "svg, dot have it"),
    ] {
        let output = english(arguments, "Taro walks");
        assert!(
            output.status == 2 && output.stdout.is_empty() && output.stderr.contains(cause),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn with_no_proof_nothing_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let (old, new) = (folder.path().join("old"), folder.path().join("new"));
    fs::write(&old, "old").unwrap();
    for format in Format::ALL {
        for path in [old.to_str().unwrap(), new.to_str().unwrap(), "-"] {
            let output = english(
                &["--format", &format.to_string(), "-o", path, "walks Taro"],
                "",
            );
            assert_eq!((output.status, &*output.stdout), (1, ""));
            assert!(
                output
                    .stderr
                    .starts_with("walks Taro: underivable: no proof of s"),
                "{}",
                output.stderr
            );
        }
    }
    assert_eq!(
        (files(folder.path()), fs::read_to_string(old).unwrap()),
        (vec!["old".into()], "old".into())
    );
}

#[test]
fn a_bad_line_does_not_stop_the_others() {
    for format in Format::ALL {
        let output = english(
            &["--format", &format.to_string()],
            "Taro walks\nJiro walks\nHanako walks\n",
        );
        assert!(output.status == 1 && output.stderr.contains("unknown-word"));
        assert!(output.stdout.find("Taro").unwrap() < output.stdout.find("Hanako").unwrap());
        assert!(
            ["<svg xmlns", "<html>", r"\begin{document}"]
                .iter()
                .all(|start| {
                    *format == Format::Html && start.contains("svg")
                        || output.stdout.matches(start).count() <= 1
                })
        );
    }
}

#[test]
fn the_preferred_reading_is_exported_or_else_the_first_proof() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.tacg");
    fs::write(
        &path,
        "x : s/a = \\_. dear @ 2\nx : s/b = \\_. cheap\nx : s/c = \\_. ⊥\ny : a;b;c\nz : c",
    )
    .unwrap();
    let export = |arguments: &[&str]| {
        tacg(
            &[
                &["export", "-f", "json", "-g", path.to_str().unwrap()],
                arguments,
            ]
            .concat(),
            "",
        )
    };
    let meanings = |output: Output| {
        output
            .json()
            .iter()
            .map(|proof| proof["meaning"].to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(meanings(export(&["x y"])), r#""cheap""#);
    assert_eq!(
        meanings(export(&["--all", "x y"])),
        r#""cheap" "dear" null"#
    );
    assert_eq!(
        meanings(export(&["--all", "--meaning", "x y"])),
        r#""cheap" "dear""#
    );
    let (capped, anomalous) = (export(&["--all", "--limit", "2", "x y"]), export(&["x z"]));
    assert!(capped.json().len() == 2 && capped.stderr.contains("--limit"));
    assert!(
        anomalous.status == 0
            && anomalous.json().len() == 1
            && anomalous.stderr.contains("anomalous")
    );
}

#[test]
fn a_page_has_the_readings_of_one_proof_side_by_side() {
    let page = tacg(
        &[
            "export", "-g", "iijima", "--all", "--format", "html", AMBIGUOUS,
        ],
        "",
    )
    .stdout;
    assert_eq!(
        [
            page.matches("<section>").count(),
            page.matches("class=\"readings\"").count()
        ],
        [2, 1]
    );
    assert!(!page.contains("src=") && !page.contains("href=") && !page.contains("url("));
}

#[test]
fn verify_answers_for_each_proof() {
    let good = tacg(
        &[
            "export",
            "--sequent",
            "--all",
            "--format",
            "json",
            r"s/s, s, s\s => s",
        ],
        "",
    )
    .stdout;
    let output = tacg(&["verify"], &good);
    assert_eq!(
        (output.status, output.stdout.matches("verified").count()),
        (0, 2)
    );
    let output = tacg(
        &["verify", "--json", "-"],
        format!("{}{{ cut\n{good}", good.replacen("/E", "/I", 1)),
    );
    assert_eq!(
        output.verdicts(),
        ["refused", "verified", "refused", "verified", "verified"]
    );
    assert!(output.status == 1 && output.json()[0]["step"].is_u64());
    assert_eq!(
        [
            tacg(&["verify"], "").status,
            tacg(&["verify", "no-such.json"], "").status
        ],
        [2, 2]
    );

    let indented: String = good
        .lines()
        .map(|line| format!("{:#}\n", line.parse::<serde_json::Value>().unwrap()))
        .collect();
    assert_eq!(
        tacg(&["verify", "--json"], indented).verdicts(),
        ["verified", "verified"]
    );

    let phrase = english(&["--goal", "np", "--format", "json", "the dog"], "").stdout;
    let verify = |goal| {
        tacg(
            &[
                "verify",
                "-g",
                "tests/released/0.1/english.tacg",
                "--goal",
                goal,
            ],
            &phrase,
        )
        .status
    };
    assert_eq!([verify("np"), verify("s")], [0, 1]);
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_written_whole_leaves_the_old_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old");
    fs::write(&path, "old").unwrap();
    for format in ["svg", "json"] {
        // A limit on the size of files makes a write fail part of the way, as a full disk does.
        let output = std::process::Command::new("sh")
            .args([
                "-c",
                "trap '' XFSZ; ulimit -f 1; exec \"$@\"",
                "sh",
                env!("CARGO_BIN_EXE_tacg"),
            ])
            .args([
                "export",
                "-g",
                "iijima",
                "--format",
                format,
                crate::consumers::JAPANESE,
                "-o",
            ])
            .arg(&path)
            .output()
            .unwrap();
        assert!(
            output.status.code() == Some(2)
                && String::from_utf8_lossy(&output.stderr).contains("cannot write")
        );
        assert_eq!(
            (files(folder.path()), fs::read_to_string(&path).unwrap()),
            (vec!["old".into()], "old".into())
        );
    }
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link.txt"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    assert_eq!(
        english(&["-o", link.to_str().unwrap(), "Taro walks"], "").status,
        0
    );
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap().starts_with("Taro walks"));
    assert_eq!(
        fs::metadata(file).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[test]
fn the_picture_in_the_docs_is_what_their_example_writes() {
    let page = include_str!("../../docs/formats.md");
    let text = page
        .split("relative.tacg\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let exporter = tacg::Exporter::new(Format::Svg).terms(true).meanings(true);
    let picture = crate::export(
        exporter,
        &grammar(text),
        "Hanako likes the book that Taro wrote",
    );
    assert_eq!(picture, include_str!("../../docs/proof.svg"));
}
