//! The tables by which a grammar ranks its proofs: what each entry and rule counts as, and the
//! costs of words side by side and of dependents with their heads.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::selector::{Group, Selector, Value, call, mix, needs};
use crate::base::text::{Problem, Source, fold_word};
use crate::syntax::RankingDeclaration;
use crate::syntax::tree::{Declaration, Meaning, Sense};

/// The groups that mean something to the search, in the order of their bits.
const BUILT_IN: [&str; 7] = [
    "function", "link", "argument", "gap", "stop", "open", "close",
];
pub(crate) const FUNCTION: u64 = 1;
pub(crate) const ARGUMENT: u64 = 1 << 2;
pub(crate) const GAP: u64 = 1 << 3;
pub(crate) const LINK: u64 = 1 << 1 | ARGUMENT | GAP;
pub(crate) const STOP: u64 = 1 << 4;
pub(crate) const OPEN: u64 = 1 << 5;
pub(crate) const CLOSE: u64 = 1 << 6;

/// How many `weigh` tables there may be, and how many selectors in one. All are tried on each occasion.
const TABLES: usize = 1_000;
const COLUMNS: usize = 16;

/// The word that stands for the end of a sentence.
pub(crate) const END: &str = "$end";

/// The tag of the function words that no `tag` lists.
pub(crate) const UNTAGGED: &str = "function";

/// Costs by the keys of their rows.
pub(crate) type Weights = FxHashMap<u64, f32>;

/// What an entry or a rule counts as. With the meaning `noun(animal)`, its class is `noun`, its
/// kind `animal` and its label `noun-animal`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Label {
    pub(crate) class: Value,
    pub(crate) kind: Value,
    pub(crate) label: Value,
    pub(crate) tag: Value,
    pub(crate) cost: Value,
    pub(crate) groups: u64,
}

/// One `weigh`.
#[derive(Clone, Debug)]
pub(crate) struct Template {
    /// The selectors as written.
    pub(crate) text: String,
    /// The same in every grammar that has the template.
    pub(crate) key: u64,
    /// Indexes into [`Stage::selectors`], each with a random odd number.
    pub(crate) selectors: Vec<(usize, u64)>,
}

impl Template {
    /// The key of the row with these values. It is a sum, so that no term waits for another.
    #[inline]
    pub(crate) fn row(&self, value: impl Fn(usize, usize) -> Value) -> u64 {
        let terms = self
            .selectors
            .iter()
            .enumerate()
            .map(|(column, (selector, factor))| value(column, *selector).0.wrapping_mul(*factor));
        terms.fold(self.key, u64::wrapping_add)
    }
}

/// The templates that are weighed on one kind of occasion.
#[derive(Debug, Default)]
pub(crate) struct Stage {
    /// Each with what it [`needs`].
    pub(crate) selectors: Vec<(Selector, u8)>,
    pub(crate) templates: Vec<Template>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Occasion {
    Word,
    Neighbours,
    Marking,
    Attachment,
    /// An attachment, given what the head has taken already.
    Sibling,
}

#[derive(Debug, Default)]
pub(crate) struct Ranking {
    /// How much dearer than the best a way of cutting the text may be and still be proved.
    pub(crate) beam: f32,
    /// By [`Occasion`].
    pub(crate) stages: [Stage; 5],
    pub(crate) weights: Weights,
    pub(crate) lexemes: Vec<Label>,
    pub(crate) rules: Vec<Label>,
    /// The groups that list a word itself.
    pub(crate) words: FxHashMap<Value, u64>,
    /// The groups that `has` asks about.
    pub(crate) taken: u64,
    /// The text of every value in a [`Label`].
    pub(crate) names: FxHashMap<Value, SmolStr>,
    pub(crate) groups: Vec<SmolStr>,
    /// The groups that list a class or a label.
    classes: FxHashMap<Value, u64>,
    tags: FxHashMap<Value, Value>,
}

/// The class and the kind that a meaning is written with.
fn class_and_kind(meaning: Option<&Meaning>) -> (&str, &str) {
    let Some((class, arguments)) = meaning.and_then(call) else {
        return ("", "");
    };
    (
        &class.text,
        arguments
            .first()
            .and_then(call)
            .map_or("", |(kind, _)| &kind.text),
    )
}

impl Ranking {
    /// `None` if nothing is weighed.
    pub(super) fn new(
        all: &[Declaration],
        sources: &[Source],
        problems: &mut Vec<Problem>,
    ) -> Option<Ranking> {
        let (mut declarations, mut senses) = (Vec::new(), [Vec::new(), Vec::new()]);
        for declaration in all {
            match declaration {
                Declaration::Ranking(declaration) => declarations.push(&**declaration),
                Declaration::Entry { sense, .. } | Declaration::Spelled { sense, .. } => {
                    senses[0].push(sense)
                }
                Declaration::Rule { sense, .. } => senses[1].push(sense),
                _ => {}
            }
        }
        let mut ranking = Ranking {
            groups: BUILT_IN.map(SmolStr::new).into(),
            ..Ranking::default()
        };
        problems.extend(
            declarations
                .iter()
                .filter_map(|declaration| ranking.list(declaration).err()),
        );
        for declaration in declarations {
            if let RankingDeclaration::Weigh { selectors, rows } = declaration {
                let template = ranking
                    .template(selectors, sources)
                    .map_err(|problem| problems.push(problem));
                for (template, (values, cost)) in template.iter().cycle().zip(rows) {
                    let key = template.row(|column, _| Value::of(&values[column].text));
                    *ranking.weights.entry(key).or_default() += *cost as f32;
                }
            }
        }
        if ranking
            .stages
            .iter()
            .all(|stage| stage.templates.is_empty())
        {
            return None;
        }
        ranking.name(END);
        [ranking.lexemes, ranking.rules] =
            senses.map(|all| all.iter().map(|sense| ranking.label(sense)).collect());
        Some(ranking)
    }

    fn name(&mut self, text: &str) -> Value {
        let value = Value::of(text);
        self.names.entry(value).or_insert_with(|| text.into());
        value
    }

    /// The values of a meaning's class, kind and label.
    fn values(&mut self, meaning: Option<&Meaning>) -> [Value; 3] {
        let (class, kind) = class_and_kind(meaning);
        let label = if kind.is_empty() {
            class.into()
        } else {
            format_smolstr!("{class}-{kind}")
        };
        [class, kind, &label].map(|text| self.name(text))
    }

    fn label(&mut self, sense: &Sense) -> Label {
        let [class, kind, label] = self.values(sense.meaning.as_ref());
        let groups = [class, label]
            .iter()
            .filter_map(|value| self.classes.get(value))
            .fold(0, |a, b| a | b);
        let untagged = if groups & FUNCTION == 0 {
            class
        } else {
            self.name(UNTAGGED)
        };
        let tag = *self
            .tags
            .get(&label)
            .or(self.tags.get(&class))
            .unwrap_or(&untagged);
        Label {
            class,
            kind,
            label,
            tag,
            cost: self.name(&sense.cost.to_string()),
            groups,
        }
    }

    fn list(&mut self, declaration: &RankingDeclaration) -> Result<(), Problem> {
        let (name, members) = match declaration {
            RankingDeclaration::Tag { name, members }
            | RankingDeclaration::Group { name, members } => (name, members),
            RankingDeclaration::Beam(beam) => {
                self.beam = self.beam.max(*beam as f32);
                return Ok(());
            }
            RankingDeclaration::Weigh { .. } => return Ok(()),
        };
        let is_tag = matches!(declaration, RankingDeclaration::Tag { .. });
        if !is_tag && !self.groups.contains(&name.text) {
            if self.groups.len() == u64::BITS as usize {
                return Err(name.span.problem(format!(
                    "this is past the limit of {} groups",
                    self.groups.len() - BUILT_IN.len()
                )));
            }
            self.groups.push(name.text.clone());
        }
        let bit = self
            .groups
            .iter()
            .position(|group| *group == name.text)
            .map_or(0, |group| 1 << group);
        for member in members {
            let word = member.as_name().filter(|word| word.quoted || word.is(END));
            let [_, _, label] = self.values(Some(member));
            match word {
                _ if label == Value::NONE => {
                    return Err(member
                        .span
                        .problem("expected a class, `class(kind)` or a word in quotes"));
                }
                Some(_) if is_tag => {
                    return Err(member.span.problem("a tag lists classes, not words"));
                }
                Some(word) => {
                    *self
                        .words
                        .entry(Value::of(&fold_word(&word.text)))
                        .or_default() |= bit
                }
                None if is_tag => {
                    let tag = self.name(&name.text);
                    self.tags.insert(label, tag);
                }
                None => *self.classes.entry(label).or_default() |= bit,
            }
        }
        Ok(())
    }

    fn group(&self, written: &Meaning) -> Result<Group, Problem> {
        let group = written
            .as_name()
            .and_then(|name| self.groups.iter().position(|group| *group == name.text));
        group.ok_or_else(|| written.span.problem("no `group` declares this"))
    }

    /// The template with these selectors, which is added if it is new.
    fn template(&mut self, written: &[Meaning], sources: &[Source]) -> Result<Template, Problem> {
        if written.len() > COLUMNS
            || self
                .stages
                .iter()
                .map(|stage| stage.templates.len())
                .sum::<usize>()
                > TABLES
        {
            return Err(written[0].span.problem(format!(
                "this is past the limit of {TABLES} tables of {COLUMNS} selectors"
            )));
        }
        let compile = |selector| Selector::compile(selector, &|name| self.group(name));
        let selectors = written.iter().map(compile).collect::<Result<Vec<_>, _>>()?;
        let span = written[0].span.to(written[written.len() - 1].span);
        let needed = selectors
            .iter()
            .fold(0, |all, selector| all | selector.needs());
        let occasion = match needed {
            needs::THIS => Occasion::Word,
            _ if needed < needs::HEAD => Occasion::Neighbours,
            _ if needed & (needs::THIS | needs::PREVIOUS) != 0 => {
                return Err(span.problem(
                    "`this` and `previous` are weighed before there is any head or marker",
                ));
            }
            _ if needed & needs::DEPENDENT == 0 => Occasion::Marking,
            _ if needed & needs::TAKEN == 0 => Occasion::Attachment,
            _ => Occasion::Sibling,
        };
        self.taken = selectors
            .iter()
            .fold(self.taken, |taken, selector| taken | selector.taken());
        let stage = &mut self.stages[occasion as usize];
        let selectors = selectors.into_iter().map(|selector| {
            stage
                .selectors
                .iter()
                .position(|(known, _)| *known == selector)
                .unwrap_or_else(|| {
                    let needed = selector.needs();
                    stage.selectors.push((selector, needed));
                    stage.selectors.len() - 1
                })
        });
        let selectors: Vec<usize> = selectors.collect();
        if let Some(known) = stage.templates.iter().find(|known| {
            known
                .selectors
                .iter()
                .map(|(selector, _)| selector)
                .eq(&selectors)
        }) {
            return Ok(known.clone());
        }
        let text =
            sources[span.source as usize].text()[span.start as usize..span.end as usize].to_owned();
        let key = Value::of(&text).0;
        let factors = (1..).map(|column| mix(mix(key, Value(column)), Value::NONE) | 1);
        let template = Template {
            text,
            key,
            selectors: selectors.into_iter().zip(factors).collect(),
        };
        stage.templates.push(template.clone());
        Ok(template)
    }
}
