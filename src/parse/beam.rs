//! The proofs of a ranked grammar: the lattice is narrowed to a beam, and what is left is proved.

use crate::base::budget::{Limit, Meter};
use crate::grammar::Tables;
use crate::grammar::ranking::{Ranking, Weights};
use crate::lattice::Lattice;
use crate::prover::{self, Forest, NodeId, Outcome};
use crate::rank::{Narrowed, PricedLattice};

/// The beams that are tried in turn if the grammar's own has no proof, in multiples of it.
const WIDENINGS: [f32; 2] = [3.0, 6.0];

/// The proofs of a lattice, and of its parts.
pub(crate) struct Goals {
    pub(crate) forest: Forest,
    /// A node for each stretch that proves the goal.
    pub(super) stretches: Vec<NodeId>,
    /// The one of them that spans the lattice.
    pub(crate) whole: Option<NodeId>,
}

impl Goals {
    pub(super) fn new(
        grammar: &Tables,
        lattice: &Lattice,
        meter: &mut Meter,
    ) -> Result<Goals, Limit> {
        if !prover::is_applicative(grammar, lattice)
            && let Outcome::Proved { forest, root } = prover::search(grammar, lattice, meter)?
        {
            return Ok(Goals {
                forest,
                stretches: vec![root],
                whole: Some(root),
            });
        }
        let (forest, stretches) = prover::constituents(grammar, lattice, meter)?;
        let is_whole = |goal: &NodeId| {
            let node = forest.node(*goal);
            node.from == 0 && node.to == lattice.end()
        };
        Ok(Goals {
            whole: stretches.iter().copied().find(is_whole),
            forest,
            stretches,
        })
    }
}

/// The narrowest beam with a whole proof, or else the narrowest of all.
pub(crate) fn prove_in_beam(
    grammar: &Tables,
    ranking: &Ranking,
    weights: &Weights,
    lattice: &Lattice,
    meter: &mut Meter,
) -> Result<(Narrowed, Goals), Limit> {
    let beam = ranking.beam.unwrap_or(f32::INFINITY);
    let within = |beam: f32, meter: &mut Meter| {
        let priced = PricedLattice::new(grammar, ranking, weights, lattice, beam, meter)?;
        let words = priced.narrowed()?;
        let goals = Goals::new(grammar, &words.lattice, meter)?;
        Ok::<_, Limit>((words, goals))
    };
    let (words, goals) = meter.lend(1, |meter| within(beam, meter))?;
    if goals.whole.is_none() && words.is_pruned {
        for widening in WIDENINGS {
            // Should a wider one run out, there are steps left for the fragments of the narrowest.
            match meter.lend(2, |meter| within(beam * widening, meter)) {
                Ok(wider) if wider.1.whole.is_some() => return Ok(wider),
                Ok(_) => {}
                Err(Limit::Cancelled) => return Err(Limit::Cancelled),
                Err(_) => break,
            }
        }
    }
    Ok((words, goals))
}
