//! Checks the open grammars and runs the open suites, on a thread of their own. A new edit cancels
//! the work on the last.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use serde_json::{Value, json};

use super::documents::{Documents, Positions, plain};
use super::project::Roots;
use super::transport::Output;
use crate::api::{self, Outcome, Suite};
use crate::app::threads::STACK_BYTES;
use crate::{Budget, Cancel, Diagnostic, Error, Loader};

/// The protocol's severities.
const ERROR: u8 = 1;
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;

/// All that is needed to check the open texts as they were at one moment.
pub(super) struct Snapshot {
    pub(super) documents: Documents,
    /// Each open text with its grammar, the one that was last edited first.
    pub(super) roots: Vec<(String, Option<Roots>)>,
    pub(super) goal: Option<String>,
    pub(super) budget: Budget,
}

pub(super) struct Checker {
    jobs: Sender<(Snapshot, Cancel)>,
    running: Cancel,
    #[cfg_attr(not(any(test, fuzzing)), expect(dead_code))]
    thread: JoinHandle<()>,
}

impl Checker {
    pub(super) fn start(output: Output) -> io::Result<Self> {
        let (jobs, received) = channel::<(Snapshot, Cancel)>();
        let work = move || {
            let mut marked = BTreeSet::new();
            for (snapshot, cancel) in received {
                let mut round = Round {
                    snapshot: &snapshot,
                    cancel: &cancel,
                    positions: Positions::new(&snapshot.documents),
                    found: HashMap::new(),
                    marked: &mut marked,
                    output: &output,
                };
                // A fault on one text must not end the checking of later ones.
                let _ = catch_unwind(AssertUnwindSafe(|| cancel.run(|| round.run())));
            }
        };
        let thread = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(work)?;
        let running = Cancel::new();
        Ok(Checker {
            jobs,
            running,
            thread,
        })
    }

    /// Waits until the last snapshot is checked.
    #[cfg(any(test, fuzzing))]
    pub(super) fn finish(self) {
        drop(self.jobs);
        self.thread.join().expect("it catches its faults");
    }

    pub(super) fn check(&mut self, snapshot: Snapshot) {
        std::mem::take(&mut self.running).cancel();
        let _ = self.jobs.send((snapshot, self.running.clone()));
    }
}

/// The checking of one snapshot.
struct Round<'a> {
    snapshot: &'a Snapshot,
    cancel: &'a Cancel,
    positions: Positions<'a>,
    /// The diagnostics so far, by the name of their file.
    found: HashMap<String, Vec<Value>>,
    /// The URIs at which the editor shows some.
    marked: &'a mut BTreeSet<String>,
    output: &'a Output,
}

impl Round<'_> {
    fn run(&mut self) -> Option<()> {
        let Snapshot {
            documents, roots, ..
        } = self.snapshot;
        let is_suite = |name: &String| documents.open[name].is_suite;
        let mut checked = HashSet::new();
        for (name, own) in roots {
            self.go_on()?;
            let mut files = BTreeSet::new();
            files.insert(name.clone());
            match own {
                Some(own) if is_suite(name) => self.suite(name, &self.loader(own)),
                Some(own) if checked.insert(own) => {
                    files.extend(self.grammar(name, &self.loader(own)));
                    let alike = roots
                        .iter()
                        .filter(|(_, other)| other.as_ref() == Some(own));
                    files.extend(
                        alike
                            .map(|(name, _)| name.clone())
                            .filter(|it| !is_suite(it)),
                    );
                }
                Some(_) => continue,
                None => {
                    let message = "no grammar is beside this suite; name one with `tacg lsp -g`";
                    self.add_at_line(name, 1, INFORMATION, message);
                }
            }
            self.go_on()?;
            files.iter().for_each(|file| self.publish(file));
        }
        let found: HashSet<_> = self
            .found
            .keys()
            .filter_map(|it| documents.uri(it))
            .collect();
        for uri in self.marked.iter().filter(|uri| !found.contains(*uri)) {
            let _ = self.output.notify(
                "textDocument/publishDiagnostics",
                json!({"uri": uri, "diagnostics": []}),
            );
        }
        self.marked.retain(|uri| found.contains(uri));
        Some(())
    }

    fn go_on(&self) -> Option<()> {
        (!self.cancel.is_cancelled()).then_some(())
    }

    fn loader(&self, roots: &Roots) -> Loader {
        let loader = self.snapshot.documents.loader(roots);
        match &self.snapshot.goal {
            Some(goal) => loader.goal(goal),
            None => loader,
        }
    }

    /// Checks the grammar of an open text, and gives the files in which it found something.
    fn grammar(&mut self, name: &str, loader: &Loader) -> Vec<String> {
        let report = match api::check(loader, self.snapshot.budget) {
            Ok(report) => report,
            Err(error) => {
                self.add_at_line(name, 1, ERROR, &error.to_string());
                return Vec::new();
            }
        };
        let mut files = Vec::new();
        for finding in &report.findings {
            let diagnostic = finding.diagnostic();
            let severity = if finding.is_error() { ERROR } else { WARNING };
            if self
                .snapshot
                .documents
                .uri(&diagnostic.place.file)
                .is_some()
            {
                files.push(plain(&diagnostic.place.file));
                self.add_diagnostic(diagnostic, severity, finding.kind());
            } else if finding.is_error() {
                // A bundled file cannot be shown, but this text can break it.
                let message = format!("{}: {}", diagnostic.place, diagnostic.message);
                self.add_at_line(name, 1, ERROR, &message);
            }
        }
        files
    }

    fn suite(&mut self, name: &str, loader: &Loader) {
        let text = &self.snapshot.documents.open[name].text;
        let suite = match Suite::from_text(loader, name, text) {
            Ok(suite) => suite,
            Err(error) => return self.unread_suite(name, &error),
        };
        let run = |index| {
            self.go_on()
                .and_then(|()| suite.run(index, self.snapshot.budget))
        };
        let results: Vec<_> = (0..).map_while(run).collect();
        for result in results {
            let severity = match result.outcome {
                Outcome::Passed => continue,
                Outcome::Failed => ERROR,
                Outcome::Limit => WARNING,
            };
            let reasons = result.differences.iter();
            let reasons = reasons.map(|it| format!("expected {}\nfound {}", it.expected, it.found));
            self.add_at_line(
                name,
                result.line,
                severity,
                &Vec::from_iter(reasons).join("\n"),
            );
        }
    }

    fn unread_suite(&mut self, name: &str, error: &Error) {
        let diagnostics = error.diagnostics().iter();
        let (own, others): (Vec<_>, Vec<_>) = diagnostics.partition(|it| it.place.file == name);
        for diagnostic in &own {
            self.add_diagnostic(diagnostic, ERROR, None);
        }
        let cause = match others.first() {
            Some(first) => format!("{}: {}", first.place, first.message),
            None if own.is_empty() => error.to_string(),
            None => return,
        };
        self.add_at_line(name, 1, WARNING, &format!("the suite is not run: {cause}"));
    }

    fn add_diagnostic(&mut self, diagnostic: &Diagnostic, severity: u8, code: Option<&str>) {
        let range = self.positions.range(&diagnostic.place, diagnostic.width());
        self.add(
            &diagnostic.place.file,
            range,
            severity,
            &diagnostic.message,
            code,
        );
    }

    fn add_at_line(&mut self, file: &str, line: usize, severity: u8, message: &str) {
        let range = self
            .positions
            .between(file, [(line, 1), (line, usize::MAX)]);
        self.add(file, range, severity, message, None);
    }

    fn add(&mut self, file: &str, range: Value, severity: u8, message: &str, code: Option<&str>) {
        let mut value =
            json!({"range": range, "severity": severity, "source": "tacg", "message": message});
        if let Some(code) = code {
            value["code"] = code.into();
        }
        self.found.entry(plain(file)).or_default().push(value);
    }

    fn publish(&mut self, file: &str) {
        let documents = &self.snapshot.documents;
        let Some(uri) = documents.uri(file) else {
            return;
        };
        // Two grammars may include one file, and find the same in it.
        let mut seen = HashSet::new();
        let found = self.found.get(file).into_iter().flatten();
        let found: Vec<&Value> = found.filter(|it| seen.insert(it.to_string())).collect();
        let mut params = json!({"uri": uri, "diagnostics": found});
        if let Some(version) = documents.open.get(file).and_then(|it| it.version) {
            params["version"] = version.into();
        }
        if found.is_empty() {
            self.marked.remove(&uri);
        } else {
            self.marked.insert(uri);
        }
        let _ = self
            .output
            .notify("textDocument/publishDiagnostics", params);
    }
}
