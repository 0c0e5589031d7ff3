//! Looks up the parts of a meaning that `docs/japanese.md` gives names to.

use std::ops::Range;

use crate::feature::{Form, Part};

pub(super) fn attribute<'a>(structure: Part<'a>, label: &str) -> Option<Part<'a>> {
    structure
        .follow()
        .children()
        .find(|child| child.label() == label)
        .map(Part::follow)
}

/// The members of a list, if there is one.
pub(super) fn members(list: Option<Part<'_>>) -> impl Iterator<Item = Part<'_>> {
    list.into_iter().flat_map(Part::children).map(Part::follow)
}

pub(super) fn symbol(part: Part<'_>) -> Option<String> {
    (part.form() == Form::Symbol).then(|| part.name().into_owned())
}

/// A list of two numbers, in order.
pub(super) fn span(list: Part<'_>) -> Option<Range<usize>> {
    let mut numbers = list
        .follow()
        .children()
        .map(|number| number.name().parse().ok());
    let span = numbers.next()??..numbers.next()??;
    (numbers.next().is_none() && span.start <= span.end).then_some(span)
}

/// The attributes that make a structure a predicate, found in one pass over it.
#[derive(Clone, Copy, Default)]
pub(super) struct Clause<'a> {
    pub(super) lemma: Option<Part<'a>>,
    pub(super) span: Option<Part<'a>>,
    pub(super) cases: Option<Part<'a>>,
    pub(super) indirect: Option<Part<'a>>,
    pub(super) omitted: Option<Part<'a>>,
    pub(super) scope: Option<Part<'a>>,
    pub(super) has_phrase: bool,
}

impl<'a> Clause<'a> {
    pub(super) fn of(structure: Part<'a>) -> Self {
        let mut clause = Clause::default();
        for child in structure.children() {
            let field = match &*child.label() {
                "lemma" => &mut clause.lemma,
                "span" => &mut clause.span,
                "cases" => &mut clause.cases,
                "indirect" => &mut clause.indirect,
                "omitted" => &mut clause.omitted,
                "scope" => &mut clause.scope,
                label => {
                    clause.has_phrase |= label == "phrase";
                    continue;
                }
            };
            *field = Some(child.follow());
        }
        clause
    }
}
