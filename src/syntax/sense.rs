//! What follows the categories of an entry or a rule: `= MEANING := FORMULA @ COST`.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::meaning::meaning;
use super::semantics::formula;
use super::token::{Input, Parsed, between, expect, fail, mark, name, skip};
use super::tree::Sense;

pub(super) fn equals(input: Input<'_>) -> Parsed<'_, ()> {
    expect("`=`", mark("="))(input)
}

/// Whether the categories are at an end.
pub(super) fn is_at_sense(input: Input<'_>) -> bool {
    let rest = skip(input);
    rest.is_empty() || rest.starts_with(['=', '@']) || rest.starts_with(":=")
}

pub(super) fn sense(input: Input<'_>) -> Parsed<'_, Sense> {
    let (input, meaning) = opt(preceded(mark("="), meaning)).parse(input)?;
    let (input, formula) = opt(preceded(mark(":="), formula)).parse(input)?;
    let (rest, cost) = opt(preceded(mark("@"), cost)).parse(input)?;
    let sense = Sense {
        meaning,
        formula: formula.map(Box::new),
        generic: None,
        cost: cost.unwrap_or(0),
    };
    Ok((rest, sense))
}

/// The sense of a declaration in a notation, which has no place for a formula.
pub(super) fn sense_without_formula(input: Input<'_>) -> Parsed<'_, Sense> {
    let (rest, sense) = sense(input)?;
    if sense.formula.is_some() {
        let message =
            "annotations and schemata take no `:=`; `translate` gives their meanings formulas";
        return fail(between(input, rest), message);
    }
    Ok((rest, sense))
}

fn cost(input: Input<'_>) -> Parsed<'_, u32> {
    let (rest, number) = expect("a cost", name)(input)?;
    match number.text.parse() {
        Ok(cost) => Ok((rest, cost)),
        Err(_) => fail(
            number.span,
            format!("a cost is a whole number from 0 to {}", u32::MAX),
        ),
    }
}
