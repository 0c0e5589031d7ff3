//! A marker that is no sort covers only itself. If nothing else in the grammar has that name
//! either, its check can never pass.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::meaning_of;
use super::warnings::{Kind, WARNINGS, Warnings, hint};
use crate::grammar::Texts;
use crate::syntax::spelling::Head;
use crate::syntax::tree::{CategoryForm, Declaration, Form, Meaning, Name};

/// How many templates a marker may be passed through and still be found.
const ROUNDS: usize = 4;

/// By template, the numbers of the arguments that it uses as markers and as nothing else.
type Passed<'a> = FxHashMap<&'a str, Vec<usize>>;

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    let mut sorts = BTreeSet::new();
    let mut known = FxHashSet::<&str>::default();
    let passed = passed(texts);
    let mut suspects: Vec<&Name> = Vec::new();
    for declaration in &texts.declarations {
        match declaration {
            Declaration::Sort {
                sorts: below,
                parents,
                ..
            } => {
                sorts.extend(below.iter().chain(parents).map(|sort| &*sort.text));
            }
            Declaration::Let { name, .. } => _ = known.insert(&name.text),
            Declaration::Entry { words, .. } => known.extend(words.iter().map(|word| &*word.text)),
            Declaration::Spelled { head, .. } => {
                if let Head::Morphemes(_, words) = &**head {
                    known.extend(words.iter().map(|word| &*word.text));
                }
            }
            Declaration::Rule { mother, .. } => {
                if let CategoryForm::Named { name, .. } = &mother.form {
                    known.insert(&name.text);
                }
            }
            _ => {}
        }
        if let Some(meaning) = meaning_of(declaration) {
            let (markers, values) = names(meaning, &passed);
            known.extend(values.into_iter().map(|name| &*name.text));
            suspects.extend(markers);
        }
    }
    // Quotes and digits say that a symbol is meant, which a guess or a span may give.
    suspects.retain(|name| !name.quoted && name.text.parse::<u64>().is_err());
    suspects.retain(|name| !name.is_variable() && !name.is_built_in());
    suspects.retain(|name| !known.contains(&*name.text) && !sorts.contains(&*name.text));
    for name in suspects.into_iter().take(WARNINGS + 1) {
        let message = format!(
            "the marker `{}` is not a declared sort{}",
            name.text,
            hint(&name.text, sorts.iter())
        );
        warnings.add(Kind::UndeclaredMarker, name.span, message);
    }
}

fn passed(texts: &Texts) -> Passed<'_> {
    let mut passed = Passed::default();
    for _ in 0..ROUNDS {
        for declaration in &texts.declarations {
            if let Declaration::Let { name, meaning } = declaration {
                passed.insert(&name.text, marker_parameters(meaning, &passed));
            }
        }
    }
    passed
}

/// The names in a meaning that stand in markers, and the others.
fn names<'a>(meaning: &'a Meaning, passed: &Passed<'_>) -> (Vec<&'a Name>, Vec<&'a Name>) {
    let mut inside = FxHashSet::default();
    let mut markers = Vec::new();
    let mut values = Vec::new();
    meaning.walk(&mut |part| {
        let is_marker = inside.contains(&std::ptr::from_ref(part));
        let mut mark = |marker: &'a Meaning| {
            if !is_marker {
                marker.walk(&mut |part| _ = inside.insert(std::ptr::from_ref(part)));
            }
        };
        match &part.form {
            Form::Check(parts) => mark(&parts[1]),
            Form::Application(parts) => {
                let numbers = parts[0].as_name().and_then(|name| passed.get(&*name.text));
                numbers
                    .into_iter()
                    .flatten()
                    .filter_map(|number| parts.get(number + 1))
                    .for_each(mark);
            }
            Form::Name(name)
            | Form::Structure {
                sort: Some(name), ..
            } => {
                let names = if is_marker { &mut markers } else { &mut values };
                names.push(name);
            }
            _ => {}
        }
    });
    (markers, values)
}

fn marker_parameters(meaning: &Meaning, passed: &Passed<'_>) -> Vec<usize> {
    let mut parameters = Vec::new();
    let mut body = meaning;
    while let Form::Function { parts, .. } = &body.form {
        parameters.push(parts[0].as_name());
        body = &parts[1];
    }
    let (markers, values) = names(meaning, passed);
    let markers: FxHashSet<_> = markers.into_iter().map(|name| &name.text).collect();
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    values
        .into_iter()
        .for_each(|name| *counts.entry(&name.text).or_default() += 1);
    // The one use outside a marker is the parameter itself.
    let is_marker =
        |name: &Name| markers.contains(&name.text) && counts.get(&name.text) == Some(&1);
    (0..parameters.len())
        .filter(|number| parameters[*number].is_some_and(is_marker))
        .collect()
}
