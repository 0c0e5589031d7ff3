//! `tacg eval`

use clap::Args;

use super::Fatal;
use super::batch::Batch;
use super::options::{FormOption, LimitOption, ProverOptions};
use crate::Notation;
use crate::api::{self, Answer, EvalOptions, Evaluation, Status};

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
    /// How formulas are written: unicode, ascii, latex, nltk, tptp or smtlib
    #[arg(long, value_name = "NOTATION", default_value = "unicode")]
    notation: Notation,
    #[command(flatten)]
    limit: LimitOption,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    batch: Batch,
}

impl Eval {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let grammar = self.prover.load()?;
        let form = self.form.form();
        let mut options = EvalOptions::default();
        options.budget = self.prover.budget();
        options.all = self.all;
        options.notation = self.notation;
        options.limit = self.limit.most();
        self.batch.answer(|line| match line.readable() {
            Ok(input) => api::eval_written(grammar.as_ref(), input, &options, form),
            Err(heading) => Evaluation::from(heading).written(form),
        })
    }
}
