//! No files of `src/` import each other in a circle.
//!
//! A folder's `mod.rs` and the files inside it are one module, so imports between those are not
//! counted. A name that `mod.rs` only passes on is traced to the file that defines it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The path of a module or an item from the crate's root, such as `["base", "text"]`.
type Names = Vec<String>;

/// For each module, the paths that it imports, as they are written.
type Imports = BTreeMap<Names, Vec<Names>>;

fn read(path: &Path, module: Names, imports: &mut Imports) {
    let file = [path.join("mod.rs"), path.with_extension("rs")];
    let text = file.iter().find_map(|file| fs::read_to_string(file).ok());
    imports.insert(module.clone(), used(&text.unwrap_or_default()));
    for entry in fs::read_dir(path).into_iter().flatten() {
        let entry = entry.unwrap().path().with_extension("");
        let name = entry.file_name().unwrap().to_str().unwrap().to_owned();
        if !["mod", "lib", "main", "tests"].contains(&&*name) {
            read(&entry, [module.clone(), vec![name]].concat(), imports);
        }
    }
}

/// The paths in a file's `use` declarations, outside its tests.
fn used(text: &str) -> Vec<Names> {
    let code = text.lines().take_while(|line| *line != "mod tests {");
    let code: Vec<&str> = code.filter_map(|line| line.split("//").next()).collect();
    let mut paths = Vec::new();
    for statement in code.join(" ").split(';') {
        if let Some((_, tree)) = format!(" {statement}").rsplit_once(" use ") {
            expand(tree, &mut paths);
        }
    }
    paths
}

/// `a::{b, c::d}` is `a::b` and `a::c::d`.
fn expand(tree: &str, paths: &mut Vec<Names>) {
    let mut prefixes = vec![Names::new()];
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let written = piece.trim_end_matches(['{', '}', ',']);
        let written = written.split_whitespace().next().unwrap_or_default();
        let mut path = prefixes.last().cloned().unwrap_or_default();
        let names = written.split("::").filter(|name| !name.is_empty());
        path.extend(names.map(String::from));
        if piece.ends_with('{') {
            prefixes.push(path);
        } else if !written.is_empty() {
            paths.push(path);
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
}

/// The module that defines what a path names in `module`; `module` itself for another crate's.
fn definer(imports: &Imports, module: &Names, path: &[String]) -> Names {
    let mut here = module.clone();
    for (position, name) in path.iter().enumerate() {
        let child = [here.clone(), vec![name.clone()]].concat();
        match &**name {
            "crate" => here.clear(),
            "super" => drop(here.pop()),
            "self" => {}
            _ if imports.contains_key(&child) => here = child,
            _ if position == 0 => break,
            _ => {
                let passed_on = imports[&here].iter().find(|path| path.last() == Some(name));
                return passed_on.map_or(here.clone(), |path| definer(imports, &here, path));
            }
        }
    }
    here
}

/// Each set of modules that all reach each other.
fn circles(imports: &Imports) -> BTreeSet<Vec<String>> {
    let neighbours = |module: &Names| -> BTreeSet<Names> {
        let paths = imports[module].iter();
        paths
            .map(|path| definer(imports, module, path))
            .filter(|other| !other.starts_with(module) && !module.starts_with(other))
            .collect()
    };
    let graph: BTreeMap<_, _> = imports.keys().map(|one| (one, neighbours(one))).collect();
    let reached = |start: &Names| {
        let mut seen = BTreeSet::new();
        let mut waiting = Vec::from_iter(&graph[start]);
        while let Some(module) = waiting.pop() {
            if seen.insert(module) {
                waiting.extend(&graph[module]);
            }
        }
        seen
    };
    let reach: BTreeMap<_, _> = imports.keys().map(|one| (one, reached(one))).collect();
    let circle = |module: &Names| {
        let members = reach[module].iter();
        let members = members.filter(|other| reach[**other].contains(module));
        members.map(|other| other.join("/")).collect::<Vec<_>>()
    };
    let all = imports.keys().map(circle);
    all.filter(|circle| !circle.is_empty()).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut imports = Imports::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    read(&source, Names::new(), &mut imports);
    assert!(imports.values().flatten().count() > 1_000);
    let circles = circles(&imports);
    assert!(circles.is_empty(), "{circles:?}");
}

#[test]
fn a_circle_is_found_through_a_name_that_is_passed_on() {
    let module = |path: &str, text| {
        (
            path.split_terminator('/').map(String::from).collect(),
            used(text),
        )
    };
    let imports = Imports::from([
        module("", ""),
        module("m", "pub use a::A;"),
        module("m/a", "use super::b::{self, B};"),
        module("m/b", "use std::fmt; use crate::m::{A, c::C};"),
        module("m/c", "use super::Own;"),
    ]);
    assert_eq!(Vec::from_iter(circles(&imports)), [["m/a", "m/b"]]);
}
