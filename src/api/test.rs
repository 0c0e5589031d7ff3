//! Regression suites.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::answer::{Answer, Status};
use crate::analysis::suite;
use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::grammar::Loader;

/// A suite that has been read, with the grammar that it tests.
///
/// ```
/// use tacg::api::{self, Suite};
///
/// let loader = tacg::Loader::new().text("grammar", "it : np\nrains : np\\s");
/// let suite = Suite::from_text(&loader, "suite", "it rains\n* rains it\n* it rains")?;
/// let report = api::test(&suite, tacg::Budget::default());
/// assert_eq!((report.passed, report.failures[0].line), (2, 3));
/// # Ok::<(), tacg::Error>(())
/// ```
pub struct Suite {
    name: String,
    suite: suite::Suite,
}

impl Suite {
    /// Reads a file, in the loader's encoding. The grammar is loaded with it, since the meanings in
    /// a suite may use the grammar's names.
    pub fn load(loader: &Loader, path: impl AsRef<Path>) -> Result<Suite, Error> {
        let path = path.as_ref();
        let text = loader.decoding.read(path)?;
        Suite::from_text(loader, &path.display().to_string(), &text)
    }

    /// Reads a text, which messages call `name`.
    pub fn from_text(loader: &Loader, name: &str, text: &str) -> Result<Suite, Error> {
        Ok(Suite {
            name: name.to_owned(),
            suite: suite::Suite::new(loader, name, text.to_owned())?,
        })
    }

    /// How many tests it has.
    pub fn len(&self) -> usize {
        self.suite.tests.len()
    }

    /// Whether it has no test.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Runs the test with this index, if there is one. Threads can share the tests out this way, and
    /// collect the results into a [`TestReport`].
    pub fn run(&self, index: usize, budget: Budget) -> Option<TestResult> {
        let test = self.suite.tests.get(index)?;
        let (outcome, differences) = match self.suite.differences(test, budget) {
            Ok(differences) if differences.is_empty() => (Outcome::Passed, differences),
            Ok(differences) => (Outcome::Failed, differences),
            Err(limit) => {
                let difference = ("an answer".to_owned(), format!("limit: {limit}"));
                (Outcome::Limit, vec![difference])
            }
        };
        let differences = differences.into_iter();
        Some(TestResult {
            file: self.name.clone(),
            line: test.line,
            sentence: test.sentence.clone(),
            outcome,
            differences: differences
                .map(|(expected, found)| Difference { expected, found })
                .collect(),
        })
    }

    /// The sentences of a suite's text, each with whether it is marked `*` or `#`. This needs no
    /// grammar, and passes over any mistakes.
    pub fn sentences(text: &str) -> Vec<(String, bool)> {
        let tests = suite::tests(text).into_iter();
        tests
            .map(|test| (test.sentence.clone(), test.is_marked()))
            .collect()
    }
}

impl fmt::Debug for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Suite")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

/// How one test ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// All that it states holds.
    Passed,
    /// Something that it states does not hold.
    Failed,
    /// The work was given up.
    Limit,
}

/// Something that a test states, and what was found in its place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// As the suite has it.
    pub expected: String,
    /// It may have several lines.
    pub found: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = self.found.replace('\n', "\n           ");
        write!(f, "  expected {}\n  found    {found}", self.expected)
    }
}

/// One test of a suite, after it has run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TestResult {
    /// The suite's name.
    pub file: String,
    /// The line of the sentence, from 1.
    pub line: usize,
    /// Without its mark.
    pub sentence: String,
    /// How it ended.
    pub outcome: Outcome,
    /// Empty if it passed.
    pub differences: Vec<Difference>,
}

impl fmt::Display for TestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.file, self.line, self.sentence)?;
        for difference in &self.differences {
            write!(f, "\n{difference}")?;
        }
        Ok(())
    }
}

/// The answer of [`test()`]. It can also be collected from [`TestResult`]s.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct TestReport {
    /// How many tests passed.
    pub passed: usize,
    /// The others, in their order.
    pub failures: Vec<TestResult>,
}

/// Runs all the tests of a suite on this thread, each within the budget, as `tacg test` does.
pub fn test(suite: &Suite, budget: Budget) -> TestReport {
    (0..).map_while(|index| suite.run(index, budget)).collect()
}

impl TestReport {
    /// The last line of the report, such as `3 passed, 1 failed`.
    pub fn summary(&self) -> String {
        format!("{} passed, {} failed", self.passed, self.failures.len())
    }
}

impl Extend<TestResult> for TestReport {
    fn extend<I: IntoIterator<Item = TestResult>>(&mut self, results: I) {
        for result in results {
            match result.outcome {
                Outcome::Passed => self.passed += 1,
                Outcome::Failed | Outcome::Limit => self.failures.push(result),
            }
        }
    }
}

impl FromIterator<TestResult> for TestReport {
    fn from_iter<I: IntoIterator<Item = TestResult>>(results: I) -> Self {
        let mut report = TestReport::default();
        report.extend(results);
        report
    }
}

impl fmt::Display for TestReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for failure in &self.failures {
            writeln!(f, "{failure}")?;
        }
        f.write_str(&self.summary())
    }
}

impl Answer for TestReport {
    fn status(&self) -> Status {
        let status = |failure: &TestResult| match failure.outcome {
            Outcome::Passed => Status::Accepted,
            Outcome::Failed => Status::Rejected,
            Outcome::Limit => Status::Limit,
        };
        let worst = self.failures.iter().map(status).max();
        worst.unwrap_or(Status::Accepted)
    }
}
