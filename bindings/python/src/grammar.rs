//! Loading, checking and testing grammars.

use std::collections::HashSet;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use tacg::api::{self, Answer, Suite};

use crate::guard::{guarded, raise};
use crate::options;

/// An answer that is about no one input: its JSON, its text and its exit status.
pub(crate) type Report = (String, String, u8);

pub(crate) fn report(answer: &impl Answer) -> Report {
    (answer.json(), answer.to_string(), answer.status().code())
}

/// The names of the grammars that are built in.
#[pyfunction]
pub(crate) fn bundled() -> Vec<&'static str> {
    tacg::Grammar::bundled().collect()
}

#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Loader(tacg::Loader);

#[pymethods]
impl Loader {
    /// A part is a name, with its text unless it is a file or a bundled grammar. The `files` are
    /// read in place of those on disk, and unless it `reads_disk` there are no others.
    #[new]
    #[pyo3(signature = (parts, goal, encoding, files, reads_disk, megabytes))]
    fn new(
        parts: Vec<(String, Option<String>)>,
        goal: Option<&str>,
        encoding: Option<&str>,
        files: Vec<(String, String)>,
        reads_disk: bool,
        megabytes: Option<usize>,
    ) -> PyResult<Self> {
        let mut loader = tacg::Loader::new().decoding(options::decoding(encoding)?);
        for (name, text) in parts {
            loader = match text {
                Some(text) => loader.text(&name, &text),
                None => loader.grammar(name),
            };
        }
        if let Some(goal) = goal {
            loader = loader.goal(goal);
        }
        for (name, text) in files {
            loader = loader.replace(&name, &text);
        }
        if let Some(megabytes) = megabytes {
            loader = loader.memory(megabytes.saturating_mul(1 << 20));
        }
        if !reads_disk {
            loader = loader.bundled_only();
        }
        Ok(Loader(loader))
    }

    fn load(&self, py: Python<'_>) -> PyResult<Grammar> {
        let grammar = guarded(py, || self.0.load())?;
        grammar
            .map(Grammar)
            .map_err(|error| raise(py, "GrammarError", &error))
    }

    fn check(&self, py: Python<'_>, given: &Bound<'_, PyDict>) -> PyResult<Report> {
        let budget = options::budget(given)?;
        let checked = guarded(py, || api::check(&self.0, budget).map(|it| report(&it)))?;
        checked.map_err(|error| raise(py, "GrammarError", &error))
    }

    fn test(&self, name: &str, text: &str, given: &Bound<'_, PyDict>) -> PyResult<Report> {
        let py = given.py();
        let budget = options::budget(given)?;
        let test = |suite: Suite| report(&api::test(&suite, budget));
        let tested = guarded(py, || Suite::from_text(&self.0, name, text).map(test))?;
        tested.map_err(|error| raise(py, "InputError", &error))
    }
}

#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Grammar(pub(crate) tacg::Grammar);

#[pymethods]
impl Grammar {
    /// The name and the text of each of its files that is not bundled.
    fn own_files(&self) -> Vec<(&str, &str)> {
        let bundled: HashSet<_> = tacg::Grammar::bundled_files().collect();
        let files = self.0.files();
        files.filter(|file| !bundled.contains(file)).collect()
    }

    fn words(&self) -> Vec<&str> {
        self.0.words().collect()
    }
}
