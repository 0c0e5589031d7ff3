//! Folds the spellings that keyboards and editors vary: composition, width and curly quotes.
//! It stops short of NFKC, which would also merge characters that mean different things (² and 2).

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::char::{canonical_combining_class, compose, decompose_compatible};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// A folded character, and the code points of the text as given that it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Letter {
    pub(crate) character: char,
    pub(crate) span: Range<usize>,
}

fn is_invisible(character: char) -> bool {
    let is_direction_mark = matches!(character,
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}'
    );
    is_direction_mark || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{AD}' | '\u{2060}')
}

/// Such a character chooses a glyph for the one before it, and leaves the word the same.
fn is_variation_selector(character: char) -> bool {
    matches!(character, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
}

/// The commonest characters that folding leaves alone, whichever of them stand together.
#[inline]
pub(crate) fn is_never_folded(character: char) -> bool {
    matches!(character,
        '!'..='~'
        | '\u{3001}'..='\u{301B}' // CJK punctuation, up to the wave dash
        | '\u{3041}'..='\u{3096}' // hiragana
        | '\u{30A1}'..='\u{30FE}' // katakana
        | '\u{4E00}'..='\u{9FFF}' // Han
    )
}

fn fold_character(character: char) -> char {
    match character {
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        // The Japanese encodings have one character for each of these pairs.
        '〜' => '~',
        '−' => '-',
        '\u{A0}' | '\u{202F}' | '\u{3000}' => ' ',
        '\u{FF01}'..='\u{FF9F}' | '\u{FFE0}'..='\u{FFE2}' | '\u{FFE4}'..='\u{FFE6}' => {
            let mut folded = character;
            decompose_compatible(character, |plain| folded = plain);
            folded
        }
        _ => character,
    }
}

/// Folds and composes, passing each character through `first` before that.
fn fold_with(text: &str, mut first: impl FnMut(char) -> char) -> Vec<Letter> {
    let mut letters: Vec<Letter> = Vec::with_capacity(text.len() / 2);
    for (offset, character) in text.chars().enumerate().filter(|(_, c)| !is_invisible(*c)) {
        let character = first(character);
        if character.is_ascii() || is_never_folded(character) {
            letters.push(Letter {
                character,
                span: offset..offset + 1,
            });
            continue;
        }
        // Marks are put in their canonical order, so the letter before and its marks are taken apart again.
        let joins = canonical_combining_class(character) != 0
            || letters
                .last()
                .is_some_and(|last| compose(last.character, character).is_some());
        let start = if joins {
            cluster_start(&letters)
        } else {
            letters.len()
        };
        let earlier = letters.split_off(start);
        let span = earlier.first().map_or(offset, |first| first.span.start)..offset + 1;
        if earlier.is_empty() && is_nfc_quick([character].into_iter()) == IsNormalized::Yes {
            letters.push(Letter { character, span });
        } else {
            let cluster = earlier.iter().map(|it| it.character).chain([character]);
            letters.extend(cluster.nfc().map(|character| Letter {
                character,
                span: span.clone(),
            }));
        }
    }
    letters
}

/// Where the last letter begins, with the marks after it.
fn cluster_start(letters: &[Letter]) -> usize {
    // No text needs more, and a longer run of marks would take quadratic time.
    const MOST_MARKS: usize = 8;
    let is_mark = |letter: &&Letter| canonical_combining_class(letter.character) != 0;
    let marks = letters.iter().rev().take(MOST_MARKS).take_while(is_mark);
    letters.len().saturating_sub(marks.count() + 1)
}

fn is_plain(text: &str, is_folded: impl Fn(char) -> bool) -> bool {
    if text.is_ascii() {
        return true;
    }
    let is_common = |character: char| character.is_ascii() || is_never_folded(character);
    let is_plain = |line: &str| {
        line.chars().all(is_common)
            || (!line.contains(&is_folded) && is_nfc_quick(line.chars()) == IsNormalized::Yes)
    };
    let mut rest = text;
    while let Some(line) = next_line_beyond_ascii(rest.as_bytes()) {
        if !is_plain(&rest[line.clone()]) {
            return false;
        }
        rest = &rest[line.end..];
    }
    true
}

/// The first line that is not all ASCII, without its end. A long text often has few.
pub(super) fn next_line_beyond_ascii(bytes: &[u8]) -> Option<Range<usize>> {
    let at = encoding_rs::Encoding::ascii_valid_up_to(bytes);
    let after = bytes.get(at..).filter(|after| !after.is_empty())?;
    let start = memchr::memrchr2(b'\n', b'\r', &bytes[..at]).map_or(0, |end| end + 1);
    Some(start..at + memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len()))
}

pub(crate) fn fold_sentence(text: &str) -> Vec<Letter> {
    let mut letters = fold_with(text, fold_character);
    letters.dedup_by(|next, last| {
        let is_part_of_last = is_variation_selector(next.character);
        if is_part_of_last {
            last.span.end = next.span.end;
        }
        is_part_of_last
    });
    letters
}

/// A word as it is looked up: folded, with one space for each run of white space.
pub(crate) fn fold_word(word: &str) -> Cow<'_, str> {
    let is_folded = |c| fold_character(c) != c || is_invisible(c) || is_variation_selector(c);
    if is_plain(word, is_folded) && !word.contains(char::is_whitespace) {
        return word.into();
    }
    let folded: String = fold_sentence(word)
        .iter()
        .map(|letter| letter.character)
        .collect();
    folded
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .into()
}

/// Whether a grammar reads the character as another when it stands outside quotes.
pub(crate) fn is_folded_in_grammar(character: char) -> bool {
    !character.is_ascii()
        && (fold_character(character) != character || is_invisible(character) || character == '¥')
}

/// How a language quotes its words. Between quotes, a character that would turn into the closing
/// quote or a backslash stays as it is, so that it can be a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quoting {
    /// `"…"`, in which `\` escapes.
    Grammar,
    /// `"…"` or `'…'`.
    Either,
    /// A word has no quotes, and stands before `=>`.
    Bare,
}

impl Quoting {
    fn opens(self, character: char) -> bool {
        matches!(
            (self, character),
            (Quoting::Grammar | Quoting::Either, '"') | (Quoting::Either, '\'')
        )
    }

    /// One line of a grammar, folded.
    pub(super) fn fold_line(self, line: &str) -> Vec<Letter> {
        let mut opener = None;
        let mut escaped = false;
        let mut is_word = self == Quoting::Bare && line.split_whitespace().nth(1) == Some("=>");
        fold_with(line, |character| {
            let folded = fold_character(character);
            if std::mem::take(&mut is_word) && matches!(folded, '#' | '¥') {
                return character;
            }
            let Some(open) = opener else {
                opener = self.opens(folded).then_some(character);
                return if folded == '¥' { '\\' } else { folded };
            };
            if std::mem::take(&mut escaped) {
                return folded;
            }
            escaped = self == Quoting::Grammar && character == '\\';
            let quote = fold_character(open);
            if character == quote || (folded == quote && open != quote) {
                opener = None;
            } else if folded == quote || folded == '\\' {
                return character;
            }
            folded
        })
    }

    /// A grammar's text, folded line by line; `None` if that changes nothing.
    pub(super) fn fold(self, text: &str) -> Option<String> {
        if is_plain(text, is_folded_in_grammar) {
            return None;
        }
        let mut folded = String::with_capacity(text.len());
        for line in text.split_inclusive('\n') {
            if is_plain(line, is_folded_in_grammar) {
                folded.push_str(line);
            } else {
                folded.extend(self.fold_line(line).iter().map(|letter| letter.character));
            }
        }
        Some(folded)
    }
}
