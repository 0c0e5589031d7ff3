//! The value of a reading, as users of the library see it.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::base::budget::Limit;
use crate::feature::{Form, Heap, Outline, Part, Value};

/// A meaning, or a part of one. It prints on one line, as it would be written in a grammar.
///
/// ```
/// let grammar = tacg::Grammar::parse("rains : s = [event: rain, at: <here, now>]")?;
/// let meaning = grammar.prove("rains")?.readings().next().unwrap()?.meaning;
/// assert_eq!(meaning.get("event").unwrap().symbol().unwrap(), "rain");
/// assert_eq!(meaning.to_string(), "[event: rain, at: <here, now>]");
/// assert_eq!(meaning.json(), r#"{"event":"rain","at":["here","now"]}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Meaning {
    outline: Arc<Outline>,
    index: u32,
    /// The whole meaning with its `$note`s, if it has any.
    noted: Option<Arc<Outline>>,
}

impl Meaning {
    /// Copies a value off the heap.
    pub(super) fn of(value: Value, heap: &mut Heap) -> Result<Self, Limit> {
        let outline = heap.outline(value)?;
        let mut noted = None;
        if outline.hides_notes() {
            noted = Some(Arc::new(heap.outline_with_notes(value)?));
        }
        Ok(Meaning {
            outline: Arc::new(outline),
            index: 0,
            noted,
        })
    }

    /// The whole meaning, with its `$note`s.
    pub(super) fn noted(&self) -> &Outline {
        self.noted.as_ref().unwrap_or(&self.outline)
    }

    pub(super) fn size(&self) -> usize {
        self.noted().size()
    }

    /// Bytes that are equal for two whole meanings of one evaluation if they are one reading.
    pub(super) fn reading_identity(&self) -> Box<[u8]> {
        let outline = self.noted();
        if outline.has_sets() {
            outline.identity().into_bytes().into()
        } else {
            outline.packed()
        }
    }

    pub(crate) fn part(&self) -> Part<'_> {
        self.outline.part(self.index)
    }

    /// A text that is equal for whole meanings that differ only in numbering and in order.
    pub(crate) fn identity(&self) -> String {
        self.outline.identity()
    }

    fn at(&self, part: Part<'_>) -> Meaning {
        Meaning {
            index: part.follow().index(),
            ..self.clone()
        }
    }

    /// The meaning as JSON, in the form of `tacg eval --json`.
    pub fn json(&self) -> Cow<'_, str> {
        self.part().json().into()
    }

    /// The name of a symbol, the sort of a structure that has one, or the functor of a term.
    pub fn symbol(&self) -> Option<Cow<'_, str>> {
        let part = self.part();
        let named = if part.form() == Form::Term {
            part.children().next()?
        } else {
            part
        };
        (named.symbol() != crate::feature::Symbol::TOP).then(|| named.name())
    }

    /// The value of an attribute of a structure.
    pub fn get(&self, label: &str) -> Option<Meaning> {
        self.attributes()
            .find(|(own, _)| own == label)
            .map(|(_, value)| value)
    }

    /// The attributes of a structure; none for any other value.
    pub fn attributes(&self) -> impl Iterator<Item = (Cow<'_, str>, Meaning)> {
        let is_structure = self.part().form() == Form::Structure;
        self.part()
            .children()
            .filter(move |_| is_structure)
            .map(|child| (child.label(), self.at(child)))
    }

    /// The elements of a list or a set, the alternatives of a disjunction, or the arguments of a
    /// term; none for any other value.
    pub fn items(&self) -> impl Iterator<Item = Meaning> {
        let children = self.part().children();
        let count = children.clone().count();
        let (skip, take) = match self.part().form() {
            Form::List | Form::Set | Form::Disjunction => (0, count),
            Form::OpenList | Form::OpenSet => (0, count - 1),
            Form::Term => (1, count),
            _ => (0, 0),
        };
        children.skip(skip).take(take).map(|child| self.at(child))
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.part().fmt(f)
    }
}

impl fmt::Debug for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Meaning({self})")
    }
}
