//! NLTK's context-free grammars, feature grammars and CCG lexicons (Bird, Klein and Loper,
//! *Natural Language Processing with Python*). `docs/import.md` says what becomes of each construct.
//!
//! A grammar is read as [`productions`], rid of [`repeats`], parted between the two [`phases`],
//! built in a heap as [`draft`] rules, rid of its [`empty`] productions and put in [`notation`].

mod ccg;
mod cursor;
mod cycles;
mod draft;
mod effort;
mod empty;
mod format;
mod logic;
mod notation;
mod output;
mod phases;
mod probabilities;
mod productions;
mod repeats;
mod value;

use std::path::Path;

use super::Import;
use crate::base::cancel;
use crate::base::sort::StableSort;
use crate::base::text::{Diagnostic, Error, Quoting, Source, Span};
use cursor::Remark;
use draft::Template;
use effort::Effort;
pub(crate) use format::Format;
use output::Output;

/// At most this many refusals or warnings are listed.
const LISTED: usize = 100;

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
        Format::Ccg => ccg::translate(&source, &mut output),
        format => translate(&source, format, &mut output),
    };
    match translated.and_then(|()| output.finish()) {
        Ok((grammar, warnings)) => Ok(Import {
            grammar,
            warnings: diagnose(warnings),
        }),
        Err(_) if cancel::is_requested() => Err(Error::Cancelled),
        Err(refusals) => Err(Error::Invalid(diagnose(refusals))),
    }
}

fn translate(source: &Source, format: Format, output: &mut Output) -> Result<(), Vec<Remark>> {
    let effort = &mut Effort::default();
    let mut grammar = productions::read(source, format, effort)?;
    if grammar
        .all()
        .any(|production| production.probability.is_some())
    {
        output.comment("A cost is the negative natural logarithm of a probability, in millionths.");
        probabilities::to_costs(&mut grammar, effort)?;
    }
    grammar.leave_out_impossible_words();
    repeats::remove(&mut grammar, effort)?;
    let phases = phases::Phases::new(&grammar, effort)?;
    let drafts = draft::Drafts::new(grammar, &phases, effort)?;
    let is_formula = |template: &Template| matches!(template, Template::Logic(_));
    let has_formulas = drafts.templates.iter().any(is_formula);
    let has_parts = phases.meaning.len() > 1 || phases.labels.contains("CORE");
    empty::write_without(drafts, output, effort)?;
    if has_formulas {
        output.line(0, logic::TRANSLATION.to_owned());
    }
    if has_formulas && has_parts {
        output.line(0, logic::TRANSLATION_OF_PARTS.to_owned());
    }
    Ok(())
}

fn diagnose(mut remarks: Vec<Remark>, source: &Source) -> Vec<Diagnostic> {
    remarks.stable_sort();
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
