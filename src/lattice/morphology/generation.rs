//! From a row of morphemes to its spellings.

use std::collections::BTreeSet;

use crate::base::budget::Limit;
use crate::base::text::fold_word;
use crate::grammar::Grammar;
use crate::lattice::boundary::may_fall_between;
use crate::morphology::{gave_up, meter};

/// Why a row of morphemes could not be spelled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unspelled {
    /// No entry and no guess has this word or lexical form.
    #[error("the grammar has no morpheme `{0}`")]
    Unknown(String),
    /// It gave up.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Grammar {
    /// The ways to write a row of morphemes, sorted; none if they cannot be joined. Each is named
    /// by its dictionary form or its lexical form, and a suffix also by its class.
    pub(crate) fn generate(&self, morphemes: &[impl AsRef<str>]) -> Result<Vec<String>, Unspelled> {
        let spelling = &self.tables.spelling;
        let mut meter = meter();
        let mut row = Vec::new();
        let mut plain = Vec::new();
        for given in morphemes {
            let name = fold_word(given.as_ref());
            let mut whole = [Some(name.to_string()), spelling.transcribe(&name)]
                .into_iter()
                .flatten()
                .find(|word| self.tables.words.has(word));
            let mut candidates = spelling.named(&name);
            if whole.is_none() && candidates.is_empty() {
                whole = spelling.guesses_whole(&name).then(|| name.to_string());
                candidates = spelling.guessed(&name);
            }
            if whole.is_none() && candidates.is_empty() {
                return Err(Unspelled::Unknown(given.as_ref().to_owned()));
            }
            row.push(candidates);
            plain.push(whole);
        }
        // The spellings of each beginning of the row.
        let mut spelled = vec![BTreeSet::new(); row.len() + 1];
        if !row.is_empty() {
            spelled[0].insert(String::new());
        }
        for (place, whole) in plain.into_iter().enumerate() {
            let before = std::mem::take(&mut spelled[place]);
            let words = if before.is_empty() {
                Vec::new()
            } else {
                spelling.spell(&row[place..], &mut meter).map_err(gave_up)?
            };
            for (word, taken) in words.into_iter().chain(whole.map(|word| (word, 1))) {
                for before in &before {
                    meter
                        .keep(before.len() + word.len() + 2 * size_of::<String>())
                        .map_err(gave_up)?;
                    let touches = before
                        .chars()
                        .last()
                        .zip(word.chars().next())
                        .is_none_or(|(last, first)| may_fall_between(last, first));
                    spelled[place + taken]
                        .insert([before.as_str(), if touches { "" } else { " " }, &word].concat());
                }
            }
        }
        Ok(spelled.pop().into_iter().flatten().collect())
    }
}
