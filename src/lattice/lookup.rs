//! Finds the words of a text: plain entries, stems with their suffixes, and guesses.

use std::ops::Range;

use super::Uncut;
use super::boundary::is_punctuation;
use super::cuts::Cuts;
use super::text::Text;
use crate::budget::{Limit, VERTICES};
use crate::grammar::{Tables, Words};
use crate::spelling::{Piece, Search, meter};

pub(super) struct Lookup<'a> {
    words: &'a Words,
    text: &'a Text,
    /// Whether the text is to be one word, so that a word may end only where it does.
    one_word: bool,
    pub(super) search: Search<'a>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(grammar: &'a Tables, text: &'a Text, one_word: bool) -> Self {
        let search =
            Search::new(&grammar.spelling, &text.characters, |at| !one_word && text.is_boundary(at), meter());
        Lookup { words: &grammar.words, text, one_word, search }
    }

    /// The first steps of the words that begin at a position.
    pub(super) fn words_at(&mut self, start: usize, guess: bool) -> Result<Range<u32>, Limit> {
        let (text, one_word) = (self.text, self.one_word);
        let is_boundary = |at| if one_word { at == text.characters.len() } else { text.is_boundary(at) };
        let first = text.characters[start];
        let lower = (first.is_uppercase() && text.begins_sentence(start))
            .then(|| first.to_lowercase().next())
            .flatten()
            .filter(|lower| *lower != first);
        for first in [Some(first), lower].into_iter().flatten() {
            let (mut next, mut end) = (self.words.read(&self.words.root(), first), start + 1);
            while let Some(prefix) = next {
                self.search.meter.spend(1)?;
                if self.words.entries(&prefix).next().is_some() && is_boundary(end) {
                    self.search.whole(Piece::Plain(prefix), start..end);
                }
                next = text.characters.get(end).and_then(|&character| self.words.read(&prefix, character));
                end += 1;
            }
            self.search.listed(start, first)?;
        }
        if guess {
            self.search.guessed(start, is_boundary)?;
        }
        self.search.finish()
    }

    /// Every way to cut the whole text.
    pub(super) fn cuts(&mut self) -> Result<Cuts, Uncut> {
        let (text, end) = (self.text, self.end()?);
        let position = |after: usize| end.min(text.after_space(after));
        let (mut reached, mut starts) = (vec![false; end + 1], Vec::new());
        reached[0] = true;
        for from in 0..end {
            if reached[from] {
                let words = self.words_at(from, true)?;
                self.search.ends(words.clone(), |after| reached[position(after)] = true);
                starts.push((from, words));
            }
            // Few of the places reached are dead ends, so this many will not fit a lattice.
            if starts.len() > 10 * VERTICES {
                return Err(Limit::Length.into());
            }
        }
        match reached.iter().rposition(|reached| *reached).unwrap_or(0) {
            furthest if furthest < end => Err(Uncut::Unknown(self.unknown(furthest..end)?)),
            _ => Ok(Cuts::new(&self.search.steps, &starts, end, position, &mut self.search.meter)?),
        }
    }

    /// Where the text ends, without the final punctuation that the grammar does not list.
    fn end(&mut self) -> Result<usize, Limit> {
        for (at, &character) in self.text.characters.iter().enumerate().rev() {
            if character != ' ' && !(is_punctuation(character) && self.words_at(at, false)?.is_empty()) {
                return Ok(at + 1);
            }
        }
        Ok(0)
    }

    /// The code points from the start of `rest` to the next word that is known.
    fn unknown(&mut self, rest: Range<usize>) -> Result<Range<usize>, Limit> {
        for at in rest.start + 1..rest.end {
            if self.text.characters[at] == ' '
                || (self.text.is_boundary(at) && !self.words_at(at, true)?.is_empty())
            {
                return Ok(self.text.given(rest.start..at));
            }
        }
        Ok(self.text.given(rest))
    }
}
