//! A value as the tree that every output format writes: variables numbered, and sharing and
//! cycles turned into tags.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Heap, Kind, Symbol, Value, View, Vocabulary};
use crate::base::budget::{Limit, MEANING_DEPTH, MEANING_SIZE, deep, extra_parts};

/// What a part of a value is, and what its children are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Form {
    /// A symbol, or a sort without attributes.
    Symbol,
    Bottom,
    /// Its child, if it has one, is the marker of the check that waits.
    Variable,
    /// Its children are the values of its attributes.
    Structure,
    /// The part with the same number, which was written out earlier.
    Reference,
    /// The functor, then the arguments.
    Term,
    List,
    /// The elements, then the tail.
    OpenList,
    Set,
    /// The elements, then the tail.
    OpenSet,
    Disjunction,
    /// The `var` and the `val`.
    Function,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    form: Form,
    /// The attribute that this is the value of, or [`Symbol::TOP`].
    label: Symbol,
    /// The symbol or the sort; for a reference, the row that it points to.
    name: Symbol,
    /// A variable's number or a tag, from 1; otherwise 0.
    number: u32,
    /// The row after the last of its descendants.
    end: u32,
    /// Its node, for as long as a further mention of that is a reference; otherwise [`Value::UNSET`].
    node: Value,
}

/// The parts of a value, each before its children.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    rows: Vec<Row>,
    /// The number of rows, and more for their long names.
    size: usize,
    /// Whether a `$note` was written as its value alone.
    hides_notes: bool,
    vocabulary: Vocabulary,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    outline: &'a Outline,
    index: u32,
}

impl Outline {
    pub(crate) fn root(&self) -> Part<'_> {
        Part {
            outline: self,
            index: 0,
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn hides_notes(&self) -> bool {
        self.hides_notes
    }

    pub(crate) fn has_sets(&self) -> bool {
        self.rows
            .iter()
            .any(|row| matches!(row.form, Form::Set | Form::OpenSet))
    }

    /// Bytes that are equal for two outlines of one vocabulary if, and only if, their parts are.
    pub(crate) fn packed(&self) -> Box<[u8]> {
        let mut bytes = Vec::with_capacity(8 * self.rows.len());
        for (row, index) in self.rows.iter().zip(0..) {
            bytes.push(row.form as u8);
            for mut number in [row.label.0, row.name.0, row.number, row.end - index] {
                while number >= 0x80 {
                    bytes.push(number as u8 | 0x80);
                    number >>= 7;
                }
                bytes.push(number as u8);
            }
        }
        bytes[..].into()
    }

    pub(crate) fn part(&self, index: u32) -> Part<'_> {
        Part {
            outline: self,
            index,
        }
    }
}

impl<'a> Part<'a> {
    fn row(self) -> Row {
        self.outline.rows[self.index as usize]
    }

    pub(crate) fn index(self) -> u32 {
        self.index
    }

    /// How many parts it has, itself included.
    pub(crate) fn rows(self) -> usize {
        (self.row().end - self.index) as usize
    }

    pub(crate) fn form(self) -> Form {
        self.row().form
    }

    pub(super) fn vocabulary(self) -> &'a Vocabulary {
        &self.outline.vocabulary
    }

    pub(crate) fn symbol(self) -> Symbol {
        self.follow().row().name
    }

    pub(crate) fn label_symbol(self) -> Symbol {
        self.row().label
    }

    /// A symbol's name or a structure's sort; empty if it has none.
    pub(crate) fn name(self) -> Cow<'a, str> {
        self.vocabulary().text(self.symbol())
    }

    /// The attribute that this is the value of; empty outside a structure.
    pub(crate) fn label(self) -> Cow<'a, str> {
        self.vocabulary().text(self.row().label)
    }

    /// A variable's number, or the tag that a reference points to.
    pub(crate) fn number(self) -> u32 {
        self.row().number
    }

    /// The part that a reference points to, or else this part.
    pub(crate) fn follow(self) -> Part<'a> {
        if self.form() == Form::Reference {
            self.outline.part(self.row().name.0)
        } else {
            self
        }
    }

    /// The tag by which references point to this part.
    pub(crate) fn tag(self) -> Option<u32> {
        let row = self.row();
        (row.number > 0 && !matches!(row.form, Form::Variable | Form::Reference))
            .then_some(row.number)
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Part<'a>> + Clone + use<'a> {
        let outline = self.outline;
        let end = self.row().end;
        let inside = move |index: u32| (index < end).then_some(Part { outline, index });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.row().end))
    }
}

/// The numbers given out so far, for values that are shown side by side.
#[derive(Debug, Default)]
pub(crate) struct Numbering {
    variables: FxHashMap<Value, u32>,
    tags: u32,
}

struct Outliner<'a> {
    heap: &'a mut Heap,
    rows: Vec<Row>,
    numbering: &'a mut Numbering,
    notes: Notes,
    has_hidden_note: bool,
}

/// How `$note(Tag, Value)` is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notes {
    /// As its value.
    Hidden,
    Shown,
}

impl Heap {
    pub(crate) fn outline(&mut self, value: Value) -> Result<Outline, Limit> {
        self.outline_among(value, &mut Numbering::default())
    }

    pub(crate) fn outline_among(
        &mut self,
        value: Value,
        numbering: &mut Numbering,
    ) -> Result<Outline, Limit> {
        self.write_outline(value, numbering, Notes::Hidden)
    }

    pub(crate) fn outline_with_notes(&mut self, value: Value) -> Result<Outline, Limit> {
        self.write_outline(value, &mut Numbering::default(), Notes::Shown)
    }

    fn write_outline(
        &mut self,
        value: Value,
        numbering: &mut Numbering,
        notes: Notes,
    ) -> Result<Outline, Limit> {
        // Growing this step by step would cost as much as filling it.
        let rows = Vec::with_capacity((self.end() / 8).min(256));
        let mut outliner = Outliner {
            heap: self,
            rows,
            numbering,
            notes,
            has_hidden_note: false,
        };
        let written = outliner.write(value, Symbol::TOP, 0);
        let hides_notes = outliner.has_hidden_note;
        let rows = outliner.rows;
        self.work += rows.len();
        written?;
        let mut size = rows.len();
        for row in &rows {
            let name = if row.form == Form::Reference {
                Symbol::TOP
            } else {
                row.name
            };
            for name in [row.label, name]
                .into_iter()
                .filter(|name| *name != Symbol::TOP)
            {
                size += extra_parts(&self.vocabulary.text(name));
            }
            if size > MEANING_SIZE {
                return Err(Limit::Meaning);
            }
        }
        self.work += size - rows.len();
        Ok(Outline {
            rows,
            size,
            hides_notes,
            vocabulary: self.vocabulary.clone(),
        })
    }
}

impl Outliner<'_> {
    fn leaf(&mut self, form: Form, label: Symbol, name: Symbol, number: u32) {
        self.rows.push(Row {
            form,
            label,
            name,
            number,
            end: self.rows.len() as u32 + 1,
            node: Value::UNSET,
        });
    }

    fn write(&mut self, value: Value, label: Symbol, depth: usize) -> Result<(), Limit> {
        if self.rows.len() >= MEANING_SIZE || depth > MEANING_DEPTH {
            return Err(Limit::Meaning);
        }
        let value = self.heap.resolve(value);
        match (self.heap.as_symbol(value), value) {
            (Some(symbol), _) => self.leaf(Form::Symbol, label, symbol, 0),
            (_, Value::NIL) => self.leaf(Form::List, label, Symbol::TOP, 0),
            (_, Value::BOTTOM) => self.leaf(Form::Bottom, label, Symbol::TOP, 0),
            _ if depth % 32 == 31 => return deep(|| self.node(value, label, depth + 1)),
            _ => return self.node(value, label, depth + 1),
        }
        Ok(())
    }

    /// The row of a structure that has been met, or of another node that is being written.
    #[inline]
    fn row_of(&mut self, node: Value) -> Option<usize> {
        if node.address() >= self.heap.rows.len() {
            self.heap.rows.resize(self.heap.end(), 0);
        }
        let row = self.heap.rows[node.address()] as usize;
        self.rows
            .get(row)
            .filter(|known| known.node == node)
            .map(|_| row)
    }

    /// What a `$note` is shown as: its value, applied to any further arguments.
    fn without_note(&mut self, node: Value) -> Option<Value> {
        let View::Term(functor, [_, value, arguments @ ..]) = self.heap.view(node) else {
            return None;
        };
        if functor != Value::constant(Symbol::NOTE) || self.notes == Notes::Shown {
            return None;
        }
        self.has_hidden_note = true;
        if arguments.is_empty() {
            return Some(*value);
        }
        let (functor, all) = match self.heap.view(*value) {
            View::Term(functor, earlier) => (functor, [earlier, arguments].concat()),
            _ => (*value, arguments.to_vec()),
        };
        Some(self.heap.term(functor, &all))
    }

    fn node(&mut self, node: Value, label: Symbol, depth: usize) -> Result<(), Limit> {
        if let Some(shown) = self.without_note(node) {
            return self.write(shown, label, depth);
        }
        let index = self.rows.len();
        let first = self.row_of(node).unwrap_or(index);
        self.leaf(Form::Reference, label, Symbol::TOP, 0);
        if first == index {
            self.rows[index].node = node;
            self.heap.rows[node.address()] = index as u32;
        }
        self.rows[index].form = match self.heap.view(node) {
            View::Variable(marker) => {
                let fresh = self.numbering.variables.len() as u32 + 1;
                self.rows[index].number = *self.numbering.variables.entry(node).or_insert(fresh);
                // The marker is repeated at each mention, except inside itself.
                if first == index {
                    marker.map_or(Ok(()), |marker| self.write(marker, Symbol::TOP, depth))?;
                    self.rows[index].node = Value::UNSET;
                }
                Form::Variable
            }
            _ if first != index => {
                if self.rows[first].number == 0 {
                    self.numbering.tags += 1;
                    self.rows[first].number = self.numbering.tags;
                }
                self.rows[index].number = self.rows[first].number;
                self.rows[index].name = Symbol(first as u32);
                Form::Reference
            }
            View::Structure(sort, attributes) => {
                self.rows[index].name = sort;
                for at in 0..attributes.len() {
                    let children = self.heap.children(node);
                    self.write(
                        children[2 * at + 2],
                        children[2 * at + 1].as_symbol(),
                        depth,
                    )?;
                }
                Form::Structure
            }
            _ => {
                let form = self.unshared(node, depth)?;
                self.rows[index].node = Value::UNSET;
                form
            }
        };
        self.rows[index].end = self.rows.len() as u32;
        Ok(())
    }

    /// Writes the children of a node that is tagged only if it contains itself.
    fn unshared(&mut self, node: Value, depth: usize) -> Result<Form, Limit> {
        let (form, count) = match self.heap.view(node) {
            View::Term(_, arguments) => (Form::Term, arguments.len() + 1),
            View::Disjunction(members) => (Form::Disjunction, members.len()),
            View::Function(..) => (Form::Function, 2),
            View::OneOf(words) => {
                for at in 0..words.len() {
                    self.leaf(
                        Form::Symbol,
                        Symbol::TOP,
                        self.heap.children(node)[at].as_symbol(),
                        0,
                    );
                }
                return Ok(Form::Disjunction);
            }
            View::Cons(..) | View::Set(..) => return self.collection(node, depth),
            // A function that has not been reduced shows only in messages.
            _ => {
                let hidden = self.heap.vocabulary.intern("…");
                (0..2).for_each(|_| self.leaf(Form::Symbol, Symbol::TOP, hidden, 0));
                return Ok(Form::Function);
            }
        };
        for at in 0..count {
            self.write(self.heap.children(node)[at], Symbol::TOP, depth)?;
        }
        Ok(form)
    }

    fn collection(&mut self, node: Value, depth: usize) -> Result<Form, Limit> {
        let is_set = self.heap.kind(node) == Some(Kind::Set);
        let (mut items, mut tail) = if is_set {
            self.heap.set_items(node)
        } else {
            self.heap.list_items(node)
        };
        if is_set {
            let distinct = self.heap.set(&items, tail);
            if self.heap.has_given_up() {
                return Err(Limit::Comparison);
            }
            items = self.heap.children(distinct)[1..].to_vec();
        } else if self.heap.kind(tail) == Some(Kind::Cons) {
            // In a cyclic list any cell may need the tag, so each is written on its own.
            items.truncate(1);
            tail = self.heap.children(node)[1];
        }
        if tail != Value::NIL {
            items.push(tail);
        }
        items
            .iter()
            .try_for_each(|item| self.write(*item, Symbol::TOP, depth))?;
        Ok(match (is_set, tail == Value::NIL) {
            (false, true) => Form::List,
            (false, false) => Form::OpenList,
            (true, true) => Form::Set,
            (true, false) => Form::OpenSet,
        })
    }
}
