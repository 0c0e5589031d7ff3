//! `tacg check`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::options::{BudgetOptions, GrammarOptions};
use super::{Fatal, is_coloured};
use crate::api::{self, Answer, Form, Status};

/// Report the errors in a grammar, and warn of what is likely a mistake
#[derive(Args, Debug)]
#[command(
    after_help = "Exit status: 0 no errors; 1 warnings, with --strict; 2 errors; 3 the check was cut short.

Examples:
  tacg check my.tacg
  tacg check -g my.tacg --strict --json"
)]
pub(in crate::app) struct Check {
    /// Grammars, as with -g
    #[arg(value_name = "GRAMMAR")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    strict: bool,
    /// Write one JSON object for each error or warning
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: BudgetOptions,
}

impl Check {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let mut grammar = self.grammar.clone();
        grammar.grammar.extend_from_slice(&self.files);
        let report = api::check(&grammar.named()?, self.budget.budget())?;
        let text = if self.json {
            report.written(Form::Json).text
        } else {
            report.render(is_coloured(console::colors_enabled)) + "\n"
        };
        std::io::stdout().write_all(text.as_bytes())?;
        if self.strict && !report.findings.is_empty() {
            return Ok(report.status().max(Status::Rejected));
        }
        Ok(report.status())
    }
}
