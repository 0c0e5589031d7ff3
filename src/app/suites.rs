//! Runs suites on all cores and prints what differs, for the command and for the prompt.

use std::io::Write;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::fatal::Fatal;
use super::threads::{self, lock};
use crate::api::{Answer, Status, Suite, TestReport, TestResult};
use crate::{Budget, Loader};

pub(super) fn run(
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
