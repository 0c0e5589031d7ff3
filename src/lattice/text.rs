//! A sentence made ready for look-up.

use std::ops::Range;

use super::boundary::may_fall_between;
use crate::base::text::{Letter, fold_sentence, is_never_folded};

/// Folded, with one space for each run of white space and none at either end.
pub(super) struct Text {
    pub(super) characters: Vec<char>,
    /// For each character, the code points of the text as given; empty if nothing was folded.
    spans: Vec<Range<usize>>,
}

impl Text {
    pub(super) fn new(given: &str) -> Text {
        let mut characters = Vec::with_capacity(given.len());
        let plain = given.chars().all(|character| {
            characters.push(character);
            is_never_folded(character)
        });
        if plain {
            return Text {
                characters,
                spans: Vec::new(),
            };
        }
        let mut letters: Vec<Letter> = fold_sentence(given);
        letters
            .iter_mut()
            .filter(|letter| letter.character.is_whitespace())
            .for_each(|letter| letter.character = ' ');
        letters.dedup_by(|next, last| next.character == ' ' && last.character == ' ');
        letters.pop_if(|letter| letter.character == ' ');
        letters.drain(
            ..usize::from(
                letters
                    .first()
                    .is_some_and(|letter| letter.character == ' '),
            ),
        );
        let (characters, spans) = letters
            .into_iter()
            .map(|letter| (letter.character, letter.span))
            .unzip();
        Text { characters, spans }
    }

    /// Whether a word may end, and another begin, before this character.
    pub(super) fn is_boundary(&self, position: usize) -> bool {
        position == 0
            || self
                .characters
                .get(position)
                .is_none_or(|&after| may_fall_between(self.characters[position - 1], after))
    }

    /// Where the next word begins, after one that ends here.
    pub(super) fn after_space(&self, position: usize) -> usize {
        position + usize::from(self.characters.get(position) == Some(&' '))
    }

    /// The code points of the text as given that these characters stand for.
    pub(super) fn given(&self, characters: Range<usize>) -> Range<usize> {
        if self.spans.is_empty() {
            return characters;
        }
        let end = characters
            .end
            .checked_sub(1)
            .map_or(0, |last| self.spans[last].end);
        if characters.is_empty() {
            end..end
        } else {
            self.spans[characters.start].start..end
        }
    }
}
