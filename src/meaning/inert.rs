//! Attributes that only record how a value was made, such as a sign's daughters. They keep every
//! parse of a phrase apart, so that a sentence which fails above it would fail once for each.
//! Comparing values without them finds that out in one go.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::feature::{Graph, Heap, Symbol, Value, View};

/// A key that is equal for values that differ only under the inert attributes.
pub(super) fn without_inert(graph: &Graph, inert: &[SmolStr], heap: &mut Heap) -> Graph {
    let root = heap.thaw(graph);
    let inert = inert.iter().filter_map(|label| heap.vocabulary.find(label));
    let inert: Vec<Symbol> = inert.collect();
    let mut seen = FxHashSet::default();
    let mut agenda = vec![root];
    while let Some(value) = agenda.pop() {
        if !value.is_node() || !seen.insert(value) {
            continue;
        }
        for label in &inert {
            if let View::Structure(_, attributes) = heap.view(value)
                && let Ok(at) = attributes.binary_search_by_key(label, |[own, _]| own.as_symbol())
            {
                heap.replace_child(value, 2 * at + 2, Value::NIL);
            }
        }
        agenda.extend(heap.children(value));
    }
    heap.work += seen.len() * (1 + inert.len() / 8);
    heap.freeze(root)
}
