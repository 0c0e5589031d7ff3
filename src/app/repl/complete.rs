//! Completes commands, the words of the grammar and file names.

use rustyline::completion::{FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::command::{COMMANDS, named, split};
use crate::Grammar;

/// How many words are offered.
const MOST: usize = 200;

pub(super) struct Completer {
    grammar: Option<Grammar>,
}

impl Completer {
    pub(super) fn new(grammar: Option<Grammar>) -> Self {
        Completer { grammar }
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
                let (start, words) = match &self.grammar {
                    Some(grammar) => grammar.complete(rest),
                    None => (rest.len(), Vec::new()),
                };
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
