//! Where readings differ in scope: in the order in which phrases fill the gaps that were left for them.

use super::answer::Mention;
use super::locator::Locator;
use crate::base::sort::StableSort;
use crate::base::text::shorten;
use crate::prover::{Step, Tree};

/// A phrase that takes scope by `↓`, and the words that it takes it over.
#[derive(PartialEq, Eq)]
pub(super) struct Scope {
    taker: Mention,
    pub(super) over: Mention,
}

/// The scopes of a proof, each before those inside it.
pub(super) fn scopes(locator: &Locator<'_>, tree: &Tree) -> Vec<Scope> {
    let mut scopes = Vec::new();
    for visit in (0..=tree.root()).rev() {
        if let (Step::Down(..), Some([function, _])) =
            (tree.visits[visit].step, tree.application(visit))
        {
            scopes.push(Scope {
                taker: locator.words(tree, function),
                over: locator.words(tree, visit),
            });
        }
    }
    scopes.retain(|scope| !scope.taker.span.is_empty());
    // The sort is stable, so of those over the same words the outer stays first.
    scopes.stable_sort_by_key(|scope| {
        (
            scope.over.span.start,
            std::cmp::Reverse(scope.over.span.end),
        )
    });
    scopes
}

/// Such as `everyone > someone`. What a scope is over is added unless it is the whole of `words`.
pub(super) fn described(scopes: &[Scope], words: &Mention) -> String {
    let groups = scopes.chunk_by(|a, b| a.over == b.over).map(|group| {
        let takers: Vec<_> = group
            .iter()
            .map(|scope| shorten(&scope.taker.text, 40))
            .collect();
        let order = takers.join(" > ");
        if group[0].over == *words && group.len() > 1 {
            order
        } else {
            format!("{order} over {}", group[0].over)
        }
    });
    groups.collect::<Vec<_>>().join("; ")
}
