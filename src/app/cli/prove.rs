//! `tacg prove`

use clap::Args;

use super::Fatal;
use super::batch::Batch;
use super::options::{FormOption, LimitOption, ProverOptions, index_of_nth};
use crate::Count;
use crate::api::{self, Answer, Proofs, ProveOptions, Status};

/// Say whether each input is derivable, and in how many ways
#[derive(Args, Debug)]
#[command(after_help = r"Examples:
  tacg prove -g iijima 太郎が花子を愛していた
  tacg prove --sequent 'np => s/(np\s)'
  tacg prove --sequent --json --input sequents.txt")]
pub(in crate::app) struct Prove {
    #[command(flatten)]
    prover: ProverOptions,
    /// Show every proof, not just the first
    #[arg(long)]
    all: bool,
    /// Show the proofs from this one on, counting from 1
    #[arg(long, value_name = "N")]
    nth: Option<Count>,
    #[command(flatten)]
    limit: LimitOption,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    batch: Batch,
}

impl Prove {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let first = index_of_nth(self.nth.as_ref())?;
        let grammar = self.prover.load()?;
        let form = self.form.form();
        let mut options = ProveOptions::default();
        options.budget = self.prover.budget();
        options.all = self.all;
        options.first = first;
        options.limit = self.limit.most();
        self.batch.answer(|line| match line.readable() {
            Ok(input) => api::prove_written(grammar.as_ref(), input, &options, form),
            Err(heading) => Proofs::rejected(heading, &options).written(form),
        })
    }
}
