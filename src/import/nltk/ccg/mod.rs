//! CCG lexicons (Steedman, *The Syntactic Process*). Application, harmonic composition and type
//! raising are theorems of the Lambek calculus, so only the entries need translating.

mod beyond;
mod lexicon;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Remark;
use super::effort::Effort;
use super::output::Output;
use crate::feature::quote;
use lexicon::{Category, Entry, Lexicon, Slash};

/// What an occurrence of a primitive says of the subscripts that it does not have. NLTK lets an
/// argument have more subscripts than its function asks for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It lacks them.
    Result,
    /// It may have them.
    Argument,
}

struct Writer<'a> {
    /// By primitive, the sets of subscripts that it has anywhere.
    subscripts: FxHashMap<&'a str, BTreeSet<&'a [&'a str]>>,
    /// By primitive, the bytes of all those sets.
    bytes: FxHashMap<&'a str, usize>,
}

pub(super) fn translate(text: &str, output: &mut Output) -> Result<(), Vec<Remark>> {
    let (mut writer, effort) = (
        Writer {
            subscripts: FxHashMap::default(),
            bytes: FxHashMap::default(),
        },
        &mut Effort::default(),
    );
    let lexicon = Lexicon::read(text, effort)?;
    for part in lexicon
        .entries
        .iter()
        .flat_map(|entry| entry.category.parts())
    {
        if let Category::Primitive(name, subscripts) = part
            && writer
                .subscripts
                .entry(name)
                .or_default()
                .insert(subscripts)
        {
            *writer.bytes.entry(name).or_default() += subscripts
                .iter()
                .map(|subscript| 5 + subscript.len())
                .sum::<usize>();
        }
    }
    output.comment(
        r"CCG's X\Y is written Y\X here: the argument stands on the side where it is found.",
    );
    let (at, start) = lexicon.start.unwrap_or_default();
    effort.spend(writer.work(&Category::Primitive(start, Vec::new())), at)?;
    output.start(at, &writer.primitive(start, &[], Role::Result));
    let (instances, mut warnings) = (
        instances(&lexicon.entries),
        beyond::warnings(&lexicon.entries, effort)?,
    );
    let mut seen = FxHashSet::default();
    for entry in &lexicon.entries {
        output.comments(&entry.comments);
        warnings
            .remove(&entry.at)
            .into_iter()
            .flatten()
            .for_each(|warning| output.warn(entry.at, &warning));
        let is_open = entry.category.has_variable();
        if is_open {
            let warning = "`var` is written out for the categories that this lexicon has; CCG would accept any other too";
            output.warn(entry.at, warning);
        }
        let meaning = entry
            .meaning
            .as_ref()
            .map(|meaning| format!(" = {}", meaning.show(&mut || "_".to_owned())));
        for instance in if is_open {
            &instances[..]
        } else {
            &[Category::Variable]
        } {
            effort.spend(
                writer.work(&entry.category) * writer.work(instance) / 8,
                entry.at,
            )?;
            effort.spend(meaning.as_ref().map_or(0, String::len), entry.at)?;
            let category = writer.category(&entry.category, Role::Result, instance, &mut false);
            let rest = category + meaning.as_deref().unwrap_or_default();
            if seen.insert((entry.word, rest.clone())) {
                output.entry(entry.at, entry.word, rest)?;
            }
        }
    }
    output.comments(&lexicon.comments);
    Ok(())
}

/// What `var` may stand for: the parts of the entries' categories, and what a transitive function
/// is once it has its subject.
fn instances<'a>(entries: &[Entry<'a>]) -> Vec<Category<'a>> {
    let (mut instances, mut seen) = (Vec::new(), FxHashSet::default());
    let slash = |is_forward| Slash {
        is_forward,
        composes: true,
        crosses: true,
    };
    for part in entries
        .iter()
        .flat_map(|entry| entry.category.parts())
        .filter(|part| !part.has_variable())
    {
        let mut found = vec![part.clone()];
        if let Some((result, outer, object)) = part.function()
            && let Some((clause, inner, _)) = result.function()
            && outer.is_forward
            && !inner.is_forward
        {
            found.push(Category::Function(
                clause.clone().into(),
                slash(true),
                object.clone().into(),
            ));
        }
        instances.extend(
            found
                .into_iter()
                .filter(|category| seen.insert(category.clone())),
        );
    }
    instances
}

impl Writer<'_> {
    /// About how many steps writing a category takes: each subscript is set beside each set of them.
    fn work(&self, category: &Category<'_>) -> usize {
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
        let all: BTreeSet<&str> = sets().flat_map(|set| set.iter().copied()).collect();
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
