//! `tacg cases`

use clap::Args;

use super::Fatal;
use super::batch::Batch;
use super::options::{BudgetOptions, FormOption, GrammarOptions};
use crate::api::{self, Answer, CasesOptions, Status};

/// Say who did what to whom in each line of Japanese text
#[derive(Args, Debug)]
#[command(after_help = "The grammar is `japanese` unless -g names another.

Examples:
  tacg cases 太郎が花子に起こされた
  tacg import jumandic /usr/share/mecab/dic/juman > juman.tacg
  tacg cases -g japanese -g juman.tacg --json < text.txt")]
pub(in crate::app) struct Cases {
    #[command(flatten)]
    grammar: GrammarOptions,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    batch: Batch,
}

impl Cases {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut options = self.grammar.clone();
        if options.grammar.is_empty() {
            options.grammar.push("japanese".into());
        }
        let grammar = options.load()?;
        let options = CasesOptions {
            budget: self.budget.budget(),
        };
        self.batch.answer(|line| {
            line.answer(|text| api::cases(&grammar, text, &options))
                .written(self.form.form())
        })
    }
}
