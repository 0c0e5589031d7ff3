//! Which names can be written without quotes. The reader and the printers share this.

/// Words that the reader gives a meaning of their own, most of them because NLTK does.
const KEYWORDS: [&str; 16] = [
    "all", "forall", "exists", "exist", "some", "iota", "not", "and", "or", "implies", "iff",
    "count", "pi1", "pi2", "π1", "π2",
];

pub(super) fn is_name_character(character: char) -> bool {
    match character {
        '_' | '\'' | '′' => true,
        // Combining accents, which are not alphabetic.
        '\u{300}'..='\u{36f}' => true,
        _ => character.is_alphanumeric(),
    }
}

/// Whether the reader takes this text, as it stands, for one name.
pub(super) fn is_plain_name(name: &str) -> bool {
    name.chars().all(is_name_character)
        && !name.starts_with(['λ', 'ι'])
        && !name.bytes().all(|byte| byte.is_ascii_digit())
        && !KEYWORDS.contains(&name)
}

/// The name, in double quotes if it needs them.
pub(super) fn quote_if_needed(name: &str) -> String {
    if is_plain_name(name) {
        return name.to_owned();
    }
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}
