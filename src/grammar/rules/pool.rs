//! Where the prover leaves what it has learnt of a grammar, for the next sentence on any thread.

use std::any::Any;
use std::sync::{Mutex, PoisonError};

/// It holds at most one thing for each search that has run at the same time.
#[derive(Debug, Default)]
pub(crate) struct Pool(Mutex<Vec<Box<dyn Any + Send>>>);

impl Pool {
    pub(crate) fn take<T: Any>(&self) -> Option<Box<T>> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .pop()?
            .downcast()
            .ok()
    }

    pub(crate) fn put<T: Any + Send>(&self, thing: Box<T>) {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(thing);
    }
}
