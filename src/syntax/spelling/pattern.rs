//! Letters, pairs and regular expressions. Here `+ # ? _` are marks, unlike in other names.

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::combinator::{opt, verify};
use nom::multi::many0;
use nom::sequence::preceded;
use nom::{Err, Parser};

use super::tree::{Letters, Regex, Step};
use crate::feature::is_delimiter;
use crate::syntax::token::{
    Input, Parsed, SyntaxError, between, expect, fail, mark, name, separated, skip,
};
use crate::syntax::tree::Name;

const MAX_NESTING: u16 = 32;

fn run<'a>(input: Input<'a>, marks: &str) -> Parsed<'a, Name> {
    let (rest, text) =
        take_while1(|character| !is_delimiter(character) && !marks.contains(character))
            .parse(skip(input))?;
    Ok((
        rest,
        Name {
            text: (*text).into(),
            quoted: false,
            span: between(input, rest),
        },
    ))
}

fn bare(input: Input<'_>) -> Parsed<'_, Name> {
    run(input, "+#?_⇔⇒")
}

pub(super) fn class_name(input: Input<'_>) -> Parsed<'_, Name> {
    expect("a morpheme class", |input| run(input, "+#")).parse(input)
}

pub(super) fn keyword<'a>(word: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| {
        verify(bare, |name: &Name| name.text == word)
            .map(drop)
            .parse(input)
    }
}

/// Succeeds, reading nothing, unless one of these keywords comes next.
fn not_at<'a>(words: &'static [&'static str]) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| {
        nom::combinator::not(verify(bare, |name: &Name| {
            words.contains(&name.text.as_str())
        }))
        .parse(input)
    }
}

fn text(input: Input<'_>) -> Parsed<'_, Name> {
    if skip(input).starts_with('"') {
        name(input)
    } else {
        bare(input)
    }
}

/// A range, a set's name, or letters as they stand.
pub(super) fn letters(input: Input<'_>) -> Parsed<'_, Letters> {
    let (rest, (first, last)) = (
        text,
        opt(preceded(
            mark(".."),
            expect("the last letter of the range", text),
        )),
    )
        .parse(input)?;
    let letters = match last {
        Some(last) => match (first.text.parse(), last.text.parse()) {
            (Ok(low), Ok(high)) => Letters::Range(low, high, between(input, rest)),
            _ => {
                return fail(
                    between(input, rest),
                    "a range goes from one letter to another, as in `a..z`",
                );
            }
        },
        None if first.quoted => Letters::Quoted(first),
        None if first.is_variable() || first.is_built_in() => Letters::Set(first),
        None => Letters::Bare(first),
    };
    Ok((rest, letters))
}

pub(super) fn step(input: Input<'_>) -> Parsed<'_, Step> {
    let side = || {
        let zero = |letters| match letters {
            Letters::Bare(name) if name.is("0") => Letters::Nothing,
            other => other,
        };
        alt((mark("@").map(|()| Letters::Any), letters.map(zero)))
    };
    let boundary = (mark("+"), opt(mark(":0"))).map(|_| Step::Boundary);
    match alt((boundary, mark("#").map(|()| Step::WordEdge))).parse(input) {
        Err(Err::Error(_)) => {}
        found => return found,
    }
    let surface = preceded(mark(":"), expect("a letter, a set, `0` or `@`", side()));
    let (rest, ((), lexical, surface)) = (not_at(&["for"]), side(), opt(surface)).parse(input)?;
    Ok((
        rest,
        Step::Pair {
            lexical,
            surface,
            span: between(input, rest),
        },
    ))
}

/// One side of a rule's context, where `+` is the boundary.
pub(super) fn steps(input: Input<'_>) -> Parsed<'_, Regex<Step>> {
    sequence(input, step, false)
}

/// The pattern of a guess, where `+` repeats.
pub(super) fn guessed(input: Input<'_>) -> Parsed<'_, Regex<Letters>> {
    fn leaf(input: Input<'_>) -> Parsed<'_, Letters> {
        preceded(not_at(&["as", "anywhere", "always"]), letters).parse(input)
    }
    separated("|", |input| sequence(input, leaf, true))
        .map(Regex::Choice)
        .parse(input)
}

type Leaf<T> = for<'a> fn(Input<'a>) -> nom::IResult<Input<'a>, T, SyntaxError>;

fn sequence<T>(input: Input<'_>, leaf: Leaf<T>, plus: bool) -> Parsed<'_, Regex<T>> {
    many0(|input| repetition(input, leaf, plus))
        .map(Regex::Sequence)
        .parse(input)
}

fn repetition<T>(input: Input<'_>, leaf: Leaf<T>, plus: bool) -> Parsed<'_, Regex<T>> {
    let (input, item) = match mark("(")(input) {
        Ok((inside, ())) if inside.extra.depth == MAX_NESTING => {
            return fail(
                between(input, inside),
                format!("this is past the nesting limit of {MAX_NESTING} for patterns"),
            );
        }
        Ok((mut inside, ())) => {
            inside.extra.depth += 1;
            let choices = separated("|", |input| sequence(input, leaf, plus));
            let (mut rest, (choices, ())) =
                (choices, expect("`|` or `)`", mark(")"))).parse(inside)?;
            rest.extra.depth -= 1;
            (rest, Regex::Choice(choices))
        }
        Err(_) => leaf.map(Regex::One).parse(input)?,
    };
    let repeated = |item| Regex::Repeated(Box::new(item));
    Ok(
        match (mark("?")(input), mark("*")(input), mark("+")(input)) {
            (Ok((rest, ())), ..) => (rest, Regex::Optional(Box::new(item))),
            (_, Ok((rest, ())), _) => (rest, Regex::Optional(Box::new(repeated(item)))),
            (.., Ok((rest, ()))) if plus => (rest, repeated(item)),
            _ => (input, item),
        },
    )
}
