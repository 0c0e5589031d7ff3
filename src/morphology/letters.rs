//! Named sets of letters.

use rustc_hash::FxHashMap;

use super::error::SpellingError;
use super::sounds::{Letter, Sounds};
use crate::base::text::Span;
use crate::syntax::spelling::Letters;
use crate::syntax::tree::Name;

/// How deep sets may be defined by other sets, and how many ranges one may hold.
const MAX_DEPTH: usize = 64;
const MAX_RANGES: usize = 100_000;

type Property = fn(char) -> bool;

const BUILT_IN: [(&str, Property); 5] = [
    ("$upper", char::is_uppercase),
    ("$lower", char::is_lowercase),
    ("$letter", char::is_alphabetic),
    ("$digit", char::is_numeric),
    ("$any", |character| !character.is_whitespace()),
];

/// A set of letters, in the order written, so that two sets can be paired off.
#[derive(Clone, Debug, Default)]
pub(crate) struct LetterSet {
    pub(crate) ranges: Vec<(Letter, Letter)>,
    /// One bit for each built-in set that it includes.
    pub(crate) built_in: u8,
}

impl LetterSet {
    pub(crate) fn of(letter: Letter) -> Self {
        Self {
            ranges: vec![(letter, letter)],
            built_in: 0,
        }
    }

    pub(crate) fn holds(&self, letter: Letter) -> bool {
        self.ranges
            .iter()
            .any(|&(low, high)| low <= letter && letter <= high)
    }

    pub(crate) fn holds_character(&self, character: char) -> bool {
        let has = |(bit, (_, property)): (usize, &(&str, Property))| {
            self.built_in >> bit & 1 == 1 && property(character)
        };
        self.holds(character as Letter)
            || (self.built_in != 0 && BUILT_IN.iter().enumerate().any(has))
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = Letter> {
        self.ranges.iter().flat_map(|&(low, high)| low..=high)
    }
}

/// The `letters` declarations, read as sounds (for rules) or as characters (for guesses).
pub(crate) struct Sets<'a> {
    declared: FxHashMap<&'a str, (Span, &'a [Letters])>,
    resolved: FxHashMap<&'a str, LetterSet>,
    sounds: &'a Sounds,
}

impl<'a> Sets<'a> {
    pub(crate) fn new(
        declarations: &[(&'a Name, &'a [Letters])],
        sounds: &'a Sounds,
    ) -> Result<Self, SpellingError> {
        let mut sets = Self {
            declared: FxHashMap::default(),
            resolved: FxHashMap::default(),
            sounds,
        };
        for &(name, members) in declarations {
            if let Some((other, _)) = sets.declared.insert(&name.text, (name.span, members)) {
                return Err(SpellingError::new(
                    name.span,
                    format!("the set `{}` is declared twice", name.text),
                )
                .also(other, "first declared here"));
            }
        }
        for (name, _) in declarations {
            sets.resolve(name, 0)?;
        }
        Ok(sets)
    }

    fn resolve(&mut self, name: &'a Name, depth: usize) -> Result<(), SpellingError> {
        let Some(&(_, members)) = self.declared.get(&*name.text) else {
            return Ok(());
        };
        if self.resolved.contains_key(&*name.text) {
            return Ok(());
        }
        if depth > MAX_DEPTH {
            return Err(SpellingError::new(
                name.span,
                format!(
                    "the set `{}` is defined by itself, or through more than {MAX_DEPTH} others",
                    name.text
                ),
            ));
        }
        let mut set = LetterSet::default();
        for member in members {
            if let Letters::Set(inner) = member {
                self.resolve(inner, depth + 1)?;
            }
            let member = self.set(member)?;
            set.ranges.extend(member.ranges);
            set.built_in |= member.built_in;
            if set.ranges.len() > MAX_RANGES {
                return Err(SpellingError::new(
                    name.span,
                    format!("a set may list at most {MAX_RANGES} letters and ranges"),
                ));
            }
        }
        self.resolved.insert(&name.text, set);
        Ok(())
    }

    /// Every letter that `letters` names, as one set.
    pub(crate) fn set(&self, letters: &Letters) -> Result<LetterSet, SpellingError> {
        let ranges = match letters {
            Letters::Nothing => Vec::new(),
            Letters::Any => vec![(0, Letter::MAX)],
            Letters::Range(low, high, span) if low > high => {
                return Err(SpellingError::new(
                    *span,
                    format!("this range is empty: `{low}` comes after `{high}`"),
                ));
            }
            Letters::Range(low, high, _) => vec![(*low as Letter, *high as Letter)],
            Letters::Quoted(text) => text
                .text
                .chars()
                .map(|one| (one as Letter, one as Letter))
                .collect(),
            Letters::Bare(text) => text
                .text
                .chars()
                .map(|one| self.member(one))
                .map(|one| (one, one))
                .collect(),
            Letters::Set(name) => return self.named(name),
        };
        Ok(LetterSet {
            ranges,
            built_in: 0,
        })
    }

    fn member(&self, character: char) -> Letter {
        match self.sounds.of_form(character.encode_utf8(&mut [0; 4]))[..] {
            [letter] => letter,
            _ => character as Letter,
        }
    }

    fn named(&self, name: &Name) -> Result<LetterSet, SpellingError> {
        if let Some(bit) = BUILT_IN.iter().position(|(known, _)| *known == name.text) {
            return Ok(LetterSet {
                ranges: Vec::new(),
                built_in: 1 << bit,
            });
        }
        self.resolved.get(&*name.text).cloned().ok_or_else(|| {
            let text = &name.text;
            SpellingError::new(name.span, format!("there is no set `{text}`; declare it with `letters`, or write \"{text}\" for these letters"))
        })
    }
}
