//! A budget for one import. Several passes compare each production, or each entry, with each other.

use super::cursor::{Read, Remark};

const STEPS: usize = 100_000_000;

#[derive(Default)]
pub(super) struct Effort(usize);

impl Effort {
    /// Pays for work on what stands at the byte `at`, before it is done. A step is about one comparison.
    pub(super) fn spend(&mut self, steps: usize, at: usize) -> Read<()> {
        self.0 = self.0.saturating_add(steps);
        if self.0 > STEPS {
            return Err(Remark::new(
                at,
                format!("with this, translating is past the limit of {STEPS} steps"),
            ));
        }
        Ok(())
    }
}
