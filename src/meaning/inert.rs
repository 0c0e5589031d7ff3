//! Attributes that only record how a value was made, such as a sign's daughters. They keep every
//! parse of a phrase apart, so that a sentence which fails above it would fail once for each.
//! Comparing values without them finds that out in one go.

use rustc_hash::FxHashSet;

use super::machine::Machine;
use crate::feature::{Graph, Script, Symbol, Value, View};

impl Machine<'_> {
    /// A key that is equal for values that differ only under inert attributes.
    pub(super) fn without_inert(&mut self, graph: &Graph) -> Graph {
        self.begin(Script::new());
        let root = self.heap.thaw(graph);
        let inert = self
            .grammar
            .program
            .inert
            .iter()
            .filter_map(|label| self.heap.vocabulary.find(label));
        let inert: Vec<Symbol> = inert.collect();
        let (mut seen, mut agenda) = (FxHashSet::default(), vec![root]);
        while let Some(value) = agenda.pop() {
            if !value.is_node() || !seen.insert(value) {
                continue;
            }
            for label in &inert {
                if let View::Structure(_, attributes) = self.heap.view(value)
                    && let Some(at) = attributes
                        .iter()
                        .position(|[own, _]| own.as_symbol() == *label)
                {
                    self.heap.replace_child(value, 2 * at + 2, Value::NIL);
                }
            }
            agenda.extend(self.heap.children(value));
        }
        self.heap.work += seen.len();
        self.heap.freeze(root)
    }
}
