//! The error that compiling the spelling declarations can end in.

use crate::base::text::{Problem, Span};

/// A mistake in the spelling declarations, at one place or two.
#[derive(Debug)]
pub(crate) struct SpellingError(pub(crate) Vec<Problem>);

impl SpellingError {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        SpellingError(vec![span.problem(message)])
    }

    pub(super) fn also(mut self, span: Span, message: impl Into<String>) -> Self {
        self.0.push(span.problem(message));
        self
    }
}
