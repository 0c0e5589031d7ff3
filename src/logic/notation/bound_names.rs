//! Names for bound variables that hide neither a constant nor an outer variable.

use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use crate::logic::formula::{Bound, Formula};
use crate::logic::names::is_plain_name;

/// Letters that stand in for each other, before numbers are added.
const FAMILIES: [&[&str]; 4] = [
    &["x", "y", "z"],
    &["P", "Q", "R"],
    &["p", "q", "r"],
    &["f", "g", "h"],
];

pub(in crate::logic) struct BoundNames {
    /// The constants of the formula, and the variables in scope.
    taken: FxHashSet<SmolStr>,
    /// The variables in scope, the innermost last.
    scope: Vec<SmolStr>,
}

impl BoundNames {
    pub(in crate::logic) fn new(formula: &Formula) -> Self {
        let mut taken = FxHashSet::default();
        formula.for_each_constant(&mut |name, _| {
            taken.insert(name.clone());
        });
        let scope = Vec::new();
        BoundNames { taken, scope }
    }

    /// Enters a binder, and names its variable `wanted` or something like it.
    pub(in crate::logic) fn enter(&mut self, wanted: &str) -> SmolStr {
        let name = if self.taken.contains(wanted) {
            self.variant_of(wanted)
        } else {
            wanted.into()
        };
        self.taken.insert(name.clone());
        self.scope.push(name.clone());
        name
    }

    /// Enters a binder, and keeps its variable's name if that can be read back.
    pub(in crate::logic) fn enter_binder(&mut self, bound: &Bound) -> SmolStr {
        if is_plain_name(&bound.name) && !bound.name.contains(['λ', 'ι']) {
            self.enter(&bound.name)
        } else {
            self.enter(bound.ty.variable_name())
        }
    }

    /// The names of the variables in scope, the innermost last.
    pub(in crate::logic) fn in_scope(&self) -> &[SmolStr] {
        &self.scope
    }

    fn variant_of(&self, wanted: &str) -> SmolStr {
        let stem = wanted.trim_end_matches(|last: char| last.is_ascii_digit());
        let family = FAMILIES.into_iter().find(|family| family.contains(&wanted));
        let letters = family.unwrap_or_default().iter().copied().map(SmolStr::new);
        // Deep in a long formula, counting from 1 each time would be quadratic.
        let first = if self.scope.len() > 50 {
            self.scope.len()
        } else {
            1
        };
        let numbered = (first..).map(|number| format_smolstr!("{stem}{number}"));
        let mut candidates = letters.chain(numbered);
        candidates
            .find(|name| !self.taken.contains(name))
            .unwrap_or_default()
    }

    pub(in crate::logic) fn leave(&mut self) {
        if let Some(name) = self.scope.pop() {
            self.taken.remove(&name);
        }
    }

    /// The name of a variable. One that nothing binds is numbered.
    pub(in crate::logic) fn of(&self, index: u32) -> SmolStr {
        match self.scope.iter().rev().nth(index as usize) {
            Some(name) => name.clone(),
            None => format_smolstr!("_{}", index as usize - self.scope.len()),
        }
    }
}
