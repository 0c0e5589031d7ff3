//! An entry or a rule that is declared twice doubles every proof that uses it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{meaning_of, written};
use super::fingerprint::Fingerprint;
use super::warnings::{Kind, WARNINGS, Warnings};
use crate::base::text::{Span, fold_word};
use crate::grammar::Texts;
use crate::syntax::spelling::Head;
use crate::syntax::tree::{Declaration, Form};

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    let fixed = fixed_names(texts);
    let mut seen = FxHashMap::default();
    for declaration in &texts.declarations {
        let Some(written) = written(declaration) else {
            continue;
        };
        let (words, classes) = match declaration {
            Declaration::Entry { words, .. } => (&words[..], None),
            Declaration::Spelled { head, .. } => match &**head {
                Head::Morphemes(sides, words) => {
                    (&words[..], Some((&sides.left.text, &sides.right.text)))
                }
                Head::Guess(_) => continue,
            },
            _ => (&[][..], None),
        };
        let fingerprint = Fingerprint::of_declaration(&written, &fixed);
        let rule = words.is_empty().then(|| (None, written.categories[0].span));
        let words = words
            .iter()
            .map(|word| (Some(fold_word(&word.text).to_string()), word.span));
        for (word, span) in words.chain(rule) {
            let first = *seen
                .entry((fingerprint, classes, word.clone()))
                .or_insert(span);
            if first != span && warnings.0.len() <= WARNINGS {
                let what = word.map_or("this rule".to_owned(), |word| {
                    format!("this entry for `{word}`")
                });
                warnings.add(
                    Kind::Repeated,
                    span,
                    format!("{what} repeats the one at {}", line_of(texts, first)),
                );
            }
        }
    }
}

/// The names of templates, and labels, which may be variables too.
fn fixed_names(texts: &Texts) -> FxHashSet<&str> {
    let mut fixed: FxHashSet<&str> = FxHashSet::default();
    for declaration in &texts.declarations {
        if let Declaration::Let { name, .. } = declaration {
            fixed.insert(&name.text);
        }
        let Some(meaning) = meaning_of(declaration) else {
            continue;
        };
        meaning.walk(&mut |part| {
            if let Form::Structure { members, .. } = &part.form {
                fixed.extend(
                    members
                        .iter()
                        .flat_map(|(label, _)| label)
                        .map(|label| &*label.text),
                );
            }
        });
    }
    fixed
}

/// `file:line`
fn line_of(texts: &Texts, span: Span) -> String {
    let place = texts.sources[span.source as usize].place(span);
    format!("{}:{}", place.file, place.line)
}
