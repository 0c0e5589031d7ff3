//! A list of words whose commas are not the grammar's, so that it declares one long word.

use super::warnings::{Kind, Warnings};
use crate::grammar::Texts;
use crate::syntax::spelling::Head;
use crate::syntax::tree::Declaration;

/// The ideographic comma in its two widths, and the Arabic one. The wide Latin comma is read as `,`.
const COMMAS: [char; 3] = ['、', '､', '،'];

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    for declaration in &texts.declarations {
        let (words, noun) = match declaration {
            Declaration::Entry { words, .. } => (words, "word"),
            Declaration::Spelled { head, .. } => match &**head {
                Head::Morphemes(_, words) => (words, "word"),
                Head::Guess(_) => continue,
            },
            Declaration::Sort { sorts, .. } => (sorts, "sort"),
            _ => continue,
        };
        for word in words.iter().filter(|word| !word.quoted) {
            if let Some(comma) = word.text.trim_matches(COMMAS).matches(COMMAS).next() {
                let message = format!(
                    "`{}` is one {noun}, since `{comma}` separates nothing; write `,` between {noun}s, or put this one in quotes",
                    word.text
                );
                warnings.add(Kind::CommaInWord, word.span, message);
            }
        }
    }
}
