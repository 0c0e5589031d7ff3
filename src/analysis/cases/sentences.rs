//! Cuts a line into sentences at the grammar's `stop` words, so that none waits on another.

use std::ops::Range;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::base::text::fold_sentence;
use crate::grammar::ranking::{CLOSE, OPEN, Ranking, STOP};
use crate::grammar::selector::Value;

/// The sentences of a text of `length` code points. A stop between brackets ends none.
pub(super) fn cut(ranking: Option<&Ranking>, text: &str, length: usize) -> Vec<Range<usize>> {
    let Some(ranking) = ranking else {
        return std::iter::once(0..length).collect();
    };
    // `opened` has, for each bracket that is open, how many ends there were before it.
    let (mut ends, mut opened) = (vec![0], Vec::new());
    let (mut after_stop, mut after_ascii) = (false, false);
    for letter in fold_sentence(text) {
        let groups = ranking
            .words
            .get(&Value::from(letter.character))
            .unwrap_or(&0);
        // The question mark of an address ends nothing.
        let is_inside_word = after_ascii && letter.character.is_ascii_alphanumeric();
        after_ascii = letter.character.is_ascii_graphic();
        if letter.character.is_whitespace() {
            continue;
        }
        if after_stop && !is_inside_word && groups & (STOP | CLOSE) == 0 {
            ends.push(letter.span.start);
        }
        after_stop = groups & STOP != 0;
        if groups & OPEN != 0 {
            opened.push(ends.len());
        } else if groups & CLOSE != 0 {
            ends.truncate(opened.pop().unwrap_or(ends.len()));
        }
    }
    ends.push(length);
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Where to halve a sentence: after the punctuation nearest its middle. `None` if it is short.
pub(super) fn middle(letters: &[char]) -> Option<usize> {
    let half = letters.len() / 2;
    let is_pause = |at: &usize| {
        letters[at - 1].is_whitespace()
            || letters[at - 1].general_category_group() == GeneralCategoryGroup::Punctuation
    };
    (half >= 8).then(|| {
        (half / 2..half + half / 2)
            .filter(is_pause)
            .min_by_key(|at| at.abs_diff(half))
            .unwrap_or(half)
    })
}
