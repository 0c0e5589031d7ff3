//! Writes drafts in the grammar language, with the names that their variables had.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::cursor::{NESTING, Read, Remark};
use super::draft::{Draft, Sign, Template};
use super::logic::{Formula, Parameter, symbol};
use super::output::Output;
use super::phases::Labels;
use crate::base::budget::{CATEGORY_SIZE, deep};
use crate::base::sort::StableSort;
use crate::base::text::is_folded_in_grammar;
use crate::feature::{Heap, Value, View, quote};

pub(super) struct Notation<'a> {
    templates: &'a [Template],
    labels: &'a Labels,
    /// The variables that formulas bind.
    parameters: FxHashSet<&'a str>,
}

/// Writes one declaration.
struct Writer<'a> {
    notation: &'a Notation<'a>,
    heap: &'a Heap,
    uses: FxHashMap<Value, usize>,
    /// The names that nodes should get, and those that they have been given.
    wishes: FxHashMap<Value, &'a str>,
    names: FxHashMap<Value, String>,
    taken: FxHashSet<String>,
    /// By stem, the last number that was tried after it.
    numbers: FxHashMap<String, usize>,
    is_meaning: bool,
    depth: usize,
    size: usize,
}

impl<'a> Notation<'a> {
    pub(super) fn new(templates: &'a [Template], labels: &'a Labels) -> Self {
        let mut parameters = FxHashSet::default();
        for template in templates {
            let Template::Logic(formula) = template else {
                continue;
            };
            formula.walk(&mut |part| {
                if let Formula::Function(Parameter(name), _) = part {
                    parameters.insert(name.as_str());
                }
            });
        }
        Notation {
            templates,
            labels,
            parameters,
        }
    }

    pub(super) fn start(&self, heap: &Heap, start: &Draft) -> Read<String> {
        let mut writer = Writer::new(self, heap, start, &[&start.signs[1]]);
        let category = writer.category(&start.signs[1]);
        writer.check(start).map(|()| category)
    }

    /// Writes the variant of a draft that has just these signs, the mother first.
    pub(super) fn write(
        &self,
        heap: &Heap,
        draft: &Draft,
        signs: &[&Sign],
        output: &mut Output,
    ) -> Read<()> {
        let mut writer = Writer::new(self, heap, draft, signs);
        let categories: Vec<String> = signs.iter().map(|sign| writer.category(sign)).collect();
        writer.is_meaning = true;
        let cost = match draft.cost {
            0 => String::new(),
            cost => format!(" @ {cost}"),
        };
        if let [mother, word @ Sign { is_word: true, .. }] = signs {
            writer
                .names
                .insert(heap.resolve(word.sides[1]), "$word".to_owned());
            let meaning = writer.value(mother.sides[1]);
            writer.check(draft)?;
            return output.entry(
                draft.at,
                &word.name,
                format!("{} = {meaning}{cost}", categories[0]),
            );
        }
        let meaning = (!self.is_default(heap, signs)).then(|| writer.function(signs));
        writer.check(draft)?;
        output.rule(draft.at, &categories, meaning, draft.cost)?;
        let mut words = signs
            .iter()
            .zip(categories)
            .filter(|(sign, _)| sign.is_word);
        words.try_for_each(|(word, category)| output.entry_once(draft.at, &word.name, category))
    }

    /// Whether the meaning is the mother's name applied to the daughters.
    fn is_default(&self, heap: &Heap, signs: &[&Sign]) -> bool {
        let View::Term(number, parts) = heap.view(signs[0].sides[1]) else {
            return false;
        };
        let template = &self.templates[number.as_number() as usize];
        matches!(template, Template::Tree(label) if *label == signs[0].name)
            && parts
                .iter()
                .eq(signs[1..].iter().map(|daughter| &daughter.sides[1]))
    }
}

impl<'a> Writer<'a> {
    fn new(notation: &'a Notation<'a>, heap: &'a Heap, draft: &'a Draft, signs: &[&Sign]) -> Self {
        let mut uses = FxHashMap::default();
        let mut agenda = Vec::from_iter(signs.iter().flat_map(|sign| sign.sides));
        while let Some(value) = agenda.pop().map(|value| heap.resolve(value)) {
            // A term is written out wherever it stands, so what is in a shared one is shared too.
            let most = if matches!(heap.view(value), View::Term(..)) {
                2
            } else {
                1
            };
            if value.is_node()
                && *uses.entry(value).and_modify(|uses| *uses += 1).or_insert(1) <= most
            {
                agenda.extend(heap.children(value));
            }
        }
        let mut wishes: FxHashMap<Value, &str> = FxHashMap::default();
        wishes.extend(
            draft
                .signs
                .iter()
                .map(|sign| (heap.resolve(sign.sides[1]), &*sign.name)),
        );
        wishes.extend(
            draft
                .variables
                .iter()
                .rev()
                .map(|(value, name)| (heap.resolve(*value), &**name)),
        );
        let (names, taken, numbers) = Default::default();
        Writer {
            notation,
            heap,
            uses,
            wishes,
            names,
            taken,
            numbers,
            is_meaning: false,
            depth: 0,
            size: 0,
        }
    }

    fn check(&self, draft: &Draft) -> Read<()> {
        if self.size > CATEGORY_SIZE {
            return Err(Remark::new(
                draft.at,
                "with its empty daughters put in, this is too large to write out",
            ));
        }
        Ok(())
    }

    /// Whether the value is a variable that stands nowhere else, and so says nothing.
    fn is_idle(&self, value: Value) -> bool {
        self.heap.is_unbound(value) && self.uses[&self.heap.resolve(value)] == 1
    }

    fn name(&mut self, node: Value) -> String {
        let wish = self
            .wishes
            .get(&node)
            .and_then(|wish| wish.split([' ', '#']).next())
            .unwrap_or_default();
        let mut stem: String = wish
            .chars()
            .filter(|letter| letter.is_ascii_alphanumeric() || *letter == '-')
            .collect();
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) || stem.ends_with('-') {
            stem = "X".to_owned();
        }
        stem[..1].make_ascii_uppercase();
        let Notation {
            labels, parameters, ..
        } = self.notation;
        let is_taken = |name: &str| {
            self.taken.contains(name)
                || (self.is_meaning && (labels.contains(name) || parameters.contains(name)))
        };
        let mut name = stem.clone();
        let number = self.numbers.entry(stem.clone()).or_insert(1);
        while is_taken(&name) {
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        self.names.insert(node, name.clone());
        name
    }

    fn category(&mut self, sign: &Sign) -> String {
        if sign.is_word {
            return word_category(&sign.name);
        }
        let features = self.value(sign.sides[0]);
        format!(
            "{}{}",
            quote(&sign.name),
            if features == "[]" { "" } else { &features }
        )
    }

    fn function(&mut self, signs: &[&Sign]) -> String {
        let mut patterns = Vec::new();
        for meaning in signs[1..]
            .iter()
            .map(|daughter| self.heap.resolve(daughter.sides[1]))
        {
            let is_bare =
                self.names.contains_key(&meaning) || self.heap.as_symbol(meaning).is_some();
            // After `\`, a bare name would be a new variable.
            patterns.push(match self.value(meaning) {
                pattern if is_bare => format!("(_ & {pattern})"),
                pattern if pattern == "[]" => "_".to_owned(),
                pattern => pattern,
            });
        }
        format!(
            "\\{}. {}",
            patterns.join(" "),
            self.value(signs[0].sides[1])
        )
    }

    fn value(&mut self, value: Value) -> String {
        let node = self.heap.resolve(value);
        self.size += if self.depth > 2 * NESTING {
            CATEGORY_SIZE
        } else {
            1
        };
        if self.size > CATEGORY_SIZE {
            return String::new();
        }
        if let Some(name) = self.names.get(&node) {
            return name.clone();
        }
        self.depth += 1;
        let text = match self.heap.view(node) {
            View::Variable(_) if self.is_idle(node) => "_".to_owned(),
            View::Variable(_) => self.name(node),
            View::Structure(..) | View::Cons(..) if self.uses[&node] > 1 => {
                format!("{} & {}", self.name(node), deep(|| self.parts(node)))
            }
            _ => deep(|| self.parts(node)),
        };
        self.depth -= 1;
        // Each level copies the text below it, and a long name may be repeated.
        self.size += text.len() / 1_024;
        text
    }

    fn parts(&mut self, node: Value) -> String {
        let heap = self.heap;
        match heap.view(node) {
            View::Symbol(name) => symbol(&heap.vocabulary.text(name), self.is_meaning),
            View::Structure(_, attributes) => self.structure(attributes),
            View::Term(number, arguments) => self.term(
                &self.notation.templates[number.as_number() as usize],
                arguments,
            ),
            _ => sequence(
                heap.list_items(node)
                    .0
                    .iter()
                    .map(|item| self.value(*item))
                    .collect(),
                false,
            ),
        }
    }

    fn structure(&mut self, attributes: &[[Value; 2]]) -> String {
        let said = attributes.iter().filter(|[_, value]| !self.is_idle(*value));
        let mut said: Vec<(SmolStr, Value)> = said
            .map(|[label, value]| (self.heap.vocabulary.text(label.as_symbol()).into(), *value))
            .collect();
        said.stable_sort_by_key(|(label, _)| (label != "type", label == "slash", label.clone()));
        let members = said.iter().map(|(label, value)| {
            // These would make it a function, or its label a variable.
            let is_misread =
                ["var", "val"].contains(&&**label) || self.notation.parameters.contains(&**label);
            let label = if is_misread {
                format!("\"{label}\"").into()
            } else {
                quote(label)
            };
            format!("{label}: {}", self.value(*value))
        });
        format!("[{}]", members.collect::<Vec<_>>().join(", "))
    }

    fn term(&mut self, template: &Template, arguments: &[Value]) -> String {
        let mut parts = arguments.iter().map(|argument| self.value(*argument));
        match template {
            Template::Logic(formula) => {
                formula.show(&mut || match parts.next().unwrap_or_default() {
                    part if part.contains(" & ") => format!("({part})"),
                    part => part,
                })
            }
            Template::Sequence { is_set, spliced } => {
                let items = parts
                    .zip(spliced)
                    .map(|(part, spliced)| if *spliced { format!("...{part}") } else { part });
                sequence(items.collect(), *is_set)
            }
            Template::Tree(name) if arguments.is_empty() => symbol(name, false),
            Template::Tree(name) => {
                format!(
                    "{}({})",
                    symbol(name, false),
                    parts.collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}

/// The category of a word among a rule's daughters. Names are folded when a grammar is read, so a
/// character that folding would change is given by its number.
fn word_category(word: &str) -> String {
    let mut name = String::new();
    for character in word.chars() {
        if is_folded_in_grammar(character) {
            name += &format!("U+{:04X}", u32::from(character));
        } else {
            name.push(character);
        }
    }
    quote(&format!("'{name}'")).into_owned()
}

fn sequence(items: Vec<String>, is_set: bool) -> String {
    match items.join(", ") {
        items if is_set => format!("{{{items}}}"),
        // `->` is one mark.
        items if items.ends_with('-') => format!("<{items} >"),
        items => format!("<{items}>"),
    }
}
