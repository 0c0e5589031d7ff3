//! The declarations that rank a grammar's proofs: `beam`, `heads`, `recover`, `tag`, `group` and
//! `weigh`.

use nom::Parser;

use super::meaning::meaning;
use super::token::{Input, Parsed, expect, fail, mark, name, own_name, separated, skip};
use super::tree::{Meaning, Name};

#[derive(Debug)]
pub(crate) enum RankingDeclaration {
    Beam(i32),
    Heads {
        is_first: bool,
    },
    /// The cases in which omitted arguments are looked for.
    Recover(Vec<Name>),
    Tag {
        name: Name,
        members: Vec<Meaning>,
    },
    Group {
        name: Name,
        members: Vec<Meaning>,
    },
    /// Each row has a value for each selector, and a cost.
    Weigh {
        selectors: Vec<Meaning>,
        rows: Vec<(Vec<Name>, i32)>,
    },
}

/// Sums of this many stay exact in the floats that the search adds.
const LARGEST: i32 = 100_000;

/// What follows the keyword.
pub(super) fn ranking<'a>(keyword: &str, input: Input<'a>) -> Parsed<'a, RankingDeclaration> {
    let mut listing = (
        own_name("a name"),
        expect("`=`", mark("=")),
        separated(",", meaning),
    );
    match keyword {
        "beam" => number.map(RankingDeclaration::Beam).parse(input),
        "heads" => heads(input),
        "recover" => separated(",", expect("a case", name))
            .map(RankingDeclaration::Recover)
            .parse(input),
        "tag" => listing
            .map(|(name, (), members)| RankingDeclaration::Tag { name, members })
            .parse(input),
        "group" => {
            let (rest, (name, (), members)) = listing.parse(input)?;
            Ok((rest, RankingDeclaration::Group { name, members }))
        }
        _ => weigh(input),
    }
}

fn heads(input: Input<'_>) -> Parsed<'_, RankingDeclaration> {
    let (rest, side) = expect("`first` or `last`", name)(input)?;
    match side.text.as_str() {
        "first" => Ok((rest, RankingDeclaration::Heads { is_first: true })),
        "last" => Ok((rest, RankingDeclaration::Heads { is_first: false })),
        _ => fail(side.span, "expected `first` or `last`"),
    }
}

fn weigh(input: Input<'_>) -> Parsed<'_, RankingDeclaration> {
    let (mut input, selectors) = separated(",", meaning)(input)?;
    let mut rows = Vec::new();
    while !skip(input).is_empty() {
        let mut values = Vec::with_capacity(selectors.len());
        for _ in &selectors {
            let (rest, value) = expect("a value for each selector", name)(input)?;
            values.push(value);
            input = rest;
        }
        let (rest, cost) = number(input)?;
        rows.push((values, cost));
        input = rest;
    }
    Ok((input, RankingDeclaration::Weigh { selectors, rows }))
}

fn number(input: Input<'_>) -> Parsed<'_, i32> {
    let (rest, number) = expect("a whole number", name)(input)?;
    match number.text.parse() {
        Ok(number) if (-LARGEST..=LARGEST).contains(&number) => Ok((rest, number)),
        _ => fail(
            number.span,
            format!("expected a whole number from -{LARGEST} to {LARGEST}"),
        ),
    }
}
