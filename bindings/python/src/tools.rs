//! The calls that take files or whole texts: the importers, `verify`, `fit` and the command line.

use std::ffi::OsString;
use std::io::{Cursor, Write};
use std::path::PathBuf;

use pyo3::prelude::*;
use tacg::Error;
use tacg::api::{self, Import, Lines, NltkFormat};

use crate::grammar::{Grammar, Report, report};
use crate::guard::{fault, guarded, raise};
use crate::options::{decoding, invalid};

/// A grammar's text, and the warnings about it.
type Imported = (String, Vec<String>);

fn imported(
    py: Python<'_>,
    import: impl FnOnce() -> Result<Import, Error> + Send,
) -> PyResult<Imported> {
    let import = guarded(py, import)?.map_err(|error| raise(py, "GrammarError", &error))?;
    let warnings = import.warnings.iter();
    let warnings = warnings
        .map(|it| format!("{}: {}", it.place, it.message))
        .collect();
    Ok((import.grammar, warnings))
}

#[pyfunction]
pub(crate) fn import_nltk(
    py: Python<'_>,
    name: &str,
    text: &str,
    format: Option<&str>,
) -> PyResult<Imported> {
    let format = match format {
        None => None,
        Some("cfg" | "pcfg") => Some(NltkFormat::Cfg),
        Some("fcfg") => Some(NltkFormat::Fcfg),
        Some("ccg") => Some(NltkFormat::Ccg),
        Some(_) => return Err(invalid("the format is one of cfg, pcfg, fcfg, ccg")),
    };
    imported(py, || api::import_nltk(name, text, format))
}

#[pyfunction]
pub(crate) fn import_jumandic(
    py: Python<'_>,
    folder: PathBuf,
    encoding: Option<&str>,
) -> PyResult<Imported> {
    let decoding = decoding(encoding)?;
    imported(py, || api::import_jumandic(folder, decoding))
}

#[pyfunction]
pub(crate) fn import_wordnet(py: Python<'_>, folder: PathBuf) -> PyResult<Imported> {
    imported(py, || api::import_wordnet(folder))
}

/// A file's text, in whichever encoding it was saved.
#[pyfunction]
pub(crate) fn read(py: Python<'_>, path: PathBuf, encoding: Option<&str>) -> PyResult<String> {
    let decoding = decoding(encoding)?;
    guarded(py, || decoding.read(path))?.map_err(|error| raise(py, "InputError", &error))
}

#[pyfunction]
pub(crate) fn verify(
    py: Python<'_>,
    grammar: Option<&Grammar>,
    name: &str,
    text: String,
) -> PyResult<Vec<Report>> {
    let verify = || {
        let lines = Lines::new(name.as_ref(), Box::new(Cursor::new(text)));
        let all = api::verify(grammar.map(|grammar| &grammar.0), name, lines);
        all.map(|one| one.map(|one| report(&one)))
            .collect::<Result<_, _>>()
    };
    guarded(py, verify)?.map_err(|error| raise(py, "InputError", &error))
}

#[pyfunction]
pub(crate) fn fit(
    py: Python<'_>,
    grammars: Vec<PyRef<'_, Grammar>>,
    examples: &str,
) -> PyResult<String> {
    let grammars = Vec::from_iter(grammars.iter().map(|grammar| grammar.0.clone()));
    guarded(py, || api::fit(&grammars, examples))?.map_err(invalid)
}

/// Runs the command line, and gives its exit status.
#[pyfunction]
pub(crate) fn main(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    let status = py.detach(|| std::panic::catch_unwind(|| tacg::cli::run(arguments)));
    // Rust's own exit would do this, but Python's will not.
    let _ = std::io::stdout().flush();
    status.map(api::Status::code).map_err(|_| fault())
}

#[pyfunction]
pub(crate) fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
