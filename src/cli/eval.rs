//! `tacg eval`

use clap::Args;

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict, string};
use super::batch::{Batch, Line};
use super::options::{LimitOption, Prover, ProverOptions};
use crate::{Parse, Reading};

/// The width that a matrix is fitted to.
const WIDTH: usize = 100;

/// Show the preferred readings of each sentence
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg eval -g iijima デパートでクレジットカードで洋服を買った
  tacg eval -g iijima --all 太郎が花子が好きだ
  tacg eval -g my.tacg --json --limit 1 < sentences.txt")]
pub(super) struct Eval {
    #[command(flatten)]
    prover: ProverOptions,
    /// Show every reading, cheapest first
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    limit: LimitOption,
    /// Write one JSON object for each input
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: Batch,
}

/// What phase 2 made of a parse, with each reading as its user wants it.
pub(super) struct Evaluation<T> {
    pub(super) heading: Heading,
    pub(super) readings: Vec<T>,
    /// Whether there are, or may be, further readings.
    pub(super) more: bool,
}

impl<T> Evaluation<T> {
    /// The first `most` readings: `all` of them, or the preferred ones.
    pub(super) fn new(
        parse: Result<&Parse, &Heading>,
        all: bool,
        most: usize,
        mut keep: impl FnMut(Reading) -> T,
    ) -> Self {
        let parse = match parse {
            Ok(parse) => parse,
            Err(heading) => {
                return Evaluation { heading: heading.clone(), readings: Vec::new(), more: false };
            }
        };
        let mut found = if all { parse.readings() } else { parse.readings().preferred() };
        let (mut readings, mut limit) = (Vec::new(), None);
        for reading in found.by_ref().take(most) {
            match reading {
                Ok(reading) => readings.push(keep(reading)),
                Err(reached) => limit = Some(reached),
            }
        }
        // All that was asked for is there, even if looking for one more runs out of budget.
        let more = found.next().is_some() || limit.is_some();
        let (verdict, reason) = match limit {
            Some(limit) => (Verdict::Limit, Some(limit.to_string())),
            None if readings.is_empty() => (Verdict::Anomalous, found.failure().map(str::to_owned)),
            None => (Verdict::Meaningful, parse.caveat()),
        };
        Evaluation { heading: Heading { verdict, proofs: parse.count(), reason }, readings, more }
    }
}

impl Eval {
    pub(super) fn run(&self) -> Result<Status, Fatal> {
        let prover = self.prover.load()?;
        self.batch.answer(|line| answer(&prover, line, self.all, self.limit.most(), self.json))
    }
}

pub(super) fn answer(prover: &Prover, line: &Line, all: bool, most: usize, json: bool) -> Answer {
    let (parse, mut number) = (line.prove(prover), 0);
    let Evaluation { heading, readings, more } =
        Evaluation::new(parse.as_ref(), all, most, |Reading { cost, meaning, proof }| {
            number += 1;
            if json {
                let comma = if number > 1 { "," } else { "" };
                format!(
                    r#"{comma}{{"cost":{cost},"term":{},"meaning":{}}}"#,
                    string(&proof.term()),
                    meaning.json()
                )
            } else {
                format!(
                    "Reading {number}, cost {cost}\n\n{proof}\n\n{}\n\n{}",
                    proof.term(),
                    meaning.matrix(WIDTH)
                )
            }
        });
    if json {
        let fields =
            [format!(r#","more":{more},"readings":["#)].into_iter().chain(readings).chain(["]".to_owned()]);
        return heading.json(&line.text, fields.collect());
    }
    let (kind, plural) = (if all { "" } else { "preferred " }, if readings.len() == 1 { "" } else { "s" });
    let note = match (readings.len(), more) {
        (0, _) => String::new(),
        (count, false) => format!(", {count} {kind}reading{plural}"),
        (count, true) => format!(", {count} {kind}reading{plural} shown of more"),
    };
    heading.text(&line.text, &note, readings)
}
