//! What stands between the library and Python: errors and panics become exceptions, and a signal
//! stops a long call.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use tacg::{Cancel, Error};

/// How long work goes on between two looks for a signal. Each look takes the interpreter's lock.
pub(crate) const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

pyo3::import_exception!(tacg.errors, InternalError);
pyo3::import_exception!(tacg.errors, LimitError);

pub(crate) fn fault() -> PyErr {
    InternalError::new_err("tacg has a fault that this input shows; please report it")
}

pub(crate) fn limit(limit: tacg::Limit) -> PyErr {
    LimitError::new_err(limit.to_string())
}

/// Runs some work without the interpreter's lock, until it ends or a signal's handler raises.
pub(crate) fn guarded<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let signals = Arc::new(Mutex::new(Signals {
        last_look: Instant::now(),
        raised: None,
    }));
    let shared = signals.clone();
    let cancel = Cancel::when(move || lock(&shared).has_raised());
    let done = py.detach(|| catch_unwind(AssertUnwindSafe(|| cancel.run(work))));
    match lock(&signals).raised.take() {
        Some(raised) => Err(raised),
        None => done.map_err(|_| fault()),
    }
}

struct Signals {
    last_look: Instant,
    raised: Option<PyErr>,
}

impl Signals {
    fn has_raised(&mut self) -> bool {
        if self.last_look.elapsed() >= SIGNAL_INTERVAL {
            self.raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            self.last_look = Instant::now();
        }
        self.raised.is_some()
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An exception of the class in `tacg.errors` that has this name.
pub(crate) fn raise(py: Python<'_>, class: &str, error: &Error) -> PyErr {
    let mut mistakes = Vec::from_iter(error.diagnostics().iter().map(|diagnostic| {
        let place = &diagnostic.place;
        let message = diagnostic.message.clone();
        (
            place.file.clone(),
            Some(place.line),
            Some(place.column),
            message,
        )
    }));
    if let Error::Read { path, cause, .. } = error {
        mistakes.push((path.display().to_string(), None, None, cause.to_string()));
    }
    let class = py
        .import("tacg.errors")
        .and_then(|errors| errors.getattr(class));
    let exception = class.and_then(|class| class.call1((error.to_string(), mistakes)));
    exception.map_or_else(|failure| failure, PyErr::from_value)
}
