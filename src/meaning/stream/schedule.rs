//! When the search stops to make [estimates](super::estimate), and how many steps they may take.
//! They never take more than the search itself, so at worst they double the time.

/// So many runs may fail before the first estimates. Most sentences are done long before that.
const FAILURES: usize = 1_024;

pub(in crate::meaning) struct EstimateSchedule {
    /// How many runs may fail before the first estimates.
    first: usize,
    failures: usize,
    /// The count of failures at which the next are due.
    due: usize,
    /// The steps that were left after the last ones.
    steps: u64,
}

impl EstimateSchedule {
    pub(super) fn new(steps: u64) -> Self {
        EstimateSchedule {
            first: FAILURES,
            failures: 0,
            due: FAILURES,
            steps,
        }
    }

    /// Makes the first estimates due after another number of failures. After 0, they may take long.
    #[cfg(test)]
    pub(in crate::meaning) fn set(&mut self, failures: usize) {
        self.first = failures;
    }

    pub(super) fn restart(&mut self, steps: u64) {
        self.failures = 0;
        self.due = self.first;
        self.steps = if self.first == 0 { u64::MAX } else { steps };
    }

    pub(super) fn count_failure(&mut self) {
        self.failures += 1;
    }

    #[inline]
    pub(super) fn has_run_out(&self) -> bool {
        self.failures >= self.due
    }

    /// The steps that estimates may take, of those that are left.
    pub(super) fn allowance(&self, left: u64) -> u64 {
        (self.steps - left).min(left / 2)
    }

    /// Waits twice as long for the next estimates, if more steps would improve them.
    pub(super) fn renew(&mut self, steps: u64, wanted_more: bool) {
        self.steps = steps;
        self.due = if wanted_more {
            2 * self.failures + 1
        } else {
            usize::MAX
        };
    }
}
