//! Alternatives that can never be taken, as far as their text shows: one that repeats an earlier
//! one, and one that is `⊥`.

use rustc_hash::FxHashSet;

use super::declarations::{meaning_of, written};
use super::fingerprint::Fingerprint;
use super::warnings::{Kind, Warnings};
use crate::base::budget::deep;
use crate::grammar::Texts;
use crate::syntax::tree::{Category, CategoryForm, Declaration, Form, Meaning};

const REPEATED: &str = "this alternative repeats an earlier one, so it adds nothing";

pub(super) fn check(texts: &Texts, warnings: &mut Warnings) {
    for declaration in &texts.declarations {
        let categories = match declaration {
            Declaration::Cat { category, .. } => vec![category],
            _ => written(declaration).map_or(Vec::new(), |written| written.categories),
        };
        categories
            .into_iter()
            .for_each(|category| in_category(category, warnings));
        meaning_of(declaration)
            .into_iter()
            .for_each(|meaning| in_meaning(meaning, warnings));
    }
}

fn in_category(category: &Category, warnings: &mut Warnings) {
    let parts = match &category.form {
        CategoryForm::Named { arguments, .. } => &arguments[..],
        CategoryForm::Compound(compound) => compound.parts(),
        CategoryForm::Choice(alternatives) => {
            let mut seen = FxHashSet::default();
            for repeated in alternatives
                .iter()
                .filter(|one| !seen.insert(Fingerprint::of_category(one)))
            {
                let message =
                    "this alternative repeats an earlier one, so it only doubles the proofs";
                warnings.add(Kind::DeadAlternative, repeated.span, message);
            }
            alternatives
        }
    };
    parts
        .iter()
        .for_each(|part| deep(|| in_category(part, warnings)));
}

fn in_meaning(meaning: &Meaning, warnings: &mut Warnings) {
    let whole = std::ptr::from_ref(meaning);
    meaning.walk(&mut |part| {
        let (Form::Ranked(alternatives) | Form::Disjunction(alternatives)) = &part.form else {
            return;
        };
        let is_ranked = matches!(part.form, Form::Ranked(_));
        let mut seen = FxHashSet::default();
        for alternative in alternatives {
            // A slot may be listed twice so that it can be taken twice; and `⊥` may be a value.
            let may_repeat =
                !is_ranked && !matches!(&alternative.form, Form::Name(name) if !name.is_variable());
            if !seen.insert(Fingerprint::of_meaning(alternative)) && !may_repeat {
                warnings.add(Kind::DeadAlternative, alternative.span, REPEATED);
            } else if is_ranked
                && std::ptr::eq(part, whole)
                && matches!(alternative.form, Form::Bottom)
            {
                warnings.add(
                    Kind::DeadAlternative,
                    alternative.span,
                    "this alternative is `⊥`, which is no meaning",
                );
            }
        }
    });
}
