//! `tacg test`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;

use super::Fatal;
use super::options::{BudgetOptions, GrammarOptions};
use crate::api::{Answer, Status, Suite, TestReport};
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
    let mut report = TestReport::default();
    for path in paths.iter().map(AsRef::as_ref) {
        let suite = Suite::load(loader, path)?;
        if suite.is_empty() {
            return Err(Fatal::Call(format!(
                "{} holds no sentence to test",
                path.display()
            )));
        }
        let results: Vec<_> = (0..suite.len())
            .into_par_iter()
            .filter_map(|index| suite.run(index, budget))
            .collect();
        let earlier = report.failures.len();
        report.extend(results);
        for failure in &report.failures[earlier..] {
            writeln!(out, "{failure}")?;
        }
    }
    writeln!(out, "{}", report.summary())?;
    Ok(report.status())
}
