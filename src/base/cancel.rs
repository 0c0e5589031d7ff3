//! Stops a running call from outside. Every meter looks at the handle now and then, so whatever is
//! budgeted can be cancelled.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    /// The handles of the [`Cancel::run`]s that this thread is inside, the innermost last. They
    /// cannot travel in the `Budget`, which is `Copy`.
    static WATCHED: RefCell<Vec<Cancel>> = const { RefCell::new(Vec::new()) };
}

/// A handle that stops the calls made inside [`Cancel::run`]. They end as if their budget had run
/// out, with [`Limit::Cancelled`](crate::Limit::Cancelled). Its clones are the same handle.
///
/// ```
/// use tacg::{Cancel, Limit, Rejection};
///
/// let grammar = tacg::Grammar::parse("it : np\nrains : np\\s")?;
/// let cancel = Cancel::new();
/// cancel.clone().cancel(); // Another thread may do this at any time.
/// let parse = cancel.run(|| grammar.prove("it rains"));
/// assert!(matches!(parse, Err(Rejection::Limit(Limit::Cancelled))));
/// assert!(grammar.prove("it rains").is_ok());
/// # Ok::<(), tacg::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Cancel(Arc<State>);

#[derive(Default)]
struct State {
    is_cancelled: AtomicBool,
    condition: Option<Box<dyn Fn() -> bool + Send + Sync>>,
}

impl Cancel {
    /// A handle that waits for [`Cancel::cancel`].
    pub fn new() -> Self {
        Cancel::default()
    }

    /// A handle that also cancels once `condition` holds, for a deadline, a signal, or a platform
    /// with no second thread. The running call asks it often, so it must be quick.
    pub fn when(condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Cancel(Arc::new(State {
            is_cancelled: AtomicBool::new(false),
            condition: Some(Box::new(condition)),
        }))
    }

    /// Stops the calls that run under this handle, now and later.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether it has been cancelled. This does not ask its condition.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }

    /// Does some work that this handle can stop. It covers what `work` does on this thread; work
    /// that is handed to another thread needs a `run` there.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Unwatch;

        impl Drop for Unwatch {
            fn drop(&mut self) {
                WATCHED.with_borrow_mut(Vec::pop);
            }
        }

        WATCHED.with_borrow_mut(|watched| watched.push(self.clone()));
        let _unwatch = Unwatch;
        work()
    }

    fn poll(&self) -> bool {
        let holds = || self.0.condition.as_ref().is_some_and(|holds| holds());
        if !self.is_cancelled() && holds() {
            self.cancel();
        }
        self.is_cancelled()
    }
}

/// Does some work that no handle stops, because its result is kept for later calls.
pub(crate) fn shielded<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(Vec<Cancel>);

    impl Drop for Restore {
        fn drop(&mut self) {
            WATCHED.set(std::mem::take(&mut self.0));
        }
    }

    let _restore = Restore(WATCHED.take());
    work()
}

/// Whether the work on this thread is to stop.
pub(crate) fn is_requested() -> bool {
    // A condition may itself call the library, so the list is not borrowed while it is asked.
    let handle = |index: usize| WATCHED.with_borrow(|watched| watched.get(index).cloned());
    (0..).map_while(handle).any(|cancel| cancel.poll())
}

impl fmt::Debug for Cancel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cancel")
            .field("is_cancelled", &self.is_cancelled())
            .finish()
    }
}
