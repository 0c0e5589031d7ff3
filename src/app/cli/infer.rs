//! `tacg infer`

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::batch::Batch;
use super::options::{FormOption, LimitOption};
use super::output::Output;
use super::truth::LogicOptions;
use crate::api::{self, Answer, InferOptions, Inference, Status};
use crate::app::fatal::Fatal;
use crate::{Grammar, Notation};

/// Say whether the last sentence follows from those before it
///
/// The arguments are one problem: its premises, and then its hypothesis. On standard input each line
/// is a problem, with tabs between its sentences.
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg infer -g montague 'every man sings' 'John is a man' 'John sings'
  tacg infer -g my.tacg --json < problems.tsv
  tacg infer --formula 'all x. man(x) -> mortal(x)' 'man(socrates)' 'mortal(socrates)'
  tacg infer --formula --prover 'eprover --auto' 'rain & snow' 'rain'
  tacg infer --formula --notation tptp -o problem.p 'rain & snow' 'rain'")]
pub(in crate::app) struct Infer {
    #[command(flatten)]
    logic: LogicOptions,
    /// Decide each combination of the preferred readings
    #[arg(long)]
    all: bool,
    /// Run this TPTP prover in place of the embedded one; it reads the problem on standard input
    #[arg(long, value_name = "COMMAND")]
    prover: Option<String>,
    /// Stop a run of that prover after this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    /// Write the whole problem to this file, in --notation tptp or smtlib, and decide nothing
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["all", "prover"])]
    output: Option<PathBuf>,
    #[command(flatten)]
    limit: LimitOption,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    batch: Batch,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds".to_owned())
}

impl Infer {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let grammar = self.logic.load()?;
        let mut options = InferOptions::default();
        options.budget = self.logic.budget.budget();
        options.all = self.all;
        options.limit = self.limit.most();
        options.formula = self.logic.formula;
        options.notation = self.logic.notation;
        options.prover = self.prover.clone();
        options.time_limit = self.time_limit;
        let mut batch = self.batch.clone();
        if batch.sentences.len() > 1 {
            batch.sentences = vec![batch.sentences.join(OsStr::new("\t"))];
        }
        if let Some(path) = &self.output {
            return self.write_problem(grammar.as_ref(), &batch, &options, path);
        }
        batch.answer(|line| {
            let answer = line.answer(|input| api::infer_line(grammar.as_ref(), input, &options));
            answer.written(self.form.form())
        })
    }

    fn write_problem(
        &self,
        grammar: Option<&Grammar>,
        batch: &Batch,
        options: &InferOptions,
        path: &Path,
    ) -> Result<Status, Fatal> {
        if !matches!(options.notation, Notation::Tptp | Notation::Smtlib) {
            return Err(Fatal::Call(
                "-o needs --notation tptp or --notation smtlib".to_owned(),
            ));
        }
        let written = match batch.only_input()?.readable() {
            Ok(line) => api::write_problem(grammar, line, options),
            Err(heading) => Err(Box::new(Inference::from(heading))),
        };
        match written {
            Ok(text) => {
                let mut output = Output::open(Some(path))?;
                output.write_all(text.as_bytes())?;
                output.finish()?;
                Ok(Status::Accepted)
            }
            Err(answer) => {
                writeln!(std::io::stderr(), "{answer}")?;
                Ok(answer.status())
            }
        }
    }
}
