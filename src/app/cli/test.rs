//! `tacg test`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;

use super::Fatal;
use super::options::{BudgetOptions, GrammarOptions};
use crate::api::{Answer, Status, Suite, TestReport, TestResult};
use crate::app::threads::{self, lock};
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
        let earlier = report.failures.len();
        report.extend(run_all(&suite, budget));
        for failure in &report.failures[earlier..] {
            writeln!(out, "{failure}")?;
        }
    }
    writeln!(out, "{}", report.summary())?;
    Ok(report.status())
}

/// Runs a suite on all cores.
fn run_all(suite: &Suite, budget: Budget) -> Vec<TestResult> {
    let next = AtomicUsize::new(0);
    let results = Mutex::new(Vec::new());
    threads::run_on(threads::cores(), &|| {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for result in indices.map_while(|index| suite.run(index, budget)) {
            lock(&results).push(result);
        }
    });
    let mut results = std::mem::take(&mut *lock(&results));
    results.sort_by_key(|result| result.line);
    results
}
