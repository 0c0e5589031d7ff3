//! Threads that answer the inputs of one call, which Python takes back in their order.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyString;
use tacg::Cancel;

use crate::answer::Answer;
use crate::call::{Call, Work};
use crate::guard::{SIGNAL_INTERVAL, fault, lock};

const STACK_BYTES: usize = 8 << 20;

/// Its threads stop when it is closed or dropped.
#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Batch(Arc<Shared>);

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    has_input: Condvar,
    has_answers: Condvar,
    cancel: Cancel,
}

#[derive(Default)]
struct State {
    /// The inputs that no thread has begun.
    inputs: VecDeque<String>,
    /// A slot for each input that has been begun and whose answer Python has not taken.
    slots: VecDeque<Slot>,
    /// How many answers Python has taken, which is the number of the first slot.
    taken: usize,
    /// How many slots at the front are filled, and at how many Python wants to be woken.
    ready: usize,
    wanted: usize,
}

enum Slot {
    Empty,
    Answered(Answer),
    Panicked,
}

#[pymethods]
impl Batch {
    #[new]
    fn new(call: &Call, jobs: usize) -> PyResult<Self> {
        let batch = Batch(Arc::default());
        for _ in 0..jobs {
            let shared = batch.0.clone();
            let work = call.0.clone();
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            thread.spawn(move || shared.cancel.run(|| shared.serve(&work)))?;
        }
        Ok(batch)
    }

    fn submit(&self, inputs: Vec<Bound<'_, PyString>>) {
        let inputs = Vec::from_iter(inputs.iter().map(|it| it.to_string_lossy().into_owned()));
        lock(&self.0.state).inputs.extend(inputs);
        self.0.has_input.notify_all();
    }

    /// The next answers: `wanted` or more, or as many as there are after a short wait. It may be none.
    fn take(&self, py: Python<'_>, wanted: usize) -> PyResult<Vec<Answer>> {
        py.check_signals()?;
        py.detach(|| {
            let mut state = lock(&self.0.state);
            state.wanted = wanted;
            let is_early = |state: &mut State| state.ready < state.wanted;
            let waited = self
                .0
                .has_answers
                .wait_timeout_while(state, SIGNAL_INTERVAL, is_early);
            waited.unwrap_or_else(PoisonError::into_inner).0.take()
        })
    }

    fn close(&self) {
        // With the lock held, no thread is between its look at the handle and its wait.
        let _state = lock(&self.0.state);
        self.0.cancel.cancel();
        self.0.has_input.notify_all();
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.close();
    }
}

impl State {
    /// The answers before a panic are given first.
    fn take(&mut self) -> PyResult<Vec<Answer>> {
        if matches!(self.slots.front(), Some(Slot::Panicked)) {
            return Err(fault());
        }
        let mut answers = Vec::with_capacity(self.ready);
        while matches!(self.slots.front(), Some(Slot::Answered(_)))
            && let Some(Slot::Answered(answer)) = self.slots.pop_front()
        {
            answers.push(answer);
        }
        self.taken += answers.len();
        self.ready -= answers.len();
        Ok(answers)
    }

    fn fill(&mut self, number: usize, slot: Slot) {
        self.slots[number - self.taken] = slot;
        while self
            .slots
            .get(self.ready)
            .is_some_and(|slot| !matches!(slot, Slot::Empty))
        {
            self.ready += 1;
        }
    }
}

impl Shared {
    fn serve(&self, work: &Work) {
        let mut state = lock(&self.state);
        while !self.cancel.is_cancelled() {
            let Some(input) = state.inputs.pop_front() else {
                state = self
                    .has_input
                    .wait(state)
                    .unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            let number = state.taken + state.slots.len();
            state.slots.push_back(Slot::Empty);
            drop(state);
            let answered = catch_unwind(AssertUnwindSafe(|| Slot::Answered(Answer(work(&input)))));
            state = lock(&self.state);
            let was_early = state.ready < state.wanted;
            state.fill(number, answered.unwrap_or(Slot::Panicked));
            if was_early && state.ready >= state.wanted {
                self.has_answers.notify_one();
            }
        }
    }
}
