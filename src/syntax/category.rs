//! Categories. `^`, `ˇ` and `□` bind tightest, then `*` and `⊙`, then the slashes with `↑` and `↓`,
//! then `;`.

use nom::Input as _;

use super::meaning::structure;
use super::token::{
    Input, Marks, PARENTHESIS, Parsed, between, deeper, expect, fail, listed, mark, name, nested,
    own_name, pass, plain_name, separated, skip,
};
use super::tree::{Category, CategoryForm, Name};
use crate::base::text::{Span, shorten};
use crate::category::{Connective, Gap};

const SUBSCRIPTS: [char; Gap::MOST] = ['₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// How tightly a connective binds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Slash,
    Product,
    Prefix,
}

fn level(connective: Connective) -> Level {
    match connective {
        Connective::Over | Connective::Under | Connective::Up(_) | Connective::Down(_) => {
            Level::Slash
        }
        Connective::Product | Connective::Wrap(_) => Level::Product,
        Connective::Bridge(_) | Connective::Split(_) | Connective::Box => Level::Prefix,
    }
}

pub(super) fn category(input: Input<'_>) -> Parsed<'_, Category> {
    if let Some((rest, name)) = bare_name(input)
        && !skip(rest).starts_with(';')
        && sign(rest).is_none()
    {
        return Ok((rest, Category::named(name)));
    }
    let (rest, first) = nested(input, slashes)?;
    let Ok((after, ())) = mark(";")(rest) else {
        return Ok((rest, first));
    };
    let (rest, mut alternatives) = separated(";", |input| nested(input, slashes))(after)?;
    alternatives.insert(0, first);
    let form = CategoryForm::Choice(alternatives);
    let span = between(input, rest);
    Ok((rest, Category { form, span }))
}

/// A plain name without arguments or features. Most categories, and most parts of the others, are such.
#[inline(always)]
fn bare_name(input: Input<'_>) -> Option<(Input<'_>, Name)> {
    plain_name(input).filter(|(rest, _)| !rest.starts_with(['(', '[']))
}

/// The connective whose sign comes next, and what follows that.
#[inline(always)]
fn sign(input: Input<'_>) -> Option<(Input<'_>, Connective)> {
    let input = skip(input);
    match input.as_bytes().first()? {
        b'/' => Some((pass(input, 1), Connective::Over)),
        b'\\' => Some((pass(input, 1), Connective::Under)),
        b'*' => Some((pass(input, 1), Connective::Product)),
        b'^' | 0x80.. if input.extra.marks != Marks::Lambek => sign_of_displacement(input),
        _ => None,
    }
}

fn sign_of_displacement(input: Input<'_>) -> Option<(Input<'_>, Connective)> {
    let mut characters = input.chars();
    let first = characters.next()?;
    let connective = match first {
        '•' | '⊗' => Connective::Product,
        '□' => Connective::Box,
        _ => {
            let second = characters.next();
            let subscript = SUBSCRIPTS.iter().position(|digit| Some(*digit) == second);
            let all = Connective::all(Gap::after(subscript.unwrap_or(0))?);
            let connective = all.into_iter().find(|one| one.sign().starts_with(first))?;
            let length = first.len_utf8() + subscript.map_or(0, |_| '₁'.len_utf8());
            return Some((input.take_from(length), connective));
        }
    };
    Some((input.take_from(first.len_utf8()), connective))
}

#[inline(always)]
fn sign_of_level(input: Input<'_>, wanted: Level) -> Option<(Input<'_>, Connective)> {
    sign(input).filter(|(_, connective)| level(*connective) == wanted)
}

/// `None` unless the parts are as many as the connective takes.
fn compound(
    connective: Connective,
    parts: impl IntoIterator<Item = Category>,
    span: Span,
) -> Option<Category> {
    let form = CategoryForm::Compound(Box::new(connective.of(parts)?));
    Some(Category { form, span })
}

fn slashes(input: Input<'_>) -> Parsed<'_, Category> {
    chain(input, Level::Slash, products)
}

fn products(input: Input<'_>) -> Parsed<'_, Category> {
    if let Some((rest, name)) = bare_name(input)
        && sign_of_level(rest, Level::Product).is_none()
    {
        return Ok((rest, Category::named(name)));
    }
    let (mut rest, category) = chain(input, Level::Product, prefixed)?;
    rest.extra.depth = input.extra.depth;
    Ok((rest, category))
}

/// Parts with one and the same connective between them. The part at an end is taken first: the last
/// of `a/b/c` and the first of `a\b\c`.
#[inline]
fn chain<'a>(
    start: Input<'a>,
    wanted: Level,
    part: fn(Input<'a>) -> Parsed<'a, Category>,
) -> Parsed<'a, Category> {
    let (mut input, first) = part(start)?;
    let Some((_, connective)) = sign_of_level(input, wanted) else {
        return Ok((input, first));
    };
    let mut parts = Vec::with_capacity(2);
    parts.push(first);
    let mut last = start;
    while let Some((after, next)) = sign_of_level(input, wanted) {
        if next != connective {
            let (end, _) = part(after)?;
            return mixed([start, last, input, after, end], [connective, next]);
        }
        let (rest, next) = part(deeper(after)?.0)?;
        parts.push(next);
        last = after;
        input = rest;
    }
    let groups_right = connective.is_argument(0);
    if groups_right {
        parts.reverse();
    }
    let mut parts = parts.into_iter();
    let joined = parts.next().and_then(|first| {
        parts.try_fold(first, |joined, next| {
            let [left, right] = if groups_right {
                [next, joined]
            } else {
                [joined, next]
            };
            let span = left.span.to(right.span);
            compound(connective, [left, right], span)
        })
    });
    joined.map_or_else(|| category(input), |category| Ok((input, category)))
}

/// Offers both bracketings of `a\b/c`, given where `a` and `b` begin, the sides of the `/`, and the end.
fn mixed<'a>(
    [start, middle, before, after, end]: [Input<'a>; 5],
    connectives: [Connective; 2],
) -> Parsed<'a, Category> {
    let text = |from: Input<'a>, to: Input<'a>| {
        shorten(from.fragment()[..from.len() - to.len()].trim(), 200).into_owned()
    };
    let a = text(start, middle);
    let b = text(middle, before);
    let c = text(after, end);
    let second = connectives[1].sign();
    let what = if connectives.iter().all(|one| one.is_lambek()) {
        "slashes"
    } else {
        "connectives"
    };
    let message =
        format!("mixed {what} need brackets: write `({a}{b}){second}{c}` or `{a}({b}{second}{c})`");
    fail(between(skip(before), after), message)
}

fn prefixed(start: Input<'_>) -> Parsed<'_, Category> {
    let Some((after, connective)) = sign_of_level(start, Level::Prefix) else {
        return primary(start);
    };
    let (rest, part) = nested(after, prefixed)?;
    applied(connective, vec![part], start, rest)
}

/// A connective with the parts that were written for it between `start` and `rest`.
fn applied<'a>(
    connective: Connective,
    parts: Vec<Category>,
    start: Input<'a>,
    rest: Input<'a>,
) -> Parsed<'a, Category> {
    let span = between(start, rest);
    let given = parts.len();
    if let Some(category) = compound(connective, parts, span) {
        return Ok((rest, category));
    }
    let name = connective.ascii().unwrap_or_default();
    let wanted = connective.arity();
    fail(
        span,
        format!("`{name}` takes {wanted} argument(s), not {given}"),
    )
}

/// A form such as `$up2(b, a)`, if one comes next.
fn ascii_form(start: Input<'_>) -> Option<Parsed<'_, Category>> {
    if !skip(start).starts_with('$') {
        return None;
    }
    let (after, name) = name(start).ok()?;
    let mut all = (0..).map_while(Gap::after).flat_map(Connective::all);
    let connective = all.find(|one| one.ascii().is_some_and(|ascii| name.is(&ascii)))?;
    let parts = expect("`(`", mark("("))(after)
        .and_then(|(inside, ())| listed(inside, PARENTHESIS, category));
    Some(parts.and_then(|(rest, parts)| applied(connective, parts, start, rest)))
}

/// The name of a category, which ends at any sign that can stand between two.
fn category_name(start: Input<'_>) -> Parsed<'_, Name> {
    let (rest, mut name) = own_name("a category")(start)?;
    let marks = start.extra.marks;
    if name.quoted || marks == Marks::Lambek || name.text.is_ascii() {
        return Ok((rest, name));
    }
    let ends_name = |character| match character {
        '↑' | '↓' | '⊙' | '•' | '⊗' => true,
        '⇒' | '⊢' => marks == Marks::Sequent,
        _ => false,
    };
    let Some(length) = name.text.find(ends_name) else {
        return Ok((rest, name));
    };
    if length == 0 {
        let found = name.text.chars().next().unwrap_or_default();
        return fail(name.span, format!("expected a category, found `{found}`"));
    }
    let rest = skip(start).take_from(length);
    name.text = name.text[..length].into();
    name.span = between(start, rest);
    Ok((rest, name))
}

fn primary(start: Input<'_>) -> Parsed<'_, Category> {
    if let Ok((inside, ())) = mark("(")(start) {
        let (rest, inner) = category(inside)?;
        let (rest, ()) = expect("`)`", mark(")"))(rest)?;
        let span = between(start, rest);
        return Ok((rest, Category { span, ..inner }));
    }
    if let Some(parsed) = ascii_form(start) {
        return parsed;
    }
    let (mut input, name) = category_name(start)?;
    let mut arguments = Vec::new();
    if input.starts_with('(') {
        (input, arguments) = listed(mark("(")(input)?.0, PARENTHESIS, category)?;
    }
    let mut features = None;
    if input.starts_with('[') {
        let (rest, written) = structure(input, input, None)?;
        features = Some(Box::new(written));
        input = rest;
    }
    let span = name.span.to(between(input, input));
    let form = CategoryForm::Named {
        name,
        arguments,
        features,
    };
    Ok((input, Category { form, span }))
}
