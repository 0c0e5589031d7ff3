//! The lexemes of a grammar: what the words of one declaration share.
//!
//! An explanation puts a *placeholder* in a sentence, to see whether a phrase of its category is what
//! was missing. A placeholder has an id, past those of the lexemes, but no word and no declaration.
//! The search asks only for categories and costs, which it does have.

use std::ops::Index;

use super::code::Body;
use crate::base::text::Span;
use crate::category::Category;
use crate::morphology::LexemeId;

/// A category with its features, an index into [`Tables::features`](super::Tables::features).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Featured {
    pub(crate) category: Category,
    pub(crate) features: u32,
}

#[derive(Debug)]
pub(crate) struct Lexeme {
    pub(crate) category: Featured,
    /// `None` if the meaning is the word itself.
    pub(crate) meaning: Option<Body>,
    pub(crate) cost: u32,
    /// Where its category is written.
    pub(crate) span: Span,
}

/// In the order of their declarations.
pub(crate) struct Lexemes(pub(super) Vec<Lexeme>);

impl Lexemes {
    pub(crate) fn all(&self) -> &[Lexeme] {
        &self.0
    }

    pub(crate) fn placeholder(&self, category: Category) -> LexemeId {
        LexemeId::new(self.0.len() + category.index())
    }

    pub(crate) fn is_placeholder(&self, id: LexemeId) -> bool {
        id.index() >= self.0.len()
    }

    /// The category of a lexeme or of a placeholder, which has no features.
    #[inline]
    pub(crate) fn category(&self, id: LexemeId) -> Featured {
        match self.0.get(id.index()) {
            Some(lexeme) => lexeme.category,
            None => Featured {
                category: Category((id.index() - self.0.len()) as u32),
                features: 0,
            },
        }
    }

    /// The cost of a lexeme. A placeholder costs nothing.
    #[inline]
    pub(crate) fn cost(&self, id: LexemeId) -> u32 {
        self.0.get(id.index()).map_or(0, |lexeme| lexeme.cost)
    }
}

/// The id must not be that of a placeholder.
impl Index<LexemeId> for Lexemes {
    type Output = Lexeme;

    #[inline]
    fn index(&self, id: LexemeId) -> &Lexeme {
        &self.0[id.index()]
    }
}
