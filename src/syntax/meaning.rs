//! Meanings, from the loosest form to the tightest.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;

use super::token::{
    BRACKET, Input, PARENTHESIS, Parsed, between, deeper, expect, fail, listed, mark, name, nested,
    own_name, plain_name, skip,
};
use super::tree::{Element, Form, Meaning, Name};

#[inline(always)]
pub(super) fn meaning(input: Input<'_>) -> Parsed<'_, Meaning> {
    match plain_name(input) {
        Some((rest, name)) if rest.starts_with([',', ']', ')']) => Ok((
            rest,
            Meaning {
                span: name.span,
                form: Form::Name(name),
            },
        )),
        _ => ranked(input),
    }
}

fn ranked(input: Input<'_>) -> Parsed<'_, Meaning> {
    nested(input, |input| {
        chain(input, &[";"], disjunction, Form::Ranked)
    })
}

/// Operands with an operator, in any of its spellings, between them.
#[inline]
fn chain<'a>(
    input: Input<'a>,
    spellings: &[&'static str],
    operand: fn(Input<'a>) -> Parsed<'a, Meaning>,
    form: fn(Vec<Meaning>) -> Form,
) -> Parsed<'a, Meaning> {
    let operator = |input| {
        spellings
            .iter()
            .find_map(|spelling| mark(spelling)(input).ok())
    };
    let (mut input, first) = operand(input)?;
    if operator(input).is_none() {
        return Ok((input, first));
    }
    let mut span = first.span;
    let mut operands = vec![first];
    while let Some((after, ())) = operator(input) {
        let (rest, next) = operand(after)?;
        input = rest;
        span = span.to(next.span);
        operands.push(next);
    }
    Ok((
        input,
        Meaning {
            form: form(operands),
            span,
        },
    ))
}

fn disjunction(input: Input<'_>) -> Parsed<'_, Meaning> {
    chain(input, &["|", "∨"], unification, Form::Disjunction)
}

fn unification(input: Input<'_>) -> Parsed<'_, Meaning> {
    chain(input, &["&"], check, Form::Unification)
}

fn check(start: Input<'_>) -> Parsed<'_, Meaning> {
    let below = |input| alt((mark("<="), mark("⊆"))).parse(input);
    let (mut input, mut value) = match below(start) {
        Ok((after, ())) => {
            let name = Name {
                text: "_".into(),
                quoted: false,
                span: between(start, after),
            };
            (
                start,
                Meaning {
                    span: name.span,
                    form: Form::Name(name),
                },
            )
        }
        Err(_) => application(start)?,
    };
    while let Ok((after, ())) = below(input) {
        let (rest, marker) = application(deeper(after)?.0)?;
        let span = value.span.to(marker.span);
        input = rest;
        value = Meaning {
            form: Form::Check([value, marker].into()),
            span,
        };
    }
    input.extra.depth = start.extra.depth;
    Ok((input, value))
}

fn application(start: Input<'_>) -> Parsed<'_, Meaning> {
    let (mut input, function) = primary(start)?;
    if !input.starts_with('(') {
        return Ok((input, function));
    }
    let mut parts = vec![function];
    while input.starts_with('(') {
        let (rest, arguments) = listed(mark("(")(input)?.0, PARENTHESIS, meaning)?;
        if arguments.is_empty() {
            return fail(
                between(input, rest),
                "expected an argument between the brackets",
            );
        }
        parts.extend(arguments);
        input = rest;
    }
    if parts[0].as_name().is_some_and(|name| name.is("$match")) {
        // The pattern of a case can be a bare symbol, or a variable that already has a value.
        for case in &mut parts[2..] {
            if let Form::Function { hides, .. } = &mut case.form {
                *hides = false;
            }
        }
    }
    Ok((
        input,
        Meaning {
            form: Form::Application(parts),
            span: between(start, input),
        },
    ))
}

fn primary(start: Input<'_>) -> Parsed<'_, Meaning> {
    let start = skip(start);
    let after = |sign| mark(sign)(start).map(|(rest, ())| rest);
    let (rest, form) = match start.chars().next() {
        Some('\\') => return nested(after("\\")?, |input| function(start, input)),
        Some('λ') => return nested(after("λ")?, |input| function(start, input)),
        Some('[') => return structure(start, start, None),
        Some('(') => {
            let (rest, inner) = meaning(after("(")?)?;
            return expect("`)`", mark(")"))(rest).map(|(rest, ())| (rest, inner));
        }
        Some('⊥') => (after("⊥")?, Form::Bottom),
        Some('<') => {
            listed(after("<")?, (">", "`,` or `>`"), element).map(|(r, e)| (r, Form::List(e)))?
        }
        Some('{') => {
            listed(after("{")?, ("}", "`,` or `}`"), element).map(|(r, e)| (r, Form::Set(e)))?
        }
        _ => match expect("a meaning", name)(start)? {
            (rest, sort) if rest.starts_with('[') => return structure(start, rest, Some(sort)),
            (rest, name) if name.is("$fail") => (rest, Form::Bottom),
            (rest, name) => (rest, Form::Name(name)),
        },
    };
    Ok((
        rest,
        Meaning {
            form,
            span: between(start, rest),
        },
    ))
}

/// What follows `\`: patterns, a full stop and the body, which reaches as far as it can.
fn function<'a>(start: Input<'a>, input: Input<'a>) -> Parsed<'a, Meaning> {
    let (input, pattern) = disjunction(input)?;
    let (rest, body) = match mark(".")(input) {
        Ok((after, ())) => disjunction(after)?,
        Err(_) if skip(input).starts_with(['[', '(', '<', '{']) || name(input).is_ok() => {
            nested(input, |input| function(input, input))?
        }
        Err(_) => {
            return expect("`.` after the pattern", mark("."))(input).map(|(r, ())| (r, pattern));
        }
    };
    let form = Form::Function {
        hides: true,
        parts: [pattern, body].into(),
    };
    Ok((
        rest,
        Meaning {
            form,
            span: between(start, rest),
        },
    ))
}

fn element(input: Input<'_>) -> Parsed<'_, Element> {
    let spliced = opt(mark("...")).map(|dots| dots.is_some());
    (spliced, meaning)
        .map(|(spliced, meaning)| Element { spliced, meaning })
        .parse(input)
}

#[inline(always)]
fn member(input: Input<'_>) -> Parsed<'_, (Option<Name>, Meaning)> {
    // Large grammars are mostly `label: value`, and going through `attribute` copies each result again.
    if let Some((after, label)) = plain_name(input)
        && let Ok((after, ())) = mark(":")(after)
    {
        return meaning(after).map(|(rest, value)| (rest, (Some(label), value)));
    }
    match mark("...")(input) {
        Ok((after, ())) => meaning.map(|rest| (None, rest)).parse(after),
        Err(_) => attribute(input, "an attribute or `]`"),
    }
}

/// `A: value`, or the path `A|B: value`, which is `A: [B: value]`.
fn attribute<'a>(input: Input<'a>, wanted: &'static str) -> Parsed<'a, (Option<Name>, Meaning)> {
    let (input, label) = own_name(wanted)(input)?;
    let (rest, value) = match mark("|")(input) {
        Ok((after, ())) => {
            let (rest, inner) = nested(after, |input| attribute(input, "an attribute"))?;
            let form = Form::Structure {
                sort: None,
                members: vec![inner],
            };
            (
                rest,
                Meaning {
                    form,
                    span: between(after, rest),
                },
            )
        }
        Err(_) => meaning(expect("`:` after the attribute", mark(":"))(input)?.0)?,
    };
    Ok((rest, (Some(label), value)))
}

/// `[...]` at `input`. One with just the attributes `var` and `val` is a function.
pub(super) fn structure<'a>(
    start: Input<'a>,
    input: Input<'a>,
    sort: Option<Name>,
) -> Parsed<'a, Meaning> {
    let (rest, mut members) = listed(mark("[")(input)?.0, BRACKET, member)?;
    let find = |text| {
        members
            .iter()
            .position(|(label, _)| label.as_ref().is_some_and(|l| l.is(text)))
    };
    let form = match (&sort, members.len()) {
        (None, 2) if find("var").is_some() && find("val").is_some() => {
            let pattern = members.remove(find("var").unwrap_or_default()).1;
            Form::Function {
                hides: false,
                parts: [pattern, members.remove(0).1].into(),
            }
        }
        _ => Form::Structure { sort, members },
    };
    Ok((
        rest,
        Meaning {
            form,
            span: between(start, rest),
        },
    ))
}
