//! An immutable trie in flat arrays, numbered breadth first so that siblings are adjacent.

use std::collections::VecDeque;

use super::sounds::Letter;
use crate::base::id::id;

id! {
    pub(crate) struct Node(u32);
}

#[derive(Debug)]
pub(crate) struct Trie {
    /// The letter that leads to each node.
    labels: Vec<Letter>,
    /// Each node's first child and first value; the next node's are where they end.
    firsts: Vec<(Node, u32)>,
    values: Vec<u32>,
}

impl Trie {
    pub(crate) const ROOT: Node = Node(0);

    /// Files each value under its key. Values of one key keep their order.
    pub(crate) fn new<'a>(values: Vec<u32>, key: impl Fn(u32) -> &'a [Letter]) -> Self {
        // The first letters settle most comparisons, without a look at the keys themselves.
        let start = |value| [0, 1, 2].map(|at| key(value).get(at).copied().unwrap_or(0));
        let mut sorted: Vec<([Letter; 3], u32)> =
            values.iter().map(|&value| (start(value), value)).collect();
        sorted.sort_by(|one, other| {
            one.0
                .cmp(&other.0)
                .then_with(|| key(one.1).cmp(key(other.1)))
        });
        let values: Vec<u32> = sorted.into_iter().map(|(_, value)| value).collect();
        let mut trie = Self {
            labels: vec![0],
            firsts: Vec::new(),
            values: Vec::with_capacity(values.len()),
        };
        let mut waiting = VecDeque::from([(&values[..], 0)]);
        while let Some((below, depth)) = waiting.pop_front() {
            trie.firsts
                .push((Node::new(trie.labels.len()), trie.values.len() as u32));
            for group in below.chunk_by(|&a, &b| key(a).get(depth) == key(b).get(depth)) {
                match key(group[0]).get(depth) {
                    None => trie.values.extend(group),
                    Some(&letter) => {
                        trie.labels.push(letter);
                        waiting.push_back((group, depth + 1));
                    }
                }
            }
        }
        trie.firsts
            .push((Node::new(trie.labels.len()), trie.values.len() as u32));
        trie
    }

    /// The letters that lead on from `node`, sorted.
    #[inline]
    fn letters(&self, node: Node) -> &[Letter] {
        &self.labels[self.firsts[node.index()].0.index()..self.firsts[node.index() + 1].0.index()]
    }

    pub(crate) fn children(&self, node: Node) -> impl Iterator<Item = (Letter, Node)> {
        self.letters(node)
            .iter()
            .copied()
            .zip((self.firsts[node.index()].0.0..).map(Node))
    }

    #[inline]
    pub(crate) fn child(&self, node: Node, letter: Letter) -> Option<Node> {
        let index = self.letters(node).binary_search(&letter).ok()?;
        Some(Node::new(self.firsts[node.index()].0.index() + index))
    }

    #[inline]
    pub(crate) fn values(&self, node: Node) -> &[u32] {
        &self.values[self.firsts[node.index()].1 as usize..self.firsts[node.index() + 1].1 as usize]
    }

    pub(crate) fn get(&self, key: &[Letter]) -> &[u32] {
        let node = key
            .iter()
            .try_fold(Self::ROOT, |node, &letter| self.child(node, letter));
        node.map_or(&[], |node| self.values(node))
    }
}
