//! Sets formulas and types in type: variables in italics, constants upright, and the rest as signs.

use rustc_hash::FxHashSet;

use super::line::{Face, Line};
use crate::analysis::composition::untyped;
use crate::logic::{Formula, Term, Type};

/// The letters that are signs.
const BINDERS: [char; 2] = ['λ', 'ι'];

/// With no types on its variables, as it is written on a board. The open hypotheses of a proof are
/// constants to the logic, and variables to a reader.
pub(super) fn formula(formula: &Formula, hypotheses: &FxHashSet<String>) -> Line {
    let text = untyped(formula);
    let constants = constants(formula);
    set(&text, |name| {
        (constants.contains(name) && !hypotheses.contains(name)) || name == "count"
    })
}

pub(super) fn of_type(ty: &Type) -> Line {
    set(&ty.to_string(), |_| false)
}

/// The names of a formula's constants, which its printer gives to no variable.
fn constants(formula: &Formula) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    let mut agenda = vec![formula];
    while let Some(part) = agenda.pop() {
        if let Term::Constant(name, _) = part.term() {
            names.insert(&**name);
        }
        agenda.extend(part.term().parts());
    }
    names
}

fn set(mut text: &str, is_constant: impl Fn(&str) -> bool) -> Line {
    let mut line = Line::default();
    while let Some(first) = text.chars().next() {
        let length = if first == '"' {
            let (name, length) = unquoted(text);
            line.push(Face::Constant, &name);
            length
        } else if is_sign(first) || BINDERS.contains(&first) {
            line.push(Face::Sign, &text[..first.len_utf8()]);
            first.len_utf8()
        } else {
            let name = text.split(is_sign).next().unwrap_or(text);
            match name {
                "π1" | "π2" => line = line.with(Face::Sign, "π").with(Face::Index, &name[2..]),
                _ if is_constant(name) || name.parse::<i64>().is_ok() => {
                    line.push(Face::Constant, name)
                }
                _ => line.append(variable(name)),
            }
            name.len()
        };
        text = &text[length..];
    }
    line
}

fn is_sign(character: char) -> bool {
    " ().,:=<>≠≤≥∀∃¬∧∨→↔×⟨⟩⊤⊥".contains(character)
}

/// The digits that end a variable's name are its index.
fn variable(name: &str) -> Line {
    let unprimed = name.trim_end_matches(['\'', '′']);
    let stem = unprimed.trim_end_matches(|last: char| last.is_ascii_digit());
    Line::new(Face::Variable, stem)
        .with(Face::Index, &unprimed[stem.len()..])
        .with(Face::Sign, &name[unprimed.len()..])
}

/// The name in the quotes that a text begins with, and how many bytes it takes there.
fn unquoted(text: &str) -> (String, usize) {
    let mut name = String::new();
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return (name, at + 1),
            '\\' => name.extend(characters.next().map(|(_, escaped)| escaped)),
            _ => name.push(character),
        }
    }
    (name, text.len())
}
