//! The plain entries by their words.

use super::Entry;
use crate::base::text::fold_word;
use crate::category::stretches;
use crate::morphology::{Node, Trie};

#[derive(Debug)]
pub(crate) struct Words(Trie);

/// The words that begin with the characters read so far.
pub(crate) type Prefix = Node;

impl Words {
    /// A word with gaps is found by its first stretch that is not empty.
    pub(super) fn new(
        entries: &[Entry],
        has_gaps: impl Fn(&Entry) -> bool,
        has_exact_tokens: bool,
    ) -> Self {
        let mut characters = Vec::new();
        let mut starts = vec![0];
        for entry in entries {
            let text = if has_gaps(entry) {
                stretches(&entry.word)
                    .find(|text| !text.is_empty())
                    .unwrap_or_default()
            } else {
                &entry.word
            };
            let word = if has_exact_tokens {
                let tokens: Vec<&str> = text.split_whitespace().collect();
                tokens.join(" ").into()
            } else {
                fold_word(text)
            };
            characters.extend(word.chars().map(u32::from));
            starts.push(characters.len());
        }
        Words(Trie::new((0..entries.len() as u32).collect(), |entry| {
            &characters[starts[entry as usize]..starts[entry as usize + 1]]
        }))
    }

    pub(crate) fn root(&self) -> Prefix {
        Trie::ROOT
    }

    /// The prefix that is one character longer, if any word has it.
    pub(crate) fn read(&self, prefix: &Prefix, character: char) -> Option<Prefix> {
        self.0.child(*prefix, character.into())
    }

    /// The entries whose word is just this prefix.
    pub(crate) fn entries(&self, prefix: &Prefix) -> impl Iterator<Item = u32> {
        self.0.values(*prefix).iter().copied()
    }

    /// Whether a folded word is listed.
    pub(crate) fn has(&self, word: &str) -> bool {
        !self
            .0
            .get(&word.chars().map(u32::from).collect::<Vec<_>>())
            .is_empty()
    }
}
