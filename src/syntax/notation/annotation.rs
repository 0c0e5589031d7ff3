//! LFG's functional schemata. The arrows and the other signs are special only between their braces.

use nom::combinator::opt;
use nom::sequence::preceded;
use nom::{Input as _, Parser};
use smol_str::SmolStr;

use super::tree::{Annotation, Arrow, Designator, Relation, Statement, Term};
use crate::feature::is_delimiter;
use crate::syntax::token::{
    Input, PARENTHESIS, Parsed, between, expect, fail, listed, mark, name, nested, skip,
};
use crate::syntax::tree::Name;

const QUOTES: [&str; 3] = ["'", "‘", "’"];

fn ends_name(character: char) -> bool {
    is_delimiter(character) || "'‘’~¬≠∈∉↑↓⇑⇓⟨⟩".contains(character)
}

/// What follows a sign in one of its spellings.
fn after<'a>(spellings: &[&'static str], input: Input<'a>) -> Option<Input<'a>> {
    spellings
        .iter()
        .find_map(|spelling| Some(mark(spelling)(input).ok()?.0))
}

fn closing<'a>(
    wanted: &'static str,
    spellings: &[&'static str],
    input: Input<'a>,
) -> Parsed<'a, ()> {
    after(spellings, input).map_or_else(
        || expect(wanted, mark(spellings[0]))(input),
        |rest| Ok((rest, ())),
    )
}

/// What follows a sign that ends in a letter, if that letter is not a name or the start of one.
fn after_word<'a>(spellings: &[&'static str], input: Input<'a>) -> Option<Input<'a>> {
    after(spellings, input)
        .filter(|rest| {
            rest.starts_with(|next| ends_name(next) || next == '^' || next == '!')
                || rest.starts_with(['+', '-']) && rest[1..].starts_with(ends_name)
        })
        .filter(|rest| !skip(*rest).starts_with([',', '}', '|', ')', ']']))
}

fn symbol(input: Input<'_>) -> Parsed<'_, Name> {
    let input = skip(input);
    let (rest, whole) = name(input)?;
    match whole.text.find(ends_name).filter(|_| !whole.quoted) {
        None => Ok((rest, whole)),
        Some(0) => name(input.take(0)),
        Some(length) => {
            let rest = input.take_from(length);
            Ok((
                rest,
                Name {
                    text: whole.text[..length].into(),
                    quoted: false,
                    span: between(input, rest),
                },
            ))
        }
    }
}

/// `{A, B}` or `{A, B | C}`
pub(super) fn annotations(start: Input<'_>) -> Parsed<'_, Vec<Annotation>> {
    let (mut input, ()) = expect("`{` and annotations", mark("{"))(start)?;
    let mut alternatives = Vec::new();
    let mut current = Vec::new();
    loop {
        while after(&["}", "|", "∨"], input).is_none() {
            let (rest, next) = nested(input, annotation)?;
            current.push(next);
            input = after(&[","], rest).unwrap_or(rest);
            if input == rest {
                break;
            }
        }
        let Some(rest) = after(&["|", "∨"], input) else {
            break;
        };
        alternatives.push(std::mem::take(&mut current));
        input = rest;
    }
    let (rest, ()) = expect("`,`, `|` or `}`", mark("}"))(input)?;
    if alternatives.is_empty() {
        return Ok((rest, current));
    }
    alternatives.push(current);
    Ok((
        rest,
        vec![Annotation {
            statement: Statement::Choice(alternatives),
            span: between(start, rest),
        }],
    ))
}

fn annotation(start: Input<'_>) -> Parsed<'_, Annotation> {
    let (rest, statement) = if super::is_annotated(start) {
        annotations
            .map(|all| Statement::Choice(vec![all]))
            .parse(start)?
    } else if let Some(input) = after(&["@"], start) {
        let arguments = preceded(mark("("), |input| listed(input, PARENTHESIS, designator));
        (expect("a template's name", name), opt(arguments))
            .map(|(name, arguments)| Statement::Call(name, arguments.unwrap_or_default()))
            .parse(input)?
    } else if let Some(input) = after(&["~", "¬"], start) {
        negation(input)?
    } else {
        match symbol(start) {
            Ok((rest, keyword)) if keyword.is("bounding") => (rest, Statement::Bounding),
            Ok((rest, keyword)) if keyword.is("complete") => {
                designator.map(Statement::Complete).parse(rest)?
            }
            _ => relation(start)?,
        }
    };
    Ok((
        rest,
        Annotation {
            statement,
            span: between(start, rest),
        },
    ))
}

/// What follows `~`: a relation, in brackets or not. Denied, even a defining one is a constraint.
fn negation(input: Input<'_>) -> Parsed<'_, Statement> {
    let bracketed = |open, close| {
        let (rest, statement) = relation(after(&[open], input)?).ok()?;
        let is_path = match &statement {
            Statement::Constraint(_, Relation::Exists, _) => open == "(",
            // `~(↑ in a)` is a path through the attribute `in`.
            Statement::Membership([_, set]) => matches!(set.term, Term::Symbol(_)),
            _ => false,
        };
        Some((after(&[close], rest).filter(|_| !is_path)?, statement))
    };
    let (rest, statement) = match bracketed("(", ")").or_else(|| bracketed("[", "]")) {
        Some(found) => found,
        None => relation(input)?,
    };
    let denied = match statement {
        Statement::Equation(sides) => Statement::Constraint(false, Relation::Equals, sides.into()),
        Statement::Membership(sides) => Statement::Constraint(false, Relation::Among, sides.into()),
        Statement::Constraint(wanted, relation, operands) => {
            Statement::Constraint(!wanted, relation, operands)
        }
        other => other,
    };
    Ok((rest, denied))
}

fn relation(input: Input<'_>) -> Parsed<'_, Statement> {
    let (input, left) = designator(input)?;
    let constraints = [
        (after_word(&["=c", "=_c"], input), true, Relation::Equals),
        (
            after_word(&["∈c", "∈_c", "in_c"], input),
            true,
            Relation::Among,
        ),
        (after(&["≠", "~="], input), false, Relation::Equals),
        (
            after(&["∉"], input).or_else(|| after_word(&["~in"], input)),
            false,
            Relation::Among,
        ),
    ];
    if let Some((Some(input), wanted, relation)) =
        constraints.into_iter().find(|(rest, ..)| rest.is_some())
    {
        let (rest, right) = designator(input)?;
        return Ok((
            rest,
            Statement::Constraint(wanted, relation, vec![left, right]),
        ));
    }
    if let Some(input) = after(&["="], input) {
        return designator(input).map(|(rest, right)| (rest, Statement::Equation([left, right])));
    }
    if let Some(input) = after(&["∈"], input).or_else(|| after_word(&["in"], input)) {
        return designator(input).map(|(rest, right)| (rest, Statement::Membership([left, right])));
    }
    Ok((
        input,
        Statement::Constraint(true, Relation::Exists, vec![left]),
    ))
}

fn designator(start: Input<'_>) -> Parsed<'_, Designator> {
    let (rest, term) = if let Some(input) = after(&["⇑", "^^"], start) {
        subscript
            .map(|subscript| Term::Arrow(Arrow::FarUp(subscript)))
            .parse(input)?
    } else if let Some(input) = after(&["⇓", "!!"], start) {
        subscript
            .map(|subscript| Term::Arrow(Arrow::FarDown(subscript)))
            .parse(input)?
    } else if let Some(rest) = after(&["↑", "^"], start) {
        (rest, Term::Arrow(Arrow::Up))
    } else if let Some(rest) = after(&["↓", "!"], start) {
        (rest, Term::Arrow(Arrow::Down))
    } else if let Some(input) = after(&["("], start) {
        nested(input, path)?
    } else if let Some(input) = after(&QUOTES, start) {
        nested(input, semantic_form)?
    } else {
        expect("an arrow, a path, a symbol or a semantic form", symbol)
            .map(Term::Symbol)
            .parse(start)?
    };
    Ok((
        rest,
        Designator {
            term,
            span: between(start, rest),
        },
    ))
}

fn subscript(input: Input<'_>) -> Parsed<'_, SmolStr> {
    if input.starts_with('_') {
        symbol.map(|name| name.text).parse(input)
    } else {
        Ok((input, "".into()))
    }
}

fn begins_designator(input: Input<'_>) -> bool {
    skip(input).starts_with(|first| !ends_name(first) || "(\"↑↓⇑⇓".contains(first))
}

fn path(input: Input<'_>) -> Parsed<'_, Term> {
    let (mut input, first) = designator(input)?;
    let mut parts = vec![first];
    while begins_designator(input) {
        let (rest, step) = designator(input)?;
        parts.push(step);
        input = rest;
    }
    expect("an attribute or `)`", mark(")"))(input).map(|(rest, ())| (rest, Term::Path(parts)))
}

/// `hand<A, B>C'` or `hand(A, B)'`; the commas may be left out.
fn semantic_form(start: Input<'_>) -> Parsed<'_, Term> {
    fn arguments<'a>(mut input: Input<'a>, parts: &mut Vec<Designator>) -> Parsed<'a, ()> {
        while begins_designator(input) {
            let (rest, argument) = designator(input)?;
            parts.push(argument);
            input = after(&[","], rest).unwrap_or(rest);
        }
        Ok((input, ()))
    }
    let (mut input, predicate) = expect("a predicate", symbol)(start)?;
    let mut parts = vec![Designator {
        span: predicate.span,
        term: Term::Symbol(predicate),
    }];
    let mut thematic = 0;
    if let Some(inside) = after(&["<", "⟨", "("], input) {
        let close: &[_] = if skip(input).starts_with('(') {
            &[")"]
        } else {
            &[">", "⟩"]
        };
        input = closing(
            "an argument or the closing bracket",
            close,
            arguments(inside, &mut parts)?.0,
        )?
        .0;
        thematic = parts.len() - 1;
        input = arguments(input, &mut parts)?.0;
    }
    match after(&QUOTES, input) {
        Some(rest) => Ok((rest, Term::SemanticForm { parts, thematic })),
        None => fail(
            between(start, input),
            "expected `'` at the end of this semantic form",
        ),
    }
}
