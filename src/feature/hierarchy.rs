//! The sort hierarchy. A sort is the bit set of its descendants, so a greatest lower bound is an
//! intersection (Aït-Kaci, Boyer, Lincoln and Nasr, *Efficient Implementation of Lattice
//! Operations*). Bounds with no name are numbered when they are first met.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fixedbitset::FixedBitSet;
use petgraph::algo::{astar, kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::{Names, Symbol};

/// The bit sets may take this many bytes in all.
const BYTES: usize = 256 << 20;

#[derive(Debug, thiserror::Error)]
pub(crate) enum HierarchyError {
    /// Each sort is below the next, and the last is the first again.
    #[error("the sorts form a cycle: {}", .0.join(" < "))]
    Cycle(Vec<String>),
    #[error("the sort hierarchy is past the limit of {} MB", BYTES >> 20)]
    TooLarge,
}

#[derive(Debug, Default)]
struct Unnamed {
    sets: Vec<Arc<FixedBitSet>>,
    sorts: FxHashMap<Arc<FixedBitSet>, Symbol>,
}

#[derive(Debug, Default)]
pub(crate) struct Hierarchy {
    /// By symbol, each sort with its descendants; `None` for a leaf, to keep large lexicons small.
    /// A parent's number is lower than its children's.
    descendants: Vec<Option<Arc<FixedBitSet>>>,
    unnamed: Mutex<Unnamed>,
}

/// Checks that there is room for this many sets of `width` sorts.
fn fit(sets: usize, width: usize) -> Result<(), HierarchyError> {
    if sets.saturating_mul(width / 8) > BYTES {
        Err(HierarchyError::TooLarge)
    } else {
        Ok(())
    }
}

impl Hierarchy {
    /// Builds the hierarchy from sorts with, if they have one, a parent. Gives the table of names
    /// too, as the sorts must be its first.
    pub(crate) fn new<'a>(
        links: impl IntoIterator<Item = (&'a str, Option<&'a str>)>,
    ) -> Result<(Hierarchy, Names), HierarchyError> {
        let mut graph = DiGraph::<&str, ()>::new();
        let mut nodes: FxHashMap<&str, NodeIndex> = FxHashMap::default();
        for (sort, parent) in links {
            let mut node = |name| *nodes.entry(name).or_insert_with(|| graph.add_node(name));
            if let (child, Some(parent)) = (node(sort), parent.map(node)) {
                graph.add_edge(parent, child, ());
            }
        }
        let order = toposort(&graph, None).map_err(|_| HierarchyError::Cycle(cycle(&graph)))?;
        let mut names = Names::built_in();
        let mut numbers = vec![0; order.len()];
        for node in &order {
            numbers[node.index()] = names.intern(graph[*node]).index();
        }
        let width = Symbol::BUILT_IN.len() + order.len();
        let parents = order
            .iter()
            .filter(|node| graph.neighbors(**node).next().is_some());
        fit(parents.clone().count(), width)?;
        let mut descendants: Vec<Option<Arc<FixedBitSet>>> = vec![None; width];
        for node in parents.rev() {
            let mut set = FixedBitSet::with_capacity(width);
            set.insert(numbers[node.index()]);
            for child in graph.neighbors(*node).map(|child| numbers[child.index()]) {
                match &descendants[child] {
                    Some(below) => set.union_with(below),
                    None => set.insert(child),
                }
            }
            descendants[numbers[node.index()]] = Some(Arc::new(set));
        }
        Ok((
            Hierarchy {
                descendants,
                unnamed: Mutex::default(),
            },
            names,
        ))
    }

    /// Whether the symbol is a declared sort or a bound of some.
    #[inline]
    pub(crate) fn is_sort(&self, symbol: Symbol) -> bool {
        (Symbol::BUILT_IN.len()..self.descendants.len()).contains(&symbol.index())
            || symbol.0 & Symbol::UNNAMED != 0
    }

    fn unnamed(&self) -> MutexGuard<'_, Unnamed> {
        self.unnamed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn set(&self, sort: Symbol) -> Arc<FixedBitSet> {
        if sort.0 & Symbol::UNNAMED != 0 {
            return self.unnamed().sets[(sort.0 ^ Symbol::UNNAMED) as usize].clone();
        }
        self.descendants[sort.index()].clone().unwrap_or_else(|| {
            let mut leaf = FixedBitSet::with_capacity(self.descendants.len());
            leaf.insert(sort.index());
            Arc::new(leaf)
        })
    }

    /// The sort with just these descendants.
    fn sort_of(&self, set: FixedBitSet) -> Option<Symbol> {
        let highest = Symbol(set.minimum()? as u32);
        if *self.set(highest) == set {
            return Some(highest);
        }
        let Unnamed { sets, sorts } = &mut *self.unnamed();
        Some(*sorts.entry(Arc::new(set)).or_insert_with_key(|set| {
            sets.push(set.clone());
            Symbol(Symbol::UNNAMED | (sets.len() as u32 - 1))
        }))
    }

    /// Whether `specific` is `general` or below it. Other symbols subsume only themselves.
    #[inline]
    pub(crate) fn subsumes(&self, general: Symbol, specific: Symbol) -> bool {
        if general == specific {
            return true;
        }
        if !self.is_sort(specific) {
            return false;
        }
        if general == Symbol::TOP {
            return true;
        }
        if (general.0 | specific.0) & Symbol::UNNAMED != 0 {
            return self.is_sort(general) && self.set(specific).is_subset(&self.set(general));
        }
        matches!(self.descendants.get(general.index()), Some(Some(set)) if set.contains(specific.index()))
    }

    /// The greatest lower bound.
    #[inline]
    pub(crate) fn meet(&self, a: Symbol, b: Symbol) -> Option<Symbol> {
        if self.subsumes(a, b) {
            return Some(b);
        }
        if self.subsumes(b, a) {
            return Some(a);
        }
        if !self.is_sort(a) || !self.is_sort(b) || self.is_leaf(a) || self.is_leaf(b) {
            return None;
        }
        let a = self.set(a);
        let b = self.set(b);
        if a.is_disjoint(&b) {
            None
        } else {
            self.sort_of(&*a & &*b)
        }
    }

    /// The sort whose descendants are those of any of some sorts, if there are any.
    pub(crate) fn any_of(&self, mut sorts: impl Iterator<Item = Symbol>) -> Option<Symbol> {
        let first = sorts.next()?;
        let Some(second) = sorts.next() else {
            return Some(first);
        };
        let mut all = FixedBitSet::with_capacity(self.descendants.len());
        for sort in [first, second].into_iter().chain(sorts) {
            if self.is_leaf(sort) {
                all.insert(sort.index())
            } else {
                all.union_with(&self.set(sort))
            }
        }
        self.sort_of(all)
    }

    /// Checks that this many sorts with no name can be made.
    pub(super) fn has_room(&self, sorts: usize) -> Result<(), HierarchyError> {
        fit(sorts, self.descendants.len())
    }

    fn is_leaf(&self, sort: Symbol) -> bool {
        matches!(self.descendants.get(sort.index()), Some(None))
    }

    /// The named sorts that spell a sort with no name, and the operator to put between them.
    pub(super) fn spell(&self, sort: Symbol) -> (Vec<Symbol>, &'static str) {
        let set = self.set(sort);
        let mut parents: Vec<Symbol> = Vec::new();
        for (index, below) in self.descendants.iter().enumerate().rev() {
            let above = Symbol(index as u32);
            if below.as_ref().is_some_and(|below| set.is_subset(below))
                && !parents.iter().any(|parent| self.subsumes(above, *parent))
            {
                parents.push(above);
            }
        }
        if parents
            .iter()
            .try_fold(Symbol::TOP, |a, b| self.meet(a, *b))
            == Some(sort)
        {
            return (parents, " & ");
        }
        let mut highest: Vec<Symbol> = Vec::new();
        for member in set.ones().map(|index| Symbol(index as u32)) {
            if !highest.iter().any(|high| self.subsumes(*high, member)) {
                highest.push(member);
            }
        }
        (highest, " | ")
    }
}

/// A shortest cycle through the first declared sort that lies on one.
fn cycle(graph: &DiGraph<&str, ()>) -> Vec<String> {
    let cyclic =
        |group: &Vec<NodeIndex>| group.len() > 1 || graph.contains_edge(group[0], group[0]);
    let first = kosaraju_scc(graph)
        .into_iter()
        .filter(cyclic)
        .flatten()
        .min()
        .unwrap_or_default();
    let way_back = |child| astar(graph, child, |node| node == first, |_| 1, |_| 0);
    let (_, path) = graph
        .neighbors(first)
        .filter_map(way_back)
        .min()
        .unwrap_or_default();
    path.iter()
        .rev()
        .chain([&first])
        .map(|node| graph[*node].to_owned())
        .collect()
}
