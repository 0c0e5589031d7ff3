//! Guessed stems: a pattern takes the place of the lexicon, and the rules work on it as on any stem.

use super::Spelling;
use super::automaton::{Automaton, State};
use super::classes::{ClassId, Ending};
use super::guess::{Expected, Guess};
use super::pairs::Pairs;
use super::search::{Joint, Piece, Search, Step};
use super::sounds::{Letter, Pending, Progress};
use crate::budget::{Limit, deep};

/// A set of lexical forms, read letter by letter.
trait Forms: Copy {
    fn after(self, letter: Letter, search: &mut Search) -> Option<Self>;
    /// Records the forms that end here.
    fn arrive(self, at: u32, state: State, search: &mut Search) -> Result<(), Limit>;
}

/// The characters of the stems being guessed, each with the index of the one before.
#[derive(Debug, Default)]
pub(crate) struct Guessing(Vec<(char, Option<u32>)>);

impl Guessing {
    fn word(&self, last: Option<u32>, ending: &str) -> String {
        let links = std::iter::successors(last, |&index| self.0[index as usize].1);
        let body: Vec<char> = links.map(|index| self.0[index as usize].0).collect();
        body.into_iter().rev().chain(ending.chars()).collect()
    }
}

impl Search<'_> {
    pub(super) fn guess_stems(&mut self, number: u32, at: u32) -> Result<(), Limit> {
        let guess = &self.spelling.guesses[number as usize];
        let state = self.spelling.automaton.step(Automaton::EMPTY, Pairs::START)?;
        let (Some(class), Some(state)) = (guess.class, state) else { return Ok(()) };
        self.guessing.0.clear();
        let body = Body {
            guess,
            number,
            class,
            start: at,
            expected: guess.first,
            pending: 0,
            last: None,
            length: 0,
        };
        self.walk(body, at, state)
    }

    /// Reads `forms` against the text from `at`, in every way that the rules allow.
    fn walk<F: Forms>(&mut self, forms: F, at: u32, state: State) -> Result<(), Limit> {
        let Spelling { automaton, pairs, .. } = self.spelling;
        self.meter.spend(pairs.changes.len() + 1)?;
        self.meter.descend()?;
        forms.arrive(at, state, self)?;
        let written = self.letter(at);
        let changes = pairs
            .changes
            .iter()
            .filter(|(change, _)| change.surface.is_none_or(|surface| surface == written));
        let changes =
            changes.map(|(change, pair)| (change.lexical, u32::from(change.surface.is_some()), *pair));
        for (lexical, read, pair) in changes.chain([(Some(written), 1, pairs.unchanged(written))]) {
            if let Some(state) = automaton.step(state, pair)?
                && let Some(rest) = lexical.map_or(Some(forms), |letter| forms.after(letter, self))
            {
                deep(|| self.walk(rest, at + read, state))?;
            }
        }
        self.meter.ascend();
        Ok(())
    }
}

/// The part of a dictionary form before its ending.
#[derive(Clone, Copy)]
struct Body<'a> {
    guess: &'a Guess,
    number: u32,
    class: ClassId,
    start: u32,
    expected: Expected,
    pending: Pending,
    /// The last whole character, in [`Guessing`].
    last: Option<u32>,
    length: usize,
}

impl Forms for Body<'_> {
    fn after(self, letter: Letter, search: &mut Search) -> Option<Self> {
        match search.spelling.sounds.advance(self.pending, letter)? {
            Progress::Part(pending) => Some(Body { pending, ..self }),
            Progress::Whole(character) => {
                let expected = self.guess.step(self.expected, character);
                (expected != 0 && self.length < self.guess.longest_stem()).then(|| {
                    search.guessing.0.push((character, self.last));
                    let last = Some(search.guessing.0.len() as u32 - 1);
                    Body { expected, pending: 0, last, length: self.length + 1, ..self }
                })
            }
        }
    }

    fn arrive(self, at: u32, state: State, search: &mut Search) -> Result<(), Limit> {
        if self.pending != 0 || self.length == 0 {
            return Ok(());
        }
        let endings = &search.spelling.classes[self.class].endings;
        if endings.is_empty() && self.guess.ends_with(self.expected, "") {
            return self.found("", at, state, search);
        }
        for ending in endings.iter().filter(|ending| self.guess.ends_with(self.expected, &ending.text)) {
            search.walk(Tail { body: &self, ending, read: 0 }, at, state)?;
        }
        Ok(())
    }
}

impl Body<'_> {
    fn found(&self, ending: &str, at: u32, state: State, search: &mut Search) -> Result<(), Limit> {
        let spelling = search.spelling;
        let class = &spelling.classes[self.class];
        let following = search.text.get(search.span(at, at).1 as usize);
        let inside_run =
            !self.guess.anywhere && following.is_some_and(|&next| self.guess.step(self.expected, next) != 0);
        let joint = Joint { at, state, class: self.class, inside_run, irregular: None };
        let Some((last, next)) = search.beyond(joint)? else { return Ok(()) };
        let word = search.guessing.word(self.last, ending);
        search.meter.spend(word.len())?;
        // A listed stem is not guessed, or `goed` would come back as a form of an unknown `go`.
        let is_listed = || {
            class.stem(spelling.sounds.of_word(&word)).is_some_and(|stem| spelling.transducer.has_stem(&stem))
        };
        if self.guess.always || !is_listed() {
            search.open.push(Step {
                piece: Piece::Guessed(self.number, word.into()),
                span: search.span(self.start, at),
                last,
                next,
            });
        }
        Ok(())
    }
}

/// What the stem has in the place of its ending.
#[derive(Clone, Copy)]
struct Tail<'a> {
    body: &'a Body<'a>,
    ending: &'a Ending,
    read: usize,
}

impl Forms for Tail<'_> {
    fn after(self, letter: Letter, _: &mut Search) -> Option<Self> {
        (self.ending.stem.get(self.read) == Some(&letter)).then_some(Tail { read: self.read + 1, ..self })
    }

    fn arrive(self, at: u32, state: State, search: &mut Search) -> Result<(), Limit> {
        if self.read < self.ending.stem.len() {
            return Ok(());
        }
        self.body.found(&self.ending.text, at, state, search)
    }
}
