//! A hash of what is written, whatever its layout, so that repeats are found without comparing
//! every pair.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Written;
use crate::base::budget::deep;
use crate::syntax::tree::{Category, CategoryForm, Form, Meaning, Name};

#[derive(Default)]
pub(super) struct Fingerprint<'a> {
    hasher: DefaultHasher,
    /// `None` if the names of variables count.
    renaming: Option<Renaming<'a>>,
}

/// Numbers variables in the order in which they are met.
struct Renaming<'a> {
    /// The capitalised names that keep their names.
    fixed: &'a FxHashSet<&'a str>,
    numbers: FxHashMap<&'a str, usize>,
}

impl<'a> Renaming<'a> {
    /// `None` if the name is no variable.
    fn number(&mut self, name: &'a Name, is_bound_here: bool) -> Option<usize> {
        if name.quoted || name.text == "_" {
            return None;
        }
        if is_bound_here || (name.is_variable() && !self.fixed.contains(&*name.text)) {
            let next = self.numbers.len();
            self.numbers.entry(&name.text).or_insert(next);
        }
        self.numbers.get(&*name.text).copied()
    }
}

impl<'a> Fingerprint<'a> {
    pub(super) fn of_meaning(meaning: &'a Meaning) -> u64 {
        let mut fingerprint = Fingerprint::default();
        fingerprint.meaning(meaning);
        fingerprint.hasher.finish()
    }

    pub(super) fn of_category(category: &'a Category) -> u64 {
        let mut fingerprint = Fingerprint::default();
        fingerprint.category(category);
        fingerprint.hasher.finish()
    }

    /// That of an entry or a rule, whatever its variables are called. `fixed` has the names that are none.
    pub(super) fn of_declaration(written: &Written<'a>, fixed: &'a FxHashSet<&'a str>) -> u64 {
        let renaming = Some(Renaming {
            fixed,
            numbers: FxHashMap::default(),
        });
        let mut fingerprint = Fingerprint {
            renaming,
            ..Fingerprint::default()
        };
        written
            .categories
            .iter()
            .for_each(|category| fingerprint.category(category));
        written
            .sense
            .meaning
            .iter()
            .for_each(|meaning| fingerprint.meaning(meaning));
        fingerprint.hasher.finish()
    }

    fn name(&mut self, name: &'a Name, is_bound_here: bool) {
        let number = self
            .renaming
            .as_mut()
            .and_then(|renaming| renaming.number(name, is_bound_here));
        let text = number.is_none().then_some((&name.text, name.quoted));
        (number, text).hash(&mut self.hasher);
    }

    fn meaning(&mut self, meaning: &'a Meaning) {
        meaning.walk(&mut |part| {
            std::mem::discriminant(&part.form).hash(&mut self.hasher);
            match &part.form {
                Form::Name(name) => self.name(name, false),
                Form::Function { hides, parts } => {
                    hides.hash(&mut self.hasher);
                    if let Some(name) = parts[0].as_name() {
                        self.name(name, *hides && !name.is_built_in());
                    }
                }
                Form::Ranked(parts)
                | Form::Disjunction(parts)
                | Form::Unification(parts)
                | Form::Application(parts) => {
                    parts.len().hash(&mut self.hasher);
                }
                Form::Structure { sort, members } => {
                    let labels: Vec<_> = members
                        .iter()
                        .map(|(label, _)| label.as_ref().map(|it| &it.text))
                        .collect();
                    (sort.as_ref().map(|sort| &sort.text), labels).hash(&mut self.hasher);
                }
                Form::List(elements) | Form::Set(elements) => {
                    Vec::from_iter(elements.iter().map(|element| element.spliced))
                        .hash(&mut self.hasher);
                }
                Form::Bottom | Form::Check(_) => {}
            }
        });
    }

    fn category(&mut self, category: &'a Category) {
        std::mem::discriminant(&category.form).hash(&mut self.hasher);
        let parts = match &category.form {
            CategoryForm::Named {
                name,
                arguments,
                features,
            } => {
                // A `cat` may share a variable with the declaration, so here names count.
                (
                    &name.text,
                    name.quoted,
                    features.as_deref().map(Fingerprint::of_meaning),
                )
                    .hash(&mut self.hasher);
                &arguments[..]
            }
            CategoryForm::Compound(compound) => {
                compound.connective().hash(&mut self.hasher);
                compound.parts()
            }
            CategoryForm::Choice(alternatives) => alternatives,
        };
        parts.len().hash(&mut self.hasher);
        parts.iter().for_each(|part| deep(|| self.category(part)));
    }
}
