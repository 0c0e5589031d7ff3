//! The variables of the declarations that are being evaluated, on one stack.

use std::ops::{Index, IndexMut, Range};

use crate::feature::Value;
use crate::grammar::code::Slot;

/// Where the variables of one use of a declaration stand on the stack.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    start: usize,
    slots: usize,
}

impl Frame {
    #[inline]
    pub(super) fn slots(self) -> usize {
        self.slots
    }

    #[inline]
    fn range(self) -> Range<usize> {
        self.start..self.start + self.slots
    }
}

/// A variable that has not been mentioned yet holds [`Value::UNSET`].
#[derive(Default)]
pub(super) struct Frames(Vec<Value>);

impl Frames {
    /// A new frame on top, with no variable mentioned.
    #[inline]
    pub(super) fn push(&mut self, slots: usize) -> Frame {
        let start = self.0.len();
        self.0.resize(start + slots, Value::UNSET);
        Frame { start, slots }
    }

    /// Removes a frame and all above it.
    #[inline]
    pub(super) fn pop(&mut self, frame: Frame) {
        self.0.truncate(frame.start);
    }

    /// A copy of a frame, on top.
    #[inline]
    pub(super) fn push_copy(&mut self, frame: Frame) -> Frame {
        let start = self.0.len();
        self.0.extend_from_within(frame.range());
        Frame { start, ..frame }
    }

    /// Gives a frame the values that its copy has.
    #[inline]
    pub(super) fn restore(&mut self, frame: Frame, copy: Frame) {
        self.0.copy_within(copy.range(), frame.start);
    }

    #[inline]
    pub(super) fn unset(&mut self, frame: Frame, slots: Range<Slot>) {
        self.0[frame.start + slots.start..frame.start + slots.end].fill(Value::UNSET);
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Index<(Frame, Slot)> for Frames {
    type Output = Value;

    #[inline]
    fn index(&self, (frame, slot): (Frame, Slot)) -> &Value {
        &self.0[frame.start + slot]
    }
}

impl IndexMut<(Frame, Slot)> for Frames {
    #[inline]
    fn index_mut(&mut self, (frame, slot): (Frame, Slot)) -> &mut Value {
        &mut self.0[frame.start + slot]
    }
}
