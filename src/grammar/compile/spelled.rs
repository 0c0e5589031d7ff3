//! Gathers what a grammar says about spelling, which is compiled once all of it is known.

use crate::base::text::Problem;
use crate::grammar::Entry;
use crate::morphology::LexemeId;
use crate::morphology::{Listing, Spelling};
use crate::syntax::spelling::{Head, SpellingDeclaration};

#[derive(Default)]
pub(super) struct Spelled<'a> {
    pub(super) declarations: Vec<&'a SpellingDeclaration>,
    /// Each with its lexeme.
    pub(super) heads: Vec<(&'a Head, LexemeId)>,
}

impl Spelled<'_> {
    /// The morphemes are added to `entries`, under their dictionary forms.
    pub(super) fn compile(self, entries: &mut Vec<Entry>) -> Result<Spelling, Vec<Problem>> {
        let mut listings = Vec::new();
        let mut guesses = Vec::new();
        for (head, lexeme) in self.heads {
            match head {
                Head::Morphemes(sides, words) => {
                    listings.extend(words.iter().map(|word| Listing {
                        word,
                        sides,
                        lexeme,
                    }))
                }
                Head::Guess(pattern) => guesses.push((pattern, lexeme)),
            }
        }
        entries.extend(listings.iter().map(|listing| Entry {
            word: listing.word.text.clone(),
            lexeme: listing.lexeme,
        }));
        Spelling::new(&self.declarations, &listings, &guesses).map_err(|fault| fault.0)
    }
}
