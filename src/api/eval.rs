//! The readings of a sentence.

use std::fmt;

use serde::Serialize;

use super::answer::{Answer, Form, Heading, Status, Verdict, Written};
use super::input::Prover;
use super::listing::{Listed, Listing};
use super::reading;
use crate::base::budget::Budget;
use crate::logic::Notation;
use crate::meaning::Reading;

/// About how much room a meaning that is kept takes for each of its parts.
const BYTES_PER_PART: usize = 64;

/// What [`eval`] is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvalOptions {
    /// The work that one input may take.
    pub budget: Budget,
    /// Every reading, and not only those of the lowest cost.
    pub all: bool,
    /// At most this many readings; 100 by default.
    pub limit: usize,
    /// How formulas are written.
    pub notation: Notation,
}

impl Default for EvalOptions {
    fn default() -> Self {
        EvalOptions {
            budget: Budget::default(),
            all: false,
            limit: 100,
            notation: Notation::Unicode,
        }
    }
}

/// The answer of [`eval`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evaluation<R = Reading> {
    /// The input and its verdict.
    #[serde(flatten)]
    pub heading: Heading,
    /// Whether there are, or may be, further readings of the kind asked for.
    pub more: bool,
    /// The readings, cheapest first.
    pub readings: Vec<R>,
    /// Whether only those of the lowest cost were asked for.
    #[serde(skip)]
    preferred: bool,
}

/// Finds the readings of a sentence, as `tacg eval` does.
pub fn eval<'a>(prover: impl Into<Prover<'a>>, input: &str, options: &EvalOptions) -> Evaluation {
    evaluate(prover.into(), input, options, &mut |reading, _| {
        let bytes = BYTES_PER_PART * reading.meaning.part().rows();
        Listed::whole(reading.clone(), &reading.proof, bytes)
    })
}

/// Gives `eval(..).written(form)`, but writes each reading as it is found and does not keep it. That
/// is faster for thousands of readings, and the writing is paid for from the budget.
pub fn eval_written<'a>(
    prover: impl Into<Prover<'a>>,
    input: &str,
    options: &EvalOptions,
    form: Form,
) -> Written {
    let prover = prover.into();
    match form {
        Form::Text => {
            let evaluation = evaluate(prover, input, options, &mut |reading, index| {
                Listed::drawn(&reading.proof, |tree| reading::text(reading, index, tree))
            });
            let text = Text(&evaluation, |text: &String, _| text.clone());
            Written::of_text(evaluation.heading.status(), &text)
        }
        Form::Json => eval_json(prover, input, options),
    }
}

/// The readings are most of the answer, so they are written in place and the rest is put round them.
fn eval_json(prover: Prover<'_>, input: &str, options: &EvalOptions) -> Written {
    const END: &str = "]}\n";
    let mut text = String::new();
    let mut evaluation = evaluate(prover, input, options, &mut |reading, index| {
        let start = text.len();
        // Room that is never touched costs nothing, while each move leaves touched memory behind.
        if text.capacity() - start < 4 << 10 {
            text.reserve(if start < 4 << 20 {
                7 * start + (8 << 10)
            } else {
                start
            });
        }
        if index > 0 {
            text.push(',');
        }
        reading.push_json(&mut text);
        Listed::of_length((), text.len() - start)
    });
    evaluation.readings.clear();
    let mut written = Written::of_json(evaluation.heading.status(), &evaluation);
    text.insert_str(0, written.text.strip_suffix(END).unwrap_or_default());
    text.push_str(END);
    written.text = text;
    written
}

/// `keep` is given each reading with its index, and makes what stands for it in the answer.
fn evaluate<R>(
    prover: Prover<'_>,
    input: &str,
    options: &EvalOptions,
    keep: &mut dyn FnMut(&Reading, usize) -> Listed<R>,
) -> Evaluation<R> {
    let parse = match prover.parse(input, options.budget) {
        Ok(parse) => parse,
        Err(heading) => return heading.into(),
    };
    let mut found = parse.readings();
    if !options.all {
        found = found.preferred();
    }
    let mut listing = Listing::new();
    let mut listed = Ok(());
    while listed.is_ok()
        && listing.values.len() < options.limit.max(1)
        && let Some(reading) = found.next()
    {
        let index = listing.values.len();
        listed = reading.and_then(|mut reading| {
            reading.notation = options.notation;
            listing.add(&reading.proof, found.meter(), || keep(&reading, index))
        });
    }
    // All that was asked for is there, even if looking for one more runs out of budget.
    let more = listed.is_err() || found.next().is_some();
    let outcome = listed.map(|()| {
        if listing.values.is_empty() {
            (Verdict::Anomalous, found.failure().map(str::to_owned))
        } else {
            (Verdict::Meaningful, parse.caveat())
        }
    });
    Evaluation {
        heading: Heading::proved(input, &parse, outcome),
        more,
        readings: listing.values,
        preferred: !options.all,
    }
}

impl<R> From<Heading> for Evaluation<R> {
    fn from(heading: Heading) -> Self {
        Evaluation {
            heading,
            more: false,
            readings: Vec::new(),
            preferred: true,
        }
    }
}

/// An evaluation for a person, with the function that shows a reading at an index.
struct Text<'a, R>(&'a Evaluation<R>, fn(&R, usize) -> String);

impl<R> fmt::Display for Text<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Text(evaluation, show) = self;
        let kind = if evaluation.preferred {
            "preferred "
        } else {
            ""
        };
        let more = if evaluation.more {
            " shown of more"
        } else {
            ""
        };
        let note = match evaluation.readings.len() {
            0 => String::new(),
            1 => format!(", 1 {kind}reading{more}"),
            count => format!(", {count} {kind}readings{more}"),
        };
        evaluation.heading.write(f, &note)?;
        for (index, reading) in evaluation.readings.iter().enumerate() {
            write!(f, "\n\n{}", show(reading, index))?;
        }
        Ok(())
    }
}

impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show =
            |reading: &Reading, index| reading::text(reading, index, &reading.proof.to_string());
        Text(self, show).fmt(f)
    }
}

impl Answer for Evaluation {
    fn status(&self) -> Status {
        self.heading.status()
    }
}
