//! Cuts a line into sentences at the grammar's `stop` words, so that none waits on another.

use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::base::text::fold_sentence;
use crate::grammar::Tables;
use crate::grammar::ranking::{CLOSE, OPEN, STOP};
use crate::grammar::selector::Value;

/// The sentences of a text of `length` code points. A stop between brackets ends none.
pub(super) fn cut(grammar: &Tables, text: &str, length: usize) -> Vec<Range<usize>> {
    let Some(ranking) = &grammar.ranking else {
        return std::iter::once(0..length).collect();
    };
    let typed = fold_sentence(text);
    let mut letters = typed.clone();
    grammar.typography.replace_aliases(text, &mut letters);
    let list_marker = |at: usize| grammar.typography.list_marker(&typed[at..]).unwrap_or(0);
    // Signs after the last word are no sentence of their own.
    let last_word = letters
        .iter()
        .rposition(|it| it.character.is_alphanumeric());
    let words_end = last_word.map_or(0, |last| last + 1);
    let mut ends = vec![0];
    // For each bracket that is open, how many ends there were before it.
    let mut opened = Vec::new();
    let mut after_stop = false;
    let mut after_ascii = false;
    let mut marker_end = list_marker(0);
    for (at, letter) in letters.iter().enumerate() {
        // The question mark of an address ends nothing.
        let is_inside_word = after_ascii && letter.character.is_ascii_alphanumeric();
        after_ascii = letter.character.is_ascii_graphic();
        if letter.character.is_whitespace() {
            continue;
        }
        let groups = ranking.words.get(&Value::from(letter.character));
        let groups = groups.copied().unwrap_or(0);
        if after_stop && !is_inside_word && groups & (STOP | CLOSE) == 0 && at < words_end {
            ends.push(letter.span.start);
            marker_end = at + list_marker(at);
        }
        after_stop = groups & STOP != 0 && at >= marker_end;
        if groups & OPEN != 0 {
            opened.push(ends.len());
        } else if groups & CLOSE != 0 {
            ends.truncate(opened.pop().unwrap_or(ends.len()));
        }
    }
    ends.push(length);
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// How many characters a sentence has once they are composed.
pub(super) fn length(letters: &[char]) -> usize {
    let is_base = |letter: &&char| canonical_combining_class(**letter) == 0;
    letters.iter().filter(is_base).count()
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
