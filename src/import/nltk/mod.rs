//! NLTK's context-free grammars, feature grammars and CCG lexicons (Bird, Klein and Loper,
//! *Natural Language Processing with Python*). `docs/import.md` says what becomes of each construct.
//!
//! A grammar is read as [`productions`], rid of [`repeats`], parted between the two [`phases`],
//! built in a heap as [`draft`] rules, rid of its [`empty`] productions and put in [`notation`].

mod ccg;
mod cursor;
mod draft;
mod effort;
mod empty;
mod logic;
mod notation;
mod output;
mod phases;
mod productions;
mod repeats;
mod value;

use std::path::Path;

use super::Import;
use crate::base::text::{Diagnostic, Error, Quoting, Source, Span, read_file};
use cursor::Remark;
use effort::Effort;
use output::Output;

/// At most this many refusals or warnings are listed.
const LISTED: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Cfg,
    Fcfg,
    Ccg,
}

impl Format {
    fn guess(path: &Path, text: &str) -> Format {
        let extension = path
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase());
        let mut lines = text
            .lines()
            .map(str::trim)
            .filter(|line| !line.starts_with('#'));
        // Every other piece of a line is a word in quotes.
        let has_features = |line: &str| {
            line.split(['\'', '"'])
                .step_by(2)
                .any(|part| part.contains('['))
        };
        match extension.as_deref() {
            _ if lines.clone().any(|line| line.starts_with(":-")) => Format::Ccg,
            Some("ccg") => Format::Ccg,
            Some("cfg" | "pcfg") => Format::Cfg,
            Some("fcfg") => Format::Fcfg,
            _ if lines.any(has_features) => Format::Fcfg,
            _ => Format::Cfg,
        }
    }
}

pub(crate) fn import(path: &Path, format: Option<Format>) -> Result<Import, Error> {
    import_text(path, &read_file(path)?, format)
}

pub(crate) fn import_text(
    path: &Path,
    text: &str,
    format: Option<Format>,
) -> Result<Import, Error> {
    let source = |quoting| {
        Source::quoted(
            quoting,
            path.display().to_string(),
            text.trim_start_matches('\u{FEFF}'),
        )
    };
    let quoted = source(Quoting::Either);
    let format = format.unwrap_or_else(|| Format::guess(path, quoted.text()));
    let source = if format == Format::Ccg {
        source(Quoting::Bare)
    } else {
        quoted
    };
    let diagnose = |remarks| diagnose(remarks, &source);
    let mut output = Output::new(&path.file_name().unwrap_or_default().to_string_lossy());
    let translated = match format {
        Format::Ccg => ccg::translate(source.text(), &mut output),
        format => translate(source.text(), format, &mut output),
    };
    match translated.and_then(|()| output.finish()) {
        Ok((grammar, warnings)) => Ok(Import {
            grammar,
            warnings: diagnose(warnings),
        }),
        Err(refusals) => Err(Error::Invalid(diagnose(refusals))),
    }
}

fn translate(text: &str, format: Format, output: &mut Output) -> Result<(), Vec<Remark>> {
    let effort = &mut Effort::default();
    let mut grammar = productions::read(text, format, effort)?;
    repeats::remove(&mut grammar, effort)?;
    let phases = phases::Phases::new(&grammar, effort)?;
    let drafts = draft::Drafts::new(grammar, &phases, effort)?;
    Ok(empty::write_without(drafts, output, effort)?)
}

fn diagnose(mut remarks: Vec<Remark>, source: &Source) -> Vec<Diagnostic> {
    remarks.sort();
    remarks.dedup();
    let diagnose = |Remark { at, message }| {
        source.diagnose(
            Span {
                source: 0,
                start: at as u32,
                end: at as u32,
            }
            .problem(message),
        )
    };
    remarks.into_iter().take(LISTED).map(diagnose).collect()
}
