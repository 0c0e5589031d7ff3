//! Words on their own: their morphemes, and the spelling of a row of morphemes.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::Uncut;
use super::boundary::may_fall_between;
use super::cuts::Cuts;
use super::lookup::Lookup;
use super::text::Text;
use crate::budget::{LINE_BYTES, Limit};
use crate::grammar::{Grammar, Tables};
use crate::spelling::{Piece, Search, Step, gave_up, meter};
use crate::text::fold_word;

/// One way to cut a word into morphemes. It prints as `泳g + ita`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis<'a> {
    /// From left to right.
    pub morphemes: Vec<Morpheme<'a>>,
}

/// A stem, an affix or a plain word, as it stands in a text.
#[derive(Clone, Debug)]
pub struct Morpheme<'a> {
    form: Cow<'a, str>,
    word: Cow<'a, SmolStr>,
    class: Option<&'a str>,
    span: Range<usize>,
    suffix: bool,
    guessed: bool,
}

impl Morpheme<'_> {
    /// The lexical form, which the spelling rules work on: `泳g`.
    pub fn form(&self) -> &str {
        &self.form
    }

    /// The dictionary form, which is `$word`: `泳ぐ`.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// Its class as its entry gives it, `godan` or `sfx/ichidan`; `None` for a plain word.
    pub fn class(&self) -> Option<&str> {
        self.class
    }

    /// The code points of the text that it touches. Two morphemes may share a character.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Whether it comes from a `guess`.
    pub fn is_guessed(&self) -> bool {
        self.guessed
    }

    /// Whether its class can be joined to the morpheme before it.
    pub fn is_suffix(&self) -> bool {
        self.suffix
    }
}

impl fmt::Display for Analysis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, morpheme) in self.morphemes.iter().enumerate() {
            f.write_str(if index == 0 {
                ""
            } else if morpheme.suffix {
                " + "
            } else {
                " "
            })?;
            f.write_str(&morpheme.form)?;
        }
        Ok(())
    }
}

/// Why a row of morphemes could not be spelled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unspelled {
    /// No entry and no guess has this word or lexical form.
    #[error("the grammar has no morpheme `{0}`")]
    Unknown(String),
    /// It gave up.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Grammar {
    /// The analyses of a word. A text that is no single word is cut into words in every way.
    ///
    /// ```
    /// let grammar = tacg::Grammar::parse(r#"
    /// include "kana"
    /// morph godan 泳ぐ : v
    /// morph sfx_it ita : v\s
    /// "#)?;
    /// let analyses: Vec<String> = grammar.analyse("泳いだ")?.map(|one| one.to_string()).collect();
    /// assert_eq!(analyses, ["泳g + ita"]);
    /// assert_eq!(grammar.analyse("泳ぎた")?.count(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn analyse(&self, word: &str) -> Result<impl Iterator<Item = Analysis<'_>> + use<'_>, Limit> {
        if word.len() > LINE_BYTES {
            return Err(Limit::Length);
        }
        let text = Text::new(word);
        let (steps, first) = steps(&self.tables, &text).map_err(gave_up)?;
        let path = (!first.is_empty()).then_some(first).into_iter().collect();
        Ok(Analyses { grammar: &self.tables, text, steps, path, arrived: true })
    }

    /// The ways to write a row of morphemes, sorted; none if they cannot be joined. Each is named
    /// by its dictionary form or its lexical form, and a suffix also by its class.
    ///
    /// ```
    /// let grammar = tacg::Grammar::parse(r#"
    /// include "kana"
    /// morph godan 泳ぐ : v
    /// morph sfx_it ita : v\s
    /// "#)?;
    /// assert_eq!(grammar.generate(&["泳ぐ", "ita"])?, ["泳いだ"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn generate(&self, morphemes: &[impl AsRef<str>]) -> Result<Vec<String>, Unspelled> {
        let (spelling, mut meter) = (&self.tables.spelling, meter());
        let (mut row, mut plain) = (Vec::new(), Vec::new());
        for given in morphemes {
            let name = fold_word(given.as_ref());
            let mut whole = [Some(name.to_string()), spelling.transcribe(&name)]
                .into_iter()
                .flatten()
                .find(|word| self.tables.words.has(word));
            let mut candidates = spelling.named(&name);
            if whole.is_none() && candidates.is_empty() {
                (whole, candidates) =
                    (spelling.guesses_whole(&name).then(|| name.to_string()), spelling.guessed(&name));
            }
            if whole.is_none() && candidates.is_empty() {
                return Err(Unspelled::Unknown(given.as_ref().to_owned()));
            }
            row.push(candidates);
            plain.push(whole);
        }
        // The spellings of each beginning of the row.
        let mut spelled = vec![BTreeSet::new(); row.len() + 1];
        spelled[0].extend((!row.is_empty()).then(String::new));
        for (place, whole) in plain.into_iter().enumerate() {
            let before = std::mem::take(&mut spelled[place]);
            let words = if before.is_empty() {
                Vec::new()
            } else {
                spelling.spell(&row[place..], &mut meter).map_err(gave_up)?
            };
            for (word, taken) in words.into_iter().chain(whole.map(|word| (word, 1))) {
                for before in &before {
                    meter.keep(before.len() + word.len() + 2 * size_of::<String>()).map_err(gave_up)?;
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

/// The text as one word or, failing that, as several: steps without dead ends, and the first of them.
fn steps(grammar: &Tables, text: &Text) -> Result<(Vec<Step>, Range<u32>), Limit> {
    let (mut word, end) = (Lookup::new(grammar, text, true), text.characters.len());
    let first = if end == 0 { 0..0 } else { word.words_at(0, true)? };
    if first.is_empty() {
        return match Lookup::new(grammar, text, false).cuts() {
            Ok(cuts) => Ok(cuts.into_steps()),
            Err(Uncut::Unknown(_)) => Ok((Vec::new(), 0..0)),
            Err(Uncut::Limit(limit)) => Err(limit),
        };
    }
    // Nearly every word is a few steps that all differ, and then no row can be found twice.
    let Search { steps, meter, .. } = &mut word.search;
    let is_new = |(index, step): (usize, &Step)| {
        steps[..index].iter().all(|other| other.span != step.span || other.piece != step.piece)
    };
    if steps.len() <= 32 && steps.iter().enumerate().all(is_new) {
        return Ok((std::mem::take(steps), first));
    }
    Ok(Cuts::new(steps, &[(0, first)], end, |after| after, meter)?.into_steps())
}

/// The paths through some steps, depth first.
struct Analyses<'a> {
    grammar: &'a Tables,
    text: Text,
    steps: Vec<Step>,
    /// For each morpheme so far, its step and the siblings still to try.
    path: SmallVec<[Range<u32>; 8]>,
    /// Whether the last step of the path has not been looked at yet.
    arrived: bool,
}

impl<'a> Iterator for Analyses<'a> {
    type Item = Analysis<'a>;

    fn next(&mut self) -> Option<Analysis<'a>> {
        loop {
            let step = &self.steps[self.path.last()?.start as usize];
            if std::mem::take(&mut self.arrived) && step.last {
                let morphemes =
                    self.path.iter().map(|taken| self.morpheme(&self.steps[taken.start as usize])).collect();
                return Some(Analysis { morphemes });
            }
            let mut next = step.next.clone();
            while next.is_empty() {
                next = self.path.pop()?;
                next.start += 1;
            }
            self.path.push(next);
            self.arrived = true;
        }
    }
}

impl<'a> Analyses<'a> {
    fn morpheme(&self, step: &Step) -> Morpheme<'a> {
        let Tables { spelling, words, entries, .. } = self.grammar;
        let span = self.text.given(step.span.0 as usize..step.span.1 as usize);
        let (form, word, class, suffix) = match &step.piece {
            Piece::Plain(prefix) => {
                let entry = words.entries(prefix).next().expect("only a node with entries is a piece");
                let word = &entries[entry as usize].word;
                (word.as_str().into(), Cow::Borrowed(word), None, false)
            }
            Piece::Listed(id) => {
                let (form, class, suffix) = spelling.show(*id);
                (form.into(), Cow::Borrowed(&spelling.morpheme(*id).word), Some(class), suffix)
            }
            Piece::Guessed(guess, word) => {
                let (form, class) = spelling.guessed_stem(*guess, word).unzip();
                (form.unwrap_or_else(|| word.to_string()).into(), Cow::Owned(word.clone()), class, false)
            }
        };
        Morpheme { form, word, class, span, suffix, guessed: matches!(step.piece, Piece::Guessed(..)) }
    }
}
