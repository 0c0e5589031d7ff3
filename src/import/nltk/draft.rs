//! Productions as rules in a heap, each symbol with its features and its meaning, so that the
//! unifier can put empty constituents in the place of daughters.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::cursor::Read;
use super::effort::Effort;
use super::logic::{Formula, is_bindable};
use super::phases::{Labels, Phases};
use super::productions::{COPY, Grammar, Production, Symbol};
use super::value::{Features, SLASH, TYPE, Value as Written, find};
use crate::base::sort::StableSort;
use crate::feature::{self, Heap, Signature, Value, Vocabulary};

#[derive(Clone, Debug)]
pub(super) struct Sign {
    pub(super) name: SmolStr,
    pub(super) is_word: bool,
    /// Its features, then its meaning. They share nothing.
    pub(super) sides: [Value; 2],
}

pub(super) struct Draft {
    pub(super) at: usize,
    /// The mother, then the daughters; none if the production is left out.
    pub(super) signs: Vec<Sign>,
    /// The names that its variables had.
    pub(super) variables: Vec<(Value, SmolStr)>,
    pub(super) comments: Vec<Option<String>>,
    pub(super) warning: Option<String>,
    pub(super) cost: u32,
}

/// What a term in a meaning stands for; its functor is the number of one of these.
pub(super) enum Template {
    /// The arguments fill the holes.
    Logic(Formula),
    /// By argument, whether it is spliced in.
    Sequence { is_set: bool, spliced: Vec<bool> },
    /// A node of the parse tree, which is the meaning in a grammar that has no other.
    Tree(SmolStr),
}

pub(super) struct Drafts {
    pub(super) heap: Heap,
    pub(super) templates: Vec<Template>,
    pub(super) rules: Vec<Draft>,
    pub(super) start: Draft,
    /// The labels in use, as they are written out.
    pub(super) labels: Labels,
}

struct Builder<'a> {
    phases: &'a Phases,
    heap: Heap,
    templates: Vec<Template>,
    /// By name, and whether they are in the meaning.
    variables: FxHashMap<(SmolStr, bool), Value>,
    /// By variable, whether a daughter binds it to a tuple, and whether to a set.
    sequences: FxHashMap<SmolStr, [bool; 2]>,
}

/// Where a value stands. The category has no name if the value is nested.
#[derive(Clone, Copy)]
struct Site<'a> {
    category: &'a str,
    label: &'a str,
    is_mother: bool,
    is_meaning: bool,
}

impl Drafts {
    pub(super) fn new(grammar: Grammar, phases: &Phases, effort: &mut Effort) -> Read<Self> {
        // Every symbol gets a value for every part of the meaning.
        for production in grammar.all() {
            effort.spend(
                COPY * production.symbols.len() * phases.meaning.len(),
                production.at,
            )?;
        }
        let (sorts, names) = feature::Hierarchy::new([]).expect("no sorts make no cycle");
        let heap = Heap::new(Vocabulary::new(Signature::new(sorts, names)));
        let (variables, sequences) = Default::default();
        let mut builder = Builder {
            phases,
            heap,
            templates: Vec::new(),
            variables,
            sequences,
        };
        let rules = grammar
            .productions
            .into_iter()
            .map(|production| builder.draft(production))
            .collect();
        let start = builder.draft(grammar.start);
        let labels = phases
            .labels
            .iter()
            .map(|label| builder.label(label))
            .collect();
        let Builder {
            heap, templates, ..
        } = builder;
        Ok(Drafts {
            heap,
            templates,
            rules,
            start,
            labels,
        })
    }
}

impl Builder<'_> {
    fn draft(&mut self, production: Production) -> Draft {
        let Production {
            at,
            symbols,
            comments,
            mut warning,
            cost,
            labels,
            ..
        } = production;
        self.sequences.clear();
        let mut signs: Vec<Sign> = symbols
            .iter()
            .skip(1)
            .map(|symbol| self.sign(symbol, false))
            .collect();
        let known = self.templates.len();
        if let Some(symbol) = symbols.first() {
            let mut mother = self.sign(symbol, true);
            if self.phases.meaning.is_empty() {
                let mut parts: Vec<Value> =
                    signs.iter().map(|daughter| daughter.sides[1]).collect();
                for label in labels
                    .unwrap_or_else(|| vec![symbol.name.clone()])
                    .into_iter()
                    .rev()
                {
                    parts = vec![self.term(Template::Tree(label), &parts)];
                }
                mother.sides[1] = parts[0];
            }
            signs.insert(0, mother);
        }
        for template in &self.templates[known..] {
            let Template::Logic(formula) = template else {
                continue;
            };
            formula.walk(&mut |part| {
                let Formula::Constant(name) = part else { return };
                if is_bindable(name) {
                    warning = Some(format!(
                        "nothing binds `{name}`, so it is one constant; NLTK may rename it at each use"
                    ));
                }
            });
        }
        let mut variables: Vec<_> = self
            .variables
            .drain()
            .map(|((name, _), value)| (value, name))
            .collect();
        variables.stable_sort();
        Draft {
            at,
            signs,
            variables,
            comments,
            warning,
            cost,
        }
    }

    fn sign(&mut self, symbol: &Symbol, is_mother: bool) -> Sign {
        let site = Site {
            category: &symbol.name,
            label: "",
            is_mother,
            is_meaning: false,
        };
        let features = if symbol.is_word {
            self.heap.variable()
        } else {
            self.structure(&symbol.features, site)
        };
        let phases = self.phases;
        let mut values = Vec::new();
        for label in &phases.meaning {
            let site = Site {
                label,
                is_meaning: true,
                ..site
            };
            let missing = Written::Variable(format_smolstr!("_ {}", self.variables.len()));
            values.push((
                label.clone(),
                self.value(find(&symbol.features, label).unwrap_or(&missing), site),
            ));
        }
        let meaning = match values[..] {
            [] => self.heap.variable(),
            [(_, only)] => only,
            _ => self.labelled(values),
        };
        Sign {
            name: symbol.name.clone(),
            is_word: symbol.is_word,
            sides: [features, meaning],
        }
    }

    fn label(&self, label: &str) -> SmolStr {
        let plain = if [TYPE, SLASH].contains(&label) {
            label.trim_matches('*')
        } else {
            label
        };
        if self.phases.labels.contains(plain) {
            label
        } else {
            plain
        }
        .into()
    }

    fn labelled(&mut self, values: Vec<(SmolStr, Value)>) -> Value {
        let mut attributes = Vec::with_capacity(values.len());
        for (label, value) in values {
            let label = self.label(&label);
            attributes.push([Value::constant(self.heap.vocabulary.intern(&label)), value]);
        }
        structure(&mut self.heap, attributes)
    }

    fn structure(&mut self, features: &Features, site: Site<'_>) -> Value {
        let phases = self.phases;
        let kept = features
            .iter()
            .filter(|(label, _)| site.is_meaning || !phases.dropped.contains(label));
        let mut values: Vec<_> = kept
            .map(|(label, value)| (label.clone(), self.value(value, Site { label, ..site })))
            .collect();
        // In NLTK a structure that mentions no slash has none.
        if !site.is_meaning
            && phases.slashed.contains(site.category)
            && find(features, SLASH).is_none()
        {
            values.push((SLASH.into(), self.heap.text("-")));
        }
        self.labelled(values)
    }

    fn term(&mut self, template: Template, arguments: &[Value]) -> Value {
        self.templates.push(template);
        self.heap
            .term(Value::number(self.templates.len() as u32 - 1), arguments)
    }

    fn variable(&mut self, name: &str, site: Site<'_>) -> Value {
        *self
            .variables
            .entry((name.into(), site.is_meaning))
            .or_insert_with(|| self.heap.variable())
    }

    fn is_sequence(&self, value: &Written, kind: bool) -> bool {
        match value {
            Written::Sequence { is_set, .. } => *is_set == kind,
            Written::Variable(name) => self
                .sequences
                .get(name)
                .is_some_and(|kinds| kinds[usize::from(kind)]),
            _ => false,
        }
    }

    /// `+` splices a sequence and keeps any other value whole. To tell which before any sentence
    /// is seen, a slot that may hold a sequence always does.
    fn value(&mut self, value: &Written, site: Site<'_>) -> Value {
        let built = self.bare(value, site);
        if !site.is_meaning {
            return built;
        }
        let slot = (site.category.into(), site.label.into());
        let kinds = [0, 1].map(|kind| self.phases.sequences[kind].contains(&slot));
        match value {
            Written::Variable(name) if !site.is_mother => {
                _ = self.sequences.insert(name.clone(), kinds)
            }
            _ if site.is_mother && kinds[0] != kinds[1] && !self.is_sequence(value, kinds[1]) => {
                return self.term(
                    Template::Sequence {
                        is_set: kinds[1],
                        spliced: vec![false],
                    },
                    &[built],
                );
            }
            _ => {}
        }
        built
    }

    fn bare(&mut self, value: &Written, site: Site<'_>) -> Value {
        let inner = Site {
            category: "",
            ..site
        };
        match value {
            Written::Text(text)
                if is_like_literal(text) && self.phases.literal.contains(site.label) =>
            {
                self.heap.text(&format!("'{text}'"))
            }
            Written::Literal(digit)
                if ["0", "1"].contains(&&**digit) && self.phases.signed.contains(site.label) =>
            {
                self.heap.text(if digit == "1" { "+" } else { "-" })
            }
            Written::Text(text) | Written::Literal(text) => self.heap.text(text),
            Written::Variable(name) => self.variable(name, site),
            Written::Structure(features) => self.structure(features, inner),
            Written::List(items) => {
                let items: Vec<Value> = items.iter().map(|item| self.bare(item, inner)).collect();
                self.heap.list(&items, Value::NIL)
            }
            Written::Tagged(name, value) => {
                let tag = self.variable(name, site);
                let value = self.bare(value, site);
                self.heap.unify(tag, value).expect("a tag is set once");
                value
            }
            _ if !site.is_meaning => self.heap.text(&canonical(value)),
            Written::Sequence {
                is_set,
                joins,
                items,
            } => {
                let spliced = items
                    .iter()
                    .map(|item| *joins && self.is_sequence(item, *is_set))
                    .collect();
                let items: Vec<Value> = items.iter().map(|item| self.bare(item, inner)).collect();
                self.term(
                    Template::Sequence {
                        is_set: *is_set,
                        spliced,
                    },
                    &items,
                )
            }
            Written::Logic(formula) => {
                let holes: Vec<Value> = value
                    .variables()
                    .iter()
                    .map(|name| self.variable(name, site))
                    .collect();
                self.term(Template::Logic(formula.clone()), &holes)
            }
        }
    }
}

/// A structure whose labels all differ.
pub(super) fn structure(heap: &mut Heap, mut attributes: Vec<[Value; 2]>) -> Value {
    heap.structure(feature::Symbol::TOP, &mut attributes)
        .expect("there are no sorts, and no label is there twice")
}

fn is_like_literal(text: &str) -> bool {
    ["+", "-", "None"].contains(&text) || text.parse::<i128>().is_ok()
}

/// A text that two values without variables share just if NLTK takes them to be equal.
fn canonical(value: &Written) -> String {
    fn members(value: &Written, kind: bool) -> Vec<String> {
        match value {
            Written::Sequence {
                is_set,
                joins: true,
                items,
            } if *is_set == kind => items.iter().flat_map(|item| members(item, kind)).collect(),
            Written::Sequence { is_set, items, .. } if *is_set == kind => {
                items.iter().map(canonical).collect()
            }
            _ => vec![canonical(value)],
        }
    }
    match value {
        Written::Text(text) => format!("'{text}'"),
        Written::Literal(text) | Written::Variable(text) => text.to_string(),
        Written::Tagged(_, value) => canonical(value),
        Written::Logic(formula) => format!("<{}>", formula.canonical()),
        Written::List(items) => format!(
            "[{}]",
            items.iter().map(canonical).collect::<Vec<_>>().join(", ")
        ),
        Written::Structure(features) => {
            let features = features
                .iter()
                .map(|(label, value)| format!("{label}={}", canonical(value)));
            format!("[{}]", features.collect::<Vec<_>>().join(", "))
        }
        Written::Sequence { is_set: false, .. } => {
            format!("({})", members(value, false).join(", "))
        }
        Written::Sequence { .. } => {
            let mut members = members(value, true);
            members.stable_sort();
            members.dedup();
            format!("{{{}}}", members.join(", "))
        }
    }
}
