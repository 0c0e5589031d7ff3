//! A category as a JSON proof states it: text that is read without any grammar's names or sorts.

use super::document::cite;
use crate::budget::{LINE_BYTES, deep};
use crate::feature::quote;
use crate::syntax;
use crate::syntax::tree::{Category, CategoryForm};
use crate::text::Source;

pub(super) struct Stated {
    source: Source,
    pub(super) tree: Category,
}

impl Stated {
    pub(super) fn read(text: &str) -> Result<Stated, String> {
        if text.len() > LINE_BYTES {
            return Err(format!("a category is past the length limit of {LINE_BYTES} bytes"));
        }
        let source = Source::new("category", text);
        match syntax::category(&source, 0) {
            Ok(tree) => Ok(Stated { source, tree }),
            Err(problem) => {
                Err(format!("{} is no category: {}", cite(text), cite(&problem.message).trim_matches('`')))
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
            CategoryForm::Named { name, arguments, features } => {
                let written = features
                    .as_ref()
                    .map(|own| &self.source.text()[name.span.end as usize..own.span.end as usize]);
                out.push_str(&quote(&name.text));
                out.extend(with_features.then(|| format!("[features: {}]", quote(written.unwrap_or("[]")))));
                arguments.is_empty().then_some(())
            }
            CategoryForm::Binary(connective, sides) => {
                out.push_str(if is_side { "(" } else { "" });
                self.write(&sides[0], true, with_features, choices, out)?;
                out.push_str(connective.sign());
                self.write(&sides[1], true, with_features, choices, out)?;
                out.push_str(if is_side { ")" } else { "" });
                Some(())
            }
            CategoryForm::Choice(alternatives) => {
                self.write(alternatives.get(*choices.next()? as usize)?, is_side, with_features, choices, out)
            }
        })
    }

    /// Requires it to be what the choices make of a declared category, features aside.
    pub(super) fn comes_from(&self, declared: &str, choices: &[u32], source: &str) -> Result<(), String> {
        let is_same = Stated::read(declared)?.chosen(choices, false) == self.chosen(&[], false);
        is_same.then_some(()).ok_or_else(|| {
            format!(
                "{} is not what its choices make of {source} {}",
                cite(self.source.text()),
                cite(declared)
            )
        })
    }
}
