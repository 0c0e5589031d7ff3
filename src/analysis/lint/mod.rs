//! The errors in a grammar, and warnings about what compiles but cannot be what its writer meant.
//! Every check errs on the side of silence.

mod alternatives;
mod arity;
mod declarations;
mod failures;
mod fingerprint;
mod formulas;
mod logic_habits;
mod markers;
mod repeats;
mod sites;
mod supply;
mod symbols;
mod templates;
mod usage;
mod variables;
mod warnings;
mod words;

use annotate_snippets::Level;

use serde::{Serialize, Serializer};

use crate::base::budget::{Budget, Limit, Meter};
use crate::base::sort::StableSort;
use crate::base::text::{Diagnostic, Error};
use crate::grammar::{Grammar, Loader, Tables, Texts};
use crate::meaning::Trial;
use arity::ArgumentSource;
use declarations::{start_of, written_by_start};
use warnings::{Kind, WARNINGS, Warnings};

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Finding {
    /// `None` for an error.
    kind: Option<Kind>,
    diagnostic: Diagnostic,
}

/// What `check` finds in a grammar.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// The grammar, if it has no errors.
    pub grammar: Option<Grammar>,
    /// The errors, then the warnings, each in the order in which they stand.
    pub findings: Vec<Finding>,
    /// Whether the budget, or the cap on warnings, kept anything back.
    pub cut_short: bool,
}

/// Fails only if the grammar cannot be read at all.
pub(crate) fn check(loader: &Loader, budget: Budget) -> Result<Report, Error> {
    let (grammar, errors) = match loader.load() {
        Ok(grammar) => (Some(grammar), Vec::new()),
        Err(Error::Invalid(errors)) => (None, errors),
        Err(error) => return Err(error),
    };
    let texts = match loader.read() {
        Ok(texts) => texts,
        // It is past the memory budget, and loading has said where.
        Err(Error::Invalid(_)) => Texts::default(),
        Err(error) => return Err(error),
    };
    let mut warnings = Warnings::default();
    let mut cut_short = false;
    repeats::check(&texts, &mut warnings);
    words::check(&texts, &mut warnings);
    symbols::check(&texts, &mut warnings);
    formulas::check(&texts, &mut warnings);
    // A declaration that could not be read may have defined any name.
    if texts.problems.is_empty() {
        variables::check(&texts, &mut warnings);
        markers::check(&texts, &mut warnings);
        alternatives::check(&texts, &mut warnings);
        logic_habits::check(&texts, &mut warnings);
    }
    if let Some(Grammar { tables }) = &grammar {
        let meter = &mut Meter::new(budget);
        cut_short |= check_meanings(tables, &texts, &mut warnings, meter).is_err();
        cut_short |= usage::check(tables, &texts, &mut warnings, meter).is_err();
    }
    let Warnings(mut warnings) = warnings;
    warnings.stable_sort();
    warnings.dedup();
    cut_short |= warnings.len() > WARNINGS;
    let warnings = warnings
        .into_iter()
        .take(WARNINGS)
        .map(|(span, kind, message)| Finding {
            kind: Some(kind),
            diagnostic: texts.sources[span.source as usize].diagnose(span.problem(message)),
        });
    let errors = errors.into_iter().map(|diagnostic| Finding {
        kind: None,
        diagnostic,
    });
    Ok(Report {
        grammar,
        findings: errors.chain(warnings).collect(),
        cut_short,
    })
}

/// The checks that need a meaning both as it is written and as it is compiled.
fn check_meanings(
    grammar: &Tables,
    texts: &Texts,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let entries = grammar.lexemes.all().iter().map(|it| {
        (
            it.span,
            &it.meaning,
            ArgumentSource::Category(it.category.category),
            (it.category.category, it.category.features),
        )
    });
    let rules = grammar.rules.all.iter().map(|it| {
        (
            it.span,
            &it.meaning,
            ArgumentSource::Daughters(it.daughters.len()),
            (it.mother, it.features),
        )
    });
    let written = written_by_start(texts);
    let mut trial = Trial::new(grammar);
    let mut meanings = Vec::new();
    for (span, body, source, category) in entries.chain(rules) {
        let meaning = written
            .get(&start_of(span))
            .and_then(|written| written.sense.meaning.as_ref());
        if let (Some(body), Some(meaning)) = (body, meaning) {
            failures::check(body, meaning, &mut trial, warnings, meter)?;
            let leftover = arity::check(grammar, body, meaning.span, source, warnings, meter)?;
            meanings.push(templates::Entry {
                category,
                meaning,
                leftover,
            });
        }
    }
    templates::check(texts, &meanings, warnings);
    Ok(())
}

impl Finding {
    /// The message and its place.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The name of a warning's kind, such as `never-produced`. An error has none.
    pub fn kind(&self) -> Option<&'static str> {
        self.kind.map(Kind::name)
    }

    /// Whether it keeps the grammar from loading.
    pub fn is_error(&self) -> bool {
        self.kind.is_none()
    }

    /// The message with its source line, as a terminal shows it.
    pub fn render(&self, in_colour: bool) -> String {
        let level = if self.is_error() {
            Level::ERROR
        } else {
            Level::WARNING
        };
        self.diagnostic.render(level, in_colour)
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            column: usize,
            file: &'a str,
            kind: Option<&'static str>,
            length: usize,
            line: usize,
            message: &'a str,
            severity: &'static str,
        }
        let Diagnostic { message, place, .. } = &self.diagnostic;
        let fields = Fields {
            column: place.column,
            file: &place.file,
            kind: self.kind(),
            length: self.diagnostic.width(),
            line: place.line,
            message,
            severity: if self.is_error() { "error" } else { "warning" },
        };
        fields.serialize(serializer)
    }
}
