//! Finds the words of a text: plain entries, stems with their suffixes, and guesses.

use std::ops::Range;

use super::boundary::is_punctuation;
use super::capitals::{is_capital, variants};
use super::cuts::Cuts;
use super::text::Text;
use crate::base::budget::{Limit, VERTICES};
use crate::grammar::{Tables, Words};
use crate::morphology::{Piece, Search, meter};

pub(super) struct Lookup<'a> {
    words: &'a Words,
    text: &'a Text,
    /// Whether the text is to be one word, so that a word may end only where it does.
    one_word: bool,
    pub(super) search: Search<'a>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(grammar: &'a Tables, text: &'a Text, one_word: bool) -> Self {
        let search = Search::new(
            &grammar.spelling,
            &text.characters,
            |at| !one_word && text.is_boundary(at),
            meter(),
        );
        Lookup {
            words: &grammar.words,
            text,
            one_word,
            search,
        }
    }

    /// The first steps of the words that begin at a position.
    pub(super) fn words_at(&mut self, start: usize, guess: bool) -> Result<Range<u32>, Limit> {
        let characters = &self.text.characters;
        let variants = if is_capital(characters[start]) {
            variants(characters, start)
        } else {
            Vec::new()
        };
        self.listed(start, &[])?;
        for variant in variants.iter().filter(|variant| variant.is_certain) {
            self.listed(start, &variant.characters)?;
        }
        if guess {
            let is_boundary = self.boundaries();
            self.search.guess(start, is_boundary)?;
        }
        for variant in variants.iter().filter(|variant| !variant.is_certain) {
            self.listed(start, &variant.characters)?;
        }
        self.search.finish()
    }

    fn boundaries(&self) -> impl Fn(usize) -> bool + use<'a> {
        let text = self.text;
        let one_word = self.one_word;
        move |at| {
            if one_word {
                at == text.characters.len()
            } else {
                text.is_boundary(at)
            }
        }
    }

    /// Adds the listed words at `start`, with `variant` read in place of the first characters.
    fn listed(&mut self, start: usize, variant: &[char]) -> Result<(), Limit> {
        let text = self.text;
        let is_boundary = self.boundaries();
        let mut prefix = self.words.root();
        let characters = variant
            .iter()
            .chain(&text.characters[start + variant.len()..]);
        for (&character, end) in characters.zip(start + 1..) {
            let Some(longer) = self.words.read(&prefix, character) else {
                break;
            };
            self.search.meter.spend(1)?;
            prefix = longer;
            if self.words.entries(&prefix).next().is_some() && is_boundary(end) {
                self.search.whole(Piece::Plain(prefix), start..end);
            }
        }
        self.search.listed(start, variant)
    }

    /// Every way to cut the whole text, or else the characters that no way reaches.
    pub(super) fn cuts(&mut self) -> Result<Result<Cuts, Range<usize>>, Limit> {
        let text = self.text;
        let end = self.end()?;
        let position = |after: usize| end.min(text.after_space(after));
        let mut reached = vec![false; end + 1];
        let mut starts = Vec::new();
        reached[0] = true;
        for from in 0..end {
            if reached[from] {
                let words = self.words_at(from, true)?;
                self.search
                    .ends(words.clone(), |after| reached[position(after)] = true);
                starts.push((from, words));
            }
            // Few of the places reached are dead ends, so this many will not fit a lattice.
            if starts.len() > 10 * VERTICES {
                return Err(Limit::Length);
            }
        }
        match reached.iter().rposition(|reached| *reached).unwrap_or(0) {
            furthest if furthest < end => Ok(Err(furthest..end)),
            _ => Cuts::new(
                &self.search.steps,
                &starts,
                end,
                position,
                &mut self.search.meter,
            )
            .map(Ok),
        }
    }

    /// Where the text ends, without the final punctuation that the grammar does not list.
    fn end(&mut self) -> Result<usize, Limit> {
        for (at, &character) in self.text.characters.iter().enumerate().rev() {
            if character != ' '
                && !(is_punctuation(character) && self.words_at(at, false)?.is_empty())
            {
                return Ok(at + 1);
            }
        }
        Ok(0)
    }

    /// The code points from the start of `rest` to the next word that is known.
    pub(super) fn unknown(&mut self, rest: Range<usize>) -> Result<Range<usize>, Limit> {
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
