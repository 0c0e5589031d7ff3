//! Guessed stems: a pattern takes the place of the lexicon, and the rules work on it as on any stem.

use super::Spelling;
use super::automaton::{Automaton, State};
use super::classes::{ClassId, Ending};
use super::guess::{Expected, Guess};
use super::pairs::Pairs;
use super::search::{Guessed, Search, Step};
use super::sounds::{Letter, Pending, Progress, character, is_sound};
use crate::base::budget::{Limit, deep};

/// Reads the text for the stems of one guess that begin at one letter.
struct Guesser<'a, 's> {
    search: &'s mut Search<'a>,
    guess: &'a Guess,
    number: u32,
    class: ClassId,
    start: u32,
    /// How many words had been guessed before it.
    earlier: usize,
    /// The whole characters of the stem so far.
    word: String,
}

/// How far the text and the rules have got.
#[derive(Clone, Copy)]
struct Cursor {
    at: u32,
    state: State,
}

/// How far the pattern has got in the part of a dictionary form before its ending.
#[derive(Clone, Copy)]
struct Body {
    expected: Expected,
    pending: Pending,
    length: usize,
}

impl Spelling {
    /// Whether the rules may change, drop or put something before the first character of a guessed stem.
    pub(super) fn may_alter_start(&self, guess: &Guess) -> bool {
        let Ok(Some(start)) = self.automaton.step(Automaton::EMPTY, Pairs::START) else {
            return true;
        };
        let begins =
            |letter: Letter| !is_sound(letter) && guess.step(guess.first, character(letter)) != 0;
        guess.takes_sounds(guess.first)
            || self.pairs.changes.iter().any(|(change, pair)| {
                change.lexical.is_none_or(begins) && self.automaton.step(start, *pair) != Ok(None)
            })
    }
}

impl Search<'_> {
    pub(super) fn guess_stems(&mut self, number: u32, start: u32) -> Result<(), Limit> {
        let guess = &self.spelling.guesses[number as usize];
        let state = self
            .spelling
            .automaton
            .step(Automaton::EMPTY, Pairs::START)?;
        let (Some(class), Some(state)) = (guess.class, state) else {
            return Ok(());
        };
        let earlier = self.guessed.len();
        let mut guesser = Guesser {
            search: self,
            guess,
            number,
            class,
            start,
            earlier,
            word: String::new(),
        };
        guesser.body(
            Body {
                expected: guess.first,
                pending: Pending::NONE,
                length: 0,
            },
            Cursor { at: start, state },
        )
    }
}

impl Guesser<'_, '_> {
    /// Tries every lexical letter that the text may stand for here.
    fn body(&mut self, body: Body, cursor: Cursor) -> Result<(), Limit> {
        let Spelling {
            automaton,
            pairs,
            classes,
            ..
        } = self.search.spelling;
        self.search.meter.spend(pairs.changes.len() + 1)?;
        if body.pending == Pending::NONE && body.length > 0 {
            match &classes[self.class].endings[..] {
                [] => self.found(body, "", cursor)?,
                endings => endings
                    .iter()
                    .try_for_each(|ending| self.tail(body, ending, 0, cursor))?,
            }
        }
        let takes_sounds = self.guess.takes_sounds(body.expected);
        for (lexical, read, pair) in pairs.readings(self.search.letter(cursor.at)) {
            if (takes_sounds || !lexical.is_some_and(is_sound))
                && let Some(state) = automaton.step(cursor.state, pair)?
            {
                let length = self.word.len();
                if let Some(body) = lexical.map_or(Some(body), |letter| self.after(body, letter)) {
                    self.search.meter.descend()?;
                    deep(|| {
                        self.body(
                            body,
                            Cursor {
                                at: cursor.at + read,
                                state,
                            },
                        )
                    })?;
                    self.search.meter.ascend();
                }
                self.word.truncate(length);
            }
        }
        Ok(())
    }

    fn after(&mut self, body: Body, letter: Letter) -> Option<Body> {
        match self.search.spelling.sounds.advance(body.pending, letter)? {
            Progress::Part(pending) => Some(Body { pending, ..body }),
            Progress::Whole(character) => {
                let expected = self.guess.step(body.expected, character);
                (expected != 0 && body.length < self.guess.longest_stem()).then(|| {
                    self.word.push(character);
                    Body {
                        expected,
                        pending: Pending::NONE,
                        length: body.length + 1,
                    }
                })
            }
        }
    }

    /// Reads what the stem has in the place of its ending, from its letter number `read`.
    fn tail(
        &mut self,
        body: Body,
        ending: &Ending,
        read: usize,
        cursor: Cursor,
    ) -> Result<(), Limit> {
        let Spelling {
            automaton, pairs, ..
        } = self.search.spelling;
        self.search.meter.spend(1)?;
        let next = ending.stem.get(read).copied();
        let written = self.search.letter(cursor.at);
        if next.is_none() {
            self.found(body, &ending.text, cursor)?;
        }
        // Insertions before the first letter have been tried by the body.
        for lexical in [next.map(Some), (read > 0).then_some(None)]
            .into_iter()
            .flatten()
        {
            for (surface, pair) in pairs.spellings(lexical) {
                if surface.is_none_or(|surface| surface == written)
                    && let Some(state) = automaton.step(cursor.state, pair)?
                {
                    let cursor = Cursor {
                        at: cursor.at + u32::from(surface.is_some()),
                        state,
                    };
                    deep(|| {
                        self.tail(body, ending, read + usize::from(lexical.is_some()), cursor)
                    })?;
                }
            }
        }
        Ok(())
    }

    fn found(
        &mut self,
        body: Body,
        ending: &str,
        Cursor { at, state }: Cursor,
    ) -> Result<(), Limit> {
        let Guesser { guess, class, .. } = *self;
        let Spelling {
            classes,
            sounds,
            transducer,
            ..
        } = self.search.spelling;
        let following = self.search.text.get(self.search.span(at, at).1 as usize);
        let inside_run =
            !guess.anywhere && following.is_some_and(|&next| guess.step(body.expected, next) != 0);
        let mut continuation = self.search.spelling.continuation(state, class)?;
        continuation.may_end &= !inside_run;
        let beyond = self.search.beyond(at, continuation, None)?;
        let Some((last, next)) = beyond.filter(|_| guess.ends_with(body.expected, ending)) else {
            return Ok(());
        };
        let word = [&self.word, ending].concat();
        self.search.meter.spend(word.len())?;
        // A listed stem is not guessed, or `goed` would come back as a form of an unknown `go`.
        let is_listed = || {
            classes[class]
                .stem(sounds.of_word(&word))
                .is_some_and(|stem| transducer.has_stem(&stem))
        };
        if guess.always || !is_listed() {
            let piece = self.search.add_guessed(
                Guessed {
                    guess: self.number,
                    word: word.into(),
                },
                self.earlier,
            )?;
            let span = self.search.span(self.start, at);
            self.search.open.push(Step {
                piece,
                span,
                last,
                next,
            });
        }
        Ok(())
    }
}
