//! Categories: `*` binds tightest, then the slashes, then `;`.

use super::meaning::structure;
use super::token::{
    Input, PARENTHESIS, Parsed, between, deeper, expect, fail, listed, mark, nested, own_name,
    plain_name, separated, skip,
};
use super::tree::{Category, CategoryForm};
use crate::base::text::shorten;
use crate::category::{Compound, Connective};

pub(super) fn category(input: Input<'_>) -> Parsed<'_, Category> {
    if let Some((rest, name)) = plain_name(input)
        && !rest.starts_with(['(', '['])
        && !skip(rest).starts_with([';', '/', '\\', '*'])
    {
        let (span, form) = (
            name.span,
            CategoryForm::Named {
                name,
                arguments: Vec::new(),
                features: None,
            },
        );
        return Ok((rest, Category { form, span }));
    }
    let (rest, first) = nested(input, slashes)?;
    let Ok((after, ())) = mark(";")(rest) else {
        return Ok((rest, first));
    };
    let (rest, mut alternatives) = separated(";", |input| nested(input, slashes))(after)?;
    alternatives.insert(0, first);
    Ok((
        rest,
        Category {
            form: CategoryForm::Choice(alternatives),
            span: between(input, rest),
        },
    ))
}

fn binary(connective: Connective, left: Category, right: Category) -> Category {
    Category {
        span: left.span.to(right.span),
        form: CategoryForm::Compound(Box::new(match connective {
            Connective::Over => Compound::Over([left, right]),
            Connective::Under => Compound::Under([left, right]),
            _ => Compound::Product([left, right]),
        })),
    }
}

fn slash(input: Input<'_>) -> Option<(Input<'_>, Connective)> {
    [Connective::Over, Connective::Under]
        .into_iter()
        .find_map(|connective| Some((mark(connective.sign())(input).ok()?.0, connective)))
}

fn slashes(start: Input<'_>) -> Parsed<'_, Category> {
    let (mut input, first) = product(start)?;
    let Some((_, connective)) = slash(input) else {
        return Ok((input, first));
    };
    let (mut parts, mut last) = (vec![first], start);
    while let Some((after, next)) = slash(input) {
        if next != connective {
            return mixed([start, last, input, after], connective);
        }
        let (rest, part) = product(deeper(after)?.0)?;
        parts.push(part);
        (last, input) = (after, rest);
    }
    let joined = match connective {
        Connective::Over => parts
            .into_iter()
            .reduce(|result, next| binary(connective, result, next)),
        _ => parts
            .into_iter()
            .rev()
            .reduce(|result, next| binary(connective, next, result)),
    };
    joined.map_or_else(|| category(input), |category| Ok((input, category)))
}

/// Offers both bracketings of `a\b/c`, given where `a` and `b` begin and the sides of the `/`.
fn mixed<'a>(
    [start, middle, before, after]: [Input<'a>; 4],
    first: Connective,
) -> Parsed<'a, Category> {
    let (end, _) = product(after)?;
    let text = |from: Input<'a>, to: Input<'a>| {
        shorten(from.fragment()[..from.len() - to.len()].trim(), 200).into_owned()
    };
    let (a, b, c) = (text(start, middle), text(middle, before), text(after, end));
    let second = if first == Connective::Over { '\\' } else { '/' };
    let message = format!(
        "mixed slashes need brackets: write `({a}{b}){second}{c}` or `{a}({b}{second}{c})`"
    );
    fail(between(skip(before), after), message)
}

fn product(input: Input<'_>) -> Parsed<'_, Category> {
    let depth = input.extra.depth;
    let (mut input, mut left) = primary(input)?;
    while let Ok((after, ())) = mark("*")(input) {
        let (rest, right) = primary(deeper(after)?.0)?;
        (input, left) = (rest, binary(Connective::Product, left, right));
    }
    input.extra.depth = depth;
    Ok((input, left))
}

fn primary(start: Input<'_>) -> Parsed<'_, Category> {
    if let Ok((inside, ())) = mark("(")(start) {
        let (rest, inner) = category(inside)?;
        let (rest, ()) = expect("`)`", mark(")"))(rest)?;
        return Ok((
            rest,
            Category {
                span: between(start, rest),
                ..inner
            },
        ));
    }
    let (mut input, name) = own_name("a category")(start)?;
    let (mut arguments, mut features) = (Vec::new(), None);
    if input.starts_with('(') {
        (input, arguments) = listed(mark("(")(input)?.0, PARENTHESIS, category)?;
    }
    if input.starts_with('[') {
        let (rest, written) = structure(input, input, None)?;
        (input, features) = (rest, Some(Box::new(written)));
    }
    let span = name.span.to(between(input, input));
    Ok((
        input,
        Category {
            form: CategoryForm::Named {
                name,
                arguments,
                features,
            },
            span,
        },
    ))
}
