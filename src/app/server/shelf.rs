//! The grammars that the page can pick and edit.
//!
//! No request names a file to read. The files of `-g` are read when the page opens that grammar;
//! everything else is compiled from bundled grammars and the texts that were sent.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::compilations::Compilations;
use super::{COMPILE_TIME, Refusal};
use crate::api::{Report, SourceFile, check};
use crate::app::fatal::Fatal;
use crate::app::options::GrammarOptions;
use crate::app::threads::lock;
use crate::{Budget, Grammar, Loader};

/// The grammar that a new user starts from, and its one file.
pub(super) const SCRATCH: &str = "scratch";
const SCRATCH_FILE: (&str, &str) = ("scratch.tacg", include_str!("page/scratch.tacg"));

/// A grammar's name, the files that differ from its own, and the goal.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Draft {
    pub(super) grammar: String,
    pub(super) edits: BTreeMap<String, String>,
    pub(super) goal: Option<String>,
}

pub(super) struct Shelf {
    pub(super) budget: Budget,
    pub(super) options: GrammarOptions,
    /// The name of the grammar given with `-g`, unless that is just a bundled one.
    own: Option<String>,
    /// Its files, as they were last read.
    files: Mutex<Vec<SourceFile>>,
    compilations: Compilations,
}

impl Shelf {
    pub(super) fn new(options: GrammarOptions, budget: Budget) -> Result<Shelf, Fatal> {
        let is_bundled = matches!(&options.grammar[..], [only] if !only.exists());
        let names: Vec<_> = options
            .grammar
            .iter()
            .map(|path| path.display().to_string())
            .collect();
        let mut name = names.join(" + ");
        if !is_bundled
            && Grammar::bundled()
                .chain([SCRATCH])
                .any(|known| known == name)
        {
            name.insert_str(0, "./");
        }
        let own = Some(name)
            .filter(|name| !name.is_empty() && !Grammar::bundled().any(|known| known == name));
        let files = Mutex::new(options.loader().files()?);
        Ok(Shelf {
            budget,
            options,
            own,
            files,
            compilations: Compilations::new(COMPILE_TIME),
        })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.own
            .as_deref()
            .into_iter()
            .chain([SCRATCH])
            .chain(Grammar::bundled().map(|name| name as &str))
    }

    /// The grammar that the command named, if it named one.
    pub(super) fn given(&self) -> Option<&str> {
        self.own
            .as_deref()
            .or(self.options.grammar.first()?.to_str())
    }

    fn loader(&self, grammar: &str) -> Result<Loader, Refusal> {
        let loader = Loader::new().bundled_only();
        match grammar {
            _ if self.own.as_deref() == Some(grammar) => {
                let loader = self.options.grammar.iter().fold(loader, Loader::grammar);
                Ok(lock(&self.files).iter().fold(loader, |loader, file| {
                    loader.replace(&file.name, &file.text)
                }))
            }
            SCRATCH => Ok(loader
                .grammar(SCRATCH_FILE.0)
                .replace(SCRATCH_FILE.0, SCRATCH_FILE.1)),
            _ if Grammar::bundled().any(|known| known == grammar) => Ok(loader.grammar(grammar)),
            _ => Err(Refusal::bad("there is no such grammar")),
        }
    }

    /// The files of a grammar, as they are without any edits.
    pub(super) fn open(&self, grammar: &str) -> Result<Vec<SourceFile>, Refusal> {
        let read = |loader: Loader| {
            loader
                .files()
                .map_err(|error| Refusal::bad(error.to_string()))
        };
        if self.own.as_deref() == Some(grammar) {
            *lock(&self.files) = read(self.options.loader())?;
            self.compilations.forget(grammar);
        }
        read(self.loader(grammar)?)
    }

    pub(super) fn compile(&self, draft: Draft) -> Result<Arc<Report>, Refusal> {
        let loader = self.loader(&draft.grammar)?;
        let loader = draft
            .edits
            .iter()
            .fold(loader, |loader, (name, text)| loader.replace(name, text));
        let loader = draft
            .goal
            .iter()
            .fold(loader, |loader, goal| loader.goal(goal));
        let budget = self.budget;
        let compile = move || {
            check(&loader, budget)
                .map(Arc::new)
                .map_err(|error| Refusal::bad(error.to_string()))
        };
        self.compilations.report(draft, compile)
    }
}
