//! The limit on the size of an export. Terms and sequents make one grow as the square of its proof,
//! so it is metered while it is built.

use crate::base::budget::{EXPORT_BYTES, Limit};

#[derive(Clone, Copy)]
pub(super) struct SizeLimit {
    /// The bytes that may still be written.
    pub(super) left: usize,
    /// The bytes of drafts that were thrown away.
    pub(super) wasted: usize,
}

impl SizeLimit {
    pub(super) fn new() -> Self {
        SizeLimit {
            left: EXPORT_BYTES,
            wasted: 0,
        }
    }

    pub(super) fn take(&mut self, bytes: usize) -> Result<(), Limit> {
        self.left = self.left.checked_sub(bytes).ok_or(Limit::Export)?;
        Ok(())
    }
}
