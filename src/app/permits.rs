//! A counting semaphore, which caps how many threads do something at once.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

/// Its clones share the count.
#[derive(Clone)]
pub(super) struct Permits(Arc<(Mutex<usize>, Condvar)>);

/// Given back when it is dropped.
pub(super) struct Permit(Permits);

impl Permits {
    pub(super) fn new(count: usize) -> Self {
        Permits(Arc::new((Mutex::new(count), Condvar::new())))
    }

    /// A permit, if one is free within this time.
    pub(super) fn acquire(&self, patience: Duration) -> Option<Permit> {
        let (free, returned) = &*self.0;
        let free = free.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = returned.wait_timeout_while(free, patience, |free| *free == 0);
        let (mut free, _) = waited.unwrap_or_else(PoisonError::into_inner);
        *free = free.checked_sub(1)?;
        Some(Permit(self.clone()))
    }

    #[cfg(test)]
    pub(super) fn available(&self) -> usize {
        *self.0.0.lock().unwrap()
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        let (free, returned) = &*self.0.0;
        *free.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        returned.notify_one();
    }
}
