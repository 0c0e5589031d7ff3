//! The declarations of LFG and HPSG. Each is a text that has no other reading: a brace follows a
//! category, or a keyword is followed by neither `,` nor `:`.

mod annotation;
mod tree;

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::category::category;
use super::meaning::meaning;
use super::sense::{equals, is_at_sense, sense_without_formula};
use super::token::{
    Input, PARENTHESIS, Parsed, between, expect, fail, listed, mark, own_name, separated, skip,
};
use super::tree::Declaration;
pub(crate) use super::tree::Notation;
use annotation::annotations;
pub(crate) use tree::{Annotation, Arrow, Daughter, Designator, Relation, Statement, Term};

fn declared(parsed: Parsed<'_, Notation>) -> Parsed<'_, Declaration> {
    parsed.map(|(rest, notation)| (rest, Declaration::Notation(Box::new(notation))))
}

/// What follows one of the notations' own keywords.
pub(super) fn declaration<'a>(keyword: &str, input: Input<'a>) -> Option<Parsed<'a, Declaration>> {
    Some(declared(match keyword {
        "template" => template(input),
        "governable" => separated(",", own_name("an attribute"))
            .map(Notation::Governable)
            .parse(input),
        "inert" => separated(",", own_name("an attribute"))
            .map(Notation::Inert)
            .parse(input),
        "schema" => schema(input),
        "principle" => (own_name("the principle's name"), equals, meaning)
            .map(|(name, (), meaning)| Notation::Principle { name, meaning })
            .parse(input),
        _ => return None,
    }))
}

pub(super) fn is_annotated(input: Input<'_>) -> bool {
    skip(input).starts_with('{')
}

/// An entry that has been read up to `input`, with the annotations that may follow there.
pub(super) fn entry(input: Input<'_>, mut entry: Declaration) -> Parsed<'_, Declaration> {
    match &mut entry {
        Declaration::Entry { sense, .. } | Declaration::Spelled { sense, .. }
            if sense.meaning.is_none() && sense.cost == 0 && is_annotated(input) =>
        {
            let (rest, (annotations, cost)) = (annotations, cost).parse(input)?;
            sense.cost = cost;
            declared(Ok((rest, Notation::Entry(entry, annotations))))
        }
        _ => Ok((input, entry)),
    }
}

fn cost(input: Input<'_>) -> Parsed<'_, u32> {
    if let Ok((after, ())) = mark("=")(input) {
        return fail(
            between(input, after),
            "annotations take the place of `= MEANING`; write one or the other",
        );
    }
    sense_without_formula.map(|sense| sense.cost).parse(input)
}

/// What follows `rule`, if there are annotations in it.
pub(super) fn rule(input: Input<'_>) -> Parsed<'_, Declaration> {
    let (mut input, (mother, ())) = (category, expect("`->`", mark("->"))).parse(input)?;
    if is_annotated(input) {
        let empty = |(annotations, cost)| Notation::Empty {
            category: mother.clone(),
            annotations,
            cost,
        };
        return declared((annotations, cost).map(empty).parse(input));
    }
    let mut daughters = Vec::new();
    while !is_at_sense(input) {
        let (rest, next) = daughter(input)?;
        daughters.push(next);
        input = rest;
    }
    declared(cost(input).map(|(rest, cost)| {
        (
            rest,
            Notation::Rule {
                mother,
                daughters,
                cost,
            },
        )
    }))
}

fn daughter(input: Input<'_>) -> Parsed<'_, Daughter> {
    let (input, category) = category(input)?;
    if !is_annotated(input) {
        return Ok((input, Daughter::head(category)));
    }
    let (input, annotations) = annotations(input)?;
    let (rest, sign) = ["?", "*", "+"]
        .into_iter()
        .find(|sign| input.starts_with(sign))
        .map_or(Ok((input, "")), |sign| {
            mark(sign).map(|()| sign).parse(input)
        })?;
    let optional = matches!(sign, "?" | "*");
    let repeated = matches!(sign, "*" | "+");
    Ok((
        rest,
        Daughter {
            category,
            annotations,
            optional,
            repeated,
        },
    ))
}

fn template(input: Input<'_>) -> Parsed<'_, Notation> {
    let parameters = preceded(mark("("), |input| {
        listed(input, PARENTHESIS, own_name("a parameter"))
    });
    (
        own_name("the template's name"),
        opt(parameters),
        equals,
        annotations,
    )
        .map(|(name, parameters, (), annotations)| Notation::Template {
            name,
            parameters: parameters.unwrap_or_default(),
            annotations,
        })
        .parse(input)
}

fn schema(input: Input<'_>) -> Parsed<'_, Notation> {
    let (input, (name, ())) = (
        own_name("the schema's name"),
        expect("`:` and a rule", mark(":")),
    )
        .parse(input)?;
    let (mut input, (mother, ())) = (category, expect("`->`", mark("->"))).parse(input)?;
    let mut daughters = Vec::new();
    while daughters.is_empty() || !is_at_sense(input) {
        let (rest, daughter) = category(input)?;
        daughters.push(daughter);
        input = rest;
    }
    let (rest, sense) = sense_without_formula(input)?;
    let Some(meaning) = sense.meaning else {
        let message = "a schema needs `= MEANING`, a function from its daughters to their mother";
        return fail(name.span, message);
    };
    let schema = Notation::Schema {
        name,
        mother,
        daughters,
        meaning,
        cost: sense.cost,
    };
    Ok((rest, schema))
}
