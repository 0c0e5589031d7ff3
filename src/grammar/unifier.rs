//! The unifier on its own, over the sorts of a grammar.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Grammar;
use super::compile::description::{Describer, Variables};
use super::compile::names::Templates;
use super::compile::problems::invalid;
use super::extent::Extent;
use crate::base::compile_meter::CompileMeter;
use crate::base::text::{Error, Source};
use crate::feature::{Graph, Heap};
use crate::syntax;

/// Unification, subsumption and the sort hierarchy of a grammar, without any parsing.
///
/// ```
/// use tacg::{Grammar, Unifier};
///
/// let mut unifier = Unifier::new(&Grammar::parse("sort square < rectangle, rhombus")?);
/// assert_eq!(unifier.bound("rectangle", "rhombus").as_deref(), Some("square"));
///
/// let tile = unifier.parse("rectangle[width: X, height: X]")?;
/// let wide = unifier.parse("rhombus[width: 2]")?;
/// let both = unifier.unify(&tile, &wide).expect("they agree");
/// assert_eq!(unifier.show(&both), "square[width: 2, height: 2]");
/// assert!(unifier.subsumes(&tile, &both) && !unifier.subsumes(&both, &tile));
/// # Ok::<(), tacg::Error>(())
/// ```
pub struct Unifier {
    heap: Heap,
    serial: u64,
}

/// A feature structure that never changes. It can be used only with the [`Unifier`] that made it,
/// which knows its names; any other panics.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Structure {
    graph: Graph,
    maker: u64,
}

impl Unifier {
    /// A unifier with the sorts and attributes that a grammar declares.
    pub fn new(grammar: &Grammar) -> Self {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        Unifier {
            heap: Heap::new(grammar.tables.vocabulary.clone()),
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
        }
    }

    /// Reads a value written as the features of a category are: structures, symbols, variables,
    /// terms, lists, `&`, and disjunctions of symbols.
    pub fn parse(&mut self, text: &str) -> Result<Structure, Error> {
        self.heap.clear();
        let source = Source::new("structure", text);
        let value = syntax::meaning(&source, 0).and_then(|meaning| {
            let templates = &Templates::default();
            let parameters = &Variables::default();
            let variables = &mut Variables::default();
            let extent = &mut Extent::of_categories(&CompileMeter::default());
            Describer {
                heap: &mut self.heap,
                templates,
                variables,
                parameters,
                extent,
            }
            .describe(&meaning)
        });
        let value = value.map_err(|problem| invalid(&[source], vec![problem]))?;
        Ok(Structure {
            graph: self.heap.freeze(value),
            maker: self.serial,
        })
    }

    fn thaw<const N: usize>(&mut self, structures: [&Structure; N]) -> [crate::feature::Value; N] {
        self.heap.clear();
        structures.map(|structure| {
            assert_eq!(
                structure.maker, self.serial,
                "the structure comes from another unifier"
            );
            self.heap.thaw(&structure.graph)
        })
    }

    /// The most general structure that both subsume, if there is one.
    pub fn unify(&mut self, left: &Structure, right: &Structure) -> Option<Structure> {
        let [left, right] = self.thaw([left, right]);
        self.heap.unify(left, right).ok()?;
        Some(Structure {
            graph: self.heap.freeze(left),
            maker: self.serial,
        })
    }

    /// Whether `specific` says all that `general` does.
    pub fn subsumes(&mut self, general: &Structure, specific: &Structure) -> bool {
        let [general, specific] = self.thaw([general, specific]);
        self.heap.subsumes(general, specific)
    }

    /// The greatest lower bound of two sorts. One with no name is written as its parents, `a & b`.
    pub fn bound(&self, first: &str, second: &str) -> Option<String> {
        if first == second {
            return Some(first.to_owned());
        }
        let vocabulary = &self.heap.vocabulary;
        let bound = self
            .heap
            .sorts()
            .meet(vocabulary.find(first)?, vocabulary.find(second)?)?;
        Some(vocabulary.text(bound).into_owned())
    }

    /// The structure as [`Unifier::parse`] reads it, or `…` if it is past the size limit of meanings.
    pub fn show(&mut self, structure: &Structure) -> String {
        let [value] = self.thaw([structure]);
        self.heap
            .outline(value)
            .map_or("…".to_owned(), |outline| outline.root().to_string())
    }
}

impl fmt::Debug for Unifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unifier").finish_non_exhaustive()
    }
}
