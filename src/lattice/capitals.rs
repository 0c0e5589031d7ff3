//! Capitals that may be owed to a word's place, or to emphasis, and not to the word.

use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};

/// How many capitals in a row are read in lower case.
const LONGEST: usize = 64;

/// Another way to read the characters from some position on.
pub(super) struct Variant {
    pub(super) characters: Vec<char>,
    /// Whether its words keep a guess out. "Brown" after "Mr." and "WHO" may well be names.
    pub(super) is_certain: bool,
}

/// The scripts of East Asia have none, and are spared the search of a table.
#[inline]
pub(super) fn is_capital(character: char) -> bool {
    !matches!(character, '\u{3000}'..='\u{9FFF}') && character.is_uppercase()
}

fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

fn opens(character: char) -> bool {
    matches!(character, '"' | '\'' | '¿' | '¡')
        || matches!(
            character.general_category(),
            Category::OpenPunctuation | Category::InitialPunctuation
        )
}

/// Whether these characters end with the end of a sentence, or with a colon.
fn ends_sentence(before: &[char]) -> bool {
    let closes = |character: &&char| {
        matches!(**character, ' ' | '"' | '\'')
            || matches!(
                character.general_category(),
                Category::ClosePunctuation | Category::FinalPunctuation
            )
    };
    matches!(
        before.iter().rev().take(5).find(|one| !closes(one)),
        Some('.' | '?' | '!' | ':' | '…')
    )
}

/// The other readings of a text at `start`, where it has a capital.
pub(super) fn variants(text: &[char], start: usize) -> Vec<Variant> {
    let (before, rest) = text.split_at(start);
    let mut variants = Vec::new();
    let is_first = before.last().is_none_or(|&last| opens(last));
    if is_first || ends_sentence(before) {
        variants.push(Variant {
            characters: vec![lower(rest[0])],
            is_certain: is_first,
        });
    }
    let capitals = &rest[..rest
        .iter()
        .take(LONGEST)
        .take_while(|one| !one.is_lowercase())
        .count()];
    // As far as can be seen, the whole text is in capitals.
    let is_certain = capitals.len() == rest.len().min(LONGEST)
        && !before
            .iter()
            .rev()
            .take(LONGEST)
            .any(|one| one.is_lowercase());
    if is_certain || rest.get(1).is_some_and(|second| second.is_uppercase()) {
        let small: Vec<char> = capitals.iter().copied().map(lower).collect();
        let name = rest[..1]
            .iter()
            .chain(small.iter().skip(1))
            .copied()
            .collect();
        variants.extend([small, name].map(|characters| Variant {
            characters,
            is_certain,
        }));
    }
    variants
}
