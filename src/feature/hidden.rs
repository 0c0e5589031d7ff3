//! Values with parts left out. Work that never looks at a hidden part goes the same way whatever
//! that part is, so it is done once for all the values that differ only there.

use rustc_hash::FxHashSet;

use super::heap::Look;
use super::{Heap, Kind, Symbol, Value};

/// Where a part stands in the node above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Position {
    Attribute(Symbol),
    /// The nth child of a term or a closure, with its functor or code if that is a bare word.
    Child(Kind, Option<Value>, usize),
}

impl Heap {
    /// A value that may be anything.
    pub(crate) fn hidden(&mut self, tag: u32) -> Value {
        self.node(Kind::Hidden, [Value::number(tag)])
    }

    /// Notes that the work depends on a resolved value, in case that is hidden.
    pub(super) fn look_at(&self, value: Value) {
        self.kind(value);
    }

    /// The first look at a hidden part since this was last asked.
    pub(crate) fn take_look(&mut self) -> Option<Look> {
        self.look.take()
    }

    /// Hides the parts of a value for whose position `tag_of` gives a tag.
    pub(crate) fn hide(&mut self, root: Value, tag_of: &mut dyn FnMut(Position) -> Option<u32>) {
        let mut seen = FxHashSet::default();
        let mut agenda = vec![root];
        while let Some(node) = agenda.pop().map(|value| self.resolve(value)) {
            if !node.is_node() || self.is_kind(node, Kind::Hidden) || !seen.insert(node) {
                continue;
            }
            self.work += 2 + self.children(node).len() / 2;
            for index in 0..self.children(node).len() {
                let child = self.resolve(self.children(node)[index]);
                let position = self.position(node, index);
                let position = position.filter(|_| self.is_worth_hiding(child));
                match position.and_then(&mut *tag_of) {
                    Some(tag) => {
                        let hidden = self.hidden(tag);
                        self.replace_child(node, index, hidden);
                    }
                    None => agenda.push(child),
                }
            }
        }
    }

    /// `None` for a child that shows whenever its node does, as the elements of a list do.
    fn position(&self, node: Value, index: usize) -> Option<Position> {
        let children = self.children(node);
        let before = children[index.checked_sub(1)?];
        let head = Some(children[0]).filter(|head| !head.is_node());
        match self.kind(node)? {
            Kind::Structure => Some(Position::Attribute(before.as_symbol())),
            kind @ (Kind::Term | Kind::Closure | Kind::Suspension) => {
                Some(Position::Child(kind, head, index))
            }
            Kind::Variable
            | Kind::Cons
            | Kind::Set
            | Kind::Disjunction
            | Kind::OneOf
            | Kind::Function
            | Kind::Hidden => None,
        }
    }

    /// A value without parts is not. Nor is a suspension, since a hidden value is never run as one.
    fn is_worth_hiding(&self, value: Value) -> bool {
        self.is_kind(value, Kind::Hidden)
            || self.children(value).len() > 1 && !self.is_kind(value, Kind::Suspension)
    }
}
