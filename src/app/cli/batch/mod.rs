//! Answers a stream of inputs on all cores, in input order, in memory that does not grow with it.

mod chunks;
mod order;

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Instant;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::Fatal;
use super::options::EncodingOption;
use crate::api::{Line, Lines, Status, Unreadable, Written};
use crate::app::threads::{self, lock};
pub(in crate::app) use chunks::Inputs;
use chunks::{Chunk, Pace};
use order::Order;

/// A thread hands on its answers when it holds this many bytes of them.
const HELD_BYTES: usize = 1 << 20;

#[derive(Args, Clone, Debug)]
pub(in crate::app) struct Batch {
    /// The inputs; with none, each non-empty line of standard input is one
    #[arg(value_name = "SENTENCE")]
    pub(in crate::app) sentences: Vec<OsString>,
    /// Read the inputs from this file, one a line
    #[arg(short, long, value_name = "FILE", conflicts_with = "sentences")]
    input: Option<PathBuf>,
    /// The number of threads [default: all cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    encoding: EncodingOption,
    /// Whether an input is meant to be one word.
    #[arg(skip)]
    pub(in crate::app) takes_words: bool,
}

impl Batch {
    /// Answers each input on standard output, and gives the worst status.
    pub(in crate::app) fn answer(
        &self,
        answer: impl Fn(&Line) -> Written + Sync,
    ) -> Result<Status, Fatal> {
        self.answer_to(&mut std::io::stdout(), false, |_, line| answer(line))
    }

    /// `answer` is given each input with its index.
    pub(in crate::app) fn answer_to(
        &self,
        out: &mut (impl Write + Send),
        keeps_last_blank: bool,
        answer: impl Fn(usize, &Line) -> Written + Sync,
    ) -> Result<Status, Fatal> {
        self.stream(out, keeps_last_blank, &answer)
    }

    /// It takes trait objects, so that it is compiled once for all the commands.
    fn stream(
        &self,
        out: &mut (dyn Write + Send),
        keeps_last_blank: bool,
        answer: &(dyn Fn(usize, &Line) -> Written + Sync),
    ) -> Result<Status, Fatal> {
        let mut inputs = self.inputs()?;
        let pace = Pace::default();
        let progress = progress_bar(&inputs);
        let order = Order::new(out, keeps_last_blank, progress.clone());
        // A terminal gives more input after its end, so no thread may ask for it again.
        let chunks = std::iter::from_fn(|| {
            let chunk = inputs.chunk(&pace)?;
            progress.set_position(inputs.bytes_read());
            Some(chunk)
        });
        let chunks = Mutex::new(chunks.fuse());
        let next = || lock(&chunks).next();
        threads::run_on(self.threads(), &|| {
            while !order.has_failed()
                && let Some(chunk) = next()
            {
                work(chunk, answer, &order, &pace);
            }
        });
        progress.finish_and_clear();
        let status = order.finish()?;
        if let Some(advice) = self.advice(status) {
            let _ = writeln!(std::io::stderr(), "note: {advice}");
        }
        inputs
            .failure()
            .map_or(Ok(status), |error| Err(error.into()))
    }

    /// What to say if the arguments were likely not meant as one sentence each.
    fn advice(&self, status: Status) -> Option<String> {
        let mut paths = self.sentences.iter().map(Path::new);
        if let Some(file) = paths.find(|path| path.extension().is_some() && path.is_file()) {
            let name = file.display();
            return Some(format!(
                "{name} was taken as a sentence; to read that file, give --input {name}"
            ));
        }
        let is_word = |text: &OsString| {
            let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || b".,?!'".contains(byte);
            text.as_encoded_bytes().iter().all(is_letter)
        };
        let are_words = self.sentences.len() > 1 && self.sentences.iter().all(is_word);
        (are_words && !self.takes_words && status == Status::Rejected)
            .then(|| "each argument is an input of its own; put a sentence in quotes".to_owned())
    }

    /// The input of a call that takes just one.
    pub(in crate::app) fn only_input(&self) -> Result<Line, Fatal> {
        let mut inputs = self.inputs()?;
        let pace = Pace::default();
        let chunks = std::iter::from_fn(|| inputs.chunk(&pace));
        let mut lines: Vec<Line> = chunks.flat_map(|chunk| chunk.lines).take(2).collect();
        if let Some(error) = inputs.failure() {
            return Err(error.into());
        }
        let only = lines.pop().filter(|_| lines.is_empty());
        only.ok_or_else(|| Fatal::Call("this takes just one input".to_owned()))
    }

    pub(in crate::app) fn inputs(&self) -> Result<Inputs, Fatal> {
        if self.sentences.is_empty() {
            return Ok(Inputs::of_lines(
                Lines::open(self.input.as_deref())?.decoding(self.encoding.0),
            ));
        }
        Ok(Inputs::of_arguments(
            self.sentences
                .iter()
                .map(|given| Line::of_argument(given, self.encoding.0))
                .collect(),
        ))
    }

    fn threads(&self) -> usize {
        if self.sentences.len() == 1 {
            1
        } else {
            self.jobs
                .map_or_else(threads::cores, NonZeroUsize::get)
                .min(1_024)
        }
    }
}

fn work(
    Chunk { mut first, lines }: Chunk,
    answer: &dyn Fn(usize, &Line) -> Written,
    order: &Order<impl Write>,
    pace: &Pace,
) {
    let mut rest = &lines[..];
    while !rest.is_empty() && order.await_room(first) {
        let start = Instant::now();
        let mut answers = Vec::with_capacity(rest.len());
        let mut bytes = 0;
        while bytes < HELD_BYTES
            && let Some(line) = rest.split_off_first()
        {
            let answer = survive(line, &|line| answer(first + answers.len(), line));
            bytes += order::bytes(&answer);
            answers.push(answer);
        }
        let count = answers.len();
        pace.adjust(count, start.elapsed());
        order.deliver(first, answers);
        first += count;
    }
}

/// A fault in tacg on one line must not cost the others their answers.
fn survive(line: &Line, answer: &impl Fn(&Line) -> Written) -> Written {
    let attempt = |line| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| answer(line)));
    attempt(line).unwrap_or_else(|_| {
        let reason = "tacg has a fault that this input shows; please report it".to_owned();
        answer(&Line {
            text: line.text.clone(),
            unreadable: Some(Unreadable::Undecodable(reason)),
        })
    })
}

/// Answers on the screen show progress themselves, so then the bar is hidden.
fn progress_bar(inputs: &Inputs) -> ProgressBar {
    let is_watched = std::io::stderr().is_terminal() && !std::io::stdout().is_terminal();
    let (bar, template) = match inputs.lines().filter(|_| is_watched).map(Lines::size) {
        None => return ProgressBar::hidden(),
        Some(Some(size)) => (ProgressBar::new(size), "{wide_bar} {percent}%, {eta} to go"),
        Some(None) => (
            ProgressBar::new_spinner(),
            "{spinner} {bytes} read in {elapsed}",
        ),
    };
    bar.with_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    )
}
