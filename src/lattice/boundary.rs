//! Where one word may end and the next begin.

use unicode_properties::{GeneralCategoryGroup as Group, UnicodeGeneralCategory};

pub(super) fn is_punctuation(character: char) -> bool {
    !character.is_alphanumeric() && character.general_category_group() == Group::Punctuation
}

/// Whether the character belongs to a script that is written without spaces.
fn is_unspaced(character: char) -> bool {
    matches!(character,
        '\u{0E00}'..='\u{109F}' // Thai, Lao, Tibetan, Myanmar
        | '\u{1780}'..='\u{17FF}' // Khmer
        | '\u{2E80}'..='\u{312F}' // radicals, CJK marks, kana, Bopomofo
        | '\u{3190}'..='\u{A4CF}' // more of those, Han, Yi
        | '\u{F900}'..='\u{FAFF}' // Han
        | '\u{1AFF0}'..='\u{1B16F}' // kana
        | '\u{20000}'..='\u{3FFFF}' // Han
    )
}

pub(crate) fn may_fall_between(before: char, after: char) -> bool {
    let is_mark = |c: char| {
        !c.is_ascii() && !c.is_alphanumeric() && c.general_category_group() == Group::Mark
    };
    let stands_alone = |c: char| is_unspaced(c) || !(c.is_alphanumeric() || is_mark(c));
    stands_alone(before) || stands_alone(after)
}
