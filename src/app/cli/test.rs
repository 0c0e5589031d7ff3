//! `tacg test`

use std::path::PathBuf;

use clap::Args;

use super::Fatal;
use super::options::{BudgetOptions, GrammarOptions};
use crate::api::Status;
use crate::app::suites;

/// Run a grammar's regression suites, and show what differs
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg test -g my.tacg my.suite
  echo '# 洋服が買う' | tacg test -g iijima -")]
pub(in crate::app) struct Test {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Files of sentences: `*` marks an underivable one and `#` an anomalous one
    #[arg(value_name = "SUITE", required = true)]
    suites: Vec<PathBuf>,
    #[command(flatten)]
    budget: BudgetOptions,
}

impl Test {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        suites::run(
            &self.grammar.named()?,
            &self.suites,
            self.budget.budget(),
            &mut std::io::stdout().lock(),
        )
    }
}
