//! The grammar language, from text to a tree with source spans.

mod advice;
mod category;
mod declaration;
pub(crate) mod depend;
mod displacement;
mod generic;
mod layout;
mod meaning;
pub(crate) mod notation;
mod ranking;
mod semantics;
mod sense;
pub(crate) mod spelling;
mod token;
pub(crate) mod tree;

use nom::Parser;

use crate::base::budget::DECLARATIONS;
use crate::base::compile_meter::{CompileMeter, TREE_PART_BYTES};
use crate::base::text::{Problem, Source, Span};
pub(crate) use displacement::advice_on_name;
pub(crate) use ranking::RankingDeclaration;
pub(crate) use token::Marks;
use token::{Input, Parsed, State, end, mark, separated};
use tree::{Category, CategoryForm, Declaration, Meaning};

/// The declarations of a source, after `earlier` others. One that cannot be read is reported, and the rest go on
/// unless the meter has stopped.
pub(crate) fn grammar(
    source: &Source,
    number: u32,
    earlier: usize,
    meter: &CompileMeter,
    problems: &mut Vec<Problem>,
) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    let room = DECLARATIONS.saturating_sub(earlier);
    let lines = memchr::memchr_iter(b'\n', source.text().as_bytes()).count();
    if lines >= room
        && let Some(range) = layout::Declarations::new(source.text()).nth(room)
    {
        let span = Span {
            source: number,
            start: range.start as u32,
            end: range.end as u32,
        };
        problems.push(span.limit(format!(
            "this is past the limit of {DECLARATIONS} declarations"
        )));
        return declarations;
    }
    // Room that is never touched costs nothing, while each move leaves touched memory behind.
    declarations.reserve(lines.min(1 << 16));
    let marks = displacement::marks_of(source.text());
    for range in layout::Declarations::new(source.text()) {
        let span = Span {
            source: number,
            start: range.start as u32,
            end: range.end as u32,
        };
        let text = &source.text()[range];
        if meter.keep(bytes_to_compile(text), span).is_err() {
            break;
        }
        let read = |marks| {
            let state = State {
                source: number,
                offset: span.start,
                depth: 0,
                marks,
            };
            whole(text, state, any_declaration, "the end of the declaration")
        };
        match read(marks) {
            Ok(declaration) => {
                if meter
                    .keep(TREE_PART_BYTES * instance_parts(&declaration), span)
                    .is_err()
                {
                    break;
                }
                declarations.push(declaration);
            }
            Err(problem) => {
                let needs_logic = marks == Marks::Lambek && read(Marks::Displacement).is_ok();
                problems.push(advice::on_declaration(problem, text, needs_logic));
            }
        }
    }
    declarations
}

fn any_declaration(input: Input<'_>) -> Parsed<'_, Declaration> {
    displacement::declaration(input).unwrap_or_else(|| declaration::declaration(input))
}

/// What a declaration is reckoned to take, before it is read. A name takes a part of the tree, and
/// each of its letters a node of the trie of words.
fn bytes_to_compile(text: &str) -> usize {
    const LETTER_BYTES: usize = 12;
    // The signs of logic, such as `∧`, begin with this byte.
    const SIGN: u8 = 0xE2;
    let is_letter = |byte: u8| byte.is_ascii_alphanumeric() | (!byte.is_ascii() & (byte != SIGN));
    let pairs = text.bytes().zip(text.bytes().skip(1));
    let ends = pairs.map(|(byte, next)| usize::from(is_letter(byte) & !is_letter(next)));
    TREE_PART_BYTES * (ends.sum::<usize>() + 1) + LETTER_BYTES * text.len()
}

/// The parts of a category that may be the instances of a `∀`, and so far larger than its text.
fn instance_parts(declaration: &Declaration) -> usize {
    let category = match declaration {
        Declaration::Cat { category, .. } => Some(category),
        Declaration::Notation(notation) => match &**notation {
            notation::Notation::Entry(entry, _) => return instance_parts(entry),
            _ => None,
        },
        other => other.as_entry().map(|(category, _)| category),
    };
    let choice = category.filter(|category| matches!(category.form, CategoryForm::Choice(_)));
    choice.map_or(0, Category::size)
}

/// A category by itself, which needs no declaration to have the signs of displacement.
pub(crate) fn category(source: &Source, number: u32) -> Result<Category, Problem> {
    category_with(source, number, Marks::Displacement)
}

pub(crate) fn category_with(
    source: &Source,
    number: u32,
    marks: Marks,
) -> Result<Category, Problem> {
    whole(
        source.text(),
        State {
            marks,
            ..State::of(number)
        },
        category::category,
        "the end of the category",
    )
}

pub(crate) fn meaning(source: &Source, number: u32) -> Result<Meaning, Problem> {
    whole(
        source.text(),
        State::of(number),
        meaning::meaning,
        "the end of the meaning",
    )
}

/// The meaning that fills a span of a source.
pub(crate) fn meaning_at(source: &Source, span: Span) -> Result<Meaning, Problem> {
    let state = State {
        source: span.source,
        offset: span.start,
        depth: 0,
        marks: Marks::Lambek,
    };
    whole(
        &source.text()[span.start as usize..span.end as usize],
        state,
        meaning::meaning,
        "the end of the meaning",
    )
}

/// The antecedent and the goal of `a, b => c`. The antecedent may be empty.
pub(crate) fn sequent(source: &Source, marks: Marks) -> Result<(Vec<Category>, Category), Problem> {
    fn arrow(input: Input<'_>) -> Parsed<'_, ()> {
        nom::branch::alt(["=>", "⇒", "⊢", "|-", "->"].map(mark)).parse(input)
    }
    fn sequent(input: Input<'_>) -> Parsed<'_, (Vec<Category>, Category)> {
        let (input, antecedent) = match arrow(input) {
            Ok(_) => (input, Vec::new()),
            Err(_) => separated(",", category::category)(input)?,
        };
        let (input, _) = token::expect("`,` or `=>`", arrow)(input)?;
        let (input, goal) = category::category(input)?;
        Ok((input, (antecedent, goal)))
    }
    whole(
        source.text(),
        State {
            marks,
            ..State::of(0)
        },
        sequent,
        "the end of the sequent",
    )
}

fn whole<'a, T>(
    text: &'a str,
    state: State,
    parser: fn(Input<'a>) -> Parsed<'a, T>,
    ending: &'static str,
) -> Result<T, Problem> {
    let parsed = (parser, token::expect(ending, end)).parse(Input::new_extra(text, state));
    parsed.map(|(_, (tree, ()))| tree).map_err(token::problem)
}
