//! A variable that is used once says nothing. It is a slip, or a symbol that needs its quotes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Warnings, hint, meaning_of, written};
use crate::budget::deep;
use crate::grammar::Texts;
use crate::syntax::tree::{Category, CategoryForm, Declaration, Form, Meaning, Name};

struct Names<'a> {
    templates: FxHashSet<&'a str>,
    definitions: FxHashMap<&'a str, (&'a [Name], &'a Category)>,
}

/// The uses of each capitalised name in one declaration.
#[derive(Default)]
struct Uses<'a> {
    /// Those that are plainly a variable's, written in the declaration itself.
    own: Vec<&'a Name>,
    /// Those as a label, as an argument of a `cat`, or in its body.
    other: FxHashSet<&'a str>,
    expanded: FxHashSet<&'a str>,
}

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    let mut names = Names { templates: FxHashSet::default(), definitions: FxHashMap::default() };
    for declaration in &texts.declarations {
        match declaration {
            Declaration::Let { name, .. } => _ = names.templates.insert(&name.text),
            Declaration::Cat { name, parameters, category } => {
                names.definitions.insert(&name.text, (parameters, category));
            }
            _ => {}
        }
    }
    for declaration in &texts.declarations {
        let mut uses = Uses::default();
        for category in written(declaration).map_or(Vec::new(), |written| written.categories) {
            uses.category(category, None, &names);
        }
        if let Some(meaning) = meaning_of(declaration) {
            uses.meaning(meaning, true);
            ignored_parameters(meaning, &mut Vec::new(), warnings);
        }
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        uses.own.iter().for_each(|name| *counts.entry(&name.text).or_default() += 1);
        for name in uses.own.iter().filter(|name| counts[&*name.text] == 1 && !name.text.starts_with('_')) {
            let text = &*name.text;
            if !uses.other.contains(text) && !names.templates.contains(text) {
                let advice = match hint(text, counts.keys().take(100).filter(|other| other.len() > 2)) {
                    hint if hint.is_empty() => {
                        format!("; write `_` for any value, or \"{text}\" for a symbol")
                    }
                    hint => hint,
                };
                warnings.add(
                    Kind::VariableUsedOnce,
                    name.span,
                    format!("the variable `{text}` is used once{advice}"),
                );
            }
        }
    }
}

impl<'a> Uses<'a> {
    fn meaning(&mut self, meaning: &'a Meaning, is_own: bool) {
        meaning.walk(&mut |part| match &part.form {
            Form::Name(name) if name.is_variable() && is_own => self.own.push(name),
            Form::Name(name) if name.is_variable() => _ = self.other.insert(&name.text),
            // These have a scope, so they are checked apart.
            Form::Function { hides: true, parts } => {
                self.other.extend(parts[0].as_name().map(|name| &*name.text))
            }
            Form::Structure { members, .. } => {
                self.other.extend(members.iter().flat_map(|(label, _)| label).map(|label| &*label.text));
            }
            _ => {}
        });
    }

    /// `within` is the `cat` whose body this is.
    fn category(&mut self, category: &'a Category, within: Option<&'a str>, names: &Names<'a>) {
        deep(|| match &category.form {
            CategoryForm::Named { name, arguments, features } => {
                self.other.insert(&name.text);
                features.iter().for_each(|features| self.meaning(features, within.is_none()));
                arguments.iter().for_each(|argument| self.category(argument, within, names));
                if let Some((_, body)) = names.definitions.get(&*name.text)
                    && self.expanded.insert(&name.text)
                {
                    self.category(body, Some(&name.text), names);
                }
            }
            CategoryForm::Binary(_, sides) => {
                sides.iter().for_each(|side| self.category(side, within, names))
            }
            CategoryForm::Choice(parts) => parts.iter().for_each(|part| self.category(part, within, names)),
        });
    }
}

/// Finds each `\x.` whose body does not mention `x`. `open` holds the functions around the place.
fn ignored_parameters<'a>(
    meaning: &'a Meaning,
    open: &mut Vec<(&'a Name, u32, bool)>,
    warnings: &mut Warnings,
) {
    let mut close = |open: &mut Vec<(&Name, u32, bool)>, at: u32| {
        while let Some((name, _, is_used)) = open.pop_if(|(_, end, _)| *end <= at) {
            if !is_used && !name.text.starts_with('_') {
                let message =
                    format!("the variable `{}` is used once; write `_` to ignore an argument", name.text);
                warnings.add(Kind::VariableUsedOnce, name.span, message);
            }
        }
    };
    let mut pattern_end = 0;
    meaning.walk(&mut |part| {
        close(open, part.span.start);
        let mut mention = |name: &Name| {
            let binder = open.iter_mut().rfind(|(binder, ..)| name.is(&binder.text));
            binder.into_iter().for_each(|(binder, _, is_used)| *is_used |= binder.span != name.span);
        };
        match &part.form {
            Form::Name(name) => mention(name),
            Form::Structure { members, .. } => members.iter().flat_map(|(label, _)| label).for_each(mention),
            // A function in a pattern binds its variable for the whole of the function around it.
            Form::Function { hides, parts } if part.span.start >= pattern_end => {
                pattern_end = parts[0].span.end;
                let name = parts[0].as_name().filter(|name| *hides && !name.quoted && !name.is_built_in());
                open.extend(name.map(|name| (name, part.span.end.max(parts[1].span.end), false)));
            }
            _ => {}
        }
    });
    close(open, u32::MAX);
}
