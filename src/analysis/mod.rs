//! What is read off a sentence or a grammar. It has no prover or evaluator of its
//! own: it puts further questions to the ordinary ones, each within a budget.

pub(crate) mod cases;
pub(crate) mod composition;
pub(crate) mod dependencies;
pub mod explain;
pub(crate) mod index;
pub mod lint;
pub(crate) mod reasoning;
pub(crate) mod suite;
pub(crate) mod verify;
pub(crate) mod written;

use crate::category::{Category, Shape};
use crate::grammar::Tables;
pub(crate) use explain::{entries, explain};

/// `1 proof`, `2 proofs`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Whether a category is one that a notation made up, so that its name means nothing to the writer.
fn is_made_up(grammar: &Tables, category: Category) -> bool {
    let Shape::Basic(name) = grammar.categories.shape(category) else {
        return false;
    };
    let name = grammar.vocabulary.text(*name);
    !name.is_ascii()
        && !grammar
            .sources
            .iter()
            .any(|source| source.text().contains(&*name))
}

/// `a`, `a or b`, `a, b or c`
pub(crate) fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
