//! Finds the listed words in a text.

use super::boundary::{is_punctuation, may_fall_between};
use super::{Link, Uncut};
use crate::budget::Limit;
use crate::grammar::Tables;
use crate::text::{Letter, fold_sentence};

/// How many edges a lattice may have.
const EDGES: usize = 2_000_000;

struct Text<'a> {
    grammar: &'a Tables,
    /// Folded, with one space for each run of white space and none at either end.
    letters: Vec<Letter>,
}

/// The words that can be reached from the start of the text, and the position of its end.
pub(super) fn links(grammar: &Tables, text: &str) -> Result<(Vec<Link>, usize), Uncut> {
    let mut letters = fold_sentence(text);
    letters
        .iter_mut()
        .filter(|letter| letter.character.is_whitespace())
        .for_each(|letter| letter.character = ' ');
    letters.dedup_by(|next, last| next.character == ' ' && last.character == ' ');
    letters.pop_if(|letter| letter.character == ' ');
    letters.drain(..usize::from(letters.first().is_some_and(|letter| letter.character == ' ')));
    Text { grammar, letters }.links()
}

impl Text<'_> {
    fn character(&self, position: usize) -> Option<char> {
        self.letters.get(position).map(|letter| letter.character)
    }

    fn is_boundary(&self, position: usize) -> bool {
        position == 0
            || self
                .character(position)
                .is_none_or(|after| may_fall_between(self.letters[position - 1].character, after))
    }

    /// The entries whose words stand at a position, each with the position after it.
    fn words_at(&self, start: usize) -> Vec<(u32, usize)> {
        let (words, mut found) = (&self.grammar.words, Vec::new());
        let Some(first) = self.character(start) else { return found };
        let lower = first.to_lowercase().next().filter(|lower| start == 0 && *lower != first);
        for first in [Some(first), lower].into_iter().flatten() {
            let (mut next, mut end) = (words.read(&words.root(), first), start + 1);
            while let Some(prefix) = next {
                if self.is_boundary(end) {
                    found.extend(words.entries(&prefix).map(|entry| (entry, end)));
                }
                next = self.character(end).and_then(|character| words.read(&prefix, character));
                end += 1;
            }
        }
        found
    }

    fn links(&self) -> Result<(Vec<Link>, usize), Uncut> {
        let ignored = |at: &usize| {
            let character = self.letters[*at].character;
            character == ' ' || (is_punctuation(character) && self.words_at(*at).is_empty())
        };
        let end = (0..self.letters.len()).rev().take_while(ignored).last().unwrap_or(self.letters.len());
        let (mut reached, mut links) = (vec![false; end + 1], Vec::new());
        reached[0] = true;
        for from in 0..end {
            for (entry, after) in if reached[from] { self.words_at(from) } else { Vec::new() } {
                let to = end.min(after + usize::from(self.character(after) == Some(' ')));
                let entry = &self.grammar.entries[entry as usize];
                let span = self.letters[from].span.start..self.letters[after - 1].span.end;
                links.push(Link { from, to, lexeme: entry.lexeme, word: entry.word.clone(), span });
                reached[to] = true;
            }
            if links.len() > EDGES {
                return Err(Uncut::Limit(Limit::Length));
            }
        }
        let furthest = reached.iter().rposition(|reached| *reached).unwrap_or(0);
        if furthest == end {
            return Ok((links, end));
        }
        let stops = |at: &usize| {
            let character = self.letters[*at].character;
            character == ' ' || (self.is_boundary(*at) && !self.words_at(*at).is_empty())
        };
        let after = (furthest + 1..end).find(stops).unwrap_or(end);
        Err(Uncut::Unknown(self.letters[furthest].span.start..self.letters[after - 1].span.end))
    }
}
