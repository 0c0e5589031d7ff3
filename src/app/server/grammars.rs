//! The grammars that the server offers the page: the user's own, and the bundled ones.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::compilations::Compilations;
use super::own::OwnGrammar;
use crate::app::options::GrammarOptions;
use crate::app::workbench::{self, Compiled, Draft, Host, Refusal, SCRATCH, Session, Text};
use crate::{Budget, Error, Grammar, Loader};

/// How long a request waits for its grammar to be compiled and checked.
const COMPILE_TIME: Duration = Duration::from_secs(10);

pub(super) struct Grammars {
    session: Session,
    budget: Budget,
    own: Option<OwnGrammar>,
    compilations: Compilations,
}

impl Grammars {
    pub(super) fn new(options: &GrammarOptions, budget: Budget) -> Result<Self, Error> {
        let own = OwnGrammar::new(options)?;
        let own_name = own.as_ref().map(|own| own.name.clone());
        let mut grammars = Vec::from_iter(own_name.clone());
        grammars.push(SCRATCH.to_owned());
        grammars.extend(Grammar::bundled().map(str::to_owned));
        let first = options.grammar.first();
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let session = Session {
            grammars,
            given: own_name.or(first.map(|name| name.display().to_string())),
            goal: options.goal.clone(),
            run: started.as_nanos().to_string(),
            watches: own.is_some(),
        };
        Ok(Grammars {
            session,
            budget,
            own,
            compilations: Compilations::new(COMPILE_TIME),
        })
    }

    fn own(&self, grammar: &str) -> Option<&OwnGrammar> {
        self.own.as_ref().filter(|own| own.name == grammar)
    }
}

impl Host for Grammars {
    fn session(&self) -> Session {
        self.session.clone()
    }

    fn budget(&self) -> Budget {
        self.budget
    }

    fn version(&self) -> u64 {
        self.own.as_ref().map_or(0, |own| own.disk.version())
    }

    fn loader(&self, draft: &Draft) -> Result<Loader, Refusal> {
        if let Some(own) = self.own(&draft.grammar) {
            own.edited(draft).map_err(Refusal::bad)
        } else if self.session.grammars.contains(&draft.grammar) {
            Ok(workbench::bundled_loader(Loader::new(), draft))
        } else {
            Err(Refusal::bad("there is no such grammar"))
        }
    }

    fn companions(&self, grammar: &str) -> Vec<Text> {
        match self.own(grammar) {
            Some(own) => own.companions(),
            None => workbench::bundled_texts(grammar, Grammar::bundled_files()),
        }
    }

    fn real_path(&self, grammar: &str, file: &str) -> Option<String> {
        self.own(grammar)?;
        Some(Path::new(file).canonicalize().ok()?.display().to_string())
    }

    fn compile(&self, draft: &Draft) -> Result<Arc<Compiled>, Refusal> {
        let version = self.version();
        let loader = match self.own(&draft.grammar) {
            // This loader can say why a file cannot be read.
            Some(own) if draft.edits.is_empty() => own.unedited(),
            _ => self.loader(draft)?,
        };
        let goal = draft.goal.clone();
        let budget = self.budget;
        let compile = move || Compiled::new(loader, &goal, budget).map(Arc::new);
        self.compilations.report((draft.clone(), version), compile)
    }
}
