//! The arena in which values are built and unified, with the trail that undoes both.
//!
//! A node is a header and its children, one word each. The only change ever made to the arena is
//! to overwrite a word, nearly always a header with the value that its node has become.

use std::cell::Cell;

use super::choices::Choices;
use super::{Hierarchy, Symbol, Vocabulary};

/// One word: `00` and an address, `10` and a constant, or (never handed out) `11` and a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Value(pub(super) u32);

pub(super) const CONSTANT: u32 = 0b10 << 30;
pub(super) const HEADER: u32 = 0b11 << 30;
const LENGTH: u32 = (1 << 26) - 1;

/// How many words can be read or made in about the time of one step.
const WORDS_A_STEP: usize = 8;

/// The work of an operation that has given up, so that its answer is never used.
pub(crate) const ENDLESS: usize = usize::MAX / 4;

impl Value {
    pub(crate) const NIL: Value = Value::constant(Symbol::NIL);
    pub(crate) const BOTTOM: Value = Value::constant(Symbol::BOTTOM);
    /// No value: an empty slot of the evaluator's.
    pub(crate) const UNSET: Value = Value(HEADER - 1);

    /// A symbol as a bare word: a label, a structure's sort, or a symbol that is no sort.
    pub(crate) const fn constant(symbol: Symbol) -> Value {
        Value(CONSTANT | symbol.0)
    }

    /// A small number as a bare word, for the children of nodes that only their maker reads.
    pub(crate) const fn number(number: u32) -> Value {
        Value(CONSTANT | number)
    }

    pub(crate) fn as_symbol(self) -> Symbol {
        Symbol(self.as_number())
    }

    pub(crate) fn as_number(self) -> u32 {
        self.0 & !HEADER
    }

    #[inline]
    pub(crate) fn is_node(self) -> bool {
        self.0 & CONSTANT == 0
    }

    /// Where a node stands in its heap. Later nodes stand higher.
    #[inline]
    pub(crate) fn address(self) -> usize {
        self.0 as usize
    }

    /// The number of children, if this is a header.
    #[inline]
    pub(super) fn length(self) -> usize {
        (self.0 & LENGTH) as usize
    }
}

/// What a node is; the variants of [`View`] give its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Variable,
    Structure,
    Term,
    Cons,
    Set,
    Disjunction,
    OneOf,
    Closure,
    Function,
    Suspension,
    /// A part that has been left out. Asking for its kind counts as a look at it.
    Hidden,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'a> {
    /// A symbol that is no sort.
    Symbol(Symbol),
    Nil,
    Bottom,
    /// Unbound, perhaps with the marker of a check that waits.
    Variable(Option<Value>),
    /// A sort, and labels with their values in the order of the labels' numbers.
    Structure(Symbol, &'a [[Value; 2]]),
    /// A functor and its arguments.
    Term(Value, &'a [Value]),
    Cons(Value, Value),
    /// Elements, and a tail: [`Value::NIL`], a variable or a further set.
    Set(&'a [Value], Value),
    /// An ordered disjunction: unifying with it has an outcome for each alternative.
    Disjunction(&'a [Value]),
    /// A disjunction of symbols (bare words) in a category: unifying with it narrows it.
    OneOf(&'a [Value]),
    /// A function, whose children only the evaluator reads.
    Closure(&'a [Value]),
    /// A function that has been reduced: its `var` and its `val`. A third child is its closure.
    Function(Value, Value),
    /// A part of a proof that waits for its hypotheses, which only the evaluator reads.
    Suspension(&'a [Value]),
}

/// A state of the heap to go back to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    cells: usize,
    trail: usize,
}

/// The first time that a hidden part was looked at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    /// The number that the part was hidden under.
    pub(crate) tag: u32,
    /// How many choices had been made. Those after it mean nothing.
    pub(crate) asked: usize,
}

/// Whether a check `A <= B` can fail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Markers {
    #[default]
    Checked,
    Ignored,
}

#[cfg(test)]
thread_local! {
    /// How many words of heaps this thread has read or made: a measure of work that no budget sees.
    pub(crate) static TOUCHED: Cell<usize> = const { Cell::new(0) };
}

/// Counts words for [`TOUCHED`], in tests only.
#[inline(always)]
fn touch(_words: usize) {
    #[cfg(test)]
    TOUCHED.set(TOUCHED.get() + _words);
}

#[derive(Debug)]
pub(crate) struct Heap {
    pub(super) cells: Vec<Value>,
    /// Overwritten words, with their addresses.
    pub(super) trail: Vec<(u32, Value)>,
    /// Pairs that wait to be unified, with the attribute under which they were found.
    pub(super) agenda: Vec<(Value, Value, Symbol)>,
    pub(super) copy: Vec<Value>,
    /// By address, the row of an outline that a node last had. It is never cleared, so it is only a hint.
    pub(super) rows: Vec<u32>,
    /// Nodes visited since the owner last took this count for its budget.
    pub(crate) work: usize,
    /// Work that is done in small pieces or without `&mut`: words made, and links followed.
    words: Cell<usize>,
    pub(super) look: Cell<Option<Look>>,
    pub(crate) markers: Markers,
    pub(crate) vocabulary: Vocabulary,
    pub(crate) choices: Choices,
}

impl Heap {
    pub(crate) fn new(vocabulary: Vocabulary) -> Self {
        Heap {
            cells: Vec::new(),
            trail: Vec::new(),
            agenda: Vec::new(),
            copy: Vec::new(),
            rows: Vec::new(),
            work: 0,
            words: Cell::new(0),
            look: Cell::new(None),
            markers: Markers::Checked,
            vocabulary,
            choices: Choices::default(),
        }
    }

    #[inline]
    pub(crate) fn sorts(&self) -> &Hierarchy {
        &self.vocabulary.signature.sorts
    }

    /// All the work done since this was last asked, in steps.
    #[inline]
    pub(crate) fn take_work(&mut self) -> usize {
        let words = self.words.get();
        self.words.set(words % WORDS_A_STEP);
        std::mem::take(&mut self.work) + words / WORDS_A_STEP
    }

    /// Counts words that were read or made.
    #[inline]
    pub(super) fn count_words(&self, words: usize) {
        self.words.set(self.words.get() + words);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.trail)
    }

    /// The address of the next node.
    pub(crate) fn end(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn clear(&mut self) {
        self.cells.clear();
        self.trail.clear();
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            cells: self.cells.len(),
            trail: self.trail.len(),
        }
    }

    #[inline]
    pub(crate) fn undo(&mut self, mark: Mark) {
        for (address, word) in self.trail.drain(mark.trail..).rev() {
            self.cells[address as usize] = word;
        }
        self.cells.truncate(mark.cells);
    }

    /// Whether a node that is older than the mark has changed since.
    pub(crate) fn changed_before(&self, mark: Mark) -> bool {
        self.count_words(self.trail.len() - mark.trail);
        self.trail[mark.trail..]
            .iter()
            .any(|(address, _)| (*address as usize) < mark.cells)
    }

    #[inline]
    pub(super) fn overwrite(&mut self, address: u32, word: Value) {
        let old = std::mem::replace(&mut self.cells[address as usize], word);
        self.trail.push((address, old));
    }

    /// Makes a resolved node stand for another value from now on.
    #[inline]
    pub(super) fn forward(&mut self, node: Value, to: Value) {
        self.overwrite(node.0, to);
    }

    /// Replaces one child of a resolved node.
    pub(crate) fn replace_child(&mut self, node: Value, index: usize, child: Value) {
        self.overwrite(node.0 + 1 + index as u32, child);
    }

    /// What the value has become.
    #[inline]
    pub(crate) fn resolve(&self, mut value: Value) -> Value {
        touch(1);
        let mut links = 0;
        while value.is_node() {
            let word = self.cells[value.0 as usize];
            if word.0 >= HEADER {
                break;
            }
            // Each unification can make a chain longer, so following it is work. The links of a
            // long one lie far apart in memory, and are slower.
            links += 1;
            self.count_words(if links > 8 { 4 } else { 1 });
            touch(1);
            value = word;
        }
        value
    }

    /// The children of a resolved value.
    #[inline]
    pub(crate) fn children(&self, value: Value) -> &[Value] {
        if !value.is_node() {
            return &[];
        }
        let first = value.0 as usize + 1;
        &self.cells[first..first + self.cells[first - 1].length()]
    }

    /// The features of a part of a category, from those of the whole if it has any.
    #[inline]
    pub(crate) fn part(&self, whole: Option<Value>, child: usize) -> Option<Value> {
        self.children(whole?).get(child).copied()
    }

    /// The kind of a resolved value, if it is a node.
    #[inline]
    pub(crate) fn kind(&self, value: Value) -> Option<Kind> {
        value
            .is_node()
            .then(|| match self.cells[value.0 as usize].0 >> 26 & 0xF {
                0 => Kind::Variable,
                1 => Kind::Structure,
                2 => Kind::Term,
                3 => Kind::Cons,
                4 => Kind::Set,
                5 => Kind::Disjunction,
                6 => Kind::OneOf,
                7 => Kind::Closure,
                8 => Kind::Function,
                9 => Kind::Suspension,
                _ => {
                    self.note_look(value);
                    Kind::Hidden
                }
            })
    }

    #[cold]
    fn note_look(&self, hidden: Value) {
        if self.look.get().is_none() {
            self.look.set(Some(Look {
                tag: self.children(hidden)[0].as_number(),
                asked: self.choices.asked(),
            }));
        }
    }

    /// Whether a resolved value is a node of this kind. It is no look at a hidden part.
    #[inline]
    pub(crate) fn is_kind(&self, value: Value, kind: Kind) -> bool {
        value.is_node() && self.cells[value.0 as usize].0 >> 26 & 0xF == kind as u32
    }

    /// The children of a value that is a suspension.
    #[inline]
    pub(crate) fn suspension(&self, value: Value) -> Option<&[Value]> {
        let value = self.resolve(value);
        self.is_kind(value, Kind::Suspension)
            .then(|| self.children(value))
    }

    #[inline]
    pub(crate) fn view(&self, value: Value) -> View<'_> {
        let value = self.resolve(value);
        let children = self.children(value);
        match self.kind(value) {
            None if value == Value::NIL => View::Nil,
            None if value == Value::BOTTOM => View::Bottom,
            None => View::Symbol(value.as_symbol()),
            Some(Kind::Variable) => View::Variable(children.first().copied()),
            Some(Kind::Structure) => {
                View::Structure(children[0].as_symbol(), children[1..].as_chunks().0)
            }
            Some(Kind::Term) => View::Term(children[0], &children[1..]),
            Some(Kind::Cons) => View::Cons(children[0], children[1]),
            Some(Kind::Set) => View::Set(&children[1..], children[0]),
            Some(Kind::Disjunction) => View::Disjunction(children),
            Some(Kind::OneOf) => View::OneOf(children),
            Some(Kind::Closure) => View::Closure(children),
            Some(Kind::Function) => View::Function(children[0], children[1]),
            Some(Kind::Suspension | Kind::Hidden) => View::Suspension(children),
        }
    }

    /// Starts a node. Push its children on `cells`, then call [`Heap::close`].
    #[inline]
    pub(super) fn open(&mut self, kind: Kind) -> Value {
        self.cells.push(Value(HEADER | (kind as u32) << 26));
        Value(self.cells.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn close(&mut self, node: Value) -> Value {
        let length = self.cells.len() as u32 - node.0 - 1;
        self.cells[node.0 as usize].0 |= length;
        self.count_words(length as usize);
        touch(length as usize);
        node
    }

    #[inline]
    pub(crate) fn node(&mut self, kind: Kind, children: impl IntoIterator<Item = Value>) -> Value {
        let node = self.open(kind);
        self.cells.extend(children);
        self.close(node)
    }

    pub(crate) fn variable(&mut self) -> Value {
        self.open(Kind::Variable)
    }

    /// A symbol as a value. A sort is a node of its own, since unification can narrow it.
    pub(crate) fn symbol(&mut self, symbol: Symbol) -> Value {
        let word = Value::constant(symbol);
        if self.sorts().is_sort(symbol) {
            self.node(Kind::Structure, [word])
        } else {
            word
        }
    }

    /// A text as a symbol.
    pub(crate) fn text(&mut self, text: &str) -> Value {
        let symbol = self.vocabulary.intern(text);
        self.symbol(symbol)
    }

    /// The symbol that a value is, whether a sort or not.
    pub(crate) fn as_symbol(&self, value: Value) -> Option<Symbol> {
        match self.view(value) {
            View::Symbol(symbol) => Some(symbol),
            View::Structure(sort, []) if sort != Symbol::TOP => Some(sort),
            _ => None,
        }
    }

    pub(crate) fn is_unbound(&self, value: Value) -> bool {
        self.kind(self.resolve(value)) == Some(Kind::Variable)
    }

    /// The value of an attribute, if the value is a structure that mentions it.
    pub(crate) fn attribute(&self, value: Value, label: Symbol) -> Option<Value> {
        let View::Structure(_, attributes) = self.view(value) else {
            return None;
        };
        let found = attributes.binary_search_by_key(&Value::constant(label), |[label, _]| *label);
        found.ok().map(|index| attributes[index][1])
    }

    pub(crate) fn cons(&mut self, first: Value, rest: Value) -> Value {
        self.node(Kind::Cons, [first, rest])
    }

    pub(crate) fn list(&mut self, items: &[Value], tail: Value) -> Value {
        items
            .iter()
            .rev()
            .fold(tail, |rest, item| self.cons(*item, rest))
    }

    pub(crate) fn term(&mut self, functor: Value, arguments: &[Value]) -> Value {
        self.node(
            Kind::Term,
            [functor].into_iter().chain(arguments.iter().copied()),
        )
    }

    /// The elements of a list and its resolved tail, which is a list cell only in a cyclic list.
    pub(crate) fn list_items(&self, list: Value) -> (Vec<Value>, Value) {
        let mut items = Vec::new();
        let mut tail = self.resolve(list);
        let mut landmark = None;
        while let View::Cons(first, rest) = self.view(tail) {
            // Brent's test for a cycle.
            if landmark == Some(tail) {
                break;
            }
            if (items.len() + 1).is_power_of_two() {
                landmark = Some(tail);
            }
            items.push(first);
            tail = self.resolve(rest);
        }
        self.count_words(items.len());
        (items, tail)
    }

    /// The flat, ordered disjunction of the members that are neither `⊥` nor unbound.
    pub(crate) fn disjunction(&mut self, members: &[Value]) -> Value {
        let flat: Vec<Value> = members
            .iter()
            .flat_map(|member| self.alternatives(*member))
            .collect();
        self.work += flat.len();
        match flat[..] {
            [] => Value::BOTTOM,
            [only] => only,
            _ => self.node(Kind::Disjunction, flat),
        }
    }

    /// Whether a value is `⊥` or unbound.
    pub(crate) fn is_absent(&self, value: Value) -> bool {
        matches!(self.view(value), View::Bottom | View::Variable(_))
    }

    /// The value as a list of alternatives: `⊥` and an unbound value have none.
    pub(crate) fn alternatives(&self, value: Value) -> smallvec::SmallVec<[Value; 8]> {
        match self.view(value) {
            View::Disjunction(alternatives) => {
                self.count_words(alternatives.len());
                alternatives.into()
            }
            View::Bottom | View::Variable(_) => smallvec::SmallVec::new(),
            _ => smallvec::smallvec![value],
        }
    }
}
