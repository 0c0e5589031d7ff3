//! `tokens exact`: words keep the characters that they were written with, so `’s` is not `'s`.

use unicode_normalization::UnicodeNormalization;

use crate::base::text::{Problem, Source};
use crate::syntax::tree::{Declaration, Name};

/// Whether the grammar declares exact tokens. If it does, its entries get back the spellings that
/// reading the grammar folded away.
pub(super) fn restore_words(
    declarations: &mut [Declaration],
    sources: &[Source],
    problems: &mut Vec<Problem>,
) -> bool {
    let declared = declarations
        .iter()
        .find_map(|declaration| match declaration {
            Declaration::ExactTokens(span) => Some(*span),
            _ => None,
        });
    let Some(span) = declared else {
        return false;
    };
    let is_spelled = |declaration: &Declaration| matches!(declaration, Declaration::Spelled { .. });
    if declarations.iter().any(is_spelled) {
        let message = "exact tokens are listed words, so there can be no `morph` or `guess`";
        problems.push(span.problem(message));
    }
    for declaration in declarations {
        if let Declaration::Entry { words, .. } = declaration {
            for word in words {
                restore(word, &sources[word.span.source as usize]);
            }
        }
    }
    true
}

fn restore(word: &mut Name, source: &Source) {
    let given = source.unfold(word.span.start as usize..word.span.end as usize);
    if given.is_ascii() {
        return;
    }
    let spelling = if word.quoted {
        unquote(given)
    } else {
        given.to_owned()
    };
    // Composed and decomposed accents are one spelling, which no reader can tell apart.
    word.text = spelling.nfc().collect();
}

fn unquote(quoted: &str) -> String {
    let mut characters = quoted.chars();
    characters.next();
    characters.next_back();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match character {
            '\\' => text.extend(characters.next()),
            _ => text.push(character),
        }
    }
    text
}
