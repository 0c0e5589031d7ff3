//! Finds the words that begin at one place in a text, as a graph of morphemes without dead ends.

use std::cell::Cell;
use std::collections::BinaryHeap;
use std::ops::Range;

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::Spelling;
use super::morphemes::MorphemeId;
use super::nodes::{Address, Continuation, MorphemeEnd, StoredEnd, WORD_END, lookahead};
use super::sounds::Letter;
use super::trie::Node;
use crate::base::budget::{Limit, Meter, deep};
use crate::base::sort::StableSort;

const NONE: u32 = u32::MAX;

/// A morpheme that was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Piece {
    /// The plain entries at this node of their trie.
    Plain(Node),
    Listed(MorphemeId),
    /// An index into [`Search::guessed`].
    Guessed(u32),
}

/// A word that no entry lists.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guessed {
    /// The number of the guess.
    pub(crate) guess: u32,
    /// The dictionary form.
    pub(crate) word: SmolStr,
}

/// A morpheme, the characters of the text that it touches, and what may follow it.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) piece: Piece,
    pub(crate) span: (u32, u32),
    /// Whether the word may end with it.
    pub(crate) last: bool,
    /// Its suffixes, in [`Search::steps`].
    pub(crate) next: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
struct TextLetter {
    letter: Letter,
    /// The letter and whether a word may end before it, as a [`lookahead`].
    lookahead: u32,
    /// The character that it belongs to.
    character: u32,
    /// The suffix start last visited before it.
    latest: u32,
}

impl TextLetter {
    #[inline]
    fn new(letter: Letter, boundary: bool, character: u32) -> Self {
        TextLetter {
            letter,
            lookahead: lookahead(Some(letter), boundary),
            character,
            latest: NONE,
        }
    }

    fn is_boundary(self) -> bool {
        self.lookahead & WORD_END != 0
    }
}

/// Everything that decides which morphemes can come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct SuffixStart {
    at: u32,
    /// Where they begin in the transducer.
    node: Address,
    /// The morpheme before, if it has irregular forms.
    previous: Option<MorphemeId>,
}

#[derive(Debug)]
struct Visited {
    suffix_start: SuffixStart,
    next: Range<u32>,
    /// The one visited before at the same letter.
    earlier: u32,
}

#[derive(Debug)]
pub(crate) struct Search<'a> {
    pub(super) spelling: &'a Spelling,
    pub(super) text: &'a [char],
    pub(crate) meter: Meter,
    /// The text's letters, and one more that matches nothing.
    letters: Vec<TextLetter>,
    /// The steps found so far. A step comes after its suffixes.
    pub(crate) steps: Vec<Step>,
    /// Steps whose siblings are still being looked for; in the end, the first steps of words.
    pub(super) open: Vec<Step>,
    pub(crate) guessed: Vec<Guessed>,
    visited: Vec<Visited>,
    /// The characters at which listed words end, where a guessed word may not.
    taken: Vec<u32>,
}

/// The working vectors of a search, emptied.
type Buffers = (Vec<TextLetter>, Vec<Step>, Vec<Visited>);

thread_local! {
    /// For one word, allocating them anew would take as long as the search.
    static BUFFERS: Cell<Buffers> = const { Cell::new((Vec::new(), Vec::new(), Vec::new())) };
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        fn emptied<T>(vector: &mut Vec<T>) -> Vec<T> {
            vector.clear();
            if vector.capacity() <= 4_096 {
                std::mem::take(vector)
            } else {
                Vec::new()
            }
        }
        let Search {
            letters,
            open,
            visited,
            ..
        } = self;
        BUFFERS.set((emptied(letters), emptied(open), emptied(visited)));
    }
}

impl<'a> Search<'a> {
    /// `is_boundary` tells whether a word may end before a character.
    pub(crate) fn new(
        spelling: &'a Spelling,
        text: &'a [char],
        is_boundary: impl Fn(usize) -> bool,
        meter: Meter,
    ) -> Self {
        let (mut letters, open, visited) = BUFFERS.take();
        let steps = Vec::with_capacity(8);
        if spelling.has_morphemes() {
            for (index, &character) in text.iter().enumerate() {
                let mut boundary = is_boundary(index);
                spelling.sounds.of_text(character, |letter| {
                    let boundary = std::mem::take(&mut boundary);
                    letters.push(TextLetter::new(letter, boundary, index as u32));
                });
            }
        }
        letters.push(TextLetter::new(NONE, true, text.len() as u32));
        Search {
            spelling,
            text,
            meter,
            letters,
            steps,
            open,
            guessed: Vec::new(),
            visited,
            taken: Vec::new(),
        }
    }

    /// Adds a word that takes no suffix.
    pub(crate) fn whole(&mut self, piece: Piece, characters: Range<usize>) {
        self.open.push(Step {
            piece,
            span: (characters.start as u32, characters.end as u32),
            last: true,
            next: 0..0,
        });
    }

    /// The first steps of the words added since this was last called.
    pub(crate) fn finish(&mut self) -> Result<Range<u32>, Limit> {
        self.taken.clear();
        self.forget_joints();
        self.close(0)
    }

    /// Moves the open steps from `first` on to their final place.
    fn close(&mut self, first: usize) -> Result<Range<u32>, Limit> {
        let start = self.steps.len() as u32;
        if first == self.open.len() {
            return Ok(0..0);
        }
        // In the order that they have in a lattice.
        self.open[first..].stable_sort_by_key(|step| (step.span, step.piece));
        self.steps.extend_from_slice(&self.open[first..]);
        self.open.truncate(first);
        self.meter.borrow(
            self.steps.len() * size_of::<Step>() + self.visited.len() * size_of::<Visited>(),
        )?;
        Ok(start..self.steps.len() as u32)
    }

    /// Calls `each` with the characters at which the words with these first steps end.
    pub(crate) fn ends(&self, first: Range<u32>, each: impl FnMut(usize)) {
        ends(
            &self.steps,
            &self.steps[first.start as usize..first.end as usize],
            each,
        );
    }

    fn forget_joints(&mut self) {
        for visited in self.visited.drain(..) {
            self.letters[visited.suffix_start.at as usize].latest = NONE;
        }
    }

    /// Adds the words of listed morphemes that begin at `start`, with `variant` read in place of
    /// the first characters.
    pub(crate) fn listed(&mut self, start: usize, variant: &[char]) -> Result<(), Limit> {
        let Some(at) = self.first_letter(start) else {
            return Ok(());
        };
        self.taken.clear();
        self.forget_joints();
        let start_of_word = SuffixStart {
            at,
            node: self.spelling.stems()?,
            previous: None,
        };
        if variant.is_empty() {
            return self.morphemes(start_of_word);
        }
        let mut given = Vec::new();
        for (index, letter) in self.letters.iter_mut().enumerate().skip(at as usize) {
            let Some(&other) = variant.get(letter.character as usize - start) else {
                break;
            };
            if other != self.text[letter.character as usize] {
                let other =
                    TextLetter::new(other as Letter, letter.is_boundary(), letter.character);
                given.push((index, std::mem::replace(letter, other)));
            }
        }
        let found = self.morphemes(start_of_word);
        given
            .into_iter()
            .for_each(|(index, letter)| self.letters[index] = letter);
        found
    }

    /// Adds the guessed words that begin at `start`. Only the words added before keep them out.
    pub(crate) fn guess(
        &mut self,
        start: usize,
        is_boundary: impl Fn(usize) -> bool,
    ) -> Result<(), Limit> {
        let text = self.text;
        if self.spelling.guesses.is_empty() {
            return Ok(());
        }
        let mut taken = SmallVec::<[u32; 16]>::new();
        ends(&self.steps, &self.open, |end| taken.push(end as u32));
        for (guess, number) in self
            .spelling
            .guesses
            .iter()
            .zip(0..)
            .filter(|(guess, _)| guess.may_start(text, start))
        {
            if guess.class.is_none() {
                let ends = guess.ends(self.text, start, &is_boundary, &mut self.meter)?;
                for end in ends
                    .into_iter()
                    .filter(|&end| guess.always || !taken.contains(&(end as u32)))
                {
                    let word = self.text[start..end].iter().copied().collect();
                    let piece = self.add_guessed(
                        Guessed {
                            guess: number,
                            word,
                        },
                        self.guessed.len(),
                    )?;
                    self.whole(piece, start..end);
                }
            } else if let Some(at) = self.first_letter(start) {
                self.forget_joints();
                self.taken.clear();
                self.taken.extend(taken.iter().filter(|_| !guess.always));
                self.guess_stems(number, at)?;
            }
        }
        Ok(())
    }

    /// Keeps a guessed word, unless it is among those from `since` on.
    pub(super) fn add_guessed(&mut self, word: Guessed, since: usize) -> Result<Piece, Limit> {
        self.meter.spend(self.guessed.len() - since)?;
        if let Some(known) = self.guessed[since..]
            .iter()
            .position(|known| *known == word)
        {
            return Ok(Piece::Guessed((since + known) as u32));
        }
        self.meter.keep(size_of::<Guessed>() + word.word.len())?;
        self.guessed.push(word);
        Ok(Piece::Guessed(self.guessed.len() as u32 - 1))
    }

    fn first_letter(&self, start: usize) -> Option<u32> {
        let is_before = |letter: &TextLetter| (letter.character as usize) < start;
        (self.letters.len() > 1).then(|| {
            if start == 0 {
                0
            } else {
                self.letters.partition_point(is_before) as u32
            }
        })
    }

    /// The characters that these letters touch. No letters lie after the character that they are in.
    pub(super) fn span(&self, start: u32, end: u32) -> (u32, u32) {
        let after = end
            .checked_sub(1)
            .map_or(0, |last| self.letters[last as usize].character + 1);
        (
            if start == end {
                after
            } else {
                self.letters[start as usize].character
            },
            after,
        )
    }

    pub(super) fn letter(&self, at: u32) -> Letter {
        self.letters[at as usize].letter
    }

    /// Opens a step for each morpheme that stands at a suffix start and leads to the end of a word.
    fn morphemes(&mut self, suffix_start: SuffixStart) -> Result<(), Limit> {
        let spelling = self.spelling;
        let mut address = suffix_start.node;
        let mut at = suffix_start.at;
        loop {
            let node = spelling.node(address);
            let TextLetter {
                letter, lookahead, ..
            } = self.letters[at as usize];
            if node.admits(lookahead) {
                self.meter.spend(3 * node.morpheme_ends().len())?;
                for kept in node
                    .morpheme_ends()
                    .filter(|kept| kept.morpheme_end().lookahead & lookahead != 0)
                {
                    self.arrive(kept, suffix_start, at)?;
                }
            }
            let Some(slot) = node.find(letter) else {
                return self.meter.spend(1 + (at - suffix_start.at) as usize);
            };
            address = spelling.child(address, slot)?;
            at += 1;
        }
    }

    /// Tries a morpheme that runs from a suffix start to `at`.
    #[inline]
    fn arrive(&mut self, kept: StoredEnd, suffix_start: SuffixStart, at: u32) -> Result<(), Limit> {
        let spelling = self.spelling;
        let MorphemeEnd {
            morpheme,
            state,
            class,
            irregular,
            ..
        } = kept.morpheme_end();
        let fuses = if irregular {
            spelling.morphemes[morpheme].fuses
        } else {
            None
        };
        let first = fuses.map_or(morpheme, |[stem, _]| stem);
        if suffix_start.previous.is_some_and(|previous| {
            spelling
                .morphemes
                .irregular
                .contains_key(&[previous, first])
        }) {
            return Ok(());
        }
        let continuation = kept.continuation(|| spelling.continuation(state, class))?;
        let Some((mut last, mut next)) =
            self.beyond(at, continuation, irregular.then_some(morpheme))?
        else {
            return Ok(());
        };
        if let Some([_, suffix]) = fuses {
            self.steps.push(Step {
                piece: Piece::Listed(suffix),
                span: self.span(at, at),
                last,
                next,
            });
            last = false;
            next = self.steps.len() as u32 - 1..self.steps.len() as u32;
        }
        self.open.push(Step {
            piece: Piece::Listed(first),
            span: self.span(suffix_start.at, at),
            last,
            next,
        });
        Ok(())
    }

    /// After a morpheme: whether a word may end, and the suffixes that lead to an end; `None` if neither.
    #[inline(always)]
    pub(super) fn beyond(
        &mut self,
        at: u32,
        continuation: Continuation,
        previous: Option<MorphemeId>,
    ) -> Result<Option<(bool, Range<u32>)>, Limit> {
        let here @ TextLetter {
            letter,
            character,
            lookahead,
            latest,
        } = self.letters[at as usize];
        let last = continuation.may_end && here.is_boundary() && !self.taken.contains(&character);
        let suffixes = self.spelling.node(continuation.suffixes);
        let mut next = 0..0;
        if suffixes.admits(lookahead) || suffixes.find(letter).is_some() {
            let suffix_start = SuffixStart {
                at,
                node: continuation.suffixes,
                previous,
            };
            let visited = |index: u32| self.visited.get(index as usize);
            next = match std::iter::successors(visited(latest), |one| visited(one.earlier))
                .find(|one| one.suffix_start == suffix_start)
            {
                Some(known) => known.next.clone(),
                None => self.visit(suffix_start)?,
            };
        }
        Ok((last || !next.is_empty()).then_some((last, next)))
    }

    fn visit(&mut self, suffix_start: SuffixStart) -> Result<Range<u32>, Limit> {
        let siblings = self.open.len();
        self.meter.descend()?;
        deep(|| self.morphemes(suffix_start))?;
        self.meter.ascend();
        let next = self.close(siblings)?;
        let earlier = std::mem::replace(
            &mut self.letters[suffix_start.at as usize].latest,
            self.visited.len() as u32,
        );
        self.visited.push(Visited {
            suffix_start,
            next: next.clone(),
            earlier,
        });
        Ok(next)
    }
}

fn ends<'a>(steps: &'a [Step], mut siblings: &'a [Step], mut each: impl FnMut(usize)) {
    // Suffixes stand before their stems, so the highest range comes up with all its copies.
    let mut waiting = BinaryHeap::new();
    let mut done = (0, 0);
    loop {
        for step in siblings {
            if step.last {
                each(step.span.1 as usize);
            }
            if !step.next.is_empty() {
                waiting.push((step.next.start, step.next.end));
            }
        }
        let Some(next) = std::iter::from_fn(|| waiting.pop()).find(|next| *next != done) else {
            return;
        };
        siblings = &steps[next.0 as usize..next.1 as usize];
        done = next;
    }
}
