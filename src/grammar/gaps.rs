//! After the declared lexemes comes a placeholder for each category: a lexeme that no word has. An
//! explanation puts one in a sentence to see whether a phrase of that category is what was missing.

use super::{Featured, Lexeme, Tables};
use crate::base::text::Span;
use crate::category::{Categories, Category};

pub(super) fn appended(mut lexemes: Vec<Lexeme>, categories: &Categories) -> Vec<Lexeme> {
    lexemes.extend((0..categories.len() as u32).map(|number| Lexeme {
        category: Featured {
            category: Category(number),
            features: 0,
        },
        meaning: None,
        cost: 0,
        span: Span::default(),
    }));
    lexemes
}

impl Tables {
    /// The lexemes that the grammar declares, in the order of their declarations.
    pub(crate) fn declared(&self) -> &[Lexeme] {
        &self.lexemes[..self.lexemes.len() - self.categories.len()]
    }

    pub(crate) fn placeholder(&self, category: Category) -> u32 {
        self.declared().len() as u32 + category.0
    }
}
