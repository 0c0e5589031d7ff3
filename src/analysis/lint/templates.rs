//! A template that is called with an argument missing. A template is a function, so such a call is
//! no error, and may be meant. It is reported where the rest of the grammar shows that it is not.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::arity::Leftover;
use super::declarations::meaning_of;
use super::warnings::{Kind, Warnings};
use crate::analysis::counted;
use crate::base::text::Span;
use crate::category::Category;
use crate::grammar::Texts;
use crate::syntax::tree::{Declaration, Form, Meaning};

/// An entry or a rule, and what its meaning is once it has had its arguments.
pub(super) struct Entry<'a> {
    /// With the number of its features. For a rule, its mother.
    pub(super) category: (Category, u32),
    pub(super) meaning: &'a Meaning,
    pub(super) leftover: Leftover,
}

struct Template<'a> {
    /// The patterns of the functions that it begins with.
    parameters: Vec<&'a Meaning>,
    /// By a number of arguments, how many calls give it that many.
    calls: BTreeMap<usize, usize>,
}

type Templates<'a> = FxHashMap<&'a str, Template<'a>>;

pub(super) fn check(texts: &Texts, entries: &[Entry<'_>], warnings: &mut Warnings) {
    let templates = templates(texts);
    let mut suspects = odd_entries(entries);
    for declaration in &texts.declarations {
        let Some(meaning) = meaning_of(declaration) else {
            continue;
        };
        let (parameters, body) = function_parts(meaning);
        if matches!(declaration, Declaration::Let { .. })
            && !parameters.is_empty()
            && is_only_short_call(body, &templates)
        {
            suspects.push(body);
        }
        meaning.walk(&mut |part| {
            let Form::Structure { members, .. } = &part.form else {
                return;
            };
            for (label, value) in members {
                // Only a structure can be spliced into one, but an attribute may hold a function.
                if label.is_none() || is_only_short_call(value, &templates) {
                    suspects.push(value);
                }
            }
        });
    }
    for meaning in suspects {
        if let Some((name, given)) = call(meaning)
            && let Some(lacking) = templates
                .get(name)
                .and_then(|template| template.parameters.get(given))
        {
            let given = counted(given, "argument");
            let lacking = text(texts, lacking.span);
            let message =
                format!("`{name}` is given {given} here, which leaves it waiting for `{lacking}`");
            warnings.add(Kind::MissingArgument, meaning.span, message);
        }
    }
}

/// How many meanings are left as functions, and how many are not.
#[derive(Clone, Copy, Default)]
struct Tally {
    functions: usize,
    values: usize,
}

impl Tally {
    fn add(&mut self, leftover: Leftover) {
        match leftover {
            Leftover::Function => self.functions += 1,
            Leftover::Value => self.values += 1,
            Leftover::Unknown => {}
        }
    }

    fn has_few_functions(self) -> bool {
        self.values > 0 && (self.functions == 1 || 3 * self.functions <= self.values)
    }
}

/// The meanings that are left as functions, unlike the others of their category or, if there are
/// none, unlike the others that call their template.
fn odd_entries<'a>(entries: &[Entry<'a>]) -> Vec<&'a Meaning> {
    let template = |entry: &Entry<'a>| call(entry.meaning).map(|(name, _)| name);
    let mut by_category: FxHashMap<(Category, u32), Tally> = FxHashMap::default();
    let mut by_template: FxHashMap<Option<&str>, Tally> = FxHashMap::default();
    for entry in entries {
        by_category
            .entry(entry.category)
            .or_default()
            .add(entry.leftover);
        by_template
            .entry(template(entry))
            .or_default()
            .add(entry.leftover);
    }
    let is_odd = |entry: &&Entry<'a>| {
        entry.leftover == Leftover::Function
            && match by_category[&entry.category] {
                Tally {
                    functions: 1,
                    values: 0,
                } => matches!(
                    by_template[&template(entry)],
                    Tally {
                        functions: 1,
                        values: 1..
                    }
                ),
                tally => tally.has_few_functions(),
            }
    };
    entries
        .iter()
        .filter(is_odd)
        .map(|entry| entry.meaning)
        .collect()
}

/// Whether a meaning calls a template to which several other calls, and all of them, give more.
fn is_only_short_call(meaning: &Meaning, templates: &Templates<'_>) -> bool {
    let Some((name, given)) = call(meaning) else {
        return false;
    };
    templates.get(name).is_some_and(|template| {
        let total: usize = template.calls.values().sum();
        let as_short: usize = template.calls.range(..=given).map(|(_, count)| count).sum();
        // A template may end in a pattern for what the word is applied to, and be called with or without that.
        let lacks_a_name = template
            .parameters
            .get(given)
            .is_some_and(|parameter| parameter.as_name().is_some());
        lacks_a_name && as_short == 1 && total > 2
    })
}

fn templates(texts: &Texts) -> Templates<'_> {
    let mut templates = Templates::default();
    for declaration in &texts.declarations {
        if let Declaration::Let { name, meaning } = declaration {
            let (parameters, _) = function_parts(meaning);
            templates.insert(
                &name.text,
                Template {
                    parameters,
                    calls: BTreeMap::new(),
                },
            );
        }
    }
    for meaning in texts.declarations.iter().filter_map(meaning_of) {
        meaning.walk(&mut |part| {
            if let Some((name, given)) = call(part)
                && let Some(template) = templates.get_mut(name)
            {
                *template.calls.entry(given).or_default() += 1;
            }
        });
    }
    templates
}

/// The patterns of the functions that a meaning begins with, and the body of the last.
fn function_parts(mut meaning: &Meaning) -> (Vec<&Meaning>, &Meaning) {
    let mut parameters = Vec::new();
    while let Form::Function { parts, .. } = &meaning.form {
        parameters.push(&parts[0]);
        meaning = &parts[1];
    }
    (parameters, meaning)
}

/// The name that a meaning applies, and to how many arguments.
fn call(mut meaning: &Meaning) -> Option<(&str, usize)> {
    let mut given = 0;
    while let Form::Application(parts) = &meaning.form {
        given += parts.len() - 1;
        meaning = &parts[0];
    }
    let name = meaning.as_name().filter(|name| !name.quoted && given > 0)?;
    Some((&name.text, given))
}

fn text(texts: &Texts, span: Span) -> String {
    let source = texts.sources[span.source as usize].text();
    let written = source
        .get(span.start as usize..span.end as usize)
        .unwrap_or_default();
    crate::base::text::shorten(written, 40).into_owned()
}
