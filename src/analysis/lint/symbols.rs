//! A basic category whose name holds a logician's symbol, such as `s↑np` in a file without
//! `logic displacement`, or `np•np`. It is one name, though its writer meant a connective.

use rustc_hash::FxHashSet;

use super::declarations::{definitions, written};
use super::warnings::{Kind, Warnings};
use crate::base::sort::StableSort;
use crate::grammar::Texts;
use crate::syntax::advice_on_name;
use crate::syntax::tree::{CategoryForm, Declaration};

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    let definitions = definitions(texts);
    let mut categories = Vec::from_iter(texts.starts.iter().map(|(_, start)| start));
    for declaration in &texts.declarations {
        match declaration {
            Declaration::Cat { category, .. } => categories.push(category),
            _ => categories.extend(
                written(declaration)
                    .into_iter()
                    .flat_map(|written| written.categories),
            ),
        }
    }
    categories.stable_sort_by_key(|category| std::cmp::Reverse(category.span));
    let mut reported = FxHashSet::default();
    while let Some(category) = categories.pop() {
        let parts = match &category.form {
            CategoryForm::Compound(compound) => compound.parts(),
            CategoryForm::Choice(alternatives) => alternatives,
            CategoryForm::Named {
                name, arguments, ..
            } => {
                // A notation makes up names of its own, which stand nowhere in the text.
                let source = texts.sources[name.span.source as usize].text();
                let is_written = source.get(name.span.start as usize..name.span.end as usize)
                    == Some(&*name.text);
                if is_written
                    && !definitions.contains_key(&*name.text)
                    && let Some(advice) = advice_on_name(&name.text)
                    && reported.insert(&name.text)
                {
                    warnings.add(Kind::SymbolInName, name.span, advice);
                }
                arguments
            }
        };
        categories.extend(parts.iter().rev());
    }
}
