//! The words of a grammar that declares `tokens exact`. Its texts are cut already, so a word ends
//! at white space and nowhere else, and neither capitals nor punctuation are forgiven.

use super::{Link, Uncut};
use crate::base::budget::{EDGES, Limit};
use crate::base::text::{Letter, fold_sentence};
use crate::grammar::Tables;

/// The words that can be reached from the start of the text, and the position of its end.
pub(super) fn links(grammar: &Tables, text: &str) -> Result<(Vec<Link>, usize), Uncut> {
    let letters = fold_sentence(text);
    let tokens: Vec<&[Letter]> = letters
        .split(|letter| letter.character.is_whitespace())
        .filter(|token| !token.is_empty())
        .collect();
    let span = |first: usize, last: usize| {
        tokens[first][0].span.start..tokens[last][tokens[last].len() - 1].span.end
    };
    let (words, mut links, mut reached) =
        (&grammar.words, Vec::new(), vec![false; tokens.len() + 1]);
    reached[0] = true;
    for from in 0..tokens.len() {
        // A word that holds spaces goes on over several tokens.
        let mut prefix = reached[from].then(|| words.root());
        for (last, token) in tokens.iter().enumerate().skip(from) {
            let read = |start| {
                token.iter().try_fold(start, |prefix, letter| {
                    words.read(&prefix, letter.character)
                })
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
                    span: span(from, last),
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
        Some(furthest) if furthest < tokens.len() => Err(Uncut::Unknown(span(furthest, furthest))),
        _ => Ok((links, tokens.len())),
    }
}
