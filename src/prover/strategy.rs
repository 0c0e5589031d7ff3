//! Chooses how a sentence is searched. All strategies find the same proofs where more than one
//! applies, and a simpler one finds them sooner.

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::count::{Count, Counts};
use super::forest::Forest;
use super::step::NodeId;
use super::{bottom_up, displacement, lambek, sweep};
use crate::base::budget::{Limit, Meter};
use crate::category::{Category, Shape};
use crate::grammar::Tables;
use crate::lattice::{Lattice, Vertex};

pub(super) enum Strategy<'a> {
    /// Rules alone, over words with basic categories.
    Sweep,
    Lambek,
    /// Gaps, islands and quantifiers in a grammar with rules.
    BottomUp(bottom_up::Plan<'a>),
    Displacement,
}

pub(crate) enum Outcome {
    Proved {
        forest: Forest,
        root: NodeId,
    },
    /// With the widest words on which features clashed, and the clash.
    Unproved(Option<(Vertex, Vertex, String)>),
}

/// What a search lets pass, to find the proofs that a rejected sentence nearly has. The checker
/// refuses those.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Leniency {
    /// How many clashes of features a proof may have.
    pub(super) clashes: u32,
    pub(super) ignores_islands: bool,
}

pub(super) fn choose<'a>(grammar: &'a Tables, lattice: &'a Lattice) -> Strategy<'a> {
    let Tables {
        categories,
        rules,
        goal,
        ..
    } = grammar;
    let words = || {
        let lexemes = lattice.edges.iter().map(|edge| edge.lexeme);
        lexemes.map(|lexeme| grammar.lexemes.category(lexeme).category)
    };
    let roots = || words().chain([goal.category]);
    if !roots().all(|category| categories.is_lambek(category))
        || (rules.has_displacement && reaches_displacement(grammar, roots()))
    {
        // Without rules, the count of basic categories prunes the general search well.
        if !rules.all.is_empty()
            && let Some(plan) = bottom_up::Plan::new(grammar, lattice)
        {
            return Strategy::BottomUp(plan);
        }
        return Strategy::Displacement;
    }
    let is_plain =
        |goal: &Category| categories.is_basic(*goal) && rules.uses(*goal).directed.is_empty();
    if !rules.dots.is_empty()
        && words().all(|category| categories.is_basic(category))
        && categories.alternatives(&goal.category).iter().all(is_plain)
    {
        return Strategy::Sweep;
    }
    Strategy::Lambek
}

/// Whether the parts of some categories are mothers of rules that lead beyond the Lambek calculus.
fn reaches_displacement(grammar: &Tables, categories: impl Iterator<Item = Category>) -> bool {
    let mut agenda: Vec<Category> = categories.collect();
    let mut seen = FxHashSet::default();
    while let Some(category) = agenda.pop() {
        if !grammar.categories.is_lambek(category) {
            return true;
        }
        if !seen.insert(category) {
            continue;
        }
        match grammar.categories.shape(category) {
            Shape::Basic(_) => {
                for rule in &grammar.rules.uses(category).mother_of {
                    agenda.extend(&grammar.rules.all[rule.index()].daughters);
                }
            }
            Shape::Compound(compound) => agenda.extend(compound.parts()),
            Shape::Choice(alternatives) => agenda.extend(alternatives),
        }
    }
    false
}

/// The node that holds all proofs of the goal from all the words, if there are any.
pub(super) fn prove(
    grammar: &Tables,
    lattice: &Lattice,
    leniency: Leniency,
    builder: &mut Builder<'_>,
) -> Result<Option<NodeId>, Limit> {
    if lattice.edges.is_empty() {
        return Ok(None);
    }
    builder.states.tolerate(leniency.clashes);
    let proofs = match choose(grammar, lattice) {
        Strategy::Sweep => sweep::prove(grammar, lattice, builder),
        Strategy::Lambek => lambek::prove(grammar, lattice, builder),
        Strategy::BottomUp(plan) => bottom_up::prove(plan, leniency.ignores_islands, builder),
        Strategy::Displacement => {
            displacement::prove(grammar, lattice, leniency.ignores_islands, builder)
        }
    }?;
    builder.root(proofs, grammar.goal.features)
}

/// The number of proofs, without their forest. `None` if only [`search`] can tell: if there are
/// rules, which may add to a node after it has been used, or if a clash of features must be named.
pub(crate) fn count_proofs(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &Meter,
) -> Result<Option<Count>, Limit> {
    let is_plain = grammar.rules.all.is_empty() && !grammar.has_features();
    if !is_plain || !matches!(choose(grammar, lattice), Strategy::Lambek) {
        return Ok(None);
    }
    let mut builder = Builder::new(grammar, meter);
    builder.counts = Some(Counts::default());
    let root = prove(grammar, lattice, Leniency::default(), &mut builder)?;
    let (Some(root), Some(counts)) = (root, &mut builder.counts) else {
        return Ok(Some(Count::default()));
    };
    counts.add_once(&builder.forest, root, &mut builder.meter)?;
    Ok(Some(counts.of(root)))
}

pub(crate) fn search(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<Outcome, Limit> {
    let mut builder = Builder::new(grammar, meter);
    let root = prove(grammar, lattice, Leniency::default(), &mut builder);
    *meter = Meter::new(builder.meter.rest());
    Ok(match root? {
        Some(root) => Outcome::Proved {
            forest: builder.forest,
            root,
        },
        None => {
            let clash = builder.states.widest_clash();
            Outcome::Unproved(clash.map(|(words, clash)| (words.from, words.to, clash)))
        }
    })
}
