//! What the workbench needs of the program that it runs in.

use std::sync::Arc;

use serde::Serialize;

use super::query::{Draft, Refusal, Text};
use crate::api::{self, Report};
use crate::{Budget, Grammar, Loader};

/// Finds grammars and keeps them compiled. The server has files on disk, and the static site fetches them.
pub trait Host {
    /// What the page is told at its start.
    fn session(&self) -> Session;

    /// The work that one sentence may take.
    fn budget(&self) -> Budget;

    /// A number that changes whenever a file of a grammar does.
    fn version(&self) -> u64 {
        0
    }

    /// What loads a grammar with its edits, and without its goal.
    fn loader(&self, draft: &Draft) -> Result<Loader, Refusal>;

    /// The models and suites that lie beside a grammar.
    fn companions(&self, grammar: &str) -> Vec<Text>;

    /// Where a file of a grammar is on disk, if it is there. The page keeps its drafts by this.
    fn real_path(&self, _grammar: &str, _file: &str) -> Option<String> {
        None
    }

    /// Gives [`Compiled::new`] of the draft, which it may have kept from an earlier request.
    fn compile(&self, draft: &Draft) -> Result<Arc<Compiled>, Refusal>;
}

/// What a host offers.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Session {
    /// The names of the grammars that can be opened.
    pub grammars: Vec<String>,
    /// What `-g` said.
    pub given: Option<String>,
    /// What `--goal` said.
    pub goal: Option<String>,
    /// Differs each time that the server is started, so that those two hold anew.
    pub run: String,
    /// Whether files can change while the page is open.
    pub watches: bool,
}

/// A draft that has been compiled and checked.
#[derive(Debug)]
pub struct Compiled {
    pub(super) report: Report,
    /// The names of its files.
    pub(super) files: Vec<String>,
}

impl Compiled {
    /// Compiles what [`Host::loader`] gave, for the draft's goal.
    pub fn new(loader: Loader, goal: &str, budget: Budget) -> Result<Self, Refusal> {
        let loader = with_goal(loader, goal);
        let mut report = api::check(&loader, budget).map_err(Refusal::bad)?;
        // With a mistyped goal every word is of no use, which is not the grammar's fault.
        if report.findings.iter().any(is_of_goal) {
            report
                .findings
                .retain(|finding| finding.is_error() || is_of_goal(finding));
        }
        let mut files: Vec<String> = match &report.grammar {
            Some(grammar) => grammar.file_names().map(str::to_owned).collect(),
            None => {
                let files = loader.files().map_err(Refusal::bad)?;
                files.into_iter().map(|file| file.name).collect()
            }
        };
        files.retain(|name| name != GOAL);
        Ok(Compiled { report, files })
    }

    pub(super) fn grammar(&self) -> Result<&Grammar, Refusal> {
        let grammar = self.report.grammar.as_ref();
        grammar.ok_or(Refusal::bad("the grammar has errors"))
    }
}

/// What messages call the text of the goal.
const GOAL: &str = "goal";

fn is_of_goal(finding: &api::Finding) -> bool {
    finding.diagnostic().place.file == GOAL
}

pub(super) fn with_goal(loader: Loader, goal: &str) -> Loader {
    match goal.trim() {
        "" => loader,
        goal => loader.goal(goal),
    }
}
