//! Finds the words that begin at one place in a text, as a graph of morphemes without dead ends.

use std::cell::Cell;
use std::collections::BinaryHeap;
use std::ops::Range;

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::Spelling;
use super::automaton::State;
use super::classes::ClassId;
use super::morphemes::MorphemeId;
use super::nodes::{Arrival, Surface, outlook};
use super::sounds::Letter;
use super::trie::Node;
use crate::budget::{Limit, Meter, deep};

const NONE: u32 = u32::MAX;

/// A morpheme that was found.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Piece {
    /// The plain entries at this node of their trie.
    Plain(Node),
    Listed(MorphemeId),
    /// The number of a guess, and the dictionary form.
    Guessed(u32, SmolStr),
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
    /// Whether a word may end before it.
    boundary: bool,
    /// The character that it belongs to.
    character: u32,
    /// The joint last visited before it.
    latest: u32,
}

/// Everything that decides what can follow a morpheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Joint {
    pub(crate) at: u32,
    pub(crate) state: State,
    pub(crate) class: ClassId,
    /// Whether a guessed stem would end in the middle of its run.
    pub(crate) inside_run: bool,
    /// The morpheme, if it has irregular forms.
    pub(crate) irregular: Option<MorphemeId>,
}

#[derive(Debug)]
struct Visited {
    joint: Joint,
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
    pub(crate) open: Vec<Step>,
    visited: Vec<Visited>,
    /// The characters at which listed words end, where a guessed word may not.
    taken: Vec<u32>,
}

/// The vectors of a search, emptied.
type Spare = (Vec<TextLetter>, Vec<Step>, Vec<Step>, Vec<Visited>);

thread_local! {
    /// For one word, allocating them anew would take as long as the search.
    static SPARE: Cell<Spare> = const { Cell::new((Vec::new(), Vec::new(), Vec::new(), Vec::new())) };
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        fn emptied<T>(vector: &mut Vec<T>) -> Vec<T> {
            vector.clear();
            if vector.capacity() <= 4_096 { std::mem::take(vector) } else { Vec::new() }
        }
        let Search { letters, steps, open, visited, .. } = self;
        SPARE.set((emptied(letters), emptied(steps), emptied(open), emptied(visited)));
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
        let (mut letters, steps, open, visited) = SPARE.take();
        if spelling.has_morphemes() {
            for (index, &character) in text.iter().enumerate() {
                let mut boundary = is_boundary(index);
                spelling.sounds.of_text(character, |letter| {
                    let boundary = std::mem::take(&mut boundary);
                    letters.push(TextLetter { letter, latest: NONE, boundary, character: index as u32 });
                });
            }
        }
        letters.push(TextLetter { letter: NONE, latest: NONE, boundary: true, character: text.len() as u32 });
        Search { spelling, text, meter, letters, steps, open, visited, taken: Vec::new() }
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
        self.steps.extend(self.open.drain(first..));
        self.meter
            .borrow(self.steps.len() * size_of::<Step>() + self.visited.len() * size_of::<Visited>())?;
        Ok(start..self.steps.len() as u32)
    }

    /// Calls `each` with the characters at which the words with these first steps end.
    pub(crate) fn ends(&self, first: Range<u32>, each: impl FnMut(usize)) {
        ends(&self.steps, &self.steps[first.start as usize..first.end as usize], each);
    }

    fn forget_joints(&mut self) {
        for visited in self.visited.drain(..) {
            self.letters[visited.joint.at as usize].latest = NONE;
        }
    }

    /// Adds the words of listed morphemes that begin at `start`, with `variant` read in place of
    /// the first characters.
    pub(crate) fn listed(&mut self, start: usize, variant: &[char]) -> Result<(), Limit> {
        let Some(at) = self.first_letter(start) else { return Ok(()) };
        self.taken.clear();
        self.forget_joints();
        if variant.is_empty() {
            return self.morphemes(self.spelling.stems()?, at, None);
        }
        let mut given = Vec::new();
        for (index, letter) in self.letters.iter_mut().enumerate().skip(at as usize) {
            let Some(&other) = variant.get(letter.character as usize - start) else { break };
            if other != self.text[letter.character as usize] {
                given.push((index, std::mem::replace(&mut letter.letter, other as Letter)));
            }
        }
        let found = self.morphemes(self.spelling.stems()?, at, None);
        given.into_iter().for_each(|(index, letter)| self.letters[index].letter = letter);
        found
    }

    /// Adds the guessed words that begin at `start`. Only the words added before keep them out.
    pub(crate) fn guessed(&mut self, start: usize, is_boundary: impl Fn(usize) -> bool) -> Result<(), Limit> {
        let text = self.text;
        if self.spelling.guesses.is_empty() {
            return Ok(());
        }
        let mut taken = SmallVec::<[u32; 16]>::new();
        ends(&self.steps, &self.open, |end| taken.push(end as u32));
        for (guess, number) in
            self.spelling.guesses.iter().zip(0..).filter(|(guess, _)| guess.may_start(text, start))
        {
            if guess.class.is_none() {
                let ends = guess.ends(self.text, start, &is_boundary, &mut self.meter)?;
                for end in ends.into_iter().filter(|&end| guess.always || !taken.contains(&(end as u32))) {
                    self.whole(
                        Piece::Guessed(number, self.text[start..end].iter().copied().collect()),
                        start..end,
                    );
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

    fn first_letter(&self, start: usize) -> Option<u32> {
        let is_before = |letter: &TextLetter| (letter.character as usize) < start;
        (self.letters.len() > 1)
            .then(|| if start == 0 { 0 } else { self.letters.partition_point(is_before) as u32 })
    }

    /// The characters that these letters touch. No letters lie after the character that they are in.
    pub(super) fn span(&self, start: u32, end: u32) -> (u32, u32) {
        let after = end.checked_sub(1).map_or(0, |last| self.letters[last as usize].character + 1);
        (if start == end { after } else { self.letters[start as usize].character }, after)
    }

    pub(super) fn letter(&self, at: u32) -> Letter {
        self.letters[at as usize].letter
    }

    /// Opens a step for each morpheme below `node` that stands at `start` and leads to the end of a word.
    fn morphemes(
        &mut self,
        mut node: Surface<'a>,
        start: u32,
        previous: Option<MorphemeId>,
    ) -> Result<(), Limit> {
        for at in start.. {
            self.meter.spend(node.size())?;
            let TextLetter { letter, boundary, .. } = self.letters[at as usize];
            for arrival in
                node.arrivals().filter(|arrival| arrival.outlook & outlook(Some(letter), boundary) != 0)
            {
                self.arrive(arrival, (start, at), previous)?;
            }
            let Some(number) = node.find(letter) else { break };
            node = self.spelling.child(node, number)?;
        }
        Ok(())
    }

    /// `previous` is the morpheme before, if it has irregular forms.
    #[inline]
    fn arrive(
        &mut self,
        arrival: Arrival,
        (start, at): (u32, u32),
        previous: Option<MorphemeId>,
    ) -> Result<(), Limit> {
        let Arrival { morpheme, state, class, irregular, .. } = arrival;
        let morphemes = &self.spelling.morphemes;
        let fuses = if irregular { morphemes[morpheme].fuses } else { None };
        let first = fuses.map_or(morpheme, |[stem, _]| stem);
        if previous.is_some_and(|previous| morphemes.irregular.contains_key(&[previous, first])) {
            return Ok(());
        }
        let joint = Joint { at, state, class, inside_run: false, irregular: irregular.then_some(morpheme) };
        let Some((mut last, mut next)) = self.beyond(joint)? else { return Ok(()) };
        if let Some([_, suffix]) = fuses {
            self.steps.push(Step { piece: Piece::Listed(suffix), span: self.span(at, at), last, next });
            (last, next) = (false, self.steps.len() as u32 - 1..self.steps.len() as u32);
        }
        self.open.push(Step { piece: Piece::Listed(first), span: self.span(start, at), last, next });
        Ok(())
    }

    /// Whether a word may end at `joint`, and the suffixes that lead to an end; `None` if neither.
    pub(super) fn beyond(&mut self, joint: Joint) -> Result<Option<(bool, Range<u32>)>, Limit> {
        let (may_end, suffixes) = self.spelling.sequel(joint.state, joint.class)?;
        let TextLetter { letter, boundary, character, latest } = self.letters[joint.at as usize];
        let last = may_end && boundary && !joint.inside_run && !self.taken.contains(&character);
        let mut next = 0..0;
        if suffixes.size() > 1 || suffixes.find(letter).is_some() {
            let visited = |index: u32| self.visited.get(index as usize);
            next = match std::iter::successors(visited(latest), |one| visited(one.earlier))
                .find(|one| one.joint == joint)
            {
                Some(known) => known.next.clone(),
                None => self.visit(joint, suffixes)?,
            };
        }
        Ok((last || !next.is_empty()).then_some((last, next)))
    }

    fn visit(&mut self, joint: Joint, suffixes: Surface<'a>) -> Result<Range<u32>, Limit> {
        let siblings = self.open.len();
        self.meter.descend()?;
        deep(|| self.morphemes(suffixes, joint.at, joint.irregular))?;
        self.meter.ascend();
        let next = self.close(siblings)?;
        let earlier =
            std::mem::replace(&mut self.letters[joint.at as usize].latest, self.visited.len() as u32);
        self.visited.push(Visited { joint, next: next.clone(), earlier });
        Ok(next)
    }
}

fn ends<'a>(steps: &'a [Step], mut siblings: &'a [Step], mut each: impl FnMut(usize)) {
    // Suffixes stand before their stems, so the highest range comes up with all its copies.
    let (mut waiting, mut done) = (BinaryHeap::new(), (0, 0));
    loop {
        for step in siblings {
            if step.last {
                each(step.span.1 as usize);
            }
            waiting.extend((!step.next.is_empty()).then_some((step.next.start, step.next.end)));
        }
        let Some(next) = std::iter::from_fn(|| waiting.pop()).find(|next| *next != done) else { return };
        (siblings, done) = (&steps[next.0 as usize..next.1 as usize], next);
    }
}
