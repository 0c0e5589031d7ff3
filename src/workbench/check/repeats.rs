//! An entry or a rule that is declared twice doubles every proof that uses it.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Warnings, line_of, written};
use crate::budget::deep;
use crate::grammar::Texts;
use crate::syntax::spelling::Head;
use crate::syntax::tree::{Category, CategoryForm, Declaration, Form, Meaning, Name};
use crate::text::{Span, fold_word};

/// A hash of what is written, whatever its layout.
#[derive(Default)]
pub(super) struct Fingerprint<'a> {
    hasher: DefaultHasher,
    /// If variables may be renamed: the capitalised names that are none, and the numbers given out.
    renaming: Option<(&'a FxHashSet<&'a str>, FxHashMap<&'a str, usize>)>,
}

impl<'a> Fingerprint<'a> {
    pub(super) fn of(meaning: &'a Meaning) -> u64 {
        let mut fingerprint = Fingerprint::default();
        fingerprint.meaning(meaning);
        fingerprint.hasher.finish()
    }

    pub(super) fn of_category(category: &'a Category) -> u64 {
        let mut fingerprint = Fingerprint::default();
        fingerprint.category(category);
        fingerprint.hasher.finish()
    }

    fn name(&mut self, name: &'a Name, is_bound_here: bool) {
        let number = self.renaming.as_mut().filter(|_| !name.quoted && name.text != "_").and_then(
            |(fixed, numbers)| {
                let next = numbers.len();
                if is_bound_here || (name.is_variable() && !fixed.contains(&*name.text)) {
                    numbers.entry(&name.text).or_insert(next);
                }
                numbers.get(&*name.text).copied()
            },
        );
        number.ok_or((&name.text, name.quoted)).hash(&mut self.hasher);
    }

    fn meaning(&mut self, meaning: &'a Meaning) {
        meaning.walk(&mut |part| {
            std::mem::discriminant(&part.form).hash(&mut self.hasher);
            match &part.form {
                Form::Name(name) => self.name(name, false),
                Form::Function { hides, parts } => {
                    hides.hash(&mut self.hasher);
                    parts[0]
                        .as_name()
                        .into_iter()
                        .for_each(|name| self.name(name, *hides && !name.is_built_in()));
                }
                Form::Ranked(parts)
                | Form::Disjunction(parts)
                | Form::Unification(parts)
                | Form::Application(parts) => {
                    parts.len().hash(&mut self.hasher);
                }
                Form::Structure { sort, members } => {
                    let labels: Vec<_> =
                        members.iter().map(|(label, _)| label.as_ref().map(|it| &it.text)).collect();
                    (sort.as_ref().map(|sort| &sort.text), labels).hash(&mut self.hasher);
                }
                Form::List(elements) | Form::Set(elements) => {
                    Vec::from_iter(elements.iter().map(|element| element.spliced)).hash(&mut self.hasher);
                }
                Form::Bottom | Form::Check(_) => {}
            }
        });
    }

    fn category(&mut self, category: &'a Category) {
        std::mem::discriminant(&category.form).hash(&mut self.hasher);
        let parts = match &category.form {
            CategoryForm::Named { name, arguments, features } => {
                // A `cat` may share a variable with the declaration, so here names count.
                (&name.text, name.quoted, features.as_deref().map(Fingerprint::of)).hash(&mut self.hasher);
                &arguments[..]
            }
            CategoryForm::Binary(connective, sides) => {
                connective.hash(&mut self.hasher);
                &sides[..]
            }
            CategoryForm::Choice(alternatives) => alternatives,
        };
        parts.len().hash(&mut self.hasher);
        parts.iter().for_each(|part| deep(|| self.category(part)));
    }
}

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    // Templates keep their names, and so do labels, which may be variables too.
    let mut fixed: FxHashSet<&str> = FxHashSet::default();
    for declaration in &texts.declarations {
        if let Declaration::Let { name, .. } = declaration {
            fixed.insert(&name.text);
        }
        super::meaning_of(declaration).into_iter().for_each(|meaning| {
            meaning.walk(&mut |part| {
                if let Form::Structure { members, .. } = &part.form {
                    fixed.extend(members.iter().flat_map(|(label, _)| label).map(|label| &*label.text));
                }
            });
        });
    }
    let mut seen: FxHashMap<(u64, String), Span> = FxHashMap::default();
    for declaration in &texts.declarations {
        let Some(written) = written(declaration) else { continue };
        let mut fingerprint =
            Fingerprint { renaming: Some((&fixed, FxHashMap::default())), ..Fingerprint::default() };
        written.categories.iter().for_each(|category| fingerprint.category(category));
        written.sense.meaning.iter().for_each(|meaning| fingerprint.meaning(meaning));
        let words = match declaration {
            Declaration::Entry { words, .. } => &words[..],
            Declaration::Spelled { head, .. } => match &**head {
                Head::Morphemes(sides, words) => {
                    (&sides.left.text, &sides.right.text).hash(&mut fingerprint.hasher);
                    words
                }
                Head::Guess(_) => continue,
            },
            _ => &[],
        };
        let rule = words.is_empty().then(|| (String::new(), written.categories[0].span));
        for (word, span) in
            words.iter().map(|word| (fold_word(&word.text).to_string(), word.span)).chain(rule)
        {
            let first = *seen.entry((fingerprint.hasher.finish(), word.clone())).or_insert(span);
            if first != span && warnings.0.len() <= super::WARNINGS {
                let what =
                    if word.is_empty() { "this rule".to_owned() } else { format!("this entry for `{word}`") };
                warnings.add(
                    Kind::Repeated,
                    span,
                    format!("{what} repeats the one at {}", line_of(texts, first)),
                );
            }
        }
    }
}
