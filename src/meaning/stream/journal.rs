//! A record of an evaluation, for explaining it: which choices led to each value, and how the
//! attempts that got furthest failed.

use rustc_hash::FxHashMap;

use super::observer::{Attempt, Observer};
use super::table::Table;
use crate::base::budget::{Limit, Meter};
use crate::feature::Script;
use crate::meaning::failure::Fault;
use crate::meaning::machine::Machine;
use crate::prover::NodeId;

/// How many failures that got equally far are kept.
const FAILURES: usize = 256;

#[derive(Default)]
pub(in crate::meaning) struct Journal {
    /// By node and rank, for the values that involved a choice.
    pub(in crate::meaning) scripts: FxHashMap<(NodeId, u32), Script>,
    /// How far the failures got: over how many words, and whether to the very last step.
    furthest: (u16, bool),
    pub(in crate::meaning) failures: Vec<FailedAttempt>,
}

pub(in crate::meaning) struct FailedAttempt {
    pub(in crate::meaning) attempt: Attempt,
    /// How many bytes it had built when it failed.
    pub(in crate::meaning) progress: usize,
    pub(in crate::meaning) fault: Fault,
}

impl Observer for Journal {
    fn found(
        &mut self,
        value: (NodeId, u32),
        choices: &[u32],
        _: &Table<'_>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        if !choices.is_empty() {
            meter.keep(64 + size_of_val(choices))?;
            self.scripts.insert(value, choices.into());
        }
        Ok(())
    }

    fn failed(&mut self, attempt: Attempt, table: &Table<'_>, machine: &mut Machine<'_>) {
        let phrase = table.proved.forest.node(attempt.node);
        let reach = (phrase.to - phrase.from, attempt.node == table.proved.root);
        if reach > self.furthest {
            self.furthest = reach;
            self.failures.clear();
        }
        if !table.has_reading() && reach == self.furthest && self.failures.len() < FAILURES {
            self.failures.push(FailedAttempt {
                attempt,
                progress: machine.heap.bytes(),
                fault: machine.failure.fault(&mut machine.heap),
            });
        }
    }
}
