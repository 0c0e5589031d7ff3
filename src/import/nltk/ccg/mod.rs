//! CCG lexicons (Steedman, *The Syntactic Process*). Application, harmonic composition and type
//! raising are theorems of the Lambek calculus, so only the entries need translating. What else
//! NLTK does with them is found in their [`closure`], as [`departures`] from the calculus.

mod closure;
mod combinators;
mod departures;
mod lexicon;
mod raising;
mod variable;
mod writer;

use rustc_hash::FxHashSet;

use super::cursor::{Read, Remark};
use super::effort::Effort;
use super::logic::TRANSLATION;
use super::output::Output;
use crate::base::text::Source;
use closure::Closure;
use departures::Departures;
use lexicon::{Category, Entry, Lexicon};
use writer::Writer;

struct Translation<'a, 'o> {
    writer: Writer<'a>,
    /// What `var` stands for.
    instances: Vec<Category<'a>>,
    departures: Departures<'a>,
    /// The functions that have had their warnings.
    warned: FxHashSet<&'a Category<'a>>,
    /// The entries that are written: each word, and all that follows its `:`.
    written: FxHashSet<(&'a str, String)>,
    effort: Effort,
    output: &'o mut Output,
}

pub(super) fn translate(source: &Source, output: &mut Output) -> Result<(), Vec<Remark>> {
    let mut effort = Effort::default();
    let lexicon = Lexicon::read(source, &mut effort)?;
    let writer = Writer::new(&lexicon.entries);
    output.comment(
        r"CCG's X\Y is written Y\X here: the argument stands on the side where it is found.",
    );
    let (at, start) = lexicon.start.unwrap_or_default();
    let start = Category::Primitive(start, Vec::new());
    effort.spend(writer.work(&start), at)?;
    output.start(at, &writer.write(&start, &Category::Variable));

    let instances = variable::instances(&lexicon.entries, &start);
    let mut categories = Vec::new();
    for (number, entry) in lexicon.entries.iter().enumerate() {
        for instance in instances_of(entry, &instances) {
            effort.spend(entry.category.size() * instance.size(), entry.at)?;
            categories.push((number, entry.category.instantiate(instance)));
        }
    }
    let departures = match Closure::new(categories.into_iter()) {
        Some(closure) => Departures::new(&closure, &lexicon.entries, &start),
        None => {
            let warning = "NLTK derives too many categories from this lexicon to compare them all; it accepts more wherever it can cross or substitute";
            output.warn(at, warning);
            Departures::default()
        }
    };
    let mut translation = Translation {
        writer,
        instances,
        departures,
        warned: FxHashSet::default(),
        written: FxHashSet::default(),
        effort,
        output,
    };
    for (number, entry) in lexicon.entries.iter().enumerate() {
        translation.output.comments(&entry.comments);
        translation.warn(number, entry);
        translation.entry(entry)?;
    }
    translation.output.comments(&lexicon.comments);
    translation.additions(&lexicon.entries)?;
    if lexicon.entries.iter().any(|entry| entry.meaning.is_some()) {
        translation.output.line(0, TRANSLATION.to_owned());
    }
    Ok(())
}

/// An entry without `var` is written once, whatever stands for it.
fn instances_of<'c, 'a>(entry: &Entry<'a>, instances: &'c [Category<'a>]) -> &'c [Category<'a>] {
    if entry.category.has_variable() {
        instances
    } else {
        &[Category::Variable]
    }
}

fn meaning(entry: &Entry<'_>) -> Option<String> {
    let formula = entry.meaning.as_ref()?;
    Some(formula.show(&mut || "_".to_owned()))
}

impl<'a> Translation<'a, '_> {
    fn warn(&mut self, number: usize, entry: &'a Entry<'a>) {
        let mut warnings = self.departures.warnings.remove(&number).unwrap_or_default();
        if entry.category.has_variable() {
            warnings.push(
                "`var` is written out for the categories that this lexicon has or composes; CCG would accept any other too"
                    .to_owned(),
            );
        }
        for function in entry.category.spine() {
            let Some((_, slash, argument)) = function.function() else {
                continue;
            };
            if !self.warned.insert(function) {
                continue;
            }
            if !slash.composes {
                warnings.push(
                    "the Lambek calculus cannot forbid composition, so `,` is dropped and it may accept more than CCG"
                        .to_owned(),
                );
            }
            if argument.function().is_some() {
                warnings.push(format!(
                    "`{}` takes {argument}, which the Lambek calculus can prove by raising and composing to any degree, so it may accept more than CCG",
                    entry.word
                ));
            }
        }
        warnings.dedup();
        for warning in warnings {
            self.output.warn(entry.at, &warning);
        }
    }

    fn entry(&mut self, entry: &'a Entry<'a>) -> Read<()> {
        let meaning = meaning(entry).map_or(String::new(), |meaning| format!(" = {meaning}"));
        for instance in instances_of(entry, &self.instances) {
            let work = self.writer.work(&entry.category) * self.writer.work(instance) / 8;
            self.effort.spend(work + meaning.len(), entry.at)?;
            let rest = self.writer.write(&entry.category, instance) + &meaning;
            if self.written.insert((entry.word, rest.clone())) {
                self.output.entry(entry.at, entry.word, rest)?;
            }
        }
        Ok(())
    }

    /// They cost 1, so that a reading which needs none of them is preferred.
    fn additions(&mut self, entries: &'a [Entry<'a>]) -> Read<()> {
        let mut has_heading = false;
        for entry in entries {
            for (taken, category) in entry.category.spine().enumerate() {
                for addition in self
                    .departures
                    .additions
                    .get(category)
                    .into_iter()
                    .flatten()
                {
                    let category = addition.category_of(&entry.category, taken);
                    if category.has_variable() {
                        continue;
                    }
                    let own = meaning(entry).unwrap_or_else(|| "$word".to_owned());
                    self.effort
                        .spend(2 * self.writer.work(&category) + own.len(), entry.at)?;
                    let rest = format!(
                        "{} = {} @ 1",
                        self.writer.write(&category, &Category::Variable),
                        addition.meaning_of(&own, taken)
                    );
                    if !has_heading {
                        self.output.comments(&[None]);
                        self.output
                            .comment("Single steps of CCG that the calculus lacks.");
                        has_heading = true;
                    }
                    if self.written.insert((entry.word, rest.clone())) {
                        self.output.entry(entry.at, entry.word, rest)?;
                    }
                }
            }
        }
        Ok(())
    }
}
