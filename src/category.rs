//! Categories, in Lambek's notation, interned so that the prover compares numbers. Features are
//! kept apart from them, in a value that has the category's shape.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::budget::deep;
use crate::feature::{Symbol, Vocabulary, quote};

/// A category without its features. Its parts have lower numbers than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Category(pub(crate) u32);

impl Category {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    /// `left/right` takes `right` on its right.
    Over,
    /// `left\right` takes `left` on its left.
    Under,
    Product,
}

impl Connective {
    pub(crate) fn sign(self) -> &'static str {
        match self {
            Connective::Over => "/",
            Connective::Under => "\\",
            Connective::Product => "*",
        }
    }

    /// A slash's two sides, as written, put in the order result and argument; and back.
    pub(crate) fn result_first<T>(self, left: T, right: T) -> (T, T) {
        if self == Connective::Under {
            (right, left)
        } else {
            (left, right)
        }
    }
}

/// The features of a binary category are a cons of those of its sides, and those of a choice are
/// a term with an argument for each alternative. A part without features is a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Basic(Symbol),
    /// A connective and its sides, as written.
    Binary(Connective, Category, Category),
    Choice(Box<[Category]>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Categories {
    shapes: Vec<Shape>,
    numbers: FxHashMap<Shape, Category>,
}

impl Categories {
    pub(crate) fn intern(&mut self, shape: Shape) -> Category {
        *self.numbers.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            Category(self.shapes.len() as u32 - 1)
        })
    }

    #[inline]
    pub(crate) fn shape(&self, category: Category) -> &Shape {
        &self.shapes[category.index()]
    }

    pub(crate) fn len(&self) -> usize {
        self.shapes.len()
    }

    pub(crate) fn is_basic(&self, category: Category) -> bool {
        matches!(self.shape(category), Shape::Basic(_))
    }

    /// Those of a choice; any other category is its own only alternative.
    #[inline]
    pub(crate) fn alternatives<'a>(&'a self, category: &'a Category) -> &'a [Category] {
        match self.shape(*category) {
            Shape::Choice(alternatives) => alternatives,
            _ => std::slice::from_ref(category),
        }
    }

    /// Each of the alternatives once.
    pub(crate) fn distinct_alternatives(&self, category: &Category) -> SmallVec<[Category; 8]> {
        let mut distinct = SmallVec::from_slice(self.alternatives(category));
        distinct.sort_unstable();
        distinct.dedup();
        distinct
    }

    /// The category as it is written, with brackets around every compound part.
    pub(crate) fn show(&self, category: Category, vocabulary: &Vocabulary) -> String {
        let part = |part: &Category| match deep(|| self.show(*part, vocabulary)) {
            text if self.is_basic(*part) => text,
            text => format!("({text})"),
        };
        match self.shape(category) {
            Shape::Basic(name) => quote(&vocabulary.text(*name)).into_owned(),
            Shape::Binary(connective, left, right) => part(left) + connective.sign() + &part(right),
            Shape::Choice(alternatives) => {
                alternatives.iter().map(part).collect::<Vec<_>>().join(";")
            }
        }
    }
}
