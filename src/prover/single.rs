//! The forest of just one proof, so that it can be evaluated apart from the others.

use super::context::Extent;
use super::count::{Count, Counts};
use super::extract::Witness;
use super::forest::{Forest, NodeId, Step};
use crate::budget::{Limit, Meter, deep};

impl Forest {
    /// A forest with only the nth proof of a node, and its root. `None` if there are fewer.
    pub(crate) fn single(
        &self,
        counts: &Counts,
        proof: (NodeId, Count),
        meter: &mut Meter,
    ) -> Result<Option<(Forest, NodeId)>, Limit> {
        let mut single = Forest::default();
        Ok(single.copy(&(self, counts), proof, meter)?.map(|root| (single, root)))
    }

    fn copy(
        &mut self,
        whole: &(&Forest, &Counts),
        place: (NodeId, Count),
        meter: &mut Meter,
    ) -> Result<Option<NodeId>, Limit> {
        let node = *whole.0.node(place.0);
        let Some((step, places)) = whole.step(place) else { return Ok(None) };
        let mut both = [0; 2];
        for (copied, place) in both.iter_mut().zip(places.into_iter().flatten()) {
            let Some(premise) = deep(|| self.copy(whole, place, meter))? else { return Ok(None) };
            *copied = premise;
        }
        let step = match step {
            Step::Word(_) | Step::Hypothesis(_) => step,
            Step::Over(_) => Step::Over(both),
            Step::Under(_) => Step::Under(both),
            Step::Pair(_) => Step::Pair(both),
            Step::Release(position, _) => Step::Release(position, both),
            Step::OverIntroduction(_) => Step::OverIntroduction(both[0]),
            Step::UnderIntroduction(_) => Step::UnderIntroduction(both[0]),
            Step::Select(alternative, _) => Step::Select(alternative, both[0]),
            Step::Inject(alternative, _) => Step::Inject(alternative, both[0]),
            Step::Rule(rule, _) => Step::Rule(rule, both[0]),
            Step::Goal(_) => Step::Goal(both[0]),
        };
        self.plant(Extent { from: node.from, to: node.to, hypotheses: node.hypotheses }, step, meter)
            .map(Some)
    }
}
