//! The `rule` declarations, indexed for the two ways in which the prover uses them.
//!
//! Most rules are *charted*: found bottom-up, through a trie of their daughters, so that their
//! number is no burden. A rule with a slash in a daughter makes hypotheses, and trying it where
//! nothing asks for it need not end. So its mother, and all that rules build on that, are
//! *directed*: sought only as a goal.

mod corners;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::code::Body;
use crate::base::id::id;
use crate::base::text::Span;
use crate::category::{Categories, Category, Compound, Shape};
use crate::feature::Symbol;
use corners::Corners;

id! {
    /// An index into [`Rules::all`].
    pub(crate) struct RuleId(u32);
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) mother: Category,
    /// The mother's name.
    pub(crate) name: Symbol,
    pub(crate) daughters: Vec<Category>,
    /// The features of `first daughter\…\last daughter\mother`.
    pub(crate) features: u32,
    /// `None` if the meaning is the term `mother(daughter, …)`.
    pub(crate) meaning: Option<Body>,
    pub(crate) cost: u32,
    pub(crate) span: Span,
}

/// The daughters found so far of one or more charted rules.
#[derive(Debug, Default)]
pub(crate) struct Dot {
    /// The daughters that may come next, each with the dot after it.
    pub(crate) next: SmallVec<[(Category, u32); 2]>,
    /// The union of [`bit`] over `next`.
    pub(crate) wanted: u64,
    /// The rules that have no further daughter.
    pub(crate) complete: SmallVec<[RuleId; 2]>,
    /// The mothers of all the rules that pass through it.
    pub(crate) mothers: SmallVec<[Category; 2]>,
}

/// A category's bit in a quick, inexact set of categories.
#[inline]
pub(crate) fn bit(category: Category) -> u64 {
    1 << (category.0 % 64)
}

/// What the rules have to do with one basic category.
#[derive(Debug, Default)]
pub(crate) struct Uses {
    /// All the rules whose mother it is.
    pub(crate) mother_of: Vec<RuleId>,
    pub(crate) is_charted_mother: bool,
    pub(crate) is_charted_daughter: bool,
    /// The dots after it as a first daughter, with the features of their rules.
    pub(crate) starts: Vec<(u32, u32)>,
    /// The directed rules whose mother it is, each with the product of its daughters.
    pub(crate) directed: Vec<(RuleId, Category)>,
}

#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) all: Vec<Rule>,
    pub(crate) dots: Vec<Dot>,
    pub(crate) has_directed: bool,
    /// Whether a daughter goes beyond the Lambek calculus.
    pub(crate) has_displacement: bool,
    /// Whether a charted rule has more than one daughter.
    pub(crate) has_branching: bool,
    /// From a category to those that can start with it, and to those that it can start with.
    pub(crate) above: Corners,
    pub(crate) below: Corners,

    uses: Vec<Uses>,
    none: Uses,
}

impl Rules {
    pub(super) fn new(all: Vec<Rule>, categories: &mut Categories) -> Self {
        let directed = directed(&all, categories);
        let mut uses: Vec<Uses> = directed.iter().map(|_| Uses::default()).collect();
        let most = all.iter().map(|rule| rule.daughters.len()).sum();
        let mut dots: Vec<Dot> = Vec::with_capacity(most);
        // The first daughter is keyed by the rule's features, as only rules alike in them can share.
        let mut trie: FxHashMap<(bool, u32, Category), u32> = FxHashMap::default();
        trie.reserve(most / 2);
        for (rule, number) in all.iter().zip(RuleId::all()) {
            uses[rule.mother.index()].mother_of.push(number);
            if directed[rule.mother.index()] {
                let product = |left, right| {
                    categories.intern(Shape::Compound(Compound::Product([left, right])))
                };
                let daughters = rule.daughters.iter().copied().reduce(product);
                uses[rule.mother.index()]
                    .directed
                    .extend(daughters.map(|daughters| (number, daughters)));
                continue;
            }
            let mut dot = rule.features;
            for (position, daughter) in rule.daughters.iter().enumerate() {
                uses[daughter.index()].is_charted_daughter = true;
                dot = *trie
                    .entry((position == 0, dot, *daughter))
                    .or_insert_with(|| {
                        let next = dots.len() as u32;
                        if position == 0 {
                            uses[daughter.index()].starts.push((next, rule.features));
                        } else {
                            dots[dot as usize].next.push((*daughter, next));
                            dots[dot as usize].wanted |= bit(*daughter);
                        }
                        dots.push(Dot::default());
                        next
                    });
                let mothers = &mut dots[dot as usize].mothers;
                if mothers.last() != Some(&rule.mother) {
                    mothers.push(rule.mother);
                }
            }
            dots[dot as usize].complete.push(number);
            uses[rule.mother.index()].is_charted_mother = true;
        }
        for dot in dots.iter_mut().filter(|dot| dot.mothers.len() > 2) {
            dot.mothers.sort_unstable();
            dot.mothers.dedup();
        }
        let corners: Vec<(Category, Category)> = (uses.iter().zip(0..))
            .flat_map(|(uses, daughter)| {
                uses.starts
                    .iter()
                    .map(move |(dot, _)| (Category(daughter), *dot))
            })
            .flat_map(|(daughter, dot)| {
                dots[dot as usize]
                    .mothers
                    .iter()
                    .map(move |mother| (daughter, *mother))
            })
            .collect();
        Rules {
            above: Corners::new(uses.len(), corners.iter().copied()),
            below: Corners::new(
                uses.len(),
                corners
                    .iter()
                    .map(|(daughter, mother)| (*mother, *daughter)),
            ),

            has_branching: dots.iter().any(|dot| !dot.next.is_empty()),
            has_displacement: all
                .iter()
                .flat_map(|rule| &rule.daughters)
                .any(|daughter| !categories.is_lambek(*daughter)),
            all,
            dots,
            has_directed: directed.contains(&true),
            uses,
            none: Uses::default(),
        }
    }

    #[inline]
    pub(crate) fn uses(&self, category: Category) -> &Uses {
        self.uses.get(category.index()).unwrap_or(&self.none)
    }
}

/// By category, whether it is the mother of directed rules.
fn directed(rules: &[Rule], categories: &Categories) -> Vec<bool> {
    let count = if rules.is_empty() {
        0
    } else {
        categories.len()
    };
    let mut directed = vec![false; count];
    let compound = |rule: &&Rule| {
        !rule
            .daughters
            .iter()
            .all(|daughter| categories.is_basic(*daughter))
    };
    let mut agenda: Vec<Category> = rules
        .iter()
        .filter(compound)
        .map(|rule| rule.mother)
        .collect();
    let mut mothers = vec![Vec::new(); count];
    for rule in rules.iter().filter(|_| !agenda.is_empty()) {
        rule.daughters
            .iter()
            .for_each(|daughter| mothers[daughter.index()].push(rule.mother));
    }
    while let Some(category) = agenda.pop() {
        if !std::mem::replace(&mut directed[category.index()], true) {
            agenda.append(&mut mothers[category.index()]);
        }
    }
    directed
}
