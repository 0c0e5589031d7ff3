//! Which failure to name if a sentence has no reading: the one over the most words, in a phrase
//! that has no value.

use super::{Answer, Streams};
use crate::prover::NodeId;

/// The number of words that a failure is over, and what happened.
type Charge = (usize, String);

#[derive(Default)]
pub(super) struct Blame {
    widest: Option<Charge>,
    /// The nodes of that failure and of those before it, each with the failure that it displaced.
    accused: Vec<(NodeId, Option<Charge>)>,
}

impl Streams<'_> {
    pub(in crate::meaning) fn failure(&self) -> Option<&str> {
        self.blame.widest.as_ref().map(|(_, text)| &**text)
    }

    /// Notes the evaluator's last failure, which was at this node.
    pub(super) fn accuse(&mut self, node: NodeId) {
        let own = self.proved.forest.node(node);
        let words = if self.has_value(node) {
            0
        } else {
            usize::from(own.to - own.from)
        };
        if self.identities.is_empty()
            && self
                .blame
                .widest
                .as_ref()
                .is_none_or(|(widest, _)| *widest < words)
        {
            let place = self.proved.lattice.whereabouts(own.from, own.to);
            let charge = (
                words,
                format!("{}, at {place}", self.machine.describe_failure()),
            );
            self.blame
                .accused
                .push((node, self.blame.widest.replace(charge)));
        }
    }

    /// A phrase that has a value after all is not why the sentence has none. Its failure stays only
    /// for want of another.
    pub(super) fn acquit(&mut self) {
        while self
            .blame
            .accused
            .last()
            .is_some_and(|(node, _)| self.has_value(*node))
        {
            let displaced = self
                .blame
                .accused
                .pop()
                .and_then(|(_, displaced)| displaced);
            self.blame.widest = displaced.or(self.blame.widest.take().map(|(_, text)| (0, text)));
        }
    }

    fn has_value(&self, node: NodeId) -> bool {
        matches!(self.known(node, 0), Answer::Costs(_))
    }
}
