//! Two-level spelling: how a row of morphemes is written, and which rows a text may stand for.
//!
//! The rules are Koskenniemi's, with the conditions on morpheme classes of Yoshimura,
//! "Integration of Morphological Analysis and Syntactic Analysis using Japanese Unification
//! Grammar".
//!
//! `rules`, `pairs`, `clauses` and `automaton` compile the rules, in that order, and `conflict` and
//! `endless` check them. `transducer` composes them with the `morphemes`; `search` reads a text
//! with it, and `generate` writes one.

mod automaton;
mod classes;
mod clauses;
mod conflict;
mod endless;
mod error;
mod generate;
mod guess;
mod letters;
mod lexeme;
mod morphemes;
mod nodes;
mod pairs;
mod pattern;
mod rules;
mod search;
mod sounds;
mod stems;
mod transducer;
mod trie;

use automaton::Automaton;
use classes::Classes;
use clauses::Clauses;
use error::SpellingError;
use guess::Guess;
use letters::Sets;
pub(crate) use lexeme::LexemeId;
pub(crate) use morphemes::Listing;
use morphemes::{Morpheme, MorphemeId, Morphemes, Printed};
use pairs::Pairs;
pub(crate) use search::{Guessed, Piece, Search, Step};
use sounds::Sounds;
use transducer::Transducer;
pub(crate) use trie::{Node, Trie};

use crate::base::budget::{Budget, Limit, Meter};
use crate::syntax::spelling::{GuessPattern, SpellingDeclaration};

/// The work that one text, or one row of morphemes, may take.
pub(crate) fn meter() -> Meter {
    Meter::new(
        Budget::default()
            .with_steps(100_000_000)
            .with_memory(200 << 20),
    )
}

/// The limit to report when that runs out: no flag raises it.
pub(crate) fn gave_up(limit: Limit) -> Limit {
    if matches!(limit, Limit::Length | Limit::Cancelled) {
        limit
    } else {
        Limit::Spelling
    }
}

/// A grammar's morphemes, rules and guesses, compiled.
#[derive(Debug)]
pub(crate) struct Spelling {
    sounds: Sounds,
    classes: Classes,
    pairs: Pairs,
    automaton: Automaton,
    morphemes: Morphemes,
    guesses: Vec<Guess>,
    transducer: Transducer,
}

impl Spelling {
    /// Each guess comes with its lexeme.
    pub(crate) fn new(
        declarations: &[&SpellingDeclaration],
        listings: &[Listing],
        guesses: &[(&GuessPattern, LexemeId)],
    ) -> Result<Self, SpellingError> {
        let mut sets = Vec::new();
        let mut rows = Vec::new();
        let mut classes = Vec::new();
        let mut rules = Vec::new();
        let mut irregulars = Vec::new();
        for declaration in declarations {
            match declaration {
                SpellingDeclaration::Letters(name, members) => sets.push((name, &members[..])),
                SpellingDeclaration::Sounds(some) => rows.extend(some),
                SpellingDeclaration::Class(class) => classes.push(class),
                SpellingDeclaration::Rule(rule) => rules.push(rule),
                SpellingDeclaration::Irregular(irregular) => irregulars.push(irregular),
            }
        }
        let sounds = Sounds::new(&rows)?;
        let no_sounds = Sounds::default();
        let classes = Classes::new(&classes, &sounds)?;
        let rules = rules::resolve(&rules, &Sets::new(&sets, &sounds)?, &sounds, &classes)?;
        let pairs = Pairs::new(&rules, &classes)?;
        let clauses = Clauses::new(&rules, &pairs, &classes);
        conflict::check(&clauses)?;
        let morphemes = Morphemes::new(listings, &irregulars, &classes, &sounds)?;
        let characters = Sets::new(&sets, &no_sounds)?;
        let guesses = guesses
            .iter()
            .map(|&(guess, lexeme)| Guess::new(guess, lexeme, &characters, &sounds, &classes))
            .collect::<Result<_, _>>()?;

        let transducer = Transducer::new(&morphemes, &classes);
        let automaton = Automaton::new(&clauses, &pairs);
        let mut spelling = Self {
            sounds,
            classes,
            pairs,
            automaton,
            morphemes,
            guesses,
            transducer,
        };
        endless::check(&spelling, &clauses)?;
        for number in 0..spelling.guesses.len() {
            let guess = &spelling.guesses[number];
            spelling.guesses[number].begins_as_written =
                guess.class.is_none() || !spelling.may_alter_start(guess);
        }
        Ok(spelling)
    }

    pub(crate) fn morpheme(&self, id: MorphemeId) -> &Morpheme {
        &self.morphemes[id]
    }

    #[inline]
    pub(crate) fn shown(&self, id: MorphemeId) -> &Printed {
        &self.morphemes.shown[id.index()]
    }

    /// The name of a morpheme's class, or of its two classes.
    #[inline]
    pub(crate) fn label(&self, id: MorphemeId) -> &str {
        &self.morphemes.labels[self.shown(id).label as usize]
    }

    /// The lexemes of all suffixes.
    pub(crate) fn suffixes(&self) -> impl Iterator<Item = LexemeId> {
        let suffixes = self
            .morphemes
            .ids()
            .filter(|id| self.classes[self.morphemes[*id].left].is_joined());
        suffixes.flat_map(|id| self.morpheme(id).lexemes.iter().copied())
    }

    pub(crate) fn guess(&self, number: u32) -> &Guess {
        &self.guesses[number as usize]
    }

    /// The lexical form of a guessed word, if it is a stem.
    pub(crate) fn guessed_stem(&self, number: u32, word: &str) -> Option<String> {
        let class = &self.classes[self.guess(number).class?];
        Some(
            self.sounds
                .show(word, &class.stem(self.sounds.of_word(word))?),
        )
    }

    /// The class of the words of a guess, if they are stems.
    pub(crate) fn guessed_class(&self, number: u32) -> Option<&str> {
        Some(&self.classes[self.guess(number).class?].name)
    }

    /// Whether any word meets the rules.
    fn has_morphemes(&self) -> bool {
        !self.morphemes.all.is_empty() || self.guesses.iter().any(|guess| guess.class.is_some())
    }
}
