//! A budget for one import. Several passes compare each production, or each entry, with each other.

use super::cursor::{Read, Remark};
use crate::base::budget::{Budget, Meter};

const STEPS: u64 = 100_000_000;

pub(super) struct Effort(Meter);

impl Default for Effort {
    fn default() -> Self {
        Effort(Meter::new(Budget::default().with_steps(STEPS)))
    }
}

impl Effort {
    /// Pays for work on what stands at the byte `at`, before it is done. A step is about one comparison.
    pub(super) fn spend(&mut self, steps: usize, at: usize) -> Read<()> {
        let spent = self.0.spend(steps);
        spent.map_err(|_| {
            Remark::new(
                at,
                format!("with this, translating is past the limit of {STEPS} steps"),
            )
        })
    }
}
