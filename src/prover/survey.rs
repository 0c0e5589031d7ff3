//! Further questions to the search, for sentences that it has rejected.

use super::builder::Builder;
use super::forest::Forest;
use super::step::NodeId;
use super::strategy::{Leniency, Strategy, choose, prove};
use super::{bottom_up, displacement, lambek};
use crate::base::budget::{Limit, Meter};
use crate::category::Category;
use crate::grammar::Tables;
use crate::lattice::{Lattice, Vertex};

/// A stretch of words that has a proof of a category.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Phrase {
    pub(crate) from: Vertex,
    pub(crate) to: Vertex,
    pub(crate) category: Category,
    /// That of one of its proofs.
    pub(crate) cost: u64,
}

/// Runs a search on the caller's meter, which is left as the search left it.
fn metered<T>(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
    run: impl FnOnce(&mut Builder<'_>) -> Result<T, Limit>,
) -> Result<T, Limit> {
    meter.spend(grammar.categories.len() / 8 + 16 * lattice.edges.len())?;
    let mut builder = Builder::new(grammar, meter);
    let result = run(&mut builder);
    *meter = builder.meter;
    result
}

fn lenient_proofs(
    grammar: &Tables,
    lattice: &Lattice,
    leniency: Leniency,
    meter: &mut Meter,
) -> Result<Option<(Forest, NodeId)>, Limit> {
    metered(grammar, lattice, meter, |builder| {
        let root = prove(grammar, lattice, leniency, builder)?;
        Ok(root.map(|root| (std::mem::take(&mut builder.forest), root)))
    })
}

/// The forest and its root, of the proofs with at most `tolerance` clashes of features.
pub(crate) fn near_proofs(
    grammar: &Tables,
    lattice: &Lattice,
    tolerance: u32,
    meter: &mut Meter,
) -> Result<Option<(Forest, NodeId)>, Limit> {
    let leniency = Leniency {
        clashes: tolerance,
        ignores_islands: false,
    };
    lenient_proofs(grammar, lattice, leniency, meter)
}

/// The forest and its root, of the proofs that there would be if anything could leave an island.
pub(crate) fn proofs_without_islands(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<Option<(Forest, NodeId)>, Limit> {
    let leniency = Leniency {
        clashes: 0,
        ignores_islands: true,
    };
    lenient_proofs(grammar, lattice, leniency, meter)
}

/// Adds all that any stretch of the words yields, the shortest stretches first.
pub(crate) fn phrases(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
    found: &mut Vec<Phrase>,
) -> Result<(), Limit> {
    let end = lattice.end();
    let spans =
        (1..=end).flat_map(|length| (0..=end - length).map(move |from| (from, from + length)));
    let mut costs: Vec<u64> = Vec::new();
    let mut report = |builder: &mut Builder<'_>, (from, to), category, node: NodeId| {
        // The step that a node was planted with has only earlier nodes as premises.
        for node in costs.len()..builder.forest.len() {
            let steps = builder
                .forest
                .steps(NodeId::new(node))
                .filter_map(|(_, step)| {
                    let premises = step
                        .premises()
                        .iter()
                        .map(|premise| costs.get(premise.index()));
                    Some(step.cost(grammar, lattice) + premises.sum::<Option<u64>>()?)
                });
            costs.push(steps.min().unwrap_or(0));
        }
        let cost = costs[node.index()];
        found.push(Phrase {
            from,
            to,
            category,
            cost,
        });
        builder.meter.keep(size_of::<Phrase>())
    };
    metered(grammar, lattice, meter, |builder| {
        match choose(grammar, lattice) {
            Strategy::Sweep | Strategy::Lambek => {
                lambek::survey(grammar, lattice, builder, spans, &mut report)
            }
            Strategy::BottomUp(plan) => bottom_up::survey(&plan, builder, &mut report),
            Strategy::Displacement => {
                displacement::survey(grammar, lattice, builder, spans, &mut report)
            }
        }
    })
}
