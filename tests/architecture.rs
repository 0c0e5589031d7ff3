//! The rules of `docs/architecture.md` that can be read off the source.

use std::fs;
use std::path::{Path, PathBuf};

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The lines of a module that are neither comments nor tests, each with its file.
fn code(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem() == Some("tests".as_ref()) {
        return Vec::new();
    } else if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .flat_map(|entry| code(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path.with_extension("rs")).unwrap_or_default();
    let lines = text
        .lines()
        .take_while(|line| *line != "mod tests {")
        .filter_map(|line| line.split("//").next());
    lines
        .map(|line| (path.to_owned(), line.to_owned()))
        .collect()
}

/// In the order of `lib.rs`.
fn modules() -> Vec<String> {
    let name = |line: &str| {
        Some(
            line.trim_start_matches("pub ")
                .strip_prefix("mod ")?
                .strip_suffix(';')?
                .to_owned(),
        )
    };
    code(&source().join("lib"))
        .iter()
        .filter_map(|(_, line)| name(line))
        .collect()
}

#[test]
fn a_module_uses_only_those_before_it() {
    let (modules, mut uses) = (modules(), 0);
    for (position, module) in modules
        .iter()
        .enumerate()
        .filter(|(_, module)| *module != "app")
    {
        for (file, line) in code(&source().join(module)) {
            for path in line.split("crate::").skip(1) {
                let used = path
                    .split(|next: char| !next.is_alphanumeric())
                    .next()
                    .unwrap();
                assert!(
                    modules[..=position].iter().any(|earlier| earlier == used),
                    "{file:?}: {line}"
                );
                uses += 1;
            }
        }
    }
    assert!(uses > 100);
}

/// The reader of files knows scripts, to tell encodings apart, but no words.
#[test]
fn the_engine_has_no_japanese() {
    let is_japanese = |character| matches!(character, 'ぁ'..='ヿ' | '一'..='鿿');
    for module in modules()
        .iter()
        .filter(|module| !["import", "app", "fuzzing"].contains(&module.as_str()))
    {
        for (file, line) in code(&source().join(module)) {
            assert!(!line.contains(is_japanese), "{file:?}: {line}");
        }
    }
}
