//! Patterns for words that no entry lists.

use super::classes::{ClassId, Classes};
use super::error::SpellingError;
use super::letters::{LetterSet, Sets};
use super::lexeme::LexemeId;
use super::pattern::{Position, Positions, size};
use super::sounds::{Letter, Sounds};
use crate::base::budget::{Limit, Meter};
use crate::base::text::fold_word;
use crate::syntax::spelling::{GuessPattern, Letters, Regex};

/// The positions that the next character may match, one bit each; the top bit is the end.
pub(crate) type Expected = u128;

const COMPLETE: Expected = 1 << 127;
/// The most characters in a word that is guessed inside a run, and in a guessed stem.
const MAX_PART: usize = 32;
const MAX_STEM: usize = 256;

#[derive(Debug)]
pub(crate) struct Guess {
    sets: Vec<LetterSet>,
    follow: Vec<Expected>,
    /// The positions that match a character of the sound table.
    sounded: Expected,
    pub(crate) first: Expected,
    pub(crate) lexeme: LexemeId,
    pub(crate) class: Option<ClassId>,
    pub(crate) anywhere: bool,
    pub(crate) always: bool,
    /// Whether no rule can change the first character of its words.
    pub(super) begins_as_written: bool,
}

impl Guess {
    pub(crate) fn new(
        written: &GuessPattern,
        lexeme: LexemeId,
        sets: &Sets,
        sounds: &Sounds,
        classes: &Classes,
    ) -> Result<Self, SpellingError> {
        let regex = written.pattern.expand(&mut |letters| match letters {
            Letters::Bare(text) | Letters::Quoted(text) => {
                let folded = if text.text.trim().is_empty() {
                    " ".into()
                } else {
                    fold_word(&text.text)
                };
                Ok(Regex::Sequence(
                    folded
                        .chars()
                        .map(|one| Regex::One(LetterSet::of(one as Letter)))
                        .collect(),
                ))
            }
            _ => sets.set(letters).map(Regex::One),
        })?;
        if size(&regex) > 127 {
            return Err(SpellingError::new(
                written.span,
                "a guess may have at most 127 letters and sets; write it as two",
            ));
        }
        if regex.is_nullable() {
            return Err(SpellingError::new(
                written.span,
                "this pattern matches a word with no letters",
            ));
        }
        let class = written
            .class
            .as_ref()
            .map(|name| classes.id(name))
            .transpose()?;
        if let (Some(name), Some(class)) = (&written.class, class)
            && !classes[class].initial
        {
            return Err(SpellingError::new(
                name.span,
                format!(
                    "only a stem can be guessed, and `{}` cannot begin a word",
                    name.text
                ),
            ));
        }
        let mut positions = Positions::default();
        let ends = positions.add(&regex);
        let bits = |some: &[Position]| some.iter().fold(0, |bits, at| bits | 1 << at.0);
        let mut follow: Vec<Expected> = positions.follow.iter().map(|next| bits(next)).collect();
        ends.last
            .iter()
            .for_each(|&at| follow[at.index()] |= COMPLETE);
        let has_sounds = |at: &Position| {
            sounds
                .characters()
                .any(|one| positions.leaves[at.index()].holds_character(one))
        };
        let sounded = bits(
            &Position::below(follow.len())
                .filter(has_sounds)
                .collect::<Vec<_>>(),
        );
        Ok(Self {
            sets: positions.leaves,
            sounded,
            follow,
            first: bits(&ends.first),
            lexeme,
            class,
            anywhere: written.anywhere,
            always: written.always,
            begins_as_written: true,
        })
    }

    /// What is expected after `character`; 0 if it does not fit.
    pub(crate) fn step(&self, expected: Expected, character: char) -> Expected {
        let mut rest = expected & !COMPLETE;
        let mut next = 0;
        while rest != 0 {
            let at = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            if self.sets[at].holds_character(character) {
                next |= self.follow[at];
            }
        }
        next
    }

    pub(crate) fn takes_sounds(&self, expected: Expected) -> bool {
        expected & self.sounded != 0
    }

    /// Whether `rest` completes the pattern.
    pub(crate) fn ends_with(&self, expected: Expected, rest: &str) -> bool {
        rest.chars().fold(expected, |expected, character| {
            self.step(expected, character)
        }) & COMPLETE
            != 0
    }

    pub(crate) fn longest_stem(&self) -> usize {
        if self.anywhere { MAX_PART } else { MAX_STEM }
    }

    /// Whether a guessed word may begin at `start`: a whole run does not begin inside itself.
    pub(crate) fn may_start(&self, text: &[char], start: usize) -> bool {
        let begins = |at: usize| self.step(self.first, text[at]) != 0;
        (!self.begins_as_written || begins(start))
            && (self.anywhere || start == 0 || !begins(start - 1))
    }

    /// Where a word that takes no suffix may end. A whole run ends only at its longest match.
    pub(crate) fn ends(
        &self,
        text: &[char],
        start: usize,
        is_boundary: impl Fn(usize) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, Limit> {
        let mut expected = self.first;
        let mut ends = Vec::new();
        let most = if self.anywhere { MAX_PART } else { usize::MAX };
        for (&character, end) in text[start..].iter().take(most).zip(start + 1..) {
            meter.spend(1)?;
            expected = self.step(expected, character);
            if expected == 0 {
                break;
            }
            if expected & COMPLETE != 0 && is_boundary(end) {
                if !self.anywhere {
                    ends.clear();
                }
                ends.push(end);
            }
        }
        Ok(ends)
    }
}
