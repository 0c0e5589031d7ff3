//! The parts of declarations as they are written, which several checks read.

use rustc_hash::FxHashMap;

use crate::base::text::Span;
use crate::grammar::Texts;
use crate::syntax::tree::{Category, Declaration, Meaning, Name, Sense};

/// What an entry, a morpheme, a guess and a rule have in common.
pub(super) struct Written<'a> {
    /// For a rule, its mother and then its daughters.
    pub(super) categories: Vec<&'a Category>,
    pub(super) sense: &'a Sense,
}

pub(super) fn written(declaration: &Declaration) -> Option<Written<'_>> {
    match declaration {
        Declaration::Entry {
            category, sense, ..
        }
        | Declaration::Spelled {
            category, sense, ..
        } => Some(Written {
            categories: vec![category],
            sense,
        }),
        Declaration::Rule {
            mother,
            daughters,
            sense,
        } => Some(Written {
            categories: [mother].into_iter().chain(daughters).collect(),
            sense,
        }),
        _ => None,
    }
}

pub(super) fn meaning_of(declaration: &Declaration) -> Option<&Meaning> {
    match declaration {
        Declaration::Let { meaning, .. } => Some(meaning),
        _ => written(declaration)?.sense.meaning.as_ref(),
    }
}

/// By its name, the parameters and the body of each `cat`.
pub(super) type Definitions<'a> = FxHashMap<&'a str, (&'a [Name], &'a Category)>;

pub(super) fn definitions(texts: &Texts) -> Definitions<'_> {
    let definitions = texts
        .declarations
        .iter()
        .filter_map(|declaration| match declaration {
            Declaration::Cat {
                name,
                parameters,
                category,
            } => Some((&*name.text, (&parameters[..], category))),
            _ => None,
        });
    definitions.collect()
}

/// Where a span begins. This ties a compiled entry or rule to its declaration.
pub(super) fn start_of(span: Span) -> (u32, u32) {
    (span.source, span.start)
}

/// The entries and rules as they are written, by the [`start_of`] each.
pub(super) fn written_by_start(texts: &Texts) -> FxHashMap<(u32, u32), Written<'_>> {
    let all = texts.declarations.iter().filter_map(written);
    all.map(|written| (start_of(written.categories[0].span), written))
        .collect()
}
