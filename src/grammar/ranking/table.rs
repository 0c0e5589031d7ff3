//! The `weigh` tables, sorted by the occasion on which they are weighed.

use crate::grammar::selector::{Selector, Subjects, Value, mix};

/// When a table is weighed. Its selectors decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Occasion {
    Word,
    Neighbours,
    /// A function word or a rule joins a phrase.
    Marking,
    /// A dependent joins its head.
    Attachment,
    /// An attachment, given what the head has taken already.
    Sibling,
    /// A word of the chosen proof may be an argument that a predicate omits.
    Omission,
    /// An attachment of the chosen proof may be wrong.
    Confidence,
}

impl Occasion {
    pub(crate) const COUNT: usize = Occasion::Confidence as usize + 1;

    /// The occasion that has all these subjects, or why there is none.
    pub(super) fn of(subjects: Subjects) -> Result<Occasion, &'static str> {
        let has = |some| subjects.intersects(some);
        let words = Subjects::THIS | Subjects::PREVIOUS;
        let of_proofs = subjects.without(words) != Subjects::NONE;
        if has(words) && of_proofs {
            Err("`this` and `previous` are weighed before there is any head or marker")
        } else if has(Subjects::PREVIOUS) {
            Ok(Occasion::Neighbours)
        } else if has(Subjects::THIS) {
            Ok(Occasion::Word)
        } else if has(Subjects::CASE) && has(Subjects::MARGIN | Subjects::MARKER) {
            Err("an omitted argument has no `margin`, `marker` or `link`; try `link(dependent)`")
        } else if has(Subjects::CASE) {
            Ok(Occasion::Omission)
        } else if has(Subjects::MARGIN) {
            Ok(Occasion::Confidence)
        } else if has(Subjects::TREE) {
            Err("only a table with `case` or `margin` is weighed when the whole proof is known")
        } else if !has(Subjects::DEPENDENT) {
            Ok(Occasion::Marking)
        } else if has(Subjects::TAKEN) {
            Ok(Occasion::Sibling)
        } else {
            Ok(Occasion::Attachment)
        }
    }
}

/// One `weigh`, without its rows.
///
/// A row's key is the table's key plus each value times its column's factor. Being a sum, the part
/// that is about one word can be kept and used for each pair that the word is in.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The selectors as written.
    pub(crate) text: String,
    /// The same in every grammar that has the table.
    pub(crate) key: u64,
    pub(crate) selectors: Vec<Selector>,
}

/// A random odd number.
fn factor(table: u64, column: usize) -> u64 {
    mix(mix(table, Value(column as u64 + 1)), Value::NONE) | 1
}

impl Table {
    /// The key of the row with these values.
    pub(crate) fn row(&self, values: impl Iterator<Item = Value>) -> u64 {
        values.enumerate().fold(self.key, |key, (column, value)| {
            key.wrapping_add(value.0.wrapping_mul(factor(self.key, column)))
        })
    }
}

/// What a selector's value depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dependence {
    /// `this` or `head`.
    Main,
    /// `previous` or `dependent`.
    Other,
    Marker,
    /// The main word and the other.
    Pair,
    Whole,
}

impl Dependence {
    const COUNT: usize = Dependence::Whole as usize + 1;

    fn of(selector: &Selector) -> Dependence {
        let main = Subjects::THIS | Subjects::HEAD;
        let other = Subjects::PREVIOUS | Subjects::DEPENDENT;
        let subjects = selector.subjects().without(Subjects::TREE);
        let is_within = |all| subjects.without(all) == Subjects::NONE;
        if selector.is_of_marker() {
            Dependence::Marker
        } else if is_within(main) {
            Dependence::Main
        } else if is_within(other) {
            Dependence::Other
        } else if is_within(main | other) {
            Dependence::Pair
        } else {
            Dependence::Whole
        }
    }
}

/// A selector, and the columns that it heads.
#[derive(Debug)]
pub(crate) struct Columns {
    pub(crate) selector: Selector,
    /// Each as an index into [`Stage::tables`], and the column's factor.
    pub(crate) columns: Vec<(usize, u64)>,
}

/// The tables that are weighed on one occasion.
#[derive(Debug, Default)]
pub(crate) struct Stage {
    pub(crate) tables: Vec<Table>,
    by_dependence: [Vec<Columns>; Dependence::COUNT],
}

impl Stage {
    /// Each selector once, however many tables have it.
    #[inline]
    pub(crate) fn selectors(&self, dependence: Dependence) -> &[Columns] {
        &self.by_dependence[dependence as usize]
    }

    /// The table with these selectors, which is added if it is new.
    pub(super) fn table(&mut self, text: &str, selectors: Vec<Selector>) -> &Table {
        let known = self.tables.iter().position(|it| it.selectors == selectors);
        let index = known.unwrap_or_else(|| self.add(text, selectors));
        &self.tables[index]
    }

    fn add(&mut self, text: &str, selectors: Vec<Selector>) -> usize {
        let index = self.tables.len();
        let key = Value::of(text).0;
        for (position, selector) in selectors.iter().enumerate() {
            let column = (index, factor(key, position));
            let all = &mut self.by_dependence[Dependence::of(selector) as usize];
            match all.iter_mut().find(|known| known.selector == *selector) {
                Some(known) => known.columns.push(column),
                None => all.push(Columns {
                    selector: selector.clone(),
                    columns: vec![column],
                }),
            }
        }
        self.tables.push(Table {
            text: text.to_owned(),
            key,
            selectors,
        });
        index
    }
}
