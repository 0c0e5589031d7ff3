//! The declarations `logic displacement` and `gaps`, and advice on names that look like categories.

use super::layout::Declarations;
use super::token::{
    Input, Marks, Parsed, State, end, expect, fail, mark, name, own_name, separated, skip,
};
use super::tree::Declaration;
use crate::category::Gap;

/// The signs that the categories of a file may have. A declaration holds for all of its own file.
pub(super) fn marks_of(text: &str) -> Marks {
    let declares = |range: std::ops::Range<usize>| {
        let input = Input::new_extra(&text[range], State::of(0));
        matches!(declaration(input), Some(Ok((rest, Declaration::Displacement))) if end(rest).is_ok())
    };
    let is_mentioned = memchr::memmem::find(text.as_bytes(), b"displacement").is_some();
    if is_mentioned && Declarations::new(text).any(declares) {
        Marks::Displacement
    } else {
        Marks::Lambek
    }
}

/// One of the two declarations, if that is what this is. Before `,` or `:`, a keyword is a word.
#[inline]
pub(super) fn declaration(start: Input<'_>) -> Option<Parsed<'_, Declaration>> {
    let text = skip(start);
    if !text.starts_with("logic") && !text.starts_with("gaps") {
        return None;
    }
    let (input, keyword) = name(start).ok()?;
    if skip(input).starts_with([',', ':']) {
        return None;
    }
    match &*keyword.text {
        "logic" => {
            let parsed = expect("`displacement`", mark("displacement"))(input);
            Some(parsed.map(|(rest, ())| (rest, Declaration::Displacement)))
        }
        "gaps" => Some(gaps(input)),
        _ => None,
    }
}

fn gaps(input: Input<'_>) -> Parsed<'_, Declaration> {
    let (input, names) = separated(",", own_name("a basic category"))(input)?;
    let (input, ()) = expect("`=` and a number of gaps", mark("="))(input)?;
    let (rest, number) = expect("a number of gaps", name)(input)?;
    match number.text.parse::<u8>() {
        Ok(gaps) if usize::from(gaps) <= Gap::MOST => Ok((rest, Declaration::Gaps { names, gaps })),
        _ => fail(
            number.span,
            format!("a category has from 0 to {} gaps", Gap::MOST),
        ),
    }
}

/// What to write instead, if the name of a basic category holds a logician's symbol.
pub(crate) fn advice_on_name(name: &str) -> Option<String> {
    name.char_indices().find_map(|(position, symbol)| {
        let declare =
            |ascii: &str| format!("declare `logic displacement` in this file, or write `{ascii}`");
        let advice = match symbol {
            '↑' => declare("$up(b, a)"),
            '↓' => declare("$down(a, b)"),
            '⊙' => declare("$wrap(a, b)"),
            '^' if position == 0 => declare("$bridge(a)"),
            'ˇ' if position == 0 => declare("$split(a)"),
            '□' if position == 0 => declare("$box(a)"),
            '•' | '⊗' | '×' | '⋅' => "write `*` for a product".to_owned(),
            '◇' | '◊' | '♢' | '⋄' => {
                "there are no structural modalities: write `^(s↑np)` for \
                a medial gap and `□s` for an island, with `logic displacement`"
                    .to_owned()
            }
            '¬' => "categories have no negation: use a feature, as in `s[neg: +]`".to_owned(),
            '⊸' | '→' | '←' | '⇒' => "write `a\\b` or `b/a` for a function".to_owned(),
            '∧' | '⊓' | '⊕' | '⊔' => "write `a ; b` for a choice of categories".to_owned(),
            '∀' | '∃' => {
                "write `∀X.` before a whole category, or a variable in its features".to_owned()
            }
            _ => return None,
        };
        Some(format!(
            "`{name}` is read as one basic category, though it holds `{symbol}`; {advice}"
        ))
    })
}
