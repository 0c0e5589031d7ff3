//! The budget of the search for causes, which its parts share. Running out only leaves things unsaid.

use crate::base::budget::{Budget, Limit, Meter};

/// The steps that the search for causes may take, unless the budget is smaller or far larger.
const STEPS: u64 = 2_500_000;

pub(super) struct Effort {
    left: Meter,
    /// Whether some work was given up.
    pub(super) cut_short: bool,
}

impl Effort {
    pub(super) fn new(budget: Budget) -> Self {
        let steps = budget.steps.min(STEPS).max(budget.steps / 80);
        Effort {
            left: Meter::new(budget.with_steps(steps)),
            cut_short: false,
        }
    }

    pub(super) fn steps_left(&self) -> u64 {
        self.left.steps()
    }

    /// Runs some work on at most one in `share` of the steps that are left.
    pub(super) fn spend<T>(
        &mut self,
        share: u64,
        work: impl FnOnce(&mut Meter) -> Result<T, Limit>,
    ) -> Option<T> {
        let result = self.left.lend(share, |meter| {
            let result = work(meter);
            // A step too large to pay for is not deducted, so running out forfeits the rest.
            if matches!(result, Err(Limit::Steps)) {
                meter.spend(meter.steps() as usize)?;
            }
            result
        });
        // A cycle among proofs that the grammar does not allow is nothing to report.
        self.cut_short |= result.as_ref().is_err_and(|limit| *limit != Limit::Cycle);
        result.ok()
    }
}
