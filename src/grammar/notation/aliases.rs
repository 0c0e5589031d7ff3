//! Looks through the names that `cat` defines, so that a basic category can be known and marked.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use crate::syntax::tree::{Category, CategoryForm, Declaration, Name};

pub(super) struct Aliases {
    definitions: FxHashMap<SmolStr, (Vec<Name>, Category)>,
    marked: FxHashSet<SmolStr>,
    /// The definitions that marked names need.
    pub(super) added: Vec<Declaration>,
}

pub(super) fn name_of(category: &Category) -> Option<&Name> {
    match &category.form {
        CategoryForm::Named { name, .. } => Some(name),
        _ => None,
    }
}

impl Aliases {
    pub(super) fn new(declarations: &[Declaration]) -> Self {
        let definitions = declarations
            .iter()
            .filter_map(|declaration| match declaration {
                Declaration::Cat {
                    name,
                    parameters,
                    category,
                } => Some((name.text.clone(), (parameters.clone(), category.clone()))),
                _ => None,
            });
        Aliases {
            definitions: definitions.collect(),
            marked: FxHashSet::default(),
            added: Vec::new(),
        }
    }

    fn definition(&self, name: &Name) -> Option<&(Vec<Name>, Category)> {
        self.definitions.get(&name.text).filter(|_| !name.quoted)
    }

    /// The name of the basic category that this is, if it is one.
    pub(super) fn basic(&self, category: &Category) -> Option<SmolStr> {
        let mut name = name_of(category)?;
        for _ in 0..=self.definitions.len() {
            let Some((parameters, body)) = self.definition(name) else {
                return Some(name.text.clone());
            };
            name = name_of(body).filter(|name| !parameters.iter().any(|own| name.is(&own.text)))?;
        }
        None
    }

    /// The categories that a choice stands for, or else the category itself.
    pub(super) fn alternatives<'a>(&'a self, category: &'a Category) -> &'a [Category] {
        let defined = match &category.form {
            CategoryForm::Named {
                name,
                features: None,
                ..
            } => self.definition(name),
            _ => None,
        };
        match &defined
            .filter(|(parameters, _)| parameters.is_empty())
            .map_or(category, |(_, body)| body)
            .form
        {
            CategoryForm::Choice(alternatives) => alternatives,
            _ => std::slice::from_ref(category),
        }
    }

    /// A basic category with a mark after its name, and the same features.
    pub(super) fn mark(&mut self, category: &Category, mark: &str) -> Category {
        let mut category = category.clone();
        if let CategoryForm::Named { name, .. } = &mut category.form
            && !mark.is_empty()
        {
            let definition = self.definition(name).cloned();
            name.text = format_smolstr!("{}{mark}", name.text);
            if let Some((parameters, body)) =
                definition.filter(|_| self.marked.insert(name.text.clone()))
            {
                let category = crate::base::budget::deep(|| self.mark(&body, mark));
                self.added.push(Declaration::Cat {
                    name: name.clone(),
                    parameters,
                    category,
                });
            }
        }
        category
    }
}
