//! Categories, in Lambek's notation, interned so that the prover compares numbers. Features are
//! kept apart from them, in a value that has the category's shape.

mod connective;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::budget::deep;
use crate::feature::{Symbol, Vocabulary, quote};
pub(crate) use connective::{Compound, Connective, Gap, Impossible, Kind, beyond_lambek, numbered};

/// A category without its features. Its parts have lower numbers than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Category(pub(crate) u32);

impl Category {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The features of a compound are [made of its parts'](Compound::features_of), and those of a choice
/// are a term with an argument for each alternative. A part without features is a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Basic(Symbol),
    Compound(Compound<Category>),
    Choice(Box<[Category]>),
}

/// What follows from a category's shape.
#[derive(Clone, Copy, Debug)]
struct Summary {
    gaps: u8,
    is_lambek: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Categories {
    shapes: Vec<Shape>,
    summaries: Vec<Summary>,
    numbers: FxHashMap<Shape, Category>,
    /// The basic categories that are declared to have gaps.
    basic_gaps: FxHashMap<Symbol, u8>,
}

/// The texts on either side of each `…` or `...` in a word whose category has gaps.
pub(crate) fn stretches(word: &str) -> impl Iterator<Item = &str> {
    word.split('…')
        .flat_map(|text| text.split("..."))
        .map(str::trim)
}

impl Categories {
    /// Gives a basic category gaps. This must come before its first use.
    pub(crate) fn declare_gaps(&mut self, name: Symbol, gaps: u8) {
        self.basic_gaps.insert(name, gaps);
    }

    /// An empty table with the same declared gaps.
    pub(crate) fn with_only_declarations(&self) -> Categories {
        Categories {
            basic_gaps: self.basic_gaps.clone(),
            ..Categories::default()
        }
    }

    pub(crate) fn intern(&mut self, shape: Shape) -> Category {
        if let Some(known) = self.numbers.get(&shape) {
            return *known;
        }
        let category = Category(self.shapes.len() as u32);
        self.summaries.push(self.summarise(&shape));
        self.shapes.push(shape.clone());
        self.numbers.insert(shape, category);
        category
    }

    fn summarise(&self, shape: &Shape) -> Summary {
        let are_lambek = |parts: &[Category]| parts.iter().all(|part| self.is_lambek(*part));
        match shape {
            Shape::Basic(name) => {
                let gaps = self.basic_gaps.get(name).copied().unwrap_or(0);
                Summary {
                    gaps,
                    is_lambek: gaps == 0,
                }
            }
            Shape::Compound(compound) => Summary {
                gaps: self.gaps_of(compound).unwrap_or(0) as u8,
                is_lambek: compound.connective().is_lambek() && are_lambek(compound.parts()),
            },
            Shape::Choice(alternatives) => Summary {
                gaps: alternatives
                    .first()
                    .map_or(0, |first| self.gaps(*first) as u8),
                is_lambek: are_lambek(alternatives),
            },
        }
    }

    /// How many gaps the basic category of this name has.
    pub(crate) fn basic_gaps(&self, name: Symbol) -> usize {
        self.basic_gaps
            .get(&name)
            .map_or(0, |gaps| usize::from(*gaps))
    }

    /// How many gaps a phrase of this category has.
    #[inline]
    pub(crate) fn gaps(&self, category: Category) -> usize {
        self.summaries[category.index()].gaps.into()
    }

    /// How many gaps a phrase of a compound would have.
    pub(crate) fn gaps_of(&self, compound: &Compound<Category>) -> Result<usize, Impossible> {
        compound.map(|_, part| self.gaps(*part)).gaps()
    }

    /// Whether it has only Lambek's connectives, and no part of it has a gap.
    #[inline]
    pub(crate) fn is_lambek(&self, category: Category) -> bool {
        self.summaries[category.index()].is_lambek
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
            Shape::Basic(_) | Shape::Compound(_) => std::slice::from_ref(category),
        }
    }

    /// Each of the alternatives once.
    pub(crate) fn distinct_alternatives(&self, category: &Category) -> SmallVec<[Category; 8]> {
        let mut distinct = SmallVec::from_slice(self.alternatives(category));
        distinct.sort_unstable();
        distinct.dedup();
        distinct
    }

    /// Whether it stands in brackets within another category: it has two or more parts.
    pub(crate) fn needs_brackets(&self, category: Category) -> bool {
        match self.shape(category) {
            Shape::Basic(_) => false,
            Shape::Compound(compound) => compound.parts().len() > 1,
            Shape::Choice(_) => true,
        }
    }

    /// The category as it is written.
    pub(crate) fn show(&self, category: Category, vocabulary: &Vocabulary) -> String {
        let part = |part: &Category| match deep(|| self.show(*part, vocabulary)) {
            text if self.needs_brackets(*part) => format!("({text})"),
            text => text,
        };
        match self.shape(category) {
            Shape::Basic(name) => quote(&vocabulary.text(*name)).into_owned(),
            Shape::Compound(compound) => compound.map(|_, own| part(own)).written(),
            Shape::Choice(alternatives) => {
                alternatives.iter().map(part).collect::<Vec<_>>().join(";")
            }
        }
    }
}
