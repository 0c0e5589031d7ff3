//! A word or a rule, as the selectors see it.

use std::ops::Range;

use crate::grammar::ranking::{END, FUNCTION, Label, Ranking};
use crate::grammar::selector::{Group, Trait, Value};
use crate::lattice::{Edge, Text};

/// An index into the words of a [`Context`](super::Context).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct WordId(pub(crate) u32);

impl WordId {
    #[inline]
    pub(crate) fn new(index: usize) -> WordId {
        WordId(index as u32)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Its answer to every [`Trait`], and where it stands. A rule stands nowhere.
#[derive(Clone, Debug, Default)]
pub(crate) struct Word {
    traits: [Value; Trait::COUNT],
    pub(super) groups: u64,
    /// Its vertices in the whole lattice.
    pub(super) vertices: Range<usize>,
    /// Its code points in the text.
    pub(crate) span: Range<usize>,
}

impl Word {
    pub(super) fn of_label(label: &Label) -> Word {
        let mut word = Word {
            groups: label.groups,
            ..Word::default()
        };
        word.set(Trait::Tag, label.tag);
        word.set(Trait::Class, label.class);
        word.set(Trait::Kind, label.kind);
        word.set(Trait::Label, label.label);
        word.set(Trait::Cost, label.cost);
        word
    }

    pub(super) fn of_edge(ranking: &Ranking, edge: &Edge, text: &Text) -> Word {
        let letter = |letter: Option<char>| letter.map_or(Value::NONE, Value::from);
        let at = |offset: usize| letter(text.characters.get(offset).copied());
        let folded = text.folded(&edge.span);
        let spelling = Value::of(&edge.word);
        let mut word = Word::of_label(&ranking.lexemes[edge.lexeme.index()]);
        word.set(Trait::Word, spelling);
        word.set(Trait::Length, Value::digit(folded.len()));
        word.set(Trait::First, letter(edge.word.chars().next()));
        word.set(Trait::Last, letter(edge.word.chars().next_back()));
        word.set(Trait::Preceding, at(folded.start.wrapping_sub(1)));
        word.set(Trait::Following, at(folded.end));
        word.groups |= ranking.words.get(&spelling).unwrap_or(&0);
        word.vertices = edge.from.into()..edge.to.into();
        word.span = edge.span.clone();
        word
    }

    /// What stands before the first word and after the last.
    pub(super) fn boundary(ranking: &Ranking, vertex: usize) -> Word {
        let end = Value::of(END);
        let mut word = Word {
            groups: FUNCTION | ranking.words.get(&end).unwrap_or(&0),
            vertices: vertex..vertex,
            ..Word::default()
        };
        for which in [Trait::Word, Trait::Tag, Trait::Class] {
            word.set(which, end);
        }
        word
    }

    /// The word as its neighbours see it: only a proof can tell a function word's entries apart.
    pub(super) fn outwardly(mut self) -> Word {
        if self.is(FUNCTION) {
            self.set(Trait::Class, self.get(Trait::Tag));
            self.set(Trait::Kind, Value::NONE);
            self.set(Trait::Label, Value::NONE);
        }
        self
    }

    pub(super) fn looks_like(&self, other: &Word) -> bool {
        self.traits == other.traits
    }

    #[inline]
    fn set(&mut self, which: Trait, value: Value) {
        self.traits[which as usize] = value;
    }

    #[inline]
    pub(crate) fn get(&self, which: Trait) -> Value {
        self.traits[which as usize]
    }

    /// Whether it is in any of these groups.
    #[inline]
    pub(crate) fn is(&self, groups: u64) -> bool {
        self.groups & groups != 0
    }

    #[inline]
    pub(super) fn is_in(&self, group: Group) -> bool {
        group.holds(self.groups)
    }

    pub(crate) fn overlaps(&self, span: &Range<usize>) -> bool {
        self.span.start < span.end && span.start < self.span.end
    }
}
