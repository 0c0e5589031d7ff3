//! The table between the characters of a syllabary and the sounds that rules speak of.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::error::SpellingError;
use crate::base::id::id;
use crate::base::sort::StableSort;
use crate::syntax::tree::Name;

/// A character of the text, or a sound. The sound `k` and the character `k` differ.
pub(crate) type Letter = u32;

/// Added to a character's code to make the sound that it names.
const SOUND: Letter = 0x20_0000;

pub(crate) fn is_sound(letter: Letter) -> bool {
    letter & SOUND != 0
}

/// The character that stands for a letter in a grammar.
pub(crate) fn character(letter: Letter) -> char {
    char::from_u32(letter & !SOUND).unwrap_or(char::REPLACEMENT_CHARACTER)
}

id! {
    /// The sounds read since the last whole character; 0 is none.
    pub(crate) struct Pending(u32);
}

impl Pending {
    /// Between two characters.
    pub(crate) const NONE: Pending = Pending(0);
}

/// What one more letter makes of the pending sounds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Progress {
    Whole(char),
    Part(Pending),
}

/// The table, both ways. No row's sounds begin another's, so sounds are written in at most one way.
#[derive(Debug, Default)]
pub(crate) struct Sounds {
    /// The sounds of each character from `first` on; none for one that stands for itself.
    of_character: Vec<SmallVec<[Letter; 4]>>,
    first: u32,
    /// The rows' sounds as a trie.
    progress: FxHashMap<(Pending, Letter), Progress>,
    /// The characters that name sounds, sorted.
    names: Vec<char>,
}

impl Sounds {
    pub(crate) fn new(rows: &[&(Name, Name)]) -> Result<Self, SpellingError> {
        let mut rows = rows.to_vec();
        rows.stable_sort_by(|a, b| a.1.text.cmp(&b.1.text));
        rows.dedup_by(|a, b| a.0.text == b.0.text && a.1.text == b.1.text);
        if let Some([a, b]) = rows
            .windows(2)
            .find(|two| two[1].1.text.starts_with(&*two[0].1.text))
        {
            let message = format!(
                "the sounds of `{}` begin with those of `{}`; leave one out, and it stands for itself",
                b.0.text, a.0.text
            );
            return Err(SpellingError::new(b.1.span, message).also(a.1.span, "the other row"));
        }
        let first = rows
            .iter()
            .flat_map(|(written, _)| written.text.chars())
            .min()
            .map_or(0, u32::from);
        let mut table = Self {
            first,
            ..Self::default()
        };
        let mut places = FxHashMap::default();
        for (written, sounds) in rows {
            let mut characters = written.text.chars();
            let (Some(whole), None, false) =
                (characters.next(), characters.next(), sounds.text.is_empty())
            else {
                return Err(SpellingError::new(
                    written.span,
                    "a row of `sounds` gives one character and its sounds",
                ));
            };
            if let Some(other) = places.insert(whole, written.span) {
                return Err(SpellingError::new(
                    written.span,
                    format!("`{whole}` is given two sounds"),
                )
                .also(other, "the other row"));
            }
            table.add(whole, &sounds.text);
        }
        table.names.sort_unstable();
        table.names.dedup();
        Ok(table)
    }

    fn add(&mut self, whole: char, sounds: &str) {
        self.names.extend(sounds.chars());
        let letters: SmallVec<_> = sounds.chars().map(|name| name as Letter | SOUND).collect();
        let mut pending = Pending::NONE;
        for (index, &letter) in letters.iter().enumerate() {
            let fresh = Pending::new(self.progress.len() + 1);
            let next = if index + 1 == letters.len() {
                Progress::Whole(whole)
            } else {
                Progress::Part(fresh)
            };
            if let Progress::Part(part) = *self.progress.entry((pending, letter)).or_insert(next) {
                pending = part;
            }
        }
        let index = (whole as u32 - self.first) as usize;
        self.of_character
            .resize(self.of_character.len().max(index + 1), SmallVec::new());
        self.of_character[index] = letters;
    }

    /// The letters of one character of running text.
    #[inline]
    pub(crate) fn of_text(&self, character: char, mut each: impl FnMut(Letter)) {
        match self
            .of_character
            .get((character as u32).wrapping_sub(self.first) as usize)
        {
            Some(sounds) if !sounds.is_empty() => sounds.iter().copied().for_each(each),
            _ => each(character as Letter),
        }
    }

    pub(crate) fn of_word(&self, text: &str) -> Vec<Letter> {
        let mut letters = Vec::with_capacity(text.len());
        text.chars()
            .for_each(|character| self.of_text(character, |letter| letters.push(letter)));
        letters
    }

    /// The letters of a form in the grammar, where a sound is written by its name.
    pub(crate) fn of_form(&self, form: &str) -> Vec<Letter> {
        let mut letters = Vec::with_capacity(form.len());
        for character in form.chars() {
            self.of_written(character, |letter| letters.push(letter));
        }
        letters
    }

    /// The same for one character of a form.
    #[inline]
    fn of_written(&self, character: char, mut each: impl FnMut(Letter)) {
        if self.names.last() >= Some(&character) && self.names.binary_search(&character).is_ok() {
            each(character as Letter | SOUND);
        } else {
            self.of_text(character, each);
        }
    }

    /// The characters that have sounds.
    pub(crate) fn characters(&self) -> impl Iterator<Item = char> {
        self.progress
            .values()
            .filter_map(|progress| match progress {
                Progress::Whole(character) => Some(*character),
                Progress::Part(_) => None,
            })
    }

    /// `None` if no character is written with these sounds.
    pub(crate) fn advance(&self, pending: Pending, letter: Letter) -> Option<Progress> {
        if !is_sound(letter) {
            return (pending == Pending::NONE).then(|| Progress::Whole(character(letter)));
        }
        self.progress.get(&(pending, letter)).copied()
    }

    /// The text of these letters, unless a sound is left over.
    pub(crate) fn write(&self, letters: &[Letter]) -> Option<String> {
        let mut text = String::new();
        let mut pending = Pending::NONE;
        for &letter in letters {
            pending = match self.advance(pending, letter)? {
                Progress::Part(part) => part,
                Progress::Whole(whole) => {
                    text.push(whole);
                    Pending::NONE
                }
            };
        }
        (pending == Pending::NONE).then_some(text)
    }

    /// A stem for people to read: as much of `word` as it shares, then its other letters.
    pub(crate) fn show(&self, word: &str, mut stem: &[Letter]) -> String {
        let mut shown = String::with_capacity(word.len());
        for written in word.chars() {
            let mut rest = Some(stem);
            self.of_written(written, |letter| {
                rest = rest.and_then(|rest| rest.strip_prefix(&[letter]));
            });
            let Some(rest) = rest else {
                break;
            };
            shown.push(written);
            stem = rest;
        }
        match self.write(stem).filter(|_| !word.is_ascii()) {
            Some(rest) => shown += &rest,
            None => shown.extend(stem.iter().copied().map(character)),
        }
        shown
    }
}
