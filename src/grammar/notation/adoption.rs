//! An entry or a rule with no meaning and no annotation is part of the c-structure if it shares a
//! category with one that is annotated.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::aliases::Aliases;
use crate::base::text::Problem;
use crate::grammar::extent::Extent;
use crate::syntax::notation::{Daughter, Notation};
use crate::syntax::tree::{Category, Declaration};

/// Moves such declarations to the notations.
pub(super) fn adopt(
    notations: &mut Vec<Notation>,
    declarations: &mut Vec<Declaration>,
    aliases: &Aliases,
    extent: &mut Extent,
) -> Result<(), Problem> {
    let names = |category: &Category| -> Vec<SmolStr> {
        aliases
            .alternatives(category)
            .iter()
            .filter_map(|category| aliases.basic(category))
            .collect()
    };
    let mut annotated = FxHashSet::default();
    let mut done = 0;
    while done < notations.len() {
        for notation in &mut notations[done..] {
            match notation {
                Notation::Entry(entry, _) => annotated.extend(
                    entry
                        .as_entry_mut()
                        .iter()
                        .flat_map(|(category, _)| names(category)),
                ),
                Notation::Empty { category, .. } => annotated.extend(names(category)),
                Notation::Rule {
                    mother, daughters, ..
                } => {
                    annotated.extend(
                        daughters
                            .iter()
                            .map(|daughter| &daughter.category)
                            .chain([&*mother])
                            .flat_map(names),
                    );
                }
                _ => {}
            }
        }
        done = notations.len();
        for declaration in declarations.iter() {
            if let Declaration::Rule {
                mother: category, ..
            }
            | Declaration::Entry { category, .. } = declaration
            {
                extent.add(aliases.alternatives(category).len(), category.span)?;
            }
        }
        let is_annotated =
            |category: &Category| names(category).iter().any(|name| annotated.contains(name));
        let joined = declarations.extract_if(.., |declaration| match declaration {
            Declaration::Rule {
                mother,
                daughters,
                sense,
            } => {
                sense.meaning.is_none()
                    && sense.formula.is_none()
                    && daughters.iter().chain([&*mother]).any(is_annotated)
            }
            other => other
                .as_entry_mut()
                .is_some_and(|(category, sense)| sense.meaning.is_none() && is_annotated(category)),
        });
        notations.extend(joined.map(|declaration| match declaration {
            Declaration::Rule {
                mother,
                daughters,
                sense,
            } => Notation::Rule {
                mother,
                daughters: daughters.into_iter().map(Daughter::head).collect(),
                cost: sense.cost,
            },
            entry => Notation::Entry(entry, Vec::new()),
        }));
    }
    Ok(())
}
