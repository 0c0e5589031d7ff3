//! The variables of the declarations that are being evaluated, on one stack.

use std::ops::{Index, IndexMut};

use crate::feature::Value;
use crate::grammar::code::Slot;

/// Where the variables of one use of a declaration begin on the stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame(usize);

/// A variable that has not been mentioned yet holds [`Value::UNSET`].
#[derive(Default)]
pub(super) struct Frames(Vec<Value>);

impl Frames {
    /// A new frame on top, with no variable mentioned.
    #[inline]
    pub(super) fn push(&mut self, slots: usize) -> Frame {
        let frame = Frame(self.0.len());
        self.0.resize(frame.0 + slots, Value::UNSET);
        frame
    }

    /// Removes a frame and all above it.
    #[inline]
    pub(super) fn pop(&mut self, frame: Frame) {
        self.0.truncate(frame.0);
    }

    /// The variables of the top frame.
    pub(super) fn top(&mut self, frame: Frame) -> &mut [Value] {
        &mut self.0[frame.0..]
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
        &self.0[frame.0 + slot]
    }
}

impl IndexMut<(Frame, Slot)> for Frames {
    #[inline]
    fn index_mut(&mut self, (frame, slot): (Frame, Slot)) -> &mut Value {
        &mut self.0[frame.0 + slot]
    }
}
