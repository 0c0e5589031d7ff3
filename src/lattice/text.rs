//! A sentence made ready for look-up. Whatever reads a sentence's characters reads these, so that
//! two ways to type one text give one answer.

use std::ops::Range;

use super::boundary::may_fall_between;
use crate::base::text::{fold_sentence, is_never_folded};
use crate::grammar::typography::Typography;

/// Folded, with one space for each run of white space and none at either end.
pub(crate) struct Text {
    pub(crate) characters: Vec<char>,
    /// For each character, the code points of the text as given; empty if nothing was folded.
    spans: Vec<Range<usize>>,
}

impl Text {
    pub(crate) fn new(given: &str, typography: &Typography) -> Text {
        let characters: Vec<char> = given.chars().collect();
        if characters.iter().copied().all(is_never_folded) && !typography.may_change(&characters) {
            return Text {
                characters,
                spans: Vec::new(),
            };
        }
        let mut letters = fold_sentence(given);
        for letter in &mut letters {
            if letter.character.is_whitespace() {
                letter.character = ' ';
            }
        }
        letters.dedup_by(|next, last| next.character == ' ' && last.character == ' ');
        letters.pop_if(|letter| letter.character == ' ');
        if letters.first().is_some_and(|first| first.character == ' ') {
            letters.remove(0);
        }
        typography.apply(given, &mut letters);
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
    pub(crate) fn given(&self, characters: Range<usize>) -> Range<usize> {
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

    /// The characters that stand for some code points of the text as given.
    pub(crate) fn folded(&self, given: &Range<usize>) -> Range<usize> {
        if self.spans.is_empty() {
            let length = self.characters.len();
            return given.start.min(length)..given.end.min(length);
        }
        let position = |offset| self.spans.partition_point(|span| span.start < offset);
        position(given.start)..position(given.end)
    }
}
