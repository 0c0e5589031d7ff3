//! Output that is flushed at once, but at most once a millisecond. A word is looked up in less
//! time than one system call takes.

use std::io::{BufWriter, Result, Write};
use std::sync::{Condvar, Mutex, MutexGuard};
use std::time::{Duration, Instant};

const PACE: Duration = Duration::from_millis(1);

pub(super) struct Paced<W: Write> {
    state: Mutex<State<W>>,
    changed: Condvar,
}

struct State<W: Write> {
    out: BufWriter<W>,
    flushed: Option<Instant>,
    /// Whether a flush has been put off.
    owed: bool,
    done: bool,
}

/// Ends the flushing thread, also if the work panics.
struct Done<'a, W: Write>(&'a Paced<W>);

impl<W: Write + Send> Paced<W> {
    /// Runs `work`, and flushes all that it wrote.
    pub(super) fn with<T>(out: W, work: impl FnOnce(&Self) -> T) -> Result<T> {
        let state =
            State { out: BufWriter::with_capacity(1 << 16, out), flushed: None, owed: false, done: false };
        let paced = Paced { state: Mutex::new(state), changed: Condvar::new() };
        let result = std::thread::scope(|scope| {
            let _done = Done(&paced);
            std::thread::Builder::new().spawn_scoped(scope, || paced.flush_when_owed()).map(|_| work(&paced))
        });
        paced.lock().out.flush().and(result)
    }

    fn flush_when_owed(&self) {
        let wait = |state| self.changed.wait_while(state, |state: &mut State<W>| !state.owed && !state.done);
        while let Ok(state) = wait(self.lock())
            && let Ok((mut state, _)) = self.changed.wait_timeout_while(state, PACE, |state| !state.done)
            && !state.done
        {
            // After a failure the bytes are kept, so the next flush reports it.
            state.flushed = state.out.flush().ok().map(|()| Instant::now());
            state.owed = false;
        }
    }
}

impl<W: Write> Paced<W> {
    fn lock(&self) -> MutexGuard<'_, State<W>> {
        super::lock(&self.state)
    }

    /// Lets `write` add to the output, which then goes out within a millisecond.
    pub(super) fn write(&self, write: impl FnOnce(&mut BufWriter<W>) -> Result<()>) -> Result<()> {
        let mut state = self.lock();
        write(&mut state.out)?;
        if !state.owed {
            if state.flushed.is_some_and(|last| last.elapsed() < PACE) {
                state.owed = true;
                self.changed.notify_one();
            } else {
                state.out.flush()?;
                state.flushed = Some(Instant::now());
            }
        }
        Ok(())
    }
}

impl<W: Write> Drop for Done<'_, W> {
    fn drop(&mut self) {
        self.0.lock().done = true;
        self.0.changed.notify_one();
    }
}
