//! Finds the whole grammar that a file or a suite belongs to.

use std::path::{Path, PathBuf};

use super::documents::{Documents, plain};

/// How many folders, from a file's own upwards, are searched for one that includes it.
const FOLDERS: usize = 3;
/// How many files of one folder are looked at, and how large they may be.
const NEIGHBOURS: usize = 200;
const NEIGHBOUR_BYTES: u64 = 1 << 20;

/// What `-g` would name to load a grammar.
pub(super) type Roots = Vec<PathBuf>;

/// The grammar of an open text. `given` is what the server's own `-g` names. Only a suite can have none.
pub(super) fn roots(documents: &Documents, name: &str, given: &Roots) -> Option<Roots> {
    if documents.open.get(name).is_some_and(|it| it.is_suite) {
        return roots_of_suite(documents, name.as_ref(), given);
    }
    if !given.is_empty() && size_with(documents, given, name).is_some() {
        return Some(given.clone());
    }
    // The grammar with the most files is the one that no other includes.
    let candidates = including_files(documents, name.as_ref()).into_iter();
    let sized = candidates.filter_map(|file| {
        let roots = vec![file];
        Some((size_with(documents, &roots, name)?, roots))
    });
    let is_main = |roots: &Roots| roots[0].ends_with("main.tacg");
    let is_near = |roots: &Roots| roots[0].parent() == Path::new(name).parent();
    let best = sized.max_by_key(|(size, roots)| (is_main(roots), is_near(roots), *size));
    Some(best.map_or_else(|| vec![name.into()], |(_, roots)| roots))
}

fn roots_of_suite(documents: &Documents, suite: &Path, given: &Roots) -> Option<Roots> {
    if !given.is_empty() {
        return Some(given.clone());
    }
    let exists = |file: &PathBuf| file.is_file() || documents.open.contains_key(&plain(file));
    let folders = suite.ancestors().skip(1).take(2);
    let mains = folders.map(|folder| folder.join("main.tacg"));
    let mut named = [suite.with_extension("tacg")].into_iter().chain(mains);
    let file = named
        .find(exists)
        .or_else(|| grammars_in(suite.parent()?).into_iter().next())?;
    roots(documents, &plain(file), given)
}

/// How many files a grammar has, if this is one of them.
fn size_with(documents: &Documents, roots: &Roots, name: &str) -> Option<usize> {
    let files = documents.loader(roots).files().ok()?;
    let has_it = files.iter().any(|file| plain(&file.name) == name);
    has_it.then_some(files.len())
}

/// The files nearby, and the open ones, that have an `include`.
fn including_files(documents: &Documents, file: &Path) -> Vec<PathBuf> {
    let folders = file.ancestors().skip(1).take(FOLDERS);
    let mut files: Vec<PathBuf> = folders.flat_map(grammars_in).collect();
    let open = documents.open.iter().filter(|(_, it)| !it.is_suite);
    files.extend(open.map(|(name, _)| name.into()));
    files.sort();
    files.dedup();
    files.retain(|file| {
        let text = documents.text(&plain(file));
        text.is_some_and(|text| includes(&text).next().is_some())
    });
    files
}

fn grammars_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let is_small = |file: &PathBuf| file.metadata().is_ok_and(|it| it.len() <= NEIGHBOUR_BYTES);
    let mut files: Vec<PathBuf> = entries
        .map(|entry| entry.path())
        .filter(|file| file.extension() == Some("tacg".as_ref()) && is_small(file))
        .take(NEIGHBOURS)
        .collect();
    files.sort();
    files
}

/// The lines of a text that decide which files belong together.
pub(super) fn includes(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| line.starts_with("include"))
}
