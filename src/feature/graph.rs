//! Values at rest: compact copies that tables can hash and any number of heaps can read.

use std::hash::{Hash, Hasher};

use super::heap::{CONSTANT, HEADER};
use super::{Heap, Value};

/// In a header's place while a graph is being made: `01` and the node's address in the copy.
const COPIED: u32 = 0b01 << 30;

/// A value with all that it reaches: its root word, then its nodes, breadth first. So two values
/// of the same shape and sharing give equal graphs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Graph(Box<[Value]>);

impl Graph {
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Graph>() + size_of_val(&*self.0)
    }
}

impl Hash for Graph {
    /// Two words at a time, since each waits for the one before.
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let (pairs, last) = self.0.as_chunks();
        pairs
            .iter()
            .for_each(|[low, high]| hasher.write_u64(u64::from(high.0) << 32 | u64::from(low.0)));
        last.hash(hasher);
    }
}

impl Heap {
    /// Copies a value out, by Cheney's algorithm.
    pub(crate) fn freeze(&mut self, root: Value) -> Graph {
        let mark = self.mark();
        let mut copy = std::mem::take(&mut self.copy);
        copy.clear();
        copy.push(root);
        let mut scanned = 0;
        while scanned < copy.len() {
            let mut word = copy[scanned];
            while word.0 < COPIED {
                let header = self.cells[word.0 as usize];
                if header.0 < HEADER {
                    self.count_words(1);
                    word = header;
                    continue;
                }
                let address = word.0 as usize;
                let moved = Value(COPIED | copy.len() as u32);
                copy.extend_from_slice(&self.cells[address..=address + header.length()]);
                self.forward(word, moved);
                word = moved;
            }
            copy[scanned] = if word.0 < CONSTANT {
                Value(word.0 ^ COPIED)
            } else {
                word
            };
            scanned += 1;
        }
        self.undo(mark);
        self.work += copy.len() / 2;
        let graph = Graph(copy[..].into());
        self.copy = copy;
        graph
    }

    /// Copies a value in, with fresh variables.
    pub(crate) fn thaw(&mut self, graph: &Graph) -> Value {
        let base = self.cells.len() as u32;
        let moved = |word: &Value| Value(word.0 + if word.is_node() { base } else { 0 });
        self.cells.extend(graph.0.iter().map(moved));
        self.work += graph.0.len() / 16;
        self.cells[base as usize]
    }

    /// A copy that shares nothing with the value.
    pub(crate) fn duplicate(&mut self, value: Value) -> Value {
        let graph = self.freeze(value);
        self.thaw(&graph)
    }
}
