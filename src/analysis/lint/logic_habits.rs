//! What one writes after `=` from the habit of logic, where it means something else: `&` for
//! "and", and `\<x, y>.` to take a pair apart.

use rustc_hash::FxHashSet;

use super::declarations::meaning_of;
use super::warnings::{Kind, Warnings};
use crate::analysis::listed;
use crate::base::budget::deep;
use crate::grammar::Texts;
use crate::syntax::tree::{Declaration, Element, Form, Meaning, Name};

const CONJUNCTION: &str = "`&` unifies, and two different terms never do; for \"and\", write a formula after `:=` in place of `=`";

struct Reader<'a, 'b> {
    /// The names of templates and sorts.
    declared: FxHashSet<&'a str>,
    /// Whether any meaning has a structure, which is what `&` is for.
    has_structures: bool,
    /// The variables of the functions around the part that is being read.
    bound: Vec<&'a str>,
    warnings: &'b mut Warnings,
}

/// What an operand of `&` applies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Functor<'a> {
    Symbol(&'a str),
    Variable(&'a str),
}

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    let mut reader = Reader {
        declared: FxHashSet::default(),
        has_structures: false,
        bound: Vec::new(),
        warnings,
    };
    for declaration in &texts.declarations {
        match declaration {
            Declaration::Let { name, .. } => _ = reader.declared.insert(&name.text),
            Declaration::Sort { sorts, parents, .. } => reader
                .declared
                .extend(sorts.iter().chain(parents).map(|sort| &*sort.text)),
            _ => {}
        }
        if let Some(meaning) = meaning_of(declaration) {
            meaning.walk(&mut |part| {
                reader.has_structures |= matches!(part.form, Form::Structure { .. })
            });
        }
    }
    for meaning in texts.declarations.iter().filter_map(meaning_of) {
        reader.read(meaning);
    }
}

impl<'a> Reader<'a, '_> {
    fn read(&mut self, meaning: &'a Meaning) {
        let parts: Vec<&Meaning> = match &meaning.form {
            Form::Name(_) | Form::Bottom => return,
            Form::Function { hides, parts } => return self.function(*hides, &parts[0], &parts[1]),
            Form::Unification(operands) => {
                self.unification(meaning, operands);
                operands.iter().collect()
            }
            Form::Ranked(parts) | Form::Disjunction(parts) | Form::Application(parts) => {
                parts.iter().collect()
            }
            Form::Check(parts) => parts.iter().collect(),
            Form::Structure { members, .. } => members.iter().map(|(_, value)| value).collect(),
            Form::List(elements) | Form::Set(elements) => {
                elements.iter().map(|element| &element.meaning).collect()
            }
        };
        for part in parts {
            deep(|| self.read(part));
        }
    }

    fn function(&mut self, hides: bool, pattern: &'a Meaning, body: &'a Meaning) {
        let outer = self.bound.len();
        match &pattern.form {
            Form::Name(name) if hides => self.bound.push(&name.text),
            Form::List(elements) => self.list_pattern(pattern, elements, body),
            _ => {}
        }
        deep(|| self.read(body));
        self.bound.truncate(outer);
    }

    fn is_symbol(&self, name: &Name) -> bool {
        let is_known = self.declared.contains(&*name.text) || self.bound.contains(&&*name.text);
        !name.is_variable() && !name.is_built_in() && !is_known
    }

    fn functor(&self, operand: &'a Meaning) -> Option<Functor<'a>> {
        let Form::Application(parts) = &operand.form else {
            return None;
        };
        let Some(name) = parts[0].as_name() else {
            return deep(|| self.functor(&parts[0]));
        };
        if self.bound.contains(&&*name.text) {
            Some(Functor::Variable(&name.text))
        } else {
            self.is_symbol(name).then_some(Functor::Symbol(&name.text))
        }
    }

    /// What a variable gives may be a structure, unless it meets a term or the grammar has none.
    fn unification(&mut self, whole: &Meaning, operands: &'a [Meaning]) {
        let functors: Vec<Functor<'_>> = operands
            .iter()
            .filter_map(|operand| self.functor(operand))
            .collect();
        let differ = functors.iter().any(|functor| *functor != functors[0]);
        let has_term = functors
            .iter()
            .any(|functor| matches!(functor, Functor::Symbol(_)));
        let on_parameters = |operand: &'a Meaning| match &operand.form {
            Form::Application(parts) => parts[1..]
                .iter()
                .map(|part| {
                    part.as_name()
                        .filter(|name| self.bound.contains(&&*name.text))
                        .map(|name| &name.text)
                })
                .collect(),
            _ => None::<Vec<_>>,
        };
        // As in `like(x, y) & like(y, x)`.
        let arguments: Vec<_> = operands.iter().filter_map(on_parameters).collect();
        let are_permuted = !self.has_structures
            && functors.len() > 1
            && arguments.iter().any(|own| *own != arguments[0]);
        if (differ && (has_term || !self.has_structures)) || are_permuted {
            self.warnings
                .add(Kind::Conjunction, whole.span, CONJUNCTION);
        }
    }

    /// A symbol in a pattern that is named like a variable, or that the body mentions too, was meant to bind.
    fn list_pattern(&mut self, pattern: &Meaning, elements: &[Element], body: &Meaning) {
        let names = elements
            .iter()
            .filter_map(|element| element.meaning.as_name());
        let symbols: Vec<&Name> = names
            .filter(|name| !name.quoted && self.is_symbol(name))
            .collect();
        let mut mentioned = FxHashSet::default();
        if !symbols.is_empty() {
            body.walk(&mut |part| mentioned.extend(part.as_name().map(|name| &name.text)));
        }
        let is_meant_to_bind = |name: &&Name| {
            let is_letter = name.text.len() == 1
                && !name.text.starts_with(|first: char| first.is_ascii_digit());
            mentioned.contains(&name.text) && (is_letter || symbols.len() == elements.len())
        };
        let meant: Vec<String> = symbols
            .iter()
            .copied()
            .filter(is_meant_to_bind)
            .map(|name| format!("`{}`", name.text))
            .collect();
        if !meant.is_empty() {
            let verb = if meant.len() == 1 {
                "matches only itself"
            } else {
                "match only themselves"
            };
            let message = format!(
                "inside a pattern {} {verb}; a variable there has a capital, as in `\\<X, Y>.`, and a formula after `:=` takes a pair apart with π1 and π2",
                listed(meant, "and")
            );
            self.warnings
                .add(Kind::ConstantPattern, pattern.span, message);
        }
    }
}
