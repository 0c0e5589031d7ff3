//! A quick check before unification (Kiefer, Krieger, Carroll and Malouf, *A Bag of Useful
//! Techniques for Efficient and Robust Parsing*). Most daughters that do not fit a rule differ from
//! it in a plain symbol near the top, and a few words of bits are enough to see that.

use std::cmp::Reverse;

use crate::base::sort::StableSort;
use crate::feature::{Graph, Heap, Value, View};

const WORDS: usize = 4;
/// How long a path may be, and how many paths there may be, and how many values of one are listed.
const DEPTH: usize = 3;
const PATHS: usize = 4_096;
const VALUES: usize = 64;
/// A path with more values is given this many of the low bits of their symbols.
const WIDE: u32 = 12;
/// Stands for any structure, which unifies with no plain symbol.
const STRUCTURE: Value = Value::UNSET;

/// The numbers of the values at some paths, and which bits of them are known. It fills one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct QuickCheckVector {
    bits: [u64; WORDS],
    known: [u64; WORDS],
}

impl QuickCheckVector {
    /// If so, the features cannot unify. If not, they may.
    #[inline]
    pub(super) fn excludes(&self, other: &QuickCheckVector) -> bool {
        let differs = |word: usize| {
            (self.bits[word] ^ other.bits[word]) & self.known[word] & other.known[word]
        };
        (0..WORDS).fold(0, |all, word| all | differs(word)) != 0
    }
}

#[derive(Default)]
struct Path {
    /// The labels that lead on from it, sorted, each with the longer path.
    longer: Vec<(Value, usize)>,
    values: Vec<Value>,
    uses: usize,
    /// Its bits; the mask is 0 if it has none.
    word: usize,
    shift: u32,
    mask: u64,
}

/// Gives bits to the paths that a grammar uses most. The first path is the empty one.
#[derive(Default)]
pub(super) struct QuickCheckPaths(Vec<Path>);

fn plain(view: View<'_>) -> Option<Value> {
    match view {
        View::Symbol(symbol) => Some(Value::constant(symbol)),
        View::Structure(..) => Some(STRUCTURE),
        _ => None,
    }
}

impl QuickCheckPaths {
    pub(super) fn new(features: &[Graph], heap: &mut Heap) -> Self {
        let mut check = QuickCheckPaths(vec![Path::default()]);
        for graph in features {
            heap.clear();
            let state = heap.thaw(graph);
            let mut rest = heap.children(state)[0];
            while let View::Cons(daughter, others) = heap.view(rest) {
                check.count_paths(heap, daughter, 0, DEPTH);
                rest = others;
            }
            check.count_paths(heap, rest, 0, DEPTH);
        }
        let mut paths: Vec<&mut Path> = check
            .0
            .iter_mut()
            .filter(|path| path.values.len() > 1)
            .collect();
        paths.stable_sort_by_key(|path| Reverse(path.uses));
        let mut used = [0; WORDS];
        for path in paths {
            let width = if path.values.len() == VALUES {
                WIDE
            } else {
                path.values.len().next_power_of_two().ilog2()
            };
            if let Some(word) = used.iter().position(|used| used + width <= u64::BITS) {
                (path.word, path.shift, path.mask) =
                    (word, used[word], ((1 << width) - 1) << used[word]);
                used[word] += width;
            }
        }
        check
    }

    fn count_paths(&mut self, heap: &Heap, value: Value, number: usize, depth: usize) {
        let view = heap.view(value);
        let path = &mut self.0[number];
        path.uses += 1;
        if let Some(value) =
            plain(view).filter(|value| !path.values.contains(value) && path.values.len() < VALUES)
        {
            path.values.push(value);
        }
        let (View::Structure(_, attributes), 1..) = (view, depth) else {
            return;
        };
        let mut at = 0;
        for [label, value] in attributes {
            let count = self.0.len();
            let longer = &mut self.0[number].longer;
            at += longer[at..]
                .iter()
                .take_while(|(other, _)| other < label)
                .count();
            let next = match longer.get(at) {
                Some((other, next)) if other == label => *next,
                _ if count == PATHS => continue,
                _ => {
                    longer.insert(at, (*label, count));
                    self.0.push(Path::default());
                    count
                }
            };
            self.count_paths(heap, *value, next, depth - 1);
        }
    }

    /// That of a constituent's features, or of the daughter that a rule wants next.
    pub(super) fn vector(&self, heap: &Heap, state: Value) -> QuickCheckVector {
        let mut vector = QuickCheckVector::default();
        let features = heap.children(state)[0];
        if let Some(root) = self.0.first() {
            let wanted = if let View::Cons(daughter, _) = heap.view(features) {
                daughter
            } else {
                features
            };
            self.fill(heap, wanted, root, &mut vector);
        }
        vector
    }

    fn fill(&self, heap: &Heap, value: Value, path: &Path, vector: &mut QuickCheckVector) {
        let view = heap.view(value);
        let number = |value: Value| match path.values.len() {
            VALUES => Some(value.as_number() as usize),
            _ => path.values.iter().position(|known| *known == value),
        };
        if let Some(number) = plain(view).and_then(number) {
            vector.bits[path.word] |= (number as u64) << path.shift & path.mask;
            vector.known[path.word] |= path.mask;
        }
        let View::Structure(_, attributes) = view else {
            return;
        };
        let mut longer = path.longer.iter().peekable();
        for [label, value] in attributes {
            while longer.next_if(|(other, _)| other < label).is_some() {}
            if let Some((_, next)) = longer.next_if(|(other, _)| other == label) {
                self.fill(heap, *value, &self.0[*next], vector);
            }
        }
    }
}
