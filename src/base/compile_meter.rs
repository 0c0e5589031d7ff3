//! The memory budget of compiling a grammar. Like that of a sentence it is counted, not measured:
//! each stage charges what its syntax trees and tables take, reckoned from their parts. Charging
//! is also where compiling finds that it has been cancelled.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::cancel;
use super::text::{Problem, Span};

/// How many bytes compiling a grammar may take, unless its loader says otherwise.
pub(crate) const COMPILE_BYTES: usize = 2_000 << 20;
/// What a part of a syntax tree is reckoned at, with all that is compiled from it.
pub(crate) const TREE_PART_BYTES: usize = 150;

/// How much is charged between two looks at whether the call is cancelled.
const POLL_BYTES: usize = 1 << 20;
/// What a charge counts for towards the next look, even if it keeps nothing.
const WORK_BYTES: usize = 256;

/// Why compiling has stopped.
#[derive(Clone)]
pub(crate) enum Stop {
    /// At the text that passed the budget.
    Memory(Problem),
    Cancelled,
}

/// Its clones draw on one budget. The default has no limit and cannot be cancelled; it is for a
/// text whose size is limited already, such as a sequent.
#[derive(Clone, Default)]
pub(crate) struct CompileMeter(Option<Rc<Account>>);

struct Account {
    budget: usize,
    kept: Cell<usize>,
    until_poll: Cell<usize>,
    stop: OnceCell<Stop>,
}

impl CompileMeter {
    pub(crate) fn new(budget: usize) -> Self {
        CompileMeter(Some(Rc::new(Account {
            budget,
            kept: Cell::new(0),
            until_poll: Cell::new(0),
            stop: OnceCell::new(),
        })))
    }

    /// Accounts for bytes that the text at `span` takes. Once this has failed it always does, so a
    /// stage may pass over the problem as long as someone asks for [`CompileMeter::stop`].
    #[inline]
    pub(crate) fn keep(&self, bytes: usize, span: Span) -> Result<(), Problem> {
        let Some(account) = &self.0 else {
            return Ok(());
        };
        account.kept.set(account.kept.get().saturating_add(bytes));
        let until_poll = account.until_poll.get().saturating_sub(bytes);
        account
            .until_poll
            .set(until_poll.saturating_sub(WORK_BYTES));
        if until_poll > WORK_BYTES && account.kept.get() <= account.budget {
            return Ok(());
        }
        account.review(span)
    }

    /// Looks now at whether the call is cancelled, which a stage may have met on a meter of its own.
    pub(crate) fn poll(&self) {
        if let Some(account) = &self.0 {
            let _ = account.review(Span::default());
        }
    }

    pub(crate) fn stop(&self) -> Option<&Stop> {
        self.0.as_ref()?.stop.get()
    }
}

impl Account {
    #[cold]
    fn review(&self, span: Span) -> Result<(), Problem> {
        if self.kept.get() > self.budget {
            self.stop.get_or_init(|| {
                Stop::Memory(span.limit(format!(
                    "compiling this takes the grammar past its memory limit of {} MB; \
                     raise it with --max-grammar-memory",
                    self.budget >> 20
                )))
            });
        } else if cancel::is_requested() {
            self.stop.get_or_init(|| Stop::Cancelled);
        }
        match self.stop.get() {
            Some(Stop::Memory(problem)) => Err(problem.clone()),
            Some(Stop::Cancelled) => Err(span.limit("the call was cancelled")),
            None => {
                self.until_poll.set(POLL_BYTES);
                Ok(())
            }
        }
    }
}
