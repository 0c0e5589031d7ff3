//! `tacg test`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;

use super::Fatal;
use super::answer::Status;
use super::options::{BudgetOptions, GrammarOptions};
use crate::analysis::suite::Suite;
use crate::base::text::read_file;
use crate::{Budget, Loader};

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
        run(
            &self.grammar.named()?,
            &self.suites,
            self.budget.budget(),
            &mut std::io::stdout().lock(),
        )
    }
}

pub(in crate::app) fn run(
    loader: &Loader,
    paths: &[impl AsRef<Path>],
    budget: Budget,
    out: &mut impl Write,
) -> Result<Status, Fatal> {
    let (mut passed, mut failed, mut status) = (0, 0, Status::Accepted);
    for path in paths.iter().map(AsRef::as_ref) {
        let suite = Suite::new(loader, &path.display().to_string(), read_file(path)?)?;
        if suite.cases.is_empty() {
            return Err(Fatal::Call(format!(
                "{} holds no sentence to test",
                path.display()
            )));
        }
        let results: Vec<_> = suite
            .cases
            .par_iter()
            .map(|case| suite.differences(case, budget))
            .collect();
        for (case, result) in suite.cases.iter().zip(results) {
            if result.as_ref().is_ok_and(Vec::is_empty) {
                passed += 1;
                continue;
            }
            failed += 1;
            status = status.max(if result.is_ok() {
                Status::Rejected
            } else {
                Status::Limit
            });
            writeln!(out, "{}:{}: {}", path.display(), case.line, case.sentence)?;
            for (expected, found) in result
                .unwrap_or_else(|limit| vec![("an answer".to_owned(), format!("limit: {limit}"))])
            {
                writeln!(
                    out,
                    "  expected {expected}\n  found    {}",
                    found.replace('\n', "\n           ")
                )?;
            }
        }
    }
    writeln!(out, "{passed} passed, {failed} failed")?;
    Ok(status)
}
