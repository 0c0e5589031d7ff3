//! `tacg explain`

use clap::Args;

use super::Fatal;
use super::batch::Batch;
use super::options::{BudgetOptions, FormOption, GrammarOptions, index_of_nth};
use crate::api::{self, Answer, ExplainOptions, Status};

/// Say why a sentence fails, or where its readings differ
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg explain -g iijima 洋服が買う
  tacg explain -g iijima --trace 太郎が花子が好きだ
  tacg explain -g my.tacg --json 'the dog run'")]
pub(in crate::app) struct Explain {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Show the evaluation step by step
    #[arg(long)]
    trace: bool,
    /// Evaluate only this proof, counting from 1 as `tacg prove --nth` does
    #[arg(long, value_name = "N")]
    nth: Option<crate::Count>,
    /// Compare at most this many readings, the cheapest; 0 for no cap
    #[arg(long, value_name = "N", default_value_t = ExplainOptions::READINGS)]
    limit: usize,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    batch: Batch,
}

impl Explain {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let grammar = self.grammar.load()?;
        let mut options = ExplainOptions::new(self.budget.budget());
        options.readings = if self.limit == 0 {
            usize::MAX
        } else {
            self.limit
        };
        options.proof = index_of_nth(self.nth.as_ref())?;
        if self.trace {
            options.traced = 0..usize::MAX;
        }
        self.batch.answer(|line| {
            line.answer(|sentence| api::explain(&grammar, sentence, &options))
                .written(self.form.form())
        })
    }
}
