//! Answers a stream of inputs on all cores, in input order, in memory that does not grow with it.

use std::collections::BTreeMap;
use std::io::{IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Condvar, Mutex, PoisonError};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::answer::{Answer, Heading, Status, Verdict};
use super::options::Prover;
use super::paced::Paced;
use super::{Fatal, lock};
use crate::text::{Lines, Unreadable};
use crate::{Limit, Parse, Rejection};

/// Work may run this many answers, or bytes of them, ahead of the one that is awaited.
const AHEAD: usize = 4_096;
const AHEAD_BYTES: usize = 32 << 20;

#[derive(Args, Clone, Debug)]
pub(super) struct Batch {
    /// The inputs; with none, each non-empty line of standard input is one
    #[arg(value_name = "SENTENCE")]
    pub(super) sentences: Vec<String>,
    /// Read the inputs from this file, one a line
    #[arg(short, long, value_name = "FILE", conflicts_with = "sentences")]
    input: Option<PathBuf>,
    /// The number of threads [default: all cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

/// One input.
#[derive(Debug)]
pub(super) struct Line {
    pub(super) text: String,
    /// If the line could not be read whole, why; `text` is then as much as could be.
    pub(super) unreadable: Option<Unreadable>,
}

impl Line {
    pub(super) fn new(text: &str) -> Line {
        Line { text: text.to_owned(), unreadable: None }
    }

    /// The line's text, or the verdict on a line that could not be read.
    pub(super) fn read(&self) -> Result<&str, Heading> {
        match &self.unreadable {
            None => Ok(&self.text),
            Some(Unreadable::TooLong) => Err(Rejection::Limit(Limit::Length).into()),
            Some(Unreadable::Undecodable(reason)) => {
                Err(Heading { verdict: Verdict::Error, proofs: 0.into(), reason: Some(reason.clone()) })
            }
        }
    }

    pub(super) fn prove(&self, prover: &Prover) -> Result<Parse, Heading> {
        Ok(prover.prove(self.read()?)?)
    }
}

type Inputs<'a> = Box<dyn Iterator<Item = Result<Line, crate::Error>> + Send + 'a>;

/// The answers that are ready before their turn.
struct Order<F> {
    next: usize,
    early: BTreeMap<usize, Answer>,
    early_bytes: usize,
    status: Status,
    stopped: bool,
    /// How many threads wait for room.
    waiting: usize,
    write: F,
}

fn bytes(answer: &Answer) -> usize {
    answer.output.iter().map(String::len).sum()
}

impl<F: FnMut(&[Answer]) -> Result<(), Fatal>> Order<F> {
    fn deliver(&mut self, number: usize, answer: Answer) -> Result<(), Fatal> {
        self.status = self.status.max(answer.status);
        if number == self.next && self.early.is_empty() {
            self.next += 1;
            return (self.write)(&[answer]);
        }
        self.early_bytes += bytes(&answer);
        self.early.insert(number, answer);
        let mut ready = Vec::new();
        while let Some(answer) = self.early.remove(&self.next) {
            self.next += 1;
            self.early_bytes -= bytes(&answer);
            ready.push(answer);
        }
        if ready.is_empty() { Ok(()) } else { (self.write)(&ready) }
    }
}

impl Batch {
    /// Answers each input on standard output, and gives the worst status.
    pub(super) fn answer(&self, answer: impl Fn(&Line) -> Answer + Sync) -> Result<Status, Fatal> {
        self.answer_to(&mut std::io::stdout(), answer)
    }

    pub(super) fn answer_to(
        &self,
        out: &mut (impl Write + Send),
        answer: impl Fn(&Line) -> Answer + Sync,
    ) -> Result<Status, Fatal> {
        Paced::with(out, |out| self.answer_paced(out, answer))?
    }

    fn answer_paced(
        &self,
        out: &Paced<impl Write + Send>,
        answer: impl Fn(&Line) -> Answer + Sync,
    ) -> Result<Status, Fatal> {
        let (lines, progress) = self.lines()?;
        // A blank line is held back until more follows it.
        let mut blank_owed = false;
        let write = |answers: &[Answer]| {
            let mut write = || {
                out.write(|out| {
                    for answer in answers {
                        for piece in answer.output.iter().filter(|piece| !piece.is_empty()) {
                            out.write_all(if blank_owed { b"\n" } else { b"" })?;
                            blank_owed = piece.ends_with("\n\n");
                            out.write_all(&piece.as_bytes()[..piece.len() - usize::from(blank_owed)])?;
                        }
                        if !answer.remarks.is_empty() {
                            out.flush()?;
                            std::io::stderr().write_all(answer.remarks.as_bytes())?;
                        }
                    }
                    Ok(())
                })
            };
            let shares_screen =
                !progress.is_hidden() && answers.iter().any(|answer| !answer.remarks.is_empty());
            Ok(if shares_screen { progress.suspend(write) } else { write() }?)
        };
        let order = Mutex::new(Order {
            next: 0,
            early: BTreeMap::new(),
            early_bytes: 0,
            status: Status::Accepted,
            stopped: false,
            waiting: 0,
            write,
        });
        let room = Condvar::new();
        let work = |(number, line): (usize, Result<Line, crate::Error>)| {
            let is_full = |order: &mut Order<_>| {
                !order.stopped
                    && number > order.next
                    && (number > order.next + AHEAD || order.early_bytes > AHEAD_BYTES)
            };
            let mut turn = lock(&order);
            turn.waiting += 1;
            room.wait_while(turn, is_full).unwrap_or_else(PoisonError::into_inner).waiting -= 1;
            let answer = line.map(|line| survive(&line, &answer));
            let mut order = lock(&order);

            let delivered = answer.map_err(Fatal::from).and_then(|answer| order.deliver(number, answer));
            order.stopped |= delivered.is_err();
            // Waking nobody would still cost a system call.
            if order.waiting > 0 {
                room.notify_all();
            }
            delivered
        };
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let jobs =
            if self.sentences.len() == 1 { 1 } else { self.jobs.unwrap_or_else(cores).get().min(1_024) };
        let done = if jobs == 1 {
            lines.enumerate().try_for_each(work)
        } else {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).stack_size(8 << 20).build();
            let pool = pool.map_err(|error| Fatal::Call(format!("cannot start {jobs} threads: {error}")))?;
            pool.install(|| lines.enumerate().par_bridge().try_for_each(work))
        };
        progress.finish_and_clear();
        done.map(|()| lock(&order).status)
    }

    pub(super) fn lines(&self) -> Result<(Inputs<'_>, ProgressBar), Fatal> {
        if !self.sentences.is_empty() {
            return Ok((
                Box::new(self.sentences.iter().map(|text| Ok(Line::new(text)))),
                ProgressBar::hidden(),
            ));
        }
        let lines = Lines::open(self.input.as_deref())?;
        // Answers on the screen show progress themselves.
        let is_watched = std::io::stderr().is_terminal() && !std::io::stdout().is_terminal();
        let progress = if is_watched { progress_bar(lines.size()) } else { ProgressBar::hidden() };
        let bar = progress.clone();
        let line = move |line: Result<_, _>| {
            line.map(|crate::text::Line { text, unreadable, read }| {
                if is_watched {
                    bar.set_position(read);
                }
                Line { text, unreadable }
            })
        };
        Ok((Box::new(lines.map(line)), progress))
    }
}

/// A fault in tacg on one line must not cost the others their answers.
fn survive(line: &Line, answer: &impl Fn(&Line) -> Answer) -> Answer {
    let attempt = |line| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| answer(line)));
    attempt(line).unwrap_or_else(|_| {
        let reason = "tacg has a fault that this input shows; please report it".to_owned();
        answer(&Line { text: line.text.clone(), unreadable: Some(Unreadable::Undecodable(reason)) })
    })
}

fn progress_bar(size: Option<u64>) -> ProgressBar {
    let (bar, template) = match size {
        Some(size) => (ProgressBar::new(size), "{wide_bar} {percent}%, {eta} to go"),
        None => (ProgressBar::new_spinner(), "{spinner} {bytes} read in {elapsed}"),
    };
    bar.with_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()))
}
