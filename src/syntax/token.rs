//! The smallest parsers, and the errors of all. Each skips the white space and comments before it.

use nom::branch::alt;
use nom::bytes::complete::{is_not, take_while};
use nom::character::complete::{char, one_of};
use nom::combinator::{eof, opt, recognize};
use nom::error::{ErrorKind, ParseError};
use nom::multi::fold_many0;
use nom::sequence::preceded;
use nom::{Err, IResult, Input as _, Parser};
use nom_locate::LocatedSpan;

use super::tree::Name;
use crate::base::budget::{NESTING, deep};
use crate::base::text::{Problem, Span, shorten};
use crate::feature::is_delimiter;

/// Which characters are signs in a category. The others may be part of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marks {
    Lambek,
    Displacement,
    /// Those, and the arrows of a sequent.
    Sequent,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub(super) source: u32,
    /// Where in the source the parsed text begins.
    pub(super) offset: u32,
    pub(super) depth: u16,
    pub(super) marks: Marks,
}

impl State {
    pub(super) fn of(source: u32) -> Self {
        State {
            source,
            offset: 0,
            depth: 0,
            marks: Marks::Lambek,
        }
    }
}

pub(super) type Input<'a> = LocatedSpan<&'a str, State>;
pub(super) type Parsed<'a, T> = IResult<Input<'a>, T, SyntaxError>;

/// `None` lets another alternative be tried.
#[derive(Debug)]
pub(super) struct SyntaxError(Option<Box<Problem>>);

impl ParseError<Input<'_>> for SyntaxError {
    fn from_error_kind(_: Input<'_>, _: ErrorKind) -> Self {
        SyntaxError(None)
    }

    fn append(_: Input<'_>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub(super) fn problem(error: Err<SyntaxError>) -> Problem {
    match error {
        Err::Failure(SyntaxError(Some(problem))) => *problem,
        _ => Span::default().problem("this cannot be read"),
    }
}

pub(super) fn fail<'a, T>(span: Span, message: impl Into<String>) -> Parsed<'a, T> {
    refuse(span.problem(message))
}

pub(super) fn refuse<'a, T>(problem: Problem) -> Parsed<'a, T> {
    Err(Err::Failure(SyntaxError(Some(Box::new(problem)))))
}

/// The span from the first token of `from` to where `to` begins.
#[inline]
pub(super) fn between(from: Input<'_>, to: Input<'_>) -> Span {
    Span {
        source: to.extra.source,
        start: (at(from) + blank(&from) as u32).min(at(to)),
        end: at(to),
    }
}

#[inline]
pub(super) fn at(input: Input<'_>) -> u32 {
    input.extra.offset + input.location_offset() as u32
}

/// The input after some bytes. Unlike `take_from`, this counts no lines.
#[inline]
pub(super) fn pass(input: Input<'_>, bytes: usize) -> Input<'_> {
    Input::new_extra(
        &input.fragment()[bytes..],
        State {
            offset: at(input) + bytes as u32,
            ..input.extra
        },
    )
}

/// How many bytes of white space and comments a text starts with.
#[inline]
fn blank(text: &str) -> usize {
    let is_solid = |byte: &u8| byte.is_ascii_graphic() && *byte != b'%';
    match text.as_bytes() {
        [] => 0,
        [first, ..] if is_solid(first) => 0,
        [b' ', second, ..] if is_solid(second) => 1,
        _ => long_blank(text),
    }
}

#[inline(never)]
fn long_blank(text: &str) -> usize {
    let mut rest = text.trim_start();
    while rest.starts_with('%') {
        rest = rest
            .split_once('\n')
            .map_or("", |(_, below)| below.trim_start());
    }
    text.len() - rest.len()
}

#[inline]
pub(super) fn skip(input: Input<'_>) -> Input<'_> {
    pass(input, blank(&input))
}

#[inline]
pub(super) fn mark<'a>(text: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, ()> + Copy {
    move |input| {
        let start = blank(&input);
        let mut rest = input.as_bytes()[start..].iter();
        if text.bytes().all(|byte| rest.next() == Some(&byte)) {
            Ok((pass(input, start + text.len()), ()))
        } else {
            Err(Err::Error(SyntaxError(None)))
        }
    }
}

/// A name of ASCII letters, digits, `_`, `+` and `-`, unless more of a name follows. Large grammars
/// are mostly made of these.
#[inline(always)]
pub(super) fn plain_name(input: Input<'_>) -> Option<(Input<'_>, Name)> {
    let input = skip(input);
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'+' | b'-');
    let length = input.bytes().take_while(is_plain).count();
    let rest = pass(input, length);
    let ends = matches!(
        rest.as_bytes(),
        [] | [b' ' | b'\n' | b',' | b':' | b';' | b'.' | b'/' | b'\\', ..]
            | [b'(' | b')' | b'[' | b']', ..]
    );
    let span = Span {
        source: input.extra.source,
        start: at(input),
        end: at(rest),
    };
    (length > 0 && ends).then(|| {
        (
            rest,
            Name {
                text: input[..length].into(),
                quoted: false,
                span,
            },
        )
    })
}

pub(super) fn end(input: Input<'_>) -> Parsed<'_, ()> {
    eof.map(drop).parse(skip(input))
}

/// Turns a parser's "not here" into an error that says what was expected and what was found.
#[inline]
pub(super) fn expect<'a, T>(
    wanted: &'static str,
    mut parser: impl Parser<Input<'a>, Output = T, Error = SyntaxError>,
) -> impl FnMut(Input<'a>) -> Parsed<'a, T> {
    move |input| match parser.parse(input) {
        Err(Err::Error(_)) => unexpected(wanted, input),
        other => other,
    }
}

#[cold]
fn unexpected<'a, T>(wanted: &str, input: Input<'a>) -> Parsed<'a, T> {
    let next = skip(input);
    let Some(first) = next.chars().next() else {
        return fail(
            between(input, input),
            format!("expected {wanted}, but nothing follows"),
        );
    };
    let length = next
        .find(is_delimiter)
        .unwrap_or(next.len())
        .max(first.len_utf8());
    let found = shorten(&next[..length], 40);
    fail(
        between(next, next.take_from(length)),
        format!("expected {wanted}, found `{found}`"),
    )
}

/// Runs a parser one level deeper, within the nesting limit.
#[inline]
pub(super) fn nested<'a, T>(
    mut input: Input<'a>,
    parser: impl FnOnce(Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    input = deeper(input)?.0;
    let (mut rest, tree) = deep(|| parser(input))?;
    rest.extra.depth = input.extra.depth - 1;
    Ok((rest, tree))
}

/// Counts a level of nesting that no bracket shows, as in `a/b/c`. [`nested`] takes it back.
#[inline]
pub(super) fn deeper(mut input: Input<'_>) -> Parsed<'_, ()> {
    input.extra.depth += 1;
    if input.extra.depth as usize > NESTING {
        let next = skip(input);
        let message = format!("this is past the nesting limit of {NESTING}");
        let problem = between(next, next).limit(message);
        return Err(Err::Failure(SyntaxError(Some(Box::new(problem)))));
    }
    Ok((input, ()))
}

/// One or more items, each read once, with a separator between them.
#[inline]
pub(super) fn separated<'a, T>(
    separator: &'static str,
    mut item: impl FnMut(Input<'a>) -> Parsed<'a, T>,
) -> impl FnMut(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |input| {
        let (mut input, first) = item(input)?;
        let mut items = vec![first];
        while let Ok((after, ())) = mark(separator)(input) {
            let (rest, next) = item(after)?;
            items.push(next);
            input = rest;
        }
        Ok((input, items))
    }
}

/// Items between commas up to the mark `close`, which may follow a last comma.
pub(super) fn listed<'a, T>(
    mut input: Input<'a>,
    (close, wanted): (&'static str, &'static str),
    mut item: impl FnMut(Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, Vec<T>> {
    let mut items = Vec::new();
    while mark(close)(input).is_err() {
        let (rest, next) = item(input)?;
        items.push(next);
        let comma;
        (input, comma) = opt(mark(",")).parse(rest)?;
        if comma.is_none() {
            break;
        }
    }
    expect(wanted, mark(close))(input).map(|(rest, ())| (rest, items))
}

pub(super) const PARENTHESIS: (&str, &str) = (")", "`,` or `)`");
pub(super) const BRACKET: (&str, &str) = ("]", "`,` or `]`");

/// A name, bare or in quotes.
pub(super) fn name(input: Input<'_>) -> Parsed<'_, Name> {
    if let Some(found) = plain_name(input) {
        return Ok(found);
    }
    let input = skip(input);
    if input.starts_with('"') {
        return quoted(input);
    }
    let (after, run) = take_while(|character| !is_delimiter(character)).parse(input)?;
    let length = run.len() - usize::from(run.ends_with('-') && after.starts_with('>'));
    if length == 0 || run.starts_with('λ') {
        return Err(Err::Error(SyntaxError(None)));
    }
    let rest = if length == run.len() {
        after
    } else {
        input.take_from(length)
    };
    Ok((
        rest,
        Name {
            text: run[..length].into(),
            quoted: false,
            span: between(input, rest),
        },
    ))
}

fn quoted(input: Input<'_>) -> Parsed<'_, Name> {
    let piece = alt((
        is_not("\"\\\n"),
        preceded(char('\\'), recognize(one_of("\"\\"))),
    ));
    let join = |mut text: String, piece: Input<'_>| {
        text.push_str(&piece);
        text
    };
    let (rest, text) = preceded(char('"'), fold_many0(piece, String::new, join)).parse(input)?;
    if rest.starts_with('\\') {
        return fail(
            between(rest, rest.take_from(1)),
            r#"in quotes, `\` goes before `"` or `\` only"#,
        );
    }
    let Ok((rest, _)) = char::<_, SyntaxError>('"')(rest) else {
        return fail(between(input, rest), "this quote is not closed on its line");
    };
    Ok((
        rest,
        Name {
            text: text.into(),
            quoted: true,
            span: between(input, rest),
        },
    ))
}

/// A name that a grammar gives to something, which cannot be that of a built-in.
pub(super) fn own_name<'a>(wanted: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Name> {
    move |input| match expect(wanted, name)(input)? {
        (_, name) if name.is_built_in() => fail(
            name.span,
            "names that begin with `$` are reserved; write this one in quotes",
        ),
        found => Ok(found),
    }
}
