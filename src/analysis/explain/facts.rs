//! What a step of an evaluation adds to a meaning, as a list of `path: value`. Two readings are
//! told apart by these, since their whole values are mostly alike.

use rustc_hash::FxHashSet;

use crate::base::budget::deep;
use crate::base::text::shorten;
use crate::feature::{Form, Part, is_delimiter};
use crate::meaning::{Trace, Tracer};

/// How many facts of one value are looked at, and how long a path or a value may be.
const FACTS: usize = 2_000;
const WIDTH: usize = 200;

#[derive(PartialEq, Eq, Hash)]
struct Fact {
    text: String,
    /// Whether its value is free of variables, functions, disjunctions and `⊥`.
    is_filled: bool,
}

/// What a step's value says that its premises did not.
pub(super) fn added(trace: &Trace, visit: usize, tracer: &mut Tracer<'_>) -> Vec<String> {
    let mut facts_at = |visit: usize| {
        let mut found = Vec::new();
        if let Some(value) = tracer.value(trace, visit) {
            gather(value.part(), "", &mut found);
        }
        found
    };
    let mut own = facts_at(visit);
    let premises = trace.tree.visits[visit].premises;
    let old: FxHashSet<Fact> = premises.into_iter().flatten().flat_map(facts_at).collect();
    own.retain(|fact| !old.contains(fact));
    // What a step fills in tells more than what it leaves open or uses up.
    let is_word = premises[0].is_none();
    if !is_word && own.iter().any(|fact| fact.is_filled) {
        own.retain(|fact| fact.is_filled);
    }
    own.into_iter().map(|fact| fact.text).collect()
}

fn gather(part: Part<'_>, path: &str, found: &mut Vec<Fact>) {
    if found.len() > FACTS {
        return;
    }
    let (dot, colon) = if path.is_empty() {
        ("", "")
    } else {
        (".", ": ")
    };
    if part.form() == Form::Structure && path.len() < WIDTH {
        part.children()
            .for_each(|child| gather(child, &format!("{path}{dot}{}", child.label()), found));
    } else {
        let text = format!(
            "{path}{colon}{}",
            shorten(&unnumbered(&part.to_string()), WIDTH)
        );
        found.push(Fact {
            text,
            is_filled: is_filled(part),
        });
    }
}

fn is_filled(part: Part<'_>) -> bool {
    !matches!(
        part.form(),
        Form::Variable | Form::Bottom | Form::Function | Form::Disjunction
    ) && deep(|| part.children().all(is_filled))
}

/// The text with `_` for each variable, since their numbers depend on the rest of the value.
fn unnumbered(text: &str) -> String {
    let is_variable = |name: &str| {
        name.strip_prefix('X')
            .is_some_and(|number| number.parse::<u32>().is_ok())
    };
    if text.starts_with('λ') {
        return text.to_owned();
    }
    let pieces = text.split_inclusive(is_delimiter).flat_map(|piece| {
        let name = piece.trim_end_matches(is_delimiter);
        [
            if is_variable(name) { "_" } else { name },
            &piece[name.len()..],
        ]
    });
    pieces.collect()
}
