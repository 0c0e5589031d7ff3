//! A category as a JSON proof states it: text that is read without any grammar's names or sorts.

use super::document::cite;
use super::{Refusal, wrong};
use crate::base::budget::{LINE_BYTES, Limit, deep};
use crate::base::text::Source;
use crate::feature::quote;
use crate::syntax;
use crate::syntax::tree::{Category, CategoryForm};

pub(super) struct Stated {
    /// The step that is wrong if it is.
    step: usize,
    source: Source,
    pub(super) tree: Category,
}

impl Stated {
    pub(super) fn read(text: &str, step: usize) -> Result<Stated, Refusal> {
        if text.len() > LINE_BYTES {
            return Err(Limit::Category.into());
        }
        let source = Source::new("category", text);
        match syntax::category(&source, 0) {
            Ok(tree) => Ok(Stated { step, source, tree }),
            Err(problem) if problem.is_limit => Err(Limit::Category.into()),
            Err(problem) => {
                let cause = cite(&problem.message);
                Err(wrong(
                    step,
                    format!("{} is no category: {}", cite(text), cause.trim_matches('`')),
                ))
            }
        }
    }

    /// With the choices made, and written as the checker's proofs write it.
    pub(super) fn chosen(&self, choices: &[u32], with_features: bool) -> Option<String> {
        let (mut choices, mut out) = (choices.iter(), String::new());
        self.write(&self.tree, false, with_features, &mut choices, &mut out)?;
        (choices.len() == 0).then_some(out)
    }

    fn write(
        &self,
        category: &Category,
        is_side: bool,
        with_features: bool,
        choices: &mut std::slice::Iter<'_, u32>,
        out: &mut String,
    ) -> Option<()> {
        deep(|| match &category.form {
            CategoryForm::Named {
                name,
                arguments,
                features,
            } => {
                let written = features
                    .as_ref()
                    .map(|own| &self.source.text()[name.span.end as usize..own.span.end as usize]);
                out.push_str(&quote(&name.text));
                out.extend(
                    with_features
                        .then(|| format!("[features: {}]", quote(written.unwrap_or("[]")))),
                );
                arguments.is_empty().then_some(())
            }
            CategoryForm::Compound(compound) => {
                let parts = compound.parts();
                let has_brackets = is_side && parts.len() > 1;
                out.push_str(if has_brackets { "(" } else { "" });
                for (position, part) in parts.iter().enumerate() {
                    if position + 1 == parts.len() {
                        out.push_str(compound.connective().sign());
                    }
                    self.write(part, true, with_features, choices, out)?;
                }
                out.push_str(if has_brackets { ")" } else { "" });
                Some(())
            }
            CategoryForm::Choice(alternatives) => self.write(
                alternatives.get(*choices.next()? as usize)?,
                is_side,
                with_features,
                choices,
                out,
            ),
        })
    }

    /// Requires it to be what the choices make of a declared category, features aside.
    pub(super) fn comes_from(
        &self,
        declared: &str,
        choices: &[u32],
        source: &str,
    ) -> Result<(), Refusal> {
        let is_same =
            Stated::read(declared, self.step)?.chosen(choices, false) == self.chosen(&[], false);
        is_same.then_some(()).ok_or_else(|| {
            let [stated, declared] = [self.source.text(), declared].map(cite);
            wrong(
                self.step,
                format!("{stated} is not what its choices make of {source} {declared}"),
            )
        })
    }
}

/// Whether the reader of grammars gave up on a text, which does not show that the text is wrong.
pub(super) fn names_a_limit(message: &str) -> bool {
    message
        .split_once(" is past the ")
        .is_some_and(|(_, rest)| rest.contains("limit of "))
}
