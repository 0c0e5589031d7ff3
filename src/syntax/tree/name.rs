//! Names as they were written.

use smol_str::SmolStr;

use crate::base::text::Span;
use crate::feature::is_variable;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: SmolStr,
    pub(crate) quoted: bool,
    pub(crate) span: Span,
}

impl Name {
    pub(crate) fn is_variable(&self) -> bool {
        !self.quoted && is_variable(&self.text)
    }

    pub(crate) fn is_built_in(&self) -> bool {
        !self.quoted && self.text.starts_with('$')
    }

    /// Whether this is the given name, without quotes.
    pub(crate) fn is(&self, text: &str) -> bool {
        !self.quoted && self.text == text
    }
}
