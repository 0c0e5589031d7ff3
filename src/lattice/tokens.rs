//! The words of a grammar that declares `tokens exact`. Its texts are cut already, so a word ends
//! at white space and nowhere else, and neither capitals, widths nor punctuation are forgiven.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::{Link, Uncut};
use crate::base::budget::{EDGES, Limit};
use crate::grammar::Tables;

struct Token<'a> {
    text: &'a str,
    /// Its code points in the whole text.
    span: Range<usize>,
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    for piece in text.split(char::is_whitespace) {
        let end = start + piece.chars().count();
        if !piece.is_empty() {
            tokens.push(Token {
                text: piece,
                span: start..end,
            });
        }
        start = end + 1;
    }
    tokens
}

/// The words that can be reached from the start of the text, and the position of its end.
pub(super) fn links(grammar: &Tables, text: &str) -> Result<(Vec<Link>, usize), Uncut> {
    let tokens = tokens(text);
    let words = &grammar.words;
    let mut links = Vec::new();
    let mut reached = vec![false; tokens.len() + 1];
    reached[0] = true;
    for from in 0..tokens.len() {
        // A word that holds spaces goes on over several tokens.
        let mut prefix = reached[from].then(|| words.root());
        for (last, token) in tokens.iter().enumerate().skip(from) {
            let read = |start| {
                let mut characters = token.text.nfc();
                characters.try_fold(start, |prefix, character| words.read(&prefix, character))
            };
            let Some(word) = prefix.and_then(read) else {
                break;
            };
            for entry in words
                .entries(&word)
                .map(|entry| &grammar.entries[entry as usize])
            {
                links.push(Link {
                    from,
                    to: last + 1,
                    lexeme: entry.lexeme,
                    word: entry.word.clone(),
                    span: tokens[from].span.start..token.span.end,
                });
                reached[last + 1] = true;
            }
            prefix = words.read(&word, ' ');
        }
        if links.len() > EDGES {
            return Err(Uncut::Limit(Limit::Length));
        }
    }
    match reached.iter().rposition(|reached| *reached) {
        Some(furthest) if furthest < tokens.len() => {
            Err(Uncut::Unknown(tokens[furthest].span.clone()))
        }
        _ => Ok((links, tokens.len())),
    }
}
