//! `∀X ∈ {s, vp}. CATEGORY`, which is the `;` of its instances.

use nom::Parser;
use nom::branch::alt;

use super::category::category;
use super::token::{Input, Parsed, between, expect, fail, listed, mark, nested, pass, skip};
use super::tree::{Category, CategoryForm, Name};
use crate::base::budget::CATEGORY_SIZE;

/// A category, with its variable if it begins with a `∀X.` that has no list.
pub(super) fn generic_category(start: Input<'_>) -> Parsed<'_, (Option<Name>, Category)> {
    let Some((input, variable)) = variable(start) else {
        let (rest, plain) = category(start)?;
        return Ok((rest, (None, plain)));
    };
    let (input, range) = range(input)?;
    let (input, ()) = expect("`.` after the variable of `∀`", mark("."))(input)?;
    let (rest, body) = nested(input, listed_category)?;
    let occurrences = body.count(&mut |part| part.is_named(&variable));
    if occurrences == 0 {
        let message = format!("`{}` does not occur in the category", variable.text);
        return fail(variable.span, message);
    }
    let Some(range) = range else {
        return Ok((rest, (Some(variable), body)));
    };
    let span = between(start, rest);
    if range.is_empty() {
        return fail(span, "the list of `∀` needs at least one category");
    }
    let other_parts = body.size() - occurrences;
    let instance_size =
        |value: &Category| other_parts as u64 + occurrences as u64 * value.size() as u64;
    if range.iter().map(instance_size).sum::<u64>() > CATEGORY_SIZE as u64 {
        let limit = format!("the size limit of {CATEGORY_SIZE} parts");
        return fail(span, format!("written out, this is past {limit}"));
    }
    let mut instances = Vec::with_capacity(range.len());
    for value in &range {
        let Some(instance) = body.instance(&variable, value) else {
            let message = format!(
                "`{}` is given features, so this must be a name without any",
                variable.text
            );
            return fail(value.span, message);
        };
        // Messages about one alternative then point at its category in the list.
        instances.push(Category {
            span: value.span,
            ..instance
        });
    }
    let form = CategoryForm::Choice(instances);
    Ok((rest, (None, Category { form, span })))
}

/// A category in which every `∀` has a list.
pub(super) fn listed_category(input: Input<'_>) -> Parsed<'_, Category> {
    match generic_category(input)? {
        (rest, (None, category)) => Ok((rest, category)),
        (_, (Some(variable), _)) => fail(
            variable.span,
            format!(
                "only the first `∀` of an entry can go without a list; write `∀{} ∈ {{…}}.`",
                variable.text
            ),
        ),
    }
}

/// `∀X` or `$all X`. Where nothing of a `∀` follows, `∀X` is the name that it has always been.
fn variable(start: Input<'_>) -> Option<(Input<'_>, Name)> {
    let (input, ()) = alt((mark("∀"), mark("$all "))).parse(start).ok()?;
    let input = skip(input);
    let length = input.find(|next: char| !next.is_alphanumeric() && next != '_')?;
    let rest = pass(input, length);
    let name = Name {
        text: input[..length].into(),
        quoted: false,
        span: between(input, rest),
    };
    let goes_on = skip(rest).starts_with(['.', '∈']) || mark("in")(rest).is_ok();
    (length > 0 && goes_on).then_some((rest, name))
}

fn range(input: Input<'_>) -> Parsed<'_, Option<Vec<Category>>> {
    let Ok((input, ())) = alt((mark("∈"), mark("in"))).parse(input) else {
        return Ok((input, None));
    };
    let (input, ()) = expect("`{` and a list of categories", mark("{"))(input)?;
    let (rest, range) = listed(input, ("}", "`,` or `}`"), category)?;
    Ok((rest, Some(range)))
}
