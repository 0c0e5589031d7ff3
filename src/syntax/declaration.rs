//! Declarations. A first name before `,` or `:` is a word, so no keyword is reserved.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::category::category;
use super::meaning::meaning;
use super::token::{
    BRACKET, Input, PARENTHESIS, Parsed, expect, fail, listed, mark, name, own_name, separated,
    skip,
};
use super::tree::{Declaration, Name, Sense};
use super::{notation, spelling};

pub(super) fn declaration(start: Input<'_>) -> Parsed<'_, Declaration> {
    let (input, declaration) = unannotated(start)?;
    notation::entry(input, declaration)
}

fn unannotated(start: Input<'_>) -> Parsed<'_, Declaration> {
    let (input, first) = expect("a word or a keyword", name)(start)?;
    if first.quoted || skip(input).starts_with([',', ':']) {
        return entry(start);
    }
    match first.text.as_str() {
        "rule" => rule(input),
        "sort" => sort(input),
        keyword @ ("beam" | "heads" | "recover" | "tag" | "group" | "weigh") => {
            super::ranking::ranking(keyword, input)
                .map(|(rest, ranking)| (rest, Declaration::Ranking(Box::new(ranking))))
        }
        "cat" => cat(input),
        "let" => (own_name("a name"), equals, meaning)
            .map(|(name, (), meaning)| Declaration::Let { name, meaning })
            .parse(input),
        "depend" => super::depend::depend
            .map(|depend| Declaration::Depend(Box::new(depend)))
            .parse(input),
        "start" => category.map(Declaration::Start).parse(input),
        "include" => expect("a file name in quotes", name)
            .map(Declaration::Include)
            .parse(input),
        "tokens" => expect("`exact`", mark("exact"))
            .map(|()| Declaration::ExactTokens(first.span))
            .parse(input),
        "morph" | "guess" => (
            spelling::head(first.is("guess")),
            expect("`:` and a category", mark(":")),
            category,
            sense,
        )
            .map(|(head, (), category, sense)| Declaration::Spelled {
                head: Box::new(head),
                category,
                sense,
            })
            .parse(input),
        keyword => match spelling::declaration(keyword) {
            Some(parser) => parser
                .map(|spelling| Declaration::Spelling(Box::new(spelling)))
                .parse(input),
            None => notation::declaration(keyword, input).unwrap_or_else(|| entry(start)),
        },
    }
}

pub(super) fn equals(input: Input<'_>) -> Parsed<'_, ()> {
    expect("`=`", mark("="))(input)
}

fn entry(input: Input<'_>) -> Parsed<'_, Declaration> {
    let words = separated(",", own_name("a word"));
    (
        words,
        expect("`:` and a category after the word", mark(":")),
        category,
        sense,
    )
        .map(|(words, (), category, sense)| Declaration::Entry {
            words,
            category,
            sense,
        })
        .parse(input)
}

pub(super) fn sense(input: Input<'_>) -> Parsed<'_, Sense> {
    (
        opt(preceded(mark("="), meaning)),
        opt(preceded(mark("@"), cost)),
    )
        .map(|(meaning, cost)| Sense {
            meaning,
            cost: cost.unwrap_or(0),
        })
        .parse(input)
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

pub(super) fn rule(start: Input<'_>) -> Parsed<'_, Declaration> {
    let (mut input, (mother, ())) = (category, expect("`->`", mark("->"))).parse(start)?;
    let mut daughters = Vec::new();
    while daughters.is_empty() || !matches!(skip(input).chars().next(), None | Some('=' | '@')) {
        if notation::is_annotated(input) {
            return notation::rule(start);
        }
        let (rest, daughter) = category(input)?;
        daughters.push(daughter);
        input = rest;
    }
    daughters.shrink_to_fit();
    let (rest, sense) = sense(input)?;
    Ok((
        rest,
        Declaration::Rule {
            mother,
            daughters,
            sense,
        },
    ))
}

fn sort(input: Input<'_>) -> Parsed<'_, Declaration> {
    fn attributes(input: Input<'_>) -> Parsed<'_, Vec<(Name, Name)>> {
        let (input, ()) = expect("`[` and the sort's attributes", mark("["))(input)?;
        listed(input, BRACKET, |input| {
            (
                own_name("an attribute or `]`"),
                expect("`:`", mark(":")),
                own_name("a sort or `_`"),
            )
                .map(|(label, (), value)| (label, value))
                .parse(input)
        })
    }
    let sorts = || separated(",", own_name("a sort"));
    (
        sorts(),
        opt(preceded(mark("<"), sorts())),
        opt(preceded(mark("="), attributes)),
    )
        .map(|(sorts, parents, attributes)| Declaration::Sort {
            sorts,
            parents: parents.unwrap_or_default(),
            attributes: attributes.unwrap_or_default(),
        })
        .parse(input)
}

fn cat(input: Input<'_>) -> Parsed<'_, Declaration> {
    let parameters = preceded(mark("("), |input| {
        listed(input, PARENTHESIS, own_name("a parameter"))
    });
    (own_name("a name"), opt(parameters), equals, category)
        .map(|(name, parameters, (), category)| Declaration::Cat {
            name,
            parameters: parameters.unwrap_or_default(),
            category,
        })
        .parse(input)
}
