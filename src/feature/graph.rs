//! Values at rest: compact copies that tables can hash and any number of heaps can read.

use std::hash::{Hash, Hasher};

use super::heap::{CONSTANT, HEADER};
use super::{Heap, Value};

/// In a header's place while a graph is being made: `01` and the node's address in the copy.
const COPIED: u32 = 0b01 << 30;

/// Most nodes have no more words than this. Copying so many, whatever the length, needs no loop.
const SHORT: usize = 8;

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
        // No copy is longer than the heap, so room is made once, with some to spare at the end.
        if copy.len() < self.cells.len() + SHORT + 1 {
            copy.resize(self.cells.len() + SHORT + 1, Value::NIL);
        }
        self.cells.extend([Value::NIL; SHORT]);
        let cells = &mut self.cells[..];
        copy[0] = root;
        let mut length = 1;
        let mut scanned = 0;
        let mut links = 0;
        while scanned < length {
            let mut word = copy[scanned];
            while word.0 < COPIED {
                let address = word.0 as usize;
                let header = cells[address];
                if header.0 < HEADER {
                    links += 1;
                    word = header;
                    continue;
                }
                let words = 1 + header.length();
                if words <= SHORT {
                    copy[length..length + SHORT].copy_from_slice(&cells[address..address + SHORT]);
                } else {
                    copy[length..length + words].copy_from_slice(&cells[address..address + words]);
                }
                self.trail.push((word.0, header));
                word = Value(COPIED | length as u32);
                cells[address] = word;
                length += words;
            }
            copy[scanned] = if word.0 < CONSTANT {
                Value(word.0 ^ COPIED)
            } else {
                word
            };
            scanned += 1;
        }
        self.undo(mark);
        self.count_words(links);
        self.work += length / 2;
        let graph = Graph(copy[..length].into());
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
