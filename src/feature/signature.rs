//! What a grammar declares about its structures: names, sorts and appropriate attributes.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Hierarchy, HierarchyError, Names, Symbol};
use crate::base::sort::StableSort;

/// Where an attribute may stand, and what it may hold there.
#[derive(Debug)]
pub(super) struct Attribute {
    /// The most general sort that has the attribute.
    pub(super) bearer: Symbol,
    /// A sort, and the sort of the value in it and below it.
    pub(super) values: Vec<(Symbol, Symbol)>,
}

#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) names: Names,
    pub(crate) sorts: Hierarchy,
    /// Empty in an open grammar, where any structure may have any attribute.
    pub(super) attributes: FxHashMap<Symbol, Attribute>,
}

impl Signature {
    pub(crate) fn new(sorts: Hierarchy, names: Names) -> Self {
        Signature {
            names,
            sorts,
            attributes: FxHashMap::default(),
        }
    }

    /// Makes each label appropriate for its sort, with values of the last sort if one is given.
    pub(crate) fn declare(
        &mut self,
        mut appropriate: Vec<(Symbol, Symbol, Option<Symbol>)>,
    ) -> Result<(), HierarchyError> {
        appropriate.stable_sort_by_key(|(label, ..)| *label);
        let by_label = || appropriate.chunk_by(|one, other| one.0 == other.0);
        self.sorts
            .has_room(by_label().filter(|all| all.len() > 1).count())?;
        for all in by_label() {
            let bearer = self
                .sorts
                .any_of(all.iter().map(|(_, sort, _)| *sort))
                .unwrap_or(Symbol::TOP);
            let values = all
                .iter()
                .filter_map(|(_, sort, value)| Some((*sort, (*value)?)))
                .collect();
            self.attributes
                .insert(all[0].0, Attribute { bearer, values });
        }
        Ok(())
    }

    /// The declared attributes; none in an open grammar.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = Symbol> {
        self.attributes.keys().copied()
    }

    /// The sort that an attribute implies, or `None` if it should have been declared.
    pub(crate) fn bearer(&self, label: Symbol) -> Option<Symbol> {
        if self.attributes.is_empty() {
            return Some(Symbol::TOP);
        }
        self.attributes
            .get(&label)
            .map(|attribute| attribute.bearer)
    }
}

/// A signature, and the names met since it was fixed. They stay apart so that no sentence
/// changes the grammar.
#[derive(Clone, Debug)]
pub(crate) struct Vocabulary {
    pub(crate) signature: Arc<Signature>,
    later: Arc<Names>,
}

impl Vocabulary {
    pub(crate) fn new(signature: Signature) -> Self {
        Vocabulary {
            later: Arc::new(signature.names.sequel()),
            signature: Arc::new(signature),
        }
    }

    /// The same names, all moved into the signature so that they are cheap to share.
    pub(crate) fn settled(self) -> Self {
        match Arc::try_unwrap(self.signature) {
            Ok(mut signature) => {
                signature.names.append(Arc::unwrap_or_clone(self.later));
                Vocabulary::new(signature)
            }
            Err(signature) => Vocabulary {
                signature,
                later: self.later,
            },
        }
    }

    /// How many names have been met since the signature was fixed.
    pub(crate) fn later_names(&self) -> usize {
        self.later.len()
    }

    pub(crate) fn find(&self, text: &str) -> Option<Symbol> {
        self.signature
            .names
            .find(text)
            .or_else(|| self.later.find(text))
    }

    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        self.find(text)
            .unwrap_or_else(|| Arc::make_mut(&mut self.later).intern(text))
    }

    /// The symbol's name; for a bound with none, its parents, as in `a & b`.
    #[inline]
    pub(crate) fn text(&self, symbol: Symbol) -> Cow<'_, str> {
        match self
            .signature
            .names
            .text(symbol)
            .or_else(|| self.later.text(symbol))
        {
            Some(text) => text.into(),
            None => self.spell(symbol, |name| name.into()).into(),
        }
    }

    /// The symbol with each name in it passed through `write`.
    pub(super) fn spell(&self, symbol: Symbol, write: fn(&str) -> Cow<'_, str>) -> String {
        if symbol.0 & Symbol::UNNAMED == 0 {
            return write(&self.text(symbol)).into_owned();
        }
        let (sorts, operator) = self.signature.sorts.spell(symbol);
        let mut names: Vec<String> = sorts.iter().map(|sort| self.spell(*sort, write)).collect();
        names.stable_sort();
        names.join(operator)
    }
}
