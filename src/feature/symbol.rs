//! Interned names: of sorts, attributes, constants and basic categories.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// A name. The built-in ones come first, then the declared sorts, then all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(pub(super) u32);

impl Symbol {
    /// The sort of a structure that names none.
    pub(crate) const TOP: Symbol = Symbol(0);
    /// The empty list, and the tail of a closed set.
    pub(super) const NIL: Symbol = Symbol(1);
    pub(super) const BOTTOM: Symbol = Symbol(2);
    /// In a function that is shown as it stands, the attribute that holds `...Rest`.
    pub(crate) const REST: Symbol = Symbol(3);
    /// In such a function, the attribute that lists the pairs whose label is a variable.
    pub(crate) const LABELLED: Symbol = Symbol(4);
    /// The functor of `$note(Tag, Value)`, which is shown as its value.
    pub(crate) const NOTE: Symbol = Symbol(5);
    pub(super) const BUILT_IN: [&str; 6] = ["", "<>", "⊥", "$rest", "$labelled", "$note"];
    /// Set in the sorts that have no name.
    pub(super) const UNNAMED: u32 = 1 << 29;

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A table of names that numbers them from `first`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    first: u32,
    texts: Vec<SmolStr>,
    symbols: FxHashMap<SmolStr, Symbol>,
}

impl Names {
    /// The built-in symbols cannot be looked up, so that no user's text is mistaken for one.
    pub(super) fn built_in() -> Self {
        Names {
            texts: Symbol::BUILT_IN.map(SmolStr::new_static).into(),
            ..Names::default()
        }
    }

    /// An empty table whose numbers go on where this one's end.
    pub(super) fn sequel(&self) -> Self {
        Names {
            first: self.first + self.texts.len() as u32,
            ..Names::default()
        }
    }

    pub(super) fn len(&self) -> usize {
        self.texts.len()
    }

    pub(super) fn append(&mut self, sequel: Names) {
        self.texts.extend(sequel.texts);
        self.symbols.extend(sequel.symbols);
    }

    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let symbol = Symbol(self.first + self.texts.len() as u32);
            self.texts.push(text.into());
            self.symbols.insert(text.into(), symbol);
            symbol
        })
    }

    pub(crate) fn find(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    pub(super) fn text(&self, symbol: Symbol) -> Option<&str> {
        self.texts
            .get(symbol.0.checked_sub(self.first)? as usize)
            .map(SmolStr::as_str)
    }
}
