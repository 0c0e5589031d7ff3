//! How many hypotheses can be open at once. A phrase that is built before anything asks for it could
//! suppose any number, so this bound is what makes the search end.
//!
//! Each word is used once, and so makes each of its hypotheses once. A rule can be used any number of
//! times, but no hypothesis enters an island: so of all the arguments with a `□`, only the innermost
//! has its hypotheses open.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::budget::deep;
use crate::category::{Categories, Category, Compound, Shape};
use crate::grammar::Tables;
use crate::lattice::Lattice;

/// The lists of open hypotheses can be as many as their orders. Past this length the general search, which
/// makes only those that are asked for, is the faster.
const MOST_OPEN: u32 = 8;

/// Where a hypothesis stands in the phrase that discharges it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Placement {
    /// That of `a\b`.
    First,
    /// That of `b/a`.
    Last,
    /// That of `^(b↑a)`.
    Anywhere,
}

/// A hypothesis that has no words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Supposition {
    pub(super) category: Category,
    pub(super) placement: Placement,
}

/// The hypothesis that proving a compound makes, and what is then left to prove.
pub(super) fn introduction(
    compound: &Compound<Category>,
    categories: &Categories,
) -> Option<(Supposition, Category)> {
    let (category, placement, body) = match *compound {
        Compound::Over([body, argument]) => (argument, Placement::Last, body),
        Compound::Under([argument, body]) => (argument, Placement::First, body),
        Compound::Bridge(_, part) => match *categories.shape(part) {
            Shape::Compound(Compound::Up(_, [body, argument])) => {
                (argument, Placement::Anywhere, body)
            }
            _ => return None,
        },
        Compound::Product(_)
        | Compound::Up(..)
        | Compound::Down(..)
        | Compound::Wrap(..)
        | Compound::Split(..)
        | Compound::Box(_) => return None,
    };
    let supposition = Supposition {
        category,
        placement,
    };
    Some((supposition, body))
}

/// The `a`, the `b` and the `c` of a quantifier `(b↑a)↓c`.
pub(super) fn quantifier(
    compound: &Compound<Category>,
    categories: &Categories,
) -> Option<[Category; 3]> {
    let Compound::Down(_, [argument, result]) = *compound else {
        return None;
    };
    match *categories.shape(argument) {
        Shape::Compound(Compound::Up(_, [scope, bound])) => Some([bound, scope, result]),
        _ => None,
    }
}

/// A multiset: each supposition with how often it occurs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Suppositions(SmallVec<[(Supposition, u32); 2]>);

impl Suppositions {
    pub(super) fn of(supposition: Supposition) -> Self {
        Suppositions([(supposition, 1)][..].into())
    }

    fn count(&self, supposition: Supposition) -> u32 {
        let found = self.0.iter().find(|(own, _)| *own == supposition);
        found.map_or(0, |(_, count)| *count)
    }

    fn total(&self) -> u32 {
        let counts = self.0.iter().map(|(_, count)| *count);
        counts.fold(0, u32::saturating_add)
    }

    fn combine(&mut self, other: &Self, combine: fn(u32, u32) -> u32) {
        for (supposition, count) in &other.0 {
            match self.0.iter_mut().find(|(own, _)| own == supposition) {
                Some((_, own)) => *own = combine(*own, *count),
                None => self.0.push((*supposition, *count)),
            }
        }
    }

    /// Makes it enough for both together.
    pub(super) fn add(&mut self, other: &Self) {
        self.combine(other, u32::saturating_add);
    }

    /// Makes it enough for either.
    fn cover(&mut self, other: &Self) {
        self.combine(other, u32::max);
    }
}

pub(super) struct Bounds {
    /// What the words and the goal suppose outside any island.
    free: Suppositions,
    /// What each island supposes.
    islands: Vec<Suppositions>,
}

impl Bounds {
    /// `None` if a rule makes a hypothesis outside an island, so that there is no bound, or if the bound
    /// is too high.
    pub(super) fn new(grammar: &Tables, lattice: &Lattice) -> Option<Bounds> {
        let mut survey = Survey {
            categories: &grammar.categories,
            islands: vec![Suppositions::default()],
            known: FxHashMap::default(),
        };
        for daughter in grammar.rules.all.iter().flat_map(|rule| &rule.daughters) {
            let demand = survey.sought(*daughter);
            if demand != Demand::default() {
                return None;
            }
        }
        let mut free = survey.sought(grammar.goal.category).all();
        // A proof takes at most one of the words that start at a vertex.
        for words in lattice.edges.chunk_by(|one, other| one.from == other.from) {
            let mut most = Suppositions::default();
            for edge in words {
                let entry = grammar.lexemes.category(edge.lexeme);
                most.cover(&survey.yielded(entry.category));
            }
            free.add(&most);
        }
        let islands = survey.islands;
        let is_small =
            |island: &Suppositions| island.total().saturating_add(free.total()) <= MOST_OPEN;
        islands
            .iter()
            .all(is_small)
            .then_some(Bounds { free, islands })
    }

    /// Leaves room for the hypotheses of one island to enter another.
    pub(super) fn ignore_islands(&mut self) {
        let mut most = Suppositions::default();
        self.islands.iter().for_each(|island| most.cover(island));
        self.free.add(&most);
    }

    pub(super) fn admit(&self, open: &Suppositions) -> bool {
        self.islands.iter().any(|island| {
            open.0.iter().all(|(supposition, count)| {
                count.saturating_sub(island.count(*supposition)) <= self.free.count(*supposition)
            })
        })
    }
}

/// The hypotheses that proving a category can make, but for those that an island within it has made.
#[derive(Clone, Default, PartialEq)]
struct Demand {
    /// By its own introductions.
    own: Suppositions,
    /// By the use of those hypotheses, if they are functions.
    further: Suppositions,
}

impl Demand {
    fn all(mut self) -> Suppositions {
        self.own.add(&self.further);
        self.own
    }
}

struct Survey<'a> {
    categories: &'a Categories,
    islands: Vec<Suppositions>,
    /// What [`Survey::yielded`] has given.
    known: FxHashMap<Category, Suppositions>,
}

impl Survey<'_> {
    /// The hypotheses outside islands that one use of a word or a hypothesis can make.
    fn yielded(&mut self, category: Category) -> Suppositions {
        let categories = self.categories;
        let mut made = Suppositions::default();
        if categories.is_basic(category) {
            return made;
        }
        if let Some(known) = self.known.get(&category) {
            return known.clone();
        }
        deep(|| match categories.shape(category) {
            Shape::Basic(_) => {}
            Shape::Choice(alternatives) => {
                for alternative in alternatives {
                    made.cover(&self.yielded(*alternative));
                }
            }
            Shape::Compound(
                Compound::Over([result, argument]) | Compound::Under([argument, result]),
            ) => {
                made = self.sought(*argument).all();
                made.add(&self.yielded(*result));
            }
            Shape::Compound(compound) => {
                if let Some([bound, _, _]) = quantifier(compound, categories) {
                    made = self.yielded(bound);
                }
            }
        });
        self.known.insert(category, made.clone());
        made
    }

    fn sought(&mut self, category: Category) -> Demand {
        let categories = self.categories;
        let mut demand = Demand::default();
        if categories.is_basic(category) {
            return demand;
        }
        deep(|| match categories.shape(category) {
            Shape::Basic(_) => {}
            Shape::Choice(alternatives) => {
                for alternative in alternatives {
                    let one = self.sought(*alternative);
                    demand.own.cover(&one.own);
                    demand.further.cover(&one.further);
                }
            }
            Shape::Compound(Compound::Product(halves)) => {
                for half in halves {
                    let one = self.sought(*half);
                    demand.own.add(&one.own);
                    demand.further.add(&one.further);
                }
            }
            Shape::Compound(Compound::Box(part)) => {
                let Demand { own, further } = self.sought(*part);
                if !self.islands.contains(&own) {
                    self.islands.push(own);
                }
                demand.further = further;
            }
            Shape::Compound(compound) => {
                if let Some((supposition, body)) = introduction(compound, categories) {
                    demand = self.sought(body);
                    demand.own.add(&Suppositions::of(supposition));
                    demand.further.add(&self.yielded(supposition.category));
                }
            }
        });
        demand
    }
}
