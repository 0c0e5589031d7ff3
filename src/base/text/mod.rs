//! Text as people type and save it: the one reader of files, the folding of characters that
//! mean the same, and messages that point into the text as given.

mod diagnostic;
mod encoding;
mod fold;
mod lines;
mod read;
mod unfold;

pub use diagnostic::{Diagnostic, Error, Place};
pub(crate) use diagnostic::{Problem, Source, Span};
pub use encoding::Decoding;
pub(crate) use fold::{
    Letter, Quoting, fold_sentence, fold_word, is_folded_in_grammar, is_never_folded,
};
pub use lines::{Line, Lines, Unreadable};
pub(crate) use read::read_within;

use std::borrow::Cow;

use crate::base::sort::StableSort;

/// The text, cut with an ellipsis if it has more than `most` characters.
pub(crate) fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// Up to `most` of the candidates that `text` could be a misspelling of, the nearest first.
pub(crate) fn nearest<T: AsRef<str> + Ord>(
    text: &str,
    candidates: impl Iterator<Item = T>,
    most: usize,
) -> Vec<T> {
    let length = text.chars().count();
    let text = text.to_lowercase();
    let reach = length.div_ceil(3).min(3);
    let mut near: Vec<(usize, T)> = candidates
        .filter(|candidate| candidate.as_ref().chars().count().abs_diff(length) <= reach)
        .map(|candidate| {
            (
                strsim::osa_distance(&text, &candidate.as_ref().to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= reach)
        .collect();
    near.stable_sort();
    near.dedup();
    near.into_iter()
        .take(most)
        .map(|(_, candidate)| candidate)
        .collect()
}

/// The text without what would break a line, steer a terminal, or be refused by XML.
pub(crate) fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|character| match character {
        '\t'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    })
}
