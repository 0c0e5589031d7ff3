//! Completes commands, the words of the grammar and file names.

use std::collections::BTreeSet;

use rustyline::completion::{FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::command::{COMMANDS, named, split};
use crate::Grammar;
use crate::lattice::boundary::may_fall_between;

/// How many words are offered.
const MOST: usize = 200;
/// How many characters before the cursor may be the beginning of a word.
const REACH: usize = 32;

pub(super) struct Completer {
    grammar: Option<Grammar>,
}

impl Completer {
    pub(super) fn new(grammar: Option<Grammar>) -> Self {
        Completer { grammar }
    }

    /// Where the word at the end of a text starts, and the listed words that begin like it.
    /// Without spaces to go by, it is the longest ending that begins a word.
    fn words(&self, text: &str) -> (usize, BTreeSet<&str>) {
        let listed = self
            .grammar
            .iter()
            .flat_map(|grammar| &grammar.tables.entries)
            .map(|entry| &*entry.word);
        let characters: Vec<(usize, char)> = text.char_indices().collect();
        for index in characters.len().saturating_sub(REACH)..characters.len() {
            let (start, first) = characters[index];
            if index == 0 || may_fall_between(characters[index - 1].1, first) {
                let words: BTreeSet<&str> = listed
                    .clone()
                    .filter(|word| word.starts_with(&text[start..]))
                    .collect();
                if !words.is_empty() {
                    return (start, words);
                }
            }
        }
        (text.len(), BTreeSet::new())
    }
}

fn pair(text: &str, after: &str) -> Pair {
    Pair {
        display: text.to_owned(),
        replacement: format!("{text}{after}"),
    }
}

impl rustyline::completion::Completer for Completer {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let (name, rest) = split(&line[..cursor]);
        let is_in_name = rest.is_empty() && !line[..cursor].ends_with(char::is_whitespace);
        if let Some(name) = name.filter(|_| is_in_name) {
            let commands = COMMANDS
                .iter()
                .filter(|(known, ..)| known.starts_with(name));
            return Ok((
                cursor - name.len(),
                commands.map(|(known, ..)| pair(known, " ")).collect(),
            ));
        }
        match name.and_then(named) {
            Some((command @ ("test" | "save" | "load"), _)) => {
                let (start, mut files) = FilenameCompleter::new().complete_path(line, cursor)?;
                let bundled = Grammar::bundled()
                    .filter(|name| command == "load" && name.starts_with(&line[start..cursor]));
                files.extend(bundled.map(|name| pair(name, "")));
                Ok((start, files))
            }
            _ => {
                let (start, words) = self.words(rest);
                Ok((
                    cursor - rest.len() + start,
                    words
                        .into_iter()
                        .take(MOST)
                        .map(|word| pair(word, ""))
                        .collect(),
                ))
            }
        }
    }
}

impl Hinter for Completer {
    type Hint = String;
}

impl Highlighter for Completer {}

impl Validator for Completer {}

impl Helper for Completer {}
