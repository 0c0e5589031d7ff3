//! Which variable a name means at a place in a meaning. A function extends the scope around it
//! and leaves it as it was, so the map is a persistent one.

use crate::grammar::code::Slot;

#[derive(Clone, Default)]
pub(super) struct Scope<'a>(Option<im::HashMap<&'a str, Slot, rustc_hash::FxBuildHasher>>);

impl<'a> Scope<'a> {
    pub(super) fn find(&self, name: &str) -> Option<Slot> {
        self.0.as_ref()?.get(name).copied()
    }

    /// Hides any other variable of that name.
    pub(super) fn bind(&mut self, name: &'a str, slot: Slot) {
        self.0.get_or_insert_default().insert(name, slot);
    }
}
