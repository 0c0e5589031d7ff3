//! The declarations by which a grammar ranks its proofs: what each entry and rule counts as, and
//! the tables of costs. `docs/ranking.md` describes them.

mod table;
mod weights;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::selector::{Group, Selector, Subjects, Value, call};
use crate::base::text::{Problem, Source, fold_word};
use crate::syntax::RankingDeclaration;
use crate::syntax::tree::{Declaration, Meaning, Name, Sense};
pub(crate) use table::{Dependence, Occasion, Stage, Table};
pub(crate) use weights::{Slot, Weights};

/// The groups that mean something to tacg, in the order of their bits.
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

/// How many `weigh` tables there may be, and how many selectors in one.
const TABLES: usize = 1_000;
const COLUMNS: usize = 16;

/// How many cases `recover` may list.
const RECOVERED: usize = 64;

/// The word that stands for the end of a sentence.
pub(crate) const END: &str = "$end";

/// The tag of the function words that no `tag` lists.
pub(crate) const UNTAGGED: &str = "function";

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

#[derive(Debug, Default)]
pub(crate) struct Ranking {
    /// How much dearer than the best a way of cutting the text may be and still be proved.
    /// Without one, nothing is pruned.
    pub(crate) beam: Option<f32>,
    /// Whether the first of two phrases is the head, where no link tells.
    pub(crate) is_head_first: bool,
    /// The cases in which omitted arguments are looked for.
    pub(crate) recovered: Vec<SmolStr>,
    /// By [`Occasion`].
    pub(crate) stages: [Stage; Occasion::COUNT],
    pub(crate) rows: Weights,
    pub(crate) lexemes: Vec<Label>,
    pub(crate) rules: Vec<Label>,
    /// The groups that list a word itself.
    pub(crate) words: FxHashMap<Value, u64>,
    /// The groups that `has` asks about while proofs are still being compared.
    pub(crate) taken: u64,
    /// The text of every value in a [`Label`].
    pub(crate) names: FxHashMap<Value, SmolStr>,
    groups: Vec<SmolStr>,
    /// The groups that list a class or a label.
    classes: FxHashMap<Value, u64>,
    tags: FxHashMap<Value, Value>,
}

/// The class and the kind that a meaning is written with.
fn class_and_kind(meaning: Option<&Meaning>) -> (&str, &str) {
    let Some((class, arguments)) = meaning.and_then(call) else {
        return ("", "");
    };
    let kind = arguments.first().and_then(call);
    (&class.text, kind.map_or("", |(kind, _)| &kind.text))
}

impl Ranking {
    /// `None` if nothing is weighed.
    pub(super) fn new(
        all: &[Declaration],
        sources: &[Source],
        problems: &mut Vec<Problem>,
    ) -> Option<Ranking> {
        let mut declarations = Vec::new();
        let mut entries = Vec::new();
        let mut rules = Vec::new();
        for declaration in all {
            match declaration {
                Declaration::Ranking(declaration) => declarations.push(&**declaration),
                Declaration::Entry { sense, .. } | Declaration::Spelled { sense, .. } => {
                    entries.push(sense);
                }
                Declaration::Rule { sense, .. } => rules.push(sense),
                _ => {}
            }
        }
        let mut ranking = Ranking {
            groups: BUILT_IN.map(SmolStr::new).into(),
            ..Ranking::default()
        };
        for declaration in &declarations {
            problems.extend(ranking.declare(declaration).err());
        }
        // Tables come second, since they may name groups that are declared after them.
        let mut costs = Vec::new();
        for declaration in declarations {
            let RankingDeclaration::Weigh { selectors, rows } = declaration else {
                continue;
            };
            match ranking.table(selectors, sources) {
                Ok(table) => {
                    for (values, cost) in rows {
                        let key = table.row(values.iter().map(|value| Value::of(&value.text)));
                        costs.push((key, *cost as f32));
                    }
                }
                Err(problem) => problems.push(problem),
            }
        }
        ranking.tables().next()?;
        ranking.rows = Weights::with_capacity(costs.len());
        for (key, cost) in costs {
            ranking.rows.add(key, cost);
        }
        ranking.name(END);
        ranking.lexemes = entries.iter().map(|sense| ranking.label(sense)).collect();
        ranking.rules = rules.iter().map(|sense| ranking.label(sense)).collect();
        Some(ranking)
    }

    #[inline]
    pub(crate) fn stage(&self, occasion: Occasion) -> &Stage {
        &self.stages[occasion as usize]
    }

    pub(crate) fn tables(&self) -> impl Iterator<Item = &Table> {
        self.stages.iter().flat_map(|stage| &stage.tables)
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
        let groups_of = |value| self.classes.get(&value).copied().unwrap_or(0);
        let groups = groups_of(class) | groups_of(label);
        let tag = match self.tags.get(&label).or(self.tags.get(&class)) {
            Some(tag) => *tag,
            None if groups & FUNCTION == 0 => class,
            None => self.name(UNTAGGED),
        };
        Label {
            class,
            kind,
            label,
            tag,
            cost: self.name(&sense.cost.to_string()),
            groups,
        }
    }

    /// Takes in any declaration but `weigh`.
    fn declare(&mut self, declaration: &RankingDeclaration) -> Result<(), Problem> {
        match declaration {
            RankingDeclaration::Tag { name, members } => self.declare_tag(name, members)?,
            RankingDeclaration::Group { name, members } => self.declare_group(name, members)?,
            RankingDeclaration::Beam(beam) => {
                self.beam = Some(self.beam.unwrap_or(0.0).max(*beam as f32));
            }
            RankingDeclaration::Heads { is_first } => self.is_head_first = *is_first,
            RankingDeclaration::Recover(cases) => {
                for case in cases {
                    self.declare_recovered(case)?;
                }
            }
            RankingDeclaration::Weigh { .. } => {}
        }
        Ok(())
    }

    fn declare_recovered(&mut self, case: &Name) -> Result<(), Problem> {
        if self.recovered.contains(&case.text) {
            return Ok(());
        }
        if self.recovered.len() == RECOVERED {
            let message = format!("this is past the limit of {RECOVERED} cases");
            return Err(case.span.problem(message));
        }
        self.name(&case.text);
        self.recovered.push(case.text.clone());
        Ok(())
    }

    fn declare_tag(&mut self, name: &Name, members: &[Meaning]) -> Result<(), Problem> {
        let tag = self.name(&name.text);
        for member in members {
            let label = self.member(member)?;
            if as_word(member).is_some() {
                return Err(member.span.problem("a tag lists classes, not words"));
            }
            self.tags.insert(label, tag);
        }
        Ok(())
    }

    fn declare_group(&mut self, name: &Name, members: &[Meaning]) -> Result<(), Problem> {
        let known = self.groups.iter().position(|group| *group == name.text);
        let group = known.unwrap_or(self.groups.len());
        if group == u64::BITS as usize {
            let most = group - BUILT_IN.len();
            let message = format!("this is past the limit of {most} groups");
            return Err(name.span.problem(message));
        }
        if known.is_none() {
            self.groups.push(name.text.clone());
        }
        for member in members {
            let label = self.member(member)?;
            let groups = match as_word(member) {
                Some(word) => self.words.entry(Value::of(&fold_word(&word.text))),
                None => self.classes.entry(label),
            };
            *groups.or_default() |= 1 << group;
        }
        Ok(())
    }

    /// The label of a member of a tag or a group.
    fn member(&mut self, member: &Meaning) -> Result<Value, Problem> {
        match self.values(Some(member)) {
            [_, _, Value::NONE] => Err(member
                .span
                .problem("expected a class, `class(kind)` or a word in quotes")),
            [_, _, label] => Ok(label),
        }
    }

    fn group(&self, written: &Meaning) -> Result<Group, Problem> {
        if let Some((name, [inner])) = call(written)
            && name.text == "not"
        {
            return Ok(self.group(inner)?.complement());
        }
        let number = written
            .as_name()
            .and_then(|name| self.groups.iter().position(|group| *group == name.text));
        number
            .map(Group::new)
            .ok_or_else(|| written.span.problem("no `group` declares this"))
    }

    /// The table with these selectors, which is added if it is new.
    fn table(&mut self, written: &[Meaning], sources: &[Source]) -> Result<&Table, Problem> {
        let count: usize = self.stages.iter().map(|stage| stage.tables.len()).sum();
        if written.len() > COLUMNS || count > TABLES {
            return Err(written[0].span.problem(format!(
                "this is past the limit of {TABLES} tables of {COLUMNS} selectors"
            )));
        }
        let compile = |selector| Selector::compile(selector, &|name| self.group(name));
        let selectors = written.iter().map(compile).collect::<Result<Vec<_>, _>>()?;
        let span = written[0].span.to(written[written.len() - 1].span);
        let subjects = selectors
            .iter()
            .fold(Subjects::NONE, |all, selector| all | selector.subjects());
        let occasion = Occasion::of(subjects).map_err(|message| span.problem(message))?;
        if matches!(occasion, Occasion::Marking | Occasion::Sibling) {
            for selector in &selectors {
                self.taken |= selector.taken();
            }
        }
        let text = &sources[span.source as usize].text()[span.start as usize..span.end as usize];
        Ok(self.stages[occasion as usize].table(text, selectors))
    }
}

/// A member of a group that is a word, not a class.
fn as_word(member: &Meaning) -> Option<&Name> {
    member.as_name().filter(|word| word.quoted || word.is(END))
}
