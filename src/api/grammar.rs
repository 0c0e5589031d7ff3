//! What can be asked of a grammar itself: its files, its words, and for editors its names.

use std::collections::BTreeSet;

pub use crate::analysis::index::{Cursor, Index, NameKind, Occurrence, OutlineEntry};
use crate::base::sort::CollectOrdered;
use crate::base::text::Error;
use crate::grammar::{Grammar, Loader, bundled};
use crate::lattice::boundary::may_fall_between;

/// How many characters at the end of a text may be the beginning of a word.
const REACH: usize = 32;

/// One of the texts that a grammar is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceFile {
    /// What messages call it, and what [`Loader::replace`] takes.
    pub name: String,
    /// Its text, decoded.
    pub text: String,
}

impl Loader {
    /// The texts that would be compiled, with all that they include. Mistakes in them are passed over.
    pub fn files(&self) -> Result<Vec<SourceFile>, Error> {
        let sources = self.clone().without_goal().read()?.sources;
        let files = sources.into_iter().map(|source| SourceFile {
            text: source.whole().to_owned(),
            name: source.name,
        });
        Ok(files.collect())
    }

    /// Whether every file and the goal can be found and parsed. This does not compile them.
    pub fn is_well_formed(&self) -> Result<bool, Error> {
        Ok(self.read()?.problems.is_empty())
    }
}

impl Grammar {
    /// The files of the bundled grammars, each as its path, such as `english/main.tacg`, and its text.
    pub fn bundled_files() -> impl Iterator<Item = (&'static str, &'static str)> {
        bundled::files()
    }

    /// The name and the text of each file that it was compiled from.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let sources = self.tables.sources.iter();
        sources.map(|source| (&*source.name, source.whole()))
    }

    /// Their names alone.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.files().map(|(name, _)| name)
    }

    /// The word of each entry. A word with several entries comes several times.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.tables.entries.iter().map(|entry| &*entry.word)
    }

    /// How many rules it has, with its notations written out.
    pub fn rule_count(&self) -> usize {
        self.tables.rules.all.len()
    }

    /// The declarations of the morphemes that a word can be cut into, each after its place.
    pub fn entries(&self, word: &str) -> Vec<String> {
        crate::analysis::entries(self, word)
    }

    /// The byte at which the last word of a text starts, and the listed words that begin like it,
    /// sorted. Without spaces to go by, the last word is the longest ending that begins a word.
    pub fn complete(&self, text: &str) -> (usize, Vec<&str>) {
        let characters: Vec<(usize, char)> = text.char_indices().collect();
        for index in characters.len().saturating_sub(REACH)..characters.len() {
            let (start, first) = characters[index];
            if index == 0 || may_fall_between(characters[index - 1].1, first) {
                let begun = self.words().filter(|word| word.starts_with(&text[start..]));
                let words: BTreeSet<&str> = begun.collect_ordered();
                if !words.is_empty() {
                    return (start, words.into_iter().collect());
                }
            }
        }
        (text.len(), Vec::new())
    }
}
