//! Runs the examples in the README and in `docs/`.
//!
//! A block fenced `tacg` must compile. One whose fence also names a file, as in `tacg a.tacg` or
//! `text a.suite`, is saved under that name for the page's `console` blocks, which are run.

use std::fs;
use std::path::Path;

fn blocks(page: &str) -> Vec<(Vec<&str>, String)> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines());
    while let Some(line) = lines.next() {
        if let Some(fence) = line.strip_prefix("```") {
            let body = lines
                .by_ref()
                .take_while(|line| *line != "```")
                .map(|line| format!("{line}\n"));
            blocks.push((fence.split_whitespace().collect(), body.collect()));
        }
    }
    blocks
}

/// trycmd takes each backslash in a command's output for part of a path, and turns it round.
fn expected(session: &str) -> String {
    let line = |line: &str| {
        if line.starts_with(['$', '>']) {
            line.to_owned()
        } else {
            line.replace('\\', "/")
        }
    };
    session.split_inclusive('\n').map(line).collect()
}

fn pages() -> Vec<std::path::PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|file| file.unwrap().path());
    files
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

#[test]
fn the_examples_run() {
    let scratch = tempfile::tempdir().unwrap();
    let cases = trycmd::TestCases::new();
    cases.register_bin("tacg", Path::new(env!("CARGO_BIN_EXE_tacg")));
    for path in pages() {
        let (page, copy) = (
            fs::read_to_string(&path).unwrap(),
            scratch.path().join(path.file_name().unwrap()),
        );
        let (folder, mut sessions) = (copy.with_extension("in"), String::new());
        fs::create_dir(&folder).unwrap();
        for (fence, body) in blocks(&page) {
            match fence[..] {
                ["console"] => {
                    sessions += &format!("```console\n{}\n\n```\n", expected(&body).trim_end())
                }
                ["tacg"] => drop(
                    tacg::Grammar::parse(&body).unwrap_or_else(|error| panic!("{path:?}: {error}")),
                ),
                [_, name] => fs::write(folder.join(name), body).unwrap(),
                _ => {}
            }
        }

        fs::write(&copy, sessions).unwrap();
        cases.case(copy);
    }
    cases.run();
}

#[test]
fn links_between_pages_lead_somewhere() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let prose: String = page
            .split("```")
            .step_by(2)
            .flat_map(|text| text.split('`').step_by(2))
            .collect();
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
        {
            assert!(
                target.contains("://") || path.with_file_name(target).exists() || target.is_empty(),
                "{path:?}: {target}"
            );
        }
    }
}
