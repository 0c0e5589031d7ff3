//! Declarations. A first name before `,` or `:` is a word, so no keyword is reserved.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::category::category;
use super::generic::{generic_category, listed_category};
use super::meaning::meaning;
use super::sense::{equals, is_at_sense, sense};
use super::token::{
    BRACKET, Input, PARENTHESIS, Parsed, expect, listed, mark, name, own_name, separated, skip,
};
use super::tree::{Category, Declaration, Name, SemanticDeclaration, Sense};
use super::{notation, semantics, spelling};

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
        "let" => definition(input),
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
            category_and_sense,
        )
            .map(|(head, (), (category, sense))| Declaration::Spelled {
                head: Box::new(head),
                category,
                sense,
            })
            .parse(input),
        keyword => match spelling::declaration(keyword) {
            Some(parser) => parser
                .map(|spelling| Declaration::Spelling(Box::new(spelling)))
                .parse(input),
            None => notation::declaration(keyword, input)
                .or_else(|| semantics::declaration(keyword, input).map(semantic))
                .unwrap_or_else(|| entry(start)),
        },
    }
}

fn entry(input: Input<'_>) -> Parsed<'_, Declaration> {
    let (input, words) = separated(",", own_name("a word"))(input)?;
    let (input, ()) = expect("`:` and a category after the word", mark(":"))(input)?;
    let (rest, (category, sense)) = category_and_sense(input)?;
    Ok((
        rest,
        Declaration::Entry {
            words,
            category,
            sense,
        },
    ))
}

fn category_and_sense(input: Input<'_>) -> Parsed<'_, (Category, Sense)> {
    let (input, (variable, category)) = generic_category(input)?;
    let (rest, mut sense) = sense(input)?;
    sense.generic = variable.map(Box::new);
    Ok((rest, (category, sense)))
}

/// What follows `let`.
fn definition(input: Input<'_>) -> Parsed<'_, Declaration> {
    let (input, name) = own_name("a name")(input)?;
    if let Ok((after, ())) = mark(":=")(input) {
        return semantic(semantics::definition(name, after));
    }
    let (rest, ((), meaning)) = (equals, meaning).parse(input)?;
    Ok((rest, Declaration::Let { name, meaning }))
}

fn semantic(parsed: Parsed<'_, SemanticDeclaration>) -> Parsed<'_, Declaration> {
    parsed.map(|(rest, declaration)| (rest, Declaration::Semantic(Box::new(declaration))))
}

fn rule(start: Input<'_>) -> Parsed<'_, Declaration> {
    let (mut input, (mother, ())) = (category, expect("`->`", mark("->"))).parse(start)?;
    let mut daughters = Vec::new();
    while daughters.is_empty() || !is_at_sense(input) {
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
    (own_name("a name"), opt(parameters), equals, listed_category)
        .map(|(name, parameters, (), category)| Declaration::Cat {
            name,
            parameters: parameters.unwrap_or_default(),
            category,
        })
        .parse(input)
}
