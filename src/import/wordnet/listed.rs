//! What the bundled grammar lists already, so that the import adds only what it lacks.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::grammar::Grammar;

/// An entry, as it is written.
struct Written<'a> {
    category: &'a str,
    meaning: &'a str,
}

pub(super) struct Listed<'a> {
    words: FxHashMap<&'a str, Vec<Written<'a>>>,
    /// The stems that have an `irregular` declaration.
    irregular: BTreeSet<&'a str>,
}

impl<'a> Listed<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let tables = &grammar.tables;
        let mut words: FxHashMap<&str, Vec<Written<'_>>> = FxHashMap::default();
        for entry in &tables.entries {
            let span = tables.lexemes[entry.lexeme].span;
            let text = tables.sources[span.source as usize].text();
            let (before, after) = text.split_at(span.end as usize);
            let meaning = after.trim_start_matches([' ', '\n', '=']);
            words.entry(&entry.word).or_default().push(Written {
                category: &before[span.start as usize..],
                meaning: meaning.lines().next().unwrap_or(meaning),
            });
        }
        let lines = tables
            .sources
            .iter()
            .flat_map(|source| source.text().lines());
        let irregular = lines.filter_map(|line| line.strip_prefix("irregular ")?.split(':').next());
        Listed {
            words,
            irregular: irregular.collect(),
        }
    }

    fn entries(&self, word: &str) -> &[Written<'a>] {
        self.words.get(word).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        self.words.contains_key(word)
    }

    /// Whether the word has a category whose text passes the test.
    pub(super) fn has(&self, word: &str, test: impl Fn(&str) -> bool) -> bool {
        let mut entries = self.entries(word).iter();
        entries.any(|entry| test(entry.category))
    }

    pub(super) fn has_noun(&self, word: &str) -> bool {
        self.has(word, |category| {
            category.ends_with("_noun") && category != "group_noun"
        })
    }

    pub(super) fn has_verb(&self, word: &str) -> bool {
        self.has(word, |category| category.ends_with("transitive"))
    }

    pub(super) fn has_preposition(&self, word: &str) -> bool {
        self.has(word, |category| category.starts_with("movable("))
    }

    pub(super) fn has_forms(&self, stem: &str) -> bool {
        self.irregular.contains(stem)
    }

    /// The marker in a noun's `noun(MARKER)`.
    pub(super) fn marker(&self, noun: &str) -> Option<&'a str> {
        let mut entries = self.entries(noun).iter();
        entries.find_map(|entry| entry.meaning.strip_prefix("noun(")?.split(')').next())
    }
}
