//! Writes CCG categories in Lambek's notation, with subscripts as features.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::lexicon::{Category, Entry};
use crate::base::sort::CollectOrdered;
use crate::feature::quote;

/// What an occurrence of a primitive says of the subscripts that it does not have. NLTK lets an
/// argument have more subscripts than its function asks for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It lacks them.
    Result,
    /// It may have them.
    Argument,
}

pub(super) struct Writer<'a> {
    /// By primitive, the sets of subscripts that it has anywhere.
    subscripts: FxHashMap<&'a str, BTreeSet<&'a [&'a str]>>,
    /// By primitive, the bytes of all those sets.
    bytes: FxHashMap<&'a str, usize>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(entries: &'a [Entry<'a>]) -> Self {
        let mut subscripts: FxHashMap<&str, BTreeSet<&[&str]>> = FxHashMap::default();
        let mut bytes: FxHashMap<&str, usize> = FxHashMap::default();
        for part in entries.iter().flat_map(|entry| entry.category.parts()) {
            if let Category::Primitive(name, own) = part
                && subscripts.entry(name).or_default().insert(own)
            {
                let length: usize = own.iter().map(|subscript| 5 + subscript.len()).sum();
                *bytes.entry(name).or_default() += length;
            }
        }
        Writer { subscripts, bytes }
    }

    /// The category of a word or of the goal, with `instance` in place of `var`.
    pub(super) fn write(&self, category: &Category<'_>, instance: &Category<'_>) -> String {
        self.category(category, Role::Result, instance, &mut false)
    }

    /// About how many steps writing a category takes: each subscript is set beside each set of them.
    pub(super) fn work(&self, category: &Category<'_>) -> usize {
        let work = |part: &Category<'_>| match part {
            Category::Primitive(name, _) => {
                let sets = self.subscripts.get(name).map_or(0, BTreeSet::len);
                16 + sets.pow(2) + (name.len() + self.bytes.get(name).unwrap_or(&0)) / 2
            }
            _ => 8,
        };
        category.parts().into_iter().map(work).sum()
    }

    /// `is_bound` says whether `var` has been met, in the order in which arguments are taken.
    fn category(
        &self,
        category: &Category<'_>,
        role: Role,
        instance: &Category<'_>,
        is_bound: &mut bool,
    ) -> String {
        match category {
            Category::Primitive(name, subscripts) => self.primitive(name, subscripts, role),
            Category::Variable => {
                // The first argument is what `var` stands for, and not just something that fits it.
                let binds = !std::mem::replace(is_bound, true) && instance.function().is_none();
                self.category(
                    instance,
                    if binds { Role::Result } else { role },
                    instance,
                    is_bound,
                )
            }
            Category::Function(result, slash, argument) => {
                let [argument, result] =
                    [(argument, Role::Argument), (result, role)].map(|(part, role)| {
                        let text = self.category(part, role, instance, is_bound);
                        if text.contains(['/', '\\']) {
                            format!("({text})")
                        } else {
                            text
                        }
                    });
                if slash.is_forward {
                    format!("{result}/{argument}")
                } else {
                    format!("{argument}\\{result}")
                }
            }
        }
    }

    fn primitive(&self, name: &str, own: &[&str], role: Role) -> String {
        let sets = || self.subscripts.get(name).into_iter().flatten();
        let all: BTreeSet<&str> = sets().flat_map(|set| set.iter().copied()).collect_ordered();
        let goes_with = |other| {
            sets().any(|set| set.contains(&other) && own.iter().all(|own| set.contains(own)))
        };
        let features: Vec<String> = all
            .into_iter()
            .filter(|subscript| {
                own.contains(subscript) || role == Role::Result || !goes_with(*subscript)
            })
            .map(|subscript| {
                let label = if ["var", "val"].contains(&subscript) {
                    format!("\"{subscript}\"").into()
                } else {
                    quote(subscript)
                };
                format!(
                    "{label}: {}",
                    if own.contains(&subscript) { '+' } else { '-' }
                )
            })
            .collect();
        if features.is_empty() {
            quote(name).into_owned()
        } else {
            format!("{}[{}]", quote(name), features.join(", "))
        }
    }
}
