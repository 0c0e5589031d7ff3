//! Further questions to the search, for sentences that it has rejected.

use super::context::{Context, EMPTY};
use super::forest::Forest;
use super::plan::{Plan, RoleId};
use super::search::Search;
use super::step::NodeId;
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
    run: impl FnOnce(&mut Search<'_>) -> Result<T, Limit>,
) -> Result<T, Limit> {
    meter.spend(grammar.categories.len() / 8 + 16 * lattice.edges.len())?;
    let plan = Plan::new(grammar, lattice, meter)?;
    let mut search = Search::new(grammar, lattice, &plan, meter.clone());
    let result = run(&mut search);
    *meter = search.meter;
    result
}

/// The forest and its root, of the proofs with at most `tolerance` clashes of features.
pub(crate) fn near_proofs(
    grammar: &Tables,
    lattice: &Lattice,
    tolerance: u32,
    meter: &mut Meter,
) -> Result<Option<(Forest, NodeId)>, Limit> {
    if lattice.edges.is_empty() {
        return Ok(None);
    }
    metered(grammar, lattice, meter, |search| {
        search.states.tolerate(tolerance);
        Ok(search
            .root()?
            .map(|root| (std::mem::take(&mut search.forest), root)))
    })
}

/// Adds all that any stretch of the words yields, the shortest stretches first.
pub(crate) fn phrases(
    grammar: &Tables,
    lattice: &Lattice,
    meter: &mut Meter,
    found: &mut Vec<Phrase>,
) -> Result<(), Limit> {
    metered(grammar, lattice, meter, |search| {
        let mut costs = Vec::new();
        for length in 1..=lattice.end() {
            for from in 0..=lattice.end() - length {
                let to = from + length;
                for (category, node) in search.yields(Context {
                    left: EMPTY,
                    from,
                    to,
                    right: EMPTY,
                })? {
                    // A node's first step has only earlier nodes as premises.
                    for node in costs.len()..search.forest.len() {
                        let steps = search.forest.steps(node as NodeId).filter_map(|(_, step)| {
                            let premises = step
                                .premises()
                                .iter()
                                .map(|premise| costs.get(*premise as usize));
                            Some(step.cost(grammar, lattice) + premises.sum::<Option<u64>>()?)
                        });
                        costs.push(steps.min().unwrap_or(0));
                    }
                    search.meter.keep(size_of::<Phrase>())?;
                    found.push(Phrase {
                        from,
                        to,
                        category,
                        cost: costs[node as usize],
                    });
                }
            }
        }
        Ok(())
    })
}

impl Search<'_> {
    fn yields(&mut self, context: Context) -> Result<Vec<(Category, NodeId)>, Limit> {
        let (plan, mut found) = (self.plan, Vec::new());
        self.meter.spend(1 + plan.roles.len() / 4)?;
        for (number, role) in plan.roles.iter().enumerate() {
            if !role.sought || self.grammar.categories.is_basic(role.category) {
                let answers = self.solve(context, number as RoleId)?.range();
                found.extend(
                    self.answers[answers]
                        .iter()
                        .map(|item| (role.category, item.node)),
                );
            }
        }
        if !self.grammar.rules.dots.is_empty() {
            found.extend(
                self.cell(context)?
                    .proofs()
                    .map(|item| (Category(item.label), item.node)),
            );
        }
        Ok(found)
    }
}
