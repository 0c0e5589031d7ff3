//! The `depend` declaration: `depend the, a : np/n = DET(^det)`, `depend s -> np vp = (nsubj, ^)`.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::terminated;
use smol_str::{SmolStr, format_smolstr};

use super::category::category;
use super::token::{
    Input, PARENTHESIS, Parsed, between, expect, fail, listed, mark, name, separated, skip,
};
use super::tree::{Category, Name};
use crate::base::text::Span;

#[derive(Debug)]
pub(crate) struct Depend {
    /// If there are none, it is for every word.
    pub(crate) words: Vec<Name>,
    /// The daughters of a rule, if it is for one, and then the category.
    pub(crate) categories: Vec<Category>,
    pub(crate) tag: Option<Name>,
    pub(crate) relations: Vec<Relation>,
    /// After `as`: the relation of the phrase that results, where a rule or a word says `_`.
    pub(crate) phrase_relation: Option<Relation>,
    /// Of the tag and the relations.
    pub(crate) span: Span,
}

/// What becomes of an argument or a daughter.
#[derive(Clone, Debug)]
pub(crate) struct Relation {
    /// Whether it becomes the head, so that the name is that of the old head's relation to it.
    pub(crate) is_head: bool,
    /// `None` for `_`, the relation of the gap that is filled. Empty for a bare `^`.
    pub(crate) name: Option<SmolStr>,
}

impl Relation {
    /// Whether it is a bare `^`, which marks the head among daughters or halves.
    pub(crate) fn is_head_daughter(&self) -> bool {
        self.is_head && self.name.as_deref() == Some("")
    }
}

pub(super) fn depend(input: Input<'_>) -> Parsed<'_, Depend> {
    let (input, words) = opt(terminated(separated(",", name), mark(":"))).parse(input)?;
    let (input, first) = category(input)?;
    let (mut input, arrow) = if words.is_some() {
        (input, None)
    } else {
        opt(mark("->")).parse(input)?
    };
    let mut categories = Vec::new();
    while arrow.is_some() && (categories.is_empty() || !skip(input).starts_with('=')) {
        let (rest, daughter) = category(input)?;
        categories.push(daughter);
        input = rest;
    }
    categories.push(first);
    let (start, ()) = expect("`=` and a tag or relations", mark("="))(input)?;
    let (input, tag) = opt(name).parse(start)?;
    let (input, relations) = match mark("(")(input) {
        Err(_) if tag.is_some() => (input, Vec::new()),
        _ => listed(
            expect("a tag or `(`", mark("("))(input)?.0,
            PARENTHESIS,
            relation,
        )?,
    };
    let (rest, phrase_relation) = phrase_relation(input)?;
    if let Some(tag) = tag
        .as_ref()
        .filter(|tag| tag.text.starts_with('^') || !is_column(&tag.text))
    {
        return fail(
            tag.span,
            "a tag is one word, and relations go in brackets after it: `DET(^det)`",
        );
    }
    Ok((
        rest,
        Depend {
            words: words.unwrap_or_default(),
            categories,
            tag,
            relations,
            phrase_relation,
            span: between(start, rest),
        },
    ))
}

/// `as nsubj` or `as ^conj`, if it is there.
fn phrase_relation(start: Input<'_>) -> Parsed<'_, Option<Relation>> {
    let input = match name(start) {
        Ok((input, word)) if word.text == "as" => input,
        _ => return Ok((start, None)),
    };
    let (rest, relation) = relation(input)?;
    if relation.is_head_daughter() || relation.name.is_none() {
        return fail(between(input, rest), "after `as`, name a relation");
    }
    Ok((rest, Some(relation)))
}

/// Whether the text can fill a column of CoNLL-U.
fn is_column(text: &str) -> bool {
    !text.is_empty()
        && !text.contains(|character: char| character.is_whitespace() || character.is_control())
}

fn relation(start: Input<'_>) -> Parsed<'_, Relation> {
    let (input, head) = opt(mark("^")).parse(start)?;
    if head.is_some() && skip(input).starts_with([',', ')']) {
        return Ok((
            input,
            Relation {
                is_head: true,
                name: Some(SmolStr::default()),
            },
        ));
    }
    let (rest, parts) = separated(":", expect("a relation or `_`", name))(input)?;
    if !parts.iter().all(|part| is_column(&part.text)) {
        return fail(between(start, rest), "a relation is one word");
    }
    let name = parts
        .into_iter()
        .map(|part| part.text)
        .reduce(|whole, part| format_smolstr!("{whole}:{part}"));
    Ok((
        rest,
        Relation {
            is_head: head.is_some(),
            name: name.filter(|name| name != "_"),
        },
    ))
}
