//! Quick tests that a [one-way](super::one_way) pattern does not fit. Most cases of a `$match` fail at the
//! top of the value or just below it, and seeing that needs no frame, no recursion and nothing undone.

use super::frames::Frame;
use super::machine::Machine;
use crate::feature::{Kind, Value};
use crate::grammar::code::{Code, Element, SPAN};

/// Whether an application in a pattern calls a function, and so is evaluated, not matched.
#[inline]
pub(super) fn is_call(parts: &[Code]) -> bool {
    matches!(parts[0], Code::Template(_) | Code::Function(_))
}

impl Machine<'_> {
    /// For a resolved value that has been inspected. It is exact for a symbol, and for the length of a term.
    #[inline]
    pub(super) fn is_ruled_out(&self, pattern: &Code, value: Value, frame: Frame) -> bool {
        match pattern {
            Code::List(elements) => self.is_start_ruled_out(elements, value, frame),
            _ => self.is_top_ruled_out(pattern, value, frame),
        }
    }

    /// Looks at the elements of a list pattern that come before any `...`.
    pub(super) fn is_start_ruled_out(
        &self,
        elements: &[Element],
        mut list: Value,
        frame: Frame,
    ) -> bool {
        // Under a binder a part may be unknown, and then the match must wait.
        if self.reduction.is_under_binder() {
            return false;
        }
        for Element { code, .. } in elements.iter().take_while(|element| !element.spliced) {
            list = self.heap.resolve(list);
            if self.heap.kind(list) != Some(Kind::Cons) {
                return true;
            }
            let cell = self.heap.children(list);
            if self.is_top_ruled_out(code, self.heap.resolve(cell[0]), frame) {
                return true;
            }
            list = cell[1];
        }
        false
    }

    #[inline]
    fn is_top_ruled_out(&self, pattern: &Code, value: Value, frame: Frame) -> bool {
        match pattern {
            Code::Symbol(symbol) => !self.has_sort(value, *symbol),
            Code::Application(parts) if !is_call(parts) => {
                if self.heap.kind(value) != Some(Kind::Term) {
                    return true;
                }
                let children = self.heap.children(value);
                children.len() != parts.len()
                    || matches!(parts[0], Code::Symbol(functor)
                        if !children[0].is_node() && children[0] != Value::constant(functor))
            }
            Code::Variable(slot) if *slot > SPAN => {
                let earlier = self.frames[(frame, *slot)];
                earlier != Value::UNSET && self.are_unlike_terms(self.heap.resolve(earlier), value)
            }
            _ => false,
        }
    }

    /// Whether two resolved values are terms with different symbols for functors.
    #[inline]
    fn are_unlike_terms(&self, one: Value, other: Value) -> bool {
        let functor = |term| {
            let is_term = self.heap.is_kind(term, Kind::Term);
            is_term.then(|| self.heap.children(term)[0])
        };
        (functor(one).zip(functor(other)))
            .is_some_and(|(one, other)| one != other && !one.is_node() && !other.is_node())
    }
}
