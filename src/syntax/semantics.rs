//! The declarations of types and formulas: `type`, `const`, `axiom`, `sense`, `let … :=` and `translate`.
//! Formulas and types themselves are read by `logic`.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::meaning::meaning;
use super::token::{
    Input, Parsed, at, between, end, expect, fail, mark, name, own_name, pass, refuse, separated,
};
use super::tree::{Meaning, Name, SemanticDeclaration, Splice};
use crate::base::text::Problem;
use crate::logic::{self, Expr, Type};

/// What follows one of the keywords.
pub(super) fn declaration<'a>(
    keyword: &str,
    input: Input<'a>,
) -> Option<Parsed<'a, SemanticDeclaration>> {
    let names = |wanted| separated(",", own_name(wanted));
    Some(match keyword {
        "type" => (names("a basic category"), expect("`=`", mark("=")), ty)
            .map(|(categories, (), ty)| SemanticDeclaration::Type { categories, ty })
            .parse(input),
        "const" => (names("a constant"), expect("`:` and a type", mark(":")), ty)
            .map(|(constants, (), ty)| SemanticDeclaration::Const { constants, ty })
            .parse(input),
        "axiom" => formula.map(SemanticDeclaration::Axiom).parse(input),
        "sense" => word_sense(input),
        "translate" => translation(input),
        _ => return None,
    })
}

/// What follows `sense`.
fn word_sense(input: Input<'_>) -> Parsed<'_, SemanticDeclaration> {
    let names = |wanted| separated(",", own_name(wanted));
    let (input, first) = own_name("a name for the sense")(input)?;
    match name(input) {
        Ok((after, word)) if word.is("opposes") => {
            let (rest, second) = own_name("a sense")(after)?;
            return Ok((rest, SemanticDeclaration::Opposites(first, second)));
        }
        Ok(_) if first.is("suffixes") => {
            let (rest, suffixes) = names("a suffix")(input)?;
            return Ok((rest, SemanticDeclaration::SenseSuffixes(suffixes)));
        }
        _ => {}
    }
    let (input, ()) = expect("`=` and predicates, or `opposes`", mark("="))(input)?;
    let (input, predicates) = names("a predicate")(input)?;
    let (rest, parents) = opt(preceded(mark("<"), names("a sense"))).parse(input)?;
    let sense = SemanticDeclaration::Sense {
        name: first,
        predicates,
        parents: parents.unwrap_or_default(),
    };
    Ok((rest, sense))
}

/// What follows `let NAME :=`.
pub(super) fn definition(name: Name, input: Input<'_>) -> Parsed<'_, SemanticDeclaration> {
    let (rest, formula) = formula(input)?;
    Ok((rest, SemanticDeclaration::Let { name, formula }))
}

pub(super) fn formula(input: Input<'_>) -> Parsed<'_, Expr> {
    let read = logic::read_formula(&input, input.extra.source, at(input));
    taken(input, read)
}

fn ty(input: Input<'_>) -> Parsed<'_, Type> {
    let read = logic::read_type(&input, input.extra.source, at(input));
    taken(input, read)
}

fn taken<T>(input: Input<'_>, read: Result<(T, usize), Problem>) -> Parsed<'_, T> {
    match read {
        Ok((tree, bytes)) => Ok((pass(input, bytes), tree)),
        Err(problem) => refuse(problem),
    }
}

/// The formula is read with a name in the place of each `⟦MEANING⟧`, of the same length.
fn translation(input: Input<'_>) -> Parsed<'_, SemanticDeclaration> {
    let (input, pattern) = meaning(input)?;
    let (input, ()) = expect("`:=` and a formula", mark(":="))(input)?;
    let mut text = String::with_capacity(input.len());
    let mut splices = Vec::new();
    while let Some(found) = find_outside_quotes(&input[text.len()..], |next| "⟦{".contains(next))
    {
        text.push_str(&input[text.len()..text.len() + found]);
        let start = pass(input, text.len());
        let (rest, meaning) = splice(start)?;
        splices.push(Splice {
            span: between(start, rest),
            meaning,
        });
        text.extend(std::iter::repeat_n('_', start.len() - rest.len()));
    }
    text.push_str(&input[text.len()..]);
    let read = logic::read_formula(&text, input.extra.source, at(input));
    let (rest, formula) = taken(input, read)?;
    let translation = SemanticDeclaration::Translate {
        pattern,
        formula,
        splices,
    };
    Ok((rest, translation))
}

/// `⟦MEANING⟧` or `{MEANING}`.
fn splice(start: Input<'_>) -> Parsed<'_, Meaning> {
    if let Ok((inside, ())) = mark("{")(start) {
        let (rest, (inner, ())) = (meaning, expect("`}`", mark("}"))).parse(inside)?;
        return Ok((rest, inner));
    }
    // `⟧` can be part of a name, so the meaning is cut out before it is read.
    let (inside, ()) = mark("⟦")(start)?;
    let Some(length) = find_outside_quotes(&inside, |next| next == '⟧') else {
        return fail(between(start, inside), "this `⟦` is never closed");
    };
    let cut = Input::new_extra(&inside.fragment()[..length], inside.extra);
    let (_, (inner, ())) = (meaning, expect("`⟧`", end)).parse(cut)?;
    Ok((pass(inside, length + '⟧'.len_utf8()), inner))
}

/// The offset of the first wanted character that is in no quotes and no comment.
fn find_outside_quotes(text: &str, is_wanted: impl Fn(char) -> bool) -> Option<usize> {
    let mut characters = text.char_indices();
    let mut is_quoted = false;
    while let Some((offset, character)) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => _ = characters.next(),
            _ if is_quoted => {}
            '%' => _ = characters.find(|(_, next)| *next == '\n'),
            _ if is_wanted(character) => return Some(offset),
            _ => {}
        }
    }
    None
}
