//! Entries, gathered so that the words with one category, meaning and cost share a declaration.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::feature::quote;

const WORDS_PER_LINE: usize = 10;

/// WordNet has these as letters, states, elements and the like, which they hardly ever are in a text.
const FUNCTION_WORDS: &str = "all am an and any are as at be been being both but by did do does each \
    either every few has have he her here him his how if in is it its least less many may me might more \
    most much must my neither no none nor not of on or our out over shall she so some such than that \
    the then there these they this those to two up us very was we were what when where while who why \
    will with yes you one three four five six seven eight nine ten nobody somebody someone nothing \
    something never ever only even about another several enough off down too";

/// Whether a lemma is one word that is worth an entry.
pub(super) fn is_word(lemma: &str) -> bool {
    let is_spelled = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphabetic());
    let is_function_word = || FUNCTION_WORDS.split(' ').any(|word| word == lemma);
    lemma.len() > 1 && lemma.split('-').all(is_spelled) && !is_function_word()
}

/// Whether a noun would have a function word as its plural, as "hi" and "wa" would.
pub(super) fn has_misleading_plural(noun: &str) -> bool {
    let mut words = FUNCTION_WORDS.split(' ');
    words.any(|word| word.strip_suffix('s') == Some(noun))
}

/// The cost of a use that accounts for `part` of the `whole` of a word's occurrences.
pub(super) fn rarity(part: u32, whole: u32) -> u32 {
    match whole / part.saturating_add(1) {
        0..3 => 0,
        3..12 => 1,
        12..40 => 2,
        _ => 3,
    }
}

/// All of a declaration but its words.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Heading {
    /// The class after `morph`, for words that take endings.
    pub(super) class: Option<&'static str>,
    pub(super) category: String,
    pub(super) meaning: String,
    pub(super) cost: u32,
}

#[derive(Default)]
pub(super) struct Entries(BTreeMap<Heading, BTreeSet<String>>);

impl Entries {
    pub(super) fn add(&mut self, heading: Heading, word: &str) {
        self.0.entry(heading).or_default().insert(word.to_owned());
    }

    /// The stems of one class.
    pub(super) fn stems(&self, class: &str) -> BTreeSet<&str> {
        let entries = self.0.iter();
        let entries = entries.filter(|(heading, _)| heading.class == Some(class));
        entries
            .flat_map(|(_, words)| words.iter().map(String::as_str))
            .collect()
    }
}

impl fmt::Display for Entries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (heading, words) in &self.0 {
            if let Some(class) = heading.class {
                write!(f, "morph {class} ")?;
            }
            for (position, word) in words.iter().enumerate() {
                match (position, heading.class) {
                    // In quotes, the first word cannot be taken for a keyword.
                    (0, None) => write!(f, "\"{word}\"")?,
                    (0, Some(_)) => write!(f, "{}", quote(word))?,
                    _ if position % WORDS_PER_LINE == 0 => write!(f, ",\n  {}", quote(word))?,
                    _ => write!(f, ", {}", quote(word))?,
                }
            }
            let Heading {
                category,
                meaning,
                cost,
                ..
            } = heading;
            writeln!(f, "\n  : {category} = {meaning} @ {cost}")?;
        }
        Ok(())
    }
}
