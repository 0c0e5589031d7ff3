//! The words of a sentence with their surroundings, which answer the selectors.

use std::iter::successors;
use std::ops::{Index, Range};

use super::word::{Word, WordId};
use crate::grammar::ranking::{FUNCTION, LINK, Occasion, STOP, Table};
use crate::grammar::selector::{Group, Referent, Relation, Selector, Value};

/// One occasion for weighing, and the words that it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Focus {
    pub(crate) occasion: Occasion,
    /// `this` or `head`.
    pub(crate) main: WordId,
    /// `previous` or `dependent`.
    pub(crate) other: WordId,
    pub(crate) marker: WordId,
    /// The groups of the links that the head has taken.
    pub(super) taken: u64,
    /// The value of `case` or of `margin`.
    pub(super) given: Value,
}

impl Focus {
    #[inline]
    pub(crate) fn new(occasion: Occasion, main: WordId, other: WordId) -> Focus {
        Focus {
            occasion,
            main,
            other,
            marker: WordId::default(),
            taken: 0,
            given: Value::NONE,
        }
    }

    /// The attachment that is weighed together with this, if this is about siblings.
    #[inline]
    pub(crate) fn attachment(self) -> Option<Focus> {
        (self.occasion == Occasion::Sibling).then_some(Focus {
            occasion: Occasion::Attachment,
            taken: 0,
            ..self
        })
    }
}

/// Where a word stands, as indexes into the cheapest path.
#[derive(Clone, Copy, Debug)]
struct Position {
    /// How many words of the path end before it.
    before: usize,
    /// The first word after it.
    after: usize,
    /// The first content word after it.
    next: usize,
}

/// A dependent's place in the chosen proof.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dependency {
    pub(super) dependent: WordId,
    pub(super) head: WordId,
    pub(super) link: WordId,
}

#[derive(Clone, Debug)]
pub(crate) struct Context {
    words: Vec<Word>,
    /// The words of the cheapest way to cut the text, which surround every word, on it or not. The
    /// end of the sentence comes after them.
    path: Range<usize>,
    /// By word, if there is a path.
    positions: Vec<Position>,
    /// Empty until a proof has been chosen.
    pub(super) tree: Vec<Dependency>,
}

impl Index<WordId> for Context {
    type Output = Word;

    #[inline]
    fn index(&self, word: WordId) -> &Word {
        &self.words[word.index()]
    }
}

impl Context {
    /// Enough for the tables about `this` and `previous`.
    pub(super) fn of_words(words: Vec<Word>) -> Context {
        Context {
            words,
            path: 0..0,
            positions: Vec::new(),
            tree: Vec::new(),
        }
    }

    pub(super) fn with_path(mut words: Vec<Word>, path: &[Word], end: Word) -> Context {
        let range = words.len()..words.len() + path.len();
        words.extend_from_slice(path);
        words.push(end);
        let position = |word: &Word| {
            let after = path.partition_point(|other| other.vertices.start < word.vertices.end);
            let ending = path[after..].iter().take_while(|other| other.is(FUNCTION));
            Position {
                before: path.partition_point(|other| other.vertices.end <= word.vertices.start),
                after,
                next: after + ending.count(),
            }
        };
        Context {
            positions: words.iter().map(position).collect(),
            words,
            path: range,
            tree: Vec::new(),
        }
    }

    pub(crate) fn words(&self) -> &[Word] {
        &self.words
    }

    #[inline]
    fn path(&self) -> &[Word] {
        &self.words[self.path.clone()]
    }

    /// The values of the row of a table that applies.
    pub(crate) fn row(&self, table: &Table, focus: &Focus) -> impl Iterator<Item = Value> {
        table.selectors.iter().map(|it| self.answer(it, focus))
    }

    #[inline]
    pub(super) fn answer(&self, selector: &Selector, focus: &Focus) -> Value {
        match selector {
            Selector::Trait(which, referent) => self
                .find(referent, focus)
                .map_or(Value::NONE, |word| self[word].get(*which)),
            Selector::Among(referent, groups) => {
                self.find(referent, focus).map_or(Value::NONE, |word| {
                    let first = groups.iter().position(|group| self[word].is_in(*group));
                    Value::digit(first.map_or(0, |index| index + 1))
                })
            }
            Selector::Has(group) => Value::digit(usize::from(group.holds(focus.taken))),
            Selector::Case | Selector::Margin => focus.given,
            Selector::Distance => self.distance(focus),
            Selector::Side => {
                let is_after = self[focus.other].span.start > self[focus.main].span.start;
                Value::digit(usize::from(is_after))
            }
            Selector::Between(group) => count(self.between(focus), *group),
            Selector::Beyond(group) => {
                let rest = &self.path()[self.positions[focus.main.index()].next..];
                let sentence = rest.split(|word| word.is(STOP)).next();
                count(sentence.unwrap_or(rest), *group)
            }
            Selector::Same(both) => self.same(both, focus),
            Selector::Rise => self.climb(focus.other, focus.main),
            Selector::Fall => self.climb(focus.main, focus.other),
        }
    }

    fn same(&self, [one, other]: &[Selector; 2], focus: &Focus) -> Value {
        match (self.answer(one, focus), self.answer(other, focus)) {
            (Value::NONE, Value::NONE) => Value::NONE,
            (one, other) => Value::digit(usize::from(one == other)),
        }
    }

    /// A phrase ends with its last function word, or with a word that is a link in itself.
    fn distance(&self, focus: &Focus) -> Value {
        let between = self.between(focus);
        let ends_phrase = |(index, word): &(usize, &Word)| {
            if word.is(FUNCTION) {
                between.get(index + 1).is_none_or(|next| !next.is(FUNCTION))
            } else {
                word.is(LINK)
            }
        };
        Value::digit(
            match 1 + between.iter().enumerate().filter(ends_phrase).count() {
                near @ ..4 => near,
                4..7 => 4,
                7.. => 7,
            },
        )
    }

    /// The words after the earlier one's ending and before the later one.
    fn between(&self, focus: &Focus) -> &[Word] {
        let one = self.positions[focus.main.index()];
        let other = self.positions[focus.other.index()];
        let range = one.next.min(other.next)..one.before.max(other.before);
        self.path().get(range).unwrap_or(&[])
    }

    /// How many attachments lead up from a word to one that is above `other` too; 4 is four or more.
    fn climb(&self, word: WordId, other: WordId) -> Value {
        let upwards = |word| successors(Some(word), |word| Some(self.dependency(*word)?.head));
        upwards(word)
            .take(4)
            .position(|above| upwards(other).any(|shared| shared == above))
            .map_or(Value::digit(4), Value::digit)
    }

    pub(super) fn dependency(&self, word: WordId) -> Option<&Dependency> {
        self.tree.iter().find(|it| it.dependent == word)
    }

    #[inline]
    fn find(&self, referent: &Referent, focus: &Focus) -> Option<WordId> {
        match referent {
            Referent::This | Referent::Head => Some(focus.main),
            Referent::Previous | Referent::Dependent => Some(focus.other),
            Referent::Marker | Referent::Link => Some(focus.marker),
            Referent::Related(relation, origin) => self.related(*relation, origin, focus),
        }
    }

    fn related(&self, relation: Relation, origin: &Referent, focus: &Focus) -> Option<WordId> {
        let origin = self.find(origin, focus)?;
        if origin.index() == self.path.end {
            return None;
        }
        let path = self.path();
        let end = &self.words[self.path.end];
        let Position {
            before,
            after,
            next,
        } = self.positions[origin.index()];
        let is_last = next == path.len() || (next > 0 && path[next - 1].is(STOP));
        let member = |group: Group| move |index: &usize| path[*index].is_in(group);
        let index = match relation {
            Relation::Next if is_last => path.len(),
            Relation::Next => next,
            Relation::Prior => before.checked_sub(1)?,
            Relation::After => after,
            Relation::Ending(group) if is_last && end.is_in(group) => path.len(),
            Relation::Ending(group) => (after..next).rfind(member(group))?,
            Relation::Earlier(group) => (0..before).rfind(member(group))?,
            Relation::Later(group) => (next..path.len()).find(member(group))?,
            Relation::Above => return Some(self.dependency(origin)?.head),
            Relation::Link => return Some(self.dependency(origin)?.link),
            Relation::Below(group) => {
                let is_below = |it: &&Dependency| it.head == origin && self[it.link].is_in(group);
                return Some(self.tree.iter().find(is_below)?.dependent);
            }
        };
        Some(WordId::new(self.path.start + index))
    }
}

/// None, one, or more.
fn count(words: &[Word], group: Group) -> Value {
    Value::digit(
        words
            .iter()
            .filter(|word| word.is_in(group))
            .take(2)
            .count(),
    )
}
