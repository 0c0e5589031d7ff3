//! A category as a JSON proof states it: text that is read without any grammar's names or sorts.

use super::refusal::{Refusal, cite, wrong};
use crate::base::budget::{LINE_BYTES, Limit, deep};
use crate::base::text::Source;
use crate::category::{Category, Shape};
use crate::feature::quote;
use crate::grammar::Tables;
use crate::proof::{Choices, Inference};
use crate::syntax::tree::{self, CategoryForm};
use crate::syntax::{self, Marks};

pub(super) struct Stated {
    /// The step that is wrong if it is.
    step: usize,
    marks: Marks,
    source: Source,
    pub(super) tree: tree::Category,
}

impl Stated {
    pub(super) fn read(text: &str, step: usize, marks: Marks) -> Result<Stated, Refusal> {
        if text.len() > LINE_BYTES {
            return Err(Limit::Category.into());
        }
        let source = Source::new("category", text);
        // A proof in the Lambek calculus may leave aside an alternative that is not.
        match syntax::category_with(&source, 0, marks)
            .or_else(|problem| syntax::category(&source, 0).map_err(|_| problem))
        {
            Ok(tree) => Ok(Stated {
                step,
                marks,
                source,
                tree,
            }),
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
        let mut choices = choices.iter();
        let mut out = String::new();
        self.write(&self.tree, false, with_features, &mut choices, &mut out)?;
        (choices.len() == 0).then_some(out)
    }

    fn write(
        &self,
        category: &tree::Category,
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
        let is_same = Stated::read(declared, self.step, self.marks)?.chosen(choices, false)
            == self.chosen(&[], false);
        is_same.then_some(()).ok_or_else(|| {
            let [stated, declared] = [self.source.text(), declared].map(cite);
            wrong(
                self.step,
                format!("{stated} is not what its choices make of {source} {declared}"),
            )
        })
    }

    /// A hypothesis of one of the grammar's categories, and the choices that make this one of it.
    pub(super) fn hypothesis(&self, grammar: &Tables) -> Result<(Inference, Choices), Refusal> {
        for category in (0..grammar.categories.len() as u32).map(Category) {
            let mut choices = Choices::new();
            if choose(grammar, category, &self.tree, &mut choices) {
                return Ok((Inference::Hypothesis(category), choices));
            }
        }
        Err(wrong(
            self.step,
            format!(
                "nothing in the grammar assumes {}",
                cite(self.source.text())
            ),
        ))
    }
}

fn choose(
    grammar: &Tables,
    category: Category,
    stated: &tree::Category,
    choices: &mut Choices,
) -> bool {
    deep(
        || match (grammar.categories.shape(category), &stated.form) {
            (Shape::Basic(own), CategoryForm::Named { name, .. }) => {
                grammar.vocabulary.text(*own) == *name.text
            }
            (Shape::Compound(own), CategoryForm::Compound(written)) => {
                let mut pairs = own.parts().iter().zip(written.parts());
                own.connective() == written.connective()
                    && pairs.all(|(own, written)| choose(grammar, *own, written, choices))
            }
            (Shape::Choice(alternatives), _) => {
                let before = choices.len();
                alternatives.iter().zip(0..).any(|(alternative, choice)| {
                    choices.truncate(before);
                    choices.push(choice);
                    choose(grammar, *alternative, stated, choices)
                })
            }
            _ => false,
        },
    )
}
