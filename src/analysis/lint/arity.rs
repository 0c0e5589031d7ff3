//! Meanings that take fewer arguments than their category or their rule gives them.

use super::warnings::{Kind, Warnings};
use crate::analysis::counted;
use crate::base::budget::{Limit, Meter, deep};
use crate::base::text::{Span, shorten};
use crate::category::{self, Category, Shape};
use crate::grammar::Tables;
use crate::grammar::code::{Body, Code};

/// How many templates deep a meaning is followed.
const TEMPLATES: usize = 16;

/// What a meaning is once it has taken its arguments.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rest {
    /// A structure, a list or a set: a further argument makes it fail.
    Data,
    /// A term, to which further arguments are appended.
    Term,
    Symbol,
}

/// What a meaning is once it has had all that its category or its rule gives it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leftover {
    Function,
    Value,
    Unknown,
}

/// What gives a meaning its arguments.
#[derive(Clone, Copy)]
pub(super) enum ArgumentSource {
    Category(Category),
    /// A rule with so many.
    Daughters(usize),
}

/// Warns if the meaning takes too few arguments, and says what is left of it.
pub(super) fn check(
    grammar: &Tables,
    body: &Body,
    span: Span,
    source: ArgumentSource,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<Leftover, Limit> {
    let Some((taken, rest)) = arity(grammar, &body.code, TEMPLATES, meter)? else {
        return Ok(Leftover::Unknown);
    };
    let (given, is_plain) = match source {
        ArgumentSource::Category(category) => arguments(grammar, category),
        ArgumentSource::Daughters(count) => (count, true),
    };
    let outcome = match rest {
        Rest::Data if taken < given => "so it fails when it is given the next",
        // `\p. not(p)` may well mean to pass the further arguments on.
        Rest::Term if 0 < taken && taken < given && is_plain => {
            "so the rest are appended to its term"
        }
        _ if taken > given => return Ok(Leftover::Function),
        _ => return Ok(Leftover::Value),
    };
    let source = match source {
        ArgumentSource::Category(category) => format!(
            "`{}` gives it {given}",
            shorten(&grammar.show(category), 80)
        ),
        ArgumentSource::Daughters(_) => format!("its rule has {}", counted(given, "daughter")),
    };
    let message = format!(
        "this meaning takes {}, but {source}, {outcome}",
        counted(taken, "argument")
    );
    warnings.add(Kind::TooFewArguments, span, message);
    Ok(Leftover::Value)
}

/// The fewest arguments that a word of the category is given, and whether they are all basic and
/// none is what the word yields.
fn arguments(grammar: &Tables, category: Category) -> (usize, bool) {
    match grammar.categories.shape(category) {
        Shape::Basic(_) => (0, true),
        Shape::Compound(compound) => match compound.kind() {
            category::Kind::Function { result, argument } => {
                let (count, is_plain) = deep(|| arguments(grammar, *result));
                (
                    count + 1,
                    is_plain && grammar.categories.is_basic(*argument) && argument != result,
                )
            }
            category::Kind::Pair(..) => (0, true),
            category::Kind::Transparent(only) => deep(|| arguments(grammar, *only)),
        },
        Shape::Choice(alternatives) => alternatives
            .iter()
            .map(|one| deep(|| arguments(grammar, *one)))
            .min()
            .unwrap_or((0, true)),
    }
}

/// How many arguments code takes and what it is then, if that can be told without running it.
fn arity(
    grammar: &Tables,
    code: &Code,
    templates: usize,
    meter: &mut Meter,
) -> Result<Option<(usize, Rest)>, Limit> {
    meter.spend(1)?;
    let mut of = |code: &Code, templates| deep(|| arity(grammar, code, templates, meter));
    Ok(match code {
        Code::Symbol(_) => Some((0, Rest::Symbol)),
        Code::Structure { attributes, .. } if !attributes.is_empty() => Some((0, Rest::Data)),
        Code::List(_) | Code::Set(_) => Some((0, Rest::Data)),
        Code::Function(number) => {
            of(&grammar.program[*number].body, templates)?.map(|(count, rest)| (count + 1, rest))
        }
        Code::Template(number) if templates > 0 => {
            of(&grammar.program[*number].body.code, templates - 1)?
        }
        Code::Application(parts) => of(&parts[0], templates)?.and_then(|(count, rest)| {
            let extended = (rest != Rest::Data).then_some((0, Rest::Term));
            count
                .checked_sub(parts.len() - 1)
                .map(|left| (left, rest))
                .or(extended)
        }),
        Code::Ranked(parts) | Code::Unification(parts) => {
            let all: Vec<_> = parts
                .iter()
                .map(|part| of(part, templates))
                .collect::<Result<_, _>>()?;
            all.into_iter()
                .flatten()
                .min_by_key(|(count, rest)| (*rest, *count))
        }
        _ => None,
    })
}
