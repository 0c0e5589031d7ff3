//! `tacg eval`

use clap::Args;

use super::Fatal;
use super::answer::{Answer, Heading, Status, Verdict, string};
use super::batch::{Batch, Line};
use super::options::{LimitOption, Prover, ProverOptions};
use super::writing::Writing;
use crate::{Parse, Reading};

/// The width that a matrix is fitted to.
const WIDTH: usize = 100;

/// Show the preferred readings of each sentence
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg eval -g iijima デパートでクレジットカードで洋服を買った
  tacg eval -g iijima --all 太郎が花子が好きだ
  tacg eval -g my.tacg --json --limit 1 < sentences.txt")]
pub(in crate::app) struct Eval {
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

/// What phase 2 made of a parse, with each reading written out.
struct Evaluation {
    heading: Heading,
    readings: Vec<String>,
    /// Whether there are, or may be, further readings.
    more: bool,
}

impl Evaluation {
    /// The first `most` readings: `all` of them, or the preferred ones.
    fn new(
        parse: &Parse,
        all: bool,
        most: usize,
        write: fn(&mut Writing, &Reading) -> String,
    ) -> Self {
        let mut found = if all {
            parse.readings()
        } else {
            parse.readings().preferred()
        };
        let (mut writing, mut written) = (Writing::default(), Ok(()));
        while written.is_ok()
            && writing.texts.len() < most
            && let Some(reading) = found.next()
        {
            written = reading.and_then(|reading| {
                writing.add(&reading.proof, found.meter(), |writing| {
                    write(writing, &reading)
                })
            });
        }
        let readings = writing.texts;
        // All that was asked for is there, even if looking for one more runs out of budget.
        let more = written.is_err() || found.next().is_some();
        let (verdict, reason) = match written {
            Err(limit) => (Verdict::Limit, Some(limit.to_string())),
            Ok(()) if readings.is_empty() => {
                (Verdict::Anomalous, found.failure().map(str::to_owned))
            }
            Ok(()) => (Verdict::Meaningful, parse.caveat()),
        };
        Evaluation {
            heading: Heading {
                verdict,
                proofs: parse.count(),
                reason,
            },
            readings,
            more,
        }
    }
}

fn in_json(
    writing: &mut Writing,
    Reading {
        cost,
        meaning,
        proof,
    }: &Reading,
) -> String {
    let comma = if writing.texts.is_empty() { "" } else { "," };
    format!(
        r#"{comma}{{"cost":{cost},"term":{},"meaning":{}}}"#,
        string(&proof.term()),
        meaning.json()
    )
}

fn in_text(
    writing: &mut Writing,
    Reading {
        cost,
        meaning,
        proof,
    }: &Reading,
) -> String {
    let (number, tree) = (writing.texts.len() + 1, writing.draw(proof));
    format!(
        "Reading {number}, cost {cost}\n\n{tree}\n\n{}\n\n{}",
        proof.term(),
        meaning.matrix(WIDTH)
    )
}

impl Eval {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let prover = self.prover.load()?;
        self.batch
            .answer(|line| answer(&prover, line, self.all, self.limit.most(), self.json))
    }
}

pub(in crate::app) fn answer(
    prover: &Prover,
    line: &Line,
    all: bool,
    most: usize,
    json: bool,
) -> Answer {
    let Evaluation {
        heading,
        readings,
        more,
    } = match line.prove(prover) {
        Ok(parse) => Evaluation::new(&parse, all, most, if json { in_json } else { in_text }),
        Err(heading) => Evaluation {
            heading,
            readings: Vec::new(),
            more: false,
        },
    };
    if json {
        let fields = [format!(r#","more":{more},"readings":["#)]
            .into_iter()
            .chain(readings)
            .chain(["]".to_owned()]);
        return heading.json(&line.text, fields.collect());
    }
    let (kind, plural) = (
        if all { "" } else { "preferred " },
        if readings.len() == 1 { "" } else { "s" },
    );
    let note = match (readings.len(), more) {
        (0, _) => String::new(),
        (count, false) => format!(", {count} {kind}reading{plural}"),
        (count, true) => format!(", {count} {kind}reading{plural} shown of more"),
    };
    heading.text(&line.text, &note, readings)
}
