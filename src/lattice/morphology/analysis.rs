//! From a word to its morphemes.

use std::borrow::Cow;
use std::fmt;
use std::mem::take;
use std::ops::Range;

use smallvec::SmallVec;

use crate::base::budget::{LINE_BYTES, Limit};
use crate::grammar::{Grammar, Tables};
use crate::lattice::cuts::Cuts;
use crate::lattice::lookup::Lookup;
use crate::lattice::text::Text;
use crate::morphology::{Guessed, Piece, Search, Step, gave_up};

/// All the ways to cut a word into morphemes, as a graph of steps without dead ends.
pub(crate) struct Analyses<'a> {
    grammar: &'a Tables,
    text: Text,
    steps: Vec<Step>,
    first: Range<u32>,
    guessed: Vec<Guessed>,
}

/// One of them. It prints as `stem + suffix`.
#[derive(Clone)]
pub(crate) struct Analysis<'a> {
    all: &'a Analyses<'a>,
    /// For each morpheme, its step and the siblings after it.
    path: SmallVec<[(u32, u32); 8]>,
}

/// A stem, an affix or a plain word, as it stands in a text.
#[derive(Clone, Copy)]
pub(crate) struct Morpheme<'a> {
    all: &'a Analyses<'a>,
    step: &'a Step,
}

impl Grammar {
    /// The analyses of a word. A text that is no single word is cut into words in every way.
    pub(crate) fn analyse(&self, word: &str) -> Result<Analyses<'_>, Limit> {
        if word.len() > LINE_BYTES {
            return Err(Limit::Length);
        }
        let text = Text::new(word, &Default::default());
        let mut guessed = Vec::new();
        let (steps, first) = steps(&self.tables, &text, &mut guessed).map_err(gave_up)?;
        Ok(Analyses {
            grammar: &self.tables,
            text,
            steps,
            first,
            guessed,
        })
    }
}

/// The text as one word or, failing that, as several: steps without dead ends, and the first of them.
#[inline]
fn steps(
    grammar: &Tables,
    text: &Text,
    guessed: &mut Vec<Guessed>,
) -> Result<(Vec<Step>, Range<u32>), Limit> {
    let mut word = Lookup::new(grammar, text, true);
    let end = text.characters.len();
    let first = if end == 0 {
        0..0
    } else {
        word.words_at(0, true)?
    };
    if first.is_empty() {
        drop(word);
        let mut words = Lookup::new(grammar, text, false);
        let steps = words.cuts()?.map_or((Vec::new(), 0..0), Cuts::into_steps);
        *guessed = take(&mut words.search.guessed);
        return Ok(steps);
    }
    *guessed = take(&mut word.search.guessed);
    // Nearly every word is a few steps that all differ, and then no row can be found twice.
    let Search { steps, meter, .. } = &mut word.search;
    let is_new = |(index, step): (usize, &Step)| {
        steps[..index]
            .iter()
            .all(|other| other.span != step.span || other.piece != step.piece)
    };
    if steps.len() <= 32 && steps.iter().enumerate().all(is_new) {
        return Ok((take(steps), first));
    }
    Ok(Cuts::new(steps, &[(0, first)], end, |after| after, meter)?.into_steps())
}

impl Analyses<'_> {
    /// Each path through the steps, depth first and on demand.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Analysis<'_>> {
        let mut analysis = Analysis {
            all: self,
            path: SmallVec::new(),
        };
        let mut next = self.first.clone();
        std::iter::from_fn(move || {
            loop {
                while next.is_empty() {
                    next = analysis.path.pop().map(|(taken, end)| taken + 1..end)?;
                }
                let step = &self.steps[next.start as usize];
                analysis.path.push((next.start, next.end));
                next = step.next.clone();
                if step.last {
                    return Some(Analysis {
                        all: self,
                        path: SmallVec::from_slice(&analysis.path),
                    });
                }
            }
        })
    }
}

impl<'a> Analysis<'a> {
    /// From left to right.
    pub(crate) fn morphemes(&self) -> impl Iterator<Item = Morpheme<'a>> {
        let all = self.all;
        self.path.iter().map(move |(step, _)| Morpheme {
            all,
            step: &all.steps[*step as usize],
        })
    }

    /// Prints it, without the cost of a formatter.
    pub(crate) fn write(&self, out: &mut String) {
        for (index, morpheme) in self.morphemes().enumerate() {
            match (index, morpheme.is_suffix()) {
                (0, _) => {}
                (_, true) => out.push_str(" + "),
                (_, false) => out.push(' '),
            }
            out.push_str(&morpheme.form());
        }
    }
}

impl fmt::Display for Analysis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        f.write_str(&text)
    }
}

impl<'a> Morpheme<'a> {
    /// The lexical form, which the spelling rules work on.
    #[inline]
    pub(crate) fn form(self) -> Cow<'a, str> {
        let spelling = &self.all.grammar.spelling;
        match &self.step.piece {
            Piece::Plain(_) => self.word().into(),
            Piece::Listed(id) => spelling.shown(*id).form.as_str().into(),
            Piece::Guessed(number) => {
                let Guessed { guess, word } = &self.all.guessed[*number as usize];
                spelling
                    .guessed_stem(*guess, word)
                    .map_or(word.as_str().into(), Cow::Owned)
            }
        }
    }

    /// The dictionary form, which is `$word`.
    pub(crate) fn word(self) -> &'a str {
        let Tables {
            spelling,
            words,
            entries,
            ..
        } = self.all.grammar;
        match &self.step.piece {
            Piece::Plain(prefix) => words
                .entries(prefix)
                .next()
                .map_or("", |entry| &entries[entry as usize].word),
            Piece::Listed(id) => &spelling.morpheme(*id).word,
            Piece::Guessed(number) => &self.all.guessed[*number as usize].word,
        }
    }

    /// Its class, or its two classes, as its entry gives them; `None` for a plain word.
    #[inline]
    pub(crate) fn class(self) -> Option<&'a str> {
        let spelling = &self.all.grammar.spelling;
        match &self.step.piece {
            Piece::Plain(_) => None,
            Piece::Listed(id) => Some(spelling.label(*id)),
            Piece::Guessed(number) => {
                spelling.guessed_class(self.all.guessed[*number as usize].guess)
            }
        }
    }

    /// The code points of the text that it touches. Two morphemes may share a character.
    pub(crate) fn span(self) -> Range<usize> {
        self.all
            .text
            .given(self.step.span.0 as usize..self.step.span.1 as usize)
    }

    pub(crate) fn is_guessed(self) -> bool {
        matches!(self.step.piece, Piece::Guessed(..))
    }

    /// Whether its class can be joined to the morpheme before it.
    #[inline]
    fn is_suffix(self) -> bool {
        matches!(self.step.piece, Piece::Listed(id) if self.all.grammar.spelling.shown(id).suffix)
    }
}
