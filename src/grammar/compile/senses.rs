//! Gathers the `sense` declarations.

use rustc_hash::FxHashMap;

use super::problems::PROBLEMS;
use crate::base::text::Problem;
use crate::logic::{SenseId, Senses};
use crate::syntax::tree::{Name, SemanticDeclaration};

pub(super) fn senses(declarations: &[&SemanticDeclaration], problems: &mut Vec<Problem>) -> Senses {
    let mut senses = Senses::default();
    let mut ids: FxHashMap<&str, SenseId> = FxHashMap::default();
    for declaration in declarations {
        if let SemanticDeclaration::Sense {
            name, predicates, ..
        } = declaration
        {
            let id = *ids.entry(&name.text).or_insert_with(|| senses.new_sense());
            for predicate in predicates {
                senses.add_predicate(id, &predicate.text);
            }
        }
    }
    let mut id_of = |name: &Name| {
        let id = ids.get(&*name.text).copied();
        if id.is_none() && problems.len() < PROBLEMS {
            let message = format!("no `sense` declares `{}`", name.text);
            problems.push(name.span.problem(message));
        }
        id
    };
    for declaration in declarations {
        match declaration {
            SemanticDeclaration::Sense { name, parents, .. } => {
                let id = ids[&*name.text];
                for parent in parents.iter().filter_map(&mut id_of) {
                    senses.add_parent(id, parent);
                }
            }
            SemanticDeclaration::Opposites(first, second) => {
                if let (Some(first), Some(second)) = (id_of(first), id_of(second)) {
                    senses.add_opposites(first, second);
                }
            }
            SemanticDeclaration::SenseSuffixes(suffixes) => {
                for suffix in suffixes {
                    senses.add_suffix(&suffix.text);
                }
            }
            _ => {}
        }
    }
    senses
}
