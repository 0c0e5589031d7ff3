//! The last few grammars that were compiled, and those that are still being.
//!
//! Compiling has no budget of steps, and outlives the request that began it. So it runs on a thread of its own, and a request
//! waits for it only so long. The page sends its grammar at every key, so requests for the same
//! draft share one compilation: a slow grammar takes one thread, and never all the workers.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use http::StatusCode;

use super::{STACK_BYTES, WORKERS};
use crate::app::permits::Permits;
use crate::app::threads::lock;
use crate::app::workbench::{Compiled, Draft, Refusal};

/// How many compiled grammars are kept.
const KEPT: usize = 4;

/// How long a request sleeps before it looks again for a free thread.
const RETRY: Duration = Duration::from_millis(20);

type Outcome = Result<Arc<Compiled>, Refusal>;
/// A draft, and the version of the files on disk.
type Key = (Draft, u64);

pub(super) struct Compilations {
    /// How long after its start a compilation is still waited for.
    patience: Duration,
    /// The latest first.
    known: Mutex<VecDeque<(Key, Arc<Compilation>)>>,
    threads: Permits,
}

struct Compilation {
    deadline: Instant,
    outcome: Mutex<Option<Outcome>>,
    finished: Condvar,
}

impl Compilations {
    pub(super) fn new(patience: Duration) -> Self {
        Compilations {
            patience,
            known: Mutex::default(),
            threads: Permits::new(WORKERS),
        }
    }

    /// The report on a draft. `compile` is run only if the draft is new.
    pub(super) fn report(
        &self,
        draft: Key,
        compile: impl FnOnce() -> Outcome + Send + 'static,
    ) -> Outcome {
        // A fast typist can start more compilations than there are threads.
        let deadline = Instant::now() + self.patience;
        while self.must_wait(&draft) && Instant::now() < deadline {
            std::thread::sleep(RETRY);
        }
        self.find_or_start(draft, compile)?
            .wait()
            .unwrap_or_else(|| {
                let limit = self.patience.as_secs();
                let reason = format!(
                    "this grammar takes more than {limit} seconds to compile; try again later"
                );
                Err(Refusal::new(StatusCode::SERVICE_UNAVAILABLE, reason))
            })
    }

    fn must_wait(&self, draft: &Key) -> bool {
        let is_known = lock(&self.known).iter().any(|(other, _)| other == draft);
        !is_known && self.threads.acquire(Duration::ZERO).is_none()
    }

    fn find_or_start(
        &self,
        draft: Key,
        compile: impl FnOnce() -> Outcome + Send + 'static,
    ) -> Result<Arc<Compilation>, Refusal> {
        let mut known = lock(&self.known);
        if let Some((_, compilation)) = known.iter().find(|(other, _)| *other == draft) {
            return Ok(compilation.clone());
        }
        let turn = self
            .threads
            .acquire(Duration::ZERO)
            .ok_or_else(Refusal::busy)?;
        let deadline = Instant::now() + self.patience;
        let compilation = Arc::new(Compilation {
            deadline,
            outcome: Mutex::default(),
            finished: Condvar::new(),
        });
        let shared = compilation.clone();
        let run = move || {
            let outcome =
                catch_unwind(AssertUnwindSafe(compile)).unwrap_or_else(|_| Err(Refusal::fault()));
            drop(turn);
            *lock(&shared.outcome) = Some(outcome);
            shared.finished.notify_all();
        };
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(run)
            .map_err(|_| Refusal::busy())?;
        let mut finished = 0;
        known.retain(|(_, other)| {
            let is_running = lock(&other.outcome).is_none();
            finished += usize::from(!is_running);
            is_running || finished < KEPT
        });
        known.push_front((draft, compilation.clone()));
        Ok(compilation)
    }
}

impl Compilation {
    /// `None` if it is still running at its deadline.
    fn wait(&self) -> Option<Outcome> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        let waited = self
            .finished
            .wait_timeout_while(lock(&self.outcome), left, |outcome| outcome.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.clone()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{Sender, channel};

    use super::*;

    fn draft(number: usize) -> Key {
        (Draft::default(), number as u64)
    }

    /// Starts a compilation that goes on until what this returns is dropped.
    fn stuck(compilations: &Compilations, number: usize) -> Sender<()> {
        let (release, released) = channel();
        let compile = move || {
            _ = released.recv();
            Err(Refusal::bad("done"))
        };
        assert!(
            compilations
                .report(draft(number), compile)
                .err()
                .unwrap()
                .reason
                .contains("seconds to compile")
        );
        release
    }

    fn reason(compilations: &Compilations, number: usize) -> String {
        compilations
            .report(draft(number), || Err(Refusal::bad("compiled anew")))
            .err()
            .unwrap()
            .reason
    }

    #[test]
    fn a_slow_draft_is_compiled_once_and_answered_when_it_is_done() {
        let compilations = Compilations::new(Duration::ZERO);
        let release = stuck(&compilations, 0);
        assert!((0..2 * WORKERS).all(|_| reason(&compilations, 0).contains("seconds to compile")));
        assert_eq!(compilations.threads.available(), WORKERS - 1);
        drop(release);
        while reason(&compilations, 0).contains("seconds to compile") {
            std::thread::yield_now();
        }
        assert_eq!(reason(&compilations, 0), "done");
    }

    #[test]
    fn only_so_many_drafts_are_compiled_at_once() {
        let compilations = Compilations::new(Duration::ZERO);
        let _releases: Vec<_> = (0..WORKERS)
            .map(|number| stuck(&compilations, number))
            .collect();
        assert!(reason(&compilations, WORKERS).contains("busy"));
        assert!(reason(&compilations, 0).contains("seconds to compile"));
    }
}
