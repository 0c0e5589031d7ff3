//! A variable that is used once says nothing. It is a slip, or a symbol that needs its quotes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{Definitions, definitions, meaning_of, written};
use super::warnings::{Kind, Warnings, hint};
use crate::base::budget::deep;
use crate::grammar::Texts;
use crate::syntax::tree::{Category, CategoryForm, Declaration, Form, Meaning, Name};

/// The variable of a function whose body is being read.
struct Parameter<'a> {
    name: &'a Name,
    /// Where the body ends.
    end: u32,
    is_used: bool,
}

/// The uses of each capitalised name in one declaration.
#[derive(Default)]
struct Uses<'a> {
    /// Those that are plainly a variable's, written in the declaration itself.
    own: Vec<&'a Name>,
    /// Those as a label, as an argument of a `cat`, or in its body.
    other: FxHashSet<&'a str>,
    /// The `cat`s whose bodies have been read.
    expanded: FxHashSet<&'a str>,
}

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    let templates = texts
        .declarations
        .iter()
        .filter_map(|declaration| match declaration {
            Declaration::Let { name, .. } => Some(&*name.text),
            _ => None,
        });
    let templates = FxHashSet::from_iter(templates);
    let definitions = definitions(texts);
    let mut warn = |name: &Name, advice: &str| {
        // LFG and HPSG are written out with variables of their own, which stand nowhere in the text.
        let source = texts.sources[name.span.source as usize].text();
        let is_written = source[name.span.start as usize..name.span.end as usize] == *name.text;
        if is_written && !name.text.starts_with('_') {
            let message = format!("the variable `{}` is used once{advice}", name.text);
            warnings.add(Kind::VariableUsedOnce, name.span, message);
        }
    };
    for declaration in &texts.declarations {
        let mut uses = Uses::default();
        for category in written(declaration).map_or(Vec::new(), |written| written.categories) {
            uses.category(category, true, &definitions);
        }
        if let Some(meaning) = meaning_of(declaration) {
            uses.meaning(meaning, true);
            for name in ignored_parameters(meaning) {
                warn(name, "; write `_` to ignore an argument");
            }
        }
        for (name, advice) in uses.singletons(&templates) {
            warn(name, &advice);
        }
    }
}

impl<'a> Uses<'a> {
    /// The variables that are used once, each with what may have been meant.
    fn singletons(&self, templates: &FxHashSet<&str>) -> Vec<(&'a Name, String)> {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        self.own
            .iter()
            .for_each(|name| *counts.entry(&name.text).or_default() += 1);
        let is_single = |text: &str| {
            counts[text] == 1 && !self.other.contains(text) && !templates.contains(text)
        };
        let advice = |text: &str| match hint(
            text,
            counts.keys().take(100).filter(|other| other.len() > 2),
        ) {
            hint if hint.is_empty() => {
                format!("; write `_` for any value, or \"{text}\" for a symbol")
            }
            hint => hint,
        };
        self.own
            .iter()
            .filter(|name| is_single(&name.text))
            .map(|name| (*name, advice(&name.text)))
            .collect()
    }

    fn meaning(&mut self, meaning: &'a Meaning, is_own: bool) {
        meaning.walk(&mut |part| match &part.form {
            Form::Name(name) if name.is_variable() && is_own => self.own.push(name),
            Form::Name(name) if name.is_variable() => _ = self.other.insert(&name.text),
            // These have a scope, so they are checked apart.
            Form::Function { hides: true, parts } => self
                .other
                .extend(parts[0].as_name().map(|name| &*name.text)),
            Form::Structure { members, .. } => {
                self.other.extend(
                    members
                        .iter()
                        .flat_map(|(label, _)| label)
                        .map(|label| &*label.text),
                );
            }
            _ => {}
        });
    }

    /// `is_own` is false in the body of a `cat`.
    fn category(&mut self, category: &'a Category, is_own: bool, definitions: &Definitions<'a>) {
        let parts = match &category.form {
            CategoryForm::Named {
                name,
                arguments,
                features,
            } => {
                self.other.insert(&name.text);
                features
                    .iter()
                    .for_each(|features| self.meaning(features, is_own));
                if let Some((_, body)) = definitions.get(&*name.text)
                    && self.expanded.insert(&name.text)
                {
                    deep(|| self.category(body, false, definitions));
                }
                &arguments[..]
            }
            CategoryForm::Compound(compound) => compound.parts(),
            CategoryForm::Choice(alternatives) => alternatives,
        };
        parts
            .iter()
            .for_each(|part| deep(|| self.category(part, is_own, definitions)));
    }
}

/// The `x` of each `\x.` whose body does not mention it.
fn ignored_parameters(meaning: &Meaning) -> Vec<&Name> {
    // `open` holds the parameters of the functions around the part that is being read.
    let mut open = Vec::<Parameter<'_>>::new();
    let mut closed = Vec::new();
    let mut pattern_end = 0;
    meaning.walk(&mut |part| {
        while let Some(parameter) = open.pop_if(|parameter| parameter.end <= part.span.start) {
            closed.push(parameter);
        }
        let mut mention = |name: &Name| {
            if let Some(parameter) = open
                .iter_mut()
                .rfind(|parameter| name.is(&parameter.name.text))
            {
                parameter.is_used |= parameter.name.span != name.span;
            }
        };
        match &part.form {
            Form::Name(name) => mention(name),
            Form::Structure { members, .. } => members
                .iter()
                .flat_map(|(label, _)| label)
                .for_each(mention),
            // A function in a pattern binds its variable for the whole of the function around it.
            Form::Function { hides, parts } if part.span.start >= pattern_end => {
                pattern_end = parts[0].span.end;
                let name = parts[0]
                    .as_name()
                    .filter(|name| *hides && !name.quoted && !name.is_built_in());
                let end = part.span.end.max(parts[1].span.end);
                open.extend(name.map(|name| Parameter {
                    name,
                    end,
                    is_used: false,
                }));
            }
            _ => {}
        }
    });
    closed
        .iter()
        .chain(&open)
        .filter(|parameter| !parameter.is_used)
        .map(|parameter| parameter.name)
        .collect()
}
