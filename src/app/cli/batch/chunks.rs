//! Inputs are handed to threads in chunks, since a word is looked up in less time than a lock or
//! a system call takes. A chunk holds only lines that have arrived, so no answer waits for input.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::Error;
use crate::api::{Line, Lines};

/// How long a chunk should take, and how many lines it may have.
const TIME: Duration = Duration::from_millis(1);
const LINES: usize = 256;

pub(super) struct Chunk {
    /// The number of its first line, from 0.
    pub(super) first: usize,
    pub(super) lines: Vec<Line>,
}

/// How many lines the next chunk may have, to judge by the last that was answered.
#[derive(Default)]
pub(super) struct Pace(AtomicUsize);

impl Pace {
    pub(super) fn adjust(&self, lines: usize, time: Duration) {
        let fitting = (lines as f64 * TIME.div_duration_f64(time)) as usize;
        self.0
            .store(fitting.min(2 * lines).min(LINES), Ordering::Relaxed);
    }
}

enum Source {
    Arguments(std::vec::IntoIter<Line>),
    Lines(Lines),
}

/// The inputs of a batch. They end early if reading fails; [`Inputs::failure`] then says why.
pub(in crate::app) struct Inputs {
    source: Source,
    given: usize,
    failure: Option<Error>,
}

impl Inputs {
    pub(super) fn of_arguments(arguments: Vec<Line>) -> Self {
        Inputs {
            source: Source::Arguments(arguments.into_iter()),
            given: 0,
            failure: None,
        }
    }

    pub(super) fn of_lines(lines: Lines) -> Self {
        Inputs {
            source: Source::Lines(lines),
            given: 0,
            failure: None,
        }
    }

    pub(super) fn lines(&self) -> Option<&Lines> {
        match &self.source {
            Source::Lines(lines) => Some(lines),
            Source::Arguments(_) => None,
        }
    }

    pub(super) fn bytes_read(&self) -> u64 {
        self.lines().map_or(0, Lines::bytes_read)
    }

    pub(super) fn chunk(&mut self, pace: &Pace) -> Option<Chunk> {
        let most = pace.0.load(Ordering::Relaxed).max(1);
        let mut chunk = Chunk {
            first: self.given,
            lines: Vec::with_capacity(most),
        };
        chunk.lines.push(self.next()?);
        if let Source::Lines(lines) = &mut self.source {
            chunk
                .lines
                .extend(std::iter::from_fn(|| lines.next_arrived()).take(most - 1));
        }
        self.given += chunk.lines.len();
        Some(chunk)
    }

    pub(in crate::app) fn failure(self) -> Option<Error> {
        self.failure
    }
}

impl Iterator for Inputs {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        match &mut self.source {
            Source::Arguments(arguments) => arguments.next(),
            Source::Lines(lines) => lines
                .next()?
                .map_err(|error| self.failure = Some(error))
                .ok(),
        }
    }
}
