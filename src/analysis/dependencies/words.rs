//! From the tree over the leaves of a proof to one over its written words.

use std::ops::Range;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::tree::{Tree, tree};
use crate::proof::Proof;
use crate::proof::StepNumber;

/// The relation of a word that only fills a gap.
const UNSPECIFIED: SmolStr = SmolStr::new_inline("dep");

/// A stem and its suffixes.
pub(crate) struct Word<'a> {
    /// Their steps in the proof.
    pub(crate) morphemes: Vec<StepNumber>,
    /// The first of them that has a tag, or else the first.
    pub(crate) stem: StepNumber,
    pub(crate) tag: Option<&'a str>,
    /// Its code points: one span, unless it has gaps.
    pub(crate) spans: Vec<Range<usize>>,
    /// The word that it depends on, and how. The root has none.
    pub(crate) head: Option<(usize, SmolStr)>,
}

/// The written words of a proof in the order in which they begin, each with its head.
pub(crate) fn words(proof: &Proof) -> Vec<Word<'_>> {
    let tree = tree(proof);
    let checked = proof.checked();
    let suffixes: FxHashSet<StepNumber> = proof.suffixes().collect();
    let mut words: Vec<Word<'_>> = Vec::new();
    // By step, the word that a leaf is part of.
    let mut owners: Vec<Option<usize>> = vec![None; tree.tags.len()];
    let mut previous: Option<usize> = None;
    for &(step, edge) in &checked.path {
        let span = checked.lattice.edges[edge as usize].span.clone();
        let tag = tree.tags[step.index()];
        let joins = |word: &usize| {
            suffixes.contains(&step) || words[*word].spans.iter().all(Range::is_empty)
        };
        let owner = if let Some(owner) = owners[step.index()] {
            words[owner].spans.push(span);
            owner
        } else if let Some(owner) = previous.filter(joins) {
            words[owner].append(step, tag, span.end);
            owner
        } else {
            words.push(Word {
                morphemes: vec![step],
                stem: step,
                tag,
                spans: vec![span],
                head: None,
            });
            words.len() - 1
        };
        owners[step.index()] = Some(owner);
        previous = Some(owner);
    }
    attach(&mut words, owners, &tree);
    words
}

impl<'a> Word<'a> {
    /// Adds a morpheme that ends at a code point.
    fn append(&mut self, step: StepNumber, tag: Option<&'a str>, end: usize) {
        self.morphemes.push(step);
        if self.tag.is_none() && tag.is_some() {
            self.stem = step;
            self.tag = tag;
        }
        if let Some(last) = self.spans.last_mut() {
            last.end = last.end.max(end);
        }
    }
}

/// Gives each word but the root its head. `owners` has, by step, the word that it is part of.
fn attach(words: &mut [Word<'_>], mut owners: Vec<Option<usize>>, tree: &Tree<'_>) {
    let mut downwards = vec![tree.root.index()];
    let mut done = 0;
    while let Some(leaf) = downwards.get(done) {
        downwards.extend(
            tree.dependents[*leaf]
                .iter()
                .map(|(dependent, _)| dependent.index()),
        );
        done += 1;
    }
    // A gap belongs to what fills it; if nothing does, its first dependent moves up into it.
    for leaf in downwards.iter().rev() {
        let dependents = &tree.dependents[*leaf];
        let fillers = dependents.iter().filter(|(_, relation)| relation.is_none());
        let mut heirs = fillers
            .chain(dependents)
            .filter_map(|(heir, _)| owners[heir.index()]);
        owners[*leaf] = owners[*leaf].or_else(|| heirs.next());
    }
    // A word hangs where its highest part does, so there can be no cycle.
    let root = owners[tree.root.index()];
    for leaf in downwards {
        for (dependent, relation) in &tree.dependents[leaf] {
            if let (Some(word), Some(head)) = (owners[dependent.index()], owners[leaf])
                && Some(word) != root
            {
                words[word]
                    .head
                    .get_or_insert((head, relation.clone().unwrap_or(UNSPECIFIED)));
            }
        }
    }
}
