//! The files of the page, and those of the grammars that it opens.

use serde::Serialize;
use serde_json::{Value, json};

use super::host::Host;
use super::query::{Draft, Refusal, Text, read};
use crate::Loader;
use crate::api::Suite;

macro_rules! page {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("page/", $path)))),*]
    };
}

/// The files of the page, each as its path and its text.
pub const PAGE: &[(&str, &str)] = page![
    "index.html",
    "page.css",
    "cases.js",
    "dom.js",
    "editor.js",
    "explanation.js",
    "file.js",
    "inference.js",
    "language.js",
    "links.js",
    "mathematics.js",
    "merge.js",
    "notices.js",
    "page.js",
    "project.js",
    "proof.js",
    "questions.js",
    "readings.js",
    "source.js",
    "storage.js",
    "suite.js",
    "tabs.js",
    "transport.js",
    "vendor/LICENCES.txt",
    "vendor/libraries.js",
];

/// The grammar that a new user starts from.
pub const SCRATCH: &str = "scratch";
const SCRATCH_FILE: &str = "scratch.tacg";

/// A larger file is not sent for editing.
const FILE_BYTES: usize = 1 << 20;
/// How many examples a grammar offers.
const GOOD_EXAMPLES: usize = 4;
const BAD_EXAMPLES: usize = 2;

/// Adds a draft of [`SCRATCH`] or of a bundled grammar to a loader, which then reads no disk.
pub fn bundled_loader(loader: Loader, draft: &Draft) -> Loader {
    let mut loader = match draft.grammar.as_str() {
        SCRATCH => loader
            .grammar(SCRATCH_FILE)
            .replace(SCRATCH_FILE, include_str!("scratch.tacg")),
        name => loader.grammar(name),
    };
    for (name, text) in &draft.edits {
        loader = loader.replace(name, text);
    }
    loader.bundled_only()
}

/// The models and suites of [`SCRATCH`] or of a bundled grammar, out of the files of `lexicon/`.
pub fn bundled_texts<'a>(
    grammar: &str,
    files: impl Iterator<Item = (&'a str, &'a str)>,
) -> Vec<Text> {
    let text = |(name, text): (&str, &str)| Text {
        name: name.to_owned(),
        text: text.to_owned(),
    };
    if grammar == SCRATCH {
        return vec![text(("scratch.suite", include_str!("scratch.suite")))];
    }
    let is_beside = |path: &str| {
        path.rsplit_once('/')
            .is_some_and(|(folder, _)| folder == grammar)
    };
    files
        .filter(|(path, _)| is_beside(path) && !path.ends_with(".tacg"))
        .map(text)
        .collect()
}

#[derive(Serialize)]
struct Listing<'a> {
    name: &'a str,
    /// Tells it from all other files that this browser may see, even of the same name.
    id: String,
    kind: &'static str,
    text: Option<&'a str>,
}

impl<'a> Listing<'a> {
    fn new(
        host: &dyn Host,
        grammar: &str,
        kind: &'static str,
        name: &'a str,
        text: &'a str,
    ) -> Self {
        Listing {
            name,
            id: host
                .real_path(grammar, name)
                .unwrap_or_else(|| format!("bundled:{name}")),
            kind,
            text: Some(text).filter(|text| text.len() <= FILE_BYTES),
        }
    }
}

/// The files that the draft includes, each as it is without its edit.
pub(super) fn open(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    let draft: Draft = read(query)?;
    let version = host.version();
    let files_of = |draft: &Draft| host.loader(draft)?.files().map_err(Refusal::bad);
    let mut files = files_of(&draft)?;
    let mut unedited = draft.clone();
    unedited.edits.clear();
    let mut originals = Vec::new();
    if !draft.edits.is_empty() {
        originals = files_of(&unedited).unwrap_or_default();
    }
    for file in files
        .iter_mut()
        .filter(|file| draft.edits.contains_key(&file.name))
    {
        if !originals.iter().any(|original| original.name == file.name) {
            // Only the edit of another file includes this one.
            let mut others = draft.clone();
            others.edits.remove(&file.name);
            let found = files_of(&others)?.into_iter();
            originals.extend(found.filter(|other| other.name == file.name));
        }
        let original = originals.iter().find(|other| other.name == file.name);
        file.text = original.map_or(String::new(), |original| original.text.clone());
    }
    let files: Vec<Listing<'_>> = files
        .iter()
        .map(|file| Listing::new(host, &draft.grammar, "grammar", &file.name, &file.text))
        .collect();
    let id = files.first().map_or("", |file| &file.id);

    let companions = host.companions(&draft.grammar);
    // A grammar that has no model or no suite gets an empty one to write in.
    let listings = |kind: &'static str, extension: &str, blank: &'static str| {
        let own = companions
            .iter()
            .filter(|file| file.name.ends_with(extension));
        let mut listings: Vec<Listing<'_>> = own
            .map(|file| Listing::new(host, &draft.grammar, kind, &file.name, &file.text))
            .collect();
        if listings.is_empty() {
            listings.push(Listing {
                id: format!("{id} {blank}"),
                ..Listing::new(host, &draft.grammar, kind, blank, "")
            });
        }
        listings
    };
    let suites = listings("suite", ".suite", "tests.suite");
    let compiled = host.compile(&draft);
    let grammar = compiled.iter().find_map(|compiled| compiled.grammar().ok());
    let answer = json!({
        "id": id,
        "version": version,
        "files": files,
        "models": listings("model", ".val", "model.val"),
        "examples": examples(&suites),
        "suites": suites,
        "has_cases": grammar.is_some_and(|grammar| grammar.has_cases()),
    });
    Ok(answer.to_string())
}

/// Some sentences of the suites: good ones, then bad ones.
fn examples(suites: &[Listing<'_>]) -> Vec<String> {
    let texts = suites.iter().filter_map(|suite| suite.text);
    let (bad, good): (Vec<_>, Vec<_>) = texts
        .flat_map(Suite::sentences)
        .partition(|(_, is_marked)| *is_marked);
    let spread = |sentences: Vec<(String, bool)>, most: usize| {
        let stride = sentences.len().div_ceil(most).max(1);
        sentences.into_iter().step_by(stride).map(|(text, _)| text)
    };
    spread(good, GOOD_EXAMPLES)
        .chain(spread(bad, BAD_EXAMPLES))
        .collect()
}

pub(super) fn check(host: &dyn Host, query: &Value) -> Result<String, Refusal> {
    let compiled = host.compile(&read(query)?)?;
    Ok(json!({"findings": compiled.report.findings, "files": compiled.files}).to_string())
}
