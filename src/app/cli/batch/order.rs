//! Writes answers in the order of their inputs, whichever thread has them first.

use std::collections::BTreeMap;
use std::io::{BufWriter, Error, Result, Write};
use std::sync::{Condvar, Mutex, PoisonError};

use indicatif::ProgressBar;

use crate::api::{Status, Written};
use crate::app::threads::lock;

/// Work may run this many answers, or bytes of them, ahead of the one that is awaited.
const AHEAD: usize = 16_384;
const AHEAD_BYTES: usize = 32 << 20;

pub(super) struct Order<W: Write> {
    state: Mutex<State<W>>,
    room: Condvar,
}

struct State<W: Write> {
    out: BufWriter<W>,
    progress: ProgressBar,
    /// The number of the input whose answer is awaited.
    next: usize,
    /// Runs of answers that are ready before their turn, by the number of the first.
    early: BTreeMap<usize, Vec<Written>>,
    early_bytes: usize,
    status: Status,
    keeps_last_blank: bool,
    /// Otherwise a blank line is held back until more follows it.
    owes_blank: bool,
    /// Why the output could not be written.
    failure: Option<Error>,
}

pub(super) fn bytes(answer: &Written) -> usize {
    answer.text.len() + answer.remarks.len()
}

impl<W: Write> Order<W> {
    pub(super) fn new(out: W, keeps_last_blank: bool, progress: ProgressBar) -> Self {
        let state = State {
            out: BufWriter::with_capacity(1 << 16, out),
            progress,
            next: 0,
            early: BTreeMap::new(),
            early_bytes: 0,
            status: Status::Accepted,
            keeps_last_blank,
            owes_blank: false,
            failure: None,
        };
        Order {
            state: Mutex::new(state),
            room: Condvar::new(),
        }
    }

    /// Waits until an input is not too far ahead, and says whether its answer is still wanted.
    pub(super) fn await_room(&self, input: usize) -> bool {
        let is_full = |state: &mut State<W>| {
            let is_far = input > state.next + AHEAD || state.early_bytes > AHEAD_BYTES;
            input > state.next && is_far && state.failure.is_none()
        };
        self.room
            .wait_while(lock(&self.state), is_full)
            .unwrap_or_else(PoisonError::into_inner)
            .failure
            .is_none()
    }

    /// Takes the answers to the inputs from `first` on, and writes all whose turn has come.
    pub(super) fn deliver(&self, first: usize, answers: Vec<Written>) {
        let mut state = lock(&self.state);
        state.early_bytes += answers.iter().map(bytes).sum::<usize>();
        state.early.insert(first, answers);
        if state.failure.is_none() {
            state.failure = state.write_ready().err();
        }
        self.room.notify_all();
    }

    pub(super) fn has_failed(&self) -> bool {
        lock(&self.state).failure.is_some()
    }

    /// The worst status, if all was written.
    pub(super) fn finish(self) -> Result<Status> {
        let mut state = lock(&self.state);
        state.failure.take().map_or(Ok(state.status), Err)
    }
}

impl<W: Write> State<W> {
    fn write_ready(&mut self) -> Result<()> {
        while let Some(answers) = self.early.remove(&self.next) {
            self.next += answers.len();
            self.early_bytes -= answers.iter().map(bytes).sum::<usize>();
            answers.iter().try_for_each(|answer| self.write(answer))?;
        }
        self.out.flush()
    }

    fn write(&mut self, answer: &Written) -> Result<()> {
        self.status = self.status.max(answer.status);
        let text = &answer.text;
        if !text.is_empty() {
            if self.owes_blank {
                self.out.write_all(b"\n")?;
            }
            self.owes_blank = !self.keeps_last_blank && text.ends_with("\n\n");
            self.out
                .write_all(&text.as_bytes()[..text.len() - usize::from(self.owes_blank)])?;
        }
        if !answer.remarks.is_empty() {
            self.out.flush()?;
            self.progress
                .suspend(|| std::io::stderr().write_all(answer.remarks.as_bytes()))?;
        }
        Ok(())
    }
}
