//! What may watch an evaluation. An observer changes nothing in it.

use super::table::{Table, Way};
use crate::base::budget::{Limit, Meter};
use crate::meaning::machine::Machine;
use crate::prover::NodeId;

/// One run of the evaluator, on one step of the forest.
#[derive(Clone, Copy)]
pub(in crate::meaning) struct Attempt {
    pub(in crate::meaning) node: NodeId,
    pub(in crate::meaning) way: Way,
    pub(in crate::meaning) cost: u64,
}

pub(in crate::meaning) trait Observer {
    /// A node has a new value, of this rank, which the evaluator made with these choices.
    fn found(
        &mut self,
        value: (NodeId, u32),
        choices: &[u32],
        table: &Table<'_>,
        meter: &mut Meter,
    ) -> Result<(), Limit>;

    /// A run has just failed, and the machine still holds the cause.
    fn failed(&mut self, attempt: Attempt, table: &Table<'_>, machine: &mut Machine<'_>);
}
