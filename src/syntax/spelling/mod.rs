//! The declarations that say how words are written: `letters`, `sounds`, `class`, `spell`,
//! `irregular`, and the heads of `morph` and `guess`.

mod pattern;
mod tree;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::preceded;

use super::token::{Input, Parsed, between, expect, fail, mark, name, own_name, separated};
use super::tree::Name;
use pattern::{class_name, guessed, keyword, letters, step, steps};
pub(crate) use tree::*;

/// The parser of what follows a keyword.
pub(super) fn declaration(
    keyword: &str,
) -> Option<fn(Input<'_>) -> Parsed<'_, SpellingDeclaration>> {
    match keyword {
        "letters" => Some(set),
        "sounds" => Some(sounds),
        "class" => Some(class),
        "spell" => Some(rule),
        "irregular" => Some(irregular),
        _ => None,
    }
}

/// The parser of what follows `guess`, or else `morph`, up to the colon.
pub(super) fn head(is_guess: bool) -> fn(Input<'_>) -> Parsed<'_, Head> {
    if is_guess {
        |input| guess.map(Head::Guess).parse(input)
    } else {
        |input| {
            (sides, separated(",", own_name("a word")))
                .map(|(sides, words)| Head::Morphemes(sides, words))
                .parse(input)
        }
    }
}

/// `CLASS` or `LEFT/RIGHT`, after `morph`.
fn sides(input: Input<'_>) -> Parsed<'_, Sides> {
    let (rest, (left, right)) = (class_name, opt(preceded(mark("/"), class_name))).parse(input)?;
    if alt((mark(":"), mark(","))).parse(rest).is_ok() {
        return fail(
            left.span,
            "`morph` takes a class and then its words, as in `morph verb walk : v`",
        );
    }
    Ok((
        rest,
        Sides {
            right: right.unwrap_or_else(|| left.clone()),
            left,
        },
    ))
}

/// What stands between `guess` and the colon.
fn guess(start: Input<'_>) -> Parsed<'_, GuessPattern> {
    let (mut input, pattern) = guessed(start)?;
    let mut guess = GuessPattern {
        pattern,
        class: None,
        anywhere: false,
        always: false,
        span: between(start, input),
    };
    loop {
        if let Ok((rest, ())) = keyword("as")(input) {
            (input, guess.class) = class_name.map(Some).parse(rest)?;
        } else if let Ok((rest, ())) = keyword("anywhere")(input) {
            input = rest;
            guess.anywhere = true;
        } else if let Ok((rest, ())) = keyword("always")(input) {
            input = rest;
            guess.always = true;
        } else {
            return Ok((input, guess));
        }
    }
}

fn set_name(input: Input<'_>) -> Parsed<'_, Name> {
    match own_name("a name")(input)? {
        (_, name)
            if !name
                .text
                .starts_with(|first: char| first.is_ascii_uppercase()) =>
        {
            fail(
                name.span,
                "this name must begin with a capital from A to Z, to tell it from letters",
            )
        }
        found => Ok(found),
    }
}

fn set(input: Input<'_>) -> Parsed<'_, SpellingDeclaration> {
    let member = |input| preceded(opt(mark(",")), letters).parse(input);
    (
        set_name,
        expect("`=`", mark("=")),
        expect("a letter", letters),
        many0(member),
    )
        .map(|(name, (), first, rest)| {
            SpellingDeclaration::Letters(name, [vec![first], rest].concat())
        })
        .parse(input)
}

fn sounds(input: Input<'_>) -> Parsed<'_, SpellingDeclaration> {
    let row = |input| {
        (
            own_name("a character"),
            expect("`=`", mark("=")),
            own_name("its sounds"),
        )
            .map(|(character, (), sounds)| (character, sounds))
            .parse(input)
    };
    separated(",", row)
        .map(SpellingDeclaration::Sounds)
        .parse(input)
}

fn class(input: Input<'_>) -> Parsed<'_, SpellingDeclaration> {
    let (mut input, (names, parents)) = (
        separated(",", class_name),
        opt(preceded(mark("<"), separated(",", class_name))),
    )
        .parse(input)?;
    let mut class = ClassDeclaration {
        names,
        parents: parents.unwrap_or_default(),
        ..ClassDeclaration::default()
    };
    let place = |input| match mark("#")(input) {
        Ok((rest, ())) => Ok((
            rest,
            Name {
                text: "#".into(),
                quoted: false,
                span: between(input, rest),
            },
        )),
        Err(_) => class_name(input),
    };
    let ending = |input| {
        (
            own_name("an ending"),
            opt(preceded(mark("="), own_name("the end of the stem"))),
        )
            .parse(input)
    };
    loop {
        if let Ok((rest, ())) = keyword("after")(input) {
            (input, class.after) = separated("|", place)(rest)?;
        } else if let Ok((rest, ())) = keyword("cited")(input) {
            (input, class.cited) = separated(",", ending)(rest)?;
        } else if let Ok((rest, ())) = keyword("bound")(input) {
            input = rest;
            class.bound = true;
        } else {
            return Ok((input, SpellingDeclaration::Class(class)));
        }
    }
}

fn rule(start: Input<'_>) -> Parsed<'_, SpellingDeclaration> {
    let (input, (first, rest)) =
        (expect("a change such as `y:i`", step), many0(step)).parse(start)?;
    let force = alt((
        alt((mark("<=>"), mark("⇔"))).map(|()| Force::Obligatory),
        alt((mark("=>"), mark("⇒"))).map(|()| Force::Optional),
        mark("/<=").map(|()| Force::Forbidden),
    ));
    let context = |input| {
        (
            steps,
            expect("`_` for the place of the change", mark("_")),
            steps,
        )
            .map(|(left, (), right)| (left, right))
            .parse(input)
    };
    let (input, contexts) = opt((force, separated(";", context))).parse(input)?;
    if let Ok((rest, ())) = mark("<=")(input) {
        return fail(
            between(input, rest),
            "a rule's arrow is `<=>` (obligatory), `=>` (optional) or `/<=` (forbidden)",
        );
    }
    let nothing = || Regex::Sequence(Vec::new());
    let (force, contexts) =
        contexts.unwrap_or_else(|| (Force::Obligatory, vec![(nothing(), nothing())]));
    let variable = (
        set_name,
        expect("`in`", keyword("in")),
        expect("a set", letters),
    )
        .map(|(name, (), set)| (name, set));
    let (input, (condition, variable)) = (
        opt(preceded(mark("<"), condition)),
        opt(preceded(keyword("for"), variable)),
    )
        .parse(input)?;
    let change = [vec![first], rest].concat();
    Ok((
        input,
        SpellingDeclaration::Rule(SpellingRule {
            change,
            force,
            contexts,
            condition,
            variable,
            span: between(start, input),
        }),
    ))
}

fn condition(input: Input<'_>) -> Parsed<'_, (Vec<Name>, Vec<Name>)> {
    let side = || alt((mark("@").map(|()| Vec::new()), separated("|", class_name)));
    (
        side(),
        expect("`+` between the two classes", mark("+")),
        side(),
        expect("`>`", mark(">")),
    )
        .map(|(before, (), after, ())| (before, after))
        .parse(input)
}

fn irregular(input: Input<'_>) -> Parsed<'_, SpellingDeclaration> {
    let forms = |input| {
        let none = alt((mark("⊥"), mark("$fail"))).map(|()| Vec::new());
        let forms = alt((none, separated("|", own_name("a form or `⊥`"))));
        (
            own_name("a suffix or its class"),
            expect("`=`", mark("=")),
            forms,
        )
            .map(|(suffix, (), forms)| (suffix, forms))
            .parse(input)
    };
    let (rest, (first, second, (), forms)) = (
        own_name("a word"),
        opt(name),
        expect("`:`", mark(":")),
        separated(",", forms),
    )
        .parse(input)?;
    let (class, word) = match second {
        Some(word) => (Some(first), word),
        None => (None, first),
    };
    Ok((
        rest,
        SpellingDeclaration::Irregular(Irregular { class, word, forms }),
    ))
}
