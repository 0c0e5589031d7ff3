//! Meanings that cannot serve their categories: they take too few arguments, or always fail.

use std::collections::BTreeMap;

use super::{Kind, Warnings, written};
use crate::budget::{Limit, Meter, deep};
use crate::category::{Category, Connective, Shape};
use crate::grammar::code::{Body, Code};
use crate::grammar::{Tables, Texts};
use crate::meaning::Trial;
use crate::syntax::tree::{Form, Meaning};
use crate::workbench::counted;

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

pub(super) fn check(
    grammar: &Tables,
    texts: &Texts,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let meanings = texts.declarations.iter().filter_map(written).filter_map(|written| {
        let first = written.categories[0].span;
        Some(((first.source, first.start), written.sense.meaning.as_ref()?))
    });
    let meanings: BTreeMap<(u32, u32), &Meaning> = meanings.collect();
    let entries = grammar.declared().iter().map(|it| (it.span, &it.meaning, Err(it.category.category)));
    let rules = grammar.rules.all.iter().map(|it| (it.span, &it.meaning, Ok(it.daughters.len())));
    let mut trial = Trial::new(grammar);
    for (span, body, takes) in entries.chain(rules) {
        let (Some(body), Some(meaning)) = (body, meanings.get(&(span.source, span.start))) else { continue };
        failures(body, meaning, &mut trial, warnings, meter)?;
        let Some((taken, rest)) = arity(grammar, &body.code, TEMPLATES, meter)? else { continue };
        let (given, is_plain) =
            takes.map_or_else(|category| arguments(grammar, category), |count| (count, true));
        let outcome = match rest {
            Rest::Data if taken < given => "so it fails when it is given the next",
            // `\p. not(p)` may well mean to pass the further arguments on.
            Rest::Term if 0 < taken && taken < given && is_plain => "so the rest are appended to its term",
            _ => continue,
        };
        let giver = match takes {
            Ok(_) => format!("its rule has {}", counted(given, "daughter")),
            Err(category) => {
                format!("`{}` gives it {given}", crate::text::shorten(&grammar.show(category), 80))
            }
        };
        let message = format!("this meaning takes {}, but {giver}, {outcome}", counted(taken, "argument"));
        warnings.add(Kind::TooFewArguments, meaning.span, message);
    }
    Ok(())
}

fn failures<'a>(
    body: &'a Body,
    meaning: &Meaning,
    trial: &mut Trial<'a>,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<(), Limit> {
    if body.uses_word {
        return Ok(());
    }
    if let Some(fault) = trial.always_fails(body, None, meter)? {
        warnings.add(Kind::Unusable, meaning.span, format!("this meaning always fails: {}", fault.message));
    } else if let (Form::Ranked(alternatives), Code::Ranked(_)) = (&meaning.form, &body.code) {
        for (alternative, number) in alternatives.iter().zip(0..) {
            if let Some(fault) = trial.always_fails(body, Some(number), meter)? {
                let message = format!("this alternative always fails: {}", fault.message);
                warnings.add(Kind::DeadAlternative, alternative.span, message);
            }
        }
    }
    Ok(())
}

/// The fewest arguments that a word of the category is given, and whether they are all basic and
/// none is what the word yields.
fn arguments(grammar: &Tables, category: Category) -> (usize, bool) {
    match grammar.categories.shape(category) {
        Shape::Basic(_) | Shape::Binary(Connective::Product, ..) => (0, true),
        Shape::Binary(slash, left, right) => {
            let (result, argument) = slash.result_first(*left, *right);
            let (count, is_plain) = deep(|| arguments(grammar, result));
            (count + 1, is_plain && grammar.categories.is_basic(argument) && argument != result)
        }
        Shape::Choice(alternatives) => {
            alternatives.iter().map(|one| deep(|| arguments(grammar, *one))).min().unwrap_or((0, true))
        }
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
        Code::Function(number) => of(&grammar.program.functions[*number as usize].body, templates)?
            .map(|(count, rest)| (count + 1, rest)),
        Code::Template(number) if templates > 0 => {
            of(&grammar.program.templates[*number as usize].1.code, templates - 1)?
        }
        Code::Application(parts) => of(&parts[0], templates)?.and_then(|(count, rest)| {
            let extended = (rest != Rest::Data).then_some((0, Rest::Term));
            count.checked_sub(parts.len() - 1).map(|left| (left, rest)).or(extended)
        }),
        Code::Ranked(parts) | Code::Unification(parts) => {
            let all: Vec<_> = parts.iter().map(|part| of(part, templates)).collect::<Result<_, _>>()?;
            all.into_iter().flatten().min_by_key(|(count, rest)| (*rest, *count))
        }
        _ => None,
    })
}
