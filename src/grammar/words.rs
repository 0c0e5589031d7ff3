//! The entries by their words. The words are sorted, so those with a common beginning stand
//! together and the list can be walked like a trie.

use std::ops::Range;

use smol_str::SmolStr;

use super::Entry;
use crate::text::fold_word;

#[derive(Debug)]
pub(crate) struct Words(Vec<(SmolStr, u32)>);

/// The words that begin with the characters read so far.
#[derive(Clone, Debug)]
pub(crate) struct Prefix {
    words: Range<usize>,
    bytes: usize,
}

impl Words {
    pub(super) fn new(entries: &[Entry]) -> Self {
        let mut words: Vec<_> =
            entries.iter().map(|entry| SmolStr::from(fold_word(&entry.word))).zip(0..).collect();
        words.sort_unstable();
        Words(words)
    }

    pub(crate) fn root(&self) -> Prefix {
        Prefix { words: 0..self.0.len(), bytes: 0 }
    }

    /// The prefix that is one character longer, if any word has it.
    pub(crate) fn read(&self, prefix: &Prefix, character: char) -> Option<Prefix> {
        let words = &self.0[prefix.words.clone()];
        let next = |(word, _): &(SmolStr, u32)| word[prefix.bytes..].chars().next();
        let start = prefix.words.start + words.partition_point(|word| next(word) < Some(character));
        let end = prefix.words.start + words.partition_point(|word| next(word) <= Some(character));
        (start < end).then(|| Prefix { words: start..end, bytes: prefix.bytes + character.len_utf8() })
    }

    /// The entries whose word is just this prefix.
    pub(crate) fn entries(&self, prefix: &Prefix) -> impl Iterator<Item = u32> {
        self.0[prefix.words.clone()]
            .iter()
            .take_while(|(word, _)| word.len() == prefix.bytes)
            .map(|(_, entry)| *entry)
    }
}
