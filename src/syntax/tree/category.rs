//! Categories as they were written.

use super::meaning::Meaning;
use super::name::Name;
use crate::base::budget::deep;
use crate::base::text::Span;
use crate::category::Compound;

#[derive(Clone, Debug)]
pub(crate) struct Category {
    pub(crate) form: CategoryForm,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum CategoryForm {
    /// A basic category, or one named by `cat`, with its arguments and features.
    Named {
        name: Name,
        arguments: Vec<Category>,
        features: Option<Box<Meaning>>,
    },
    Compound(Box<Compound<Category>>),
    Choice(Vec<Category>),
}

impl Category {
    /// A name without arguments or features.
    pub(crate) fn named(name: Name) -> Category {
        Category {
            span: name.span,
            form: CategoryForm::Named {
                name,
                arguments: Vec::new(),
                features: None,
            },
        }
    }

    pub(crate) fn is_named(&self, wanted: &Name) -> bool {
        matches!(&self.form, CategoryForm::Named { name, .. } if name.is(&wanted.text))
    }

    /// How many of its parts pass a test, itself included.
    pub(crate) fn count(&self, test: &mut impl FnMut(&Category) -> bool) -> usize {
        let parts = match &self.form {
            CategoryForm::Named { arguments, .. } => arguments,
            CategoryForm::Compound(compound) => compound.parts(),
            CategoryForm::Choice(alternatives) => alternatives,
        };
        let below: usize = parts.iter().map(|part| deep(|| part.count(test))).sum();
        below + usize::from(test(self))
    }

    /// How many parts it has, with those of its features.
    pub(crate) fn size(&self) -> usize {
        let mut feature_parts = 0;
        let own_parts = self.count(&mut |part| {
            if let CategoryForm::Named {
                features: Some(features),
                ..
            } = &part.form
            {
                features.walk(&mut |_| feature_parts += 1);
            }
            true
        });
        own_parts + feature_parts
    }

    /// The category with a value for the variable of a `∀`. Features after the variable stay,
    /// so there is none if the value cannot take them.
    pub(crate) fn instance(&self, variable: &Name, value: &Category) -> Option<Category> {
        let part = |part: &Category| deep(|| part.instance(variable, value));
        let form = match &self.form {
            CategoryForm::Named {
                name,
                arguments,
                features,
            } if name.is(&variable.text) && arguments.is_empty() => {
                let mut form = value.form.clone();
                match &mut form {
                    _ if features.is_none() => {}
                    CategoryForm::Named {
                        features: own @ None,
                        ..
                    } => own.clone_from(features),
                    _ => return None,
                }
                form
            }
            CategoryForm::Named {
                name,
                arguments,
                features,
            } => CategoryForm::Named {
                name: name.clone(),
                arguments: arguments.iter().map(part).collect::<Option<_>>()?,
                features: features.clone(),
            },
            CategoryForm::Compound(compound) => {
                let parts = Compound::as_ref(compound).try_map(|_, own| part(own).ok_or(()));
                CategoryForm::Compound(Box::new(parts.ok()?))
            }
            CategoryForm::Choice(alternatives) => {
                CategoryForm::Choice(alternatives.iter().map(part).collect::<Option<_>>()?)
            }
        };
        Some(Category {
            form,
            span: self.span,
        })
    }
}
