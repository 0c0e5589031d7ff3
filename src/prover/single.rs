//! The forest of just one proof, so that it can be evaluated apart from the others.

use super::extract::Witness;
use super::forest::Forest;
use super::step::NodeId;
use crate::base::budget::{Limit, Meter, deep};

impl Forest {
    /// A forest with only the proof of a node that a witness picks, if it picks one, and its root.
    pub(crate) fn single<W: Witness>(
        &self,
        witness: &W,
        (node, subproof): (NodeId, W::Subproof),
        meter: &mut Meter,
    ) -> Result<Option<(Forest, NodeId)>, Limit> {
        let mut single = Forest::default();
        Ok(single
            .copy(self, witness, (node, subproof), meter)?
            .map(|root| (single, root)))
    }

    fn copy<W: Witness>(
        &mut self,
        whole: &Forest,
        witness: &W,
        (node, subproof): (NodeId, W::Subproof),
        meter: &mut Meter,
    ) -> Result<Option<NodeId>, Limit> {
        let Some((mut step, subproofs)) = witness.step(subproof) else {
            return Ok(None);
        };
        for (premise, subproof) in step
            .premises_mut()
            .iter_mut()
            .zip(subproofs.into_iter().flatten())
        {
            let Some(copy) = deep(|| self.copy(whole, witness, (*premise, subproof), meter))?
            else {
                return Ok(None);
            };
            *premise = copy;
        }
        self.plant(whole.node(node).extent(), step, meter).map(Some)
    }
}
